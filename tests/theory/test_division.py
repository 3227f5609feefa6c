import pytest
from hypothesis import given

import aic_graph as ag
from aic_graph import theory
from reference import assert_levels, brute_levels, expected_levels, joint_entropy, networks


def test_the_papers_example():
    expected = [(2, {frozenset({1, 2})}), (1, {frozenset({1, 2, 3}), frozenset({4, 5})}), (0, {frozenset(range(1, 7))})]
    assert_levels(theory.divisive(ag.examples.paper()), expected)


@given(networks(1, 6))
def test_against_the_definition(model):
    assert_levels(theory.divisive(model), brute_levels(joint_entropy(model), model.variables))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["asia", "sachs", "child", "ecoli70"])
def test_real_networks(name):
    assert_levels(theory.divisive(ag.examples.load(name)), expected_levels(name))


def test_oracle_calls_are_the_sets_that_a_users_own_function_sees():
    tree, asked = ag.examples.tree(), []
    spied = ag.EntropyFunction(tree.variables, lambda names: asked.append(names) or ag.entropy(tree, list(names)))
    calls = theory.oracle_calls(tree)
    for name in ("divisive", "textbook", "exact"):
        asked.clear()
        theory.divisive(spied) if name == "divisive" else ag.cluster(spied, method=name)
        assert calls[name] == len(asked) > len(tree.variables)
