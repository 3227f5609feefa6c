import itertools
import re
import warnings
from collections import Counter
from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aic_graph as ag
from reference import assert_levels, brute_levels, expected_levels, levels_of, networks


def by_counting(frame):
    @cache
    def entropy(names):
        p = np.array(list(Counter(map(tuple, frame[list(names)].to_numpy().tolist())).values())) / len(frame)
        return -(p * np.log2(p)).sum()

    return entropy


@pytest.fixture
def survey():
    rng = np.random.default_rng(0)
    return pd.DataFrame({"smoker": rng.choice(["no", "yes"], 200), "grade": rng.integers(1, 4, 200)})


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*(too many states|within chance)")
@given(networks(), st.sampled_from([1, 6, 40, 300]))
def test_hierarchy_matches_the_search_over_all_partitions(model, n):
    frame = model.sample(n, seed=0)
    assert_levels(ag.cluster(frame), brute_levels(by_counting(frame), model.variables))


@pytest.mark.parametrize(("width", "states", "repeats"), [(200, 2, 1), (60, 5, 1), (30, 300, 1), (70, 3, 2**42)])
def test_sets_that_span_many_words(width, states, repeats):
    rng = np.random.default_rng(width)
    patterns = rng.integers(states, size=(25, width))
    rows = np.where(rng.random((400, width)) < 0.3 / width, 0, patterns[rng.integers(25, size=400)])
    source = ag.EmpiricalSource.from_counts(dict.fromkeys(range(width), range(states)), rows, [repeats] * 400)
    entropy = by_counting(pd.DataFrame(rows))
    for size in [*range(1, 12), *rng.integers(1, width, 25), width]:
        names = frozenset(rng.choice(width, size, replace=False).tolist())
        assert ag.entropy(source, names) == pytest.approx(entropy(names), abs=1e-11)


@pytest.mark.slow
def test_the_five_strongest_merges_of_a_large_sample_of_child():
    child = ag.examples.load("child")
    sample = child.sample(100_000, seed=0)
    true = [(gamma, cluster) for gamma, (cluster,) in expected_levels("child")[:6]]

    def check(source, expected):
        merges = list(itertools.islice(ag.iter_merges(source), 5))
        assert [merge.cluster for merge in merges] == [cluster for _, cluster in expected]
        assert [merge.gamma for merge in merges] == pytest.approx([gamma for gamma, _ in expected], abs=0.02)

    check(ag.fit_network(sample, child), true[:5])
    # In the model, LungParench joins six variables 0.006 bits after they merge. In the sample it shares more
    # with them than they do with each other, as plain counting shows, so those two merges are one.
    entropy, (_, second), (_, six), (_, seven) = by_counting(sample), *true[2:5]
    within = (sum(map(entropy, [true[0][1], second, six - second - true[0][1]])) - entropy(six)) / 2
    assert entropy(seven - six) + entropy(six) - entropy(seven) > within
    check(sample, true[:3] + true[4:])


def test_one_warning_names_the_cluster_and_a_stop_that_avoids_it():
    sample = ag.examples.tree().sample(200, seed=0)
    with pytest.warns(ag.AICWarning, match="too many states") as caught:
        whole = ag.cluster(sample)
    assert len(caught) == 1
    assert caught[0].filename == __file__
    stopped = ag.cluster(sample, min_gamma=float(re.search(r"min_gamma=([\d.]+\d)", str(caught[0].message))[1]))
    assert 0 < len(stopped.merges) < len(whole.merges)


def test_states_that_never_occur_give_no_warning():
    copies = pd.DataFrame({v: np.arange(100) % 4 for v in "abcdef"})
    assert levels_of(ag.cluster(copies)) == [(2, {frozenset("abcdef")})]


def test_the_order_of_rows_and_the_form_of_the_data_do_not_matter(survey, tmp_path):
    survey.to_csv(tmp_path / "survey.csv", index=False)
    for same in (survey.sample(frac=1, random_state=0), survey.to_dict("list"), tmp_path / "survey.csv"):
        assert ag.EmpiricalSource(same) == ag.EmpiricalSource(survey)
    assert ag.EmpiricalSource(survey.to_numpy()).variables == (0, 1)


def test_names_and_states_come_back_unchanged():
    source = ag.EmpiricalSource({("x", 1): [(0, 1), (1, 0), (0, 1)], 7: ["b", 2, "b"], ("y", 2): [True, False, True]})
    assert source.variables == (("x", 1), 7, ("y", 2))
    assert [source.states(v) for v in source.variables] == [((0, 1), (1, 0)), ("b", 2), (False, True)]


@pytest.mark.parametrize("gap", [None, np.nan, pd.NA, "", "  "])
def test_missing_values(survey, gap):
    survey["smoker"] = survey["smoker"].astype(object)
    survey.loc[[5, 9], "smoker"] = gap
    with pytest.raises(ag.InputError, match=r"2 of 200 rows.*column 'smoker', row 5.*missing=\"drop\""):
        ag.EmpiricalSource(survey)
    assert ag.EmpiricalSource(survey, missing="drop") == ag.EmpiricalSource(survey.drop([5, 9]))
    kept = ag.EmpiricalSource(survey, missing="state")
    assert (kept.states("smoker"), kept.n_samples) == (("no", "yes", "(missing)"), 200)
    assert ag.EmpiricalSource(survey, exclude="smoker").n_samples == 200


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("n", np.arange(200)),
        ("n", np.arange(200)[::-1] + 1000.0),
        ("patient_id", np.arange(200) ** 2),
        ("subjectID", np.arange(200) // 3 * 7),
        ("who", [f"p{i}" for i in range(200)]),
        ("who", [f"p{i % 150}" for i in range(200)]),
        ("n", pd.Categorical(range(200))),
        ("when", pd.date_range("2020-01-01", periods=200)),
    ],
)
def test_id_columns(survey, name, values):
    data = survey.assign(**{name: values})
    with pytest.raises(ag.InputError, match=rf"like an ID.*exclude=\['{name}'\]"):
        ag.EmpiricalSource(data, bins=3)
    assert ag.EmpiricalSource(data, exclude=[name]) == ag.EmpiricalSource(survey)
    assert len(ag.EmpiricalSource(data, categorical=[name]).states(name)) == data[name].nunique()


def test_continuous_columns(survey):
    survey["height"] = np.random.default_rng(1).normal(170, 10, 200)
    with pytest.raises(ag.InputError, match=r"'height' \(200 different values\) looks continuous.*bins="):
        ag.cluster(survey)
    quartiles = ag.EmpiricalSource(survey, bins=4)
    assert (ag.entropy(quartiles, "height"), quartiles.states("grade")) == (2, (1, 2, 3))
    cut = ag.EmpiricalSource(survey, columns=["height", "grade"], bins={"height": [160, 180.5], "grade": [1]})
    assert cut.states("height") == ("(-inf, 160]", "(160, 180.5]", "(180.5, inf]")
    assert cut.counts[cut.rows[:, 1] == 0].sum() == (survey["grade"] <= 1).sum()


@pytest.mark.parametrize("sign", [1, -1])
def test_a_column_of_mostly_one_value_still_gets_two_bins(sign):
    source = ag.EmpiricalSource({"x": sign * np.r_[np.zeros(170), np.linspace(1, 2, 30)]}, bins=2)
    assert sorted(source.counts) == [30, 170]


def test_a_constant_column_is_one_bin():
    assert ag.EmpiricalSource({"x": [1.5] * 3}, bins={"x": 2}).states("x") == ("(-inf, inf]",)


def test_a_few_repeated_fractions_are_states():
    assert ag.EmpiricalSource({"dose": [0.5, 1, 2.5] * 5}).states("dose") == (0.5, 1, 2.5)


def test_two_spellings_of_a_label_are_reported(survey):
    survey.loc[3, "smoker"] = "Yes"
    with pytest.warns(ag.AICWarning, match="both 'Yes' and 'yes'"):
        ag.EmpiricalSource(survey)
    with warnings.catch_warnings(action="error"):
        assert len(ag.EmpiricalSource(survey, categorical="smoker").states("smoker")) == 3


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda d: ag.EmpiricalSource(d, columns=["smokr"]), "Did you mean 'smoker'"),
        (lambda d: ag.EmpiricalSource(d, colums=["smoker"]), "Did you mean 'columns'"),
        (lambda d: ag.EmpiricalSource(d, decimal=","), "read_table"),
        (lambda d: ag.EmpiricalSource(d, missing="dorp"), "Did you mean 'drop'"),
        (lambda d: ag.EmpiricalSource(d, bins={"smoker": 2}), "does not hold numbers"),
        (lambda d: ag.EmpiricalSource(d, bins={"grade": [2, 1]}), "rising"),
        (lambda d: ag.EmpiricalSource(d, bins="many"), "bins"),
        (lambda d: ag.EmpiricalSource(d.iloc[:0]), "no rows"),
        (lambda d: ag.EmpiricalSource(d[["grade", "grade"]]), "'grade' is listed twice"),
        (lambda d: ag.EmpiricalSource(d.assign(x=np.nan), missing="drop"), r"exclude=\['x'\]"),
        (lambda d: ag.EmpiricalSource(d.assign(x=[[1]] * 200)), "'x' holds lists"),
        (lambda d: ag.EmpiricalSource(d.assign(x=[*np.arange(199) / 7, "oops"])), "row 199 has 'oops'"),
        (lambda d: ag.EmpiricalSource(d.assign(x=(np.arange(200) / 7).astype(str))), "stored as text"),
        (lambda d: ag.EmpiricalSource({"a": [1], "b": [1, 2]}), "not a table"),
        (lambda d: ag.EmpiricalSource(3), "must be a DataFrame"),
        (lambda d: ag.cluster(pd.DataFrame(np.eye(2))), "GaussianSource"),
        (lambda d: ag.EmpiricalSource.from_counts({"a": [0, 1]}, [[2]]), "the code 2"),
        (lambda d: ag.EmpiricalSource.from_counts({"a": [0, 1]}, [[0.5]]), "whole numbers"),
        (lambda d: ag.EmpiricalSource.from_counts({"a": [0, 1]}, [[0]], [-1]), "one count"),
    ],
)
def test_bad_input(survey, make, words):
    with pytest.raises(ag.InputError, match=words):
        make(survey)
