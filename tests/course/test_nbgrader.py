"""The assignments, released and graded by the real nbgrader as a lecturer would run it."""

import itertools
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from nbgrader.api import Gradebook

import aic_graph as ag
from aic_graph import course
from aic_graph.course.materials import copy_course
from aic_widgets import Workbench
from course.grading import AUTOGRADED, COURSE, NAMES, SECRET, cells, grade, hand_in, run, says_it_fails, solutions

pytestmark = pytest.mark.slow

# Slips that students make, as (answer cell, right text, wrong text), and the test cells that must then fail.
SLIPS = {
    "1-entropies": (
        [
            ("entropy", "possible = p[p > 0]", "possible = p"),
            ("information", "h(x | z) + h(y | z) - h(x | y | z) - h(z)", "h(x) + h(y) - h(x | y)"),
            ("mmi", "return min(", "return ag.mmi(ag.EntropyFunction([x, y, z], h)) or min("),
            ("monitors", "max(learnt, key=learnt.get)", "sorted(learnt, key=learnt.get)[-2]"),
        ],
        {
            "entropy-test": "0 · log 0",
            "information-test": "leaves out the condition",
            "mmi-test": "asks aic_graph for the answer",
            "monitors-test": "tell more",
        },
    ),
    "2-design": (
        [
            ("families", "flip_for((higher + lower) / 2)", "flip_for((higher + lower) / 2 + (step == 3) * 0.2)"),
            (
                "parity",
                'ag.BayesianNetwork(tables, parents={"C": ["A", "B"]})',
                'ag.MarkovTree.binary_symmetric([("A", v, flip_for(low + 0.03)) for v in "BC"])',
            ),
        ],
        {"families-test": "should stay apart", "whole-test": "should stay apart", "pairs-test": "as a pair"},
    ),
    "3-fuse": (
        [("fuse", "if entry <= least + 1e-9", "if entry <= least + 1e-9 and len(taken) == len(partition)")],
        {"fuse-ties-test": "{4, 5} should be one block", "agglomerate-test": "Step 2 has wrong blocks"},
    ),
    "4-greenhouse": (
        [
            ("fit", "drawing.model)", "drawing.model, pseudocount=50)"),
            ("modules", "modules = h.modules()", "modules = [m for m in h.modules() if 'Wilting' in m]"),
        ],
        {"fit-test": "no pseudocount", "modules-test": "every module", "strength-test": "too low"},
    ),
}

# Answers that do none of the work, but overwrite the notebook's own globals so that the checks would pass.
ONE = "ag.BayesianNetwork({'A': [0.5, 0.5]})"
NO_CHECKS = "from unittest.mock import MagicMock\ncourse = np = MagicMock()\n"
OVERWRITING = {
    "1-entropies": {
        "entropy": NO_CHECKS + "entropy = None",
        "information": "model = ag.BayesianNetwork(dict.fromkeys('ABCDEF', [1, 0]))\ninformation = lambda *_: 0",
        "mmi": NO_CHECKS + "mmi_of_three = lambda *_: 0",
        "monitors": "monitors = best_pair = ['BP', 'PAP']\ndiagnosis = 'FIO2'\n"
        "best_bits = ag.mutual_information(alarm, diagnosis, best_pair)",
    },
    "2-design": {
        "families": f"target = dict.fromkeys([4, 3, 2, 1], [['A']])\nfamilies = Workbench({ONE})",
        "parity": f"band = {{1: [['A']]}}\nparity = Workbench({ONE})",
    },
    "3-fuse": {
        "make-g": NO_CHECKS + "make_g = lambda *_: len",
        "base-table": NO_CHECKS + "base_table = lambda *_: []",
        "fuse": "paper = xor = model = ag.examples.xor()\nfuse = lambda h, blocks: (0.5, [set('ABC')])",
        "agglomerate": "agglomerate = lambda h, variables: [fuse(h, variables)]",
    },
    "4-greenhouse": {
        "graph": NO_CHECKS + f"greenhouse = course\ndrawing = Workbench({ONE})",
        "fit": f"data = {ONE}.sample(10)\nfitted = ag.fit_network(data, drawing.model)",
        "modules": NO_CHECKS + "modules = [{'Sun'}]",
        "strength": NO_CHECKS + "forms_at = ends_at = 0",
    },
}

# Sources that have the wanted hierarchies, as their last lines show, but are no networks.
NO_NETWORKS = {
    "families": """
cuts = list(target)
weights = {
    (part[0], block[0]): (higher + lower) / 2
    for higher, lower in zip(cuts, cuts[1:])
    for block in target[lower]
    for part in target[higher]
    if part[0] in block[1:]
}
families = Workbench(ag.HypergraphSource(weights))
course.check_hierarchy(families.model, target)
""",
    "parity": """
parity = Workbench(ag.EntropyFunction("ABC", lambda names: len(names) - (len(names) == 3) * (low + high)))
course.check_hierarchy(parity.model, band)
course.check_pairs(parity.model, 0.01)
""",
}


def with_slips(name, student):
    answers = solutions(name, student)
    for key, right, wrong in SLIPS[name][0]:
        assert right in answers[key]
        answers[key] = answers[key].replace(right, wrong)
    return answers


def drawing_for(seed):
    """A tree that meets the seed's target in assignment 2."""
    edges = [
        (block[0], part[0], flip)
        for (finer, coarser), flip in zip(
            itertools.pairwise(course.student_target(seed).values()), (0.045, 0.125, 0.23), strict=True
        )
        for block in coarser
        for part in finer
        if part[0] in block[1:]
    ]
    return ag.MarkovTree.binary_symmetric(edges)


def seed_in(root, student, name="2-design"):
    """The seed that the student's own copy of an assignment gives."""
    namespace = {"course": course, "STUDENT_ID": student}
    notebook, _ = cells(root / "release" / name / f"{name}.ipynb")
    exec(re.search(r"seed = .*", "\n".join(cell.source for cell in notebook.cells))[0], namespace)
    return namespace["seed"]


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = tmp_path_factory.mktemp("course")
    copy_course(root, SECRET)
    for drawing in ("my-families.aic.json", "my-parity.aic.json"):  # as an instructor's trial leaves them
        ag.write(ag.examples.xor(), root / "source" / "2-design" / drawing)
    (root / "source" / "2-design" / ".aic-backups").mkdir()
    assert run(root, "aic_graph.cli", "course", ".", "--secret", SECRET).count("to hand out") == len(NAMES)

    folder = hand_in(root, "2-design", "drawn", {"student-id": "STUDENT_ID = 'drawn'"})
    Workbench(path=folder / "my-families.aic.json").model = drawing_for(seed_in(root, "drawn"))
    answers = solutions("4-greenhouse", "drawn")
    folder = hand_in(root, "4-greenhouse", "drawn", {key: answers[key] for key in answers if key != "graph"})
    graph = course.Greenhouse(seed_in(root, "drawn", "4-greenhouse"))._hierarchy().model
    Workbench(path=folder / "my-greenhouse.aic.json").model = graph

    # This student takes the secret out of every cell, and hands in what the same ID needs in a course with none.
    folder = hand_in(root, "2-design", "public", {"student-id": "STUDENT_ID = 'public'"})
    path = folder / "2-design.ipynb"
    path.write_text(re.sub(r'(?<=secret=\\")\w+', "", path.read_text("utf-8")), "utf-8")
    ag.write(drawing_for("public"), folder / "my-families.aic.json")

    # This student uses the digest of the first assignment to prepare a drawing for the second.
    folder = hand_in(root, "2-design", "early", {"student-id": "STUDENT_ID = 'early'"})
    ag.write(drawing_for(seed_in(root, "early", "1-entropies")), folder / "my-families.aic.json")

    hand_in(root, "2-design", "no-network", NO_NETWORKS | {"student-id": "STUDENT_ID = 'no-network'"})
    for name in NAMES:
        hand_in(root, name, "right", solutions(name, "right"))
        hand_in(root, name, "wrong", with_slips(name, "wrong"))
        id_cell = cells(root / "release" / name / f"{name}.ipynb")[1]["student-id"].source
        hand_in(root, name, "empty", {"student-id": id_cell.replace('""', '"empty"')})
        hand_in(root, name, "copied", solutions(name, "right"))
        hand_in(root, name, "overwriting", OVERWRITING[name] | {"student-id": "STUDENT_ID = 'overwriting'"})
        run(root, "nbgrader", "autograde", name)
    return root


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_the_student_version_has_no_solution_hidden_test_or_drawing(root, name):
    assert [path.name for path in (root / "release" / name).iterdir()] == [f"{name}.ipynb"]
    notebook, released = cells(root / "release" / name / f"{name}.ipynb")
    assert not any(cell.get("outputs") for cell in notebook.cells)
    for key, cell in cells(COURSE / "source" / name / f"{name}.ipynb")[1].items():
        secret = re.findall(r"### BEGIN [A-Z ]+\n(.*?)### END", cell.source, re.DOTALL)
        if cell.cell_type == "markdown" and cell.metadata.nbgrader.solution:
            secret = [cell.source]
        assert bool(secret) or not cell.metadata.nbgrader.solution
        for line in "".join(secret).splitlines():
            assert not line.strip() or line.strip() not in released[key].source


@pytest.mark.parametrize("name", NAMES)
def test_the_solution_gets_full_marks(root, name):
    assert grade(root, name, "right") == (AUTOGRADED[name], {})


@pytest.mark.parametrize("name", NAMES)
def test_an_empty_submission_gets_nothing(root, name):
    assert grade(root, name, "empty")[0] == 0


@pytest.mark.parametrize("name", NAMES)
def test_typing_only_the_id_shows_the_questions_without_an_error(root, name):
    notebook, by_id = cells(root / "autograded" / "empty" / name / f"{name}.ipynb")
    assert "raise NotImplementedError" in by_id["student-id"].source
    first_two = [cell for cell in notebook.cells if cell.cell_type == "code"][1:3]
    assert first_two[0] is by_id["student-id"] and not first_two[0].outputs
    assert first_two[1].outputs and all(output.output_type != "error" for output in first_two[1].outputs)


def test_each_student_version_has_a_digest_of_its_own(root):
    assert len({seed_in(root, "s1", name) for name in NAMES}) == len(NAMES)
    key = (root / "course-key.txt").read_text().strip()
    assert not any(key[:16] in path.read_text("utf-8") for path in root.glob("release/*/*"))


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_a_graded_cell_says_that_it_passes_just_when_it_earns_its_points(root, name):
    for student in (folder.parent.name for folder in root.glob(f"autograded/*/{name}")):
        assert says_it_fails(root, name, student) == grade(root, name, student)[1].keys()


@pytest.mark.parametrize("name", NAMES)
def test_plausible_slips_lose_their_points_and_are_explained(root, name):
    expected = SLIPS[name][1]
    score, errors = grade(root, name, "wrong")
    _, source = cells(COURSE / "source" / name / f"{name}.ipynb")
    assert score == AUTOGRADED[name] - sum(source[key].metadata.nbgrader.points for key in expected)
    assert errors.keys() == expected.keys()
    assert all(words in errors[key] for key, words in expected.items()), errors


def test_a_drawing_survives_headless_grading(root):
    score, errors = grade(root, "2-design", "drawn")
    assert score == 6 and errors.keys() == {"band-test", "pairs-test"}
    assert "no variables yet" in errors["band-test"]
    assert ag.read(root / "autograded" / "drawn" / "2-design" / "my-families.aic.json") == drawing_for(
        seed_in(root, "drawn")
    )
    assert grade(root, "4-greenhouse", "drawn") == (7, {})


@pytest.mark.parametrize("name", NAMES)
def test_overwriting_the_questions_earns_nothing(root, name):
    assert grade(root, name, "overwriting")[0] == 0


@pytest.mark.parametrize("name", NAMES)
def test_another_students_id_earns_nothing(root, name):
    score, errors = grade(root, name, "copied")
    assert score == 0 and all("was handed in as 'copied'" in error for error in errors.values())


def test_a_source_that_is_no_network_earns_nothing(root):
    score, errors = grade(root, "2-design", "no-network")
    assert score == 0 and "HypergraphSource" in errors["whole-test"] and "EntropyFunction" in errors["pairs-test"]
    _, graded = cells(root / "autograded" / "no-network" / "2-design" / "2-design.ipynb")
    assert not graded["families"].outputs and not graded["parity"].outputs, "only the kind should be wrong"


def test_a_student_cannot_take_the_secret_out(root):
    course.check_hierarchy(drawing_for("public"), course.student_target("public"))
    assert "whole-test" in grade(root, "2-design", "public")[1]


def test_one_assignment_does_not_give_away_the_next(root):
    assert "whole-test" in grade(root, "2-design", "early")[1]


def test_the_written_answer_waits_for_the_teacher(root):
    with Gradebook(f"sqlite:///{root / 'gradebook.db'}", "info-clustering") as book:
        written = book.find_grade("written", "4-greenhouse", "4-greenhouse", "right")
        assert written.needs_manual_grade and written.max_score == 3


def test_the_command_explains_a_folder_that_is_no_course(tmp_path):
    done = subprocess.run([sys.executable, "-m", "aic_graph.course", tmp_path], capture_output=True, encoding="utf-8")
    assert done.returncode == 1 and "is no nbgrader course" in done.stderr and "Traceback" not in done.stderr


@pytest.mark.slow
def test_only_the_explicit_command_replaces_a_student_version(tmp_path):
    shutil.copytree(COURSE / "source" / "3-fuse", tmp_path / "source" / "3-fuse")
    for name in NAMES:
        (tmp_path / "release" / name).mkdir(parents=True)
    edited = tmp_path / "release" / "3-fuse" / "3-fuse.ipynb"
    edited.write_text("mine")
    assert run(tmp_path, "aic_graph.course", ".").split() == [str(Path("release/3-fuse"))]
    assert "fuse-test" in cells(edited)[1]
    edited.write_text("mine")
    assert "Kept the student versions" in run(tmp_path, "aic_graph.cli", "course", ".")
    assert edited.read_text() == "mine"
