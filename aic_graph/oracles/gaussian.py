"""The oracle of a Gaussian source."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Iterable, Sequence

import numpy as np

from ..factors.algebra import Array
from ..factors.tuning import REMEMBERED
from ..factors.unions import Unions
from ..models.gaussian import GaussianSource
from .protocol import Oracle
from .sweeps import Rows, Sweeps, cholesky, inverse, square, too_singular

_FEW_BLOCKS = 3
"""Blocks. Their orders have so few sets that remembered volumes are quicker than one matrix for them all."""
_LARGE_BLOCK = 24
"""Variables. It is quicker to condition on a block larger than this than to factor its rows with the others."""
_VARIABLES_AT_ONCE = 96
"""Variables. A factor of this many takes about as long as the calls that prepare it."""
_NEIGHBOURS = 12
"""Variables. With more, the search spends longer on comparing pairs than their better order saves."""
_RECENT = 4
"""The number of conditioned matrices, and of prepared chains, that are kept. A search soon returns to them."""


class CovarianceOracle(Oracle):
    """Entropies from the volumes of sets in the correlation matrix, on which units have no effect.

    Variable v has ``dimensions[v]`` rows of the covariance, which are in units of 2 to the ``log_units``.
    oracles/sweeps.py defines the volume, and conditions the matrix on a set.
    """

    quick_orders = True

    def __init__(self, covariance: Array, dimensions: Iterable[int], log_units: Array | float = 0.0) -> None:
        ends = list(itertools.accumulate(dimensions, initial=0))
        super().__init__(len(ends) - 1)
        spread = np.sqrt(covariance.diagonal())
        self._correlation = np.ascontiguousarray(covariance / spread / spread[:, None])
        np.fill_diagonal(self._correlation, 1.0)
        self._log_spread = np.log2(spread) + log_units
        self._spans = [np.arange(a, b) for a, b in itertools.pairwise(ends)]
        self._owner = np.repeat(np.arange(self.size), np.diff(ends).astype(np.intp))
        self._volumes: dict[int, float] = {0: 0.0}
        self._block_rows = functools.lru_cache(2 * self.size)(self._rows)
        self._given = functools.lru_cache(_RECENT)(Sweeps(self._correlation, (1 << self.size) - 1, self._rows).given)
        self._chains = functools.lru_cache(_RECENT)(self._new_chains)

    def _entropy(self, subset: int) -> float:
        alone = self._log_spread[self._rows(subset)] + math.log2(2 * math.pi * math.e) / 2
        return self._volume(subset) + float(alone.sum())

    def mutual_information(self, a: int, b: int, given: int = 0) -> float:
        if a & b & ~given:
            return math.inf  # a continuous variable tells infinitely much about itself
        volume = self._volume
        return max(volume(a | given) + volume(b | given) - volume(a | b | given) - volume(given), 0.0)

    def gains(self, start: int, blocks: Sequence[int], max_states: float = math.inf) -> list[float]:
        """One Cholesky factor answers a whole order. A large block is conditioned on, and stays out of the factor."""
        if len(blocks) <= _FEW_BLOCKS:
            return super().gains(start, blocks)
        largest = max(blocks, key=int.bit_count)
        if largest.bit_count() <= max(_LARGE_BLOCK, sum(blocks).bit_count() // 2):
            return self._chains(start, frozenset(blocks)).gains(blocks)
        place = blocks.index(largest)
        others = [*blocks[:place], *blocks[place + 1 :]]
        before = self._chains(start, frozenset(others)).gains(others)[:place] if place else []
        after = self._chains(start | largest, frozenset(others)).gains(others)
        # The gains of the blocks up to the large one have the same sum as they would have if it came first.
        own = self.mutual_information(largest, start) + sum(after[:place]) - sum(before)
        return [*before, max(own, 0.0), *after[place:]]

    def mi_lower_bounds(self, blocks: Sequence[int], other: int, max_states: float) -> list[float]:
        """Exact values. The small blocks are conditioned on ``other`` together, a hundred rows or so at a time."""
        values: dict[int, float] = {}
        small = [block for block in blocks if block.bit_count() <= _LARGE_BLOCK]
        if len(small) > _FEW_BLOCKS:
            parts = math.ceil(sum(small).bit_count() / _VARIABLES_AT_ONCE)
            for some in (small[first::parts] for first in range(parts)):
                values.update(zip(some, self._each_with(some, other), strict=True))
        return [values[block] if block in values else self.mutual_information(block, other) for block in blocks]

    def peel(
        self, blocks: Sequence[int], whole: int, gamma: float, max_states: float, thorough: bool = True
    ) -> dict[int, float]:
        """Exact values. One inverse gives the covariance of every block given all the others."""
        rows = self._rows(whole)
        precision, _ = inverse(square(self._correlation, rows))
        bounds = {}
        for block in blocks:
            own = square(precision, np.searchsorted(rows, self._rows(block)))
            bounds[block] = max(self._volume(block) + float(_log_diagonal(own).sum()), 0.0)
        return bounds

    def neighbours(self, subset: int) -> int:
        """Every pair of variables may interact, so only the most strongly correlated count as neighbours."""
        return self._neighbours[subset]

    def restricted(self, variables: Sequence[int], given: int = 0) -> Oracle:
        spans = [self._spans[v] for v in variables]
        rows = np.concatenate(spans)
        covariance = self._given(given).covariance(rows)
        if not covariance.diagonal().min() > 0:
            raise too_singular()
        return CovarianceOracle(covariance, map(len, spans), self._log_spread[rows])

    @functools.cached_property
    def _neighbours(self) -> Unions:
        if self.size <= _NEIGHBOURS:
            return Unions([(1 << self.size) - 1] * self.size)
        starts = [span[0] for span in self._spans]
        strength = np.abs(self._correlation)
        if len(strength) > self.size:  # a pair of vectors counts by its most strongly correlated rows
            strength = np.maximum.reduceat(np.maximum.reduceat(strength, starts, axis=0), starts, axis=1)
        near = np.eye(self.size, dtype=bool)
        np.put_along_axis(near, strength.argpartition(-_NEIGHBOURS)[:, -_NEIGHBOURS:], True, axis=1)
        packed = np.packbits(near | near.T, axis=1, bitorder="little")
        return Unions([int.from_bytes(row.tobytes(), "little") for row in packed])

    def _each_with(self, blocks: list[int], other: int) -> list[float]:
        """The information of each block with ``other``, from one factor in which the blocks are kept apart."""
        rows = [self._block_rows(block) for block in blocks]
        owner = np.repeat(np.arange(len(blocks)), [len(own) for own in rows])
        covariance = self._given(other).covariance(np.concatenate(rows))
        left = np.bincount(owner, _log_diagonal(covariance * (owner[:, None] == owner)))
        shared: list[float] = np.maximum([self._volume(block) for block in blocks] - left, 0.0).tolist()
        return shared

    def _volume(self, subset: int) -> float:
        value = self._volumes.get(subset)
        if value is None:
            if len(self._volumes) > REMEMBERED:
                self._volumes.clear()
            value = self._volumes[subset] = self._given(subset).volume
        return value

    def _new_chains(self, anchor: int, blocks: frozenset[int]) -> _Chains:
        listed = sorted(blocks)
        rows = [self._block_rows(block) for block in listed]
        covariance = self._given(anchor).covariance(np.concatenate(rows))
        return _Chains(listed, map(len, rows), map(self._volume, listed), covariance)

    def _rows(self, subset: int) -> Rows:
        """The rows of the matrix that belong to a set of variables, in rising order."""
        if subset.bit_count() == 1:
            return self._spans[subset.bit_length() - 1]
        packed = np.frombuffer(subset.to_bytes((self.size + 7) // 8, "little"), np.uint8)
        return np.unpackbits(packed, bitorder="little").view(bool).take(self._owner).nonzero()[0]


class GaussianOracle(CovarianceOracle):
    """The oracle of a whole source."""

    def __init__(self, source: GaussianSource) -> None:
        super().__init__(source.covariance, source.dimensions.values())


class _Chains:
    """The covariance of some blocks given an anchor, ready to be taken in any order.

    The first half of an order is factored in the covariance, and the second half, backwards, in its inverse. That is
    a quarter of the arithmetic of one whole factor.
    """

    def __init__(
        self, blocks: Sequence[int], sizes: Iterable[int], volumes: Iterable[float], covariance: Array
    ) -> None:
        self._places = {block: i for i, block in enumerate(blocks)}
        self._owner, self._volumes = np.repeat(np.arange(len(blocks)), list(sizes)), np.array(list(volumes))
        self._covariance = covariance
        self._precision, self._volume = inverse(covariance)

    def gains(self, blocks: Sequence[int]) -> list[float]:
        """What the anchor and the blocks before it take from the volume of each block."""
        order = np.array([self._places[block] for block in blocks])
        turn = order.argsort()[self._owner]  # the place in the order of each row's block
        rows, half = turn.argsort(kind="stable"), len(turn) // 2
        head = _log_diagonal(square(self._covariance, rows[:half]))
        tail = -_log_diagonal(square(self._precision, rows[:half:-1]))
        middle = self._volume - head.sum() - tail.sum()
        left = np.bincount(turn[rows], np.concatenate((head, [middle], tail[::-1])))
        gains: list[float] = np.maximum(self._volumes[order] - left, 0.0).tolist()
        return gains


def _log_diagonal(matrix: Array) -> Array:
    """For each row of a covariance, half the log2 of its variance given the rows before it."""
    return np.asarray(np.log2(cholesky(matrix).diagonal()))
