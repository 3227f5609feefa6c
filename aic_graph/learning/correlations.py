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
    def certain(self) -> NDArray[np.bool_]:
        """The pairs that beat the best of as many independent pairs."""
        return np.asarray(self.p <= np.exp(-surprise(len(self.p))))


def correlations(values: Array) -> Correlations:
    """Of the columns of a matrix in which NaN is a blank. Each pair uses the rows that have both."""
    filled = np.isfinite(values).astype(np.float64)
    scores = np.column_stack([_standardised(column) for column in values.T])
    rows = filled.T @ filled
    means = scores.T @ filled / np.maximum(rows, 1)
    spreads = (scores**2).T @ filled - rows * means**2
    known = (rows >= _FEWEST_ROWS) & (np.minimum(spreads, spreads.T) > 1e-9)
    r = (scores.T @ scores - rows * means * means.T) / np.sqrt(np.where(known, spreads * spreads.T, np.inf))
    r = np.clip((r + r.T) / 2, -1, 1)
    lopsidedness = _lopsidedness(scores, filled)
    p = p_values(r, rows, np.outer(lopsidedness, lopsidedness))
    np.fill_diagonal(r, 1)
    np.fill_diagonal(p, 1)
    return Correlations(r, rows, p, lopsidedness)


def gaussian_bits(r: Array | float) -> Array:
    """The mutual information of two Gaussians with this correlation."""
    return np.asarray(-0.5 * np.log2(np.maximum(1 - np.square(r), 1e-12)))


def normal_scores(codes: NDArray[Any]) -> Array:
    """The normal quantile of each value's mid-rank, from codes in the order of the values; NaN for the code −1."""
    counts = np.bincount(codes[codes >= 0].astype(np.intp), minlength=1)
    scores = special.ndtri((np.cumsum(counts) - (counts - 1) / 2) / (counts.sum() + 1))
    return np.asarray(np.append(scores, np.nan)[codes])


def _standardised(column: Array) -> Array:
    """With mean 0 and variance 1, and 0 for a blank."""
    seen = column[np.isfinite(column)]
    if not len(seen) or not np.ptp(seen):
        return np.zeros(len(column))
    unit = np.abs(seen).max()  # so that no square overflows
    return np.asarray(np.nan_to_num((column / unit - np.mean(seen / unit)) / np.std(seen / unit)))


def _lopsidedness(scores: Array, filled: Array) -> Array:
    """The skewness that ties leave in each column's scores, or its like for two long tails."""
    rows = np.maximum(filled.sum(axis=0), 1)
    squares = scores * scores
    skewness, kurtosis = (squares * scores).sum(axis=0) / rows, (squares * squares).sum(axis=0) / rows - 3
    return np.asarray(np.sqrt(np.maximum(skewness**2, kurtosis)))


def p_values(r: Array, rows: Array, lopsidedness: Array) -> Array:
    """Student's test, and what a skewed null distribution adds: two columns of mostly zeros agree easily."""
    rows = np.maximum(rows, _FEWEST_ROWS)
    z = np.abs(r) * np.sqrt(rows - 1)
    shape = 4 / np.maximum(lopsidedness**2 / rows, 1e-6)
    extra = special.gammaincc(shape, shape + z * np.sqrt(shape)) - special.ndtr(-z)
    same_order = 2 * special.rgamma(rows + 1)  # no agreement of ranks is less likely than this
    return np.asarray(np.clip(special.betainc((rows - 2) / 2, 0.5, 1 - r**2) + np.maximum(extra, 0), same_order, 1))
