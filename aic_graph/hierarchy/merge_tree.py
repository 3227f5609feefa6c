"""The merges so far, stored as a tree in O(n) space."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from .._names import Name
from .._union_find import UnionFind, unions

if TYPE_CHECKING:
    from .level import Level


class MergeTree:
    """Nodes 0 … n − 1 are the variables; each merge adds a node whose children are the blocks it joins."""

    def __init__(self, names: Iterable[Name], chance_level: float | None = None) -> None:
        self.names = tuple(names)
        self.chance_level = chance_level
        n = len(self.names)
        self.children: list[tuple[int, ...]] = [()] * n
        self.parent = [-1] * n
        self.first = list(range(n))
        """Each node's lowest variable index, by which blocks are ordered."""
        self.size = [1] * n
        self.level = [-1] * n
        self.levels: list[Level] = []
        """The levels so far. Each group lists the first variable of each block that it joined."""
        self.n_blocks = n
        self.rest_settled: bool | None = True
        """After an early stop, `Level.settled` of the levels that were left out. They may hide a higher merge."""
        self._blocks = UnionFind()

    @property
    def settled(self) -> bool:
        """Whether no part of the search that gave this tree was cut short."""
        return bool(self.rest_settled) and all(level.settled for level in self.levels)

    @property
    def settling_recorded(self) -> bool:
        """False for a tree from a file that does not say whether its search was finished."""
        return self.rest_settled is not None and all(level.settled is not None for level in self.levels)

    def is_settled(self, node: int) -> bool:
        """Whether the search inside one merge was finished. Merges that are tied in one level share the answer."""
        return bool(self.levels[self.level[node]].settled)

    def root(self, node: int) -> int:
        """The present block that holds a node."""
        return self._blocks.find(node)

    def resolve(self, level: Level) -> list[list[int]]:
        """A level's groups as disjoint lists of two or more present blocks, in a stable order."""
        groups = unions([self.root(v) for v in group] for group in level.groups)
        by_first = self.first.__getitem__
        return sorted((sorted(each, key=by_first) for each in groups if len(each) > 1), key=lambda g: by_first(g[0]))

    def add(self, level: Level, groups: list[list[int]]) -> range:
        """Record a level, given its `resolve`d groups, and return the new nodes.

        A level without groups stands for those that an early stop left out.
        """
        start = len(self.children)
        for node, group in enumerate(groups, start):
            self.children.append(tuple(group))
            self.parent.append(-1)
            self._blocks.union(node, *group)
            self.first.append(self.first[group[0]])
            self.size.append(sum(self.size[child] for child in group))
            self.level.append(len(self.levels))
            for child in group:
                self.parent[child] = node
            self.n_blocks -= len(group) - 1
        if groups:
            firsts = tuple(tuple(self.first[child] for child in group) for group in groups)
            self.levels.append(level._replace(groups=firsts))
        elif not level.settled:
            self.rest_settled = level.settled
        return range(start, len(self.children))

    def leaves(self, node: int) -> list[int]:
        """The variables under a node, in an order that keeps every cluster together."""
        found, stack = [], [node]
        while stack:
            top = stack.pop()
            if self.children[top]:
                stack += reversed(self.children[top])
            else:
                found.append(top)
        return found

    def named(self, node: int) -> frozenset[Name]:
        """The names of the variables under a node."""
        return frozenset(self.names[v] for v in self.leaves(node))

    def label(self, node: int, most: int = 6) -> str:
        """A node as text, such as ``{a, b, c}``, with its members in the order of the variables."""
        shown = [str(self.names[v]) for v in sorted(self.leaves(node))[:most]]
        if self.size[node] == 1:
            return shown[0]
        more = f", … {self.size[node] - most:,} more" if self.size[node] > most else ""
        return "{" + ", ".join(shown) + more + "}"

    def cut(self, n_levels: int) -> list[int]:
        """The blocks after the first ``n_levels`` levels, in the order of their first variables."""
        level, parent = self.level, self.parent
        blocks = (
            v for v in range(len(level)) if level[v] < n_levels and (parent[v] < 0 or level[parent[v]] >= n_levels)
        )
        return sorted(blocks, key=self.first.__getitem__)
