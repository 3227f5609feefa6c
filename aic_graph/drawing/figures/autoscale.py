"""Text and lines that keep their size in proportion to a picture, however its Axes are resized or zoomed."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

from ..shapes import Style

PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}
"""Text properties that show a name as it is."""
LINE_STYLES: dict[Style, Any] = {
    "exact": "solid",
    "unproved": (0, (3.5, 2)),
    "sampled": (0, (0.01, 1.9)),  # these are dots only if the line has round caps
    "unsettled": (0, (6, 2, 1, 2)),
}
"""How the line of a merge tells what is known of it."""
LEADING = 1.4
"""The height to allow for a line of text, in units of its size."""


class Resizer(Artist):
    """An invisible artist, drawn first, that calls ``resize`` whenever the Axes have changed in scale."""

    def __init__(self, ax: Axes, resize: Callable[[RendererBase | None], None]) -> None:
        super().__init__()
        self._ax, self._resize = ax, resize
        self._state: object = None
        self.set_zorder(-1e9)
        self.set_in_layout(False)
        ax.add_artist(self)
        resize(None)

    def draw(self, renderer: RendererBase) -> None:
        state = self._ax.bbox.bounds, self._ax.viewLim.bounds, renderer.points_to_pixels(1.0)
        if state != self._state:
            self._state = state
            self._resize(renderer)


def shrink_to_fit(text: Text, size: float, width: float, height: float, renderer: RendererBase | None) -> None:
    """Give a text ``size`` points, or fewer if it would be wider or higher than so many. Hide it if it cannot fit."""
    text.set_visible(True)
    smallest = max(1.0, 72 / text.figure.dpi)  # matplotlib draws nothing under a point, or a pixel
    while size >= smallest:
        text.set_fontsize(size)
        if renderer is None:
            return
        extent = text.get_window_extent(renderer)
        excess = max(extent.width / width, extent.height / height) * 72 / text.figure.dpi
        if excess <= 1:
            return
        size /= max(excess, 1.04)
    text.set_visible(False)


def size_in_points(ax: Axes, original: bool = False) -> tuple[float, float]:
    """The width and height of the Axes: as drawn, or before their aspect ratio is applied."""
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure) if original else ax.bbox
    return box.width * 72 / ax.figure.dpi, box.height * 72 / ax.figure.dpi


def new_axes(width: float, height: float, pyplot: bool) -> Axes:
    """Axes that fill a new figure of that many points, which pyplot shows or knows nothing of."""
    if pyplot:
        import matplotlib.pyplot as plt

        figure = plt.figure(figsize=(width / 72, height / 72), layout="constrained")
    else:
        figure = Figure(figsize=(width / 72, height / 72), layout="constrained")
        FigureCanvasAgg(figure)
    return figure.add_subplot()
