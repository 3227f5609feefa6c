"""Tables of conditional probabilities from counts."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from .._arguments import is_number
from .._names import Name
from ..budget import largest_table, refusal
from ..errors import InputError
from ..factors.algebra import Array

if TYPE_CHECKING:
    from ..tables.counting import Counts


def conditional_table(counts: Counts, child: int, parents: Sequence[int], pseudocount: float) -> Array:
    """A variable's probabilities, with ``pseudocount`` added to each count."""
    return normalised(counts.table([*parents, child]) + pseudocount)


def normalised(table: Array) -> Array:
    """Counts as probabilities along the last axis. A row with no count at all is uniform."""
    table = np.where(table.sum(axis=-1, keepdims=True) > 0, table, 1.0)
    return np.asarray(table / table.sum(axis=-1, keepdims=True))


def check_size(variable: Name, shape: Sequence[int]) -> None:
    """Refuse a table of probabilities that is over the memory budget."""
    if math.prod(shape) > largest_table():
        raise refusal(math.prod(shape), f"Fitting {variable!r}")


def check_pairs(names: Sequence[Name], cards: Sequence[int]) -> None:
    """Refuse columns of which some pair has too many joint states to count within the memory budget."""
    widest = sorted(range(len(names)), key=cards.__getitem__)[-2:]
    check_size(names[widest[-1]], [cards[v] for v in widest])


def checked_pseudocount(pseudocount: object) -> float:
    if not is_number(pseudocount) or not 0 <= float(pseudocount) < math.inf:
        raise InputError(f"pseudocount must be a number from 0, not {pseudocount!r}.")
    return float(pseudocount)
