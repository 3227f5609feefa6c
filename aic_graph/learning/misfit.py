"""Where a fitted model differs from its data: the sentences for its report, which its hierarchies repeat."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence

import numpy as np

from .._names import Name, listing
from ..errors import BudgetExceeded
from ..factors.algebra import Array
from ..models.bayesian_network import BayesianNetwork
from ..models.gaussian import GaussianSource
from ..models.markov_tree import MarkovTree
from ..models.source import Source
from ..oracles.registry import oracle_for
from ..tables.chance import in_bits, surprise
from ..tables.counting import Counts
from ..tables.report_builder import ReportBuilder
from .correlations import gaussian_bits
from .dependence import NOTABLE, Dependence, SharedBits
from .learners import Advance

_DRAWN_ROWS = 500, 5000  # the fewest and most that are drawn from a network, to estimate what all its pairs share
_CHECKED = 8  # pairs, the worst by that estimate, whose information is then computed
_MOST_STATES = 2**20  # joint states that such a computation may go through
_MOST_PAIR_STATES = 2**24  # joint states of two columns that are counted only to judge the fit
_NOTABLE_BIAS = 0.1  # bits that chance adds to an edge of plain frequencies
_UNCERTAIN_CORRECTION = 0.5  # the same, for an edge that is smoothed


def report_misfit(
    model: Source, data: Dependence, report: ReportBuilder, advance: Advance = lambda share: None
) -> None:
    """Add a caveat on the pair that the model fits worst, and on any triple that a Gaussian misses."""
    names, shared = model.variables, data.shared
    is_gaussian = isinstance(model, GaussianSource)
    modelled = _gaussian_pairs(model) if isinstance(model, GaussianSource) else _network_pairs(model, shared)
    if pair := _worst_pair(shared, modelled):
        remedy = ""
        is_not_monotone = data.proved[pair] > 2 * max(modelled[pair], data.by_ranks[pair])
        if is_gaussian and (is_not_monotone or modelled[pair] > 2 * shared.high[pair]):
            remedy = ' ag.fit(data, kind="network") suits this pair better.'
        elif not is_gaussian and shared.low[pair] > data.pairs.bits[pair] and data.has_order[list(pair)].all():
            remedy = ' Bins lose information: pass more bins=, or kind="copula".'
        report.add_caveat(_sentence(names, pair, shared, modelled) + remedy)
    if isinstance(model, BayesianNetwork | MarkovTree):
        bias, u, v = _most_biased_edge(model, data.counts)
        if bias >= _UNCERTAIN_CORRECTION:
            report.add_caveat(
                f"{names[u]!r} and {names[v]!r} have many states for so few rows, and chance alone would give them "
                f"{bias:.2f} bits. Even after smoothing, what they share in the model may be biased."
            )
    if is_gaussian and (triples := data.hidden_triples(advance)):
        bits, triple = max(triples)
        report.add_caveat(
            f"{listing(names[v] for v in triple)} share at least {bits:.2f} bits in a way that correlations miss. "
            'ag.fit(data, kind="network") would see it.'
        )


def caveats_of_frequencies(model: BayesianNetwork | MarkovTree, counts: Counts) -> list[str]:
    """The caveats of a network whose probabilities are plain frequencies: its worst pair, and its most biased edge."""
    names, caveats = model.variables, []
    if math.prod(sorted(counts.cards)[-2:]) > _MOST_PAIR_STATES:
        return ["The fit was not compared with the data, since some columns have too many states to count in pairs."]
    shared = SharedBits.of_counts(counts.for_all_pairs().pairs())
    modelled = _network_pairs(model, shared)
    if pair := _worst_pair(shared, modelled):
        caveats.append(_sentence(names, pair, shared, modelled))
    bias, u, v = _most_biased_edge(model, counts)
    if bias >= _NOTABLE_BIAS:
        caveats.append(
            f"What {names[u]!r} and {names[v]!r} share is biased upwards, by up to {bias:.2f} bits, as they have many "
            "states for so few rows. ag.fit(data) corrects for that."
        )
    return caveats


def _most_biased_edge(model: BayesianNetwork | MarkovTree, counts: Counts) -> tuple[float, int, int]:
    """The most bits that chance gives to the two ends of an edge on average, and those ends."""
    edges = [(model._index[u], model._index[v]) for u, v in model.edges]
    return max(((float(in_bits(*counts.family(v, [u])[1:])), u, v) for u, v in edges), default=(0.0, 0, 0))


def _sentence(names: Sequence[Name], pair: tuple[int, int], shared: SharedBits, modelled: Array) -> str:
    in_data = shared.low[pair] if modelled[pair] < shared.low[pair] else shared.high[pair]
    return (
        f"The model fits {names[pair[0]]!r} and {names[pair[1]]!r} worst: they share about {in_data:.2f} bits in the "
        f"data, and {abs(modelled[pair]):.2f} in the model."
    )


def _worst_pair(shared: SharedBits, modelled: Array) -> tuple[int, int] | None:
    gaps = _gaps(shared, modelled)
    u, v = divmod(int(gaps.argmax()), len(gaps))
    return (u, v) if gaps[u, v] >= NOTABLE else None


def _gaps(shared: SharedBits, modelled: Array) -> Array:
    """For each pair, once, the bits by which the model is outside the data's range; 0 where noise can explain it."""
    gaps = np.maximum(shared.low - modelled, modelled - shared.high)
    # The statistic G is a noncentral χ², whose variance is twice its freedom and four times its noncentrality.
    # The latter is taken halfway between the data and the model.
    g_per_bit = 2 * math.log(2) * shared.rows
    variance = 2 * shared.freedom + 2 * g_per_bit * np.maximum(shared.low + modelled, 0)
    is_clear = gaps * g_per_bit > np.sqrt(variance * surprise(len(gaps)))
    return np.triu(np.where(is_clear, gaps, 0), 1)


def _gaussian_pairs(model: GaussianSource) -> Array:
    """The mutual information of each pair. A fitted vector has uncorrelated entries, so its squares add up."""
    spread = np.sqrt(model.covariance.diagonal())
    dimensions = np.array(list(model.dimensions.values()))
    starts = np.cumsum(dimensions) - dimensions
    squares = (model.covariance / spread / spread[:, None]) ** 2
    bits = gaussian_bits(np.sqrt(np.add.reduceat(np.add.reduceat(squares, starts), starts, axis=1)))
    for u, v in itertools.combinations(np.flatnonzero(dimensions > 1).tolist(), 2):
        bits[u, v] = bits[v, u] = oracle_for(model).mutual_information(1 << u, 1 << v)
    return bits


def _network_pairs(model: Source, shared: SharedBits) -> Array:
    """The mutual information of each pair: estimated from a sample of the model, and computed where it seems off."""
    drawn = model.sample(int(np.clip(4 * shared.rows.max(), *_DRAWN_ROWS)), seed=0)
    columns = [drawn.iloc[:, v].cat for v in range(drawn.shape[1])]
    counts = Counts(np.column_stack([each.codes for each in columns]), [len(each.categories) for each in columns])
    estimate = np.maximum(SharedBits.of_counts(counts.for_all_pairs().pairs()).low, 0)
    gaps = _gaps(shared, estimate)
    # The other pairs are taken to fit, so that only a value that was checked is ever reported.
    bits, oracle = np.maximum(shared.low, 0), None
    for at in np.argsort(-gaps, axis=None, kind="stable")[: min(_CHECKED, np.count_nonzero(gaps))].tolist():
        u, v = divmod(at, len(gaps))
        oracle = oracle or oracle_for(model)
        try:
            least = oracle.mi_lower_bound(1 << u, 1 << v, _MOST_STATES)
            most = oracle.mi_upper_bound(1 << u, 1 << v, _MOST_STATES)
        except BudgetExceeded:
            least, most = 0.0, math.inf
        bits[u, v] = min(max(estimate[u, v], least), most)
    return bits
