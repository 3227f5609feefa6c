"""Recognising rows that form a time series, and telling them from independent rows that were only sorted."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._names import Name
from .column import Column

_FEWEST_ROWS, _MANY_ROWS = 28, 100
_MOST_ROWS = 5000  # that are looked at
_FEWEST_TIMES = 4  # different values of a column that tells the time
_LONG_LAG = 8  # rows
_STEPS_BACK = 0.12  # the share of the steps in a sorted column that may start a new group
_TIME_NAME = re.compile(r"(.*[\W_])?(t|time|timestamp|date|datetime|year|quarter|month|week|day|period)", re.IGNORECASE)


class _Drift(NamedTuple):
    """Two measures of how the ranks of a column move from row to row."""

    correlation: float
    """Between a row and the next. At 0.5, chance gives two such columns 1.7 times as much information."""
    near_to_far: float
    """The mean squared step to the next row, over that to the row `_LONG_LAG` further on.

    It is 1/8 for a random walk. It is near 1 for independent rows, even if they are sorted by a related column.
    """


def drifting_columns(columns: Sequence[Column]) -> list[Name]:
    """The measurements in which each row depends on the last, if they are many; otherwise none."""
    times = [column for column in columns if _tells_time(column)]
    measurements = [column for column in columns if column.kind == "measurement" and not _tells_time(column)]
    if len(measurements) < 2:
        return []
    rows = len(measurements[0].codes)
    if not times:
        # Sorted or grouped rows can look like a series, so with no sign of time the evidence must be strong.
        if any(_is_sorted(column.codes) for column in measurements) or any(map(_groups_the_rows, columns)):
            return []
        limit = 0.45 if rows >= _MANY_ROWS else 0.3
        drifts = {column.name: _drift(column.codes) for column in measurements}
        found = [name for name, drift in drifts.items() if drift.correlation > 0.6 and drift.near_to_far < limit]
        return found if len(found) >= max(2, len(measurements) / 2) else []

    by_time = [np.argsort(time.codes, kind="stable") for time in times if len(time.states) == rows]
    for order in (np.arange(rows), *by_time[:1]):
        drifts = {column.name: _drift(column.codes[order]) for column in measurements}
        found = [name for name, drift in drifts.items() if _is_series_in_time(drift)]
        if len(found) >= max(2, len(measurements) / 3):
            return found
    return []


def _is_series_in_time(drift: _Drift) -> bool:
    """Whether a column wanders, or follows a trend that is far larger than its noise."""
    return (drift.correlation > 0.5 and drift.near_to_far < 0.6) or drift.correlation > 0.85


def _tells_time(column: Column) -> bool:
    """Whether a column holds dates, or has a name such as "year" and mostly rises from row to row."""
    if column.holds_dates:
        return True
    if len(column.states) < _FEWEST_TIMES:
        return False
    return bool(_TIME_NAME.fullmatch(str(column.name)) and (np.diff(column.codes) < 0).mean() < 0.25)


def _is_sorted(codes: NDArray[Any]) -> bool:
    """Whether nearly all steps go one way, as in a column by which the rows, or those of each group, were sorted."""
    steps = np.diff(codes[codes >= 0])
    return bool(min((steps > 0).sum(), (steps < 0).sum()) <= _STEPS_BACK * np.count_nonzero(steps))


def _groups_the_rows(column: Column) -> bool:
    """Whether a column has several labels, and all the rows of each come together."""
    runs = int(np.count_nonzero(np.diff(column.codes))) + 1
    return column.kind == "nominal" and 2 < runs == len(column.states)


def _drift(codes: NDArray[Any]) -> _Drift:
    ranks = codes[codes >= 0][:_MOST_ROWS].astype(np.float64)
    steps, far_steps = np.diff(ranks), ranks[_LONG_LAG:] - ranks[:-_LONG_LAG]
    if len(ranks) < _FEWEST_ROWS or (steps == 0).mean() > 0.5 or not far_steps.any():
        return _Drift(0.0, 1.0)
    return _Drift(float(1 - np.mean(steps**2) / (2 * ranks.var())), float(np.mean(steps**2) / np.mean(far_steps**2)))
