"""Which levels of a hierarchy a picture shows."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ...errors import InputError
from ...hierarchy.hierarchy import Hierarchy, checked_gamma
from ...hierarchy.level import TOLERANCE
from ...hierarchy.merge_tree import MergeTree
from .scope import Scope

Levels: TypeAlias = Literal["auto", "all"] | int | Iterable[float]
Cuts: TypeAlias = Sequence[float | None]
"""Values of γ, where None stands for the partition after the last merge."""

_DEEPEST = 5  # outlines round one variable that a reader can still follow
_SMALL, _DEEPEST_IF_SMALL = 10, 7
_CUTS = 4
_CUTS_BESIDE_MODULES = 2
_MOST_TRIED = 1000  # levels at which to try a cut: the search takes their square in time and memory


class Choice(NamedTuple):
    """Clusters to outline, inner ones first: those at some ``cuts``, or all if that is None, and some modules."""

    clusters: list[int]
    cuts: Cuts | None
    modules: int


def is_auto(levels: Levels) -> bool:
    """Whether the choice is left to the picture."""
    return isinstance(levels, str) and levels == "auto"


def usual_choice(scope: Scope) -> Choice:
    """Every cluster if they nest only a few deep. Otherwise the modules, and a few cuts through what is smaller."""
    h, merges, modules = scope.hierarchy, scope.merges, scope.modules()
    cuts = chosen_cuts(h, merges, "auto")
    if cuts is None or len(modules) < 2:
        named = sum(node != scope.root and scope.tree.size[node] < len(scope.variables) for node in modules)
        return Choice(sorted({*modules, *clusters_at(h, merges, cuts)}), cuts, named)
    lowest = min(scope.tree.level[node] for node in modules)
    holders = scope.holders(modules)
    merges = [node for node in merges if node not in holders and scope.tree.level[node] <= lowest]
    cuts = _best_cuts(h, merges, _CUTS_BESIDE_MODULES)
    return Choice(sorted({*modules, *clusters_at(h, merges, cuts)}), cuts or [], len(modules))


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
    elif isinstance(levels, Integral):
        if int(levels) >= 1:
            return _best_cuts(hierarchy, merges, int(levels))
    elif isinstance(levels, Iterable):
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
    depth: dict[int, int] = {}
    for node in merges:
        depth[node] = 1 + max(depth.get(child, 0) for child in tree.children[node])
    return max(depth.values(), default=0)


def _best_cuts(hierarchy: Hierarchy, merges: Sequence[int], count: int) -> Cuts | None:
    """The ``count`` cuts that misstate the merges least. None if they have no more levels than that.

    A merge is first seen at the next cut below it, or not at all. Its error is the distance along the colour
    bar to that cut, or to 0. Dynamic programming minimises the sum over all merges.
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
    """A number with few digits that gives the partition just below the level ``high``, if any from ``low`` does."""
    for digits in range(10):
        value: float = round((math.ceil((high - TOLERANCE) * 10**digits) - 1) / 10**digits, digits)
        if value >= low:
            return value
    return low if low < high - TOLERANCE else None
