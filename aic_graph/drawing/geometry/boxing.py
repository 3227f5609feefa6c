"""Which clusters an overview draws as boxes, and which of the boxes it joins by edges."""

from __future__ import annotations

import itertools
from collections import deque

from ..._bits import mask_of
from ..._union_find import UnionFind
from ...hierarchy.level import TOLERANCE
from .information import Information, shared_information
from .levels import clusters_at
from .scope import Scope

MOST_IN_FULL = 80
"""The most variables whose names can be read on one page."""

_MOST_BOXES = 36
_EDGES_PER_BOX = 1.3
_FAINTEST = 0.05  # of the strongest edge: a weaker one is drawn only to join what would be apart


def boxed(scope: Scope, gamma: float | None) -> tuple[list[int], str]:
    """Disjoint clusters, largest first, and words for what they are."""
    tree = scope.tree
    if gamma is not None:
        found, kind = clusters_at(scope.hierarchy, scope.merges, [gamma]), f"clusters at γ = {gamma:.6g} bits"
    else:
        found, kind = [node for node in scope.modules() if node != scope.root], "modules"
        min_size = 4
        while len(found) > _MOST_BOXES and len(larger := scope.modules(min_size)) >= _MOST_BOXES / 3:
            found, kind = larger, f"modules of {min_size} or more variables"
            min_size += min_size // 4
        if not found or (len(found) == 1 and tree.size[found[0]] > MOST_IN_FULL):
            found, kind = _parts(scope), "inner clusters"
    found = sorted(found, key=lambda node: (-tree.size[node], tree.first[node]))
    if len(found) > _MOST_BOXES:
        kind = f"{_MOST_BOXES} largest of {len(found):,} {kind}"
    return found[:_MOST_BOXES], kind


def links(scope: Scope, boxes: list[int]) -> dict[tuple[int, int], Information]:
    """The pairs of boxes that share the most, strongest first: a spanning forest and a few more."""
    pairs, masks = _neighbours(scope, boxes), [mask_of(scope.tree.leaves(node)) for node in boxes]
    values = shared_information(scope.hierarchy._question, ((masks[a], masks[b]) for a, b in pairs))
    ranked = sorted(zip(pairs, values, strict=True), key=lambda link: -round(link[1].bits or 0.0, 9))
    strongest = max((bits or 0.0 for bits, _ in values), default=0.0)
    forest, spare, kept = UnionFind(), round(_EDGES_PER_BOX * len(boxes)) - len(boxes) + 1, {}
    for (a, b), value in ranked:
        if (value.bits or 0.0) <= TOLERANCE:
            if value.exact:
                continue
            value = Information(None)  # a bound of 0 says nothing
        if forest.find(a) != forest.find(b):
            forest.union(a, b)
        elif spare and (value.bits or 0.0) > _FAINTEST * strongest:
            spare -= 1
        else:
            continue
        kept[a, b] = value
    return kept


def _parts(scope: Scope) -> list[int]:
    """The largest clusters that can be drawn in full, for a scope that no modules divide."""
    tree, merges = scope.tree, map(scope.merge, scope.merges)
    real = {merge._node for merge in merges if merge.gamma > TOLERANCE and not merge.below_chance}
    small = {node for node in real if tree.size[node] <= MOST_IN_FULL and node != scope.root}
    return [node for node in small if tree.parent[node] not in small]


def _neighbours(scope: Scope, boxes: list[int]) -> list[tuple[int, int]]:
    """The boxes that touch once every other variable has gone to the nearest. With no graph, all of them do."""
    graph = scope.hierarchy.model.graph()
    if graph is None or not graph.number_of_edges():
        return list(itertools.combinations(range(len(boxes)), 2))
    tree, graph = scope.tree, graph.to_undirected(as_view=True)
    owner = {tree.names[v]: i for i, node in enumerate(boxes) for v in tree.leaves(node)}
    queue = deque(owner)
    while queue:
        name = queue.popleft()
        reached = sorted(
            (other for other in graph[name] if other not in owner), key=scope.hierarchy.model._index.__getitem__
        )
        owner |= dict.fromkeys(reached, owner[name])
        queue += reached
    ends = (sorted((owner[a], owner[b])) for a, b in graph.edges() if a in owner)
    return sorted({(a, b) for a, b in ends if a != b})
