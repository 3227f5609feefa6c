"""Numbers that stand for a missing value, such as 99 on a scale from 1 to 5, or −999 among temperatures."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from .._names import Name, listing
from .column import Column

_NINES = [10**digits - 1 for digits in range(2, 9)]
_LONG_CODES = frozenset(
    sign * code
    for nines in _NINES
    for code in (nines, nines - 1, nines - 2, nines // 9 * 8, nines // 9 * 7, nines + 0.9, nines + 0.99)
    for sign in (1, -1)
)
_SHORT_CODES = frozenset({-9, -8, -7, -2, -1, 8, 9})
_WIDEST_SCALE = 10  # from the lowest point of a rating scale to the highest
_FEWEST_COLUMNS = 3  # that must have the same code of one digit


def missing_codes(columns: Sequence[Column]) -> dict[Name, list[float]]:
    """For each column that has any, the usual codes for a missing value that lie far from all its other values."""
    numeric = [column for column in columns if column.holds_numbers and column.kind in ("ordinal", "measurement")]
    found = {column.name: _long_codes(column) for column in numeric}
    # A 9 or a −1 is often a real value, so it is a code only if it lies off the scale of several columns.
    short = {column.name: _short_codes(column, found[column.name]) for column in numeric}
    uses = Counter(code for codes in short.values() for code in codes)
    for name, codes in short.items():
        found[name] += [code for code in codes if uses[code] >= _FEWEST_COLUMNS]
    return {name: codes for name, codes in found.items() if codes}


def described(codes: Mapping[Name, list[float]]) -> tuple[str, list[float]]:
    """The start of a warning, and the codes that it names."""
    values = sorted({code for each in codes.values() for code in each})
    looks = "looks like a code" if len(values) == 1 else "look like codes"
    return f"In {listing(codes)}, {listing(values)} {looks} for a missing value, far from the other values.", values


def _long_codes(column: Column) -> list[float]:
    numbers = np.array(column.states, np.float64)
    is_code = np.isin(numbers, list(_LONG_CODES))
    others = numbers[~is_code]
    if not is_code.any() or len(others) < 2:
        return []
    low, high, counts = others[0], others[-1], column.state_counts()
    is_scale = high - low <= _WIDEST_SCALE and column.kind == "ordinal"
    found = []
    for at in np.flatnonzero(is_code):
        is_far = max(low - numbers[at], numbers[at] - high) > max(high - low, _WIDEST_SCALE)
        has_wrong_sign = numbers[at] < 0 <= low
        # One far value can be an outlier, except on a short scale.
        if has_wrong_sign or (is_far and (is_scale or counts[at] > 1)):
            found.append(_plain(numbers[at]))
    return found


def _short_codes(column: Column, long_codes: list[float]) -> list[float]:
    """The codes of one digit that lie beyond the ends of an unbroken scale of whole numbers from 0 or 1."""
    if not column.holds_whole_numbers or len(column.states) > 2 * _WIDEST_SCALE:
        return []
    counts = dict(zip(np.array(column.states, np.float64).tolist(), column.state_counts(), strict=True))
    low = high = 0 if 0 in counts else 1
    while high + 1 in counts:
        high += 1
    outside = [value for value in counts if not low <= value <= high and value not in long_codes]
    if low not in counts or low == high or not _SHORT_CODES.issuperset(outside) or low - 1 in counts:
        return []
    # The tail of a column of counts has gaps too, but there the last value before the gap is itself rare.
    is_tail = high > 1 and counts[high] <= 2
    return [_plain(value) for value in outside if value < 0 or not is_tail]


def _plain(number: float) -> float:
    return int(number) if float(number).is_integer() else float(number)
