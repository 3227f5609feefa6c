"""The groups of a widget's hierarchies, whose colours last from one edit to the next."""

from __future__ import annotations

import threading

from aic_graph import Hierarchy
from aic_graph.drawing import Group, tinted_groups

from ..editing.document import Document


class GroupColours:
    """Hands the colours of the last groups on to the groups that are most like them.

    The library fixes a hierarchy's colours when it is first drawn, so a widget calls `follow` before that can happen.
    """

    def __init__(self) -> None:
        self._last: tuple[Document, list[Group]] | None = None
        self._lock = threading.Lock()

    def follow(self, document: Document, hierarchy: Hierarchy) -> list[Group]:
        """The groups of a document's hierarchy. Every later figure of that hierarchy has the same colours."""
        if not hierarchy.merges and not hierarchy.complete:
            return []  # a search that was stopped so early should not be followed by more work on the model
        hierarchy = document.apply_layout(hierarchy)
        hierarchy.groups()  # this is the slow part, and is cached, so it is done before taking the lock
        with self._lock:
            like, renamed = None, {}
            if self._last and not set(document.ids).isdisjoint(self._last[0].ids):
                before, like = self._last
                name_of = dict(zip(document.ids, document.source.variables, strict=True))
                renamed = {name: name_of[node] for name, node in before.id_of.items() if node in name_of}
            groups = tinted_groups(hierarchy, like, renamed)
            if any(group.tint for group in groups):  # an edit that ties nothing together forgets no colours
                self._last = document, groups
            return groups
