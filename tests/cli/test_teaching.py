"""The commands that copy notebooks. tests/course/test_nbgrader.py runs ``course`` with nbgrader."""

import importlib.util
import re
from pathlib import Path

import jupyterlab.labapp
import nbformat
import pytest

import aic_graph as ag
from aic_graph import cli
from aic_graph.course import materials

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
FIRST = "01-first-clustering.ipynb"


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*.ipynb")}


def secrets(folder):
    return set(re.findall(rb'secret=\\"(\w*)', b"".join(contents(folder).values())))


def test_tutorials_are_copied_and_changes_are_kept(capsys):
    assert cli.main(["tutorials", "a/b c"]) == 0
    packaged = {Path(path.name): path.read_bytes() for path in NOTEBOOKS.glob("tutorials/*.ipynb")}
    assert contents("a/b c") == packaged and "aic-graph lab 'a/b c'" in capsys.readouterr().out
    Path("a/b c", FIRST).write_text("mine")
    Path("a/b c/02-workbench.ipynb").unlink()
    assert cli.main(["tutorials", "a/b c"]) == 0
    assert contents("a/b c") == packaged | {Path(FIRST): b"mine"}
    said = capsys.readouterr().out
    assert "Wrote 1 file to" in said and said.count("Kept") == 1 and FIRST in said


def test_a_link_is_not_written_through():
    Path(FIRST).symlink_to("missing")
    assert cli.main(["tutorials", "."]) == 0 and not Path("missing").exists()


@pytest.mark.parametrize("command", ["lab", "tutorials", "course"])
@pytest.mark.parametrize("folder", ["taken", "taken/below"])
def test_a_file_in_the_way_is_named(command, folder, capsys):
    Path("taken").write_text("mine")
    assert cli.main([command, folder]) == 1
    assert "taken" in capsys.readouterr().err and Path("taken").read_text() == "mine"


@pytest.mark.parametrize(
    ("arguments", "folder"),
    [([], "aic-graph-tutorials"), (["--port", "8890"], "aic-graph-tutorials"), (["mine", "--port", "8890"], "mine")],
)
def test_lab_starts_in_the_copy_and_passes_options_on(arguments, folder, tmp_path, monkeypatch):
    calls = []
    monkeypatch.setattr(jupyterlab.labapp, "main", calls.append)
    assert cli.main(["lab", *arguments]) == 0
    assert (tmp_path / folder / FIRST).is_file()
    assert calls[0][0].endswith(FIRST) and f"--ServerApp.root_dir={(tmp_path / folder).resolve()}" in calls[0]
    assert (calls[0][-2:] == ["--port", "8890"]) == bool(arguments)


@pytest.mark.parametrize(("command", "needed"), [("lab", "JupyterLab"), ("course", "nbgrader")])
def test_a_missing_tool_is_named_with_its_cure(command, needed, monkeypatch, capsys):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    assert cli.main([command, "here"]) == 1
    said = capsys.readouterr().err
    assert needed in said and f"pip install {needed.lower()}," in said


def test_version_and_help(capsys):
    assert cli.main([]) == 0 and "tutorials" in capsys.readouterr().out
    with pytest.raises(SystemExit):
        cli.main(["--version"])
    assert ag.__version__ in capsys.readouterr().out


def test_a_secret_reaches_every_cell_that_reads_the_id():
    materials.copy_course(Path("plain"))
    materials.copy_course(Path("one"), 'a "quoted" \\1 secret é')
    materials.copy_course(Path("two"), "another")
    assert secrets("plain") == {b""} and len(secrets("one") | secrets("two") | {b""}) == 9  # one for each assignment
    for path in Path("one").glob("source/*/*.ipynb"):
        (digest,) = secrets(path.parent)
        for cell in nbformat.read(path, as_version=4).cells:
            graded = cell.cell_type == "code" and cell.metadata.get("nbgrader", {}).get("grade")
            if graded or "student_id(" in cell.source:
                assert f'course.student_id(STUDENT_ID, secret="{digest.decode()}")' in cell.source


def test_a_course_keeps_its_secret():
    materials.copy_course(Path("one"), "first")
    materials.copy_course(Path("plain"))
    before = contents("one")
    Path("one/source/3-fuse/3-fuse.ipynb").unlink()
    assert not materials.copy_course(Path("one")).kept and contents("one") == before
    assert not materials.copy_course(Path("one"), "first").kept
    for folder, secret, words in [("one", "second", "new folder"), ("plain", "x", "new folder"), ("new", " ", "empty")]:
        with pytest.raises(ag.InputError, match=words):
            materials.copy_course(Path(folder), secret)
    assert contents("one") == before
