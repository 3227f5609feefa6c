"""Communities of a weighted graph, by modularity. Nothing here knows about information."""

from __future__ import annotations

import heapq
import random
from collections.abc import Sequence

from .louvain import Edge, Parts, connected_unions, contracted, louvain, modularity

_LEAST_MODULARITY = 0.05
"""Below this, a division is an accident of the weights. The items of one scale score about 0, and real groups 0.2."""


def without_ties(edges: Sequence[Edge]) -> list[Edge]:
    """The edges with their weights rounded, and then changed by a seeded millionth.

    In a symmetric model many weights are equal. Rounding errors would then decide, differently on each processor.
    """
    generator = random.Random(0)
    return [(a, b, float(f"{weight:.7g}") * (1 + 1e-6 * generator.random())) for a, b, weight in edges]


def communities(parts: Parts, edges: Sequence[Edge]) -> Parts:
    """The communities that Louvain's method finds or, if the graph has no clear ones, its connected components."""
    found = louvain(parts, edges)
    if not edges or modularity(found, edges) >= _LEAST_MODULARITY:
        return found
    return connected_unions(found, contracted(found, edges), [0] * len(found))


def merged_down(parts: Parts, edges: Sequence[Edge], count: int, within: Parts | None = None) -> Parts:
    """Merge two parts at a time until ``count`` are left, or no edge joins two.

    The pair to merge is the one that a falling resolution would merge first: that with the most weight between its
    parts, for the product of their degrees. With ``within``, only parts of one of those larger sets are merged.
    """
    graph = contracted(parts, edges)
    degree, between = dict(enumerate(graph.degrees)), dict(enumerate(graph.between))
    if within is not None:
        home = {v: i for i, larger in enumerate(within) for v in larger}
        between = {i: {j: w for j, w in between[i].items() if home[parts[i][0]] == home[parts[j][0]]} for i in between}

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
