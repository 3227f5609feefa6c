"""Beliefs, questions, labels, copies and the ways of looking at a large graph."""

import math

import pytest

import aic_graph as ag
from aic_widgets import HierarchyView


def test_beliefs_follow_the_evidence(connect):
    model = ag.examples.load("asia")
    client = connect(model)
    client.do("observe", node=client.id("xray"), state=0)
    found = client.do("beliefs", nodes=[client.id("lung")])
    assert found["variables"][str(client.id("lung"))]["p"] == pytest.approx(
        [*ag.marginal(model.given({"xray": "yes"}), "lung").values()]
    )
    assert found["evidence"] == pytest.approx(math.log10(ag.marginal(model, "xray")["yes"]))


def test_belief_bars_part_the_boxes_and_leave_the_positions_alone(connect):
    model = ag.examples.xor().with_positions({"A": (0, 0), "B": (70, 0), "C": (35, 70)})
    client = connect(model)
    client.do("bars", shown=True)
    a, b, c = client.until("done")["nodes"]
    assert b["x"] - a["x"] > a["width"] and c["y"] - a["y"] > a["height"]
    assert client.widget.model is model


def test_a_selection_can_be_clustered_alone_conditioned_on_or_set(connect):
    model = ag.examples.load("asia")
    client, chosen = connect(model), ["xray", "dysp", "bronc"]
    client.do("restrict", nodes=[*map(client.id, chosen)])
    client.do("assign_role", nodes=[client.id("smoke")], role="given")
    client.do("intervene", node=client.id("tub"), state=1)
    expected = ag.cluster(model.do({"tub": "no"}), variables=chosen, given=["smoke"])
    assert client.widget.hierarchy == expected
    assert client.do("fuse", step=0)["gamma"] == pytest.approx(expected.critical_values[0])
    shared = client.do("shared", nodes=[*map(client.id, chosen[:2])])["mmi"]
    assert shared == pytest.approx(ag.mutual_information(expected.model, ["xray"], ["dysp"], given=["smoke"]))
    namespace = {}
    exec(client.widget.to_python(), namespace)
    assert namespace["model"] == expected.model
    client.do("rename", node=client.id("tub"), name="tb")
    client.do("clear_question")
    assert client.widget.model.table("tb").tolist() == model.table("tub").tolist()
    assert client.widget.hierarchy.critical_values == pytest.approx(ag.cluster(model).critical_values)


def test_some_variable_is_always_left_to_cluster(connect):
    client = connect(ag.examples.xor())
    assert "No variable" in client.ask("assign_role", nodes=[*map(client.id, "ABC")], role="hidden")["error"]["message"]
    client.do("restrict", nodes=[client.id("A")])
    client.do("delete", nodes=[client.id("A")])
    assert client.widget.hierarchy.variables == ("B", "C")


def test_a_view_greys_what_its_hierarchy_left_out_and_still_folds(connect):
    hierarchy = ag.cluster(ag.examples.load("asia"), variables=["lung", "either", "xray", "dysp"], given=["smoke"])
    client = connect(HierarchyView(hierarchy))
    client.do("fold", clusters=[[*map(client.id, hierarchy.merges[0].cluster)]], folded=True)
    view = client.until("done")
    roles = {node["name"]: node["role"] for node in view["nodes"]}
    assert (roles["asia"], roles["smoke"], roles["lung"]) == ("hidden", "given", "clustered")
    assert [each["merge"] for each in view["folds"] + view["junctions"]] == [0, 1, 2]


def test_labels_and_comments_outlast_edits_and_start_no_clustering(connect):
    client = connect(ag.examples.xor())
    revision = client.until("done")["revision"]
    client.do("describe", node=client.id("C"), label="Odd", comment="A note")
    view = client.until("done")
    assert (view["revision"], view["nodes"][2]["label"], view["merges"][0]["label"]) == (revision, "Odd", "{A, B, Odd}")
    client.do("rename", node=client.id("C"), name="D")
    namespace = {}
    exec(client.widget.to_python(), namespace)
    assert (namespace["model"].labels, namespace["model"].comments) == ({"D": "Odd"}, {"D": "A note"})


def test_variables_paste_into_another_workbench_without_their_missing_parents(connect):
    first, second = connect(ag.examples.sprinkler()), connect()
    first.do("copy", nodes=[first.id("Rain"), first.id("WetGrass")])
    assert "A parent of Rain, WetGrass is not here" in second.do("paste")["notice"]
    assert second.widget.model.edges == (("Rain", "WetGrass"),)
    assert second.widget.model.table("WetGrass").tolist() == ag.examples.sprinkler().table("WetGrass")[0].tolist()


def test_merges_within_chance_are_marked(connect):
    with pytest.warns(ag.AICWarning, match="within chance"):
        hierarchy = ag.cluster(ag.EmpiricalSource(ag.examples.xor().sample(400, seed=0)[["A", "B"]]))
    [merge] = connect(HierarchyView(hierarchy)).until("done")["merges"]
    assert merge["chance"] and "Chance alone" in merge["sentence"]


@pytest.mark.slow
def test_a_large_graph_shows_its_groups_and_one_stays_open_through_an_edit(connect):
    edges = [((g, i // 2), (g, i), 0.02 + 0.001 * i) for g in range(6) for i in range(1, 15)]
    client = connect(ag.MarkovTree.binary_symmetric(edges + [((g, 0), (g + 1, 0), 0.4) for g in range(5)]))
    view = client.until("done")
    assert view["part"] == "overview"
    assert sorted(v for group in view["overviewBoxes"] for v in group["members"]) == [
        node["id"] for node in view["nodes"]
    ]
    members = next(group["members"] for group in view["overviewBoxes"] if group["role"] == "group")
    client.do("look", within=members, overview=True)
    client.until("done")
    client.do("move", places=[[members[0], -300, 5]])
    client.do("describe", node=members[0], label="first")
    client.do("add_state", node=members[1])
    drawn = {node["id"]: node for node in client.until("done")["nodes"] if "x" in node}
    assert ([*drawn], drawn[members[0]]["x"], client.widget.model.positions) == (sorted(members), -300, {})
    client.do("look", within=None, overview=False)
    assert all("x" in node for node in client.until("done")["nodes"])


def test_the_exported_page_is_that_of_the_hierarchy(connect):
    client = connect(ag.examples.xor())
    client.until("done")
    page = client.do("page")["content"].decode()
    assert page.lower().startswith("<!doctype html") and "0.5" in page
