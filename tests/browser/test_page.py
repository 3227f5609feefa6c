"""The exported page, opened from a file with the network blocked."""

import math
import re

import pytest
from driver import Driver, expect, show

import aic_graph as ag

HOSTILE = '</script><img src=x onerror="window.pwned=1"><!--$script'

# What a view draws of a hierarchy. The dendrogram's merges are placed as shares of the way from the first to the last.
DRAWN = """(root) => {
    const all = (selector) => [...root.querySelectorAll(selector)];
    const xs = all(".aic-junction .aic-reach").map((path) => path.getBBox().x + path.getBBox().width);
    const fill = (node) => node.style.getPropertyValue("--fill");
    const look = (shape) => [shape.getAttribute("class"), shape.style.cssText, shape.textContent];
    return {
        tints: Object.fromEntries(all(".aic-node").map((node) => [node.ariaLabel, fill(node)])),
        outlines: all(".aic-outline").map(look),
        rows: all(".aic-leaf text").map((text) => text.textContent),
        merges: all(".aic-junction").map(look),
        places: xs.map((x) => Math.round((100 * (x - xs.at(-1))) / Math.abs(xs[0] - xs.at(-1)))),
        errorBars: all(".aic-error-bar").length,
        badge: root.querySelector(".aic-badge")?.textContent,
    };
}"""


@pytest.fixture
def opened(server, tmp_path):
    context = server.page.context.browser.new_context(offline=True, viewport={"width": 1366, "height": 768})
    page, problems = context.new_page(), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("console", lambda message: problems.append(message.text))
    page.on("request", lambda request: request.url.startswith("file:") or problems.append(request.url))

    def open_page(h, width=1366):
        path = tmp_path / "page.html"
        assert h.to_html(path) == path.read_text("utf-8")
        page.set_viewport_size({"width": width, "height": 768})
        page.goto(path.as_uri())
        view = Driver(page)
        expect(view.nodes.first).to_be_visible()
        return view

    yield open_page
    context.close()
    assert problems == []


def test_the_page_and_the_widget_show_a_hierarchy_in_the_same_way(lab, opened, tmp_path):
    exact = ag.cluster(ag.examples.load("asia"))
    levels = [
        level._replace(bounds=(0, math.inf), standard_error=0.005 if i else 0.0, settled=i != 4)
        for i, level in enumerate(exact._tree.levels)
    ]
    hierarchy = ag.Hierarchy._from_levels(exact.model, levels)
    hierarchy.save(tmp_path / "asia.json")
    lab.page.set_viewport_size({"width": 1366, "height": 768})
    widget = show(lab, f"HierarchyView(ag.Hierarchy.load({str(tmp_path / 'asia.json')!r}))")
    page = opened(hierarchy)
    drawn = page.root.evaluate(DRAWN)
    assert drawn == widget.root.evaluate(DRAWN)
    assert (drawn["badge"], drawn["errorBars"], drawn["places"][0]) == ("unsettled", 4, 100)
    assert len(set(drawn["tints"].values()) - {""}) == len([group for group in hierarchy.groups() if len(group) > 1])
    for name, view in (("widget", widget), ("page", page)):
        expect(view.root.locator(".aic-outline.aic-unsettled")).to_have_count(1)
        expect(view.part("warning")).to_contain_text("unsettled")
        assert not re.search(r"standard error (of )?0(?![.]?\d)", view.root.text_content())
        view.root.scroll_into_view_if_needed()
        view.picture(f"same-{name}")


def test_the_slider_the_explanations_and_a_hostile_name(opened):
    edges = [(HOSTILE, "b", 0.01), ("b", "c", 0.3), ("c", "d", 0.05)]
    view = opened(ag.cluster(ag.MarkovTree.binary_symmetric(edges, name=HOSTILE).with_labels({"d": "<b>&amp;"})))
    page = view.page
    assert page.title() == page.inner_text("h1") == HOSTILE
    assert view.nodes.locator("title").all_text_contents() == [HOSTILE, "b", "c", "<b>&amp; (d)"]
    assert view.nodes.last.locator("text").text_content() == "<b>&amp;"

    view.field("γ, in bits").focus()
    for count, value in ((1, 0.919), (2, 0.714), (3, 0.119)):
        page.keyboard.press("ArrowRight")
        expect(view.outlines).to_have_count(count)
        expect(view.part("reading")).to_contain_text(f"γ just under {value}")
    view.button("All levels").click()
    view.part("modules").locator("button").first.click()
    expect(view.part("explanation")).to_contain_text(f"between {HOSTILE} and b")
    expect(view.root.locator(".aic-node.aic-selected")).to_have_count(2)
    assert page.locator("img").count() == 0 and page.evaluate("window.pwned") is None


@pytest.mark.parametrize("width", [1366, 375], ids=["laptop", "phone"])
def test_a_large_graph_starts_as_an_overview_that_opens_and_can_be_searched(opened, width):
    stars = [(f"hub{i}", f"leaf{i}-{j}", 0.05) for i in range(9) for j in range(9)]
    model = ag.MarkovTree.binary_symmetric(stars + [("hub0", f"hub{i}", 0.3) for i in range(1, 9)])
    view = opened(ag.cluster(model), width)
    assert view.root.evaluate("root => root.scrollWidth") <= width
    view.picture(f"page-overview-{width}")
    view.part("role-group").first.dblclick()
    expect(view.part("role-clustered")).to_have_count(10)
    view.field("Find a variable").fill("LEAF7-2")
    view.page.keyboard.press("Enter")
    expect(view.part("found").locator("text")).to_have_text("leaf7-2")
    expect(view.part("opened")).to_contain_text("hub7")
    view.picture(f"page-opened-{width}")
    view.button("Whole graph").click()
    expect(view.nodes).to_have_count(90)


def test_questions_stops_and_doubts_are_shown(opened):
    asia = ag.examples.load("asia")
    view = opened(ag.cluster(asia, variables=["xray", "dysp", "tub", "lung"], given="smoke", method="chow-liu"))
    assert (view.part("role-hidden").count(), view.part("role-given").count()) == (3, 1)
    expect(view.part("badge")).to_have_text("not exact")
    assert view.root.locator(".aic-outline.aic-unproved").count() > 0
    view = opened(ag.cluster(asia, min_gamma=5))
    expect(view.nodes).to_have_count(8)
    expect(view.sentence).to_have_text("No merge is known yet.")
