"""Adding many trees to a wide merge at once, and proving the result once.

A join that adds one tree to a merge of k parts solves the whole merge again, with about k orders. A batch takes all
the trees that are about to join it, and finds the layers of the merge's strongest part with one base. That base covers
only the groups that hold this anchor. So each layer must then be shown to hold no better group of its own, which
is much cheaper, because a rough bound will do. If it cannot be shown, the trees are joined one at a time after all.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator

from ..._union_find import unions
from ...hierarchy.level import TOLERANCE
from .. import tuning
from .gains import GainEvaluator
from .insertion import FloorJoiner
from .principal_sequence import principal_sequence, rough_sequence
from .rivals import rival_groups, upper_shares
from .tree import Pair, Subtree, opened


def down_to_wide_merge(tree: Subtree) -> list[Subtree]:
    """The way from a tree's root through its largest parts to the first wide merge; empty if there is none."""
    path = [tree]
    while 0 < len(path[-1].parts) < tuning.WIDE_MERGE:
        path.append(max(path[-1].parts, key=lambda part: part.mask.bit_count()))
    return path if path[-1].parts else []


def newcomers(evaluator: GainEvaluator, merge: Subtree, others: list[Subtree]) -> list[Subtree]:
    """Those of some other trees that would raise the γ of a merge by joining it.

    They are taken greedily. A tree that lowers γ is taken on trial, since those after it may make up for that, as
    the second end of a ladder's rung does for the first.
    """
    count = len(merge.parts) - 1
    total, whole, best_gamma = merge.gamma * count, merge.mask, merge.gamma
    taken: list[Subtree] = []
    kept = 0  # how many had been taken when γ was highest
    while others and len(taken) - kept < tuning.NEWCOMERS_ON_TRIAL:
        bounds = evaluator.mi_lower_bounds([other.mask for other in others], whole)
        ranked = sorted(zip(bounds, others, strict=True), key=lambda each: each[0])
        # Take the best tree, and all that raise γ. The rest may share more once these are in.
        while ranked and (len(ranked) == len(others) or ranked[-1][0] > best_gamma + TOLERANCE):
            bound, other = ranked.pop()
            total, count, whole = total + bound, count + 1, whole | other.mask
            taken.append(other)
            if total > best_gamma * count + TOLERANCE:
                best_gamma, kept = total / count, len(taken)
        others = [other for _, other in ranked]
    return taken[:kept]


def joined_at_once(evaluator: GainEvaluator, path: list[Subtree], added: list[Subtree]) -> Subtree | None:
    """The true tree of the union of some trees with the one at the start of a path, or None if it is not proved.

    All the trees must be true ones. The merges of the ``path``, which ends at a wide one, are opened to begin with.
    """
    blocks = [*(part for merge in path for part in merge.parts if part not in path), *added]
    rough = any(block.parts for block in blocks)  # while blocks are being opened, an exact base would be wasted
    for _ in range(tuning.BATCH_BASES):
        # Step 1. Find the layers of the block that shares most with the others.
        by_mask = {block.mask: block for block in blocks}
        shares = upper_shares(evaluator, list(by_mask))
        strongest, *others = sorted(shares, key=shares.__getitem__, reverse=True)
        if rough:
            found = rough_sequence(evaluator, strongest, others)
        else:
            found = principal_sequence(evaluator, strongest, others, math.inf)
        anchor, layers = by_mask[strongest], [(gamma, [by_mask[mask] for mask in masks]) for gamma, masks in found]

        if not rough and max(len(layer) for _, layer in layers) + 1 < tuning.WIDE_MERGE:
            return None  # the merge has come apart, and single joins are cheap again

        # Step 2. γ must fall from each block to its layer. Where it does not, open blocks and begin again.
        blocks = opened([anchor], layers[-1][0])
        for gamma, layer in layers:
            blocks += _opened_to_mean(layer, gamma)
        if rough or len(blocks) > len(by_mask):
            rough = rough and len(blocks) > len(by_mask)
            continue

        # Step 3. No blocks of a layer may merge among themselves above it. Join any that do, and begin again.
        blocks = [anchor]
        for gamma, layer in layers:
            rivals = rival_groups(
                evaluator, [block.mask for block in layer], [shares[block.mask] for block in layer], gamma
            )
            if rivals is None:
                return None
            blocks += _with_groups_joined(evaluator, layer, rivals)
        if len(blocks) < len(by_mask):
            continue

        # Both conditions of a true tree hold.
        for gamma, layer in reversed(layers):
            anchor = Subtree(gamma, [*opened([anchor], gamma), *layer])
        return anchor
    return None


def _opened_to_mean(layer: list[Subtree], gamma: float) -> list[Subtree]:
    """The blocks of a layer at ``gamma``, opened lowest first until all hold together above their mean gain."""
    total = gamma * len(layer)
    while (lowest := min(block.gamma for block in layer)) <= total / len(layer) + TOLERANCE:
        parts = opened(layer, lowest)
        total, layer = total + lowest * (len(parts) - len(layer)), parts
    return layer


def _with_groups_joined(evaluator: GainEvaluator, blocks: list[Subtree], groups: list[list[int]]) -> Iterator[Subtree]:
    """The blocks, with those at the positions of each group joined into one tree. Groups may overlap."""
    joiner, alone = FloorJoiner(evaluator), set(range(len(blocks)))
    for group in unions(groups):
        alone.difference_update(group)
        yield functools.reduce(lambda a, b: joiner.join(Pair(0.0, a, b)), [blocks[i] for i in group])
    yield from (blocks[i] for i in sorted(alone))
