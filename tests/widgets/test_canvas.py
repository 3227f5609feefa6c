"""What the kernel draws for the canvas: layouts for its shape, belief bars, and the colours of groups."""

import math
import time

import pytest

import aic_graph as ag
from aic_graph.drawing import tinted_groups
from aic_graph.hierarchy.level import Level
from aic_widgets import HierarchyView


def fills(client):
    """The colour of each variable that has one, by name, once the newest groups are sent."""
    view, widget, deadline = client.until("done"), client.widget, time.monotonic() + 60
    while widget._groups.get("serial") != view["serial"]:
        assert time.monotonic() < deadline
        time.sleep(0.005)
    names = {node["id"]: node["name"] for node in view["nodes"]}
    return {names[node]: group["tint"]["fill"] for group in widget._groups["groups"] for node in group["members"]}


def figure_fills(hierarchy):
    return {name: group.tint.fill for group in tinted_groups(hierarchy) if group.tint for name in group.members}


def extent(view):
    return [max(node[axis] for node in view["nodes"]) - min(node[axis] for node in view["nodes"]) for axis in "xy"]


def three_pairs():
    return ag.MarkovTree.binary_symmetric(
        [("a", "b", 0.01), ("b", "c", 0.4), ("c", "d", 0.02), ("d", "e", 0.4), ("e", "f", 0.03)]
    )


def test_groups_have_the_colours_of_the_figures_and_keep_them_through_edits(connect):
    client = connect(three_pairs())
    before = fills(client)
    assert before == figure_fills(ag.cluster(three_pairs())) and len(set(before.values())) == 3
    client.do("delete", nodes=[client.id("a"), client.id("b")], edges=[])
    client.do("rename", node=client.id("c"), name="z")
    expected = {"z": before["c"], **{name: before[name] for name in "def"}}
    assert figure_fills(client.widget.hierarchy) == fills(client) == expected
    assert figure_fills(ag.cluster(client.widget.model)) != expected  # so the colours were indeed handed on


@pytest.mark.slow
def test_a_graph_is_laid_out_for_the_shape_of_the_canvas(connect):
    client = connect(ag.examples.load("child"))
    for width, height in ((1100, 250), (350, 700)):
        client.do("resize", width=width, height=height)
        across, down = extent(client.until("done"))
        assert across < 1.4 * width and down < 1.4 * height
    assert client.widget.model.positions == {}


def test_a_new_canvas_leaves_the_positions_of_a_drawing_alone(connect):
    client = connect(three_pairs())
    client.do("move", places=[[client.id("a"), 500, 0]])
    before = client.until("done")
    client.do("resize", width=200, height=900)
    after = client.until("done")
    assert (after["nodes"], after["frame"]) == (before["nodes"], before["frame"])


def test_bars_go_on_chosen_variables(connect):
    client = connect(three_pairs())

    def barred(**arguments):
        client.do("bars", **arguments)
        return "".join(node["name"] for node in client.until("done")["nodes"] if "states" in node)

    assert barred(shown=True, nodes=[client.id("a"), client.id("c")]) == "ac"
    assert barred(shown=False, nodes=[client.id("a")]) == "c"
    assert barred(shown=True) == "abcdef"
    assert barred(shown=False, nodes=[client.id("b")]) == "acdef"
    assert barred(shown=False) == ""


@pytest.mark.slow
def test_bars_with_a_layout_of_their_own_stay_put_and_change_no_position(connect):
    client = connect(three_pairs())
    client.do("resize", width=500, height=400)
    client.do("move", places=[[client.id(name), 50 * i, 0] for i, name in enumerate("abcdef")])
    positions = client.widget.model.positions
    client.do("bars", shown=True)
    view = client.until("done")
    assert extent(view)[1] > 0  # one row of bars would be too small to read
    across, down = view["stretch"]
    client.do("move", places=[[client.id("a"), -300 / across, 40 / down]])
    client.do("observe", node=client.id("f"), state=0)
    places = [(node["x"], node["y"]) for node in client.until("done")["nodes"]]
    assert places == [pytest.approx((-300, 40)), *((node["x"], node["y"]) for node in view["nodes"][1:])]
    assert client.widget.model.positions == positions


def test_an_unsettled_merge_is_marked_and_no_error_of_zero_is_shown(connect):
    levels = [Level(0.8, ((0, 1),), (0, math.inf), 0.0), Level(0.1, (tuple(range(6)),), (0, math.inf), 0.002)]
    levels[1] = levels[1]._replace(settled=False)
    view = connect(HierarchyView(ag.Hierarchy._from_levels(three_pairs(), levels))).until("done")
    assert [(merge["style"], merge["range"]) for merge in view["merges"]] == [("sampled", None), ("unsettled", None)]
    assert not any("standard error" in merge["sentence"] for merge in view["merges"])
    assert "Unsettled" in view["merges"][1]["sentence"] and not view["settled"]
