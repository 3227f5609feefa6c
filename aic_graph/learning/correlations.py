"""Correlations of columns with blank cells, and the chance of each."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ..factors.algebra import Array
from ..tables.chance import surprise

_FEWEST_ROWS = 4  # two columns that are filled together less often have no correlation


class Correlations(NamedTuple):
    """For each pair of columns: r, the rows that have both, and the p-value. On the diagonal r and p are 1."""

    r: Array
    rows: Array
    p: Array
    lopsidedness: Array
    """Of each column: see `_lopsidedness`."""

    @property
    def beyond_chance(self) -> NDArray[np.bool_]:
        """The pairs that are stronger than the strongest pair of as many independent columns would be."""
        return np.asarray(self.p <= np.exp(-surprise(len(self.p))))


def correlations(values: Array, weights: NDArray[Any]) -> Correlations:
    """Of the columns of a matrix in which NaN is a blank. Each pair uses the weighted rows that have both."""
    filled = np.isfinite(values).astype(np.float64)
    scores = np.column_stack([_standardised(column, weights) for column in values.T])
    counted = filled * weights[:, None]
    rows = filled.T @ counted
    means = scores.T @ counted / np.maximum(rows, 1)
    spreads = (scores**2).T @ counted - rows * means**2
    known = (rows >= _FEWEST_ROWS) & (np.minimum(spreads, spreads.T) > 1e-9)
    products = scores.T @ (scores * weights[:, None]) - rows * means * means.T
    r = products / np.sqrt(np.where(known, spreads * spreads.T, np.inf))
    r = np.clip((r + r.T) / 2, -1, 1)
    lopsidedness = _lopsidedness(scores, counted)
    p = p_values(r, rows, np.outer(lopsidedness, lopsidedness))
    np.fill_diagonal(r, 1)
    np.fill_diagonal(p, 1)
    return Correlations(r, rows, p, lopsidedness)


def gaussian_bits(r: Array | float) -> Array:
    """The mutual information of two Gaussians with this correlation."""
    return np.asarray(-0.5 * np.log2(np.maximum(1 - np.square(r), 1e-12)))


def normal_scores(codes: NDArray[Any], weights: NDArray[Any]) -> Array:
    """The normal quantile of the mid-rank of each cell of a matrix of codes, with NaN for the code −1."""
    scores = np.empty(codes.shape, order="F")
    for at, column in enumerate(codes.T):
        counts = np.bincount(column[column >= 0].astype(np.intp), weights[column >= 0], minlength=1)
        quantiles = special.ndtri((np.cumsum(counts) - (counts - 1) / 2) / (counts.sum() + 1))
        scores[:, at] = np.append(quantiles, np.nan)[column]
    return scores


def _standardised(column: Array, weights: NDArray[Any]) -> Array:
    """With mean 0 and variance 1, and 0 for a blank."""
    filled = np.isfinite(column)
    if not filled.any() or not np.ptp(column[filled]):
        return np.zeros(len(column))
    shares = weights * filled / weights[filled].sum()
    scaled = np.where(filled, column / np.abs(column[filled]).max(), 0)  # so that no square overflows
    deviations = (scaled - shares @ scaled) * filled
    return np.asarray(deviations / np.sqrt(shares @ deviations**2))


def _lopsidedness(scores: Array, counted: Array) -> Array:
    """How far each column is from normal: the size of its skewness, or the root of its excess kurtosis if larger."""
    shares = counted / np.maximum(counted.sum(axis=0), 1)
    squares = scores * scores
    skewness, kurtosis = (shares * squares * scores).sum(axis=0), (shares * squares * squares).sum(axis=0) - 3
    return np.asarray(np.sqrt(np.maximum(skewness**2, kurtosis)))


def p_values(r: Array, rows: Array, lopsidedness: Array) -> Array:
    """The p-value of Student's test, raised for skewed columns, since two columns of mostly zeros agree easily."""
    upper = np.triu_indices(len(r))  # the matrices are symmetric
    size, rows, lopsidedness = len(r), np.maximum(rows[upper], _FEWEST_ROWS), lopsidedness[upper]
    r = r[upper]
    p = special.betainc((rows - 2) / 2, 0.5, 1 - r**2)
    # Under independence, r is then taken to follow a gamma distribution of the same skewness.
    skewed = lopsidedness**2 / rows > 1e-6
    z, shape = (np.abs(r) * np.sqrt(rows - 1))[skewed], 4 * rows[skewed] / lopsidedness[skewed] ** 2
    p[skewed] += np.maximum(special.gammaincc(shape, shape + z * np.sqrt(shape)) - special.ndtr(-z), 0)
    same_order = 2 * special.rgamma(rows + 1)  # no agreement of ranks is less likely than this
    matrix = np.empty((size, size))
    matrix[upper] = matrix.T[upper] = np.clip(p, same_order, 1)
    return matrix
