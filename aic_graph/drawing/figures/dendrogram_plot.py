"""A dendrogram on matplotlib Axes. Labels and axis are inside the Axes, so that no figure layout can clip them."""

from __future__ import annotations

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.ticker import MaxNLocator

from ...hierarchy.hierarchy import Hierarchy, checked_gamma
from ...hierarchy.level import TOLERANCE
from ..colours import CHANCE, INK, UNSETTLED
from ..geometry import captions
from ..geometry.dendrogram import Dendrogram
from ..labels import font_families, shortened, text_width
from ..shapes import FONT_SIZE
from .autoscale import LINE_STYLES, PLAIN, Resizer, new_axes, shrink_to_fit, size_in_points
from .footer import Footer

_SIZE = 10.0  # of the text, in points
_SMALLEST_ROW = 3.2  # points
_AXIS_ROOM = 3.6  # the height of the axis with its labels, in units of the size of the text
_SWATCH = 1.0  # the width of the tint beside a label, in units of the size of the labels
_ALL_ROWS, _FEW_ROWS = 250, 50  # with more variables than the first, only the second many rows are drawn
_WIDEST_LABEL, _WIDEST_NAME = 300.0, 220.0
_CUT = "#0072b2"


class DendrogramPlot:
    """Draws a hierarchy. In data coordinates x is γ in bits, falling to the right, and y is the row."""

    def __init__(
        self,
        hierarchy: Hierarchy,
        gamma: float | None,
        max_rows: int | None,
        ax: Axes | None,
        *,
        modules: bool = False,
        groups: bool | int = False,
    ) -> None:
        self.gamma = None if gamma is None else checked_gamma(gamma)
        n = len(hierarchy.variables)
        if max_rows is None:
            max_rows = _ALL_ROWS if n <= _ALL_ROWS else _FEW_ROWS
            if ax is not None:
                max_rows = min(max_rows, max(10, int(0.8 * size_in_points(ax, original=True)[1] / _SMALLEST_ROW)))
        self.tree = tree = Dendrogram(hierarchy, max_rows, groups=groups)
        self.labels = [shortened(label, _WIDEST_LABEL) for label in tree.labels]
        self.modules = [each for each in tree.modules if modules and each[2] - each[1] + 1 < len(self.labels)]
        self.names = [shortened(name, _WIDEST_NAME) for name, *_ in self.modules]
        self.chance_level = hierarchy.model.chance_level
        self.caption = self._sentences(hierarchy)
        self.known_from = 0.0 if hierarchy.complete else max(0.0, hierarchy._known_from)
        strongest = max((junction.gamma for junction in tree.junctions), default=0.0)
        strongest = strongest if strongest > TOLERANCE else tree.colours.top
        # A far upper bound or cut must not squeeze the merges into a corner.
        marks = [junction.interval[1] for junction in tree.junctions if junction.style == "unproved"]
        marks += [junction.error_bar[1] for junction in tree.junctions if junction.error_bar]
        marks += [self.gamma or 0.0, self.chance_level or 0.0]
        self.start = 1.08 * max([strongest, *(mark for mark in marks if mark <= 1.6 * strongest)])

    def _sentences(self, hierarchy: Hierarchy) -> list[str]:
        """The caption: what is left out, and what each kind of mark in the figure means."""
        junctions, rows, n = self.tree.junctions, len(self.labels), len(hierarchy.variables)
        styles, sentences = {junction.style for junction in junctions}, []
        if self.gamma is not None:
            sentences.append(captions.one_cut(self.gamma, len(hierarchy.clusters(self.gamma))))
        if rows < n:
            sentences.append(f"Showing the {rows} largest branches of a tree of {n:,} variables.")
        sentences += captions.early_stop(hierarchy)
        if self.modules:
            sentences.append("Coloured bands are modules.")
        sentences += captions.unsettled(hierarchy, "Red merges with a cross" if "unsettled" in styles else None)
        if "sampled" in styles:
            sentences.append("Sampled: dotted merges are estimates, and their parts are not proved to be the best.")
        if any(junction.error_bar for junction in junctions):
            sentences.append("Error bars are ± 2 standard errors of the value alone.")
        if "unproved" in styles:
            sentences.append(
                "Not exact: dashed merges are not proved. Grey bars bound the best γ of each such step;"
                " one with an arrowhead runs on past the end of the axis."
            )
        if self.chance_level:
            level = captions.bits_text(self.chance_level)
            sentences.append(f"Hatched, with grey merges: within chance, at γ ≤ {level} bits.")
        return [*sentences, *captions.other_caveats(hierarchy)]

    def new_axes(self, pyplot: bool) -> Axes:
        """Axes with a line of text for each row."""
        rows = len(self.labels)
        width = (380 if rows <= 12 else 520) + _width(self.labels, _SIZE) + _width(self.names, _SIZE)
        pitch = 22.0 if rows <= 12 else 16.0 if rows <= 25 else 13.0
        below = _AXIS_ROOM * _SIZE + Footer(self.tree.groups, self.caption).height(width, _SIZE)
        return new_axes(width + 6, pitch * (rows + 0.5) + below + 6, pyplot)

    def draw(self, ax: Axes) -> Axes:
        """Add the picture to the Axes."""
        self.ax = ax
        self._draw_merges()
        self._draw_doubts()
        self._draw_dots()
        self._draw_modules()
        self._arrange()
        Resizer(ax, self._resize)
        return ax

    def _draw_merges(self) -> None:
        ax, tree, rows = self.ax, self.tree, len(self.labels)
        lines, colours, styles = [], [], []
        for junction in tree.junctions:
            gamma, first, last = junction.gamma, junction.arms[0][0], junction.arms[-1][0]
            arms = [[(self.start if at is None else at, row), (gamma, row)] for row, at in junction.arms]
            lines += [[*arms[0], (gamma, first), (gamma, last), *arms[-1][::-1]], *arms[1:-1]]
            colours += [junction.colour] * (len(arms) - 1)
            styles += [LINE_STYLES[junction.style]] * (len(arms) - 1)
        self.lines = LineCollection(lines, colors=colours, linestyles=styles or "solid", joinstyle="round", zorder=2)
        self.lines.set_capstyle("round" if any(junction.style == "sampled" for junction in tree.junctions) else "butt")
        ax.add_collection(self.lines, autolim=False)

        # Blocks that an early stop left apart run on as far as they are known to be.
        joined = {row for junction in tree.junctions for row, at in junction.arms if at is None}
        ends = [(self.start, float(row)) for row in range(rows) if row not in joined]
        ends += [(junction.gamma, junction.row) for junction in tree.junctions if junction.root]
        floor = min(self.known_from, self.start)
        if len(ends) > 1:
            stems = [[(x, row), (min(x, floor), row)] for x, row in ends]
            ax.add_collection(LineCollection(stems, colors="#9aa1a9", linewidths=0.8, zorder=1), autolim=False)
            ax.fill_between([0, floor], -0.5, rows - 0.5, fc="#8882", lw=0, zorder=0)
        if self.gamma is not None and 0 <= self.gamma <= self.start:
            ax.plot([self.gamma] * 2, [-0.5, rows - 0.3], color=_CUT, lw=1.2, ls=(0, (5, 2)), zorder=3)

    def _draw_dots(self) -> None:
        """A dot on each merge, which is hollow unless the merge is proved. An unsettled merge has a cross instead."""
        junctions = [junction for junction in self.tree.junctions if junction.settled]
        self.dots = self.ax.scatter(
            [junction.gamma for junction in junctions],
            [junction.row for junction in junctions],
            facecolors=[junction.colour if junction.exact else "white" for junction in junctions],
            edgecolors=[junction.colour for junction in junctions],
            zorder=4,
        )
        unsettled = [junction for junction in self.tree.junctions if not junction.settled]
        gammas, rows = [junction.gamma for junction in unsettled], [junction.row for junction in unsettled]
        self.crosses = self.ax.scatter(gammas, rows, marker="X", c=UNSETTLED, linewidths=0, zorder=4, gid="unsettled")

    def _draw_doubts(self) -> None:
        """The proved intervals, the error bars and the reach of chance."""
        ax, junctions = self.ax, self.tree.junctions
        doubtful = [junction for junction in junctions if junction.style == "unproved"]
        spans, beyond = [], []
        for junction in doubtful:
            low, high = (min(max(0.0, bound), self.start) for bound in junction.interval)
            if junction.interval[1] > self.start:  # a bar right across would look like a branch
                high = min(max(low, junction.gamma) + 0.07 * self.start, 0.99 * self.start)
                beyond.append((high, junction.row))
            spans.append([(low, junction.row), (high, junction.row)])
        self.spans = LineCollection(spans, colors="#7a828c", alpha=0.35, zorder=1)
        ax.add_collection(self.spans, autolim=False)
        (self.arrows,) = ax.plot([x for x, _ in beyond], [y for _, y in beyond], "<", color="#565d66", mew=0, zorder=3)
        bars = []
        for junction in junctions:
            if junction.error_bar is None:
                continue
            low, high = (min(max(0.0, end), self.start) for end in junction.error_bar)
            up, down = junction.row - 0.3, junction.row + 0.3
            bars.append([(low, up), (low, down), (low, junction.row), (high, junction.row), (high, up), (high, down)])
        self.errors = LineCollection(bars, colors=INK, zorder=3, gid="standard-errors")
        ax.add_collection(self.errors, autolim=False)
        if self.chance_level:
            reach = [0, min(self.chance_level, self.start)]
            ax.fill_between(
                reach, -0.5, len(self.labels) - 0.5, fc="none", ec=f"{CHANCE}66", hatch="///", lw=0, zorder=0
            )

    def _draw_modules(self) -> None:
        """A band behind the rows of each module, with its name on the right."""
        self.headings = []
        for name, (_, first, last, colour) in zip(self.names, self.modules, strict=True):
            self.ax.fill_between([0, self.start], first - 0.42, last + 0.42, fc=colour, alpha=0.11, lw=0, zorder=0)
            heading = self.ax.text(
                0, (first + last) / 2, f"  {name}", va="center", family=font_families([name]), **PLAIN
            )
            heading.set_in_layout(False)
            self.headings.append(heading)

    def _arrange(self) -> None:
        """Share the Axes between the labels on the left, the merges, and the axis and footer below."""
        ax, rows = self.ax, max(1, len(self.labels))
        self.planned = width, height = size_in_points(ax, original=True)
        size = min(_SIZE * max(1, min(width / 640, height / 400)), width / 26, height / 9)
        self.footer = footer = Footer(self.tree.groups, self.caption)
        while _AXIS_ROOM * size + footer.height(width, size) > 0.7 * height or not footer.fits(width, size):
            size *= 0.9
        while rows > 3 and _AXIS_ROOM * size + footer.height(width, size) > 0.55 * height and size > 4:
            size *= 0.9
        below = footer.height(width, size)
        pitch = (height - below - _AXIS_ROOM * size) / (rows + 0.4)
        self.size = size
        self.label_size = min(size, pitch / 1.22, 0.5 * width / (_width(self.labels, 1) + _width(self.names, 1)))
        left = _width(self.labels, self.label_size) + self._swatch_room * self.label_size
        right = max(1.2 * size, _width(self.names, self.label_size))
        per_point = self.start / (width - left - right)
        self._draw_tints(_SWATCH * self.label_size * per_point, min(0.4, 0.55 * self.label_size / pitch))
        floor = rows - 0.3
        ax.set(xlim=(self.start + left * per_point, -right * per_point), ylim=(height / pitch - 0.7, -0.7))

        ax.grid(False)
        ax.minorticks_off()
        ax.patch.set_visible(False)
        ax.spines[["top", "right", "left"]].set_visible(False)
        ax.spines["left"].set_position(("data", self.start))
        ax.spines["bottom"].set_position(("data", floor))
        ax.spines["bottom"].set_bounds(0, self.start)
        ax.set_yticks(range(len(self.labels)), self.labels, family=font_families(self.labels), **PLAIN)
        count = max(2, min(8, int((width - left) / (4.5 * size))))
        ticks = [
            t for t in MaxNLocator(count, steps=[1, 2, 2.5, 5, 10]).tick_values(0, self.start) if 0 <= t <= self.start
        ]
        ax.set_xticks(ticks, [f"{tick:.6g}" for tick in ticks], **PLAIN)
        ax.vlines(ticks, -0.5, floor, colors=rcParams["grid.color"], lw=0.5, alpha=0.35, zorder=0)
        ax.set_xlabel("γ (bits)", va="bottom", **PLAIN)
        ax.xaxis.set_label_coords((left + width - right) / 2 / width, (below + 0.2 * size) / height)
        footer.draw(ax, width, height, size)

    @property
    def _swatch_room(self) -> float:
        """What the tints take between the labels and the merges, in units of the size of the labels."""
        return 1.25 * _SWATCH if self.tree.groups else 0.0

    def _draw_tints(self, width: float, half_height: float) -> None:
        """A swatch of each row's group, just left of where its line starts."""
        tinted = [(row, tint) for row, tint in enumerate(self.tree.tints) if tint is not None]
        right, left = self.start + 0.25 * width, self.start + 1.25 * width
        corners = [(left, -half_height), (right, -half_height), (right, half_height), (left, half_height)]
        self.swatches = PolyCollection(
            [[(x, row + y) for x, y in corners] for row, _ in tinted],
            facecolors=[tint.fill for _, tint in tinted],
            edgecolors=[tint.rim for _, tint in tinted],
            gid="tints",
        )
        self.ax.add_collection(self.swatches, autolim=False)

    def _resize(self, renderer: RendererBase | None) -> None:
        ax = self.ax
        width, height = size_in_points(ax)
        zoom = min(width / self.planned[0], height / self.planned[1])
        size, label_size = self.size * zoom, self.label_size * zoom
        ax.tick_params(axis="x", labelsize=0.9 * size, length=0.3 * size, pad=0.25 * size, top=False)
        swatch_room = self._swatch_room * self.label_size * width / self.planned[0]
        ax.tick_params(axis="y", labelsize=label_size, length=0, pad=0.4 * label_size + swatch_room)
        ax.xaxis.label.set_fontsize(size)
        pitch = height / abs(ax.viewLim.height)
        room = _width(self.labels, label_size) - 0.5 * label_size
        for label in ax.get_yticklabels():
            shrink_to_fit(label, label_size, room, pitch, renderer)
        for heading in self.headings:
            shrink_to_fit(heading, label_size, _width(self.names, label_size), pitch, renderer)
        self.footer.resize(zoom, renderer)
        rims = [tint.rim_width for tint in self.tree.tints if tint is not None]
        self.swatches.set_linewidth([0.7 * rim * label_size / FONT_SIZE for rim in rims] or 1)
        stroke = min(0.17 * size, pitch / 7)
        self.lines.set_linewidth(stroke)
        self.spans.set_linewidth(3.4 * stroke)
        self.errors.set_linewidth(0.55 * stroke)
        self.arrows.set_markersize(4.6 * stroke)
        self.crosses.set_sizes([(5.5 * stroke) ** 2])
        self.dots.set(sizes=[(2.6 * stroke) ** 2], linewidth=0.7 * stroke)


def _width(labels: list[str], size: float) -> float:
    """The room that a column of labels needs in type of this size."""
    return (1.06 * max(map(text_width, labels)) / FONT_SIZE + 1) * size if labels else 0.0
