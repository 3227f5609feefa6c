"""``variables=`` and ``given=``, against the search over all partitions."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import aic_graph as ag
from reference import assert_levels, brute_levels, joint_entropy, models, random_network


def conditional(entropy, known):
    base = entropy(frozenset(known)) if known else 0.0
    return lambda names: entropy(frozenset(names) | frozenset(known)) - base


def split(variables, seed):
    """Some to cluster, some given, and perhaps some left over."""
    rng = np.random.default_rng(seed)
    order = [variables[i] for i in rng.permutation(len(variables))]
    chosen = int(rng.integers(2, min(5, len(order) - 1) + 1))
    return order[:chosen], order[chosen : chosen + int(rng.integers(0, 3))]


def other_sources():
    rng = np.random.default_rng(0)
    loadings = rng.normal(size=(7, 9))
    network = random_network(5, 7)
    return [
        ag.MarkovTree.binary_symmetric([(int(rng.integers(v)), v, rng.uniform(0, 0.3)) for v in range(1, 7)]),
        ag.GaussianSource(loadings @ loadings.T),
        ag.GaussianSource(loadings @ loadings.T, {"a": 2, "b": 1, "c": 1, "d": 2, "e": 1}),
        ag.HypergraphSource(
            [(rng.choice(7, 3, replace=False).tolist(), rng.uniform(0.5, 2)) for _ in range(9)], range(7)
        ),
        ag.LinearSource({v: rng.integers(0, 3, (2, 6)) for v in range(7)}, 3),
        ag.EmpiricalSource(ag.examples.load("asia").sample(5000, seed=0)),
        ag.EntropyFunction(network.variables, joint_entropy(network)),
    ]


def check(model, entropy, seed):
    chosen, known = split(model.variables, seed)
    expected = brute_levels(conditional(entropy, known), chosen)
    for method in ("exact", "textbook", "bounded", "sampled"):
        assert_levels(ag.cluster(model, variables=chosen, given=known, method=method), expected)
    first = ag.cluster(model, variables=chosen, given=known, method="chow-liu").merges[0]
    assert first.interval[0] - 1e-8 <= expected[0][0] <= first.interval[1] + 1e-8
    floor = expected[0][0] / 2 + 1e-4
    stopped = ag.cluster(model, variables=chosen, given=known, min_gamma=floor)
    assert_levels(stopped, [level for level in expected if level[0] > floor])


@settings(max_examples=60)
@given(models(3, 8), st.integers(0, 1000))
def test_networks_with_and_without_evidence(model, seed):
    check(model, joint_entropy(model), seed)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*(too many states|within chance)")
@pytest.mark.parametrize("model", other_sources(), ids=lambda model: type(model).__name__)
def test_every_other_kind_of_source(model):
    for seed in range(6):
        check(model, lambda names: ag.entropy(model, list(names)), seed)


def test_given_alone_clusters_all_the_others():
    h = ag.cluster(ag.examples.xor(), given="C")
    assert (h.variables, h.given, h.hidden, h.critical_values) == (("A", "B"), ("C",), (), [1.0])
    assert h.model == ag.examples.xor()
    assert repr(h).startswith("Hierarchy of 2 variables given 'C', 1 level, exact")
    assert list(ag.iter_merges(ag.examples.xor(), given="C")) == h.merges


def test_the_rest_of_the_theory_answers_the_same_question():
    asia, chosen = ag.examples.load("asia"), ["lung", "bronc", "dysp"]
    h = ag.cluster(asia, variables=chosen, given="smoke")
    assert ag.theory.dilworth_curve(h)(-1.0) == pytest.approx(ag.entropy(asia, chosen, "smoke") + 1)
    assert repr(ag.theory.compare(h)) == repr(
        ag.theory.compare(
            h, ag.cluster(asia, variables=chosen, given="smoke", method="chow-liu"), names=("exact", "Chow–Liu")
        )
    )
    with pytest.raises(ag.InputError, match="without given="):
        ag.theory.omniscience_by_cluster(h)
    *_, whole = ag.theory.omniscience_by_cluster(ag.cluster(asia, variables=chosen))
    assert whole.rates == pytest.approx(ag.theory.omniscience(asia, chosen).rates)


def test_the_variables_keep_the_order_of_the_model():
    h = ag.cluster(ag.examples.xor(), variables=["C", "A"])
    assert (h.variables, h.hidden, h.critical_values) == (("A", "C"), ("B",), [0.0])
    assert "(1 summed out)" in repr(h)


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ({"variables": ["A", "B"], "given": ["B"]}, "both clustered and given: 'B'"),
        ({"variables": []}, "No variable is left"),
        ({"given": ["A", "B", "C"]}, "No variable is left"),
        ({"variables": ["A", "Z"]}, "Unknown variable 'Z'"),
        ({"given": {"C": "banana"}}, "'C' has no state 'banana'"),
    ],
)
def test_a_question_that_makes_no_sense_is_refused(question, message):
    with pytest.raises(ag.InputError, match=message):
        ag.cluster(ag.examples.xor(), **question)
