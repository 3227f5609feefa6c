"""Turning the conditional tables that users write into checked arrays."""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._names import Name, listing, suggestion
from .._warn import warn
from ..errors import ModelError
from ..factors.algebra import Array
from .labelled import by_labels, is_labelled, with_columns_for

SILENT_SLACK = 1e-6
"""A row whose sum is this near to 1 is rescaled silently, and an entry this little below 0 is 0."""
WARNED_SLACK = 0.02
"""A row whose sum is this near to 1 is rescaled with a warning; any other is an error."""
MOST_PARENTS = 60
"""NumPy arrays have at most 64 axes."""

_ROUNDING = 1e-12  # keeps a sum that is on a limit in decimal from crossing it in binary


class Family(NamedTuple):
    """A variable with its parents, and the states of each: the axes of one table."""

    variable: Name
    states: tuple[Name, ...]
    parents: tuple[Name, ...]
    parent_states: tuple[tuple[Name, ...], ...]

    @property
    def shape(self) -> tuple[int, ...]:
        return (*map(len, self.parent_states), len(self.states))

    def condition(self, row: int) -> str:
        """The parent states of a row, such as ``Rain='yes', Season='dry'``.

        Parameters
        ----------
        row
            Its number, from 0, with the last parent changing fastest.
        """
        parts = []
        for parent, states in zip(self.parents[::-1], self.parent_states[::-1], strict=True):
            row, at = divmod(row, len(states))
            parts.append(f"{parent}={states[at]!r}")
        return ", ".join(reversed(parts))

    def place(self, row: int | None) -> str:
        """Words for a place in the table, such as ``the table of 'Wet', row 1 (Rain='yes')``.

        Parameters
        ----------
        row
            The number of a row, or None for the whole table.
        """
        where = f"the table of {self.variable!r}"
        return f"{where}, row {row} ({self.condition(row)})" if row is not None and self.parents else where

    def error(self, cause: str, row: int | None = None) -> ModelError:
        """An error that names the place in the table.

        Parameters
        ----------
        cause
            What is wrong, in words that follow a colon.
        row
            The number of the row at fault, or None for the whole table.
        """
        return ModelError(f"In {self.place(row)}: {cause}", self.variable, row)


def implied_states(variable: Name, table: Any, has_parents: bool) -> tuple[Name, ...]:
    """The states of a variable that was given none: the keys or labels of its first row, or 0, 1, …"""
    row = table
    if has_parents and isinstance(row, Mapping):
        row = next(iter(row.values()), ())
    if isinstance(row, list | tuple) and row and is_labelled(row[0]):
        row = row[0]
    if is_labelled(row):
        row = dict.fromkeys(with_columns_for(row, variable).axes[-1])
    if not isinstance(row, Mapping | Sequence):
        row = np.asarray(row)
    while _is_list(row) and len(row) and (_is_list(row[0]) or isinstance(row[0], Mapping)):
        row = row[0]
    if not (_is_list(row) or isinstance(row, Mapping)) or not len(row):
        raise ModelError(f"The table of {variable!r} must hold rows of probabilities, not {table!r}.", variable)
    return tuple(row) if isinstance(row, Mapping) else tuple(range(len(row)))


def as_rows(family: Family, table: Any) -> Array:
    """A table in any accepted form as an array with one row for each setting of the parents."""
    if len(family.parents) > MOST_PARENTS:
        raise family.error(f"{len(family.parents)} parents are too many; the limit is {MOST_PARENTS}.")
    shape = family.shape
    flat = (math.prod(shape[:-1]), shape[-1])
    if isinstance(table, Mapping):
        rows = _rows_by_condition(family, table) if family.parents else [table]
        return np.array([_row(family, i, row) for i, row in enumerate(rows)])
    if is_labelled(table):
        table = _unlabelled(family, table)
    elif isinstance(table, list | tuple) and any(map(is_labelled, table)):
        table = [_row(family, i, row) for i, row in enumerate(table)]
    try:
        array = np.asarray(table)
        if array.dtype.kind == "c":
            raise TypeError
        array = array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        if not _is_list(table):
            raise family.error(f"expected rows of probabilities, not {table!r}.") from None
        rows = table if family.parents else [table]
        if len(rows) != flat[0]:
            raise family.error(f"expected {flat[0]} rows of {flat[1]} numbers each.") from None
        return np.array([_row(family, i, row) for i, row in enumerate(rows)])
    if array.shape not in (shape, flat):
        wanted = f"{flat[1]} probabilities, one for each state"
        if family.parents:
            wanted = f"{flat[0]} rows, one for each setting of {listing(family.parents)}, of {wanted}"
        hint = " It looks transposed." if array.shape == flat[::-1] else ""
        raise family.error(f"the shape is {array.shape}; expected {wanted}.{hint}")
    return array.reshape(flat)


def normalised(families: Sequence[Family], tables: Sequence[Array]) -> tuple[Array, ...]:
    """Read-only copies of ``tables`` whose rows sum to 1, with one axis for each parent.

    All tables are checked in one pass over one buffer, which keeps a 100,000-node tree quick.
    A row that is already right to rounding is left as it is, so saving and reopening changes no bit.
    """
    if not tables:
        return ()
    values = np.concatenate([table.ravel() for table in tables])
    heights = np.array([len(table) for table in tables])
    widths = np.repeat([table.shape[1] for table in tables], heights)
    starts = np.cumsum(widths) - widths  # where each row starts among the values
    first_rows = np.cumsum(heights) - heights  # where each table starts among the rows

    def locate(row: int) -> tuple[Family, int]:
        """The table that a row belongs to, and its number there."""
        at = int(np.searchsorted(first_rows, row, side="right")) - 1
        return families[at], int(row - first_rows[at])

    values[(values < 0) & (values >= -SILENT_SLACK)] = 0  # what rounding leaves of 1 minus the other entries
    faulty = ~np.isfinite(values) | (values < 0)
    if faulty.any():
        entry = int(faulty.argmax())
        row = int(np.searchsorted(starts, entry, side="right")) - 1
        family, local = locate(row)
        cause = "negative" if values[entry] < 0 else "NaN" if np.isnan(values[entry]) else "infinite"
        state = family.states[entry - starts[row]]
        raise family.error(f"the probability of state {state!r} is {cause} ({values[entry]}).", local)

    with np.errstate(over="ignore"):
        sums = np.add.reduceat(values, starts)
    slack = np.abs(sums - 1)
    faulty = slack > WARNED_SLACK + _ROUNDING
    if faulty.any():
        row = int(faulty.argmax())
        family, local = locate(row)
        raise family.error(f"the probabilities sum to {sums[row]:.6g}, not 1.", local)
    loose = np.flatnonzero(slack > SILENT_SLACK + _ROUNDING)
    if len(loose):
        family, local = locate(loose[0])
        others = f" So were {len(loose) - 1} more." if len(loose) > 1 else ""
        warn(
            f"In {family.place(local)}: the probabilities sum to {sums[loose[0]]:.7g}; "
            f"the row was rescaled to sum to 1.{others}"
        )
    right_to_rounding = slack <= 2 * widths * np.finfo(float).eps
    values /= np.repeat(np.where(right_to_rounding, 1.0, sums), widths)
    values.flags.writeable = False
    return tuple(
        values[start : start + table.size].reshape(family.shape)
        for start, table, family in zip(starts[first_rows].tolist(), tables, families, strict=True)
    )


def _is_list(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def _rows_by_condition(family: Family, table: Mapping[Any, Any]) -> list[Any]:
    unused = dict(table)
    rows = []
    for i, key in enumerate(itertools.product(*family.parent_states)):
        bare = len(key) == 1 and key[0] in unused
        if not bare and key not in unused:
            given = f" The rows given are {listing(table)}." if table else ""
            raise family.error(f"the row is missing.{given}", i)
        rows.append(unused.pop(key[0] if bare else key))
    if unused:
        raise family.error(f"{next(iter(unused))!r} is not a setting of {listing(family.parents)}.")
    return rows


def _unlabelled(family: Family, table: Any) -> Any:
    if not family.parents and table.ndim == 2 and len(table) == 1:
        table = table.iloc[0]
    states = {family.variable: family.states, **dict(zip(family.parents, family.parent_states, strict=True))}
    return by_labels(table, [*filter(None, [family.parents]), [family.variable]], states, family.error)


def _row(family: Family, i: int, row: Any) -> list[float]:
    if is_labelled(row):
        row = by_labels(row, [[family.variable]], {family.variable: family.states}, partial(family.error, row=i))
    if isinstance(row, Mapping):
        for state in row:
            if state not in family.states:
                raise family.error(f"unknown state {state!r}. {suggestion(state, family.states)}", i)
        for state in family.states:
            if state not in row:
                raise family.error(f"state {state!r} has no probability.", i)
        row = [row[state] for state in family.states]
    if not _is_list(row) or len(row) != len(family.states):
        raise family.error(f"expected {len(family.states)} probabilities, one for each state, not {row!r}.", i)
    try:
        return [float(value) for value in row]
    except (TypeError, ValueError, OverflowError):
        raise family.error(f"{row!r} holds something that is not a number.", i) from None
