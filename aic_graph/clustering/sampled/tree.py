"""Trees of estimated merges, kept in order by pooling. Each merge carries a doubt about the choice of its parts."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable

from ...hierarchy.level import TOLERANCE
from ...oracles.network.sampled import Estimate
from ..joining.tree import Subtree
from . import tuning


class SampledMerge(Subtree):
    """A merge of ``parts`` whose total correlation is estimated as ``total``.

    Its ``doubt`` is how far from its γ, in bits, some of the parts may really join, beyond the noise of γ itself.
    Two parts can join in only one way, so their doubt is 0. Of more parts nothing is known until they are searched.
    """

    __slots__ = ("doubt", "total")

    def __init__(self, total: Estimate, parts: list[Subtree], doubt: float = math.inf) -> None:
        super().__init__(total.value / (len(parts) - 1), parts)
        self.total = total
        self.doubt = doubt if len(parts) > 2 else 0.0

    @property
    def estimate(self) -> Estimate:
        """Its γ."""
        return self.total / (len(self.parts) - 1)

    @property
    def margin(self) -> float:
        """Its doubt and its noise together."""
        return self.doubt + _noise(self.estimate)

    @property
    def key(self) -> frozenset[int]:
        """The variables of each part. It stays the same when the trees inside the parts change."""
        return frozenset(part.mask for part in self.parts)

    @classmethod
    def replacing(cls, earlier: Iterable[SampledMerge], total: Estimate, parts: list[Subtree]) -> SampledMerge:
        """A merge that is pooled from ``earlier`` ones, or split from one. Its doubt covers all that theirs did.

        Pooling uncovers no group above the highest of the pooled merges, and no part leaves below the lowest.
        """
        gamma = total / (len(parts) - 1)
        reach = max(abs(each.gamma - gamma.value) + each.margin for each in earlier)
        return cls(total, parts, max(0.0, reach - _noise(gamma)))


def _noise(gamma: Estimate) -> float:
    """How far an estimate may well be from its true value."""
    return tuning.DOUBT_ERRORS * gamma.error


def above(higher: Estimate, lower: Estimate, errors: float = 0.0) -> bool:
    """Whether one γ is above another by more than this many standard errors of their difference."""
    gap = higher.value - lower.value - TOLERANCE
    return gap > 0 and (not errors or gap > errors * (higher - lower).error)


def pooled(merge: SampledMerge, errors: float = 0.0) -> SampledMerge:
    """The merge, with each part that is not `above` it replaced by its own parts. Total correlations add up."""
    while True:
        at, weakest = min(enumerate(merge.parts), key=lambda each: each[1].gamma)
        if not isinstance(weakest, SampledMerge) or above(weakest.estimate, merge.estimate, errors):
            return merge
        parts = [*merge.parts[:at], *weakest.parts, *merge.parts[at + 1 :]]
        merge = SampledMerge.replacing((merge, weakest), merge.total + weakest.total, parts)


def merges_of(root: Subtree) -> list[SampledMerge]:
    """The merges of a tree, each after its parts."""
    return [merge for merge in root.merges() if isinstance(merge, SampledMerge)][::-1]


def rebuilt(root: Subtree, remake: Callable[[SampledMerge, list[Subtree]], Subtree]) -> Subtree:
    """The tree in which ``remake`` replaces each merge, given the replacements of its parts."""
    made: dict[Subtree, Subtree] = {}
    for merge in merges_of(root):
        made[merge] = remake(merge, [made.pop(part, part) for part in merge.parts])
    return made.get(root, root)
