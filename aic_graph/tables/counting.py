"""Contingency tables of coded columns, and their G statistics. Each table counts only the rows that it has whole."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import xlogy

from ..factors.algebra import Array
from .chance import RISK, Unrelated, critical, in_bits, surprise

_BATCH = 2**21  # entries in the arrays of one step
_PAIR_CELLS = 2 * 10**8  # rows times columns squared, which take about a second to count
_FEWEST_ROWS = 2000  # that are counted, however many the columns
_GRID = 1000  # critical values are slow to compute, so for more pairs they are interpolated among this many


class Pairs(NamedTuple):
    """For each pair of columns: G, its mean under independence, and the number of rows behind it."""

    g: Array
    freedom: Array
    rows: Array

    @property
    def bits(self) -> Array:
        """The mutual information in the sample."""
        return in_bits(self.g, self.rows)

    def chance(self, columns: int) -> Array:
        """The information, in bits, that such a pair can reach among all the pairs of so many independent columns."""
        freedom, nats = np.maximum(self.freedom, 1), surprise(columns)
        if freedom.size <= _GRID:
            return in_bits(critical(freedom, nats), self.rows)
        grid = np.geomspace(1, freedom.max() + 1, _GRID)
        return in_bits(np.interp(freedom, grid, critical(grid, nats)), self.rows)


class Counts:
    """Counts in a matrix of codes, in which −1 is a blank cell. A row may have a weight: its number of copies."""

    def __init__(self, codes: NDArray[Any], cards: Sequence[int], weights: NDArray[Any] | None = None) -> None:
        self.cards = list(cards)
        self.codes = np.where(codes < 0, np.array(cards, np.int32), codes).astype(np.int32, order="F")
        """A blank is the state after the last."""
        self._weights = None if weights is None or (weights == 1).all() else weights.astype(np.float64)

    @cached_property
    def _unrelated(self) -> list[Unrelated]:
        # Columns that are cut into equal bins have the same counts, and share the work.
        margins = [tuple(sorted(self.table([v]).tolist())) for v in range(len(self.cards))]
        of_margin = {margin: Unrelated(np.array(margin)) for margin in set(margins)}
        return [of_margin[margin] for margin in margins]

    @property
    def observations(self) -> int:
        """The number of rows, each counted as often as its weight."""
        return len(self.codes) if self._weights is None else int(self._weights.sum())

    def for_all_pairs(self) -> Counts:
        """These counts; or, if counting every pair would take over a second or so, those of some of the rows."""
        affordable = max(_FEWEST_ROWS, _PAIR_CELLS // len(self.cards) ** 2)
        return self if len(self.codes) <= affordable else Counts(self.evenly_spaced_rows(affordable), self.cards)

    def evenly_spaced_rows(self, count: int) -> NDArray[np.int32]:
        """The codes of so many of the observations, taken at even steps."""
        steps = np.linspace(0, self.observations - 1, count).astype(np.intp)
        return self.codes[steps if self._weights is None else np.searchsorted(np.cumsum(self._weights), steps, "right")]

    def table(self, variables: Sequence[int]) -> Array:
        """The count of each joint state, with an axis for each variable."""
        shape = [self.cards[v] + 1 for v in variables]
        keys = self.codes[:, variables[0]].astype(np.intp)
        for v in variables[1:]:
            keys *= self.cards[v] + 1
            keys += self.codes[:, v]
        counts = np.bincount(keys, self._weights, math.prod(shape)).reshape(shape)
        return counts[(slice(-1),) * len(shape)].astype(np.float64)

    def family(self, child: int, parents: Sequence[int]) -> tuple[float, float, float]:
        """G between a column and some others together, its mean under independence, and the number of rows."""
        table = self.table([*parents, child]).reshape(-1, self.cards[child])
        sizes = table.sum(axis=1)
        g = 2 * (xlogx(table).sum() - xlogx(sizes).sum() - xlogx(table.sum(axis=0)).sum() + xlogx(sizes.sum()))
        rows = float(sizes.sum())
        return float(g), float(self._unrelated[child].in_groups(sizes, rows).sum()), rows

    def against(self, v: int, others: Sequence[int]) -> Pairs:
        """The pairs of one column with each of some others."""
        step = max(1, _BATCH // max(len(self.codes), self.cards[v] * max(self.cards)))
        batches = [self._batch(v, list(others[at : at + step])) for at in range(0, len(others), step)]
        return Pairs(*np.concatenate([np.empty((3, 0)), *batches], axis=1))

    def pairs(self, advance: Callable[[float], None] = lambda share: None) -> Pairs:
        """Every pair, as symmetric matrices with zeros on the diagonal. ``advance`` is told the share done."""
        size = len(self.cards)
        found = np.zeros((3, size, size))
        for v in range(size - 1):
            found[:, v, v + 1 :] = found[:, v + 1 :, v] = self.against(v, range(v + 1, size))
            advance(1 - (1 - (v + 1) / size) ** 2)
        return Pairs(*found)

    def chance_level(self, families: Mapping[int, Sequence[int]]) -> float:
        """The γ, in bits, that independent columns can reach once tables are fitted for these parents.

        A variable with k of its parents has their information divided by k, and so has the whole graph.
        """
        sets = [
            (self.family(v, sorted(above, key=self.cards.__getitem__)[-k:])[1], k)
            for v, above in families.items()
            for k in range(1, len(above) + 1)
        ]
        if not sets:
            return 0.0
        linked = {u for v, above in families.items() if above for u in (v, *above)}
        sets.append((sum(self.family(v, above)[1] for v, above in families.items() if above), len(linked) - 1))
        freedom, divisors = np.transpose(sets)
        reached = critical(freedom, math.log(len(sets) / RISK)) / divisors
        return float(in_bits(reached.max(), self.table([0]).sum()))

    def _batch(self, v: int, others: list[int]) -> Array:
        """One count of ``v`` against the states of all the others, laid side by side."""
        ends = np.cumsum([self.cards[u] + 1 for u in others], dtype=np.intp)
        starts, width = np.concatenate(([0], ends[:-1])).astype(np.intp), int(ends[-1])
        keys = self.codes[:, others] + starts
        keys += self.codes[:, [v]].astype(np.intp) * width
        weights = None if self._weights is None else np.tile(self._weights, len(others))
        table = np.bincount(keys.ravel("F"), weights, (self.cards[v] + 1) * width).reshape(-1, width)[:-1]
        table[:, ends - 1] = 0
        sizes, own = table.sum(axis=0), np.add.reduceat(table, starts, axis=1)
        rows = own.sum(axis=0)
        means = self._unrelated[v].in_groups(sizes, np.repeat(rows, ends - starts))
        g = np.add.reduceat(xlogx(table).sum(axis=0) - xlogx(sizes), starts) - xlogx(own).sum(axis=0) + xlogx(rows)
        return np.array([np.maximum(2 * g, 0), np.add.reduceat(means, starts), rows])


def xlogx(counts: Any) -> Array:
    return np.asarray(xlogy(counts, counts))
