"""Copied variables, and where their copies are put on the canvas."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

import numpy as np

from . import Array
from .variables import Variable

Clipping: TypeAlias = Mapping[int, Variable]
"""Copied variables, by the ids that they had."""

_MOST_STEPS = 12  # how far the search goes in each direction for a place that is both free and in view


def paste_shift(
    clipping: Clipping,
    taken: Iterable[Sequence[float]],
    view: Sequence[float] | None = None,
    box: Sequence[float] = (90, 45),
) -> tuple[float, float]:
    """How far to move copies from their originals, so that they cover no variable and are in view if there is room.

    Parameters
    ----------
    clipping
        The variables to paste.
    taken
        The positions of the model's variables.
    view
        The left, top, right and bottom of what the canvas shows.
    box
        The width and height that a variable needs for itself.
    """
    places = np.array([variable.position for variable in clipping.values() if variable.position]).reshape(-1, 2)
    others, size = np.array(list(taken)).reshape(-1, 2), np.array(box)
    if not len(places):
        return 0.0, 0.0
    low, high = np.array([-np.inf, -np.inf, np.inf, np.inf] if view is None else view).reshape(2, 2)

    def in_view(shift: Array) -> bool:
        return bool(np.all(places + shift >= low + size / 2) and np.all(places + shift <= high - size / 2))

    def is_free(shift: Array) -> bool:
        return not (np.abs((places + shift)[:, None] - others) < size).all(axis=-1).any()

    # The search starts at the originals if they are in view, and otherwise in the middle of the view.
    start = np.zeros(2)
    if not in_view(start):
        start = np.round((low + high - places.min(axis=0) - places.max(axis=0)) / 2)
    # Nearer places come first, and of those the ones to the right and below.
    stride = np.ceil(0.6 * size)
    steps = itertools.product(range(-_MOST_STEPS, _MOST_STEPS + 1), repeat=2)
    nearby = (start + stride * step for step in sorted(steps, key=lambda s: (max(map(abs, s)), -sum(s))))
    further = (start + stride * count for count in itertools.count())
    x, y = next(filter(is_free, itertools.chain(filter(in_view, nearby), further)))
    return float(x), float(y)
