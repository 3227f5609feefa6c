import re

import pytest
from driver import Driver, expect, show


def test_the_whole_widget_fits_a_low_screen(lab):
    lab.page.set_viewport_size({"width": 1366, "height": 650})
    bench = show(lab, 'Workbench(ag.examples.load("alarm"))')
    bench.root.scroll_into_view_if_needed()
    bench.picture("low")
    for part in ("toolbar", "canvas", "track", "footer"):
        expect(bench.part(part)).to_be_in_viewport(ratio=1)


def test_on_a_narrow_screen_selecting_a_variable_brings_its_table_into_view(lab):
    lab.page.set_viewport_size({"width": 700, "height": 650})
    lab.page.evaluate("jupyterapp.shell.collapseLeft()")
    try:
        bench = show(lab, "Workbench(ag.examples.sprinkler())")
        bench.node("WetGrass").click()
        expect(bench.part("grid")).to_be_in_viewport(ratio=0.99)
        bench.picture("narrow")
        parts = bench.root.locator(".aic-toolbar, .aic-picture, .aic-gamma, .aic-inspector, .aic-scroller, .aic-footer")
        wide = parts.evaluate_all("parts => parts.filter(p => p.scrollWidth > p.clientWidth).map(p => p.className)")
        assert wide == []
    finally:
        lab.page.set_viewport_size({"width": 1366, "height": 900})
        lab.page.evaluate("jupyterapp.shell.expandLeft()")


def test_the_dark_theme(lab):
    lab.page.emulate_media(color_scheme="dark")
    try:
        bench = show(lab, "Workbench(ag.examples.sprinkler())")
        expect(bench.root).to_have_css("background-color", "rgb(33, 33, 33)")
        label = bench.part("leaf").locator("text").first.evaluate("text => getComputedStyle(text).fill")
        assert min(map(float, re.findall(r"[\d.]+", label))) > 0.8
    finally:
        lab.page.emulate_media(color_scheme="light")


def test_two_fingers_zoom(lab):
    bench = show(lab, "Workbench(ag.examples.sprinkler())")
    before, (x, y) = bench.node("Rain").bounding_box(), bench.centre("Rain")
    touch = lab.page.context.new_cdp_session(lab.page)
    for kind, reach in (("touchStart", 40), ("touchMove", 60), ("touchMove", 80), ("touchEnd", None)):
        fingers = [{"x": x + side * reach, "y": y, "id": side + 1} for side in (-1, 1)] if reach else []
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    assert bench.settle().node("Rain").bounding_box()["width"] == pytest.approx(2 * before["width"], rel=0.02)
    assert bench.centre("Rain") == pytest.approx((x, y), abs=2)


def test_work_goes_on_until_the_last_view_is_removed(lab):
    lab.run(
        "import time, aic_graph as ag, aic_widgets, ipywidgets\n"
        "slow = ag.EntropyFunction(range(60), lambda names: time.sleep(0.05) or min(len(names), 30))\n"
        "bench = aic_widgets.Workbench(slow)\n"
        "boxes = [ipywidgets.VBox([bench]) for _ in range(2)]\n"
        "display(*boxes)"
    )
    second = Driver(lab.page, 1)
    expect(second.part("progress")).to_contain_text("Clustering")
    lab.evaluate("boxes[0].close()")
    expect(lab.page.locator(".aic-widget")).to_have_count(1)
    assert lab.evaluate("bench._clustering.job.ended(4)") is False
    lab.evaluate("boxes[1].close()")
    assert lab.evaluate("bench._clustering.job.ended(30) and bench._clustering.job.dropped") is True
