"""Tables over hidden variables that differ from one sample to the next, and their products.

Samples that agree on the observed variables of a table share one *row* of it, so the work follows the number of
distinct rows. The rows are on the last axis, where NumPy's loops are quickest.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._bits import mask_of
from .. import logs
from ..algebra import Array, Factor

Index: TypeAlias = NDArray[np.intp]

_ROWS = -1  # the last axis, as a variable
_NARROW = 2.0**-50  # single precision still holds the product of two entries this small and a probability
_MATRIX = 16  # from this length of every side, one matrix product for each row beats a loop along the rows


class SampleTable(NamedTuple):
    """For sample i, the table ``values[..., rows[i]]`` × 2 ** ``scale[rows[i]]``. Each row's largest value is 1.

    If each sample has a row of its own, they are in the samples' order.

    Single precision is enough for a product of conditional tables: an entry that underflows belongs to a state so
    improbable that no sample has it. That is not so for potentials, since one can reverse another by any factor.
    A product that includes a potential is therefore ``guarded``: it switches to logarithms (``in_logs``) before its
    smallest entry can underflow.
    """

    scope: tuple[int, ...]
    values: NDArray[Any]
    scale: Array
    rows: Index
    guarded: bool
    in_logs: bool

    @classmethod
    def of(cls, factor: Factor, observed: Sequence[int], codes: Index, guarded: bool) -> SampleTable:
        """A network's table, given the number of each sample's joint state of its ``observed`` variables."""
        scope, table = factor
        hidden = [v for v in scope if v not in observed]
        values = table.transpose([scope.index(v) for v in (*hidden, *observed)])
        values = values.reshape(*values.shape[: len(hidden)], -1)
        seen, rows = _distinct(codes, values.shape[-1])
        return _rescaled(tuple(hidden), values.take(seen, axis=-1), 0.0, rows, guarded)

    @property
    def n_bytes(self) -> int:
        return self.values.nbytes + self.scale.nbytes + self.rows.nbytes

    def log_values(self) -> NDArray[Any]:
        """The log2 of ``values``, in double precision."""
        return self.values if self.in_logs else logs.of(self.values.astype(float))

    def summed(self, keep: int) -> SampleTable:
        """The sum over the variables that are not in the set ``keep``."""
        gone = tuple([axis for axis, v in enumerate(self.scope) if not keep >> v & 1])
        if not gone:
            return self
        scope = tuple([v for v in self.scope if keep >> v & 1])
        if self.in_logs:
            return _from_logs(scope, logs.total(self.values, gone), self.scale, self.rows)
        return _rescaled(scope, self.values.sum(gone), self.scale, self.rows, self.guarded)


class Pairing(NamedTuple):
    """The rows of a product of two tables: for each, its row in the first and in the second; and each sample's.

    None stands for all the rows of a table in their own order.
    """

    first: Index | None
    second: Index | None
    rows: Index
    n_rows: int

    @classmethod
    def of(cls, a: SampleTable, b: SampleTable) -> Pairing:
        """Pair the rows of two tables, of which the first has at least as many rows as the second."""
        many, few, samples = len(a.scale), len(b.scale), len(a.rows)
        if few == 1:
            return cls(None, None, a.rows, many)
        if 3 * many > 2 * samples:  # few samples would share a row, so give each its own
            first, second = (None if len(each.scale) == samples else each.rows for each in (a, b))
            return cls(first, second, np.arange(samples), samples)
        seen, rows = _distinct(a.rows * few + b.rows, many * few)
        return cls(None if len(seen) == many else seen // few, seen % few, rows, len(seen))


def multiply(a: SampleTable, b: SampleTable, pairing: Pairing, keep: int) -> SampleTable:
    """The product of two tables, summed down to the set ``keep``. The first has at least as many rows."""
    a, b = a.summed(keep | mask_of(b.scope)), b.summed(keep | mask_of(a.scope))
    scale = _taken(a.scale, pairing.first) + _taken(b.scale, pairing.second)
    # Sort the variables as in a matrix product: `both` are batch axes, and `inner` are summed over.
    both = [v for v in a.scope if v in b.scope and keep >> v & 1]
    inner = [v for v in a.scope if not keep >> v & 1]
    only_a, only_b = [v for v in a.scope if v not in b.scope], [v for v in b.scope if v not in a.scope]
    scope = (*both, *only_b, *only_a)
    cards = dict(zip(a.scope + b.scope, a.values.shape[:-1] + b.values.shape[:-1], strict=True))
    if a.in_logs or b.in_logs:
        x, y = _taken(a.log_values(), pairing.first), _taken(b.log_values(), pairing.second)
        y = np.broadcast_to(y, (*y.shape[:-1], pairing.n_rows))
        axes, values = logs.contract([((*a.scope, _ROWS), x), ((*b.scope, _ROWS), y)], (*scope, _ROWS))
        return _from_logs(scope, values.transpose([axes.index(v) for v in (*scope, _ROWS)]), scale, pairing.rows)

    def grouped(table: SampleTable, *groups: list[int]) -> NDArray[Any]:
        order = [table.scope.index(v) for group in groups for v in group]
        sizes = [math.prod([cards[v] for v in group]) for group in groups]
        return table.values.transpose([*order, len(order)]).reshape([*sizes, -1])

    x = _taken(grouped(a, both, inner, only_a), pairing.first)
    y = _taken(grouped(b, both, only_b, inner), pairing.second)
    if y.shape[-1] == 1:
        y, x = y[..., 0], x.reshape(*x.shape[:2], -1)
        values = y @ x if inner else y * x
    elif min(x.shape[2], y.shape[1], y.shape[2]) >= _MATRIX:
        values = np.moveaxis(np.moveaxis(y, 3, 0).copy() @ np.moveaxis(x, 3, 0).copy(), 0, 3).copy()
    else:
        values = np.einsum("kmir,kinr->kmnr", y, x) if inner else y * x
    values = values.reshape([*(cards[v] for v in scope), -1])
    return _rescaled(scope, values, scale, pairing.rows, a.guarded or b.guarded)


def _taken(values: NDArray[Any], rows: Index | None) -> NDArray[Any]:
    return values if rows is None else values.take(rows, axis=-1, mode="wrap")  # which skips the check of bounds


def _distinct(codes: Index, possible: int) -> tuple[Index, Index]:
    """The distinct codes, all below ``possible``, and the place of each code among them."""
    if possible > 32 * len(codes):
        seen, places = np.unique(codes, return_inverse=True)
    else:
        present = np.zeros(possible, bool)
        present[codes] = True
        seen = present.nonzero()[0]
        place = np.empty(possible, np.intp)
        place[seen] = np.arange(len(seen))
        places = place.take(codes)
    return (codes, np.arange(len(codes))) if len(seen) == len(codes) else (seen, places)


def _rescaled(
    scope: tuple[int, ...], values: NDArray[Any], scale: Array | float, rows: Index, guarded: bool
) -> SampleTable:
    """The table of some plain values, which are overwritten."""
    top = values.reshape(-1, values.shape[-1]).max(axis=0)
    top[top == 0] = 1
    values /= top
    scale = scale + np.log2(top, dtype=float)
    if guarded and values.min() < _NARROW and values.min(initial=1, where=values > 0) < _NARROW:
        return SampleTable(scope, logs.of(values.astype(float)), scale, rows, guarded, in_logs=True)
    return SampleTable(scope, values.astype(np.float32, copy=False), scale, rows, guarded, in_logs=False)


def _from_logs(scope: tuple[int, ...], values: Array, scale: Array, rows: Index) -> SampleTable:
    top = logs.finite(values.reshape(-1, values.shape[-1]).max(axis=0))
    values = values - top
    if values.min(initial=0, where=values > -math.inf) < math.log2(_NARROW):
        return SampleTable(scope, values, scale + top, rows, guarded=True, in_logs=True)
    return SampleTable(scope, np.exp2(values).astype(np.float32), scale + top, rows, guarded=True, in_logs=False)
