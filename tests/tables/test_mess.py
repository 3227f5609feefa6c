"""Ordinary mess in a table of data is noticed, and clean data gets no warning. An unexpected warning fails a test."""

import io

import numpy as np
import pandas as pd
import pytest

import aic_graph as ag


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.mark.slow
@pytest.mark.parametrize("code", [99, -99, 999, -9, 9, -1, 98])
def test_a_code_for_missing_answers(rng, code):
    data = pd.DataFrame(rng.integers(1, 6, (200, 4)))
    data[rng.random(200) < 0.18] = code
    with pytest.warns(ag.AICWarning, match=f"{code} looks like a code for a missing value"):
        model = ag.fit(data)
    assert not ag.cluster(model).modules()
    assert model == ag.fit(data, missing_values=[code]) == ag.fit(data.astype(str), missing_values=code)
    assert ag.cluster(ag.fit(data, missing_values=[])).modules()


@pytest.mark.parametrize("route", [ag.fit_gaussian, ag.EmpiricalSource, ag.fit_tree])
def test_the_strict_routes_only_warn_of_a_code(rng, route):
    data = pd.DataFrame(rng.integers(1, 6, (200, 3)))
    data.iloc[:10, 0] = 99
    with pytest.warns(ag.AICWarning, match=r"missing_values=\[99\]"):
        model = route(data)
    assert model == route(data, missing_values=[]) and "99 looks like" in model.report.caveats[0]
    assert route(data, missing_values={0: 99}, missing="drop") == route(data[10:])


def test_a_code_among_measurements_but_not_an_age_of_99(rng):
    data = pd.DataFrame({"rain": rng.exponential(500, 300), "age": rng.integers(20, 100, 300)})
    data.loc[:5, "age"] = 99
    ag.fit(data)
    data.loc[:5, "rain"] = -999
    with pytest.warns(ag.AICWarning, match="In 'rain', -999 looks"):
        assert "Ignored 6 blank cells" in str(ag.fit(data).report)


@pytest.mark.parametrize("route", [ag.fit, ag.fit_gaussian])
@pytest.mark.parametrize("answers", [False, True])
def test_repeated_rows(rng, route, answers):
    rows = pd.DataFrame(rng.integers(1, 6, (100, 12)) if answers else rng.normal(size=(100, 5)))
    with pytest.warns(ag.AICWarning, match="30 of 130 rows repeat another row.*drop_duplicates"):
        assert "repeat another row" in route(pd.concat([rows, rows[:30]]).sample(frac=1)).report.caveats[0]


def test_rows_that_repeat_by_nature_are_no_mess(rng):
    ag.EmpiricalSource(rng.integers(2, size=(2000, 10)))
    ag.EmpiricalSource(rng.random((2000, 30)) < 0.02)
    answers = rng.integers(1, 6, (300, 12))
    answers[:60] = 3
    ag.EmpiricalSource(answers)


@pytest.mark.parametrize("memory", [1, 0.8])
def test_a_time_series(rng, memory):
    rows = rng.normal(size=(300, 4))
    for row in range(1, 300):
        rows[row] += memory * rows[row - 1]
    data = pd.DataFrame(rows)
    dated = data.assign(date=pd.date_range("2020-01-01", periods=300))
    for route, series in ((ag.fit_gaussian, data), (ag.fit, dated), (ag.fit, dated.sample(frac=1, random_state=0))):
        with pytest.warns(ag.AICWarning, match=r"Each row depends on the last.*diff\(\)"):
            assert "time series" in route(series).report.caveats[0]
    assert not ag.fit(data.diff()).edges


def test_sorted_rows_are_no_time_series(rng):
    group = np.repeat(range(4), 50)
    size = rng.normal(size=200) + 2 * group
    data = pd.DataFrame({"group": group, "size": size} | {v: rng.normal(size, 0.1) for v in "abc"})
    for order in (["group"], ["size"], ["group", "size"]):
        assert ag.fit_gaussian(data.sort_values(order)).report.caveats == ()


@pytest.fixture
def matrix(rng):
    rows = np.repeat(rng.normal(size=(400, 2)), 3, axis=1) + rng.normal(size=(400, 6))
    return pd.DataFrame(rows, columns=list("abcxyz")).corr().round(2)


def test_a_correlation_matrix_is_used_as_one(matrix):
    triangle = matrix.where(np.tri(6, dtype=bool))
    for form in (matrix, io.StringIO(matrix.to_csv()), io.StringIO(matrix.to_csv(index=False)), triangle):
        with pytest.warns(ag.AICWarning, match="correlation matrix, and is used as one"):
            model = ag.fit(form)
        assert model == ag.GaussianSource(matrix) and model.chance_level is None
    assert set(ag.cluster(model).modules()) == {frozenset("abc"), frozenset("xyz")}
    with pytest.warns(ag.AICWarning, match="covariance matrix"):
        assert ag.fit(4 * matrix, columns=["x", "a"]) == ag.GaussianSource(4 * matrix.loc[["x", "a"], ["x", "a"]])


def test_a_matrix_that_cannot_be_used_as_it_is(matrix):
    with pytest.raises(ag.InputError, match=r"correlation matrix.*ag\.GaussianSource"):
        ag.fit_gaussian(matrix)
    with pytest.warns(ag.AICWarning), pytest.raises(ag.InputError, match="no rows to resample"):
        ag.bootstrap(matrix, fit="auto")
    with pytest.warns(ag.AICWarning, match="distance matrix"):
        ag.fit(1 - matrix)
    with pytest.warns(ag.AICWarning) as caught:
        ag.fit(np.array([[1, 0.9, 0.9], [0.9, 1, 0.5], [0.9, 0.5, 1]]))
    assert "singular or inconsistent" in str(caught[1].message)


@pytest.mark.parametrize("form", ["%d.%m.%Y", "%d.%m.%y", "%Y.%m.%d", "%Y-%m-%d", "%m/%d/%Y", "%d/%m/%Y %H:%M"])
def test_dates_as_text_give_the_model_of_the_dates(rng, form):
    day = rng.integers(0, 50, 200)
    data = pd.DataFrame({"date": pd.Timestamp("2024-01-01") + pd.to_timedelta(day, "D"), "sales": rng.normal(day)})
    model = ag.fit(io.StringIO(data.assign(date=data["date"].dt.strftime(form)).to_csv(index=False)))
    assert model == ag.fit(data) and ag.mutual_information(model, "date", "sales") > 2


def test_dotted_labels_that_are_no_dates_stay_labels(rng):
    versions = [f"1.{i // 6}.{i % 6}" for i in rng.integers(30, size=300)]
    assert len(ag.fit({"version": versions}).states("version")) == 30
