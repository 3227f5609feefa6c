"""From bounds on each merge of a tree to an interval on each level, and to the levels that are proved."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ...hierarchy.level import TOLERANCE, Level
from ...hierarchy.ties import tied_levels
from ..joining.tree import Subtree


@dataclass
class BoundedMerge:
    """One merge of a complete tree."""

    node: Subtree
    lower: float
    """At most the normalised total correlation of all its parts."""
    upper: float
    """At least that of any two or more of its parts."""

    @property
    def least_mmi(self) -> float:
        """A lower bound on the MMI of its parts.

        A partition of k parts hides at most k − 2 of their joins within its blocks, and each of those can take no
        more than `upper` from the total correlation.
        """
        spare = len(self.node.parts) - 2
        return self.lower - spare * (self.upper - self.lower) if spare else self.lower


def interval_levels(size: int, trees: Iterable[tuple[Sequence[int], Sequence[BoundedMerge]]]) -> Iterator[Level]:
    """The levels of a source, from the variables and the merges (parts first) of each biconnected component.

    A merge is placed at its lower bound, or at that of a part if this is less. Whatever group is best at a
    step, the merges still to come cut it into pieces, so it can share no more than the highest of their ceilings.
    """
    placed: list[tuple[Level, BoundedMerge]] = []
    for variables, merges in trees:
        gammas: dict[Subtree, float] = {}
        for merge in merges:
            node = merge.node
            gammas[node] = min(merge.lower, *(gammas.get(part, math.inf) for part in node.parts))
            placed.append((Level(gammas[node], (node.group,)).renumbered(variables), merge))
    placed.sort(key=lambda each: -each[0].gamma)
    ceilings = list(itertools.accumulate((merge.upper for _, merge in reversed(placed)), max, initial=-math.inf))[::-1]

    start, weakest = 0, math.inf
    for level in tied_levels(size, (level for level, _ in placed)):
        gamma = level.gamma
        end = start + len(level.groups) if gamma else len(placed)
        # A level is proved if the blocks before it hold together above γ, its own merges are at γ, and all later
        # merges are below γ.
        proved = weakest > gamma + TOLERANCE >= ceilings[start] and ceilings[end] < gamma - TOLERANCE
        yield level._replace(bounds=None if proved else (gamma, max(gamma, ceilings[start])))
        start, weakest = end, min([weakest, *(merge.least_mmi for _, merge in placed[start:end])])
