"""The lenient policy, which `fit` follows: use what can be used, leave out the rest, and report each decision."""

from __future__ import annotations

from collections.abc import Callable, Collection

import numpy as np

from .._html import counted
from .._names import Name, listing
from ..errors import InputError
from .classifier import classified, warn_of_spellings
from .column import Column, column_of
from .doubts import frequency_hint, warn_of_dependent_rows
from .missing_codes import described, missing_codes
from .options import FitOptions
from .report_builder import ReportBuilder
from .selection import SelectedData, complete_rows

_MOST_LABELS = 200  # beyond this, the rarest labels share a state


def usable_columns(
    data: SelectedData,
    options: FitOptions,
    declared: Collection[Name],
    named: Collection[Name],
    advance: Callable[[float], None],
) -> list[Column]:
    """The columns that can be modelled. Those ``declared`` are nominal, and those that were ``named`` are no IDs."""
    report, missing = data.report, options.get("missing", "ignore")
    if options.get("weights") is None and (hint := frequency_hint(data.frame)):
        report.warn_with_caveat(hint)
    columns = []
    for name in data.columns:
        columns.append(_classified(data, name, name in declared, name in named, missing == "state"))
        advance(len(columns) / len(data.columns))
    if options.get("missing_values") is None:
        columns = _without_missing_codes(columns, missing == "ignore", report)
    warn_of_dependent_rows(columns, report)

    usable = []
    for column in columns:
        if reason := _reason_to_leave_out(column):
            report.columns[column.name] = f"left out, {reason}"
        else:
            _report_doubtful_cells(column, data, column.name in declared)
            usable.append(column)
    # Rows are dropped only now, so that a column that is left out costs no row.
    if usable and missing in ("drop", "error"):
        needs_order = options.get("kind") in ("copula", "gaussian")  # and so will leave out labels
        needed = {column.name: column.values for column in usable if column.has_order or not needs_order}
        kept = complete_rows(needed, data.weights, missing, report)
        report.columns |= {column.name: "left out, constant" for column in usable}
        usable = [shorter for column in usable if len((shorter := column.on_rows(kept)).states) > 1]
    if not usable:
        reasons = "; ".join(f"{name!r} is {text}" for name, text in list(report.columns.items())[:5])
        raise InputError(f"No column can be modelled: {reasons}. One that columns=[…] names is never an ID.")
    return [c.pooled(_MOST_LABELS) if c.kind == "nominal" and c.name not in declared else c for c in usable]


def _classified(data: SelectedData, name: Name, is_declared: bool, is_named: bool, blank_is_state: bool) -> Column:
    values = data.columns[name]
    column = classified(name, values, data.weights, may_be_id=not is_named)
    if column.kind == "constant" and blank_is_state and (column.codes < 0).any():
        column = column._replace(kind="ordinal" if column.holds_numbers else "nominal")
    if is_declared and column.kind not in ("unusable", "empty") and values.nunique(dropna=not blank_is_state) > 1:
        return column_of(name, "nominal", values, data.weights, "as declared")
    return column


def _without_missing_codes(columns: list[Column], may_blank: bool, report: ReportBuilder) -> list[Column]:
    """The columns with codes such as 99 made blank. Where blanks would cost rows or be refused, only a warning."""
    codes = missing_codes(columns)
    if not codes:
        return columns
    fact, values = described(codes)
    if not may_blank:
        report.warn_with_caveat(f"{fact} Pass missing_values={values} to take such cells as blank.")
        return columns
    report.warn(f"{fact} Such cells are taken as blank. Pass missing_values={values} to confirm, or [] to keep them.")
    return [_blanked(column, codes[column.name]) if column.name in codes else column for column in columns]


def _blanked(column: Column, codes: list[float]) -> Column:
    blanked = classified(column.name, column.values.mask(column.values.isin(codes)), column.weights, may_be_id=False)
    return blanked._replace(remark=column.remark, strays=column.strays)


def _reason_to_leave_out(column: Column) -> str:
    if column.kind == "unusable":
        return "neither labels nor real numbers"
    if column.kind == "identifier":
        return "an ID or row number" if column.holds_numbers else "an ID, or text or dates that seldom repeat"
    return column.kind if column.kind in ("constant", "empty") else ""


def _report_doubtful_cells(column: Column, data: SelectedData, is_declared: bool) -> None:
    name, given, report = column.name, data.columns[column.name], data.report
    if is_declared:
        return
    if column.strays and (column.holds_numbers or column.holds_dates):
        holds = "dates" if column.holds_dates else "numbers"
        report.warn(f"Column {name!r} holds {holds}, but also {listing(column.strays, 3)}, taken as blank.")
    elif column.strays:
        report.notes.append(f"In column {name!r}, {listing(column.strays, 3)} is off the scale, and taken as blank.")
    if given.dtype.kind == "f" and (infinite := int(np.isinf(given.to_numpy(np.float64, na_value=np.nan)).sum())):
        report.notes.append(f"Column {name!r} has {counted(infinite, 'infinite value')}, taken as blank.")
    if column.kind == "nominal":
        warn_of_spellings(column, report)
