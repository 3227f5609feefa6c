"""Drawing joint states from a network, in batches that are independent of each other but balanced within."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._bits import mask_of, members
from ...budget import OutOfReach, largest_table
from ..algebra import Factor, arranged
from ..exact.planning import plan_elimination
from ..scaled import Scaled, impossible, product
from ..structure import Structure
from . import costs
from .costs import Spend

States: TypeAlias = dict[int, NDArray[np.unsignedinteger]]
"""Each variable's state in each sample. The samples of a batch are consecutive."""

BATCHES = 32
"""The number of independent batches. Their spread gives the standard error, to within about an eighth of it."""
FEWEST = 2 * BATCHES
"""The fewest samples that are worth drawing."""

_GOLDEN = (math.sqrt(5) - 1) / 2  # any run of its multiples is spread evenly round the unit circle
_MOST_STRATA = 1 << 12  # joint states of the neighbours by which the samples of one variable are balanced


class Sampler:
    """Draws the variables that some ``tables`` mention. These must include all that are relevant to them.

    The potentials are summed out once, and their variables drawn in the reverse order. The other variables
    follow, parents first. Raises `OutOfReach` if that sum is beyond the memory budget.
    """

    def __init__(self, structure: Structure, tables: int, spend: Spend) -> None:
        self._structure, self._spend = structure, spend
        self._buckets = self._eliminated()[::-1]
        for t in members(tables & ~structure.potentials):
            scope, table = structure.factors[t]
            self._buckets.append((scope[-1], [(scope[:-1], table.reshape(-1, table.shape[-1]).T.cumsum(axis=0))]))
        self._strata: dict[int, list[int]] = {}
        drawn = 0
        for v, _ in self._buckets:
            self._strata[v] = self._nearest(v, drawn)
            drawn |= 1 << v

    @property
    def bytes_per_sample(self) -> int:
        """About the memory of a draw: its states, and the probabilities of one variable's states."""
        return len(self._buckets) + 32 * max(self._structure.sizes.cards)

    def draw(self, count: int, rng: np.random.Generator) -> States:
        """``count`` samples, a multiple of `BATCHES`. Each follows the network's distribution exactly.

        Within a batch, samples that agree near a variable get evenly spread random numbers for it. So the
        frequencies in each neighbourhood are nearly exact, which takes much of the noise out of a mean.
        """
        cards, states = self._structure.sizes.cards, States()
        spread = np.arange(count // BATCHES) * _GOLDEN
        for v, bucket in self._buckets:
            n_weights = count * cards[v] * len(bucket)
            self._spend(costs.DRAW + costs.DRAW_PER_SAMPLE * count + costs.DRAW_PER_WEIGHT * n_weights)
            # `below` is each sample's cumulative distribution of v, up to a factor, given the variables drawn so far.
            if self._structure.own_table[v]:
                ((parents, table),) = bucket
                below = table.take(joint_state(parents, states, cards, count), axis=1)
            else:
                weights = sum(table.take(joint_state(given, states, cards, count), axis=1) for given, table in bucket)
                below = np.exp2(weights - np.max(weights, axis=0)).cumsum(axis=0)
            # Sort each batch by the states near v, with ties in random order, and deal evenly spread numbers along
            # that order. A random shift of the whole batch makes each number uniform by itself.
            strata = joint_state(self._strata[v], states, cards, count) + rng.random(count)
            order = strata.reshape(BATCHES, -1).argsort()
            shifted = spread + rng.random((BATCHES, 1))
            uniform = np.empty(order.shape)
            np.put_along_axis(uniform, order, 1 - (shifted - np.floor(shifted)), axis=1)
            states[v] = (below < uniform.ravel() * below[-1]).sum(axis=0, dtype=np.min_scalar_type(cards[v]))
        return states

    def _eliminated(self) -> list[tuple[int, list[Factor]]]:
        """Each variable of the potentials, with log tables whose product is its distribution given the later ones."""
        structure, room = self._structure, largest_table()
        tables = [structure.scaled[t] for t in members(structure.potentials)]
        plan = plan_elimination([mask_of(table.scope) for table in tables], 0, structure.sizes, room)
        stored = max(plan.peak, sum(structure.sizes[kept] for _, kept in plan.steps))
        if stored > room:
            raise OutOfReach(stored)
        buckets = []
        for inputs, kept in plan.steps:
            pool = [tables[i] for i in inputs]
            for v in members(mask_of(u for table in pool for u in table.scope) & ~kept):
                bucket = [table for table in pool if v in table.scope]
                self._spend(costs.BUCKET + costs.BUCKET_PER_ENTRY * sum(table.values.size for table in bucket))
                buckets.append((v, [_columns(table, v) for table in bucket]))
                others = {u for table in bucket for u in table.scope} - {v}
                pool = [*(table for table in pool if v not in table.scope), product(bucket, others)]
            tables.append(product(pool, members(kept)))
        if tables[-1].logs() == -math.inf:
            raise impossible()
        return buckets

    def _nearest(self, v: int, drawn: int) -> list[int]:
        """The variables by whose states the samples of v are balanced: its neighbours already drawn, then theirs."""
        structure = self._structure
        first = structure.scope(structure.own_table[v] or structure.tables_of[v]) & drawn
        second = structure.scope(structure.touching(first)) & drawn & ~first
        chosen, strata = [], 1
        for u in members(first) + members(second):
            if (strata := strata * structure.sizes.cards[u]) > _MOST_STRATA:
                break
            chosen.append(u)
        return chosen


def joint_state(variables: Sequence[int], states: States, cards: Sequence[int], count: int) -> NDArray[np.intp]:
    """The number of each sample's joint state of some variables, with the last varying fastest."""
    code = np.zeros(count, np.intp)
    for v in variables:
        code *= cards[v]
        code += states[v]
    return code


def _columns(table: Scaled, v: int) -> Factor:
    """A table's other variables, and its logs with a row for each state of v and a column for each of theirs."""
    others = tuple(u for u in table.scope if u != v)
    values = arranged((table.scope, table.logs()), (v, *others))
    return others, np.ascontiguousarray(values.reshape(len(values), -1))
