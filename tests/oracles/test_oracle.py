import copy
import itertools
import math
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pgmpy.inference import VariableElimination
from scipy.stats import binom
from scipy.stats import entropy as shannon

import aic_graph as ag
from aic_graph._bits import members
from aic_graph.factors import tuning
from aic_graph.measures import _oracle
from aic_graph.oracles.registry import oracle_for
from reference import joint_entropy, joint_table, models, random_network, tables_of_at_most


def subsets(names):
    return [frozenset(s) for k in range(len(names) + 1) for s in itertools.combinations(names, k)]


def hidden_cause(children, channel):
    tables = {"cause": [0.4, 0.6], **{i: channel(i) for i in range(children)}}
    return ag.BayesianNetwork(tables, {i: ["cause"] for i in range(children)})


@given(models(1, 6))
def test_every_entropy_is_that_of_the_joint_table(model):
    entropy = joint_entropy(model)
    for subset in subsets(model.variables):
        assert ag.entropy(model, list(subset)) == pytest.approx(entropy(subset), abs=1e-11)


@given(models(3, 8), st.data())
def test_conditional_measures_of_overlapping_sets(model, data):
    h = joint_entropy(model)
    a, b, c = (data.draw(st.frozensets(st.sampled_from(model.variables), max_size=3)) for _ in range(3))
    assert ag.entropy(model, a, given=c) == pytest.approx(h(a | c) - h(c), abs=1e-11)
    expected = h(a | c) + h(b | c) - h(a | b | c) - h(c)
    assert ag.mutual_information(model, a, b, given=c, base=math.e) == pytest.approx(expected * math.log(2), abs=1e-11)


@given(models(2, 6))
def test_marginals_are_those_of_the_joint_table(model):
    pair = joint_table(model).sum(axis=tuple(range(2, len(model.variables))))
    assert list(ag.marginal(model, list(model.variables[1::-1])).values()) == pytest.approx(pair.T.ravel())


@given(models(1, 9), st.sampled_from([30, 200, 10**6]))
def test_all_marginals_at_once_under_any_budget_that_allows_each(model, entries):
    joint = joint_table(model)
    with tables_of_at_most(entries):
        try:
            found = ag.marginals(model)
        except ag.MemoryBudgetExceeded:
            with pytest.raises(ag.MemoryBudgetExceeded):
                [ag.marginal(copy.copy(model), v) for v in model.variables]
            return
    assert list(found) == list(model.variables)
    for axis, v in enumerate(model.variables):
        expected = np.moveaxis(joint, axis, 0).reshape(joint.shape[axis], -1).sum(axis=1)
        assert found[v] == pytest.approx(dict(zip(model.states(v), expected, strict=True)), abs=1e-13)


def test_marginals_of_a_network_that_is_too_wide_as_a_whole():
    """Forty causes, and a finding for every two of them."""
    pairs = list(itertools.combinations(range(40), 2))
    tables = {i: [1 - i / 50, i / 50] for i in range(40)} | dict.fromkeys(pairs, np.eye(2)[[0, 0, 0, 1]])
    found = ag.marginals(ag.BayesianNetwork(tables, {pair: pair for pair in pairs}), pairs[::4])
    assert {pair: p[1] for pair, p in found.items()} == pytest.approx({(i, j): i * j / 2500 for i, j in pairs[::4]})


def test_marginals_of_data_are_its_shares():
    source = ag.EmpiricalSource.from_counts({"a": ["x", "y", "z"], "b": [0, 1]}, [[0, 0], [1, 0], [1, 1]], [2, 1, 1])
    assert ag.marginals(source) == {"a": {"x": 0.5, "y": 0.5, "z": 0}, "b": {0: 0.75, 1: 0.25}}
    assert ag.marginal(source, ["b", "a"])[1, "y"] == 0.25
    with pytest.raises(ag.InputError, match="LinearSource has no tables"):
        ag.marginals(ag.examples.linear_code())


@pytest.mark.slow
@given(st.integers(0, 2**32))
def test_the_tree_oracle_agrees_with_the_joint_table(seed):
    tree = ag.MarkovTree.from_pgmpy(random_network(seed, 7, most_parents=1).to_pgmpy())
    entropy = joint_entropy(tree)
    for subset in subsets(tree.variables):
        assert ag.entropy(tree, list(subset)) == pytest.approx(entropy(subset), abs=1e-11)
    expected = joint_table(tree).sum(axis=(3, 4, 5, 6)).ravel()
    assert list(ag.marginal(tree, list(tree.variables[:3])).values()) == pytest.approx(expected)


@pytest.mark.parametrize("evidence", [{}, {"BP": "LOW", "HRBP": "HIGH"}])
def test_entropies_of_alarm_agree_with_pgmpy(evidence):
    alarm = ag.examples.load("alarm")
    engine = VariableElimination(alarm.to_pgmpy())
    rng = np.random.default_rng(0)
    for size in (1, 3, 5, 8):
        names = rng.choice([v for v in alarm.variables if v not in evidence], size, replace=False).tolist()
        expected = shannon(engine.query(names, evidence, show_progress=False).values.ravel(), base=2)
        assert ag.entropy(alarm.given(evidence), names) == pytest.approx(expected, abs=1e-10)


@pytest.mark.slow
def test_the_entropy_of_all_of_munin_is_the_mean_surprise_of_a_sample():
    munin = ag.examples.load("munin")
    sample = munin.sample(4000, seed=0)
    codes = {v: sample[v].cat.codes.to_numpy() for v in munin.variables}
    surprise = -sum(np.log2(munin.table(v)[tuple(codes[u] for u in (*munin.parents(v), v))]) for v in munin.variables)
    assert ag.entropy(munin) == pytest.approx(surprise.mean(), abs=4 * surprise.std() / math.sqrt(4000))


@given(models(4, 9), st.integers(1, 2**9), st.sampled_from([4, 30, 10**6]))
def test_lumped_and_sliced_sums_are_exact(model, chosen, slice_size):
    names = frozenset(v for i, v in enumerate(model.variables) if chosen >> i & 1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tuning, "DENSE_STATES", 1)
        patch.setattr(tuning, "PIECE_ENTRIES", 1)
        patch.setattr(tuning, "SLICE_ENTRIES", slice_size)
        assert ag.entropy(model, list(names)) == pytest.approx(joint_entropy(model)(names), abs=1e-11)


def test_sixty_alike_children_of_a_hidden_cause_lump_to_their_count():
    model = hidden_cause(60, lambda i: [[0.7, 0.3], [0.45, 0.55]])
    counts = np.arange(61)
    p = 0.4 * binom.pmf(counts, 60, 0.3) + 0.6 * binom.pmf(counts, 60, 0.55)
    expected = shannon(p, base=2) + p @ [math.log2(math.comb(60, k)) for k in range(61)]
    assert ag.entropy(model, range(60)) == pytest.approx(expected, abs=1e-10)


def test_a_query_beyond_the_budget_is_refused_within_it():
    rng = np.random.default_rng(0)
    model = hidden_cause(60, lambda i: rng.dirichlet([1, 1], 2))
    with tables_of_at_most(100_000):
        tracemalloc.start()
        with pytest.raises(ag.BudgetExceeded, match=r"10\^18 entries.*set_memory_budget"):
            ag.entropy(model, range(60))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < ag.memory_budget()


@pytest.mark.slow
@pytest.mark.parametrize("coupling", [0.3, 60], ids=["plain", "in logarithms"])
def test_what_is_answered_stays_within_the_memory_budget(coupling):
    grid, outcomes = ag.examples.ising(5, 5, -coupling, coupling), set()
    asks = [partial(ask, variables=list(grid.variables[:k])) for ask in (ag.marginal, ag.entropy) for k in (13, 15, 20)]
    for ask in (*asks, partial(ag.entropy, variables=grid.variables[1::2] + grid.variables[::6]), ag.marginals):
        with tables_of_at_most(2**16):
            tracemalloc.start()
            try:
                outcomes.add(type(ask(copy.copy(grid))))
            except ag.MemoryBudgetExceeded:
                outcomes.add(None)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            assert peak < ag.memory_budget()
    assert outcomes == {float, dict, None}


def test_a_refused_query_is_answered_once_the_budget_is_raised():
    model = hidden_cause(8, lambda i: [[0.9, 0.1], [0.1 * i, 1 - 0.1 * i]])
    with tables_of_at_most(20), pytest.raises(ag.BudgetExceeded):
        ag.entropy(model, range(8))
    assert ag.entropy(model, range(8)) == pytest.approx(joint_entropy(model)(frozenset(range(8))))


@given(models(4, 9), st.data())
def test_bounds_hold_under_any_budget_and_meet_under_a_large_one(model, data):
    h, oracle = joint_entropy(model), oracle_for(model)
    for _ in range(4):
        sides = data.draw(st.lists(st.integers(0, 2), min_size=oracle.size, max_size=oracle.size))
        a, b = (sum(1 << v for v, side in enumerate(sides) if side == wanted) for wanted in (1, 2))
        named_a, named_b = (frozenset(model.variables[v] for v in members(mask)) for mask in (a, b))
        truth = h(named_a) + h(named_b) - h(named_a | named_b)
        for budget in (1, 3, 6, 12, 40, 200):
            with tables_of_at_most(budget):
                assert (
                    oracle.mi_lower_bound(a, b, budget) - 1e-11 <= truth <= oracle.mi_upper_bound(a, b, budget) + 1e-11
                )
        assert (
            oracle.mi_lower_bound(a, b, 10**6) == oracle.mi_upper_bound(a, b, 10**6) == pytest.approx(truth, abs=1e-11)
        )


@settings(max_examples=100)
@given(models(3, 9), st.sampled_from([2, 10, 10**6]), st.data())
def test_ordered_bounds_and_peeling_bound_what_is_shared(model, entries, data):
    h, oracle = joint_entropy(model), oracle_for(model)

    def shared(a, b):
        a, b = (frozenset(model.variables[v] for v in members(mask)) for mask in (a, b))
        return h(a) + h(b) - h(a | b)

    with tables_of_at_most(entries):
        earlier = 0
        for v, ceiling in oracle.ordered_variable_bounds():
            assert shared(1 << v, earlier) <= ceiling + 1e-11
            earlier |= 1 << v
        assert earlier == (1 << oracle.size) - 1
        whole = data.draw(st.integers(1, earlier))
        block = data.draw(st.integers(0, earlier)) & whole or whole
        for gamma, thorough in itertools.product((0.01, 0.3, 1, 3), (True, False)):
            assert shared(block, whole ^ block) <= oracle.peel([block], whole, gamma, entries, thorough)[block] + 1e-11


@given(models(3, 9))
def test_each_component_has_the_distribution_of_its_variables(model):
    h = joint_entropy(model)
    for variables, oracle in oracle_for(model).components():
        for mask in (1, 2, 3, (1 << oracle.size) - 1):
            names = frozenset(model.variables[variables[v]] for v in members(mask))
            assert oracle.entropy(mask) == pytest.approx(h(names), abs=1e-11)


def test_long_evidence_and_huge_potentials_do_not_underflow():
    model = hidden_cause(1500, lambda i: [[0.01, 0.99], [0.99, 0.01]]).given({i: i % 2 for i in range(1500)})
    assert ag.marginal(model, "cause") == pytest.approx({0: 0.4, 1: 0.6})
    chain = ag.MarkovNetwork({(i, i + 1): np.array([[9, 1], [1, 9]]) * 1e200 for i in range(400)})
    assert ag.entropy(chain) == pytest.approx(1 + 400 * shannon([0.9, 0.1], base=2))


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda m: ag.entropy(m, ["Rian"]), "Unknown variable 'Rian'. Did you mean 'Rain'"),
        (lambda m: ag.entropy(m, [["Rain"]]), "Unknown variable"),
        (lambda m: ag.entropy(m, base=1), "base"),
        (lambda m: ag.mmi(m, ["Rain"]), "two or more"),
        (lambda m: ag.entropy("alarm"), "ag.examples.load"),
        (lambda m: ag.entropy(ag.EntropyFunction("ab", lambda s: math.nan), "a"), "returned nan for {'a'}"),
        (lambda m: ag.set_memory_budget(-1), "positive"),
    ],
)
def test_bad_questions_are_refused(ask, words):
    with pytest.raises(ag.InputError, match=words):
        ask(ag.examples.sprinkler())


@pytest.mark.parametrize("extra", [{}, {"both": ["x0", "y0"]}])
def test_conditions_that_are_screened_off_cost_nothing(extra):
    """A hidden Markov model, as a tree and with a loop, given one state and every later observation."""
    parents = {f"x{t}": [f"x{t - 1}"] for t in range(1, 60)} | {f"y{t}": [f"x{t}"] for t in range(60)} | extra
    rng = np.random.default_rng(0)
    tables = {v: rng.dirichlet([1, 1], 2 ** len(parents.get(v, ()))) for v in ["x0", *parents]}
    model, later = ag.BayesianNetwork(tables, parents), ["x1", *(f"y{t}" for t in range(1, 60))]
    near = ag.mutual_information(model, "x0", "y0", given="x1")
    assert ag.mutual_information(model, "x0", "y0", given=later) == pytest.approx(near, abs=1e-12)
    assert ag.entropy(model, "x0", given=later) == pytest.approx(ag.entropy(model, "x0", given="x1"), abs=1e-12)


def test_a_value_that_is_not_a_number_is_never_returned(monkeypatch):
    monkeypatch.setattr("aic_graph.factors.exact.terms.Terms._term", lambda *_: math.nan)
    with pytest.raises(ag.AICError, match="nan"):
        ag.entropy(ag.examples.ising(2, 2))


@pytest.mark.parametrize("ask", [ag.marginals, ag.entropy])
def test_a_cancel_check_ends_the_queries_of_its_own_thread_only(ask):
    def cancel():
        raise TimeoutError

    grid = ag.examples.ising(3, 3)
    _oracle(grid).set_cancel_check(cancel)
    with pytest.raises(TimeoutError):
        ask(grid)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(ask, grid).result() == ask(copy.copy(grid))
