"""Our Louvain's method, against that of networkx."""

import networkx as nx
import numpy as np
import pytest

from aic_graph.hierarchy.groups import louvain


def weighted(graph, seed):
    rng = np.random.default_rng(seed)
    for a, b in graph.edges:
        graph[a][b]["weight"] = rng.uniform(0.1, 1)
    return [[v] for v in graph], list(graph.edges(data="weight"))


@pytest.mark.parametrize("resolution", [1.0, 2.5])
@pytest.mark.parametrize("seed", range(4))
def test_communities_are_connected_and_as_good_as_those_of_networkx(seed, resolution):
    graph = nx.planted_partition_graph(5, 12, 0.3, 0.03, seed=seed)
    parts, edges = weighted(graph, seed)
    found = louvain.louvain(parts, edges, resolution)
    score = nx.community.modularity(graph, found, resolution=resolution)
    theirs = nx.community.louvain_communities(graph, resolution=resolution, seed=0)
    assert louvain.modularity(found, edges, resolution) == pytest.approx(score)
    assert score >= nx.community.modularity(graph, theirs, resolution=resolution) - 0.01
    assert all(nx.is_connected(graph.subgraph(community)) for community in found)


@pytest.mark.slow
def test_a_long_chain_of_falling_weights_is_cut_into_even_stretches():
    size = 5000
    found = louvain.louvain([[v] for v in range(size)], [(v, v + 1, 1 - 0.8 * v / size) for v in range(size - 1)])
    assert all(part == list(range(part[0], part[-1] + 1)) for part in found)
    assert 0.5 < len(found) / size**0.5 < 2  # the modularity of a chain is highest at about √size stretches
