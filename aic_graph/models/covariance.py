"""Checking a covariance matrix, and the regressions that follow from it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from .._names import Name, listing
from ..errors import ModelError
from ..factors.algebra import Array

_ASYMMETRY = 1e-8  # in correlation; less is taken for rounding and averaged away
_SINGULAR = 1e-13  # an eigenvalue of the correlation matrix this small, beside the largest, is rounding
_NEGLIGIBLE = 1e-9  # a partial correlation this small is what rounding leaves of zero


def arranged_by_name(frame: Any, names: object) -> Any:
    """A DataFrame with its columns in the order of ``names``, and its rows in theirs, wherever the labels agree."""

    def order(labels: list[Name], wanted: list[Name]) -> list[int]:
        place = {label: i for i, label in enumerate(labels)}
        same = len(place) == len(labels) == len(wanted) and all(isinstance(w, Hashable) and w in place for w in wanted)
        return [place[label] for label in wanted] if same else list(range(len(labels)))

    frame = frame.iloc[order(list(frame.index), list(frame.columns))]
    if isinstance(names, Iterable) and len(frame) == len(frame.columns):
        chosen = order(list(frame.columns), list(names))
        return frame.iloc[chosen, chosen]
    return frame


def checked_covariance(matrix: Array, owners: list[Name]) -> Array:
    """The matrix made exactly symmetric, where ``owners`` names the variable of each row.

    Every test is on correlations, so that units do not matter.
    """
    faulty = ~np.isfinite(matrix)
    if faulty.any():
        i, j = np.argwhere(faulty)[0].tolist()
        raise ModelError(f"The covariance of {owners[i]!r} and {owners[j]!r} is {matrix[i, j]}.", owners[i], i)
    faulty = matrix.diagonal() <= 0
    if faulty.any():
        i = int(faulty.argmax())
        cause = "the covariance is singular; leave constants out" if matrix[i, i] == 0 else "it must be positive"
        alike = dict.fromkeys(owners[j] for j in np.flatnonzero(matrix.diagonal() == matrix[i, i]))
        raise ModelError(f"The variance of {listing(alike, len(alike))} is {matrix[i, i]}: {cause}.", owners[i], i)
    correlation, _ = _standardised(matrix)
    faulty = np.abs(correlation - correlation.T) > _ASYMMETRY
    if faulty.any():
        i, j = np.argwhere(faulty)[0].tolist()
        raise ModelError(
            f"The covariance is not symmetric: {owners[i]!r} with {owners[j]!r} is {matrix[i, j]}, "
            f"and the other way round {matrix[j, i]}.",
            owners[i],
            i,
        )
    values, vectors = np.linalg.eigh(correlation)
    degenerate = values <= _SINGULAR * values[-1]
    if degenerate.any():
        involved = list(
            dict.fromkeys(owners[i] for i in np.flatnonzero(abs(vectors[:, degenerate]).max(axis=1) > 1e-7))
        )
        if values[0] < -1e-9:
            cause = f"not positive semi-definite: no variables can be correlated as {listing(involved, 20)} are"
        else:
            cause = f"singular: {listing(involved, 20)} are linearly dependent and share infinite information; drop one"
        raise ModelError(f"The covariance is {cause}.", involved[0])
    symmetric = matrix / 2 + matrix.T / 2
    symmetric.flags.writeable = False
    return symmetric


def regression(covariance: Array, targets: Sequence[int], predictors: Sequence[int]) -> tuple[Array, Array]:
    """The coefficients of some rows on others, one line for each target, and the covariance that is left."""
    rows = [*predictors, *targets]
    correlation, spread = _standardised(covariance[np.ix_(rows, rows)])
    # In the Cholesky factor, the lower right block is the noise of the targets that the predictors do not share.
    root, k = np.linalg.cholesky(correlation), len(predictors)
    coefficients = np.linalg.solve(root[:k, :k].T, root[k:, :k].T).T * spread[k:, None] / spread[:k]
    noise = root[k:, k:] * spread[k:, None]
    return coefficients, noise @ noise.T


def parents_in_order(covariance: Array, order: Sequence[int]) -> dict[int, list[int]]:
    """For each row, those before it in ``order`` on which it depends when all of them are known."""
    correlation, _ = _standardised(covariance[np.ix_(order, order)])
    # Line i of the inverse factor is the regression of row i on the earlier ones, in units of its own noise.
    needed = np.abs(np.linalg.inv(np.linalg.cholesky(correlation))) > _NEGLIGIBLE
    return {row: [order[j] for j in np.flatnonzero(needed[i, :i]).tolist()] for i, row in enumerate(order)}


def dependent_pairs(covariance: Array) -> list[list[int]]:
    """The pairs of rows that are dependent when all the others are known."""
    correlation, _ = _standardised(covariance)
    partial, _ = _standardised(np.linalg.inv(correlation).astype(np.float64))  # partial correlations, but for sign
    return list(np.argwhere(np.triu(np.abs(partial) > _NEGLIGIBLE, 1)).tolist())


def _standardised(covariance: Array) -> tuple[Array, Array]:
    """The correlations and the standard deviations."""
    spread = np.sqrt(covariance.diagonal())
    return covariance / spread / spread[:, None], spread
