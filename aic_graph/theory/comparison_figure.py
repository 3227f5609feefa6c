"""Two dendrograms side by side, with the clusters that only one of them has ringed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

from .._html import counted
from ..drawing.figures.dendrogram_plot import DendrogramPlot
from ..errors import InputError
from ..hierarchy.level import TOLERANCE
from ..hierarchy.merge import Merge
from .partition_box import BLUE

if TYPE_CHECKING:
    from .comparison import Comparison

_MOST_ROWS = 60  # a new figure grows with the number of variables, up to this many


def plot_comparison(comparison: Comparison, axes: Sequence[Axes] | None) -> tuple[Axes, Axes]:
    """Draw on two Axes, or on a new figure with a line of text for each variable."""
    hierarchies, names = comparison._hierarchies, comparison._names
    if axes is None:
        height = 1.9 + 0.2 * min(len(hierarchies[0].variables), _MOST_ROWS)
        axes = plt.subplots(1, 2, figsize=(10, height), layout="constrained")[1]
    pair = np.ravel(np.array(axes, dtype=object)).tolist()
    if len(pair) != 2 or not all(isinstance(ax, Axes) for ax in pair):
        raise InputError("axes must be two matplotlib Axes, as plt.subplots(1, 2) gives.")
    strongest = max([0.0, *(gamma for hierarchy in hierarchies for gamma in hierarchy.critical_values)])
    for side, unmatched in enumerate([comparison.missed, comparison.extra]):
        hierarchy, ax = hierarchies[side], pair[side]
        plot = DendrogramPlot(hierarchy, None, None, ax)
        plot.start = 1.08 * (strongest if strongest > TOLERANCE else 1.0)
        # The title says that a hierarchy is not exact; its intervals would only hide the rings.
        plot.caption = [sentence for sentence in plot.caption if not sentence.startswith("Not exact")]
        lacked = f"{counted(len(unmatched), 'cluster')} not in {names[1 - side]}"
        plot.caption.append(f"Ringed: {lacked}." if unmatched else f"Every cluster is also in {names[1 - side]}.")
        plot.draw(ax)
        plot.spans.set_visible(False)
        plot.arrows.set_visible(False)
        _ring(plot, hierarchy.merges, unmatched)
        ax.set_title(names[side] + ("" if hierarchy.exact else " (not exact)"), parse_math=False)
    return pair[0], pair[1]


def _ring(plot: DendrogramPlot, merges: Sequence[Merge], unmatched: Sequence[Merge]) -> None:
    """Ring the junctions of these merges, and tint their bars."""
    chosen = set(unmatched)
    marked = [junction for junction in plot.tree.junctions if merges[junction.merge] in chosen]
    gammas, rows = [junction.gamma for junction in marked], [junction.row for junction in marked]
    tops, bottoms = ([junction.arms[end][0] for junction in marked] for end in (0, -1))
    plot.ax.vlines(gammas, tops, bottoms, colors=BLUE, alpha=0.3, linewidth=6, zorder=1.5)
    plot.ax.scatter(gammas, rows, s=110, facecolors="none", edgecolors=BLUE, linewidths=1.6, zorder=5, gid="unmatched")
