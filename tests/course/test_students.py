import itertools

import pytest

import aic_graph as ag
from aic_graph import course

SEEDS = [f"s{number}" for number in range(100)]


def test_a_seed_gives_the_same_questions_in_every_version():
    model = course.student_network("s1234")
    assert [model.table(name)[..., 1].ravel().tolist() for name in "ABCD"] == [
        [0.35],
        [0.4],
        [0.25, 0.95, 0.7, 0.3],
        [0.05, 0.75],
    ]
    assert course.student_target("s1234") == {
        0.85: [["A"], ["B"], ["C"], ["D"], ["E"]],
        0.55: [["A", "E"], ["B"], ["C"], ["D"]],
        0.3: [["A", "D", "E"], ["B", "C"]],
        0.1: [["A", "B", "C", "D", "E"]],
    }
    assert course.student_network(1234) == course.student_network("1234")


def test_students_get_different_questions():
    assert len({repr(course.student_network(seed)._parameters()) for seed in SEEDS}) == len(SEEDS)
    assert len({repr(course.student_target(seed)) for seed in SEEDS}) > 90
    assert {course.student_choice(seed, {"x", "y", "z"}) for seed in SEEDS} == {"x", "y", "z"}


@pytest.mark.slow
def test_a_secret_changes_every_students_questions():
    for seed in SEEDS:
        assert course.student_id(seed, secret="") == seed
        seeds = [course.student_id(seed, secret) for secret in ("", "spring", "autumn")]
        assert len({repr(course.student_network(each)._parameters()) for each in seeds}) == 3
        assert len({repr(course.student_target(each)) for each in seeds}) == 3


def test_every_edge_of_a_network_matters():
    for seed in SEEDS[:20]:
        model = course.student_network(seed, size=6)
        for parent, child in model.edges:
            others = [name for name in model.parents(child) if name != parent]
            assert ag.mutual_information(model, parent, child, given=others) > 1e-4


def test_every_target_is_nested_and_leaves_room_between_its_thresholds():
    for seed in SEEDS:
        for (high, finer), (low, coarser) in itertools.pairwise(course.student_target(seed).items()):
            assert high - low > 0.149 and 0 < low < high < 1
            assert len(coarser) < len(finer) and all(any(set(f) <= set(c) for c in coarser) for f in finer)


@pytest.mark.parametrize("typed", ["", "  ", None, ...])
def test_an_empty_id_is_refused(typed):
    with pytest.raises(course.Feedback, match="Fill in"):
        course.student_id(typed)


def test_while_autograding_the_id_must_be_the_submitters(tmp_path, monkeypatch):
    folder = tmp_path / "autograded" / "S1" / "1-entropies"
    folder.mkdir(parents=True)
    monkeypatch.chdir(folder)
    assert course.student_id("s2") == "s2"
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    assert course.student_id("s1 ") == "s1"
    with pytest.raises(course.Feedback, match="gives the ID 's2', but was handed in as 'S1'"):
        course.student_id("s2")


@pytest.mark.parametrize(
    "call",
    [
        lambda: course.student_network(None),
        lambda: course.student_network("s1", size=2),
        lambda: course.student_network("s1", size=27),
        lambda: course.student_choice("s1", []),
    ],
)
def test_bad_arguments(call):
    with pytest.raises(ag.InputError):
        call()
