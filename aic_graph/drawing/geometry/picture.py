"""What a `Scene` and an `Overview` have in common: boxes, the edges between them and the outlines round them."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from ..._arguments import is_number, list_fault
from ..._html import counted
from ..._names import Name
from ...errors import InputError
from ...hierarchy.hierarchy import checked_gamma
from ...hierarchy.level import TOLERANCE
from ...models.source import Source
from ..colours import ColourScale
from ..shapes import FONT_SIZE, PADDING, SMALLEST_SCALE, STEP, Edge, Floats, Indices, Node, Outline, Point, Size, Tag
from ..tints import Group
from . import captions
from .edges import Information
from .levels import Levels, chosen_cuts, clusters_at, is_auto
from .outlines import areas, rings
from .routing import Route, routes
from .scope import Scope
from .tags import name_tags

THINNEST, THICKEST = 0.9, 4.2
"""The widths, in pixels, of an edge with no information and of the edge with the most."""


class Picture(ABC):
    """Plain geometry, in pixels with y growing downwards."""

    nodes: list[Node]
    """The boxes."""
    groups: list[Group]
    """The key to the tints: the groups of two or more variables that appear in the picture."""
    outlines_on_boxes = False
    """Whether the outlines are stretches of the boxes' bars, and so must be drawn on top of the boxes."""
    _fill_strength = 1.0  # of an outline, as a share of the usual
    _centres: Floats
    _sizes: Floats
    _ends: Indices

    def __init__(self, model: Source, scope: Scope | None, directed: bool, fit: Size | None) -> None:
        self.model, self._scope, self.directed = model, scope, directed
        self.hierarchy = None if scope is None else scope.hierarchy
        self.title = None if scope is None else scope.title
        """The name of the cluster or group that is open, or None if the picture is of the whole model."""
        self.groups, self._fit = [], fit
        self._drawn: dict[tuple[tuple[int, ...], float, ColourScale], list[Outline]] = {}

    @property
    def pairs(self) -> list[tuple[int, int]]:
        """The two ends of each edge. Unlike `edges`, this computes no information and no routes."""
        return [(a, b) for a, b in self._ends.tolist()]

    @property
    def positions(self) -> dict[Name, Point]:
        """The centre of each box, by its name. A scene given these is the same picture."""
        return {node.name: (node.x, node.y) for node in self.nodes}

    @cached_property
    def colours(self) -> ColourScale:
        """The scale of `cut_outlines`, which spans every merge."""
        return self._scale(self._shown(None, "all"))

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, top, right and bottom of the boxes, the edges, and the usual `outlines` and `tags`."""
        tags = [[(t.x + side * t.width / 2, t.y + side * t.height / 2) for side in (-1, 1)] for t in self.tags()]
        corners = np.vstack([self._corners(), *tags])
        if not len(corners):
            return 0.0, 0.0, 100.0, 100.0
        (left, top), (right, bottom) = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
        return left, top, right, bottom

    def text_size(self, width: float, height: float) -> float:
        """How large the text is when the `bounds` just fit a canvas.

        Parameters
        ----------
        width, height
            The size of the canvas in pixels.

        Returns
        -------
        float
            The font size in pixels. Under 10 it is hard to read.
        """
        left, top, right, bottom = self.bounds
        return FONT_SIZE * min(width / (right - left), height / (bottom - top))

    @cached_property
    def edges(self) -> list[Edge]:
        """The edges, whose widths grow with their mutual information."""
        pairs, information = self._ends, self._information()
        edges_per_box = len(pairs) / max(1, len(self.nodes))
        thickest = THINNEST + (THICKEST - THINNEST) / max(1, edges_per_box - 0.3) ** 0.7  # thinner in a dense graph
        most = max([TOLERANCE * 1000, *(bits or 0.0 for bits, _ in information)])
        found = []
        for pair, route, (bits, exact) in zip(pairs, self._routes, information, strict=True):
            width = round(THINNEST + (thickest - THINNEST) * (bits or 0) / most, 2)
            head = 7 + 1.4 * width if self.directed else 0
            found.append(Edge(int(pair[0]), int(pair[1]), *route.trimmed(head), bits, width, exact))
        return found

    def outlines(self, gamma: float | None = None, *, levels: Levels = "auto") -> list[Outline]:
        """Nested outlines at the chosen ``levels``, or those of the one cut at ``gamma``.

        Parameters
        ----------
        gamma
            A threshold in bits.
        levels
            Without ``gamma``, the levels to show: ``"auto"``, ``"all"``, how many, or a list of γ values.

        Returns
        -------
        list of Outline
            Outermost first, coloured on the scale that `colour_scale` gives for the same arguments.

        See Also
        --------
        cut_outlines, caption
        """
        return self._outlines(self._shown(gamma, levels), STEP, self.colour_scale(gamma, levels=levels))

    def cut_outlines(self) -> list[Outline]:
        """An outline for every merge, each as close to its nodes as if it were drawn alone.

        Returns
        -------
        list of Outline
            Those with ``until ≤ γ < gamma`` make the picture of the cut at γ, so a slider needs nothing more.

        See Also
        --------
        outlines
        """
        return self._outlines(self._shown(None, "all"), 0.0, self.colours)

    def colour_scale(self, gamma: float | None = None, *, levels: Levels = "auto") -> ColourScale:
        """The key to the colours of those `outlines`.

        Parameters
        ----------
        gamma, levels
            As for `outlines`.

        Returns
        -------
        ColourScale
            It runs from the lowest γ shown to the highest. For one cut of a `Scene` it spans every merge, so that
            a cluster keeps its colour from one cut to the next.
        """
        if gamma is not None and not self._coloured([]):
            return self.colours
        return self._scale(self._shown(gamma, levels))

    def tags(self, gamma: float | None = None, *, levels: Levels = "auto") -> list[Tag]:
        """The names of the modules among those `outlines`. A single cut has none.

        Parameters
        ----------
        gamma, levels
            As for `outlines`.

        Returns
        -------
        list of Tag
            Each is clear of the boxes and of the others. In a picture made to fit a canvas, a name that finds no
            room on the canvas is left out.
        """
        if (scope := self._scope) is None or gamma is not None:
            return []
        n = len(scope.tree.names)
        modules = [each for each in self.outlines(levels=levels) if each.module and each.merge + n != scope.root]
        named = [(each, scope.name(each.merge + n)) for each in modules if len(each.members) < len(self.nodes)]
        return name_tags(named, self._centres, self._sizes, [route.line for route in self._routes], self._limits())

    def caption(self, gamma: float | None = None, *, levels: Levels = "auto") -> list[str]:
        """What the picture with those `outlines` shows, leaves out or cannot prove.

        Parameters
        ----------
        gamma, levels
            As for `outlines`.

        Returns
        -------
        list of str
            Sentences.
        """
        return self.notes(gamma, levels=levels)

    def notes(self, gamma: float | None = None, *, levels: Levels = "auto") -> list[str]:
        """The `caption` in full. It differs only for an `Overview`, whose caption is kept to two lines.

        Parameters
        ----------
        gamma, levels
            As for `outlines`.

        Returns
        -------
        list of str
            Sentences.
        """
        notes = self._subject(gamma, levels)
        if (scope := self._scope) is not None:
            h, shown = scope.hierarchy, list(map(scope.merge, self._coloured(self._shown(gamma, levels))))
            notes += captions.early_stop(h) + captions.doubts(h, shown) + captions.caveats(h, shown)
        notes += self._explanations()
        if unknown := sum(edge.bits is None for edge in self.edges):
            notes.append(f"Dotted: {counted(unknown, 'edge')} whose mutual information is out of reach.")
        return notes

    @abstractmethod
    def _information(self) -> list[Information]:
        """What the ends of each edge share."""

    @abstractmethod
    def _members(self, node: int) -> tuple[int, ...]:
        """The boxes that lie in a cluster."""

    @abstractmethod
    def _subject(self, gamma: float | None, levels: Levels) -> list[str]:
        """The sentences with which the caption starts."""

    @abstractmethod
    def _explanations(self) -> list[str]:
        """Sentences on what the boxes and edges mean."""

    @abstractmethod
    def _outlined(self) -> list[int]:
        """The clusters that can have an outline, inner ones first."""

    @abstractmethod
    def _usual(self) -> list[int]:
        """Those that have one by default."""

    def _coloured(self, shown: list[int]) -> list[int]:
        """The clusters whose γ a picture with these outlines shows in colour."""
        return shown

    def _rings(self, shown: list[int], step: float) -> list[list[list[Point]]]:
        """The closed lines round each of these clusters, each ``step`` outside those of its parts."""
        members = [self._members(node) for node in shown]
        distinct = list(dict.fromkeys(members))  # in an overview, many clusters hold the same boxes
        lines = dict(zip(distinct, map(rings, areas(self._centres, self._sizes, distinct, step)), strict=True))
        return [lines[inside] for inside in members]

    def _is_readable(self) -> bool:
        """Whether the text is large enough on the canvas that the picture was made for."""
        return self._fit is None or self.text_size(*self._fit) >= 10

    def _limits(self) -> Floats | None:
        """The top left and bottom right corners between which tags must lie, so as not to make the text too small."""
        if self._fit is None:
            return None
        low, high = self._corners().min(axis=0), self._corners().max(axis=0)
        spare = np.maximum(np.divide(self._fit, SMALLEST_SCALE) - (high - low), 0)
        return np.array([low - spare / 2, high + spare / 2])

    def _corners(self) -> Floats:
        """Points that span the boxes, the edges and the usual outlines."""
        reach = self._sizes / 2 + PADDING + STEP
        lines = [ring for outline in self.outlines() for ring in outline.rings]
        routed = [route.line for route in self._routes]
        return np.vstack([self._centres - reach, self._centres + reach, *routed, *lines])

    def _forget_geometry(self) -> None:
        """Drop what was computed from the present boxes, before they are laid out anew."""
        self._drawn.clear()
        for name in ("bounds", "edges", "_routes"):
            vars(self).pop(name, None)

    @cached_property
    def _routes(self) -> tuple[Route, ...]:
        return routes(self._centres, self._sizes, self._ends)

    def _shown(self, gamma: float | None, levels: Levels) -> list[int]:
        if (h := self.hierarchy) is None:
            return []
        if gamma is None and is_auto(levels):
            return self._usual()
        merges = self._outlined()
        return clusters_at(h, merges, chosen_cuts(h, merges, levels) if gamma is None else [checked_gamma(gamma)])

    def _scale(self, shown: list[int]) -> ColourScale:
        scope = self._scope
        return ColourScale.spanning([] if scope is None else map(scope.merge, self._coloured(shown)))

    def _outlines(self, shown: list[int], step: float, scale: ColourScale) -> list[Outline]:
        if (scope := self._scope) is None:
            return []
        key = tuple(shown), step, scale
        if key not in self._drawn:
            modules, found = scope.modules(), []
            for node, lines in zip(shown, self._rings(shown, step), strict=True):
                merge, parent = scope.merge(node), scope.tree.parent[node]
                colour, fill = scale.of_merge(merge, self._fill_strength)
                outline = Outline(
                    merge=scope.place(node),
                    members=self._members(node),
                    gamma=merge.gamma,
                    until=scope.merge(parent).gamma if parent >= 0 else None,
                    exact=merge.exact,
                    interval=merge.interval,
                    rings=lines,
                    colour=colour,
                    fill=fill,
                    sampled=merge.sampled,
                    standard_error=merge.standard_error,
                    below_chance=merge.below_chance,
                    module=node in modules,
                    settled=merge.settled,
                )
                found.append(outline)
            self._drawn[key] = found[::-1]
        return list(self._drawn[key])


def checked_fit(fit: Size | None) -> Size | None:
    """A user's size of a canvas, as two floats."""
    if fit is None:
        return None
    sides = [] if list_fault(fit, ordered=True) else list(fit)
    if len(sides) != 2 or not all(is_number(side) and 0 < side < math.inf for side in sides):
        raise InputError(f"fit must be the width and height of a canvas in pixels, such as (650, 380), not {fit!r}.")
    return float(sides[0]), float(sides[1])
