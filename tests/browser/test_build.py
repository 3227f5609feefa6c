import pytest
from driver import Driver, expect, show

import aic_graph as ag

XOR = "A, B and C merge: they share 0.5 bits."


def test_xor_from_nothing_with_the_mouse(lab):
    bench = show(lab, "bench = Workbench()\nbench")
    expect(bench.part("welcome")).to_contain_text("Double-click to add a variable")
    bench.add((150, 90), (400, 90), (280, 260))
    expect(bench.sentence).to_contain_text("independent")
    bench.connect("A", "C")
    expect(bench.sentence).to_have_text("A and C merge: they share 0.531 bits.")
    bench.press("Connect")
    bench.node("B").click()
    bench.node("C").click()
    bench.press("XOR")
    expect(bench.sentence).to_have_text(XOR)
    expect(bench.outlines).to_have_count(1)
    assert lab.evaluate("bench.model == ag.examples.xor() and bench.hierarchy.critical_values") == [0.5]


def test_xor_from_nothing_with_the_keyboard_fires_no_notebook_shortcut(lab):
    bench = show(lab, "bench = Workbench()\nbench")
    cells = lab.cells()
    bench.canvas.focus()
    bench.keys(*["n", "Enter"] * 3)
    bench.keys("PageDown", "e", "PageUp", "Enter")  # from C on to A, and an edge back to C
    bench.keys("PageUp", "e", "PageDown", "Enter")
    bench.tab_to(bench.button("XOR"))
    bench.keys("Enter")
    expect(bench.sentence).to_have_text(XOR)
    bench.keys("a", "m", "x", "d", "d")
    bench.tab_to(bench.canvas, "Shift+Tab")
    bench.keys("a", "m", "x", "d", "d", "Control+z")
    expect(bench.sentence).not_to_have_text(XOR)
    bench.keys("Control+y", "F2", *"max", "Enter", "Shift+ArrowDown")
    expect(bench.sentence).to_have_text("A, B and max merge: they share 0.5 bits.")
    bench.keys("Delete")
    expect(bench.nodes).to_have_count(2)
    assert lab.cells() == cells


def test_a_first_tree_grows_from_its_rims_has_a_hierarchy_and_keeps_its_root(lab):
    bench = show(lab, "bench = Workbench()\nbench")
    roots = "[v for v in bench.model.variables if not bench.model.parents(v)]"
    bench.press("Markov tree")
    bench.add((280, 50))
    for start, right, name in [("A", -130, "left"), ("A", 130, "right"), ("left", 90, "leaf")]:
        bench.branch(start, right, 85)
        bench.hurry(*name, "Enter")
    assert lab.evaluate("len(bench.hierarchy.critical_values)") == 3
    expect(bench.part("presets").get_by_role("button")).to_have_text(["Uniform", "Random", "Noisy copy", "Z-channel"])
    bench.picture("first-tree")
    bench.branch("leaf", 0, 35)  # too near to be meant
    bench.add((520, 50))
    bench.connect("B", "right")  # towards the tree
    assert lab.evaluate(f"[len(bench.model.variables), {roots}]") == [5, ["A"]]
    bench.node("leaf").click()
    bench.press("Make leaf the root")
    assert lab.evaluate(roots) == ["leaf"]


def test_build_a_tree_change_a_channel_and_undo(lab):
    bench = show(lab, "bench = Workbench()\nbench")
    bench.press("Markov tree")
    bench.add((120, 100), (300, 220), (480, 100))
    bench.connect("A", "B")
    bench.connect("B", "C")
    expect(bench.sentence).to_contain_text("A and B merge: they share 0.531 bits.")
    slider = bench.field("Noise").bounding_box()
    y = slider["y"] + slider["height"] / 2
    bench.drag((slider["x"] + 0.22 * slider["width"], y), (slider["x"] - 20, y))
    expect(bench.sentence).to_contain_text("B and C merge: they share 1 bit.")
    bench.type_into("P(C = 0 | B = 0)", "3/4")
    assert lab.evaluate("[type(bench.model).__name__, bench.model.table('C').tolist()]") == [
        "MarkovTree",
        [[0.75, 0.25], [0, 1]],
    ]
    bench.press("Undo")
    expect(bench.field("P(C = 0 | B = 0)")).to_have_value("1")
    bench.press("Undo")  # the whole drag
    expect(bench.field("Noise")).to_have_value("0.2")
    bench.press("Make C the root")
    expect(bench.field("P(B = 1 | C = 0)")).to_have_value("0.2")
    bench.connect("C", "A")
    expect(bench.notice).to_contain_text("C – A would close the cycle C – A – B – C")


def test_a_cycle_is_refused_with_the_reason(lab):
    bench = show(lab, "Workbench(ag.examples.sprinkler())")
    bench.connect("WetGrass", "Cloudy")
    expect(bench.notice).to_contain_text("would close the cycle WetGrass → Cloudy → Sprinkler → WetGrass")
    expect(bench.edges).to_have_count(4)


def test_states_and_edges(lab):
    bench = show(lab, "bench = Workbench(ag.examples.xor())\nbench")
    bench.node("A").click()
    for _ in range(7):
        bench.press("Add a state")
    bench.type_into("State 9", "last")
    bench.keys("Enter")
    bench.node("C").click()
    expect(bench.field("P(C = 1 | A = last, B = 1)")).to_have_value("1")  # 8 + 1 is odd
    (ax, ay), (cx, cy) = bench.centre("B"), bench.centre("C")
    lab.page.mouse.click((ax + cx) / 2, (ay + cy) / 2)
    bench.press("Reverse the edge")
    assert lab.evaluate("sorted(bench.model.edges)") == [["A", "C"], ["C", "B"]]
    bench.press("Delete")
    bench.node("B").click()
    bench.field("Add a parent").select_option(label="A")
    assert bench.settle() and lab.evaluate("sorted(bench.model.edges)") == [["A", "B"], ["A", "C"]]


def test_typing_after_adding_a_variable_names_it(lab):
    bench = show(lab, "bench = Workbench()\nbench")
    bench.canvas.dblclick(position={"x": 150, "y": 120})
    lab.page.keyboard.type("running nose")  # with no wait for the kernel
    bench.picture("naming")
    bench.keys("Enter", "n", *"noon", "Enter")
    bench.button("Variable").click()
    lab.page.keyboard.type("wind")
    bench.canvas.click(position={"x": 20, "y": 330})
    expect(bench.node("wind")).to_be_visible()
    assert lab.evaluate("bench.model.variables") == ["running nose", "noon", "wind"]
    bench.keys("Control+z")
    expect(bench.nodes).to_have_count(2)


def test_rubber_band_move_copy_paste_and_duplicate(lab):
    bench = show(lab, "bench = Workbench(ag.examples.sprinkler())\nbench")
    (left, y), (right, _) = sorted(bench.centre(name) for name in ("Sprinkler", "Rain"))
    lab.page.mouse.move(left - 90, y - 25)
    lab.page.mouse.down()
    lab.page.mouse.move(right + 10, y + 25, steps=4)
    bench.picture("rubber-band")
    lab.page.mouse.up()
    expect(bench.root.locator(".aic-node.aic-selected")).to_have_count(2)
    before = {name: bench.centre(name) for name in ("Sprinkler", "Rain", "Cloudy")}
    bench.drag((left, y), (left - 60, y))
    assert [round(bench.centre(name)[0] - x) for name, (x, _) in before.items()] == pytest.approx([-60, -60, 0], abs=1)
    bench.node("Sprinkler").click(modifiers=["Shift"])
    bench.node("WetGrass").click(modifiers=["Shift"])
    bench.keys("Control+c", "Control+v")
    expect(bench.nodes).to_have_count(6)
    assert lab.evaluate("[*map(bench.model.parents, ['Rain2', 'WetGrass2'])]") == [["Cloudy"], ["Sprinkler", "Rain2"]]
    assert lab.evaluate("bench.model.table('WetGrass2').tolist() == bench.model.table('WetGrass').tolist()")
    bench.keys("Control+d")
    expect(bench.node("WetGrass3")).to_be_attached()
    bench.keys("Control+z", "Control+z")
    expect(bench.nodes).to_have_count(4)


def test_pasted_variables_land_in_view(lab):
    bench = show(lab, "Workbench(ag.examples.sprinkler())")
    bench.node("WetGrass").click()
    bench.keys("Control+c")
    for number in range(2, 6):
        bench.keys("Control+v")
        expect(bench.node(f"WetGrass{number}")).to_be_in_viewport(ratio=0.99)
    assert not bench.overlapping()
    bench.node("Cloudy").click()
    bench.keys("Control+c", "ArrowDown", "ArrowDown", *"+++++", "Control+v")
    expect(bench.node("Cloudy2")).to_be_in_viewport(ratio=0.99)


def test_help_defines_the_words(lab):
    bench = show(lab, "Workbench()")
    bench.press("Help")
    expect(bench.part("words").locator("b")).to_have_text(["MMI", "γ (gamma)", "Cluster", "Module", "Group"])
    bench.picture("help")


def test_labels_and_comments(lab):
    bench = show(lab, "bench = Workbench(ag.examples.xor())\nbench")
    bench.node("C").click()
    bench.type_into("Label", "They differ")
    bench.type_into("Comment", "An exclusive or")
    bench.keys("Tab")
    expect(bench.sentence).to_have_text("A, B and They differ merge: they share 0.5 bits.")
    bench.picture("labels")
    bench.node("C").dblclick()
    bench.keys(*"Odd", "Enter")
    expect(bench.nodes.last).to_contain_text("Odd (C)\nAn exclusive or")
    assert lab.evaluate("[bench.model.variables, {**bench.model.labels}, {**bench.model.comments}]") == [
        ["A", "B", "C"],
        {"C": "Odd"},
        {"C": "An exclusive or"},
    ]


def test_download_open_and_export(lab, tmp_path):
    bench = show(lab, "bench = Workbench(ag.examples.sprinkler())\nbench")
    saved = {}
    for item in ("(.xdsl)", "Graph as PNG", "Dendrogram as SVG", "Interactive page"):
        with lab.page.expect_download() as download:
            bench.choose("Export", item)
        saved[item] = tmp_path / download.value.suggested_filename
        download.value.save_as(saved[item])
    assert ag.read(saved["(.xdsl)"]) == ag.examples.sprinkler()
    assert saved["Graph as PNG"].read_bytes().startswith(b"\x89PNG")
    assert "</svg>" in saved["Dendrogram as SVG"].read_text()
    page = saved["Interactive page"].read_text(encoding="utf-8")
    assert page.startswith("<!doctype html>")
    assert all(f'"label":"{name}"' in page for name in ag.examples.sprinkler().variables)
    bench.choose("Examples", "XOR")
    expect(bench.sentence).to_have_text(XOR)
    for path in (saved["Graph as PNG"], saved["(.xdsl)"]):
        bench.open_file(path)
        expect(
            bench.notice.filter(has_text="sprinkler.png") if path.suffix == ".png" else bench.node("Rain")
        ).to_be_visible()
    bench.choose("Export", "Python code")
    namespace = {}
    exec(bench.field("Code").input_value(), namespace)
    assert namespace["model"] == ag.examples.sprinkler()


def test_names_are_only_text(lab):
    bench = show(lab, "Workbench(ag.examples.xor())")
    names = {"A": "<img src=x onerror=window.hacked=1>", "B": "$a_{ $b$"}
    for old, new in names.items():
        bench.node(old).dblclick()
        bench.type_into("New name", new)
        bench.keys("Enter")
    bench.node("C").click()
    bench.root.get_by_role("tab", name="Fuse table").click()
    expect(bench.sentence).to_have_text(f"{names['A']}, {names['B']} and C merge: they share 0.5 bits.")
    expect(bench.part("fuse")).to_contain_text(names["B"])
    expect(bench.part("grid")).to_contain_text(names["A"])
    expect(bench.root.locator("img, mjx-container")).to_have_count(0)
    assert lab.page.evaluate("window.hacked") is None


def test_two_workbenches_stay_independent_and_errors_appear_in_their_own(lab):
    first = show(
        lab, "a, b = Workbench(), Workbench(ag.examples.xor())\na.observe(lambda _: 1 / 0, 'model')\ndisplay(a, b)"
    )
    second = Driver(lab.page, 1).settle()
    first.add((200, 200))
    expect(first.notice).to_contain_text("ZeroDivisionError")
    second.node("A").click()
    second.keys("Delete")
    expect(first.nodes).to_have_count(1)
    expect(second.nodes).to_have_count(2)
    expect(second.notice).to_have_count(0)
