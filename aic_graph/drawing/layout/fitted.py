"""A layout that fills a canvas of a given size, for a screen on which the usual one would be too small to read.

The boxes go into as many rows as suit the canvas, and no row may be wider than it. Arrows point down where that costs
little, but the shape comes first.
"""

from __future__ import annotations

import numpy as np

from ..shapes import SMALLEST_SCALE, Floats, Indices, Size
from .distances import Membership, room_for_outlines, stress_weights, target_distances
from .rows import Rows
from .stress import rough_layouts, squared_up

MARGIN = 24.0
"""The pixels left on each side of the boxes, for outlines and bent edges."""

_LEAST_GAP = np.array([16.0, 20.0])  # pixels between two boxes in a row, and between two rows
_COHESION = 36.0  # more than in the usual layout, because rows that are nearly full scatter a cluster easily

# The share of the canvas that the boxes cover, each with the least gap round it.
_SPARSE = 0.3  # a layout is not stretched to cover less than this
_COMFORTABLE = 0.4  # text shrinks, as far as it stays readable, to keep to this
_FULL = 0.72  # beyond this, edges and outlines cannot be followed


def has_room(sizes: Floats, canvas: Size) -> bool:
    """Whether boxes of these sizes can be laid out on the canvas with text that can be read."""
    room = np.divide(canvas, SMALLEST_SCALE) - 2 * MARGIN
    return bool((sizes <= room).all() and _area(sizes) <= _FULL * (room + _LEAST_GAP).prod())


def fitted_layout(sizes: Floats, edges: Indices, directed: bool, member: Membership, canvas: Size) -> Floats:
    """The centre of each box. If there is no room for them all, the layout only has the shape of the canvas."""
    n = len(sizes)
    width, height = _room(sizes, canvas)
    row_count = _row_count(sizes, width, height)
    unit = width * row_count / n  # the mean distance between neighbours in a row, in pixels
    pitch = max(1, round(8 * height / row_count / unit)) / 8  # in eighths, so that rows compare exactly as floats

    # The gaps for outlines shrink until they fit into what the boxes leave free.
    outlines = room_for_outlines(member)
    free = max(0.0, unit - sizes[:, 0].mean() - _LEAST_GAP[0])
    apart = (sizes[:, 0] + sizes[:, [0]]) / 2 + _LEAST_GAP[0] + np.minimum(outlines + 4, 0.8 * free)
    np.fill_diagonal(apart, 0)

    # Components that nothing joins lie a little farther apart than two nodes do on average.
    distance = target_distances(edges, member)
    distance[np.isinf(distance)] = distance[np.isfinite(distance)].mean() + 2
    weight = stress_weights(distance, member, _COHESION)
    work = n + len(edges) / 2
    starts = int(np.clip(60_000 / work**2, 1, 12))
    rough = rough_layouts(distance, weight, edges if directed else edges[:0], False, starts)
    turned = [squared_up(at, edges[:0]) for at in rough]
    dealt = [_dealt(at, sizes[:, 0] + _LEAST_GAP[0], row_count) * (width / unit, pitch) for at in [*rough, *turned]]

    # The target distances are scaled to the canvas, so that the annealing neither huddles nor spreads the boxes.
    drawn = np.linalg.norm(dealt[0][:, None] - dealt[0], axis=2)
    distance = distance * 0.9 * drawn.mean() / distance.mean()
    rows = Rows(
        edges=edges,
        directed=directed,
        all_downward=False,
        half_span=(width / 2 + 5) / unit,
        pitch=pitch,
        half_width=((sizes[:, 0] / 2 + 5) / unit).astype(np.float32),
        apart=apart / unit,
        distance=distance,
        weight=weight,
        member=member,
        row_count=row_count,
    )
    x, row = rows.best_of([rows.separated(at) for at in dealt], work).T
    return np.round(_in_pixels(x * unit, row, sizes, width, height))


def _area(sizes: Floats) -> float:
    return float((sizes + _LEAST_GAP).prod(axis=1).sum())


def _room(sizes: Floats, canvas: Size) -> Size:
    """The width and height that the boxes may take, in the picture's own pixels."""
    area, whole = _area(sizes), canvas[0] * canvas[1]
    scale = np.sqrt(_COMFORTABLE * whole / area)
    if has_room(sizes, canvas):
        scale = max(SMALLEST_SCALE, min(1.0, scale), np.sqrt(_SPARSE * whole / area))
    width, height = np.maximum(np.divide(canvas, scale) - 2 * MARGIN, sizes.max(axis=0))
    return float(width), float(height)


def _row_count(sizes: Floats, width: float, height: float) -> int:
    """The number of rows that leaves about as much space between rows as between the boxes in one."""
    counts = np.arange(1, len(sizes) + 1)
    # A row is as high as its highest box. A few very high boxes do not set the height of every row.
    row_height = min(sizes[:, 1].max(), 1.35 * np.median(sizes[:, 1]))
    between_rows = (height - counts * row_height) / np.maximum(counts - 1, 1)
    # Boxes do not fill a row to its end: about half a box is lost in each.
    within_rows = (counts * (width - sizes[:, 0].mean() / 2) - sizes[:, 0].sum()) / len(sizes)
    return int(counts[np.minimum(3 * (between_rows - _LEAST_GAP[1]), within_rows - _LEAST_GAP[0]).argmax()])


def _dealt(rough: Floats, widths: Floats, row_count: int) -> Floats:
    """Rough positions dealt from the top into rows of equal length, as x from −½ to ½ and the number of the row."""
    order = rough[:, 1].argsort(kind="stable")
    row = np.zeros(len(rough))
    row[order] = ((widths[order].cumsum() - widths[order] / 2) / widths.sum() * row_count).astype(int)
    rank = rough[:, 0].argsort(kind="stable").argsort()
    return np.column_stack([(rank + 0.5) / len(rough) - 0.5, row])


def _in_pixels(x: Floats, row: Floats, sizes: Floats, width: float, height: float) -> Floats:
    """The centres, with the rows spread over the height. A row that is too wide gives up the room for its outlines."""
    rows = [np.flatnonzero(row == number) for number in np.unique(row)]
    heights = np.array([sizes[nodes, 1].max() for nodes in rows])
    gap = np.clip((height - heights.sum()) / max(1, len(rows) - 1), _LEAST_GAP[1], 110)
    centres = np.column_stack([x, row])
    for nodes, y in zip(rows, (heights + gap).cumsum() - gap - heights / 2, strict=True):
        nodes = nodes[x[nodes].argsort(kind="stable")]
        widths = sizes[nodes, 0]
        if x[nodes[-1]] - x[nodes[0]] + (widths[0] + widths[-1]) / 2 > width + 1:
            steps = widths + max(_LEAST_GAP[0], (width - widths.sum()) / max(1, len(nodes) - 1))
            centres[nodes, 0] = steps.cumsum() - steps / 2 - steps.sum() / 2
        centres[nodes, 1] = y
    return np.asarray(centres + np.array([width / 2 + MARGIN, MARGIN]))
