"""Dates that are stored as text, and dates as numbers."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence
from typing import Any

import pandas as pd

_SHARE_OF_DATES = 0.75  # of the distinct cells of a column, for the rest to be stray words
_SECONDS_IN_A_YEAR = 365.2425 * 86400
_FIRST_SHORT_YEAR = 69  # of two digits, that is in the 1900s, as POSIX has it
_DATE = re.compile(
    r"(?P<first>\d{4}|\d\d?)(?P<mark>[./-]) ?(?P<second>\d\d?)(?P=mark) ?(?P<third>\d{4}|\d\d?)\.?"
    r"(?:[ T,]+(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<seconds>\d\d)(?:\.\d+)?)?Z?)?",
    re.ASCII,
)


def as_dates(cells: Sequence[object]) -> list[datetime.datetime | None] | None:
    """The distinct cells of a column as dates, with None for a stray word; None unless it is a column of dates.

    The year comes first or last. With dots the day comes before the month. With slashes or dashes the cells must
    settle that themselves, by a day above 12.
    """
    matches = [_DATE.fullmatch(str(cell).strip()) for cell in cells]
    if sum(map(bool, matches)) < _SHARE_OF_DATES * len(cells):
        return None
    day_first = [match and _date(match, day_first=True) for match in matches]
    month_first = [match and _date(match, day_first=False) for match in matches]
    if day_first != month_first and day_first.count(None) == month_first.count(None):
        return None
    dates = min(day_first, month_first, key=lambda each: each.count(None))
    return dates if len(dates) - dates.count(None) >= _SHARE_OF_DATES * len(cells) else None


def in_years(dates: pd.Series[Any]) -> pd.Series[Any]:
    """Each date as a year with a fraction, which makes the names of its bins readable."""
    seconds = (dates - pd.Timestamp(0, unit="s", tz=dates.dt.tz)).dt.total_seconds()
    return 1970 + seconds / _SECONDS_IN_A_YEAR


def _date(match: re.Match[str], *, day_first: bool) -> datetime.datetime | None:
    first, second, third = match["first"], match["second"], match["third"]
    if len(first) == 4:
        year, month, day = int(first), int(second), int(third)
    elif len(third) == 4 or len(first + second + third) == 6:  # 01.02.24 is a date, but 1.2.24 may be a version
        year = int(third)
        if len(third) == 2:
            year += 1900 if year >= _FIRST_SHORT_YEAR else 2000
        day, month = (int(first), int(second)) if day_first or match["mark"] == "." else (int(second), int(first))
    else:
        return None
    if not pd.Timestamp.min.year < year < pd.Timestamp.max.year:
        return None
    hour, minute, seconds = (int(match[part] or 0) for part in ("hour", "minute", "seconds"))
    try:
        return datetime.datetime(year, month, day, hour, minute, seconds)
    except ValueError:
        return None
