import importlib
import math
import sys

import numpy as np
import pytest
import scipy.stats

import aic_graph as ag
from aic_graph import course, theory
from aic_graph.measures import entropy as renamed

XOR, PAPER = ag.examples.xor(), ag.examples.paper()
CHAIN = ag.MarkovTree.binary_symmetric([("A", "B", 0.05), ("B", "C", 0.185)])


def feedback(check, *arguments, **options):
    with pytest.raises(course.Feedback) as raised:
        check(*arguments, **options)
    return str(raised.value)


@pytest.mark.parametrize("answer", [1.5, 1.5004, np.float32(1.5), np.array(1.5)])
def test_a_right_value_passes(answer):
    assert course.check_value(answer, 1.5, "H") is None


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (-1.5, "sign"),
        (1.5 * math.log(2), "nats"),
        (1.5 * math.log10(2), "base 10"),
        (math.nan, "0 · log 0"),
        (None, "return"),
        ("1.5", "type str"),
        (np.array([1.5]), "type ndarray"),
        (1.4, "too low"),
        (1.6, "too high"),
    ],
)
def test_a_wrong_value_is_explained_without_giving_the_right_one(answer, words):
    message = feedback(course.check_value, answer, 1.5, "H")
    assert words in message and " 1.5" not in message


def test_mistakes_that_depend_on_the_model():
    assert "separate entropies" in feedback(course.check_entropy, 3, XOR, ["A", "B", "C"])
    assert "H(C | A, B). That leaves out" in feedback(course.check_entropy, 1, XOR, "C", given=["A", "B"])
    assert "joint entropy" in feedback(course.check_entropy, 2, XOR, "C", given=["A", "B"])
    assert "other way round" in feedback(course.check_entropy, 0, PAPER, 1, given=3)
    assert "leaves out the condition" in feedback(course.check_information, 0, XOR, "A", "B", given="C")
    assert "one variable against the rest" in feedback(course.check_mmi, 1, XOR)
    assert "single variables" in feedback(course.check_mmi, 1.5, PAPER, [1, 2, 3])


def test_a_design_that_merges_too_early_too_late_or_never():
    assert feedback(course.check_hierarchy, CHAIN, {0.2: [["A", "B"], ["C"]]}) == (
        "A and C merge at 0.31 bits, but should stay apart above 0.2. Add noise between {A, B} and {C}."
    )
    assert feedback(course.check_hierarchy, CHAIN, {0.5: [["A", "B", "C"]]}).startswith(
        "A and C merge only at 0.31 bits, but should be together at 0.5."
    )
    assert "merge only at 0.309 bits" in feedback(course.check_hierarchy, CHAIN, {0.31: [["A", "B", "C"]]})
    assert "1 and 6 share nothing" in feedback(course.check_hierarchy, PAPER, {0.5: [[1, 2, 3, 6], [4, 5]]})
    course.check_hierarchy(CHAIN, {0.5: [["A", "B"], ["C"]], 0.3: [["A", "B", "C"]]})


def test_a_design_with_other_variables_or_none():
    assert "lacks c, and should not have C" in feedback(course.check_hierarchy, CHAIN, {0.5: [["A", "B"], ["c"]]})
    for empty in (None, ag.BayesianNetwork({})):
        assert "no variables yet" in feedback(course.check_hierarchy, empty, {0.5: [["A"]]})
        assert "no variables yet" in feedback(course.check_pairs, empty, 0.1)


def test_a_pair_that_shares_too_much():
    assert feedback(course.check_pairs, CHAIN, 0.5).startswith("A and B share 0.71 bits as a pair")


@pytest.mark.parametrize("target", [{}, {0.5: [["A", "B"]], 0.2: [["A", "B", "C"]]}, {0.5: [["A", "B"], ["B", "C"]]}])
def test_a_faulty_target_is_the_instructors_error_and_not_feedback(target):
    with pytest.raises(ag.InputError):
        course.check_hierarchy(CHAIN, target)


@pytest.mark.parametrize(
    "shortcut",
    [
        lambda: ag.entropy(XOR),
        lambda: renamed(XOR),
        lambda: ag.cluster(XOR),
        lambda: theory.fuse_trace(ag.EntropyFunction("ab", len)),
        lambda: theory.divisive(XOR),
        lambda: (course.entropy_oracle(XOR)({"A"}), ag.mmi(XOR)),
    ],
)
def test_own_work_notices_the_library(shortcut):
    assert "asks aic_graph" in feedback(course.own_work(shortcut))
    assert sys.getprofile() is None


def test_own_work_allows_the_oracle_and_the_min_norm_base():
    h = course.entropy_oracle(XOR)
    assert course.own_work(lambda: theory.min_norm_base(h, "ABC"))() == pytest.approx(dict.fromkeys("ABC", 2 / 3))


def sets(*blocks):
    return [frozenset(block) for block in blocks]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("result", "words"),
    [
        (None, "return γ and a list of sets"),
        ((-2, []), "minus the least entry"),
        ((2, sets({1, 2})), "loses {3, 4, 5, 6}"),
        ((2, sets({0, 1}, {2}, {3}, {4}, {5})), "not of positions"),
        ((2, sets({1, 2}, {2}, {3}, {4}, {5}, {6})), "overlap"),
        ((2, sets({1, 2, 3}, {4}, {5}, {6})), "{1, 2, 3} is too large"),
        ((2, sets({1}, {2}, {3}, {4}, {5}, {6})), "{1, 2} should be one block"),
    ],
)
def test_each_way_to_get_fuse_wrong(result, words):
    assert words in feedback(course.check_fuse, lambda h, blocks: result, PAPER)


def test_a_fuse_that_tries_only_pairs():
    assert "best pair" in feedback(course.check_fuse, lambda h, blocks: (0, [set("ABC")]), XOR)
    course.check_fuse(lambda h, blocks: (0.5, [set("ABC")]), XOR)


def test_a_table_of_bases():
    course.check_bases(lambda h, blocks: [{1: -0.5, 2: -0.5}, {2: 0}], XOR)
    assert "no table[0][2]" in feedback(course.check_bases, lambda h, blocks: [[-0.5, -0.5], [0]], XOR)
    assert "sign" in feedback(course.check_bases, lambda h, blocks: [{1: 0.5, 2: 0.5}, {2: 0}], XOR)


def test_a_state_left_observed_is_named_as_a_likely_fault():
    seen = ag.examples.xor().given({"C": 0})
    with pytest.raises(course.Feedback, match="You have observed C"):
        course.check_hierarchy(seen, {0.2: [["A", "B", "C"]]})
    with pytest.raises(course.Feedback, match="You have observed C"):
        course.check_pairs(seen, 0.01)


def test_own_work_refuses_only_the_modules_that_it_is_told_to():
    def asks_scipy():
        return scipy.stats.entropy([0.5, 0.5], base=2)

    assert course.own_work(asks_scipy)() == course.own_work(asks_scipy, forbid="scipy.stat")() == 1
    assert "asks scipy.stats for" in feedback(course.own_work(asks_scipy, forbid="scipy.stats"))
    with pytest.raises(ag.InputError, match="names of modules"):
        course.own_work(asks_scipy, forbid=[scipy.stats])


def test_an_import_alone_is_no_use_of_a_module(tmp_path, monkeypatch):
    (tmp_path / "ready_made.py").write_text("def answer():\n    return 1\n\nanswer()\n")
    monkeypatch.syspath_prepend(tmp_path)
    module = course.own_work(lambda: importlib.import_module("ready_made"), forbid="ready_made")()
    assert "asks ready_made" in feedback(course.own_work(module.answer, forbid="ready_made"))
    del sys.modules["ready_made"]


def test_own_work_shows_stderr_as_ordinary_output(capsys):
    course.own_work(lambda: print("careful", file=sys.stderr))()
    assert capsys.readouterr() == ("careful\n", "")


def test_an_oracle_with_a_limit_counts_different_sets():
    h = course.entropy_oracle(XOR, max_sets=2)
    assert [h(["A", "B"]), h({"B", "A"}), h(iter("BA")), h("C")] == [2, 2, 2, 1]
    assert "more than 2 different sets" in feedback(h, {"A"})
    with pytest.raises(ag.InputError, match="max_sets"):
        course.entropy_oracle(XOR, max_sets=0)


def test_a_dict_observes_in_the_checks_too():
    asia = ag.examples.load("asia")
    course.check_entropy(0.469, asia, "lung", given={"smoke": "yes"})
    assert "H(lung | smoke as observed)" in feedback(course.check_entropy, 0.275, asia, "lung", given={"smoke": "yes"})
    course.check_information(1, XOR, "A", "B", given={"C": 0})
