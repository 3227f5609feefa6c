"""Choosing an order of elimination, and knowing its cost, before any table is touched."""

from __future__ import annotations

import functools
import heapq
import math
import operator
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..._bits import members
from .. import tuning
from ..caches import LongCache

listed = functools.lru_cache(tuning.REMEMBERED)(members)
"""`members`, remembered, since plans meet the same small sets again and again. The lists are not to be changed."""


class Sizes(dict[int, int]):
    """The number of joint states of each set of variables, by bit mask, worked out on first use."""

    def __init__(self, cards: Sequence[int]) -> None:
        super().__init__()
        self.cards = cards
        self._by_card: dict[int, int] = {}
        for v, card in enumerate(cards):
            self._by_card[card] = self._by_card.get(card, 0) | 1 << v

    def states(self, mask: int) -> int:
        """The sum of the variables' numbers of states."""
        return mask and sum([card * (mask & variables).bit_count() for card, variables in self._by_card.items()])

    def __missing__(self, mask: int) -> int:
        if len(self) > tuning.REMEMBERED:
            self.clear()
        size = 1
        for card, variables in self._by_card.items():
            size *= card ** (mask & variables).bit_count()
        self[mask] = size
        return size


class _LongSizes(LongCache, Sizes):
    """The same, for a long network."""


def sizes_of(cards: Sequence[int]) -> Sizes:
    """The `Sizes` of some variables, in the form that is quicker for so many."""
    return _LongSizes(cards) if len(cards) > tuning.LONG_NETWORK else Sizes(cards)


class Plan(NamedTuple):
    """Steps that each multiply some tables and sum the product down to a scope.

    Tables are numbered from 0: first the inputs, then the result of each step. The last is the answer.
    """

    steps: list[tuple[Sequence[int], int]]
    peak: int
    """The most entries of any table that it builds."""
    work: float
    """Roughly the number of multiplications; infinite if the plan is unfinished."""
    widest: int = 1
    """The most joint states of the variables of one step."""


def plan_elimination(
    scopes: Sequence[int], keep: int, sizes: Sizes, largest: float, check_cancelled: Callable[[], None] = lambda: None
) -> Plan:
    """A greedy plan for summing the product of tables with these ``scopes`` down to ``keep``.

    It eliminates the smallest table first. If the work is large beside that of planning, it also tries
    the least fill, and takes the better plan.
    A plan ends, unfinished, before a step whose result would have more than ``largest`` entries.
    """
    everything = functools.reduce(operator.or_, scopes, 0)
    if sizes[everything] * len(scopes) <= min(tuning.UNPLANNED_WORK, largest):
        return Plan([(list(range(len(scopes))), keep)], sizes[keep], sizes[everything], sizes[everything])
    plan = greedy_plan(scopes, keep, sizes, largest, by_fill=False, check_cancelled=check_cancelled)
    if plan.work < tuning.PLANNING_WORK * len(scopes):
        return plan
    other = greedy_plan(scopes, keep, sizes, largest, by_fill=True, check_cancelled=check_cancelled)
    return min(plan, other, key=lambda each: each.work)


def greedy_plan(
    scopes: Sequence[int],
    keep: int,
    sizes: Sizes,
    largest: float,
    by_fill: bool,
    check_cancelled: Callable[[], None] = lambda: None,
) -> Plan:
    """Eliminate first the variable that leaves the smallest table, or that joins the fewest of its neighbours."""
    followed = -1 if by_fill else ~keep
    near: dict[int, int] = {}
    holders: dict[int, int] = {}  # the tables that mention a variable, as a mask; spent ones are masked by `alive`
    for t, scope in enumerate(scopes):
        for v in listed(scope & followed):
            near[v] = near.get(v, 0) | scope
            holders[v] = holders.get(v, 0) | 1 << t

    def cost(v: int) -> int:
        if by_fill:  # the weight of the edges that it would add; slow on a large model
            check_cancelled()
            return sum([sizes.cards[u] * sizes.states(near[v] & ~near[u]) for u in listed(near[v])])
        return sizes[near[v]] // sizes.cards[v]

    def entry(v: int) -> tuple[int, int, int, int]:
        # Round a ring, every step costs the same. Taking every other variable first then gives sums over aligned arcs
        # of 2, 4, 8, … tables, and a later plan needs only a few of those.
        turn = (v + 1) & -(v + 1) if near[v].bit_count() == 3 else 0
        return costs[v], sizes[near[v]], turn, v

    costs = {v: cost(v) for v in near if not keep >> v & 1}
    queue = [entry(v) for v in costs]
    heapq.heapify(queue)
    scopes, alive = list(scopes), (1 << len(scopes)) - 1
    steps: list[tuple[Sequence[int], int]] = []
    peak, work, widest = 1, 0, 1
    while costs:
        c, _, _, v = heapq.heappop(queue)
        if costs.get(v) != c:
            continue
        used, union = holders[v] & alive, near[v]
        alive ^= used
        out = union
        for u in listed(union & ~keep):  # v goes, and with it every hidden variable that no other table mentions
            if not holders[u] & alive:
                del costs[u]
                out ^= 1 << u
        if sizes[out] > largest:
            return Plan(steps, sizes[out], math.inf)
        result = 1 << len(scopes)
        alive |= result
        scopes.append(out)
        steps.append((listed(used), out))
        peak, work, widest = max(peak, sizes[out]), work + sizes[union], max(widest, sizes[union])
        changed = out
        for u in listed(out & followed):
            holders[u] |= result
            near[u] = near[u] & ~union | out
            if by_fill:
                changed |= near[u]
        for u in listed(changed & ~keep):
            if costs[u] != (c := cost(u)):
                costs[u] = c
                heapq.heappush(queue, entry(u))
    if not steps or alive & (alive - 1):
        inputs, out = members(alive), 0
        for t in inputs:
            out |= scopes[t]
        steps.append((inputs, out))
        peak, work = max(peak, sizes[out]), work + sizes[out]
    return Plan(steps, peak, work, max(widest, peak))
