import re

import pytest
from driver import expect, show

import aic_graph as ag

HELD_SEARCH = """import threading, aic_widgets.clustering
released = threading.Event()
def held(source, method, progress, **options):
    while method == "exact" and not released.wait(0.05):
        progress(0, 1)
    if method == "exact":
        aic_widgets.clustering.cluster = ag.cluster
        return ag.cluster(source, progress=progress, **options)
    return ag.cluster(source, method=method, progress=progress, time_limit=20)  # enough on a busy machine too
aic_widgets.clustering.cluster = held
"""


def test_explore_alarm(lab):
    hierarchy = ag.cluster(ag.examples.load("alarm"))
    bench = show(lab, "Workbench()")
    bench.choose("Examples", "alarm")
    expect(bench.nodes).to_have_count(37)
    bench.settle().press("Next merge")
    for name in hierarchy.merges[0].cluster:
        expect(bench.sentence).to_contain_text(name)
    expect(bench.sentence).to_contain_text(f"they share {hierarchy.critical_values[0]:.3g} bits")
    bench.field("γ, in bits").focus()
    bench.keys(*["ArrowRight"] * 11)
    clusters = hierarchy.clusters(hierarchy.critical_values[12])
    expect(bench.outlines).to_have_count(len(clusters))

    bench.type_into("Find a variable", "hrbp")
    bench.keys("Enter")
    expect(bench.field("Name")).to_have_value("HRBP")
    bench.part("footer").scroll_into_view_if_needed()
    expect(bench.part("leaf").filter(has_text="HRBP")).to_be_in_viewport()
    bench.press("Back to the clusters")
    bench.press("Fit to view")

    largest = max(clusters, key=len)
    gamma = min(merge.gamma for merge in hierarchy.merges if merge.cluster == largest)
    bench.part("cluster").filter(has_text=f"{gamma:.3g}").first.click()
    expect(bench.part("figure").first).to_contain_text(f"{gamma:.3g} bits")
    bench.press("Collapse the cluster")
    for part in ("node", "leaf"):
        expect(bench.part(part)).to_have_count(37 - len(largest) + 1)
    bench.part("folded").dblclick()
    expect(bench.nodes).to_have_count(37)


def test_the_slider_and_its_buttons_send_nothing_to_the_kernel(lab):
    view = show(lab, 'HierarchyView(ag.cluster(ag.examples.load("asia")))')
    at_first = view.outlines.count()
    expect(view.button("Examples")).to_have_count(0)
    lab.sent.clear()
    track = view.field("γ, in bits").bounding_box()
    y = track["y"] + track["height"] / 2
    view.drag((track["x"] + 8, y), (track["x"] + 0.37 * track["width"], y))
    expect(view.sentence).to_have_text("lung and either merge: they share 0.267 bits.")
    expect(view.outlines).to_have_count(2)
    view.press("Next merge")
    expect(view.outlines).to_have_count(3)
    view.press("Play")
    expect(view.outlines).to_have_count(at_first)
    view.press("Previous merge")
    expect(view.outlines).to_have_count(5)
    view.press("All levels")
    expect(view.outlines).to_have_count(6)
    assert lab.comm_messages() == 0
    view.node("lung").click()
    expect(view.part("state").first).to_contain_text("5.5%")
    assert lab.comm_messages() > 0  # so the count above would have seen one


def test_the_dendrogram_and_the_canvas_are_linked(lab):
    view = show(lab, "HierarchyView(ag.cluster(ag.examples.paper()), gamma=1)")
    expect(view.outlines).to_have_count(1)  # clusters share more than γ
    view.node("3").hover()
    expect(view.root.locator(".aic-leaf.aic-hovered text")).to_have_text("3")
    junction = view.part("junction").filter(has_text="4 and 5").locator("circle")
    junction.hover()
    expect(view.root.locator(".aic-node.aic-hovered > text")).to_have_text(["4", "5"])
    junction.click()
    view.node("6").click(modifiers=["Shift"])
    expect(view.root.locator(".aic-leaf.aic-selected text")).to_have_text(["4", "5", "6"])
    expect(view.part("figure").locator("b")).to_have_text(["0 bits", "2 bits"])


def test_the_curve_and_the_fuse_table_follow_the_slider(lab):
    view = show(lab, "Workbench(ag.examples.paper())")
    view.root.get_by_role("tab", name="Dilworth curve").click()
    view.part("corner-point").nth(1).click()
    expect(view.sentence).to_contain_text("4 and 5 merge")
    expect(view.part("curve")).to_contain_text("4 − 3γ")
    view.root.get_by_role("tab", name="Fuse table").click()
    expect(view.part("least")).to_have_text(["−1", "−1"])
    view.part("least").last.hover()
    expect(view.root.locator(".aic-node.aic-hovered > text")).to_have_text(["4", "5"])
    view.press("Previous merge")
    expect(view.part("least")).to_have_text(["−2"])


def test_clicking_a_state_observes_it_and_clicking_again_clears_it(lab):
    bench = show(lab, "Workbench(ag.examples.xor())")

    def observe(name, state):
        bench.node(name).click()
        bench.root.get_by_role("button", name=f"Observe {name} = {state}").click()
        bench.settle()

    observe("C", 1)
    expect(bench.sentence).to_have_text("A and B merge: they share 1 bit.")
    observe("A", 0)
    observe("B", 0)
    expect(bench.notice).to_contain_text("Impossible evidence: A=0, B=0, C=1 has probability zero.")
    observe("A", 0)
    observe("C", 1)
    expect(bench.sentence).to_have_text("A, B and C merge: they share 0.5 bits.")


def test_long_work_can_be_cancelled_and_never_blocks_the_page(lab):
    slow = "ag.EntropyFunction(range(12), lambda names: (len(names) > 2 and time.sleep(0.3)) or min(len(names), 6))"
    bench = show(lab, "import time\nbench = Workbench()\nbench")
    lab.evaluate(f"setattr(bench, 'model', {slow})")
    expect(bench.part("progress")).to_contain_text("Clustering: 0 of 11 merges proved")
    bench.button("Cancel").click()
    expect(bench.part("progress")).to_contain_text("Cancelled")
    bench.choose("Examples", "XOR")
    expect(bench.sentence).to_have_text("A, B and C merge: they share 0.5 bits.")
    expect(bench.part("progress")).to_have_count(0)


def test_one_click_gives_a_bounded_hierarchy_when_the_exact_one_is_out_of_reach(lab):
    try:
        # A short time limit rules out an interim estimate, which a busy machine would otherwise reach first.
        bench = show(lab, 'budget = ag.set_memory_budget(1e5)\nWorkbench(ag.examples.load("insurance"), time_limit=19)')
        expect(bench.part("progress")).to_contain_text(re.compile(r"out of reach\. Showing the \d+ levels? proved"))
        expect(bench.outlines.first).to_be_visible()
        expect(bench.part("unproved")).to_have_count(0)
        bench.press("Use the bounded method")
        expect(bench.part("badge")).to_have_text("not exact")
        expect(bench.part("junction").filter(has=lab.page.locator(".aic-interval")).first).to_contain_text("Not proved")
        expect(bench.part("progress")).to_have_count(0)
    finally:
        lab.evaluate("ag.set_memory_budget(budget)")


def test_zoom_pan_and_fit(lab):
    view = show(lab, "HierarchyView(ag.cluster(ag.examples.sprinkler()))")
    view.node("Rain").click()
    fitted = view.node("Rain").bounding_box()
    lab.page.mouse.wheel(0, -300)
    frame = view.canvas.bounding_box()
    view.drag((frame["x"] + 10, frame["y"] + 10), (frame["x"] + 60, frame["y"] + 10))
    assert view.node("Rain").bounding_box()["width"] > 1.5 * fitted["width"]
    assert round(view.centre("Rain")[0] - fitted["x"] - fitted["width"] / 2) in (49, 50, 51)
    view.press("Fit to view")
    assert view.node("Rain").bounding_box() == fitted


def test_belief_bars(lab):
    bench = show(lab, 'bench = Workbench(ag.examples.load("asia"))\nbench')
    plain = bench.centre("lung")
    bench.press("Beliefs")
    expect(bench.field("lung = yes")).to_contain_text("5.5%")
    revision = bench.part("outlines").get_attribute("data-revision")
    bench.field("xray = yes").click()
    expect(bench.field("lung = yes")).to_contain_text("48.9%")
    expect(bench.part("evidence")).to_contain_text("P(evidence) = 0.11")
    expect(bench.part("outlines")).not_to_have_attribute("data-revision", revision)
    bench.node("smoke").click(position={"x": 30, "y": 8})
    bench.keys("1")
    expect(bench.part("evidence")).to_contain_text("2 observed, P(evidence) = 0.0759")
    bench.picture("beliefs")
    assert not bench.overlapping()
    bench.press("Clear the observations")
    expect(bench.field("lung = yes")).to_contain_text("5.5%")
    bench.press("Beliefs")
    assert bench.centre("lung") == pytest.approx(plain)
    assert lab.evaluate("bench.model == ag.examples.load('asia')")


def test_data_and_gaussians_show_their_distributions(lab):
    view = show(lab, "Workbench(ag.EmpiricalSource({'a': [0, 0, 0, 1] * 50, 'b': [0, 0, 1, 1] * 50}))")
    view.press("Beliefs")
    expect(view.field("a = 0")).to_contain_text("75%")
    view = show(lab, "Workbench(ag.GaussianSource([[4, 1, 0], [1, 1, 0], [0, 0, 9]], 'xyz'))")
    view.node("x").click()
    view.keys("b")
    expect(view.part("bell").locator("text")).to_have_text([f"σ = {sigma}" for sigma in (2, 1, 3, 2)])
    view.picture("gaussian")


def test_modules_lead_and_explain_themselves(lab):
    hierarchy = ag.cluster(ag.examples.load("alarm"))
    modules = hierarchy.modules()
    bench = show(lab, 'Workbench(ag.examples.load("alarm"))')
    entries = bench.part("modules").locator(".aic-cluster")
    expect(entries.locator("span")).to_have_text([*map(hierarchy.name_of, modules)])
    bench.picture("modules")
    entries.nth(1).click()
    expect(bench.part("explanation").locator("p")).to_have_text([*hierarchy.explain(modules[1]).sentences])
    bench.picture("explanation")
    bench.press("Open the cluster")
    expect(bench.nodes).to_have_count(len(modules[1]))
    bench.press("Beliefs")
    expect(bench.part("belief").first).to_contain_text("%")
    assert not bench.overlapping()
    bench.picture("opened-with-bars")


def test_questions_on_a_selection(lab):
    bench = show(lab, "bench = Workbench(ag.examples.sprinkler())\nbench")
    bench.node("Rain").click()
    bench.node("Sprinkler").click(modifiers=["Shift"])
    bench.press("Cluster only these")
    expect(bench.part("role-hidden")).to_have_count(2)
    bench.node("Cloudy").click()
    bench.press("Condition on")
    expect(bench.sentence).to_contain_text("independent")
    assert lab.evaluate("[bench.hierarchy.hidden, bench.hierarchy.given]") == [["WetGrass"], ["Cloudy"]]
    bench.node("Sprinkler").click()
    bench.field("Intervene on Sprinkler").select_option(index=2)
    expect(bench.part("cut")).to_have_count(1)
    bench.settle().picture("questions")
    assert lab.evaluate("bench.model.parents('Sprinkler')") == []
    bench.press("Cluster the whole model again")
    assert lab.evaluate("bench.hierarchy == ag.cluster(ag.examples.sprinkler())")


def test_a_large_graph_starts_as_an_overview_and_opens_a_group(lab):
    bench = show(lab, HELD_SEARCH + 'Workbench(ag.examples.load("andes"))')
    expect(bench.part("progress")).to_contain_text(
        re.compile("Showing (a sampled|an unsettled) estimate. Exact search")
    )
    expect(bench.part("badge")).to_have_text(re.compile("sampled|unsettled"))
    bench.picture("overview-sampled")
    lab.evaluate("released.set()")
    expect(bench.part("progress")).to_have_count(0)
    expect(bench.part("badge")).to_have_count(0)
    bench.settle().picture("overview")
    module = bench.part("role-group").first
    size = int(re.search(r"(\d+) variables", module.get_attribute("aria-label"))[1])
    module.dblclick()
    expect(bench.nodes).to_have_count(size)
    bench.nodes.first.click()
    expect(bench.part("grid")).to_be_visible()
    bench.settle().picture("opened")
    bench.press("Whole graph")
    expect(bench.nodes).to_have_count(223)
    bench.press("Overview")
    expect(module).to_be_visible()
