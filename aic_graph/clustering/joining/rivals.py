"""Searching the blocks of a proposed merge for a *rival*: a group of them that would merge at a higher γ.

The blocks are ruled out one at a time. One that shares at most γ with the others is peeled off. Otherwise the
strongest is made the anchor, and orders are mixed until no other block gains more than γ. Then no rival holds that
anchor. Over-estimated gains will do for this, so hard gains are never needed.
"""

from __future__ import annotations

import contextlib
import itertools
import math

import numpy as np

from ..._bits import with_earlier
from ...budget import OutOfReach
from ...hierarchy.level import TOLERANCE
from ...submodular.min_norm import Order, Vector, wolfe_points
from .. import tuning
from .ceilings import SLACK
from .gains import GainEvaluator


def rival_groups(
    evaluator: GainEvaluator, blocks: list[int], shares: list[float], gamma: float
) -> list[list[int]] | None:
    """Some rivals, as positions in ``blocks``. An empty list proves that there is none; None means undecided.

    ``shares`` has an upper bound on what each block shares with all the others.
    """
    position, left = {block: i for i, block in enumerate(blocks)}, dict(zip(blocks, shares, strict=True))
    rivals: list[list[int]] = []
    anchors_in_a_row = 0
    while len(left) > 1:
        # New shares cost more than an order. While they let no block be peeled, they are found ever more rarely.
        if anchors_in_a_row.bit_count() <= 1 and min(left.values()) > gamma + SLACK:
            left = {block: min(share, left[block]) for block, share in upper_shares(evaluator, list(left)).items()}
        strong = sorted((block for block in left if left[block] > gamma + SLACK), key=left.__getitem__, reverse=True)
        if len(strong) < len(left):
            left, anchors_in_a_row = {block: left[block] for block in strong}, 0
            continue
        anchor, *others = strong
        left, anchors_in_a_row = {block: left[block] for block in others}, anchors_in_a_row + 1
        partners = _partners(evaluator, anchor, left, gamma)
        if partners is None:
            return rivals or None
        if partners:
            rivals.append([position[block] for block in (anchor, *partners)])
            left = {block: share for block, share in left.items() if block not in partners}
    return rivals


def upper_shares(evaluator: GainEvaluator, blocks: list[int]) -> dict[int, float]:
    """For each of two or more blocks, an upper bound on its information with all the others."""
    oracle, max_states, _ = evaluator.context.within(tuning.CHEAP_STATES)
    evaluator.asked += len(blocks)
    return oracle.peel(blocks, sum(blocks), -math.inf, max_states)


def _partners(evaluator: GainEvaluator, anchor: int, shares: dict[int, float], gamma: float) -> list[int] | None:
    """Blocks that form a rival with the anchor. An empty list proves that none do; None means undecided."""
    blocks, ceilings = list(shares), np.array(list(shares.values()))
    partners: list[int] = []

    def greedy(order: Order) -> Vector:
        """The gains of an order, with a block's share in the place of a hard gain. Its start may be a rival."""
        ordered = [blocks[i] for i in order.tolist()]
        gains = _easy_gains(evaluator, anchor, ordered)
        surplus = np.nan_to_num(gains - gamma, nan=-gamma).cumsum()  # a hard gain is at least 0
        if surplus.max() > TOLERANCE:
            partners[:] = ordered[: surplus.argmax() + 1]
        vertex = np.empty(len(blocks))
        vertex[order] = np.fmin(gains, ceilings[order])
        return -vertex

    for point in itertools.islice(wolfe_points(greedy, np.arange(len(blocks))), tuning.CEILING_STEPS * len(blocks)):
        if partners or -point.min() <= gamma + SLACK:
            return partners
    return partners or None


def _easy_gains(evaluator: GainEvaluator, anchor: int, blocks: list[int]) -> Vector:
    """The gains of an order that are quick to compute, with NaN for the others."""
    with contextlib.suppress(OutOfReach):
        return np.array(evaluator.gains(anchor, blocks, tuning.PROOF_GAIN_STATES))
    gains, hard_in_a_row = np.full(len(blocks), np.nan), 0
    for place, (block, earlier) in enumerate(with_earlier(anchor, blocks)):
        try:
            gains[place], hard_in_a_row = evaluator.gains(earlier, [block], tuning.PROOF_GAIN_STATES)[0], 0
        except OutOfReach:
            hard_in_a_row += 1
            if hard_in_a_row == tuning.HARD_GAINS:
                break
    return gains
