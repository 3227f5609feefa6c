"""How far apart each two nodes should be, given the edges and the clusters.

The unit is the usual distance between neighbours. ``member[v, c]`` says whether node v is in cluster c, and a cluster
comes before any that holds it.
"""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..shapes import PADDING, STEP, Floats, Indices

Clusters: TypeAlias = tuple[tuple[int, ...], ...]
Membership: TypeAlias = NDArray[np.bool_]


def membership(n: int, clusters: Clusters) -> Membership:
    """Whether each of ``n`` nodes (row) is in each cluster (column)."""
    member = np.zeros((n, len(clusters)), bool)
    for column, cluster in enumerate(clusters):
        member[cluster, column] = True
    return member


def outlines_between(member: Membership) -> Floats:
    """How many outlines lie between each two nodes."""
    inside = member.astype(float)
    depth = inside.sum(axis=1)
    return np.asarray(depth + depth[:, None] - 2 * inside @ inside.T)


def room_for_outlines(member: Membership) -> Floats:
    """The pixels that those outlines take up."""
    count = outlines_between(member)
    return np.asarray(STEP * count + PADDING * (count > 0))


def target_distances(edges: Indices, member: Membership) -> Floats:
    """Distances along the graph, shortened within clusters. Infinite where neither a path nor a cluster joins."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import shortest_path

    n, (a, b) = len(member), edges.T
    outlines = outlines_between(member)

    # An edge is longer at a hub, whose neighbours need room, and where it crosses outlines.
    degree = np.bincount(edges.ravel(), minlength=n)
    crowd = np.minimum(degree[a] + degree[b], _smallest_common_cluster(member)[a, b])
    length = np.zeros((n, n))
    length[a, b] = np.maximum(1, 0.4 * np.sqrt(crowd)) + 0.1 * outlines[a, b]
    distance: Floats = shortest_path(csr_array(length), directed=False)

    # Members of one cluster that no path joins are tied together, as if by an edge.
    for inside in member.T:
        nodes = np.flatnonzero(inside)
        while (far := np.isinf(distance[nodes[0], nodes])).any():
            through = distance[:, [nodes[0]]] + 1 + distance[nodes[far][0]]
            distance = np.minimum(distance, np.minimum(through, through.T))

    # Within a cluster, a long distance is pulled halfway to the width of a disc that holds the cluster.
    for inside in member.T:
        block, disc = np.ix_(inside, inside), 0.9 * np.sqrt(inside.sum())
        distance[block] = np.minimum(distance[block], (distance[block] + disc) / 2)
    return distance + 0.06 * outlines


def stress_weights(distance: Floats, member: Membership, cohesion: float) -> Floats:
    """How much each distance counts. Short ones count most, and ``cohesion`` adds to those inside small clusters."""
    weight = (1 + cohesion / _smallest_common_cluster(member)) / np.maximum(distance, 0.5) ** 2
    np.fill_diagonal(weight, 0)
    return np.asarray(weight)


def _smallest_common_cluster(member: Membership) -> Floats:
    """The size of the smallest cluster that holds each two nodes: infinite if none does."""
    size = np.full((len(member), len(member)), np.inf)
    for inside in member.T[::-1]:
        size[np.ix_(inside, inside)] = inside.sum()
    return size
