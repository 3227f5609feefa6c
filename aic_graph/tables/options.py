"""The arguments that every function on data shares."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import IO, TYPE_CHECKING, Any, Literal, Protocol, TypeAlias, TypedDict

from .._names import Name

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray


class ArrowFrame(Protocol):
    """A polars frame, an Arrow table, or anything else that gives Arrow records."""

    def __arrow_c_stream__(self, requested_schema: Any = None, /) -> object: ...


File: TypeAlias = "str | os.PathLike[str] | IO[bytes] | IO[str]"
Data: TypeAlias = "pd.DataFrame | ArrowFrame | Mapping[Any, Any] | NDArray[Any] | File"
Bins: TypeAlias = int | Mapping[Any, int | Sequence[float]] | None
RowWeights: TypeAlias = Name | Iterable[float] | None
MissingValues: TypeAlias = Iterable[object] | Mapping[Any, object] | float | None


class Selection(TypedDict, total=False):
    """Which columns and rows to use."""

    columns: Iterable[Name] | Name | None
    """The columns to use, in this order. The default is all."""
    exclude: Iterable[Name] | Name | None
    """The columns to leave out."""
    weights: RowWeights
    """The number of observations that each row stands for: the name of a column, or a whole number for each row."""
    missing: Literal["error", "drop", "state"]
    """``"error"``, the default, refuses blank cells, and ``"drop"`` leaves out the rows that have one."""
    missing_values: MissingValues
    """Values that mean a blank, such as ``[99, -99]``, or a dict of them by column. ``[]`` says that there are none."""


class Treatment(TypedDict, total=False):
    """A `Selection`, and how to turn its values into states. The API reference would miss inherited keys."""

    columns: Iterable[Name] | Name | None
    """The columns to use, in this order. The default is all."""
    exclude: Iterable[Name] | Name | None
    """The columns to leave out."""
    weights: RowWeights
    """The number of observations that each row stands for: the name of a column, or a whole number for each row."""
    missing: Literal["error", "drop", "state"]
    """``"error"``, the default, refuses blank cells. ``"drop"`` leaves out the rows that have one, and ``"state"``
    makes them a state of their own, named ``"(missing)"``.
    """
    missing_values: MissingValues
    """Values that mean a blank, such as ``[99, -99]``, or a dict of them by column. ``[]`` says that there are none."""
    bins: Bins
    """Cuts each continuous column into this many bins of equal count; or a dict from a column to its number of bins or
    its list of cut points.
    """
    categorical: Iterable[Name] | Name | None
    """Columns whose values are all labels with no order, even if they look continuous or like IDs."""


class FitOptions(TypedDict, total=False):
    """The options of `fit`."""

    kind: Literal["auto", "network", "tree", "copula", "gaussian"]
    """The kind of model. ``"auto"``, the default, chooses between ``"copula"`` and ``"network"``. ``"tree"`` is a
    network with one parent each, and ``"gaussian"`` is fitted as the copula is, to the values and not their ranks.
    """
    columns: Iterable[Name] | Name | None
    """The columns to use, in this order. The default is all."""
    exclude: Iterable[Name] | Name | None
    """The columns to leave out."""
    weights: RowWeights
    """The number of observations that each row stands for: the name of a column, or a whole number for each row."""
    missing: Literal["ignore", "error", "drop", "state"]
    """With ``"ignore"``, the default of `fit`, each estimate uses the rows that have its own columns. ``"error"``
    refuses blank cells, ``"drop"`` leaves out the rows that have one, and ``"state"`` makes them a state.
    """
    missing_values: MissingValues
    """Values that mean a blank, such as ``[99, -99]``, or a dict of them by column. ``[]`` says that there are none."""
    bins: Bins
    """Cuts each continuous column into this many bins of equal count; or a dict from a column to its number of bins or
    its list of cut points.
    """
    categorical: Iterable[Name] | Name | None
    """Columns whose values are all labels with no order, even if they look continuous or like IDs."""
    max_parents: int | None
    """The most parents of a variable in a network. The default is 3."""
    pseudocount: float | None
    """Added to every cell of every table of probabilities in a network. By default, a table is smoothed where chance
    would add much information.
    """
