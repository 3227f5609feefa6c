"""Groups, their labels and explanations, and levels by their number of blocks."""

import itertools
import math
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import aic_graph as ag
from reference import models

COPY = [[0.9, 0.1], [0.1, 0.9]]
XOR = np.eye(2)[np.add.outer([0, 1], [0, 1]) % 2]


def as_sets(*groups):
    return {frozenset(group) for group in groups}


def assert_homes(hierarchy, groups):
    """Each variable is in exactly one group, and the largest comes first."""
    assert sum(map(len, groups)) == len(hierarchy.variables)
    assert frozenset().union(*groups) == set(hierarchy.variables)
    assert [len(group) for group in groups] == sorted(map(len, groups), reverse=True)


def factor_model(sizes, own=0.6, common=0.0):
    """A Gaussian in which each variable loads on the factor of its group, and on one that all share."""
    group = np.repeat(range(len(sizes)), sizes)
    loadings = np.random.default_rng(0).uniform(own - 0.05, own + 0.05, len(group))
    covariance = np.outer(loadings, loadings) * (group[:, None] == group) + common**2
    np.fill_diagonal(covariance, 1)
    return ag.GaussianSource(covariance), as_sets(*(np.flatnonzero(group == g).tolist() for g in range(len(sizes))))


@pytest.fixture(scope="module")
def alarm():
    return ag.cluster(ag.examples.load("alarm"))


@pytest.mark.slow
@given(models(2, 7))
def test_groups_keep_tight_clusters_whole_and_unrelated_variables_apart(model):
    h = ag.cluster(model)
    groups = h.groups()
    assert_homes(h, groups)
    for merge in h.merges:
        if merge.gamma > 1e-6 and len(merge.parts) == merge.size <= 5:
            assert any(merge.cluster <= group for group in groups)
    for group in groups:
        assert any(group <= block for block in h.partition(0))
        assert len(repr(h.explain(group)).splitlines()) >= 3


@given(models(2, 7))
def test_any_count_gives_that_many_groups_or_a_reason(model):
    h = ag.cluster(model)
    default, found = h.groups(), []
    for count in range(1, len(h.variables) + 2):
        try:
            groups = h.groups(count)
        except ag.InputError as refusal:
            assert f"Cannot make {count} group" in str(refusal)
            continue
        assert_homes(h, groups)
        assert len(groups) == count
        finer, coarser = (groups, default) if count > len(default) else (default, groups)
        assert all(any(small <= large for large in coarser) for small in finer)
        found.append(count)
    assert len(default) in found


_RNG = np.random.default_rng(0)
_BITS = _RNG.integers(2, size=(400, 4))
SOURCES = {
    "tree": ag.examples.tree(),
    "markov": ag.examples.ising(3, 3),
    "conditioned": ag.examples.load("asia").given({"dysp": "yes"}),
    "gaussian": factor_model((3, 4))[0],
    "hypergraph": ag.examples.karate_club(),
    "linear": ag.examples.linear_code(),
    "empirical": ag.EmpiricalSource(np.hstack([_BITS, _BITS ^ (_RNG.random(_BITS.shape) < 0.1)])),
    "function": ag.EntropyFunction(range(6), lambda variables: len({v // 2 for v in variables})),
}


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*too many states for the sample")
@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
@pytest.mark.parametrize("question", ["all", "hidden", "given"])
def test_every_source_and_question_has_groups(source, question):
    first, *others = source.variables
    options = {"all": {}, "hidden": {"variables": others}, "given": {"given": [first]}}[question]
    h = ag.cluster(source, **options)
    assert_homes(h, h.groups())
    assert len(h.groups()[0]) > 1
    assert all(h.name_of(group) and h.explain(group).name == h.name_of(group) for group in h.groups())


@pytest.mark.parametrize(
    "options",
    [{"method": method} for method in ("textbook", "bounded", "sampled", "chow-liu")] + [{"max_size": 2}],
    ids=str,
)
def test_every_method_and_an_early_stop_find_the_groups_of_asia(options):
    h = ag.cluster(ag.examples.load("asia"), **options)
    assert h.groups() == [{"asia", "tub", "lung", "either", "xray"}, {"smoke", "bronc", "dysp"}]


def test_a_loaded_hierarchy_has_the_same_groups(alarm, tmp_path):
    alarm.save(tmp_path / "alarm.json")
    loaded = ag.Hierarchy.load(tmp_path / "alarm.json")
    assert (loaded.groups(), loaded.groups(9)) == (alarm.groups(), alarm.groups(9))


@pytest.mark.slow
def test_another_process_finds_the_same_groups_of_a_symmetric_model():
    code = "import aic_graph as ag; print(ag.cluster(ag.examples.ising(3, 4)).membership().tolist())"
    printed = {
        subprocess.check_output([sys.executable, "-c", code], env={**os.environ, "PYTHONHASHSEED": seed}, text=True)
        for seed in "12"
    }
    assert printed == {f"{ag.cluster(ag.examples.ising(3, 4)).membership().tolist()}\n"}


def test_an_xor_stays_together_though_each_of_its_inputs_has_a_family():
    tables, parents = {"a": [0.5, 0.5], "b": [0.5, 0.5], "c": XOR}, {"c": ["a", "b"]}
    for parent, i in itertools.product("abc", range(3)):
        tables[f"{parent}{i}"], parents[f"{parent}{i}"] = [[0.8, 0.2], [0.2, 0.8]], [parent]
    h = ag.cluster(ag.BayesianNetwork(tables, parents))
    assert all(len(set(h.membership(count)[["a", "b", "c"]])) == 1 for count in (None, 2, 4))


@pytest.mark.filterwarnings("ignore:.*within chance")
def test_an_xor_in_a_table_of_data_is_a_group_and_noise_is_in_none():
    bits = np.random.default_rng(1).integers(2, size=(2000, 6))
    bits[:, 2] = bits[:, 0] ^ bits[:, 1]
    table = pd.DataFrame(bits, columns=list("abcxyz"))
    for model in (ag.EmpiricalSource(table), ag.fit(table)):
        h = ag.cluster(model)
        assert set(h.groups()) == as_sets("abc", "x", "y", "z")
        assert "x is alone because no dependence" in repr(h.explain({"x"}))


def test_dependence_within_chance_makes_no_group():
    noise = pd.DataFrame(np.random.default_rng(2).normal(size=(200, 8)))
    with pytest.warns(ag.AICWarning, match="within chance"):
        h = ag.cluster(ag.fit_gaussian(noise))
    assert h.critical_values[0] > 0
    assert list(map(len, h.groups())) == [1] * 8
    with pytest.raises(ag.InputError, match="8 sets that share nothing beyond chance"):
        h.groups(3)


@pytest.mark.parametrize("sizes", [(12,), (5, 5, 5), (8, 6, 4, 4)], ids=str)
def test_the_groups_of_a_factor_model_are_its_factors(sizes):
    model, factors = factor_model(sizes, common=0.4)
    assert set(ag.cluster(model).groups()) == factors


def test_more_groups_are_the_facets_within_the_scales():
    facet = np.arange(24) // 4
    covariance = 0.45 * (facet[:, None] // 3 == facet // 3) + 0.1 * (facet[:, None] == facet) + 0.45 * np.eye(24)
    h = ag.cluster(ag.GaussianSource(covariance))
    assert set(h.groups(2)) == as_sets(range(12), range(12, 24))
    assert set(h.groups(6)) == as_sets(*(range(start, start + 4) for start in range(0, 24, 4)))


def test_groups_do_not_depend_on_units():
    model, factors = factor_model((4, 4), common=0.3)
    units = 10.0 ** np.arange(-4, 4)
    assert set(ag.cluster(ag.GaussianSource(model.covariance * np.outer(units, units))).groups()) == factors


def test_a_known_common_cause_no_longer_ties_its_effects():
    tables = {"cause": [0.5, 0.5], **dict.fromkeys(["a", "b", "a2", "b2"], COPY)}
    network = ag.BayesianNetwork(tables, {"a": ["cause"], "b": ["cause"], "a2": ["a"], "b2": ["b"]})
    h = ag.cluster(network, given=["cause"])
    assert set(h.groups()) == as_sets(["a", "a2"], ["b", "b2"])
    with pytest.raises(ag.InputError, match="2 sets that share nothing"):
        h.groups(1)


def test_an_unsettled_merge_is_not_kept_whole(alarm):
    """A search that was cut short leaves a heap, here of two variables that have nothing to do with each other."""
    pair = tuple(sorted(alarm.variables.index(name) for name in ("CVP", "VENTMACH")))
    level = alarm._tree.levels[0]._replace(groups=(pair,), bounds=(0, math.inf), standard_error=0.001)
    together = {}
    for settled in (True, False):
        h = ag.Hierarchy._from_levels(alarm._question, [level._replace(settled=settled)])
        together[settled] = h.membership()["CVP"] == h.membership()["VENTMACH"]
        assert ("unsettled" in repr(h.explain({"CVP", "VENTMACH"}))) != settled
    assert together == {True: True, False: False}


@pytest.mark.parametrize("count", [0, -1, 2.0, "2", True])
def test_a_count_must_be_a_whole_number(alarm, count):
    for call in (alarm.groups, alarm.membership, lambda count: alarm.partition(n_blocks=count)):
        with pytest.raises(ag.InputError, match="must be a whole number from 1"):
            call(count)


def test_too_many_groups_would_split_a_tight_cluster():
    with pytest.raises(ag.InputError, match="never splits a small tight cluster, so the most is 4"):
        ag.cluster(ag.examples.paper()).groups(5)


def test_membership_numbers_the_groups_and_keeps_odd_names():
    names = [(1, 2), (3, 4), 1, 2.5]
    h = ag.cluster(ag.HypergraphSource({(names[0], names[1]): 1, (1, 2.5): 1}, names))
    membership = h.membership()
    assert [(name, type(name)) for name in membership.index] == [(name, type(name)) for name in names]
    assert all(name in h.groups()[number] for name, number in membership.items())


def test_an_explanation_names_the_heart_and_a_reason_for_each_other_member(alarm):
    group = next(group for group in alarm.groups() if "CVP" in group)
    explanation = alarm.explain(group)
    assert explanation.clusters == ({"LVEDVOLUME", "PCWP", "CVP", "HYPOVOLEMIA"},)
    assert explanation.tied_to == {"LVFAILURE": "LVEDVOLUME", "HISTORY": "LVFAILURE"}
    shared = ag.mutual_information(alarm.model, "HISTORY", "LVFAILURE")
    assert f"HISTORY is here because it shares about {shared:.2f} bits with LVFAILURE." in explanation.sentences
    assert "γ" not in repr(explanation)
    assert "exact" not in repr(explanation)


@pytest.mark.parametrize("count", [None, 2, 12])
def test_an_explanation_accounts_for_every_member(alarm, count):
    for explanation in map(alarm.explain, alarm.groups(count)):
        if isinstance(explanation, ag.GroupExplanation):
            left_over = explanation.group.difference(*explanation.clusters, explanation.tied_to)
            assert len(left_over) == (0 if explanation.clusters else 1)  # the most central member


def test_names_stay_text_in_an_explanation():
    h = ag.cluster(ag.HypergraphSource({("a", "b"): 1}, ["a", "b", "<i>"]))
    assert "&lt;i&gt; is alone" in h.explain({"<i>"})._repr_html_()


def test_the_progress_of_an_explanation_must_be_a_function(alarm):
    with pytest.raises(ag.InputError, match="progress must be a function"):
        alarm.explain(alarm.modules()[0], progress="no")


def test_other_variables_are_neither_cluster_nor_group(alarm):
    with pytest.raises(ag.InputError, match="not a cluster of this hierarchy, nor one of its groups"):
        alarm.explain({"CVP", "HR"})


@given(models(2, 7))
def test_a_level_by_count_is_a_true_level(model):
    h = ag.cluster(model)
    levels = {len(blocks): blocks for blocks in map(h.partition, [*h.critical_values, -1])}
    for count in range(1, len(h.variables) + 2):
        if count in levels:
            assert h.partition(n_blocks=count) == levels[count]
        else:
            with pytest.raises(ag.InputError, match=f"{count} blocks"):
                h.partition(n_blocks=count)


def test_a_missing_level_names_its_neighbours():
    paper = ag.examples.paper()
    with pytest.raises(ag.InputError, match="from 5 blocks to 3"):
        ag.cluster(paper).partition(n_blocks=4)
    with pytest.raises(ag.InputError, match="stopped early, at 5 blocks"):
        ag.cluster(paper, max_size=2).partition(n_blocks=3)
    with pytest.raises(ag.InputError, match="not both"):
        ag.cluster(paper).partition(1.0, n_blocks=3)
