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
from . import costs
from .costs import Spend
from .sampling import FEWEST

_FEW_TABLES = 6  # a sum of no more tables is planned afresh, without a look at earlier sums
_RECENT_SUMS = 48  # the earlier sums whose steps a new sum may reuse
_SIMILAR_SUMS = 3  # how many of those it searches
_REMEMBERED_SUMS = 4000  # the plans that are kept, until all are forgotten at once
_ROW_WEIGHT = 8  # a plan counts a table that differs between samples as this many times larger
_HOPELESS_ENTRIES = 1 << 32  # planning by least fill, which is slow, gives up at a table this large
_PAYBACK = 2  # another way of planning is tried if doing the best plan so far takes this many times as long


class Step(NamedTuple):
    """The product of some tables, summed over some of their hidden variables. Sets are bit masks."""

    tables: int
    observed: int
    """The variables of the tables that each sample fixes."""
    scope: int
    """The hidden variables that are not yet summed out."""
    mentioned: int
    """All the variables of the tables: observed, in the scope, or summed out."""
    touched: int
    """The tables of the network that mention a variable that has been summed out."""
    peak: int
    """The most entries for each sample of any table on the way, leaving out those that all samples share."""
    least: int
    """The most entries of any table on the way, even with the fewest samples."""
    inputs: tuple[Step, ...]
    """The steps whose results it multiplies. A table of the network has none."""

    # The three rules for reusing a step in another sum. See "Reusing steps" in docs/sampled.md.

    def has_only(self, tables: int) -> bool:
        """The *own tables* rule: the step uses only tables that the new sum has yet to multiply.

        Invariant: each table of a sum enters its product exactly once.
        """
        return not self.tables & ~tables

    def observes_as(self, boundary: int) -> bool:
        """The *same boundary* rule: of the step's variables, the new sum observes just those that the step did.

        Invariant: a variable is fixed by the sample in every table of a sum, or in none.
        """
        return self.mentioned & boundary == self.observed

    def is_closed_in(self, tables: int) -> bool:
        """The *closed sum* rule: no other table of the new sum mentions a variable that the step has summed out.

        Invariant: a variable is summed out only after all the tables that mention it have been multiplied.
        """
        return not self.touched & tables & ~self.tables


class Planner:
    """Plans sums. A new plan reuses the steps of recent ones, since the search asks about sets that differ little."""

    def __init__(self, structure: Structure, tables: int, spend: Spend) -> None:
        self._structure, self._tables, self._spend = structure, tables, spend
        self._row = 1 << len(structure.sizes.cards)  # the sample, as one more variable
        self._sizes = Sizes([*structure.sizes.cards, _ROW_WEIGHT])
        self._recent: deque[Step] = deque(maxlen=_RECENT_SUMS)
        self._planned: dict[Group, Step] = {}

    def last_step(self, group: Group) -> Step:
        """The last step of the sum of a group."""
        if group not in self._planned:
            if len(self._planned) > _REMEMBERED_SUMS:
                self._planned.clear()
            self._planned[group] = step = self._best(*group)
            if step.tables.bit_count() > _FEW_TABLES:
                self._recent.appendleft(step)
        return self._planned[group]

    def _best(self, tables: int, boundary: int) -> Step:
        """Plan a sum quickly, and then by slower ways for as long as they may save more time than they take."""
        reused, left = self._reusable(tables, boundary)
        work, steps, plan = self._tried(self._by_size, costs.PLAN_BY_SIZE, reused + self._leaves(left, boundary))
        # The other ways start from the bare tables, since the reused steps may force a wide sum.
        ways = [(self._in_order, costs.PLAN_IN_ORDER)]
        if reused:
            ways.append((self._by_size, costs.PLAN_BY_SIZE))
        ways.append((self._by_fill, costs.PLAN_BY_FILL))
        for way, microseconds in ways:
            if work > _PAYBACK * costs.PLANNED_WORK_PER_MICROSECOND * microseconds * tables.bit_count():
                other = self._tried(way, microseconds, self._leaves(tables, boundary))
                work, steps, plan = min((work, steps, plan), other, key=lambda each: each[0])
        for used, scope in plan.steps:
            steps.append(self._joined([steps[i] for i in used], scope & ~self._row))
        return steps[-1]

    def _tried(
        self, way: Callable[[list[int]], Plan], microseconds: int, inputs: list[Step]
    ) -> tuple[float, list[Step], Plan]:
        """A plan, with its work and inputs. A wide input counts as work, since it limits the number of samples."""
        self._spend(costs.PLAN + microseconds * len(inputs))
        plan = way([step.scope | self._row if step.observed else step.scope for step in inputs])
        return plan.work + _ROW_WEIGHT * max(step.peak for step in inputs), inputs, plan

    def _by_size(self, scopes: list[int]) -> Plan:
        return greedy_plan(scopes, self._row, self._sizes, math.inf, by_fill=False)

    def _by_fill(self, scopes: list[int]) -> Plan:
        return greedy_plan(scopes, self._row, self._sizes, _HOPELESS_ENTRIES, True, lambda: self._spend(0))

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
        """The place of each variable in a good order of elimination for the whole network."""
        scopes = [self._structure.scopes[t] for t in members(self._tables)]
        self._spend((costs.PLAN_BY_SIZE + costs.PLAN_BY_FILL) * len(scopes))
        order = []
        for used, scope in min(self._by_size(scopes), self._by_fill(scopes), key=lambda plan: plan.work).steps:
            order += members(functools.reduce(operator.or_, [scopes[t] for t in used]) & ~scope)
            scopes.append(scope)
        return {v: i for i, v in enumerate(order)}

    def _reusable(self, tables: int, boundary: int) -> tuple[list[Step], int]:
        """The steps of recent sums that this sum can use too, and the tables that they leave to be planned.

        The three rules of `Step` decide whether a step may be reused. The two rules here only save work.
        """
        reused, left, recent = [], tables, list(self._recent)
        for _ in range(_SIMILAR_SUMS):
            if left.bit_count() <= _FEW_TABLES or not recent:
                break
            # The *nearest sum* rule: search the sum that differs in the fewest tables and observed variables.
            # Invariant: a new sum searches at most _SIMILAR_SUMS earlier ones, each once.
            nearest = min(range(len(recent)), key=lambda i: _distance(recent[i], left, boundary))
            # The *largest first* rule: go down from its last step, and open only the steps that cannot be reused.
            # Invariant: no reused step is a part of another that could have been reused in its place.
            waiting = deque([recent.pop(nearest)])
            while waiting:
                step = waiting.popleft()
                if not step.inputs or not step.tables & left:
                    continue  # a bare table saves nothing, and a step without any table that is left cannot help
                if step.has_only(left) and step.observes_as(boundary) and step.is_closed_in(tables):
                    reused.append(step)
                    left ^= step.tables
                else:
                    waiting += step.inputs
        return reused, left

    def _leaves(self, tables: int, boundary: int) -> list[Step]:
        """One step for each of some tables of the network, with nothing summed out."""
        scopes = self._structure.scopes
        return [
            Step(1 << t, scopes[t] & boundary, scopes[t] & ~boundary, scopes[t], 0, 1, 1, ()) for t in members(tables)
        ]

    def _joined(self, inputs: list[Step], scope: int) -> Step:
        """The step that multiplies some inputs, and sums the product down to ``scope``."""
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


def _distance(last: Step, tables: int, boundary: int) -> int:
    """The number of tables and observed variables in which an earlier sum differs from a new one."""
    return (tables ^ last.tables).bit_count() + (boundary ^ last.observed).bit_count()
