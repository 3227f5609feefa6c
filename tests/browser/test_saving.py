"""Whatever was drawn can be got back, also after the kernel was restarted."""

import base64
import json
import re

import pytest
from driver import Driver, expect, show

import aic_graph as ag

WITH_PATH = 'bench = Workbench(path="mine.aic.json")\nbench'


@pytest.fixture(autouse=True)
def laptop(lab):
    lab.page.set_viewport_size({"width": 1366, "height": 768})


def restarted(lab, code):
    lab.restart_kernel()
    assert lab.evaluate("'Workbench' in dir()") is False
    return show(lab, code)


def test_a_drawing_with_no_path_comes_back_and_open_lists_the_file_that_it_is_saved_as(lab):
    bench = show(lab, "Workbench()")
    expect(bench.part("saving-badge")).to_have_text("No edits")
    assert not (lab.folder / ".aic-backups").exists()
    bench.add((150, 80), (400, 80))
    bench.connect("A", "B")
    bench.keys("Control+s")
    bench = restarted(lab, "Workbench()")
    bench.picture("restore")
    expect(bench.button("Restore the last drawing")).to_be_in_viewport()
    bench.press("Restore the last drawing")
    expect(bench.sentence).to_have_text("A and B merge: they share 0.531 bits.")

    ag.write(ag.examples.xor(), lab.folder / "taken.aic.json")
    bench.press("Save as")
    bench.hurry(*"taken", "Enter")
    expect(bench.button("Replace")).to_be_visible()
    bench.picture("save-as")
    bench.type_into("File name", "week 1")
    bench.keys("Enter")
    expect(bench.part("saving")).to_have_text("Saves to week 1.aic.json")
    bench = restarted(lab, "Workbench()")
    bench.press("Open")
    expect(bench.root.get_by_role("menuitem", name="week 1.aic.json")).to_contain_text(re.compile(r"today, .* kB"))
    bench.picture("open")
    bench.root.get_by_role("menuitem", name="week 1.aic.json").click()
    expect(bench.nodes).to_have_count(2)
    bench.press("Variable")
    bench.keys("Enter")
    bench.saved()
    assert ag.read(lab.folder / "week 1.aic.json").variables == ("A", "B", "C")
    assert ag.read(lab.folder / "taken.aic.json") == ag.examples.xor()


def test_deleted_variables_come_back_by_undo_and_from_the_history(lab):
    model = ag.examples.load("asia")
    ag.write(model, lab.folder / "mine.aic.json")
    bench = show(lab, WITH_PATH)
    bench.canvas.focus()
    bench.keys("Control+a")
    bench.node("smoke").click(modifiers=["Shift"])
    bench.keys("Delete")
    bench = restarted(lab, WITH_PATH)
    expect(bench.nodes).to_have_count(1)
    bench.press("Undo")
    expect(bench.nodes).to_have_count(8)
    bench.press("Redo")
    bench.choose("Open", "History")
    row = bench.root.get_by_role("row").filter(has_text="8 variables").last
    expect(row).to_contain_text(re.compile(r"today, .*mine\.aic\.json.* kB"))
    bench.picture("history")
    row.get_by_role("button", name="Restore").click()
    expect(bench.nodes).to_have_count(8)
    bench.saved()
    assert ag.read(lab.folder / "mine.aic.json") == model


def test_both_sides_of_a_conflict_over_a_file_come_back(lab):
    first = show(lab, 'display(Workbench(path="mine.aic.json"), Workbench(path="mine.aic.json"))')
    second = Driver(lab.page, 1).settle()
    first.add((150, 80))
    first.saved()
    second.add((150, 80), (400, 80))
    expect(second.part("saving-badge")).to_have_text("Not saved")
    expect(second.notice).to_contain_text("mine.aic.json was changed by something else")
    second.picture("conflict")
    bench = restarted(lab, WITH_PATH)
    expect(bench.nodes).to_have_count(1)
    bench.picture("conflict-offer")
    bench.press("Restore the last drawing")
    expect(bench.nodes).to_have_count(2)
    bench.saved()

    ag.write(ag.examples.sprinkler(), lab.folder / "mine.aic.json")  # as another program would
    bench.press("Variable")
    bench.keys("Enter")
    expect(bench.part("saving-badge")).to_have_text("Not saved")
    bench = restarted(lab, WITH_PATH)
    expect(bench.nodes).to_have_count(4)
    bench.press("Restore the last drawing")
    expect(bench.nodes).to_have_count(3)


def test_unfinished_rows_survive_undo_a_new_state_a_reload_and_a_restart(lab):
    model = ag.BayesianNetwork({"A": [0.2, 0.3, 0.5], "B": [[0.5, 0.25, 0.25]] * 3}, {"B": ["A"]})
    ag.write(model, lab.folder / "mine.aic.json")

    def expect_typed(bench, *texts):
        expect(bench.part("unfinished-line")).to_contain_text(f"{len(texts)} unfinished rows in B")
        for row, text in enumerate(texts):
            expect(bench.field(f"P(B = 0 | A = {row})")).to_have_value(text)

    bench = show(lab, WITH_PATH)
    bench.node("B").click()
    bench.field("P(B = 0 | A = 0)").click()
    bench.keys(*".6", "Enter", *"1/", "Enter")
    lab.page.keyboard.type("7%")
    bench.keys("Control+z")  # at once, before the row was sent
    expect_typed(bench, ".6", "1/")
    bench.keys("Control+y")
    bench.press("Add a state")
    expect(bench.part("own")).to_have_count(4)
    expect_typed(bench, ".6", "1/", "7%")
    lab.reload()
    for open_again in (lambda: Driver(lab.page).settle(), lambda: restarted(lab, WITH_PATH)):
        bench = open_again()
        bench.part("unfinished-line").click()
        expect_typed(bench, ".6", "1/", "7%")


def test_a_read_only_folder_gets_a_plain_message_and_a_download(lab, tmp_path):
    # Permissions would not stop a kernel that runs as root, so the refusal is staged.
    code = """from unittest import mock
refusing = mock.patch("pathlib.Path.mkdir", side_effect=PermissionError(13, "Permission denied"))
refusing.start()
Workbench()"""
    try:
        bench = show(lab, code)
        bench.add((150, 80), (400, 80))
        expect(bench.part("saving-badge")).to_have_text("Not saved")
        expect(bench.notice).to_contain_text(f"The folder {lab.folder} is read-only.")
        bench.picture("read-only")
        with lab.page.expect_download() as download:
            bench.press("Download")
    finally:
        lab.evaluate("refusing.stop()")
    download.value.save_as(tmp_path / download.value.suggested_filename)
    assert ag.read(tmp_path / "drawing.aic.json").variables == ("A", "B")


def test_a_drawing_that_an_example_replaced_comes_back(lab):
    bench = show(lab, WITH_PATH)
    bench.add((150, 80), (400, 80))
    bench.connect("A", "B")
    bench.saved()
    drawn = ag.read(lab.folder / "mine.aic.json").positions
    bench.choose("Examples", "XOR")
    expect(bench.notice).to_contain_text("Your drawing was kept")
    bench = show(lab, WITH_PATH)
    bench.press("Restore the last drawing")
    expect(bench.sentence).to_have_text("A and B merge: they share 0.531 bits.")
    bench.saved()
    assert ag.read(lab.folder / "mine.aic.json").positions == drawn

    bench = show(lab, 'Workbench(ag.examples.xor(), path="mine.aic.json")')
    expect(bench.notice).to_contain_text("mine.aic.json exists, so it was opened in place of the model in the cell")
    bench.press("Use the cell's model")
    expect(bench.nodes).to_have_count(3)


def test_a_notebook_saved_from_the_widget_shows_the_model_with_no_kernel(lab):
    from nbconvert import HTMLExporter

    bench, still = show(lab, "Workbench()"), lab.page.locator(".aic-still")
    bench.add(*[(90 + 90 * i, 100 + 120 * (i % 2)) for i in range(5)])
    bench.connect("A", "B")
    expect(still).to_be_hidden()
    with lab.page.expect_response(lambda reply: reply.request.method == "PUT" and ".ipynb" in reply.url):
        bench.keys("Control+s")
    path = lab.folder / "Workbench.ipynb"
    data = json.loads(path.read_text())["cells"][0]["outputs"][-1]["data"]
    assert base64.b64decode(data["image/png"]).startswith(b"\x89PNG")
    page, _ = HTMLExporter().from_filename(str(path))
    assert re.findall(r"Workbench: (\d+) variables", page) == ["5"]
    lab.reopen()
    expect(still.get_by_alt_text("<Workbench: 5 variables>")).to_be_visible()
    expect(lab.page.get_by_text("model not found")).to_have_count(1)
    expect(lab.page.get_by_text("model not found")).to_be_hidden()
