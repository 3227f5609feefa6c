import pytest
from driver import expect, show

XOR = "bench = Workbench(ag.examples.xor())\nbench"


def states(lab, variable):
    return lab.evaluate(f"bench.model.states({variable!r})")


def test_tab_and_enter_go_from_name_to_name(lab):
    bench = show(lab, XOR)
    bench.node("A").click()
    bench.press("Add a state")
    expect(bench.field("State 3")).to_be_focused()
    bench.field("State 1").click()
    bench.keys("ControlOrMeta+a")
    bench.hurry(*"low", "Tab", *"medium", "Enter", *"high", "Enter")
    expect(bench.part("own")).to_have_text(["low", "medium", "high"])
    assert states(lab, "A") == ["low", "medium", "high"]


def test_one_list_serves_a_selection_and_the_preset_follows(lab):
    bench = show(lab, XOR)
    bench.canvas.focus()
    bench.keys("Control+a")
    bench.type_into("All states", "low, mid, low")
    bench.keys("Enter")
    expect(bench.notice).to_contain_text("The state low is listed more than once")
    bench.type_into("All states", "low, mid, high")
    bench.keys("Enter")
    bench.picture("states-of-selection")
    expect(bench.sentence).to_have_text("A, B and C merge: they share 0.792 bits.")
    bench.node("C").click()
    expect(bench.field("P(C = high | A = mid, B = mid)")).to_have_value("1")
    expect(bench.button("XOR")).to_have_attribute("aria-pressed", "true")


def test_states_are_reordered_by_mouse_and_keys_and_renamed_in_the_heading(lab):
    bench = show(lab, 'bench = Workbench(ag.BayesianNetwork({"A": [0.2, 0.3, 0.5]}))\nbench')
    bench.node("A").click()
    bench.part("own").first.click()
    bench.hurry("a", "Tab", "b", "Enter", "c")
    bench.picture("heading")
    bench.keys("Enter")
    expect(bench.field("P(A = a)")).to_be_focused()
    assert states(lab, "A") == [*"abc"]
    first, last = bench.part("grip").first.bounding_box(), bench.field("State 3").bounding_box()
    bench.drag((first["x"] + 8, first["y"] + 12), (last["x"] + 8, last["y"] + 12))
    expect(bench.part("own")).to_have_text([*"bca"])
    bench.field("State 3").click()
    bench.keys("Alt+ArrowUp")
    expect(bench.part("own")).to_have_text([*"bac"])
    assert lab.evaluate("bench.model.table('A').tolist()") == pytest.approx([0.3, 0.2, 0.5])
    bench.keys("Alt+Delete")
    assert states(lab, "A") == [*"bc"]
