"""The clusters, for the canvas, the slider and the dendrogram."""

from __future__ import annotations

from dataclasses import asdict

from ..clustering import Clustering, Outcome
from ..messages import error_view
from . import Json
from .folding import Folding
from .graph import serialiser_of
from .layout import CanvasLayout


def status_view(clustering: Clustering, outcome: Outcome | None) -> Json:
    """How far the clustering is, or how it ended."""
    state, error = (outcome.state, outcome.error) if outcome else ("working", None)
    return {
        "state": state,
        "method": clustering.method,
        "canSample": clustering.can_sample,
        "estimating": clustering.estimating,
        "progress": asdict(clustering.progress),
        "error": error_view(error) if error and state != "stopped" else None,
        "warnings": [*clustering.warnings],
    }


def clusters_view(layout: CanvasLayout, folding: Folding) -> Json:
    """Every level at once, so that moving the slider asks nothing of the kernel."""
    assert layout.hierarchy is not None
    serialiser = serialiser_of(layout.document)
    outlines, dendrogram = serialiser.outlines(folding.scene), serialiser.dendrogram(folding.hierarchy)
    return {
        **serialiser.hierarchy(layout.hierarchy),
        "result": layout.result,
        "frame": layout.frame,
        "selective": outlines["selective"],
        "nested": folding.renumbered(outlines["nested"]),
        "tags": folding.renumbered(outlines["tags"]),
        "leaves": dendrogram["leaves"],
        "junctions": folding.renumbered(dendrogram["junctions"]),
        "folds": [
            serialiser.box(fold.node) | {"members": fold.members, "merge": fold.merge, "origin": fold.origin}
            for fold in folding.folds
        ],
        "routes": serialiser.routes(layout.drawn),
        "captions": serialiser.captions(layout.drawn),
    }


def cuts_view(layout: CanvasLayout, folding: Folding) -> Json:
    """An outline for every merge, for when the nested ones are only a selection."""
    outlines = serialiser_of(layout.document).cuts(folding.scene)
    return {"result": layout.result, "outlines": folding.renumbered(outlines)}
