"""The figure of a Dilworth curve: the curve on the left, and the partitions at its corners on the right."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.offsetbox import AnnotationBbox, OffsetBox, VPacker
from matplotlib.ticker import MaxNLocator

from .._html import counted
from .arguments import number_text
from .partition_box import BLUE, RED, partition_box, text_box

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .dilworth import DilworthCurve, Segment

_CURVE_SHARE = 0.5  # of the width of the axes
_MOST_WRITTEN_OUT = 8  # variables; above this a label shows only the cluster that splits at its corner
_MOST_LINES = 5  # with more segments than this, their whole lines would hide the curve
_LABEL_WIDTH = 46  # characters
_GAP = 7  # points between labels


def plot_curve(curve: DilworthCurve, ax: Axes | None) -> Axes:
    """Draw the curve, and label as many of its segments as fit the height of the axes."""
    segments = curve.segments[::-1]  # from left to right, and so from top to bottom
    if ax is None:
        ax = plt.subplots(figsize=(8.5, min(7.0, 2.4 + 0.6 * len(segments))), layout="constrained")[1]
    ends = [end for segment in segments for end in (segment.low, segment.high) if math.isfinite(end)] or [0.0]
    margin = 0.2 * (max(ends) - min(ends) or abs(ends[0]) or 1.0)
    left = min(ends) - margin if math.isinf(segments[0].low) else segments[0].low
    right = max(ends) + margin
    xs = [left, *(segment.low for segment in segments[1:]), right]
    ys = [*(segment.at(x) for segment, x in zip(segments, xs, strict=False)), segments[-1].at(right)]
    ax.plot(xs, ys, color=BLUE, linewidth=2, linestyle="-" if curve.exact else "--", zorder=3)
    ax.plot(xs[1:-1], ys[1:-1], "o", color=RED, markersize=5 if len(xs) < 20 else 3, zorder=4)

    padding = 0.06 * (ys[0] - ys[-1] or 1.0)
    ax.set_xlim(left, left + (right - left) / _CURVE_SHARE)
    ax.set_ylim(ys[-1] - padding, ys[0] + padding)
    ticks = np.asarray(MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(left, right))
    ax.set_xticks(ticks[(ticks >= left) & (ticks <= right)])
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines["bottom"].set_bounds(left, right)
    ax.set_xlabel("γ (bits)", x=_CURVE_SHARE / 2)
    ax.set_ylabel("least Σ (H(block) − γ) (bits)")

    labels = _fitting_labels(curve, ax)
    for at, (label, height) in labels.items():
        segment = segments[at]
        if len(segments) <= _MOST_LINES:
            ax.plot([left, right], [segment.at(left), segment.at(right)], color=BLUE, alpha=0.25, linewidth=0.8)
        x = xs[at] if at else (xs[0] + xs[1]) / 2
        leader = {"arrowstyle": "-", "color": RED, "linestyle": ":", "relpos": (0, 0.5), "shrinkB": 3}
        ax.add_artist(
            AnnotationBbox(
                label,
                (x, segment.at(x)),
                (_CURVE_SHARE + 0.05, height),
                boxcoords="axes fraction",
                box_alignment=(0, 0.5),
                frameon=False,
                pad=0.2,
                arrowprops=leader,
            )
        )
    notes = [] if curve.exact else ["NOT exact"]
    if len(labels) < len(segments):
        notes.append(f"{len(labels)} of {len(segments):,} segments labelled")
    ax.set_title("Dilworth truncation" + (f" ({'; '.join(notes)})" if notes else ""), loc="left")
    return ax


def _fitting_labels(curve: DilworthCurve, ax: Axes) -> dict[int, tuple[OffsetBox, float]]:
    """As many labels as fit the height of the axes, for segments that are evenly spread along the curve.

    The keys number the segments from the left. Each label comes with its height, as a fraction of the axes.
    """
    last, room = len(curve.segments) - 1, ax.get_window_extent().height
    gap = _GAP * ax.figure.dpi / 72
    made: dict[int, OffsetBox] = {}
    for count in range(min(last + 1, 12), 0, -1):
        chosen = np.linspace(last, 0, count).round().astype(int).tolist()[::-1]
        for at in set(chosen) - set(made):
            made[at] = _label(curve, last - at)
            made[at].set_figure(ax.figure)
        heights = np.array([made[at].get_window_extent().height + gap for at in chosen])
        if heights.sum() <= room:
            break
    heights += (room - heights.sum()) / count
    centres = 1 - (heights.cumsum() - heights / 2) / room
    return {at: (made[at], centre) for at, centre in zip(chosen, centres.tolist(), strict=True)}


def _label(curve: DilworthCurve, position: int) -> OffsetBox:
    """A segment's range of γ and its line, with its partition below. A large source shows only the new clusters."""
    segment, hierarchy = curve.segments[position], curve.hierarchy
    heading = f"{_range_text(segment)}:  {_line_text(segment)}"
    if len(hierarchy.variables) <= _MOST_WRITTEN_OUT:
        blocks = hierarchy.partition(segment.low)
    else:
        formed = [merge for merge in hierarchy.merges if merge.gamma == segment.high]
        blocks = [merge.cluster for merge in formed[:2]]
        heading += ", all single" if not formed else f", with {counted(len(formed), 'new cluster')}"
    boxes = [partition_box(blocks, hierarchy._index, _LABEL_WIDTH)] if blocks else []
    return VPacker(children=[text_box(heading), *boxes], sep=4, pad=0, align="left")


def _range_text(segment: Segment) -> str:
    if math.isfinite(segment.low):
        return f"γ ≥ {round(segment.low, 9) + 0.0:.4g}"
    return f"γ < {round(segment.high, 9) + 0.0:.4g}" if math.isfinite(segment.high) else "every γ"


def _line_text(segment: Segment) -> str:
    return f"{number_text(segment.intercept, 3)} − {segment.n_blocks if segment.n_blocks != 1 else ''}γ"
