"""An argument of the wrong kind gets one of the package's own errors."""

import networkx as nx
import numpy as np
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
