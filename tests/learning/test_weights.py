"""Weighted rows give the model of the same rows written out, on every route from data."""

import numpy as np
import pandas as pd
import pytest

import aic_graph as ag
from learning.made_up import kettles


def written_out(data, name):
    return data.loc[data.index.repeat(data[name])].drop(columns=name)


DISCRETE_ROUTES = [
    ag.fit,
    ag.EmpiricalSource,
    ag.fit_tree,
    lambda data, **options: ag.fit_network(data, [("kettle", "steam"), ("kettle", "radio")], **options),
]


@pytest.mark.parametrize("route", DISCRETE_ROUTES)
def test_a_table_of_frequencies(route):
    data = kettles()
    model, expected = route(data, weights="Freq"), route(written_out(data, "Freq"))
    assert model == expected == route(data, weights=data["Freq"][::-1])
    assert model == route(data.drop(columns="Freq"), weights=data["Freq"].tolist())
    assert (model.report.rows, model.chance_level) == (3000, pytest.approx(expected.chance_level))
    assert ag.mutual_information(model, "kettle", "steam") == pytest.approx(0.53, abs=0.005)


@pytest.mark.parametrize("route", DISCRETE_ROUTES)
def test_forgotten_weights_get_a_hint(route):
    with pytest.warns(ag.AICWarning, match="weights='Freq'"):
        assert "weights='Freq'" in route(kettles()).report.caveats[0]


def test_a_refusal_has_the_hint_too():
    with pytest.raises(ag.InputError, match="weights='count'"):
        ag.cluster(kettles().drop(columns="Freq").assign(count=[900, 451, 102, 53, 104, 55, 906, 457]))


@pytest.mark.filterwarnings("ignore:.*repeat another row")
@pytest.mark.parametrize(
    "route",
    [
        ag.fit,
        ag.fit_gaussian,
        lambda data, **options: ag.fit(data, kind="gaussian", **options),
        lambda data, **options: ag.fit(data, kind="network", **options),
        lambda data, **options: ag.EmpiricalSource(data, bins=3, **options),
    ],
)
def test_weighted_measurements(planted, rng, route):
    data = planted(150, [3, 2])[0].assign(w=rng.integers(4, size=150))
    model, expected = route(data, weights="w"), route(written_out(data, "w"))
    assert type(model) is type(expected) and model.chance_level == pytest.approx(expected.chance_level)
    for names in (["a0", "a1", "a2"], ["a0", "b0", "b1"]):
        assert ag.entropy(model, names) == pytest.approx(ag.entropy(expected, names), abs=1e-6)


def test_huge_counts_are_not_written_out():
    data = pd.DataFrame({"a": [0, 0, 1, 1], "b": [0, 1, 0, 1], "c": [0, 1, 1, 0], "n": [10**12] * 4})
    for model in (ag.fit(data, weights="n"), ag.fit(ag.EmpiricalSource(data, weights="n"))):
        assert ag.mutual_information(model, ["a", "b"], "c") == pytest.approx(1)


def test_labels_that_differ_in_each_weighted_row_are_no_id():
    data = {"town": [f"t{i}" for i in range(30)], "age": range(30), "n": [40] * 30}
    assert ag.fit(data, weights="n").variables == ("town", "age")


@pytest.mark.filterwarnings("ignore:.*within chance")
@pytest.mark.parametrize("fit", ["empirical", "tree", "auto", "gaussian"])
def test_the_bootstrap_draws_observations_and_not_rows(fit):
    data = kettles().replace({"on": 1, "off": 0, "yes": 1, "no": 0})
    first = ag.bootstrap(data, 10, fit=fit, weights="Freq").iloc[0]
    assert (first["cluster"], first["support"]) == (("kettle", "steam"), 1)
    assert 0.01 < first["gamma_high"] - first["gamma_low"] < 0.2


@pytest.mark.parametrize(
    ("weights", "words"),
    [
        ("Frq", "Did you mean 'Freq'"),
        ("radio", "row 0 has 'on'"),
        ([1] * 7 + [-1], "row 7 has -1"),
        ([1] * 7 + [np.nan], "row 7 has nan"),
        ([0.125] * 8, "round them"),
        ([0] * 8, "sum to"),
        ([1, 2], "2 weights for 8 rows"),
        (["Freq"], "1 weights for 8 rows"),
        (dict.fromkeys(range(8), 2), "not a dict"),
        (True, "not a bool"),
        (pd.Series(1, index=range(1, 9)), "index"),
    ],
)
def test_bad_weights(weights, words):
    with pytest.raises(ag.InputError, match=words):
        ag.fit(kettles(), weights=weights)
