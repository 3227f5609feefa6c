import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import aic_graph as ag
from aic_graph import theory
from reference import joint_entropy, networks, partitions

PAPER = ag.examples.paper()


def brute_truncation(model, gamma):
    entropy = joint_entropy(model)
    costs = [(sum(entropy(block) - gamma for block in p), p) for p in partitions(model.variables)]
    least = min(cost for cost, _ in costs)
    return least, set(max((p for cost, p in costs if cost < least + 1e-9), key=len))


def test_the_lines_and_corners_of_the_papers_second_figure():
    curve = theory.dilworth_curve(PAPER)
    assert curve.segments == [(2, math.inf, 8, 6), (1, 2, 6, 5), (0, 1, 4, 3), (-math.inf, 0, 4, 1)]
    assert curve.corners == [(2, -4), (1, 1), (0, 4)]
    assert curve.exact


@pytest.mark.parametrize(
    ("gamma", "value", "blocks"),
    [
        (-1, 5, [{1, 2, 3, 4, 5, 6}]),
        (0, 4, [{1, 2, 3}, {4, 5}, {6}]),
        (1, 1, [{1, 2}, {3}, {4}, {5}, {6}]),
        (2, -4, [{1}, {2}, {3}, {4}, {5}, {6}]),
        (3, -10, [{1}, {2}, {3}, {4}, {5}, {6}]),
    ],
)
def test_at_a_corner_the_partition_is_the_finest(gamma, value, blocks):
    assert theory.dilworth_truncation(PAPER, gamma) == (value, blocks)


@pytest.mark.slow
@given(networks(1, 6), st.floats(0.001, 1.6) | st.just(-0.3))
def test_against_all_partitions(model, anywhere):
    curve = theory.dilworth_curve(model)
    for gamma in [anywhere, *curve.hierarchy.critical_values]:
        value, finest = brute_truncation(model, gamma)
        found = theory.dilworth_truncation(model, gamma)
        assert found.value == pytest.approx(value, abs=1e-8)
        assert curve(gamma) == pytest.approx(value, abs=1e-8)
        assert set(found.partition) == finest


def test_a_curve_that_stopped_early_is_known_only_so_far():
    curve = theory.dilworth_curve(ag.cluster(PAPER, min_gamma=1.5))
    assert curve.segments[-1] == (1.5, 2, 6, 5)
    assert curve(1.5) == -1.5
    with pytest.raises(ag.InputError, match="stopped early"):
        curve(1.0)


@pytest.mark.parametrize("gamma", [math.nan, math.inf, "1", None])
def test_gamma_must_be_a_finite_number(gamma):
    with pytest.raises(ag.InputError, match="γ must be"):
        theory.dilworth_truncation(PAPER, gamma)
