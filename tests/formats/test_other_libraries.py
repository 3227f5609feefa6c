"""pgmpy and pyAgrum read what we write, and we read what they write."""

import numpy as np
import pytest

import aic_graph as ag
from aic_graph.models.convert import as_source

PGMPY = {"bif": "BIF", "xmlbif": "XMLBIF", "net": "NET", "xdsl": "XDSL"}


@pytest.fixture(scope="module")
def model(garden):
    rng = np.random.default_rng(0)
    variables = garden.variables[::-1]
    tables = {v: rng.dirichlet([1] * len(garden.states(v)), garden.table(v).shape[:-1]) for v in variables}
    tables["Moon"] = [1e-7, 1 - 1e-7]
    network = ag.BayesianNetwork(
        tables,
        {v: garden.parents(v) for v in variables},
        {v: garden.states(v) for v in variables},
        name="garden",
        positions={v: (100 * i, 50.5) for i, v in enumerate(variables)},
    )
    return network.with_labels({"Rain": "Rain = wet; 5%"}).with_comments({"Soil": "A variable (node)\n{probability}"})


@pytest.fixture(scope="module")
def gum():
    return pytest.importorskip("pyagrum")


def assert_same_tables(read, model, tolerance, label=lambda v: v):
    assert set(read.variables) == set(map(label, model.variables))
    for v in model.variables:
        axes = [read.parents(label(v)).index(label(p)) for p in model.parents(v)]
        np.testing.assert_allclose(read.table(label(v)).transpose(*axes, -1), model.table(v), rtol=0, atol=tolerance)


@pytest.mark.slow
@pytest.mark.parametrize("format", PGMPY)
def test_pgmpy_both_ways(format, model, tmp_path):
    from pgmpy import readwrite

    path = str(tmp_path / f"a.{format}")
    ag.write(model.to_pgmpy(), path)
    assert ag.read(path) == model
    ag.write(model, path)
    theirs = getattr(readwrite, f"{PGMPY[format]}Reader")(path).get_model()
    assert_same_tables(ag.BayesianNetwork.from_pgmpy(theirs), model, 0)
    getattr(readwrite, f"{PGMPY[format]}Writer")(model.to_pgmpy()).write(path)
    assert_same_tables(ag.read(path), model, 1e-7)


def test_pgmpys_factor_graphs_and_junction_trees():
    markov = ag.MarkovNetwork({("a", "b"): [[1, 2, 3], [4, 5, 1]], ("b", "c"): [[3, 1], [1, 3], [1, 0]]})
    from pgmpy.models import FactorGraph

    theirs, graph = markov.to_pgmpy(), FactorGraph()
    graph.add_nodes_from("abc")
    graph.add_factors(*theirs.factors)
    graph.add_edges_from((v, factor) for factor in theirs.factors for v in factor.variables)
    assert as_source(graph) == markov
    graph.add_node("d")
    with pytest.raises(ag.ModelError, match="'d' is in no factor"):
        as_source(graph)
    for other in (theirs.to_factor_graph(), theirs.to_junction_tree()):
        assert set(as_source(other).variables) == set("abc")
        assert ag.entropy(other, ["a", "c"]) == pytest.approx(ag.entropy(markov, ["a", "c"]))


@pytest.mark.parametrize(("library", "make"), [("polars", "DataFrame"), ("pyarrow", "table")])
def test_other_frames_are_taken_as_observations(library, make):
    frame = getattr(pytest.importorskip(library), make)({"a": list("xxyy") * 9, "b": list("ppqq") * 9})
    assert ag.mutual_information(frame, "a", "b") == pytest.approx(1)


def test_a_dynamic_network_is_told_the_way_out():
    from pgmpy.factors.discrete import TabularCPD
    from pgmpy.models import DynamicBayesianNetwork

    network = DynamicBayesianNetwork([(("x", 0), ("x", 1))])
    network.add_cpds(TabularCPD(("x", 0), 2, [[0.5], [0.5]]), TabularCPD(("x", 1), 2, np.eye(2), [("x", 0)], [2]))
    with pytest.raises(ag.InputError, match="get_constant_bn"):
        ag.cluster(network)
    assert ag.cluster(network.get_constant_bn()).critical_values == pytest.approx([1])


def test_pyagrums_objects(gum):
    network = gum.fastBN("a{x|y|z}->c[4]<-b")
    network.variable("b").setDescription("The second")
    model = as_source(network)
    assert (model.variables, model.states("a"), model.labels) == (("a", "c", "b"), tuple("xyz"), {"b": "The second"})
    assert ag.entropy(network, "c") == pytest.approx(gum.getPosterior(network, target="c").entropy())
    field = gum.fastMRF("a[3]--b--c;c--d[4]")
    inference = gum.ShaferShenoyMRFInference(field)
    assert ag.entropy(field, "a") == pytest.approx(inference.posterior("a").entropy())


def test_pyagrums_implicit_tables(gum):
    network = gum.fastBN("a;b")
    network.addNoisyOR(gum.LabelizedVariable("c", "", 2), 0.1)
    network.addWeightedArc("a", "c", 0.7)
    network.addWeightedArc("b", "c", 0.4)
    network.addOR(gum.LabelizedVariable("d", "", 2))
    network.addArcs([("a", "d"), ("b", "d")])
    assert as_source(network).table("d")[..., 1].tolist() == [[0, 1], [1, 1]]
    assert ag.entropy(network, "c") == pytest.approx(gum.getPosterior(network, target="c").entropy())


def test_pyagrums_influence_diagram_is_told_the_way_out(gum, tmp_path):
    diagram = gum.fastID("*d->c->$u")
    with pytest.raises(ag.InputError, match=r"saveBIFXML.*discrete_part=True"):
        ag.cluster(diagram)
    diagram.saveBIFXML(str(tmp_path / "a.bifxml"))
    with pytest.warns(ag.AICWarning, match="left out: 'u'"):
        assert ag.read(tmp_path / "a.bifxml", discrete_part=True).edges == (("d", "c"),)


def test_pgmpy_reads_our_markov_network(tmp_path):
    from pgmpy.readwrite import UAIReader

    table = [[1e-9, 2, 3], [4, 5, 6e20]]
    ag.write(ag.MarkovNetwork({(0, 1): table}), tmp_path / "a.uai")
    assert UAIReader(str(tmp_path / "a.uai")).get_model().factors[0].values.tolist() == table


@pytest.mark.parametrize("extension", ["bif", "bifxml", "net"])
def test_pyagrum_reads_our_files(extension, gum, model, tmp_path):
    ag.write(model, tmp_path / f"a.{extension}")
    assert_same_tables(as_source(gum.loadBN(str(tmp_path / f"a.{extension}"))), model, 1e-6)


@pytest.mark.filterwarnings("ignore:UAI holds no")
@pytest.mark.parametrize("extension", ["xdsl", "uai"])
def test_pyagrum_reads_our_trees(extension, gum, tmp_path):
    """In these two formats it takes several parents in the wrong order, so only trees can be compared."""
    tables = {"A": [0.3, 0.7], "B": [[0.1, 0.2, 0.7], [0.5, 0.4, 0.1]]}
    tree = ag.BayesianNetwork(tables, {"B": ["A"]}, {"A": ["x", "y"], "B": ["p", "q", "r"]})
    ag.write(tree, tmp_path / f"a.{extension}")
    label = {"A": "0", "B": "1"}.get if extension == "uai" else str
    assert_same_tables(as_source(gum.loadBN(str(tmp_path / f"a.{extension}"))), tree, 1e-6, label)


@pytest.mark.filterwarnings("ignore:.*(rescaled|as pyAgrum writes UAI)")
@pytest.mark.parametrize("extension", ["bif", "bifxml", "net", "xdsl", "uai"])
def test_we_read_what_pyagrum_meant(extension, gum, model, tmp_path):
    ag.write(model, tmp_path / "a.bif")
    gum.saveBN(gum.loadBN(str(tmp_path / "a.bif")), str(tmp_path / f"b.{extension}"))
    label = model.variables.index if extension == "uai" else str
    assert_same_tables(ag.read(tmp_path / f"b.{extension}"), model, 1e-5, label)
