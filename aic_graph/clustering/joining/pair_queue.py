"""The blocks so far, and which two of them to join next."""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from ..._bits import lowest, members
from ...hierarchy.level import Level
from .. import tuning
from ..context import SearchContext
from .ceilings import unpeeled
from .insertion import FloorJoiner
from .tree import Pair, Subtree

_Entry: TypeAlias = tuple[float, bool, int, int, list[tuple[float, int]]]
"""A pair's negated bound, whether it is only a waiting variable, a variable of each tree, and the pairs behind it.

Those are the first tree's weaker pairs, each as a negated bound and a variable of the other tree, with the best last.
They enter the queue one at a time, since most are joined before their turn comes.
"""


class PairQueue:
    """Disjoint hierarchies, with a queue of the neighbouring pairs that seem to share most.

    The queue holds lower bounds, which stay true as blocks grow. It only saves work: any order of joins
    gives the same hierarchy, and a good order needs few repairs.

    At first the queue holds only the variables, each at an upper bound on what it shares with the variables before
    it. A variable's pairs are measured when it comes to the front, so an early stop never measures the weak ones.
    """

    def __init__(self, context: SearchContext) -> None:
        self._context, self._oracle = context.within(tuning.CHEAP_STATES), context.oracle
        self.roots = {v: Subtree.leaf(1 << v) for v in range(self._oracle.size)}
        """Each tree that is still to be joined, by one of its variables."""
        self._peeled: list[Subtree] = []
        self._below_floor = 0
        self._untouched = True  # no pair has been looked at
        self._key = list(range(self._oracle.size))  # for each variable, the key of its tree in `roots`
        self._earlier: dict[int, int] = {}
        self._queue: list[_Entry] = []
        earlier = 0
        for v, ceiling in self._oracle.ordered_variable_bounds():
            if earlier:
                self._earlier[v] = earlier
                self._queue.append((-ceiling, True, v, v, []))
            earlier |= 1 << v
        heapq.heapify(self._queue)

    @property
    def blocks(self) -> list[int]:
        """The variables of each of the `roots`."""
        return [root.mask for root in self.roots.values()]

    @property
    def best_pending_bound(self) -> float:
        """The highest bound in the queue. Before any pair has been measured, it is a ceiling on every merge."""
        return -self._queue[0][0] if self._queue else 0.0

    @property
    def intact(self) -> bool:
        """Whether each variable is in one tree, which an interrupt may have left untrue."""
        return sum(tree.mask for tree in self._trees) == (1 << self._oracle.size) - 1

    def tree(self, floor: float = -math.inf) -> Subtree:
        """The whole tree, once `joins` has ended. Trees that were peeled off join the last one in a loose merge."""
        return Subtree(floor, self._trees) if self._peeled else self._trees[0]

    def levels(self) -> list[Level]:
        """The merges of all trees, highest first."""
        merges = (node for tree in self._trees if tree.parts for node in tree.merges())
        return sorted((node.level() for node in merges), key=lambda level: -level.gamma)

    def joins(self, joiner: FloorJoiner) -> Iterator[Subtree]:
        """Join the best pair and yield its tree, until the merges above the joiner's floor are all known.

        If a join raises, the trees are as before it, and `joins` may be called again.
        """
        while pair := self.next_pair(joiner.floor):
            union = joiner.join(pair)
            self.replace((pair.a, pair.b), union)
            yield union

    def next_pair(self, floor: float) -> Pair | None:
        """The best pair, or None if no more joins are needed to know the merges above ``floor``.

        Once no pair seems to share more than the floor, the trees that can be peeled off at the floor are set aside.
        Peeling is costly, so it is tried only before the 1st, 2nd, 4th, 8th, … of the joins that remain.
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
            value, waiting, u, v, behind = queue[0]
            if not waiting and key[u] != key[v] and key[u] in roots and key[v] in roots:
                return Pair(-value, roots[key[u]], roots[key[v]])
            heapq.heappop(queue)
            if waiting and key[u] in roots:
                self._offer(key[u], self._oracle.neighbours(1 << u) & self._earlier[u])
            else:
                self._push_best(u, behind)
        return None

    def tree_of(self, variable: int) -> Subtree | None:
        """The one of the `roots` that holds a variable, unless it was set aside below the floor."""
        return self.roots.get(self._key[variable])

    def replace(self, trees: Sequence[Subtree], union: Subtree) -> None:
        """Put ``union`` in the place of some trees, and look again at the pairs near where they met."""
        *smaller, largest = sorted((tree.mask for tree in trees), key=int.bit_count)
        key, added = self._key[lowest(largest)], union.mask ^ largest
        for mask in smaller:
            del self.roots[self._key[lowest(mask)]]
        self.roots[key] = union
        for v in members(added):
            self._key[v] = key
        self._offer(key, self._oracle.neighbours(added))

    @property
    def _trees(self) -> list[Subtree]:
        return [*self.roots.values(), *self._peeled]

    def _offer(self, key: int, variables: int) -> None:
        """Queue the pairs of one tree with the others that hold ``variables``."""
        self._untouched = False
        self._context.check_cancelled()
        own, roots = self.roots[key].mask, self.roots
        variables &= ~own
        if 4 * variables.bit_count() > len(roots):  # testing every tree is then quicker than listing the variables
            others = [other for other, tree in roots.items() if tree.mask & variables]
        else:
            others = [other for other in dict.fromkeys([self._key[v] for v in members(variables)]) if other in roots]
        bounds = self._oracle.mi_lower_bounds([roots[other].mask for other in others], own, self._context.max_states)
        self._push_best(key, sorted(zip([-bound for bound in bounds], others, strict=True), reverse=True))

    def _push_best(self, variable: int, pairs: list[tuple[float, int]]) -> None:
        """Queue the best of a tree's pairs that is not yet joined, with the others behind it."""
        key, own = self._key, self._key[variable]
        while pairs:
            value, other = pairs.pop()
            if key[other] != own:
                heapq.heappush(self._queue, (value, False, variable, other, pairs))
                return
