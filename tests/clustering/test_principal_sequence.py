import math

import numpy as np
import pytest

import aic_graph as ag
from aic_graph.clustering import tuning
from aic_graph.clustering.context import SearchContext
from aic_graph.clustering.joining.gains import GainEvaluator
from aic_graph.clustering.joining.principal_sequence import principal_sequence
from aic_graph.oracles.hypergraph import CoverageOracle
from reference import assert_levels, levels_of


class Inconsistent:
    """Gains that belong to no submodular function, as guessed ones need not."""

    def __init__(self, seed):
        self.seed = seed

    def gains(self, anchor, blocks, max_states=math.inf):
        found = []
        for block in blocks:
            found.append(np.random.default_rng([self.seed, anchor, block]).random() ** 3)
            anchor |= block
        return found

    def mi_lower_bounds(self, blocks, anchor):
        return [self.gains(anchor, [block])[0] for block in blocks]

    def mi_upper_bound(self, a, b):
        return self.gains(b, [a])[0]


@pytest.mark.slow
@pytest.mark.parametrize("start", [-math.inf, 0.0])
def test_each_block_leaves_once_even_if_the_gains_contradict_each_other(start):
    blocks = [2 << i for i in range(9)]
    for seed in range(100):
        layers = principal_sequence(Inconsistent(seed), 1, blocks, math.inf, start)
        assert sorted(block for _, layer in layers for block in layer) == blocks


def joined(source):
    """The source's hierarchy by joins, which a hypergraph would otherwise be spared."""
    return ag.cluster(ag.EntropyFunction(source.variables, lambda subset: ag.entropy(source, list(subset))))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("few_blocks_are_many", [False, True])
def test_repairs_of_wide_merges_agree_with_minimum_cuts(seed, few_blocks_are_many, monkeypatch):
    """Nearly even weights give merges of many parts, and whole numbers give ties."""
    if few_blocks_are_many:
        monkeypatch.setattr(tuning, "MANY_BLOCKS", 2)
        monkeypatch.setattr(tuning, "OPENING_AHEAD", 2)
    rng = np.random.default_rng(seed)
    size = int(rng.integers(8, 22))
    edges = [rng.choice(size, rng.integers(2, 4), replace=False).tolist() for _ in range(2 * size)]
    weights = rng.integers(1, 3, len(edges)) if seed % 2 else rng.uniform(0.9, 1.1, len(edges))
    source = ag.HypergraphSource(list(zip(edges, weights.tolist(), strict=True)))
    assert_levels(joined(source), levels_of(ag.cluster(source)))


class Counting(GainEvaluator):
    """Counts the orders of a graph's nodes that are asked for."""

    def __init__(self, size, edges):
        super().__init__(SearchContext(CoverageOracle(size, edges)))
        self.orders = 0

    def gains(self, anchor, blocks, max_states=math.inf):
        self.orders += len(blocks) > 1
        return super().gains(anchor, blocks, max_states)


@pytest.mark.parametrize("own_edges", [[((0, 1), 1.3), ((0, 9), 1.3)], [((0, 1), 5.0)]], ids=["two ends", "a leaf"])
def test_a_known_start_spares_most_orders(own_edges):
    """The anchor joins a ring of 30 nodes with chords, all of which merge at once."""
    rng = np.random.default_rng(0)
    edges = [((1 + i, 1 + (i + step) % 30), rng.uniform(0.9, 1.1)) for i in range(30) for step in (1, 7)]
    start, blocks = sum(weight for _, weight in edges) / 29, [2 << i for i in range(30)]
    plain, told = Counting(31, edges + own_edges), Counting(31, edges + own_edges)
    expected = principal_sequence(plain, 1, blocks, math.inf)
    found = principal_sequence(told, 1, blocks, math.inf, start)
    assert [(pytest.approx(gamma), set(layer)) for gamma, layer in found] == [(g, set(layer)) for g, layer in expected]
    assert 2 * told.orders < plain.orders
