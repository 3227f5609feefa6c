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
from .time_series import drifting_columns

_FEWEST_ROWS = 20  # in a shorter table no sign is clear
_REPEATED_SHARE = 0.1  # of the distinct rows, that must have a copy
_FEWEST_COARSE_COLUMNS = 8  # with no measurement, fewer columns repeat rows naturally
_TOLD_APART = 0.9  # the share of the distinct rows that half of the columns must tell apart
_COUNT_NAME = re.compile(r"(.*[\W_])?(freq|frequency|counts?|cnt)|anzahl|häufigkeit|effectif|frecuencia", re.IGNORECASE)
_VAGUE_COUNT_NAME = re.compile(r"n|num|number|cases|total|wt|weights?", re.IGNORECASE)  # it may name an amount too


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
    elif series := drifting_columns(columns):
        report.warn_with_caveat(
            f"Each row depends on the last in {listing(series, 4)}, as in a time series. Unrelated series then seem "
            "to share information. Fit the changes from row to row instead, as with data.diff()."
        )


def frequency_hint(frame: pd.DataFrame) -> str:
    """A sentence on a column that seems to count the observations of each row; empty if there is none."""
    for name in frame.columns:
        is_vague = bool(_VAGUE_COUNT_NAME.fullmatch(str(name)))
        if (is_vague or _COUNT_NAME.fullmatch(str(name))) and _counts_the_other_columns(frame, name, is_vague):
            return (
                f"Column {name!r} looks like the counts of a table of frequencies, but each row is taken as one "
                f"observation. Pass weights={name!r} to count them."
            )
    return ""


def _counts_the_other_columns(frame: pd.DataFrame, name: Name, has_vague_name: bool) -> bool:
    """Whether a column has whole numbers from 0, and the others hold a few labels in combinations that never repeat."""
    counts = frame[name]
    if counts.dtype.kind not in "iuf" or counts.hasnans or counts.nunique() < 2 or counts.max() < 2:
        return False
    if ((counts < 0) | (counts % 1 != 0)).any() or any(holds_lists(frame[other]) for other in frame.columns):
        return False
    # A column that differs in every row numbers the rows, or is another amount.
    unique = [other for other in frame.columns if other != name and frame[other].is_unique]
    others = [other for other in frame.columns if other != name and other not in unique]
    sizes = np.array([max(frame[other].nunique(), 1) for other in others])
    if len(others) < 2 or sizes.max() > max(MOST_NUMBERS, len(frame) / 2) or frame[others].duplicated().any():
        return False
    # Rows of ordinary data also differ, if their columns allow far more combinations than there are rows.
    if has_vague_name:
        return len(unique) <= 1 and bool(
            sizes.max() <= MOST_NUMBERS / 2 and np.log(sizes).sum() <= np.log(4 * len(frame))
        )
    return bool(np.log(sizes).sum() <= 2 * np.log(len(frame)))


def _copied_rows(columns: Sequence[Column]) -> int:
    """The number of rows that repeat another, if they seem to be copies; otherwise 0.

    Rows that are equal by chance come with many more that are equal in only half of the columns. Copies do not.
    """
    measurements = [column for column in columns if column.kind == "measurement"]
    has_fractions = not all(column.holds_whole_numbers for column in measurements)
    if len(columns) < _FEWEST_COARSE_COLUMNS and len(measurements) < (2 if has_fractions else 4):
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
