"""Products far beyond the range of floats, against a brute force in logarithms."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import logsumexp
from scipy.stats import binom
from scipy.stats import entropy as shannon

import aic_graph as ag
from aic_graph._bits import members
from aic_graph.factors import tuning
from aic_graph.oracles.registry import oracle_for
from reference import assert_levels, brute_levels

SENSOR = [[0.99, 0.01], [0.01, 0.99]]
seeds = st.integers(0, 2**32)


class BruteForce:
    """The joint table of the unobserved variables, summed in exact arithmetic on natural logarithms."""

    def __init__(self, model):
        seen = dict(getattr(model, "evidence", {}))
        prior = getattr(model, "model", model)
        if isinstance(prior, ag.MarkovNetwork):
            factors = prior.factors
        else:
            factors = [((*prior.parents(v), v), prior.table(v)) for v in prior.variables]
        self.names = [v for v in model.variables if v not in seen]
        logs = np.empty([len(model.states(v)) for v in self.names])
        for at in np.ndindex(logs.shape):
            state = seen | dict(zip(self.names, at, strict=True))
            entries = [table[tuple(state[v] for v in scope)] for scope, table in factors]
            logs[at] = math.fsum(map(math.log, entries)) if all(entries) else -math.inf
        self.log_total = logsumexp(logs)
        self.joint = np.exp(logs - self.log_total)

    def marginal(self, names):
        return self.joint.sum(axis=tuple(i for i, v in enumerate(self.names) if v not in names))

    def entropy(self, names):
        return shannon(np.ravel(self.marginal(names)), base=2)


def frustrated(seed, size):
    """Tame factors, and pairs of factors from 1e-300 to 1e300 that cancel only when all are multiplied."""
    rng = np.random.default_rng(seed)
    cards = rng.integers(2, 4, size)
    factors, debts = [], [np.zeros(card) for card in cards]
    for _ in range(rng.integers(size, 2 * size + 2)):
        scope = rng.choice(size, rng.choice([2, 2, 2, 3]), replace=False).tolist()
        exponents = rng.uniform(-1, 1, cards[scope]) * rng.choice([1, 1, 1, 1, 1, 100])
        for axis, v in enumerate(scope[:2]):
            tilt = rng.uniform(-100, 100, cards[v])
            debts[v] -= tilt
            exponents += np.expand_dims(tilt, [a for a in range(len(scope)) if a != axis])
        table = 10.0**exponents
        table.flat[1:] *= rng.random(table.size - 1) > 0.08
        factors.append((scope, table))
    for v, debt in enumerate(debts):
        parts = 1 + int(abs(debt).max() // 300)
        factors += [([v], 10.0 ** (debt / parts))] * parts
    return ag.MarkovNetwork([factors[i] for i in rng.permutation(len(factors))], dict(enumerate(map(range, cards))))


def much_observed(seed, size):
    """A network in which each of hundreds of sharp sensors has a twin that says the opposite, up to a little."""
    rng = np.random.default_rng(seed)
    parents = {v: rng.choice(v, min(v, rng.integers(1, 3)), replace=False).tolist() for v in range(size)}
    tables = {v: rng.dirichlet([1, 1], 2 ** len(parents[v])) for v in range(size)}
    for i in range(100):
        watched = rng.choice(size, rng.integers(1, 3), replace=False).tolist()
        exponents = rng.uniform(0, 299, 2 ** len(watched))
        for name, own in ((f"s{i}", exponents), (f"t{i}", 299 - exponents)):
            p = 10.0**-own * rng.uniform(0.4, 0.5, len(own))
            tables[name], parents[name] = np.c_[1 - p, p], watched
    tables["u"], parents["u"] = [[1, 1e-300], [0.5, 0.5]], [0]
    network = ag.BayesianNetwork({v: tables[v] for v in sorted(tables, key=lambda _: rng.random())}, parents)
    return network.given({v: 1 for v in tables if isinstance(v, str) and (v != "u" or seed % 2)})


extreme_models = st.builds(frustrated, seeds, st.integers(3, 6)) | st.builds(much_observed, seeds, st.integers(3, 5))


def subsets(names):
    return [s for k in range(1, len(names) + 1) for s in itertools.combinations(names, k)]


@pytest.mark.slow
@given(extreme_models)
def test_entropies_and_marginals(model):
    truth = BruteForce(model)
    for names in subsets(truth.names):
        assert ag.entropy(model, list(names)) == pytest.approx(truth.entropy(names), abs=1e-9)
    every = ag.marginals(model)
    for v in truth.names:
        expected = pytest.approx(truth.marginal([v]), rel=1e-8, abs=1e-290)
        assert list(every[v].values()) == expected
        assert list(ag.marginal(model, v).values()) == expected


@pytest.mark.slow
@given(extreme_models, st.sampled_from([4, 10**6]))
def test_lumped_and_sliced_sums(model, slice_size):
    truth = BruteForce(model)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tuning, "DENSE_STATES", 1)
        patch.setattr(tuning, "PIECE_ENTRIES", 1)
        patch.setattr(tuning, "SLICE_ENTRIES", slice_size)
        for names in (truth.names[1:], truth.names[::2]):
            assert ag.entropy(model, names) == pytest.approx(truth.entropy(names), abs=1e-9)


@pytest.mark.slow
@given(seeds)
def test_weights_pass_through_cut_vertices(seed):
    """Two triangles and an edge meet at a vertex, where each part favours another state by far."""
    rng = np.random.default_rng(seed)
    edges = [(0, 1), (1, 2), (2, 0), (0, 3), (3, 4), (4, 0), (0, 5)]
    tilts = {(0, 1): 290, (2, 0): 290, (0, 3): -290, (4, 0): -290}
    factors = [(edge, rng.uniform(0.1, 1, (2, 2))) for edge in edges]
    for edge, table in factors:
        table.swapaxes(0, edge.index(0) if 0 in edge else 0)[0] *= 10.0 ** tilts.get(edge, 0)
    model = ag.MarkovNetwork(factors)
    truth, parts = BruteForce(model), oracle_for(model).components()
    assert len(parts) == 3
    for variables, oracle in parts:
        for mask in range(1, 1 << oracle.size):
            names = [model.variables[variables[v]] for v in members(mask)]
            assert oracle.entropy(mask) == pytest.approx(truth.entropy(names), abs=1e-9)


@pytest.mark.slow
@settings(max_examples=15)
@given(seeds, st.integers(3, 5))
def test_hierarchies_and_the_probability_of_evidence(seed, size):
    model = much_observed(2 * seed + 1, size)
    truth = BruteForce(model)
    assert model.log_probability == pytest.approx(truth.log_total, rel=1e-12)
    assert model.probability == 0
    expected = [level for level in brute_levels(truth.entropy, truth.names) if level[0] > 1e-6]
    assert_levels(ag.cluster(model, min_gamma=1e-6), expected)


@pytest.mark.parametrize("ones", [285, 286, 400])
def test_hundreds_of_sensors_in_any_order(ones):
    sensors = [f"s{i}" for i in range(570)]
    tables = {"X": [0.5, 0.5], "copy": np.eye(2), **dict.fromkeys(sensors, SENSOR)}
    network = ag.BayesianNetwork(tables, {v: ["X"] for v in ["copy", *sensors]})
    zero = 1 / (1 + 99.0 ** min(2 * ones - 570, 150))
    for order in (sensors, sensors[::-1]):
        seen = network.given({v: int(i < ones) for i, v in enumerate(order)})
        assert ag.marginal(seen, "X") == pytest.approx({0: zero, 1: 1 - zero}, abs=1e-13)
        assert ag.cluster(seen).critical_values[0] == pytest.approx(shannon([zero, 1 - zero], base=2), abs=1e-12)


def test_a_frozen_antiferromagnet_has_two_states():
    assert ag.entropy(ag.examples.ising(4, 4, -60, 100)) == pytest.approx(1, abs=1e-9)


def test_alike_children_lump_under_a_frustrated_loop():
    """Whatever their states, one or all three of the edges of the triangle cost 1e-300."""
    channel, differ = np.array([[0.7, 0.3], [0.45, 0.55]]), [[1e-300, 1], [1, 1e-300]]
    factors = [(edge, differ) for edge in ("ab", "bc", "ca") for _ in range(2)]
    model = ag.MarkovNetwork([*((list(e), t) for e, t in factors), *((["a", i], channel) for i in range(60))])
    counts = np.arange(61)
    p = (binom.pmf(counts, 60, 0.3) + binom.pmf(counts, 60, 0.55)) / 2
    children = shannon(p, base=2) + p @ [math.log2(math.comb(60, k)) for k in range(61)]
    assert ag.entropy(model, range(60)) == pytest.approx(children, abs=1e-9)
    # Given b and c, a is certain if they agree, and otherwise a fair bit.
    alone = sum(60 * shannon(row, base=2) for row in channel) / 2
    expected = shannon([1, 2, 2, 1], base=2) + alone / 3 + children * 2 / 3
    assert ag.entropy(model, ["b", "c", *range(60)]) == pytest.approx(expected, abs=1e-9)


def test_a_long_ring_keeps_its_local_structure():
    """Its partition function overflows. Given every other spin, the rest fall into groups of one."""
    ring = ag.MarkovNetwork({(i, (i + 1) % 1200): [[9, 1], [1, 9]] for i in range(1200)})
    expected = 2 * shannon([0.9, 0.1], base=2) - shannon([0.82, 0.18], base=2)
    assert ag.entropy(ring, 1, given=range(0, 1200, 2)) == pytest.approx(expected)


@pytest.mark.slow
def test_evidence_is_possible_however_few_states_agree_with_it():
    """Two chains of copies end in 2**1100 ways or in one, the first for x = 0 and the second for x = 1."""
    factors = [(("x", (side, i)), np.roll([[1, 1], [1, 0]], side, 0)) for side in (0, 1) for i in range(1100)]
    model = ag.MarkovNetwork(factors)
    assert model.given({(0, 0): 1}).probability == pytest.approx(0.25)
    with pytest.raises(ag.ModelError, match=r"Impossible evidence: \(0, 7\)=1, \(1, 9\)=1 has"):
        model.given({(0, 7): 1, (1, 9): 1, (1, 500): 0})


def test_a_tree_from_pgmpy_keeps_its_unlikely_states():
    tiny = [[1e-200, 0], [0, 1e200]]
    network = ag.MarkovNetwork({("a", "b"): tiny, ("b", "c"): np.flip(tiny), ("c", "d"): [[3, 1], [1, 3]]})
    assert ag.marginal(ag.MarkovTree.from_pgmpy(network.to_pgmpy()), "d") == pytest.approx({0: 0.5, 1: 0.5})


@pytest.mark.slow
def test_a_long_hidden_markov_model_agrees_with_forward_backward():
    steps, move, emit = 2000, np.array([[0.9, 0.1], [0.2, 0.8]]), np.array([[0.7, 0.3], [0.1, 0.9]])
    readings = np.random.default_rng(0).integers(2, size=steps).tolist()
    tables = {("x", t): move if t else [0.5, 0.5] for t in range(steps)} | {("y", t): emit for t in range(steps)}
    parents = {("x", t): [("x", t - 1)] for t in range(1, steps)} | {("y", t): [("x", t)] for t in range(steps)}
    seen = ag.BayesianNetwork(tables, parents).given({("y", t): y for t, y in enumerate(readings)})
    forward, backward, log_p = [], [np.ones(2)], 0.0
    for y in readings:
        weights = (forward[-1] @ move if forward else 0.5) * emit[:, y]
        log_p += math.log(weights.sum())
        forward.append(weights / weights.sum())
    for y in readings[:0:-1]:
        weights = move @ (emit[:, y] * backward[-1])
        backward.append(weights / weights.sum())
    backward.reverse()
    assert seen.log_probability == pytest.approx(log_p)
    beliefs, shared = ag.marginals(seen), []
    for t in range(1, steps):
        pair = forward[t - 1][:, None] * move * emit[:, readings[t]] * backward[t]
        pair /= pair.sum()
        assert beliefs["x", t][1] == pytest.approx(pair[:, 1].sum())
        shared.append(float((pair * np.log2(pair / np.outer(pair.sum(1), pair.sum(0)))).sum()))
    assert ag.cluster(seen, progress=False).critical_values[:5] == pytest.approx(sorted(shared)[::-1][:5], abs=1e-7)
