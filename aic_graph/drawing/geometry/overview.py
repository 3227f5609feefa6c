"""A large hierarchy as plain geometry, with a box for each module."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import replace

import numpy as np

from ..._html import counted
from ..._names import Name
from ...errors import InputError
from ...hierarchy.hierarchy import Hierarchy, checked_gamma
from ...hierarchy.level import TOLERANCE
from ...models.source import Positions
from ..layout.automatic import layout
from . import captions
from .boxing import MOST_IN_FULL, boxed, links
from .information import Information
from .labels import box_sizes, texts, wrapped, wrapped_name
from .levels import Levels, chosen_cuts, clusters_at
from .picture import Picture
from .scene import Scene
from .scope import Cluster, Scope
from .shapes import Node, Role, Tag
from .tags import edge_tags

_CUTS = 3
_ROOM = (46, 22)  # more between two boxes, for the number on an edge


class Overview(Picture):
    """Modules as boxes with name and size, and the information between them as edges.

    Outlines show a few of the levels at which the modules join. The variables of an outline that are in no
    module share one grey box, so every variable is in exactly one of `nodes`.

    Parameters
    ----------
    hierarchy
        The result of `cluster`.
    gamma
        Make boxes of the clusters at this threshold, in place of the modules.
    within
        Show only this cluster: its variables, or its `Merge`.

    See Also
    --------
    Scene : A box for each variable. Both have the same methods.
    default_scene : Whichever of the two suits the size.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph.drawing import Overview
    >>> [(node.role, node.members) for node in Overview(ag.cluster(ag.examples.paper())).nodes]
    [('module', (1, 2, 3)), ('module', (4, 5)), ('rest', (6,))]
    """

    _TINT = 0.4

    def __init__(self, hierarchy: Hierarchy, gamma: float | None = None, *, within: Cluster | None = None) -> None:
        self._whole = scope = Scope(hierarchy, within)
        super().__init__(hierarchy.model, scope, directed=False)
        self._boxes, self._kind = boxed(scope, None if gamma is None else checked_gamma(gamma))
        self._above = sorted(scope.holders(self._boxes))
        joining = [node for node in self._above if scope.merge(node).gamma > TOLERANCE and gamma is None]
        self._outer = clusters_at(hierarchy, joining, chosen_cuts(hierarchy, joining, _CUTS))

        self.nodes = [*map(self._module, self._boxes), *self._pools()]
        self._links = links(scope, self._boxes)
        self._ends = np.array(list(self._links), np.intp).reshape(-1, 2)
        self._sizes = np.array([(node.width, node.height) for node in self.nodes])
        everything = tuple(range(len(self.nodes)))  # as a cluster, it keeps the boxes with no edge near the others
        clusters = tuple(dict.fromkeys([*map(self._members, self._outer), everything]))
        self._centres = layout(self._sizes + _ROOM, self._ends, False, clusters)
        self.nodes = [replace(node, x=x, y=y) for node, (x, y) in zip(self.nodes, self._centres.tolist(), strict=True)]

    def tags(self, gamma: float | None = None, *, levels: Levels = "auto") -> list[Tag]:
        """The bits on each edge, with ``≥`` before a lower bound.

        Returns
        -------
        list of Tag
            Each is clear of the boxes and of the others. An edge with no room for one has none.

        See Also
        --------
        edges
        """
        numbers = [None if bits is None else captions.edge_text(bits, exact) for bits, exact in self._information()]
        return edge_tags(numbers, self._centres, self._sizes, [np.array(edge.points) for edge in self.edges])

    def _module(self, node: int) -> Node:
        scope = self._whole
        members = [scope.tree.names[v] for v in sorted(scope.tree.leaves(node))]
        label = f"{wrapped_name(scope.name(node))}\n{counted(len(members), 'variable')}"
        box = _box(label, members, "module", scope.place(node), margin=4 * math.log2(len(members) / 2))
        colour, fill = self._scale(self._outer).of_merge(scope.merge(node))
        return replace(box, colour=colour, fill=fill)

    def _pools(self) -> list[Node]:
        """A box for the loose variables of each outline, and one each for the hidden and the given ones."""
        scope, h = self._whole, self._whole.hierarchy
        home: dict[Name, tuple[Role, int | None]] = dict.fromkeys(h.hidden, ("hidden", None))
        home |= dict.fromkeys(h.given, ("given", None))
        for node in reversed(self._outer):
            home |= dict.fromkeys(scope.tree.named(node), ("rest", node))
        in_boxes = set().union(*map(scope.tree.named, self._boxes))
        pools = defaultdict(list)
        for name in scope.variables:
            if name not in in_boxes:
                pools[home.get(name, ("rest", scope.root))].append(name)
        found = []
        for (role, holder), names in pools.items():
            what = wrapped(texts(names, h.model.labels)[0]) if len(names) == 1 else f"{len(names):,} variables"
            note = {"hidden": "\n(summed out)", "given": "\n(given)"}.get(role, "")
            label = what + note if note or len(names) == 1 else f"{len(names):,} other\nvariables"
            found.append(_box(label, names, role, None if holder is None else scope.place(holder)))
        return found

    def _information(self) -> list[Information]:
        return list(self._links.values())

    def _members(self, node: int) -> tuple[int, ...]:
        inside = self._whole.tree.named(node)
        return tuple(i for i, box in enumerate(self.nodes) if inside.issuperset(box.members))

    def _outlined(self) -> list[int]:
        return self._above

    def _usual(self) -> list[int]:
        return self._outer

    def _valued(self, shown: list[int]) -> list[int]:
        return [*self._boxes, *shown]

    def _subject(self, gamma: float | None, levels: Levels) -> list[str]:
        scope = self._whole
        start = captions.opened(scope) or [f"An overview of {counted(len(scope.variables), 'variable')}."]
        if not self._boxes:
            return [*start, f"There are no {self._kind}."]
        joins = ", and outlines show where they join" if self._shown(gamma, levels) else ""
        return [*start, f"Coloured boxes are the {self._kind}{joins}."]

    def _key(self) -> list[str]:
        if not self._links:
            return []
        bounds = any(bits is not None and not exact for bits, exact in self._information())
        notes = ["Edges give the strongest mutual information between neighbouring boxes, in bits."]
        return [*notes, "A dashed edge, with ≥, gives a lower bound."] if bounds else notes


def default_scene(
    hierarchy: Hierarchy,
    gamma: float | None = None,
    *,
    within: Cluster | None = None,
    overview: bool | None = None,
    positions: Positions | None = None,
) -> Scene | Overview:
    """The geometry that `plot_hierarchy` draws for the same arguments.

    Returns
    -------
    Scene or Overview
        An overview above 80 variables, unless it would have no module to show, or only one for a graph of
        at most 120.

    See Also
    --------
    graph_figure : Draws either.
    """
    scope = Scope(hierarchy, within)
    if overview not in (None, True, False):
        raise InputError(f"overview must be True, False or None, not {overview!r}.")
    if overview and positions is not None:
        raise InputError("positions are for variables, which an overview does not show. Leave out overview=True.")
    if overview is None and positions is None and len(scope.variables) > MOST_IN_FULL:
        boxes = boxed(scope, None if gamma is None else checked_gamma(gamma))[0]
        overview = len(boxes) >= (2 if len(scope.variables) <= 1.5 * MOST_IN_FULL else 1)
    opened = None if scope.root is None else scope.merge(scope.root)
    if overview:
        return Overview(hierarchy, gamma, within=opened)
    return Scene(hierarchy.model, hierarchy, positions, spread=True, within=opened)


def _box(label: str, members: list[Name], role: Role, merge: int | None, margin: float = 0.0) -> Node:
    width, height = np.ceil(box_sizes([label])[0] + 4 + margin).tolist()
    return Node(frozenset(members), label, 0.0, 0.0, width, height, False, role, tuple(members), merge)
