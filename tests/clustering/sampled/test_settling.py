"""A sampled search knows whether it was finished, and says so."""

import itertools
import math
import time
import warnings

import numpy as np
import pytest

import aic_graph as ag
from aic_graph.budget import OutOfReach
from aic_graph.clustering.joining.tree import Subtree
from aic_graph.clustering.sampled import component, splitting, tuning
from aic_graph.clustering.sampled.search import _estimated_levels
from aic_graph.clustering.sampled.tree import SampledMerge, pooled
from aic_graph.factors.sampled.sampling import BATCHES
from aic_graph.hierarchy.level import Level
from aic_graph.oracles.network.sampled import Estimate

INSURANCE = ag.examples.load("insurance")


def sampled(model=INSURANCE, **options):
    """The hierarchy, and the messages of its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        hierarchy = ag.cluster(model, method="sampled", progress=False, **options)
    return hierarchy, [str(each.message) for each in caught]


def set_clock(monkeypatch, seconds_per_reading):
    """A machine so slow that this much time passes between any two looks at the clock."""
    readings = itertools.count()
    monkeypatch.setattr(time, "monotonic", lambda: next(readings) * seconds_per_reading)


def joins(hierarchy):
    found = {}
    for merge in reversed(hierarchy.merges):
        found |= dict.fromkeys(map(frozenset, itertools.combinations(merge.cluster, 2)), merge)
    return found


def is_accurate(hierarchy):
    """Whether any two variables join within 0.025 bits, or four standard errors, of where they truly do."""
    truth = joins(ag.cluster(hierarchy.model))
    return all(
        abs(merge.gamma - truth[pair].gamma) <= max(0.025, 4 * merge.standard_error)
        for pair, merge in joins(hierarchy).items()
    )


@pytest.fixture
def no_search(forced, monkeypatch):
    """The run has no work for anything between its first tree and its values."""
    for limit in ("FIRST_PEELING_WORK", "SEARCH_WORK"):
        monkeypatch.setattr(tuning, limit, 0)
    monkeypatch.setattr(tuning, "MOST_SAMPLES", 4096)
    monkeypatch.setattr(tuning, "FINE_ERROR", 0.005)
    set_clock(monkeypatch, 0)


@pytest.mark.slow
def test_a_slow_machine_marks_what_its_time_limit_cut_short(forced, monkeypatch):
    outcomes = set()
    for seconds_per_reading in (0, 0.002, 0.01, 0.02, 0.03):
        set_clock(monkeypatch, seconds_per_reading)
        try:
            hierarchy, messages = sampled(time_limit=60)
        except ag.TimeLimitExceeded:
            continue
        assert hierarchy.complete
        assert len(messages) == (not hierarchy.settled)
        outcomes.add((hierarchy.settled, is_accurate(hierarchy)))
    assert (True, False) not in outcomes
    assert {(True, True), (False, False)} <= outcomes


@pytest.mark.slow
@pytest.mark.parametrize("name", ["insurance", "hailfinder"])
def test_at_any_time_limit_a_settled_result_is_accurate(forced, monkeypatch, name):
    set_clock(monkeypatch, 0)
    runs = [sampled(ag.examples.load(name), time_limit=limit)[0] for limit in (0.1, 0.2, 0.4, 0.8, 3)]
    assert all(is_accurate(hierarchy) for hierarchy in runs if hierarchy.settled)
    assert not runs[0].settled and runs[-1].settled


@pytest.mark.slow
@pytest.mark.parametrize("time_limit", [None, math.inf])
def test_without_a_time_limit_the_clock_cuts_nothing(forced, monkeypatch, time_limit):
    model = ag.examples.load("child")
    usual, _ = sampled(model, time_limit=time_limit)
    set_clock(monkeypatch, 1000)
    assert sampled(model, time_limit=time_limit) == (usual, [])
    assert usual.settled and not usual.exact


@pytest.mark.slow
def test_without_a_time_limit_the_search_goes_beyond_its_plan_to_settle(forced, monkeypatch):
    set_clock(monkeypatch, 0)
    monkeypatch.setattr(tuning, "DEFAULT_PLAN", 0.2)
    monkeypatch.setattr(tuning, "OVERTIME_WORK", 100)
    monkeypatch.setattr(tuning, "OVERTIME_VALUE_WORK", 2)
    assert not sampled(time_limit=0.2)[0].settled
    hierarchy, messages = sampled()
    assert hierarchy.settled and not messages and is_accurate(hierarchy)


def test_an_unsettled_result_warns_once_and_is_marked_everywhere(no_search, tmp_path):
    hierarchy, messages = sampled(time_limit=60)
    heaps = [merge for merge in hierarchy.merges if not merge.settled]
    assert heaps and all(len(merge.parts) > 2 for merge in heaps)
    assert not hierarchy.settled and not is_accurate(hierarchy)
    assert messages == list(hierarchy.caveats)
    (message,) = messages
    assert "unsettled" in message and "without time_limit" in message
    assert "UNSETTLED" in repr(hierarchy).splitlines()[0] and "unsettled" in hierarchy._repr_html_()
    assert all("unsettled" in repr(merge) and "standard error" not in repr(merge) for merge in heaps)
    assert list(hierarchy.to_dataframe()["settled"]) == [merge.settled for merge in hierarchy.merges]
    assert not {merge.cluster for merge in heaps} & set(hierarchy.modules())
    hierarchy.save(tmp_path / "saved.json")
    loaded = ag.Hierarchy.load(tmp_path / "saved.json")
    assert loaded == hierarchy and loaded.caveats == hierarchy.caveats


def test_iter_merges_warns_once_before_the_first_merge(no_search):
    merges = ag.iter_merges(INSURANCE, method="sampled", time_limit=60)
    with pytest.warns(ag.AICWarning, match="unsettled") as caught:
        first = next(merges)
    assert len(caught) == 1
    assert not all(merge.settled for merge in [first, *merges])


@pytest.mark.slow
@pytest.mark.parametrize("stop", [{"max_size": 2}, {"n_blocks": 26}, {"min_gamma": 0.65}])
def test_an_early_stop_above_an_unsettled_merge_is_unsettled(no_search, stop, tmp_path):
    hierarchy, messages = sampled(time_limit=60, **stop)
    assert all(merge.settled for merge in hierarchy.merges)
    assert not hierarchy.settled and "below the last level" in messages[0]
    hierarchy.save(tmp_path / "saved.json")
    assert not ag.Hierarchy.load(tmp_path / "saved.json").settled


def test_an_estimate_without_any_merge_is_not_called_exact(no_search):
    hierarchy, _ = sampled(time_limit=60, min_gamma=50)
    assert not hierarchy.merges and not hierarchy.exact


def test_a_search_that_is_out_of_reach_is_not_finished(no_search, monkeypatch):
    def refuse(*given):
        raise OutOfReach(1 << 40)

    monkeypatch.setattr(component, "split", refuse)
    monkeypatch.setattr(tuning, "SETTLING_ROUNDS", ())
    assert not sampled()[0].settled


def test_a_standard_error_of_zero_is_never_shown(monkeypatch):
    monkeypatch.setattr(tuning, "EXACT_WORK", 0)
    hierarchy, _ = sampled(ag.examples.load("asia"))
    assert all(merge.sampled and merge.standard_error == 0 for merge in hierarchy.merges)
    for text in (repr(hierarchy), hierarchy._repr_html_(), str(hierarchy.explain(hierarchy.merges[0]))):
        assert "standard error 0" not in text and "parts not proved best" in text


def test_a_tie_or_the_level_at_zero_does_not_lose_the_mark():
    merges = [
        Level(1.0, ((0, 1),)),
        Level(1.0, ((2, 3, 4),), standard_error=0.01, settled=False),
        Level(-0.001, ((0, 2, 5),), standard_error=0.02, settled=False),
    ]
    found = [(level.gamma, level.standard_error, level.settled) for level in _estimated_levels(6, merges, -math.inf)]
    assert found == [(1.0, 0.01, False), (0.0, 0.02, False)]


def leaves(count):
    return [Subtree.leaf(1 << v) for v in range(count)]


def test_a_pooled_merge_is_in_doubt_by_the_spread_of_what_was_pooled():
    a, b, c = leaves(3)
    merge = pooled(SampledMerge(Estimate.exactly(0.9), [SampledMerge(Estimate.exactly(0.5), [a, b]), c]))
    assert (len(merge.parts), merge.gamma, merge.doubt) == (3, pytest.approx(0.7), pytest.approx(0.2))


def find_only(chain, monkeypatch):
    monkeypatch.setattr(splitting, "_peeled", lambda *given: chain)
    monkeypatch.setattr(splitting, "_closer_looks", lambda *given: [])


@pytest.mark.parametrize(("size", "doubts"), [(6, [0, 0, 0]), (12, [math.inf, 0, 0]), (30, [math.inf, math.inf, 0])])
def test_a_narrow_search_does_not_settle_a_large_merge(monkeypatch, size, doubts):
    gains = [Estimate.exactly(0.3 + 0.01 * i) for i in range(size)]
    anchor, *parts = leaves(size + 1)
    find_only(splitting._Chain(anchor, parts, gains), monkeypatch)
    merge = SampledMerge(sum(gains[1:], gains[0]), [anchor, *parts])
    assert [splitting.split(None, merge, round_).doubt for round_ in tuning.ROUNDS[:3]] == doubts


def test_gains_that_fall_by_less_than_the_noise_at_each_step_are_still_split(monkeypatch):
    noise = np.random.default_rng(0).normal(size=(40, BATCHES))
    noise = (noise - noise.mean(axis=1, keepdims=True)) * 0.05 * math.sqrt(BATCHES)
    gains = [Estimate(0.55 - 0.003 * i + noise[i], 1e-9) for i in range(40)]
    anchor, *parts = leaves(41)
    chain, merge = splitting._Chain(anchor, parts, gains), SampledMerge(sum(gains[1:], gains[0]), [anchor, *parts])
    find_only(chain, monkeypatch)
    assert len(splitting._layers(chain, merge, tuning.SPLIT_ERRORS)) == 1
    outer = splitting.split(None, merge, tuning.ROUNDS[0])
    assert outer.parts[0].gamma - outer.gamma == pytest.approx(0.06)
