"""A complete tree of merges chosen by estimates, with proved bounds on each merge."""

from __future__ import annotations

import math
from collections.abc import Container

from ..._bits import members
from ...errors import TimeLimitExceeded
from ...hierarchy.level import TOLERANCE, Level
from ...oracles.protocol import Oracle
from ..context import Callback, SearchContext, nothing
from ..joining.ceilings import bounded_gains, merge_ceiling
from ..joining.pair_queue import PairQueue
from ..joining.tree import Subtree
from .guessing import GuessingJoiner
from .intervals import BoundedMerge, interval_levels


class BoundedTree:
    """A tree over all of an oracle's variables, with bounds on each merge.

    A merge that is known to lie below ``floor`` needs no narrower bounds.
    """

    def __init__(self, oracle: Oracle, root: Subtree, exact: Container[Subtree] = (), floor: float = -math.inf) -> None:
        """The merges that are not ``exact`` start with the roughest bounds."""
        self._size, self._floor = oracle.size, floor
        nodes = list(root.merges())[::-1]
        ceilings = [] if all(node in exact for node in nodes) else _variable_ceilings(oracle)

        def bounds(node: Subtree) -> tuple[float, float]:
            if node in exact:
                return (node.gamma, node.gamma) if node.gamma > floor + TOLERANCE else (0.0, floor)
            # A block adds to a group at most what its variables can, and a group's first block adds nothing.
            return 0.0, sorted(sum(ceilings[v] for v in members(part.mask)) for part in node.parts)[-2]

        self.merges = [BoundedMerge(node, *bounds(node)) for node in nodes]
        """Each after those of its parts."""

    @classmethod
    def grow(cls, joiner: GuessingJoiner, merged: Callback = nothing) -> BoundedTree:
        """Join the variables as the exact method does. What was built without a guess keeps its exact values."""
        context, floor = joiner.evaluator.context, joiner.floor
        queue = PairQueue(context)
        for _ in queue.joins(joiner):
            merged()
        root = queue.tree(floor)
        exact = {node for tree in joiner.exact_trees for node in tree.merges()}
        if root not in queue.roots.values():  # its parts were peeled off at the floor
            exact.add(root)
        return cls(context.oracle, root, exact, floor)

    def levels(self) -> list[Level]:
        """The levels, with an interval on each that is not proved."""
        return list(interval_levels(self._size, [(range(self._size), self.merges)]))

    @property
    def unsettled(self) -> list[BoundedMerge]:
        """The merges whose bounds have not met."""
        return [merge for merge in self.merges if merge.upper - max(merge.lower, self._floor) > TOLERANCE]

    @property
    def width(self) -> float:
        """The sum, over the blocks that merge, of the width of their level's interval."""
        n_blocks, total = self._size, 0.0
        for level in self.levels():
            merged = sum(len(group) - 1 for group in level.groups) if level.gamma else n_blocks - 1
            n_blocks -= merged
            total += (level.bounds[1] - level.bounds[0]) * merged if level.bounds else 0.0
        return total

    def tighten(self, context: SearchContext) -> None:
        """Narrow each merge's bounds, highest ceiling first. It may be stopped at any point."""
        for merge in sorted(self.unsettled, key=lambda merge: -merge.upper):
            first, *rest = (part.mask for part in merge.node.parts)
            merge.lower = max(merge.lower, sum(bounded_gains(context, first, rest)) / len(rest))
            if len(rest) == 1:
                (ceiling,) = bounded_gains(context, first, rest, upper=True)
            else:
                ceiling = merge_ceiling(context, [first, *rest], max(merge.lower, self._floor))
            merge.upper = max(merge.lower, min(merge.upper, ceiling))


def _variable_ceilings(oracle: Oracle) -> list[float]:
    """What each variable can share with all the others; infinity if there is no time to find out."""
    try:
        return oracle.variable_upper_bounds()
    except TimeLimitExceeded:
        return [math.inf] * oracle.size
