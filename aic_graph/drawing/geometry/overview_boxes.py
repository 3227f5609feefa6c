"""Which variables share a box in an overview, and which of the boxes are joined by edges."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..._bits import mask_of
from ..._html import counted
from ..._names import Name
from ..._union_find import UnionFind
from ...hierarchy.level import TOLERANCE
from ..colours import ColourScale
from ..labels import box_sizes, texts, wrapped, wrapped_name
from ..shapes import BAR_ROOM, Node, Role
from ..tints import Group
from .edges import Information, shared_information
from .levels import clusters_at
from .scope import Scope

MOST_IN_FULL = 80
"""The most variables whose names can be read on one page."""
MOST_BOXES = 36
"""The most groups or clusters that get boxes of their own."""

_EDGES_PER_BOX = 1.3
_FAINTEST = 0.05  # an edge under this share of the strongest is drawn only if it is in the spanning forest


def shared_groups(scope: Scope) -> list[tuple[Group, list[Name]]]:
    """The groups that have two or more variables in the scope, each with those variables, largest first."""
    index = scope.hierarchy._index
    parts = [(group, [name for name in group.members if index[name] in scope.places]) for group in scope.groups]
    return sorted((part for part in parts if len(part[1]) > 1), key=lambda part: -len(part[1]))


def group_boxes(scope: Scope, most: int) -> list[Node]:
    """A box for each group, and for the variables left over. Beyond ``most`` groups, the smallest share one box."""
    parts, index = shared_groups(scope), scope.hierarchy._index
    own, bundled = (parts, []) if len(parts) <= most else (parts[: most - 1], parts[most - 1 :])
    boxes = []
    for group, names in own:
        title = scope.name_of_set(index[name] for name in names)
        box = _box(f"{wrapped_name(title)}\n{len(names):,} variables", title, names, "group", with_bar=True)
        boxes.append(replace(box, group=group.number, tint=group.tint))
    if bundled:
        names = sorted((name for _, part in bundled for name in part), key=index.__getitem__)
        title = f"{len(bundled):,} smaller groups"
        boxes.append(_box(f"{title}\n{len(names):,} variables", title, names, "rest", with_bar=True))
    # In an opened cluster, a variable may be left over because the rest of its group lies outside.
    kind = "unrelated" if sum(len(group.members) > 1 for group in scope.groups) == len(parts) else "other"
    return [*boxes, *_leftover_boxes(scope, boxes, [], kind)]


def boxed_clusters(scope: Scope, gamma: float | None) -> tuple[list[int], str]:
    """The disjoint clusters that get boxes, largest first, and words for what they are."""
    tree = scope.tree
    if gamma is not None:
        found, kind = clusters_at(scope.hierarchy, scope.merges, [gamma]), f"clusters at γ = {gamma:.6g} bits"
    else:
        found, kind = [node for node in scope.modules() if node != scope.root], "modules"
        min_size = 4
        while len(found) > MOST_BOXES and len(larger := scope.modules(min_size)) >= MOST_BOXES / 3:
            found, kind = larger, f"modules of {min_size} or more variables"
            min_size += min_size // 4
        if not found or (len(found) == 1 and tree.size[found[0]] > MOST_IN_FULL):
            found, kind = _drawable_clusters(scope), "inner clusters"
    found = sorted(found, key=lambda node: (-tree.size[node], tree.first[node]))
    if len(found) > MOST_BOXES:
        kind = f"{MOST_BOXES} largest of {len(found):,} {kind}"
    return found[:MOST_BOXES], kind


def cluster_boxes(scope: Scope, clusters: list[int], outlined: list[int], scale: ColourScale) -> list[Node]:
    """A box for each of the clusters, and one for the other variables of each ``outlined`` cluster round them."""
    boxes = []
    for node in clusters:
        names, title = [scope.tree.names[v] for v in sorted(scope.tree.leaves(node))], scope.name(node)
        label = f"{wrapped_name(title)}\n{counted(len(names), 'variable')}"
        box = _box(label, title, names, "module", margin=4 * math.log2(len(names) / 2))
        colour, fill = scale.of_merge(scope.merge(node))
        boxes.append(replace(box, merge=scope.place(node), colour=colour, fill=fill))
    return [*boxes, *_leftover_boxes(scope, boxes, outlined, "other")]


def strongest_links(scope: Scope, boxes: Sequence[Node]) -> dict[tuple[int, int], Information]:
    """The pairs of boxes that share the most, strongest first: a spanning forest and a few more."""
    index = scope.hierarchy._index
    pairs, masks = _neighbours(scope, boxes), [mask_of(index[name] for name in box.members) for box in boxes]
    values = shared_information(scope.hierarchy._question, ((masks[a], masks[b]) for a, b in pairs))
    ranked = sorted(zip(pairs, values, strict=True), key=lambda link: -round(link[1].bits or 0.0, 9))
    strongest = max((bits or 0.0 for bits, _ in values), default=0.0)
    forest, spare, kept = UnionFind(), round(_EDGES_PER_BOX * len(boxes)) - len(boxes) + 1, {}
    for (a, b), value in ranked:
        if (value.bits or 0.0) <= TOLERANCE:
            if value.exact and value.bits is not None:
                continue
            value = Information(None)  # a lower bound of 0 says nothing
        if forest.find(a) != forest.find(b):
            forest.union(a, b)
        elif spare and (value.bits or 0.0) > _FAINTEST * strongest:
            spare -= 1
        else:
            continue
        kept[a, b] = value
    return kept


def _box(
    label: str, title: str, members: list[Name], role: Role, *, margin: float = 0.0, with_bar: bool = False
) -> Node:
    """A box that has no place yet. Its bar gets a place together with it."""
    width, height = np.ceil(box_sizes([label])[0] + 4 + margin).tolist()
    bar = (0.0, 0.0, 0.0, 0.0) if with_bar else None
    height += BAR_ROOM * with_bar
    return Node(frozenset(members), label, 0.0, 0.0, width, height, False, role, tuple(members), title=title, bar=bar)


def _leftover_boxes(scope: Scope, boxes: list[Node], outlined: list[int], kind: str) -> list[Node]:
    """Boxes for the variables in none of ``boxes``: the hidden ones, the given ones, and the rest of each outline."""
    h = scope.hierarchy
    home: dict[Name, tuple[Role, int | None]] = dict.fromkeys(h.hidden, ("hidden", None))
    home |= dict.fromkeys(h.given, ("given", None))
    for node in reversed(outlined):
        home |= dict.fromkeys(scope.tree.named(node), ("rest", node))
    in_boxes = {name for box in boxes for name in box.members}
    together = defaultdict(list)
    for name in scope.variables:
        if name not in in_boxes:
            together[home.get(name, ("rest", scope.root))].append(name)
    found = []
    for (role, holder), names in together.items():
        note, title = {"hidden": "\n(summed out)", "given": "\n(given)"}.get(role, ""), None
        if len(names) == 1:
            label = wrapped(texts(names, h.model.labels)[0]) + note
        elif note or kind == "unrelated":
            label = f"{len(names):,} variables{note}" if note else f"{len(names):,} unrelated\nvariables"
        else:
            title = scope.name_of_set(h._index[name] for name in names)
            label = f"{wrapped_name(title)}\n{len(names):,} other variables"
        box = _box(label, title or label.replace("\n", " "), names, role)
        found.append(replace(box, merge=None if holder is None else scope.place(holder)))
    return found


def _drawable_clusters(scope: Scope) -> list[int]:
    """The largest clusters that can be drawn in full, for a scope that no modules divide."""
    tree, merges = scope.tree, map(scope.merge, scope.merges)
    real = {merge._node for merge in merges if merge.gamma > TOLERANCE and not merge.below_chance}
    small = {node for node in real if tree.size[node] <= MOST_IN_FULL and node != scope.root}
    return [node for node in small if tree.parent[node] not in small]


def _neighbours(scope: Scope, boxes: Sequence[Node]) -> list[tuple[int, int]]:
    """The pairs of boxes that the graph joins, directly or through other variables. With no graph, every pair."""
    model = scope.hierarchy.model
    graph = model.graph()
    if graph is None or not graph.number_of_edges():
        return list(itertools.combinations(range(len(boxes)), 2))

    # A breadth-first search from all the boxes at once gives each other variable to the nearest box.
    graph = graph.to_undirected(as_view=True)
    owner = {name: i for i, box in enumerate(boxes) for name in box.members}
    queue = deque(owner)
    while queue:
        name = queue.popleft()
        reached = sorted((other for other in graph[name] if other not in owner), key=model._index.__getitem__)
        owner |= dict.fromkeys(reached, owner[name])
        queue += reached
    ends = (sorted((owner[a], owner[b])) for a, b in graph.edges() if a in owner)
    return sorted({(a, b) for a, b in ends if a != b})
