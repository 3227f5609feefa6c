import itertools
import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import aic_graph as ag
from aic_graph.clustering import hypergraph as min_cut
from aic_graph.submodular.max_flow import source_side
from reference import assert_levels, brute_levels, brute_mmi, levels_of

WEIGHTS = (
    lambda rng: 1,
    lambda rng: rng.random(),
    lambda rng: rng.integers(4) / 10,
    lambda rng: 10.0 ** rng.integers(-4, 4),
    lambda rng: 1 + rng.integers(3) * 1e-6,
)
SEEDS = st.integers(0, 2**32)


def random_hypergraph(seed, size):
    rng = np.random.default_rng(seed)
    weight = WEIGHTS[seed % len(WEIGHTS)]
    sizes = rng.choice([1, 2, 2, 2, 3, 4], rng.integers(3 * size))
    edges = [(rng.choice(size, min(size, k), replace=False).tolist(), weight(rng)) for k in sizes]
    return ag.HypergraphSource(edges, range(size))


def coverage(source):
    return lambda names: sum(bits for ends, bits in source.hyperedges if names.intersection(ends))


@pytest.mark.slow
@settings(max_examples=100)
@given(SEEDS, st.integers(1, 6))
def test_hierarchy_matches_the_search_over_all_partitions(seed, size):
    source = random_hypergraph(seed, size)
    assert_levels(ag.cluster(source), brute_levels(coverage(source), source.variables))


@settings(max_examples=15)
@given(SEEDS, st.integers(8, 14))
def test_cuts_match_the_textbook_method_on_larger_hypergraphs(seed, size):
    source = random_hypergraph(seed, size)
    assert_levels(ag.cluster(source), levels_of(ag.cluster(source, method="textbook")))


@given(SEEDS)
def test_measures_of_subsets(seed):
    source = random_hypergraph(seed, 6)
    h = coverage(source)
    assert ag.entropy(source, [0, 1], given=[1, 2]) == pytest.approx(h({0, 1, 2}) - h({1, 2}), abs=1e-9)
    shared = h({0, 1, 4}) + h({2, 3, 4}) - h({0, 1, 2, 3, 4}) - h({4})
    assert ag.mutual_information(source, [0, 1], [2, 3], given=[4]) == pytest.approx(shared, abs=1e-9)
    assert ag.mmi(source, [0, 2, 3, 5]) == pytest.approx(brute_mmi(h, [0, 2, 3, 5]), abs=1e-9)


@given(SEEDS, st.sampled_from([3, 31, 45, 56]))
def test_the_cut_is_exact_and_smallest_beyond_32_bits(seed, bits):
    rng = np.random.default_rng(seed)
    tails, heads = np.array([pair for pair in itertools.permutations(range(6), 2) if rng.random() < 0.4] or [(0, 1)]).T
    scale = int(rng.integers(2 ** (bits - 1), 2**bits))  # large parts tie, so the last bits decide
    capacities = rng.integers(1, 3, len(tails)) * scale + rng.integers(3, size=len(tails))
    excess = rng.integers(-3, 4, 6) * scale + rng.integers(-2, 3, 6)

    def rank(side):
        return int(excess[side].sum() - capacities[side[tails] & ~side[heads]].sum()), -side.sum()

    best = max(map(np.array, itertools.product([False, True], repeat=6)), key=rank)
    assert source_side(tails, heads, capacities, excess).tolist() == best.tolist()


def test_the_exact_method_uses_cuts(monkeypatch):
    calls = []
    monkeypatch.setattr(min_cut, "source_side", lambda *network: calls.append(1) or source_side(*network))
    ag.cluster(ag.examples.karate_club())
    assert calls


@pytest.mark.parametrize(("gap", "n_levels"), [(0, 2), (1e-11, 2), (1e-8, 3)])
def test_levels_within_the_tolerance_are_one(gap, n_levels):
    edges = [(pair, 0.2) for pair in itertools.combinations("abc", 2)] + [("xy", 0.1), ("xy", 0.2 + gap)]
    h = ag.cluster(ag.HypergraphSource([(list(ends), bits) for ends, bits in edges]))
    assert len(h.critical_values) == n_levels
    assert h.clusters(0.29) == [set("abc"), set("xy")]


def test_weights_far_apart_in_size_keep_their_digits():
    heavy = [(pair, 1e15) for pair in itertools.combinations("abc", 2)]
    light = [(("c", "d"), 1e-6), (("d", "e"), 1e-6), (("e", "a"), 1e-6), (("e", "f"), 1.4e-6)]
    assert ag.cluster(ag.HypergraphSource(heavy + light)).critical_values == pytest.approx([1.5e15, 1.5e-6, 1.4e-6])


@pytest.mark.parametrize(
    ("graph", "strength"),
    [(nx.complete_graph(30), 15), (nx.cycle_graph(50), Fraction(50, 49)), (nx.petersen_graph(), Fraction(15, 9))],
)
def test_an_edge_transitive_graph_is_one_level_at_its_strength(graph, strength):
    assert ag.cluster(ag.HypergraphSource.from_networkx(graph)).critical_values == [float(strength)]


def test_karate_club_matches_the_general_method():
    source = ag.examples.karate_club()
    general = ag.EntropyFunction(source.variables, lambda names: ag.entropy(source, names))
    assert_levels(ag.cluster(source), levels_of(ag.cluster(general)))


@pytest.mark.slow
@pytest.mark.parametrize("floor", [-1, 0, 1, 4.5, 21, 31, 100])
def test_stopping_early_gives_the_top_of_the_hierarchy(floor):
    source = ag.examples.les_miserables()
    above = [level for level in levels_of(ag.cluster(source)) if level[0] > floor]
    assert_levels(ag.cluster(source, min_gamma=floor), above)


def test_parallel_edges_add_and_loops_are_private():
    graph = nx.MultiGraph([("a", "b", {"weight": 1}), ("b", "a", {"weight": 0.5}), ("a", "a", {"weight": 2})])
    graph.add_node(("lone", 1))
    source = ag.HypergraphSource.from_networkx(graph)
    assert source.variables == ("a", "b", ("lone", 1))
    assert (ag.entropy(source, "a"), ag.mutual_information(source, "a", "b")) == (3.5, 1.5)
    assert list(source.graph().edges(data="weight")) == [("a", "b", 1.5)]
    assert ag.mutual_information(ag.HypergraphSource.from_networkx(graph, weight=None), "a", "b") == 2


def test_a_large_hyperedge_is_drawn_as_a_ring():
    assert nx.is_isomorphic(ag.HypergraphSource([(range(13), 1)]).graph(), nx.cycle_graph(13))


def test_a_weighted_graph_is_accepted_as_it_is():
    assert ag.cluster(nx.karate_club_graph()).model == ag.examples.karate_club()


@pytest.mark.parametrize(
    ("graph", "words"),
    [
        (nx.path_graph(3), "from_networkx"),
        (nx.DiGraph([(0, 1, {"weight": 1})]), "fit_network"),
        (nx.Graph([(0, 1, {"joint": np.eye(2) / 2})]), "from_joints"),
        (nx.Graph([(0, 1, {"weight": 1}), (1, 2, {})]), "1 – 2 has no 'weight'"),
    ],
)
def test_an_ambiguous_graph_gets_the_call_to_use(graph, words):
    with pytest.raises(ag.InputError, match=words):
        ag.cluster(graph)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: ag.HypergraphSource({("a", "b"): -1}), "'a', 'b' is -1"),
        (lambda: ag.HypergraphSource({("a", "b"): math.nan}), "finite"),
        (lambda: ag.HypergraphSource({("a", "b"): "1"}), "finite number"),
        (lambda: ag.HypergraphSource({("a", "b"): 1e308, ("b", "c"): 1e308}), "overflows"),
        (lambda: ag.HypergraphSource([("a", "b")]), "must be a pair"),
        (lambda: ag.HypergraphSource([("a", "b", 1)]), "must be a pair"),
        (lambda: ag.HypergraphSource([((), 1)]), "non-empty"),
        (lambda: ag.HypergraphSource({("a", "bb"): 1}, ["a", "b"]), "Did you mean 'b'"),
        (lambda: ag.HypergraphSource(nx.path_graph(2)), "from_networkx"),
        (lambda: ag.HypergraphSource.from_networkx(nx.karate_club_graph(), "wieght"), "Did you mean 'weight'"),
        (lambda: ag.HypergraphSource.from_networkx(nx.DiGraph([(0, 1)])), "to_undirected"),
    ],
)
def test_bad_input(make, words):
    with pytest.raises(ag.ModelError, match=words):
        make()
