"""What a figure says of labels, of variables that were not clustered, and of merges that cannot be trusted."""

import math

import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from matplotlib.patches import PathPatch

import aic_graph as ag
from aic_graph.drawing import Dendrogram, Overview, Scene
from aic_graph.drawing.colours import CHANCE, UNSETTLED
from aic_graph.hierarchy.level import Level
from drawing.doubtful import unsettled
from drawing.legibility import caption, check_text, shown_texts

PLOTS = ["plot", "plot_dendrogram"]


def revalued(h, **fields):
    """The same merges, one to a level, with other bounds or standard errors."""
    levels = [Level(merge.gamma, (tuple(map(h.variables.index, merge.cluster)),)) for merge in h.merges]
    changed = [level._replace(**{key: values[i] for key, values in fields.items()}) for i, level in enumerate(levels)]
    return ag.Hierarchy._from_levels(h.model, changed)


@pytest.mark.parametrize("plot", PLOTS)
def test_labels_stand_for_names_and_stay_plain_text(known, plot):
    h = known("asia")
    ax = getattr(h.with_model(h.model.with_labels({"tub": "Tuberculosis", "either": "$a_{\n<b>"})), plot)()
    check_text(ax)
    texts = {text.get_text() for text in shown_texts(ax)}
    assert {"Tuberculosis", "$a_{ <b>", "xray"} <= texts and "tub" not in texts


def test_hidden_and_given_variables_stay_on_the_graph_outside_every_outline(known):
    h = ag.cluster(known("asia").model, variables=["tub", "lung", "xray", "dysp"], given=["smoke"])
    scene = Scene(h.model, h)
    roles = {node.name: node.role for node in scene.nodes if node.role != "variable"}
    assert roles == {"smoke": "given", "asia": "hidden", "bronc": "hidden", "either": "hidden"}
    assert {scene.nodes[v].name for outline in scene.outlines() for v in outline.members} == set(h.variables)
    ax = h.plot()
    check_text(ax)
    assert "summed out" in caption(ax) and "given" in caption(ax)
    assert len({box.get_facecolor() for box in ax.patches if not isinstance(box, PathPatch)}) >= 3
    opened = Scene(h.model, h, within=h.merges[0])
    assert "either" in opened.positions and "asia" not in opened.positions
    pools = {node.role: set(node.members) for node in Overview(h).nodes}
    assert (pools["hidden"], pools["given"]) == (set(h.hidden), {"smoke"})


def test_sampled_merges_differ_from_proved_intervals(known):
    errors = [None, None, 0.01, 0.004, 0.002, 0.0001]
    h = revalued(known("asia"), bounds=[error and (0.0, math.inf) for error in errors], standard_error=errors)
    bounded = revalued(known("asia"), bounds=[error and (0.0, 1.0) for error in errors])
    ax = h.plot()
    assert "standard errors of up to 0.01 bits" in caption(ax) and "interval" not in caption(ax)
    assert len({str(patch.get_linestyle()) for patch in (ax.patches[0], ax.patches[5], bounded.plot().patches[0])}) == 3
    ax = h.plot_dendrogram()
    check_text(ax)
    assert "± 2 standard errors" in caption(ax) and not ax.collections[1].get_segments()
    (bars,) = (each.get_segments() for each in ax.collections if each.get_gid() == "standard-errors")
    assert [np.ptp(bar[:, 0]) for bar in bars] == pytest.approx([4 * error for error in errors[2:]])


@pytest.mark.parametrize("options", [{}, {"levels": "all"}, {"overview": True}, {"overview": True, "groups": False}])
def test_an_unsettled_merge_is_hatched_in_red(known, options):
    ax = unsettled(known("asia"), 3).plot(**options)
    check_text(ax)
    hatched = [patch for patch in ax.patches if patch.get_hatch()]
    assert hatched and {to_hex(patch.get_edgecolor()) for patch in hatched} == {UNSETTLED}
    assert "unsettled" in caption(ax)


@pytest.mark.slow
def test_a_picture_with_no_unsettled_merge_in_it_still_says_that_the_hierarchy_is(known):
    h = unsettled(known("asia"), 4)
    for ax in (h.plot(0.3), h.plot(within=h.merges[0]), h.plot(0.3, overview=True), h.plot_dendrogram(max_rows=2)):
        assert "unsettled" in caption(ax)


@pytest.mark.slow
def test_no_error_bar_vouches_for_a_merge_that_is_unsettled_or_has_no_noise(known):
    h = unsettled(known("asia"), 3)
    assert [junction.error_bar is None for junction in Dendrogram(h).junctions] == [i == 3 for i in range(6)]
    (crosses,) = (each for each in h.plot_dendrogram().collections if each.get_gid() == "unsettled")
    assert crosses.get_offsets()[:, 0].tolist() == [h.merges[3].gamma]
    noiseless = revalued(known("asia"), bounds=[(0.0, math.inf)] * 6, standard_error=[0.0] * 6)
    for ax in (noiseless.plot(), noiseless.plot(overview=True), noiseless.plot_dendrogram()):
        assert "standard error" not in caption(ax) and "not proved" in caption(ax)


def test_the_widest_interval_is_over_every_merge_not_only_those_drawn(known):
    h = revalued(known("asia"), bounds=[(0.28, 0.3), None, None, None, None, (0.0, 7.0)])
    assert "[0, 7]" in caption(h.plot(0.25))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("plot", PLOTS)
def test_merges_within_chance_are_grey_and_the_caveat_is_shown(plot):
    data = pd.DataFrame(np.random.default_rng(0).normal(size=(60, 5)), columns=list("abcde"))
    data["b"] += 3 * data["a"]
    h = ag.cluster(ag.fit_gaussian(data))
    assert h.caveats and {merge.below_chance for merge in h.merges} == {True, False}
    for shape in [*Scene(h.model, h).outlines(), *Dendrogram(h).junctions]:
        assert (shape.colour == CHANCE) == shape.below_chance == h.merges[shape.merge].below_chance
    ax = getattr(h, plot)()
    check_text(ax)
    assert "chance" in caption(ax) and all(caveat in caption(ax) for caveat in h.caveats)


@pytest.mark.slow
def test_the_colour_scale_spans_the_levels_shown(known):
    h = known("alarm")
    scene = Scene(h.model, h)
    for options in ({}, {"levels": "all"}, {"levels": [0.5]}):
        scale, outlines = scene.colour_scale(**options), sorted(scene.outlines(**options), key=lambda o: o.gamma)
        assert (scale.bottom, scale.top) == (outlines[0].gamma, outlines[-1].gamma)
        assert [outlines[0].colour, outlines[-1].colour] == scale.stops(2)
    cuts = [*scene.outlines(0.5), *scene.outlines(0.3)]
    assert [outline.colour for outline in cuts] == [scene.colours.colour(outline.gamma) for outline in cuts]
