"""Louvain's method for the communities of a weighted graph (Blondel, Guillaume, Lambiotte and Lefebvre, 2008).

networkx has this method too, but its sweeps cannot be limited. On a long chain whose weights fall steadily, the
communities creep along by one node in each sweep, and it runs for many minutes.
"""

from __future__ import annotations

import random
from collections import defaultdict, deque
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from ..._union_find import UnionFind

Edge: TypeAlias = tuple[int, int, float]
Parts: TypeAlias = list[list[int]]

_RUNS = 8
"""The result depends on the order of the nodes, so the best of this many seeded runs is kept."""

_EDGES_FOR_ALL_RUNS = 100_000
"""A graph with many edges gets fewer runs, so that they go through about this many edges in all."""

_VISITS = 20
"""How often a round may visit the average node. Most graphs need three or four visits."""


class Graph(NamedTuple):
    """For each node, the weight to each other node, and its degree, which also counts the weight inside it."""

    between: list[dict[int, float]]
    degrees: list[float]


def contracted(parts: Parts, edges: Sequence[Edge]) -> Graph:
    """The graph with a node for each part."""
    part_of = {v: i for i, part in enumerate(parts) for v in part}
    graph = Graph([{} for _ in parts], [0.0] * len(parts))
    for a, b, weight in edges:
        i, j = part_of[a], part_of[b]
        graph.degrees[i] += weight
        graph.degrees[j] += weight
        if i != j:
            graph.between[i][j] = graph.between[j][i] = graph.between[i].get(j, 0.0) + weight
    return graph


def modularity(parts: Parts, edges: Sequence[Edge], resolution: float = 1.0) -> float:
    """The share of the weight that lies inside the parts, less the share that random edges would put there."""
    between, degrees = contracted(parts, edges)
    total = sum(degrees)
    inside = total - sum(sum(weights.values()) for weights in between)
    return inside / total - resolution * sum((degree / total) ** 2 for degree in degrees)


def louvain(parts: Parts, edges: Sequence[Edge], resolution: float = 1.0) -> Parts:
    """Connected unions of the parts, with a high modularity. A higher ``resolution`` gives smaller ones."""
    if not edges:
        return parts
    runs = min(_RUNS, max(1, _EDGES_FOR_ALL_RUNS // len(edges)))
    found = (_one_run(parts, edges, resolution, random.Random(seed)) for seed in range(runs))
    return max(found, key=lambda each: round(modularity(each, edges, resolution), 12))


def connected_unions(parts: Parts, graph: Graph, community: Sequence[int]) -> Parts:
    """The unions of the parts that are in one community, and connected within it."""
    pieces = UnionFind()
    for i, neighbours in enumerate(graph.between):
        for j in neighbours:
            if community[i] == community[j]:
                pieces.union(i, j)
    unions: defaultdict[int, list[int]] = defaultdict(list)
    for i, part in enumerate(parts):
        unions[pieces.find(i)] += part
    return sorted(map(sorted, unions.values()))


def _one_run(parts: Parts, edges: Sequence[Edge], resolution: float, generator: random.Random) -> Parts:
    """Move nodes between communities, make each community one node, and repeat until no two nodes join."""
    while True:
        graph = contracted(parts, edges)
        # A community can fall into pieces, when the node that joined them has moved away.
        joined = connected_unions(parts, graph, _moved(graph, resolution, generator))
        if len(joined) == len(parts):
            return joined
        parts = joined


def _moved(graph: Graph, resolution: float, generator: random.Random) -> list[int]:
    """The community of each node, after each has moved to the neighbouring one that raises the modularity most."""
    size, total = len(graph.degrees), sum(graph.degrees)
    community, community_degree = list(range(size)), list(graph.degrees)
    queue, queued = deque(generator.sample(range(size), size)), [True] * size
    for _ in range(_VISITS * size):
        if not queue:
            break
        v = queue.popleft()
        queued[v] = False
        degree, old = graph.degrees[v], community[v]
        community_degree[old] -= degree

        # The gain of a community is the weight from v to it, less what random edges would give. A tie keeps v at home.
        gains = {old: 0.0}
        for u, weight in graph.between[v].items():
            gains[community[u]] = gains.get(community[u], 0.0) + weight
        for each in gains:
            gains[each] -= resolution * degree * community_degree[each] / total
        new = community[v] = max(gains, key=gains.__getitem__)
        community_degree[new] += degree

        if new != old:
            for u in graph.between[v]:
                if not queued[u] and community[u] != new:
                    queue.append(u)
                    queued[u] = True
    return community
