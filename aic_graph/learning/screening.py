"""Which columns depend on which others beyond chance, judged by their correlations."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special
from scipy.sparse.csgraph import connected_components

from ..tables.chance import RISK, surprise
from .correlations import Correlations, gaussian_bits, p_values

_FALSE_DISCOVERY_RATE = 0.05  # among columns and among pairs, once the table has beaten chance at all


class Screening(NamedTuple):
    """A number for each column, shared by columns that depend on each other, and the level of chance in bits."""

    component: NDArray[Any]
    chance_level: float


def screened(sample: Correlations) -> Screening:
    """Divide the columns into sets, between which no correlation beats chance.

    One false link would tie two whole sets together. So a significant pair is a link only if it also beats the best
    of all independent pairs, or is the strongest pair of one of its columns. Then the sets are tested as wholes.
    """
    significant, cutoff = _significant_pairs(sample)
    rows = max(4.0, float(np.median(sample.rows[significant] if significant.any() else sample.rows)))
    weakest = np.sqrt(1 - special.betaincinv((rows - 2) / 2, 0.5, cutoff))  # the correlation with that p-value
    is_best = sample.p == sample.p.min(axis=1, keepdims=True)
    component = connected_components(significant & (sample.beyond_chance | is_best), directed=False)[1]
    while significant.any() and (links := _links_between(sample, component)).any():
        component = connected_components(links, directed=False)[1][component]
    return Screening(component, float(gaussian_bits(weakest)))


def _significant_pairs(sample: Correlations) -> tuple[NDArray[np.bool_], float]:
    """The significant pairs, and the p-value that they had to reach.

    First Simes's test asks of each column whether it depends on any other. Only those that do have their pairs
    tested, so that noise stays out however much else is real.
    """
    p, others = sample.p, max(1, len(sample.p) - 1)
    on_any = (np.sort(p, axis=1)[:, :others] * others / np.arange(1, others + 1)).min(axis=1)
    doubtful = on_any[on_any > RISK / len(p) ** 2]  # the obvious columns would only lower the bar for the rest
    bar = _benjamini_hochberg(doubtful, _FALSE_DISCOVERY_RATE) if len(doubtful) else 1
    dependent = (on_any <= bar) & ~_is_faint(sample)
    if dependent.sum() < 2 or on_any.min() > _benjamini_hochberg(on_any, RISK):
        return np.zeros(p.shape, bool), float(np.exp(-surprise(len(p))))
    tested = np.outer(dependent, dependent)
    cutoff = _benjamini_hochberg(p[np.triu(tested, 1)], _FALSE_DISCOVERY_RATE)
    return tested & (p <= cutoff), cutoff


def _is_faint(sample: Correlations) -> NDArray[np.bool_]:
    """The columns whose strongest correlation could be chance, and is under half of what is usual for the others.

    When rows are many, a column that only just passes a test is more likely noise than a member of a group.
    """
    best = np.abs(sample.r[np.arange(len(sample.r)), sample.p.argmin(axis=1)])
    sure = sample.beyond_chance.any(axis=1)
    return np.asarray(~sure & (best < (np.median(best[sure]) / 2 if sure.any() else 0)))


def _benjamini_hochberg(p: NDArray[Any], rate: float) -> float:
    """The p-value up to which to accept, so that on average this share of the accepted are false."""
    limits = rate * np.arange(1, len(p) + 1) / len(p)
    return float(limits[np.sort(p) <= limits].max(initial=limits[0]))


def _links_between(sample: Correlations, component: NDArray[Any]) -> NDArray[np.bool_]:
    """The pairs of sets whose first principal components correlate beyond chance.

    This sees a dependence that is spread too thinly over the columns for any one pair to show it.
    """
    count = component.max() + 1
    loadings, lopsidedness = np.zeros((len(component), count)), np.zeros(count)
    if count == 1:
        return np.zeros((1, 1), bool)
    for at in range(count):
        members = np.flatnonzero(component == at)
        loadings[members, at] = np.linalg.eigh(sample.r[np.ix_(members, members)])[1][:, -1]
        lopsidedness[at] = sample.lopsidedness[members].max()
    covariance = loadings.T @ sample.r @ loadings
    spread = np.sqrt(covariance.diagonal())
    r = np.clip(covariance / spread / spread[:, None], -1, 1)
    rows = (loadings**2).T @ sample.rows @ loadings**2
    p = p_values(r, rows, np.outer(lopsidedness, lopsidedness))
    return np.asarray(np.triu(p <= np.exp(-surprise(count)), 1))
