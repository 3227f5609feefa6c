"""Layout and outlines as plain geometry, and matplotlib figures of that geometry.

`Scene`, `Overview` and `Dendrogram` are the geometry. The ``plot_`` functions draw it on Axes, and the ``_figure``
functions on a new figure without pyplot.
"""

from .figures.plots import dendrogram_figure, graph_figure, plot_dendrogram, plot_hierarchy, plot_model
from .geometry.dendrogram import Dendrogram, Junction
from .geometry.overview import Overview, default_scene
from .geometry.scene import Scene
from .geometry.shapes import Edge, Node, Outline, Tag

__all__ = [
    "Dendrogram",
    "Edge",
    "Junction",
    "Node",
    "Outline",
    "Overview",
    "Scene",
    "Tag",
    "default_scene",
    "dendrogram_figure",
    "graph_figure",
    "plot_dendrogram",
    "plot_hierarchy",
    "plot_model",
]
