"""Finding, among the sums done so far, those that can stand for some of the tables of a new one."""

from __future__ import annotations

import itertools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._bits import lowest
from .. import tuning
from ..structure import Group, Structure


class _Sum(NamedTuple):
    """A sum that has been done. ``tested`` has its tables, and all others that mention its ``hidden`` variables."""

    worth: float
    group: Group
    tested: int
    hidden: int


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
        self._groups: dict[int, Group] = {}
        self._added = 0
        self._long = self._shift > tuning.LONG_NETWORK
        self._by_first: dict[int, _Sum] = {}
        self._by_last: dict[int, _Sum] = {}
        """In a long network, the worthiest sum that begins, or ends, with each table. These are never dropped."""

    def add(self, group: Group, worth: float) -> None:
        """Note a sum, whose ``worth`` is the planning that it saves. It replaces the oldest if there is no room."""
        hidden = self._structure.scope(group[0]) & ~group[1]
        tested = group[0] | self._structure.touching(hidden)
        at = self._added % len(self._worth)
        self._expected[:, at] = ~np.uint64(0)  # it fits nothing until it is whole, in case of an interrupt
        self._worth[at], self._groups[at] = worth, group
        self._tested[:, at] = self._row(tested, hidden)
        self._expected[:, at] = self._row(group[0], 0)
        self._added += 1
        if self._long:
            for index, table in ((self._by_first, lowest(group[0])), (self._by_last, group[0].bit_length() - 1)):
                if table not in index or index[table].worth < worth:
                    index[table] = _Sum(worth, group, tested, hidden)

    def within(self, group: Group, largest: float) -> list[Group]:
        """Disjoint sums of at most ``largest`` entries that fit a group, the worthiest first."""
        # Testing two words of every sum takes about as long as planning for one table.
        if group[0].bit_count() <= max(tuning.SHORTCUT_TABLES, self._words // 2):
            return []
        if self._long and (covering := self._covering(group, largest)):
            return [covering]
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

    def _covering(self, group: Group, largest: float) -> Group | None:
        """A sum that stands for nearly all of a group, if one ends or begins near where the group does.

        In a long network the test of all sums is slow, and a group is usually everything on one side of some place.
        """
        (tables, boundary), near = group, max(tuning.COVERING_REACH, self._words // 2)
        first, last = lowest(tables), tables.bit_length() - 1
        ending = map(self._by_last.get, range(last, last - near, -1))
        beginning = map(self._by_first.get, range(first, first + near))
        for each in filter(None, itertools.chain(ending, beginning)):
            own, kept = each.group
            fits = each.tested & tables == own and not each.hidden & boundary
            if fits and (tables ^ own).bit_count() < near and self._structure.sizes[kept] <= largest:
                return each.group
        return None

    def _row(self, tables: int, variables: int) -> NDArray[np.uint64]:
        return np.frombuffer((tables | variables << self._shift).to_bytes(8 * self._words, "little"), np.uint64)
