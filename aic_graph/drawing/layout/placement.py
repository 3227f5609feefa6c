"""Positions that a user or a file gives: filling in the rest, and making room for the labels."""

from __future__ import annotations

import itertools
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ..shapes import Floats, Indices
from .packing import PAGE, folded

_ROOM = 26.0  # between two boxes: enough for an arrow, or two outlines
_ROW = 75.0


def completed(given: Floats, sizes: Floats, edges: Indices, directed: bool, automatic: Callable[[], Floats]) -> Floats:
    """The ``given`` centres, with a free place for each row that is NaN."""
    placed = ~np.isnan(given[:, 0])
    if not placed.any():
        return automatic() if len(given) else given
    at = given.copy()
    mostly_missing = placed.mean() < 0.5
    if mostly_missing:
        guide = automatic()
        at[~placed] = guide[~placed] + (given - guide)[placed].mean(axis=0)
    tails, heads = edges.T
    for v in np.flatnonzero(~placed).tolist():
        if not mostly_missing:
            down = np.array([0, _ROW * directed])
            parents, children = tails[(heads == v) & placed[tails]], heads[(tails == v) & placed[heads]]
            wishes = np.concatenate([at[parents] + down, at[children] - down])
            at[v] = (wishes if len(wishes) else at[placed]).mean(axis=0)
        at[v] = _free_place(at, sizes, v, placed, _ROOM * (0.6 if mostly_missing else 1.5))
        placed[v] = True
    return at


def spread_out(given: Floats, sizes: Floats) -> Floats:
    """The same picture, enlarged until the boxes have room, and brought down to a page if it is larger.

    Boxes that still overlap step aside.
    """
    known = np.flatnonzero(~np.isnan(given[:, 0]))
    if len(known) < 2:
        return given
    at, own = given[known], sizes[known]
    with np.errstate(divide="ignore", over="ignore"):
        by_axis = [((own[:, k] + own[:, [k]]) / 2 + _ROOM) / abs(at[:, k] - at[:, [k]]) for k in (0, 1)]
    needed = np.minimum(*by_axis)
    needed = np.where(needed < 1e12, needed, 0).max(axis=1)  # no scale separates two boxes that are on one spot
    scale = min(needed.max(), 1.5 * np.median(needed))
    if scale > 1 or 0 < needed.max() < 0.2:
        at = at * scale
    for v in range(1, len(at)):
        at[v] = _free_place(at, own, v, np.arange(len(at)) < v, _ROOM * 0.6)
    for axis in np.argsort(-np.ptp(at, axis=0), kind="stable").tolist():
        at = _squeezed(at, own, axis)
    spread = given.copy()
    spread[known] = folded(at, own)
    return spread


def _squeezed(at: Floats, sizes: Floats, axis: int) -> Floats:
    """The boxes moved together along an axis until they take one page, or touch. Their order is kept."""
    order = at[:, axis].argsort(kind="stable")
    along, across, (length, breadth) = at[order, axis], at[order, 1 - axis], sizes[order][:, [axis, 1 - axis]].T
    if along[-1] - along[0] <= PAGE:
        return at
    steps, moved = np.diff(along), along.copy()
    lanes = np.flatnonzero(steps) + 1  # boxes in line stay in line
    for share in np.array([1, 0.6, 0.2]) * PAGE / steps.sum():
        for start, end in itertools.pairwise([*lanes, len(at)]):
            facing = (
                abs(across[start:end, None] - across[:start]) < (breadth[start:end, None] + breadth[:start] + _ROOM) / 2
            )
            clear = moved[:start] + (length[start:end, None] + length[:start]) / 2 + _ROOM
            moved[start:end] = max(moved[start - 1] + share * steps[start - 1], clear[facing].max(initial=-np.inf))
        if moved[-1] - moved[0] <= 1.1 * PAGE:
            break
    squeezed = at.copy()
    squeezed[order, axis] = moved
    return squeezed


def _free_place(at: Floats, sizes: Floats, v: int, placed: NDArray[np.bool_], room: float) -> Floats:
    """The place nearest to ``at[v]`` where its box is ``room`` away from every placed box."""
    others, apart = at[placed], (sizes[placed] + sizes[v]) / 2 + room
    radius, places = 0.0, at[[v]]
    while True:
        near = (abs(others - at[v]) < apart + radius).all(axis=1)
        free = (abs(places[:, None] - others[near]) >= apart[near]).any(axis=2).all(axis=1)
        if free.any():
            return np.asarray(places[free.argmax()])
        radius = radius * 1.1 + 8
        angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
        angles = angles[np.argsort(abs(np.sin(angles)), kind="stable")]  # sideways first
        places = at[v] + radius * np.column_stack([np.cos(angles), np.sin(angles)])
