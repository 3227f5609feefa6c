"""A forecast of the order in which the other trees will merge with the largest one.

The pair queue sees only what a tree shares with the largest tree on its own. Trees that share more together come too
late, and their repair must open every merge made in the meantime. A rough min-norm base over all trees sees such
groups coming. It changes only the order of the joins, and so no result.
"""

from __future__ import annotations

import numpy as np

from ..._bits import lowest
from .. import tuning
from .gains import GainEvaluator
from .pair_queue import PairQueue
from .tree import Pair, Subtree


class Forecast:
    """The trees of a queue that will merge with its largest tree soonest, each with about the γ at which it will."""

    def __init__(self, evaluator: GainEvaluator, queue: PairQueue) -> None:
        self._queue = queue
        *others, largest = sorted(queue.roots.values(), key=lambda tree: tree.mask.bit_count())
        self._anchor = lowest(largest.mask)
        gammas = _mean_gains(evaluator, largest.mask, [tree.mask for tree in others])
        expected = ((gammas[tree.mask], tree) for tree in others if tree.mask in gammas)
        self._expected = sorted(expected, key=lambda each: each[0])

    def pair_above(self, gamma: float) -> Pair | None:
        """The largest tree with the one that is expected next, if that is expected above ``gamma``."""
        largest = self._queue.tree_of(self._anchor)
        while largest and self._expected and self._expected[-1][0] > gamma:
            _, tree = self._expected.pop()
            if self._is_waiting(tree):
                return Pair(0.0, largest, tree)
        return None

    def _is_waiting(self, tree: Subtree) -> bool:
        """Whether a tree is still as it was. One that has been joined since is left to the queue."""
        return self._queue.tree_of(lowest(tree.mask)) is tree


def _mean_gains(evaluator: GainEvaluator, anchor: int, blocks: list[int]) -> dict[int, float]:
    """The highest gains, averaged over orders that each put first the blocks whose average is highest so far.

    This is the Frank–Wolfe method, and the averages approach the min-norm base. A few orders show which blocks are
    far from merging. They are then left out, since the next forecast will be made before their turn.
    """
    mixture = np.array(evaluator.mi_lower_bounds(blocks, anchor))
    for step in range(tuning.FORECAST_ORDERS):
        order = np.argsort(-mixture, kind="stable")
        if step == tuning.FORECAST_ORDERS_OF_ALL:
            order = order[: tuning.FORECAST_TREES]
        blocks, mixture = [blocks[i] for i in order.tolist()], mixture[order]
        mixture += 2 / (step + 2) * (evaluator.gains(anchor, blocks) - mixture)
    return dict(zip(blocks, mixture.tolist(), strict=True))
