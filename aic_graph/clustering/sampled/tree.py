"""Trees of estimated merges, kept in order by pooling."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ...hierarchy.level import TOLERANCE
from ...oracles.network.sampled import Estimate
from ..joining.tree import Subtree


class SampledMerge(Subtree):
    """A merge of ``parts`` whose total correlation is estimated as ``total``."""

    __slots__ = ("total",)

    def __init__(self, total: Estimate, parts: list[Subtree]) -> None:
        super().__init__(total.value / (len(parts) - 1), parts)
        self.total = total

    @property
    def estimate(self) -> Estimate:
        """Its γ."""
        return self.total / (len(self.parts) - 1)


def above(higher: Estimate, lower: Estimate, errors: float = 0.0) -> bool:
    """Whether one γ is above another by more than this many standard errors of their difference."""
    gap = higher.value - lower.value - TOLERANCE
    return gap > 0 and (not errors or gap > errors * (higher - lower).error)


def pooled(total: Estimate, parts: Iterable[Subtree], errors: float = 0.0) -> SampledMerge:
    """The merge of some parts, with each part that is not `above` it opened. Total correlations add up."""
    merge = SampledMerge(total, list(parts))
    while True:
        at, weakest = min(enumerate(merge.parts), key=lambda each: each[1].gamma)
        if not isinstance(weakest, SampledMerge) or above(weakest.estimate, merge.estimate, errors):
            return merge
        merge = SampledMerge(merge.total + weakest.total, [*merge.parts[:at], *weakest.parts, *merge.parts[at + 1 :]])


def merges_of(root: Subtree) -> list[SampledMerge]:
    """The merges of a tree, each after its parts."""
    return [merge for merge in root.merges() if isinstance(merge, SampledMerge)][::-1]


def rebuilt(root: Subtree, remake: Callable[[SampledMerge, list[Subtree]], Subtree]) -> Subtree:
    """The tree in which ``remake`` replaces each merge, given the replacements of its parts."""
    made: dict[Subtree, Subtree] = {}
    for merge in merges_of(root):
        made[merge] = remake(merge, [made.pop(part, part) for part in merge.parts])
    return made.get(root, root)
