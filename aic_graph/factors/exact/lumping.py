"""A group's share of an entropy when its boundary has too many states to list.

The share is −Σ R(b) Q(b) log2 Q(b) over the boundary states b, where Q is the product of the *inner* tables
summed over the hidden variables, and R is the product of the *outer* tables. Two things keep it in reach.

Lumping: once some boundary variables occur in one inner table only, the settings of them whose rows are
proportional act alike from then on. They become one state of a new variable, and settings whose rows are
zero vanish. Each setting's scale c moves to the outer side, which must then carry both Σ c and Σ c log2 c.
It does so as one complex number, c + iε c log2 c, with ε so small that products obey the product rule exactly.

Slicing: when a product would still be large, a boundary variable is fixed to each of its values in turn.
That bounds the memory, and the slices often lump further than the whole.
"""

from __future__ import annotations

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...budget import OutOfReach, largest_table
from .. import logs, tuning
from ..algebra import TINY, Array, Factor, arranged, cards_of, contract, fixed
from ..scaled import Scaled, fit_in_floats

Indices: TypeAlias = NDArray[np.intp]

_EPSILON = 2.0**-200
_ALIKE = 1e-13  # rows are proportional when every entry agrees to this relative error, which is rounding


def lumped_term(
    inner: Sequence[Scaled],
    outer: Sequence[Scaled],
    boundary: Iterable[int],
    allowance: float,
    check_cancelled: Callable[[], None],
) -> float:
    """−E log2 Q, within an ``allowance`` of work in table entries.

    It raises `OutOfReach` as soon as its pace shows that the allowance will not do.
    """
    if plain := fit_in_floats([*inner, *outer]):
        inner, outer = plain[: len(inner)], plain[len(inner) :]
        mean = _Sum(boundary, allowance, check_cancelled).mean([q.factor for q in inner], [r.factor for r in outer])
        return -mean - math.fsum([q.scale for q in inner])
    in_logs = ([(each.scope, each.logs()) for each in tables] for tables in (inner, outer))
    return -_SumInLogs(boundary, allowance, check_cancelled).mean(*in_logs)


class _Sum:
    """One such sum, in plain arithmetic."""

    _contract = staticmethod(contract)
    _multiply: np.ufunc = np.multiply

    def __init__(self, boundary: Iterable[int], allowance: float, check_cancelled: Callable[[], None]) -> None:
        self._boundary, self._allowance, self._check_cancelled = set(boundary), allowance, check_cancelled
        self._largest = largest_table() // 2  # the outer tables are complex
        self._spent = self._done = 0.0
        self._slice = min(self._largest, tuning.SLICE_ENTRIES)
        self._fresh = itertools.count(-1, -1)
        self._slices: list[tuple[float, float]] = []

    def mean(self, inner: list[Factor], outer: list[Factor]) -> float:
        """E log2 Q."""
        self._sum(inner, outer, 1.0)
        masses, means = np.array(self._slices).T
        return float(logs.distribution(masses) @ means)

    def _sum(self, inner: list[Factor], outer: list[Factor], share: float) -> None:
        """Add the sum for these tables, which are ``share`` of the whole job."""
        for i in range(len(inner)):
            inner[i] = self._lump(inner[i], inner[:i] + inner[i + 1 :], outer)
            if not inner[i][1].size:
                return
        while len(inner) > 1:
            pair, scope, size = self._cheapest_pair(inner)
            chosen = [inner[i] for i in pair]
            if size > max(self._slice, min(self._largest, sum(table.size for _, table in chosen))):
                self._in_slices(inner, outer, scope, size, share)
                return
            if len(inner) == 2:
                break
            self._spend(size)
            inner = [factor for i, factor in enumerate(inner) if i not in pair]
            inner.append(self._lump(self._contract(chosen, scope), inner, outer))
            if not inner[-1][1].size:
                return
        q = self._contract(inner, self._boundary)
        self._spend(q[1].size)
        self._add(q, inner, outer)

    def _add(self, q: Factor, inner: list[Factor], outer: list[Factor]) -> None:
        """Note a slice's log2 Σ R Q and its mean of log2 Q, where Q is the product of one or two inner tables."""
        terms = np.log2(q[1] + TINY)
        terms *= q[1]
        weights = [(scope, r.real.copy()) for scope, r in outer]
        total = float(contract([(q[0], terms), *weights], ())[1])
        mass = complex(contract(inner + outer, ())[1])
        if mass.real:
            self._slices.append((math.log2(mass.real), (total + mass.imag / _EPSILON) / mass.real))

    def _cheapest_pair(self, inner: list[Factor]) -> tuple[tuple[int, int], list[int], int]:
        """The two tables whose product adds the fewest entries, with its scope and its size."""
        cards, scopes = cards_of(inner), [set(scope) for scope, _ in inner]
        uses = Counter(v for scope in scopes for v in scope)
        holders = defaultdict(list)
        for i in sorted(range(len(inner)), key=lambda i: inner[i][1].size):
            for v in scopes[i]:
                holders[v].append(i)
        pairs = {
            pair for each in holders.values() for pair in itertools.combinations(each[: tuning.PAIR_CANDIDATES], 2)
        }
        choices = []
        for i, j in pairs or [(0, 1)]:
            a, b = scopes[i], scopes[j]
            scope = [v for v in a | b if v in self._boundary or uses[v] > (v in a) + (v in b)]
            size = math.prod([cards[v] for v in scope])
            choices.append((size - inner[i][1].size - inner[j][1].size, (i, j), scope, size))
        return min(choices)[1:]

    def _in_slices(self, inner: list[Factor], outer: list[Factor], scope: list[int], size: int, share: float) -> None:
        """Add the sum in parts, cut along a boundary variable of ``scope``, a product that has ``size`` entries."""
        cards, uses = cards_of(inner), Counter(v for own, _ in inner for v in own)
        choices = [v for v in scope if v in self._boundary and cards[v] > 1]
        if not choices:
            raise OutOfReach
        # Fixing a variable that tables share lets each of them lump on its own.
        v = max(choices, key=lambda u: (uses[u], cards[u]))
        width = 1 if uses[v] > 1 else max(1, cards[v] * self._slice // size)
        if uses[v] == 1 and len(inner) == 2:  # nearly square pieces keep the tables small beside their product
            width = max(width, min(cards[v] // 2, math.isqrt(self._slice)))
        starts = range(0, cards[v], width)
        share /= len(starts)
        if share * self._allowance < tuning.CALL_WORK / tuning.PACE:
            raise OutOfReach
        begun = self._done
        for count, start in enumerate(starts, 1):
            cut = start if width == 1 else slice(start, start + width)
            self._sum([fixed(q, {v: cut}) for q in inner], [fixed(r, {v: cut}) for r in outer], share)
            self._done = begun + count * share

    def _lump(self, factor: Factor, others: list[Factor], outer: list[Factor]) -> Factor:
        """An inner table with the variables that no other has summed out or lumped. Changes ``outer`` to suit."""
        shared = {v for scope, _ in others for v in scope}
        factor = self._contract([factor], shared | self._boundary)
        own, rest = [v for v in factor[0] if v not in shared], [v for v in factor[0] if v in shared]
        cards = cards_of([factor, *outer])
        settings = math.prod(cards[v] for v in own)
        if settings == 1:
            return factor
        weights = [each for each in outer if not set(each[0]).isdisjoint(own)]
        weighted = {v for scope, _ in weights for v in scope}
        near = [v for v in own if v in weighted]
        beyond = math.prod(cards[v] for v in weighted.difference(own))
        before = math.prod(cards[v] for v in near) * beyond
        if len(others) > 1 and settings * beyond > tuning.LOPSIDED * factor[1].size:
            return factor  # its product with another table can be lumped later, for about the same cost
        self._spend(factor[1].size * tuning.LUMPING_WORK)
        live, scales, labels, rows = self._proportional_rows(arranged(factor, own + rest).reshape(settings, -1))
        if not len(rows):
            return (), np.empty(0)
        if len(rows) > tuning.LUMPED_SHARE * settings or max(len(rows) * beyond, before) * 2 > self._largest:
            return factor
        self._spend(len(live) * beyond + before)
        positions = np.arange(before // beyond).reshape([cards[v] if v in weighted else 1 for v in own])
        columns = np.broadcast_to(positions, [cards[v] for v in own]).ravel()[live]
        far = sorted(weighted.difference(own))
        matrix = self._as_matrix(weights, near, far, cards)
        table = self._merged(matrix, columns, scales, labels, len(rows))
        lumped = next(self._fresh)
        self._boundary.add(lumped)
        outer[:] = [each for each in outer if set(each[0]).isdisjoint(own)]
        outer.append(((lumped, *far), table.reshape([len(rows), *(cards[v] for v in far)])))
        return (lumped, *rest), rows.reshape([len(rows), *(cards[v] for v in rest)])

    def _as_matrix(self, tables: list[Factor], near: list[int], far: list[int], cards: dict[int, int]) -> Array:
        """The product of some tables, with a row for each setting of ``near`` and a column for each of ``far``.

        Each is first spread over whole rows. Multiplying along those is quick, and the result needs no transposing.
        """
        tables = sorted(tables, key=lambda each: each[1].size)
        if len(tables) > 2:
            tables = [self._contract(tables[:-1], cards), tables[-1]]
        rows = []
        for table in (arranged(each, near + far) for each in tables or [self._contract([], ())]):
            own = table.shape[: len(near)]
            rows.append(np.broadcast_to(table, (*own, *(cards[v] for v in far))).reshape(*own, -1))
        product = self._multiply(*rows, order="C") if len(rows) == 2 else rows[0]
        return np.asarray(product).reshape(-1, product.shape[-1])

    def _spend(self, entries: int) -> None:
        self._check_cancelled()
        self._spent += entries + tuning.CALL_WORK
        pace = max(self._allowance * (tuning.HEAD_START + tuning.PACE * self._done), tuning.LEAST_HEAD_START)
        if self._spent > min(self._allowance, pace):
            raise OutOfReach

    @staticmethod
    def _proportional_rows(matrix: Array) -> tuple[Indices, Array, Indices, Array]:
        """The rows that are not zero, the sum and the class of each, and each class's row scaled to sum to 1."""
        sums = matrix @ np.ones(matrix.shape[1])
        live = np.flatnonzero(sums)
        rows = matrix[live] / sums[live, None]
        labels, leading = _equal_rows(rows)
        return live, sums[live], labels, rows[leading]

    @staticmethod
    def _merged(weights: NDArray[Any], at: Indices, scales: Array, labels: Indices, count: int) -> NDArray[Any]:
        """For each of ``count`` classes, the sum over its settings of their scale times their row ``at`` of weights."""
        from scipy.sparse import csr_array

        carried = scales * (1 + 1j * _EPSILON * np.log2(scales))
        return np.asarray(csr_array((carried, (labels, at)), shape=(count, len(weights))) @ weights)


class _SumInLogs(_Sum):
    """The same sum on the logarithms of the tables, for products beyond the range of floats.

    The logarithm of c + iε c log2 c is, up to the unit of ε, log2 c + iε log2 c.
    """

    _contract = staticmethod(logs.contract)
    _multiply = np.add

    def _add(self, q: Factor, inner: list[Factor], outer: list[Factor]) -> None:
        marked = logs.finite(q[1]) * (1j * _EPSILON) + q[1]
        mass = complex(logs.contract([(q[0], marked), *outer], ())[1])
        if mass.real > -math.inf:
            self._slices.append((mass.real, mass.imag / _EPSILON))

    @staticmethod
    def _proportional_rows(matrix: Array) -> tuple[Indices, Array, Indices, Array]:
        sums = logs.total(matrix, 1)
        live = np.flatnonzero(sums > -math.inf)
        rows = matrix[live] - sums[live, None]
        labels, leading = _equal_rows(1 / (1 - rows))  # from 0 to 1, and as precise as a logarithm is
        return live, sums[live], labels, rows[leading]

    @staticmethod
    def _merged(weights: NDArray[Any], at: Indices, scales: Array, labels: Indices, count: int) -> NDArray[Any]:
        merged = np.empty((count, weights.shape[1]), complex)
        for column, own in enumerate(weights.T):
            merged[:, column] = logs.totals_by_label(own[at] + scales * (1 + 1j * _EPSILON), labels, count)
        return merged


def _equal_rows(rows: Array) -> tuple[Indices, NDArray[np.bool_]]:
    """The class of each row, whose entries are from 0 to 1, and which rows stand for their classes."""
    # Equal rows lie side by side when sorted by a generic projection. Each is then checked against the first.
    marks = rows @ (1 + np.modf(np.arange(1, rows.shape[1] + 1) ** 1.5 * 0.6180339887)[0])
    order = np.argsort(marks)
    apart = np.diff(marks[order], prepend=0.0) > _ALIKE / 10
    leaders = np.empty_like(order)
    leaders[order] = order[np.maximum.accumulate(np.arange(len(order)) * apart)]
    followers = order[~apart]
    led = rows[leaders[followers]]
    unlike = followers[(np.abs(rows[followers] - led) > _ALIKE * led).any(axis=1)]
    leaders[unlike] = unlike
    leading = leaders == np.arange(len(leaders))
    return (np.cumsum(leading) - 1)[leaders], leading
