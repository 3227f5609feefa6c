"""The disjoint clusters worth reporting: the leaves of the condensed tree, as in HDBSCAN."""

from __future__ import annotations

from .level import TOLERANCE
from .merge_tree import MergeTree


def module_nodes(tree: MergeTree, min_size: int | None) -> list[int]:
    """The nodes of the modules, largest first. See `Hierarchy.modules` for the rule."""
    floor = max(TOLERANCE, tree.chance_level or 0.0)
    merges = [
        node for node in range(len(tree.names), len(tree.children)) if tree.levels[tree.level[node]].gamma > floor
    ]
    found = _adaptive(tree, merges) if min_size is None else _leaves(tree, merges, min_size)
    return sorted(found, key=lambda node: (-tree.size[node], tree.first[node]))


def _leaves(tree: MergeTree, merges: list[int], min_size: int) -> set[int]:
    """The largest clusters that hold only one part of ``min_size`` or more at every step of their growth.

    A merge that adds only smaller parts continues a cluster. One that joins two large parts ends both of them.
    """
    leaves: set[int] = set()
    for node in merges:
        if _is_heap(tree, node):
            continue  # its large parts end here as modules, and no merge above it can continue them
        large = [child for child in tree.children[node] if tree.size[child] >= min_size]
        if tree.size[node] >= min_size and len(large) < 2 and leaves.issuperset(large):
            leaves.difference_update(large)
            leaves.add(node)
    return leaves


def _is_heap(tree: MergeTree, node: int) -> bool:
    """Whether a merge's search is known to have been cut short. A file that does not say keeps its modules."""
    return tree.levels[tree.level[node]].settled is False


def _adaptive(tree: MergeTree, merges: list[int]) -> set[int]:
    """The modules of three or more variables, and each pair that joins nothing else.

    If that gives one module with most of the variables, it says little, so then all pairs count as large parts.
    """
    counted = set(merges)
    lone_pairs = {node for node in merges if tree.size[node] == 2 and tree.parent[node] not in counted}
    lone_pairs = {node for node in lone_pairs if not _is_heap(tree, node)}
    found = _leaves(tree, merges, 3)
    if len(found) == 1 and 2 * tree.size[next(iter(found))] > len(tree.names):
        return _leaves(tree, merges, 2)
    return found | lone_pairs
