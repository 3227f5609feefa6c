"""The automatic layout: rows of boxes, with clusters kept together and arrows pointing down."""

from __future__ import annotations

import threading
from functools import lru_cache

import numpy as np

from ..shapes import PADDING, SMALLEST_SCALE, STEP, Floats, Indices, Size
from .distances import (
    Clusters,
    Membership,
    membership,
    outlines_between,
    room_for_outlines,
    stress_weights,
    target_distances,
)
from .fitted import MARGIN, fitted_layout
from .packing import PAGE, STRIP, folded, packed
from .rows import Rows
from .stress import elongation, rough_layouts, squared_up

_GAP = 20.0  # between two boxes in a row
_ROW_GAP = 32.0
_USUAL_HEIGHT = 28.0  # of a box with one line
_SMALL = 40  # nodes; with more, rows in which every arrow points down would tear the clusters apart
_MOST_ON_PAGE = 100  # more nodes than this are not squeezed to the width of a page
_COHESION = 12.0  # how much more the distances within a small cluster count
_GOOD_SCALE = 0.9  # a usual layout that fits a canvas at this scale is kept


def layout(sizes: Floats, edges: Indices, directed: bool, clusters: Clusters, canvas: Size | None = None) -> Floats:
    """The centre of each box, for a canvas of a given width and height, or else for a page.

    The same arguments always give the same result. The time is about n² for n nodes, because fewer arrangements of a
    larger graph are tried.
    """
    key = sizes.tobytes(), edges.tobytes(), directed, clusters, canvas
    with _lock_for(key):
        return _layout(*key).copy()


@lru_cache(16)
def _lock_for(_key: object) -> threading.Lock:
    """A second thread that wants the same layout waits for it, and does not compute it too."""
    return threading.Lock()


@lru_cache(16)
def _layout(size_bytes: bytes, edge_bytes: bytes, directed: bool, clusters: Clusters, canvas: Size | None) -> Floats:
    sizes, edges = np.frombuffer(size_bytes).reshape(-1, 2), np.frombuffer(edge_bytes, np.intp).reshape(-1, 2)
    member = membership(len(sizes), clusters)
    if canvas is None:
        return _usual_layout(sizes, edges, directed, member)
    if len(sizes) > _SMALL:
        return fitted_layout(sizes, edges, directed, member, canvas)

    # The usual layout of a small graph has every arrow pointing down, which is worth somewhat smaller text.
    usual = layout(sizes, edges, directed, clusters)
    scale = _scale(usual, sizes, canvas)
    if scale >= _GOOD_SCALE or len(sizes) < 2:
        return usual
    fitted = fitted_layout(sizes, edges, directed, member, canvas)
    needed_gain = 1.25 if scale >= 1.1 * SMALLEST_SCALE else 1.0
    return fitted if _scale(fitted, sizes, canvas) > needed_gain * scale else usual


def _scale(centres: Floats, sizes: Floats, canvas: Size) -> float:
    """The scale at which a layout just fits a canvas."""
    extent = (centres + sizes / 2).max(axis=0) - (centres - sizes / 2).min(axis=0) + 2 * MARGIN
    return float((canvas / extent).min())


def _usual_layout(sizes: Floats, edges: Indices, directed: bool, member: Membership) -> Floats:
    """Each component is laid out alone, and then they are packed together."""
    n = len(sizes)
    distance = target_distances(edges, member)
    centres = np.zeros((n, 2))
    component = np.isfinite(distance).argmax(axis=1)  # named by its first node
    parts = [np.flatnonzero(component == first) for first in np.unique(component)]
    for part in parts:
        if len(part) > 1:
            own = np.searchsorted(part, edges[component[edges[:, 0]] == part[0]])
            inside = member[part][:, member[part].any(axis=0)]
            centres[part] = _connected(sizes[part], own, directed, inside, distance[np.ix_(part, part)], n)
    reach = sizes / 2 + (_GAP / 2 + STEP * member.sum(axis=1))[:, None] + PADDING
    return packed(centres, reach, parts)


def _connected(
    sizes: Floats, edges: Indices, directed: bool, member: Membership, distance: Floats, total: int
) -> Floats:
    """The layout of one component of a graph of ``total`` nodes."""
    n = len(sizes)
    if not directed and (order := _path(edges, n)) is not None:
        return folded(_line(order, sizes, outlines_between(member)), sizes)
    if not directed and (rooted := _rooted(edges, n)) is not None:
        edges, directed = rooted, True

    # The spacing grows with the number of edges for each node, which need room to pass.
    all_downward = directed and n <= _SMALL
    crowding = float(np.clip(len(edges) / n - 0.2, 1, 2))
    unit = max(80 * crowding, 1.1 * float(sizes[:, 0].mean()) + _GAP + 2 * STEP)
    pitch = 1.0 if all_downward else 0.75 if directed else 0.5 if crowding > 1.5 else 1.0
    outlines = room_for_outlines(member)
    apart = (sizes[:, 0] + sizes[:, [0]]) / 2 + _GAP + outlines
    apart[edges, edges[:, ::-1]] += _GAP / 2 * directed  # an arrow along a row needs room for its head
    np.fill_diagonal(apart, 0)

    # In a larger graph, more outsiders pull at each cluster, and a bushy one needs more room than its distances give.
    weight = stress_weights(distance, member, _COHESION if n <= _SMALL else 4 * _COHESION)
    if n > _SMALL:
        distance = distance * max(1, np.sqrt(0.5 * n * pitch) / distance.mean())

    # Rough layouts from several starts are snapped to rows, and the best of them are improved.
    work = total + len(edges) / 2
    starts = int(np.clip(160_000 / work**2, 1, min(48, 2 * n)))
    rough = list(rough_layouts(distance, weight, edges if directed else edges[:0], all_downward, starts))
    long = not all_downward and elongation(rough[0]) > STRIP  # it is laid on its side, to be folded
    if long or not directed:
        rough = [squared_up(at, edges[:0] if directed else edges) for at in rough]
    rows = Rows(
        edges=edges,
        directed=directed and not long,
        all_downward=all_downward,
        half_span=PAGE / 2 / unit if n <= _MOST_ON_PAGE and not long else np.inf,
        pitch=pitch,
        half_width=((sizes[:, 0] / 2 + 5) / unit).astype(np.float32),
        apart=apart / unit,
        distance=distance,
        weight=weight,
        member=member,
    )
    x, row = rows.best_of(list(map(rows.snapped, rough)), work).T
    x = x * unit * (-1 if (x - x.mean()) @ np.arange(n) < 0 else 1)  # mirrored so that early variables are on the left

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


def _line(order: list[int], sizes: Floats, outlines: Floats) -> Floats:
    """The centres of a path's nodes in one row."""
    left, right = order[:-1], order[1:]
    centres = np.zeros_like(sizes)
    centres[right, 0] = ((sizes[left, 0] + sizes[right, 0]) / 2 + 2 * _GAP + STEP * outlines[left, right]).cumsum()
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
