"""What the side panel says of several selected variables."""

from __future__ import annotations

from collections.abc import Sequence

from aic_graph import EntropyFunction, Hierarchy, entropy, mmi
from aic_graph.frontend import Name, cancellable

from ..background import Check
from ..editing.document import Document
from . import Json
from .graph import serialiser_of


def shared_view(document: Document, hierarchy: Hierarchy | None, nodes: Sequence[int], check: Check) -> Json:
    """The joint entropy and the MMI of two or more variables, given any others that are conditioned on."""
    source, names = document.source, [document.name_of(node) for node in nodes]
    chosen = frozenset(names)
    given = [name for name in document.conditions if name not in chosen]

    def joint(subset: frozenset[Name]) -> float:
        check()
        return entropy(source, list(subset), given)

    with cancellable(source, check):
        view = {"entropy": joint(chosen), "conditional": bool(given)}
        for merge in hierarchy.merges if hierarchy else ():
            if merge.exact and merge.size == len(chosen) and merge.cluster == chosen:
                return {**view, "mmi": merge.gamma}
        return {**view, "mmi": mmi(EntropyFunction(names, joint))}


def explanation_view(document: Document, hierarchy: Hierarchy, nodes: Sequence[int], check: Check) -> Json:
    """Why a cluster or a group holds together."""
    found = hierarchy.explain([document.name_of(node) for node in nodes], progress=lambda done, total: check())
    return serialiser_of(document).explanation(found)
