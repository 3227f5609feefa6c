"""An argument of the wrong kind gets one of the package's own errors."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import aic_graph as ag

XOR = ag.examples.xor()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: XOR.sample(3, seed=-1), "seed"),
        (lambda: ag.bootstrap(XOR.sample(200, seed=0), 2, seed="a"), "seed"),
        (lambda: XOR.with_positions(np.eye(3, 2)), "`positions` must be a dict"),
        (lambda: ag.BayesianNetwork(None), "`tables` must be a dict"),
        (lambda: ag.MarkovTree({"a": [1]}, np.eye(2)), "`channels` must be a dict"),
        (lambda: ag.MarkovTree.from_joints([("a", "b")]), "networkx graph"),
        (lambda: ag.MarkovTree.from_joints(nx.path_graph(2), [np.eye(2) / 2]), "`joints` must be a dict"),
        (lambda: ag.MarkovNetwork({("a",): [1, 2]}, ["x", "y"]), "`states` must be a dict"),
        (lambda: ag.GaussianSource(np.eye(2), 2), "list of names"),
        (lambda: ag.GaussianSource.from_network([1, 1], {}), "`variances` must be a dict"),
        (lambda: ag.GaussianSource.from_network({"a": 1, "b": 1}, [("a", "b")]), "`weights` must be a dict"),
        (lambda: ag.GaussianSource.from_network({"a": 1, "b": 1}, {"b": 2}), "pair"),
        (lambda: ag.drawing.plot_hierarchy(XOR), r"ag\.cluster"),
        (lambda: ag.drawing.plot_dendrogram(XOR), r"ag\.cluster"),
        (lambda: ag.drawing.dendrogram_figure(XOR), r"ag\.cluster"),
        (lambda: ag.drawing.graph_figure(ag.cluster(XOR)), "Scene"),
        (lambda: ag.drawing.Scene(ag.cluster(XOR)), r"not a Hierarchy\. Its model is"),
        (lambda: ag.cluster(XOR.to_pgmpy().get_cpds("A")), "the classes are DiscreteBayesianNetwork"),
        (lambda: ag.MarkovNetwork({("A", "B"): XOR.sample(9, seed=0).value_counts(["A", "B"])}), "unstack"),
    ],
)
def test_the_error_names_the_argument(call, message):
    with pytest.raises(ag.AICError, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ag.entropy(XOR, {"A": 1}), "not a dict"),
        (lambda: ag.marginals(XOR, {"A": 1}), "not a dict"),
        (lambda: ag.entropy(XOR, "A", given=[("C", 1)]), r"pass a dict: given=\{'C': 1\}"),
        (lambda: ag.entropy(XOR, "A", given=XOR.sample(1, seed=0)), "not a DataFrame"),
        (lambda: ag.entropy(ag.examples.paper(), [True, False]), "truth values"),
        (lambda: ag.entropy(ag.examples.paper(), pd.Series({1: 2, 2: 3})), "not a Series"),
        (lambda: ag.entropy([0.5, 0.5]), "distribution of one variable"),
        (lambda: ag.marginal(XOR, {"A", "B"}), "not a set"),
        (lambda: XOR.sample(True), "whole number"),
        (lambda: XOR.with_positions({"A": "12"}), "two numbers"),
        (lambda: ag.BayesianNetwork({"a": [0.5, 0.5]}, states={"a": "ny"}), "list of names"),
        (lambda: ag.BayesianNetwork({"a": [0.5, 0.5]}, states={"a": {"n": 0.9, "y": 0.1}}), "not a dict"),
        (lambda: ag.MarkovNetwork({("a",): np.array([1, 1 + 1j])}), "not an array of numbers"),
        (lambda: ag.GaussianSource(np.array([[2, 1j], [-1j, 2]])), "real numbers"),
        (lambda: ag.GaussianSource(np.eye(2), {"x", "y"}), "not a set"),
        (lambda: ag.GaussianSource(np.eye(2), pd.Series({"x": 3, "y": 4})), "not a Series of numbers"),
        (lambda: ag.GaussianSource(np.eye(2), edges=[], directed="no"), "True or False"),
        (lambda: ag.MarkovTree.binary_symmetric([("a", "b", True)]), "from 0 to 1"),
        (lambda: ag.examples.ising(True, True), "whole numbers"),
        (lambda: ag.set_memory_budget(True), "positive number"),
    ],
)
def test_an_argument_is_not_read_as_something_else(call, message):
    with pytest.raises(ag.InputError, match=message):
        call()


def test_the_views_of_a_graph_are_lists_of_nodes():
    graph = XOR.to_networkx()
    assert ag.entropy(XOR, graph.nodes) == ag.entropy(XOR, graph.pred["C"]) == 2
    assert ag.entropy(XOR, "C", given=graph.pred["C"]) == 0
