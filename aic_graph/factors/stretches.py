"""Remembered stretches of a long, thin network, by which a walk can cross it in a logarithmic number of steps."""

from __future__ import annotations

from typing import NamedTuple

from .._bits import members
from . import tuning
from .unions import Unions


class Stretch(NamedTuple):
    """The tables and the variables that lie within some number of steps of one variable."""

    tables: int
    variables: int
    touching: int
    """All the tables that mention any of the variables."""
    ends: int
    """The variables from which no step has been taken."""

    def fits(self, tables: int, observed: int) -> bool:
        """Whether it lies within ``tables``, and has no observed variable."""
        return not self.variables & observed and self.tables & tables == self.tables


class Stretches:
    """For each variable, the stretches of 1, 2, 4, … steps, worked out on first use.

    A step from v leads through the tables ``steps[v]`` to all their variables. ``scope`` gives the variables of some
    tables, and ``touching`` the tables of some variables.
    """

    def __init__(self, steps: list[int], scope: Unions, touching: Unions) -> None:
        self._steps, self._scope, self._touching = steps, scope, touching
        self._known: dict[tuple[int, int], Stretch | None] = {}
        self._endless: dict[int, Stretch] = {}  # for a variable, the stretch that goes as far as any steps lead

    def longest(self, v: int, tables: int, observed: int) -> Stretch | None:
        """The longest stretch from a variable that lies within ``tables`` and has nothing observed."""
        if (endless := self._endless.get(v)) and endless.fits(tables, observed):
            return endless
        longest, doublings = None, tuning.LEAST_DOUBLINGS
        while (stretch := self._stretch(v, doublings)) and stretch.fits(tables, observed):
            longest, doublings = stretch, doublings + 1
            if not stretch.ends:
                self._endless[v] = stretch
                break
        return longest

    def _stretch(self, v: int, doublings: int) -> Stretch | None:
        """What lies within 2 to the ``doublings`` steps of a variable, or None if the network is too wide there."""
        try:
            return self._known[v, doublings]
        except KeyError:
            if len(self._known) > tuning.REMEMBERED:
                self._known.clear()
            stretch = self._known[v, doublings] = self._doubled(v, doublings - 1) if doublings else self._one_step(v)
            return stretch

    def _one_step(self, v: int) -> Stretch:
        variables = self._scope[self._steps[v]] | 1 << v
        return Stretch(self._steps[v], variables, self._touching[variables], variables ^ 1 << v)

    def _doubled(self, v: int, doublings: int) -> Stretch | None:
        """A variable's stretch, continued by the equally long stretches of its ends."""
        first = self._stretch(v, doublings)
        if first is None or first.ends.bit_count() > tuning.STRETCH_ENDS:
            return None
        tables, variables, touching, _ = first
        passed = first.variables
        for end in members(first.ends):
            further = self._stretch(end, doublings)
            if further is None:
                return None
            tables |= further.tables
            variables |= further.variables
            touching |= further.touching
            passed |= further.variables & ~further.ends
        return Stretch(tables, variables, touching, variables & ~passed)
