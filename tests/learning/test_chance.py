"""The level of chance, against simulation, and its marks on the models of a stated form."""

import itertools

import numpy as np
import pytest
from scipy.stats import chi2_contingency

import aic_graph as ag
from aic_graph.tables.counting import Counts

CHAIN = [(0, 2), (1, 2), (2, 3), (3, 4)]


def test_counts_with_blanks_agree_with_scipy(rng):
    cards = [2, 5, 3, 4]
    codes = np.where(rng.random((300, 4)) < 0.2, -1, rng.integers(cards, size=(300, 4)))
    counts = Counts(codes, cards)
    pairs = counts.pairs()
    for u, v in itertools.combinations(range(4), 2):
        table = np.histogram2d(codes[:, u], codes[:, v], [np.arange(cards[w] + 1) - 0.5 for w in (u, v)])[0]
        test = chi2_contingency(table, correction=False, lambda_="log-likelihood")
        assert (pairs.g[u, v], pairs.rows[u, v]) == pytest.approx((test.statistic, table.sum()))
        assert pairs.freedom[u, v] == pytest.approx(test.dof, rel=0.1)
        assert counts.family(u, [v]) == pytest.approx([each[u, v] for each in pairs])


@pytest.mark.parametrize(("rows", "cards"), [(60, [12, 12]), (100, [2, 100]), (40, [30, 30])])
def test_the_mean_of_g_is_right_for_sparse_tables(rng, rows, cards):
    found = [Counts(rng.integers(cards, size=(rows, 2)), cards).family(0, [1]) for _ in range(60)]
    g, freedom, _ = np.mean(found, axis=0)
    assert freedom == pytest.approx(g, rel=0.08)


@pytest.mark.slow
@pytest.mark.parametrize(
    "make",
    [
        lambda rng: ag.EmpiricalSource(rng.integers(2, size=(2000, 3))),
        lambda rng: ag.EmpiricalSource(rng.integers(3, size=(300, 6))),
        lambda rng: ag.EmpiricalSource(rng.integers(5, size=(200, 10))),
        lambda rng: ag.fit_tree(rng.integers([2, 2, 3, 10, 10], size=(120, 5))),
        lambda rng: ag.fit_network(rng.integers(3, size=(300, 5)), CHAIN),
        lambda rng: ag.fit_gaussian(rng.normal(size=(15, 12))),
        lambda rng: ag.fit_gaussian(rng.normal(size=(200, 6))),
    ],
)
def test_noise_comes_near_the_level_and_seldom_passes_it(rng, make):
    models = [make(rng) for _ in range(20)]
    ratios = sorted(next(ag.iter_merges(model)).gamma / model.chance_level for model in models)
    assert 0.35 < ratios[-2] <= 1


def test_columns_of_many_states_do_not_lead_a_tree(sample):
    with pytest.warns(ag.AICWarning, match="2 merges are within chance") as caught:
        hierarchy = ag.cluster(ag.fit_tree(sample(1)))
    assert len(caught) == 1
    assert hierarchy.merges[0].cluster == {"lamp", "switch"} and hierarchy.modules() == [{"lamp", "switch"}]
    assert hierarchy.to_dataframe()["below_chance"].tolist() == [False, True, True]
    assert "'shelf' and 'aisle'" in str(hierarchy.model.report)
    assert ("shelf", "aisle") in ag.fit_tree(sample(1), prune=False).edges


@pytest.mark.parametrize(("number", "route"), [(2, ag.fit_gaussian), (3, ag.EmpiricalSource)])
def test_a_blob_is_marked_with_one_warning(sample, number, route):
    with pytest.warns(ag.AICWarning, match="chance") as caught:
        hierarchy = ag.cluster(route(sample(number)))
    assert len(caught) == 1
    assert all(merge.below_chance for merge in hierarchy.merges) and not hierarchy.modules()


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::aic_graph.AICWarning")
@pytest.mark.parametrize(("number", "fit"), [(1, "tree"), (2, "auto"), (3, "empirical"), (3, "auto")])
def test_the_bootstrap_supports_no_chance_cluster_and_its_interval_holds_the_estimate(sample, number, fit):
    table = ag.bootstrap(sample(number), 20, fit=fit)
    assert table["below_chance"].any() and (table["support"][table["below_chance"]] < 0.2).all()
    formed = table.dropna()
    assert len(formed) and formed["gamma"].between(formed["gamma_low"], formed["gamma_high"]).all()


@pytest.mark.slow
def test_the_bootstrap_supports_the_modules_of_a_fit(sample):
    for options in ({}, {"kind": "network"}):
        table = ag.bootstrap(sample(3), 10, fit="auto", **options).set_index("cluster")
        assert table["support"]["A1", "A2", "A3", "A4"] >= 0.8
