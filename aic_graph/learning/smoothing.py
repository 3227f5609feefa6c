"""Tables of conditional probabilities that hold as much information as the population's do, and no more.

Plain frequencies overstate what a variable shares with its parents, by much if the rows are few for the states.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize, special

from ..factors.algebra import Array
from ..tables.chance import in_bits
from ..tables.counting import Counts
from .estimates import normalised

_LARGE_BIAS = 0.15
"""The bits that chance must add to what a variable shares with its parents, for its table to be smoothed.

A smaller bias is left, since the search has an opposite one: it leaves out the edges that it cannot tell from chance.
"""

_LOG_STRENGTHS = (-12.0, 16.0)  # the range of the natural logarithm of a prior's weight, in observations


class _Explanation(NamedTuple):
    """How likely the counts are under one kind of prior, and the entropy, in nats, that it expects of all the rows."""

    log_likelihood: float
    entropy: float


def smoothed_table(counts: Counts, child: int, parents: Sequence[int]) -> Array:
    """A variable's probabilities given its parents.

    The parents are added one at a time, strongest first, and each step is drawn towards the one before. Where the
    bias is small, the whole table only gets one more observation, which leaves no combination impossible.
    """
    estimate = normalised(counts.table([child]))
    _, freedom, rows = counts.family(child, parents)
    if in_bits(freedom, rows) < _LARGE_BIAS:
        table = counts.table([*parents, child])
        return normalised(table + estimate * (len(estimate) / table.size))

    def beyond_chance(parent: int) -> float:
        g, freedom, _ = counts.family(child, [parent])
        return g - freedom

    order, states = sorted(parents, key=beyond_chance, reverse=True), len(estimate)
    for added in range(1, len(order) + 1):
        table = counts.table([*order[:added], child])
        prior = np.broadcast_to(estimate[..., None, :], table.shape)
        estimate = _drawn_towards(prior.reshape(-1, states), table.reshape(-1, states)).reshape(table.shape)
    return np.ascontiguousarray(estimate.transpose([*map(order.index, parents), len(parents)]))


def _drawn_towards(prior: Array, table: Array) -> Array:
    """Rows of counts as probabilities, moved towards the prior's rows until they have the entropy that is expected.

    That depends on how the true rows differ from the prior's. Of two kinds of difference, the likelier is taken.
    """
    sizes = table.sum(axis=1, keepdims=True)
    expected = max(_as_scattered(prior, table), _as_noisy_function(prior, table)).entropy

    def smoothed(log_strength: float) -> Array:
        return normalised(table + math.exp(log_strength) * prior)

    def excess_entropy(log_strength: float) -> float:
        return float((sizes * special.entr(smoothed(log_strength))).sum() - expected)

    weakest, strongest = -math.log(len(table)), _LOG_STRENGTHS[1]  # the weakest is one observation for all the rows
    if excess_entropy(weakest) >= 0:
        return smoothed(weakest)
    if excess_entropy(strongest) <= 0:
        return smoothed(strongest)
    return smoothed(optimize.brentq(excess_entropy, weakest, strongest, xtol=1e-8))


def _as_scattered(prior: Array, table: Array) -> _Explanation:
    """Each true row is drawn from a Dirichlet distribution around the prior's row, of the likeliest strength.

    This follows Hernández and Samengo, "Estimating the mutual information between two discrete, asymmetric variables
    with limited samples" (2019).
    """
    sizes, seen = table.sum(axis=1, keepdims=True), table > 0
    counts, shares = table[seen], prior[seen]

    def surprise(log_strength: float) -> float:
        strength = math.exp(log_strength)
        cells = special.gammaln(strength * shares + counts) - special.gammaln(strength * shares)
        return float((special.gammaln(strength + sizes) - special.gammaln(strength)).sum() - cells.sum())

    best = optimize.minimize_scalar(surprise, bounds=_LOG_STRENGTHS, method="bounded")
    posterior, total = table + math.exp(best.x) * prior, sizes + math.exp(best.x)
    entropy = (sizes * posterior / total * (special.digamma(total + 1) - special.digamma(posterior + 1))).sum()
    # The variable's own entropy is that of its frequencies, which is too low by half a nat for each state but one.
    # Information is the difference of the two entropies, so the same is taken off here.
    return _Explanation(-float(best.fun), float(entropy - (seen.any(axis=0).sum() - 1) / 2))


def _as_noisy_function(prior: Array, table: Array) -> _Explanation:
    """Each true row gives the same extra share to one state of its own, as in a poor copy of another column."""
    table, prior = (each[table.any(axis=1)] for each in (table, np.maximum(prior, 1e-300)))

    def log_likelihoods(share: float) -> Array:
        """Of each row of counts together with each state as its favourite."""
        ordinary, favoured = table * np.log((1 - share) * prior), table * np.log(share + (1 - share) * prior)
        return np.asarray(np.log(prior) + ordinary.sum(axis=1, keepdims=True) - ordinary + favoured)

    def surprise(share: float) -> float:
        return -float(np.logaddexp.reduce(log_likelihoods(share), axis=1).sum())

    best = optimize.minimize_scalar(surprise, bounds=(0, 1 - 1e-6), method="bounded")
    spread = (1 - best.x) * prior
    entropies = special.entr(spread).sum(axis=1, keepdims=True) - special.entr(spread) + special.entr(best.x + spread)
    favourites = special.softmax(log_likelihoods(best.x), axis=1)
    return _Explanation(-float(best.fun), float(table.sum(axis=1) @ (favourites * entropies).sum(axis=1)))
