"""The areas of nested clusters, wherever their nodes are.

Clusters are drawn from the inside out. Each is the convex hull of its parts if nothing else is there.
Otherwise it joins its parts by bands that go round whatever is in the way, fills the bays between them, and
gives up every other node's box and every area already drawn for a cluster beside it. So an area holds its
parts and no outsider, and two areas overlap only where one cluster finds no other way to reach a member.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..shapes import PADDING, Floats, Indices, Point, Shapes, points, rounded_boxes
from .detours import detour, smoothed

_Cluster: TypeAlias = tuple[int, ...]

_BAND = 15.0  # half the width of a band
_BAY = 120.0  # the radius of the curves that span a bay
_STRIP = 14.0  # half the least width of what fills a bay
_CLEARANCE = 6.0  # to an outsider's box
_GAP = 3.5  # to another cluster
_SKIN = 1.5  # what every node keeps round its box, however tight the space
_ROUNDING = 6.0
_PRECISION = 0.12
_LARGE = 12  # a part of this many nodes is reworked only where something joins it


def areas(centres: Floats, sizes: Floats, clusters: Sequence[Sequence[int]], step: float) -> list[BaseGeometry]:
    """The area of each cluster, ``step`` outside those of its parts."""
    inner_first = tuple(sorted(map(tuple, clusters), key=lambda cluster: (len(cluster), cluster)))
    found = _areas(centres.astype(float).tobytes(), sizes.astype(float).tobytes(), inner_first, step)
    return [found[tuple(cluster)] for cluster in clusters]


@lru_cache(8)  # an edit of a table changes the levels, but often not the clusters
def _areas(
    centre_bytes: bytes, size_bytes: bytes, clusters: tuple[_Cluster, ...], step: float
) -> dict[_Cluster, BaseGeometry]:
    centres, sizes = np.frombuffer(centre_bytes).reshape(-1, 2), np.frombuffer(size_bytes).reshape(-1, 2)
    blocks = _Blocks(centres, sizes, step)
    height, heights = np.zeros(len(centres), int), []
    for cluster in clusters:
        heights.append(height[list(cluster)].max() + 1)
        height[list(cluster)] = heights[-1]
    # Neighbours grow in turn, the compact ones first, so that it is the scattered cluster that has to bend round.
    spans = [np.ptp(centres[list(cluster)], axis=0).sum() / len(cluster) for cluster in clusters]
    order = sorted(range(len(clusters)), key=lambda i: (heights[i], spans[i]))
    return {clusters[i]: blocks.add(np.array(clusters[i])) for i in order}


def rings(area: BaseGeometry) -> list[list[Point]]:
    """The closed lines that bound an area, with holes turning the other way."""
    parts = [part for part in shapely.get_parts(area) if isinstance(part, shapely.Polygon) and not part.is_empty]
    turned = [shapely.geometry.polygon.orient(part) for part in parts]
    return [points(shapely.get_coordinates(ring)) for part in turned for ring in (part.exterior, *part.interiors)]


class _Blocks:
    """The blocks drawn so far: the largest clusters, and the nodes in none. Each is known by one of its nodes."""

    def __init__(self, centres: Floats, sizes: Floats, step: float) -> None:
        self.centres, self.sizes, self.step = centres, sizes, step
        self.block = np.arange(len(centres))
        self.area: dict[int, BaseGeometry] = {}
        self.padded = rounded_boxes(centres, sizes, PADDING)
        self.skin = rounded_boxes(centres, sizes, _SKIN)
        self.touching = np.bincount(shapely.STRtree(self.skin).query(self.skin, "dwithin", _SKIN)[0]) > 1
        """Whether a box touches another, so that an inner cluster may have had to give up some of it."""
        self.ground = rounded_boxes(centres, sizes, _CLEARANCE)
        """The area that other clusters must keep out of, for each block. It is None for a node that names no block."""

    def add(self, members: Indices) -> BaseGeometry:
        """Draw the cluster that joins the blocks of these nodes."""
        counts = np.bincount(self.block[members])
        parts, largest = np.flatnonzero(counts).tolist(), int(counts.argmax())
        inner = {part: self.area.pop(part) for part in parts if part in self.area}
        touching = members[self.touching[members]]
        loose = [part for part in parts if part not in inner] + touching.tolist()
        base_ground, self.ground[parts] = self.ground[largest], None

        # The convex hull serves if it meets no other block. Otherwise bands join the parts, and the bays are filled.
        pieces = [*(_grown(area, self.step) if self.step else area for area in inner.values()), *self.padded[loose]]
        area = shapely.GeometryCollection(pieces).convex_hull
        if not len(self._rivals(area)):
            ground = _grown(area, _GAP)
        else:
            outsiders = np.delete(self.skin, members)
            lines, crossing = map(
                np.array, zip(*(self._band(a, b, outsiders) for a, b in self._links(members)), strict=True)
            )
            pieces += list(_grown(lines, _BAND))
            # When little joins a large part, only the surroundings of what joins are worked on, which is much quicker.
            local = not self.step and counts[largest] >= _LARGE
            if local:
                base = list(inner).index(largest)
                window = shapely.GeometryCollection(pieces[:base] + pieces[base + 1 :]).envelope
                pieces[base] &= window.buffer(_BAY, join_style="mitre")
            area = self._filled(shapely.union_all(pieces), np.delete(self.centres, members, axis=0))
            area = _grown(_grown(area, 2 * _ROUNDING), -2 * _ROUNDING)
            if len(rivals := self._rivals(area)):  # other blocks keep their ground, but the members stay connected
                area = _grown(_grown(area - shapely.union_all(rivals), -_ROUNDING), _ROUNDING)
                area |= self._essentials(loose, lines, crossing, outsiders)
            ground = _grown(area, _GAP)
            area = self._tidied(shapely.union_all([area, *inner.values()]), members)
            ground = ground | base_ground if local else ground if not len(rivals) else _grown(area, _GAP)

        if len(touching):
            ground = shapely.union_all([ground, *self.skin[touching]])
        self.block[members] = largest
        self.area[largest], self.ground[largest] = area, ground
        return area

    def _rivals(self, area: BaseGeometry) -> Shapes:
        """The ground of other blocks that an area enters."""
        shapely.prepare(area)
        return np.asarray(self.ground[shapely.intersects(area, self.ground)])

    def _filled(self, area: BaseGeometry, others: Floats) -> BaseGeometry:
        """An area with its bays filled. A bay that holds one of the ``others`` is spanned by a tighter curve."""
        core = _closed(area, _BAY)
        for radius in (_BAY / 2.5, _BAY / 8):
            inside = others[shapely.contains_xy(core, *others.T)]
            if len(inside):
                bays = shapely.get_parts(core - _closed(area, radius).buffer(0.5))
                core -= shapely.union_all(bays[shapely.intersects(bays, shapely.multipoints(inside))]).buffer(0.3)
        near = self.ground[shapely.dwithin(core, self.ground, _STRIP + _GAP)]
        if len(near):  # so as not to leave a thin strip round a rival
            frame = core.envelope.buffer(2 * _STRIP, join_style="mitre")
            core -= _grown(shapely.union_all(shapely.intersection(near, frame)).simplify(0.5), _STRIP + _GAP)
        pieces = shapely.get_parts(_grown(core, _STRIP))
        return shapely.union_all([area, *pieces[shapely.intersects(pieces, area)]])

    def _essentials(self, loose: list[int], lines: Shapes, crossing: Indices, outsiders: Shapes) -> BaseGeometry:
        """What a cluster keeps however little room there is: its new boxes, and threads between its parts."""
        threads = _grown(lines, _SKIN)
        kept = shapely.union_all([*self.skin[loose], *threads])
        beside = [other for other in self.area.values() if other.intersects(kept)]
        if beside:
            kept = shapely.union_all([kept - shapely.union_all(beside), *threads[crossing]])
        return kept - shapely.union_all(outsiders[shapely.intersects(kept, outsiders)])

    def _tidied(self, area: BaseGeometry, members: Indices) -> BaseGeometry:
        """An area without the islands that hold no member, and the pinholes that hold nothing."""
        pieces = shapely.get_parts(area)
        if len(pieces) > 1:
            area = shapely.union_all(pieces[shapely.intersects(pieces, shapely.union_all(self.skin[members]))])
        empty = [hole for hole in _holes(area) if not len(self._rivals(hole))]
        return shapely.union_all([area, *empty]) if empty else area

    def _links(self, members: Indices) -> Iterator[tuple[int, int]]:
        """Pairs of nodes that join the members' blocks into a tree, by the shortest gaps: Prim's algorithm."""
        at, half, block = self.centres[members], self.sizes[members] / 2, self.block[members]
        gap, nearest = np.full(len(members), np.inf), np.zeros(len(members), int)
        joined, newest = np.zeros(len(members), bool), int(np.bincount(block).argmax())
        while True:
            fresh = np.flatnonzero(block == newest)
            joined[fresh] = True
            rest = np.flatnonzero(~joined)
            if not len(rest):
                return
            offsets = abs(at[rest, None] - at[fresh])
            gaps = np.linalg.norm(np.maximum(offsets - half[rest, None] - half[fresh], 0) + 0.2 * offsets, axis=2)
            closer = gaps.min(axis=1) < gap[rest]
            gap[rest[closer]], nearest[rest[closer]] = gaps.min(axis=1)[closer], fresh[gaps.argmin(axis=1)[closer]]
            v = rest[gap[rest].argmin()]
            yield members[nearest[v]], members[v]
            newest = block[v]

    def _band(self, a: int, b: int, outsiders: Shapes) -> tuple[BaseGeometry, bool]:
        """The middle line of a band between two nodes, and whether it has to cross another cluster."""
        start, end = self.centres[a], self.centres[b]
        straight = shapely.LineString([start, end])
        tight = np.array([*outsiders, *self.area.values()], dtype=object)
        # First try a way with room to spare, then one that squeezes past, and last one that crosses other clusters.
        for obstacles, clearance, crosses in ((self.ground, 10.0, False), (tight, 3.0, False), (outsiders, 5.0, True)):
            path = detour(start, end, obstacles, clearance)
            if path is not None and (crosses or shapely.LineString(path).length < 3 * straight.length + 800):
                return shapely.LineString(smoothed(path, 1.5 * clearance)), crosses
        return straight, True


def _grown(area: Any, by: float) -> Any:
    """An area, or each of an array of them, larger by ``by`` all round."""
    return shapely.simplify(shapely.buffer(area, by, quad_segs=6), _PRECISION)


def _closed(area: BaseGeometry, radius: float) -> BaseGeometry:
    """What a disc of this radius cannot reach from outside an area, less a rim `_STRIP` wide."""
    segments = round(1.5 * radius**0.5)
    swollen = _solid(area.simplify(0.4).buffer(radius, quad_segs=segments)).simplify(0.2)
    return swollen.buffer(-radius - _STRIP, quad_segs=segments)


def _solid(area: BaseGeometry) -> BaseGeometry:
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(area))))


def _holes(area: BaseGeometry) -> Shapes:
    parts = [part for part in shapely.get_parts(area) if isinstance(part, shapely.Polygon)]
    return np.array([shapely.Polygon(ring) for part in parts for ring in part.interiors], dtype=object)
