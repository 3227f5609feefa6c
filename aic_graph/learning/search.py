"""Hill climbing over directed acyclic graphs, on the likelihood less what chance would gain."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np

from ..tables.chance import critical, in_bits, surprise
from ..tables.counting import Counts, Pairs
from .forest import heaviest_forest

Parents: TypeAlias = frozenset[int]
_Move: TypeAlias = dict[int, Parents]
"""The new parents of one variable, or of the two ends of an edge that is reversed."""

_CANDIDATES = 15  # a variable's parents come from so many of its strongest pairs, and from its triples
_LARGEST_TABLE = 2**14  # entries, for a variable with several parents
_LARGEST_CLIQUE = 2**12  # joint states; with more, exact clustering can take minutes
_THINNING_STEPS = 25  # each round of thinning removes one in so many of the edges that it could
_LEAST_GAIN = 1e-6


class Search:
    """From the empty graph, make the best move until none helps: add, remove, swap or reverse an edge, or add two.

    A family's score is its G statistic, less the value that chance reaches in the best of all such families.
    Adding two parents at once finds dependence that no pair shows. Rows that were ``resampled`` with replacement
    hold the chance dependence of the data and that of the resampling, so the mean G of chance is taken off once more.
    """

    def __init__(
        self, counts: Counts, pairs: Pairs, triples: list[tuple[int, int, int]], max_parents: int, resampled: bool
    ) -> None:
        size = len(counts.cards)
        self._counts, self._max_parents, self._resampled = counts, max_parents, resampled
        self._surprise = float(surprise(size))
        strength = self._strength = pairs.g - critical(pairs.freedom, self._surprise)
        self._candidates = [
            set(np.argsort(-row, kind="stable")[: _CANDIDATES + 1].tolist()) - {v} for v, row in enumerate(strength)
        ]
        self._couples: list[list[Parents]] = [[] for _ in range(size)]
        for triple in triples:
            for v in triple:
                self._couples[v].append(frozenset(triple) - {v})
                self._candidates[v] |= self._couples[v][-1]
        self._parents: list[Parents] = [frozenset()] * size
        self._scores: dict[tuple[int, Parents], float] = {}

    @property
    def parents(self) -> list[list[int]]:
        """The parents of each variable so far."""
        return [sorted(parents) for parents in self._parents]

    def climb(self, advance: Callable[[float], None]) -> None:
        """Make moves until none helps. ``advance`` is told roughly the share done."""
        size, steps = len(self._parents), 0
        moves = []
        for v in range(size):
            moves.append(self._improvements(v))
            advance(0.3 * v / size)
        while move := self._best(moves):
            touched = {u for v, parents in move.items() for u in (v, *self._parents[v], *parents)}
            for v, parents in move.items():
                self._parents[v] = parents
            for v in touched | {v for v, parents in enumerate(self._parents) if parents & move.keys()}:
                moves[v] = self._improvements(v)
            steps += 1
            advance(0.3 + 0.7 * steps / (steps + size / 2))

    def thin(self, check_cancelled: Callable[[], None]) -> list[tuple[float, int, int]]:
        """Remove edges where the graph is too dense to cluster exactly, those that add least to the score first.

        The strongest spanning forest of the graph always stays, so that no variable loses its main link.
        Returns each removed edge as (the bits that it added, parent, child).
        """
        strength = np.full(self._strength.shape, -np.inf)
        for v, parents in enumerate(self.parents):
            strength[v, parents] = strength[parents, v] = self._strength[v, parents]
        forest = set(map(frozenset, heaviest_forest(strength)))
        removed = []
        while crowded := self._crowded():
            losses = sorted(
                (self._score(v, parents) - self._score(v, parents - {u}), v, u)
                for v, parents in enumerate(self._parents)
                for u in parents
                if not crowded.isdisjoint((u, v)) and {u, v} not in forest
            )
            if not losses:
                break
            # A variable loses one parent at a time, since that changes the worth of its others.
            weakest_parent = {v: u for _, v, u in reversed(losses[: 1 + len(losses) // _THINNING_STEPS])}
            for v, u in weakest_parent.items():
                before = self._information(v)
                self._parents[v] -= {u}
                removed.append((before - self._information(v), u, v))
            check_cancelled()
        return removed

    def _information(self, v: int) -> float:
        """The bits that a variable shares with its parents, less what chance adds."""
        g, freedom, rows = self._counts.family(v, sorted(self._parents[v]))
        return float(in_bits(g - freedom, rows))

    def _crowded(self) -> set[int]:
        """The variables of the cliques of a junction tree that have too many joint states."""
        import networkx as nx

        def joint_states(variables: Parents) -> int:
            return math.prod(self._counts.cards[v] for v in variables)

        families = [parents | {v} for v, parents in enumerate(self._parents)]
        moral = nx.Graph(pair for family in families for pair in itertools.combinations(sorted(family), 2))
        cliques = nx.approximation.treewidth_min_degree(moral)[1]
        # Clustering pays for the largest table of probabilities in any case, so a clique may be as large.
        limit = max(_LARGEST_CLIQUE, *map(joint_states, families))
        return {v for clique in cliques if joint_states(clique) > limit for v in clique}

    def _best(self, moves: list[list[tuple[float, _Move]]]) -> _Move | None:
        ranked = sorted((each for own in moves for each in own), key=lambda each: -each[0])
        return next((move for _, move in ranked if not self._makes_cycle(move)), None)

    def _improvements(self, v: int) -> list[tuple[float, _Move]]:
        gains = (
            (sum(self._score(u, new) - self._score(u, self._parents[u]) for u, new in move.items()), move)
            for move in self._moves(v)
        )
        return [(round(gain, 6), move) for gain, move in gains if gain > _LEAST_GAIN]

    def _moves(self, v: int) -> Iterator[_Move]:
        now = self._parents[v]
        for new in sorted(self._candidates[v] - now):
            yield {v: now | {new}}
            for old in sorted(now):
                yield {v: now - {old} | {new}}
        for old in sorted(now):
            yield {v: now - {old}}
            yield {v: now - {old}, old: self._parents[old] | {v}}
        for couple in self._couples[v]:
            turned = {u: self._parents[u] - {v} for u in couple if v in self._parents[u]}
            yield {v: now | couple, **turned}
            yield {v: couple, **turned}

    def _score(self, v: int, parents: Parents) -> float:
        if (v, parents) not in self._scores:
            self._scores[v, parents] = self._penalised(v, sorted(parents)) if parents else 0.0
        return self._scores[v, parents]

    def _penalised(self, v: int, parents: list[int]) -> float:
        entries = math.prod(self._counts.cards[u] for u in (v, *parents))
        if len(parents) > self._max_parents or (len(parents) > 1 and entries > _LARGEST_TABLE):
            return -math.inf
        g, freedom, _ = self._counts.family(v, parents)
        return g - self._resampled * freedom - float(critical(freedom, len(parents) * self._surprise))

    def _makes_cycle(self, move: _Move) -> bool:
        for v, parents in move.items():
            ancestors, waiting = set(parents), list(parents)
            while waiting:
                u = waiting.pop()
                new = move.get(u, self._parents[u]) - ancestors
                ancestors |= new
                waiting += new
            if v in ancestors:
                return True
        return False
