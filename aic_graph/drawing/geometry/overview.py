"""A large hierarchy as plain geometry, with a box for each group."""

from __future__ import annotations

import numpy as np

from ..._html import counted
from ...errors import InputError
from ...hierarchy.hierarchy import Hierarchy, checked_gamma
from ...hierarchy.level import TOLERANCE
from ...models.source import Positions
from ..labels import box_sizes, texts, wrapped
from ..layout.automatic import layout
from ..layout.fitted import has_room
from ..shapes import Floats, Node, Point, Size, Tag
from . import captions
from .edges import Information
from .levels import Levels, chosen_cuts, clusters_at
from .overview_bars import Bars, placed
from .overview_boxes import (
    MOST_BOXES,
    MOST_IN_FULL,
    boxed_clusters,
    cluster_boxes,
    group_boxes,
    shared_groups,
    strongest_links,
)
from .picture import Picture, checked_fit
from .scene import Scene
from .scope import Scope, Within, reusable
from .tags import edge_tags

_CUTS = 3  # how many thresholds get outlines, where the boxes are clusters
_PAGE = (1300.0, 850.0)  # the canvas for which the groups of a figure are laid out
_ROOM = (46, 22)  # extra width and height round each box, for the numbers on the edges
_TIGHT_ROOM = (26, 6)  # on a given canvas, it is better to leave out a few numbers than to leave out boxes
_FEWEST_BOXES = 3  # so that opening the box of the smaller groups always leads to fewer of them


class Overview(Picture):
    """Groups as boxes with name and size, and the information between them as edges.

    Every variable is in exactly one of `nodes`, and ``default_scene(hierarchy, within=node)`` opens any of them.
    The true clusters are marked on a bar in each box, which stands for its variables.

    The boxes are clusters instead if ``gamma`` is given, if ``groups`` is false, or if there is only one group.
    Outlines then show where the boxes join, and the other variables of each outline share a grey box.

    Parameters
    ----------
    hierarchy
        The result of `cluster`.
    gamma
        Make boxes of the clusters at this threshold.
    within
        Show only these variables: a cluster, its `Merge`, a group, or one of the `nodes` of an overview.
    groups
        A number makes that many groups, as in `Hierarchy.groups`. False makes boxes of the modules.
    fit
        The width and height of a canvas, in pixels, on which the text should be at least 10 pixels high. If not all
        the groups have room, the smallest share one box.

    See Also
    --------
    Scene : A box for each variable. Both have the same methods.
    default_scene : Whichever of the two suits the size.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph.drawing import Overview
    >>> [(node.role, node.members) for node in Overview(ag.cluster(ag.examples.paper())).nodes]
    [('group', (1, 2, 3)), ('group', (4, 5)), ('rest', (6,))]
    """

    _fill_strength = 0.4

    def __init__(
        self,
        hierarchy: Hierarchy,
        gamma: float | None = None,
        *,
        within: Within | None = None,
        groups: bool | int = True,
        fit: Size | None = None,
    ) -> None:
        self._whole = scope = Scope(hierarchy, within, groups)
        super().__init__(hierarchy.model, scope, directed=False, fit=checked_fit(fit))
        self._bars: Bars | None = None
        self._boxed: list[int] = []
        if gamma is None and len(shared_groups(scope)) > 1:
            self._show_groups()
        else:
            self._show_clusters(None if gamma is None else checked_gamma(gamma))

    def tags(self, gamma: float | None = None, *, levels: Levels = "auto") -> list[Tag]:
        """The bits on each edge, with ``≥`` before a lower bound, and ``?`` where they are out of reach.

        Parameters
        ----------
        gamma, levels
            They make no difference here, and are taken so that any picture can be asked in the same way.

        Returns
        -------
        list of Tag
            Each is clear of the boxes and of the others. An edge with no room for one has none.

        See Also
        --------
        edges
        """
        numbers = ["?" if bits is None else captions.edge_text(bits, exact) for bits, exact in self._information()]
        return edge_tags(numbers, self._centres, self._sizes, [np.array(edge.points) for edge in self.edges])

    def caption(self, gamma: float | None = None, *, levels: Levels = "auto") -> list[str]:
        """What the overview shows and how far it can be trusted, in few enough words for two lines.

        Parameters
        ----------
        gamma, levels
            As for `outlines`.

        Returns
        -------
        list of str
            Sentences.

        See Also
        --------
        notes : The same in full.
        """
        edges = ["Edges give mutual information in bits."] if self._links else []
        return [*self._subject(gamma, levels), *edges, *captions.brief_doubts(self._whole.hierarchy)]

    def _show_groups(self) -> None:
        """Lay out as many boxes of groups as the canvas takes."""
        scope, room = self._whole, _ROOM if self._fit is None else _TIGHT_ROOM
        for most in range(min(MOST_BOXES, max(_FEWEST_BOXES, len(shared_groups(scope)))), _FEWEST_BOXES - 1, -1):
            boxes = group_boxes(scope, most)
            last_try = self._fit is None or most == _FEWEST_BOXES
            if last_try or (self._fit and has_room(_sizes(boxes) + room, self._fit)):
                self._forget_geometry()
                self._arrange(boxes, [], room, self._fit or _PAGE)
                self._bars = Bars(scope, self.nodes)
                self._all_outlined, self._usually_outlined = scope.merges, self._bars.usual_clusters()
                if last_try or self._is_readable():
                    break
        self.outlines_on_boxes = True
        self.groups = [group for group, _ in shared_groups(scope)]

    def _show_clusters(self, gamma: float | None) -> None:
        """Lay out the boxes of the modules, or of the clusters at a threshold."""
        scope, h = self._whole, self._whole.hierarchy
        self._boxed, self._kind = boxed_clusters(scope, gamma)
        self._all_outlined = sorted(scope.holders(self._boxed))
        joining = [node for node in self._all_outlined if scope.merge(node).gamma > TOLERANCE and gamma is None]
        self._usually_outlined = outlined = clusters_at(h, joining, chosen_cuts(h, joining, _CUTS))
        self._arrange(cluster_boxes(scope, self._boxed, outlined, self._scale(outlined)), outlined, _ROOM, self._fit)

    def _arrange(self, boxes: list[Node], outlined: list[int], room: Size, canvas: Size | None) -> None:
        """Join the boxes by edges and place them, with those of each ``outlined`` cluster together."""
        self.nodes, self._sizes = boxes, _sizes(boxes)
        self._links = strongest_links(self._whole, [box for box in boxes if box.role in ("group", "module")])
        self._ends = np.array(list(self._links), np.intp).reshape(-1, 2)
        everything = tuple(range(len(boxes)))  # as a cluster, it keeps the boxes with no edge near the others
        clusters = tuple(dict.fromkeys([*map(self._members, outlined), everything]))
        self._centres = layout(self._sizes + room, self._ends, False, clusters, canvas)
        self.nodes = [placed(box, x, y) for box, (x, y) in zip(boxes, self._centres.tolist(), strict=True)]

    def _information(self) -> list[Information]:
        return list(self._links.values())

    def _members(self, node: int) -> tuple[int, ...]:
        if self._bars is not None:
            return self._bars.boxes_of(node)
        inside = self._whole.tree.named(node)
        return tuple(i for i, box in enumerate(self.nodes) if inside.issuperset(box.members))

    def _rings(self, shown: list[int], step: float) -> list[list[list[Point]]]:
        return super()._rings(shown, step) if self._bars is None else list(map(self._bars.rings, shown))

    def _outlined(self) -> list[int]:
        return self._all_outlined

    def _usual(self) -> list[int]:
        return self._usually_outlined

    def _coloured(self, shown: list[int]) -> list[int]:
        return [*self._boxed, *shown]

    def _subject(self, gamma: float | None, levels: Levels) -> list[str]:
        scope = self._whole
        size = counted(len(scope.variables), "variable")
        if self._bars is not None:
            grouped = sum(len(group.members) for group in self.groups)
            share = "" if grouped == len(scope.variables) else f", {grouped:,} of them"
            start = captions.opened(scope) or [f"An overview of {size}{share} in {len(self.groups):,} groups."]
            return [*start, "Bars mark the true clusters that lie in them."]
        start = captions.opened(scope) or [f"An overview of {size}."]
        if not self._boxed:
            return [*start, f"There are no {self._kind}."]
        joins = ", and outlines show where they join" if self._shown(gamma, levels) else ""
        return [*start, f"Coloured boxes are the {self._kind}{joins}."]

    def _explanations(self) -> list[str]:
        notes = []
        if self._bars is not None:
            notes.append("A group is a reading aid, not a cluster. Its bar stands for its variables.")
            notes.append("A coloured stretch of it is a true cluster, or the part of a module that lies in the group.")
        if self._links:
            notes.append("Edges give the strongest mutual information between neighbouring boxes, in bits.")
        if any(bits is not None and not exact for bits, exact in self._information()):
            notes.append("A dashed edge, with ≥, gives a lower bound.")
        return notes


def default_scene(
    hierarchy: Hierarchy,
    gamma: float | None = None,
    *,
    within: Within | None = None,
    overview: bool | None = None,
    positions: Positions | None = None,
    groups: bool | int = True,
    fit: Size | None = None,
) -> Scene | Overview:
    """The geometry that `plot_hierarchy` draws for the same arguments.

    Parameters
    ----------
    hierarchy, gamma, within, overview, positions, groups
        As for `plot_hierarchy`.
    fit
        The width and height of a canvas, in pixels. The picture is laid out for it, and is an overview if the
        variables would have text under 10 pixels.

    Returns
    -------
    Scene or Overview
        Without ``fit``, an overview above 80 variables. It is a scene if the overview would have no group or cluster
        to show, or only one for a graph of at most 120.

    See Also
    --------
    graph_figure : Draws either.
    """
    within, fit = reusable(within), checked_fit(fit)
    scope = Scope(hierarchy, within, groups)
    if overview not in (None, True, False):
        raise InputError(f"overview must be True, False or None, not {overview!r}.")
    if overview and positions is not None:
        raise InputError("positions are for variables, which an overview does not show. Leave out overview=True.")

    def scene() -> Scene:
        return Scene(hierarchy.model, hierarchy, positions, spread=True, within=within, groups=groups, fit=fit)

    if overview is None and positions is None:
        n = len(scope.variables)
        if (fit is not None or n > MOST_IN_FULL) and gamma is None and len(shared_groups(scope)) > 1:
            if fit is not None and _may_fit(scope, fit) and (in_full := scene())._is_readable():
                return in_full
            overview = True
        elif n > MOST_IN_FULL:
            boxes = boxed_clusters(scope, None if gamma is None else checked_gamma(gamma))[0]
            overview = len(boxes) >= (2 if n <= 1.5 * MOST_IN_FULL else 1)
    return Overview(hierarchy, gamma, within=within, groups=groups, fit=fit) if overview else scene()


def _may_fit(scope: Scope, canvas: Size) -> bool:
    """Whether it is worth laying out every variable, to see if the text on a canvas is large enough."""
    if len(scope.variables) > MOST_IN_FULL:
        return False
    return has_room(box_sizes(map(wrapped, texts(scope.variables, scope.hierarchy.model.labels))), canvas)


def _sizes(boxes: list[Node]) -> Floats:
    return np.array([(box.width, box.height) for box in boxes])
