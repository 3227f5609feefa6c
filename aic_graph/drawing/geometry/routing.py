"""The lines of the edges: straight where the way is clear, and bent round the boxes where it is not."""

from __future__ import annotations

from functools import cached_property, lru_cache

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


class Route:
    """The ``line`` of an edge, from inside one box to inside another. The two boxes have these centres and sizes."""

    def __init__(self, line: Floats, centres: Floats, sizes: Floats) -> None:
        self.line, self._centres, self._sizes = line, centres, sizes
        self.line.flags.writeable = False  # pictures with the same boxes share their routes

    def trimmed(self, head: float) -> tuple[list[Point], list[Point]]:
        """The part of the line between the two boxes, and an arrowhead ``head`` long unless that is 0."""
        start, end = self._rims
        if head:
            end -= 1  # the tip stops a pixel short of the box
        if end <= start:  # the boxes overlap
            return points(self.line[[0, -1]]), []
        corners = []
        if head:
            head = min(head, end - start)
            tip, base = self._at([end, end - head])
            side = 0.42 * (tip - base)[::-1] * (1, -1)
            corners, end = points(np.array([tip, base + side, base - side])), end - 0.9 * head
        bends = [distance for distance in self._along.tolist() if start < distance < end]
        return points(self._at([start, *bends, end])), corners

    @cached_property
    def _along(self) -> Floats:
        """How far along the line each of its points lies."""
        return np.concatenate([[0], np.hypot(*np.diff(self.line, axis=0).T).cumsum()])

    @cached_property
    def _rims(self) -> tuple[float, float]:
        """How far along the line it leaves the first box and enters the second."""

        def first_outside(distances: Floats, box: int) -> float:
            beyond = np.maximum(abs(self._at(distances) - self._centres[box]) - self._sizes[box] / 2 + CORNER, 0)
            return float(distances[(np.hypot(*beyond.T) >= CORNER).argmax()])

        length = self._along[-1]
        steps = np.arange(0, min(length, 2 * self._sizes.max()) + 0.5, 0.5)
        return first_outside(steps, 0), first_outside(length - steps, 1)

    def _at(self, distances: Floats | list[float]) -> Floats:
        """The points at some distances along the line."""
        return np.array([np.interp(distances, self._along, coordinates) for coordinates in self.line.T]).T


def routes(centres: Floats, sizes: Floats, edges: Indices) -> tuple[Route, ...]:
    """A route for each edge."""
    return _routes(centres.astype(float).tobytes(), sizes.astype(float).tobytes(), edges.astype(np.intp).tobytes())


@lru_cache(4)  # an edit of a table moves no box
def _routes(centre_bytes: bytes, size_bytes: bytes, edge_bytes: bytes) -> tuple[Route, ...]:
    centres, sizes = np.frombuffer(centre_bytes).reshape(-1, 2), np.frombuffer(size_bytes).reshape(-1, 2)
    edges = np.frombuffer(edge_bytes, np.intp).reshape(-1, 2)
    lines = _lines(centres, sizes, edges)
    return tuple(Route(line, centres[ends], sizes[ends]) for line, ends in zip(lines, edges, strict=True))


def _lines(centres: Floats, sizes: Floats, edges: Indices) -> list[Floats]:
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
