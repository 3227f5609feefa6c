import numpy as np
import pytest

import aic_graph as ag
from aic_graph.models.probability_tables import Family
from aic_widgets.editing.presets import DEFAULT_NOISE, preset_table, recognise

BIT = (0, 1)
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
    assert recognise(family, table)[kind] == pytest.approx(noise)


def test_a_random_table_is_no_preset():
    table = preset_table("random", GATE, seed=1)
    assert table.sum(axis=-1) == pytest.approx(1)
    assert recognise(GATE, table) == {}


def test_refusals():
    with pytest.raises(ag.InputError, match="no parents"):
        preset_table("xor", Family("A", BIT, (), ()))
    with pytest.raises(ag.InputError, match="from 0 to 1"):
        preset_table("xor", GATE, 1.5)
