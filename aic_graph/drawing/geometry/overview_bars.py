"""The bars that show where the true clusters lie in an overview of groups.

A cluster rarely consists of whole groups, so an outline round boxes would misstate it. Instead, each box has a bar
that stands for its variables, side by side in the order of the dendrogram. In that order, the members that a cluster
has in a box are one stretch of the bar.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...hierarchy.level import TOLERANCE
from ..shapes import Node, Point, points
from .scope import Scope

_HEIGHT = 10.0
_INSET = 7.0  # from the bar to the rim of the box


def placed(box: Node, x: float, y: float) -> Node:
    """A box with its centre at (x, y), and its bar along its foot if it has one."""
    bar = x - box.width / 2 + _INSET, y + box.height / 2 - _INSET - _HEIGHT, box.width - 2 * _INSET, _HEIGHT
    return replace(box, x=x, y=y, bar=box.bar and bar)


class Bars:
    """The stretches that each cluster takes on the bars of some boxes."""

    def __init__(self, scope: Scope, boxes: Sequence[Node]) -> None:
        self._scope, self._boxes = scope, boxes
        tree, index = scope.tree, scope.hierarchy._index
        order = [v for root in tree.cut(len(tree.levels)) for v in tree.leaves(root)]
        rank = np.argsort(order)

        # A cluster holds the variables whose ranks run from its start, for as many as its size.
        start = rank.tolist()
        for node in scope.hierarchy._merge_nodes:
            start.append(start[tree.children[node][0]])
        limits = np.column_stack([start, np.add(start, tree.size)])
        self._stretches = {
            i: np.searchsorted(np.sort(rank[[index[name] for name in box.members]]), limits)
            for i, box in enumerate(boxes)
            if box.bar is not None
        }
        """For each box with a bar and each node of the tree, how many variables lie before each end of its stretch."""

    def boxes_of(self, node: int) -> tuple[int, ...]:
        """The boxes in which a cluster has members."""
        return tuple(i for i, stretches in self._stretches.items() if stretches[node, 0] < stretches[node, 1])

    def rings(self, node: int) -> list[list[Point]]:
        """The rectangles that a cluster covers."""
        found = []
        for i in self.boxes_of(node):
            box = self._boxes[i]
            assert box.bar is not None
            bar_left, top, width, height = box.bar
            left, right = bar_left + width * self._stretches[i][node] / len(box.members)
            bottom = top + height
            found.append(points(np.array([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)])))
        return found

    def usual_clusters(self) -> list[int]:
        """The largest clusters within each box, the modules, and what is unsettled. Inner ones come first."""
        scope = self._scope
        merges = map(scope.merge, scope.merges)
        real = (merge._node for merge in merges if merge.gamma > TOLERANCE and not merge.below_chance)
        inner = {node for node in real if len(self.boxes_of(node)) == 1}
        largest = {node for node in inner if scope.tree.parent[node] not in inner}
        return sorted({*largest, *scope.modules(), *scope.unsettled()})
