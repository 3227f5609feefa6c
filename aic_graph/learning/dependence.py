"""What the columns share in the data, before any model is fitted. It decides the kind of model, and judges the fit."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..factors.algebra import Array
from ..tables.bins import default_bins, discretised
from ..tables.chance import critical, in_bits, surprise
from ..tables.column import Column, code_matrix, counts_of
from ..tables.counting import Pairs
from .correlations import correlations, gaussian_bits, normal_scores
from .estimates import check_pairs
from .learners import Advance
from .triples import promising_triples

NOTABLE = 0.05
"""The bits from which a difference between a model and the data is reported."""

_FEWEST_BINS = 3  # two bins cannot show a U shape


class SharedBits(NamedTuple):
    """For each pair of columns, a low and a high estimate of its mutual information, and what decides their noise."""

    low: Array
    high: Array
    freedom: Array
    rows: Array

    @classmethod
    def of_counts(cls, pairs: Pairs) -> SharedBits:
        """The information in the counts is too high. Without the mean of chance it is right, or too low."""
        return cls(in_bits(pairs.g - pairs.freedom, pairs.rows), pairs.bits, pairs.freedom, pairs.rows)


class Dependence:
    """Each pair is measured in two ways: by counting its joint states, and by the correlation of its normal scores.

    Counts see any shape of dependence, but only coarsely where a column is cut into bins. Correlations see every
    detail of a monotone dependence, and nothing else. ``with_states`` are the columns to count, if they are settled.
    """

    def __init__(
        self, columns: Sequence[Column], with_states: Sequence[Column] = (), advance: Advance = lambda share: None
    ) -> None:
        self.columns = columns
        weights = columns[0].weights
        bins = max(_FEWEST_BINS, default_bins(int(weights.sum())))
        with_states = with_states or discretised(columns, bins, {})
        self.is_binned = np.array([a.states != b.states for a, b in zip(columns, with_states, strict=True)])
        self.has_order = np.array([column.has_order for column in columns])
        check_pairs([column.name for column in columns], [len(column.states) for column in with_states])
        self.counts = counts_of(with_states).for_all_pairs()
        self.pairs = self.counts.pairs(advance)
        self.ranks = correlations(normal_scores(np.where(self.has_order, code_matrix(columns), -1), weights), weights)
        self.by_ranks = gaussian_bits(self.ranks.r - np.eye(len(columns)))
        """The bits of each pair in a copula that has the sample's correlations."""
        self._hidden_triples: list[tuple[float, tuple[int, int, int]]] | None = None

    @cached_property
    def proved(self) -> Array:
        """The bits that the counts of each pair show beyond the most that chance could."""
        return self.pairs.bits - self.pairs.chance(len(self.columns))

    @cached_property
    def shared(self) -> SharedBits:
        """Both measures together. Bins only lose information, so a binned column has no high estimate."""
        counted = SharedBits.of_counts(self.pairs)
        is_binned = self.is_binned | self.is_binned[:, None]
        # Normal scores overstate what two columns of few values share, so one of the two must have had many.
        levels = np.array([len(column.states) for column in self.columns])
        lost_levels = levels > np.array(self.counts.cards)
        ranks_show_more = (
            (lost_levels | lost_levels[:, None]) & self.ranks.beyond_chance & (self.by_ranks > counted.low)
        )
        entropies = np.array([_entropy(column) for column in self.columns])
        by_ranks = np.minimum(self.by_ranks, np.minimum.outer(entropies, entropies))
        return SharedBits(
            np.where(ranks_show_more, by_ranks, counted.low),
            np.where(is_binned, np.inf, counted.high),
            np.where(ranks_show_more, 1, counted.freedom),
            np.where(ranks_show_more, self.ranks.rows, counted.rows),
        )

    def hidden_triples(self, advance: Advance) -> list[tuple[float, tuple[int, int, int]]]:
        """The triples, with their bits, in which a copula would miss the main thing about a column, as in an XOR."""
        if self._hidden_triples is None:
            self._hidden_triples = self._scan_triples(advance)
        return self._hidden_triples

    def _scan_triples(self, advance: Advance) -> list[tuple[float, tuple[int, int, int]]]:
        strongest = np.maximum(np.maximum(self.by_ranks, self.proved).max(axis=1), NOTABLE)
        found = []
        for triple in promising_triples(self.counts, self.pairs, advance).found:
            g, freedom, rows = self.counts.family(triple[0], triple[1:])
            bits = float(in_bits(g - critical(freedom, surprise(len(self.columns), 3)), rows))
            block = np.ix_(triple, triple)
            by_correlations = -0.5 * np.log2(max(np.linalg.det(self.ranks.r[block]), 1e-12))
            by_pairs = np.triu(self.pairs.bits[block]).sum()
            if bits > max(2 * by_correlations, 2 * by_pairs, strongest[list(triple)].min()):
                found.append((bits, triple))
        return found


def _entropy(column: Column) -> float:
    counts = column.state_counts()
    shares = counts[counts > 0] / counts.sum()
    return float(-(shares * np.log2(shares)).sum())
