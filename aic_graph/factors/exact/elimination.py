"""Variable elimination that remembers its intermediate tables."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from ..._bits import mask_of
from ...budget import OutOfReach, largest_table
from .. import tuning
from ..caches import new_cache
from ..scaled import Scaled, product
from ..structure import Group, Structure
from .planning import Plan, listed, plan_elimination
from .shortcuts import Shortcuts


class Eliminator:
    """Sums groups of a network's tables over their hidden variables.

    Neighbouring queries share most of their steps, so results are kept. Together they take at most half as much
    memory as the largest table that the budget allows.
    """

    def __init__(self, structure: Structure, check_cancelled: Callable[[], None] = lambda: None) -> None:
        self._structure, self.check_cancelled = structure, check_cancelled
        self._normalisers = structure.groups(structure.potentials, 0)
        self._peaks: dict[Group, int] = {}  # of the plans that were refused
        self._forget()

    def table(self, group: Group, largest: float) -> Scaled:
        """The product of a group's tables, summed down to its boundary.

        Raises `OutOfReach`, before allocating anything, if a step needs more than ``largest`` entries.
        """
        known = self._known.get(group)
        if known is not None:
            return known
        if self._peaks.get(group, 0) <= largest:
            plan, keys = self._plan(group, largest)
            if plan.peak <= largest:
                return self._run(plan, keys, [len(keys) - 1])[0]
            self._peaks[group] = plan.peak
        raise OutOfReach(self._peaks[group])

    def pieces(self, group: Group, largest: int) -> list[Scaled]:
        """Tables that stand for a group's, after the steps whose results have at most ``largest`` entries."""
        plan, keys = self._planned(self._inputs(group, largest), group, largest)
        ready = set(range(len(keys) - len(plan.steps)))
        for i, (inputs, scope) in enumerate(plan.steps, len(ready)):
            if ready.issuperset(inputs) and self._structure.sizes[scope] <= largest:
                ready = ready.difference(inputs) | {i}
        return self._run(plan, keys, sorted(ready))

    def joint(self, variables: Sequence[int], largest: float) -> Scaled:
        """A table proportional to the distribution of ``variables``."""
        structure, kept = self._structure, mask_of(variables)
        if structure.sizes[kept] > largest:
            raise OutOfReach(structure.sizes[kept])
        groups = structure.groups(structure.relevant(kept), kept)
        return product([self.table(group, largest) for group in groups], variables)

    def log_normaliser(self, largest: float) -> float:
        """The log2 of the product of the potentials, summed over all states."""
        return math.fsum([float(self.table(group, largest).logs()) for group in self._normalisers])

    def _plan(self, group: Group, largest: float) -> tuple[Plan, list[Group]]:
        """A plan that starts from remembered results, unless one from the network's own tables is better."""
        inputs, count = self._inputs(group, math.inf), group[0].bit_count()
        planned = self._planned(inputs, group, largest)
        if len(inputs) < count and planned[0].work > tuning.PLANNING_WORK * count:
            return min(planned, self._planned(self._inputs(group, 0), group, largest), key=lambda each: each[0].work)
        return planned

    def _inputs(self, group: Group, largest: float) -> list[Group]:
        """A group's tables, with remembered results of at most ``largest`` entries in place of some."""
        found = self._shortcuts.within(group, largest)
        left = group[0] ^ sum([tables for tables, _ in found])
        return found + [(1 << t, self._structure.scopes[t]) for t in listed(left)]

    def _planned(self, inputs: list[Group], group: Group, largest: float) -> tuple[Plan, list[Group]]:
        """A plan, and for each table in it the group that it is the sum of."""
        self.check_cancelled()
        plan = plan_elimination(
            [scope for _, scope in inputs], group[1], self._structure.sizes, largest, self.check_cancelled
        )
        keys = list(inputs)
        for used, scope in plan.steps:
            keys.append((sum([keys[i][0] for i in used]), scope))
        return plan, keys

    def _run(self, plan: Plan, keys: list[Group], results: list[int]) -> list[Scaled]:
        """The tables ``results`` of a plan. Only the steps that they need, and that are not remembered, are done."""
        first = len(keys) - len(plan.steps)
        values, missing, wanted = {}, [], list(results)
        for i in wanted:
            known = self._known.get(keys[i])
            if known is not None:
                values[i] = known
            else:
                missing.append(i)
                wanted += plan.steps[i - first][0]
        for i in sorted(missing):
            self.check_cancelled()
            inputs, scope = plan.steps[i - first]
            values[i] = product([values.pop(j) for j in inputs], listed(scope))
            self._remember(keys[i], values[i])
        return [values[i] for i in results]

    def _remember(self, key: Group, value: Scaled) -> None:
        room, size = largest_table() // 2, value.values.size + 64  # an array's header and its key take room too
        if size * 16 > room:  # it would push out too many others
            return
        if self._stored + size > room:
            self._forget()
        self._known[key] = value
        self._stored += size
        count = key[0].bit_count()
        if count >= tuning.SHORTCUT_TABLES and (worth := count * tuning.SHORTCUT_ENTRIES - size) > 0:
            self._shortcuts.add(key, worth)

    def _forget(self) -> None:
        structure = self._structure
        self._shortcuts = Shortcuts(structure)  # first, so that all are known even after an interrupt
        known: dict[Group, Scaled] = new_cache(len(structure.scopes))
        for t, table in enumerate(structure.scaled):
            known[1 << t, structure.scopes[t]] = table
        self._known = known
        self._stored = 0
