"""The canvas on a laptop and on a projector: the size of its text, the panes round it, and what it marks."""

import re

import pytest
from driver import Driver, expect, show

LAPTOP = {"width": 1366, "height": 768}
PROJECTOR = {"width": 1920, "height": 1080}

# Each text on the canvas, with its size on the screen and whether it lies wholly on the canvas.
TEXTS = """(canvas) => {
    const frame = canvas.getBoundingClientRect();
    return [...canvas.querySelectorAll("text")].map((text) => {
        const box = text.getBoundingClientRect();
        return {
            text: text.textContent,
            size: parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a,
            inside: box.left >= frame.left && box.right <= frame.right
                && box.top >= frame.top && box.bottom <= frame.bottom,
        };
    });
}"""


@pytest.fixture
def laptop(lab):
    lab.page.set_viewport_size(LAPTOP)
    return lab


def readable_texts(view, smallest=10):
    texts = view.canvas.evaluate(TEXTS)
    assert [text for text in texts if text["size"] < smallest - 0.01 or not text["inside"]] == []
    return [text["text"] for text in texts]


def picture(view, name):
    # To the centre, since a scroll to the nearest edge is rounded, and can hide a fraction of a pixel.
    view.root.evaluate("(root) => root.scrollIntoView({block: 'center'})")
    view.picture(name)


@pytest.mark.parametrize("name", ["asia", "alarm", "hepar2", "andes", "ecoli70"])
def test_the_first_view_has_no_text_under_10_pixels(laptop, name):
    bench = show(laptop, f'bench = Workbench(ag.examples.load("{name}"))\nbench')
    expect(bench.part("groups")).to_be_visible()
    texts = readable_texts(bench.settle())
    assert len(texts) >= bench.nodes.count() > 1
    expect(bench.part("strip")).not_to_contain_text("Zoom in")
    picture(bench, f"first-{name}")
    expect(bench.root).to_be_in_viewport(ratio=1)
    if name == "andes":
        bench.press("Whole graph")
        expect(bench.part("strip")).to_contain_text("Zoom in for")
        few = len(readable_texts(bench))
        picture(bench, "whole-andes")
        for _ in range(3):
            bench.press("Zoom in")
        assert len(bench.canvas.evaluate(TEXTS)) > few
    laptop.evaluate("bench.close()")  # so that an exact search does not slow the next test


def test_alarm_is_presented_with_all_its_beliefs(lab):
    lab.page.set_viewport_size(PROJECTOR)
    bench = show(lab, 'Workbench(ag.examples.load("alarm"))')
    bench.press("Beliefs")
    bench.press("Present")
    try:
        expect(bench.part("toolbar")).to_have_count(0)
        expect(bench.part("inspector")).to_have_count(0)
        expect(bench.field("BP = LOW")).to_contain_text("39%")
        lab.page.wait_for_function("document.querySelector('.aic-canvas').clientWidth === 1920")
        bench.keys("PageDown", "ArrowRight", "ArrowRight", "PageUp")
        expect(bench.part("reading")).to_contain_text("2 clusters")
        texts = readable_texts(bench, smallest=13)
        assert sum(text.endswith("%") for text in texts) == 105  # every state of alarm
        assert not bench.overlapping()
        before = bench.centre("HR")
        bench.field("BP = LOW").click()
        expect(bench.field("BP = LOW")).to_contain_text("100%")
        assert bench.settle().centre("HR") == pytest.approx(before, abs=30)
        bench.picture("present")
    finally:
        bench.keys("Escape")
    expect(bench.part("toolbar")).to_be_visible()


def test_bars_on_chosen_variables_and_a_wide_table(laptop):
    bench = show(laptop, 'Workbench(ag.examples.load("alarm"))')
    usual = bench.node("CATECHOL").bounding_box()["width"]
    bench.node("CATECHOL").click()
    expect(bench.part("grid")).to_be_visible()
    assert bench.settle().node("CATECHOL").bounding_box()["width"] > 0.85 * usual
    assert len(readable_texts(bench)) >= 35
    picture(bench, "wide-table")

    for name in ("BP", "HR"):
        bench.node(name).click(modifiers=["Shift"])
    bench.settle().press("Bars on the canvas")
    expect(bench.part("barred")).to_have_count(3)
    expect(bench.root.locator("select[aria-label^=Intervene]")).to_have_count(0)
    expect(bench.field("BP = LOW")).to_contain_text("39%")
    assert "39%" in readable_texts(bench)
    picture(bench, "chosen-bars")


@pytest.mark.parametrize(
    ("name", "variable"), [("insurance", "CarValue"), ("child", "Disease"), ("water", "CBODN_12_15")]
)
def test_a_wide_table_hides_no_name_of_the_graph(laptop, name, variable):
    bench = show(laptop, f'Workbench(ag.examples.load("{name}"))')
    bench.node(variable).click()
    expect(bench.part("grid")).to_be_visible()
    texts = readable_texts(bench.settle())
    assert len(texts) >= bench.nodes.count()
    expect(bench.part("strip")).not_to_contain_text("Zoom in")
    buttons = bench.part("corner").bounding_box()
    for box in (each.bounding_box() for each in bench.part("box").all()):
        assert box["x"] + box["width"] <= buttons["x"] or box["y"] >= buttons["y"] + buttons["height"]
    picture(bench, f"wide-table-{name}")


def test_the_panes_fold_away(laptop):
    bench = show(laptop, 'Workbench(ag.examples.load("asia"))')
    before, height = bench.canvas.bounding_box(), bench.root.bounding_box()["height"]
    bench.press("Hide the side panel")
    bench.press("Hide the lower pane")
    expect(bench.part("dendrogram")).to_have_count(0)
    after = bench.canvas.bounding_box()
    assert after["width"] > before["width"] + 250 and after["height"] > before["height"] + 100
    assert bench.root.bounding_box()["height"] == pytest.approx(height, abs=2)
    picture(bench, "folded")
    bench.root.get_by_role("tab", name="Dendrogram").click()
    expect(bench.part("leaf")).to_have_count(8)


def test_forward_is_to_the_right(laptop):
    view = show(laptop, "HierarchyView(ag.cluster(ag.examples.tree()))")
    assert view.button("Previous merge").bounding_box()["x"] < view.button("Next merge").bounding_box()["x"]
    places = []
    for _ in range(3):
        view.press("Next merge")
        places.append(float(view.field("γ, in bits").input_value()))
    assert 0 < places[0] < places[1] < places[2]


def test_a_notice_covers_nothing_and_goes_away(laptop):
    bench = show(laptop, "Workbench(ag.examples.sprinkler())")
    bench.connect("WetGrass", "Cloudy")
    expect(bench.notice).to_contain_text("cycle")
    canvas = bench.canvas.bounding_box()
    assert bench.notice.bounding_box()["y"] >= canvas["y"] + canvas["height"]
    picture(bench, "notice")
    expect(bench.notice).to_have_count(0)


def test_a_tree_shows_its_root_and_the_bits_on_its_edges(laptop):
    bench = show(laptop, "Workbench(ag.examples.tree())")
    expect(bench.part("tag")).to_have_count(6)
    assert sorted(bench.part("tag").all_text_contents()) == ["0.119", "0.278", "0.39", "0.531", "0.714", "0.859"]
    expect(bench.root.locator(".aic-node[aria-label=A] .aic-note")).to_have_text("root")
    expect(bench.part("note")).to_have_count(1)
    picture(bench, "tree")


def test_a_model_that_is_loading_says_so(laptop):
    laptop.run(
        "import threading, aic_graph as ag, aic_widgets.painter as painter\n"
        "from aic_widgets import Workbench\n"
        "released, lay_out = threading.Event(), painter.lay_out\n"
        "painter.lay_out = lambda *arguments: released.wait(60) and lay_out(*arguments)\n"
        "bench = Workbench(ag.MarkovTree.binary_symmetric([(i // 2, i, 0.1) for i in range(1, 90)]))\n"
        "bench"
    )
    try:
        expect(laptop.page.locator(".aic-sentence")).to_have_text("Loading the model…")
        expect(laptop.page.locator(".aic-welcome")).to_contain_text(re.compile("Laying out 90 variables"))
        picture(Driver(laptop.page), "loading")
    finally:
        laptop.evaluate("[setattr(painter, 'lay_out', lay_out), released.set(), bench.close()]")
