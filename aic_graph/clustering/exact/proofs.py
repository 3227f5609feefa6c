"""Proving the highest merges of a component whose joins are not finished."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ...hierarchy.level import TOLERANCE, Level
from ...hierarchy.ties import Promise
from .. import tuning
from ..bounded.guessing import GuessingJoiner
from ..bounded.tree import BoundedTree
from ..context import SearchContext
from ..joining.ceilings import peeling_ceiling
from ..joining.pair_queue import PairQueue
from .floor import Floor


class Proofs:
    """Releases each merge once, when a ceiling shows that no group of the remaining blocks can beat it."""

    def __init__(self, variables: Sequence[int], floor: Floor) -> None:
        self._variables, self._floor = variables, floor
        self.so_far: tuple[float, list[Level]] = math.inf, []
        """A ceiling on everything unproved, and the merges above it, in the source's own ``variables``."""

    @property
    def complete(self) -> bool:
        """Whether every merge above the floor has been released."""
        return self.so_far[0] <= self._floor.value

    def by_peeling(self, context: SearchContext, queue: PairQueue, start: float) -> list[Level | Promise]:
        """Release the merges above a ceiling on those still to come, found from ``start`` upwards."""
        levels, start = queue.levels(), max(start, self._floor.value)
        give_up = max([start, *(level.gamma for level in self._unreleased(levels))]) + TOLERANCE
        return self.release(levels, peeling_ceiling(context.within(tuning.CHEAP_STATES), queue.blocks, start, give_up))

    def by_bounded_trees(self, context: SearchContext) -> Iterator[Level | Promise]:
        """Build the bounded method's tree, and release the levels that it proves.

        Often the hard entropies are those of sets that do not merge, and a bound is enough to rule them out.
        """
        for max_states in tuning.PROOF_STATES:
            if self.complete:
                return
            tree = BoundedTree.grow(GuessingJoiner(context.within(max_states), self._floor.value))
            tree.tighten(context.within(max_states))
            levels = tree.levels()
            yield from self.release(levels, next((level.bounds[1] for level in levels if level.bounds), -math.inf))
            if len(tree.unsettled) > tuning.FEW_UNSETTLED:
                return

    def release(self, levels: list[Level], ceiling: float) -> list[Level | Promise]:
        """Those of ``levels`` that lie above a new ceiling on everything unproved, and then that promise."""
        if ceiling >= self.so_far[0]:
            return []
        proved = [
            each.renumbered(self._variables) for each in self._unreleased(levels) if each.gamma > ceiling + TOLERANCE
        ]
        self.so_far = ceiling, self.so_far[1] + proved
        return [*proved, Promise(ceiling)]

    def _unreleased(self, levels: list[Level]) -> list[Level]:
        return [level for level in levels if level.gamma <= self.so_far[0] + TOLERANCE]
