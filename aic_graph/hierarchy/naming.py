"""Short names for clusters and groups, from their most central variables."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from .merge_tree import MergeTree
from .question import Question

_NAME_LENGTH = 28  # characters, beyond which a second variable is left out of a name


class Namer:
    """Words for the nodes of a tree, with labels in place of names."""

    def __init__(self, question: Question, tree: MergeTree) -> None:
        self._model, self._tree = question.model, tree

    def variable(self, v: int) -> str:
        name = self._tree.names[v]
        return self._model.labels.get(name, str(name))

    def central(self, node: int) -> list[int]:
        """The variables under a node, those first that have many neighbours in it and merge early."""
        return self.ranked(self._tree.leaves(node))

    def ranked(self, variables: Iterable[int]) -> list[int]:
        """Any variables, those first that have many neighbours among them and merge early."""
        tree, inside = self._tree, set(variables)

        def centrality(v: int) -> float:
            first_merge = tree.levels[tree.level[tree.parent[v]]].gamma if tree.parent[v] >= 0 else 0.0
            return round(first_merge * (1 + len(inside.intersection(self._neighbours[v]))), 9)

        return sorted(inside, key=lambda v: (-centrality(v), v))

    def name(self, node: int) -> str:
        """Such as ``HR, CO, …``."""
        return self.name_of_set(self._tree.leaves(node))

    def name_of_set(self, variables: Iterable[int]) -> str:
        """The same kind of name for any variables, such as those of a group."""
        ranked = self.ranked(variables)
        shown = [self.variable(v) for v in ranked[:2]]
        if sum(map(len, shown)) > _NAME_LENGTH:
            del shown[1:]
        return ", ".join([*shown, "…"] if len(shown) < len(ranked) else shown)

    def members(self, node: int, most: int) -> str:
        """Its most central variables, and how many more it has."""
        central = self.central(node)
        more = [f"… {len(central) - most:,} more"] if len(central) > most else []
        return ", ".join([*map(self.variable, central[:most]), *more])

    @cached_property
    def _neighbours(self) -> list[list[int]]:
        index = {name: v for v, name in enumerate(self._tree.names)}
        neighbours: list[list[int]] = [[] for _ in index]
        graph = self._model.graph()
        for a, b in () if graph is None else graph.edges:
            if a in index and b in index:
                neighbours[index[a]].append(index[b])
                neighbours[index[b]].append(index[a])
        return neighbours
