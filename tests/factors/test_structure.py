"""The shortcuts for long networks, against plain searches."""

import functools
import operator

import networkx as nx
import numpy as np
import pytest

import aic_graph as ag
from aic_graph._bits import mask_of, members
from aic_graph.factors import tuning
from aic_graph.factors.network import Network
from aic_graph.factors.structure import Structure
from aic_graph.factors.unions import unions_of
from reference import assert_levels, levels_of


@pytest.mark.parametrize("size", [300, 900])
def test_the_union_of_many_sets_is_that_of_their_halves(size):
    rng = np.random.default_rng(0)
    sets = [1 << int(bit) for bit in rng.permutation(size)]
    unions = unions_of(sets)
    for share in np.linspace(0, 1, 20):
        chosen = np.flatnonzero(rng.random(size) < share).tolist()
        assert unions[mask_of(chosen)] == functools.reduce(operator.or_, (sets[i] for i in chosen), 0)


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("seed", range(4))
def test_groups_of_a_long_network_are_its_connected_components(directed, seed):
    rng, size = np.random.default_rng(seed), 200
    scopes = [(*rng.permutation(range(max(v - 3, 0), v))[:2].tolist(), v) for v in range(size)]
    factors = [(scope, np.full([2] * len(scope), 0.5)) for scope in scopes]
    network = Network([2] * size, dict(enumerate(factors)), []) if directed else Network([2] * size, {}, factors)
    structure = Structure(network)
    for _ in range(15):
        observed = mask_of(v for first in rng.integers(size - 3, size=3).tolist() for v in range(first, first + 3))
        tables = structure.relevant(observed)
        graph = nx.Graph()  # a table is its number, and a hidden variable is the complement of its number
        graph.add_nodes_from(members(tables))
        graph.add_edges_from((t, ~v) for t in members(tables) for v in scopes[t] if not observed >> v & 1)
        groups = [[t for t in component if t >= 0] for component in nx.connected_components(graph)]
        expected = {(mask_of(group), mask_of(v for t in group for v in scopes[t]) & observed) for group in groups}
        assert set(structure.groups(tables, observed)) == expected


@pytest.mark.parametrize("closed", [False, True], ids=["a chain", "a ring"])
def test_sums_that_cover_a_group_change_no_level(closed, monkeypatch):
    def model():
        rng = np.random.default_rng(0)
        if closed:
            return ag.MarkovNetwork([((v, (v + 1) % 40), np.exp(2 * rng.normal(size=(3, 3)))) for v in range(40)])
        tables = {0: [0.5, 0.5], 1: [0.5, 0.5]} | {v: rng.dirichlet([0.7] * 2, 4) for v in range(2, 40)}
        return ag.BayesianNetwork(tables, {v: [v - 2, v - 1] for v in range(2, 40)})

    expected = levels_of(ag.cluster(model()))
    monkeypatch.setattr(tuning, "LONG_NETWORK", 0)
    assert_levels(ag.cluster(model()), expected)
