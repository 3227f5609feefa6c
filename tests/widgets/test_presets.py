import numpy as np
import pytest

import aic_graph as ag
from aic_graph.frontend import Family
from aic_widgets.editing.presets import DEFAULT_NOISE, offered, preset_table, recognise

BIT = (0, 1)
GRADES = ("absent", "mild", "severe")
GATE = Family("C", BIT, ("A", "B"), (BIT, BIT))


@pytest.mark.parametrize(
    ("kind", "noise", "true"),
    [
        ("xor", 0, [0, 1, 1, 0]),
        ("xor", 0.1, [0.1, 0.9, 0.9, 0.1]),
        ("and", 0, [0, 0, 0, 1]),
        ("or", 0, [0, 1, 1, 1]),
        ("noisy-or", 0.2, [0, 0.8, 0.8, 0.96]),
        ("copy", 0.1, [0.1, 0.5, 0.5, 0.9]),
        ("uniform", None, [0.5] * 4),
    ],
)
def test_truth_tables(kind, noise, true):
    assert preset_table(kind, GATE, noise)[..., 1].ravel() == pytest.approx(true)


def test_gates_follow_the_names_of_states_and_not_their_order():
    asia = ag.examples.load("asia")
    family = asia._family(asia.variables.index("either"))
    assert family.states == ("yes", "no")
    assert np.array_equal(preset_table("or", family), asia.table("either"))


def test_a_copy_matches_states_by_name():
    assert preset_table("copy", Family("B", ("y", "x"), ("A",), (("x", "y"),)), 0).tolist() == [[0, 1], [1, 0]]


def test_a_copy_between_unlike_states_keeps_their_order():
    assert preset_table("copy", Family("B", BIT, ("A",), (GRADES,)), 0).tolist() == [[1, 0], [0.5, 0.5], [0, 1]]
    assert preset_table("copy", Family("B", GRADES, ("A",), (BIT,)), 0).tolist() == [[1, 0, 0], [0, 0, 1]]


@pytest.mark.parametrize(("kind", "pick"), [("and", min), ("or", max)])
@pytest.mark.parametrize("states", [GRADES, GRADES[::-1]])
def test_graded_gates_are_the_minimum_and_the_maximum(kind, pick, states):
    table = preset_table(kind, Family("C", states, ("A", "B"), (states, states)))
    for a, b in np.ndindex(3, 3):
        assert states[table[a, b].argmax()] == pick(states[a], states[b], key=GRADES.index)


def test_a_noisy_max_by_hand():
    table = preset_table("noisy-or", Family("C", GRADES, ("A", "B"), (GRADES, GRADES)), 0.2)
    assert table[0] == pytest.approx(np.array([[1, 0, 0], [0.2, 0.8, 0], [0.2, 0.4, 0.4]]))
    assert table[2, 2] == pytest.approx([0.04, 0.32, 0.64])


def test_a_tree_is_offered_only_channels():
    bit, erasable = Family("B", BIT, ("A",), (BIT,)), Family("B", (0, 1, "?"), ("A",), (BIT,))
    assert offered(bit, tree=True) == ["uniform", "random", "copy", "z"]
    assert "erasure" in offered(erasable, tree=True)
    assert preset_table("z", bit, 0.25).tolist() == [[1, 0], [0.25, 0.75]]
    assert preset_table("erasure", erasable, 0.25).tolist() == [[0.75, 0, 0.25], [0, 0.75, 0.25]]


@pytest.mark.slow
@pytest.mark.parametrize("kind", DEFAULT_NOISE)
@pytest.mark.parametrize("sizes", [(2, 2), (3, 3), (2, 3, 4), (4, 2, 2, 3)])
@pytest.mark.parametrize("noise", [0, 0.07, 0.8, 1])
def test_every_preset_is_a_table_and_is_recognised_with_its_noise(kind, sizes, noise):
    *above, own = (tuple(range(size)) for size in sizes)
    family = Family("X", own, tuple("ABC"[: len(above)]), tuple(above))
    table = preset_table(kind, family, noise)
    assert table.shape == sizes
    assert table.min() >= 0
    assert table.sum(axis=-1) == pytest.approx(1)
    assert recognise(family, table, chosen=kind)[kind] == pytest.approx(noise)


def test_a_random_table_is_no_preset():
    table = preset_table("random", GATE, seed=1)
    assert table.sum(axis=-1) == pytest.approx(1)
    assert recognise(GATE, table) == {}


def test_refusals():
    with pytest.raises(ag.InputError, match="no parents"):
        preset_table("xor", Family("A", BIT, (), ()))
    with pytest.raises(ag.InputError, match="from 0 to 1"):
        preset_table("xor", GATE, 1.5)
