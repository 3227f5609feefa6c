"""Reading a pandas Series or DataFrame by its labels, so that their order never changes its meaning."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from .._names import Name, listing


def is_labelled(table: object) -> bool:
    """Whether it is a Series or a DataFrame. pandas need not be imported to tell."""
    return hasattr(table, "iloc")


def with_columns_for(table: Any, last: Name) -> Any:
    """The table with the states of ``last`` as its columns. It is transposed if its index is named after ``last``."""
    return table.T if table.ndim == 2 and table.index.name == last != table.columns.name else table


def by_labels(
    table: Any,
    axes: Sequence[Sequence[Name]],
    states: Mapping[Name, Sequence[Name]],
    error: Callable[[str], Exception],
) -> Any:
    """The values of a table whose axes each run over the states of some variables, in the order of those states.

    An axis that is only numbered 0, 1, … stays as it is, unless those numbers are the states.
    """
    table = with_columns_for(table, axes[-1][-1])
    if table.ndim != len(axes):
        forms = {1: "a Series", 2: "a DataFrame"}
        hint = " Try its .unstack(fill_value=0)." if len(axes) == 2 and table.index.nlevels > 1 else ""
        raise error(
            f"expected {forms.get(len(axes), f'an array with {len(axes)} axes')}, not {forms[table.ndim]}.{hint}"
        )
    orders = []
    for axis, variables in zip(table.axes, axes, strict=True):
        if len(variables) > 1 and set(axis.names) == set(variables):
            labels = list(axis.reorder_levels([list(axis.names).index(v) for v in variables]))
        else:
            labels = list(axis)
        # One setting more than there are labels shows a mismatch, and there may be far too many to list them all.
        settings = itertools.islice(itertools.product(*(states[v] for v in variables)), len(labels) + 1)
        wanted = [setting[0] if len(setting) == 1 else setting for setting in settings]
        place = {label: i for i, label in enumerate(labels)}
        if len(labels) == len(wanted) and place.keys() == set(wanted):
            orders.append([place[label] for label in wanted])
        elif labels == list(range(len(labels))):
            orders.append(labels)
        else:
            raise error(
                f"the labels {listing(labels)} are not the states of {listing(variables)}, which are "
                f"{listing(wanted)}. To read the table by position, pass its .to_numpy()."
            )
    return table.to_numpy()[np.ix_(*orders)]


def on_scope(
    table: Any, scope: Sequence[Name], states: dict[Name, tuple[Name, ...]], error: Callable[[str], Exception]
) -> Any:
    """`by_labels` for one variable on each axis. A variable that is not in ``states`` is added with its labels."""
    for variable, axis in zip(scope, with_columns_for(table, scope[-1]).axes, strict=False):
        states.setdefault(variable, tuple(dict.fromkeys(axis)))
    return by_labels(table, [[v] for v in scope], states, error)
