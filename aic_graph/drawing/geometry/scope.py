"""The part of a hierarchy that a picture is about: all of it, one cluster, one group, or one box of an overview."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TypeAlias

import numpy as np

from ..._arguments import is_whole
from ..._names import Name, lookup_all
from ...errors import InputError
from ...hierarchy.hierarchy import Hierarchy
from ...hierarchy.lookup import node_with
from ...hierarchy.merge import Merge
from ...hierarchy.modules import module_nodes
from ..labels import printable
from ..shapes import Node
from ..tints import Group, tinted_groups

Within: TypeAlias = Iterable[Name] | Merge | Node


class Scope:
    """The variables and the clusters that a picture may show. A cluster is known by its node in the merge tree.

    Attributes
    ----------
    places
        The clustered variables in the scope, as places in `Hierarchy.variables`.
    root
        The cluster that is open. It is None for the whole hierarchy, and for a set that is not a cluster.
    title
        The name of what is open, or None for the whole hierarchy.
    merges
        The clusters that lie wholly in the scope, inner ones first.
    """

    def __init__(self, hierarchy: Hierarchy, within: Within | None = None, groups: bool | int = True) -> None:
        expect(hierarchy, Hierarchy, "ag.cluster(model)")
        self.hierarchy, self.tree = hierarchy, hierarchy._tree
        is_flag = isinstance(groups, bool | np.bool_)
        if not (is_flag or (is_whole(groups) and groups >= 1)):
            raise InputError(f"groups must be True, False or a number of groups from 1, not {groups!r}.")
        self._with_groups, self._n_groups = bool(groups), None if is_flag else int(groups)
        self.title: str | None = None
        self._asked_for: set[Name] = set()
        self.places = set(range(len(hierarchy.variables)))
        if isinstance(within, Node):
            lookup_all(hierarchy.model._index, list(within.members))
            self._asked_for = set(within.members)
            self.places = {hierarchy._index[name] for name in within.members if name in hierarchy._index}
            self.title = within.title or within.label.replace("\n", " ")
        elif within is not None:
            self.places = _cluster_or_groups(hierarchy, within, self._n_groups)
            self.title = self.name_of_set(self.places)

        inside = set(self.places)
        for node in hierarchy._merge_nodes:
            if inside.issuperset(self.tree.children[node]):
                inside.add(node)
        self.merges = sorted(inside - self.places)
        is_cluster = within is not None and self.merges and self.tree.size[self.merges[-1]] == len(self.places)
        self.root = self.merges[-1] if is_cluster else None

    @cached_property
    def variables(self) -> list[Name]:
        """Its variables in the model's order. A part of the hierarchy also has the hidden and given ones next to it."""
        h = self.hierarchy
        if self.title is None:
            return list(h.model.variables)
        clustered, unclustered = {h.variables[v] for v in self.places}, {*h.hidden, *h.given}
        shown = clustered | self._asked_for
        if unclustered and (graph := h.model.graph()) is not None:
            shown |= {v for edge in graph.edges() if not clustered.isdisjoint(edge) for v in edge} & unclustered
        return [name for name in h.model.variables if name in shown]

    @cached_property
    def groups(self) -> list[Group]:
        """The groups that have a variable in the scope. There are none if the picture leaves groups out."""
        if not self._with_groups:
            return []
        index, groups = self.hierarchy._index, tinted_groups(self.hierarchy, n=self._n_groups)
        return [group for group in groups if any(index[name] in self.places for name in group.members)]

    def modules(self, min_size: int | None = None) -> list[int]:
        """The modules in the scope, largest first."""
        inside = set(self.merges)
        return [node for node in module_nodes(self.tree, min_size) if node in inside]

    def unsettled(self) -> list[int]:
        """The largest clusters in the scope whose merges are not settled."""
        covered, largest = set(), []
        for node in reversed(self.merges):
            if self.tree.parent[node] in covered:
                covered.add(node)
            elif not self.merge(node).settled:
                covered.add(node)
                largest.append(node)
        return largest

    def holders(self, clusters: Iterable[int]) -> set[int]:
        """The clusters in the scope that have one of these among their parts, at any depth."""
        inside, found = set(self.merges), set()
        for node in clusters:
            while (node := self.tree.parent[node]) in inside and node not in found:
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

    def name_of_set(self, places: Iterable[int]) -> str:
        """The short name of any set of clustered variables, on one line."""
        return printable(self.hierarchy._namer.name_of_set(places))


def reusable(within: Within | None) -> Within | None:
    """The same argument in a form that can be read twice, which an iterator cannot."""
    return list(within) if isinstance(within, Iterator) else within


def expect(value: object, kind: type, maker: str) -> None:
    """Raise `InputError`, with the call that makes one, unless ``value`` is of that kind."""
    if not isinstance(value, kind):
        raise InputError(f"Expected a {kind.__name__}, not a {type(value).__name__}. Make one with {maker}.")


def _cluster_or_groups(hierarchy: Hierarchy, within: Iterable[Name] | Merge, n_groups: int | None) -> set[int]:
    """The places of a user's variables. Raises `InputError` unless they are a cluster, a group or several groups."""
    places = hierarchy._places_of(within)
    names = frozenset(hierarchy.variables[v] for v in places)
    if len(places) > 1 and node_with(hierarchy._tree, places) is not None:
        return set(places)
    if all(group <= names or group.isdisjoint(names) for group in hierarchy.groups(n_groups)):
        return set(places)
    if len(places) == 1:
        raise InputError(f"within must be a cluster or a group, not the one variable {next(iter(names))!r}.")
    return set(hierarchy._cluster_or_group(list(names))[0])  # it may be one of the groups of another count
