import itertools

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import aic_graph as ag
from aic_graph.drawing import Scene
from aic_graph.hierarchy.level import Level

NETWORKS = ["paper", "xor", "tree", "asia", "sachs", "child", "insurance", "alarm", "hailfinder", "ecoli70"]


def area(outline):
    """What a renderer fills, by the even-odd rule."""
    filled = shapely.Polygon()
    for ring in outline.rings:
        assert ring[0] == ring[-1]
        filled = filled.symmetric_difference(shapely.Polygon(ring).buffer(0))
    return filled


def box(node):
    x, y, w, h = node.x, node.y, node.width / 2 - 8, node.height / 2 - 8
    return shapely.box(x - w, y - h, x + w, y + h).buffer(8)


def check(scene, outlines):
    """Asserts what holds at any positions, and returns the largest overlap of two separate clusters."""
    boxes, areas = np.array([box(node) for node in scene.nodes]), [area(outline) for outline in outlines]
    for outline, filled in zip(outlines, areas, strict=True):
        outsiders = shapely.union_all(np.delete(boxes, outline.members))
        assert filled.intersection(outsiders).area < 0.01
        for member in boxes[list(outline.members)]:
            assert member.distance(outsiders) < 4 or member.difference(filled).area < 0.01
    overlap = 0
    for (outer, big), (inner, small) in itertools.combinations(zip(outlines, areas, strict=True), 2):
        if set(inner.members) & set(outer.members):
            assert set(inner.members) < set(outer.members)
            assert small.difference(big.buffer(0.3)).area < 0.01
        else:
            overlap = max(overlap, big.intersection(small).area)
    return overlap


@pytest.mark.slow
@pytest.mark.parametrize("name", NETWORKS)
def test_outlines_hold_exactly_their_members_in_one_piece_and_never_overlap(known, name):
    h = known(name)
    scene = Scene(h.model, h)
    assert check(scene, scene.outlines()) == 0
    assert all(area(outline).geom_type == "Polygon" for outline in scene.outlines())
    assert check(scene, scene.cut_outlines()) == 0


@pytest.mark.slow
@pytest.mark.parametrize("name", ["asia", "child", "alarm"])
def test_the_layout_leaves_no_outsider_in_a_hole(known, name):
    h = known(name)
    assert all(len(outline.rings) == 1 for outline in Scene(h.model, h).outlines())


@st.composite
def scattered(draw, spacing):
    n = draw(st.integers(2, 12))
    names = [f"{i}{'x' * draw(st.integers(0, 6))}" for i in range(n)]
    cells = st.tuples(st.integers(0, 500 // spacing[0]), st.integers(0, 300 // spacing[1]))
    places = draw(st.lists(cells, min_size=n, max_size=n, unique=spacing[0] > 1))
    model = ag.BayesianNetwork({name: [0.5, 0.5] for name in names})
    groups = draw(st.lists(st.lists(st.integers(0, n - 1), min_size=2, max_size=3, unique=True), min_size=1))
    h = ag.Hierarchy._from_levels(model, [Level(1 / (i + 1), (tuple(group),)) for i, group in enumerate(groups)])
    return Scene(model, h, {name: np.multiply(place, spacing) for name, place in zip(names, places, strict=True)})


@pytest.mark.slow
@given(scattered(spacing=(1, 1)))
def test_no_outline_takes_in_an_outsider_wherever_nodes_are_dragged(scene):
    check(scene, scene.outlines(levels="all"))
    check(scene, scene.cut_outlines())


@pytest.mark.slow
@given(scattered(spacing=(110, 55)))
def test_a_cluster_is_one_piece_when_boxes_do_not_touch(scene):
    for outlines in (scene.outlines(levels="all"), scene.cut_outlines()):
        check(scene, outlines)
        assert all(area(outline).geom_type == "Polygon" for outline in outlines)


def test_clusters_placed_crosswise_go_round_each_other():
    model = ag.MarkovTree.binary_symmetric([("a", "b", 0.01), ("b", "c", 0.4), ("c", "d", 0.02)])
    scene = Scene(model, ag.cluster(model), {"a": (0, 0), "b": (150, 150), "c": (150, 0), "d": (0, 150)})
    assert check(scene, scene.outlines()) == 0
    assert [area(outline).geom_type for outline in scene.outlines()] == ["Polygon"] * 3


def test_an_outsider_on_top_of_a_member_stays_outside():
    model = ag.examples.paper()
    scene = Scene(model, ag.cluster(model), dict.fromkeys(model.variables, (0, 0)))
    check(scene, scene.outlines())
    assert all(np.isfinite(edge.points).all() for edge in scene.edges)


@pytest.mark.slow
def test_cut_outlines_give_the_partition_at_every_gamma(known):
    h = known("child")
    scene = Scene(h.model, h)
    for gamma in [2, *h.critical_values, *np.linspace(0, 1, 9)]:
        shown = [o for o in scene.cut_outlines() if o.gamma > gamma and (o.until is None or o.until <= gamma)]
        for outlines in (shown, scene.outlines(gamma)):
            assert {frozenset(h.variables[v] for v in o.members) for o in outlines} == set(h.clusters(gamma))


@pytest.mark.slow
def test_a_deep_hierarchy_shows_the_levels_that_its_caption_names(known):
    h = known("alarm")
    scene = Scene(h.model, h)
    assert scene.caption(levels=4) == ["Showing 4 of 33 levels: the clusters at γ = 0.6, 0.4, 0.2 and 0.02 bits."]
    named = {cluster for gamma in (0.6, 0.4, 0.2, 0.02) for cluster in h.clusters(gamma)}
    assert {h.merges[outline.merge].cluster for outline in scene.outlines(levels=4)} == named
    assert scene.outlines(levels=[0.02, 0.2, 0.4, 0.6]) == scene.outlines(levels=4)
    assert scene.caption(levels="all") == []


@pytest.mark.parametrize("options", [{}, {"max_size": 6}, {"n_blocks": 5}, {"min_gamma": 0.2}])
def test_any_number_of_levels_can_be_asked_for(chain, options):
    h = chain(range(10), **options)
    scene = Scene(h.model, h)
    for count in range(1, len(h.critical_values) + 1):
        assert len(scene.outlines(levels=count)) == count


@pytest.mark.parametrize("levels", ["some", 0, 0.5, None, ["a"]])
def test_bad_levels_are_refused(known, levels):
    with pytest.raises(ag.InputError, match="levels"):
        known("asia").plot(levels=levels)


def test_remembered_geometry_follows_the_boxes_and_is_not_shared_with_the_caller():
    model = ag.examples.load("asia")
    hierarchy = ag.cluster(model)
    places = Scene(model, hierarchy).positions

    def lines(positions):
        scene = Scene(model, hierarchy, positions)
        return [edge.points for edge in scene.edges] + [outline.rings[0] for outline in scene.outlines()]

    first = lines(places)
    kept = [list(line) for line in first]
    for line in first:
        line.clear()
    assert lines(places) == kept
    shifted = lines({name: (x + 1000, y) for name, (x, y) in places.items()})
    assert all(min(line)[0] > max(old)[0] for line, old in zip(shifted, kept, strict=True))
