"""Entropies as sums of one term for each group of tables.

Given observed variables S, tables that share a hidden variable form a group. Summed over its hidden variables,
a group is a table Q over its boundary, and P(S) is proportional to the product of the Qs. So H(S) is, up to a
constant, the sum over the groups of the term −E log2 Q. The terms of two near sets mostly cancel.
"""

from __future__ import annotations

import math
from typing import TypeAlias

import numpy as np

from ..._bits import members
from ...budget import OutOfReach, largest_table, most_work
from ...errors import AICError
from .. import tuning
from ..algebra import TINY, arranged, contract
from ..caches import new_cache
from ..scaled import Scaled, impossible, product
from ..structure import Group, Structure
from .elimination import Eliminator
from .lumping import lumped_term

Signed: TypeAlias = dict[Group, int]
"""A sum of terms, with the number of times that each counts."""


class Terms:
    """Finds, computes and remembers the terms of a network.

    A ``max_states`` is the number of boundary states that one term may go through.
    """

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.eliminator = Eliminator(structure)
        self._least = min(tuning.CHEAP_TABLE, max((table.size for _, table in structure.factors), default=1))
        self._normalised = not structure.potentials
        self._blocks: dict[tuple[int, int], Signed] = new_cache(len(structure.scopes))
        self._values: dict[Group, float] = new_cache(len(structure.scopes))
        self._refused: dict[Group, tuple[float, int, int]] = {}

    def of_entropy(self, subset: int, given: int) -> Signed:
        """The terms of H(subset | given), for disjoint sets. Only the groups round ``subset`` are visited."""
        self.eliminator.check_cancelled()
        structure = self.structure
        before, after = structure.relevant(given), structure.relevant_to_both(subset, given)
        # H(subset, given) − H(given) differs only in the groups that touch the subset or its own further ancestors.
        changed, _ = structure.spread(structure.touching(subset) & after | after & ~before, after, given)
        signed = dict.fromkeys(structure.groups(changed, subset | given), 1)
        return _less(signed, dict.fromkeys(structure.groups(changed & before, given), 1))

    def of_information(self, a: int, b: int, given: int = 0) -> Signed:
        """The terms of I(a; b | given), for disjoint sets."""
        if a.bit_count() > b.bit_count():
            a, b = b, a
        return _less(self._of_block(a, given).copy(), self.of_entropy(a, b | given))

    def room(self, max_states: float) -> float:
        """The most boundary states that ``max_states`` allows. A term as large as one of the tables is always cheap."""
        return min(max(max_states, self._least), largest_table())

    def check_normaliser(self, max_states: float) -> None:
        """Raise `OutOfReach` if the potentials cannot be summed, in which case no term can be computed either.

        Raises `ModelError` if their sum is zero.
        """
        if not self._normalised and self.eliminator.log_normaliser(step_limit(max_states)) == -math.inf:
            raise impossible()
        self._normalised = True

    def widest(self, signed: Signed) -> int:
        """The most boundary states of any of these terms."""
        return max([self.structure.sizes[boundary] for _, boundary in signed], default=1)

    def total(self, signed: Signed, max_states: float = math.inf) -> float:
        """The value of a sum of terms. Raises `OutOfReach` if one is beyond ``max_states`` or the memory budget."""
        values, sizes = self._values, self.structure.sizes
        missing = [group for group in signed if group not in values]
        for group in sorted(missing, key=lambda group: -sizes[group[1]]):  # the likeliest to fail first
            tried, largest, entries = self._refused.get(group, (-1, 0, 0))
            if max_states <= tried and largest == largest_table():
                raise OutOfReach(entries)
            try:
                values[group] = self._term(group, max_states)
            except OutOfReach as refusal:
                entries = refusal.args[0] or sizes[group[1]]
                self._refused[group] = max_states, largest_table(), entries
                raise OutOfReach(entries) from None
        total = math.fsum([count * values[group] for group, count in signed.items()])
        if not math.isfinite(total):  # callers clamp at zero, which would make a number of it
            raise AICError(f"An entropy came out as {total}. This is a fault in aic-graph; please report the model.")
        return total

    def _of_block(self, subset: int, given: int) -> Signed:
        """`of_entropy`, remembered: a search asks what one block shares with many sets."""
        if (signed := self._blocks.get((subset, given))) is None:
            if len(self._blocks) > tuning.REMEMBERED:
                self._blocks.clear()
            signed = self._blocks[subset, given] = self.of_entropy(subset, given)
        return signed

    def _term(self, group: Group, max_states: float) -> float:
        """−Σ P log2 Q over the boundary, where P is proportional to Q times the groups outside."""
        tables, boundary = group
        size = self.structure.sizes[boundary]
        fits = size <= self.room(max_states)
        if not fits and (max_states <= tuning.DENSE_STATES or size > max_states * tuning.LUMPING_REACH):
            raise OutOfReach
        limit = step_limit(max_states)
        self.check_normaliser(max_states)
        around = self.structure.groups(self.structure.relevant(boundary) & ~tables, boundary)
        if size > tuning.DENSE_STATES or not fits:
            try:
                return self._lumped(group, around, limit, max_states)
            except OutOfReach:
                if not fits:
                    raise
        outside = [self.eliminator.table(each, limit) for each in around]
        q = self.eliminator.table(group, limit)
        if self.structure.potentials:
            joint = product([q, *outside], q.scope)
            return -q.mean_log(arranged((joint.scope, joint.normalised()), q.scope))
        terms = np.asarray(q.values + TINY)
        np.log2(terms, out=terms)
        terms *= q.values
        return -float(contract([(q.scope, terms), *(each.factor for each in outside)], ())[1])

    def _lumped(self, group: Group, around: list[Group], limit: float, max_states: float) -> float:
        outside: list[Scaled] = []
        for each in around:  # a large table of weights is left as the smaller ones whose product it is
            large = self.structure.sizes[each[1]] > tuning.WEIGHT_ENTRIES
            outside += (
                self.eliminator.pieces(each, tuning.WEIGHT_ENTRIES) if large else [self.eliminator.table(each, limit)]
            )
        pieces = self.eliminator.pieces(group, min(tuning.PIECE_ENTRIES, largest_table()))
        allowance = min(tuning.WORK_PER_STATE * max_states, most_work())
        return lumped_term(pieces, outside, members(group[1]), allowance, self.eliminator.check_cancelled)


def step_limit(max_states: float) -> float:
    """The most entries of a table on the way to a term within ``max_states``."""
    return min(max(max_states, tuning.MARGINAL_ENTRIES), largest_table())


def _less(signed: Signed, other: Signed) -> Signed:
    """``signed`` with ``other`` taken away, in place."""
    for group, count in other.items():
        if left := signed.get(group, 0) - count:
            signed[group] = left
        else:
            del signed[group]
    return signed
