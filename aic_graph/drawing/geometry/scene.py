"""A model and its hierarchy as plain geometry."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..._arguments import checked_flag
from ..._names import Name, listing
from ...errors import InputError
from ...hierarchy.hierarchy import Hierarchy
from ...models.conditioned import ConditionedSource
from ...models.convert import as_source
from ...models.source import Positions
from ..labels import box_sizes, printable, shortened, texts, wrapped
from ..layout.automatic import layout
from ..layout.placement import completed, spread_out
from ..shapes import Floats, Node, Role, Size
from ..tints import Group
from . import captions
from .edges import Information, drawn_graph, edge_information
from .levels import Levels, chosen_cuts, clusters_at, is_auto, usual_choice
from .picture import Picture, checked_fit
from .scope import Scope, Within

_FARTHEST = 1e9  # pixels; beyond this, rounding would distort the boxes
_FILL_BEHIND_TINTS = 0.75  # outlines are paler inside, so that the colours of the groups stay distinct


class Scene(Picture):
    """A box for each variable, with the edges and outlines, in pixels with y growing downwards.

    Parameters
    ----------
    model
        The source whose graph is drawn. One with no graph is drawn on its Chow–Liu tree.
    hierarchy
        A hierarchy of that model. The automatic layout keeps its clusters together.
    positions
        Centres for some or all of the variables, which override ``model.positions``. The rest are placed
        automatically.
    spread
        Whether to fit the given positions to the labels and to a page. Otherwise they are kept exactly.
    within
        Show only these variables, and the hidden and given ones next to them: a cluster, its `Merge`, a group, or
        one of the `nodes` of an `Overview`. The model's own positions, which are for the whole graph, are not used.
    sizes
        The least width and height of some variables' boxes, for a renderer that draws more in them.
    groups
        Whether to tint each variable by its group, or how many groups to make. This moves no box.
    fit
        The width and height of a canvas, in pixels. The automatic layout takes its shape, and is as tight as it must
        be for text of 10 pixels, where that is possible. Arrows may then point any way.

    Raises
    ------
    InputError
        If the graph has more than 2,000 variables or 20,000 edges.

    See Also
    --------
    Overview : A box for each group.
    graph_figure : Draws a scene.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph.drawing import Scene
    >>> model = ag.examples.paper()
    >>> scene = Scene(model, ag.cluster(model))
    >>> [[scene.nodes[v].name for v in outline.members] for outline in scene.outlines(0.5)]
    [[4, 5], [1, 2, 3]]
    """

    def __init__(
        self,
        model: object,
        hierarchy: Hierarchy | None = None,
        positions: Positions | None = None,
        *,
        spread: bool = False,
        within: Within | None = None,
        sizes: Mapping[Name, Sequence[float]] | None = None,
        groups: bool | int = True,
        fit: Size | None = None,
    ) -> None:
        model = as_source(model)
        if hierarchy is None and within is not None:
            raise InputError("within needs the hierarchy that has that cluster or group.")
        scope = None if hierarchy is None else Scope(hierarchy, within, groups)
        if scope is not None and (odd := set(scope.hierarchy.model.variables) ^ set(model.variables)):
            raise InputError(f"The hierarchy and the model differ in the variables {listing(odd)}.")
        names = model.variables if scope is None or within is None else scope.variables
        self._place = {name: i for i, name in enumerate(names)}
        self._indices = np.array([model._index[name] for name in names], np.intp)
        graph = drawn_graph(model, self._indices.tolist())
        super().__init__(model, scope, graph.directed, checked_fit(fit))
        self._ends, self._note = graph.edges, graph.note

        evidence = model.evidence if isinstance(model, ConditionedSource) else {}
        roles: dict[Name, Role] = {}
        if hierarchy is not None:
            roles |= dict.fromkeys(hierarchy.hidden, "hidden")
            roles |= dict.fromkeys(hierarchy.given, "given")
        labels = []
        for name, text in zip(names, texts(names, model.labels), strict=True):
            state = f"\n= {shortened(printable(evidence[name]), 150)}" if name in evidence else ""
            labels.append(wrapped(text) + (state or "\n(given)" * (roles.get(name) == "given")))
        least = [(sizes or {}).get(name, (0, 0)) for name in names]
        self._sizes = np.maximum(box_sizes(labels), np.reshape(least, (-1, 2)))
        given = self._given(positions, model.positions if within is None else {})
        if checked_flag(spread, "spread"):
            given = spread_out(given, self._sizes)
        self._centres = completed(given, self._sizes, graph.edges, graph.directed, self._automatic)

        group_of: dict[Name, Group] = {}
        if scope is not None:
            group_of = {name: group for group in scope.groups for name in group.members}
            self.groups = [group for group in scope.groups if group.tint is not None]
        if self.groups:
            self._fill_strength = _FILL_BEHIND_TINTS
        self.nodes = []
        for name, label, (x, y), size in zip(names, labels, self._centres.tolist(), self._sizes.tolist(), strict=True):
            node = Node(name, label, x, y, size[0], size[1], name in evidence, roles.get(name, "variable"), (name,))
            group = group_of.get(name)
            self.nodes.append(node if group is None else replace(node, group=group.number, tint=group.tint))

    def _given(self, positions: Positions | None, defaults: Positions) -> Floats:
        """The centre that the user or the model gives to each box, or NaN."""
        if positions is not None and not hasattr(positions, "items"):
            raise InputError(f"positions must be a dict {{variable: (x, y)}}, not {positions!r}.")
        given = np.full((len(self._place), 2), np.nan)
        for name, point in {**defaults, **self.model._checked_positions(positions or {})}.items():
            if max(map(abs, point)) > _FARTHEST:
                raise InputError(f"The position of {name!r}, {point}, is too far out to draw.")
            if name in self._place:
                given[self._place[name]] = point
        return given

    def _automatic(self) -> Floats:
        """The automatic layout, which keeps together the clusters that are likely to be outlined."""
        kept: list[int] = []
        if (scope := self._scope) is not None:
            h, merges, modules = scope.hierarchy, scope.merges, scope.modules()
            kept = [*{*modules, *clusters_at(h, merges, chosen_cuts(h, merges, "auto"))}]
            kept += modules * (usual_choice(scope).cuts is not None)  # bold outlines need twice the room
        clusters = tuple(inside for inside in map(self._members, sorted(kept)) if len(inside) < len(self._place))
        return layout(self._sizes, self._ends, self.directed, clusters, self._fit)

    def _information(self) -> list[Information]:
        return edge_information(self.model, self._indices[self._ends].tolist()) if len(self._ends) else []

    def _members(self, node: int) -> tuple[int, ...]:
        assert self._scope is not None
        return tuple(sorted(self._place[name] for name in self._scope.tree.named(node)))

    def _outlined(self) -> list[int]:
        return [] if self._scope is None else self._scope.merges

    def _usual(self) -> list[int]:
        if (scope := self._scope) is None:
            return []
        return usual_choice(scope).clusters

    def _subject(self, gamma: float | None, levels: Levels) -> list[str]:
        if (scope := self._scope) is None:
            return []
        notes = captions.opened(scope)
        if gamma is not None:
            notes.append(captions.one_cut(float(gamma), len(self._shown(gamma, levels))))
        elif is_auto(levels):
            notes += captions.selection(scope, *usual_choice(scope)[1:])
        else:
            notes += captions.selection(scope, chosen_cuts(scope.hierarchy, scope.merges, levels), 0)
        return notes

    def _explanations(self) -> list[str]:
        meanings = {
            "Shaded variables are observed.": any(node.observed for node in self.nodes),
            "Pale variables with a dashed rim are summed out.": any(node.role == "hidden" for node in self.nodes),
            "The clusters are conditional on the given variables.": bool(self.hierarchy and self.hierarchy.given),
            self._note: bool(self._note),
        }
        return [sentence for sentence, needed in meanings.items() if needed]
