"""Which levels of a hierarchy a picture shows."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ..._arguments import is_whole, list_fault
from ...errors import InputError
from ...hierarchy.hierarchy import Hierarchy, checked_gamma
from ...hierarchy.level import TOLERANCE
from ...hierarchy.merge_tree import MergeTree
from .scope import Scope

Levels: TypeAlias = Literal["auto", "all"] | int | Iterable[float]
Cuts: TypeAlias = Sequence[float | None]
"""Values of γ, where None stands for the partition after the last merge."""

_DEEPEST = 5  # outlines round one variable that a reader can still follow
_SMALL, _DEEPEST_IF_SMALL = 10, 7  # a graph of up to 10 variables has room for 7
_CUTS = 4  # thresholds shown of a deeper hierarchy
_CUTS_BESIDE_MODULES = 2
_MOST_TRIED = 1000  # levels at which to try a cut: the search takes their square in time and memory


class Choice(NamedTuple):
    """The clusters that a picture outlines by default."""

    clusters: list[int]
    """Inner ones first."""
    cuts: Cuts | None
    """The thresholds whose clusters are among them, or None if every cluster is."""
    modules: int
    """How many of them are named as modules."""


def is_auto(levels: Levels) -> bool:
    """Whether the choice is left to the picture."""
    return isinstance(levels, str) and levels == "auto"


def usual_choice(scope: Scope) -> Choice:
    """Every cluster if they nest only a few deep, and otherwise the modules and the clusters at a few thresholds.

    The largest unsettled merges are always outlined, so that their mark is seen.
    """
    h, merges, modules = scope.hierarchy, scope.merges, scope.modules()
    always, cuts = [*modules, *scope.unsettled()], chosen_cuts(h, merges, "auto")
    if cuts is None or len(modules) < 2:
        named = sum(node != scope.root and scope.tree.size[node] < len(scope.variables) for node in modules)
        return Choice(sorted({*always, *clusters_at(h, merges, cuts)}), cuts, named)

    # An outline round several modules would hide them, so only clusters that hold no module are added.
    lowest = min(scope.tree.level[node] for node in modules)
    holders = scope.holders(modules)
    merges = [node for node in merges if node not in holders and scope.tree.level[node] <= lowest]
    cuts = _best_cuts(h, merges, _CUTS_BESIDE_MODULES)
    return Choice(sorted({*always, *clusters_at(h, merges, cuts)}), cuts or [], len(modules))


def chosen_cuts(hierarchy: Hierarchy, merges: Sequence[int], levels: Levels) -> Cuts | None:
    """The values of γ at which to show some ``merges`` of the tree, highest first, or None to show them all."""
    tree = hierarchy._tree
    if isinstance(levels, str):
        size = max((tree.size[node] for node in merges), default=0)
        deepest = _DEEPEST_IF_SMALL if size <= _SMALL else _DEEPEST
        if levels == "all" or (levels == "auto" and _depth(tree, merges) <= deepest):
            return None
        if levels == "auto":
            return _best_cuts(hierarchy, merges, _CUTS)
    elif is_whole(levels):
        if int(levels) >= 1:
            return _best_cuts(hierarchy, merges, int(levels))
    elif isinstance(levels, Iterable) and not list_fault(levels):
        return sorted({checked_gamma(gamma, "Each of the levels") for gamma in levels}, reverse=True)
    raise InputError(f'levels must be "auto", "all", a number of levels from 1 or a list of γ values, not {levels!r}.')


def clusters_at(hierarchy: Hierarchy, merges: Sequence[int], cuts: Cuts | None) -> list[int]:
    """Those of the ``merges`` that are the largest above any of the cuts, inner ones first."""
    if cuts is None:
        return list(merges)
    tree, among, found = hierarchy._tree, set(merges), set()
    for count in map(hierarchy._levels_above, cuts):
        formed = {node for node in among if tree.level[node] < count}
        found |= {node for node in formed if tree.parent[node] not in formed}
    return sorted(found)


def _depth(tree: MergeTree, merges: Sequence[int]) -> int:
    """The most of these clusters that hold any one variable."""
    depth: dict[int, int] = {}
    for node in merges:
        depth[node] = 1 + max(depth.get(child, 0) for child in tree.children[node])
    return max(depth.values(), default=0)


def _best_cuts(hierarchy: Hierarchy, merges: Sequence[int], count: int) -> Cuts | None:
    """The ``count`` thresholds that best approximate the hierarchy. None if it has no more levels than that.

    In a picture of a few thresholds, a merge seems to happen at the next threshold below it, or at 0 if there is none.
    Its error is how far that moves it along the colour bar. Dynamic programming minimises the sum of the errors.
    """
    tree, gammas = hierarchy._tree, hierarchy.critical_values
    levels, place = np.unique([tree.level[node] for node in merges], return_inverse=True)
    if count >= len(levels):
        return None
    merged = np.bincount(place, [len(tree.children[node]) - 1 for node in merges])
    above, height = np.cumsum(merged), np.sqrt(np.maximum(gammas, 0))[levels]
    tried = np.unique(np.linspace(0, len(levels) - 1, max(_MOST_TRIED, count)).round().astype(int))
    above, height = above[tried], height[tried]
    # gain[i, j]: the error saved by a cut just below level j, when the cut before it is just below level i
    gain = np.where(above[:, None] < above, (above - above[:, None]) * height, -np.inf)
    best, previous = above * height, []
    for _ in range(count - 1):
        totals = best[:, None] + gain
        previous.append(totals.argmax(axis=0))
        best = totals.max(axis=0)
    chosen = [int(best.argmax())]
    for choice in reversed(previous):
        chosen.append(int(choice[chosen[-1]]))
    floors = [*gammas[1:], 0.0 if hierarchy.complete else hierarchy._known_from]
    ends = [*(levels[1:] - 1), levels[-1]]  # the last level of the hierarchy that changes nothing among the merges
    return [_roundest(floors[ends[i]], gammas[levels[i]]) for i in tried[chosen[::-1]]]


def _roundest(low: float, high: float) -> float | None:
    """The number with the fewest digits that is at least ``low`` and below ``high``, or None if there is none."""
    for digits in range(10):
        value: float = round((math.ceil((high - TOLERANCE) * 10**digits) - 1) / 10**digits, digits)
        if value >= low:
            return value
    return low if low < high - TOLERANCE else None
