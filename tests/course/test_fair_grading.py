"""With the real nbgrader: any right answer gets its marks, a shortcut does not, and an old course still grades."""

import shutil
from pathlib import Path

import pytest

from course.grading import AUTOGRADED, NAMES, SECRET, cells, grade, hand_in, run, says_it_fails, solutions

pytestmark = pytest.mark.slow

OLD_COURSE = Path(__file__).parents[1] / "released" / "0.2.0" / "course"
WARNS_OF_LOG_ZERO = "def entropy(p):\n    return -np.sum(np.where(p > 0, p * np.log2(p), 0))"
CHANGES_ITS_ARGUMENTS = {
    "entropy": "def entropy(p):\n    p[p == 0] = 1\n    return -np.sum(p * np.log2(p))",
    "information": """
def information(h, x, y, z):
    x |= z
    y |= z
    return h(x) + h(y) - h(x | y) - h(z)
""",
}
# After this, every check of the package writes to stderr, through a handler that no redirection reaches.
LOGS_IN_EVERY_CHECK = """
import logging
logging.basicConfig()
read_id = course.student_id
course.student_id = lambda *arguments, **options: logging.warning("reading the ID") or read_id(*arguments, **options)
"""
ASKS_SCIPY = "import scipy.stats\n\ndef entropy(p):\n    return scipy.stats.entropy(np.ravel(p), base=2)"
BRUTE_FORCE = {
    "base-table": "",
    "fuse": """
import itertools

def fuse(h, blocks):
    groups = [group for size in range(2, len(blocks) + 1) for group in itertools.combinations(blocks, size)]
    shared = {group: (sum(map(h, group)) - h(frozenset().union(*group))) / (len(group) - 1) for group in groups}
    gamma = max(shared.values())
    best = [frozenset().union(*group) for group in groups if shared[group] > gamma - 1e-9]
    return gamma, list({frozenset().union(block, *(c for c in best if c & block)) for block in blocks})

course.check_fuse(fuse, paper)  # it is right, only slow
""",
}


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = tmp_path_factory.mktemp("course")
    run(root, "aic_graph.cli", "course", ".", "--secret", SECRET)
    for name, student, answers in [
        ("1-entropies", "warned", {"entropy": WARNS_OF_LOG_ZERO}),
        ("1-entropies", "in-place", CHANGES_ITS_ARGUMENTS),
        ("1-entropies", "scipy", {"entropy": ASKS_SCIPY}),
        ("3-fuse", "brute", BRUTE_FORCE),
        *((name, "logged", {"student-id": f"STUDENT_ID = 'logged'{LOGS_IN_EVERY_CHECK}"}) for name in NAMES),
    ]:
        hand_in(root, name, student, solutions(name, student) | answers)
    for name in NAMES:
        run(root, "nbgrader", "autograde", name)
    return root


@pytest.mark.slow
def test_a_warning_from_numpy_is_shown_and_costs_nothing(root):
    assert grade(root, "1-entropies", "warned") == (10, {})
    _, graded = cells(root / "autograded" / "warned" / "1-entropies" / "1-entropies.ipynb")
    shown = "".join(output.text for output in graded["entropy-test"].outputs)
    assert "RuntimeWarning" in shown and "Question 1 passes" in shown


@pytest.mark.parametrize("name", NAMES)
def test_no_graded_cell_loses_points_for_writing_to_stderr(root, name):
    assert not says_it_fails(root, name, "logged")
    assert grade(root, name, "logged") == (AUTOGRADED[name], {})


def test_a_right_answer_may_change_its_arguments_in_the_hidden_tests_too(root):
    assert grade(root, "1-entropies", "in-place") == (10, {})


def test_the_entropy_of_scipy_loses_the_points_of_that_question_alone(root):
    score, errors = grade(root, "1-entropies", "scipy")
    assert score == 8 and "asks scipy.stats for the answer" in errors["entropy-test"]


def test_a_search_over_all_groups_earns_nothing_for_fuse(root):
    score, errors = grade(root, "3-fuse", "brute")
    assert score == 2 and "make-g-test" not in errors
    assert all("Trying every group" in errors[key] for key in ("fuse-test", "fuse-ties-test", "agglomerate-test"))
    assert not cells(root / "autograded" / "brute" / "3-fuse" / "3-fuse.ipynb")[1]["fuse"].outputs


@pytest.mark.parametrize("name", NAMES)
def test_a_cell_with_hidden_tests_does_not_promise_the_points(root, name):
    _, released = cells(root / "release" / name / f"{name}.ipynb")
    for key, cell in cells(root / "source" / name / f"{name}.ipynb")[1].items():
        if "HIDDEN TESTS" in cell.source:
            assert "Grading" in released[key].source.splitlines()[-1]


def test_a_course_made_with_0_2_0_still_grades(tmp_path):
    root = shutil.copytree(OLD_COURSE, tmp_path / "course")
    run(root, "aic_graph.cli", "course", ".", "--secret", SECRET)
    for name in NAMES:
        answers = solutions(name, "right", root)
        hand_in(root, name, "right", answers | ({"entropy": WARNS_OF_LOG_ZERO} if "entropy" in answers else {}))
        run(root, "nbgrader", "autograde", name)
        assert grade(root, name, "right") == (AUTOGRADED[name], {})
