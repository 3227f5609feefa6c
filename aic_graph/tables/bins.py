"""Cutting measurements into bins, unless their numbers prove to be codes."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from .._arguments import is_series, is_whole
from .._names import Name
from ..errors import InputError
from .classifier import MOST_LEVELS
from .column import Column, counts_of
from .options import Bins
from .selection import named

_MOST_CODES = 200
_ROWS_PER_CODE = 3
_TRIAL_BINS = 4
_LEAST_LOST = 0.25  # bits; amounts that heap at round numbers lose a little in bins too


def default_bins(rows: int) -> int:
    """The number of bins for so many rows.

    Up to five bins, three columns have about five rows for each joint state. From there the number grows with the
    fifth root of the rows, so that the bins lose ever less while the tables of probabilities stay small.
    """
    return max(2, min(5, round((rows / 5) ** (1 / 3))), int(rows ** (1 / 5) + 1e-9))


def binning_rules(frame: pd.DataFrame, bins: Bins, declared: list[Name]) -> tuple[int | None, dict[Name, Any]]:
    """The option ``bins`` as a number for every continuous column, and a rule for each column that it names."""
    if not isinstance(bins, Mapping):
        if not (bins is None or (is_whole(bins) and bins >= 2)):
            shown = "a Series" if is_series(bins) else repr(bins)
            raise InputError(f"bins must be a number from 2, or a dict by column, not {shown}.")
        return bins, {}
    cuts = dict(zip(named(frame, list(bins)), bins.values(), strict=True))
    for name in set(declared) & set(cuts):
        raise InputError(f"Column {name!r} is in both `categorical` and `bins`.")
    return None, cuts


def binned(column: Column, rule: Any) -> Column:
    """A column of numbers in bins that are closed on the right. The rule is a number of bins, or the cut points."""
    if not column.holds_numbers:
        raise InputError(f"Column {column.name!r} cannot be cut into bins: it does not hold numbers.")
    if is_whole(rule) and rule >= 2 and column.states:
        cuts = _equal_count_cuts(column, int(rule))
    else:
        cuts = list(rule) if isinstance(rule, Sequence | np.ndarray) and not isinstance(rule, bytes) else []
        numbers = all(isinstance(cut, Real) and cut == cut for cut in cuts)
        if not cuts or not numbers or any(a >= b for a, b in itertools.pairwise(cuts)):
            raise InputError(f"The bins of {column.name!r} must be a number from 2 or rising cut points, not {rule!r}.")
    digits = next(d for d in range(6, 18) if len({f"{cut:.{d}g}" for cut in cuts}) == len(cuts))
    ends = ["-inf", *(f"{cut:.{digits}g}" for cut in cuts), "inf"]
    states: list[Name] = [f"({low}, {high}]" for low, high in itertools.pairwise(ends)]
    bin_of_state = np.append(np.searchsorted(cuts, np.array(column.states, np.float64)), -1)
    return column._replace(codes=bin_of_state[column.codes], states=states)


def discretised(columns: Sequence[Column], count: int, cuts: Mapping[Name, Any]) -> list[Column]:
    """The columns with few states each: ``count`` bins where there are too many, or those that ``cuts`` gives."""
    return [
        _cut(column, cuts.get(column.name, count)) if column.name in cuts or has_many_levels(column, count) else column
        for column in columns
    ]


def has_many_levels(column: Column, bins: int) -> bool:
    """Whether a column has an order, and more levels than are worth keeping as states."""
    most = bins if column.kind == "measurement" else max(bins, MOST_LEVELS)
    return column.kind != "nominal" and len(column.states) > most


def with_codes_found(columns: list[Column], cuts: Mapping[Name, Any]) -> list[Column]:
    """Make nominal each column of whole numbers that would lose, in bins, most of its main link with another."""
    suspects = [
        v
        for v, column in enumerate(columns)
        if has_many_levels(column, _TRIAL_BINS)
        and column.holds_whole_numbers
        and column.name not in cuts
        and len(column.states) <= min(_MOST_CODES, column.weights.sum() / _ROWS_PER_CODE)
    ]
    if not suspects:
        return columns
    counts = counts_of(discretised(columns, _TRIAL_BINS, {}) + [columns[v] for v in suspects])
    found = list(columns)
    for at, v in enumerate(suspects, len(columns)):
        others = [u for u in range(len(columns)) if u != v]
        coarse, fine = counts.against(v, others), counts.against(at, others)
        proved = fine.bits - fine.chance(len(columns))
        # An amount can have a side link that bins hide too, but then its main link shows in the bins.
        least = max(_LEAST_LOST, coarse.bits.max(initial=0))
        lost = np.where(proved > np.maximum(2 * coarse.bits, least), proved, 0)
        if lost.any():
            witness = columns[others[int(lost.argmax())]].name
            remark = f"whole numbers taken as codes, as bins would hide their link with {witness}"
            found[v] = columns[v]._replace(kind="nominal", remark=remark)
    return found


def _equal_count_cuts(column: Column, count: int) -> list[float]:
    numbers, up_to = np.array(column.states, np.float64), np.cumsum(column.state_counts())
    if len(numbers) < 2:
        return []
    count = min(count, int(up_to[-1]))
    quantiles = np.searchsorted(up_to, up_to[-1] * (np.arange(1, count) / count))
    # No cut is at the highest value, so that it keeps a bin of its own if it is the commonest.
    return list(np.unique(numbers[np.minimum(quantiles, len(numbers) - 2)]).tolist())


def _cut(column: Column, rule: Any) -> Column:
    if column.kind == "ordinal" and isinstance(column.values.dtype, pd.CategoricalDtype):
        cut = _levels_joined(column, rule)
    else:
        cut = binned(column, rule)
    what = column.remark or ("whole numbers" if column.holds_whole_numbers else "")
    return cut._replace(remark=", ".join(filter(None, [what, f"cut into {len(cut.states)} bins"])))


def _levels_joined(column: Column, rule: Any) -> Column:
    """Ordered labels in bins, each named after its first and last label."""
    positions = column._replace(states=list(range(len(column.states))), values=pd.Series(column.codes))
    bins, filled = binned(positions, rule).codes, column.codes >= 0
    used = np.unique(bins[filled])
    ends = [np.unique(np.unique(column.codes[bins == each])[[0, -1]]) for each in used]
    states: list[Name] = [" to ".join(str(column.states[end]) for end in each) for each in ends]
    return column._replace(codes=np.where(filled, np.searchsorted(used, bins), -1), states=states)
