"""Which edges a picture has, and the mutual information on each, as far as it can be found in a few seconds."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...budget import memory_budget
from ...errors import BudgetExceeded, InputError
from ...hierarchy.level import TOLERANCE
from ...hierarchy.question import Question
from ...models.source import Source
from ...oracles.chow_liu import chow_liu_edges
from ...oracles.protocol import ForestOracle, Oracle
from ...oracles.registry import oracle_for
from ..shapes import Indices

_MOST_VARIABLES = 2000
_MOST_EDGES = 20_000
_INSTEAD = "plot(overview=True) and plot_dendrogram() draw a hierarchy of any size."

_SECONDS_FOR_TREE = 30.0  # of CPU time, for the Chow–Liu tree of a source with no graph
_SECONDS = 2.0  # of CPU time, for all the edges of one picture
_QUICK_STATES = 1 << 10  # the work allowed for a first lower bound on what two boxes share
_EXACT_STATES = 1 << 18  # and for the exact value


@dataclass(frozen=True)
class DrawnGraph:
    """Edges as pairs of places among the variables shown, and a sentence to show if they are not the model's own."""

    edges: Indices
    directed: bool = False
    note: str = ""


class Information(NamedTuple):
    """A value in bits, or a lower bound on it. It is None if nothing was found in time."""

    bits: float | None
    exact: bool = True


def drawn_graph(model: Source, shown: Sequence[int]) -> DrawnGraph:
    """The model's graph between some of its variables, or their Chow–Liu tree if it has none.

    Raises `InputError` if it is too large to draw.
    """
    if (n := len(shown)) > _MOST_VARIABLES:
        raise InputError(
            f"A graph of {n:,} variables is too large to draw: the most is {_MOST_VARIABLES:,}. {_INSTEAD}"
        )
    graph = model.graph()
    if graph is None:
        return _chow_liu(model, tuple(shown), memory_budget())
    place = {model.variables[v]: i for i, v in enumerate(shown)}
    pairs = [(place[a], place[b]) for a, b in graph.edges() if a != b and a in place and b in place]
    if len(pairs) > _MOST_EDGES:
        raise InputError(
            f"A graph of {len(pairs):,} edges is too large to draw: the most is {_MOST_EDGES:,}. {_INSTEAD}"
        )
    return DrawnGraph(_array(pairs), graph.is_directed())


def edge_information(model: Source, edges: Iterable[Sequence[int]]) -> list[Information]:
    """What the two variables of each edge share."""
    return list(_of_edges(model, tuple((a, b) for a, b in edges), memory_budget()))


def shared_information(question: Question, pairs: Iterable[tuple[int, int]]) -> list[Information]:
    """What each two sets of clustered variables share, given the variables that the question takes as known."""
    return list(_of_sets(question, tuple(pairs), memory_budget()))


# The caches below have the memory budget in their keys, because a larger budget may give a better answer.
@lru_cache(4)
def _chow_liu(model: Source, shown: tuple[int, ...], _budget: int) -> DrawnGraph:
    oracle, tick = Question(model, shown).oracle(), _time_check(_SECONDS_FOR_TREE)
    oracle.set_cancel_check(tick)
    try:
        tree = chow_liu_edges(oracle, tick)
    except BudgetExceeded:
        return DrawnGraph(_array([]), note="The source has no graph, and its Chow–Liu tree is out of reach.")
    note = "The source has no graph of its own: the edges are its Chow–Liu tree."
    pairs = [(a, b) for a, b, bits in tree if bits > TOLERANCE]  # an edge of 0 bits would suggest a link
    if not pairs:
        note = "The source has no graph of its own, and every two variables are independent."
    return DrawnGraph(_array(pairs), note=note if tree else "")


def _array(pairs: list[tuple[int, int]]) -> Indices:
    return np.array(pairs, np.intp).reshape(-1, 2)


def _time_check(seconds: float) -> Callable[[], None]:
    """A function that raises once this thread has computed for so long."""
    deadline = time.thread_time() + seconds

    def check() -> None:
        if time.thread_time() > deadline:
            raise BudgetExceeded("This takes too long for a picture.")

    return check


@lru_cache(4)  # models that differ only in their positions are equal, so moving a node asks for nothing again
def _of_edges(model: Source, edges: tuple[tuple[int, int], ...], _budget: int) -> list[Information]:
    oracle = oracle_for(model)
    if isinstance(oracle, ForestOracle):
        known = {frozenset((a, b)): bits for a, b, bits in oracle.edge_information()}
        if all(frozenset(edge) in known for edge in edges):
            return [Information(known[frozenset(edge)]) for edge in edges]
    pairs = [(1 << a, 1 << b) for a, b in edges]
    return [Information(bits) for bits in _in_time(oracle, oracle.mutual_information, pairs, _SECONDS)]


@lru_cache(16)
def _of_sets(question: Question, pairs: tuple[tuple[int, int], ...], _budget: int) -> list[Information]:
    """Rough lower bounds for all come first, so that a few hard pairs cannot leave the others with nothing."""
    oracle, deadline = question.oracle(), time.thread_time() + _SECONDS
    rough = _in_time(oracle, lambda a, b: oracle.mi_lower_bound(a, b, _QUICK_STATES), pairs, 0.8 * _SECONDS)
    order = sorted(range(len(pairs)), key=lambda i: -(rough[i] or 0.0))
    left = deadline - time.thread_time()
    exact = _in_time(oracle, lambda a, b: oracle.gains(a, [b], _EXACT_STATES)[0], [pairs[i] for i in order], left)
    found = dict(zip(order, exact, strict=True))
    return [Information(rough[i], False) if found[i] is None else Information(found[i]) for i in range(len(pairs))]


def _in_time(
    oracle: Oracle, ask: Callable[[int, int], float], pairs: Sequence[tuple[int, int]], seconds: float
) -> list[float | None]:
    """The answer for each pair, or None where memory or time do not suffice."""
    deadline = time.thread_time() + seconds
    found: list[float | None] = [None] * len(pairs)
    for i, pair in enumerate(pairs):
        if (left := deadline - time.thread_time()) <= 0:
            break
        oracle.set_cancel_check(_time_check(left / 3))  # so that one hard pair leaves time for the rest
        with contextlib.suppress(BudgetExceeded):
            found[i] = ask(*pair)
    return found
