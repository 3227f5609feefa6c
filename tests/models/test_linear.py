import itertools
import math
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aic_graph as ag
from reference import assert_levels, brute_levels


def random_code(seed, size, prime):
    rng = np.random.default_rng(seed)
    width = rng.integers(1, 5)
    shapes = [(rng.choice([0, 1, 1, 1, 2]), width) for _ in range(size)]
    return ag.LinearSource(
        {v: rng.integers(prime, size=s) * (rng.random(s) < 0.6) for v, s in enumerate(shapes)}, prime
    )


def by_enumeration(source):
    """The entropy function, by listing the value of every variable under every message."""
    width = source.vectors[source.variables[0]].shape[1]
    messages = np.array(list(itertools.product(range(source.prime), repeat=width)), int)

    @cache
    def entropy(names):
        words = messages @ np.concatenate([source.vectors[v] for v in names]).T % source.prime
        return math.log2(len(set(map(tuple, words.tolist()))))

    return entropy


@given(st.integers(0, 2**32), st.integers(1, 6), st.sampled_from([2, 3, 5]))
def test_hierarchy_matches_the_search_over_all_partitions(seed, size, prime):
    source = random_code(seed, size, prime)
    assert_levels(ag.cluster(source), brute_levels(by_enumeration(source), source.variables))


def test_entropies_do_not_depend_on_earlier_queries():
    source, rng = random_code(3, 12, 3), np.random.default_rng(0)
    entropy = by_enumeration(source)
    for _ in range(300):
        names = frozenset(rng.choice(12, rng.integers(1, 6)).tolist())
        assert ag.entropy(source, names) == pytest.approx(entropy(names))


@pytest.mark.parametrize("prime", [11, 13, 181, 191, 46_337, 46_349, 2**31 - 1])
def test_any_k_symbols_of_a_reed_solomon_code_determine_the_rest(prime):
    generator = [[(prime - x) ** power for x in range(1, 9)] for power in range(4)]
    h = ag.cluster(ag.LinearSource.from_generator(generator, prime=prime))
    assert h.critical_values == pytest.approx([(8 - 4) / 7 * math.log2(prime)])


def test_the_example_clusters_into_its_repair_groups():
    h = ag.cluster(ag.examples.linear_code())
    assert h.critical_values == pytest.approx([1, 1 / 2, 1 / 3, 1 / 4])
    assert h.clusters(0.3) == [{"a", "a copy", "b", "a+b"}, {"c", "d", "e", "c+d+e"}]


def test_coefficients_are_reduced():
    assert ag.LinearSource({"x": [-1, 3**50 + 1, 4.0, True]}, 3).vectors["x"].tolist() == [[2, 1, 1, 1]]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: ag.LinearSource({"x": [1]}, 4), "4 is divisible by 2"),
        (lambda: ag.LinearSource({"x": [1]}, 1), "prime below"),
        (lambda: ag.LinearSource({"x": [1, 0.5]}), "'x' is 0.5"),
        (lambda: ag.LinearSource({"x": [1, math.nan]}), "'x' is nan"),
        (lambda: ag.LinearSource({"x": "101"}), "row of coefficients"),
        (lambda: ag.LinearSource({"x": [[1, 0], [1]]}), "equal length"),
        (lambda: ag.LinearSource({"x": [1, 0], "y": [1]}), "'y' has 1 coefficients"),
        (lambda: ag.LinearSource([[1, 0]]), "from_generator"),
        (lambda: ag.LinearSource.from_generator([[1, 0]], "abc"), "3 names for the 2 columns"),
    ],
)
def test_bad_input(make, words):
    with pytest.raises(ag.ModelError, match=words):
        make()
