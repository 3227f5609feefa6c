"""How ag.fit treats each column, and what it says about that."""

import pickle

import numpy as np
import pandas as pd
import pytest

import aic_graph as ag


@pytest.fixture
def people(rng):
    height, group = rng.normal(size=200), rng.integers(3, size=200)
    return pd.DataFrame(
        {
            "id": range(200),
            "name": [f"person {i}" for i in range(200)],
            "site": "north",
            "empty": np.nan,
            "tags": [[1]] * 200,
            "height": height,
            "weight": np.where(group == 2, np.nan, height + rng.normal(size=200) / 3),
            "diet": np.array(["fish", "meat", "nuts"])[group],
            "grade": pd.Categorical.from_codes(rng.integers(10, size=200), list("JIHGFEDCBA"), ordered=True),
            "seen": pd.Timestamp("2020-01-01") + pd.to_timedelta(rng.integers(30, size=200), "D"),
        }
    )


def test_every_column_is_accounted_for(people):
    model = ag.fit(people, kind="network")
    assert model.report.columns == {
        "id": "left out, an ID or row number",
        "name": "left out, an ID, or text or dates that seldom repeat",
        "site": "left out, constant",
        "empty": "left out, empty",
        "tags": "left out, neither labels nor real numbers",
        "height": "measurement, cut into 3 bins",
        "weight": "measurement, cut into 3 bins",
        "diet": "nominal",
        "grade": "ordinal, cut into 3 bins",
        "seen": "measurement, dates in years, cut into 3 bins",
    }
    assert model.states("grade")[0].startswith("J to ")
    assert (model.report.rows, model.report.rows_used) == (200, 200)
    assert f"Ignored {people['weight'].isna().sum()} blank cells" in str(model)
    assert ag.cluster(model).modules() == [{"height", "weight"}]


@pytest.mark.parametrize("kind", ["network", "tree", "copula", "gaussian"])
def test_the_report_is_shown_as_text_and_survives_saving(people, tmp_path, kind):
    model = ag.fit(people.rename(columns={"site": "<b>site</b>"}), kind=kind)
    assert "constant: &lt;b&gt;site" in model._repr_html_()
    ag.write(model, tmp_path / "model.aic.json")
    for same in (ag.read(tmp_path / "model.aic.json"), pickle.loads(pickle.dumps(model))):
        assert (same, same.report, same.chance_level) == (model, model.report, model.report.chance_level)
        assert (same.edges, same.graph().is_directed()) == (model.edges, model.graph().is_directed())


@pytest.mark.parametrize(("field", "value"), [("rows", -1), ("columns", [["a"]]), ("chance_level", float("nan"))])
def test_a_damaged_report_is_refused(people, field, value):
    with pytest.raises(ag.InputError, match=field):
        ag.FitReport.from_dict(ag.fit(people).report.to_dict() | {field: value})


def test_options_override_the_guesses(people):
    assert isinstance(ag.fit(people, exclude="diet"), ag.GaussianSource)
    assert ag.fit(people, kind="copula").report.columns["diet"] == "left out, labels with no order"
    assert ag.fit(people, columns=["id", "height"]).variables == ("id", "height")
    assert len(ag.fit(people, exclude="diet", bins=5).states("height")) == 5
    assert ag.fit(people, bins={"height": [0]}).states("height") == ("(-inf, 0]", "(0, inf]")
    assert len(ag.fit(people, categorical="grade").states("grade")) == 10
    assert ag.fit(people, columns="diet", pseudocount=1e9).table("diet") == pytest.approx([1 / 3] * 3)
    assert "(missing)" in ag.fit(people, missing="state").states("weight")
    with pytest.warns(ag.AICWarning, match="missing values in 'weight'"):
        dropped = ag.fit(people, kind="network", missing="drop")
    assert (dropped.report.rows_used, dropped.states("diet")) == (people["weight"].count(), ("fish", "meat"))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"kind": "netwrk"}, "Did you mean 'network'"),
        ({"kind": "copula", "bins": 3}, 'kind="network"'),
        ({"missing": "error"}, "column 'weight'"),
        ({"missing": "impute"}, "missing='impute'"),
        ({"max_parents": 0}, "max_parents"),
        ({"pseudocount": -1}, "pseudocount"),
        ({"bin": 3}, "Did you mean 'bins'"),
        ({"columns": ["site", "empty"]}, "'site' is left out, constant"),
    ],
)
def test_bad_options(people, options, words):
    with pytest.raises(ag.InputError, match=words):
        ag.fit(people, **options)


def test_blank_cells_share_nothing_and_cost_no_row(sample):
    assert ag.fit(sample(5)).edges == ()
    assert ag.mutual_information(ag.fit(sample(4)), "member", "discount") == pytest.approx(0.63, abs=0.02)


@pytest.mark.parametrize("options", [{}, {"bins": 4}])
def test_a_code_is_not_cut_into_bins(sample, options):
    model = ag.fit(sample(6), **options)
    assert ag.mutual_information(model, "store", "region") == pytest.approx(2, abs=0.06)
    assert "codes" in model.report.columns["store"]


def test_a_whole_amount_is_no_code(rng):
    age = rng.integers(18, 60, 2000)
    assert ag.fit({"age": age, "band": np.array(list("abc"))[age // 20]}).report.columns["age"].endswith("5 bins")


def test_an_amount_is_no_code_for_a_side_link_that_bins_hide(rng):
    """Odd temperatures come mostly from one station, but the main link of a temperature is with another."""
    high = rng.integers(40, 100, 3000)
    data = {"high": high, "mean": rng.normal(high, 2), "station": (high % 2 == 1) ^ (rng.random(3000) < 0.1)}
    assert ag.fit(data).report.columns["high"].startswith("measurement")


def test_a_stray_word_among_numbers_is_a_blank_but_not_among_a_few(rng):
    data = {"dose": [*map(str, rng.random(99)), "<0.1"], "visits": rng.choice(["1", "2", "3", "4+"], 100)}
    with pytest.warns(ag.AICWarning, match="'<0.1', taken as blank"):
        model = ag.fit(data)
    assert model.report.columns["dose"].startswith("measurement")
    assert model.states("visits") == ("1", "2", "3", "4+")


def test_the_rarest_of_very_many_labels_are_pooled():
    towns = [f"town {i}" for i in range(250)]
    model = ag.fit({"town": towns * 3 + towns[:199]})
    assert set(model.states("town")) == {*towns[:199], "(other)"}
