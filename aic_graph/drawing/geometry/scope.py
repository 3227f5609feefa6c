"""The part of a hierarchy that a picture is about: all of it, or one cluster."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TypeAlias

from ..._names import Name
from ...errors import InputError
from ...hierarchy.hierarchy import Hierarchy
from ...hierarchy.merge import Merge
from ...hierarchy.modules import module_nodes
from .labels import printable

Cluster: TypeAlias = Iterable[Name] | Merge


class Scope:
    """Clusters are nodes of the merge tree. ``root`` is the one that is opened, or None."""

    def __init__(self, hierarchy: Hierarchy, within: Cluster | None = None) -> None:
        expect(hierarchy, Hierarchy, "ag.cluster(model)")
        self.hierarchy, self.tree = hierarchy, hierarchy._tree
        self.root = None if within is None else hierarchy._node_of(within)
        if self.root is not None and not self.tree.children[self.root]:
            raise InputError(f"within must be a cluster, not the one variable {self.tree.names[self.root]!r}.")
        self.merges = list(hierarchy._merge_nodes)
        """The clusters in the scope, inner ones first."""
        if self.root is not None:
            inside = {self.root}
            for node in reversed(self.merges):
                if self.tree.parent[node] in inside:
                    inside.add(node)
            self.merges = [node for node in self.merges if node in inside]

    @cached_property
    def variables(self) -> list[Name]:
        """Its variables in the model's order, with the hidden and given ones: for a cluster, those next to it."""
        h = self.hierarchy
        if self.root is None:
            return list(h.model.variables)
        shown, unclustered = set(self.tree.named(self.root)), {*h.hidden, *h.given}
        if unclustered and (graph := h.model.graph()) is not None:
            shown |= {v for edge in graph.edges() if not shown.isdisjoint(edge) for v in edge} & unclustered
        return [name for name in h.model.variables if name in shown]

    def modules(self, min_size: int | None = None) -> list[int]:
        """The modules in the scope, largest first."""
        inside = set(self.merges)
        return [node for node in module_nodes(self.tree, min_size) if node in inside]

    def holders(self, clusters: Iterable[int]) -> set[int]:
        """The clusters in the scope that have one of these among their parts, at any depth."""
        found: set[int] = set()
        for node in clusters:
            while node != self.root and (node := self.tree.parent[node]) >= 0 and node not in found:
                found.add(node)
        return found

    def merge(self, node: int) -> Merge:
        """The merge that forms a cluster."""
        return Merge(self.tree, node)

    def place(self, node: int) -> int:
        """Where that merge is in `Hierarchy.merges`."""
        return node - len(self.tree.names)

    def name(self, node: int) -> str:
        """The short name of a cluster, on one line."""
        return printable(self.hierarchy._namer.name(node))


def expect(value: object, kind: type, maker: str) -> None:
    """Raise `InputError`, with the call that makes one, unless ``value`` is of that kind."""
    if not isinstance(value, kind):
        raise InputError(f"Expected a {kind.__name__}, not a {type(value).__name__}. Make one with {maker}.")
