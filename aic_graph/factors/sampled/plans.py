"""Planning the sum of a group's tables over its hidden variables, for samples that fix its boundary."""

from __future__ import annotations

import functools
import math
import operator
from collections import deque
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..._bits import members
from ..exact.planning import Plan, Sizes, greedy_plan, listed
from ..structure import Group, Structure
from .sampling import FEWEST, Spend

_FEW = 6  # tables; as few are planned afresh, without a look at earlier sums
_RECENT = 48  # sums whose steps a new sum may reuse
_DONORS = 3  # of these, the number that it looks at
_REMEMBERED = 4000  # sums
_ROW_WEIGHT = 8  # a plan counts a table that differs between samples as this many times larger
_WORK_PER_MICROSECOND = 30  # of a plan, when it is done for the usual thousand samples
_HOPELESS = 1 << 32  # entries; the slow planning of a sum this wide is cut short
_BY_SIZE, _IN_ORDER, _BY_FILL = 15, 8, 300  # microseconds for each table that each way of planning takes


class Step(NamedTuple):
    """Some tables, summed over those of their hidden variables that are not in ``scope``."""

    tables: int
    observed: int
    scope: int
    mentioned: int
    touched: int
    """The tables that mention a variable that has been summed out."""
    peak: int
    """The most entries that a table on the way has for each sample, of those that fewer samples make smaller."""
    least: int
    """The most entries that a table on the way has even for the fewest samples."""
    inputs: tuple[Step, ...]


class Planner:
    """Plans that reuse the steps of recent ones, since near sets share most of them."""

    def __init__(self, structure: Structure, tables: int, spend: Spend) -> None:
        self._structure, self._tables, self._spend = structure, tables, spend
        self._row = 1 << len(structure.sizes.cards)  # the sample, as one more variable
        self._sizes = Sizes([*structure.sizes.cards, _ROW_WEIGHT])
        self._recent: deque[Step] = deque(maxlen=_RECENT)
        self._planned: dict[Group, Step] = {}

    def last_step(self, group: Group) -> Step:
        """The last step of the sum of a group."""
        if group not in self._planned:
            if len(self._planned) > _REMEMBERED:
                self._planned.clear()
            self._planned[group] = step = self._best(*group)
            if step.tables.bit_count() > _FEW:
                self._recent.appendleft(step)
        return self._planned[group]

    def _best(self, tables: int, boundary: int) -> Step:
        """Try ever slower ways of planning, as long as the best plan so far would take longer than the next way."""
        reused, left = self._reusable(tables, boundary)
        work, steps, plan = self._tried(self._by_size, _BY_SIZE, reused + self._leaves(left, boundary))
        ways = [(self._in_order, _IN_ORDER), *[(self._by_size, _BY_SIZE)] * bool(reused), (self._by_fill, _BY_FILL)]
        for way, microseconds in ways:
            if work > 2 * _WORK_PER_MICROSECOND * microseconds * tables.bit_count():
                other = self._tried(way, microseconds, self._leaves(tables, boundary))
                work, steps, plan = min((work, steps, plan), other, key=lambda each: each[0])
        for used, scope in plan.steps:
            steps.append(self._joined([steps[i] for i in used], scope & ~self._row))
        return steps[-1]

    def _tried(
        self, way: Callable[[list[int]], Plan], microseconds: int, inputs: list[Step]
    ) -> tuple[float, list[Step], Plan]:
        """A plan, with its work and inputs. A wide input counts as work, since it limits the number of samples."""
        self._spend(10 + microseconds * len(inputs))
        plan = way([step.scope | self._row if step.observed else step.scope for step in inputs])
        return plan.work + _ROW_WEIGHT * max(step.peak for step in inputs), inputs, plan

    def _by_size(self, scopes: list[int]) -> Plan:
        return greedy_plan(scopes, self._row, self._sizes, math.inf, by_fill=False)

    def _by_fill(self, scopes: list[int]) -> Plan:
        return greedy_plan(scopes, self._row, self._sizes, _HOPELESS, True, lambda: self._spend(0))

    def _in_order(self, scopes: list[int]) -> Plan:
        """The plan that follows one good order for the whole network, and so is never wider than that."""
        rank, sizes = self._rank, self._sizes
        order = sorted(members(functools.reduce(operator.or_, scopes) & ~self._row), key=rank.__getitem__)
        buckets: dict[int, list[int]] = {v: [] for v in (*order, -1)}

        def place(t: int) -> None:
            buckets[min(listed(scopes[t] & ~self._row), key=rank.__getitem__, default=-1)].append(t)

        for t in range(len(scopes)):
            place(t)
        steps: list[tuple[Sequence[int], int]] = []
        work = 0
        for v in order:
            union = functools.reduce(operator.or_, [scopes[t] for t in buckets[v]])
            steps.append((buckets[v], union ^ 1 << v))
            scopes.append(union ^ 1 << v)
            place(len(scopes) - 1)
            work += sizes[union]
        return Plan(steps, 0, work if steps else math.inf)

    @functools.cached_property
    def _rank(self) -> dict[int, int]:
        scopes = [self._structure.scopes[t] for t in members(self._tables)]
        self._spend((_BY_SIZE + _BY_FILL) * len(scopes))
        order = []
        for used, scope in min(self._by_size(scopes), self._by_fill(scopes), key=lambda plan: plan.work).steps:
            order += members(functools.reduce(operator.or_, [scopes[t] for t in used]) & ~scope)
            scopes.append(scope)
        return {v: i for i, v in enumerate(order)}

    def _reusable(self, tables: int, boundary: int) -> tuple[list[Step], int]:
        """The largest steps of the most similar recent sums that this sum can use too, and the tables left."""
        found, left, donors = [], tables, list(self._recent)
        for _ in range(_DONORS):
            if left.bit_count() <= _FEW or not donors:
                break
            unlike = [(left ^ each.tables).bit_count() + (boundary ^ each.observed).bit_count() for each in donors]
            waiting = [donors.pop(unlike.index(min(unlike)))]
            for step in waiting:
                own, observed, _, mentioned, touched, _, _, inputs = step
                if not (inputs and own & left):
                    continue
                if own & left == own and mentioned & boundary == observed and not touched & tables & ~own:
                    found.append(step)
                    left ^= own
                else:
                    waiting += inputs
        return found, left

    def _leaves(self, tables: int, boundary: int) -> list[Step]:
        scopes = self._structure.scopes
        return [
            Step(1 << t, scopes[t] & boundary, scopes[t] & ~boundary, scopes[t], 0, 1, 1, ()) for t in members(tables)
        ]

    def _joined(self, inputs: list[Step], scope: int) -> Step:
        if len(inputs) == 1 and inputs[0].scope == scope:
            return inputs[0]
        tables = observed = hidden = mentioned = touched = 0
        for step in inputs:
            tables, observed, hidden = tables | step.tables, observed | step.observed, hidden | step.scope
            mentioned, touched = mentioned | step.mentioned, touched | step.touched
        touched |= self._structure.touching(hidden & ~scope)
        states, rows = self._sizes[scope], self._sizes[observed]
        peak = max(states if rows > FEWEST else 1, *(step.peak for step in inputs))
        least = max(states * min(rows, FEWEST), *(step.least for step in inputs))
        return Step(tables, observed, scope, mentioned, touched, peak, least, tuple(inputs))
