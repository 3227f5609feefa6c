import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings

import aic_graph as ag
from reference import assert_levels, brute_levels, joint_entropy, networks


@pytest.fixture
def numbers():
    rng = np.random.default_rng(0)
    return pd.DataFrame(rng.normal(size=(60, 5)) @ rng.normal(size=(5, 5)), columns=list("abcde"))


@pytest.mark.slow
def test_gaussian_matches_the_search_over_all_partitions(numbers):
    def entropy(names):
        return np.linalg.slogdet(numbers[list(names)].cov())[1] / np.log(4)

    expected = brute_levels(entropy, list(numbers))
    assert_levels(ag.cluster(ag.fit_gaussian(numbers)), expected)
    assert_levels(ag.cluster(ag.fit_gaussian(numbers * [1e-6, 1, 1e6, 1, 1] + [0, 1e3, 0, 0, 0])), expected)


def test_gaussian_options(numbers):
    data = numbers.assign(row=range(60), a=numbers["a"].mask(numbers.index == 4))
    assert ag.fit_gaussian(data, exclude="row", missing="drop") == ag.fit_gaussian(numbers.drop(4))
    assert ag.fit_gaussian(data, columns=["row", "b"]).variables == ("row", "b")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda d: d.assign(id=range(60)), r"exclude=\['id'\]"),
        (lambda d: d.assign(sex=["f", "m"] * 30), "'sex', row 0: 'f' is not a finite number"),
        (lambda d: d.assign(a=[*d["a"][:59], np.inf]), "row 59: inf"),
        (lambda d: d.assign(a=[*d["a"][:59], np.nan]), "Missing values"),
        (lambda d: d.assign(t=pd.date_range("2020", periods=60)), "'t' holds datetime"),
        (lambda d: d.assign(k=0.1), "variance of 'k' is 0"),
        (lambda d: d.assign(s=d["a"] + d["c"]), "'a', 'c', 's' are linearly dependent"),
        (lambda d: d[:5], "at least 6 rows"),
    ],
)
def test_data_that_no_gaussian_fits(numbers, change, words):
    with pytest.raises(ag.InputError, match=words):
        ag.fit_gaussian(change(numbers))


@pytest.mark.filterwarnings("ignore:.*within chance")
@settings(max_examples=20)
@given(networks(largest=5))
def test_the_tree_is_the_best_and_keeps_the_counts_of_its_edges(model):
    source = ag.EmpiricalSource(model.sample(200, seed=0))
    tree = ag.fit_tree(source, prune=False)
    pairs = nx.Graph()
    for u, v in itertools.combinations(source.variables, 2):
        pairs.add_edge(u, v, weight=ag.mutual_information(source, u, v))
    best = nx.maximum_spanning_tree(pairs).size("weight")
    assert sum(ag.mutual_information(tree, u, v) for u, v in tree.edges) == pytest.approx(best, abs=1e-9)
    for edge in tree.edges:
        assert ag.entropy(tree, list(edge)) == pytest.approx(ag.entropy(source, list(edge)), abs=1e-9)
    assert_levels(ag.cluster(tree), brute_levels(joint_entropy(tree), tree.variables))


def test_tables_are_the_frequencies_in_every_form_of_graph():
    model = ag.examples.sprinkler().with_positions({"Rain": (1, 2)})
    data = model.sample(5000, seed=0).assign(id=range(5000))
    for graph in (model, model.graph(), model.to_pgmpy(), model.edges[::-1], model.to_pgmpy().edges()):
        fitted = ag.fit_network(data, graph)
        counts = pd.crosstab(
            [data[parent] for parent in fitted.parents("WetGrass")], data["WetGrass"], normalize="index"
        )
        assert set(fitted.edges) == set(model.edges)
        assert fitted.table("WetGrass").reshape(4, 2) == pytest.approx(counts.to_numpy())
    assert ag.fit_network(data, model).positions == model.positions
    assert_levels(ag.cluster(fitted), brute_levels(joint_entropy(fitted), fitted.variables))


def test_any_names_many_states_and_isolated_nodes_survive():
    graph = nx.DiGraph([(("x", 1), 2), ("z", 2)])
    graph.add_node("alone")
    many = np.arange(48) % 12
    fitted = ag.fit_network(
        {("x", 1): many, "z": np.arange(48) // 24, 2: 11 - many, "alone": ["b", "a", "b"] * 16}, graph
    )
    assert fitted.parents(2) == (("x", 1), "z")
    assert fitted.table(2)[:, 0] == pytest.approx(np.eye(12)[::-1])
    assert fitted.table("alone") == pytest.approx([1 / 3, 2 / 3])


def test_unseen_parent_settings_and_pseudocounts():
    data, edges = {"a": [0, 0, 1], "b": [0, 1, 0], "c": [0, 1, 1]}, [("a", "c"), ("b", "c")]
    with pytest.warns(ag.AICWarning, match="never shows 1 setting of the parents of 'c'"):
        assert ag.fit_network(data, edges).table("c")[1].tolist() == [[0, 1], [0.5, 0.5]]
    assert ag.fit_network(data, edges, pseudocount=1).table("c")[1, 0] == pytest.approx([1 / 3, 2 / 3])
    assert ag.fit_tree(data, pseudocount=0.5).table("a") == pytest.approx([2.5 / 4, 1.5 / 4])


@pytest.mark.parametrize(
    ("graph", "words"),
    [
        ([("a", "b"), ("b", "a")], "cycle"),
        ([("a", "bb")], "Did you mean 'b'"),
        (nx.Graph([("a", "b")]), "must be directed"),
        (nx.Graph([("a", "b")]).edges, "must be directed"),
        (["ab"], r"\(parent, child\)"),
        ([], "no edges"),
        (pd.DataFrame({"a": [0]}), "data comes first"),
    ],
)
def test_bad_graphs(graph, words):
    with pytest.raises(ag.InputError, match=words):
        ag.fit_network({"a": [0, 1], "b": [0, 1]}, graph)


def test_a_table_over_the_budget_is_refused():
    with pytest.raises(ag.BudgetExceeded, match="Fitting 0"):
        ag.fit_network(np.eye(40, dtype=int), [(v, 0) for v in range(1, 40)])
