"""The kind of model does not turn on a few columns, or on how the answers are written."""

import numpy as np
import pandas as pd
import pytest

import aic_graph as ag
from learning.made_up import AGREEMENT, SCALES, ratings, related_scales


def groups_of(model):
    return {group for group in ag.cluster(model).groups() if len(group) > 1}


@pytest.fixture(scope="module")
def plain():
    return ag.fit(ratings())


@pytest.mark.slow
@pytest.mark.parametrize("sizes", [[4], [2, 3, 5, 8, 60, 3]])
def test_irrelevant_labels_change_nothing(plain, rng, sizes):
    labels = {f"label{i}": [f"v{code}" for code in rng.integers(size, size=1500)] for i, size in enumerate(sizes)}
    model = ag.fit(ratings().assign(**labels))
    assert model.variables == (*plain.variables, *labels)
    assert model.covariance[:20, :20] == pytest.approx(plain.covariance, abs=0.003)
    assert groups_of(model) == groups_of(plain) == SCALES


def test_a_declared_label_leaves_a_questionnaire_a_copula(rng):
    assert groups_of(ag.fit(ratings().assign(site=rng.integers(5, size=1500)), categorical="site")) == SCALES


def test_a_related_label_keeps_its_information_in_a_copula(planted, rng):
    """One label raises a0 and another b0, so no single order of the labels would do."""
    data, _ = planted(6000, [4, 4])
    region = rng.integers(3, size=6000)
    data.insert(1, "region", np.array(["east", "north", "west"])[region])
    data = data.assign(a0=data["a0"] + (region == 0), b0=data["b0"] + (region == 1))
    model = ag.fit(data.mask(rng.random(data.shape) < 0.05))
    assert model.variables == tuple(data) and model.dimensions["region"] == 2
    for name in ("a0", "b0"):
        assert ag.mutual_information(model, "region", name) == pytest.approx(0.5 * np.log2(1 + 2 / 9), abs=0.025)
    assert ag.mutual_information(model, "region", "a3") < 0.003
    assert len(ag.bootstrap(data[:500], 2, fit="auto", n_blocks=6)) > 0


def test_yes_or_no_items():
    answers = related_scales(2) > 0
    model = ag.fit(answers.astype(int))
    assert groups_of(model) == SCALES
    assert ag.fit(answers.replace({True: "yes", False: "no"})) == ag.fit(answers) == model
    counted = ag.mutual_information(ag.EmpiricalSource(answers), "A0", "A1")
    assert ag.mutual_information(model, "A0", "A1") == pytest.approx(counted, abs=0.02)


def test_ratings_in_words_give_the_model_of_their_numbers(plain):
    words = ratings().map(lambda rating: AGREEMENT[rating - 1])
    assert ag.fit(words) == ag.fit(words.astype("category")) == plain
    assert ag.fit(words.iloc[:, :3], kind="network").states("A0") == tuple(AGREEMENT)


def test_the_order_of_unknown_words_is_found_from_the_data(plain):
    german = ["nie", "selten", "manchmal", "oft", "immer"]
    model = ag.fit(ratings().map(lambda rating: german[rating - 1]))
    assert model.covariance == pytest.approx(plain.covariance)
    assert any(" < ".join(order) in model.report.columns["A0"] for order in (german, german[::-1]))


def test_the_order_is_found_though_some_people_favour_extreme_answers(rng):
    answers = related_scales(1).mul(np.exp(rng.normal(0, 0.9, 1500)), axis=0)
    words = answers.apply(lambda column: np.array(list("qzbxam"))[np.digitize(column, [-1.3, -0.6, 0, 0.6, 1.3])])
    assert "m < a < x < b < z < q" in ag.fit(words).report.columns["A0"]


def test_shared_labels_with_no_order_stay_labels(rng):
    source = rng.integers(4, size=(800, 1))
    copies = np.where(rng.random((800, 6)) < 0.6, source, rng.integers(4, size=(800, 6)))
    model = ag.fit(pd.DataFrame(np.array(list("ACGT"))[copies]))
    assert set(model.report.columns.values()) == {"nominal"}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["asia", "sachs", "alarm"])
def test_a_sample_of_a_network_gets_a_network(rng, name):
    data = ag.examples.load(name).sample(3000, seed=0).assign(noise=rng.normal(size=3000))
    assert isinstance(ag.fit(data), ag.BayesianNetwork)


def test_strong_pairs_are_not_absorbed_by_a_scale(planted, rng):
    data, groups = planted(1000, [4, 4], own=0.7, common=0.3)
    for pair in "PQR":
        factor = rng.normal(size=1000) + 0.3 * data["a0"]
        data[pair + "0"], data[pair + "1"] = rng.normal(factor, 0.3), rng.normal(factor, 0.3)
        groups.add(frozenset({pair + "0", pair + "1"}))
    assert groups_of(ag.fit(data)) == groups


@pytest.mark.slow
def test_facets_within_scales():
    rng, columns = np.random.default_rng(0), {}
    for scale in "ABC":
        factor = rng.normal(size=600)
        for j in range(4):
            facet = rng.normal(size=600)
            columns |= {f"{scale}{j}{i}": 0.6 * factor + 0.35 * facet + 0.7 * rng.normal(size=600) for i in range(4)}
    hierarchy = ag.cluster(ag.fit(columns))
    for groups, letters in ((hierarchy.groups(), 1), (hierarchy.groups(12), 2)):
        assert set(groups) == {frozenset(v for v in columns if v[:letters] == name[:letters]) for name in columns}
