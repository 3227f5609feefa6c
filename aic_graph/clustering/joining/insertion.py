"""Joining two hierarchies into the exact hierarchy of their union.

A tree of merges is the true hierarchy of its variables as soon as (1) γ falls from each merge to the next above
it, and (2) no part of a multiway merge shares more, per block, than the whole merge does. So two true hierarchies
whose roots share less than either root's γ simply get a new root. Otherwise the join is *repaired*: one tree is
inserted into the other, from the top down, only as deep as (1) fails. docs/method.md has the proofs.

At or below a *floor* a tree need not be the true hierarchy. It is enough that no parts of a merge there share more
than the floor, and upper bounds can show that. Such a merge is *loose*: its γ only says which merge to open first.
"""

from __future__ import annotations

import contextlib
import itertools
import math
from collections.abc import Generator, Iterable
from typing import TypeAlias, cast

from ..._bits import without
from ...budget import OutOfReach
from ...hierarchy.level import TOLERANCE
from .. import tuning
from .ceilings import shed_by_bounds
from .gains import GainEvaluator
from .principal_sequence import Layers, principal_sequence
from .tree import Pair, Subtree, opened

_Insertion: TypeAlias = Generator["_Insertion", list[Subtree], list[Subtree]]
"""Work that returns some trees. It yields each further insertion that it needs, and is sent the result."""

_Shed: TypeAlias = tuple[float, list[Subtree]]
"""Trees that leave the anchor's cluster together, with the γ at which they do."""

_GAP = 2 * TOLERANCE  # between two γs that are surely not tied


class FloorJoiner:
    """Joins that above ``floor`` are as exact as the evaluator's gains. The floor may be raised between joins."""

    def __init__(self, evaluator: GainEvaluator, floor: float = -math.inf) -> None:
        self.evaluator, self.floor = evaluator, floor
        self.rounds = 0
        """The rounds of all joins so far. A join takes one, and a repair one more for each γ at which blocks open."""

    def join(self, pair: Pair) -> Subtree:
        """The tree of the union of two trees. It costs one gain if they need no repair."""
        opens_first, anchor = sorted((pair.a, pair.b), key=lambda node: node.gamma)
        # Insertions nest as deep as the trees are, which may be deeper than Python recurses.
        running, result = [self._insert([opens_first], anchor, -math.inf)], None
        while running:
            try:
                running.append(next(running[-1]) if result is None else running[-1].send(result))
                result = None
            except StopIteration as finished:
                running.pop()
                result = finished.value
        return cast("list[Subtree]", result)[0]

    def _insert(self, forest: list[Subtree], anchor: Subtree, start: float) -> _Insertion:
        """Add one more tree, the anchor, to a forest, and return the largest trees that hold above γ = ``start``.

        The trees of ``forest`` must not merge among themselves above ``start``, so every new merge involves the
        anchor. γ rises from the start, one round for each γ at which a block opens, until no block is left ``inside``
        the anchor's cluster.
        """
        inside, outside, gamma = forest, [], start
        shed: list[_Shed] = []
        while inside:
            # Step 1. Up to the γ at which one of them opens, the blocks stay whole, and leave the cluster in layers.
            # Most joins end in their first round, so only later rounds look for merges that they can pass over.
            path = self._unaffected_path([anchor, *inside]) if gamma > -math.inf else []
            opening, layers, (anchor, *inside) = self._rise(
                [anchor, *inside], path, gamma, just_opened=inside is not forest
            )
            for leaves_at, layer in layers:
                if leaves_at > start + TOLERANCE:
                    shed.append((leaves_at, layer))
                else:
                    outside += layer
            gamma = min(opening, self.floor) if self.is_loose(opening) else opening
            # Step 2. Open the blocks that come apart at that γ.
            if inside and anchor.gamma <= gamma + TOLERANCE:
                # The anchor itself opens. Above here its parts and the blocks inside are two forests, and the trees
                # of the smaller one are inserted into the other.
                fewer, blocks = sorted((inside, anchor.parts), key=len)
                for node in fewer:
                    blocks = yield self._insert(blocks, node, -math.inf if self.is_loose(gamma) else gamma)
                anchor = self._merged(gamma, blocks)
                break
            inside = opened(inside, gamma)
            ahead, parts = self._opened_ahead(anchor, inside, gamma)
            if ahead > gamma:
                # One base serves for all the openings up to there. The few blocks that leave sooner are then taken
                # up again as they were before.
                *sooner, anchor = yield self._insert(parts, anchor, ahead)
                inside = _within(inside, sum(node.mask for node in sooner))
        # Step 3. The layers merge with the anchor in the reverse of the order in which they left it.
        for leaves_at, layer in reversed(shed):
            anchor = self._merged(leaves_at, [anchor, *layer])
        return [*outside, anchor]

    def _unaffected_path(self, blocks: list[Subtree]) -> list[Subtree]:
        """The largest block and ever smaller subtrees of it, each of which screens its rest off from the other blocks.

        What such a subtree leaves out is independent of the other blocks, given the subtree. So it merges with the
        subtree just as it did before the join, and needs no base. The path is empty if there is nothing to pass over.
        """
        largest = max(blocks, key=lambda block: block.mask.bit_count())
        opens_first = largest.gamma <= min(block.gamma for block in blocks)
        if not opens_first or self.is_loose(largest.gamma) or not any(part.parts for part in largest.parts):
            return []
        others = sum(block.mask for block in blocks) ^ largest.mask
        facing = self.evaluator.facing(largest.mask, others)
        path = [largest]
        while inner := [part for part in path[-1].parts if part.mask & facing == facing]:
            path.append(inner[0])
        return path if len(path) > 1 else []

    def _rise(
        self, blocks: list[Subtree], path: list[Subtree], gamma: float, just_opened: bool
    ) -> tuple[float, list[_Shed], list[Subtree]]:
        """Raise γ from ``gamma`` until a block opens. The first block is the anchor.

        It returns that γ, the layers that leave on the way, and the blocks that stay, still with the anchor first.
        The end of an unaffected ``path`` stands for the block at its start, whose merges are passed over.
        """
        self.rounds += 1
        if path:
            blocks = [path[-1] if block is path[0] else block for block in blocks]
        opening = min(block.gamma for block in blocks)
        anchor, *others = (block.mask for block in blocks)
        found = self._layers(anchor, others, gamma, opening, just_opened)
        trees, layers = {block.mask: block for block in blocks}, []
        if path:
            # The merges of the path are layers too, for as long as its end stays in the anchor's cluster.
            end = path[-1].mask
            until = next((leaves_at for leaves_at, masks in found if end in masks), opening)
            passed = sum(merge.gamma <= until + TOLERANCE for merge in path[:-1])
            for merge, inner in itertools.pairwise(path[: passed + 1]):
                layers.append((merge.gamma, [part for part in merge.parts if part is not inner]))
            trees[end] = path[passed]
        layers += [(leaves_at, [trees.pop(mask) for mask in masks]) for leaves_at, masks in found]
        return opening, sorted(layers, key=lambda layer: layer[0]) if path else layers, list(trees.values())

    def _opened_ahead(self, anchor: Subtree, inside: list[Subtree], gamma: float) -> tuple[float, list[Subtree]]:
        """The highest γ below the blocks' mean gain at which one of them opens, and the blocks at that γ.

        Some blocks stay with the anchor at least up to their mean gain. If there are many, it is quicker to go there
        at once than to find a base for each opening. Otherwise the result is ``gamma`` and the blocks as they are.
        """
        if len(inside) >= tuning.OPENING_AHEAD and not self.is_loose(gamma):
            with contextlib.suppress(OutOfReach):
                total = sum(self.evaluator.gains(anchor.mask, [node.mask for node in inside], tuning.EASY_STATES))
                while (lowest := min(node.gamma for node in inside)) < min(total / len(inside), anchor.gamma) - _GAP:
                    parts = opened(inside, lowest)
                    total, gamma, inside = total + lowest * (len(parts) - len(inside)), lowest, parts
        return gamma, inside

    def _layers(self, anchor: int, blocks: list[int], gamma: float, opening: float, just_opened: bool) -> Layers:
        """The layers that leave the anchor's cluster as γ rises from ``gamma`` to ``opening``, outermost first.

        Blocks that were ``just_opened`` at ``gamma`` are all in the cluster there.
        """
        layers: Layers = []
        if self.floor > -math.inf and self.is_loose(gamma):
            # First shed the blocks that leave at or below the floor. If their gains are hard, upper bounds shed only
            # some of them. That is safe, because a block that stays too long is found again in a later round.
            context = self.evaluator.context.within(tuning.SCREENING_STATES)
            try:
                layers = principal_sequence(GainEvaluator(context), anchor, blocks, self.floor)
            except OutOfReach:
                layers = [shed_by_bounds(context, anchor, blocks, self.floor)]
            blocks = without(blocks, sum(block for _, layer in layers for block in layer))
        if not self.is_loose(opening):
            known = gamma if just_opened and not self.is_loose(gamma) else -math.inf
            layers += principal_sequence(self.evaluator, anchor, blocks, opening, known)
        return layers

    def is_loose(self, gamma: float) -> bool:
        """Whether a merge at ``gamma`` is at or below the floor, where it need not be a true one."""
        return gamma <= self.floor + TOLERANCE

    def _merged(self, gamma: float, parts: list[Subtree]) -> Subtree:
        """The merge of some parts. Above the floor, a part whose root has the same γ is opened into it."""
        if len(parts) == 1:
            return parts[0]
        return Subtree(min(gamma, self.floor), parts) if self.is_loose(gamma) else Subtree(gamma, opened(parts, gamma))


def _within(nodes: Iterable[Subtree], variables: int) -> list[Subtree]:
    """The largest subtrees of some trees that lie within ``variables``."""
    found, stack = [], list(nodes)
    while stack:
        node = stack.pop()
        if node.mask & variables == node.mask:
            found.append(node)
        elif node.mask & variables:
            stack += node.parts
    return found
