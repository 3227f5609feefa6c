"""method="sampled", as a user calls it."""

import itertools
import math
import tracemalloc

import numpy as np
import pytest
from hypothesis import given

import aic_graph as ag
from aic_graph.clustering.context import Deadline, nothing
from aic_graph.clustering.sampled import component, tuning
from aic_graph.clustering.sampled.work_budget import WorkBudget
from aic_graph.factors.sampled import costs
from reference import assert_levels, levels_of, models, tables_of_at_most


def sampled(model, **options):
    return ag.cluster(model, **{"method": "sampled", "progress": False, **options})


def joins(hierarchy):
    """The γ at which each two variables join."""
    found = {}
    for merge in reversed(hierarchy.merges):
        found |= dict.fromkeys(map(frozenset, itertools.combinations(merge.cluster, 2)), merge.gamma)
    return found


def assert_close(estimate, truth):
    found, expected = joins(estimate), joins(truth)
    errors = [abs(found[pair] - gamma) for pair, gamma in expected.items()]
    assert found.keys() == expected.keys()
    assert not estimate.exact
    assert np.mean(errors) < 0.002
    assert max(errors) < 0.02


def hmm(steps):
    tables, parents = {"h0": [0.5, 0.3, 0.2]}, {}
    for i in range(steps):
        tables[f"o{i}"], parents[f"o{i}"] = 0.85 * np.eye(3) + 0.05, [f"h{i}"]
        if i:
            tables[f"h{i}"], parents[f"h{i}"] = 0.7 * np.eye(3) + 0.1, [f"h{i - 1}"]
    return ag.BayesianNetwork(tables, parents)


def grid(side):
    """A Bayesian network, which is easy to draw from, whose treewidth is its side."""
    rng, tables, parents = np.random.default_rng(0), {}, {}
    for i, j in np.ndindex(side, side):
        parents[f"{i},{j}"] = above = [f"{a},{b}" for a, b in ((i - 1, j), (i, j - 1)) if min(a, b) >= 0]
        tables[f"{i},{j}"] = rng.dirichlet([0.5] * 8, 8 ** len(above)).squeeze()
    return ag.BayesianNetwork(tables, parents)


@pytest.mark.parametrize(
    "model",
    [ag.examples.load("alarm"), ag.examples.ising(3, 3), hmm(5), ag.examples.paper(), ag.examples.load("ecoli70")],
    ids=["cheap", "Markov", "tree", "hypergraph", "Gaussian"],
)
def test_what_is_cheap_or_cannot_be_sampled_is_exact(model):
    hierarchy = sampled(model)
    assert hierarchy.exact
    assert hierarchy == ag.cluster(model)
    assert all(merge.standard_error == 0 and not merge.sampled for merge in hierarchy.merges)


@pytest.mark.slow
def test_splitting_and_pooling_find_the_true_hierarchy_from_exact_gains(monkeypatch):
    monkeypatch.setattr(tuning, "EXACT_WORK", 0)
    monkeypatch.setattr(tuning, "ROUNDS", (tuning.Round(64, 1 << 20, 1 << 24, 18, 100),))

    @given(models(3, 9))
    def check(model):
        assert_levels(sampled(model), levels_of(ag.cluster(model)))

    check()
    for name in ("insurance", "hailfinder"):
        model = ag.examples.load(name)
        assert_levels(sampled(model), levels_of(ag.cluster(model)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "question"),
    [
        (ag.examples.load("alarm"), {}),
        (ag.examples.ising(4, 4), {}),
        (ag.examples.load("child").given({"LowerBodyO2": "<5", "XrayReport": "Normal"}), {}),
        (ag.examples.load("child"), {"given": ["Age", "Disease"]}),
        (hmm(7), {"variables": [f"o{i}" for i in range(7)]}),
        (hmm(6), {"variables": [f"o{i}" for i in range(5)], "given": ["o5", "h0"]}),
    ],
    ids=["Bayesian", "Markov", "evidence", "given", "variables", "both"],
)
def test_sampled_joins_are_near_the_true_ones(forced, model, question):
    assert_close(sampled(model, **question), ag.cluster(model, **question))


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:This hierarchy is unsettled")
def test_two_standard_errors_cover_about_95_percent(forced, monkeypatch):
    monkeypatch.setattr(tuning, "ROUNDS", tuning.ROUNDS[:1])
    monkeypatch.setattr(tuning, "SETTLING_ROUNDS", ())
    monkeypatch.setattr(tuning, "SETTLING_ATTEMPTS", 1)
    monkeypatch.setattr(tuning, "FINE_ERROR", 0.006)
    model, covered = ag.examples.load("child"), []
    for seed in range(25):
        for merge in sampled(model, seed=seed).merges:
            total = sum(ag.entropy(model, part) for part in merge.parts) - ag.entropy(model, merge.cluster)
            covered.append(abs(merge.gamma - total / (len(merge.parts) - 1)) <= 2 * merge.standard_error)
    assert 0.91 < np.mean(covered) < 0.98


def test_an_estimate_is_never_called_exact_or_given_a_proved_interval(forced, tmp_path):
    apart = ag.BayesianNetwork(
        {"a": [0.4, 0.6], "b": [0.5, 0.5], "c": [[1, 0], [0.2, 0.8], [0.3, 0.7], [0, 1]], "alone": [0.5, 0.5]},
        {"c": ["a", "b"]},
    )
    hierarchy = sampled(apart)
    assert [merge.standard_error > 0 for merge in hierarchy.merges][-2:] == [True, False]
    for merge in hierarchy.merges:
        assert (merge.sampled, merge.exact, merge.interval) == (True, False, (0, math.inf))
    hierarchy.save(tmp_path / "saved.json")
    assert ag.Hierarchy.load(tmp_path / "saved.json") == hierarchy


@pytest.mark.slow
def test_a_seed_gives_one_result(forced):
    model = ag.examples.load("asia")
    assert sampled(model, seed=1) == sampled(model, seed=1) == sampled(model, seed=np.random.default_rng(1))
    assert sampled(model, seed=1) != sampled(model, seed=2)
    assert list(ag.iter_merges(model, method="sampled", seed=1)) == list(sampled(model, seed=1).merges)


@pytest.mark.slow
@pytest.mark.parametrize("stop", [{"min_gamma": 0.3}, {"max_size": 4}, {"n_blocks": 12}])
def test_early_stops(forced, stop):
    model = ag.examples.load("child")
    assert_close(sampled(model, **stop), ag.cluster(model, **stop))


def test_an_early_stop_can_be_exact_where_the_whole_is_not(monkeypatch):
    monkeypatch.setattr(costs, "EXACT_GAIN", {1 << 8: 0})
    model = ag.examples.load("insurance")
    assert sampled(model, min_gamma=1.1) == ag.cluster(model, min_gamma=1.1)
    assert not sampled(model).exact


@pytest.mark.slow
def test_a_small_memory_budget_is_kept_by_taking_fewer_samples(forced, monkeypatch):
    monkeypatch.setattr(Deadline, "left", 1.0)
    model = ag.examples.load("insurance")
    with tables_of_at_most(400_000):
        tracemalloc.start()
        hierarchy = sampled(model, time_limit=3)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < ag.memory_budget()
    assert_close(hierarchy, ag.cluster(model))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "cause"), [(ag.examples.ising(15, 15), "Drawing a sample"), (grid(9), "Summing out the hidden")]
)
def test_a_large_treewidth_is_refused_with_the_reason(model, cause):
    with tables_of_at_most(10_000), pytest.raises(ag.BudgetExceeded, match=f"treewidth.*{cause}") as caught:
        sampled(model)
    assert 'method="sampled"' not in str(caught.value)
    assert not caught.value.partial.merges


@pytest.mark.slow
def test_a_hopeless_pace_is_refused_early(forced, monkeypatch):
    monkeypatch.setattr(Deadline, "left", 1.0)
    monkeypatch.setattr(tuning, "TRIAL_SECONDS", 0.02)
    with pytest.raises(ag.TimeLimitExceeded, match="would take over"):
        sampled(ag.examples.load("andes"), time_limit=0.05)


@pytest.mark.slow
def test_little_time_still_gives_a_whole_tree_with_wider_errors(forced, monkeypatch):
    monkeypatch.setattr(Deadline, "left", 1.0)
    with pytest.warns(ag.AICWarning, match="unsettled"):
        hierarchy = sampled(ag.examples.load("alarm"), time_limit=0.1)
    assert hierarchy.merges[-1].size == 37
    assert 0.005 < max(merge.standard_error for merge in hierarchy.merges) < 0.1


def test_no_time_limit_is_too_long(forced):
    model = ag.examples.load("asia")
    assert_close(sampled(model, time_limit=math.inf), ag.cluster(model))


def test_progress_follows_the_work():
    steps = []
    budget = WorkBudget(Deadline(100), nothing, lambda: steps.append(budget.work), 10)
    for _ in range(100):
        budget.spend(1e6)
    assert steps == pytest.approx([tuning.VALUE_WORK * i / 10 for i in range(1, 10)], abs=0.011)


def test_the_progress_callback_cancels(forced, monkeypatch):
    class Cancelled(Exception):
        pass

    def cancel(done, total):
        if improving:
            raise Cancelled

    def improve(self, *given, **named):
        improving.append(self)
        while True:
            self._budget.spend(0)

    improving = []
    monkeypatch.setattr(component.SampledSearch, "peel", improve)
    with pytest.raises(Cancelled):
        sampled(ag.examples.load("asia"), progress=cancel)


@pytest.mark.slow
def test_an_interrupt_keeps_the_tree_so_far(forced, monkeypatch):
    def interrupt(*given):
        raise KeyboardInterrupt

    monkeypatch.setattr(component, "split", interrupt)
    with pytest.raises(ag.Interrupted) as caught:
        sampled(ag.examples.load("insurance"))
    assert caught.value.partial.merges[-1].size == 27
    assert all(merge.sampled for merge in caught.value.partial.merges)
    assert not caught.value.partial.settled
