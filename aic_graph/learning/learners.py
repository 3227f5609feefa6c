"""The two ways from prepared columns to a sparse model. Each can be run again on a resample of the rows."""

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
from .copula import Copula, fitted_copula
from .correlations import Correlations, correlations, normal_scores
from .estimates import check_size, conditional_table
from .search import Search
from .triples import Triples, promising_triples

Advance: TypeAlias = Callable[[float], None]
"""Is told the share of some work that is done."""

_WORTH_NOTING = 0.1  # a correlation that the model misses by this much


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
    max_parents: int
    pseudocount: float | None
    as_tree: bool
    is_resample: bool = False

    def resampled(self, rng: np.random.Generator) -> NetworkLearner:
        return self._replace(cells=rng.choice(self.cells, len(self.cells)), is_resample=True)

    def learn(self, name: str, advance: Advance) -> Learnt:
        names = list(self.states)
        counts = Counts(self.cells, [len(states) for states in self.states.values()])
        widest = sorted(range(len(names)), key=counts.cards.__getitem__)[-2:]
        check_size(names[widest[-1]], [counts.cards[v] for v in widest])
        pairs = counts.pairs(part(advance, 0, 0.2))
        triples = promising_triples(counts, pairs, part(advance, 0.2, 0.6)) if self.max_parents > 1 else Triples([], [])
        search = Search(counts, pairs, triples.found, self.max_parents, self.is_resample)
        search.climb(part(advance, 0.6, 0.95))
        thinned = search.thin(lambda: advance(0.95))
        parents = search.parents
        model = (MarkovTree if self.as_tree else BayesianNetwork)._from_tables(
            {names[v]: conditional_table(counts, v, above, self.pseudocount) for v, above in enumerate(parents)},
            {names[v]: [names[u] for u in above] for v, above in enumerate(parents)},
            self.states,
            name=name,
        )
        levels = pairs.chance(len(names))[pairs.rows > 0]
        notes = [] if any(parents) or len(names) < 2 else [_NOTHING]
        if thinned:
            notes.append(f"Left out {counted(thinned, 'weak edge')}, to keep the graph sparse enough to cluster.")
        if triples.skipped:
            notes.append(
                "The scan for dependence that only three columns show has room for few states, and left out "
                f"{listing(names[v] for v in triples.skipped)}."
            )
        method = f"A {'Markov tree' if self.as_tree else 'Bayesian network'}, penalised against chance"
        return Learnt(model, method, float(levels.min()) if len(levels) else 0.0, notes)


class GaussianLearner(NamedTuple):
    """A sparse Gaussian of values with NaN for a blank; with ``by_rank``, of the normal scores of rank codes."""

    names: list[Name]
    cells: NDArray[Any]
    by_rank: bool

    def resampled(self, rng: np.random.Generator) -> GaussianLearner:
        return self._replace(cells=rng.choice(self.cells, len(self.cells)))

    def learn(self, name: str, advance: Advance) -> Learnt:
        values = scores_of(self.cells) if self.by_rank else self.cells
        sample = correlations(values)
        advance(0.1)
        copula = fitted_copula(sample, part(advance, 0.1, 1))
        spread = np.array([1.0 if self.by_rank else _spread(column) for column in values.T])
        edges = [(self.names[u], self.names[v]) for u, v in np.argwhere(np.triu(copula.adjacent)).tolist()]
        covariance = copula.correlation * np.outer(spread, spread)
        mean = None if self.by_rank else np.nanmean(values, axis=0)
        model = GaussianSource(covariance, self.names, mean=mean, edges=edges, directed=False, name=name)
        notes = self._notes(copula, sample) if edges or len(self.names) < 2 else [_NOTHING]
        return Learnt(
            model,
            "A Gaussian" + " copula" * self.by_rank + ", shrunk towards a sparse graph",
            copula.chance_level,
            notes,
        )

    def _notes(self, copula: Copula, sample: Correlations) -> list[str]:
        notes = []
        missed = np.abs(sample.r - copula.correlation) * sample.certain
        if missed.max() >= _WORTH_NOTING:
            u, v = divmod(int(missed.argmax()), len(missed))
            notes.append(
                f"The model is furthest from the data for {self.names[u]!r} and {self.names[v]!r}: their "
                f"correlation is {sample.r[u, v]:.2f}, and {copula.correlation[u, v]:.2f} in the model."
            )
        return notes


Learner: TypeAlias = NetworkLearner | GaussianLearner

_NOTHING = "No dependence beats chance, so the model has no edges."


def part(advance: Advance, start: float, end: float) -> Advance:
    """The progress of one stage, as part of the whole."""
    return lambda share: advance(start + share * (end - start))


def scores_of(codes: NDArray[Any]) -> Array:
    return np.column_stack([normal_scores(column) for column in codes.T])


def _spread(column: Array) -> float:
    """The standard deviation; 1 for a column that a resample has left constant."""
    seen = column[np.isfinite(column)]
    return math.sqrt(seen.var(ddof=1)) if len(seen) and np.ptp(seen) else 1.0
