"""Finding, among the sums done so far, those that can stand for some of the tables of a new one."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .. import tuning
from ..structure import Group, Structure


class Shortcuts:
    """A sum fits a group that has all its tables, and neither keeps nor otherwise mentions a variable that it hides.

    That is one test on a row of bits, first for the tables and then for the variables. It is made for all the
    latest sums at once.
    """

    def __init__(self, structure: Structure) -> None:
        self._structure, self._shift = structure, len(structure.scopes)
        self._words = (self._shift + len(structure.tables_of)) // 64 + 1
        room = min(tuning.SHORTCUTS, self._shift**2)  # a model may have thousands of tiny components
        self._tested = np.empty((self._words, room), np.uint64)
        self._expected = np.empty_like(self._tested)
        self._worth = np.empty(room)
        self._groups: dict[int, Group] = {}
        self._added = 0

    def add(self, group: Group, worth: float) -> None:
        """Note a sum, in place of the oldest if there is no room."""
        hidden = self._structure.scope(group[0]) & ~group[1]
        at = self._added % len(self._worth)
        self._expected[:, at] = ~np.uint64(0)  # it fits nothing until it is whole, in case of an interrupt
        self._worth[at], self._groups[at] = worth, group
        self._tested[:, at] = self._row(group[0] | self._structure.touching(hidden), hidden)
        self._expected[:, at] = self._row(group[0], 0)
        self._added += 1

    def within(self, group: Group, largest: float) -> list[Group]:
        """Disjoint sums of at most ``largest`` entries that fit a group, the worthiest first."""
        if group[0].bit_count() <= tuning.SHORTCUT_TABLES:
            return []
        count, sizes = len(self._groups), self._structure.sizes
        fit = (self._tested[:, :count] & self._row(*group)[:, None] == self._expected[:, :count]).all(0).nonzero()[0]
        found, left = [], group[0]
        for each in map(self._groups.__getitem__, fit[(-self._worth[fit]).argsort()].tolist()):
            if each[0] & left == each[0] and sizes[each[1]] <= largest:
                found.append(each)
                left ^= each[0]
                if left.bit_count() < tuning.SHORTCUT_TABLES:
                    break
        return found

    def _row(self, tables: int, variables: int) -> NDArray[np.uint64]:
        return np.frombuffer((tables | variables << self._shift).to_bytes(8 * self._words, "little"), np.uint64)
