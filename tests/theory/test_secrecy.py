import itertools

import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import linprog

import aic_graph as ag
from aic_graph import theory
from reference import joint_entropy, networks


def assert_optimal(solution, entropy):
    """Against the linear program of Csiszár and Narayan, with one constraint for each proper subset."""
    users = list(solution.rates)
    whole = entropy(frozenset(users))
    subsets = [set(s) for k in range(1, len(users)) for s in itertools.combinations(users, k)]
    rows = np.array([[user in subset for user in users] for subset in subsets], dtype=float)
    needs = np.array([whole - entropy(frozenset(users) - subset) for subset in subsets])
    rates = np.array(list(solution.rates.values()))
    assert (rows @ rates >= needs - 1e-8).all() and (rates >= 0).all()
    least = linprog(np.ones(len(users)), -rows, -needs).fun
    assert [rates.sum(), solution.total_rate, whole - solution.capacity] == pytest.approx([least] * 3, abs=1e-6)


def test_the_papers_example():
    paper = ag.examples.paper()
    assert theory.secret_key_capacity(paper) == 0
    assert theory.secret_key_capacity(paper, [1, 2, 3]) == 1
    steps = theory.omniscience_by_cluster(paper)
    assert [(list(step.rates), step.total_rate, step.capacity) for step in steps] == [
        ([1, 2], 0, 2),
        ([1, 2, 3], 1, 1),
        ([4, 5], 0, 1),
        ([1, 2, 3, 4, 5, 6], 4, 0),
    ]


@given(networks(3, 6))
def test_the_whole_source_and_any_subset(model):
    for users in (None, list(model.variables[::2])):
        solution = theory.omniscience(model, users)
        assert list(solution.rates) == (users or list(model.variables))
        assert_optimal(solution, joint_entropy(model))
        assert theory.secret_key_capacity(model, users) == pytest.approx(solution.capacity)


@pytest.mark.slow
@given(networks(2, 6))
def test_each_cluster_in_turn_only_adds_to_what_was_sent(model):
    hierarchy, sent = ag.cluster(model), dict.fromkeys(model.variables, 0.0)
    for merge, solution in zip(hierarchy.merges, theory.omniscience_by_cluster(hierarchy), strict=True):
        assert set(solution.rates) == merge.cluster
        assert_optimal(solution, joint_entropy(model))
        assert all(rate >= sent[user] - 1e-12 for user, rate in solution.rates.items())
        sent.update(solution.rates)


def test_a_gaussian_source_has_a_key_but_no_omniscience():
    pair = ag.GaussianSource([[1, 0.6], [0.6, 1]], "xy")
    assert theory.secret_key_capacity(pair) == pytest.approx(-np.log2(0.8))
    for function in (theory.omniscience, theory.omniscience_by_cluster):
        with pytest.raises(ag.InputError, match="discrete"):
            function(pair)


def test_an_approximate_hierarchy_is_refused():
    with pytest.raises(ag.InputError, match="exact hierarchy"):
        theory.omniscience_by_cluster(ag.cluster(ag.examples.sprinkler(), method="chow-liu"))
