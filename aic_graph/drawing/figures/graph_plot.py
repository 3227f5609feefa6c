"""A scene on matplotlib Axes. Everything is inside the Axes, so that no figure layout can clip it."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LinearSegmentedColormap, PowerNorm
from matplotlib.patches import FancyBboxPatch, Patch, PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator

from ...hierarchy.merge import Merge
from ..colours import INK
from ..geometry.captions import bits_text
from ..geometry.labels import FONT_SIZE, TAG_SIZE, font_families, text_width
from ..geometry.levels import Levels
from ..geometry.picture import Picture
from ..geometry.shapes import CORNER, Node, Outline, Tag
from .autoscale import LEADING, PLAIN, Fitter, caption_lines, fit, line_style, new_axes, size_in_points

_EDGE, _RIM, _OBSERVED, _GREY, _GREY_INK = "#4d5560", "#7a828c", "#d3d7dc", "#e9ebee", "#626a74"
_BOXES = {  # fill, rim, its width and its line, and the colour of the text
    "variable": ("white", _RIM, 1.0, "solid", INK),
    "observed": (_OBSERVED, INK, 1.8, "solid", INK),
    "hidden": ("#f8f9fa", "#9aa1a9", 1.0, (0, (3.5, 2.5)), _GREY_INK),
    "given": (_OBSERVED, "#9aa1a9", 1.0, "solid", _EDGE),
    "rest": (_GREY, "#c2c7cd", 1.0, "solid", _EDGE),
}
_BAR = 6.8  # the width of the colour bar with its labels, in units of their font size
_MARGIN = 8.0
_FINEST = 0.25  # points for each pixel of a line's width, however small the picture


class GraphPlot:
    """Draws a scene with some of its outlines and a caption. Data coordinates are the scene's pixels."""

    def __init__(self, scene: Picture, gamma: float | None, levels: Levels, caption: bool, colorbar: bool) -> None:
        self.scene = scene
        self.outlines, self.tags = scene.outlines(gamma, levels=levels), scene.tags(gamma, levels=levels)
        self.colours = scene.colour_scale(gamma, levels=levels)
        self.caption = scene.caption(gamma, levels=levels) if caption else []
        merges = [] if scene.hierarchy is None else scene.hierarchy.merges
        self.modules = {n: merges[n.merge] for n in scene.nodes if n.role == "module" and n.merge is not None}
        coloured: list[Outline | Merge] = [*self.outlines, *self.modules.values()]
        self.gammas = {max(0.0, each.gamma) for each in coloured if not each.below_chance}
        self.colorbar = colorbar and bool(self.gammas)
        boxes: list[Node | Tag] = [*scene.nodes, *self.tags]
        corners = [(n.x + side * n.width / 2, n.y + side * n.height / 2) for n in boxes for side in (-1, 1)]
        corners += [point for edge in scene.edges for point in edge.points]
        corners += [point for outline in self.outlines for ring in outline.rings for point in ring]
        self.low = np.min(corners or [(0, 0)], axis=0) - _MARGIN
        self.extent = np.max(corners or [(0, 0)], axis=0) + _MARGIN - self.low

    def new_axes(self, pyplot: bool) -> Axes:
        """Axes of a size at which the labels are easy to read, as far as a figure can hold them."""
        width, height = self.extent.tolist()
        scale = min(1.0, max(0.7, 420 / max(width, height)), 1900 / max(width, height))
        width = max(width * scale, 290 if self.caption else 150 if self.colorbar else 60)
        height = max(height * scale, 130 if self.colorbar else 40)
        size = _key_size(width, height)
        width += _BAR * size * self.colorbar
        return new_axes(width + 6, height + caption_lines(self.caption, width, size)[1] + 6, pyplot)

    def draw(self, ax: Axes) -> Axes:
        """Add the picture to the Axes."""
        self.ax = ax
        ax.set_axis_off()
        self.patches: list[tuple[Patch, float]] = []
        self.labels: list[tuple[Text, float, Node | Tag]] = []
        self._draw_lines()
        self._draw_boxes()
        self._arrange()
        Fitter(ax, self._resize)
        return ax

    def _draw_lines(self) -> None:
        ax, edges = self.ax, self.scene.edges
        led = bool(self.tags or self.modules)  # where modules lead, the other lines step back
        for outline in self.outlines:
            path = Path.make_compound_path(*(Path(ring, closed=True) for ring in outline.rings))
            patch = PathPatch(path, fc=outline.fill, ec=outline.colour, joinstyle="round", zorder=1)
            self._add(patch, 1.6 if not led else 2.6 if outline.module else 1.1, outline)
        for tag in self.tags:
            if tag.leader:
                self._add(PathPatch(Path(tag.leader), fill=False, ec=tag.fill, zorder=2.5), 2.0)
        styles = ["dotted" if edge.bits is None else "solid" if edge.exact else "dashed" for edge in edges]
        self.lines = LineCollection([e.points for e in edges], colors=_EDGE, linestyles=styles or "solid", zorder=2)
        ax.add_collection(self.lines, autolim=False)
        heads = PolyCollection([e.head for e in edges if e.head], facecolors=_EDGE, linewidths=0, zorder=2)
        ax.add_collection(heads, autolim=False)

    def _draw_boxes(self) -> None:
        nodes = self.scene.nodes
        self.fonts = font_families([*(node.label for node in nodes), *(tag.text for tag in self.tags)])
        for node in nodes:
            if node in self.modules:
                rim, face = self.colours.of_merge(self.modules[node])
                self._add(self._box(node, node.label, FONT_SIZE, INK, fc=face, ec=rim), 2.6, self.modules[node])
            else:
                face, rim, thickness, line, ink = _BOXES["observed" if node.observed else node.role]
                self._add(self._box(node, node.label, FONT_SIZE, ink, fc=face, ec=rim, ls=line), thickness)
        for tag in self.tags:
            self._add(self._box(tag, tag.text, TAG_SIZE, tag.colour, fc=tag.fill), 0.0)

    def _box(self, box: Node | Tag, text: str, size: float, ink: str, **style: Any) -> Patch:
        """A rounded box, whose text is added to the Axes."""
        label = self.ax.text(box.x, box.y + 0.8, text, ha="center", va="center", family=self.fonts, **PLAIN)
        label.set(color=ink, zorder=4, in_layout=False, clip_on=True)
        self.labels.append((label, size, box))
        corner = box.x - box.width / 2, box.y - box.height / 2
        return FancyBboxPatch(corner, box.width, box.height, f"round,pad=0,rounding_size={CORNER}", zorder=3, **style)

    def _add(self, patch: Patch, thickness: float, merge: Outline | Merge | None = None) -> None:
        """Add a shape, with the kind of line that tells what is known of its merge."""
        if merge is not None:
            patch.set(ls=line_style(merge.exact, merge.sampled), capstyle="round" if merge.sampled else "butt")
            thickness += 0.7 * merge.sampled  # dots look thinner than a line
        self.ax.add_artist(patch).set_in_layout(False)
        self.patches.append((patch, thickness))

    def _arrange(self) -> None:
        """Share the Axes between the graph, the colour bar on its right and the caption below."""
        ax = self.ax
        width, height = size_in_points(ax, original=True)
        size = min(_key_size(width, height), width / 22, height / 12)
        size = min(size, max(5.5, width / 60, FONT_SIZE * min(width / self.extent[0], height / self.extent[1])))
        while caption_lines(self.caption, width, size)[1] > height / 3:
            size *= 0.9
        lines, below = caption_lines(self.caption, width, size)
        beside = _BAR * size * self.colorbar
        scale = min((width - beside) / self.extent[0], (height - below) / self.extent[1], 1.6)
        graph = self.extent * scale
        # The Axes shrink to what is used, so that the key stays next to the graph.
        width = width if len(lines) > 1 else min(width, max(graph[0] + beside, _line_width(lines, size)))
        height = min(height, max(graph[1], 12 * size * self.colorbar) + below)
        left, top = self.low - (np.array([width - beside, height - below]) - graph) / 2 / scale
        ax.set(xlim=(left, left + width / scale), ylim=(top + height / scale, top), aspect="equal")
        self.planned, self.key_size, self.below = (width, height), size, below

        self.note = ax.text(0.5, 0.25 * size / height, "\n".join(lines), transform=ax.transAxes, **PLAIN)
        self.note.set(ha="center", va="bottom", alpha=0.8, in_layout=False, zorder=5, family=font_families(lines))
        self.bar: Axes | None = None
        if self.colorbar:
            length = min(height - below - 4 * size, 24 * size)
            box = width - beside + 0.7 * size, below + (height - below - length) / 2 - size, 0.9 * size, length
            self._draw_bar(ax.inset_axes(tuple(np.divide(box, [width, height] * 2))), LEADING * size / length)

    def _draw_bar(self, bar: Axes, spacing: float) -> None:
        colours = self.colours
        shades = LinearSegmentedColormap.from_list("γ", colours.stops(32))
        colorbar = self.ax.figure.colorbar(ScalarMappable(PowerNorm(0.5, colours.bottom, colours.top), shades), cax=bar)
        # Ticks mark the γ of the outlines if they are few, and round numbers otherwise.
        ticks = sorted(self.gammas, reverse=True)
        if len(ticks) > 8:
            ticks = [step * 10.0**power for power in range(9, -9, -1) for step in (5, 2, 1)]
            if colours.bottom > colours.top / 10:
                ticks = list(MaxNLocator(5).tick_values(colours.bottom, colours.top))
            ticks = [tick for tick in ticks if max(colours.bottom, colours.top / 50) < tick < colours.top]
        kept: list[float] = []
        for tick in [colours.top, colours.bottom, *ticks]:
            if all(abs(colours.fraction(tick) - colours.fraction(other)) >= spacing for other in kept):
                kept.append(tick)
        colorbar.set_ticks(kept, labels=[bits_text(tick) for tick in kept], **PLAIN)
        self.heading = bar.text(0, 1 + 0.75 * spacing, "γ (bits)", transform=bar.transAxes, va="bottom", **PLAIN)
        bar.spines[:].set_visible(False)
        bar.set_in_layout(False)
        self.bar = bar

    def _resize(self, renderer: RendererBase | None) -> None:
        ax = self.ax
        if renderer is None:
            ax.apply_aspect()
        width, height = size_in_points(ax)
        scale = min(width / abs(ax.viewLim.width), height / abs(ax.viewLim.height))
        pixels = ax.figure.dpi / 72
        for patch, thickness in self.patches:
            patch.set_linewidth(thickness * max(scale, _FINEST))
        self.lines.set_linewidth([edge.width * max(scale, _FINEST) for edge in self.scene.edges] or 1)
        for label, size, box in self.labels:
            fit(label, size * scale, (box.width - 3) * scale * pixels, box.height * scale * pixels, renderer)
        zoom = min(width / self.planned[0], height / self.planned[1])
        size = self.key_size * zoom
        if self.caption:
            fit(self.note, 0.9 * size, width * pixels, (self.below * zoom - 0.25 * size) * pixels, renderer)
        if self.bar is not None:
            self.bar.tick_params(labelsize=0.9 * size, length=0.3 * size, pad=0.2 * size, width=0.07 * size)
            self.heading.set_fontsize(size)


def _key_size(width: float, height: float) -> float:
    return max(10.0, max(width, height) / 80)


def _line_width(lines: list[str], size: float) -> float:
    return max(map(text_width, lines), default=0) * size / FONT_SIZE
