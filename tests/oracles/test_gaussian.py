from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pgmpy.factors.continuous import LinearGaussianCPD
from pgmpy.models import LinearGaussianBayesianNetwork
from scipy.stats import multivariate_normal

import aic_graph as ag
from aic_graph._bits import mask_of
from aic_graph.oracles.registry import oracle_for
from reference import assert_levels, brute_levels, expected_levels, levels_of


@given(st.integers(0, 2**32), st.lists(st.integers(1, 2), min_size=2, max_size=6))
def test_the_hierarchy_is_that_of_a_search_over_all_partitions(seed, dimensions):
    rng, n = np.random.default_rng(seed), sum(dimensions)
    mixing = np.eye(n) + np.tril(rng.integers(-1, 2, (n, n)) * (rng.random((n, n)) < 0.6), -1)
    covariance, owners = mixing @ mixing.T, np.repeat(np.arange(len(dimensions)), dimensions)
    source = ag.GaussianSource(covariance, dict(enumerate(dimensions)))

    @cache
    def entropy(names):
        rows = np.isin(owners, list(names))
        return multivariate_normal(cov=covariance[rows][:, rows]).entropy() / np.log(2)

    levels = brute_levels(entropy, source.variables)
    assert ag.entropy(source, [0, 1]) == pytest.approx(entropy(frozenset([0, 1])))
    assert_levels(ag.cluster(source), levels)
    assert_levels(ag.cluster(source, min_gamma=0.3), [level for level in levels if level[0] > 0.3])


def test_units_change_nothing():
    source = ag.examples.load("ecoli70")
    scale = 10.0 ** np.random.default_rng(0).choice([-6, 0, 6], len(source.variables))
    rescaled = ag.GaussianSource(source.covariance * scale * scale[:, None], source.variables)
    assert_levels(ag.cluster(rescaled), expected_levels("ecoli70"))


def test_a_pgmpy_network_keeps_full_precision():
    model = LinearGaussianBayesianNetwork([("x", "y")])
    model.add_cpds(LinearGaussianCPD("x", [5], 1e-5), LinearGaussianCPD("y", [1, 3], 2e-5, ["x"]))
    assert levels_of(ag.cluster(model)) == [(pytest.approx(0.5 * np.log2(13 / 4), abs=1e-12), {frozenset("xy")})]


def test_a_dataframe_gives_the_names():
    assert ag.GaussianSource(pd.DataFrame(np.eye(2), list("uv"), list("uv"))).variables == ("u", "v")


@pytest.mark.parametrize(
    ("covariance", "words"),
    [
        ([[1, 0, 0, 1], [0, 1, 0, 0], [0, 0, 1, 1], [1, 0, 1, 2]], "singular: 'a', 'c', 'd' are linearly dependent"),
        (np.diag([1, 0, 1, 1]), "variance of 'b' is 0"),
        (np.diag([1, 1, np.nan, 1]), "'c' and 'c' is nan"),
        (np.eye(4) + 2 * np.eye(4)[::-1], "not positive semi-definite"),
        (np.eye(4) + np.eye(4, k=3) / 2, "not symmetric: 'a' with 'd'"),
        (np.eye(3), "cover 4 rows"),
    ],
)
def test_a_bad_covariance_is_refused_by_variable(covariance, words):
    with pytest.raises(ag.ModelError, match=words):
        ag.GaussianSource(covariance, "abcd")


def logdet_entropy(covariance, owners):
    def entropy(names):
        rows = np.isin(owners, list(names))
        return np.linalg.slogdet(2 * np.pi * np.e * covariance[rows][:, rows])[1] / np.log(4)

    return cache(entropy)


@pytest.mark.slow
@pytest.mark.parametrize("twin_noise", [1.0, 1e-3])
def test_chains_and_large_sets_agree_with_plain_determinants(twin_noise):
    """A pair of near twins makes the inverse of the whole too rough to use."""
    rng = np.random.default_rng(0)
    data, owners = rng.normal(size=(45, 150)) + 0.5 * rng.normal(size=150), np.arange(45) * 2 // 3
    data[2] = data[0] + twin_noise * data[2]
    source = ag.GaussianSource(np.cov(data), dict(enumerate(np.bincount(owners))))
    plain = ag.EntropyFunction(source.variables, logdet_entropy(source.covariance, owners))
    assert_levels(ag.cluster(source), levels_of(ag.cluster(plain)))


def test_some_variables_given_others_are_a_gaussian_of_their_own():
    rng, owners = np.random.default_rng(1), np.array([0, 1, 1, 2, 3, 4, 4, 5, 6, 7, 8, 9, 10])
    covariance = np.cov(rng.normal(size=(13, 30)) * rng.uniform(0.1, 10, (13, 1)))
    source, entropy = (
        ag.GaussianSource(covariance, dict(enumerate(np.bincount(owners)))),
        logdet_entropy(covariance, owners),
    )
    for given_, chosen in (([], [1, 2, 4]), ([1, 9], [0, 2, 4, 5, 6]), ([0, 2, 3, 5, 6, 7, 8], [1, 4, 9])):
        known = frozenset(given_)
        expected = brute_levels(lambda names, known=known: entropy(names | known) - entropy(known), chosen)
        assert_levels(ag.cluster(source, variables=chosen, given=given_), expected)
        own = oracle_for(source).restricted(chosen, mask_of(given_))
        assert own.entropy(0b11) == pytest.approx(entropy(known | set(chosen[:2])) - entropy(known))


def test_threads_can_share_a_source():
    source, rng = ag.examples.load("ecoli70"), np.random.default_rng(0)
    questions = [rng.permutation(source.variables)[:40].tolist() for _ in range(4)] + [None] * 4
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(partial(ag.mmi, source), questions))
    assert found == pytest.approx([ag.cluster(source, variables=each).merges[-1].gamma for each in questions])


@pytest.mark.parametrize("budget", [10**9, 200_000], ids=["with kept sweeps", "with no room for one"])
def test_a_wandering_set_has_the_entropies_of_plain_determinants(budget):
    """Each set differs from the last in 25 variables, so that sweeps derive from one another and are made afresh."""
    rng, size = np.random.default_rng(0), 100
    covariance = np.cov(rng.normal(size=(size, 300)) + rng.normal(size=300))
    previous = ag.set_memory_budget(budget)
    try:
        oracle = oracle_for(ag.GaussianSource(covariance))
    finally:
        ag.set_memory_budget(previous)
    entropy, known = logdet_entropy(covariance, np.arange(size)), frozenset(range(50))
    for _ in range(100):
        known ^= set(rng.choice(size, 25, replace=False).tolist())
        others = rng.permutation(sorted(set(range(size)) - known))[:6].tolist()
        assert oracle.entropy(mask_of(known)) == pytest.approx(entropy(known), abs=1e-11)
        shared = [entropy(known) + entropy(frozenset([v])) - entropy(known | {v}) for v in others]
        assert oracle.mi_lower_bounds([1 << v for v in others], mask_of(known), 0) == pytest.approx(shared, abs=1e-11)


@pytest.mark.parametrize("place", range(5))
def test_gains_are_right_wherever_a_large_block_stands(place):
    rng = np.random.default_rng(place)
    oracle = oracle_for(ag.GaussianSource(np.cov(rng.normal(size=(50, 150)) + rng.normal(size=150))))
    blocks = [0b10, 0b1100, 0b10000, 0b1100000]
    blocks.insert(place, mask_of(range(10, 50)))
    expected = [oracle.mutual_information(block, 1 | sum(blocks[:i])) for i, block in enumerate(blocks)]
    assert oracle.gains(1, blocks) == pytest.approx(expected, abs=1e-11)
