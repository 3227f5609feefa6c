"""A tree of merges in other libraries' types."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._names import Name
from .merge import Merge
from .merge_tree import MergeTree

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


def dataframe(tree: MergeTree) -> pd.DataFrame:
    import pandas as pd

    def names(node: int) -> tuple[Name, ...]:
        return tuple(tree.names[v] for v in sorted(tree.leaves(node)))

    merges = [Merge(tree, node) for node in range(len(tree.names), len(tree.children))]
    rows = [
        (m.gamma, m.size, names(m._node), tuple(map(names, tree.children[m._node])), m.exact, *m.interval)
        for m in merges
    ]
    frame = pd.DataFrame(rows, columns=["gamma", "size", "cluster", "parts", "exact", "lower", "upper"])
    if any(level.standard_error is not None for level in tree.levels):
        frame["standard_error"] = [merge.standard_error for merge in merges]
        frame["settled"] = [merge.settled for merge in merges]
    if tree.chance_level is not None:
        frame["below_chance"] = [merge.below_chance for merge in merges]
    return frame


def digraph(tree: MergeTree) -> nx.DiGraph[Any]:
    import networkx as nx

    graph: nx.DiGraph[Any] = nx.DiGraph()
    nodes = list(tree.names)
    graph.add_nodes_from((name, {"size": 1}) for name in nodes)
    for node in range(len(nodes), len(tree.children)):
        merge = Merge(tree, node)
        nodes.append(merge)
        graph.add_node(merge, gamma=merge.gamma, size=merge.size, exact=merge.exact)
        if merge.sampled:
            graph.nodes[merge].update(standard_error=merge.standard_error, settled=merge.settled)
        graph.add_edges_from((merge, nodes[child]) for child in tree.children[node])
    return graph


def linkage(tree: MergeTree) -> NDArray[np.float64]:
    n = len(tree.names)
    number = list(range(n))  # SciPy's number for each node
    rows: list[tuple[float, ...]] = []
    for node in range(n, len(tree.children)):
        height = tree.levels[0][0] - tree.levels[tree.level[node]][0]
        head, *rest = tree.children[node]
        left, size = number[head], tree.size[head]
        for child in rest:
            size += tree.size[child]
            rows.append((*sorted((left, number[child])), height, size))
            left = n + len(rows) - 1
        number.append(left)
    return np.array(rows, dtype=np.float64)
