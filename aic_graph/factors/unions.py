"""Remembered unions of sets that are bit masks."""

from __future__ import annotations

from .._bits import lowest
from . import tuning
from .caches import LongCache


def unions_of(sets: list[int]) -> Unions:
    """The `Unions` of a list of sets, in the form that is quicker for a list of its length."""
    return _LongUnions(sets) if len(sets) > tuning.LONG_NETWORK else Unions(sets)


class Unions(dict[int, int]):
    """For a set of positions in a list of sets, the union of the sets there, worked out on first use."""

    def __init__(self, sets: list[int]) -> None:
        super().__init__()
        self._sets = sets

    def __missing__(self, positions: int) -> int:
        if len(self) > tuning.REMEMBERED:
            self.clear()
        union = self[positions] = self._union(positions)
        return union

    def _union(self, positions: int) -> int:
        if positions.bit_count() > tuning.LISTED_POSITIONS:
            # Large sets mostly differ from earlier ones in one place. Cut at a round position, so that the half
            # without that place is the same as before, and is remembered.
            top = positions.bit_length() - 1
            step = (top ^ lowest(positions)).bit_length() - 1
            lower = positions & (1 << (top >> step << step)) - 1
            return self[lower] | self[positions ^ lower]
        sets, union = self._sets, 0
        while positions:
            top = positions.bit_length() - 1
            positions ^= 1 << top
            union |= sets[top]
        return union


class _LongUnions(LongCache, Unions):
    """The same, for a long network."""
