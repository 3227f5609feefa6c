"""The strict policy, for the models of a stated form: use each value as it is, and refuse what needs a decision.

A column is refused only on clear evidence. On weaker evidence it is used, with a warning.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._html import counted
from .._names import Name, listing
from ..errors import InputError, ModelError
from ..factors.algebra import Array
from .bins import binned, binning_rules
from .blanks import note_shared_blanks, with_missing_state
from .classifier import FEWEST_UNIQUE, MOST_NUMBERS, classified, is_plainly_an_id, warn_of_spellings
from .column import NUMBERS_AS_TEXT, Column, Weights, code_matrix, column_of
from .doubts import frequency_hint, warn_of_dependent_rows
from .matrices import as_matrix
from .missing_codes import described, missing_codes
from .options import Data, Selection, Treatment
from .reading.frame import place
from .report_builder import ReportBuilder
from .selection import (
    MISSING_RULES,
    SelectedData,
    as_frame,
    check_missing,
    check_options,
    complete_rows,
    holds_lists,
    named,
    selected,
)
from .values import reading

_SHOWN = 3  # faults that an error spells out


class CodedData(NamedTuple):
    """The states of each column, and for each cell the position of its state."""

    states: dict[Name, list[Name]]
    codes: NDArray[np.int32]
    weights: Weights
    report: ReportBuilder


class NumericData(NamedTuple):
    """The columns, and the matrix of their finite values."""

    columns: list[Column]
    values: Array
    weights: Weights
    report: ReportBuilder


def as_states(data: Data, options: Treatment) -> CodedData:
    """The data for a discrete model. One error names every column that is an ID or continuous."""
    check_options(options, Treatment.__optional_keys__)
    with _selected_rows(data, options) as chosen:
        report, declared = chosen.report, named(chosen.frame, options.get("categorical"))
        count, cuts = binning_rules(chosen.frame, options.get("bins"), declared)
        findings = {
            name: classified(name, values, chosen.weights, may_be_id=name not in cuts)
            for name, values in chosen.columns.items()
            if name not in declared
        }
        columns, identifiers, continuous, cut_whole_numbers = [], [], [], []
        for name, values in chosen.columns.items():
            column = column_of(name, "nominal", values, chosen.weights)
            found = findings.get(name, column)
            if found.kind == "identifier" and _is_refused_as_id(found, values):
                identifiers.append(column)
                continue
            if found.kind == "identifier":
                _warn_of_id(name, f"list it in categorical=[…] or bins={{{name!r}: …}}", report)
                found = classified(name, values, chosen.weights, may_be_id=False)
            report.columns[name] = "each value a state"
            if name in cuts or _needs_bins(found, column, count is not None, report):
                if (rule := cuts.get(name, count)) is None:
                    continuous.append(column)
                    continue
                if name not in cuts and found.holds_whole_numbers:
                    cut_whole_numbers.append(name)
                column = binned(column if column.holds_numbers or found.strays else found, rule)
                report.columns[name] = f"cut into {counted(len(column.states), 'bin')}"
            elif name not in declared and values.dtype.kind == "O" and not _is_categorical(values):
                warn_of_spellings(column, report)
            columns.append(column)
        if identifiers or continuous:
            raise _not_discrete(identifiers, continuous)
    if cut_whole_numbers:
        report.warn(
            f"bins={count} also cut the whole numbers of {listing(cut_whole_numbers, 30)}. Bins hide what a code "
            "tells, so list any code in categorical=[…]. To confirm that they are amounts, give bins as a dict by "
            "column."
        )
    _warn_of_doubts(list(findings.values()), options, report)
    note_shared_blanks(columns, report)
    columns = [with_missing_state(column) for column in columns]
    return CodedData({column.name: column.states for column in columns}, code_matrix(columns), chosen.weights, report)


def as_numbers(data: Data, options: Selection) -> NumericData:
    """The data for a Gaussian. One error names every column that does not hold finite numbers that vary."""
    check_options(options, Selection.__optional_keys__)
    if options.get("missing") == "state":
        raise InputError('A Gaussian has no states, so missing="state" cannot apply. Pass missing="drop".')
    with _selected_rows(data, options) as chosen:
        report, may_be_id = chosen.report, options.get("columns") is None
        findings = [classified(*column, chosen.weights, may_be_id=may_be_id) for column in chosen.columns.items()]
        numbers: dict[Name, Array] = {}
        faults: dict[Name, str] = {}
        for found in findings:
            try:
                numbers[found.name] = _finite_numbers(found, chosen.columns[found.name])
            except InputError as error:
                faults[found.name] = str(error)
        constant = [name for name, values in numbers.items() if len(values) > 1 and not np.ptp(values)]
        if faults or constant:
            raise _not_gaussian(faults, constant)
        if len(chosen.weights) <= len(findings):
            raise InputError(
                f"A Gaussian on {counted(len(findings), 'column')} needs at least {len(findings) + 1} rows; the data "
                f"has {len(chosen.weights)}. ag.fit(data) makes a sparse model, which needs fewer."
            )
    for found in findings:
        if found.kind == "identifier":
            _warn_of_id(found.name, "name it in columns=[…]", report)
    _warn_of_doubts(findings, options, report)
    report.columns |= dict.fromkeys(numbers, "numbers, as they are")
    columns = [classified(name, pd.Series(values), chosen.weights, may_be_id=False) for name, values in numbers.items()]
    return NumericData(columns, np.column_stack(list(numbers.values())), chosen.weights, report)


@contextmanager
def _selected_rows(data: Data, options: Selection) -> Iterator[SelectedData]:
    """The chosen data, with no blank unless blanks are a state.

    A matrix or a table of frequencies that was given as observations is usually refused for some other reason. So
    the hint on it is added to any refusal in the block, and is a warning if there is none.
    """
    missing, frame = options.get("missing", "error"), as_frame(data)
    check_missing(missing, MISSING_RULES)
    chosen = selected(frame, options)
    matrix = as_matrix(frame)
    hint = matrix.hint if matrix else frequency_hint(frame) if options.get("weights") is None else ""
    try:
        for name, values in chosen.columns.items():
            if holds_lists(values):
                raise InputError(f"Column {name!r} holds lists or other values that cannot be states.")
        if missing != "state":
            chosen = chosen.on_rows(complete_rows(chosen.columns, chosen.weights, missing, chosen.report))
        yield chosen
    except InputError as error:
        if hint:
            error.args = (f"{hint} {error}", *error.args[1:])
        raise
    if hint:
        chosen.report.warn_with_caveat(hint)


def _is_categorical(values: pd.Series[Any]) -> bool:
    return isinstance(values.dtype, pd.CategoricalDtype)


def _is_refused_as_id(found: Column, given: pd.Series[Any]) -> bool:
    return is_plainly_an_id(found) and (given.dtype.kind != "O" or len(found.states) >= FEWEST_UNIQUE)


def _warn_of_id(name: Name, way_to_keep: str, report: ReportBuilder) -> None:
    report.warn(
        f"Column {name!r} looks like an ID or a row number, which ag.fit would leave out. Pass exclude=[{name!r}], "
        f"or to keep it with no warning, {way_to_keep}."
    )


def _needs_bins(found: Column, given: Column, has_bins: bool, report: ReportBuilder) -> bool:
    """Whether a column is continuous. Text that spells numbers is so only if it seldom repeats, or can be cut."""
    name, distinct = found.name, len(given.states)
    if found.kind != "measurement" and not (found.strays and found.holds_numbers):
        return False
    if given.holds_numbers:
        return True
    are_many = distinct > MOST_NUMBERS
    seldom_repeats = FEWEST_UNIQUE <= distinct == given.observations or (are_many and 2 * distinct > given.observations)
    if given.values.dtype.kind != "O":
        return are_many or seldom_repeats
    if found.holds_dates and not seldom_repeats:
        return False
    keep = f"pass categorical=[{name!r}] to use its values as they are"
    if found.strays:
        where = place(given.values, int((given.codes == given.states.index(found.strays[0])).argmax()))
        complaint = f"Column {name!r} holds numbers, but {where} has {found.strays[0]!r}. Fix it, or {keep}."
    elif has_bins or not (are_many or seldom_repeats):
        return has_bins
    else:
        complaint = (
            f"Column {name!r} holds {distinct:,} different numbers stored as text, so it looks continuous. Pass bins=4 "
            f"(or another number) to cut it into bins, leave it out with exclude=[{name!r}], or {keep}."
        )
    if seldom_repeats:
        raise InputError(complaint)
    report.warn(complaint)
    return False


def _warn_of_doubts(findings: Sequence[Column], options: Selection, report: ReportBuilder) -> None:
    if options.get("missing_values") is None and (codes := missing_codes(findings)):
        fact, values = described(codes)
        report.warn_with_caveat(
            f'{fact} Pass missing_values={values} and missing="drop" to leave those rows out, or missing_values=[] to '
            "confirm that they are values. ag.fit(data) takes such cells as blank."
        )
    warn_of_dependent_rows(findings, report)


def _not_discrete(identifiers: list[Column], continuous: list[Column]) -> InputError:
    def subject(columns: list[Column]) -> str:
        size = f"{len(columns[0].states):,} different values"
        if len(columns) == 1:
            return f"Column {columns[0].name!r} ({size}) looks"
        return f"Columns {listing(column.name for column in columns)} (the first has {size}) look"

    parts = []
    if identifiers:
        parts.append(
            f"{subject(identifiers)} like an ID, which would share all its information with every other column. "
            f"Pass exclude={[column.name for column in identifiers]!r}."
        )
    if continuous:
        parts.append(
            f"{subject(continuous)} continuous. Pass bins=4 (or another number) to cut such columns into bins, "
            "or use ag.fit_gaussian."
        )
    parts.append("To use each value of a column as a state, list the column in categorical=[…].")
    return InputError(" ".join([*parts, "ag.fit(data) takes the table as it is."]))


def _finite_numbers(found: Column, given: pd.Series[Any]) -> Array:
    name = found.name
    if given.dtype.kind in "mMc":
        raise InputError(f"Column {name!r} holds {given.dtype} values, not real numbers.")
    if found.kind == "identifier" and given.dtype.kind in "iuf" and is_plainly_an_id(found):
        raise InputError(f"Column {name!r} looks like an ID or a row number; to keep it, name it in columns=[…].")
    if found.remark == NUMBERS_AS_TEXT and (found.codes >= 0).all():
        return found.values.to_numpy(np.float64)
    # Truth values, categories that are numbers, and digits with a leading zero are numbers here too.
    values = np.asarray(pd.to_numeric(given.astype(object) if given.dtype.kind == "O" else given, "coerce"), float)
    bad = np.flatnonzero(~np.isfinite(values))
    if len(bad):
        cells = given.tolist()
        at = next((int(i) for i in bad if not reading(str(cells[i]))), int(bad[0]))  # a word before an odd spelling
        raise InputError(f"Column {name!r}, {place(given, at)}: {cells[at]!r} is not a finite number.")
    return values


def _not_gaussian(faults: dict[Name, str], constant: list[Name]) -> InputError:
    causes = list(faults.values())[:_SHOWN]
    if len(faults) > _SHOWN:
        causes.append(f"{counted(len(faults) - _SHOWN, 'more column')} cannot be used either.")
    if constant:
        subject = "it is" if len(constant) == 1 else "they are"
        causes.append(f"The variance of {listing(constant)} is 0: {subject} constant.")
    remedy = f"Pass exclude={[*faults, *constant]!r}, or use ag.fit(data), which takes the table as it is."
    message = " ".join([*causes, remedy])
    return InputError(message) if faults else ModelError(message, constant[0])
