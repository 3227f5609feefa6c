"""The one classifier of columns: it says what a column holds, and leaves what to do about it to a policy.

`lenient.py` is the policy of `fit`, which acts on each finding. `strict.py` is that of the models of a stated form,
which refuse a column or warn of it.
"""

from __future__ import annotations

import re
import unicodedata
from typing import Any

import numpy as np
import pandas as pd

from .._names import Name
from .column import DATES_AS_TEXT, DATES_IN_YEARS, NUMBERS_AS_TEXT, Column, Weights, column_of
from .dates import as_dates, in_years
from .ratings import as_ratings
from .report_builder import ReportBuilder
from .selection import holds_lists
from .values import is_code, reading

MOST_NUMBERS = 20  # a column with more distinct numbers than this is a measurement
MOST_LEVELS = 7  # an ordered column with no more levels than this keeps them as states
FEWEST_UNIQUE = 8  # in fewer rows than this, all values can differ by chance

_FEWEST_FRACTIONS = 5  # so many different fractions that seldom repeat are a measurement, even in a short table
_SHARE_OF_NUMBERS = 0.75  # of the distinct cells of a column of text, for the rest to be stray words
_USUAL_GAP = 3  # between rising row numbers, after rows have been removed
_QUOTES = "\"'\u2018\u2019“” "
_STOPS = ".,;:!。、"
_ID_NAME = re.compile(r"(?i:^|.*[\W_])(?i:id|index|key|uuid|row|no|nr)\.?|.*[a-z]I[dD]|#|Unnamed: \d+")
_SERIAL_NAME = re.compile(
    r"(row|case|record|serial|subject|participant|respondent|user).?(names?|num|number|id)?", re.IGNORECASE
)


def classified(name: Name, values: pd.Series[Any], weights: Weights, *, may_be_id: bool = True) -> Column:
    """The column with its kind. Numbers, dates and ratings that are stored as text are read as what they mean."""
    if holds_lists(values) or values.dtype.kind == "c":
        return Column(name, "unusable", np.full(len(values), -1), [], values, weights)
    column = _read_text(column_of(name, "nominal", values, weights))
    if column.values.dtype.kind == "f" and (np.inf in column.states[-1:] or -np.inf in column.states[:1]):
        column = _with_values(column, column.values.mask(column.values.isin([np.inf, -np.inf])), column.remark)
    distinct = np.count_nonzero(column.state_counts())
    if distinct < 2:
        return column._replace(kind="constant" if distinct else "empty")
    if may_be_id and (is_plainly_an_id(column) or _is_serial_number(column)):
        return column._replace(kind="identifier")
    if column.values.dtype.kind in "mM":
        if distinct <= MOST_LEVELS:
            return column._replace(kind="ordinal")
        column = _as_time(column)
    if column.holds_numbers:
        return column._replace(kind="measurement" if _is_continuous(column) else "ordinal")
    is_ordered = isinstance(column.values.dtype, pd.CategoricalDtype) and column.values.dtype.ordered
    return column._replace(kind="ordinal" if is_ordered else "nominal")


def is_plainly_an_id(column: Column) -> bool:
    """Whether a column labels the rows: text or dates that seldom repeat, or whole numbers that count the rows."""
    if column.holds_numbers and not column.holds_whole_numbers:
        return False
    values, has_id_name = column.values.dropna(), bool(_ID_NAME.fullmatch(str(column.name)))
    distinct = np.count_nonzero(column.state_counts())
    # In a table of frequencies each row differs from the others, so weighted rows count as repeats.
    is_sparse = has_id_name or 2 * distinct > column.observations
    never_repeats = distinct == len(values) >= (3 if has_id_name else FEWEST_UNIQUE)
    if values.dtype.kind == "m" or not (is_sparse and (never_repeats or distinct > MOST_NUMBERS)):
        return False
    if isinstance(values.dtype, pd.CategoricalDtype):
        values = values.astype(object).infer_objects()
        if values.dtype.kind == "O" and _are_mostly_numbers(column.states):
            return False
    if values.dtype.kind not in "iuf":
        return True
    numbers = values.to_numpy(np.float64)
    if (numbers != numbers.round()).any() or np.isinf(numbers).any():
        return False
    steps = np.diff(numbers)
    counts_rows = np.ptp(numbers) == len(numbers) - 1 or ((steps > 0).all() and np.median(steps) == 1)
    return has_id_name or (never_repeats and bool(counts_rows))


def warn_of_spellings(column: Column, report: ReportBuilder) -> None:
    """Warn of labels that differ only in case, spacing, the width of their letters, or quotes and stops at an end."""
    spellings: dict[str, Name] = {}
    for state in column.states:
        text = " ".join(unicodedata.normalize("NFKC", str(state)).casefold().split())
        other = spellings.setdefault(text.lstrip(_QUOTES).rstrip(_QUOTES + _STOPS) or text, state)
        if other is not state:
            report.warn(
                f"Column {column.name!r} has both {other!r} and {state!r}, which count as two states. Fix one, or "
                f"pass categorical=[{column.name!r}] to use its values as they are."
            )
            return


def _is_serial_number(column: Column) -> bool:
    """A weaker sign of an ID: whole numbers that never repeat, and have a name like "participant" or rise slowly."""
    values = column.values
    if not column.holds_whole_numbers or not len(column.states) == len(values) >= FEWEST_UNIQUE:
        return False
    if _SERIAL_NAME.fullmatch(str(column.name)):
        return True
    is_long = MOST_NUMBERS < len(values) == column.observations
    return is_long and bool(values.is_monotonic_increasing and values.diff().median() <= _USUAL_GAP)


def _is_continuous(column: Column) -> bool:
    distinct = len(column.states)
    if column.holds_whole_numbers:
        return distinct > MOST_NUMBERS or FEWEST_UNIQUE <= distinct == column.observations
    return distinct > MOST_NUMBERS or (distinct >= _FEWEST_FRACTIONS and 2 * distinct > column.observations)


def _read_text(column: Column) -> Column:
    """A column of text as the numbers, dates or ratings that it spells. Any other column is returned as it is."""
    values, cells = column.values, column.states
    if values.dtype.kind != "O" or not cells or getattr(values.dtype, "ordered", False):
        return column
    if not isinstance(values.dtype, pd.CategoricalDtype):
        if (dates := as_dates(cells)) is not None:
            return _translated(column, pd.Series(dates), DATES_AS_TEXT)
        if (numbers := _as_numbers(column)) is not None:
            return _translated(column, pd.Series(numbers, dtype=float), NUMBERS_AS_TEXT)
    if (ratings := as_ratings(cells)) is not None:
        return _translated(column, ratings, "ratings in words")
    return column


def _as_numbers(column: Column) -> list[float] | None:
    """Each state as a number, with NaN for a stray word. A word among a few numbers, such as ``5+``, is no stray."""
    cells = column.states
    if any(isinstance(cell, bool) or is_code(str(cell)) for cell in cells) or not _are_mostly_numbers(cells):
        return None
    found = [reading(str(cell).strip()) for cell in cells]
    are_many = len(cells) > MOST_NUMBERS or (len(cells) >= FEWEST_UNIQUE and 2 * len(cells) > column.observations)
    if (None in found and not are_many) or len({each.unit for each in found if each} - {""}) > 1:
        return None
    with_point = [each.point if each else np.nan for each in found]
    with_comma = [each.comma if each else np.nan for each in found]
    for numbers in (with_point, with_comma):
        if None not in numbers:
            return [number for number in numbers if number is not None]
    return None


def _are_mostly_numbers(cells: list[Name]) -> bool:
    return sum(reading(str(cell).strip()) is not None for cell in cells) >= _SHARE_OF_NUMBERS * len(cells)


def _translated(column: Column, meanings: pd.Series[Any], remark: str) -> Column:
    """The column with each state replaced by its meaning. A state with no meaning is a stray, and becomes blank."""
    strays = tuple(state for state, is_stray in zip(column.states, meanings.isna(), strict=True) if is_stray)
    values = pd.Series(meanings.array.take(column.codes, allow_fill=True), column.values.index)
    return _with_values(column, values, remark)._replace(strays=strays)


def _as_time(column: Column) -> Column:
    if column.values.dtype.kind == "m":
        return _with_values(column, column.values.dt.total_seconds(), "durations in seconds")
    return _with_values(column, in_years(column.values), DATES_IN_YEARS)


def _with_values(column: Column, values: pd.Series[Any], remark: str) -> Column:
    return column_of(column.name, column.kind, values, column.weights, remark)._replace(strays=column.strays)
