"""Remembered unions of sets that are bit masks."""

from __future__ import annotations

from .._bits import lowest
from . import tuning


class Unions(dict[int, int]):
    """For a set of positions in a list of sets, the union of the sets there, worked out on first use."""

    def __init__(self, sets: list[int]) -> None:
        super().__init__()
        self._sets = sets

    def __missing__(self, positions: int) -> int:
        if len(self) > tuning.REMEMBERED:
            self.clear()
        if positions.bit_count() > tuning.LISTED_POSITIONS:
            # Large sets mostly differ from earlier ones in one place. Cut at a round position, so that the half
            # without that place is the same as before, and is remembered.
            top = positions.bit_length() - 1
            step = (top ^ lowest(positions)).bit_length() - 1
            lower = positions & (1 << (top >> step << step)) - 1
            union = self[lower] | self[positions ^ lower]
        else:
            sets, rest, union = self._sets, positions, 0
            while rest:
                top = rest.bit_length() - 1
                rest ^= 1 << top
                union |= sets[top]
        self[positions] = union
        return union
