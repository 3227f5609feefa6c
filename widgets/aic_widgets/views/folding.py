"""A hierarchy in which some clusters are collapsed, each into one variable."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from aic_graph.drawing import Node, Scene
from aic_graph.frontend import Name, collapsed

from . import Json
from .layout import CanvasLayout, unconnected
from .options import Point


class Fold(NamedTuple):
    """A collapsed cluster: its members' ids, its merge, where its first member was, and its box."""

    members: list[int]
    merge: int
    origin: Point
    node: Node


class Folding:
    """The picture of a layout with the ``folded`` clusters collapsed, each at the place of a central member.

    Attributes
    ----------
    hierarchy, scene
        What is left to draw.
    merges
        For each merge of that hierarchy, the place in the whole hierarchy.
    """

    def __init__(self, layout: CanvasLayout, folded: Collection[frozenset[int]]) -> None:
        assert layout.hierarchy is not None
        self.hierarchy, self.scene = layout.hierarchy, layout.drawn
        self.merges = list(range(len(layout.hierarchy.merges)))
        self.folds: list[Fold] = []
        if folded and layout.part != "overview":
            self._collapse(layout, folded)

    def renumbered(self, views: list[Json]) -> list[Json]:
        """Outlines, tags or junctions of what is left to draw, with the numbers of their merges in the whole."""
        return [view if view["merge"] is None else {**view, "merge": self.merges[view["merge"]]} for view in views]

    def _collapse(self, layout: CanvasLayout, folded: Collection[frozenset[int]]) -> None:
        """Each box takes the name of its first member."""
        document, whole = layout.document, self.hierarchy
        nodes = {node.name: node for node in self.scene.nodes}
        box_of: dict[Name, Name] = {name: name for name, node in nodes.items() if node.role == "variable"}
        boxes, closed = dict(nodes), {}
        texts = dict.fromkeys(nodes, ".")  # the other boxes only keep their sizes here
        self.merges = []
        for i, merge in reversed([*enumerate(whole.merges)]):
            members = [*filter(merge.cluster.__contains__, box_of)]
            if len(members) < merge.size or box_of[members[0]] in closed:
                continue
            if frozenset(document.id_of[name] for name in members) not in folded:
                self.merges.insert(0, i)
                continue
            places = {name: complex(nodes[name].x, nodes[name].y) for name in members}
            centre = sum(places.values()) / len(places)
            anchor = min(members, key=lambda name: abs(places[name] - centre))
            box_of |= dict.fromkeys(members, members[0])
            for name in members[1:]:
                del boxes[name]
            boxes[members[0]], closed[members[0]] = nodes[anchor], (i, members)
            texts[members[0]] = f"{document.text_of(anchor)} +{len(members) - 1}"
        positions = {name: (node.x, node.y) for name, node in boxes.items()}
        source = unconnected(boxes, positions, {name: texts[name] for name in boxes})
        sizes = {name: (node.width, node.height) for name, node in boxes.items() if name not in closed}
        self.hierarchy = collapsed(whole, source, box_of)
        self.scene = Scene(source, self.hierarchy, sizes=sizes, groups=False)
        for node in self.scene.nodes:
            if node.name in closed:
                (i, members), first = closed[node.name], nodes[node.name]
                self.folds.append(Fold([document.id_of[name] for name in members], i, (first.x, first.y), node))
