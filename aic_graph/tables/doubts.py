"""Signs that the rows of the data are not independent observations, which every estimate assumes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._names import Name, listing
from .classifier import MOST_NUMBERS
from .column import Column, code_matrix
from .report_builder import ReportBuilder
from .selection import holds_lists

_FEWEST_ROWS = 20  # in a shorter table no sign is clear
_REPEATED_SHARE = 0.1  # of the distinct rows, that must have a copy
_FEWEST_COARSE_COLUMNS = 8  # with no measurement, fewer columns repeat rows naturally
_TOLD_APART = 0.9  # the share of the distinct rows that half of the columns must tell apart
_LONG_LAG = 8  # rows
_MOST_ROWS_IN_A_SERIES = 5000  # that are looked at
_SERIAL_CORRELATION = 0.5  # between a row and the next; at this value, chance gives two columns 1.7 times as much
_NEAR_TO_FAR = 0.6  # in a series, the squared step to the next row is under this share of that over the long lag
_COUNT_NAME = re.compile(
    r"(.*[\W_])?(freq|frequency|counts?|cnt)|n|num|number|cases|wt|weights?|anzahl|häufigkeit|effectif|frecuencia",
    re.IGNORECASE,
)


def warn_of_dependent_rows(columns: Sequence[Column], report: ReportBuilder) -> None:
    """Warn of rows that are copies of others, and of rows that form a time series."""
    modelled = [column for column in columns if column.kind in ("nominal", "ordinal", "measurement")]
    if len(modelled) < 2 or len(modelled[0].codes) < _FEWEST_ROWS:
        return
    if copies := _copied_rows(modelled):
        report.warn_with_caveat(
            f"{copies:,} of {len(modelled[0].codes):,} rows repeat another row, far more than such columns would by "
            "chance. Repeats make chance look like dependence. If they are copies, use data.drop_duplicates(), "
            "without any ID column."
        )
    elif series := _time_series(modelled, [column for column in columns if column.values.dtype.kind == "M"]):
        report.warn_with_caveat(
            f"Each row depends on the last in {listing(series, 4)}, as in a time series. Unrelated series then seem "
            "to share information. Fit the changes from row to row instead, as with data.diff()."
        )


def frequency_hint(frame: pd.DataFrame) -> str:
    """A sentence on a column that seems to count the observations of each row; empty if there is none."""
    for name in frame.columns:
        if isinstance(name, str) and _COUNT_NAME.fullmatch(name) and _counts_the_other_columns(frame, name):
            return (
                f"Column {name!r} looks like the counts of a table of frequencies, but each row is taken as one "
                f"observation. Pass weights={name!r} to count them."
            )
    return ""


def _counts_the_other_columns(frame: pd.DataFrame, name: Name) -> bool:
    """Whether a column has whole numbers from 0, and the others hold a few labels in combinations that never repeat."""
    counts = frame[name]
    if counts.dtype.kind not in "iuf" or counts.hasnans or counts.nunique() < 2 or counts.max() < 2:
        return False
    if ((counts < 0) | (counts % 1 != 0)).any() or any(holds_lists(frame[other]) for other in frame.columns):
        return False
    # A column that differs in every row is a row number, and tells nothing about the others.
    others = [other for other in frame.columns if other != name and not frame[other].is_unique]
    sizes = [frame[other].nunique() for other in others]
    if len(others) < 2 or any(size > max(MOST_NUMBERS, len(frame) / 2) for size in sizes):
        return False
    # Rows of ordinary data also differ if their columns allow far more combinations than there are rows.
    fills_the_grid = np.log(np.maximum(sizes, 1)).sum() <= 2 * np.log(len(frame))
    is_plain_name = str(name).lower() not in ("wt", "weight", "weights", "number", "num")
    if not is_plain_name and any(frame[other].dtype.kind == "f" for other in others):
        return False
    return bool(fills_the_grid) and not frame[others].duplicated().any()


def _copied_rows(columns: Sequence[Column]) -> int:
    """The number of rows that repeat another, if they seem to be copies; otherwise 0.

    Rows that are equal by chance come with many more that are equal in only half of the columns. Copies do not.
    """
    if len(columns) < _FEWEST_COARSE_COLUMNS and sum(column.kind == "measurement" for column in columns) < 2:
        return 0
    codes = code_matrix(sorted(columns, key=lambda column: len(column.states)))
    repeats = _repeats_of_each_row(codes)
    if len(repeats) < _FEWEST_ROWS / 2 or (repeats > 1).mean() < _REPEATED_SHARE:
        return 0
    halves = codes[:, ::2], codes[:, 1::2]
    if any(len(_repeats_of_each_row(half)) < _TOLD_APART * len(repeats) for half in halves):
        return 0
    return len(codes) - len(repeats)


def _repeats_of_each_row(codes: NDArray[Any]) -> NDArray[Any]:
    """How often each distinct row occurs. Rows are compared by a 64-bit hash."""
    multipliers = np.random.default_rng(0).integers(2**63, size=codes.shape[1])
    return np.unique(codes @ multipliers, return_counts=True)[1]


def _time_series(columns: Sequence[Column], dates: Sequence[Column]) -> list[Name]:
    """The measurements that drift from row to row, if a third of all do so, in the given order or that of a date."""
    measurements = [column for column in columns if column.kind == "measurement"]
    if len(measurements) < 2:
        return []
    given_order = np.arange(len(measurements[0].codes))
    for order in (given_order, *(np.argsort(date.codes, kind="stable") for date in dates[:1])):
        rows = order[:_MOST_ROWS_IN_A_SERIES]
        drifting = [column.name for column in measurements if _drifts(column.codes[rows])]
        if len(drifting) >= max(2, len(measurements) / 3):
            return drifting
    return []


def _drifts(codes: NDArray[Any]) -> bool:
    """Whether the ranks of a column are nearer to those of the next row than to those of rows a little further on.

    In independent rows that were only sorted, by a group or by another column, the two distances are alike.
    """
    ranks = codes[codes >= 0].astype(np.float64)
    steps = np.diff(ranks)
    if len(ranks) < _FEWEST_ROWS + _LONG_LAG or (steps == 0).mean() > 0.5:
        return False
    if (steps >= 0).all() or (steps <= 0).all():  # the rows were sorted by this column
        return False
    far_steps = ranks[_LONG_LAG:] - ranks[:-_LONG_LAG]
    correlation = 1 - np.mean(steps**2) / (2 * ranks.var())
    return bool(correlation > _SERIAL_CORRELATION and np.mean(steps**2) < _NEAR_TO_FAR * np.mean(far_steps**2))
