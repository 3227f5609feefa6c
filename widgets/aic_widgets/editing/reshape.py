"""What becomes of a table's typed numbers when its variable gains or loses a parent or a state."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from . import Array
from .presets import is_uniform

Origins: TypeAlias = Sequence[int | None]
"""For each state after an edit, the number that it had before, or None if it is new."""


def with_parent(table: Array, parent_width: int) -> Array:
    """The table with a new last parent, which has ``parent_width`` states.

    The old rows serve the parent's first state. For each of its other states, a row is the mean of the old row and
    certainty of one state of the child, so that the new edge carries information.
    """
    certainties = np.eye(table.shape[-1])
    slices = [table]
    for state in range(1, parent_width):
        certainty = certainties[state % len(certainties)]
        if np.abs(table - certainty).max() < 0.25:  # the mean would hardly differ from the old rows
            certainty = np.roll(certainty, 1)
        slices.append((table + certainty) / 2)
    return np.stack(slices, axis=-2)


def with_states(table: Array, origins: Origins) -> Array:
    """The table after its variable's states were added to, removed or reordered.

    A new state has probability 0, and the others keep their proportions. A uniform table stays uniform.
    """
    new = _rearranged(table, -1, origins, 0.0)
    if is_uniform(table):
        return np.full_like(new, 1 / len(origins))
    removed = [state for state in range(table.shape[-1]) if state not in origins]
    # Rescaling a row that lost nothing would only disturb its last digits.
    return np.where(table[..., removed].any(axis=-1, keepdims=True), conditional(new), new)


def with_parent_states(table: Array, axis: int, origins: Origins) -> Array:
    """The table after the states of one parent changed. The rows for a new state are uniform."""
    return _rearranged(table, axis, origins, 1 / table.shape[-1])


def conditional(weights: Array) -> Array:
    """Rows rescaled to sum to 1. A row of zeros becomes uniform."""
    filled = np.where(weights.any(axis=-1, keepdims=True), weights, 1.0)
    return np.asarray(filled / filled.sum(axis=-1, keepdims=True))


def _rearranged(table: Array, axis: int, origins: Origins, filler: float) -> Array:
    """The slices along one axis in their new order, with ``filler`` in each new one."""
    padded = np.concatenate([table, np.full_like(table.take([0], axis=axis), filler)], axis=axis)
    return np.asarray(padded.take([-1 if origin is None else origin for origin in origins], axis=axis))
