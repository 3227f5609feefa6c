"""Every route from data sees a column as the same kind. They differ only in what they do about it."""

import numpy as np
import pandas as pd
import pytest

import aic_graph as ag


@pytest.fixture
def data():
    return pd.DataFrame(np.random.default_rng(0).normal(size=(60, 2)), columns=["x", "y"])


def in_bins(data, **options):
    return ag.EmpiricalSource(data, bins=3, **options)


@pytest.mark.filterwarnings("ignore:bins=3 also cut")
@pytest.mark.parametrize("as_text", [False, True])
def test_participant_numbers_are_left_out_or_warned_of(data, as_text):
    numbers = np.random.default_rng(0).permutation(5000)[:60]
    data["participant"] = numbers.astype(str) if as_text else numbers
    assert ag.fit(data).report.columns["participant"] == "left out, an ID or row number"
    for route in (ag.fit_gaussian, in_bins):
        with pytest.warns(ag.AICWarning, match=r"looks like an ID.*exclude=\['participant'\]"):
            assert "participant" in route(data).variables
    assert "participant" in ag.fit_gaussian(data, columns=list(data)).variables


@pytest.mark.parametrize("route", [ag.fit, ag.fit_gaussian, in_bins])
@pytest.mark.parametrize("spelling", [str, lambda x: str(x).replace(".", ","), "${}".format])
def test_numbers_stored_as_text_are_numbers_on_every_route(data, route, spelling):
    data = data.abs().round(4)
    assert route(data.assign(x=data["x"].map(spelling))) == route(data)


def test_a_word_among_numbers_that_repeat_is_warned_of():
    with pytest.warns(ag.AICWarning, match="holds numbers, but row 13 has 'oops'"):
        ag.EmpiricalSource({"x": [*"0123456789012", "oops"]})


def test_a_few_numbers_stored_as_text_keep_their_spelling_as_states():
    assert ag.EmpiricalSource({"x": ["1", "2", "10"] * 9}).states("x") == ("1", "10", "2")


@pytest.mark.parametrize(
    "scale",
    [
        ["Never", "Rarely", "Sometimes", "Often", "Always"],
        ["Very dissatisfied", "Somewhat dissatisfied", "Neither", "Somewhat satisfied", "Very satisfied"],
        ["Disagree strongly", "Disagree a little", "Neither agree nor disagree", "Agree a little", "Agree strongly"],
        ["not at all important", "not very important", "important", "extremely important"],
        ["poor", "fair", "good", "very_good", "excellent"],
        ["1 - awful", "2", "3", "4", "10 - superb"],
    ],
)
def test_ratings_in_words_are_put_in_order(scale):
    model = ag.fit({"answer": [*scale, "Don't know"] * 5}, kind="network")
    assert model.states("answer") == tuple(scale)
    assert '"Don\'t know" is off the scale' in str(model.report)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda d: ag.fit(d, columns={"x": "new name"}), "not a dict"),
        (lambda d: ag.fit(d, exclude=pd.Series({"x": True, "y": False})), "not a Series"),
        (lambda d: ag.fit(d, categorical={"x": False}), "not a dict"),
        (lambda d: ag.fit(d.set_axis([0, 1], axis=1), columns=[True, False]), "truth values"),
        (lambda d: ag.fit(d, columns="xy"), "Unknown variable 'xy'"),
        (lambda d: ag.fit(d, bins=pd.Series({"x": 3})), "not a Series"),
        (lambda d: ag.fit(d, bins={"x": "12"}), "rising cut points"),
        (lambda d: ag.fit(d, max_parents=True), "max_parents"),
        (lambda d: ag.fit(d, pseudocount=True), "pseudocount"),
        (lambda d: ag.fit(d, missing_values={"z": 99}), "Unknown variable 'z'"),
        (lambda d: ag.fit_tree(d, bins=2, prune="no"), "prune"),
        (lambda d: ag.bootstrap(d, True), "n_resamples"),
        (lambda d: ag.bootstrap(d, n_jobs=True), "n_jobs"),
        (lambda d: ag.read_table("any.csv", missing_values={"x": [1]}), "not a dict"),
        (lambda d: ag.read_table("any.csv", skip=True), "line numbers"),
        (lambda d: ag.read_table("any.csv", skip={2: "units"}), "line numbers"),
    ],
)
def test_no_argument_is_read_as_something_else(data, call, words):
    with pytest.raises(ag.InputError, match=words):
        call(data)
