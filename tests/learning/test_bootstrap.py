import joblib
import numpy as np
import pandas as pd
import pytest

import aic_graph as ag

pytestmark = pytest.mark.filterwarnings("ignore:.*within chance")


@pytest.fixture(scope="module")
def data():
    """A clear pair, and a chain whose two edges are equally strong in the sample."""
    rng = np.random.default_rng(0)
    a, y = rng.integers(2, size=(2, 400))
    x, z = y ^ (rng.random((2, 400)) < 0.2)
    return pd.DataFrame({"a": np.r_[a, a], "b": np.r_[a, a], "x": np.r_[x, z], "y": np.r_[y, y], "z": np.r_[z, x]})


@pytest.mark.slow
@pytest.mark.parametrize("fit", ["empirical", "tree"])
def test_a_clear_cluster_has_full_support_and_a_chance_one_about_half(data, fit):
    tilted = data.drop(data.index[(data["x"] != data["y"]) & (data["z"] == data["y"])][:1])
    table = ag.bootstrap(tilted, 60, fit=fit).set_index("cluster")
    source = ag.fit_tree(tilted) if fit == "tree" else tilted
    assert table["gamma"].tolist() == [merge.gamma for merge in ag.cluster(source).merges]
    support = table["support"].to_dict()
    assert support["a", "b"] == support["x", "y", "z"] == 1
    assert 0.3 < support["x", "y"] < 0.7
    assert (table["gamma_low"][:3] < table["gamma"][:3]).all()
    assert (table["gamma_low"] < table["gamma_high"]).all()


@pytest.mark.slow
def test_the_interval_of_a_gaussian_pair_has_the_textbook_width():
    rows = np.random.default_rng(0).multivariate_normal([0, 0], [[1, 0.6], [0.6, 1]], 2000)
    (row,) = ag.bootstrap(rows, 300, fit="gaussian").itertuples()
    assert row.gamma_high - row.gamma_low == pytest.approx(2 * 1.96 * 0.6 / np.sqrt(2000) / np.log(2), rel=0.2)


def test_the_seed_decides_the_result_and_the_workers_do_not(data):
    alone = ag.bootstrap(data, 6, seed=1)
    assert alone.equals(ag.bootstrap(data, 6, seed=1, n_jobs=2))
    assert not alone.equals(ag.bootstrap(data, 6, seed=2))


@pytest.mark.slow
def test_a_dask_cluster_runs_it(data):
    from dask.distributed import Client, LocalCluster

    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}  # its status port is on loopback too
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": scheduler}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        with joblib.parallel_config(backend="dask"):
            remote = ag.bootstrap(data, 8)
        executed = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert sum(executed.values()) > 0
    assert remote.equals(ag.bootstrap(data, 8))


def test_early_stops_apply(data):
    assert ag.bootstrap(data, 3, min_gamma=0.9)["cluster"].tolist() == [("a", "b")]
    assert ag.bootstrap(data, 3, min_gamma=5).empty


def test_too_many_states_are_reported_once(data):
    with pytest.warns(ag.AICWarning, match="too many states") as caught:
        ag.bootstrap(data[:50], 5)
    assert len(caught) == 1


def test_singular_resamples_are_counted():
    rng = np.random.default_rng(0)
    with pytest.warns(ag.AICWarning, match="of 40 resamples had a singular covariance"):
        ag.bootstrap(rng.normal(size=(6, 3)), 40, fit="gaussian")
    with pytest.raises(ag.InputError, match="too few rows"):
        ag.bootstrap(rng.normal(size=(6, 5)), 10, fit="gaussian")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"n_resamples": 0}, "n_resamples"),
        ({"n_jobs": 0}, "n_jobs"),
        ({"seed": -1}, "seed"),
        ({"fit": "gausian"}, "Did you mean 'gaussian'"),
        ({"fit": "gaussian", "bins": 3}, "no option 'bins'"),
    ],
)
def test_bad_options(data, options, words):
    with pytest.raises(ag.InputError, match=words):
        ag.bootstrap(data, **options)
