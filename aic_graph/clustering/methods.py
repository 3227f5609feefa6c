"""Which algorithm serves which method and oracle."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from typing import Literal, TypeAlias

from ..errors import BudgetExceeded
from ..hierarchy.level import Level
from ..oracles.protocol import ForestOracle, HypergraphOracle, Oracle
from . import tuning
from .bounded.search import bounded_levels
from .chow_liu import chow_liu_levels
from .context import Deadline, Request, SearchContext
from .exact.search import joined_levels
from .hypergraph import hypergraph_levels
from .sampled.search import sampled_levels
from .single_linkage import forest_levels
from .textbook import textbook_levels

Method: TypeAlias = Literal["exact", "textbook", "sampled", "bounded", "chow-liu"]


def levels_of(context: SearchContext, method: Method, request: Request) -> Iterator[Level]:
    """The levels, highest first and lazily. Those that the request does not need may be left out."""
    if context.oracle.size < 2:
        return
    context = context.on(context.oracle)
    if method == "bounded":
        yield from _bounded(context, request)
        return
    if method == "sampled" and can_sample(context.oracle):
        yield from sampled_levels(context, request)
        return
    algorithm = {"textbook": _textbook, "chow-liu": _chow_liu}.get(method, _exact)
    if request.time_limit is None:
        yield from algorithm(context, request)
        return
    deadline = Deadline(request.time_limit)
    for level in algorithm(context.until(deadline), request):
        left = deadline.left
        yield level
        deadline.at += left - deadline.left  # the caller's time between levels does not count


def can_sample(oracle: Oracle) -> bool:
    """Whether the sampled method serves this source. It hands any other, and any tree, to the exact method."""
    return not isinstance(oracle, ForestOracle) and oracle.network_view() is not None


def exact_levels(oracle: Oracle) -> list[Level]:
    """Every level, by the default method."""
    return list(levels_of(SearchContext(oracle), "exact", Request()))


def _exact(context: SearchContext, request: Request) -> Iterator[Level]:
    oracle = context.oracle
    if isinstance(oracle, ForestOracle):
        return forest_levels(context, oracle.edge_information())
    if isinstance(oracle, HypergraphOracle):
        return hypergraph_levels(oracle.size, oracle.hyperedges(), request.floor, context.check_cancelled)
    return joined_levels(context, request)


def _textbook(context: SearchContext, request: Request) -> Iterator[Level]:
    return textbook_levels(context)


def _chow_liu(context: SearchContext, request: Request) -> Iterator[Level]:
    if isinstance(context.oracle, ForestOracle):  # it is its own best tree
        return (level._replace(bounds=(level.gamma, level.gamma)) for level in _exact(context, request))
    return chow_liu_levels(context)


def _bounded(context: SearchContext, request: Request) -> list[Level]:
    """The bounded method's levels. Trees, hypergraphs and early stops are often quick, so they first try exactly."""
    if isinstance(context.oracle, ForestOracle):  # no method gives a complete hierarchy of a tree sooner
        return list(_exact(context, request))
    deadline = Deadline(request.time_limit or tuning.DEFAULT_SECONDS)
    if request.stops_early or isinstance(context.oracle, HypergraphOracle):
        with contextlib.suppress(BudgetExceeded):
            return list(_exact(context.until(Deadline(tuning.STAGE_SHARE * deadline.left)), request))
    return bounded_levels(context, request, deadline)
