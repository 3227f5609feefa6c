"""From a hierarchy and its model to groups: tight clusters, with the variables that are most tied to them."""

from __future__ import annotations

from functools import cached_property

from ..._html import counted
from ..._union_find import UnionFind
from ...errors import InputError
from ..level import TOLERANCE
from ..merge_tree import MergeTree
from ..question import Question
from .communities import communities, merged_down, without_ties
from .links import Link, links_of
from .louvain import Edge, Parts, louvain

_ALWAYS_KEPT = 5
"""A tight cluster of up to this many variables, such as a child with four parents, is never too large to keep."""

_RESOLUTION_STEP = 1.25
"""The factor by which the resolution rises until there are enough groups."""


class Grouping:
    """The groups of one hierarchy. A group is a sorted list of places among the clustered variables."""

    def __init__(self, question: Question, tree: MergeTree) -> None:
        self._question, self._tree = question, tree
        self._found: dict[int | None, Parts] = {}

    def groups(self, count: int | None = None) -> Parts:
        """The groups, largest first: as many as suit the model, or ``count`` of them."""
        if count not in self._found:
            parts = communities(self._kept_whole(2), self._edges) if count is None else self._exactly(count)
            self._found[count] = sorted(parts, key=lambda part: (-len(part), part[0]))
        return self._found[count]

    def is_group(self, variables: list[int]) -> bool:
        """Whether these variables, in order, are a default group, or a group for a count that was asked for."""
        return any(variables in parts for parts in list(self._found.values())) or variables in self.groups()

    def clusters_inside(self, group: list[int]) -> list[int]:
        """The nodes of the largest trusted clusters that lie inside a group, largest first."""
        tree, inside = self._tree, set(group)
        for node in range(len(tree.names), len(tree.children)):
            if inside.issuperset(tree.children[node]):
                inside.add(node)
        trusted = inside.intersection(self._trusted_merges)
        largest = (node for node in trusted if tree.parent[node] not in trusted)
        return sorted(largest, key=lambda node: (-tree.size[node], tree.first[node]))

    @cached_property
    def _tight_clusters(self) -> list[int]:
        """The nodes of the clusters that hold no smaller cluster, where they are settled and beat chance."""
        tree = self._tree
        return [node for node in self._trusted_merges if max(tree.children[node]) < len(tree.names)]

    @cached_property
    def links(self) -> list[Link]:
        """The model's links, and one more wherever a merge joins parts that no chain of those connects.

        Such a merge is synergy that no pair shows, as among three columns of data that hold an XOR.
        """
        tree, links, connected = self._tree, links_of(self._question), UnionFind()
        for link in links:
            connected.union(link.a, link.b)
        for node in self._trusted_merges:
            gamma = tree.levels[tree.level[node]].gamma
            first, *others = (tree.first[child] for child in tree.children[node])
            for other in others:
                if connected.find(first) != connected.find(other):
                    connected.union(first, other)
                    links.append(Link.of(first, other, gamma, "joint"))
        return links

    @cached_property
    def _edges(self) -> list[Edge]:
        return without_ties([(link.a, link.b, link.weight) for link in self.links])

    @cached_property
    def _trusted_merges(self) -> list[int]:
        """The merges that are settled, and above both zero and chance, as are all the merges inside them."""
        tree, trusted = self._tree, dict[int, None]()
        floor = max(TOLERANCE, tree.chance_level or 0.0)
        for node in range(len(tree.names), len(tree.children)):
            level = tree.levels[tree.level[node]]
            # The value of a sampled merge of independent parts is noise, a few standard errors from zero.
            above = level.gamma - 4 * (level.standard_error or 0.0) > floor
            if above and tree.is_settled(node) and all(v in trusted or tree.size[v] == 1 for v in tree.children[node]):
                trusted[node] = None
        return list(trusted)

    def _kept_whole(self, count: int) -> Parts:
        """The tight clusters that fit one of ``count`` equal groups, and each other variable alone.

        A larger tight cluster is usually the work of one cause that is common to many variables. Keeping it whole
        would hide whatever else they have in common.
        """
        tree = self._tree
        largest = max(_ALWAYS_KEPT, len(tree.names) / count)
        clusters = [sorted(tree.leaves(node)) for node in self._tight_clusters if tree.size[node] <= largest]
        taken = {v for cluster in clusters for v in cluster}
        return sorted([*clusters, *([v] for v in range(len(tree.names)) if v not in taken)])

    def _exactly(self, count: int) -> Parts:
        """Fewer groups than the default are unions of the default ones, and more are parts of them."""
        default = sorted(self.groups())
        if count <= len(default):
            parts = merged_down(default, self._edges, count)
            if len(parts) > count:
                raise InputError(self._too_few(count, parts))
            return parts

        # Tight clusters give way only when there are more groups to make than they leave room for.
        whole = self._kept_whole(count)
        if len(whole) < count:
            raise InputError(
                f"Cannot make {counted(count, 'group')}: there are {counted(len(self._tree.names), 'variable')}, and "
                f"a group never splits a small tight cluster, so the most is {self._most():,}. "
                "h.partition(n_blocks=…) gives the finer levels of the hierarchy."
            )
        home = {v: i for i, group in enumerate(default) for v in group}
        resolution, parts = 1.0, default
        while len(parts) < count:
            resolution *= _RESOLUTION_STEP
            parts = [piece for part in louvain(whole, self._edges, resolution) for piece in _by_home(part, home)]
        return merged_down(parts, self._edges, count, within=default)

    def _most(self) -> int:
        return len(self._kept_whole(len(self._tree.names)))

    def _too_few(self, count: int, unrelated: Parts) -> str:
        alone = sum(len(part) == 1 for part in unrelated)
        beyond_chance = "" if self._tree.chance_level is None else " beyond chance"
        of_one = f", {alone:,} of them with one variable" if alone else ""
        return (
            f"Cannot make {counted(count, 'group')}: the variables fall into {len(unrelated):,} sets that share "
            f"nothing{beyond_chance}{of_one}. Unrelated variables are not forced together, so ask for "
            f"{len(unrelated):,} or more, or leave some out with ag.cluster(model, variables=[…])."
        )


def _by_home(part: list[int], home: dict[int, int]) -> Parts:
    """A set of variables, divided among the default groups."""
    pieces: dict[int, list[int]] = {}
    for v in part:
        pieces.setdefault(home[v], []).append(v)
    return list(pieces.values())
