"""The ways in which the exact method avoids deep and wide repairs, each against the paper's algorithm."""

import collections
import itertools

import numpy as np
import pytest

import aic_graph as ag
from aic_graph.clustering import tuning
from aic_graph.clustering.context import SearchContext
from aic_graph.clustering.joining import batches, insertion, schedule
from aic_graph.clustering.joining.gains import GainEvaluator
from aic_graph.clustering.joining.rivals import rival_groups, upper_shares
from aic_graph.oracles.hypergraph import CoverageOracle
from reference import assert_levels, levels_of


@pytest.fixture
def used(monkeypatch):
    """Makes small models count as wide and deep, and counts how often each shortcut gives something."""
    eager = {"WIDE_MERGE": 3, "LEAST_BATCH": 1, "BATCH_PATIENCE": 0, "USUAL_ROUNDS": 0, "FORECAST_ROUNDS": 0}
    for name, value in (eager | {"FIRST_BATCH": 0, "PROOF_GAIN_STATES": 16, "FORECAST_TREES": 4}).items():
        monkeypatch.setattr(tuning, name, value)
    counts = collections.Counter()

    def count(owner, name):
        original = getattr(owner, name)

        def counted(*arguments):
            result = original(*arguments)
            counts[name] += bool(result)
            return result

        monkeypatch.setattr(owner, name, counted)

    count(schedule, "joined_at_once")
    count(schedule.Forecast, "pair_above")
    count(batches, "rival_groups")
    count(insertion.FloorJoiner, "_unaffected_path")
    return counts


def assert_as_textbook(model):
    expected = levels_of(ag.cluster(model, method="textbook"))
    assert_levels(ag.cluster(model), expected)
    if len(expected) > 2:
        floor = (expected[-2][0] + expected[-1][0]) / 2
        assert_levels(ag.cluster(model, min_gamma=floor), expected[:-1])


def sensors(seed):
    """Two causes, and sensors of only two kinds, which therefore tie."""
    rng = np.random.default_rng(seed)
    kinds = np.array([0.1, 0.7, 0.7, 0.95]) + rng.uniform(-0.04, 0.04, (2, 4))
    tables = {f"s{i}": np.c_[1 - kinds[kind], kinds[kind]] for i, kind in enumerate(rng.integers(2, size=7))}
    return ag.BayesianNetwork({"a": [0.5, 0.5], "b": [0.5, 0.5], **tables}, dict.fromkeys(tables, ("a", "b")))


def classifier(seed):
    """Features that depend on a class and on one earlier feature, through one of only three tables."""
    rng = np.random.default_rng(seed)
    kinds = rng.dirichlet([0.7] * 2, (3, 4))
    tables = {"class": [0.5, 0.5], 0: [0.5, 0.5]} | {i: kinds[rng.integers(3)] for i in range(1, 9)}
    return ag.BayesianNetwork(tables, {i: ["class", int(rng.integers(i))] for i in range(1, 9)})


def gaussian(seed):
    """A linear network with weights of one size, beside a common cause."""
    rng = np.random.default_rng(seed)
    weights = {(int(u), v): rng.choice([-0.5, 0.5]) for v in range(1, 11) for u in {0, *rng.integers(v, size=2)}}
    return ag.GaussianSource.from_network(dict.fromkeys(range(11), 1.0), weights)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("family", "shortcut"), [(sensors, "joined_at_once"), (classifier, "_unaffected_path"), (gaussian, "pair_above")]
)
@pytest.mark.parametrize("seeds", [range(3), pytest.param(range(3, 20), marks=pytest.mark.slow)])
def test_shortcuts_give_the_hierarchy_of_the_textbook_method(family, shortcut, seeds, used):
    for seed in seeds:
        assert_as_textbook(family(seed))
    assert used[shortcut]


@pytest.mark.slow
def test_batches_that_meet_rivals_agree_with_minimum_cuts(used):
    """Every node hangs on two hubs, and some edges between nodes make groups that the hubs do not see."""
    for seed in range(40):
        rng = np.random.default_rng(seed)
        size = int(rng.integers(10, 18))
        edges = [([hub, v], float(rng.integers(3, 5))) for hub in (0, 1) for v in range(2, size)]
        edges += [((2 + rng.choice(size - 2, 2, replace=False)).tolist(), float(rng.integers(1, 10))) for _ in range(8)]
        source = ag.HypergraphSource(edges)
        by_joins = ag.EntropyFunction(source.variables, lambda subset, source=source: ag.entropy(source, list(subset)))
        assert_levels(ag.cluster(by_joins), levels_of(ag.cluster(source)))
    assert used["joined_at_once"]


@pytest.mark.parametrize("seed", range(10))
def test_rivals_are_found_exactly_when_some_group_shares_more(seed):
    rng = np.random.default_rng(seed)
    edges = [(rng.choice(7, 2, replace=False).tolist(), float(rng.integers(1, 3))) for _ in range(16)]
    evaluator, blocks = GainEvaluator(SearchContext(CoverageOracle(7, edges))), [1 << v for v in range(7)]

    def shared(group):
        return sum(weight for ends, weight in edges if set(ends) <= set(group)) / (len(group) - 1)

    best = max(shared(group) for size in range(2, 8) for group in itertools.combinations(range(7), size))
    shares = upper_shares(evaluator, blocks)
    assert rival_groups(evaluator, blocks, [shares[block] for block in blocks], best) == []
    rivals = rival_groups(evaluator, blocks, [shares[block] for block in blocks], best - 0.01)
    assert rivals and all(shared(group) > best - 0.01 for group in rivals)


@pytest.mark.slow
def test_sixty_alike_sensors_are_proved_in_one_batch(monkeypatch):
    """All merge at once. Each sensor shares I with the causes, which share nothing, so γ is 60 I / 61."""
    table, names = [[0.9, 0.1], [0.3, 0.7], [0.3, 0.7], [0.05, 0.95]], range(60)
    tables = {"a": [0.5, 0.5], "b": [0.5, 0.5], **dict.fromkeys(names, table)}
    model = ag.BayesianNetwork(tables, dict.fromkeys(names, ("a", "b")))
    joins, join = [], insertion.FloorJoiner.join
    monkeypatch.setattr(insertion.FloorJoiner, "join", lambda self, pair: joins.append(pair) or join(self, pair))
    (merge,) = ag.cluster(model).merges
    assert merge.gamma == pytest.approx(ag.mutual_information(model, [0], ["a", "b"]) * 60 / 61, abs=1e-12)
    assert len(joins) < 25
