"""The two ways from prepared columns to a model. Each can be run again on a resample of the rows."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._html import counted
from .._names import Name, listing
from ..factors.algebra import Array
from ..models.bayesian_network import BayesianNetwork
from ..models.gaussian import GaussianSource
from ..models.markov_tree import MarkovTree
from ..models.source import Source
from ..tables.counting import Counts
from .copula import fitted_copula
from .correlations import correlations, normal_scores
from .estimates import check_pairs, conditional_table
from .labels import with_labels
from .resampling import resampled_rows
from .search import Search
from .smoothing import smoothed_table
from .triples import Triples, promising_triples

Advance: TypeAlias = Callable[[float], None]
"""Is told the share of some work that is done."""

_NO_EDGES = "No dependence beats chance, so the model has no edges."


class Learnt(NamedTuple):
    """A model, with what its report is to say."""

    model: Source
    method: str
    chance_level: float
    notes: list[str]


class NetworkLearner(NamedTuple):
    """A Bayesian network of coded columns; with ``as_tree``, a Markov tree."""

    states: dict[Name, list[Name]]
    cells: NDArray[Any]
    weights: NDArray[np.int64]
    max_parents: int
    pseudocount: float | None
    as_tree: bool
    is_resample: bool = False

    def resampled(self, rng: np.random.Generator) -> NetworkLearner:
        cells, weights = resampled_rows(self.cells, self.weights, rng)
        return self._replace(cells=cells, weights=weights, is_resample=True)

    def learn(self, name: str, advance: Advance) -> Learnt:
        names = list(self.states)
        counts = Counts(self.cells, [len(states) for states in self.states.values()], self.weights)
        check_pairs(names, counts.cards)
        pairs = counts.pairs(part(advance, 0, 0.2))
        triples = promising_triples(counts, pairs, part(advance, 0.2, 0.6)) if self.max_parents > 1 else Triples([], [])
        search = Search(counts, pairs, triples.found, self.max_parents, self.is_resample)
        search.climb(part(advance, 0.6, 0.95))
        removed = search.thin(lambda: advance(0.95))
        parents = search.parents
        model = (MarkovTree if self.as_tree else BayesianNetwork)._from_tables(
            {names[v]: self._table(counts, v, above) for v, above in enumerate(parents)},
            {names[v]: [names[u] for u in above] for v, above in enumerate(parents)},
            self.states,
            name=name,
        )
        levels = pairs.chance(len(names))[pairs.rows > 0]
        notes = [] if any(parents) or len(names) < 2 else [_NO_EDGES]
        if removed:
            bits, u, v = max(removed)
            notes.append(
                f"Left out {counted(len(removed), 'edge')}, to keep the graph sparse enough to cluster. The strongest, "
                f"between {names[u]!r} and {names[v]!r}, added {bits:.2f} bits."
            )
        if triples.skipped:
            notes.append(
                "The scan for dependence that only three columns show has room for few states, and left out "
                f"{listing(names[v] for v in triples.skipped)}."
            )
        method = f"A {'Markov tree' if self.as_tree else 'Bayesian network'}, penalised against chance"
        return Learnt(model, method, float(levels.min()) if len(levels) else 0.0, notes)

    def _table(self, counts: Counts, child: int, parents: list[int]) -> Array:
        if self.pseudocount is None:
            return smoothed_table(counts, child, parents)
        return conditional_table(counts, child, parents, self.pseudocount)


class GaussianLearner(NamedTuple):
    """A Gaussian of values with NaN for a blank; with ``by_rank``, of the normal scores of codes.

    The columns at the places in ``labels`` hold codes with no order.
    """

    names: list[Name]
    cells: NDArray[Any]
    weights: NDArray[np.int64]
    by_rank: bool
    labels: list[int]

    def resampled(self, rng: np.random.Generator) -> GaussianLearner:
        cells, weights = resampled_rows(self.cells, self.weights, rng)
        return self._replace(cells=cells, weights=weights)

    def learn(self, name: str, advance: Advance) -> Learnt:
        values = np.delete(self.cells, self.labels, axis=1)
        if self.by_rank:
            values = normal_scores(values, self.weights)
        sample = correlations(values, self.weights)
        advance(0.1)
        copula = fitted_copula(sample, part(advance, 0.1, 1))
        labels = {at: self.cells[:, at] for at in self.labels}
        covariance, dimensions, edges = with_labels(copula, values, labels, self.weights)
        mean = None
        if not self.by_rank:
            mean, spread = np.transpose([_mean_and_spread(column, self.weights) for column in values.T])
            covariance = covariance * np.outer(spread, spread)
        model = GaussianSource(
            covariance,
            dict(zip(self.names, dimensions, strict=True)),
            mean=mean,
            edges=[(self.names[u], self.names[v]) for u, v in edges],
            directed=False,
            name=name,
        )
        method = f"A Gaussian{' copula' if self.by_rank else ''}, shrunk towards a sparse graph"
        return Learnt(model, method, copula.chance_level, [] if edges or len(self.names) < 2 else [_NO_EDGES])


Learner: TypeAlias = NetworkLearner | GaussianLearner


def part(advance: Advance, start: float, end: float) -> Advance:
    """The progress of one stage, as part of the whole."""
    return lambda share: advance(start + share * (end - start))


def _mean_and_spread(column: Array, weights: NDArray[np.int64]) -> tuple[float, float]:
    """The mean and standard deviation. The latter is 1 for a column that a resample has left constant."""
    filled = np.isfinite(column)
    seen, counts = column[filled], weights[filled]
    if not len(seen) or not np.ptp(seen):
        return float(seen[0]) if len(seen) else 0.0, 1.0
    return float(np.average(seen, weights=counts)), math.sqrt(np.cov(seen, fweights=counts))
