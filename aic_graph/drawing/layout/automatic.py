"""The automatic layout: rows of boxes, with clusters kept together and arrows pointing down."""

from __future__ import annotations

import threading
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ..geometry.shapes import PADDING, STEP, Floats, Indices
from .packing import PAGE, STRIP, folded, packed
from .rows import Rows
from .stress import elongation, rough_layouts, squared_up

Clusters = tuple[tuple[int, ...], ...]

_GAP = 20.0  # between two boxes in a row
_ROW_GAP = 32.0
_USUAL_HEIGHT = 28.0  # of a box with one line
_MOST_STRICT = 40  # with more nodes, rows in which every arrow points down would tear the clusters apart
_MOST_ON_PAGE = 100  # more nodes than this are not squeezed to the width of a page
_COHESION = 12.0  # how much more the distances within a small cluster count


def layout(sizes: Floats, edges: Indices, directed: bool, clusters: Clusters) -> Floats:
    """The centre of each box. The same arguments always give the same result.

    The time is about n² for n nodes: the larger the graph, the fewer arrangements are tried.
    """
    key = sizes.tobytes(), edges.tobytes(), directed, clusters
    with _lock_for(key):
        return _layout(*key).copy()


@lru_cache(16)
def _lock_for(_key: object) -> threading.Lock:
    """A second thread that wants the same layout waits for it, and does not compute it too."""
    return threading.Lock()


@lru_cache(16)
def _layout(size_bytes: bytes, edge_bytes: bytes, directed: bool, clusters: Clusters) -> Floats:
    sizes, edges = np.frombuffer(size_bytes).reshape(-1, 2), np.frombuffer(edge_bytes, np.intp).reshape(-1, 2)
    n = len(sizes)
    member = np.zeros((n, len(clusters)), bool)
    for column, cluster in enumerate(clusters):
        member[cluster, column] = True
    distance = _distances(edges, member)
    centres = np.zeros((n, 2))
    component = np.isfinite(distance).argmax(axis=1)
    parts = [np.flatnonzero(component == first) for first in np.unique(component)]
    for part in parts:
        if len(part) > 1:
            own = np.searchsorted(part, edges[component[edges[:, 0]] == part[0]])
            inside = member[part][:, member[part].any(axis=0)]
            centres[part] = _connected(sizes[part], own, directed, inside, distance[np.ix_(part, part)], n)
    reach = sizes / 2 + (_GAP / 2 + STEP * member.sum(axis=1))[:, None] + PADDING
    return packed(centres, reach, parts)


def _walls(member: NDArray[np.bool_]) -> Floats:
    """How many outlines lie between each two nodes."""
    inside = member.astype(float)
    depth = inside.sum(axis=1)
    return np.asarray(depth + depth[:, None] - 2 * inside @ inside.T)


def _smallest_common(member: NDArray[np.bool_]) -> Floats:
    """The size of the smallest cluster that holds each two nodes: infinite if none does."""
    size = np.full((len(member), len(member)), np.inf)
    for inside in member.T[::-1]:
        size[np.ix_(inside, inside)] = inside.sum()
    return size


def _distances(edges: Indices, member: NDArray[np.bool_]) -> Floats:
    """How far apart each two nodes should be: infinite if neither a path nor a cluster joins them."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import shortest_path

    n, (a, b) = len(member), edges.T
    walls = _walls(member)
    degree = np.bincount(edges.ravel(), minlength=n)
    length = np.zeros((n, n))
    crowd = np.minimum(degree[a] + degree[b], _smallest_common(member)[a, b])  # a hub's neighbours need room
    length[a, b] = np.maximum(1, 0.4 * np.sqrt(crowd)) + 0.1 * walls[a, b]
    distance: Floats = shortest_path(csr_array(length), directed=False)
    for inside in member.T:
        nodes = np.flatnonzero(inside)
        while (far := np.isinf(distance[nodes[0], nodes])).any():
            through = distance[:, [nodes[0]]] + 1 + distance[nodes[far][0]]
            distance = np.minimum(distance, np.minimum(through, through.T))
    for inside in member.T:
        block, widest = np.ix_(inside, inside), 0.9 * np.sqrt(inside.sum())
        distance[block] = np.minimum(distance[block], (distance[block] + widest) / 2)
    return distance + 0.06 * walls


def _connected(
    sizes: Floats, edges: Indices, directed: bool, member: NDArray[np.bool_], distance: Floats, total: int
) -> Floats:
    """The layout of one component of a graph of ``total`` nodes."""
    n, walls = len(sizes), _walls(member)
    if not directed and (order := _path(edges, n)) is not None:
        return folded(_line(order, sizes, walls), sizes)
    if not directed and (rooted := _rooted(edges, n)) is not None:
        edges, directed = rooted, True
    strict = directed and n <= _MOST_STRICT
    crowding = float(np.clip(len(edges) / n - 0.2, 1, 2))
    outlines = STEP * walls + PADDING * (walls > 0)
    apart = (sizes[:, 0] + sizes[:, [0]]) / 2 + _GAP + outlines
    apart[edges, edges[:, ::-1]] += _GAP / 2 * directed  # an arrow along a row needs room for its head
    unit = max(80 * crowding, 1.1 * float(sizes[:, 0].mean()) + _GAP + 2 * STEP)
    pitch = 1.0 if strict else 0.75 if directed else 0.5 if crowding > 1.5 else 1.0
    cohesion = _COHESION if n <= _MOST_STRICT else 4 * _COHESION  # more outsiders pull at a cluster
    weight = (1 + cohesion / _smallest_common(member)) / np.maximum(distance, 0.5) ** 2
    np.fill_diagonal(apart, 0)
    np.fill_diagonal(weight, 0)
    half_width = ((sizes[:, 0] / 2 + 5) / unit).astype(np.float32)
    if n > 40:  # a bushy graph has more nodes than a disc of its own width can hold
        distance = distance * max(1, np.sqrt(0.5 * n * pitch) / distance.mean())

    work = total + len(edges) / 2
    starts = int(np.clip(160_000 / work**2, 1, min(48, 2 * n)))
    rough = list(rough_layouts(distance, weight, edges if directed else edges[:0], strict, starts))
    long = not strict and elongation(rough[0]) > STRIP  # it is laid on its side, to be folded
    if long or not directed:
        rough = [squared_up(at, edges[:0] if directed else edges) for at in rough]
    half_span = PAGE / 2 / unit if n <= _MOST_ON_PAGE and not long else np.inf
    downward = directed and not long
    rows = Rows(edges, downward, strict, half_span, pitch, half_width, apart / unit, distance, weight, member)
    tried = list(map(rows.snapped, rough))
    if work <= 1000:
        tried = sorted(tried, key=rows.cost)[: max(1, min(n // 2, int(400 / work)))]
        tried = sorted((rows.improved(at, 1) for at in tried), key=rows.cost)[: 2 if work <= 70 else 1]
    if work <= 500:
        sweeps = int(np.clip(min(n / 2, 2000 / work), 3, 10))
        tried = [min((rows.improved(at, sweeps) for at in tried), key=rows.cost)]
    x, row = tried[0].T
    x = x * unit * (-1 if (x - x.mean()) @ np.arange(n) < 0 else 1)  # earlier variables to the left

    # Rows are as close as the boxes and outlines that face each other, and the edges between them, allow.
    y, bottom, above = np.zeros(n), 0.0, np.zeros(n, bool)
    first, last = np.sort(row[edges]).T
    run = abs(x[edges[:, 0]] - x[edges[:, 1]]) / np.maximum((last - first) / pitch, 1)
    for number in np.unique(row):
        here = row == number
        facing = np.ix_(above, here)
        needed = (outlines[facing] + 10) * (abs(x[above, None] - x[here]) < apart[facing] + _GAP)
        flattest = run[(first < number) & (last >= number)].max(initial=0)
        height = sizes[here, 1].max()
        usual = _ROW_GAP * crowding * pitch if directed else max(_GAP, pitch * unit / 2 + _USUAL_HEIGHT - height)
        gap = max(usual, needed.max(initial=0), min(90, 0.16 * flattest) * pitch)
        y[here] = bottom + gap + height / 2
        above, bottom = here, bottom + gap + height
    return folded(np.column_stack([x, y]), sizes)


def _path(edges: Indices, n: int) -> list[int] | None:
    """The nodes of a path from one end to the other. None for any other graph."""
    import networkx as nx

    degree = np.bincount(edges.ravel(), minlength=n)
    if len(edges) != n - 1 or degree.max() > 2:
        return None
    order = list(nx.dfs_preorder_nodes(nx.Graph(edges.tolist()), int((degree == 1).argmax()))) if degree.min() else []
    return order if len(order) == n else None


def _line(order: list[int], sizes: Floats, walls: Floats) -> Floats:
    left, right = order[:-1], order[1:]
    centres = np.zeros_like(sizes)
    centres[right, 0] = ((sizes[left, 0] + sizes[right, 0]) / 2 + 2 * _GAP + STEP * walls[left, right]).cumsum()
    return centres


def _rooted(edges: Indices, n: int) -> Indices | None:
    """The edges of a small bushy tree, pointing away from its centre. None for any other graph."""
    import networkx as nx

    if len(edges) != n - 1 or not 3 < n <= 24:
        return None
    tree: nx.Graph[int] = nx.Graph(edges.tolist())
    if len(tree) < n or not nx.is_tree(tree) or max(degree for _, degree in tree.degree) < 3:
        return None
    return np.array(list(nx.bfs_edges(tree, min(nx.center(tree)))), np.intp)
