"""Time limits and progress, on clocks that do not depend on the machine."""

import contextlib
import io
import sys
import time
from functools import cache
from typing import get_args

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import aic_graph as ag
from aic_graph.clustering.methods import Method
from aic_graph.progress import Progress
from reference import tables_of_at_most

CALLS_PER_SECOND = 100_000


def hypergraph(size):
    rng = np.random.default_rng(0)
    return ag.HypergraphSource([(edge, rng.random()) for edge in nx.gnm_random_graph(size, 3 * size, seed=0).edges])


def entropy_function():
    inner = hypergraph(150)
    return ag.EntropyFunction(inner.variables, lambda names: ag.entropy(inner, names))


SOURCES = {
    "bayesian": lambda: ag.examples.load("win95pts"),
    "evidence": lambda: (model := ag.examples.load("andes")).given({"GOAL_49": model.states("GOAL_49")[0]}),
    "markov": lambda: ag.examples.ising(7, 7),
    "tree": lambda: ag.MarkovTree.binary_symmetric([(i // 2, i + 1, 0.01 + i / 500) for i in range(200)]),
    "gaussian": lambda: ag.GaussianSource(np.cov(np.random.default_rng(0).normal(size=(200, 500)))),
    "hypergraph": lambda: hypergraph(250),
    "linear": lambda: ag.LinearSource.from_generator(np.random.default_rng(0).random((40, 80)) < 0.1),
    "empirical": lambda: ag.EmpiricalSource(pd.DataFrame(np.random.default_rng(0).random((3000, 40)) < 0.02)),
    "function": entropy_function,
}


@cache
def source(kind):
    return SOURCES[kind]()


@pytest.fixture(scope="module", autouse=True)
def _imports_are_done():
    ag.cluster(ag.examples.karate_club())
    ag.cluster(ag.GaussianSource([[1, 0.5], [0.5, 1]]))
    ag.cluster(ag.examples.ising(3, 3))


@contextlib.contextmanager
def clock_of_calls():
    """Time that passes only with function calls, Python's and C's."""
    events = [0]

    def count(frame, event, argument):
        events[0] += 1

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(time, "monotonic", lambda: events[0] / 2 / CALLS_PER_SECOND)
        sys.setprofile(count)
        try:
            yield
        finally:
            sys.setprofile(None)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::aic_graph.AICWarning")
@pytest.mark.parametrize("asked", ["all", "some, given one"])
@pytest.mark.parametrize("kind", SOURCES)
@pytest.mark.parametrize("method", get_args(Method))
def test_the_time_limit_holds(method, kind, asked):
    model, ran_out = source(kind), False
    question = {} if asked == "all" else {"variables": model.variables[2:], "given": model.variables[:1]}
    with clock_of_calls():
        try:
            assert ag.cluster(model, method=method, time_limit=1, progress=False, **question).complete
        except ag.TimeLimitExceeded as refusal:
            ran_out = True
            assert not refusal.partial.complete
        seconds = time.monotonic()
    assert seconds < 1.6
    if method == "bounded":
        assert not ran_out
    if method == "exact" and kind != "tree":
        assert ran_out, "the source is too easy to test the limit"


@pytest.fixture
def clock(monkeypatch):
    """A list whose one entry is the time."""
    now = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    return now


def test_a_tree_keeps_the_time_limit():
    with clock_of_calls(), pytest.raises(ag.TimeLimitExceeded):
        ag.cluster(source("tree"), time_limit=0.02)


@pytest.mark.slow
def test_a_hypergraph_that_runs_out_of_time_is_bounded():
    model = source("hypergraph")
    with clock_of_calls():
        h = ag.cluster(model, method="bounded", time_limit=5, progress=False)
    lower, upper = h.merges[0].interval
    assert not h.exact and len(h.merges) > 20
    assert 0 < lower <= ag.cluster(model).merges[0].gamma <= upper


@pytest.mark.parametrize("method", get_args(Method))
def test_the_callers_time_between_merges_does_not_count(method, clock):
    merges, clusters = ag.iter_merges(ag.examples.load("asia"), method=method, time_limit=5), []
    clock[0] += 100
    for merge in merges:
        clusters.append(merge.cluster)
        clock[0] += 100
    assert len(clusters[-1]) == 8


def test_the_time_of_each_merge_adds_up(clock):
    def entropy(names):
        clock[0] += 1
        return ag.entropy(asia, names)

    asia = ag.examples.load("asia")
    list(ag.iter_merges(ag.EntropyFunction(asia.variables, entropy)))
    with pytest.raises(ag.TimeLimitExceeded):
        list(ag.iter_merges(ag.EntropyFunction(asia.variables, entropy), time_limit=clock[0] - 3))


@pytest.mark.slow
@pytest.mark.parametrize("work", [ag.cluster, lambda *args, **options: list(ag.iter_merges(*args, **options))])
def test_time_and_memory_are_told_apart_by_class(work):
    model = ag.examples.load("insurance")
    with pytest.raises(ag.TimeLimitExceeded):
        work(model, time_limit=1e-9)
    with tables_of_at_most(20), pytest.raises(ag.MemoryBudgetExceeded):
        work(model, time_limit=1e9)


@pytest.mark.parametrize(("kind", "can_sample"), [("bayesian", True), ("gaussian", False)])
def test_a_refusal_names_the_methods_that_can_help(kind, can_sample):
    with pytest.raises(ag.TimeLimitExceeded, match='method="bounded"') as caught:
        ag.cluster(source(kind), time_limit=1e-9)
    assert ('method="sampled"' in str(caught.value)) == can_sample


def test_a_log_gets_a_few_lines_and_the_hint_after_ten_seconds(clock, capsys):
    progress = Progress(500, True, hint="try this")
    for tenths in range(5000):
        clock[0] = tenths / 10
        progress.reach(tenths // 10)
    assert capsys.readouterr().err.splitlines() == [
        "Clustering: 3/500 merges after 3 s",
        *(f"Clustering: {seconds}/500 merges after {seconds} s; try this" for seconds in (10, 30, 90, 270)),
    ]


def test_a_terminal_gets_a_bar_that_names_the_sampled_method(monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr("aic_graph.progress._BAR_DELAY", 0)
    monkeypatch.setattr("aic_graph.progress._HINT_DELAY", 0)
    ag.cluster(ag.examples.sprinkler())
    assert "\rClustering" in terminal.getvalue() and 'method="sampled"' in terminal.getvalue()
