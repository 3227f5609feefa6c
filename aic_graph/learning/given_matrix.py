"""A matrix of correlations or covariances that `fit` is given in place of observations."""

from __future__ import annotations

import numpy as np

from ..models.gaussian import GaussianSource
from ..tables.matrices import as_matrix
from ..tables.options import FitOptions
from ..tables.selection import SelectedData

_SINGULAR = 1e-9  # the least eigenvalue of correlations that are used as they are
_MENDED = 0.01  # the least eigenvalue that any others are given
_GAUSSIAN_OPTIONS = ("kind", "columns", "exclude", "missing")


def model_of_matrix(data: SelectedData, options: FitOptions, name: str) -> GaussianSource | None:
    """The Gaussian of the matrix that the data is. None for observations, or with a warning if it cannot be used."""
    matrix, report = as_matrix(data.frame), data.report
    if matrix is None:
        return None
    kept = [matrix.names.index(column) for column in data.columns if column in matrix.names]
    asks_for_rows = any(value is not None for option, value in options.items() if option not in _GAUSSIAN_OPTIONS)
    if matrix.kind == "distance" or not kept or asks_for_rows or options.get("kind") in ("network", "tree"):
        report.warn_with_caveat(matrix.hint)
        return None

    names, covariance = [matrix.names[at] for at in kept], matrix.entries[np.ix_(kept, kept)]
    report.warn_with_caveat(
        f"The data is a {matrix.kind} matrix, and is used as one. The number of observations behind it is unknown, so "
        "no merge is tested against chance. ag.GaussianSource(matrix) gives the same model with no warning."
    )
    spread = np.sqrt(covariance.diagonal())
    least = np.linalg.eigvalsh(covariance / spread / spread[:, None])[0]
    if least < _SINGULAR:
        factor = (1 - _MENDED) / (1 - least)
        covariance = factor * covariance + (1 - factor) * np.diag(spread**2)
        report.warn_with_caveat(
            f"The matrix is singular or inconsistent, as rounding can make it, so each correlation was multiplied by "
            f"{factor:.3f}. The highest values of γ depend much on that."
        )
    report.columns |= {column: "the names of the rows" for column in report.columns if column not in matrix.names}
    report.columns |= dict.fromkeys(names, "a variable of the matrix")
    return GaussianSource(covariance, names, name=name)._with_report(report.build(f"The given {matrix.kind} matrix"))
