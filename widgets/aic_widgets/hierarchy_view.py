"""The explorer alone."""

from __future__ import annotations

from typing import Any

from aic_graph import Hierarchy, InputError

from .clustering import Clustering
from .editing.document import Document
from .explorer import Explorer


class HierarchyView(Explorer):
    """Explore a hierarchy that is already computed: outlines on the graph, a γ slider and a linked dendrogram.

    Parameters
    ----------
    hierarchy
        The result of `aic_graph.cluster`, for any kind of source.
    gamma
        Where the slider starts, in bits. The default shows all levels, nested.
    **options
        Passed on to ipywidgets, such as ``layout``.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_widgets import HierarchyView
    >>> HierarchyView(ag.cluster(ag.examples.paper()), gamma=0.5)
    <HierarchyView: 6 variables>
    """

    def __init__(self, hierarchy: Hierarchy, *, gamma: float | None = None, **options: Any) -> None:
        if not isinstance(hierarchy, Hierarchy):
            raise InputError(
                f"HierarchyView shows a Hierarchy, not a {type(hierarchy).__name__}. "
                "Pass ag.cluster(model), or open the model in a Workbench."
            )
        document = Document.of(hierarchy.model)
        hidden, given = ([document.id_of[name] for name in names] for names in (hierarchy.hidden, hierarchy.given))
        document = document.with_role(hidden, "hidden").with_role(given, "given")
        super().__init__(Clustering(document, known=hierarchy), gamma=gamma, **options)
