"""How a join measures information. The exact, bounded and sampled methods differ in this."""

from __future__ import annotations

import math
from collections.abc import Sequence

from .. import tuning
from ..context import SearchContext


class GainEvaluator:
    """Exact gains. A subclass may estimate them, and the hierarchy is then only as exact as they are."""

    def __init__(self, context: SearchContext) -> None:
        self.context = context
        self.asked = 0
        """The number of gains asked for so far: a measure of work that is the same on every machine."""

    def gains(self, anchor: int, blocks: Sequence[int], max_states: float = math.inf) -> list[float]:
        """For each block, its information with the anchor and the blocks before it.

        Raises `OutOfReach` beyond the context's limit, or beyond ``max_states``, with which a caller that has
        another way asks only for what is easy.
        """
        self.context.check_cancelled()
        self.asked += len(blocks)
        return self.context.oracle.gains(anchor, blocks, min(self.context.max_states, max_states))

    def mi_lower_bounds(self, blocks: Sequence[int], anchor: int) -> list[float]:
        """For each block, a cheap lower bound on its information with the anchor: 0 unless they are neighbours."""
        self.context.check_cancelled()
        oracle, max_states = self.context.oracle, min(self.context.max_states, tuning.CHEAP_STATES)
        self.asked += len(blocks)
        near = oracle.neighbours(anchor)
        bounds = iter(oracle.mi_lower_bounds([block for block in blocks if block & near], anchor, max_states))
        return [next(bounds) if block & near else 0.0 for block in blocks]

    def mi_upper_bound(self, a: int, b: int) -> float:
        """A cheap upper bound on the information between two sets."""
        return self.context.oracle.mi_upper_bound(a, b, min(self.context.max_states, tuning.CHEAP_STATES))

    def facing(self, block: int, other: int) -> int:
        """Variables of a block given which its other variables are independent of ``other``."""
        return self.context.oracle.facing(block, other)
