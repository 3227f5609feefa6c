"""Choosing the columns and rows of a table, with a stated treatment of missing values."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from .._html import counted
from .._names import Name, listing, lookup_all, numbered, suggestion
from ..errors import InputError
from .account import Account
from .options import Data, Selection
from .reading.files import is_file, numbered_table
from .reading.foreign import from_foreign, is_foreign_frame, without_arrow_types

Names: TypeAlias = Iterable[Name] | Name | None

MISSING_RULES = ("error", "drop", "state")

_MANY_LOST = 0.1  # dropping more than this share of the rows, and more than one, gets a warning
_FIT_KEEPS = "By default, ag.fit(data) keeps every row."
_READING = ("sheet", "header", "skip", "encoding", "delimiter", "decimal", "missing_values")


def check_options(options: Mapping[str, object], known: Iterable[str]) -> None:
    """Refuse a keyword that is not among ``known``."""
    for option in options:
        if option not in known:
            hint = f"Pass ag.read_table(path, {option}=…) as the data." if option in _READING else None
            raise InputError(f"There is no option {option!r} here. {hint or suggestion(option, sorted(known))}")


def as_frame(data: Data) -> pd.DataFrame:
    """Any accepted form of data as a DataFrame. The index of a file's table is its line numbers."""
    if isinstance(data, pd.DataFrame):
        return data
    if is_file(data):
        return numbered_table(data)
    if is_foreign_frame(data) and not isinstance(data, pd.Series):
        return from_foreign(data)
    if not isinstance(data, Mapping | np.ndarray | list):
        raise InputError(
            "The data must be a DataFrame (pandas, polars or Arrow), a dict of columns, a 2-D array, or a CSV, xlsx "
            f"or Parquet file, not a {type(data).__name__}."
        )
    try:
        frame = pd.DataFrame(dict(enumerate(data.values())) if isinstance(data, Mapping) else data)
    except (TypeError, ValueError) as error:
        raise InputError(f"The data is not a table: {error}") from None
    if isinstance(data, Mapping):
        frame.columns = pd.Index(list(data), dtype=object, tupleize_cols=False)
    return frame


def selected(frame: pd.DataFrame, options: Selection) -> tuple[dict[Name, pd.Series[Any]], Account]:
    """The chosen columns by name, and an account of them. They have missing values only under ``missing="state"``."""
    missing = options.get("missing", "error")
    check_missing(missing, MISSING_RULES)
    columns = chosen(frame, options.get("columns"), options.get("exclude"))
    for name, column in columns.items():
        if holds_lists(column):
            raise InputError(f"Column {name!r} holds lists or other values that cannot be states.")
    account = Account(frame.columns.tolist(), len(frame))
    return columns if missing == "state" else complete(columns, missing, account), account


def check_missing(missing: object, known: Collection[str]) -> None:
    if not isinstance(missing, str) or missing not in known:
        raise InputError(f"Unknown treatment missing={missing!r}. {suggestion(missing, known)}")


def chosen(frame: pd.DataFrame, columns: Names, exclude: Names) -> dict[Name, pd.Series[Any]]:
    """The columns that the options ask for, by name, with blank text as missing."""
    index = numbered(frame.columns.tolist(), "column")
    names = list(index) if columns is None else named(frame, columns)
    excluded = set(named(frame, exclude))
    found = {name: _blanked(without_arrow_types(frame.iloc[:, index[name]])) for name in names if name not in excluded}
    if not found or not len(frame):
        raise InputError(f"The data has no {'rows' if found else 'columns to use'}.")
    return found


def complete(columns: dict[Name, pd.Series[Any]], missing: str, account: Account) -> dict[Name, pd.Series[Any]]:
    """The rows with no missing value. Unless ``missing`` is ``"drop"``, any other row is an error."""
    gaps = {name: gap for name, column in columns.items() if (gap := column.isna().to_numpy()).any()}
    if not gaps:
        return columns
    incomplete = np.logical_or.reduce(list(gaps.values()))
    lost, worst = f"{incomplete.sum():,} of {counted(len(incomplete), 'row')}", max(gaps, key=lambda n: gaps[n].sum())
    if incomplete.all():
        raise InputError(
            f"Every row has a missing value; column {worst!r} has {gaps[worst].sum():,} of {len(incomplete):,}. "
            f'Leave it out with exclude=[{worst!r}], or for discrete data pass missing="state". {_FIT_KEEPS}'
        )
    if missing != "drop":
        first = int(incomplete.argmax())
        name = next(name for name, gap in gaps.items() if gap[first])
        raise InputError(
            f"Missing values in {lost}, under {listing(gaps)}; the first is in column {name!r}, "
            f'{place(columns[name], first)}. Pass missing="drop" to leave those rows out, or for discrete data '
            f'missing="state" to count "missing" as a state. {_FIT_KEEPS}'
        )
    account.rows_used = int((~incomplete).sum())
    note = f"Left out {lost} because of missing values in {listing(sorted(gaps, key=lambda n: -gaps[n].sum()))}"
    note += "." if len(gaps) == 1 else f"; {worst!r} has the most, {gaps[worst].sum():,}."
    if incomplete.sum() <= max(1, _MANY_LOST * len(incomplete)):
        account.notes.append(note)
    else:
        account.warn(f"{note} To leave out the column instead, pass exclude=[{worst!r}]. {_FIT_KEEPS}")
    return {name: column[~incomplete] for name, column in columns.items()}


def holds_lists(column: pd.Series[Any]) -> bool:
    """Whether a column has values that are not hashable."""
    return column.dtype == object and not all(map(pd.api.types.is_hashable, column.tolist()))


def named(frame: pd.DataFrame, names: Names) -> list[Name]:
    """Some columns, or one given bare, checked against the table. A list keeps its order."""
    if names is None:
        return []
    index = numbered(frame.columns.tolist(), "column")
    ordered = isinstance(names, list | pd.Index) or (isinstance(names, tuple) and names not in index)
    groups = [[name] for name in names] if ordered and isinstance(names, Iterable) else [names]
    columns = list(index)
    return [columns[at] for group in groups for at in sorted(lookup_all(index, group))]


def place(column: pd.Series[Any], position: int) -> str:
    """Where an entry is, in the user's terms: a file's line, or a DataFrame's index."""
    label = column.index[position : position + 1].tolist()[0]
    return f"line {label}" if column.index.name == "line" else f"row {label!r}"


def _blanked(column: pd.Series[Any]) -> pd.Series[Any]:
    """The column with blank text as missing, as it would be in a file."""
    if column.dtype.kind != "O" or isinstance(column.dtype, pd.CategoricalDtype) or holds_lists(column):
        return column
    blank = [value for value in column.unique() if isinstance(value, str) and not value.strip()]
    return column.mask(column.isin(blank)).infer_objects() if blank else column.infer_objects()
