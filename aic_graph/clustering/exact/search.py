"""The hierarchy of a source is the join of the hierarchies of its biconnected components."""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Iterable, Iterator

from ...hierarchy.level import Level
from ...hierarchy.ties import Promise, tied_levels
from .. import tuning
from ..context import Deadline, Request, SearchContext, SearchInterrupted
from .component import ComponentSearch
from .floor import Floor


def joined_levels(context: SearchContext, request: Request) -> Iterator[Level]:
    """The exact levels of all components, highest first.

    Each component promises a γ that its next merge does not exceed, and does no work until the levels reach that γ.
    """
    size = context.oracle.size
    floor = Floor(size, request)
    searches = [ComponentSearch(variables, own, request, floor) for variables, own in context.components()]

    def levels(sequences: Iterable[Iterable[Level | Promise]], above: float) -> Iterator[Level]:
        found = tied_levels(size, heapq.merge(*sequences, key=lambda merge: -merge.gamma), above)
        return itertools.takewhile(lambda level: level.gamma > floor.value, found)  # which may have risen

    def salvaged() -> list[Level]:
        deadline = Deadline(tuning.SALVAGE_SECONDS)
        proved = [search.salvage(deadline) for search in searches]
        return list(levels((merges for _, merges in proved), max([floor.value, *(ceiling for ceiling, _ in proved)])))

    try:
        yield from levels((search.merges() for search in searches), request.floor)
    except KeyboardInterrupt:
        raise SearchInterrupted(salvaged) from None
