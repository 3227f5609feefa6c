"""The graph that a model is drawn on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...budget import memory_budget
from ...errors import BudgetExceeded, InputError
from ...hierarchy.level import TOLERANCE
from ...hierarchy.question import Question
from ...models.source import Source
from ...oracles.chow_liu import chow_liu_edges
from .information import alarm
from .shapes import Indices

MOST_VARIABLES = 2000
_MOST_EDGES = 20_000
_SECONDS_FOR_TREE = 30.0

_INSTEAD = "plot(overview=True) and plot_dendrogram() draw a hierarchy of any size."


@dataclass(frozen=True)
class Skeleton:
    """Edges as pairs of places among the variables shown, and a sentence to show if they are not the model's own."""

    edges: Indices
    directed: bool = False
    note: str = ""


def skeleton(model: Source, shown: Sequence[int]) -> Skeleton:
    """The model's graph between some of its variables, or their Chow–Liu tree if it has none.

    Raises `InputError` if it is too large to draw.
    """
    if (n := len(shown)) > MOST_VARIABLES:
        raise InputError(f"A graph of {n:,} variables is too large to draw: the most is {MOST_VARIABLES:,}. {_INSTEAD}")
    graph = model.graph()
    if graph is None:
        return _chow_liu(model, tuple(shown), memory_budget())
    place = {model.variables[v]: i for i, v in enumerate(shown)}
    pairs = [(place[a], place[b]) for a, b in graph.edges() if a != b and a in place and b in place]
    if len(pairs) > _MOST_EDGES:
        raise InputError(
            f"A graph of {len(pairs):,} edges is too large to draw: the most is {_MOST_EDGES:,}. {_INSTEAD}"
        )
    return Skeleton(_array(pairs), graph.is_directed())


@lru_cache(4)
def _chow_liu(model: Source, shown: tuple[int, ...], _budget: int) -> Skeleton:
    oracle, tick = Question(model, shown).oracle(), alarm(_SECONDS_FOR_TREE)
    oracle.set_cancel_check(tick)
    try:
        tree = chow_liu_edges(oracle, tick)
    except BudgetExceeded:
        return Skeleton(_array([]), note="The source has no graph, and its Chow–Liu tree is out of reach.")
    note = "The source has no graph of its own: the edges are its Chow–Liu tree."
    pairs = [(a, b) for a, b, bits in tree if bits > TOLERANCE]  # an edge of 0 bits would suggest a link
    if not pairs:
        note = "The source has no graph of its own, and every two variables are independent."
    return Skeleton(_array(pairs), note=note if tree else "")


def _array(pairs: list[tuple[int, int]]) -> Indices:
    return np.array(pairs, np.intp).reshape(-1, 2)
