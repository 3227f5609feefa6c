import itertools

import matplotlib.pyplot as plt
import pytest
from matplotlib.offsetbox import AnnotationBbox
from matplotlib.text import Text

import aic_graph as ag
from aic_graph import theory

PAPER = ag.examples.paper()
AWKWARD = ag.MarkovTree.binary_symmetric([("$a_{", "W" * 60, 0.1), ("$a_{", ("x", 1), 0.2), (("x", 1), "$b$", 0.5)])
DEEP = ag.MarkovTree.binary_symmetric([(f"VARIABLE {i // 2}", f"VARIABLE {i}", 0.01 * i) for i in range(1, 40)])


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def labels_of(ax):
    """The texts in each label, once it is checked that the labels are in the figure and apart."""
    ax.figure.canvas.draw()
    labels = [artist.offsetbox for artist in ax.artists if isinstance(artist, AnnotationBbox)]
    extents = [label.get_window_extent() for label in labels]
    assert all(ax.figure.bbox.contains(*box.p0) and ax.figure.bbox.contains(*box.p1) for box in extents)
    assert not any(a.overlaps(b) for a, b in itertools.combinations(extents, 2))
    return [[text.get_text() for text in label.findobj(Text)] for label in labels]


def test_the_curve_of_the_papers_second_figure():
    ax = theory.dilworth_curve(PAPER).plot()
    assert ax.lines[1].get_xydata().tolist() == [[0, 4], [1, 1], [2, -4]]
    assert labels_of(ax) == [
        ["γ < 0:  4 − γ", "1, 2, 3, 4, 5, 6"],
        ["γ ≥ 0:  4 − 3γ", "1, 2, 3", "4, 5", "6"],
        ["γ ≥ 1:  6 − 5γ", "1, 2", "3", "4", "5", "6"],
        ["γ ≥ 2:  8 − 6γ", "1", "2", "3", "4", "5", "6"],
    ]


@pytest.mark.slow
def test_a_long_curve_says_how_much_it_labels():
    ax = theory.dilworth_curve(DEEP).plot()
    assert f"{len(labels_of(ax))} of 40 segments labelled" in ax.get_title("left")


@pytest.mark.slow
@pytest.mark.parametrize(
    "subject",
    [AWKWARD, ag.BayesianNetwork({"alone": [0.5, 0.5]}), ag.BayesianNetwork({}), ag.cluster(PAPER, min_gamma=1.5)],
)
def test_unusual_curves(subject):
    curve = theory.dilworth_curve(subject)
    assert len(labels_of(curve.plot())) == len(curve.segments)


def test_a_curve_that_is_not_exact_says_so():
    curve = theory.dilworth_curve(ag.cluster(ag.examples.sprinkler(), method="chow-liu"))
    assert not curve.exact and "NOT exact" in curve.plot().get_title("left")


@pytest.mark.slow
@pytest.mark.parametrize("model", [PAPER, AWKWARD, ag.EntropyFunction("abcde", len)])
def test_a_lattice_shows_every_partition_and_edge(model):
    lattice = theory.optimal_partitions(model)
    ax = lattice.plot()
    assert [len(blocks) for blocks in labels_of(ax)] == [len(partition) for partition in lattice.partitions]
    assert len(ax.texts) == len(lattice.edges)


def test_a_lattice_too_wide_to_read_is_refused():
    with pytest.raises(ag.InputError, match="90 partitions"):
        theory.optimal_partitions(ag.EntropyFunction("abcdef", len)).plot()


@pytest.mark.slow
def test_each_figure_draws_on_given_axes():
    figure, (a, b, c, d) = plt.subplots(4, figsize=(8, 12))
    assert theory.dilworth_curve(PAPER).plot(ax=a) is a and theory.optimal_partitions(PAPER).plot(ax=b) is b
    assert theory.compare(AWKWARD).plot(axes=[c, d]) == (c, d)
    figure.canvas.draw()
    assert plt.get_fignums() == [figure.number] and figure.get_size_inches().tolist() == [8, 12]
    with pytest.raises(ag.InputError, match="two matplotlib Axes"):
        theory.compare(PAPER).plot(axes=a)


@pytest.mark.parametrize("name", ["xor", "sachs"])
def test_a_comparison_rings_the_unmatched_clusters_on_one_scale(name):
    comparison = theory.compare(ag.examples.load(name))
    left, right = comparison.plot()
    assert comparison.missed and (left.get_title(), right.get_title()) == ("exact", "Chow–Liu (not exact)")
    assert left.texts[-1].get_text() == "Ringed: 1 cluster not in Chow–Liu."
    assert left.spines["bottom"].get_bounds() == right.spines["bottom"].get_bounds()
    for ax, merges in [(left, comparison.missed), (right, comparison.extra)]:
        (rings,) = ax.findobj(lambda artist: artist.get_gid() == "unmatched")
        assert [gamma for gamma, _ in rings.get_offsets()] == [merge.gamma for merge in merges]
