"""A scene or an overview on matplotlib Axes. Everything is inside the Axes, so that no figure layout can clip it."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import FancyBboxPatch, Patch, PathPatch, Rectangle
from matplotlib.path import Path
from matplotlib.text import Text

from ...hierarchy.merge import Merge
from ..colours import INK
from ..geometry.levels import Levels
from ..geometry.overview import Overview
from ..geometry.picture import Picture
from ..labels import font_families
from ..shapes import CORNER, FONT_SIZE, Node, Outline, Style, Tag, style_of
from . import colour_bar
from .autoscale import LEADING, LINE_STYLES, PLAIN, Resizer, new_axes, shrink_to_fit, size_in_points
from .colour_bar import ColourBar
from .footer import Footer


class _Look(NamedTuple):
    """How a box is painted."""

    fill: str
    rim: str
    rim_width: float = 1.0
    ink: str = INK
    line: Any = "solid"


_EDGE = "#4d5560"
_LOOKS = {
    "variable": _Look("white", "#7a828c"),
    "observed": _Look("#d3d7dc", INK, rim_width=1.8),
    "hidden": _Look("#f8f9fa", "#9aa1a9", ink="#626a74", line=(0, (3.5, 2.5))),
    "given": _Look("#d3d7dc", "#9aa1a9", ink=_EDGE),
    "rest": _Look("#e9ebee", "#c2c7cd", ink=_EDGE),
}

# The widths of outlines, in pixels. Where modules are named, their lines are bold and the others step back.
_USUAL_LINE, _BOLD_LINE, _THIN_LINE = 1.6, 3.0, 1.1
_FINEST = 0.25  # points for each pixel of a line's width, however small the picture
_MARGIN = 8.0
_OVERVIEW_CAPTION_LINES = 2

# From the back to the front.
_OUTLINES, _EDGES, _LEADERS, _BOXES, _BARS, _LABELS = 1, 2, 2.5, 3, 3.5, 4


class GraphPlot:
    """Draws a scene with some of its outlines, their keys and a caption. Data coordinates are the scene's pixels."""

    def __init__(self, scene: Picture, gamma: float | None, levels: Levels, caption: bool, colorbar: bool) -> None:
        self.scene = scene
        self.outlines, self.tags = scene.outlines(gamma, levels=levels), scene.tags(gamma, levels=levels)
        self.colours = scene.colour_scale(gamma, levels=levels)
        self.is_overview = isinstance(scene, Overview)
        key = scene.groups if colorbar and not self.is_overview else []  # an overview's boxes bear their own names
        self.footer = Footer(key, scene.caption(gamma, levels=levels) if caption else [])

        merges = [] if scene.hierarchy is None else scene.hierarchy.merges
        self.modules = {n: merges[n.merge] for n in scene.nodes if n.role == "module" and n.merge is not None}
        coloured: list[Outline | Merge] = [*self.outlines, *self.modules.values()]
        self.gammas = {max(0.0, each.gamma) for each in coloured if each.settled and not each.below_chance}
        self.has_colour_bar = colorbar and bool(self.gammas)

        boxes: list[Node | Tag] = [*scene.nodes, *self.tags]
        corners = [(n.x + side * n.width / 2, n.y + side * n.height / 2) for n in boxes for side in (-1, 1)]
        corners += [point for edge in scene.edges for point in edge.points]
        corners += [point for outline in self.outlines for ring in outline.rings for point in ring]
        self.low = np.min(corners or [(0, 0)], axis=0) - _MARGIN
        self.extent = np.max(corners or [(0, 0)], axis=0) + _MARGIN - self.low

    def new_axes(self, pyplot: bool) -> Axes:
        """Axes of a size at which the labels are easy to read, as far as a figure can hold them."""
        width, height = self.extent.tolist()
        scale = min(1.0, max(0.7, 420 / max(width, height)), 1900 / max(width, height))  # points for each pixel
        width = max(width * scale, 290 if self.footer else 150 if self.has_colour_bar else 60)
        height = max(height * scale, 130 if self.has_colour_bar else 40)
        size = _type_size(width, height)
        width += colour_bar.WIDTH * size * self.has_colour_bar
        while not self._footer_fits(width, size):
            width *= 1.05
        return new_axes(width + 6, height + self.footer.height(width, size) + 6, pyplot)

    def draw(self, ax: Axes) -> Axes:
        """Add the picture to the Axes."""
        self.ax = ax
        ax.set_axis_off()
        self.patches: list[tuple[Patch, float]] = []  # each with the width of its line in pixels
        self.labels: list[tuple[Text, Node | Tag]] = []
        if not self.scene.outlines_on_boxes:
            self._draw_outlines()
        self._draw_edges()
        self._draw_boxes()
        if self.scene.outlines_on_boxes:
            self._draw_bars()
        self._arrange()
        Resizer(ax, self._resize)
        return ax

    def _draw_outlines(self) -> None:
        modules_lead = bool(self.tags or self.modules)
        for outline in self.outlines:
            patch = PathPatch(_path(outline), fc=outline.fill, ec=outline.colour, joinstyle="round", zorder=_OUTLINES)
            thickness = _USUAL_LINE if not modules_lead else _BOLD_LINE if outline.module else _THIN_LINE
            self._add_cluster(patch, thickness, outline.style)
        for tag in self.tags:
            if tag.leader:
                self._add(PathPatch(Path(tag.leader), fill=False, ec=tag.fill, zorder=_LEADERS), 2.0)

    def _draw_bars(self) -> None:
        """The white bar of each group, and on it the stretches of the clusters, parted by white lines."""
        for node in self.scene.nodes:
            if node.bar is not None:
                left, top, width, height = node.bar
                self._add(Rectangle((left, top), width, height, fc="white", ec="none", zorder=_BARS), 0.0)
                self._add(Rectangle((left, top), width, height, fill=False, ec=_EDGE, zorder=_BARS + 0.1), 0.8)
        for outline in self.outlines:
            if outline.settled:
                self._add(PathPatch(_path(outline), fc=outline.colour, ec="white", zorder=_BARS), 0.8)
            else:
                self._add(PathPatch(_path(outline), fc="white", ec=outline.colour, hatch="/" * 7, zorder=_BARS), 0.8)

    def _draw_edges(self) -> None:
        edges = self.scene.edges
        styles = ["dotted" if edge.bits is None else "solid" if edge.exact else "dashed" for edge in edges]
        self.lines = LineCollection([e.points for e in edges], colors=_EDGE, linestyles=styles or "solid")
        heads = PolyCollection([e.head for e in edges if e.head], facecolors=_EDGE, linewidths=0)
        for collection in (self.lines, heads):
            self.ax.add_collection(collection, autolim=False).set_zorder(_EDGES)

    def _draw_boxes(self) -> None:
        nodes = self.scene.nodes
        self.fonts = font_families([*(node.label for node in nodes), *(tag.text for tag in self.tags)])
        for node in nodes:
            if (merge := self.modules.get(node)) is not None:
                rim, fill = self.colours.of_merge(merge)
                box = self._box(node, node.label, node.label_y, INK, fc=fill, ec=rim)
                self._add_cluster(box, _BOLD_LINE, style_of(merge))
            else:
                look = _look_of(node)
                box = self._box(node, node.label, node.label_y, look.ink, fc=look.fill, ec=look.rim, ls=look.line)
                self._add(box, look.rim_width)
        for tag in self.tags:
            self._add(self._box(tag, tag.text, tag.y, tag.colour, fc=tag.fill), 0.0)

    def _box(self, box: Node | Tag, text: str, text_y: float, ink: str, **style: Any) -> Patch:
        """A rounded box, whose text is added to the Axes."""
        label = self.ax.text(box.x, text_y + 0.8, text, ha="center", va="center", family=self.fonts, **PLAIN)
        label.set(color=ink, zorder=_LABELS, in_layout=False, clip_on=True)
        self.labels.append((label, box))
        corner, shape = (box.x - box.width / 2, box.y - box.height / 2), f"round,pad=0,rounding_size={CORNER}"
        return FancyBboxPatch(corner, box.width, box.height, shape, zorder=_BOXES, **style)

    def _add_cluster(self, patch: Patch, thickness: float, style: Style) -> None:
        """Add the shape of a cluster, with the kind of line that tells what is known of its merge."""
        patch.set_linestyle(LINE_STYLES[style])
        if style == "sampled":
            patch.set_capstyle("round")
            thickness += 0.7  # dots look thinner than a line
        elif style == "unsettled":
            patch.set_hatch("/")
        self._add(patch, thickness)

    def _add(self, patch: Patch, thickness: float) -> None:
        self.ax.add_artist(patch).set_in_layout(False)
        self.patches.append((patch, thickness))

    def _footer_fits(self, width: float, size: float) -> bool:
        too_long = self.is_overview and len(self.footer.lines(width, size)) > _OVERVIEW_CAPTION_LINES
        return self.footer.fits(width, size) and not too_long

    def _arrange(self) -> None:
        """Share the Axes between the graph, the colour bar on its right and the footer below."""
        ax = self.ax
        width, height = size_in_points(ax, original=True)

        # The type of the keys suits the Axes, and is not much larger than that of the labels.
        label_size = FONT_SIZE * min(width / self.extent[0], height / self.extent[1])
        size = min(_type_size(width, height), width / 22, height / 12, max(5.5, width / 60, label_size))
        while self.footer.height(width, size) > height / 3 or not self._footer_fits(width, size):
            size *= 0.95
        below, beside = self.footer.height(width, size), colour_bar.WIDTH * size * self.has_colour_bar
        scale = min((width - beside) / self.extent[0], (height - below) / self.extent[1], 1.6)
        graph = self.extent * scale

        # The Axes shrink to what is used, so that the keys stay next to the graph.
        width = min(width, max(graph[0] + beside, self.footer.used_width(width, size)))
        height = min(height, max(graph[1], 12 * size * self.has_colour_bar) + below)
        left, top = self.low - (np.array([width - beside, height - below]) - graph) / 2 / scale
        ax.set(xlim=(left, left + width / scale), ylim=(top + height / scale, top), aspect="equal")
        self.planned_size, self.type_size = (width, height), size

        self.footer.draw(ax, width, height, size)
        self.colour_bar: ColourBar | None = None
        if self.has_colour_bar:
            length = min(height - below - 4 * size, 24 * size)
            box = width - beside + 0.7 * size, below + (height - below - length) / 2 - size, 0.9 * size, length
            bar = ax.inset_axes(tuple(np.divide(box, [width, height] * 2)))
            self.colour_bar = ColourBar(bar, self.colours, self.gammas, LEADING * size / length)

    def _resize(self, renderer: RendererBase | None) -> None:
        ax = self.ax
        if renderer is None:
            ax.apply_aspect()
        width, height = size_in_points(ax)
        scale = min(width / abs(ax.viewLim.width), height / abs(ax.viewLim.height))
        for patch, thickness in self.patches:
            patch.set_linewidth(thickness * max(scale, _FINEST))
        self.lines.set_linewidth([edge.width * max(scale, _FINEST) for edge in self.scene.edges] or 1)
        for label, box in self.labels:
            shrink_to_fit(label, FONT_SIZE * scale, (box.width - 3) * scale, box.height * scale, renderer)
        zoom = min(width / self.planned_size[0], height / self.planned_size[1])
        self.footer.resize(zoom, renderer)
        if self.colour_bar is not None:
            self.colour_bar.resize(self.type_size * zoom)


def _look_of(node: Node) -> _Look:
    if node.observed:
        return _LOOKS["observed"]
    if (tint := node.tint) is not None:
        return _Look(tint.fill, tint.rim, tint.rim_width, tint.ink)
    return _LOOKS[node.role]


def _path(outline: Outline) -> Path:
    return Path.make_compound_path(*(Path(ring, closed=True) for ring in outline.rings))


def _type_size(width: float, height: float) -> float:
    """The size of the type for the keys of a graph that takes so many points."""
    return max(10.0, max(width, height) / 80)
