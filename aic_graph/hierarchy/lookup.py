"""Finding what a user asks for in a tree of merges: a cluster by its variables, or a level by its number of blocks."""

from __future__ import annotations

import itertools
import operator

from .._html import counted
from .._names import listing
from ..errors import InputError
from .merge_tree import MergeTree


def node_with(tree: MergeTree, variables: frozenset[int]) -> int | None:
    """The node whose variables are exactly these, if there is one."""
    node = _nearest_node(tree, variables)
    return node if set(tree.leaves(node)) == variables else None


def no_cluster(tree: MergeTree, variables: frozenset[int], nor: str = "") -> InputError:
    """The error for variables that are no cluster. It says what the smallest cluster that holds them also has."""
    found = set(tree.leaves(_nearest_node(tree, variables)))
    extra = listing(tree.names[v] for v in sorted(found - variables))
    return InputError(
        f"{{{listing(tree.names[v] for v in sorted(variables))}}} is not a cluster of this hierarchy{nor}. "
        + (f"The smallest that holds them also has {extra}. " if found > variables else "")
        + "h.modules() and h.clusters(gamma) list clusters."
    )


def levels_that_leave(tree: MergeTree, n_blocks: int) -> int:
    """How many levels it takes to leave so many blocks. If none does, the `InputError` gives the nearest counts."""
    joined = (sum(len(group) - 1 for group in level.groups) for level in tree.levels)
    counts = list(itertools.accumulate(joined, operator.sub, initial=len(tree.names)))
    if n_blocks in counts:
        return counts.index(n_blocks)
    if n_blocks > counts[0]:
        raise InputError(f"There are only {counted(counts[0], 'variable')}, too few for {n_blocks:,} blocks.")
    if n_blocks < counts[-1]:
        raise InputError(
            f"The clustering stopped early, at {counts[-1]:,} blocks. "
            f"ag.cluster(model, n_blocks={n_blocks}) goes further."
        )
    more, fewer = next(pair for pair in itertools.pairwise(counts) if pair[1] < n_blocks)
    raise InputError(
        f"No level has {n_blocks:,} blocks: one level goes from {more:,} blocks to {fewer:,}. Ask for one of those, "
        f"or use h.groups({n_blocks}), which is a heuristic."
    )


def _nearest_node(tree: MergeTree, variables: frozenset[int]) -> int:
    """The smallest node that holds some variables or, if none does, the largest that holds the first."""
    node = min(variables)
    while tree.parent[node] >= 0 and (tree.size[node] < len(variables) or not variables.issubset(tree.leaves(node))):
        node = tree.parent[node]
    return node
