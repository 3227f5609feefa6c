"""The instructor's solutions pass whatever questions a student's ID draws."""

from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import pytest

SOURCES = sorted((Path(__file__).parents[2] / "notebooks" / "assignments" / "source").glob("*/*.ipynb"))


@pytest.mark.slow
@pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.stem)
@pytest.mark.parametrize("student", [f"s{number}" for number in range(4)])
def test_the_solution_passes_every_check(path, student, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    cells = [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == "code"]
    namespace = {}
    for cell in cells:
        exec(cell.source.replace('STUDENT_ID = ""', f"STUDENT_ID = {student!r}"), namespace)
    plt.close("all")
    assert namespace["STUDENT_ID"] == student
    assert not list(tmp_path.iterdir()), "a file that the solution saves could be released with the assignment"
    assert not capsys.readouterr().err, "a student with the right answer should see no warning"
