import itertools
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import aic_graph as ag
from aic_graph.clustering import tuning
from aic_graph.clustering.joining.pair_queue import PairQueue
from aic_graph.clustering.joining.tree import Pair
from aic_graph.factors.exact import terms
from reference import (
    assert_levels,
    brute_levels,
    expected_levels,
    joint_entropy,
    levels_of,
    models,
    networks,
    tables_of_at_most,
)


def draw_stop(data, full):
    """An option that stops early, with the levels of ``full`` that it leaves."""
    levels, count = levels_of(full), data.draw(st.integers(1, len(full.variables)))
    gamma = data.draw(st.sampled_from(full.critical_values)) + data.draw(st.sampled_from([0, -1e-6, 0.01]))
    small = itertools.takewhile(lambda level: max(map(len, level[1])) <= count, levels)
    stops = [
        ({"min_gamma": gamma}, [level for level in levels if level[0] > gamma + 1e-9]),
        ({"max_size": count}, list(small)),
        ({"n_blocks": count}, [level for level in levels if len(full.partition(level[0])) > count]),
    ]
    return data.draw(st.sampled_from(stops))


@pytest.mark.slow
@settings(max_examples=200)
@given(models(4, 14) | networks(15, 24), st.sampled_from(["exact", "exact", "bounded"]), st.data())
def test_early_stops_give_a_prefix_of_the_hierarchy(model, method, data):
    full = ag.cluster(model)
    stop, levels = draw_stop(data, full)
    stopped = ag.cluster(model, method=method, **stop)
    assert stopped.exact
    assert_levels(stopped, levels)
    if "min_gamma" in stop:
        assert stopped.partition(stop["min_gamma"]) == stopped.partition() == full.partition(stop["min_gamma"])


@pytest.mark.slow
@given(models(4, 14), st.data())
def test_of_two_stops_the_earlier_one_counts(model, data):
    full = ag.cluster(model)
    (first, kept), (second, also_kept) = draw_stop(data, full), draw_stop(data, full)
    expected = also_kept if first.keys() == second.keys() else min(kept, also_kept, key=len)
    assert_levels(ag.cluster(model, **first | second), expected)


@pytest.mark.slow
@given(models(4, 14))
def test_merges_one_at_a_time_are_those_of_the_hierarchy(model):
    assert [merge.cluster for merge in ag.iter_merges(model)] == [merge.cluster for merge in ag.cluster(model).merges]


@pytest.mark.slow
@settings(max_examples=150)
@given(models(6, 12), st.booleans(), st.randoms(use_true_random=False), st.data())
def test_screening_alone_finds_the_merges_above_the_floor_in_any_order(model, by_bounds, random, data):
    full = ag.cluster(model, method="textbook")
    stop, levels = draw_stop(data, full)

    def any_pair(self, floor=None):
        return Pair(0.0, *random.sample(list(self.roots.values()), 2)) if len(self.roots) > 1 else None

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(PairQueue, "next_pair", any_pair)
        patch.setattr(tuning, "SCREENING_STATES", data.draw(st.sampled_from([2, 12])))
        patch.setattr("aic_graph.factors.tuning.CHEAP_TABLE", 1)
        source = model if by_bounds else ag.EntropyFunction(model.variables, joint_entropy(model))
        assert_levels(ag.cluster(source, **stop), levels)


@pytest.mark.slow
@settings(max_examples=150)
@given(models(5, 10), st.sampled_from([4, 9, 20, 60]), st.data())
def test_under_a_tiny_budget_a_stop_is_right_or_refused_or_labelled(model, entries, data):
    stop, levels = draw_stop(data, ag.cluster(model))
    with tables_of_at_most(entries):
        bounded = ag.cluster(model, method="bounded", **stop)
        try:
            assert_levels(ag.cluster(model, **stop), levels)
        except ag.BudgetExceeded as refusal:
            assert_levels(refusal.partial, levels[: len(refusal.partial.critical_values)])
    if bounded.exact:
        assert_levels(bounded, levels)


def test_a_stop_that_may_have_missed_a_merge_is_not_called_exact():
    h = ag.cluster(ag.examples.xor(), method="chow-liu", min_gamma=0.2)  # no pair shows the half bit of all three
    assert h.clusters(0.2) == []
    assert not h.exact
    assert "a merge of up to 1.000000 bits may be missing" in repr(h)
    assert ag.cluster(ag.examples.xor(), method="chow-liu", min_gamma=1).exact


@pytest.mark.slow
def test_a_stop_above_the_hard_levels_needs_no_room_for_them():
    model, levels = ag.examples.load("insurance"), expected_levels("insurance")
    with tables_of_at_most(2000):
        with pytest.raises(ag.BudgetExceeded):
            ag.cluster(model)
        assert_levels(ag.cluster(model, min_gamma=levels[1][0] - 0.01), levels[:2])


def test_a_state_of_vanishing_probability_does_not_upset_a_stop():
    rare = [[1 - p, p, 1e-320] for p in (0.1, 0.9, 0.8, 0.1, 0.3, 0.2, 0.9, 0.9)]
    model = ag.BayesianNetwork({**{v: [0.5, 0.5] for v in "abc"}, "d": rare}, {"d": list("abc")})
    levels = brute_levels(joint_entropy(model), model.variables)
    assert_levels(ag.cluster(model, min_gamma=levels[0][0] - 1e-6), levels[:1])


def loops(count):
    """A chain of diamonds of binary variables, with tables of every strength."""
    rng = np.random.default_rng(0)
    tables, parents = {0: [0.5, 0.5]}, {}
    for top in range(0, 3 * count, 3):
        for offset, above in enumerate([(0,), (0,), (1, 2)], start=1):
            tables[top + offset] = rng.dirichlet([0.6, 0.6], 2 ** len(above))
            parents[top + offset] = [top + each for each in above]
    return ag.BayesianNetwork(tables, parents)


@pytest.fixture
def work(monkeypatch):
    """A function that clusters, and returns the merges, joins and entropy terms that it took."""
    counts = Counter()
    for owner, name in ((PairQueue, "replace"), (terms.Terms, "_term")):
        real = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *args, name=name, real=real: counts.update([name]) or real(*args))

    def measured(model, **stop):
        counts.clear()
        h = ag.cluster(model, **stop)
        return np.array([len(h.variables) - len(h.partition()), counts["replace"], counts["_term"]]), h

    return measured


@pytest.mark.slow
@pytest.mark.parametrize("name", ["loops", "hailfinder", "hepar2"])
def test_a_stop_saves_work(name, work):
    model = loops(150) if name == "loops" else ag.examples.load(name)
    whole, full = work(model)
    gammas = [merge.gamma for merge in full.merges]
    stops = [{"min_gamma": gammas[len(gammas) // part]} for part in (10, 4, 2)]
    for stop in (*stops, {"max_size": 2}, {"max_size": 5}, {"n_blocks": len(model.variables) * 3 // 4}):
        merges, joins, entropies = work(model, **stop)[0] / whole
        assert merges < 0.6
        if "min_gamma" in stop:
            assert joins < merges + 0.12, stop
            assert entropies < 0.9, stop  # the proof that nothing is missing looks at every block
        else:  # these learn their floor on the way, so they pay for some merges below it
            assert max(joins, entropies) < 0.75, stop


@pytest.mark.slow
@pytest.mark.parametrize("options", [{"method": "textbook"}, {"n_blocks": 2}, {"min_gamma": 0.01}, {}])
def test_an_interrupt_keeps_the_levels_found(options, monkeypatch):
    monkeypatch.setattr("aic_graph.progress._INTERVAL", 0)
    model = ag.examples.load("child")

    def interrupt(done, total):
        if done >= 12:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt, match="last_partial") as caught:
        ag.cluster(ag.EntropyFunction(model.variables, lambda s: ag.entropy(model, s)), progress=interrupt, **options)
    partial = ag.last_partial()
    assert partial is caught.value.partial
    assert partial.critical_values
    assert_levels(partial, expected_levels("child")[: len(partial.critical_values)])


@pytest.mark.slow
@settings(max_examples=120)
@given(models(5, 14), st.floats(0, 1), st.booleans(), st.data())
def test_an_interrupt_at_any_moment_keeps_only_true_levels(model, moment, impatient, data):
    full = ag.cluster(model)
    stop = draw_stop(data, full)[0] if data.draw(st.booleans()) else {}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("aic_graph.progress._INTERVAL", 0)
        patch.setattr(tuning, "PROOF_DELAY", 0 if impatient else np.inf)
        patch.setattr(tuning, "PROOF_SHARE", np.inf)
        calls = itertools.count()
        found = ag.cluster(model, progress=lambda *_: next(calls), **stop)
        left = itertools.count(int(moment * next(calls)), -1)

        def interrupt(done, total):
            if next(left) == 0:
                raise KeyboardInterrupt

        try:
            found = ag.cluster(model, progress=interrupt, **stop)
        except KeyboardInterrupt:
            found = ag.last_partial()
    assert found.exact
    assert_levels(found, levels_of(full)[: len(found.critical_values)])


def test_a_time_limit_refuses_and_does_not_approximate():
    with pytest.raises(ag.BudgetExceeded, match="time limit") as caught:
        ag.cluster(ag.examples.load("alarm"), time_limit=1e-9)
    assert caught.value.partial.exact
