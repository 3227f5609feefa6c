"""Bounds on the mutual information of two sets, from the variables near where they meet.

Information can only grow with its arguments. So subsets give lower bounds, and supersets give upper ones:
observing a hidden variable cuts the group that it lies in, and with it the cost.
"""

from __future__ import annotations

import bisect
import contextlib
import heapq
import itertools
import math
from collections.abc import Iterator

from ..._bits import mask_of, members
from ...budget import OutOfReach
from ...factors import tuning
from ...factors.caches import new_cache
from ...factors.exact.terms import Signed, Terms
from ...factors.structure import Group
from .families import Families


class Bounds:
    """Exact values within ``max_states``, and bounds beyond it. All sets given are disjoint."""

    def __init__(self, terms: Terms, families: Families) -> None:
        self._terms, self._structure, self._families = terms, terms.structure, families
        self._exact: dict[tuple[int, int], float] = new_cache(len(self._structure.scopes))
        self._found: dict[tuple[tuple[int, int], bool], tuple[float, float]] = {}  # each bound, with its max_states
        self._lengths: dict[int, list[tuple[int, float]]] = {}

    def exact(self, a: int, b: int, max_states: float) -> float:
        """I(a; b). Raises `OutOfReach` beyond ``max_states``."""
        key = (a, b) if a < b else (b, a)
        value = self._exact.get(key)
        if value is None:
            if len(self._exact) > tuning.REMEMBERED:
                self._exact.clear()
            if a.bit_count() > b.bit_count():
                a, b = b, a
            # Only the members of the larger set that screen it off from the smaller one matter. Many sets have the
            # same such members, so the value is remembered under those too.
            b = self._structure.facing(b, a)
            near = (a, b) if a < b else (b, a)
            value = self._exact.get(near) if b else 0.0
            if value is None and (value := self._families.information(a, b)) is None:
                value = max(0.0, self._terms.total(self._terms.of_information(a, b), max_states))
            self._exact[key] = self._exact[near] = value
        return value

    def _within(self, a: int, b: int, max_states: float) -> float | None:
        try:
            return self.exact(a, b, max_states)
        except OutOfReach:
            return None

    def mi_lower_bound(self, a: int, b: int, max_states: float) -> float:
        return max(0.0, self._bound(a, b, max_states, upper=False))

    def mi_upper_bound(self, a: int, b: int, max_states: float) -> float:
        return max(0.0, self._bound(a, b, max_states, upper=True))

    def _bound(self, a: int, b: int, max_states: float, upper: bool) -> float:
        """The exact value if it is within ``max_states``, or else the best bound found so far."""
        pair = (a, b) if a < b else (b, a)
        best, tried = self._found.get((pair, upper), (None, -1))
        if best is not None and max_states <= tried:
            return self._exact.get(pair, best)
        value = self._within(a, b, max_states)
        if value is not None:
            return value
        if best is None:
            best = math.log2(min(self._structure.sizes[a], self._structure.sizes[b])) if upper else 0.0
        with contextlib.suppress(OutOfReach):
            self._terms.check_normaliser(max_states)
            best = (
                min(best, self._from_supersets(a, b, max_states))
                if upper
                else max(best, self._from_subsets(a, b, max_states))
            )
        self._found[pair, upper] = best, max_states
        return best

    def _from_subsets(self, a: int, b: int, max_states: float) -> float:
        """The information between as many of the two sets' nearest variables as fit ``max_states``."""
        a, b = self._facing(a, b)
        tables = self._structure.relevant_to_both(a, b)

        def towards(start: int, goal: int) -> Iterator[tuple[float, int]]:
            return (each for each in self._by_distance(start, goal, tables) if goal >> each[1] & 1)

        nearest = [v for _, v in itertools.islice(heapq.merge(towards(a, b), towards(b, a)), tuning.NEAR_VARIABLES)]

        def terms(count: int) -> Signed:
            chosen = mask_of(nearest[:count])
            return self._terms.of_information(a & chosen, b & chosen)

        # Variables whose joint states are within the limit are sure to fit. More may fit if they fall into several
        # groups, but that takes time to find out, and is tried only when the limit is large.
        room, sizes = self._terms.room(max_states), self._structure.sizes
        counts = range(1, len(nearest) + 1)
        count = bisect.bisect_right(counts, room, key=lambda n: sizes[mask_of(nearest[:n])])
        if max_states >= tuning.SEARCH_STATES:
            count = bisect.bisect_right(counts, room, lo=count, key=lambda n: self._terms.widest(terms(n)))
        while count > 1:
            try:
                return max(0.0, self._terms.total(terms(count), max_states))
            except OutOfReach:
                count = count * 2 // 3
        return 0.0

    def _from_supersets(self, a: int, b: int, max_states: float) -> float:
        """An upper bound from I(a; b) = H(a) − Σ H(v | b and the variables of a before v), over the variables v of a.

        The smaller set is taken for a. If the two are of about one size, each is tried.
        """

        def from_side(own: int, other: int) -> float:
            bound = self._entropy_at_most(own, max_states)
            for v in members(own):
                bound -= self._uncertainty_at_least(v, other, max_states)
                other |= 1 << v
            return bound

        a, b = sorted(self._facing(a, b), key=self._structure.sizes.__getitem__)
        if not a:
            return 0.0
        alike = b.bit_count() <= 3 * a.bit_count()
        return min(from_side(a, b), from_side(b, a)) if alike else from_side(a, b)

    def _entropy_at_most(self, subset: int, max_states: float) -> float:
        signed = self._terms.of_entropy(subset, 0)
        try:
            if self._structure.potentials:
                return self._terms.total(signed, max_states)
            return sum(self._term_at_most(group, max_states) for group in signed)
        except OutOfReach:
            return self._chain_at_most(members(subset), 0, max_states)

    def _term_at_most(self, group: Group, max_states: float) -> float:
        """Without potentials, a group's term is Σ H(v | the boundary before v) over its observed children v."""
        try:
            return self._terms.total({group: 1}, max_states)
        except OutOfReach:
            tables, boundary = group
            if tables & self._structure.potentials:
                raise
        order = self._structure.parents_first(boundary)
        children = [v for v in order if self._structure.own_table[v] & tables]
        return sum(self._chain_at_most([v], mask_of(order[: order.index(v)]), max_states) for v in children)

    def _chain_at_most(self, variables: list[int], given: int, max_states: float) -> float:
        """An upper bound on H(variables | given), one variable at a time."""
        bound = 0.0
        for v in variables:
            bound += self._single_at_most(v) - (self.mi_lower_bound(1 << v, given, max_states) if given else 0.0)
            given |= 1 << v
        return bound

    def _single_at_most(self, v: int) -> float:
        if (entropy := self._families.entropy(v)) is not None:
            return entropy
        states = self._structure.sizes[1 << v]
        try:
            return self._terms.total(self._terms.of_entropy(1 << v, 0), states)
        except OutOfReach:
            return math.log2(states)

    def _uncertainty_at_least(self, v: int, given: int, max_states: float) -> float:
        """A lower bound on H(v | given), by observing as well whatever lies round a hidden region near v."""
        terms, own = self._terms, 1 << v
        with contextlib.suppress(OutOfReach):
            return terms.total(terms.of_entropy(own, given), max_states)
        with contextlib.suppress(OutOfReach):
            return terms.total(terms.of_entropy(own, self._surroundings(v, given, max_states, apart=False)), max_states)
        # Even the Markov blanket is too large. Only one term has v hidden, so bound that and compute the others.
        with contextlib.suppress(OutOfReach):
            signed = terms.of_entropy(own, self._surroundings(v, given, max_states, apart=True))
            known = terms.total({group: count for group, count in signed.items() if count > 0}, max_states)
            return max(0.0, known - sum(self._term_at_most(group, max_states) for group in signed if signed[group] < 0))
        return 0.0

    def _surroundings(self, v: int, given: int, max_states: float, apart: bool) -> int:
        """``given`` and the boundary of a region grown from v, nearest first, while it fits ``max_states``.

        If ``apart``, only each of the pieces into which observing v cuts the region has to fit.
        """
        structure, own = self._structure, 1 << v
        sizes, tables = structure.sizes, structure.relevant_to_both(own, given)
        room = self._terms.room(max_states) / (1 if apart else sizes[own])
        hidden, scope = own, structure.scope(structure.tables_of[v] & tables)

        def fits(u: int) -> bool:
            start, observed = structure.tables_of[u] & tables, ~(hidden | 1 << u)
            if apart:
                return sizes[structure.spread(start, tables, observed | own)[1]] <= room
            return sizes[(scope | structure.scope(start)) & observed] <= max(room, sizes[scope & ~hidden])

        near = (u for _, u in self._by_distance(own, given, tables) if not given >> u & 1)
        waiting = list(itertools.islice(near, tuning.NEAR_VARIABLES))
        while (u := next((u for u in waiting if scope >> u & 1 and fits(u)), None)) is not None:
            waiting.remove(u)
            hidden, scope = hidden | 1 << u, scope | structure.scope(structure.tables_of[u] & tables)
        return given | scope & ~hidden

    def _facing(self, a: int, b: int) -> tuple[int, int]:
        """The two sets without the members that the rest of their own set screens off from the other."""
        b = self._structure.facing(b, a)
        return self._structure.facing(a, b), b

    def _by_distance(self, start: int, goal: int, tables: int) -> Iterator[tuple[float, int]]:
        """The other variables of ``tables``, nearest to ``start`` first, where strong edges are short."""
        tables_of = self._structure.tables_of
        queue, seen = [(0.0, v) for v in members(start)], set()
        while queue:
            distance, v = heapq.heappop(queue)
            if v in seen:
                continue
            seen.add(v)
            if not start >> v & 1:
                yield distance, v
            if goal >> v & 1:
                distance += tuning.SCREENED_DISTANCE
            for u, length in self._edges(v):
                if u not in seen and tables_of[u] & tables_of[v] & tables:
                    heapq.heappush(queue, (distance + length, u))

    def _edges(self, v: int) -> list[tuple[int, float]]:
        """Each neighbour of v, with a length that grows as the share of information that they have falls."""
        if v not in self._lengths:
            structure, edges = self._structure, []
            for u in members(structure.scope(structure.tables_of[v]) ^ 1 << v):
                max_states = structure.sizes[1 << u | 1 << v]
                shared = self._within(1 << u, 1 << v, max_states) or 0.0
                most = min(self._single_at_most(u), self._single_at_most(v))
                edges.append((u, -math.log(min(1.0, shared / (abs(most) + 1e-9) + 0.001))))
            self._lengths[v] = edges
        return self._lengths[v]
