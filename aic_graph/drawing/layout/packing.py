"""Bringing a layout into about the shape of a slide."""

from __future__ import annotations

import numpy as np

from ..shapes import Floats, Indices

_SLIDE = 16 / 9
PAGE = 1400.0
"""The length of a picture, in pixels, up to which its labels are easy to read on a screen."""
STRIP = 3.5
"""A layout that is longer than a page, and than this many times its breadth, is folded."""
_LANE_GAP = 70.0


def packed(centres: Floats, reach: Floats, parts: list[Indices]) -> Floats:
    """The components on shelves, tallest first. Each node needs ``reach`` on each side of its centre."""
    lows = np.array([(centres - reach)[part].min(axis=0) for part in parts])
    extents = np.array([(centres + reach)[part].max(axis=0) for part in parts]) - lows
    widths = np.geomspace(extents[:, 0].max(), extents[:, 0].sum() + 1, 24)
    corners = min((_shelved(extents, w) for w in widths), key=lambda at: ((at + extents) / (_SLIDE, 1)).max())
    moved = centres.copy()
    for part, shift in zip(parts, corners - lows, strict=True):
        moved[part] += shift
    return np.round(moved + 30)


def folded(centres: Floats, sizes: Floats) -> Floats:
    """A long thin layout, such as a chain, cut into lanes that run there and back. Any other is kept."""
    extent = np.ptp(centres, axis=0) + sizes.max(axis=0)
    along = int(extent.argmax())
    across, length = 1 - along, extent.max()
    if length < PAGE:
        return centres
    position = centres[:, along] - centres[:, along].min()
    stretch = (position // 400).astype(int)  # a chain may curve, so its thickness is taken stretch by stretch
    thickness = max(np.ptp(centres[stretch == each, across]) for each in np.unique(stretch)) + sizes[:, across].max()
    if length < STRIP * thickness:
        return centres
    count = max(1, round(np.sqrt(length / (thickness + _LANE_GAP) * (_SLIDE if along else 1 / _SLIDE))))
    lane, offset = np.divmod(position, (position.max() + 1) / count)
    result, edge = centres.copy(), 0.0
    result[:, along] = np.where(lane % 2, (position.max() + 1) / count - offset, offset)
    for number in np.unique(lane):
        here = lane == number
        result[here, across] += edge - (centres - sizes / 2)[here, across].min()
        edge = (result + sizes / 2)[here, across].max() + _LANE_GAP
    return result


def _shelved(extents: Floats, width: float) -> Floats:
    """The top left corner of each rectangle, when they fill rows of this width from the tallest down."""
    corners = np.zeros_like(extents)
    x = y = bottom = 0.0
    for i in np.argsort(-extents[:, 1], kind="stable").tolist():
        if x and x + extents[i, 0] > width:
            x, y = 0.0, bottom
        corners[i] = x, y
        x, bottom = x + extents[i, 0], max(bottom, y + extents[i, 1])
    return corners
