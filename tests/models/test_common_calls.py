"""``sample``, ``given``, ``to_pgmpy``, ``edges`` and ``to_networkx`` on every kind of model."""

import re
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import aic_graph as ag

LAWN = ag.examples.sprinkler()
KINDS = {
    "BayesianNetwork": (LAWN, {"WetGrass": "yes"}),
    "MarkovTree": (ag.examples.tree(), {"B": 1}),
    "MarkovNetwork": (ag.examples.ising(2, 3, field=0.2), {"r1c1": -1}),
    "ConditionedSource": (LAWN.given({"WetGrass": "yes"}), {"Cloudy": "no"}),
    "GaussianSource": (
        ag.GaussianSource.from_network(dict.fromkeys("abc", 1), {("a", "c"): 1, ("b", "c"): 2}),
        {"c": 3},
    ),
    "EmpiricalSource": (ag.EmpiricalSource(LAWN.sample(2000, seed=0)), {"WetGrass": "yes"}),
    "LinearSource": (ag.LinearSource({"x": [1, 0], "y": [0, 1], "z": [1, 2], "xy": np.eye(2)}, 3), {"z": 1}),
    "HypergraphSource": (ag.HypergraphSource({("a", "b", "c"): 1, ("c", "d"): 0.5}), {"a": 0}),
    "EntropyFunction": (ag.EntropyFunction("xyz", len), {"x": 0}),
}


def check_sample(model, evidence):
    rows = model.sample(20_000, seed=1)
    assert tuple(rows.columns) == model.variables
    assert rows.equals(model.sample(20_000, seed=1))
    assert model.sample(0).shape == (0, len(model.variables))
    fitted = ag.GaussianSource(rows.cov()) if isinstance(model, ag.GaussianSource) else ag.EmpiricalSource(rows)
    assert ag.entropy(fitted) == pytest.approx(ag.entropy(model), abs=0.04)


def check_given(model, evidence):
    seen = model.given(evidence)
    others = [v for v in model.variables if v not in evidence]
    assert ag.entropy(seen, others) == ag.entropy(model, others, given=evidence) != ag.entropy(model, others)
    assert ag.cluster(model, given=evidence) == ag.cluster(seen)


def check_to_pgmpy(model, evidence):
    converted = model.to_pgmpy()
    assert converted.check_model()
    assert tuple(converted.nodes) == model.variables
    assert ag.cluster(converted).critical_values == pytest.approx(ag.cluster(model).critical_values, abs=1e-9)


def check_edges(model, evidence):
    if model.edges is None:
        raise ag.ModelError(f"This {type(model).__name__} has None.")
    graph = model.to_networkx()
    assert model.edges() == model.edges == tuple(model.edges)
    assert len(model.edges) == graph.number_of_edges() > 0
    assert all(graph.has_edge(*edge) for edge in model.edges)


def check_to_networkx(model, evidence):
    graph = model.to_networkx()
    assert isinstance(graph, nx.Graph)
    assert tuple(graph) == model.variables
    graph.clear()
    assert tuple(model.to_networkx()) == model.variables


CHECKS = {
    check.__name__.removeprefix("check_"): check
    for check in (check_sample, check_given, check_to_pgmpy, check_edges, check_to_networkx)
}


def table_of_the_manual():
    """What docs/models.md says of each call on each kind."""
    lines = (Path(__file__).parents[2] / "docs/models.md").read_text("utf-8").splitlines()
    rows = [[cell.strip(" `") for cell in line.strip("|").split("|")] for line in lines if line.startswith("|")]
    start = rows.index(["kind", *CHECKS])
    return {row[0]: dict(zip(CHECKS, row[1:], strict=True)) for row in rows[start + 2 : start + 2 + len(KINDS)]}


@pytest.mark.filterwarnings("ignore::aic_graph.AICWarning")
@pytest.mark.parametrize("call", [pytest.param(c, marks=[pytest.mark.slow] * (c == "to_pgmpy")) for c in CHECKS])
@pytest.mark.parametrize("kind", KINDS)
def test_each_call_works_or_is_refused_as_the_manual_says(kind, call):
    if re.match(r"(no|None)$", table_of_the_manual()[kind][call]):
        with pytest.raises(ag.ModelError, match=kind):
            CHECKS[call](*KINDS[kind])
    else:
        CHECKS[call](*KINDS[kind])


def test_no_kind_is_left_out():
    public = {
        name for name in ag.__all__ if isinstance(kind := getattr(ag, name), type) and issubclass(kind, ag.Source)
    }
    assert public - {"Source"} == KINDS.keys() == {type(model).__name__ for model, _ in KINDS.values()}


def test_a_name_from_pgmpy_is_answered_with_ours():
    with pytest.raises(AttributeError, match=r"model\.table\(variable\)"):
        LAWN.get_cpds("Rain")
    with pytest.raises(AttributeError, match="no attribute 'tabel'"):
        LAWN.tabel("Rain")


def test_an_observation_of_data_keeps_the_rows_that_agree():
    source = ag.EmpiricalSource({"a": [0, 0, 0, 1], "b": ["x", "y", "y", "x"]})
    assert source.given({"a": 0}).n_samples == 3
    assert ag.marginal(source, "b", given={"a": 0}) == pytest.approx({"x": 1 / 3, "y": 2 / 3})
    with pytest.raises(ag.ModelError, match="no row has a=1, b='y'"):
        source.given({"a": 1, "b": "y"})


class TestGaussian:
    # a = 1 + noise, b = 2 + noise, c = 3 + a + 2b + noise and d = c + noise, with unit noises.
    model = ag.GaussianSource.from_network(
        dict.fromkeys("abcd", 1), {("a", "c"): 1, ("b", "c"): 2, ("c", "d"): 1}, intercepts={"a": 1, "b": 2, "c": 3}
    )

    def test_an_observation_moves_the_mean_and_shrinks_the_covariance(self):
        seen = self.model.given({"c": 14})  # 6 above its mean; its variance is 6
        assert seen.variables == ("a", "b", "d")
        assert seen.mean == pytest.approx([2, 4, 14])
        assert seen.covariance == pytest.approx(np.array([[5, -2, 0], [-2, 2, 0], [0, 0, 6]]) / 6)

    def test_the_graph_after_an_observation_shows_the_dependence_that_it_makes(self):
        assert nx.utils.edges_equal(self.model.given({"d": 0}).edges, [("a", "c"), ("b", "c"), ("a", "b")])
        assert not self.model.given({"d": 0}).directed
        assert self.model.given({"a": 0}).edges == (("b", "c"), ("c", "d"))
        assert self.model.given({"a": 0}).directed

    @pytest.mark.parametrize("value", ["high", True, np.nan, [1, 2], None])
    def test_an_observed_value_is_a_number(self, value):
        with pytest.raises(ag.ModelError, match="'c' must be a finite number"):
            self.model.given({"c": value})

    def test_the_mean_is_saved(self):
        assert ag.formats.from_bytes(ag.formats.to_bytes(self.model)).mean.tolist() == [1, 2, 8, 8]

    @pytest.mark.slow
    def test_pgmpy_gets_the_same_equations(self):
        converted = self.model.to_pgmpy()
        assert set(converted.edges) == set(self.model.edges)
        assert converted.get_cpds("c").beta == pytest.approx([3, 1, 2])
        assert ag.GaussianSource.from_pgmpy(converted).mean == pytest.approx(self.model.mean)

    def test_a_fitted_model_is_in_the_units_of_the_data_or_says_that_it_is_not(self):
        data = self.model.sample(500, seed=0)
        for fitted in ag.fit_gaussian(data), ag.fit(data, kind="gaussian"):
            assert fitted.mean == pytest.approx(data.mean().to_numpy())
        of_ranks = ag.fit(np.exp(data))
        for call in (lambda: of_ranks.sample(3)), (lambda: of_ranks.given({"a": 1})):
            with pytest.warns(ag.AICWarning, match="normal scores"):
                call()

    def test_a_vector_has_a_column_for_each_row(self):
        vectors = ag.GaussianSource(np.eye(3), {"x": 2, "y": 1}, mean=pd.Series({"y": 5.0}))
        assert list(vectors.sample(1).columns) == ["x[0]", "x[1]", "y"]
        assert vectors.given({"x": [1, 2]}).mean.tolist() == [5]
