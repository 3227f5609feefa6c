import numpy as np
import pytest

import aic_graph as ag
from aic_graph.oracles.protocol import ForestOracle
from aic_graph.oracles.registry import oracle_for


def test_only_a_network_without_colliders_takes_the_path_of_trees():
    assert isinstance(oracle_for(ag.BayesianNetwork.from_pgmpy(ag.examples.tree().to_pgmpy())), ForestOracle)
    assert not isinstance(oracle_for(ag.examples.xor()), ForestOracle)


def test_a_long_chain_merges_at_the_information_of_each_edge():
    flips = np.linspace(0.01, 0.4, 3000)
    tables = {0: [0.5, 0.5]} | {v: [[1 - p, p], [p, 1 - p]] for v, p in enumerate(flips, 1)}
    chain = ag.BayesianNetwork(tables, {v: [v - 1] for v in tables if v})
    bits = 1 + flips * np.log2(flips) + (1 - flips) * np.log2(1 - flips)
    assert ag.cluster(chain).critical_values == pytest.approx(bits)
