"""The sampler, and the sums over hidden variables for its samples, against the joint table."""

import itertools

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import aic_graph as ag
from aic_graph._bits import mask_of, members
from aic_graph.budget import OutOfReach
from aic_graph.factors.algebra import arranged
from aic_graph.factors.logs import of as logs_of
from aic_graph.factors.sampled import costs
from aic_graph.factors.sampled import tables as sample_tables
from aic_graph.factors.sampled.plans import Planner
from aic_graph.factors.sampled.sampling import BATCHES, Sampler
from aic_graph.factors.sampled.terms import SampledTerms, StepCache
from aic_graph.factors.structure import Structure
from aic_graph.oracles.network import sampled
from aic_graph.oracles.network.discrete import DiscreteOracle
from reference import models, random_network, tables_of_at_most


def free(microseconds):
    pass


class Drawn:
    """Samples of a model's reduced network, beside the logs of its unnormalised joint table."""

    def __init__(self, model, count):
        network = DiscreteOracle(model).network_view().network
        self.structure, self.count = Structure(network), count
        self.tables = (1 << len(self.structure.factors)) - 1
        self.variables = members(self.structure.scope(self.tables))
        self.states = Sampler(self.structure, self.tables, free).draw(count, np.random.default_rng(0))
        self.logs = sum(logs_of(arranged(factor, self.variables)) for factor in self.structure.factors)

    def check_sums(self, subsets):
        """The terms of a set add up to −log2 of the joint table's sum over the other variables, sample by sample."""
        planner = Planner(self.structure, self.tables, free)
        terms = SampledTerms(self.structure, self.states, self.count, StepCache(), free)
        for subset in subsets:
            hidden = tuple(axis for axis, v in enumerate(self.variables) if v not in subset)
            marginal = np.logaddexp2.reduce(self.logs, hidden) if hidden else self.logs
            each = marginal[tuple(self.states[v] for v in sorted(subset))]
            groups = self.structure.groups(self.tables, mask_of(subset))
            found = sum(terms.batch_means(planner.last_step(group)) for group in groups)
            assert found == pytest.approx(-each.reshape(BATCHES, -1).mean(axis=1), abs=1e-4)

    def walk(self, steps):
        """Sets that each differ from the last in one variable, so that their sums share steps."""
        subset = {self.variables[0]}
        for v in np.random.default_rng(1).choice(self.variables, steps).tolist():
            subset = subset ^ {v} or subset
            yield subset


def tug_of_war(observations):
    """A loop in which hundreds of observations put one state far behind, and as many bring it back."""
    copy, leaning = np.eye(3), np.array([1, 0.01, 0.1])
    factors = [
        (["a", "b"], copy),
        (["b", "c"], copy),
        (["c", "d"], copy + 1),
        (["d", "e"], copy + 2),
        (["e", "a"], copy + 1),
    ]
    factors += [(["a", "e"], np.outer(leaning, [1, 1, 1]))] * observations
    factors += [(["c", "d"], np.outer(leaning[[1, 0, 2]], [1, 1, 1]))] * observations
    return ag.MarkovNetwork(factors)


@given(models(2, 6))
def test_samples_follow_the_distribution(model):
    drawn = Drawn(model, 4096)
    assume(drawn.variables)
    expected = np.exp2(drawn.logs) / np.exp2(drawn.logs).sum()
    counts = np.zeros(expected.shape)
    np.add.at(counts, tuple(drawn.states[v] for v in drawn.variables), 1)
    assert not counts[expected == 0].any()
    assert (abs(counts - 4096 * expected) <= 5 * np.sqrt(4096 * expected) + 3).all()


def test_a_batch_is_balanced():
    model = ag.BayesianNetwork({"a": [0.3, 0.7], "b": [[0.9, 0.1], [0.4, 0.6]]}, {"b": ["a"]})
    states = Drawn(model, 1000 * BATCHES).states
    both = (states[0] & states[1]).reshape(BATCHES, -1).sum(axis=1, dtype=int)
    assert abs(both - 420).max() <= 5  # independent draws would be off by 16 in a typical batch


@given(models(3, 8), st.sampled_from([64, 512]))
def test_sums_match_the_joint_table(model, count):
    drawn = Drawn(model, count)
    assume(drawn.variables)
    drawn.check_sums(drawn.walk(12))


@pytest.mark.slow
@pytest.mark.parametrize("model", [ag.examples.ising(4, 4, field=0.1), random_network(5, 14, 4, 2)])
@pytest.mark.parametrize("every_way", [False, True])
def test_reused_steps_and_every_way_of_planning_give_the_same_sums(model, every_way, monkeypatch):
    if every_way:
        monkeypatch.setattr(costs, "PLANNED_WORK_PER_MICROSECOND", 0)
        monkeypatch.setattr(sample_tables, "_MATRIX", 1)
    drawn = Drawn(model, 128)
    drawn.check_sums(drawn.walk(60))


def test_the_plan_in_the_order_of_the_whole_network_is_right(monkeypatch):
    drawn = Drawn(ag.examples.ising(3, 4), 128)
    monkeypatch.setattr(costs, "PLANNED_WORK_PER_MICROSECOND", 0)
    in_order = Planner._in_order
    monkeypatch.setattr(Planner, "_in_order", lambda *given: (plan := in_order(*given))._replace(work=plan.work / 1e9))
    drawn.check_sums(drawn.walk(30))


@pytest.mark.parametrize("observations", [10, 600])
def test_conflicting_observations_do_not_underflow(observations):
    drawn = Drawn(tug_of_war(observations), 960)
    assert np.bincount(drawn.states[0]) / 960 == pytest.approx([1 / 3] * 3, abs=0.03)
    drawn.check_sums(map(set, itertools.chain(*(itertools.combinations(drawn.variables, k) for k in (1, 2)))))


def oracle_of(model, count, entries=1 << 30, exact_states=0):
    oracle = sampled.SampledOracle(DiscreteOracle(model).network_view(), np.random.default_rng(0), free, 1 << 30)
    oracle.resample(count, entries, exact_states)
    return oracle


def test_an_answer_is_exact_only_if_all_its_terms_are_cheap():
    model = ag.examples.ising(4, 4)
    oracle, exact = oracle_of(model, 4096, exact_states=1 << 3), DiscreteOracle(model)
    cheap, costly = oracle.information(0b1, 0b10), oracle.information(0x0FF0, 0x000F)
    assert (cheap.value, cheap.error) == (pytest.approx(exact.mutual_information(0b1, 0b10), abs=1e-12), 0)
    assert 0 < costly.error < 0.02
    assert costly.value == pytest.approx(exact.mutual_information(0x0FF0, 0x000F), abs=4 * costly.error)
    assert oracle.entropy(0x0FFF) == pytest.approx(exact.entropy(0x0FFF), abs=0.1)


def test_a_wide_sum_takes_fewer_samples_or_several_draws(monkeypatch):
    model, sets = ag.examples.ising(5, 5), (0x1F, 0x1F << 10)
    whole, thinned = oracle_of(model, 4096).information(*sets), oracle_of(model, 4096, 1 << 11).information(*sets)
    monkeypatch.setattr(sampled, "_DRAW_ENTRIES", 1 << 11)
    in_draws = oracle_of(model, 4096).information(*sets)
    assert whole.sample_weight == in_draws.sample_weight < thinned.sample_weight
    for estimate in (whole, thinned, in_draws):
        assert estimate.value == pytest.approx(DiscreteOracle(model).mutual_information(*sets), abs=4 * estimate.error)


def test_the_memory_budget_limits_a_draw():
    with tables_of_at_most(100), pytest.raises(OutOfReach):
        Drawn(ag.examples.ising(8, 8), 64)
