"""Choosing the columns and rows of the data, with a stated treatment of missing values."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._html import counted
from .._names import Name, listing, lookup_list, numbered, suggestion
from ..errors import InputError
from .options import Data, FitOptions, Selection
from .reading.files import is_file, listed_values, numbered_table
from .reading.foreign import from_foreign, is_foreign_frame, without_arrow_types
from .reading.frame import place
from .report_builder import ReportBuilder
from .weights import checked_weights

Names: TypeAlias = Iterable[Name] | Name | None

MISSING_RULES = ("error", "drop", "state")

_MANY_LOST = 0.1  # dropping more than this share of the rows, and more than one, gets a warning
_FIT_KEEPS = "By default, ag.fit(data) keeps every row."
_READING = ("sheet", "header", "skip", "encoding", "delimiter", "decimal")


class SelectedData(NamedTuple):
    """The whole frame, the columns that were chosen from it, the weight of each of their rows, and the report."""

    frame: pd.DataFrame
    columns: dict[Name, pd.Series[Any]]
    weights: NDArray[np.int64]
    report: ReportBuilder

    def on_rows(self, kept: NDArray[np.bool_]) -> SelectedData:
        if kept.all():
            return self
        columns = {name: values[kept] for name, values in self.columns.items()}
        return self._replace(columns=columns, weights=self.weights[kept])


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


def selected(frame: pd.DataFrame, options: Selection | FitOptions) -> SelectedData:
    """The columns that the options ask for, without the rows of weight 0. Blank text and given codes are blank."""
    index = numbered(frame.columns.tolist(), "column")
    weights, weight_column = checked_weights(frame, options.get("weights"))
    names = list(index) if options.get("columns") is None else named(frame, options.get("columns"))
    excluded = {*named(frame, options.get("exclude")), *weight_column}
    codes = _missing_values(frame, options.get("missing_values"))
    columns = {
        name: _blanked(without_arrow_types(frame.iloc[:, index[name]]), codes.get(name, []))
        for name in names
        if name not in excluded
    }
    if not columns or not len(frame):
        raise InputError(f"The data has no {'rows' if columns else 'columns to use'}.")
    report = ReportBuilder(index, int(weights.sum()))
    report.columns |= dict.fromkeys(weight_column, "the weights of the rows")
    if in_index := [name for name in frame.index.names if name not in (None, "line") and name not in index]:
        report.notes.append(f"The index of the rows, {listing(in_index)}, is not modelled.")
    if options.get("weights") is not None:
        report.notes.append(f"The data has {counted(len(frame), 'row')}, each counted as often as its weight.")
    return SelectedData(frame, columns, weights, report).on_rows(weights > 0)


def check_missing(missing: object, known: Collection[str]) -> None:
    if not isinstance(missing, str) or missing not in known:
        raise InputError(f"Unknown treatment missing={missing!r}. {suggestion(missing, known)}")


def complete_rows(
    columns: dict[Name, pd.Series[Any]], weights: NDArray[np.int64], missing: str, report: ReportBuilder
) -> NDArray[np.bool_]:
    """Which rows have no missing value. Unless ``missing`` is ``"drop"``, any other row is an error."""
    gaps = {name: gap for name, column in columns.items() if (gap := column.isna().to_numpy()).any()}
    if not gaps:
        return np.ones(len(weights), bool)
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
    report.rows_used = int(weights[~incomplete].sum())
    note = f"Left out {lost} because of missing values in {listing(sorted(gaps, key=lambda n: -gaps[n].sum()))}"
    note += "." if len(gaps) == 1 else f"; {worst!r} has the most, {gaps[worst].sum():,}."
    if weights[incomplete].sum() <= max(1, _MANY_LOST * weights.sum()):
        report.notes.append(note)
    else:
        report.warn(f"{note} To leave out the column instead, pass exclude=[{worst!r}]. {_FIT_KEEPS}")
    return np.asarray(~incomplete)


def holds_lists(column: pd.Series[Any]) -> bool:
    """Whether a column has values that are not hashable."""
    return column.dtype == object and not all(map(pd.api.types.is_hashable, column.tolist()))


def named(frame: pd.DataFrame, names: Names) -> list[Name]:
    """Some columns, or one given bare, checked against the data. A list keeps its order; others take the data's."""
    if names is None:
        return []
    index = numbered(frame.columns.tolist(), "column")
    places, columns = lookup_list(index, names), list(index)
    return [columns[at] for at in (places if isinstance(names, list | tuple | pd.Index) else sorted(set(places)))]


def _missing_values(frame: pd.DataFrame, option: Any) -> dict[Name, list[Any]]:
    """The option ``missing_values`` as a list for each column."""
    if option is None:
        return {}
    if not isinstance(option, Mapping):
        return dict.fromkeys(frame.columns.tolist(), listed_values(option))
    return dict(zip(named(frame, list(option)), map(listed_values, option.values()), strict=True))


def _blanked(column: pd.Series[Any], missing_values: list[Any]) -> pd.Series[Any]:
    """The column with blank text as missing, as it would be in a file, and with the given values as missing too."""
    if holds_lists(column):
        return column
    is_categorical = isinstance(column.dtype, pd.CategoricalDtype)
    is_text = column.dtype.kind == "O" and not is_categorical
    blank = [value for value in column.unique() if isinstance(value, str) and not value.strip()] if is_text else []
    if missing_values:
        codes = set(map(_as_number_or_text, missing_values))
        blank += [value for value in column.dropna().unique() if _as_number_or_text(value) in codes]
    if blank:
        column = column.cat.remove_categories(blank) if is_categorical else column.mask(column.isin(blank))
    return column.infer_objects() if is_text else column


def _as_number_or_text(value: object) -> float | str:
    """A form in which 99, 99.0 and "99" are equal."""
    try:
        return float(str(value))
    except ValueError:
        return str(value).strip()
