"""Models, hierarchies and their geometry as the plain data that the browser draws.

The widgets and the exported page both get their data from here. widgets/browser/shared/types.js describes its shapes.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import shapely

from .._names import Name
from ..hierarchy.explanation import Explanation
from ..hierarchy.groups.explanation import GroupExplanation
from ..hierarchy.hierarchy import Hierarchy
from ..hierarchy.level import TOLERANCE
from ..hierarchy.merge import Merge
from ..hierarchy.modules import module_nodes
from ..models.conditioned import ConditionedSource
from ..models.markov_tree import MarkovTree
from ..models.source import Source
from .colours import ColourScale
from .geometry.dendrogram import Dendrogram
from .geometry.overview import Overview
from .geometry.scene import Scene
from .merge_words import MergeWords, bits_number
from .shapes import Edge, Node, Outline, Point, error_bar, style_of
from .tints import Group

Json: TypeAlias = dict[str, Any]

MOST_ALWAYS_WHOLE = 45
"""A graph of up to this many variables starts as a whole on any canvas, even if only some of its names have room."""

_FEWEST_TAGGED = 12  # variables; the modules of a smaller graph need no names on the canvas
_LABEL_PLACES = (0.5, 0.64, 0.36, 0.78, 0.22)  # along an edge, in the order in which the browser tries them
_MOST_SHARES = 30  # members of a cluster whose shares are sent with its explanation


class Serialiser:
    """Turns what is known of one model into JSON values, in which each variable is a number.

    Parameters
    ----------
    model
        The model whose structure is drawn. If it is a Markov tree, its roots are marked and its edges have their bits.
    id_of
        The number of each variable.
    """

    def __init__(self, model: Source, id_of: Mapping[Name, int]) -> None:
        self._model, self._id_of = model, id_of
        base = model.model if isinstance(model, ConditionedSource) else model
        self._tree = base if isinstance(base, MarkovTree) else None

    def variables(self, evidence: Mapping[Name, Name], hidden: Iterable[Name], given: Iterable[Name]) -> list[Json]:
        """All the variables, with what can be said of them without a picture.

        Parameters
        ----------
        evidence
            The observed states.
        hidden, given
            The variables that are summed out, and those that are conditioned on.
        """
        roles = dict.fromkeys(hidden, "hidden") | dict.fromkeys(given, "given")
        tree = self._tree
        roots = {parent for parent, _ in tree.edges if not tree.parents(parent)} if tree else set()
        found = []
        for name, number in self._id_of.items():
            text = self._model.labels.get(name) or str(name)
            variable: Json = {"id": number, "name": str(name), "text": text, "role": roles.get(name, "clustered")}
            if name in evidence:
                variable["observed"] = str(evidence[name])
            if comment := self._model.comments.get(name):
                variable["comment"] = comment
            if name in roots:
                variable["root"] = True
            found.append(variable)
        return found

    def graph(self, picture: Scene | Overview) -> Json:
        """The boxes of a picture and the ends of its edges. This needs no entropy.

        Parameters
        ----------
        picture
            The whole model, an overview, or a part that was opened.
        """
        view = {"directed": picture.directed, "tree": self._tree is not None, "opened": picture.title}
        if isinstance(picture, Overview):
            boxes = [self._overview_box(node) for node in picture.nodes]
            return {**view, "part": "overview", "nodes": [], "edges": [], "overviewBoxes": boxes}
        return {
            **view,
            "part": "whole" if picture.title is None else "opened",
            "nodes": [self.box(node) for node in picture.nodes],
            "edges": [[self._id(node) for node in self._ends(picture, *pair)] for pair in picture.pairs],
            "overviewBoxes": [],
        }

    def box(self, node: Node) -> Json:
        """The label, place and size of a box. It has the id of its first variable.

        Parameters
        ----------
        node
            One of a picture's nodes.
        """
        place = {"x": node.x, "y": node.y, "width": node.width, "height": node.height}
        return {"id": self._id(node), "label": node.label, **place}

    def hierarchy(self, hierarchy: Hierarchy) -> Json:
        """Every merge with its words and colour, so that moving the slider needs no Python.

        Parameters
        ----------
        hierarchy
            A hierarchy of the model.
        """
        tree, n = hierarchy._tree, len(hierarchy.variables)
        words, colours = MergeWords(hierarchy), ColourScale.of(hierarchy)
        merges = [
            {
                "gamma": merge.gamma,
                "exact": merge.exact,
                "style": style_of(merge),
                "chance": merge.below_chance,
                "range": _range(merge),
                "variables": [self._id_of[tree.names[part]] for part in tree.children[node] if part < n],
                "merges": [part - n for part in tree.children[node] if part >= n],
                "label": words.label(node),
                "sentence": words.sentence(node),
                "colour": colours.of_merge(merge)[0],
            }
            for node, merge in enumerate(hierarchy.merges, start=n)
        ]
        return {
            "merges": merges,
            "modules": [{"merge": node - n, "name": hierarchy._namer.name(node)} for node in module_nodes(tree, None)],
            "known": None if hierarchy.complete else _finite(max(0.0, hierarchy._known_from)),
            "complete": hierarchy.complete,
            "exact": hierarchy.exact,
            "settled": hierarchy.settled,
            "caveats": list(hierarchy.caveats),
        }

    def dendrogram(self, hierarchy: Hierarchy, max_rows: int | None = None) -> Json:
        """The rows and junctions of the dendrogram.

        Parameters
        ----------
        hierarchy, max_rows
            As for `aic_graph.drawing.Dendrogram`.
        """
        dendrogram = Dendrogram(hierarchy, max_rows, groups=False)  # the browser tints the rows from `groups`
        view: Json = {
            "leaves": [self._id_of[hierarchy.variables[v]] for v in dendrogram.leaves],
            "junctions": [
                {"merge": each.merge, "row": each.row, "arms": each.arms, "root": each.root}
                for each in dendrogram.junctions
            ],
        }
        if len(dendrogram.leaves) < len(hierarchy.variables):
            view["rowLabels"] = dendrogram.labels
        return view

    def outlines(self, picture: Scene | Overview) -> Json:
        """The outlines to show for all levels at once, and the tags. If they are ``selective``, a slider needs `cuts`.

        Parameters
        ----------
        picture
            A picture of a hierarchy.
        """
        nested = _outline_paths(picture.outlines())
        several_modules = sum(outline.module for outline in picture.outlines()) > 1
        tagged = isinstance(picture, Overview) or (len(picture.nodes) >= _FEWEST_TAGGED and several_modules)
        tags = [
            {"text": tag.text, "merge": tag.merge, "leader": _path(tag.leader)}
            | {"x": tag.x, "y": tag.y, "width": tag.width, "height": tag.height}
            for tag in (picture.tags() if tagged else ())
        ]
        return {"nested": nested, "selective": len(nested) < _cluster_count(picture), "tags": tags}

    def cuts(self, picture: Scene | Overview) -> list[Json]:
        """An outline for every cluster of a picture.

        Parameters
        ----------
        picture
            A picture of a hierarchy.
        """
        return _outline_paths(picture.cut_outlines())

    def captions(self, picture: Scene | Overview) -> list[str]:
        """What a picture leaves out, and what its boxes mean. The browser has its own marks for doubts, and says those.

        Parameters
        ----------
        picture
            A picture of a hierarchy.
        """
        return [*picture._subject(None, "auto"), *picture._explanations()]

    def routes(self, picture: Scene | Overview) -> list[Json]:
        """The edges as they are drawn, with the information between their ends.

        Parameters
        ----------
        picture
            Any picture of the model.
        """
        return [self._route(picture, edge) for edge in picture.edges]

    def groups(self, groups: Iterable[Group]) -> list[Json]:
        """The groups that have a tint, which are those of two or more variables.

        Parameters
        ----------
        groups
            The result of `aic_graph.drawing.tinted_groups`.
        """
        return [
            {
                "name": group.name,
                "members": [self._id_of[name] for name in group.members],
                "tint": {"fill": tint.fill, "rim": tint.rim, "rimWidth": tint.rim_width, "ink": tint.ink},
            }
            for group in groups
            if (tint := group.tint)
        ]

    def explanation(self, explanation: Explanation | GroupExplanation) -> Json:
        """Its sentences, and for a cluster the bounds on what each of its first members shares with the others.

        Parameters
        ----------
        explanation
            The result of `aic_graph.Hierarchy.explain`.
        """
        shares = list(explanation.shares.items())[:_MOST_SHARES] if isinstance(explanation, Explanation) else []
        return {
            "sentences": list(explanation.sentences),
            "shares": [[self._id_of[name], lower, _finite(upper)] for name, (lower, upper) in shares],
        }

    def _id(self, node: Node) -> int:
        return self._id_of[node.members[0]]

    def _overview_box(self, node: Node) -> Json:
        return {
            **self.box(node),
            "role": node.role,
            "members": [self._id_of[name] for name in node.members],
            "merge": node.merge if node.role == "module" else None,
            "labelY": node.label_y,
            "track": node.bar and dict(zip(("x", "y", "width", "height"), node.bar, strict=True)),
        }

    def _ends(self, picture: Scene | Overview, a: int, b: int) -> tuple[Node, Node]:
        """Two joined boxes, parent first. A tree is drawn without arrows, but each channel has a direction."""
        first, second = picture.nodes[a], picture.nodes[b]
        if self._tree and isinstance(picture, Scene) and second.name in self._tree.parents(first.name):
            return second, first
        return first, second

    def _route(self, picture: Scene | Overview, edge: Edge) -> Json:
        ends = self._ends(picture, edge.source, edge.target)
        route = {
            "ends": [self._id(node) for node in ends],
            "boxes": [[node.x, node.y, node.width, node.height] for node in ends],
            "path": _path(edge.points),
            "head": _path(edge.head) + "Z" if edge.head else "",
            "width": edge.width,
            "bits": edge.bits,
            "exact": edge.exact,
        }
        if self._tree and isinstance(picture, Scene) and edge.bits is not None:
            places = shapely.line_interpolate_point(shapely.LineString(edge.points), _LABEL_PLACES, normalized=True)
            route["label"] = {
                "text": bits_number(edge.bits),
                "places": shapely.get_coordinates(places).round().tolist(),
            }
        return route


def _cluster_count(picture: Scene | Overview) -> int:
    """How many clusters above γ = 0 a picture can outline."""
    scope = picture._scope
    return 0 if scope is None else sum(scope.merge(node).gamma > TOLERANCE for node in picture._outlined())


def _range(merge: Merge) -> Sequence[float | None] | None:
    """The error bar of a sampled merge, or the proved interval of one that is only bounded."""
    if style_of(merge) == "unproved":
        return [_finite(bound) for bound in merge.interval]
    return error_bar(merge)


def _outline_paths(outlines: Iterable[Outline]) -> list[Json]:
    return [
        {"merge": outline.merge, "path": "".join(_path(ring) + "Z" for ring in outline.rings)}
        for outline in outlines
        if outline.gamma > TOLERANCE
    ]


def _path(points: Sequence[Point]) -> str:
    """A line in the notation of SVG."""
    return "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in points) if points else ""


def _finite(value: float) -> float | None:
    """A number for JSON, which has no infinity."""
    return value if math.isfinite(value) else None
