"""Conditioning a correlation matrix on a set of variables, at the cost of how that set differs from an earlier one.

To *sweep* a matrix Σ on some rows S, with the other rows O, is to replace it by

    [ −Σ_SS⁻¹         Σ_SS⁻¹ Σ_SO               ]
    [ Σ_OS Σ_SS⁻¹     Σ_OO − Σ_OS Σ_SS⁻¹ Σ_SO   ]

The lower right block is the covariance of O given S. Swept on nothing, the matrix is Σ, and swept on everything it
is minus the inverse. One sweep leads to another by factoring only the rows in which their sets differ. A clustering
asks about many large sets that differ in few variables, so a few sweeps are kept, and each question starts from the
nearest.

The *volume* of a set is half the log2 of the determinant of its correlations. It is the set's entropy, less the
entropies of its rows alone.
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..budget import memory_budget
from ..errors import ModelError
from ..factors.algebra import Array

Rows: TypeAlias = NDArray[np.intp]

_MOST_INFLATION = 1e4
"""A factor. If the other rows shrink no variance by more, the rounding errors of a sweep stay near 1e-12."""
_LONGEST_DESCENT = 8
"""Sweeps. One that derives from this many others has gathered their rounding errors, and is not swept further."""
_KEPT_SWEEPS = 6
"""Sweeps, besides those on nothing and on everything. They also take no more than a quarter of the memory budget."""
_NEAR = 16
"""Variables. To factor this few takes no longer than the call does, so a nearer sweep would save nothing."""
_COPY_WORK = 40
"""Multiplications that take as long as gathering one entry of a large matrix."""
_NEEDLESS_ENTRIES = 4000
"""Entries. Copying this many takes about as long as working out the places of a block's entries."""


class _Sweep(NamedTuple):
    """The whole matrix, swept on the set ``known``, and that set's volume."""

    known: int
    matrix: Array
    volume: float
    descent: int
    """The number of sweeps that led to it from the correlations."""


class Conditioned:
    """The matrix swept on a set ``known``. Only the entries that are asked for are worked out, from another sweep."""

    def __init__(self, start: _Sweep, known: int, rows_of: Callable[[int], Rows]) -> None:
        self._start, self._known = start, known
        self._changed = rows_of(start.known ^ known)
        pivot = square(start.matrix, self._changed)
        if start.known & ~known:
            # Rows that cease to be known have negative entries on the diagonal, so there is no Cholesky factor.
            from scipy.linalg.lapack import dgetrf

            self._factor, self._swaps, _ = dgetrf(pivot.T, overwrite_a=True)
            self.volume = start.volume + float(np.log2(np.abs(self._factor.diagonal())).sum()) / 2
        else:
            self._factor, self._swaps = cholesky(pivot), None
            self.volume = start.volume + float(np.log2(self._factor.diagonal()).sum())

    def covariance(self, rows: Rows) -> Array:
        """The covariance of some rows that are not known, given those that are."""
        return self._block(rows, may_be_changed=self._swaps is not None)

    def whole(self) -> _Sweep:
        """The sweep with all its entries."""
        matrix = self._block(np.arange(len(self._start.matrix)), may_be_changed=True)
        return _Sweep(self._known, matrix, self.volume, self._start.descent + 1)

    def _block(self, rows: Rows, may_be_changed: bool) -> Array:
        """A block of the swept matrix: the old block less V K⁻¹ Vᵀ, where K is the block of the changed rows.

        V holds the entries between ``rows`` and the changed rows. The same formula holds for a row that is itself
        changed, if its entries in the old block count as 0, and its row of V as a unit vector.
        """
        from scipy.linalg.blas import dtrsm
        from scipy.linalg.lapack import dgetrs

        matrix, changed = self._start.matrix, self._changed
        block = square(matrix, rows)
        if not len(changed):
            return block
        across = _gathered(matrix, rows, changed)
        if may_be_changed:
            place = np.minimum(changed.searchsorted(rows), len(changed) - 1)
            (own,) = np.nonzero(changed[place] == rows)
            block[own] = block[:, own] = across[own] = 0.0
            across[own, place[own]] = -np.sign(matrix[rows[own], rows[own]])
        if self._swaps is None:
            root = dtrsm(1.0, self._factor, across.T, lower=True, overwrite_b=True)
            block -= root.T @ root
        else:
            block -= across @ dgetrs(self._factor, self._swaps, across.T)[0]
        return block


class Sweeps:
    """Conditions one correlation matrix on sets of variables. ``rows_of`` gives the rows of a set, in rising order.

    Threads can share it, because its lists are only ever replaced whole.
    """

    def __init__(self, correlation: Array, everything: int, rows_of: Callable[[int], Rows]) -> None:
        self._everything, self._rows_of = everything, rows_of
        self._unswept = _Sweep(0, correlation, 0.0, 0)
        self._kept: list[_Sweep] = []  # the most recently used first
        self._room = min(_KEPT_SWEEPS, memory_budget() // 4 // correlation.nbytes)
        self._work_since_sweep = 0.0

    def given(self, known: int) -> Conditioned:
        """The matrix swept on a set."""
        if known.bit_count() <= _NEAR:
            return Conditioned(self._unswept, known, self._rows_of)
        start = self._nearest(known)
        conditioned = Conditioned(start, known, self._rows_of)
        if self._worth_keeping((start.known ^ known).bit_count()):
            if start.descent >= _LONGEST_DESCENT:
                conditioned = Conditioned(_nearest_of([self._unswept, *self._inverse], known), known, self._rows_of)
            sweep = conditioned.whole()
            self._kept, self._work_since_sweep = [sweep, *self._kept][: self._room], 0.0
            return Conditioned(sweep, known, self._rows_of)
        return conditioned

    def _nearest(self, known: int) -> _Sweep:
        """The sweep at hand whose set differs least from ``known``."""
        kept = self._kept
        inverse = self._inverse if 2 * known.bit_count() > self._everything.bit_count() else []
        nearest = _nearest_of([self._unswept, *inverse, *kept], known)
        if any(sweep is nearest for sweep in kept[1:]):
            self._kept = [nearest, *(sweep for sweep in kept if sweep is not nearest)]
        return nearest

    def _worth_keeping(self, distance: int) -> bool:
        """Count the work of a question at this distance, and say whether such work has now added up to a new sweep.

        That spends at most as much on sweeps as on the questions, whatever is asked next.
        """
        if distance <= _NEAR or not self._room:
            return False
        self._work_since_sweep += distance**2 * (distance + 2 * _COPY_WORK)
        sweep_work = self._unswept.matrix.size * (distance + _COPY_WORK)
        return self._work_since_sweep > sweep_work and bool(self._inverse)

    @functools.cached_property
    def _inverse(self) -> list[_Sweep]:
        """The sweep on everything, or no sweep if the matrix is so nearly singular that sweeps would be inaccurate."""
        precision, volume = inverse(self._unswept.matrix)
        return [_Sweep(self._everything, -precision, volume, 1)] if precision.diagonal().max() < _MOST_INFLATION else []


def _nearest_of(sweeps: list[_Sweep], known: int) -> _Sweep:
    return min(sweeps, key=lambda sweep: (sweep.known ^ known).bit_count())


def _gathered(matrix: Array, rows: Rows, columns: Rows) -> Array:
    """A copy of a block of a matrix."""
    # Whole rows are copied so quickly that it pays to take some needless entries.
    if len(rows) * (len(matrix) - 4 * len(columns)) < _NEEDLESS_ENTRIES:
        return matrix.take(rows, axis=0).take(columns, axis=1)
    return matrix.take(rows[:, None] * len(matrix) + columns)


def square(matrix: Array, rows: Rows) -> Array:
    """A copy of the block of a matrix on some rows and the same columns."""
    return _gathered(matrix, rows, rows)


def inverse(covariance: Array) -> tuple[Array, float]:
    """The inverse of a covariance, and half the log2 of its determinant."""
    from scipy.linalg.lapack import dpotri

    factor = cholesky(covariance.copy())
    volume = float(np.log2(factor.diagonal()).sum())
    lower = dpotri(factor, lower=True, overwrite_c=True)[0]
    return np.ascontiguousarray(np.where(np.tri(len(lower), dtype=bool), lower, lower.T)), volume


def cholesky(matrix: Array) -> Array:
    """The lower factor, in the place of a symmetric matrix. Above the diagonal it is not cleared."""
    from scipy.linalg.lapack import dpotrf

    if not matrix.size:
        return matrix
    factor, failed = dpotrf(matrix.T, lower=True, clean=False, overwrite_a=True)
    if failed:
        raise too_singular()
    return np.asarray(factor)


def too_singular() -> ModelError:
    """The error for a variance that comes out as zero or less."""
    return ModelError("The covariance is so nearly singular that rounding makes some variables linearly dependent.")
