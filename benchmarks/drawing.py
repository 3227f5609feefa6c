"""The default figure of each bnlearn network: its CPU time from the hierarchy, and its legibility 1,400 pixels wide.

The time includes finding the groups. The baseline is networkx's own layout and drawing of the graph, without clusters.
"""

import argparse
import io
import itertools
import tempfile
from collections import Counter
from pathlib import Path

import networkx as nx
from _measure import cpu_timed, header, row
from matplotlib.figure import Figure

import aic_graph as ag
from aic_graph.drawing import default_scene, graph_figure

WIDTH = 1400
SAMPLED = {"barley", "diabetes", "link", "mildew", "munin", "munin1", "munin2", "munin3", "munin4"}


def hierarchy_of(name, folder):
    path = folder / f"{name}.json"
    if not path.exists():
        options = {"method": "sampled", "time_limit": 60} if name in SAMPLED else {}
        ag.cluster(ag.examples.load(name), progress=False, **options).save(path)
    return ag.Hierarchy.load(path)


def draw(hierarchy, target):
    scene = default_scene(hierarchy)
    figure = graph_figure(scene)
    figure.set_dpi(WIDTH / figure.get_figwidth())
    figure.savefig(target, dpi=figure.dpi)
    return scene, figure


def legibility(figure):
    """The size of the smallest text in pixels, how many pairs of texts overlap, and the lines of the caption."""
    texts = [text for text in figure.axes[0].texts if text.get_text()]
    smallest = min(text.get_fontsize() * text.get_visible() for text in texts) * figure.dpi / 72
    extents = [text.get_window_extent() for text in texts]
    return (
        smallest,
        sum(a.overlaps(b) for a, b in itertools.combinations(extents, 2)),
        texts[-1].get_text().count("\n") + 1,
    )


def baseline(model):
    figure = Figure()
    nx.draw_networkx(model.graph(), nx.spring_layout(model.graph(), seed=0), ax=figure.add_subplot())
    figure.savefig(io.BytesIO())


def report(name, folder):
    hierarchy = hierarchy_of(name, folder)
    seconds, (scene, figure) = cpu_timed(lambda: draw(hierarchy, folder / f"{name}.png"))
    ratio = seconds / cpu_timed(lambda: baseline(hierarchy.model))[0]
    smallest, overlaps, lines = legibility(figure)
    boxes_of = Counter(variable for node in scene.nodes for variable in node.members)
    unaccounted = sum(boxes_of[variable] != 1 for variable in hierarchy.model.variables)
    sizes = len(hierarchy.variables), len(scene.nodes)
    row(name, *sizes, f"{seconds:.2f}", f"{ratio:.1f}", f"{smallest:.1f}", overlaps, lines, unaccounted)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="*", default=list(ag.examples.BNLEARN))
    parser.add_argument("--keep", type=Path, help="a folder for the figures, and for hierarchies to use again")
    arguments = parser.parse_args()
    warm_up = ag.cluster(ag.examples.sprinkler())
    draw(warm_up, io.BytesIO())
    baseline(warm_up.model)
    faults = "smallest text, px", "overlaps", "lines of caption", "variables not in one box"
    header("network", "variables", "boxes", "CPU s", "÷ networkx", *faults)
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for name in arguments.networks:
            report(name, folder)


if __name__ == "__main__":
    main()
