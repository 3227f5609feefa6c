"""The colours of groups: that they can be told apart, and are the same in every picture and after an edit."""

import numpy as np
import pytest
from matplotlib.colors import to_hex, to_rgb
from matplotlib.patches import FancyBboxPatch
from scipy.spatial.distance import pdist

import aic_graph as ag
from aic_graph.drawing import Dendrogram, Overview, Scene, tinted_groups
from aic_graph.drawing.tints import HOLLOW, SOLID
from drawing.legibility import check_text

# The matrices for linear RGB of Machado, Oliveira and Fernandes (2009), at full severity.
VISION = {
    "normal": np.eye(3),
    "protanopia": [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
    "deuteranopia": [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.01182, 0.04294, 0.968881]],
    "tritanopia": [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.3039]],
}
XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
PLAIN_BOX, OBSERVED_BOX = "#ffffff", "#d3d7dc"


def linear(colours):
    rgb = np.array([to_rgb(colour) for colour in colours])
    return np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)


def least_difference(colours, vision):
    """The smallest distance in CIELAB between two of the colours. About 2.3 is just noticeable."""
    relative = np.clip(linear(colours) @ np.transpose(VISION[vision]), 0, 1) @ XYZ.T / XYZ.sum(axis=1)
    x, y, z = np.where(relative > 0.008856, np.cbrt(relative), 7.787 * relative + 4 / 29).T
    return pdist(np.column_stack([116 * y - 16, 500 * (x - y), 200 * (y - z)])).min()


def blocks(*sizes, names=None):
    """The hierarchy of independent blocks of correlated Gaussians."""
    block = np.repeat(np.arange(len(sizes)), sizes)
    covariance = (block == block[:, None]) + np.eye(len(block))
    return ag.cluster(ag.GaussianSource(covariance, names or list(range(len(block)))))


@pytest.mark.parametrize("vision", VISION)
def test_colour_blind_readers_can_tell_the_tints_apart(vision):
    assert least_difference([*(tint.fill for tint in SOLID), PLAIN_BOX, OBSERVED_BOX], vision) >= 12
    assert least_difference([tint.rim for tint in HOLLOW], vision) >= 12


def test_the_measure_fails_a_palette_that_is_known_to_be_confused():
    green, orange = "#2ca02c", "#ff7f0e"
    assert least_difference([green, orange], "protanopia") < 6 < 60 < least_difference([green, orange], "normal")


def test_text_on_every_tint_has_the_contrast_that_wcag_asks_for():
    for tint in (*SOLID, *HOLLOW):
        fill, ink = linear([tint.fill, tint.ink]) @ XYZ[1]
        assert (fill + 0.05) / (ink + 0.05) >= 4.5


@pytest.mark.slow
def test_a_group_has_one_colour_in_every_picture_and_in_its_key(known):
    h = known("child")
    groups = tinted_groups(h)
    assert [frozenset(group.members) for group in groups] == h.groups()
    assert len({group.tint for group in groups}) == len(groups)
    tint_of = {name: group.tint for group in groups for name in group.members}

    tree = Dendrogram(h)
    assert tree.tints == [tint_of[h.variables[v]] for v in tree.leaves]
    for picture in (Scene(h.model, h), Overview(h), Scene(h.model, h, within=h.groups()[-1])):
        assert all(node.tint == tint_of[name] for node in picture.nodes for name in node.members)

    ax = h.plot()
    boxes = [patch for patch in ax.patches if isinstance(patch, FancyBboxPatch)]
    assert [to_hex(box.get_facecolor()) for box in boxes[:20]] == [tint_of[name].fill for name in h.variables]
    for figure in (ax, h.plot_dendrogram()):
        swatches = [to_hex(patch.get_facecolor()) for patch in figure.patches if patch.get_gid() == "swatch"]
        entries = [text.get_text() for text in figure.texts if text.get_gid() == "key"]
        assert swatches == [group.tint.fill for group in groups]
        assert entries == ["Groups:", *(f"{h.name_of(group)} ({len(group)})" for group in h.groups())]


def test_tints_change_no_position_and_no_outline(known):
    h = known("asia")
    tinted, plain = Scene(h.model, h), Scene(h.model, h, groups=False)
    assert tinted.positions == plain.positions
    assert [outline.rings for outline in tinted.outlines()] == [outline.rings for outline in plain.outlines()]
    assert not plain.groups and not any(node.tint for node in plain.nodes)


def test_groups_keep_their_colours_when_an_edit_reorders_and_renames_them():
    before = tinted_groups(blocks(3, 2, names=list("abcde")))
    edited = blocks(2, 4, 3, names=list("xyDEfgabc"))
    after = tinted_groups(edited, like=before, renamed={"d": "D", "e": "E"})
    old, new = ({group.members[0]: group.tint for group in groups} for groups in (before, after))
    assert (new["a"], new["D"]) == (old["a"], old["d"]) and new["x"] not in old.values()
    assert {node.name: node.tint for node in Scene(edited.model, edited).nodes}["D"] == old["d"]


@pytest.mark.slow
def test_a_chosen_number_of_groups_takes_its_colours_from_the_default_ones(known):
    h = known("child")
    fewer = tinted_groups(h, n=2)
    assert [frozenset(group.members) for group in fewer] == h.groups(2)
    assert Scene(h.model, h, groups=2).groups == Dendrogram(h, groups=2).groups == fewer
    for group in fewer:
        assert group.tint in {old.tint for old in tinted_groups(h) if old.members[0] in group.members}


@pytest.mark.slow
def test_single_variables_stay_white_and_a_long_key_is_cut_short():
    h = blocks(*[2] * 18, 1)
    *pairs, single = tinted_groups(h)
    assert single.tint is None and len({group.tint for group in pairs}) == 16
    ax = h.plot_dendrogram()
    check_text(ax)
    assert "and 2 smaller, in the same colours" in {text.get_text() for text in ax.texts}
