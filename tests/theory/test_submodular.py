import itertools
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aic_graph as ag
from aic_graph import theory


def subsets(items):
    return [frozenset(s) for k in range(len(items) + 1) for s in itertools.combinations(items, k)]


def cut_function(seed, size):
    """A directed cut, plus a concave function of the size and a modular one: not monotone, and with ties."""
    rng = np.random.default_rng(seed)
    weights = rng.integers(0, 4, (size, size)) * (rng.random((size, size)) < 0.3)
    own, bend = rng.integers(-4, 5, size), rng.integers(2)
    return lambda s: (
        sum(weights[i, j] for i in s for j in range(size) if j not in s) + sum(own[i] for i in s) + bend * len(s) ** 0.5
    )


@given(st.integers(0, 10**6), st.integers(1, 7))
def test_against_all_subsets(seed, size):
    f, everything = cut_function(seed, size), subsets(range(size))

    def largest_minimiser(level):
        least = min(f(s) - level * len(s) for s in everything)
        return max((s for s in everything if f(s) - level * len(s) < least + 1e-9), key=len)

    base, before = theory.min_norm_base(f, range(size)), frozenset()
    for level, subset in theory.principal_sequence(f, range(size)):
        assert largest_minimiser(level - 1e-6) == before
        assert largest_minimiser(level) == subset == {i for i in base if base[i] <= level}
        before = subset
    assert sum(base.values()) == pytest.approx(f(before)) and len(before) == size
    assert all(sum(base[i] for i in s) <= f(s) + 1e-9 for s in everything)


def test_the_first_row_of_the_papers_first_table():
    paper = ag.examples.paper()

    def g(chosen):
        return ag.entropy(paper, [1, *chosen]) - sum(ag.entropy(paper, [i]) for i in [1, *chosen])

    assert theory.min_norm_base(g, [2, 3, 4, 5, 6]) == {2: -2, 3: -1, 4: -0.5, 5: -0.5, 6: 0}
    assert theory.principal_sequence(g, iter([2, 3, 4, 5, 6]))[:3] == [(-2, {2}), (-1, {2, 3}), (-0.5, {2, 3, 4, 5})]


@pytest.mark.parametrize("scale", [1e-12, 1e12])
def test_neither_scale_nor_a_constant_changes_the_sets(scale):
    f = cut_function(5, 7)
    plain, scaled = (theory.principal_sequence(g, range(7)) for g in (f, lambda s: scale * (f(s) + 3)))
    assert len(plain) > 1
    assert [subset for _, subset in scaled] == [subset for _, subset in plain]
    assert [level / scale for level, _ in scaled] == pytest.approx([level for level, _ in plain])


def test_each_set_is_asked_for_once():
    asked, f = [], cut_function(1, 7)
    theory.min_norm_base(lambda s: asked.append(s) or f(s), range(7))
    assert len(asked) == len(set(asked)) > 7


def test_an_empty_ground_set():
    assert theory.principal_sequence(len, []) == []
    assert theory.min_norm_base(len, []) == {}


@pytest.mark.parametrize(
    ("function", "ground_set", "words"),
    [
        (lambda s: len(s) ** 2, "abc", "not submodular"),
        (lambda s: math.nan if "b" in s else 0, "abc", "returned nan for {'b'}"),
        (lambda s: None, "abc", "returned None for {}"),
        (lambda s: np.zeros(2), "abc", "not a finite number"),
        (len, "aba", "'a' is listed twice"),
        (len, 3, "list of elements"),
        ("abc", len, "must be callable"),
    ],
)
def test_bad_input(function, ground_set, words):
    with pytest.raises(ag.InputError, match=words):
        theory.min_norm_base(function, ground_set)


@pytest.mark.parametrize("size", [40, 60])
def test_a_large_min_norm_base_is_far_more_accurate_than_the_tolerance(size):
    graph = nx.random_regular_graph(4, size, seed=0)  # no part of it is denser, so each node gets 2 of the edges
    base = theory.min_norm_base(lambda nodes: len(graph.edges(nodes)), graph.nodes)
    assert base == pytest.approx(dict.fromkeys(graph, 2), rel=0, abs=1e-11)
