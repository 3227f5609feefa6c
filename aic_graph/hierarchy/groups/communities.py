"""Communities of a weighted graph, by modularity. Nothing here knows about information."""

from __future__ import annotations

import heapq
import random
from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    import networkx as nx

Edge: TypeAlias = tuple[int, int, float]
Parts: TypeAlias = list[list[int]]

_RUNS = 8
"""Louvain's method depends on the order of the nodes, so the best of this many seeded runs is kept."""

_EDGES_FOR_ALL_RUNS = 40_000
"""A graph with many edges gets fewer runs, so that they go through about this many edges in all."""

_LEAST_MODULARITY = 0.05
"""Below this, a division is an accident of the weights. The items of one scale score about 0, and real groups 0.2."""


def contracted(parts: Parts, edges: Sequence[Edge]) -> nx.Graph[int]:
    """The graph with a node for each part. The edges within a part become a loop, which keeps its degree."""
    import networkx as nx

    part_of = {v: i for i, part in enumerate(parts) for v in part}
    weights: defaultdict[tuple[int, int], float] = defaultdict(float)
    for a, b, weight in edges:
        weights[min(part_of[a], part_of[b]), max(part_of[a], part_of[b])] += weight
    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from(range(len(parts)))
    graph.add_weighted_edges_from((a, b, weight) for (a, b), weight in weights.items())
    return graph


def without_ties(edges: Sequence[Edge]) -> list[Edge]:
    """The edges with their weights rounded, and then changed by a seeded millionth.

    In a symmetric model many weights are equal. Rounding errors would then decide, differently on each processor,
    and Louvain's method could move a node back and forth for ever.
    """
    generator = random.Random(0)
    return [(a, b, float(f"{weight:.7g}") * (1 + 1e-6 * generator.random())) for a, b, weight in edges]


def louvain(parts: Parts, edges: Sequence[Edge], resolution: float = 1.0) -> Parts:
    """Connected unions of the parts, with a high modularity. A higher ``resolution`` gives smaller ones."""
    import networkx as nx

    graph = contracted(parts, edges)
    if not edges:
        return parts
    runs = min(_RUNS, max(1, _EDGES_FOR_ALL_RUNS // graph.number_of_edges()))
    found = (nx.community.louvain_communities(graph, resolution=resolution, seed=seed) for seed in range(runs))
    best = max(found, key=lambda each: round(nx.community.modularity(graph, each, resolution=resolution), 12))
    # The method can leave a community in pieces, when the node that joined them has moved away.
    pieces = (piece for community in best for piece in nx.connected_components(graph.subgraph(community)))
    return sorted(sorted(v for i in piece for v in parts[i]) for piece in pieces)


def communities(parts: Parts, edges: Sequence[Edge]) -> Parts:
    """The communities that Louvain's method finds or, if the graph has no clear ones, its connected components."""
    import networkx as nx

    found = louvain(parts, edges)
    graph = contracted(found, edges)
    if not edges or nx.community.modularity(graph, [{node} for node in graph]) >= _LEAST_MODULARITY:
        return found
    return sorted(sorted(v for i in component for v in found[i]) for component in nx.connected_components(graph))


def merged_down(parts: Parts, edges: Sequence[Edge], count: int, within: Parts | None = None) -> Parts:
    """Merge two parts at a time until ``count`` are left, or no edge joins two.

    The pair to merge is the one that a falling resolution would merge first: that with the most weight between its
    parts, for the product of their degrees. With ``within``, only parts of one of those larger sets are merged.
    """
    graph = contracted(parts, edges)
    degree = dict(graph.degree(weight="weight"))
    between = {i: {j: edge["weight"] for j, edge in graph[i].items() if j != i} for i in graph}
    if within is not None:
        home = {v: i for i, larger in enumerate(within) for v in larger}
        between = {i: {j: w for j, w in between[i].items() if home[parts[i][0]] == home[parts[j][0]]} for i in graph}

    def entry(i: int, j: int) -> tuple[float, int, int]:
        return -between[i][j] / (degree[i] * degree[j]), i, j

    queue = sorted(entry(i, j) for i in between for j in between[i] if i < j)
    left, new = dict(enumerate(parts)), len(parts)
    while len(left) > count and queue:
        _, i, j = heapq.heappop(queue)
        if i not in left or j not in left:
            continue
        left[new], degree[new], between[new] = left.pop(i) + left.pop(j), degree[i] + degree[j], {}
        for k, weight in [*between.pop(i).items(), *between.pop(j).items()]:
            if k in left:
                between[new][k] = between[k][new] = between[new].get(k, 0.0) + weight
        for k in between[new]:
            heapq.heappush(queue, entry(k, new))
        new += 1
    return sorted(map(sorted, left.values()))
