"""A hierarchy as a dendrogram, in plain geometry."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from dataclasses import dataclass

from ..._arguments import checked_count
from ...hierarchy.hierarchy import Hierarchy
from ...hierarchy.merge import Merge
from ...hierarchy.merge_tree import MergeTree
from ..colours import ColourScale
from ..labels import texts
from ..shapes import Style, error_bar, style_of
from ..tints import Group, Tint
from .scope import Scope


@dataclass(frozen=True)
class Junction:
    """One merge: a bar at ``gamma`` across its parts, and an arm to each."""

    merge: int
    """Its place in `Hierarchy.merges`."""
    gamma: float
    row: float
    """Where its own stem leaves the bar."""
    arms: list[tuple[float, float | None]]
    """The row of each part, and the γ at which that part formed: None for a row's own label."""
    root: bool
    exact: bool
    interval: tuple[float, float]
    colour: str
    sampled: bool = False
    standard_error: float = 0.0
    below_chance: bool = False
    module: bool = False
    """Whether it forms one of `Hierarchy.modules`."""
    settled: bool = True
    """False if a sampled search for a better group among its parts was cut short."""

    @property
    def style(self) -> Style:
        """The kind of line that tells what is known of the merge."""
        return style_of(self)

    @property
    def error_bar(self) -> tuple[float, float] | None:
        """γ ± 2 standard errors. It is None unless the merge is sampled and settled, and its error is above 0."""
        return error_bar(self)


class Dendrogram:
    """The merges of a hierarchy, with its variables in rows 0, 1, … and γ in bits on the other axis.

    Parameters
    ----------
    hierarchy
        One that stopped early has several roots.
    max_rows
        With more variables than this, only that many of the largest branches are kept, and a row may
        stand for a cluster.
    groups
        Whether to find the tint of each row, or how many groups to make for that.

    See Also
    --------
    plot_dendrogram : Draws it.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph.drawing import Dendrogram
    >>> Dendrogram(ag.cluster(ag.examples.paper()), max_rows=2).labels
    ['1 and 2 more', '4 and 1 more']
    """

    def __init__(self, hierarchy: Hierarchy, max_rows: int | None = None, *, groups: bool | int = True) -> None:
        if max_rows is not None:
            checked_count(max_rows, "max_rows", least=2)
        scope = Scope(hierarchy, groups=groups)
        tree, n, modules = scope.tree, len(hierarchy.variables), scope.modules()
        self.colours = ColourScale.of(hierarchy)
        roots, parts = _pruned(tree, n if max_rows is None else max_rows)
        rows, stack = [], roots[::-1]
        while stack:
            node = stack.pop()
            if node in parts:
                stack += parts[node][::-1]
            else:
                rows.append(node)
        self.leaves = [tree.first[node] for node in rows]
        """The index of the variable in each row, or of one of them if there are several."""
        self.sizes = [tree.size[node] for node in rows]
        """The number of variables in each row."""
        names = texts([tree.names[v] for v in self.leaves], hierarchy.model.labels)
        self.labels = [
            name if size == 1 else f"{name} and {size - 1:,} more" for name, size in zip(names, self.sizes, strict=True)
        ]
        """The text of each row."""
        self.tints: list[Tint | None] = [None] * len(rows)
        """The tint of each row whose variables are all in one group of two or more."""
        self.groups: list[Group] = []
        """The key to those tints."""
        if scope.groups:
            self._tint(scope, rows)
        self.modules: list[tuple[str, int, int, str]] = []
        """The name, first row, last row and colour of each module that has rows of its own."""
        home = {v: node for node in modules for v in tree.leaves(node)}
        owners = [home.get(tree.first[node], -1) for node in rows]
        # A node's number is higher than those of its parts, so this leaves out a row that holds more than the module.
        owned = [(row, owner) for row, owner in enumerate(owners) if owner >= rows[row]]
        for owner, group in itertools.groupby(owned, key=lambda pair: pair[1]):
            own = [row for row, _ in group]
            self.modules.append((scope.name(owner), own[0], own[-1], self.colours.colour(scope.merge(owner).gamma)))
        self.junctions: list[Junction] = []
        """The merges that are shown, highest γ first."""
        ends: dict[int, tuple[float, float | None]] = {node: (row, None) for row, node in enumerate(rows)}
        tops = set(roots)
        for node in parts:
            merge, arms = Merge(tree, node), [ends[part] for part in parts[node]]
            row = (arms[0][0] + arms[-1][0]) / 2
            ends[node] = row, merge.gamma
            junction = Junction(
                merge=node - n,
                gamma=merge.gamma,
                row=row,
                arms=arms,
                root=node in tops,
                exact=merge.exact,
                interval=merge.interval,
                colour=self.colours.of_merge(merge)[0],
                sampled=merge.sampled,
                standard_error=merge.standard_error,
                below_chance=merge.below_chance,
                module=node in modules,
                settled=merge.settled,
            )
            self.junctions.append(junction)

    def _tint(self, scope: Scope, rows: list[int]) -> None:
        group_of = {name: group for group in scope.groups for name in group.members}
        shown = set()
        for row, node in enumerate(rows):
            first, *others = (group_of[name] for name in scope.tree.named(node))
            if first.tint is not None and all(other is first for other in others):
                self.tints[row] = first.tint
                shown.add(first.number)
        self.groups = [group for group in scope.groups if group.number in shown]


def _pruned(tree: MergeTree, max_rows: int) -> tuple[list[int], dict[int, list[int]]]:
    """The roots, and the parts of each merge, of a tree cut down to its largest branches.

    A branch starts at a root, or at any part of a merge but the largest, and follows the largest parts down.
    A branch is larger than those that leave it, so what is kept hangs together.
    """

    def by_size(nodes: Iterable[int]) -> list[int]:
        return sorted(nodes, key=lambda node: -tree.size[node])

    roots = by_size(tree.cut(len(tree.levels)))
    merges = {node: by_size(children) for node, children in enumerate(tree.children) if children}
    kept = set(by_size([*(child for children in merges.values() for child in children[1:]), *roots])[:max_rows])
    parts: dict[int, list[int]] = {}
    shown: dict[int, int] = {}  # the highest merge that is shown at or below a node
    for node, (largest, *others) in merges.items():
        if branches := [child for child in others if child in kept]:
            parts[node] = [shown.get(child, child) for child in (largest, *branches)]
            shown[node] = node
        elif largest in shown:
            shown[node] = shown[largest]
    return [shown.get(root, root) for root in roots if root in kept], parts
