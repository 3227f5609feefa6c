"""The stored tutorials are fit to read as files. ``pytest --nbval notebooks/tutorials`` checks their outputs."""

import itertools
import re
from pathlib import Path

import nbformat
import pytest

FOLDER = Path(__file__).parents[2] / "notebooks" / "tutorials"
FOLDED = "jp-MarkdownHeadingCollapsed"
each_tutorial = pytest.mark.parametrize("path", sorted(FOLDER.glob("*.ipynb")), ids=lambda path: path.stem)


@pytest.mark.slow
@each_tutorial
def test_a_tutorial_is_stored_as_one_clean_run(path):
    notebook = nbformat.read(path, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert not any(cell.metadata or "NBVAL" in cell.source for cell in code), "nbval must compare every cell"
    outputs = [output for cell in code for output in cell.outputs]
    assert any("image/png" in str(output.get("data")) for output in outputs)
    for source, output in ((cell.source, output) for cell in code for output in cell.outputs):
        assert not any("widget-view" in kind for kind in output.get("data", {})), "with no kernel, it shows an error"
        text = output.get("text") or output.data["text/plain"]
        if output.get("name") == "stderr":
            assert "# this warns" in source and text.startswith("AICWarning: ")
        assert not re.search(r"0x[0-9a-f]{6}|(^|\s)/\w+/|[A-Z]:\\", text)
    for link in re.findall(r"\]\(([\w-]+\.ipynb)\)", "".join(cell.source for cell in notebook.cells)):
        assert (FOLDER / link).is_file()


@pytest.mark.slow
@each_tutorial
def test_every_exercise_has_an_empty_cell_and_a_worked_answer_that_runs_its_code_as_written(path):
    cells = nbformat.read(path, as_version=4).cells
    (at,) = [at for at, cell in enumerate(cells) if cell.source.startswith("## Worked answers")]
    places = [place for place, cell in enumerate(cells) if "**Exercise " in cell.source]
    assert len(places) >= 3 and cells[at].metadata[FOLDED]
    assert all(cells[place + 1].cell_type == "code" and not cells[place + 1].source for place in places)
    exercises = [cells[place].source for place in places]
    for number, (exercise, words, code) in enumerate(
        zip(exercises, cells[at + 1 :: 2], cells[at + 2 :: 2], strict=True)
    ):
        assert words.source.startswith(f"**{number + 1}.**") and code.outputs
        for call in re.findall(r"`([\w.]+\([^`]*)`", exercise):
            assert call in code.source.replace("'", '"')  # an f-string takes the other quotes


@pytest.mark.slow
@each_tutorial
def test_the_answer_to_a_guess_is_folded_away(path):
    for cell, following in itertools.pairwise(nbformat.read(path, as_version=4).cells):
        if re.search(r"\*\*(Guess|Predict)|[Bb]efore you (go on|run)", cell.source):
            assert following.source.startswith("### Check your") and following.metadata[FOLDED]


@each_tutorial
def test_a_tutorial_has_no_housekeeping_code(path):
    assert not re.search("catch_warnings|tempfile", path.read_text("utf-8"))
