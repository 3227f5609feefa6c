"""Observations, interventions, and models that are no distribution."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aic_graph as ag
from aic_graph._names import shown
from reference import joint_table, networks, random_markov_network, tables_of_at_most

priors = networks(1, 7) | st.builds(random_markov_network, st.integers(0, 2**32), st.integers(1, 7))


def some_states(model, data):
    names = data.draw(st.lists(st.sampled_from(model.variables), unique=True, max_size=4))
    return {v: data.draw(st.sampled_from(model.states(v))) for v in names}


def chance(model, evidence):
    return joint_table(model)[tuple(evidence.get(v, slice(None)) for v in model.variables)].sum()


@given(priors, st.data())
def test_evidence_has_its_probability_or_is_refused_with_nothing_to_spare(model, data):
    evidence = some_states(model, data)
    if expected := chance(model, evidence):
        seen = model
        for observation in evidence.items():
            seen = seen.given(dict([observation]))
        assert seen.given({}).probability == pytest.approx(expected)
        assert model.given(evidence).log_probability == pytest.approx(math.log(expected), abs=1e-12)
        return
    with pytest.raises(ag.ModelError, match="Impossible evidence") as caught:
        model.given(evidence)
    clash = {v: s for v, s in evidence.items() if f" {v}={s}" in str(caught.value)}
    assert not chance(model, clash)
    assert all(chance(model, {u: s for u, s in clash.items() if u != v}) for v in clash)


@given(networks(1, 6), st.data())
def test_an_intervention_is_the_truncated_product(model, data):
    settings = some_states(model, data)
    found = ag.marginal(model.do(settings), list(model.variables))
    for states in itertools.product(*map(model.states, model.variables)):
        at = dict(zip(model.variables, states, strict=True))
        factors = (
            at[v] == settings[v] if v in settings else model.table(v)[tuple(at[u] for u in (*model.parents(v), v))]
            for v in model.variables
        )
        assert found[states] == pytest.approx(math.prod(factors), abs=1e-13)


def test_an_intervention_keeps_the_kind_the_labels_and_the_evidence():
    tree = ag.examples.tree().with_labels({"A": "root"})
    assert (type(tree.do({"B": 1})), dict(tree.do({"B": 1}).labels)) == (ag.MarkovTree, {"A": "root"})
    assert tree.given({"D": 0}).do({"B": 1}) == tree.do({"B": 1}).given({"D": 0})
    for model, settings, words in [
        (tree, {"B": 2}, "'B' has no state 2"),
        (tree, {"Z": 0}, "Unknown variable 'Z' in the intervention"),
        (tree.given({"B": 0}), {"B": 1}, "Impossible evidence"),
        (ag.examples.ising(2, 2), {"r1c1": 1}, "no arrows"),
    ]:
        with pytest.raises(ag.ModelError, match=words):
            model.do(settings)


DIFFER = 1 - np.eye(2)
IMPOSSIBLE = {
    "a tree": ag.MarkovNetwork({("a",): [1, 0], ("b",): [1, 0], ("a", "b"): DIFFER, ("x", "y"): np.eye(2)}),
    "a loop": ag.MarkovNetwork({**dict.fromkeys(itertools.combinations("abc", 2), DIFFER), ("x", "y"): np.eye(2)}),
    "a file's evidence": ag.ConditionedSource._unchecked(
        ag.BayesianNetwork({"a": [1, 0], "x": [0.5, 0.5], "y": np.eye(2)}, {"y": ["x"]}), {"a": 1}
    ),
}


@pytest.mark.parametrize("model", IMPOSSIBLE.values(), ids=IMPOSSIBLE)
@pytest.mark.parametrize(
    "ask",
    [
        ag.marginals,
        lambda model: ag.marginal(model, "x"),
        lambda model: ag.mutual_information(model, "a", "x"),
        lambda model: ag.mmi(model, ["x", "y"]),
        lambda model: ag.cluster(model, variables=["x", "y"]),
        *(lambda model, m=m: ag.cluster(model, method=m) for m in ("exact", "textbook", "bounded", "chow-liu")),
    ],
)
def test_every_query_reports_an_impossible_model(model, ask):
    for _ in range(2):
        with pytest.raises(ag.ModelError, match="contradict"):
            ask(model)


def test_observing_an_impossible_model_blames_the_model():
    with pytest.raises(ag.ModelError, match="The model is impossible"):
        IMPOSSIBLE["a loop"].given({"x": 0})


def test_building_and_observing_need_no_large_table():
    with tables_of_at_most(1000):
        colouring = ag.MarkovNetwork(dict.fromkeys(itertools.combinations(range(10), 2), 1 - np.eye(12)))
        seen = colouring.given({0: 0})
        with pytest.raises(ag.MemoryBudgetExceeded):
            ag.marginals(seen)
        with pytest.raises(ag.ModelError, match="Impossible evidence: 0=0, 1=0"):
            seen.given({1: 0})


def test_numpy_scalars_are_shown_as_python_values():
    assert shown((np.int64(1), np.float32(0.5), np.str_("it's (a)"), np.True_)) == repr((1, 0.5, "it's (a)", True))
    assert shown("np.int64(1)") == "'np.int64(1)'"
    model = ag.BayesianNetwork({np.int64(1): [1.0, 0.0]}, states={1: np.arange(2)})
    assert repr(model.given({1: 0})).endswith("given 1=0>")
    with pytest.raises(ag.ModelError, match=r"^1 has no state 5\. The choices are 0, 1\.$"):
        model.given({np.int64(1): np.int64(5)})
