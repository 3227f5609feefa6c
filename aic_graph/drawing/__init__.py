"""Layout and outlines as plain geometry, and matplotlib figures of that geometry.

`Scene`, `Overview` and `Dendrogram` are the geometry. The ``plot_`` functions draw it on Axes, and the ``_figure``
functions on a new figure without pyplot.
"""

# Each folder imports only those before it: layout/ finds positions, geometry/ makes outlines, routes and tags of them,
# and figures/ paints those with matplotlib. All three use shapes.py, labels.py, colours.py and tints.py.

from .figures.plots import dendrogram_figure, graph_figure, plot_dendrogram, plot_hierarchy, plot_model
from .geometry.dendrogram import Dendrogram, Junction
from .geometry.overview import Overview, default_scene
from .geometry.scene import Scene
from .shapes import Edge, Node, Outline, Tag
from .tints import Group, Tint, tinted_groups

__all__ = [
    "Dendrogram",
    "Edge",
    "Group",
    "Junction",
    "Node",
    "Outline",
    "Overview",
    "Scene",
    "Tag",
    "Tint",
    "default_scene",
    "dendrogram_figure",
    "graph_figure",
    "plot_dendrogram",
    "plot_hierarchy",
    "plot_model",
    "tinted_groups",
]
