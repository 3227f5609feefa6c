"""Still pictures, drawn by the library from the geometry that the canvas shows."""

from __future__ import annotations

import io
import threading
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING

from aic_graph import Hierarchy, InputError
from aic_graph.drawing import Overview, Scene, default_scene, dendrogram_figure, graph_figure
from aic_graph.frontend import counted

from ..editing.document import Document
from .layout import CanvasLayout, is_large, lay_out
from .options import ViewOptions

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_drawing = threading.Lock()  # matplotlib is not made for two threads at once

# A filter for this module alone, since `catch_warnings` on a thread would disturb the user's own filters.
warnings.filterwarnings("ignore", "Glyph .* missing", module=__name__)


def picture(
    document: Document,
    layout: CanvasLayout | None,
    options: ViewOptions,
    hierarchy: Hierarchy | None,
    suffix: str,
    gamma: float | None = None,
    *,
    dendrogram: bool = False,
) -> bytes:
    """What the canvas shows, or the dendrogram, as the content of a PNG, SVG or PDF file."""
    if suffix not in ("png", "svg", "pdf"):
        raise InputError(f"A picture's name must end in .png, .svg or .pdf, not .{suffix}.")
    if not document.ids:
        return _rendered(lambda: _note("An empty Workbench."), suffix, 200)
    if not dendrogram:
        scene = _tinted(lay_out(document, options, hierarchy, layout))
        return _rendered(lambda: graph_figure(scene, gamma if hierarchy else None), suffix, 200)
    if not hierarchy:
        raise InputError("There is no dendrogram until the clustering ends.")
    return _rendered(lambda: dendrogram_figure(hierarchy, gamma), suffix, 200)


def small_picture(document: Document, layout: CanvasLayout | None, gamma: float | None) -> bytes:
    """A small PNG of the model from geometry that is at hand, or else of a line about it."""

    def figure() -> Figure:
        if not document.ids:
            return _note("An empty Workbench.")
        if layout and layout.hierarchy and is_large(document):
            showing_all = layout.part == "overview" and layout.plain.title is None
            return graph_figure(layout.plain if showing_all else default_scene(layout.hierarchy), gamma)
        if layout and not is_large(document):
            return graph_figure(_tinted(layout), gamma if layout.hierarchy else None)
        return _note(f"A model of {counted(len(document.ids), 'variable')}, not yet clustered.")

    return _rendered(figure, "png", 80)


def _tinted(layout: CanvasLayout) -> Scene | Overview:
    """The picture without belief bars, and with the tints that on the canvas are added by the browser."""
    plain = layout.plain
    if isinstance(plain, Overview) or layout.hierarchy is None:
        return plain
    return Scene(plain.model, layout.hierarchy, plain.positions, within=layout.opened)


def _rendered(figure: Callable[[], Figure], suffix: str, dpi: int) -> bytes:
    buffer = io.BytesIO()
    with _drawing:
        figure().savefig(buffer, format=suffix, dpi=dpi)
    return buffer.getvalue()


def _note(text: str) -> Figure:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6, 1))
    figure.text(0.5, 0.5, text, ha="center", va="center", color="0.4")
    return figure
