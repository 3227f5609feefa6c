"""Finding, from the data alone, the order of labels that several columns share, such as ratings in any language."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from .._names import Name
from ..factors.algebra import Array
from ..tables.column import Column, column_of, counts_of

_FEWEST_COLUMNS = 3
_POINTS = range(3, 12)  # of a rating scale
_CLEAR_ORDER = 2  # the first axis of the dependence must be so many times as strong as the next
_FEWEST_FOR_A_PARABOLA = 5  # labels; with fewer, almost any two axes fit one
_OFF_THE_PARABOLA = 0.15  # the share of an axis's variance


def with_shared_orders(columns: Sequence[Column]) -> list[Column]:
    """The columns, of which those that use one set of labels are made ordinal if their dependence shows an order."""
    found = list(columns)
    candidates = [v for v, c in enumerate(columns) if c.kind == "nominal" and len(c.states) in _POINTS and not c.remark]
    while len(candidates) >= _FEWEST_COLUMNS:
        # An item can lack an answer that nobody gave, so the labels of one column may be a part of another's.
        labels = max((columns[v].states for v in candidates), key=len)
        alike = [v for v in candidates if set(columns[v].states) <= set(labels)]
        candidates = [v for v in candidates if v not in alike]
        if len(alike) >= _FEWEST_COLUMNS and (order := _order([_on_scale(columns[v], labels) for v in alike])):
            remark = f"in the order that the data shows ({' < '.join(map(str, order))})"
            for v in alike:
                found[v] = _on_scale(columns[v], order)._replace(remark=remark)
    return found


def _on_scale(column: Column, labels: list[Name]) -> Column:
    codes = np.array([*map(labels.index, column.states), -1])[column.codes]
    scale = pd.CategoricalDtype(pd.Index(labels, dtype=object, tupleize_cols=False), ordered=True)
    values = pd.Series(pd.Categorical.from_codes(codes, dtype=scale), column.values.index)
    return column_of(column.name, "ordinal", values, column.weights)


def _order(columns: list[Column]) -> list[Name] | None:
    """The labels along the main axis of a correspondence analysis of each column with its strongest partner.

    The result is None if no axis stands out. An order and its reverse give the same model.
    """
    counts = counts_of(columns).for_all_pairs()
    pairs, size = counts.pairs(), len(columns[0].states)
    proved = pairs.bits - pairs.chance(len(columns))
    inertia, shares = np.zeros((size, size)), np.zeros(size)
    for v in np.flatnonzero(proved.max(axis=1) > 0).tolist():
        joint = counts.table([v, int(proved[v].argmax())])
        residuals = _standardised_residuals(joint / joint.sum())
        inertia += residuals @ residuals.T
        shares += joint.sum(axis=1) / joint.sum()
    strengths, axes = np.linalg.eigh(inertia)
    if not shares.all():
        return None
    positions = _positions(strengths[::-1], (axes / np.sqrt(shares)[:, None]).T[::-1])
    if positions is None:
        return None
    order = np.argsort(positions).tolist()
    return [columns[0].states[at] for at in min(order, order[::-1])]


def _positions(strengths: Array, axes: Array) -> Array | None:
    """The axis, among those given strongest first, that puts the labels in order; None if there is none.

    Some people favour the ends of every scale. That makes an axis which can be as strong as the order itself, and
    which is a parabola in the order. So one of two strong axes is taken if the other is its square.
    """
    if strengths[0] > _CLEAR_ORDER * strengths[1]:
        return np.asarray(axes[0])
    if len(axes) < _FEWEST_FOR_A_PARABOLA or strengths[0] <= _CLEAR_ORDER * strengths[2]:
        return None

    def unexplained(order: Array, parabola: Array) -> float:
        return float(np.var(parabola - np.polyval(np.polyfit(order, parabola, 2), order)) / np.var(parabola))

    if min(len(np.unique(axis.round(6))) for axis in axes[:2]) < 3:  # no parabola can be fitted
        return None
    first, second = unexplained(axes[0], axes[1]), unexplained(axes[1], axes[0])
    return np.asarray(axes[0 if first <= second else 1]) if min(first, second) < _OFF_THE_PARABOLA else None


def _standardised_residuals(joint: Array) -> Array:
    independent = np.outer(joint.sum(axis=1), joint.sum(axis=0))
    return np.asarray((joint - independent) / np.sqrt(np.where(independent > 0, independent, 1)))
