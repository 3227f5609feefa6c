"""Upper bounds on the best merge among some blocks: on the normalised total correlation of any group of them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence

import numpy as np

from ..._bits import with_earlier, without
from ...hierarchy.level import TOLERANCE
from ...submodular.min_norm import Order, Vector, wolfe_points
from .. import tuning
from ..context import SearchContext

SLACK = TOLERANCE / 4
"""Bits that a bound may exceed a γ by, so that rounding does not lift a tie above its ceiling."""


def peeling_ceiling(context: SearchContext, blocks: Sequence[int], start: float, give_up: float) -> float:
    """A ceiling of ``start`` or more, or infinity if none below ``give_up`` is found.

    A block that shares at most γ with all the others adds at most γ to any group. Peel it off, which weakens
    its neighbours, and repeat. If every block goes, no group shares more than γ for each block after its first.
    """
    peeling, ceiling = _Peeling(context, blocks), start
    while peeling.peel(ceiling):
        ceiling = max(min(peeling.shares.values()), ceiling * tuning.CEILING_GROWTH)
        if ceiling >= give_up:
            return math.inf
    return ceiling


def unpeeled(context: SearchContext, blocks: Sequence[int], gamma: float) -> int:
    """The variables of the blocks that do not peel off at ``gamma``. Every merge above it lies among them."""
    peeling = _Peeling(context, blocks)
    peeling.peel(gamma, thorough=False)
    return sum(peeling.shares)


def shed_by_bounds(context: SearchContext, anchor: int, blocks: list[int], gamma: float) -> tuple[float, list[int]]:
    """Some blocks that upper bounds show to be outside the anchor's cluster above ``gamma``, and a ceiling for them.

    The blocks for which the bounds cannot show that are moved into the anchor, and the rest are tried again.
    """
    while blocks:
        x = _flattest_mixture(context, anchor, blocks, gamma + SLACK)
        if x.max() <= gamma + SLACK:
            return float(x.max()), blocks
        anchor |= sum(block for block, gain in zip(blocks, x, strict=True) if gain > gamma + SLACK)
        blocks = without(blocks, anchor)
    return gamma, []


def merge_ceiling(context: SearchContext, blocks: Sequence[int], start: float) -> float:
    """A ceiling of ``start`` or more for the parts of one merge. It is tight when the oracle's bounds are.

    When no block can be peeled, the strongest is made the anchor. The highest entry of a mixture of orders is then a
    ceiling for the groups that hold it, and it can be dropped. That is true of any mixture, and of over-estimated
    gains too, so Wolfe's algorithm may stop at any time.
    """
    peeling, ceiling = _Peeling(context, blocks), start
    while peeling.peel(ceiling + SLACK):
        anchor, *others = sorted(peeling.shares, key=peeling.shares.__getitem__, reverse=True)
        ceiling = max(ceiling, float(_flattest_mixture(context, anchor, others, ceiling + SLACK).max()))
        peeling.drop([anchor])
    return ceiling


def bounded_gains(context: SearchContext, anchor: int, blocks: Sequence[int], upper: bool = False) -> list[float]:
    """As `GainEvaluator.gains`, with lower bounds, or upper ones, in place of the values that are out of reach."""
    bound, gains = context.oracle.mi_upper_bound if upper else context.oracle.mi_lower_bound, []
    for block, earlier in with_earlier(anchor, blocks):
        context.check_cancelled()
        gains.append(bound(block, earlier, context.max_states))
    return gains


def _flattest_mixture(context: SearchContext, anchor: int, blocks: list[int], enough: float) -> Vector:
    """A mixture of over-estimated gains on the anchor, whose highest entry is ``enough`` or as low as was found."""

    def greedy(order: Order) -> Vector:
        vertex = np.empty(len(blocks))
        vertex[order] = bounded_gains(context, anchor, [blocks[i] for i in order], upper=True)
        return -vertex

    best = np.full(len(blocks), math.inf)
    for x in itertools.islice(wolfe_points(greedy, np.arange(len(blocks))), tuning.CEILING_STEPS * len(blocks)):
        best = min(best, -x, key=np.max)
        if best.max() <= enough:
            break
    return best


class _Peeling:
    """The blocks not yet peeled, each with an upper bound on what it shares with the others."""

    def __init__(self, context: SearchContext, blocks: Sequence[int]) -> None:
        self._oracle, self._max_states, self._check_cancelled = context
        self.shares = dict.fromkeys(blocks, math.inf)
        self._whole = self._stale = sum(blocks)

    def peel(self, gamma: float, thorough: bool = True) -> bool:
        """Drop the blocks that share at most ``gamma``, for as long as any do. True if two or more stay."""
        while len(self.shares) > 1:
            self._check_cancelled()
            stale = [block for block, share in self.shares.items() if block & self._stale and share > gamma]
            self._stale = 0
            for block, share in self._oracle.peel(stale, self._whole, gamma, self._max_states, thorough).items():
                self.shares[block] = min(self.shares[block], share)
            weak = [block for block, share in self.shares.items() if share <= gamma]
            if not weak:
                return True
            self.drop(weak)
        return False

    def drop(self, blocks: list[int]) -> None:
        """Remove some blocks. The shares of the blocks within two steps of them may now be lower."""
        for block in blocks:
            del self.shares[block]
        self._whole ^= sum(blocks)
        self._stale = self._oracle.neighbours(self._oracle.neighbours(sum(blocks)))
