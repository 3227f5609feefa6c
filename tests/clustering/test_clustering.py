import itertools
import math
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import aic_graph as ag
from aic_graph.budget import OutOfReach
from aic_graph.clustering import tuning
from aic_graph.clustering.context import SearchContext
from aic_graph.clustering.joining.gains import GainEvaluator
from aic_graph.clustering.joining.insertion import FloorJoiner
from aic_graph.clustering.joining.pair_queue import PairQueue
from aic_graph.clustering.joining.principal_sequence import principal_sequence
from aic_graph.clustering.joining.tree import Pair, Subtree
from aic_graph.clustering.textbook import base_table
from aic_graph.oracles.hypergraph import CoverageOracle
from aic_graph.oracles.registry import oracle_for
from reference import (
    assert_levels,
    brute_levels,
    brute_mmi,
    expected_levels,
    joint_entropy,
    levels_of,
    models,
    networks,
    partitions,
    random_network,
    tables_of_at_most,
)


@pytest.mark.parametrize("method", ["exact", "textbook", "bounded"])
def test_the_papers_example(method):
    h = ag.cluster(ag.examples.paper(), method=method)
    assert h.critical_values == pytest.approx([2, 1, 0])
    assert h.clusters(2) == []
    assert h.clusters(1) == h.clusters(1.9) == [{1, 2}]
    assert h.partition(0) == [{1, 2, 3}, {4, 5}, {6}]
    assert h.partition(-0.1) == [{1, 2, 3, 4, 5, 6}]
    assert h.complete and h.exact


@pytest.mark.parametrize(
    ("blocks", "table"),
    [
        ([1, 2, 4, 8, 16, 32], [[-2, -1, -0.5, -0.5, 0], [-1, -0.5, -0.5, 0], [-0.5, -0.5, 0], [-1, 0], [0]]),
        ([3, 4, 8, 16, 32], [[-1, -0.5, -0.5, 0], [-0.5, -0.5, 0], [-1, 0], [0]]),
        ([7, 24, 32], [[0, 0], [0]]),
    ],
)
def test_the_papers_tables_of_min_norm_bases(blocks, table):
    for base, row in zip(base_table(SearchContext(oracle_for(ag.examples.paper())), blocks), table, strict=True):
        assert base == pytest.approx(row, abs=1e-12)


def test_xor_merges_three_independent_pairs_at_half_a_bit():
    assert_levels(ag.cluster(ag.examples.xor()), [(0.5, {frozenset("ABC")})])


@pytest.mark.slow
@settings(max_examples=120)
@given(models(1, 7), st.sampled_from(["exact", "textbook"]))
def test_the_hierarchy_is_that_of_a_search_over_all_partitions(model, method):
    assert_levels(ag.cluster(model, method=method), brute_levels(joint_entropy(model), model.variables))


@pytest.mark.slow
@given(models(6, 12), st.randoms(use_true_random=False))
def test_joins_in_any_order_are_repaired_to_the_same_hierarchy(model, random):
    expected = levels_of(ag.cluster(model, method="textbook"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(PairQueue, "pair_above", lambda self, _: Pair(0.0, *random.sample(list(self.roots.values()), 2)))
        assert_levels(ag.cluster(ag.EntropyFunction(model.variables, joint_entropy(model))), expected)


@pytest.mark.slow
def test_principal_sequences_are_those_of_a_search_over_all_sets():
    """Blocks are set aside by tests that are often equalities, which rounding must not decide."""
    rng = np.random.default_rng(0)
    for size in [4, 5, 7] * 50:
        weights = np.triu(rng.random((size, size)) * (rng.random((size, size)) < 0.7), 1)
        oracle, blocks = CoverageOracle(size, list(np.ndenumerate(weights))), [1 << v for v in range(1, size)]
        evaluator = GainEvaluator(SearchContext(oracle))
        evaluator.mi_lower_bounds = lambda blocks, anchor: [0.0] * len(blocks)
        shared = {s: sum(oracle.gains(1, [b for b in blocks if b & s])) for s in range(0, 1 << size, 2)}
        for limit in rng.uniform(0.2, 1.2, 4):
            inside = sum(blocks)
            for gamma, layer in principal_sequence(evaluator, 1, blocks, limit):
                assert gamma == pytest.approx((shared[inside] - shared[inside - sum(layer)]) / len(layer))
                inside -= sum(layer)
                assert inside == max(shared, key=lambda s: shared[s] - (gamma + 1e-7) * s.bit_count())
            assert inside == max(shared, key=lambda s: shared[s] - limit * s.bit_count())


def test_a_block_whose_gain_is_hard_waits_for_the_hub():
    hub = 0b111 << 13

    def gains(start, blocks, max_states=math.inf):
        """Each block adds one bit. Once six are in without the hub, the gain of any other is hard."""
        for block in blocks:
            if not (start | block) & hub and start.bit_count() > 6:
                assert max_states < math.inf
                raise OutOfReach
            start |= block
        return [1.0] * len(blocks)

    blocks = [*(1 << v for v in range(1, 13)), hub]
    ((gamma, layer),) = principal_sequence(SimpleNamespace(gains=gains), 1, blocks, math.inf)
    assert (gamma, sorted(layer)) == (1, blocks)


@pytest.mark.slow
@given(networks(3, 12), st.randoms(use_true_random=False))
def test_the_order_of_the_variables_does_not_matter(model, random):
    order = random.sample(model.variables, len(model.variables))
    shuffled = ag.BayesianNetwork({v: model.table(v) for v in order}, {v: model.parents(v) for v in order})
    assert_levels(ag.cluster(shuffled), levels_of(ag.cluster(model)))


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["asia", "sachs", "child", "alarm", "insurance", "hailfinder", "ecoli70", "magic-niab"]
)
def test_bnlearn_networks_match_the_stored_hierarchies(name):
    assert_levels(ag.cluster(ag.examples.load(name)), expected_levels(name))


@pytest.mark.slow
def test_close_levels_of_hepar2_stay_apart():
    assert 1e-7 < min(-np.diff(ag.cluster(ag.examples.load("hepar2")).critical_values)) < 1e-6


@pytest.mark.slow
@given(models(2, 6), st.data())
def test_mmi_and_the_fundamental_partition_of_a_subset(model, data):
    names = data.draw(st.lists(st.sampled_from(model.variables), min_size=2, unique=True))
    h = joint_entropy(model)
    value = brute_mmi(h, names)
    optimal = [p for p in partitions(names) if sum(map(h, p)) - h(frozenset(names)) <= (value + 1e-9) * (len(p) - 1)]
    assert ag.mmi(model, names) == pytest.approx(value, abs=1e-9)
    assert set(ag.fundamental_partition(model, names)) == set(max(optimal, key=len))


@pytest.mark.slow
@given(st.integers(0, 2**32))
def test_the_tree_path_agrees_with_fuse(seed):
    tree = ag.MarkovTree.from_pgmpy(random_network(seed, 9, most_parents=1).to_pgmpy())
    assert_levels(ag.cluster(tree), levels_of(ag.cluster(tree, method="textbook")))


@pytest.mark.slow
def test_a_long_chain_needs_no_recursion():
    n = 5000
    tree = ag.MarkovTree.binary_symmetric([(i, i + 1, 0.01 + 0.4 * i / n) for i in range(n - 1)])
    h = ag.cluster(tree)
    assert len(h.critical_values) == len(h.to_linkage()) == n - 1
    assert h.similarity(0, n - 1) == h.critical_values[-1]
    assert h.cluster_of(0, h.critical_values[100]) == set(range(101))
    assert ag.mutual_information(tree, [0], [n - 1]) == pytest.approx(0, abs=1e-12)
    assert ag.entropy(tree) == pytest.approx(n - sum(h.critical_values))


@pytest.mark.slow
@settings(max_examples=80)
@given(models(5, 10), st.sampled_from([4, 9, 20, 60]))
def test_a_refusal_carries_true_levels_and_names_the_bounded_method(model, entries):
    levels = levels_of(ag.cluster(model))
    with tables_of_at_most(entries):
        try:
            found = ag.cluster(model)
        except ag.BudgetExceeded as refusal:
            found = refusal.partial
            assert 'method="bounded"' in str(refusal)
            levels = levels[: len(found.critical_values)]
    assert found.exact
    assert_levels(found, levels)


@pytest.mark.slow
def test_a_refusal_on_insurance_keeps_its_first_levels():
    with tables_of_at_most(2000), pytest.raises(ag.BudgetExceeded) as caught:
        ag.cluster(ag.examples.load("insurance"))
    partial = caught.value.partial
    assert 2 <= len(partial.critical_values) < 19  # its first two levels lie 0.3 bits above the rest
    assert_levels(partial, expected_levels("insurance")[: len(partial.critical_values)])


def test_the_bar_appears_on_long_work_only(capsys, monkeypatch):
    monkeypatch.setattr("aic_graph.progress._BAR_DELAY", 1e6)
    ag.cluster(ag.examples.sprinkler())
    assert capsys.readouterr().err == ""
    monkeypatch.setattr("aic_graph.progress._BAR_DELAY", 0)
    ag.cluster(ag.examples.sprinkler())
    assert "Clustering" in capsys.readouterr().err


def test_any_object_with_variables_and_entropy_can_be_clustered():
    class Parity:
        variables = "wxyz"

        def entropy(self, names):
            return min(len(names), 3)

    assert_levels(ag.cluster(Parity()), [(1 / 3, {frozenset("wxyz")})])


def test_explaining_away_merges_two_causes():
    assert_levels(ag.cluster(ag.examples.xor().given({"C": 0})), [(1, {frozenset("AB")}), (0, {frozenset("ABC")})])


@pytest.mark.parametrize(
    "options",
    [{"method": "fast"}, {"min_gamma": float("nan")}, {"max_size": 0}, {"n_blocks": 1.5}, {"time_limit": -1}],
)
def test_bad_options_are_refused_by_name(options):
    with pytest.raises(ag.InputError, match=next(iter(options))):
        ag.cluster(ag.examples.xor(), **options)


@pytest.mark.slow
def test_a_repair_may_reach_deeper_than_python_recurses():
    """Two chains of 600 are tied together at their strongest ends, and are joined last."""
    n = 600
    weights = {(side + i, side + i + 1): 2 * n - 2 * i - side / n for side in (0, n) for i in range(n - 1)}
    weights[0, n] = 5 * n
    edges = [(1 << u | 1 << v, weight) for (u, v), weight in weights.items()]

    def shared(a, b):
        return sum(weight for ends, weight in edges if ends & a and ends & b)

    def gains(start, blocks, budget=math.inf):
        return [shared(block, start | sum(blocks[:i])) for i, block in enumerate(blocks)]

    chains = [Subtree.leaf(1), Subtree.leaf(1 << n)]
    for i, k in itertools.product(range(n - 1), range(2)):
        chains[k] = Subtree(weights[k * n + i, k * n + i + 1], [chains[k], Subtree.leaf(1 << k * n + i + 1)])
    evaluator = SimpleNamespace(
        gains=gains, mi_lower_bounds=lambda blocks, b: [shared(a, b) for a in blocks], facing=lambda block, _: block
    )
    tree = FloorJoiner(evaluator).join(Pair(0.0, *chains))
    assert sorted(node.gamma for node in tree.merges()) == sorted(weights.values())


@pytest.mark.slow
@settings(max_examples=80)
@given(models(5, 10), st.sampled_from([4, 12, 40]))
def test_levels_proved_by_bounds_fit_those_found_before_and_after(model, quick):
    expected = levels_of(ag.cluster(model, method="textbook"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("aic_graph.factors.tuning.CHEAP_TABLE", 1)
        patch.setattr(tuning, "QUICK_STATES", quick)
        patch.setattr(tuning, "PROOF_STATES", [quick, 3 * quick])
        assert_levels(ag.cluster(model), expected)
        assert [merge.cluster for merge in ag.iter_merges(model)] == [m.cluster for m in ag.cluster(model).merges]


@pytest.mark.parametrize("method", ["exact", "textbook", "bounded", "chow-liu"])
def test_entropies_that_overflow_give_no_hierarchy(method):
    with pytest.raises(ag.ModelError, match="too large"):
        ag.cluster(ag.EntropyFunction("abc", lambda names: 1.5e308), method=method)


def test_an_option_for_a_table_is_sent_to_its_place():
    with pytest.raises(ag.InputError, match=r"ag\.fit\(data, bins=4\)"):
        ag.cluster(ag.examples.xor(), bins=np.int64(4))
    with pytest.raises(TypeError, match="colour"):
        ag.cluster(ag.examples.xor(), colour="red")
