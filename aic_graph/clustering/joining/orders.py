"""Wolfe's algorithm on the gains of some blocks, through orders whose gains are easy to compute."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

import numpy as np

from ...budget import OutOfReach
from ...hierarchy.level import TOLERANCE
from ...submodular.min_norm import Order, Vector, wolfe_points
from .. import tuning
from .gains import GainEvaluator

_TIED = TOLERANCE / 100  # coordinates of a base that are this near are in no particular order


def mixtures(evaluator: GainEvaluator, anchor: int, blocks: list[int]) -> Iterator[tuple[Vector, Order, Vector]]:
    """Ever more even mixtures of the blocks' gains, each with the latest order and the blocks' gains in it."""
    x = gains = np.zeros(len(blocks))
    order = np.arange(len(blocks))

    def greedy(_: Order) -> Vector:
        """Any order that lowers the norm makes progress, so a cheap order is tried before the best one."""
        nonlocal order, gains
        best, cuts = _sorted(x)
        order, gains = _easy_order(evaluator, anchor, blocks, best, cuts[:0])
        # If hard gains changed the order so much that it makes no progress, let only tied blocks change places.
        if order is not best and len(cuts) and x @ (x + gains) <= _TIED:
            order, gains = _easy_order(evaluator, anchor, blocks, best, cuts)
        return -gains

    for x in wolfe_points(greedy, order):
        yield -x, order, gains


def sorted_order(evaluator: GainEvaluator, anchor: int, blocks: list[int], mixture: Vector) -> tuple[Order, Vector]:
    """An order from the highest entry of a mixture down, and the blocks' gains in it."""
    return _easy_order(evaluator, anchor, blocks, *_sorted(-mixture))


def _sorted(x: Vector) -> tuple[Order, Order]:
    """The positions of x from its lowest coordinate up, and the places in that order at which x steps up.

    Ties keep their own order, and not that of the rounding errors, so that their gains are often known already.
    """
    order = x.argsort()
    values, rank = x[order], np.zeros(len(x), np.intp)
    rises = values[1:] - values[:-1] > _TIED
    rank[order[1:]] = rises.cumsum()
    return rank.argsort(kind="stable"), rises.nonzero()[0] + 1


def _easy_order(
    evaluator: GainEvaluator, anchor: int, blocks: list[int], order: Order, cuts: Order
) -> tuple[Order, Vector]:
    """An order near ``order`` whose gains are as easy as possible, and each block's gain in it.

    The ``cuts`` divide the order into runs, and no block leaves its run. Within a run, a block whose gain is hard is
    put off. What makes it hard is usually a hidden variable with many neighbours, and once that variable's own block
    has been placed, the gain is easy.
    """
    gains, taken = np.empty(len(blocks)), []
    with contextlib.suppress(OutOfReach):
        gains[order] = evaluator.gains(anchor, [blocks[i] for i in order.tolist()], tuning.EASY_STATES)
        return order, gains
    for run in np.split(order, cuts):
        waiting = run.tolist()
        while waiting:
            at, gain = _easiest(evaluator, anchor, [blocks[i] for i in waiting])
            taken.append(waiting.pop(at))
            gains[taken[-1]] = gain
            anchor |= blocks[taken[-1]]
    return np.array(taken), gains


def _easiest(evaluator: GainEvaluator, anchor: int, blocks: list[int]) -> tuple[int, float]:
    """The position and the gain of the first block whose gain is easy, or else of the least hard."""
    entries = []
    for at, block in enumerate(blocks):
        try:
            return at, evaluator.gains(anchor, [block], tuning.EASY_STATES)[0]
        except OutOfReach as refusal:
            entries.append(refusal.args[0])
    at = entries.index(min(entries))
    return at, evaluator.gains(anchor, [blocks[at]])[0]
