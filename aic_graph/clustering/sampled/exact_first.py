"""Trying the exact search on a component, for a counted amount of work."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Sequence

from ..._bits import with_earlier
from ...budget import OutOfReach
from ...factors.sampled import costs
from ...hierarchy.level import Level
from ..context import SearchContext
from ..joining.gains import GainEvaluator
from ..joining.insertion import FloorJoiner
from ..joining.pair_queue import PairQueue
from ..joining.schedule import planned_joins
from . import tuning
from .work_budget import WorkBudget


def exact_merges(context: SearchContext, floor: float, budget: WorkBudget) -> list[Level] | None:
    """A component's exact merges above ``floor``, or None if they take more than the exact search's share of work."""
    counted = context._replace(check_cancelled=lambda: budget.spend(costs.EXACT_CHECK))
    context = counted.on(context.oracle).within(max(costs.EXACT_GAIN))
    work = min(budget.work + tuning.EXACT_WORK, tuning.ALL_EXACT_WORK)
    with budget.until(work, tuning.EXACT_CLOCK), contextlib.suppress(OutOfReach):
        evaluator, queue = _CountedGains(context, budget), PairQueue(context)
        evaluator.gains(1, [2])  # if even two variables are out of reach, the queue's bounds would be slow to show it
        for _ in planned_joins(queue, FloorJoiner(evaluator, floor)):
            pass
        return queue.levels()
    return None


class _CountedGains(GainEvaluator):
    """Exact gains, each with its cost counted before it is computed, so that a costly one is never begun."""

    def __init__(self, context: SearchContext, budget: WorkBudget) -> None:
        super().__init__(context)
        self._budget = budget

    def gains(self, anchor: int, blocks: Sequence[int], max_states: float = math.inf) -> list[float]:
        if max_states < math.inf:
            return super().gains(anchor, blocks, max_states)
        return [self._gain(block, earlier) for block, earlier in with_earlier(anchor, blocks)]

    def _gain(self, block: int, earlier: int) -> float:
        """The size of a gain is not known beforehand, so it is tried within ever more states."""
        for states, microseconds in costs.EXACT_GAIN.items():
            self._budget.spend(microseconds)
            with contextlib.suppress(OutOfReach):
                return super().gains(earlier, [block], states)[0]
        raise OutOfReach
