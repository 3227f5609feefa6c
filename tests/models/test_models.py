import pickle
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from pgmpy.factors.discrete import DiscreteFactor, TabularCPD
from pgmpy.models import DiscreteBayesianNetwork, DiscreteMarkovNetwork

import aic_graph as ag
from reference import joint_table, networks

STATES = {"rain": ["no", "yes"], "wet": ["dry", "damp", "soaked"]}
WET = [[0.8, 0.2, 0.0], [0.1, 0.3, 0.6]]


def garden(wet=WET):
    return ag.BayesianNetwork({"rain": [0.7, 0.3], "wet": wet}, {"wet": ["rain"]}, STATES)


def pgmpy_garden(parent_states, columns):
    model = DiscreteBayesianNetwork([("rain", "wet")])
    names = {"wet": STATES["wet"], "rain": parent_states}
    model.add_cpds(
        TabularCPD("rain", 2, [[0.7], [0.3]], state_names={"rain": STATES["rain"]}),
        TabularCPD("wet", 3, np.transpose(columns), ["rain"], [2], state_names=names),
    )
    return model


@pytest.mark.parametrize(
    "wet",
    [
        np.array(WET),
        {"yes": WET[1], "no": WET[0]},
        {("yes",): WET[1], ("no",): {"soaked": 0, "dry": 0.8, "damp": 0.2}},
        [dict(zip(STATES["wet"], row, strict=True)) for row in WET],
    ],
)
def test_every_way_of_writing_a_table_gives_the_same_model(wet):
    assert garden(wet) == garden()


@pytest.mark.parametrize(
    ("wet", "words"),
    [
        ([WET[0], [0.5, -0.1, 0.6]], "row 1 .rain='yes'.*'damp' is negative"),
        ([WET[0], [0.5, np.nan, 0.6]], "rain='yes'.*NaN"),
        ([[np.inf, 0, 0], WET[1]], "rain='no'.*infinite"),
        ([WET[0], [0.3, 0.3, 0.3]], "rain='yes'.*sum to 0.9"),
        ([WET[0], [0.5, 0.5]], "rain='yes'.*expected 3"),
        ([WET[0], [0.5, "much", 0.5]], "rain='yes'.*not a number"),
        (np.transpose(WET), "expected 2 rows.*transposed"),
        ({"no": WET[0]}, "rain='yes'.*missing"),
        ({"no": WET[0], "yes": WET[1], "maybe": WET[1]}, "'maybe' is not a setting"),
        ({"no": WET[0], "yes": {"dry": 0.5, "dammp": 0.5}}, "Did you mean 'damp'"),
        (None, "shape"),
    ],
)
def test_a_bad_table_is_refused_by_variable_and_row(wet, words):
    with pytest.raises(ValueError, match=f"'wet'.*{words}") as caught:
        garden(wet)
    assert isinstance(caught.value, ag.AICError)
    assert caught.value.variable == "wet"


@pytest.mark.parametrize(
    ("parents", "words"),
    [
        ({"a": ["b"], "b": ["a"]}, "cycle: 'a' → 'b' → 'a'"),
        ({"a": ["a"]}, "cycle"),
        ({"a": ["B"]}, "'B', a parent of 'a'.*Did you mean 'b'"),
        ({"c": ["a"]}, "'c': it has no table"),
        ({"a": ["b", "b"]}, "twice"),
        ({"a": "b"}, "must be a list"),
    ],
)
def test_a_bad_graph_is_refused(parents, words):
    with pytest.raises(ag.ModelError, match=words):
        ag.BayesianNetwork({"a": np.eye(2), "b": np.eye(2)}, parents)


def test_rows_near_one_are_rescaled_silently_then_with_one_warning():
    assert garden([[0.8, 0.2, 9e-7], WET[1]]).table("wet").sum(axis=1) == pytest.approx(1, abs=1e-15)
    with pytest.warns(ag.AICWarning, match="'wet'.*rain='no'.*0.99") as given_warnings:
        model = garden([[0.33] * 3, [0.49, 0.49, 0]])
    assert len(given_warnings) == 1
    assert given_warnings[0].filename == __file__
    assert model.table("wet")[0] == pytest.approx([1 / 3] * 3)


def test_a_model_is_immutable_and_independent_of_its_input():
    table = np.array(WET)
    model = garden(table)
    table[0] = 0
    assert model == garden()
    with pytest.raises(ValueError, match="read-only"):
        model.table("wet")[0, 0] = 1
    assert model.with_positions({"rain": (1, 2)}).positions == {"rain": (1, 2)}
    assert not model.positions


@given(networks(1))
def test_pgmpy_and_pickle_round_trips_change_nothing(model):
    assert model.to_pgmpy().check_model()
    assert ag.BayesianNetwork.from_pgmpy(model.to_pgmpy()) == model
    assert pickle.loads(pickle.dumps(model)) == model


def test_parent_states_in_another_order_are_matched_by_name():
    assert ag.BayesianNetwork.from_pgmpy(pgmpy_garden(["yes", "no"], WET[::-1])) == garden()
    with pytest.raises(ag.ModelError, match=r"'wet'.*'rain' has the 2 states 'nope'"):
        ag.cluster(pgmpy_garden(["nope", "yes"], WET))


def test_an_unfinished_pgmpy_model_is_refused():
    with pytest.raises(ag.ModelError, match="'a' has no table"):
        ag.cluster(DiscreteBayesianNetwork([("a", "b")]))
    model = pgmpy_garden(["no", "yes"], WET)
    model.remove_edge("rain", "wet")
    with pytest.raises(ag.ModelError, match="'wet' is conditioned on"):
        ag.cluster(model)


def test_names_of_any_kind_come_back_unchanged():
    names = [(0, 1), 0, "0"]
    model = ag.BayesianNetwork(
        {names[0]: [0.5, 0.5], 0: np.eye(2), "0": [1.0]}, {0: [names[0]]}, {0: [(1, 2), (3, 4)], "0": ["only"]}
    )
    assert ag.cluster(model).partition(0.5) == [frozenset(names[:2]), frozenset(["0"])]
    assert ag.entropy(model, (0, 1)) == ag.entropy(model, [0, "0"]) == 1
    assert ag.BayesianNetwork.from_pgmpy(model.to_pgmpy()) == model
    sample = model.sample(50, seed=0)
    assert list(sample.columns) == names
    assert set(sample[0]) == {(1, 2), (3, 4)}


def test_samples_follow_the_distribution_and_the_seed():
    sample = garden().sample(40_000, seed=1)
    shares = sample.groupby(["rain", "wet"], observed=False).size().to_numpy() / 40_000
    assert shares == pytest.approx(joint_table(garden()).ravel(), abs=0.01)
    assert shares[2] == 0
    assert sample.equals(garden().sample(40_000, seed=1))


def test_the_display_keeps_names_as_text():
    html = ag.BayesianNetwork({"<img src=x>": {"$a_{$": 1.0}})._repr_html_()
    assert "<img" not in html
    assert "&lt;img src=x&gt;" in html
    assert "$a_" not in html


def test_every_way_of_building_a_tree_gives_the_same_distribution():
    channel = np.array([[0.5, 0.3, 0.2], [0.0, 0.1, 0.9]])
    noise = np.array([[0.9, 0.1], [0.2, 0.8], [0.5, 0.5]])
    tree = ag.MarkovTree({"a": [0.4, 0.6], "z": [0.5, 0.5]}, {("a", "b"): channel, ("b", "c"): noise})
    joint = joint_table(tree)
    ab, bc = joint.sum(axis=(1, 3)), joint.sum(axis=(0, 1))
    graph = nx.Graph()
    graph.add_nodes_from(tree.variables)
    graph.add_edges_from([("a", "b"), ("b", "c")])
    undirected = DiscreteMarkovNetwork(list(graph.edges))
    undirected.add_node("z")
    undirected.add_factors(
        DiscreteFactor(["b", "a"], [3, 2], 7 * ab.T),
        DiscreteFactor(["b", "c"], [3, 2], noise),
        DiscreteFactor(["z"], [2], [3, 3]),
    )
    for other in (
        ag.MarkovTree.from_joints(graph, {("a", "b"): ab, ("c", "b"): bc.T}, marginals={"z": [0.5, 0.5]}),
        ag.MarkovTree.from_pgmpy(tree.to_pgmpy()),
        ag.MarkovTree.from_pgmpy(undirected),
    ):
        assert isinstance(other, ag.MarkovTree)
        assert joint_table(other).transpose([other.variables.index(v) for v in tree.variables]) == pytest.approx(joint)


def test_binary_symmetric_takes_edges_in_any_direction():
    tree = ag.MarkovTree.binary_symmetric([("A", "B", 0.1), ("C", "B", 0.3)])
    assert sum(p for (b, c), p in ag.marginal(tree, ["B", "C"]).items() if b != c) == pytest.approx(0.3)
    assert not tree.graph().is_directed()


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: ag.MarkovTree.binary_symmetric([(1, 2, 0.1), (2, 3, 0.1), (3, 1, 0.1)]), "closes a cycle"),
        (lambda: ag.MarkovTree.binary_symmetric([(1, 2, 0.1), (2, 1, 0.2)]), "closes a cycle"),
        (lambda: ag.MarkovTree.binary_symmetric([(1, 2, 1.5)]), "1 – 2 must be from 0 to 1"),
        (lambda: ag.MarkovTree.from_pgmpy(ag.examples.xor().to_pgmpy()), "'C' has the parents"),
        (lambda: ag.MarkovTree({1: [1], 2: [1]}, {(1, 2): [[1]]}), "2 is a root"),
        (lambda: ag.MarkovTree.from_joints(nx.path_graph(2)), "0 – 1 has no joint"),
        (
            lambda: ag.MarkovTree.from_joints(nx.path_graph(3), {(0, 1): np.eye(2) / 2, (1, 2): np.diag([0.9, 0.1])}),
            "gives 1 the distribution",
        ),
        (lambda: ag.entropy(ag.MarkovNetwork({(1, 2): np.eye(2), (2, 1): 1 - np.eye(2)})), "contradict"),
        (lambda: ag.MarkovNetwork({(1, 2): [[1, -1], [1, 1]]}), "1=0, 2=1 is -1"),
        (lambda: ag.MarkovNetwork({(1, 2): np.eye(2), (2,): [1, 1, 1]}), "2 has 3 states here"),
        (lambda: ag.examples.xor().given({"A": 2}), "'A' has no state 2"),
        (lambda: ag.examples.xor().given({"A": 1}).given({"A": 0}), "already observed"),
        (
            lambda: ag.examples.load("asia").given({"lung": "yes", "smoke": "no", "either": "no"}),
            "Impossible evidence: lung='yes', either='no' has",
        ),
    ],
)
def test_bad_trees_factors_and_evidence_are_refused(build, words):
    with pytest.raises(ag.ModelError, match=words):
        build()


def test_a_markov_network_round_trips_through_pgmpy():
    model = ag.MarkovNetwork({("a", "b"): [[1, 2, 3], [4, 5, 6]]}, {"a": ["x", "y"]})
    assert model.to_pgmpy().check_model()
    assert ag.MarkovNetwork.from_pgmpy(model.to_pgmpy()) == model
    assert ag.mmi(model.to_pgmpy()) == ag.mmi(model) > 0


def test_examples_fall_back_on_pgmpy_when_its_copies_are_gone(monkeypatch):
    asia = ag.examples.load("asia")
    monkeypatch.setattr(ag.examples, "_bundled", lambda name: None)
    monkeypatch.setattr("pgmpy.example_models.load_model", {"bnlearn/asia": asia.to_pgmpy()}.__getitem__)
    assert ag.examples.load("asia") == asia
    with pytest.raises(ag.AICError, match=r"'alarm'.*utils/example_models.*downloading it failed.*pip install"):
        ag.examples.load("alarm")
    with pytest.raises(ag.InputError, match="Did you mean 'alarm'"):
        ag.examples.load("alram")


@pytest.mark.slow
def test_the_message_for_a_pgmpy_with_neither_the_folder_nor_the_loader(tmp_path):
    (tmp_path / "pgmpy").mkdir()
    (tmp_path / "pgmpy/__init__.py").touch()
    code = f"""
import sys
sys.path.insert(0, {str(tmp_path)!r})
import aic_graph as ag
print(ag.cluster(ag.examples.load("xor")).critical_values)
ag.examples.load("asia")
"""
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert run.stdout.strip() == "[0.5]"
    assert "AICError: The example 'asia' is read from pgmpy's folder utils/example_models" in run.stderr
    assert 'pip install "pgmpy==1.1.2"' in run.stderr
