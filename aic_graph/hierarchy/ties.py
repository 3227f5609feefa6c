"""The one rule for ties and for the last level."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .level import TOLERANCE, Level


class Promise(NamedTuple):
    """No merge still to come is above ``gamma``. It lets a level be given out before the next is known."""

    gamma: float


def tied_levels(size: int, merges: Iterable[Level | Promise], floor: float = -math.inf) -> Iterator[Level]:
    """The levels above ``floor`` of a source of ``size`` variables, from its merges in falling order.

    A level takes in every merge within the tolerance of its first. Blocks that never merge above the tolerance are
    independent, and form the last level, at 0.

    Examples
    --------
    >>> merges = [Level(1.0, ((0, 1),)), Level(1.0 - 1e-12, ((2, 3),))]
    >>> [(level.gamma, level.groups) for level in tied_levels(5, merges)]
    [(1.0, ((0, 1), (2, 3))), (0.0, ((0, 1, 2, 3, 4),))]
    """
    tied: list[Level] = []
    n_blocks = size
    for merge in merges:
        if tied and merge.gamma < tied[0].gamma - TOLERANCE:
            yield _as_one(tied)
            tied = []
        if merge.gamma <= max(floor, TOLERANCE):
            break
        if isinstance(merge, Level):
            tied.append(merge)
            n_blocks -= sum(len(group) - 1 for group in merge.groups)
    if tied:
        yield _as_one(tied)
    if n_blocks > 1 and floor < 0:
        yield Level(0.0, (tuple(range(size)),))


def _as_one(tied: list[Level]) -> Level:
    """One level with the groups of all. It is no surer than the least sure of them."""
    if len(tied) == 1:
        return tied[0]
    return tied[0]._replace(
        groups=tuple(group for merge in tied for group in merge.groups),
        standard_error=max(
            (merge.standard_error for merge in tied if merge.standard_error), default=tied[0].standard_error
        ),
        settled=all(merge.settled for merge in tied),
    )
