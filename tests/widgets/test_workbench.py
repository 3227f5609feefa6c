import base64
import gzip
import itertools
import threading

import pytest

import aic_graph as ag
from aic_graph.formats import FORMATS, from_bytes, to_bytes
from aic_widgets import HierarchyView, Workbench
from aic_widgets.examples import MENU, example


def test_xor_from_nothing(connect):
    client = connect()
    a, b, c = (client.do("add_node", x=100 * i, y=50 * (i % 2))["made"] for i in range(3))
    client.do("add_edge", parent=a, child=c)
    client.do("add_edge", parent=b, child=c)
    client.do("apply_preset", node=c, kind="xor")
    assert client.widget.model == ag.examples.xor()
    assert client.widget.hierarchy.critical_values == [0.5]
    assert [merge["sentence"] for merge in client.until("done")["merges"]] == ["A, B and C merge: they share 0.5 bits."]


def test_the_model_is_a_trait_and_the_hierarchy_keeps_up(connect):
    client, seen = connect(), []
    bench = client.widget
    bench.observe(lambda change: seen.append((change.new, bench.hierarchy.model)), "model")
    bench.model = ag.examples.sprinkler().to_pgmpy()
    client.do("delete", nodes=[client.id("Cloudy")])
    client.do("undo")
    assert [len(model.variables) for model, _ in seen] == [4, 3, 4]
    assert all(model is clustered for model, clustered in seen)
    with pytest.raises(FileNotFoundError, match=r"alarm\.bif"):
        bench.model = "alarm.bif"
    assert bench.model == ag.examples.sprinkler()


def test_a_move_reaches_the_model_and_the_hierarchy_but_is_no_change(connect):
    client, changes = connect(ag.examples.xor()), []
    client.widget.observe(changes.append, "model")
    before = client.until("done")
    client.do("move", places=[[client.id("A"), -500, 7]])
    after = client.until("done")
    assert client.widget.hierarchy.model.positions["A"] == client.widget.model.positions["A"] == (-500, 7)
    assert (changes, after["revision"], after["nodes"][1:]) == ([], before["revision"], before["nodes"][1:])
    client.widget.model = ag.examples.xor().with_positions({"A": (0, 0), "B": (90, 0), "C": (0, 90)})
    assert [node["x"] for node in client.until("done")["nodes"]] == [0, 90, 0]


def test_a_refused_edit_changes_nothing(connect):
    client = connect(ag.examples.xor())
    assert "no row 5" in client.ask("set_rows", node=client.id("C"), rows=[[4, ["0", "1"]]])["error"]["message"]
    assert "cycle" in client.ask("add_edge", parent=client.id("C"), child=client.id("A"))["error"]["message"]
    assert "no longer" in client.ask("rename", node=-1, name="x")["error"]["message"]
    assert client.widget.model == ag.examples.xor()
    assert not client.widget._editor["undo"]


def test_an_unfinished_row_is_a_step_that_undo_and_redo_keep(connect):
    client = connect(ag.examples.xor())

    def unfinished():
        return [(row["row"], row["texts"]) for row in client.widget._editor["unfinished"]]

    for row in (1, 2):
        client.do("set_rows", node=client.id("C"), rows=[[row, ["0.5", "1"]]])
    problem = client.widget._editor["unfinished"][0]["problem"]
    assert (problem["message"], problem["total"]) == ("The sum is 1.5 instead of 1.", 1.5)
    assert client.widget.model == ag.examples.xor()
    client.do("undo")
    assert unfinished() == [(1, ("0.5", "1"))]
    client.do("redo")
    client.do("add_state", node=client.id("C"))
    client.do("add_state", node=client.id("B"))
    assert unfinished() == [(1, ("0.5", "1", None)), (3, ("0.5", "1", None))]
    client.do("discard_rows", node=client.id("C"), rows=[1, 3])
    assert unfinished() == []


def test_copies_land_in_view_on_a_free_place(connect):
    client = connect(ag.examples.xor().with_positions({"A": (0, 0), "B": (200, 0), "C": (100, 100)}))
    client.do("move", places=[[client.id("C"), 1200, 1150]])
    client.do("copy", nodes=[client.id("A")])
    for _ in range(3):
        client.do("paste", view=[1000, 1000, 1400, 1300], box=[120, 50])
    places = [client.widget.model.positions[name] for name in ("C", "A2", "A3", "A4")]
    assert all(1060 <= x <= 1340 and 1025 <= y <= 1275 for x, y in places)
    assert all(abs(a[0] - b[0]) >= 120 or abs(a[1] - b[1]) >= 50 for a, b in itertools.combinations(places, 2))


def test_an_observers_error_is_shown_and_the_edit_stands(connect):
    client = connect()
    client.widget.observe(lambda change: 1 / 0, "model")
    error = client.ask("add_node", x=0, y=0)["error"]
    assert error["message"] == "ZeroDivisionError: division by zero"
    assert "1 / 0" in error["traceback"]
    assert client.widget.model.variables == ("A",)


def test_observing_explains_away_and_observing_again_clears(connect):
    client = connect(ag.examples.xor())
    client.do("observe", node=client.id("C"), state=1)
    assert client.widget.model == ag.examples.xor().given({"C": 1})
    assert client.widget.hierarchy.clusters(0.9) == [{"A", "B"}]
    client.do("observe", node=client.id("A"), state=1)
    assert "Impossible evidence" in client.ask("observe", node=client.id("B"), state=1)["error"]["message"]
    client.do("observe", node=client.id("A"), state=0)
    assert client.widget.model.evidence == {"A": 0, "C": 1}
    client.do("observe", node=client.id("A"), state=0)
    client.do("observe", node=client.id("C"), state=1)
    assert client.widget.model == ag.examples.xor()


def test_measures_of_a_selection(connect):
    model = ag.examples.load("asia")
    client = connect(model)
    client.until("done")
    for names in (["lung", "either"], ["smoke", "lung", "dysp"]):
        shared = client.do("shared", nodes=[*map(client.id, names)])
        assert (shared["entropy"], shared["mmi"]) == pytest.approx((ag.entropy(model, names), ag.mmi(model, names)))
    [lung] = client.do("marginals", nodes=[client.id("lung")])["variables"]
    assert dict(zip(lung["states"], lung["p"], strict=True)) == pytest.approx({"yes": 0.055, "no": 0.945})


def test_big_tables_are_paged(connect):
    tables = {**dict.fromkeys("ABCDEFGH", (0.5, 0.5)), "Z": [[i / 256, 1 - i / 256] for i in range(256)]}
    client = connect(ag.BayesianNetwork(tables, {"Z": [*"ABCDEFGH"]}))
    table = client.do("table", node=client.id("Z"), page=99)
    assert (table["page"], table["pages"], len(table["rows"])) == (2, 3, 16)
    assert table["rows"][0] == {
        "index": 240,
        "given": [*"11110000"],
        "cells": ["0.9375", "0.0625"],
        "values": [0.9375, 0.0625],
    }


@pytest.mark.parametrize("format", FORMATS, ids=lambda each: each.name)
def test_every_format_downloads_and_opens(connect, format):
    client = connect(ag.examples.sprinkler())
    assert format.extensions[0] in [each["extension"] for each in client.widget._editor["formats"]]
    saved = client.do("download", extension=format.extensions[0])
    assert ("names" in saved["notice"]) == (format.name == "uai")
    client.do("example", name="empty-tree")
    client.do("open", filename="no extension", content=gzip.compress(saved["content"]))
    assert client.widget.hierarchy.critical_values == pytest.approx(ag.cluster(ag.examples.sprinkler()).critical_values)


def test_only_the_own_format_holds_evidence_and_the_others_say_so(connect):
    model = ag.examples.sprinkler().given({"Rain": "no"})
    client = connect(model)
    assert from_bytes(client.do("download", extension=".aic.json")["content"]) == model
    assert "without its observations" in client.do("download", extension=".bif")["notice"]
    assert ag.BayesianNetwork.from_pgmpy(client.widget.to_pgmpy()) == model.model


def test_a_bad_upload_is_refused_by_name(connect):
    client = connect(ag.examples.xor())
    error = client.ask("open", filename="cut.bif", content=to_bytes(ag.examples.sprinkler(), "bif")[:-30])["error"]
    assert "cut.bif" in error["message"]
    assert client.widget.model == ag.examples.xor()


def test_every_example_in_the_menu_loads():
    sizes = {name: len(example(name).variables) for titles in MENU.values() for name in titles}
    assert (sizes["empty-network"], sizes["alarm"], sizes["andes"]) == (0, 37, 223)


def test_pictures(connect, tmp_path):
    client = connect(ag.BayesianNetwork({"$a_{": [0.5, 0.5], "<b>": [[1, 0], [0, 1]]}, {"<b>": ["$a_{"]}))
    client.widget.save_picture(tmp_path / "graph.PNG", 0.5)
    assert (tmp_path / "graph.PNG").read_bytes().startswith(b"\x89PNG")
    assert b"<svg" in client.do("picture", suffix="svg", gamma=None, dendrogram=True)["content"]
    with pytest.raises(ag.InputError, match=r"\.png"):
        client.widget.save_picture(tmp_path / "graph.doc")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("build", "text"),
    [
        (Workbench, "<Workbench: 0 variables>"),
        (lambda: Workbench(ag.examples.xor()), "<Workbench: 3 variables>"),
        (lambda: HierarchyView(ag.cluster(ag.examples.tree())), "<HierarchyView: 7 variables>"),
    ],
)
def test_the_display_has_a_stable_text_and_a_still_picture(connect, build, text):
    data, _ = connect(build()).widget._repr_mimebundle_()
    assert set(data) == {"text/plain", "image/png", "application/vnd.jupyter.widget-view+json"}
    assert data["text/plain"] == text
    assert base64.b64decode(data["image/png"]).startswith(b"\x89PNG")


def test_two_workbenches_share_nothing(connect):
    first, second = connect(ag.examples.xor()), connect(ag.examples.xor())
    first.do("delete", nodes=[first.id("A")])
    second.do("undo")
    assert (first.widget.model.variables, second.widget.model) == (("B", "C"), ag.examples.xor())


def test_edits_from_the_page_and_from_a_cell_may_come_at_once(connect):
    client = connect()
    clicks = threading.Thread(target=lambda: [client.do("add_node", x=60 * i, y=0) for i in range(8)])
    clicks.start()
    sizes = [len(client.widget.hierarchy.variables) for _ in range(20)]
    clicks.join()
    assert sizes == sorted(sizes)
    assert len(client.widget.hierarchy.variables) == len(client.until("done")["nodes"]) == 8


def test_bad_arguments():
    with pytest.raises(ag.InputError, match="'bounded'"):
        Workbench(method="bound")
    with pytest.raises(ag.InputError, match="time_limit"):
        Workbench(time_limit=-1)
    with pytest.raises(ag.InputError, match="number of bits, not 'a'"):
        Workbench(gamma="a")
    with pytest.raises(ag.InputError, match=r"ag\.cluster"):
        HierarchyView(ag.examples.xor())


def test_a_misspelt_path_is_refused_before_any_work_is_lost():
    with pytest.raises(ag.InputError, match=r"no option 'pth'\. Did you mean 'path'\?"):
        Workbench(pth="mine.aic.json")
