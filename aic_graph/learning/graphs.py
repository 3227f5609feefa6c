"""The directed graphs that users give."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any

from .._arguments import is_graph_view
from .._names import Name
from ..errors import InputError, ModelError
from ..models.bayesian_network import BayesianNetwork


def parents_of(graph: Any) -> dict[Name, list[Name]]:
    """The parents of each node of a directed graph in any accepted form."""
    if hasattr(graph, "columns") or isinstance(graph, str | os.PathLike):
        raise InputError("The data comes first and the graph second: ag.fit_network(data, graph).")
    if isinstance(graph, BayesianNetwork):
        return {variable: list(graph.parents(variable)) for variable in graph.variables}
    if hasattr(graph, "predecessors") and len(graph):
        return {node: list(graph.predecessors(node)) for node in graph.nodes}
    if is_graph_view(graph) and type(graph).__name__.startswith(("OutEdge", "InEdge")):
        graph = list(graph)  # the edges of a DiGraph or of a pgmpy network
    if hasattr(graph, "adj") or is_graph_view(graph) or isinstance(graph, Mapping) or not isinstance(graph, Iterable):
        raise ModelError("The graph must be directed and not empty: (parent, child) pairs, a DiGraph or a network.")
    parents: dict[Name, list[Name]] = {}
    for edge in graph:
        if not isinstance(edge, tuple | list) or len(edge) != 2:
            raise ModelError(f"An edge of the graph must be (parent, child), not {edge!r}.")
        parents.setdefault(edge[0], [])
        if edge[0] not in parents.setdefault(edge[1], []):
            parents[edge[1]].append(edge[0])
    if not parents:
        raise ModelError("The graph has no edges. For independent variables, pass a DiGraph of the nodes.")
    return parents
