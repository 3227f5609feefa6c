import itertools

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given

import aic_graph as ag
from aic_graph import theory
from reference import brute_mmi, joint_entropy, networks, partitions

PAPER = ag.examples.paper()


def test_the_papers_first_figure():
    whole = theory.optimal_partitions(PAPER)
    assert whole.gamma == 0
    assert whole.partitions == [
        [{1, 2, 3, 4, 5, 6}],
        [{1, 2, 3}, {4, 5, 6}],
        [{1, 2, 3, 4, 5}, {6}],
        [{1, 2, 3, 6}, {4, 5}],
        [{1, 2, 3}, {4, 5}, {6}],
    ]
    assert whole.edges == [(0, 1), (0, 2), (0, 3), (1, 4), (2, 4), (3, 4)]
    part = theory.optimal_partitions(PAPER, [1, 2, 3])
    assert (part.gamma, part.partitions, part.edges) == (1, [[{1, 2, 3}], [{1, 2}, {3}]], [(0, 1)])


@given(networks(2, 5))
def test_against_all_partitions(model):
    entropy, everything = joint_entropy(model), frozenset(model.variables)
    least, optimal = brute_mmi(entropy, model.variables), {frozenset([everything])}
    for p in partitions(model.variables):
        if len(p) > 1:
            shared = (sum(map(entropy, p)) - entropy(everything)) / (len(p) - 1)
            assert theory.partition_information(model, p) == pytest.approx(shared, abs=1e-9)
            if shared < least + 1e-9:
                optimal.add(frozenset(p))
    lattice = theory.optimal_partitions(model)
    found = list(map(frozenset, lattice.partitions))
    assert len(lattice) == len(optimal) and set(found) == optimal
    assert lattice.gamma == pytest.approx(least, abs=1e-9)
    order = nx.DiGraph((a, b) for a, b in itertools.permutations(found, 2) if all(any(f <= c for c in a) for f in b))
    assert {(found[a], found[b]) for a, b in lattice.edges} == set(nx.transitive_reduction(order).edges)


@given(networks(2, 5))
def test_the_highest_normalized_total_correlation_is_the_first_critical_value(model):
    subsets = (list(s) for k in range(2, 6) for s in itertools.combinations(model.variables, k))
    highest = max(theory.normalized_total_correlation(model, subset) for subset in subsets)
    assert highest == pytest.approx(ag.cluster(model).critical_values[0], abs=1e-8)


def test_a_bare_name_is_a_block_even_if_it_is_a_tuple():
    model = ag.MarkovTree.binary_symmetric([((0, 1), "long name", 0.0)])
    assert theory.partition_information(model, [(0, 1), "long name"]) == 1


@pytest.mark.parametrize("function", [theory.partition_information, theory.fuse_trace])
@pytest.mark.parametrize(
    ("partition", "words"),
    [
        ([[1, 2], [2, 3]], "2 is in two blocks"),
        ([[1, 2], []], "Block 2 of the partition is empty"),
        ([[1, 2]], "two or more blocks, not 1"),
        ([[1], [7]], "Unknown variable 7"),
        ("12", "list of blocks"),
        (3, "list of blocks"),
    ],
)
def test_what_is_no_partition_is_refused(function, partition, words):
    with pytest.raises(ag.InputError, match=words):
        function(PAPER, partition)


@pytest.mark.parametrize(("size", "words"), [(8, "More than 1,000 partitions"), (13, "13 blocks")])
def test_a_lattice_that_is_too_large_is_refused(size, words):
    with pytest.raises(ag.InputError, match=words):
        theory.optimal_partitions(ag.EntropyFunction(range(size), len))


def test_a_dict_observes_and_a_list_conditions():
    asia, pair = ag.examples.load("asia"), ["tub", "lung"]
    for given_ in ({"either": "yes"}, {"either": "no"}, ["either"]):
        expected = pytest.approx(ag.mutual_information(asia, *pair, given=given_))
        assert theory.partition_information(asia, pair, given=given_) == expected
        assert theory.normalized_total_correlation(asia, pair, given=given_) == expected
        assert theory.optimal_partitions(asia, pair, given=given_).gamma == expected
    xor = ag.examples.xor()
    assert (
        theory.normalized_total_correlation(xor, given={"C": 1}) == theory.optimal_partitions(xor, given="C").gamma == 1
    )
    assert {"A", "B"} in theory.dilworth_truncation(xor, 0.75, given={"C": 1}).partition
    with pytest.raises(ag.InputError, match="both measured and given: 'C'"):
        theory.partition_information(xor, ["A", "C"], given=["C"])


@pytest.mark.parametrize("kind", [dict, pd.Series])
def test_labels_by_variable_are_not_read_as_blocks(kind):
    with pytest.raises(ag.InputError, match="not a dict or a Series"):
        theory.partition_information(ag.examples.paper(), kind({1: 2, 2: 1, 3: 4}))
