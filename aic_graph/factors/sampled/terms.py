"""The terms −E log2 Q of factors/exact/terms.py, as means over samples.

For one sample the boundary is fixed, so Q costs only the treewidth of the group's hidden variables.
"""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Hashable

from ..._bits import members
from ...budget import OutOfReach, largest_table, memory_budget
from ..algebra import Array
from ..structure import Structure
from . import costs
from .costs import Spend
from .plans import Step
from .sampling import BATCHES, States, joint_state
from .tables import Pairing, SampleTable, multiply

_CACHE_SHARE = 1 / 8  # of the memory budget


class StepCache(OrderedDict[Hashable, SampleTable]):
    """The results of recent steps. When it is full, it forgets the one that was used longest ago."""

    _stored = 0

    def add(self, key: Hashable, table: SampleTable) -> None:
        self[key] = table
        self._stored += table.n_bytes
        while self and self._stored > _CACHE_SHARE * memory_budget():
            self._stored -= self.popitem(last=False)[1].n_bytes

    def clear(self) -> None:
        super().clear()
        self._stored = 0


class SampledTerms:
    """The terms of a network on one set of ``count`` samples."""

    def __init__(self, structure: Structure, states: States, count: int, cache: StepCache, spend: Spend) -> None:
        self._structure, self._states, self._count, self._cache, self._spend = structure, states, count, cache, spend

    def batch_means(self, last: Step) -> Array:
        """The term of the sum that ends with this step, in each batch. Raises `OutOfReach` beyond the memory budget."""
        # The steps form a tree that may be deeper than Python recurses, so it is walked with a stack. A step is
        # `ready` on its second visit, when the results of its inputs are on top of `results`.
        waiting, results = [(last, False)], list[tuple[int, SampleTable]]()
        while waiting:
            step, ready = waiting.pop()
            key = self, step.tables, step.observed, step.scope
            if not ready and key in self._cache:
                self._cache.move_to_end(key)
                table = self._cache[key]
            elif not ready and step.inputs:  # the longest input first, so that few results wait in memory
                waiting.append((step, True))
                waiting += [(each, False) for each in sorted(step.inputs, key=lambda each: each.tables.bit_count())]
                continue
            else:
                table = self._product([results.pop() for _ in step.inputs], step.scope) if ready else self._table(step)
                self._cache.add(key, table)
            results.append((step.scope, table))
        # The last table has no variables left, so each row's value is 1, and its scale is log2 Q.
        means: Array = -table.scale[table.rows].reshape(BATCHES, -1).sum(axis=1) * (BATCHES / self._count)
        return means

    def _table(self, step: Step) -> SampleTable:
        structure, observed = self._structure, members(step.observed)
        factor = structure.factors[step.tables.bit_length() - 1]
        self._spend(costs.LOOKUP + costs.ROWS_PER_SAMPLE * self._count + costs.LOOKUP_PER_ENTRY * factor[1].size)
        codes = joint_state(observed, self._states, structure.sizes.cards, self._count)
        return SampleTable.of(factor, observed, codes, guarded=bool(step.tables & structure.potentials))

    def _product(self, pool: list[tuple[int, SampleTable]], keep: int) -> SampleTable:
        """Multiply the smallest table by the one that gives the smallest product, until only one table is left."""
        sizes = self._structure.sizes
        while len(pool) > 1:
            pool.sort(key=lambda each: -each[1].values.size)
            scope, a = pool.pop()
            entries_with = [sizes[each | scope] * min(self._count, len(a.scale) * len(b.scale)) for each, b in pool]
            other, b = pool.pop(entries_with.index(min(entries_with)))
            needed = keep
            for each, _ in pool:
                needed |= each
            if len(a.scale) < len(b.scale):
                (scope, a), (other, b) = (other, b), (scope, a)
            pairing, result = Pairing.of(a, b), (scope | other) & needed
            states = sizes[result] + sizes[scope] + (sizes[other] if len(b.scale) > 1 else 0)
            if (entries := 2 * states * pairing.n_rows) > largest_table():  # with their copies
                raise OutOfReach(entries)
            per_row = costs.PRODUCT_PER_ENTRY * states + costs.PRODUCT_PER_MULTIPLICATION * sizes[scope | other]
            self._spend(costs.PRODUCT + costs.ROWS_PER_SAMPLE * self._count + per_row * pairing.n_rows)
            pool.append((result, multiply(a, b, pairing, result)))
        return pool[0][1].summed(keep)
