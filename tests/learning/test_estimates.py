"""Every γ of a fitted model estimates the true one, and the report says where the model misfits."""

import numpy as np
import pandas as pd
import pytest

import aic_graph as ag
from learning.made_up import rides, shops


@pytest.mark.slow
def test_a_ring_has_no_gap_between_its_merges(rng):
    gap = abs(np.subtract.outer(range(24), range(24)))
    covariance = 0.6 * 0.9 ** np.minimum(gap, 24 - gap) + 0.4 * np.eye(24)
    (truth,) = ag.cluster(ag.GaussianSource(covariance)).critical_values
    found = ag.cluster(ag.fit(rng.multivariate_normal(np.zeros(24), covariance, 5000)))
    assert found.critical_values == pytest.approx([truth] * len(found.critical_values), abs=0.02)


@pytest.mark.parametrize(("rows", "tolerance"), [(500, 0.06), pytest.param(20_000, 0.015, marks=pytest.mark.slow)])
def test_related_scales_join_where_they_truly_do(planted, rows, tolerance):
    data, _ = planted(rows, [6, 6], own=0.15**0.5, common=0.45**0.5)
    covariance = 0.45 + 0.15 * np.kron(np.eye(2), np.ones((6, 6))) + 0.4 * np.eye(12)
    truth = ag.cluster(ag.GaussianSource(covariance)).critical_values[-1]
    assert truth == pytest.approx(0.44, abs=0.01)
    assert ag.cluster(ag.fit(data)).similarity("a0", "b0") == pytest.approx(truth, abs=tolerance)


def test_a_difference_of_two_columns_is_kept():
    noise = {"a": 1, "b": 0.25, "y": 0.15**2, "a2": 0.15**2, "b2": 0.15**2, "y2": 0.05**2, "y3": 0.05**2}
    copies = dict.fromkeys([("a", "b"), ("a", "y"), ("a", "a2"), ("b", "b2"), ("y", "y2"), ("y", "y3")], 1)
    truth = ag.GaussianSource.from_network(noise, copies | {("b", "y"): -1})
    found = ag.cluster(ag.fit(truth.sample(1000, seed=0)))
    assert found.similarity("y", "a") == pytest.approx(ag.cluster(truth).similarity("y", "a"), rel=0.15)


@pytest.mark.slow
def test_thinning_keeps_a_strong_link_and_the_report_gives_what_bins_lose():
    model = ag.fit(rides())
    hierarchy = ag.cluster(model)
    assert ag.mutual_information(model, "distance", "fare") > 1 and hierarchy.similarity("distance", "fare") > 1
    assert "'distance' and 'fare' worst: they share about 2.19 bits in the data" in hierarchy.caveats[0]
    assert "weak" not in str(model.report)


@pytest.mark.slow
def test_bins_lose_less_as_rows_grow(rng):
    rows = rng.multivariate_normal([0, 0], [[1, 0.8], [0.8, 1]], 200_000)
    bits = [ag.mutual_information(ag.fit(rows[:count], kind="network"), 0, 1) for count in (3000, 200_000)]
    assert bits[0] < 0.62 and 0.66 < bits[1] < -0.5 * np.log2(1 - 0.8**2)


def test_columns_of_many_states_do_not_lead_by_chance():
    hierarchy = ag.cluster(ag.fit(shops()))
    assert hierarchy.merges[0].cluster == {"x", "x_copy"}
    assert hierarchy.similarity("shop", "clerk") == pytest.approx(0.53, abs=0.15)
    assert "may be biased" in hierarchy.caveats[-1]
    assert "'shop' and 'clerk' share is biased upwards" in ag.fit_tree(shops()).report.caveats[-1]


@pytest.mark.parametrize(
    "make",
    [
        lambda rng: 0.5 * np.eye(40) + 0.5 / 40,
        lambda rng: rng.dirichlet([0.3] * 40, 40),
        lambda rng: np.repeat(np.eye(4), 15, axis=0),
    ],
    ids=["a poor copy", "scattered", "a function"],
)
def test_the_information_of_a_sparse_table_is_near_the_truth(rng, make):
    table = make(rng)
    truth = ag.BayesianNetwork({"x": np.ones(len(table)) / len(table), "y": table}, {"y": ["x"]})
    model = ag.fit(truth.sample(800, seed=0))
    assert ag.mutual_information(model, "x", "y") == pytest.approx(ag.mutual_information(truth, "x", "y"), rel=0.12)


@pytest.mark.parametrize(
    "route",
    [ag.fit_tree, lambda data: ag.fit(data, kind="tree"), lambda data: ag.fit_network(data, [(0, 1), (1, 2)])],
)
def test_a_network_names_the_pair_that_it_fits_worst(rng, route):
    """Three noisy copies of a hidden bit: no tree holds all three pairs."""
    data = pd.DataFrame(rng.integers(2, size=(5000, 1)) ^ (rng.random((5000, 3)) < 0.1))
    model = route(data)
    (u, v), *_ = {(0, 1), (0, 2), (1, 2)} - {tuple(sorted(edge)) for edge in model.edges}
    (caveat,) = ag.cluster(model).caveats
    assert f"fits {u} and {v} worst" in caveat and caveat in str(model.report)
    assert caveat.endswith(f"{ag.mutual_information(model, u, v):.2f} in the model.")
    assert float(caveat.split("about ")[1][:4]) == pytest.approx(0.32, abs=0.03)


@pytest.mark.parametrize("route", [ag.fit, ag.fit_gaussian, lambda data: ag.fit(data, kind="copula")])
def test_a_gaussian_names_a_dependence_that_it_misses(planted, rng, route):
    data, _ = planted(600, [5, 5])
    x = rng.normal(size=600)
    hierarchy = ag.cluster(route(data.assign(x=x, square=x * x)), min_gamma=0.1)
    assert "fits 'x' and 'square' worst" in hierarchy.caveats[0] and 'kind="network"' in hierarchy.caveats[0]


def test_a_copula_names_an_xor_that_it_misses(planted, rng):
    data, _ = planted(600, [5, 5])
    p, q = rng.integers(2, size=(2, 600))
    assert "'p', 'q', 'r' share at least 0.9" in ag.fit(data.assign(p=p, q=q, r=p ^ q)).report.caveats[0]


def test_a_model_that_fits_has_no_caveat_and_is_exact_only_for_itself(planted):
    for data in (planted(1000, [4, 4])[0], ag.examples.sprinkler().sample(3000, seed=0)):
        hierarchy = ag.cluster(ag.fit(data))
        assert not hierarchy.caveats and "exact for the fitted model" in repr(hierarchy)


def test_caveats_survive_saving(tmp_path):
    model = ag.fit(shops())
    ag.write(model, tmp_path / "shops.aic.json")
    assert ag.cluster(tmp_path / "shops.aic.json").caveats == model.report.caveats != ()
