"""Handing in and grading assignments with the real nbgrader, as a lecturer would run it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
from nbgrader.api import Gradebook

COURSE = Path(__file__).parents[2] / "notebooks" / "assignments"
NAMES = ["1-entropies", "2-design", "3-fuse", "4-greenhouse"]
AUTOGRADED = {"1-entropies": 10, "2-design": 10, "3-fuse": 10, "4-greenhouse": 7}
SECRET = "spring term"


def run(folder, *arguments):
    # With any backend but the kernel's own, a notebook would show no figure.
    environment = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
    command = [sys.executable, "-m", *arguments]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def cells(path):
    notebook = nbformat.read(path, as_version=4)
    return notebook, {c.metadata.nbgrader.grade_id: c for c in notebook.cells if "nbgrader" in c.metadata}


def solutions(name, student, root=COURSE):
    """The teacher's answers, with the student's ID."""
    _, source = cells(root / "source" / name / f"{name}.ipynb")
    answers = {key: cell.source for key, cell in source.items() if cell.metadata.nbgrader.solution}
    return answers | {"student-id": f"STUDENT_ID = {student!r}"}


def hand_in(root, name, student, answers):
    """Copy the student version, and fill in its answer cells."""
    folder = shutil.copytree(root / "release" / name, root / "submitted" / student / name)
    notebook, by_id = cells(folder / f"{name}.ipynb")
    for key, text in answers.items():
        by_id[key].source = text
    nbformat.write(notebook, folder / f"{name}.ipynb")
    return folder


def grade(root, name, student):
    """The score, and the error of each test cell that lost points."""
    _, by_id = cells(root / "autograded" / student / name / f"{name}.ipynb")
    with Gradebook(f"sqlite:///{root / 'gradebook.db'}", "info-clustering") as book:
        submission = book.find_submission(name, student)
        assert submission.max_score == 10
        lost = [g.name for g in submission.notebooks[0].grades if g.score < g.max_score and g.name != "written"]
        return submission.score, {key: by_id[key].outputs[-1].get("evalue", by_id[key].outputs) for key in lost}


def says_it_fails(root, name, student):
    """The test cells in which the student sees an error."""
    _, by_id = cells(root / "autograded" / student / name / f"{name}.ipynb")
    tests = {key: cell for key, cell in by_id.items() if cell.cell_type == "code" and cell.metadata.nbgrader.grade}
    return {key for key, cell in tests.items() if any(output.output_type == "error" for output in cell.outputs)}
