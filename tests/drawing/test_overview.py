"""Modules named on the graph, groups or modules as the boxes of an overview, and opening them."""

import itertools

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
import shapely

import aic_graph as ag
from aic_graph.drawing import Dendrogram, Overview, Scene, default_scene
from aic_graph.drawing.geometry import captions
from aic_graph.drawing.geometry import edges as drawn_edges
from aic_graph.drawing.layout import automatic
from aic_graph.drawing.layout.rows import Rows
from drawing.doubtful import unsettled
from drawing.legibility import caption, check_text, shown_texts, smallest_type


def rectangle(box):
    return shapely.box(box.x - box.width / 2, box.y - box.height / 2, box.x + box.width / 2, box.y + box.height / 2)


def stars(count, size):
    """A tree of strong stars with weak links between their hubs, and one loose variable on each."""
    random = np.random.default_rng(0)
    edges = [(f"hub{(i - 1) // 3}", f"hub{i}", random.uniform(0.2, 0.3)) for i in range(1, count)]
    edges += [(f"hub{i}", f"leaf{i}.{k}", random.uniform(0.01, 0.1)) for i in range(count) for k in range(size - 1)]
    edges += [(f"hub{i}", f"loose{i}", random.uniform(0.32, 0.45)) for i in range(count)]
    return ag.MarkovTree.binary_symmetric(edges)


@pytest.fixture(scope="module")
def large():
    return ag.cluster(stars(12, 7))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["child", "alarm", "hailfinder"])
def test_each_module_is_outlined_and_named_clear_of_the_boxes(known, name):
    h = known(name)
    scene = Scene(h.model, h)
    assert {h.merges[o.merge].cluster for o in scene.outlines() if o.module} == set(h.modules())
    names = {h.merges[tag.merge].cluster: "".join(tag.text.split()) for tag in scene.tags()}
    assert names == {module: "".join(h.name_of(module).split()) for module in h.modules()}
    shapes = [rectangle(box) for box in [*scene.nodes, *scene.tags()]]
    assert not any(a.intersects(b) for a, b in itertools.combinations(shapes, 2))
    assert all(map(shapely.box(*scene.bounds).covers, shapes))
    assert scene.tags(0.3) == []


def test_a_name_finds_room_when_other_boxes_surround_its_module():
    edges = [((3, 3), (3, 4), 0.01), ((3, 4), (4, 4), 0.01), ((0, 0), (0, 1), 0.02), ((0, 1), (0, 2), 0.02)]
    cells = list(itertools.product(range(8), repeat=2))
    rest = [cell for cell in cells if cell not in {(3, 3), (3, 4), (4, 4), (0, 1), (0, 2)}]
    h = ag.cluster(ag.MarkovTree.binary_symmetric(edges + [((3, 3), cell, 0.4) for cell in rest]))
    scene = Scene(h.model, h, {(x, y): (75 * x, 45 * y) for x, y in cells})
    assert len(scene.tags()) == 2 and any(tag.leader for tag in scene.tags())
    assert not any(rectangle(tag).intersects(rectangle(node)) for tag in scene.tags() for node in scene.nodes)


@pytest.mark.slow
def test_a_large_graph_gets_a_named_box_for_each_group(large):
    scene = default_scene(large)
    assert isinstance(scene, Overview) and {node.name for node in scene.nodes} == set(large.groups())
    for node in scene.nodes:
        assert node.title == large.name_of(node.members) and node.label.endswith(f"\n{len(node.members)} variables")
        assert node.merge is None and node.colour is None  # a group has no γ
    assert not any(rectangle(a).intersects(rectangle(b)) for a, b in itertools.combinations(scene.nodes, 2))
    ax = large.plot()
    check_text(ax)
    assert smallest_type(ax) >= 11 and "An overview of 96 variables in 12 groups" in caption(ax)


@pytest.mark.slow
def test_the_bars_show_what_share_of_each_box_a_true_cluster_holds(known):
    h = known("alarm")
    scene = Overview(h)
    assert set(h.modules()) <= {h.merges[outline.merge].cluster for outline in scene.outlines()}
    assert {h.merges[outline.merge].cluster for outline in scene.outlines(0.5)} == set(h.clusters(0.5))
    for outline in scene.cut_outlines():
        cluster, covered = h.merges[outline.merge].cluster, shapely.union_all(list(map(shapely.Polygon, outline.rings)))
        for node in scene.nodes:
            left, top, width, height = node.bar
            share = covered.intersection(shapely.box(left, top, left + width, top + height)).area / (width * height)
            assert share == pytest.approx(len(cluster & set(node.members)) / len(node.members), abs=1e-3)
    apart = [shapely.Polygon(ring) for outline in scene.outlines(0.5) for ring in outline.rings]
    assert shapely.union_all(apart).area == pytest.approx(sum(shapely.area(apart)))


def opened_down_to_variables(h, within=None, depth=0, **options):
    """The variables that a reader reaches by opening every box, and every box in those."""
    assert depth < 12, "opening a box leads nowhere"
    scene = default_scene(h, within=within, **options)
    if isinstance(scene, Scene):
        return [node.name for node in scene.nodes]
    return [name for node in scene.nodes for name in opened_down_to_variables(h, node, depth + 1, **options)]


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"fit": (500, 300)}, {"groups": False}, {"groups": 2}])
def test_every_variable_is_reached_once_by_opening_boxes(options, monkeypatch):
    monkeypatch.setattr(Rows, "best_of", lambda rows, starts, work: starts[0])  # a rough layout is enough here
    monkeypatch.setattr(automatic, "_layout", automatic._layout.__wrapped__)
    h = ag.cluster(stars(42, 3))
    assert sorted(opened_down_to_variables(h, **options)) == sorted(h.variables)


def test_variables_that_are_groups_of_one_share_a_box():
    covariance = np.eye(100)
    covariance[:6, :6] += np.kron(np.eye(2), np.ones((3, 3)))
    h = ag.cluster(ag.GaussianSource(covariance))
    scene = default_scene(h)
    assert [node.title for node in scene.nodes][2:] == ["94 unrelated variables"]
    assert scene.caption()[0] == "An overview of 100 variables, 6 of them in 2 groups."
    assert len(default_scene(h, within=scene.nodes[2]).nodes) == 94


@pytest.mark.slow
def test_a_group_opens_with_the_clusters_that_lie_wholly_in_it(known):
    h = known("alarm")
    clusters = {merge.cluster for merge in h.merges}
    group = next(group for group in h.groups() if group not in clusters)
    scene = default_scene(h, within=group)
    assert {node.name for node in scene.nodes} == group
    assert {h.merges[o.merge].cluster for o in scene.cut_outlines()} == {each for each in clusters if each <= group}
    assert f"Within “{h.name_of(group)}”: {len(group)} of 37" in caption(h.plot(within=group))


@pytest.mark.parametrize("size", [None, (4, 3)])
def test_the_caption_of_an_overview_has_two_lines_whatever_the_doubts(known, size):
    h = unsettled(known("asia"), 3, n_levels=5)
    ax = h.plot(overview=True, ax=size and plt.subplots(figsize=size)[1])
    check_text(ax)
    assert ax.texts[-1].get_text().count("\n") <= 1
    assert "unsettled" in caption(ax) and "stopped early" in caption(ax)
    assert "their search was cut short" in " ".join(Overview(h).notes())


@pytest.mark.slow
@pytest.mark.parametrize("canvas", [(650, 380), (380, 650), (1300, 700)])
@pytest.mark.parametrize("name", ["child", "alarm"])
def test_a_picture_for_a_canvas_has_readable_text_and_no_overlap(known, name, canvas):
    h = known(name)
    scene = default_scene(h, fit=canvas)
    assert scene.text_size(*canvas) >= 10
    assert sorted(v for node in scene.nodes for v in node.members) == sorted(h.variables)
    assert not any(rectangle(a).intersects(rectangle(b)) for a, b in itertools.combinations(scene.nodes, 2))


@pytest.mark.slow
def test_without_groups_the_boxes_are_modules(large):
    scene = default_scene(large, groups=False)
    assert isinstance(scene, Overview)
    assert sorted(v for node in scene.nodes for v in node.members) == sorted(large.variables)
    boxes = [node for node in scene.nodes if node.role == "module"]
    assert [node.name for node in boxes] == large.modules() == [large.merges[node.merge].cluster for node in boxes]
    assert all(node.label.endswith(f"\n{len(node.members)} variables") for node in boxes)
    for outline in scene.outlines():
        assert {v for i in outline.members for v in scene.nodes[i].members} == large.merges[outline.merge].cluster
    ax = large.plot(groups=False)
    check_text(ax)
    assert smallest_type(ax) >= 11 and "An overview of 96 variables" in caption(ax)


@pytest.mark.slow
def test_options_give_the_full_picture(large, known):
    assert len(default_scene(large, overview=False).nodes) == 96
    assert isinstance(default_scene(large, positions={"hub0": (0, 0)}), Scene)
    assert "leaf3.2" in {text.get_text() for text in large.plot(levels=2).texts}
    assert isinstance(default_scene(known("alarm")), Scene)
    assert isinstance(default_scene(known("alarm"), overview=True), Overview)


def test_an_overview_at_one_gamma_has_a_box_for_each_cluster(large):
    scene = default_scene(large, 0.7)
    assert {node.name for node in scene.nodes if node.role == "module"} == set(large.clusters(0.7))
    assert scene.outlines(0.7) == []
    check_text(large.plot(5, overview=True))


@pytest.mark.parametrize("given", [[], ["CATECHOL"]])
def test_edges_give_the_information_between_boxes(known, given):
    model = known("alarm").model
    scene = Overview(ag.cluster(model, given=given))
    assert scene.edges and len(scene.tags()) == len(scene.edges)
    for edge, tag in zip(scene.edges, scene.tags(), strict=True):
        a, b = (list(scene.nodes[end].members) for end in (edge.source, edge.target))
        assert edge.exact and edge.bits == pytest.approx(ag.mutual_information(model, a, b, given=given))
        assert tag.text == captions.edge_text(edge.bits, True)


def test_a_bound_on_an_edge_is_called_one(monkeypatch):
    model = ag.examples.load("insurance")
    monkeypatch.setattr(drawn_edges, "_EXACT_STATES", 1)
    monkeypatch.setattr(drawn_edges, "_of_sets", drawn_edges._of_sets.__wrapped__)
    scene = Overview(ag.cluster(model))
    bounded = [(edge, tag) for edge, tag in zip(scene.edges, scene.tags(), strict=True) if not edge.exact]
    assert bounded and "gives a lower bound" in " ".join(scene.notes())
    for edge, tag in bounded:
        true = ag.mutual_information(model, *(list(scene.nodes[end].members) for end in (edge.source, edge.target)))
        assert float(tag.text.removeprefix("≥ ")) <= edge.bits <= true + 1e-9


@pytest.mark.parametrize(
    ("bits", "exact", "text"),
    [
        (0.199, True, "0.2"),
        (0.199, False, "≥ 0.19"),
        (123.0, True, "120"),
        (1e-5, True, "< 0.001"),
        (1e-5, False, "> 0"),
    ],
)
def test_a_lower_bound_is_rounded_down(bits, exact, text):
    assert captions.edge_text(bits, exact) == text


def test_too_many_modules_are_cut_down_and_the_caption_says_so():
    scene = Overview(ag.cluster(stars(60, 3)), groups=False)
    assert sum(node.role == "module" for node in scene.nodes) <= 36
    assert any("or more variables" in sentence or "largest of" in sentence for sentence in scene.caption())
    assert sum(len(node.members) for node in scene.nodes) == 240


def test_a_source_with_no_graph_has_an_overview():
    covariance = np.kron(np.eye(9), np.full((10, 10), 0.6)) + 0.1 + 0.3 * np.eye(90)
    scene = default_scene(ag.cluster(ag.GaussianSource(covariance), method="chow-liu"))
    assert [len(node.members) for node in scene.nodes] == [10] * 9
    assert nx.is_connected(nx.Graph(scene.pairs))


def test_a_graph_with_nothing_to_box_is_drawn_in_full(chain):
    assert isinstance(default_scene(chain(range(90), min_gamma=5), groups=False), Scene)


def test_an_opened_module_shows_its_members_and_inner_clusters_only(known):
    h = known("alarm")
    module = h.modules()[0]
    scene = default_scene(h, within=iter(module))
    assert {node.name for node in scene.nodes} == module
    assert {(scene.nodes[a].name, scene.nodes[b].name) for a, b in scene.pairs} == set(
        h.model.graph().subgraph(module).edges
    )
    inner = {merge.cluster for merge in h.merges if merge.cluster <= module}
    assert {h.merges[outline.merge].cluster for outline in scene.cut_outlines()} == inner
    assert {h.merges[o.merge].cluster for o in scene.outlines(0.5)} == inner & set(h.clusters(0.5))
    for edge in scene.edges:
        ends = scene.nodes[edge.source].name, scene.nodes[edge.target].name
        assert edge.bits == pytest.approx(ag.mutual_information(h.model, *ends))
    ax = h.plot(within=module)
    check_text(ax)
    assert "14 of 37 variables" in caption(ax)


def test_a_large_cluster_opens_as_an_overview_down_to_its_variables(chain):
    h = chain(range(400))
    outer = default_scene(h, within=h.merges[-100])
    assert isinstance(outer, Overview) and sum(len(node.members) for node in outer.nodes) == h.merges[-100].size
    assert isinstance(default_scene(h, within=outer.nodes[0]), Scene)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"within": ["asia", "xray"]}, "not a cluster"),
        ({"within": ["asia"]}, "not the one variable"),
        ({"within": ["smok", "lung"]}, "Did you mean 'smoke'"),
        ({"groups": "yes"}, "True, False or a number"),
        ({"groups": 0}, "True, False or a number"),
        ({"overview": "yes"}, "True, False or None"),
        ({"overview": True, "positions": {"asia": (0, 0)}}, "positions are for variables"),
    ],
)
def test_bad_options_are_refused(known, options, message):
    with pytest.raises(ag.InputError, match=message):
        known("asia").plot(**options)


def test_the_dendrogram_names_the_rows_of_each_module(known):
    h = known("alarm")
    tree = Dendrogram(h)
    rows = {name: {h.variables[v] for v in tree.leaves[first : last + 1]} for name, first, last, _ in tree.modules}
    assert rows == {h.name_of(module): module for module in h.modules()}
    assert set(rows) <= {text.get_text().strip() for text in shown_texts(h.plot_dendrogram())}
    for name, first, last, _ in (pruned := Dendrogram(h, 6)).modules:
        assert {h.variables[v] for v in pruned.leaves[first : last + 1]} <= rows[name]
