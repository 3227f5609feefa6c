import itertools
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import aic_graph as ag
from aic_graph.drawing import Scene
from aic_graph.drawing.geometry import edges as drawn_edges
from aic_graph.drawing.layout import automatic as layout
from aic_graph.drawing.layout.automatic import _layout


def boxes(scene):
    return [
        shapely.box(n.x - n.width / 2, n.y - n.height / 2, n.x + n.width / 2, n.y + n.height / 2) for n in scene.nodes
    ]


def least_gap(scene):
    return min((a.distance(b) for a, b in itertools.combinations(boxes(scene), 2)), default=np.inf)


def check(scene):
    assert least_gap(scene) >= 15
    rims, frame = boxes(scene), shapely.box(*scene.bounds)
    assert all(frame.contains(rim) for rim in rims)
    for edge in scene.edges:
        line = shapely.LineString(edge.points)
        assert [v for v, rim in enumerate(rims) if rim.intersects(line) and v not in (edge.source, edge.target)] == []
        assert rims[edge.source].distance(shapely.Point(edge.points[0])) < 2
        assert rims[edge.target].distance(shapely.Point(edge.head[0] if scene.directed else edge.points[-1])) < 2
        assert not scene.directed or scene.nodes[edge.source].y < scene.nodes[edge.target].y


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "most_crossings"), [("asia", 0), ("tree", 0), ("child", 6), ("alarm", 12), ("insurance", 40)]
)
def test_arrows_point_down_miss_other_nodes_and_seldom_cross(known, name, most_crossings):
    h = known(name)
    scene = Scene(h.model, h)
    check(scene)
    lines = [shapely.LineString(edge.points) for edge in scene.edges]
    assert sum(a.crosses(b) for a, b in itertools.combinations(lines, 2)) <= most_crossings


@pytest.mark.slow
@given(st.integers(1, 9), st.sets(st.tuples(st.integers(0, 8), st.integers(0, 8)), max_size=16), st.booleans())
def test_any_small_graph_is_laid_out_cleanly(n, pairs, directed):
    pairs = sorted({(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1] and max(pair) < n})
    parents = {v: [a for a, b in pairs if b == v] for v in range(n)}
    model = ag.BayesianNetwork({v: np.full((2,) * (len(parents[v]) + 1), 0.5) for v in range(n)}, parents=parents)
    if not directed and pairs:
        model = ag.MarkovNetwork([(pair, [[2, 1], [1, 2]]) for pair in pairs])
    scene = Scene(model)
    check(scene)
    assert len(scene.edges) == len(scene.pairs) == len(pairs)


@pytest.mark.slow
def test_the_layout_is_the_same_every_time_and_its_positions_give_the_same_picture(known):
    h = known("asia")
    first = Scene(h.model, h)
    layout._layout.cache_clear()
    for again in (Scene(h.model, h), Scene(h.model.with_positions(first.positions), h)):
        assert (again.nodes, again.edges, again.outlines()) == (first.nodes, first.edges, first.outlines())


@pytest.mark.slow
def test_a_grid_is_drawn_as_a_grid():
    scene = Scene(ag.MarkovNetwork([(pair, [[2, 1], [1, 2]]) for pair in nx.grid_2d_graph(4, 4).edges]))
    check(scene)
    assert len({node.y for node in scene.nodes}) == 4


def test_a_long_chain_is_folded_to_fit_a_page(chain):
    scene = Scene(chain(range(150)).model)
    left, top, right, bottom = scene.bounds
    assert 1 < (right - left) / (bottom - top) < 3
    assert least_gap(scene) >= 15


def test_edge_widths_follow_mutual_information(known):
    model = known("asia").model
    edges = sorted(Scene(model).edges, key=lambda edge: edge.bits)
    for edge in edges:
        assert edge.bits == pytest.approx(
            ag.mutual_information(model, *(model.variables[v] for v in (edge.source, edge.target)))
        )
    assert [edge.width for edge in edges] == sorted(edge.width for edge in edges)
    assert edges[-1].width > 3 * edges[0].width


def test_edges_out_of_budget_are_still_drawn_and_the_caption_says_so(known):
    model = known("asia").model
    previous = ag.set_memory_budget(1)
    try:
        scene = Scene(model)
        unknown = [edge for edge in scene.edges if edge.bits is None]
        assert unknown and len(scene.edges) == 8
        assert f"{len(unknown)} edges whose mutual information is out of reach" in model.plot().texts[
            -1
        ].get_text().replace("\n", " ")
    finally:
        ag.set_memory_budget(previous)
    assert Scene(model).caption() == []


def test_an_edge_bends_round_a_node_dragged_into_its_way():
    check(Scene(ag.examples.xor(), positions={"A": (0, 0), "B": (0, 80), "C": (0, 160)}))


@pytest.mark.parametrize("count", [1, 4, 7, 8])
def test_given_positions_are_kept_and_the_rest_find_room(known, count):
    model = known("asia").model
    fixed = {name: (900.0 - 130 * i, 500.0) for i, name in enumerate(model.variables[:count])}
    for scene in (Scene(model, positions=fixed), Scene(model.with_positions(fixed), spread=True)):
        assert scene.positions.items() >= fixed.items()
        assert least_gap(scene) >= 15


@pytest.mark.parametrize("scale", [1e-3, 1, 20])
def test_crowded_positions_are_enlarged_in_the_same_shape(known, scale):
    model = known("asia").model
    grid = np.array([divmod(i, 3) for i in range(8)]) * scale
    scene = Scene(model.with_positions(dict(zip(model.variables, grid, strict=True))), spread=True)
    drawn = np.array(list(scene.positions.values()))
    assert drawn == pytest.approx(grid * drawn.max() / grid.max())
    assert least_gap(scene) >= 15


def test_nodes_on_one_spot_are_moved_apart(known):
    model = known("asia").model
    assert least_gap(Scene(model, positions=dict.fromkeys(model.variables, (5, 5)), spread=True)) >= 15


@pytest.mark.parametrize(
    ("positions", "message"),
    [
        ({"smok": (0, 0)}, "Did you mean 'smoke'"),
        ({"asia": "x"}, "two numbers"),
        ([1], "dict"),
        ({"asia": (1e300, 0)}, "too far"),
    ],
)
def test_bad_positions_are_refused(known, positions, message):
    with pytest.raises(ag.InputError, match=message):
        known("asia").plot(positions=positions)


def test_a_hierarchy_of_other_variables_is_refused(known):
    with pytest.raises(ag.InputError, match="differ in the variables"):
        Scene(ag.examples.xor(), known("asia"))


def test_a_source_with_no_graph_is_drawn_on_its_chow_liu_tree(monkeypatch):
    order = np.array([0, 2, 1, 3])
    scene = Scene(ag.GaussianSource(0.7 ** abs(order - order[:, None])))
    assert {frozenset(pair) for pair in scene.pairs} == {frozenset(pair) for pair in [(0, 2), (2, 1), (1, 3)]}
    assert not scene.directed and "Chow–Liu tree" in scene.caption()[0]
    monkeypatch.setattr(drawn_edges, "_SECONDS_FOR_TREE", -1)
    slow = Scene(ag.GaussianSource(np.eye(3)))
    assert slow.edges == [] and "out of reach" in slow.caption()[0]


def test_independent_variables_get_no_chow_liu_edge():
    scene = Scene(ag.GaussianSource(np.eye(4)))
    assert scene.edges == [] and "every two variables are independent" in scene.caption()[0]


def test_observed_variables_show_their_state(known):
    scene = Scene(known("asia").model.given({"dysp": "yes"}))
    assert [node.label for node in scene.nodes if node.observed] == ["dysp\n= yes"]
    assert scene.caption() == ["Shaded variables are observed."]


@pytest.mark.slow
def test_two_threads_compute_one_layout_once():
    model = ag.MarkovTree.binary_symmetric([(f"v{v // 3}", f"v{v}", 0.1) for v in range(1, 47)])
    _layout.cache_clear()
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(Scene, [model, model])
    assert first.positions == second.positions
    assert _layout.cache_info().misses == 1


@pytest.mark.parametrize(
    ("columns", "step"), [(37, (200, 0)), (19, (400, 60)), (2, (90, 500)), (1, (0, 90)), (6, (900, 700))]
)
def test_a_tall_wide_or_sparse_file_layout_is_brought_to_a_page(known, columns, step):
    model = known("alarm").model
    places = {name: np.multiply(divmod(i, columns)[::-1], step) for i, name in enumerate(model.variables)}
    scene = Scene(model.with_positions(places), spread=True)
    width, height = np.ptp(list(scene.positions.values()), axis=0)
    assert max(width, height) < 1800
    assert least_gap(scene) >= 12


def test_a_box_can_be_made_larger(known):
    scene = Scene(known("asia").model, sizes={"tub": (160, 90), "xray": (1, 1)})
    check(scene)
    assert {node.name: node.height for node in scene.nodes}.items() >= {("tub", 90), ("xray", 28)}


@pytest.mark.slow
def test_modules_of_a_larger_graph_are_compact(known):
    h = known("hepar2")
    scene = Scene(h.model, h)
    assert least_gap(scene) >= 15 and scene.bounds[2] - scene.bounds[0] < 1650
    for area in (shapely.Polygon(outline.rings[0]) for outline in scene.outlines() if outline.module):
        assert area.area > 0.7 * area.convex_hull.area


@pytest.mark.slow
def test_a_long_directed_ladder_is_folded_and_not_left_as_a_diagonal():
    parents = {v: [u for u in (v - 1, v - 2) if u >= 0] for v in range(90)}
    model = ag.BayesianNetwork({v: np.full((2,) * (len(parents[v]) + 1), 0.5) for v in parents}, parents=parents)
    scene = Scene(model)
    assert np.ptp(list(scene.positions.values()), axis=0).max() < 2000
    assert least_gap(scene) >= 15


def test_a_long_label_takes_three_lines_before_it_loses_its_middle():
    label = "A rather long description of AMCINInScen"
    assert Scene(ag.examples.xor().with_labels({"A": label})).nodes[0].label.split() == label.split()
