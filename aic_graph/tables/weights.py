"""The option ``weights``: how many observations each row of the data stands for."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Set
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._names import Name, lookup, numbered
from ..errors import InputError
from .reading.foreign import without_arrow_types
from .reading.frame import place

_MOST_OBSERVATIONS = 2**53  # floats count exactly up to here


def checked_weights(frame: pd.DataFrame, weights: Any) -> tuple[NDArray[np.int64], list[Name]]:
    """The weight of each row, and in a list the name of the column that holds the weights, if one does."""
    if weights is None:
        return np.ones(len(frame), np.int64), []
    index = numbered(frame.columns.tolist(), "column")
    is_name = not pd.api.types.is_list_like(weights) or (isinstance(weights, tuple) and weights in index)
    if is_name and not isinstance(weights, bool):
        at = lookup(index, weights, " in weights=: the data has no such column")
        return _whole_numbers(without_arrow_types(frame.iloc[:, at])), [list(index)[at]]
    values = _aligned(frame, weights)
    # With weights=data["count"], that column is no more a variable than with weights="count".
    name = getattr(weights, "name", None)
    is_column = isinstance(name, Hashable) and name in index and frame.iloc[:, index[name]].tolist() == values.tolist()
    return _whole_numbers(values), [name] if is_column else []


def _aligned(frame: pd.DataFrame, weights: Any) -> pd.Series[Any]:
    """The weights in the order of the rows. A pandas Series is matched with the rows by its index."""
    if isinstance(weights, Mapping | Set) or np.ndim(weights) != 1:
        raise InputError(
            f"weights must be the name of a column, or a list with a number for each row, not a "
            f"{type(weights).__name__}."
        )
    if len(weights) != len(frame):
        raise InputError(f"There are {len(weights):,} weights for {len(frame):,} rows.")
    if isinstance(weights, pd.Series) and frame.index.name != "line" and not weights.index.equals(frame.index):
        if not (weights.index.is_unique and frame.index.isin(weights.index).all()):
            raise InputError("The index of the weights is not that of the data. To go by position, pass list(weights).")
        weights = weights.reindex(frame.index)
    return pd.Series(list(weights), frame.index)


def _whole_numbers(values: pd.Series[Any]) -> NDArray[np.int64]:
    numbers = np.full(len(values), np.nan)
    if values.dtype.kind in "iufbO":
        numbers = pd.to_numeric(values.astype(object), "coerce").to_numpy(np.float64, na_value=np.nan)
    for at in np.flatnonzero(~(np.isfinite(numbers) & (numbers >= 0) & (numbers == numbers.round())))[:1].tolist():
        remedy = ""
        if 0 < numbers[at] < np.inf:
            remedy = " Scale shares or survey weights so that they sum to the number of observations, and round them."
        raise InputError(
            "A weight is the number of observations that a row stands for, so it must be a whole number from 0; "
            f"{place(values, at)} has {values.tolist()[at]!r}.{remedy}"
        )
    if len(numbers) and not 0 < numbers.sum() < _MOST_OBSERVATIONS:
        raise InputError(f"The weights must sum to a number from 1 to 2**53, not {numbers.sum():g}.")
    return numbers.astype(np.int64)
