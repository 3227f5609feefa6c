"""Placing tags, which are the names of modules and the numbers on edges, where they cover no box."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from ..colours import INK, darkened
from ..labels import LINE_HEIGHT, text_width, wrapped_name
from ..shapes import Floats, Outline, Shapes, Tag, boxes, points

_DISTANCES = np.array([-7, 0, 16, 34, 60, 100, 160, 260, 420])  # from an outline to a tag; the first sits on the line
_FARTHEST_WITHIN_LIMITS = 60  # in a tight layout, a longer leader would be lost among the edges
_SPOTS = 90  # places tried along an outline
_WIDEST = 240.0  # a name on one line
_ALONG = np.array([0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.1, 0.9])  # places tried along an edge

# What each fault of a place costs.
_ON_BOX = 1000.0
_ON_MODULE = 6.0
_ON_EDGE = 1.2
_LEADER = 1.5
_PER_PIXEL = 0.04  # of a leader, or beyond the rest of the picture
_WRAPPED = 0.6


def name_tags(
    named: Sequence[tuple[Outline, str]], centres: Floats, sizes: Floats, lines: list[Floats], limits: Floats | None
) -> list[Tag]:
    """A tag for each outline: on its upper rim if there is room, and otherwise at the nearest free place.

    A tag that finds no free place between the two corners of ``limits`` is left out.
    """
    if not named:
        return []
    taken = list(boxes(centres, sizes, 3))
    edges = shapely.STRtree([shapely.LineString(line) for line in lines])
    areas = [max(map(shapely.Polygon, outline.rings), key=shapely.area) for outline, _ in named]
    frame = shapely.total_bounds([*taken, *areas]).reshape(2, 2)
    tags = []
    for i, (outline, name) in enumerate(named):
        blocks, rivals = shapely.STRtree(taken), shapely.STRtree(areas[:i] + areas[i + 1 :])
        rim, outward = _rim(areas[i])
        distance = np.repeat(_DISTANCES, len(rim))
        rim, outward = np.tile(rim, (len(_DISTANCES), 1)), np.tile(outward, (len(_DISTANCES), 1))
        options: list[tuple[float, str, Floats, Floats, int]] = []
        for text in dict.fromkeys([name if text_width(name) <= _WIDEST else wrapped_name(name), wrapped_name(name)]):
            size = _size(text) + np.array([10, 4])
            # The candidates lie out from each spot on the rim, with the near side of the tag at each distance.
            to_side = 1 / (abs(outward) / (size / 2)).max(axis=1)
            at = rim + outward * (to_side + distance)[:, None]
            pills, leaders = boxes(at, size), np.asarray(shapely.linestrings(np.stack([rim, at], axis=1)))
            beyond = np.maximum(frame[0] - at + size / 2, 0) + np.maximum(at + size / 2 - frame[1], 0)
            cost = _ON_BOX * _hits(blocks, pills) + _ON_MODULE * (_hits(rivals, pills) + _hits(blocks, leaders))
            cost += _ON_EDGE * _hits(edges, pills) + _LEADER * (distance > 0) + _WRAPPED * len(options)
            cost += _ON_MODULE * shapely.intersects(boxes(at, size, -9), areas[i])
            cost += _PER_PIXEL * (distance + beyond @ (1, 0.2)) + 0.5 * outward[:, 1]
            if limits is not None:
                cost += _ON_BOX * ((at - size / 2 < limits[0]) | (at + size / 2 > limits[1])).any(axis=1)
                cost += _ON_BOX * (distance > _FARTHEST_WITHIN_LIMITS)
            best = int(cost.argmin())
            options.append((cost[best], text, at[best], size, best))
        least, text, centre, size, best = min(options, key=lambda option: option[0])
        if limits is not None and least >= _ON_BOX:
            continue
        leader = points(np.array([rim[best], centre])) if distance[best] > 0 else []
        tags.append(Tag(text, *_box(centre, size), "#ffffff", darkened(outline.colour), outline.merge, leader))
        taken.append(boxes(centre[None], size, 3)[0])
    return tags


def edge_tags(texts: Sequence[str], centres: Floats, sizes: Floats, lines: list[Floats]) -> list[Tag]:
    """Each text near the middle of its line. One with no free place is left out, so put the important ones first."""
    taken, tags = list(boxes(centres, sizes, 1)), []
    edges = shapely.STRtree([shapely.LineString(line) for line in lines])
    for text, line in zip(texts, edges.geometries, strict=True):
        at, size = shapely.get_coordinates(line.interpolate(_ALONG, normalized=True)), _size(text)
        pills = boxes(at, size)
        cost = _ON_BOX * _hits(shapely.STRtree(taken), pills) + _hits(edges, pills)
        if cost[best := int(cost.argmin())] < _ON_BOX:
            tags.append(Tag(text, *_box(at[best], size), INK, "#ffffff", None, []))
            taken.append(pills[best])
    return tags


def _size(text: str) -> Floats:
    lines = text.split("\n")
    size = np.array([max(map(text_width, lines)) + 7, LINE_HEIGHT * len(lines) + 2])
    return np.asarray(np.ceil(size))


def _box(centre: Floats, size: Floats) -> tuple[float, float, float, float]:
    (x, y), (width, height) = points(np.array([centre, size]))
    return x, y, width, height


def _rim(area: shapely.Polygon) -> tuple[Floats, Floats]:
    """Evenly spaced points of an outline, and the direction that leads out of it at each."""
    ring = shapely.geometry.polygon.orient(area).exterior
    at = shapely.get_coordinates(ring.interpolate(np.arange(_SPOTS) / _SPOTS, normalized=True))
    along = np.roll(at, -1, axis=0) - np.roll(at, 1, axis=0) + 1e-6
    return at, along[:, ::-1] * (1, -1) / np.hypot(*along.T)[:, None]


def _hits(tree: shapely.STRtree, shapes: Shapes) -> Floats:
    """How many things in the tree each shape touches."""
    return np.bincount(tree.query(shapes, "intersects")[0].astype(np.intp), minlength=len(shapes)).astype(float)
