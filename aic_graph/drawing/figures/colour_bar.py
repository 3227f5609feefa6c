"""The colour bar that gives the γ of each outline."""

from __future__ import annotations

from collections.abc import Collection

from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, PowerNorm
from matplotlib.ticker import MaxNLocator

from ..colours import ColourScale
from ..geometry.captions import bits_text
from .autoscale import PLAIN

WIDTH = 6.8
"""The width of the bar with its labels, in units of the size of their type."""

_MOST_MARKED = 8  # values of γ that get ticks of their own; with more, the ticks are round numbers


class ColourBar:
    """A scale drawn in the small Axes ``bar``. ``spacing`` is the height of a label, as a share of the bar's length."""

    def __init__(self, bar: Axes, scale: ColourScale, gammas: Collection[float], spacing: float) -> None:
        shades = LinearSegmentedColormap.from_list("γ", scale.stops(32))
        colorbar = bar.figure.colorbar(ScalarMappable(PowerNorm(0.5, scale.bottom, scale.top), shades), cax=bar)
        ticks = _ticks(scale, gammas, spacing)
        colorbar.set_ticks(ticks, labels=[bits_text(tick) for tick in ticks], **PLAIN)
        bar.spines[:].set_visible(False)
        bar.set_in_layout(False)
        self._bar = bar
        self._heading = bar.text(0, 1 + 0.75 * spacing, "γ (bits)", transform=bar.transAxes, va="bottom", **PLAIN)

    def resize(self, size: float) -> None:
        """Set the size of the type, in points."""
        self._bar.tick_params(labelsize=0.9 * size, length=0.3 * size, pad=0.2 * size, width=0.07 * size)
        self._heading.set_fontsize(size)


def _ticks(scale: ColourScale, gammas: Collection[float], spacing: float) -> list[float]:
    """The two ends of the scale, and whichever other values have room for a label."""
    wanted = sorted(gammas, reverse=True)
    if len(wanted) > _MOST_MARKED:
        wanted = [step * 10.0**power for power in range(9, -9, -1) for step in (5, 2, 1)]
        if scale.bottom > scale.top / 10:
            wanted = list(MaxNLocator(5).tick_values(scale.bottom, scale.top))
        wanted = [tick for tick in wanted if max(scale.bottom, scale.top / 50) < tick < scale.top]
    kept: list[float] = []
    for tick in [scale.top, scale.bottom, *wanted]:
        if all(abs(scale.fraction(tick) - scale.fraction(other)) >= spacing for other in kept):
            kept.append(tick)
    return kept
