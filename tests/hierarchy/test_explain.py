import itertools

import networkx as nx
import pytest
from hypothesis import given, settings

import aic_graph as ag
from reference import brute_mmi, joint_entropy, models, tables_of_at_most


def weakest_tree_edge(entropy, cluster):
    graph = nx.Graph()
    for a, b in itertools.combinations(cluster, 2):
        graph.add_edge(a, b, weight=entropy(frozenset([a])) + entropy(frozenset([b])) - entropy(frozenset([a, b])))
    return min(weight for *_, weight in nx.maximum_spanning_tree(graph).edges(data="weight"))


@pytest.mark.slow
@settings(max_examples=60)
@given(models(2, 7))
def test_every_figure_agrees_with_the_whole_distribution(model):
    h, entropy = ag.cluster(model), joint_entropy(model)
    for merge in h.merges:
        found, cluster = h.explain(merge.cluster), merge.cluster
        pairwise = weakest_tree_edge(entropy, cluster)
        assert found.gamma == pytest.approx(brute_mmi(entropy, cluster), abs=1e-8)
        assert found.pairwise == pytest.approx((pairwise, pairwise), abs=1e-8)
        assert found.synergy == pytest.approx((found.gamma - pairwise,) * 2, abs=1e-8)
        assert set(found.weakest_cut) == set(ag.fundamental_partition(model, cluster))
        for v in cluster:
            share = entropy(frozenset([v])) + entropy(cluster - {v}) - entropy(cluster)
            assert found.shares[v] == pytest.approx((share, share), abs=1e-8)
        above = next((m for m in h.merges if cluster in m.parts), None)
        assert found.ends_at == (above and above.gamma)
        assert set(found.joins_next) == (set(above.parts) - {cluster} if above else set())


def test_a_costly_value_is_given_by_bounds_that_hold_it():
    h = ag.cluster(ag.examples.load("insurance"))
    everything = h.merges[-2]
    exact = h.explain(everything)
    with tables_of_at_most(300):
        bounded = h.explain(everything)
    pairs = [(bounded.pairwise, exact.pairwise), *((bounded.shares[v], exact.shares[v]) for v in exact.shares)]
    assert all(low - 1e-9 <= value <= high + 1e-9 for (low, high), (value, _) in pairs)
    assert "between" in repr(bounded) and "shares the most with the other members" in repr(bounded)


def test_the_sentences():
    assert ag.cluster(ag.examples.paper()).explain([1, 2, 3]).sentences == (
        "These 3 variables share 1 bit: they are one cluster from that γ down to 0 bits.",
        "Its weakest cut is between {1, 2} and 3, which share 1 bit.",
        "Looking at pairs alone would find as much: none of it is synergy.",
        "1 shares the most with the other members, 2 bits, and 3 the least, 1 bit.",
        "Nothing joins it above γ = 0: it is independent of all the other variables.",
    )
    assert "all of it is synergy" in repr(ag.cluster(ag.examples.xor()).explain(["A", "B", "C"]))


def test_a_question_is_explained_by_its_own_entropies():
    found = ag.cluster(ag.examples.xor(), given="C").explain(["A", "B"])
    assert found.shares == {"A": pytest.approx((1, 1)), "B": pytest.approx((1, 1))}
    assert found.sentences[0].startswith("Given C, these 2 variables share 1 bit")


def test_an_unproved_cluster_is_not_explained_as_a_true_one():
    h = ag.cluster(ag.examples.load("asia"), method="chow-liu")
    found = h.explain(next(merge for merge in h.merges if not merge.exact))
    assert not found.exact and found.synergy is None
    assert "did not prove" in repr(found) and "weakest cut" not in repr(found)


@pytest.mark.parametrize(
    ("cluster", "message"),
    [([1, 3], "smallest that holds them also has 2"), (1, "alone"), ([], "empty"), ([1, 9], "Unknown variable 9")],
)
def test_what_is_no_cluster_is_refused(cluster, message):
    with pytest.raises(ag.InputError, match=message):
        ag.cluster(ag.examples.paper()).explain(cluster)


def test_names_stay_text_and_progress_can_cancel():
    h = ag.cluster(ag.MarkovTree.binary_symmetric([("<b>", "$x$", 0.1)]))
    html = h.explain(h.variables)._repr_html_()
    assert "&lt;b&gt; and <span>$</span>x" in html
    with pytest.raises(ZeroDivisionError):
        h.explain(h.variables, progress=lambda done, total: 1 / 0)
