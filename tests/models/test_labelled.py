"""pandas tables mean the same in any order of their labels."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import aic_graph as ag

RAIN = {"no": 0.8, "yes": 0.2}
WET = pd.DataFrame([[0.7, 0.3], [0.1, 0.9]], index=["yes", "no"], columns=["wet", "dry"])


@pytest.mark.parametrize(
    "table",
    [
        WET,
        WET.iloc[::-1, ::-1],
        WET.rename_axis(index="rain", columns="grass").T,
        [WET.loc["no"], WET.loc["yes"][::-1]],
        {state: WET.loc[state] for state in RAIN},
        pd.DataFrame([[0.9, 0.1], [0.3, 0.7]]),
    ],
)
def test_a_conditional_table_is_read_by_its_labels(table):
    tables = {"rain": pd.Series(RAIN)[::-1], "grass": table}
    model = ag.BayesianNetwork(tables, {"grass": ["rain"]}, {"rain": ["no", "yes"], "grass": ["dry", "wet"]})
    assert model.table("rain").tolist() == [0.8, 0.2]
    assert model.table("grass").tolist() == [[0.9, 0.1], [0.3, 0.7]]


def test_labels_name_the_states():
    model = ag.MarkovTree({"rain": pd.Series(RAIN)}, {("rain", "grass"): WET})
    assert (model.states("rain"), model.states("grass")) == (("no", "yes"), ("wet", "dry"))
    assert model.table("grass").tolist() == [[0.1, 0.9], [0.7, 0.3]]


def test_the_levels_of_a_crosstab_are_matched_to_the_parents():
    data = pd.DataFrame({"a": [0, 0, 1, 1], "b": [0, 1, 0, 1], "c": [0, 0, 1, 0]})
    table = pd.crosstab([data["b"], data["a"]], data["c"], normalize="index")
    model = ag.BayesianNetwork({"a": [0.5, 0.5], "b": [0.5, 0.5], "c": table}, {"c": ["a", "b"]})
    assert model.table("c")[..., 1].tolist() == [[0, 0], [1, 0]]


@pytest.mark.parametrize("labels", [["dry", "wet"], ["no", "no"]])
def test_labels_that_are_not_the_states_are_refused(labels):
    with pytest.raises(ag.ModelError, match=r"table of 'grass'.*are not the states of 'rain'"):
        ag.MarkovTree({"rain": RAIN}, {("rain", "grass"): WET.set_axis(labels)})


def test_factors_and_joints_are_read_by_their_labels():
    joint = WET.mul(pd.Series(RAIN), axis=0)
    tree = ag.MarkovTree.from_joints(nx.Graph([("rain", "grass")]), {("rain", "grass"): joint}, {"rain": ["yes", "no"]})
    field = ag.MarkovNetwork({("rain",): pd.Series(RAIN), ("rain", "grass"): WET})
    for model in (tree, field):
        assert ag.entropy(model.given({"rain": "no"}), "grass") == pytest.approx(0.468996, abs=1e-6)
        assert model.states("grass") == ("wet", "dry")


def test_a_covariance_is_read_by_its_labels():
    frame = pd.DataFrame([[1, 0.5, 0], [0.5, 2, 0], [0, 0, 3]], index=[*"abc"], columns=[*"abc"])
    assert ag.GaussianSource(frame.iloc[::-1]) == ag.GaussianSource(frame)
    assert np.diag(ag.GaussianSource(frame, [*"cab"]).covariance).tolist() == [3, 1, 2]
    assert np.diag(ag.GaussianSource(frame, [*"xyz"]).covariance).tolist() == [1, 2, 3]
