import collections
import datetime as dt
import json
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aic_graph as ag
from aic_graph.formats import from_bytes, to_bytes

FROZEN = Path(__file__).parent / "version1"
RAIN = ag.BayesianNetwork(
    {"rain": {"no": 2 / 3, "yes": 1 / 3}, ("wet", 1): [[0.9, 0.1], [0.2, 0.8]]},
    {("wet", 1): ["rain"]},
    name="lawn ☂",
    positions={"rain": (10, -2.5)},
)
NAMES = [None, True, 2**70, 0.5, (), frozenset({"a", 2}), np.int8(3), np.float32(0.1), np.str_("s"), np.False_]
MODELS = {
    "bayesian-network": RAIN,
    "markov-tree": ag.MarkovTree({"X": [0.5, 0.5]}, {("X", "Y"): [[0.9, 0.1, 0], [0, 0.1, 0.9]]}),
    "markov-network": ag.MarkovNetwork({("B", "A"): [[1, 2], [3, 4], [5, 0]]}, {"A": ["x", "y"], "free": NAMES}),
    "conditioned": RAIN.given({("wet", 1): 1}),
    "gaussian": ag.GaussianSource([[1, 0.6, 0], [0.6, 1, 0.1], [0, 0.1, 9]], {"X": 1, "Y": 2}, edges=[("X", "Y")]),
    "hypergraph": ag.HypergraphSource({("A", "B", "C"): 1.5, ("B",): 0.1}, ["C", "B", "A", "alone"]),
    "linear": ag.LinearSource({"x": [1, 2], "y": [[0, 1], [1, 1]], "nothing": []}, 3),
    "empirical": ag.EmpiricalSource.from_counts({"A": ["no", "yes"], "B": [1, 2, 3]}, [[0, 2], [1, 0]], [30, 70]),
}
NOON = dt.datetime(2020, 3, 29, 12, 0, 0, 5)
VALUES = [
    *(NOON, NOON.date(), NOON.time(), NOON.replace(day=1, tzinfo=dt.UTC), dt.timedelta(-1, 2, 3), Decimal("0.10")),
    *(pd.Interval(0.1, np.inf), pd.Interval(1, 2, "left"), pd.Period("2020Q2"), pd.Timedelta(7, "ns")),
    pd.Interval(pd.Timestamp("2021-01-01").as_unit("s"), pd.Timestamp("2021-01-02 00:00:00.000000001")),
    pd.Timestamp("2022-07-01 08:30", tz="Europe/Paris").as_unit("ms"),
]
DESCRIBED = ag.MarkovNetwork([], {"when": VALUES}).with_labels({"when": "Date"}).with_comments({"when": "As\nlogged"})
LAWN = to_bytes(RAIN).decode()


def assert_same(a, b):
    assert a == b
    assert (a.name, a.positions, getattr(a, "edges", None)) == (b.name, b.positions, getattr(b, "edges", None))
    assert (a.labels, a.comments) == (b.labels, b.comments)


@pytest.mark.parametrize("kind", MODELS)
def test_version_one_files_open_for_ever(kind):
    """The files in version1/ are never to be edited or saved again."""
    assert_same(ag.read(FROZEN / f"{kind}.aic.json"), MODELS[kind])


def test_labels_dates_and_intervals_open_for_ever():
    model = ag.read(FROZEN / "described.aic.json")
    assert_same(model, DESCRIBED)
    assert list(map(typed, model.states("when"))) == list(map(typed, VALUES))


@pytest.mark.parametrize("kind", MODELS)
def test_every_kind_keeps_labels_and_comments(kind):
    first = MODELS[kind].variables[0]
    model = MODELS[kind].with_labels({first: "One"}).with_comments({first: "The first"})
    assert_same(from_bytes(to_bytes(model)), model)


def test_a_fitted_model_keeps_its_report_and_level_of_chance(refused):
    report = {"method": "A tree", "rows": 9, "rows_used": 8, "columns": [["rain", "kept"]], "notes": ["One blank."]}
    fitted = RAIN._with_report(report | {"chance_level": 0.25})
    for model in (fitted, fitted.given({"rain": "no"})):
        again = from_bytes(to_bytes(model))
        assert (again.report, again.chance_level) == (model.report, 0.25)
    refused(to_bytes(fitted).decode().replace('"rows": 9', '"rows": -9'), 6, "'rows' must be")


@pytest.mark.parametrize("edges", [[(0, 1)], []])
def test_an_undirected_gaussian_stays_so(edges):
    graph = from_bytes(to_bytes(ag.GaussianSource(np.eye(2), edges=edges, directed=False))).graph()
    assert (graph.is_directed(), list(graph.edges)) == (False, edges)


def test_binned_and_dated_columns_are_saved():
    days = pd.Series(pd.date_range("2020-01-01", periods=4, tz="UTC").repeat(5))
    columns = {"cut": pd.cut(range(20), 3), "qcut": pd.qcut(range(20), 2), "day": days, "span": pd.cut(days, 2)}
    model = ag.EmpiricalSource(pd.DataFrame(columns | {"date": days.dt.date}))
    again = from_bytes(to_bytes(model))
    assert again == model and isinstance(again.states("cut")[0], pd.Interval)


@pytest.mark.parametrize(
    "model",
    [
        *MODELS.values(),
        DESCRIBED,
        ag.BayesianNetwork({}),
        ag.MarkovTree({}),
        ag.MarkovNetwork([]),
        ag.HypergraphSource([]),
        ag.LinearSource({}),
        ag.GaussianSource([[1e-300]]),
        ag.examples.tree().given({}),
        MODELS["markov-network"].given({"free": None}).with_positions({"A": (0.1, 1e9)}),
    ],
)
def test_round_trip_even_through_another_json_writer(model):
    data = to_bytes(model)
    assert_same(from_bytes(data), model)
    assert to_bytes(from_bytes(data)) == data
    rewritten = json.dumps(json.loads(data, parse_int=float), sort_keys=True, indent="\t")
    assert_same(from_bytes(rewritten.encode()), model)


def test_every_public_kind_of_source_is_saved():
    kinds = {x for x in vars(ag).values() if isinstance(x, type) and issubclass(x, ag.Source)}
    assert kinds - {ag.Source, ag.EntropyFunction} == set(map(type, MODELS.values()))


def test_gaussian_examples_keep_every_bit():
    model = ag.examples.load("ecoli70")
    assert_same(from_bytes(to_bytes(model)), model)


def typed(name):
    if isinstance(name, tuple | frozenset):
        return type(name), type(name)(map(typed, name))
    return type(name), repr(name)


scalars = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(-(2**80), 2**80),
    st.floats(allow_nan=False),
    st.text(),
    st.integers(0, 2**64 - 1).map(np.uint64),
    st.floats(width=32, allow_nan=False).map(np.float32),
    st.floats(allow_nan=False).map(np.float64),
    st.sampled_from([np.True_, np.bytes_(b"\xff"), np.datetime64("2020-02"), np.timedelta64(3, "h"), np.complex64(1j)]),
)
nested = st.recursive(scalars, lambda inner: st.lists(inner, max_size=3).map(tuple) | st.frozensets(inner, max_size=1))


@pytest.mark.slow
@given(nested)
def test_names_come_back_with_their_types(name):
    model = from_bytes(to_bytes(ag.BayesianNetwork({(name,): [1.0]}, states={(name,): [name]})))
    assert typed(model.variables[0]) == typed((name,))
    assert typed(model.states(model.variables[0])[0]) == typed(name)


@pytest.mark.parametrize(
    "name",
    [b"x", collections.namedtuple("P", "x")(1), (1, range(2)), float("nan"), "\ud800"],
)
def test_other_names_are_refused(name):
    with pytest.raises(ag.FormatError, match="name"):
        to_bytes(ag.BayesianNetwork({name: [1.0]}))


def test_a_source_defined_by_code_is_refused():
    with pytest.raises(ag.FormatError, match="EntropyFunction"):
        to_bytes(ag.EntropyFunction("ab", len))


def test_moving_a_node_changes_one_line():
    moved = to_bytes(RAIN.with_positions({"rain": (11, 0)})).decode()
    assert sum(a != b for a, b in zip(LAWN.splitlines(), moved.splitlines(), strict=True)) == 1


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ('"version": 1', '"version": 2', 3, "Upgrade"),
        ('"version": 1', '"version": true', 3, "whole number"),
        ('"version": 1,', "", 1, "no 'version'"),
        ('"aic-graph"', '"other"', 2, "'aic-graph'"),
        ('"bayesian-network"', '"quantum"', 4, "Unknown kind of model 'quantum'"),
        ("[0.2, 0.8]", "[0.2, 0.7]", 22, "rain='yes'"),
        ("[0.2, 0.8]", "[0.2]", 22, "expected 2 numbers"),
        ("[0.2, 0.8]", "[0.2, NaN]", 22, "NaN"),
        ("[0.2, 0.8]", "[false, true]", 22, "must be a number"),
        ("[0.2, 0.8]", "[0.2, 0.8],", 23, "damaged"),
        (",\n        [0.2, 0.8]", "", 16, "2 rows"),
        ('["rain"]', '["ran"]', 19, "Did you mean 'rain'"),
        ('"parents": ["rain"]', '"parents": [], "parents": ["rain"]', 19, "'parents' occurs twice"),
        ('"tuple"', '"list"', 17, "must be a name"),
        ("[10.0, -2.5]", "[10.0]", 7, "position of 'rain'"),
    ],
)
def test_faults_are_placed(old, new, line, words, refused):
    refused(LAWN.replace(old, new), line, words)


def test_every_truncation_is_refused(parse):
    for end in range(len(LAWN) - 1):
        with pytest.raises(ag.FormatError):
            parse(LAWN[:end])
