"""Finding, among the sums done so far, those that can stand for some of the tables of a new one."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .. import tuning
from ..structure import Group, Structure


class Shortcuts:
    """The latest sums of tables, each of which can stand for its tables in a later sum over a larger group.

    A sum *fits* a group if the group has all the sum's tables, and needs none of the variables that were summed out:
    they must be neither on the group's boundary nor in its other tables. That is one test on a row of bits, with the
    tables first and then the variables, and it is made for all the sums at once.
    """

    def __init__(self, structure: Structure) -> None:
        self._structure, self._shift = structure, len(structure.scopes)
        self._words = (self._shift + len(structure.tables_of)) // 64 + 1
        room = min(tuning.SHORTCUTS, self._shift**2)  # a model may have thousands of tiny components
        self._tested = np.empty((self._words, room), np.uint64)
        self._expected = np.empty_like(self._tested)
        self._worth = np.empty(room)
        self._counts = np.empty(room, np.intp)  # of each sum's tables
        self._groups: dict[int, Group] = {}
        self._added = 0

    def add(self, group: Group, worth: float) -> None:
        """Note a sum, whose ``worth`` is the planning that it saves. It replaces the oldest if there is no room."""
        hidden = self._structure.scope(group[0]) & ~group[1]
        at = self._added % len(self._worth)
        self._expected[:, at] = ~np.uint64(0)  # it fits nothing until it is whole, in case of an interrupt
        self._worth[at], self._counts[at], self._groups[at] = worth, group[0].bit_count(), group
        self._tested[:, at] = self._row(group[0] | self._structure.touching(hidden), hidden)
        self._expected[:, at] = self._row(group[0], 0)
        self._added += 1

    def within(self, group: Group, largest: float) -> list[Group]:
        """Disjoint sums of at most ``largest`` entries that fit a group, the worthiest first."""
        if group[0].bit_count() <= tuning.SHORTCUT_TABLES:
            return []
        count, likeliest = len(self._groups), tuning.LIKELIEST_SHORTCUTS
        if count * self._words > tuning.SHORTCUT_WORDS and count > likeliest:
            # In a long network the test of all sums is slow, and one of the worthiest usually covers the group.
            worth = self._worth[:count] * (self._counts[:count] <= group[0].bit_count())
            found, left = self._chosen(group, largest, np.sort(worth.argpartition(-likeliest)[-likeliest:]))
            if left.bit_count() < tuning.SHORTCUT_TABLES:
                return found
        return self._chosen(group, largest, slice(count))[0]

    def _chosen(self, group: Group, largest: float, places: slice | NDArray[np.intp]) -> tuple[list[Group], int]:
        """As `within`, among the sums at some places. It also returns the tables that they leave."""
        fits = (self._tested[:, places] & self._row(*group)[:, None] == self._expected[:, places]).all(0)
        fit = fits.nonzero()[0] if isinstance(places, slice) else places[fits]
        found, left, sizes = [], group[0], self._structure.sizes
        for each in map(self._groups.__getitem__, fit[(-self._worth[fit]).argsort()].tolist()):
            if each[0] & left == each[0] and sizes[each[1]] <= largest:
                found.append(each)
                left ^= each[0]
                if left.bit_count() < tuning.SHORTCUT_TABLES:
                    break
        return found, left

    def _row(self, tables: int, variables: int) -> NDArray[np.uint64]:
        return np.frombuffer((tables | variables << self._shift).to_bytes(8 * self._words, "little"), np.uint64)
