import pytest
from driver import expect, show

import aic_graph as ag

THREE = """model = ag.BayesianNetwork(
    {"A": [0.2, 0.3, 0.5], "B": [[0.5, 0.25, 0.25]] * 3, "C": [[0.9, 0.1]] * 3}, {"B": ["A"], "C": ["A"]})
bench = Workbench(model)
bench"""
OUT_OF_VIEW = """(scroller) => [...scroller.querySelectorAll("tbody tr:first-child input")].filter((input) => {
    const {left, right, top, bottom} = input.getBoundingClientRect();
    const covered = [left + 2, right - 2].some((x) => document.elementFromPoint(x, (top + bottom) / 2) !== input);
    return covered || input.scrollWidth > input.clientWidth;
}).map((input) => input.ariaLabel)"""


def paste(lab, bench, text):
    lab.page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    bench.keys("Control+v")


@pytest.mark.parametrize("name", ["alarm", "child", "insurance"])
def test_every_probability_column_is_in_view(lab, name):
    model = ag.examples.load(name)
    bench = show(lab, f'Workbench(ag.examples.load("{name}"))')
    bench.canvas.focus()
    for variable in model.variables:
        bench.keys("PageDown", "Enter")
        expect(bench.field("Name")).to_have_value(variable)
        expect(bench.part("own")).to_have_text([*model.states(variable)])
        assert bench.part("scroller").evaluate(OUT_OF_VIEW) == []
        if variable in ("CATECHOL", "CarValue"):
            bench.picture(f"table-{variable}")
        bench.keys("Escape")


def test_headings_stay_while_the_numbers_scroll_and_the_pane_resizes(lab):
    bench = show(lab, 'Workbench(ag.examples.load("insurance"))')
    bench.node("CarValue").click()
    expect(bench.part("grid")).to_be_visible()
    splitter, wide = bench.part("splitter").bounding_box(), bench.part("side").bounding_box()["width"]
    bench.drag((splitter["x"] + 4, splitter["y"] + 100), (splitter["x"] + 4 + wide - 330, splitter["y"] + 100))
    assert bench.part("side").bounding_box()["width"] == pytest.approx(330, abs=3)
    bench.part("grid").locator("input").first.click()
    bench.keys("Control+ArrowDown", "Control+ArrowRight")
    assert bench.part("scroller").evaluate("box => box.scrollTop > 0 && box.scrollLeft > 0")
    for part in (bench.part("own").last, bench.part("given").first, bench.part("given").last):
        expect(part).to_be_in_viewport(ratio=0.9)
    shades = bench.root.locator("tbody td:has(input)").evaluate_all(
        "all => all.map(c => getComputedStyle(c).background)"
    )
    assert len(set(shades)) > 10


def test_the_keys_of_a_spreadsheet(lab):
    bench = show(lab, THREE)
    bench.node("B").click()
    bench.field("P(B = 0 | A = 0)").click()
    bench.keys(*"0,1", "Tab", *"20%", "ArrowRight", *".7", "Tab")
    expect(bench.field("P(B = 0 | A = 1)")).to_be_focused()
    bench.keys("Enter", "0", "ArrowRight", "F2", "Backspace", "Backspace", *"75", "Shift+Enter")
    expect(bench.field("P(B = 1 | A = 1)")).to_be_focused()
    assert lab.evaluate("bench.model.table('B').tolist()") == [[0.1, 0.2, 0.7], [0.5, 0.25, 0.25], [0, 0.75, 0.25]]
    bench.keys("Shift+ArrowUp", "Shift+ArrowRight", "Control+c")
    assert lab.page.evaluate("navigator.clipboard.readText()") == "0.2\t0.7\n0.25\t0.25"
    bench.picture("range")


def test_a_pasted_block_is_one_undo_step(lab):
    bench = show(lab, THREE)
    bench.node("B").click()
    bench.field("P(B = 0 | A = 1)").click()
    paste(lab, bench, "0,1\t0,2\t0,7\r\n50%\t0\t1/2\r\n")
    assert lab.evaluate("bench.model.table('B').tolist()[1:]") == [[0.1, 0.2, 0.7], [0.5, 0, 0.5]]
    paste(lab, bench, "1\t0\t0\n1\t0\t0\n1\t0\t0")
    expect(bench.notice).to_contain_text("the block has 3 rows and 3 columns, and from this cell there is room for 2")
    bench.keys("Control+z")
    assert lab.evaluate("bench.model == model")
    first, last = (bench.field(f"P(B = {i} | A = {i})").bounding_box() for i in (0, 2))
    bench.drag((first["x"] + 9, first["y"] + 9), (last["x"] + 9, last["y"] + 9))
    paste(lab, bench, "0.33\t0.33\t0.33")
    expect(bench.part("unfinished-line")).to_contain_text("3 unfinished rows in B")
    bench.press("Make them sum to 1")
    expect(bench.field("P(B = 2 | A = 2)")).to_have_value("0.333333")
    bench.node("C").click()
    bench.field("P(C = 1 | A = 0)").click()
    paste(lab, bench, "0,25\n0,5\n1\n")
    assert lab.evaluate("bench.model.table('C').tolist()") == [[0.75, 0.25], [0.5, 0.5], [0, 1]]


def test_with_two_states_one_number_fills_in_the_other(lab):
    bench = show(lab, THREE)
    bench.node("C").click()
    bench.type_into("P(C = 1 | A = 2)", "0,35")
    expect(bench.field("P(C = 0 | A = 2)")).to_have_value("0.65")


def test_an_unfinished_row_stays_in_sight(lab):
    bench = show(lab, THREE)
    cell, problem = "P(B = 0 | A = 1)", bench.part("row-problem")
    bench.node("B").click()
    bench.type_into(cell, "1/")
    expect(problem).to_contain_text("“1/” is not a number")
    bench.node("A").click()
    expect(bench.nodes.filter(has=lab.page.locator(".aic-unfinished"))).to_have_attribute("aria-label", "B")
    bench.press("1 unfinished row in B: the old numbers are still in force")
    expect(bench.field(cell)).to_be_focused()
    expect(bench.field(cell)).to_have_value("1/")
    bench.type_into(cell, "0,6")
    expect(problem).to_contain_text("Row 2: The sum is 1.1 instead of 1.")
    bench.picture("unfinished")
    assert lab.evaluate("bench.model == model")
    bench.press("Make it sum to 1")
    expect(bench.field("P(B = 1 | A = 1)")).to_have_value("0.2")
    expect(bench.root.locator(".aic-unfinished, .aic-unfinished-line, .aic-row-problem")).to_have_count(0)


def test_delete_clears_a_block_as_one_step(lab):
    bench = show(lab, THREE)
    bench.node("B").click()
    bench.field("P(B = 1 | A = 0)").click()
    bench.keys("Shift+ArrowDown", "Shift+ArrowRight", "Delete")
    cells = bench.part("cell").locator("input")
    expect(bench.part("row-problem")).to_contain_text("2 unfinished rows")
    assert [cell.input_value() for cell in cells.all()] == ["0.5", "", "", "0.5", "", "", "0.5", "0.25", "0.25"]
    bench.picture("cleared")
    bench.keys("Control+z")
    expect(cells.nth(5)).to_have_value("0.25")
    expect(bench.part("row-problem")).to_have_count(0)
    bench.keys("Control+y", "Escape")
    expect(bench.part("row-problem")).to_contain_text("1 unfinished row:")
    bench.type_into("P(B = 1 | A = 0)", "0.1")
    bench.press("Make it sum to 1")
    assert lab.evaluate("bench.model.table('B').tolist()[:2]") == [[0.5, 0.1, 0.4], [0.5, 0.25, 0.25]]


@pytest.mark.parametrize(
    "parents",
    [
        ["R_APB_MALOSS_TOTAL", "R_APB_DE_REGEN_TOTAL", "R_APB_MUSCLE_VOLUME", "R_APB_MUSIZE_ESTIMATE"],
        [f"Pressure in the {side} chamber at {time}" for side in ("left", "right") for time in ("night", "noon")],
        ["Precipitationlevel", "Precipitationlevel2", "Precipitationlevel21", "Precipitationlevel22"],
    ],
    ids=["snake", "words", "numbered"],
)
def test_parents_with_a_common_prefix_are_told_apart(lab, parents):
    code = f"""states = [f"considerably {{level}}" for level in ("lower", "level", "higher")]
tables = dict.fromkeys({parents}, [1 / 3] * 3) | {{"X": [[1 / 3] * 3] * 81}}
Workbench(ag.BayesianNetwork(tables, {{"X": {parents}}}, dict.fromkeys(tables, states)))"""
    bench = show(lab, code)
    bench.node("X").click()
    headings = bench.root.locator("thead .aic-given")
    expect(headings).to_have_count(4)
    bench.settle().picture(f"prefix-{len(parents[0])}")
    expect(headings).to_have_text(parents)
    assert bench.part("scroller").evaluate(OUT_OF_VIEW) == []
    for cells in (bench.part("own"), bench.root.locator("tbody tr:nth-child(-n+3) th:nth-child(4)")):
        assert len(set(cells.all_inner_texts())) == cells.count()
        assert cells.evaluate_all("all => all.filter(th => th.scrollWidth > th.clientWidth).map(th => th.title)") == []
