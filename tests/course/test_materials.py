"""How a course's secret reaches its assignments, and stays with them."""

import re
import shutil
from pathlib import Path

import nbformat
import pytest

import aic_graph as ag
from aic_graph.course.materials import copy_course

OLD_COURSE = Path(__file__).parents[1] / "released" / "0.2.0" / "course"
FUSE = "source/3-fuse/3-fuse.ipynb"


def digests(folder):
    """The digests that each assignment holds."""
    notebooks = sorted(folder.glob("source/*/*.ipynb"))
    return [set(re.findall(r'secret=\\"(\w*)', path.read_text("utf-8"))) for path in notebooks]


def test_each_assignment_has_its_own_digest_in_every_cell_that_reads_the_id(tmp_path):
    for name, secret in [("plain", None), ("one", 'a "quoted" \\1 secret é'), ("two", "another")]:
        copy_course(tmp_path / name, secret)
    assert digests(tmp_path / "plain") == [{""}] * 4
    assert len(set().union({""}, *digests(tmp_path / "one"), *digests(tmp_path / "two"))) == 9
    for path, (digest,) in zip(sorted(tmp_path.glob("one/source/*/*.ipynb")), digests(tmp_path / "one"), strict=True):
        for cell in nbformat.read(path, as_version=4).cells:
            graded = cell.cell_type == "code" and cell.metadata.get("nbgrader", {}).get("grade")
            if graded or "student_id(" in cell.source:
                assert f'course.student_id(STUDENT_ID, secret="{digest}")' in cell.source


@pytest.mark.parametrize("secret", [None, "first"])
def test_a_missing_assignment_comes_back_with_its_questions(secret, tmp_path):
    copy_course(tmp_path, "first")
    before = (tmp_path / FUSE).read_bytes()
    (tmp_path / FUSE).unlink()
    assert not copy_course(tmp_path, secret).kept and (tmp_path / FUSE).read_bytes() == before


def test_without_its_key_a_course_needs_the_secret_again(tmp_path):
    copy_course(tmp_path, "first")
    before = digests(tmp_path)
    (tmp_path / "course-key.txt").unlink()
    assert not copy_course(tmp_path).kept
    (tmp_path / FUSE).unlink()
    with pytest.raises(ag.InputError, match="Give its --secret again"):
        copy_course(tmp_path)
    copy_course(tmp_path, "first")
    assert digests(tmp_path) == before and (tmp_path / "course-key.txt").is_file()


@pytest.mark.parametrize(
    ("first", "second", "words"), [("first", "second", "new folder"), (None, "x", "new folder"), (None, " ", "empty")]
)
def test_a_course_refuses_another_secret(first, second, words, tmp_path):
    copy_course(tmp_path, first)
    before = digests(tmp_path)
    with pytest.raises(ag.InputError, match=words):
        copy_course(tmp_path, second)
    assert digests(tmp_path) == before


@pytest.mark.parametrize("secret", [None, "spring term"])
def test_a_course_of_0_2_0_keeps_its_one_digest(secret, tmp_path):
    folder = shutil.copytree(OLD_COURSE, tmp_path / "course")
    (folder / FUSE).unlink()
    assert copy_course(folder, secret).written == [folder / FUSE]
    assert digests(folder) == digests(OLD_COURSE)
    with pytest.raises(ag.InputError, match="new folder"):
        copy_course(folder, "autumn term")


def test_the_digest_of_0_2_0_is_not_the_key_of_a_new_course_with_the_same_secret(tmp_path):
    copy_course(tmp_path, "spring term")
    ((old,), *_) = digests(OLD_COURSE)
    assert not any(old in path.read_text("utf-8") for path in tmp_path.rglob("*.*"))
