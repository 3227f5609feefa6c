import itertools

import networkx as nx
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import aic_graph as ag
from aic_graph.clustering import tuning
from aic_graph.clustering.bounded.guessing import GuessedGains, GuessingJoiner
from aic_graph.clustering.bounded.tree import BoundedTree
from aic_graph.clustering.context import Deadline, SearchContext
from aic_graph.oracles.registry import oracle_for
from reference import (
    assert_levels,
    best_step,
    expected_levels,
    joint_entropy,
    levels_of,
    models,
    random_model,
    tables_of_at_most,
)


def assert_certified(model, h):
    """Every interval holds the best value of its step, and every exact level is one of the true hierarchy."""
    entropy, truth = joint_entropy(model), ag.cluster(model, method="textbook")
    assert h.complete
    assert h.exact == all(merge.exact for merge in h.merges)
    assert h.critical_values == sorted(set(h.critical_values), reverse=True)
    blocks = {frozenset([v]) for v in model.variables}
    for merge in h.merges:
        lower, upper = merge.interval
        assert lower - 2e-9 <= best_step(entropy, list(blocks)) <= upper + 2e-9
        blocks = blocks - set(merge.parts) | {merge.cluster}
        if merge.exact:
            for gamma in (merge.gamma, merge.gamma - 1e-9):
                assert h.partition(gamma) == truth.partition(gamma)


@pytest.mark.slow
@settings(max_examples=150)
@given(models(4, 9), st.sampled_from([1, 3, 6, 9, 14, 30, 80]))
@example(random_model(1659, 9), 8)  # after a wrong merge, two blocks share more than any two variables can
def test_intervals_hold_under_a_tiny_memory_budget(model, entries):
    with tables_of_at_most(entries):
        h = ag.cluster(model, method="bounded")
    assert_certified(model, h)


@pytest.mark.slow
@settings(max_examples=80)
@given(models(4, 8), st.integers(0, 400), st.sampled_from([6, 20, 1000]))
def test_intervals_hold_whenever_the_time_runs_out(model, moment, entries):
    looks = itertools.count()
    with pytest.MonkeyPatch.context() as patch, tables_of_at_most(entries):
        patch.setattr(Deadline, "left", property(lambda self: self.seconds if next(looks) < moment else -1.0))
        h = ag.cluster(model, method="bounded")
    assert_certified(model, h)


@pytest.mark.slow
@settings(max_examples=100)
@given(models(5, 9), st.integers(0, 60), st.sampled_from([6, 20, 1000]))
def test_intervals_hold_whenever_the_repairs_end(model, moment, entries):
    def too_late(self):
        self.looks = getattr(self, "looks", 0) + 1
        return self.looks > moment

    with pytest.MonkeyPatch.context() as patch, tables_of_at_most(entries):
        patch.setattr(GuessedGains, "too_late", property(too_late))
        h = ag.cluster(model, method="bounded")
    assert_certified(model, h)


def test_a_tree_whose_repairs_end_early_keeps_its_exact_merges(monkeypatch):
    oracle, calls = oracle_for(ag.examples.load("insurance")), itertools.count()
    monkeypatch.setattr(GuessedGains, "too_late", property(lambda self: next(calls) > 40))
    steps = BoundedTree.grow(GuessingJoiner(SearchContext(oracle, 1 << 24))).merges
    known = sorted((step.lower for step in steps if step.lower == step.upper), reverse=True)
    assert 2 <= len(known) < len(steps)
    assert known[:2] == pytest.approx([gamma for gamma, _ in expected_levels("insurance")[:2]])


@pytest.mark.slow
@given(models(2, 8))
def test_the_chow_liu_method_is_bounded_and_never_called_exact(model):
    h = ag.cluster(model, method="chow-liu")
    assert not any(merge.exact for merge in h.merges)
    assert_certified(model, h)


@pytest.mark.slow
def test_with_room_and_time_the_bounded_method_is_exact():
    h = ag.cluster(ag.examples.load("hailfinder"), method="bounded")
    assert h.exact
    assert_levels(h, expected_levels("hailfinder"))


@pytest.mark.slow
def test_a_larger_budget_narrows_the_intervals_of_insurance():
    widths = []
    for entries in (100, 5000):
        with tables_of_at_most(entries):
            h = ag.cluster(ag.examples.load("insurance"), method="bounded")
        widths.append(max(merge.interval[1] - merge.interval[0] for merge in h.merges))
    assert widths[0] > widths[1] > 0
    assert "NOT exact" in repr(h)
    proved = {merge.gamma for merge in h.merges if merge.exact}
    assert proved
    for gamma, clusters in levels_of(h):
        if gamma in proved:
            assert any(abs(gamma - g) < 1e-8 and clusters == c for g, c in expected_levels("insurance"))


def test_an_interrupt_keeps_the_best_answer_so_far(monkeypatch):
    monkeypatch.setattr("aic_graph.progress._INTERVAL", 0)
    model, calls = ag.examples.load("asia"), itertools.count()

    def interrupt(done, total):
        if next(calls) == 60:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ag.cluster(model, method="bounded", progress=interrupt)
    assert_certified(model, ag.last_partial())


@pytest.mark.slow
def test_a_network_too_wide_for_any_marginal_is_refused_and_still_bounded():
    grid = ag.MarkovNetwork({edge: [[2, 1], [1, 2]] for edge in nx.grid_2d_graph(7, 7).edges})
    with tables_of_at_most(16):
        with pytest.raises(ag.BudgetExceeded):
            ag.cluster(grid)
        h = ag.cluster(grid, method="bounded")
    lower, upper = h.merges[0].interval
    assert h.complete and not h.exact
    assert lower <= ag.mutual_information(grid, [(3, 3)], [(3, 4)]) < upper


@pytest.mark.slow
def test_a_real_tree_is_kept_however_wide_its_intervals(monkeypatch):
    monkeypatch.setattr(tuning, "ROUND_STATES", [])
    with tables_of_at_most(60):
        h = ag.cluster(ag.examples.load("insurance"), method="bounded")
    assert not h.exact
    assert max(len(merge.parts) for merge in h.merges) < 20
