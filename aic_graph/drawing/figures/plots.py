"""Matplotlib figures of the geometry. Matplotlib is imported only when one is asked for."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, cast

from ..._arguments import checked_flag
from ...errors import InputError
from ...hierarchy.hierarchy import Hierarchy
from ...models.source import Positions
from ..geometry.levels import Levels, is_auto
from ..geometry.overview import default_scene
from ..geometry.picture import Picture
from ..geometry.scene import Scene
from ..geometry.scope import Within, expect

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def plot_hierarchy(
    hierarchy: Hierarchy,
    gamma: float | None = None,
    *,
    ax: Axes | None = None,
    levels: Levels = "auto",
    positions: Positions | None = None,
    colorbar: bool = True,
    caption: bool = True,
    within: Within | None = None,
    overview: bool | None = None,
    groups: bool | int = True,
) -> Axes:
    """Draw the model's graph with its modules named, and an outline round each cluster, coloured by its γ.

    Each variable is tinted by its group. Above 80 variables it draws an `Overview`, with a box for each group.

    Parameters
    ----------
    hierarchy
        The result of `cluster`.
    gamma
        Show only the clusters at this threshold, in bits. The nodes are in the same places at every γ.
    ax
        The Axes to draw in. By default, a new figure of a size that suits the graph.
    levels
        Which levels to show when ``gamma`` is not given: ``"all"``, how many, or a list of γ values.
        ``"auto"`` shows all if they nest only a few deep, and otherwise the modules and a few thresholds.
    positions
        ``{variable: (x, y)}`` with y growing downwards, for some or all variables, in place of the model's own.
        They are scaled up if the labels need more room.
    colorbar, caption
        Whether to draw the keys to the colours, and the sentences on what is left out or not proved.
    within
        Draw only these variables: one of `Hierarchy.groups`, any cluster or its `Merge`, or a box of an `Overview`.
    overview
        True for a box for each group, and False for a box for each variable, whatever the size. By default the
        size decides, unless ``levels`` or ``positions`` ask for the variables.
    groups
        A number shows that many groups, as in `Hierarchy.groups`. False leaves them out: no variable is tinted, and
        an overview has a box for each module.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InputError
        If ``within`` is neither a cluster nor a group, the clustering stopped above ``gamma``, or more than 2,000
        variables would be drawn.

    See Also
    --------
    plot_dendrogram, default_scene

    Examples
    --------
    >>> import aic_graph as ag
    >>> ax = ag.cluster(ag.examples.paper()).plot(gamma=0.5)
    >>> ax.texts[-1].get_text()
    '2 clusters at γ = 0.5 bits.'
    """
    _check(ax)
    colorbar, caption = checked_flag(colorbar, "colorbar"), checked_flag(caption, "caption")
    if overview is None and not is_auto(levels):
        overview = False
    scene = default_scene(hierarchy, gamma, within=within, overview=overview, positions=positions, groups=groups)
    return _graph(scene, gamma, levels, ax, pyplot=True, colorbar=colorbar, caption=caption)


def plot_model(model: object, *, ax: Axes | None = None, positions: Positions | None = None) -> Axes:
    """Draw a model's graph with no clusters.

    Parameters
    ----------
    model
        A source of this package, or a pgmpy model.
    ax, positions
        As for `plot_hierarchy`.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    plot_hierarchy
    """
    _check(ax)
    return _graph(Scene(model, None, positions, spread=True), None, "auto", ax, pyplot=True)


def plot_dendrogram(
    hierarchy: Hierarchy,
    gamma: float | None = None,
    *,
    ax: Axes | None = None,
    max_rows: int | None = None,
    caption: bool = True,
    groups: bool | int = True,
) -> Axes:
    """Draw the merges, multiway ones as one bar, on a γ axis in bits, with a named band for each module.

    Parameters
    ----------
    hierarchy, ax, caption
        As for `plot_hierarchy`.
    gamma
        Mark this threshold with a line.
    max_rows
        With more variables than this, only that many of the largest branches are drawn. By default there is a
        row for each of up to 250 variables, as far as the Axes have room, and 50 rows for a larger hierarchy.
    groups
        Whether to mark each row with the tint of its group, with a key. A number asks for that many groups.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    plot_hierarchy, Dendrogram

    Examples
    --------
    >>> import aic_graph as ag
    >>> ax = ag.cluster(ag.examples.xor()).plot_dendrogram()
    >>> [label.get_text() for label in ax.get_yticklabels()]
    ['A', 'B', 'C']
    """
    from .dendrogram_plot import DendrogramPlot

    _check(ax)
    expect(hierarchy, Hierarchy, "ag.cluster(model)")
    plot = DendrogramPlot(hierarchy, gamma, max_rows, ax, modules=True, groups=groups)
    if not checked_flag(caption, "caption"):
        plot.caption = []
    return plot.draw(plot.new_axes(pyplot=True) if ax is None else ax)


def graph_figure(scene: Picture, gamma: float | None = None, *, levels: Levels = "auto") -> Figure:
    """A scene as a new figure that pyplot knows nothing of: for saving, also from a thread or a server.

    Parameters
    ----------
    scene
        A `Scene` or an `Overview`.
    gamma, levels
        As for `plot_hierarchy`.

    Returns
    -------
    matplotlib.figure.Figure

    See Also
    --------
    default_scene : What `plot_hierarchy` would draw.
    """
    expect(scene, Picture, "Scene(h.model, h) or default_scene(h)")
    return cast("Figure", _graph(scene, gamma, levels, None, pyplot=False).figure)


def dendrogram_figure(
    hierarchy: Hierarchy, gamma: float | None = None, *, max_rows: int | None = None, groups: bool | int = True
) -> Figure:
    """`plot_dendrogram` as a new figure that pyplot knows nothing of.

    Parameters
    ----------
    hierarchy, gamma, max_rows, groups
        As for `plot_dendrogram`.

    Returns
    -------
    matplotlib.figure.Figure

    See Also
    --------
    graph_figure
    """
    from .dendrogram_plot import DendrogramPlot

    expect(hierarchy, Hierarchy, "ag.cluster(model)")
    plot = DendrogramPlot(hierarchy, gamma, max_rows, None, modules=True, groups=groups)
    return cast("Figure", plot.draw(plot.new_axes(pyplot=False)).figure)


def _graph(
    scene: Picture,
    gamma: float | None,
    levels: Levels,
    ax: Axes | None,
    *,
    pyplot: bool,
    colorbar: bool = True,
    caption: bool = True,
) -> Axes:
    from .graph_plot import GraphPlot

    if isinstance(levels, Iterator):
        levels = list(levels)
    plot = GraphPlot(scene, gamma, levels, caption, colorbar)
    return plot.draw(plot.new_axes(pyplot) if ax is None else ax)


def _check(ax: object) -> None:
    from matplotlib.axes import Axes

    if ax is not None and not isinstance(ax, Axes):
        raise InputError(f"ax must be one matplotlib Axes, not a {type(ax).__name__}.")
