"""The blocks so far, and which two of them to join next."""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Iterator

from ..._bits import lowest, members
from ...hierarchy.level import Level
from .. import tuning
from ..context import SearchContext
from .ceilings import unpeeled
from .insertion import FloorJoiner
from .tree import Pair, Subtree


class PairQueue:
    """Disjoint hierarchies, with a queue of the neighbouring pairs that seem to share most.

    The queue holds lower bounds, which stay true as blocks grow. It only saves work: any order of joins
    gives the same hierarchy, and a good order needs few repairs.

    A variable first waits in the queue at a ceiling on what it shares with earlier ones. Its pairs with those are
    looked at when the queue has come down to there.
    """

    def __init__(self, context: SearchContext) -> None:
        self._context, self._oracle = context.within(tuning.CHEAP_STATES), context.oracle
        self.roots = {v: Subtree.leaf(1 << v) for v in range(self._oracle.size)}
        """Each tree that is still to be joined, by one of its variables."""
        self._peeled: list[Subtree] = []
        self._below_floor = 0
        self._untouched = True  # no pair has been looked at
        self._key = list(range(self._oracle.size))
        self._earlier: dict[int, int] = {}
        self._queue: list[tuple[float, bool, int, int]] = []
        earlier = 0
        for v, ceiling in self._oracle.ordered_variable_bounds():
            if earlier:
                self._earlier[v] = earlier
                self._queue.append((-ceiling, True, v, v))
            earlier |= 1 << v
        heapq.heapify(self._queue)

    @property
    def blocks(self) -> list[int]:
        """The variables of each of the `roots`."""
        return [root.mask for root in self.roots.values()]

    @property
    def best_pending_bound(self) -> float:
        """The most that the next pair can seem to share. Until a pair is looked at, no merge is higher."""
        return -self._queue[0][0] if self._queue else 0.0

    @property
    def intact(self) -> bool:
        """Whether each variable is in one tree, which an interrupt may have left untrue."""
        return sum(tree.mask for tree in self._trees) == (1 << self._oracle.size) - 1

    def tree(self, floor: float = -math.inf) -> Subtree:
        """Once `joins` has ended, the one tree that is left, under a loose merge with those peeled off."""
        return Subtree(floor, self._trees) if self._peeled else self._trees[0]

    def levels(self) -> list[Level]:
        """The merges of all trees, highest first."""
        merges = (node for tree in self._trees if tree.parts for node in tree.merges())
        return sorted((node.level() for node in merges), key=lambda level: -level.gamma)

    def joins(self, joiner: FloorJoiner) -> Iterator[Subtree]:
        """Join the best pair and yield its tree, until the merges above the joiner's floor are all known.

        If a join raises, the trees are as before it, and `joins` may be called again.
        """
        while pair := self._next_pair(joiner.floor):
            union = joiner.join(pair)
            self._replace(pair, union)
            yield union

    def _next_pair(self, floor: float) -> Pair | None:
        """The best pair, or None if no more joins are needed to know the merges above ``floor``.

        Below the floor, the trees that peel off are first set aside. That is tried ever more rarely.
        """
        if len(self.roots) > 1 and floor > -math.inf and not self.pair_above(floor):
            self._below_floor += 1
            if self._below_floor.bit_count() == 1:
                core = 0 if self._untouched else unpeeled(self._context, self.blocks, floor)
                self._peeled += [self.roots.pop(key) for key in list(self.roots) if not core >> key & 1]
        if len(self.roots) < 2:
            return None
        return self.pair_above(-math.inf) or Pair(0.0, *itertools.islice(self.roots.values(), 2))

    def pair_above(self, floor: float) -> Pair | None:
        """The best pair in the queue, if it seems to share more than ``floor``."""
        queue, key, roots = self._queue, self._key, self.roots
        while queue and -queue[0][0] > floor:
            value, waiting, u, v = queue[0]
            if not waiting and key[u] != key[v] and key[u] in roots and key[v] in roots:
                return Pair(-value, roots[key[u]], roots[key[v]])
            heapq.heappop(queue)
            if waiting and key[u] in roots:
                self._offer(key[u], self._oracle.neighbours(1 << u) & self._earlier[u])
        return None

    def _replace(self, pair: Pair, union: Subtree) -> None:
        """Put ``union`` in the place of two trees, and look again at the pairs near where they met."""
        small, large = sorted((pair.a.mask, pair.b.mask), key=int.bit_count)
        key = self._key[lowest(large)]
        del self.roots[self._key[lowest(small)]]
        self.roots[key] = union
        for v in members(small):
            self._key[v] = key
        self._offer(key, self._oracle.neighbours(small))

    @property
    def _trees(self) -> list[Subtree]:
        return [*self.roots.values(), *self._peeled]

    def _offer(self, key: int, variables: int) -> None:
        """Queue the pairs of one tree with the others that hold ``variables``."""
        self._untouched = False
        self._context.check_cancelled()
        own, keys = self.roots[key].mask, self._key
        others = [k for k in dict.fromkeys([keys[v] for v in members(variables & ~own)]) if k in self.roots]
        blocks = [self.roots[other].mask for other in others]
        for other, value in zip(
            others, self._oracle.mi_lower_bounds(blocks, own, self._context.max_states), strict=True
        ):
            heapq.heappush(self._queue, (-value, False, key, other))
