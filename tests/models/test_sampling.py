"""Samples of Markov networks, and of networks with evidence, come from exactly the model's distribution."""

import numpy as np
import pytest
from scipy.stats import chi2

import aic_graph as ag


def random_markov_network(rng):
    """Six variables of one to three states, with loops, zeros, and a variable that is in no factor."""
    sizes = rng.integers(1, 4, 6)
    scopes = [rng.choice(5, rng.integers(1, 4), replace=False).tolist() for _ in range(7)]
    tables = [rng.random(sizes[scope]) * (rng.random(sizes[scope]) > 0.1) for scope in scopes]
    for table in tables:
        table.flat[0] = 0.5  # so that the first states of all the variables can occur together
    return ag.MarkovNetwork(zip(scopes, tables, strict=True), {v: range(size) for v, size in enumerate(sizes)})


def random_bayesian_network(rng):
    parents = {v: rng.choice(v, min(v, 2), replace=False).tolist() for v in range(1, 6)}
    return ag.BayesianNetwork({v: rng.dirichlet([1, 1], [2] * len(parents.get(v, []))) for v in range(6)}, parents)


@pytest.mark.slow
@pytest.mark.parametrize("evidence", [{}, {4: 0}, {1: 0, 5: 0}])
@pytest.mark.parametrize("build", [random_markov_network, random_bayesian_network])
@pytest.mark.parametrize("seed", range(8))
def test_rows_occur_as_often_as_the_product_of_the_tables_says(seed, build, evidence):
    model, n = build(np.random.default_rng(seed)), 40_000
    sizes = [len(model.states(v)) for v in model.variables]
    operands = [part for scope, table in model._factors() for part in (table, list(scope))]
    joint = np.einsum(np.ones(sizes), range(6), *operands, range(6))
    for variable, state in evidence.items():
        joint = joint * (np.indices(sizes)[variable] == state)
    expected = (joint / joint.sum() * n).ravel()

    rows = model.given(evidence).sample(n, seed=seed).to_numpy(int)
    counts = np.bincount(np.ravel_multi_index(rows.T, sizes), minlength=len(expected))
    assert not counts[expected == 0].any()
    common = expected >= 5  # the test of chi-squared needs that many in each cell
    statistic = ((counts - expected)[common] ** 2 / expected[common]).sum()
    assert statistic < chi2.isf(1e-4, common.sum())


def test_evidence_too_unlikely_for_a_float_is_sampled():
    sensors = range(570)
    tables = {"X": [0.3, 0.7]} | {i: [[0.99, 0.01], [0.01, 0.99]] for i in sensors}
    noisy = ag.BayesianNetwork(tables, {i: ["X"] for i in sensors}).given({i: int(i < 285) for i in sensors})
    assert (noisy.sample(5000, seed=0)["X"] == 1).mean() == pytest.approx(0.7, abs=0.02)


def test_a_network_too_tangled_to_sample_exactly_is_refused():
    previous = ag.set_memory_budget(10_000)
    try:
        with pytest.raises(ag.MemoryBudgetExceeded, match="An exact sample"):
            ag.examples.ising(8, 8).sample(1)
    finally:
        ag.set_memory_budget(previous)


def test_factors_that_contradict_each_other_are_refused():
    same, different = np.eye(2), 1 - np.eye(2)
    with pytest.raises(ag.ModelError):
        ag.MarkovNetwork({("a", "b"): same, ("b", "c"): same, ("a", "c"): different}).sample(1)
