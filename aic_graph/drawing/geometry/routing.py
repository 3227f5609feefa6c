"""The lines of the edges: straight where the way is clear, and bent round the boxes where it is not."""

from __future__ import annotations

import numpy as np
import shapely

from ..shapes import CORNER, Floats, Indices, Point, boxes, points
from .detours import detour, smoothed

_CLEARANCE = 4.0
_MOST_BENT = 400  # with more edges in the way than this, the picture is a tangle however they are drawn
_MOST_DETOURS = 40

# An edge is bent by moving its two control points sideways, each by one of these numbers of pixels.
_T = np.linspace(0, 1, 21)[:, None]
_OFFSETS = np.array([0, 14, -14, 30, -30, 50, -50, 75, -75, 105, -105, 145, -145])
_BENDS = np.array([(p, q) for p in _OFFSETS for q in _OFFSETS if p * q >= 0 or max(abs(p), abs(q)) <= 75])
_BEND_COST = (abs(_BENDS).sum(axis=1) + abs(_BENDS[:, 0] - _BENDS[:, 1]) * 0.7) / 100


def routes(centres: Floats, sizes: Floats, edges: Indices) -> list[Floats]:
    """A line for each edge, from inside one box to inside the other."""
    if not len(edges):
        return []
    ends = _anchors(centres, sizes, edges)
    blocks = boxes(centres, sizes, _CLEARANCE)
    nodes, straight = shapely.STRtree(blocks), np.asarray(shapely.linestrings(ends))
    edge, node = nodes.query(straight, "intersects")
    blocked = np.unique(edge[(edges[edge] != node[:, None]).all(axis=1)])
    lines, found = shapely.STRtree(straight), list(ends)
    detours_left = _MOST_DETOURS
    # Of the curves that hit the fewest boxes, take the one that bends and crosses least. If all hit some, search.
    for e in blocked if len(blocked) <= _MOST_BENT else ():
        curves = _curves(*ends[e])
        shapes = np.asarray(shapely.linestrings(curves))
        curve, node = nodes.query(shapes, "intersects")
        hits = np.bincount(curve[(node[:, None] != edges[e]).all(axis=1)], minlength=len(curves))
        fewest = np.flatnonzero(hits == hits.min())
        fewest = fewest[_BEND_COST[fewest].argsort(kind="stable")[:12]]
        curve, other = lines.query(shapes[fewest], "intersects")
        crossings = np.bincount(curve[~np.isin(edges[other], edges[e]).any(axis=1)], minlength=len(fewest))
        found[e] = curves[fewest[(_BEND_COST[fewest] + 0.4 * crossings).argmin()]]
        if hits.min() and detours_left:
            detours_left -= 1
            path = detour(ends[e, 0], ends[e, 1], np.delete(blocks, edges[e]), 6)
            if path is not None:
                found[e] = smoothed(path, 22)
    return found


def trimmed(line: Floats, centres: Floats, sizes: Floats, head: float) -> tuple[list[Point], list[Point]]:
    """The part of a line between the two boxes given, and an arrowhead ``head`` long unless that is 0."""
    along = np.concatenate([[0], np.hypot(*np.diff(line, axis=0).T).cumsum()])

    def at(distances: Floats) -> Floats:
        return np.column_stack([np.interp(distances, along, line[:, axis]) for axis in (0, 1)])

    def outside(distances: Floats, box: int) -> float:
        beyond = np.maximum(abs(at(distances) - centres[box]) - sizes[box] / 2 + CORNER, 0)
        return float(distances[(np.hypot(*beyond.T) >= CORNER).argmax()])

    steps = np.arange(0, min(along[-1], 2 * sizes.max()) + 0.5, 0.5)
    start, end = outside(steps, 0), outside(along[-1] - steps, 1) - bool(head)
    if end <= start:  # the boxes overlap
        return points(line[[0, -1]]), []
    corners = []
    if head:
        head = min(head, end - start)
        tip, base = at(np.array([end, end - head]))
        side = 0.42 * (tip - base)[::-1] * (1, -1)
        corners, end = points(np.array([tip, base + side, base - side])), end - 0.9 * head
    return points(at(np.array([start, *along[(along > start) & (along < end)], end]))), corners


def _anchors(centres: Floats, sizes: Floats, edges: Indices) -> Floats:
    """Where each edge aims: along the middle of each box, towards the other end, so that arrows fan out."""
    ends = centres[edges]
    dx, dy = (ends[:, 1] - ends[:, 0]).T
    lean = dx / np.maximum(np.hypot(dx, 1.5 * dy), 1e-9)
    shift = np.maximum(sizes[edges, 0] / 2 - 15, 0) * lean[:, None]
    most = abs(dx)[:, None] / 3
    ends[:, :, 0] += np.clip(shift, -most, most) * (1, -1)
    return ends


def _curves(start: Floats, end: Floats) -> Floats:
    """Cubic curves between two points, one for each of the bends."""
    way = end - start
    normal = way[::-1] * (1, -1) / max(np.hypot(*way), 1e-9)
    aside = 3 * _T * (1 - _T) * ((1 - _T) * _BENDS[:, None, :1] + _T * _BENDS[:, None, 1:])
    return np.asarray(start + _T * way + aside * normal)
