import math
import threading

import numpy as np
import pandas as pd
import pytest

import aic_graph as ag
from aic_graph.hierarchy.level import Level
from aic_widgets import HierarchyView, clustering, viewers

SOURCES = {
    "evidence": lambda: ag.examples.sprinkler().given({"WetGrass": "yes"}),
    "tree": ag.examples.tree,
    "markov network": lambda: ag.examples.ising(2, 3),
    "gaussian": lambda: ag.GaussianSource(np.eye(3) + 0.5, [("x", 1), 2, "z"]),
    "hypergraph": lambda: ag.HypergraphSource([([*"ab"], 2), ([*"bcd"], 1)]),
    "linear code": ag.examples.linear_code,
    "data": lambda: ag.EmpiricalSource(pd.DataFrame(ag.examples.xor().sample(400, seed=0))),
    "function": lambda: ag.EntropyFunction("xyz", lambda names: min(len(names), 2)),
}


@pytest.mark.slow
@pytest.mark.parametrize("editor", [False, True], ids=["view", "workbench"])
@pytest.mark.parametrize("kind", SOURCES)
def test_every_kind_of_source_can_be_explored(connect, kind, editor):
    source = SOURCES[kind]()
    hierarchy = ag.cluster(source)
    client = connect(source if editor else HierarchyView(hierarchy))
    view = client.until("done")
    ids = [node["id"] for node in view["nodes"]]
    assert [node["name"] for node in view["nodes"]] == [*map(str, source.variables)]
    assert [merge["gamma"] for merge in view["merges"]] == pytest.approx([merge.gamma for merge in hierarchy.merges])
    assert len(view["nested"]) == sum(merge.gamma > 1e-9 for merge in hierarchy.merges) > 0
    assert client.do("shared", nodes=ids[:2])["mmi"] == pytest.approx(ag.mmi(source, [*source.variables[:2]]), abs=1e-9)
    assert client.do("marginals", nodes=ids)["variables"][0]["entropy"] == ag.entropy(source, [source.variables[0]])
    assert client.do("curve")["lines"][-1] == {"intercept": pytest.approx(ag.entropy(source)), "blocks": 1}
    for step, gamma in enumerate(hierarchy.critical_values):
        assert client.do("fuse", step=step)["gamma"] == pytest.approx(gamma, abs=1e-9)
    client.do("move", places=[[ids[0], -400, 0]])
    assert client.until("done")["nodes"][0]["x"] == -400


def test_only_networks_and_trees_can_be_edited(connect):
    client = connect(ag.examples.ising(2, 2))
    assert "MarkovNetwork cannot be edited" in client.ask("add_node", x=0, y=0)["error"]["message"]
    client.do("observe", node=client.until("done")["nodes"][0]["id"], state=0)
    assert len(client.widget.model.evidence) == 1


def test_cramped_positions_from_elsewhere_are_spread_out_for_drawing(connect):
    model = ag.examples.xor().with_positions({"A": (0, 0), "B": (1, 0), "C": (0.5, 1)})
    client = connect(model)
    a, b, _ = client.until("done")["nodes"]
    assert b["x"] - a["x"] > a["width"]
    assert client.widget.model is model


def test_a_collapsed_cluster_is_one_box_and_one_row(connect):
    client = connect(HierarchyView(ag.cluster(ag.examples.load("asia"))))
    whole = client.until("done")
    client.do("fold", clusters=[[*map(client.id, ["lung", "either", "xray"])]], folded=True)
    view = client.until("done")
    [fold] = view["folds"]
    assert view["merges"][fold["merge"]]["label"] == "{lung, either, xray}"
    assert (fold["label"][-3:], len(view["leaves"])) == (" +2", 6)
    left = [merge["label"] for merge in view["merges"] if not merge["label"].startswith("{lung, either")]
    assert [view["merges"][each["merge"]]["label"] for each in view["junctions"]] == left
    client.do("fold", clusters=None, folded=False)
    assert client.until("done")["nested"] == whole["nested"]


def test_merges_that_are_not_proved_say_so_with_their_intervals(connect):
    levels = [Level(0.8, ((1, 3),)), Level(0.5, ((2, 5),), (0.5, 0.7)), Level(0.1, (tuple(range(7)),), (0.1, math.inf))]
    view = connect(HierarchyView(ag.Hierarchy._from_levels(ag.examples.tree(), levels))).until("done")
    assert [merge["range"] for merge in view["merges"]] == [None, [0.5, 0.7], [0.1, None]]
    assert view["merges"][1]["sentence"] == (
        "C and F merge at about 0.5 bits. Not proved: the best merge has 0.5 to 0.7."
    )
    assert not view["exact"]


def test_an_early_stop_says_how_far_it_is_known(connect):
    view = connect(HierarchyView(ag.cluster(ag.examples.tree(), min_gamma=0.6))).until("done")
    assert (view["complete"], view["known"], len(view["merges"])) == (False, 0.6, 2)


@pytest.fixture
def small_budget():
    previous = ag.set_memory_budget(1e5)
    yield
    ag.set_memory_budget(previous)


@pytest.mark.slow
def test_a_refusal_shows_the_proved_levels_until_the_bounded_method_is_asked_for(connect, small_budget):
    client = connect(ag.examples.load("insurance"))
    refused = client.until("refused")
    with pytest.raises(ag.BudgetExceeded) as error:
        client.widget.hierarchy  # noqa: B018
    assert [merge["gamma"] for merge in refused["merges"]] == [merge.gamma for merge in error.value.partial.merges]
    assert (refused["exact"], refused["complete"]) == (True, False)
    client.do("recluster", method="bounded")
    assert (client.widget.hierarchy.complete, client.widget.hierarchy.exact) == (True, False)
    client.do("rename", node=client.id("Age"), name="Years")
    assert client.until("done")["status"]["method"] == "bounded"
    client.do("example", name="xor")
    assert client.until("done")["status"]["method"] == "exact"


def test_a_warning_from_the_clustering_is_shown_and_given(connect):
    client = connect(ag.EmpiricalSource(ag.examples.paper().sample(30, seed=0)))
    assert "too many states" in client.until("done")["status"]["warnings"][0]
    with pytest.warns(ag.AICWarning, match="too many states"):
        assert client.widget.hierarchy.complete


@pytest.fixture
def gate(monkeypatch):
    """While it is closed, the clustering of a Markov tree keeps reporting progress after its first level."""
    opened = threading.Event()

    def held(source, progress, **options):
        def report(done, total):
            progress(done, total)
            while done and isinstance(source, ag.MarkovTree) and not opened.wait(0.005):
                progress(done, total)

        return ag.cluster(source, progress=report, **options)

    monkeypatch.setattr(clustering, "cluster", held)
    monkeypatch.setattr("aic_graph.progress._INTERVAL", 0)
    yield opened
    opened.set()


@pytest.mark.slow
def test_long_work_shows_progress_and_can_be_cancelled(connect, gate):
    client = connect(ag.examples.tree())
    working = client.until("working")
    assert len(working["nodes"]) == 7
    assert (working["status"]["progress"]["done"], working["status"]["progress"]["total"]) == (1, 6)
    client.do("cancel")
    stopped = client.until("stopped")
    assert [merge["label"] for merge in stopped["merges"]] == ["{B, D}"]
    gate.set()
    assert client.widget.hierarchy.complete
    assert len(client.until("done")["merges"]) == 6


def test_an_edit_does_not_wait_and_ends_the_old_work(connect, gate):
    client = connect(ag.examples.tree())
    client.until("working")
    old = client.widget._clustering
    client.do("set_kind", tree=False)
    assert client.widget.hierarchy.complete
    assert old.outcome(60).hierarchy is None


def test_a_late_result_never_replaces_a_newer_one(connect):
    release = threading.Event()
    client = connect(ag.EntropyFunction("xy", lambda names: release.wait(60) and 1.0))
    painter = client.widget._painter._job
    client.widget.model = ag.examples.xor()
    newer = client.until("done")
    release.set()
    painter.future.exception(60)
    assert client.until("done") == newer


def test_a_failure_in_the_background_is_shown_and_raised(connect):
    client = connect(ag.EntropyFunction("xy", lambda names: 1 / 0))
    assert "ZeroDivisionError" in client.until("failed")["status"]["error"]["message"]
    with pytest.raises(ZeroDivisionError):
        client.widget.hierarchy  # noqa: B018
    client.do("example", name="xor")
    assert client.widget.hierarchy.critical_values == [0.5]


@pytest.fixture
def slow_search(monkeypatch):
    """While it is closed, the exact search only reports progress; sampling is due at once."""
    opened = threading.Event()

    def held(source, method, progress, **options):
        while method == "exact" and not opened.wait(0.005):
            progress(0, 1)
        if method == "exact":
            return ag.cluster(source, progress=progress, **options)
        return ag.Hierarchy._from_levels(source, [Level(0.49, ((0, 1, 2),), (0.0, math.inf), 0.01)])

    monkeypatch.setattr(clustering, "cluster", held)
    monkeypatch.setattr(clustering, "_ESTIMATE_AFTER", 0)
    yield opened
    opened.set()


def test_a_sampled_estimate_shows_until_the_exact_search_ends(connect, slow_search):
    client = connect(ag.examples.xor())
    [merge] = client.until("working", clusters=True)["merges"]
    assert merge["sentence"] == "A, B and C merge at about 0.49 bits. Sampled, with a standard error of 0.01."
    assert (merge["style"], merge["range"]) == ("sampled", pytest.approx([0.47, 0.51]))
    slow_search.set()
    assert client.widget.hierarchy.exact
    assert client.until("done")["merges"][0]["range"] is None


def test_work_stops_when_nobody_is_left_and_starts_again_for_a_new_view(connect, slow_search, monkeypatch):
    client = connect(ag.examples.xor())
    job = client.widget._clustering.job
    monkeypatch.setattr(viewers, "_GRACE", 0)
    client.do("join", view="other")
    client.do("leave", view="other")
    assert not job.ended(0.6)
    client.do("leave", view="test")
    assert job.ended(60) and job.dropped
    slow_search.set()
    client.do("join", view="new")
    assert client.until("done")["exact"]


@pytest.mark.slow
def test_everything_works_where_no_thread_can_start(connect, monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    client = connect(ag.examples.load("alarm"))
    assert len(client.until("done")["nodes"]) == 37
    client.do("example", name="xor")
    client.do("observe", node=client.id("C"), state=1)
    assert client.do("shared", nodes=[*map(client.id, "AB")])["mmi"] == client.widget.hierarchy.critical_values[0] == 1
    assert "image/png" in client.widget._repr_mimebundle_()[0]
