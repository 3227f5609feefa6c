"""The order in which blocks leave one anchor's cluster as γ rises: a principal sequence, from one min-norm base.

At a given γ, the *surplus* of a set of blocks is the sum of their gains after the anchor, less γ for each. The blocks
in the anchor's cluster are the smallest set with the highest surplus. That set shrinks as γ rises, and a block's entry
in the min-norm base is the γ at which it leaves.

Wolfe's algorithm needs about as many orders as there are blocks, and more if two layers are close. So five rules end
it early, or split the problem in smaller ones. docs/method.md has them under the same names:

1. absorption,
2. the known start,
3. the late block,
4. the surplus bound,
5. the weak tail.
"""

from __future__ import annotations

import itertools
import math
from typing import NamedTuple, TypeAlias

import numpy as np

from ..._bits import without
from ...hierarchy.level import TOLERANCE
from ...submodular.min_norm import Vector
from .. import tuning
from .gains import GainEvaluator
from .orders import mixtures, sorted_order

Layers: TypeAlias = list[tuple[float, list[int]]]
"""Sets of blocks, each with the γ at which it leaves a cluster."""


class _Step(NamedTuple):
    """A problem, and where Wolfe's algorithm stands on it. The arrays follow the order of ``blocks``."""

    evaluator: GainEvaluator
    anchor: int
    blocks: list[int]
    """The blocks in the latest order. That is nearly the right one, so smaller problems begin with it."""
    limit: float
    start: float
    gains: Vector
    """Each block's gain in that order."""
    mixture: Vector
    """Each block's gain, averaged over the orders that Wolfe's algorithm has mixed."""
    mean: float
    """The mean gain, which is the same in every order."""


def principal_sequence(
    evaluator: GainEvaluator, anchor: int, blocks: list[int], limit: float, start: float = -math.inf
) -> Layers:
    """The sets of blocks that leave the anchor's cluster up to γ = ``limit``, each with its γ, lowest first.

    It saves work to know a γ, ``start``, below which none leaves. Give it only if no blocks would merge among
    themselves at a higher γ than that at which they leave.

    References
    ----------
    S. Fujishige, "Lexicographically optimal base of a polymatroid with respect to a weight vector", Mathematics
    of Operations Research 5, 1980.
    """
    anchor, blocks = _absorption(evaluator, anchor, blocks, limit)
    if len(blocks) < 2:
        # A single block leaves at its information with the anchor.
        alone = evaluator.gains(anchor, blocks) if blocks else []
        return [(gain, blocks) for gain in alone if gain <= limit + TOLERANCE]

    # Mix ever more orders. After each, the first rule that applies finishes the work.
    best_surplus = 0.0  # at the limit, of the first blocks of any order so far
    for count, (mixture, order, gains) in enumerate(mixtures(evaluator, anchor, blocks)):
        ordered, mean = [blocks[i] for i in order.tolist()], float(gains.sum()) / len(gains)
        step = _Step(evaluator, anchor, ordered, limit, start, gains[order], mixture[order], mean)
        if start > -math.inf:
            if (layers := _known_start(step)) is not None:
                return layers
            # This rule does not depend on the order, so one try is enough.
            if count == 0 and (layers := _late_block(step)) is not None:
                return layers
        if limit < math.inf:
            best_surplus = max(best_surplus, (step.gains - limit).cumsum().max())
            if (layers := _surplus_bound(step, best_surplus)) is not None:
                return layers
        if (layers := _weak_tail(step)) is not None:
            return layers

    # No rule applied, and the last mixture is the min-norm base.
    return [layer for layer in _layers_of_base(evaluator, anchor, blocks, mixture) if layer[0] <= limit + TOLERANCE]


def rough_sequence(evaluator: GainEvaluator, anchor: int, blocks: list[int]) -> Layers:
    """A guess at the whole principal sequence, from the first few steps of Wolfe's algorithm."""
    *_, (mixture, _, _) = itertools.islice(mixtures(evaluator, anchor, blocks), tuning.ROUGH_ORDERS)
    return _layers_of_base(evaluator, anchor, blocks, mixture)


def _absorption(evaluator: GainEvaluator, anchor: int, blocks: list[int], limit: float) -> tuple[int, list[int]]:
    """Rule 1. The anchor with the blocks that are sure to stay in it, and the other blocks.

    Invariant: a block's gain is lowest when it comes first. If even that gain is above the limit, the block adds to
    the surplus of every set, and so does not leave. The larger anchor may then absorb more blocks.
    """
    while blocks and limit < math.inf:
        bounds = evaluator.mi_lower_bounds(blocks, anchor)
        staying = sum(block for block, bound in zip(blocks, bounds, strict=True) if bound > limit + TOLERANCE)
        if not staying:
            break
        anchor, blocks = anchor | staying, without(blocks, staying)
    return anchor, blocks


def _known_start(step: _Step) -> Layers | None:
    """Rule 2. The sequence, if the last blocks of the order leave right at the start.

    Invariant: no block leaves below the start, so the last blocks of any order gain at least that much on average.
    If they gain exactly that much, they add no surplus there, and leave.
    """
    tail_surplus = (step.gains[::-1] - step.start).cumsum()
    (balanced,) = np.nonzero(np.abs(tail_surplus) <= TOLERANCE)
    if not len(balanced):
        return None
    cut = len(step.blocks) - 1 - balanced[-1]  # the longest such tail
    later = principal_sequence(step.evaluator, step.anchor, step.blocks[:cut], step.limit, step.start)
    return [(step.start, step.blocks[cut:]), *later]


def _late_block(step: _Step) -> Layers | None:
    """Rule 3. The sequence, if some block is sure to be in the last layer.

    Invariant: the last layer leaves at the mean gain or later. Its blocks do not hold together there by themselves,
    so they share at least the mean with the anchor. If all blocks but one share less, that one is in the last layer.

    Often all blocks leave at the mean. To show that takes an exactly even mixture, and so an order for each block.
    With the late block in the anchor the others gain more, and any mixture that keeps them above the mean will do.
    """
    evaluator, anchor, blocks, limit, start, _, _, mean = step
    if len(blocks) < tuning.MANY_BLOCKS:
        return None
    ranked = sorted(zip(evaluator.mi_lower_bounds(blocks, anchor), blocks, strict=True), reverse=True)
    nearest, whole = [block for bound, block in ranked[: tuning.LATE_CANDIDATES] if bound > 0], sum(blocks)
    late = sum(block for block in nearest if evaluator.mi_upper_bound(anchor, whole ^ block) < mean - TOLERANCE)
    if not late:
        return None

    # Below the mean, the late blocks count as part of the anchor.
    early = principal_sequence(evaluator, anchor | late, without(blocks, late), min(limit, mean), start)
    if mean > limit + TOLERANCE:
        return early
    if not early:  # no block leaves below the mean, so all leave at it
        return [(mean, blocks)]
    rest = without(blocks, _variables(early))
    return early + principal_sequence(evaluator, anchor, rest, limit, start=early[-1][0])


def _surplus_bound(step: _Step, best_surplus: float) -> Layers | None:
    """Rule 4. The sequence, if the mixture shows that most blocks stay up to the limit.

    Invariant: no set has more surplus than the mixture gives it. So a set without some block has at most what the
    mixture gives all the other blocks. If that is less than a surplus already seen, the best set holds the block.
    """
    surplus = np.maximum(step.mixture - step.limit, 0.0)
    (staying,) = np.nonzero(surplus > max(surplus.sum() - best_surplus, 0.0) + 2 * TOLERANCE)
    if 2 * len(staying) <= len(step.blocks):  # too few to be worth starting again
        return None
    anchor = step.anchor | sum(step.blocks[i] for i in staying)
    return principal_sequence(step.evaluator, anchor, without(step.blocks, anchor), step.limit, step.start)


def _weak_tail(step: _Step) -> Layers | None:
    """Rule 5. The sequence, if the last blocks of the order each gain less than the mean, and no more than the limit.

    Invariant: a block's gain is highest when it comes last, so the last block has left once γ reaches that gain.
    Without it the same holds for the block before it, and so on. Above the highest of these gains, the tail is gone.
    """
    evaluator, anchor, blocks, limit, _, gains, _, mean = step
    length = (gains[::-1] > min(limit, mean - 2 * TOLERANCE)).argmax()
    if not length:
        return None
    tail, gone_at = blocks[::-1][:length], float(gains[-length:].max())

    # Above that γ, the layers are those of the other blocks alone.
    layers = principal_sequence(evaluator, anchor, without(blocks, sum(tail)), limit)
    cut = max((i + 1 for i, (leaves_at, _) in enumerate(layers) if leaves_at <= gone_at + TOLERANCE), default=0)

    # Below it, the tail is solved with the blocks that left sooner. All the others count as part of the anchor.
    below = tail + [block for _, layer in layers[:cut] for block in layer]
    if len(below) == len(blocks):  # only estimated gains can contradict themselves so
        return [(gone_at, blocks)]
    return principal_sequence(evaluator, anchor | (sum(blocks) ^ sum(below)), below, math.inf) + layers[cut:]


def _layers_of_base(evaluator: GainEvaluator, anchor: int, blocks: list[int], base: Vector) -> Layers:
    """The layers, from the order of a min-norm base. Its entries are less accurate than the gains in that order.

    Neighbouring blocks are pooled until the mean gains fall from each pool to the next. Those means are the γs.
    """
    order, gains = sorted_order(evaluator, anchor, blocks, base)
    pools: list[tuple[float, list[int]]] = []  # the sum of each pool's gains, and its blocks
    for i in order:
        total, pool = float(gains[i]), [blocks[i]]
        while pools and pools[-1][0] / len(pools[-1][1]) <= total / len(pool) + TOLERANCE:
            earlier, more = pools.pop()
            total, pool = total + earlier, more + pool
        pools.append((total, pool))
    return [(total / len(pool), pool) for total, pool in reversed(pools)]


def _variables(layers: Layers) -> int:
    return sum(block for _, layer in layers for block in layer)
