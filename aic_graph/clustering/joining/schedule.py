"""Which trees the exact method joins next: the queue's best pair, the pair of a forecast, or a batch.

Any order of joins gives the same hierarchy. The queue's order is good enough until repairs become deep, which calls
for a forecast, or wide, which calls for a batch.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from ...budget import OutOfReach
from .. import tuning
from .batches import down_to_wide_merge, joined_at_once, newcomers
from .forecast import Forecast
from .insertion import FloorJoiner
from .pair_queue import PairQueue
from .tree import Pair, Subtree


def planned_joins(queue: PairQueue, joiner: FloorJoiner) -> Iterator[Subtree]:
    """As `PairQueue.joins`, with forecasts and batches. A batch's tree is yielded once for each tree that it adds."""
    schedule = _Schedule(queue, joiner)
    while pair := schedule.next_pair():
        asked = joiner.evaluator.asked
        union = joiner.join(pair)
        queue.replace((pair.a, pair.b), union)
        yield union
        if joiner.evaluator.asked - asked >= tuning.WIDE_MERGE**2 // 2:
            yield from schedule.batch(union)


class _Schedule:
    """Keeps count of the work of the repairs, and spends a like amount on avoiding more of them."""

    def __init__(self, queue: PairQueue, joiner: FloorJoiner) -> None:
        self._queue, self._joiner, self._evaluator = queue, joiner, joiner.evaluator
        self._forecast: Forecast | None = None
        self._usual_rounds = joiner.rounds  # what that count would be without the deep repairs since the forecast
        self._next_batch = tuning.FIRST_BATCH  # the number of gains asked for, from which on a batch may be tried

    def next_pair(self) -> Pair | None:
        """The pair to join next, or None if no more joins are needed."""
        queue, floor = self._queue, self._joiner.floor
        pair = queue.next_pair(floor)
        if pair is None or not self._evaluator.context.oracle.quick_orders:
            return pair
        # A forecast is made once the deep repairs since the last one have taken about as long as it will.
        self._usual_rounds = min(self._usual_rounds, self._joiner.rounds) + tuning.USUAL_ROUNDS
        if (
            self._joiner.rounds - self._usual_rounds
            > tuning.FORECAST_ROUNDS + len(queue.roots) / tuning.TREES_PER_ROUND
        ):
            self._forecast, self._usual_rounds = Forecast(self._evaluator, queue), self._joiner.rounds
        return (self._forecast and self._forecast.pair_above(max(pair.shared, floor))) or pair

    def batch(self, tree: Subtree) -> list[Subtree]:
        """Add to a tree's wide merge all the trees that would raise it. It lists the union once for each of them."""
        evaluator, asked, is_loose = self._evaluator, self._evaluator.asked, self._joiner.is_loose
        # A tree with a loose merge is not the true hierarchy of its variables, so it cannot take part.
        if asked < self._next_batch or is_loose(tree.gamma) or not (path := down_to_wide_merge(tree)):
            return []
        others = [other for other in self._queue.roots.values() if other is not tree and not is_loose(other.gamma)]
        added, union = newcomers(evaluator, path[-1], others), None
        if len(added) >= tuning.LEAST_BATCH:
            with contextlib.suppress(OutOfReach):
                union = joined_at_once(evaluator, path, added)
        if union is None:
            self._next_batch = evaluator.asked + tuning.BATCH_PATIENCE * (evaluator.asked - asked)
            return []
        self._queue.replace([tree, *added], union)
        return [union] * len(added)
