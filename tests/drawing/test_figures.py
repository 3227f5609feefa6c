import io
import math
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.patches import PathPatch

import aic_graph as ag
from aic_graph.drawing import Dendrogram, Scene, dendrogram_figure, graph_figure
from aic_graph.drawing.colours import ColourScale
from aic_graph.hierarchy.level import Level
from drawing.legibility import caption, check_text, shown_texts

ODD_NAMES = [
    "$a_{",
    "$x$",
    "<img src=x onerror=alert(1)>",
    "Температура",
    (1, "a"),
    1,
    "1",
    "",
    "a\x00\nb",
    "long " * 40,
    "W" * 99,
]
PLOTS = ["plot", "plot_dendrogram"]


@pytest.fixture
def uncertain(known):
    h = known("asia")
    bounds = [None, None, (0.22, 0.25), (0.07, 0.15), (0.06, 40.0), (0.0005, math.inf)]
    groups = [(tuple(map(h.variables.index, merge.cluster)),) for merge in h.merges]
    return ag.Hierarchy._from_levels(h.model, map(Level, h.critical_values, groups, bounds))


@pytest.mark.slow
@pytest.mark.parametrize("plot", PLOTS)
@pytest.mark.parametrize("name", ["paper", "xor", "asia", "child", "alarm"])
def test_labels_are_large_whole_and_apart(known, name, plot):
    h = known(name)
    ax = getattr(h, plot)()
    check_text(ax)
    sizes = {text.get_text(): text.get_fontsize() for text in shown_texts(ax)}
    assert min(sizes[str(variable)] for variable in h.variables) >= 9


@pytest.mark.slow
@pytest.mark.parametrize("plot", PLOTS)
@pytest.mark.parametrize("size", [(3, 2), (2.5, 6), (12, 2.5)])
def test_text_fits_the_axes_that_a_user_gives(known, uncertain, size, plot):
    for h in (known("child"), uncertain):
        figure, ax = plt.subplots(figsize=size)
        assert getattr(h, plot)(0.1, ax=ax) is ax
        check_text(ax)
        assert figure.axes == [ax] and tuple(figure.get_size_inches()) == size


@pytest.mark.slow
@pytest.mark.parametrize("plot", PLOTS)
def test_text_follows_a_figure_that_is_resized(known, plot):
    ax = getattr(known("child"), plot)()
    for size in [(4, 3), (16, 9)]:
        ax.figure.set_size_inches(size)
        check_text(ax)


@pytest.mark.parametrize("plot", PLOTS)
def test_a_thumbnail_can_be_saved(known, plot):
    out = io.BytesIO()
    getattr(known("alarm"), plot)(ax=plt.subplots(figsize=(1.5, 1))[1]).figure.savefig(out, dpi=40)
    assert out.getvalue().startswith(b"\x89PNG")


def test_labels_grow_on_zooming_in(known):
    ax = known("asia").plot()
    before = ax.texts[0].get_fontsize()
    ax.set(xlim=np.divide(ax.get_xlim(), 2), ylim=np.divide(ax.get_ylim(), 2))
    ax.figure.draw_without_rendering()
    assert ax.texts[0].get_fontsize() > 1.8 * before


@pytest.mark.parametrize("plot", PLOTS)
def test_odd_names_stay_plain_text(chain, plot):
    ax = getattr(chain(ODD_NAMES), plot)()
    check_text(ax)
    out = io.BytesIO()
    with mpl.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(out, format="svg")
    svg = ElementTree.fromstring(out.getvalue())
    assert {"$a_{", "$x$", "Температура", "(1, 'a')", "1", "'1'", "''"} <= {element.text for element in svg.iter()}
    assert not any(element.tag.endswith("img") for element in svg.iter())


@pytest.mark.parametrize("plot", PLOTS)
def test_another_font_supplies_a_missing_character(chain, plot):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        check_text(getattr(chain(["\N{SCRIPT SMALL G}", "b"]), plot)())  # in matplotlib's STIX, not in DejaVu Sans


@pytest.mark.slow
@pytest.mark.parametrize("plot", PLOTS)
@pytest.mark.parametrize("n", [1, 2, 9])
def test_isolated_variables(n, plot):
    ax = getattr(ag.cluster(ag.BayesianNetwork({f"v{i}": [0.5, 0.5] for i in range(n)})), plot)()
    check_text(ax)
    assert {f"v{i}" for i in range(n)} <= {text.get_text() for text in shown_texts(ax)}


def test_a_narrow_graph_has_a_readable_colour_bar():
    model = ag.BayesianNetwork({"A": [0.5, 0.5], "B": [[0.9, 0.1], [0.2, 0.8]]}, parents={"B": ["A"]})
    ax = ag.cluster(model).plot()
    check_text(ax)
    assert min(text.get_fontsize() for text in shown_texts(ax)) >= 8


@pytest.mark.parametrize("plot", PLOTS)
def test_the_tree_approximation_is_drawn_as_not_exact(known, plot):
    ax = getattr(ag.cluster(known("asia").model, method="chow-liu"), plot)()
    check_text(ax)
    assert "Not exact" in caption(ax)


def test_a_model_alone_has_no_outline_or_colour_bar(known):
    ax = known("asia").model.plot()
    check_text(ax)
    assert len(ax.patches) == 8 and not ax.child_axes


def test_outlines_have_the_colour_of_their_gamma_on_the_bar(known):
    ax = known("paper").plot()
    ax.figure.draw_without_rendering()
    (bar,) = ax.child_axes
    shades = bar._colorbar.mappable
    outlines = [patch for patch in ax.patches if isinstance(patch, PathPatch)]
    for patch, gamma in zip(outlines, [0, 1, 1, 2], strict=True):
        assert patch.get_edgecolor() == pytest.approx(shades.to_rgba(gamma), abs=0.02)
    assert bar.texts[0].get_text() == "γ (bits)"
    assert not known("paper").plot(colorbar=False).child_axes


def test_colours_darken_steadily_so_that_hue_is_not_needed():
    luminance = [np.dot(mpl.colors.to_rgb(stop), [0.21, 0.72, 0.07]) for stop in ColourScale(2.0).stops()]
    assert (np.diff(luminance) < 0).all()


def test_unproved_merges_are_dashed_and_their_intervals_shown(uncertain):
    ax = uncertain.plot()
    assert [p.get_linestyle() == "solid" for p in ax.patches if isinstance(p, PathPatch)] == [False] * 4 + [True] * 2
    assert "Not exact" in caption(ax) and "[0.0005, ∞)" in caption(ax)
    assert "the clusters shown are proved" in caption(uncertain.plot(0.25))
    ax = uncertain.plot_dendrogram()
    assert "Not exact" in caption(ax)
    spans = [tuple(segment[:, 0]) for segment in ax.collections[1].get_segments()]
    assert spans[:2] == [(0.22, 0.25), (0.07, 0.15)]
    assert len(ax.lines[0].get_xdata()) == 2 and ax.get_xlim()[0] < 1  # far bounds get arrowheads, not a wider axis


@pytest.mark.parametrize("plot", PLOTS)
def test_an_early_stop_is_stated(chain, plot):
    h = chain("abcdef", min_gamma=0.4)
    assert "Stopped early at 3 blocks: nothing is known below γ = 0.4" in caption(getattr(h, plot)())
    check_text(getattr(chain("abc", min_gamma=5), plot)())
    plt.close("all")
    with pytest.raises(ag.InputError, match="stopped early"):
        getattr(h, plot)(0.1)
    assert plt.get_fignums() == []


@pytest.mark.parametrize("plot", PLOTS)
@pytest.mark.parametrize("options", [{"gamma": "high"}, {"gamma": math.nan}, {"ax": [1, 2]}, {"caption": "no"}])
def test_bad_arguments_are_refused(known, plot, options):
    with pytest.raises(ag.InputError, match="must be"):
        getattr(known("xor"), plot)(**options)


def test_a_dendrogram_has_one_bar_for_a_multiway_merge(known):
    tree = Dendrogram(known("paper"))
    assert tree.labels == list("123456")
    assert [(j.gamma, j.root) for j in tree.junctions] == [(2, False), (1, False), (1, False), (0, True)]
    assert tree.junctions[-1].arms == [(1.25, 1), (3.5, 1), (5, None)]


@pytest.mark.parametrize("max_rows", [2, 5, 20, 37])
def test_a_pruned_dendrogram_joins_its_rows_where_the_hierarchy_does(known, max_rows):
    h = known("alarm")
    tree = Dendrogram(h, max_rows)
    assert len(tree.labels) == max_rows == 1 + sum(len(junction.arms) - 1 for junction in tree.junctions)
    below = {(row, None): h.variables[v] for row, v in enumerate(tree.leaves)}
    for junction in tree.junctions:
        first, *others = (below[arm] for arm in junction.arms)
        assert {h.similarity(first, other) for other in others} == {junction.gamma}
        below[junction.row, junction.gamma] = first


@pytest.mark.slow
def test_a_huge_hierarchy_gets_a_pruned_dendrogram_and_an_overview(chain):
    h = chain(range(5000))
    with pytest.raises(ag.InputError, match=r"5,000 variables is too large.*plot_dendrogram"):
        h.plot(overview=False)
    check_text(h.plot())
    ax = h.plot_dendrogram()
    check_text(ax)
    assert "the 50 largest branches of a tree of 5,000 variables" in caption(ax)


@pytest.mark.slow
def test_figures_for_export_need_no_pyplot_and_can_be_made_in_threads(known):
    h = known("asia")

    def picture(kind):
        out = io.BytesIO()
        (dendrogram_figure(h) if kind else graph_figure(Scene(h.model, h))).savefig(out, format="png")
        return out.getvalue()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(picture, [0, 1, 0, 1])) == [picture(0), picture(1)] * 2
    assert plt.get_fignums() == []


@pytest.mark.slow
def test_geometry_does_not_import_pyplot():
    code = (
        "import sys, aic_graph as ag, aic_graph.drawing as d; m = ag.examples.xor();"
        "d.graph_figure(d.Scene(m, ag.cluster(m))); sys.exit('matplotlib.pyplot' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("extension", ["net", "xdsl"])
def test_positions_in_a_file_are_where_the_labels_go(tmp_path, extension):
    places = {"Cloudy": (20, 100), "Sprinkler": (220, 20), "Rain": (220, 180), "WetGrass": (420, 100)}
    ag.write(ag.examples.sprinkler().with_positions(places), tmp_path / f"lawn.{extension}")
    ax = ag.cluster(ag.read(tmp_path / f"lawn.{extension}")).plot()
    drawn = np.array([text.get_position() for text in ax.texts[:4]])
    assert drawn - drawn[0] == pytest.approx(np.subtract(list(places.values()), places["Cloudy"]))
    assert ax.yaxis_inverted()
