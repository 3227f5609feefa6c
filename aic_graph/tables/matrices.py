"""Recognising a matrix of correlations, covariances or distances that is given in place of observations."""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from .._names import Name
from ..factors.algebra import Array

_ROUNDING = 1e-6  # relative difference between two entries that mirror each other
_SLIP = 0.011  # the same for correlations, which are often typed in with two decimals
_FEWEST_UNLABELLED = 3  # a smaller table can be symmetric by chance


class Matrix(NamedTuple):
    """A symmetric matrix, with a row and a column for each variable."""

    kind: Literal["correlation", "covariance", "distance"]
    names: list[Name]
    entries: Array

    @property
    def hint(self) -> str:
        """What to tell a user whose matrix is being taken for observations."""
        fact = f"The data looks like a {self.kind} matrix, not like rows of observations."
        if self.kind == "distance":
            return f"{fact} Fit the observations from which it was computed."
        return f"{fact} To use it as a matrix, call ag.fit(data) with no other option, or ag.GaussianSource(matrix)."


def as_matrix(frame: pd.DataFrame) -> Matrix | None:
    """The matrix that a frame holds, or None. Its first column may name the rows, and one triangle may be blank."""
    size, row_names = len(frame), frame.index.tolist()
    if frame.shape[1] == size + 1 and frame.dtypes.iloc[0].kind == "O":
        frame, row_names = frame.iloc[:, 1:], frame.iloc[:, 0].tolist()
    if frame.shape[1] != size or size < 2 or any(dtype.kind not in "iuf" for dtype in frame.dtypes):
        return None
    names: list[Name] = list(frame.columns.tolist())
    is_labelled = all(isinstance(name, str) for name in row_names) and row_names == list(map(str, names))
    entries = frame.to_numpy(np.float64, na_value=np.nan)
    entries = np.where(np.isnan(entries), entries.T, entries)
    slip = _SLIP if (entries.diagonal() == 1).all() else 0
    if not np.isfinite(entries).all() or not np.allclose(entries, entries.T, rtol=_ROUNDING, atol=slip):
        return None
    has_fractions = (entries != entries.round()).any()
    if not (is_labelled or (has_fractions and size >= _FEWEST_UNLABELLED)):
        return None
    diagonal = entries.diagonal()
    if not diagonal.any() and (entries >= 0).all():
        return Matrix("distance", names, entries)
    if (diagonal <= 0).any() or (np.abs(entries) > (1 + _ROUNDING) * np.sqrt(np.outer(diagonal, diagonal))).any():
        return None
    return Matrix("correlation" if np.allclose(diagonal, 1) else "covariance", names, (entries + entries.T) / 2)
