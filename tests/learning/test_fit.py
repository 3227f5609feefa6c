"""What ag.fit finds."""

import itertools

import numpy as np
import pandas as pd
import pytest

import aic_graph as ag


def modules(data, **options):
    return set(ag.cluster(ag.fit(data, **options)).modules())


def groups_of(data, **options):
    return {group for group in ag.cluster(ag.fit(data, **options)).groups() if len(group) > 1}


def xor(rng, rows=1000, columns=20):
    bits = rng.integers(2, size=(rows, columns))
    bits[:, 7] = bits[:, 2] ^ bits[:, 11] ^ (rng.random(rows) < 0.2)
    return pd.DataFrame(bits)


@pytest.mark.parametrize("number", [3, 8, 11])
def test_the_samples_with_two_groups(sample, number):
    names = ag.read_table(sample(number)).columns
    assert groups_of(sample(number)) == {frozenset(v for v in names if v[0] == letter) for letter in "AB"}


@pytest.mark.slow
@pytest.mark.parametrize(
    "make",
    [
        lambda rng: rng.integers(2, size=(200, 12)),
        lambda rng: rng.choice(list("abcdefghijkl"), (60, 6)),
        lambda rng: rng.random((300, 15)) < 0.02,
        lambda rng: rng.normal(size=(15, 30)),
        lambda rng: rng.normal(size=(4, 6)),
        lambda rng: rng.exponential(size=(200, 15)) * (rng.random((200, 15)) < 0.04),
        lambda rng: np.where(rng.random((100, 1)) < 0.5, np.nan, rng.integers(5, size=(100, 6))),
    ],
    ids=["bits", "many labels", "rare events", "wide", "tiny", "mostly zeros", "blank together"],
)
def test_independent_columns_get_no_edge(rng, make):
    assert sum(bool(ag.fit(make(rng)).edges) for _ in range(15)) <= 1


def test_rating_scales_with_reversed_items_and_blanks(planted, rng):
    data, groups = planted(400, [5, 5, 4, 1, 1])
    data = (data * rng.choice([-1, 1], 16) * 1.2).round().clip(-2, 2).mask(rng.random(data.shape) < 0.1)
    assert modules(data) == groups


def test_a_copula_sees_only_ranks(planted):
    data, groups = planted(300, [3, 6, 1])
    assert ag.fit(np.exp(3 * data)) == ag.fit(data)
    assert modules(data[data.columns[::-1]].sample(frac=1, random_state=0)) == groups


@pytest.mark.parametrize("rows", [500, 20_000])
def test_groups_under_a_common_factor_at_any_size(planted, rows):
    data, groups = planted(rows, [6, 4, 5], own=0.4, common=0.7)
    assert groups_of(data) == groups


def test_more_columns_than_rows(planted):
    data, groups = planted(40, [10] * 10, own=0.85)
    assert modules(data) == groups


@pytest.mark.parametrize("rows", [40, 1000])
def test_one_factor_is_not_divided(planted, rows):
    data, groups = planted(rows, [24], own=0.8)
    model = ag.fit(data)
    hierarchy = ag.cluster(model)
    assert hierarchy.merges[-1].cluster in groups
    assert hierarchy.merges[-1].gamma > 0.6 * hierarchy.merges[0].gamma


def test_a_sparse_gaussian_is_recovered_with_its_collider(rng):
    weights = {("a", "c"): 0.8, ("b", "c"): -0.8, ("c", "d"): 0.9, ("d", "e"): 0.5, ("e", "f"): 2}
    truth = ag.GaussianSource.from_network(dict.fromkeys("abcdefg", 1), weights)
    data = pd.DataFrame(rng.multivariate_normal(np.zeros(7), truth.covariance, 20_000), columns=list("abcdefg"))
    model = ag.fit(data, kind="gaussian")
    assert set(model.edges) == {*weights, ("a", "b")}
    assert not model.graph().is_directed()
    assert model.covariance == pytest.approx(truth.covariance, rel=0.05, abs=0.06)
    for u, v in itertools.combinations(range(7), 2):
        if (model.variables[u], model.variables[v]) in model.edges:
            assert model.covariance[u, v] == pytest.approx(data.cov().iloc[u, v], rel=1e-4)


def test_copies_of_a_measurement_are_one_module(rng):
    x = rng.normal(size=100)
    assert modules({"x": x, "copy": x, "minus": -x, "other": rng.normal(size=100)}) == {
        frozenset({"x", "copy", "minus"})
    }


@pytest.mark.slow
def test_a_noisy_xor_needs_two_parents_at_once(rng):
    data = xor(rng)
    assert modules(data) == {frozenset({2, 7, 11})}
    assert modules(data.mask(rng.random(data.shape) < 0.1)) == {frozenset({2, 7, 11})}
    assert modules(data, kind="tree") == modules(data, kind="copula") == modules(data, max_parents=1) == set()


def test_dependence_that_ranks_hide_makes_it_a_network(rng):
    x, y = rng.normal(size=(2, 600))
    assert modules({"x": x, "square": x * x + y / 10, "z": rng.normal(size=600)}) == {frozenset({"x", "square"})}
    a, b, *others = rng.integers(5, size=(5, 600))
    model = ag.fit(np.transpose([a, b, (a + b) % 5, *others]))
    assert ag.cluster(model).modules() == [{0, 1, 2}]
    assert "correlations miss" in str(model.report)


@pytest.mark.slow
def test_the_network_of_a_sample_has_the_hierarchy_of_its_source():
    child = ag.examples.load("child")
    found, true = ag.cluster(ag.fit(child.sample(10_000, seed=0))), ag.cluster(child)
    assert set(found.modules()) == set(true.modules())
    for u, v in child.edges:
        assert found.similarity(u, v) == pytest.approx(true.similarity(u, v), abs=0.04)


@pytest.mark.slow
def test_a_dense_mixed_table_is_thinned_until_it_can_be_clustered(planted):
    data, groups = planted(10_000, [4] * 6, own=0.55, common=0.6)
    data["a0"] = np.array(list("xzy"))[np.searchsorted([-0.5, 0.5], data["a0"])]
    model = ag.fit(data, kind="network")
    assert "sparse enough" in str(model.report)
    assert set(ag.cluster(model).groups()) == groups


def test_progress_rises_and_can_cancel(rng):
    calls = []
    ag.fit(xor(rng), progress=lambda done, total: calls.append(done / total))
    assert calls == sorted(calls) and calls[0] == 0

    def cancel(done, total):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        ag.fit(xor(rng), progress=cancel)


@pytest.mark.slow
def test_neither_rounding_nor_the_order_of_the_columns_changes_a_copula():
    """Two columns that are each other's strongest link tie, and processors differ in the last bits."""
    for seed in range(40):
        rng = np.random.default_rng(seed)
        loadings = rng.normal(size=(4, 13)) * (rng.random((4, 13)) < 0.5)
        table = pd.DataFrame(rng.normal(size=(180, 4)) @ loadings + rng.normal(size=(180, 13))).add_prefix("x")
        shuffled = table.sample(frac=1, random_state=seed).sample(frac=1, axis=1, random_state=seed)
        first, second = ({*map(frozenset, ag.fit(each, progress=False).graph().edges)} for each in (table, shuffled))
        assert first == second, seed
