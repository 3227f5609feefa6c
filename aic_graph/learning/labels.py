"""Adding columns of unordered labels to a Gaussian copula, without changing what the other columns share.

Such a column becomes a vector: an indicator for each of its labels but one. The vector is a linear function of the
columns that predict it beyond chance, plus noise of its own. For a weak or moderate dependence, its information is
close to that of the labels themselves.
"""

from __future__ import annotations

import itertools
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import linalg

from ..factors.algebra import Array
from ..tables.chance import critical, surprise
from .copula import Copula, positive_definite
from .correlations import correlations

_UNCORRELATED = 1e-9  # a direction of a vector whose correlations are all under this tells nothing


class Joined(NamedTuple):
    """A covariance in which each variable has so many consecutive rows, and the edges between the variables."""

    covariance: Array
    dimensions: list[int]
    edges: list[tuple[int, int]]


def with_labels(copula: Copula, scores: Array, labels: Mapping[int, NDArray[Any]], weights: NDArray[Any]) -> Joined:
    """The copula of ``scores``, with a variable for the codes of each column of labels, at that column's place."""
    ordered = len(copula.correlation)
    edges = [(u, v) for u, v in np.argwhere(np.triu(copula.adjacent)).tolist()]
    if not labels:
        return Joined(copula.correlation, [1] * ordered, edges)

    indicators = [_indicators(codes, weights) for codes in labels.values()]
    sample = correlations(np.hstack([scores, *indicators]), weights)
    r = positive_definite(sample)
    ends = itertools.accumulate([1] * ordered + [each.shape[1] for each in indicators], initial=0)
    blocks = [list(range(start, end)) for start, end in itertools.pairwise(ends)]
    covariance = linalg.block_diag(copula.correlation, r[ordered:, ordered:] * 0)
    for v in range(ordered, len(blocks)):
        predictors, trusted_share = _predictors(v, blocks, r, sample.rows)
        edges += [(u, v) for u in predictors]
        own, given = blocks[v], [row for u in predictors for row in blocks[u]]
        among_given = np.ix_(given, given)
        slopes = np.sqrt(trusted_share) * np.linalg.solve(r[among_given], r[np.ix_(given, own)]).T
        noise = r[np.ix_(own, own)] - slopes @ r[among_given] @ slopes.T
        covariance[own] = slopes @ covariance[given]
        covariance[:, own] = covariance[own].T
        covariance[np.ix_(own, own)] = slopes @ covariance[among_given] @ slopes.T + noise

    # So far the labels came last. Now each variable goes to its place among the columns.
    places = [at for at in range(len(blocks)) if at not in labels] + list(labels)
    bases = [_informative_directions(covariance, blocks[v]) for v in np.argsort(places)]
    basis = np.vstack(bases)
    placed_edges = sorted((min(places[u], places[v]), max(places[u], places[v])) for u, v in edges)
    return Joined(basis @ covariance @ basis.T, [len(each) for each in bases], placed_edges)


def _indicators(codes: NDArray[Any], weights: NDArray[Any]) -> Array:
    """A column of 0 and 1 for each label that occurs, except the commonest, with NaN for a blank."""
    counts = np.bincount(codes[codes >= 0], weights[codes >= 0], minlength=2)
    by_frequency = np.argsort(-counts, kind="stable")[: max(2, np.count_nonzero(counts))]
    return np.where(codes[:, None] < 0, np.nan, codes[:, None] == by_frequency[1:])


def _predictors(v: int, blocks: list[list[int]], r: Array, rows: Array) -> tuple[list[int], float]:
    """The earlier variables that predict variable ``v`` beyond chance, chosen one at a time by Wilks's test.

    The second result is the share of their test statistics that is left when the mean of chance is taken off.
    """
    own, nats = blocks[v], surprise(len(blocks))
    chosen: list[int] = []
    residual, total, by_chance = r, 0.0, 0.0
    while len(chosen) < v:
        used = sum(len(blocks[u]) for u in chosen)
        given_own = _given(residual, own)
        tests = []
        for u in sorted(set(range(v)) - set(chosen)):
            block, freedom = np.ix_(blocks[u], blocks[u]), len(own) * len(blocks[u])
            bartlett_rows = rows[own[0], blocks[u][0]] - used - (len(own) + len(blocks[u]) + 3) / 2
            explained = np.linalg.slogdet(residual[block])[1] - np.linalg.slogdet(given_own[block])[1]
            statistic = max(bartlett_rows, 0) * explained
            tests.append((statistic - float(critical(freedom, nats)), statistic, freedom, u))
        excess, statistic, freedom, best = max(tests)
        if excess <= 0:
            break
        chosen.append(best)
        residual, total, by_chance = _given(residual, blocks[best]), total + statistic, by_chance + freedom
    return chosen, 1 - by_chance / total if chosen else 0.0


def _given(covariance: Array, known: list[int]) -> Array:
    """The covariance that is left when some of its rows are known."""
    return np.asarray(
        covariance - covariance[:, known] @ np.linalg.solve(covariance[np.ix_(known, known)], covariance[known])
    )


def _informative_directions(covariance: Array, own: list[int]) -> Array:
    """Uncorrelated combinations of a variable's rows, of variance 1, that hold all it shares. There is at least one."""
    combinations = np.linalg.inv(np.linalg.cholesky(covariance[np.ix_(own, own)]))
    if len(own) > 1:
        directions, strengths, _ = np.linalg.svd(np.delete(combinations @ covariance[own], own, axis=1))
        combinations = directions.T[: max(1, int((strengths > _UNCORRELATED).sum()))] @ combinations
    basis = np.zeros((len(combinations), len(covariance)))
    basis[:, own] = combinations
    return basis
