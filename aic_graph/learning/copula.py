"""The correlations of a Gaussian model: those of the sample, shrunk towards a sparse graphical model.

The sample's own correlations overstate what many columns share, and with few rows they are singular. A sparse model
understates what the measures of a hidden factor share. The estimate lies between the two.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, special
from scipy.sparse.csgraph import connected_components

from ..factors.algebra import Array
from ..tables.chance import surprise
from .correlations import Correlations
from .forest import heaviest_forest
from .screening import screened

_Mask: TypeAlias = NDArray[np.bool_]

_ROUNDS = 30  # in each, a column gains at most one edge
_SWEEPS = 200
_CONVERGED = 1e-6
_RIDGE = 0.25  # rows' worth of independence, so that a column and its copy share a finite amount
_WIDEST_DENSE = 200  # columns; a dense model of more is slow to cluster, and is used only if there are as many rows


class Copula(NamedTuple):
    """The correlations of the model, the graph of its sparse part, and its level of chance in bits."""

    correlation: Array
    adjacent: _Mask
    chance_level: float


def fitted_copula(sample: Correlations, advance: Callable[[float], None]) -> Copula:
    """Find a graph that beats chance, fit the correlations to it, and move them towards the sample's own."""
    component, level = screened(sample)
    size = len(component)
    adjacent = np.zeros((size, size), bool)
    if component.max() == size - 1:
        return Copula(np.eye(size), adjacent, level)
    advance(0.1)
    r = positive_definite(sample)
    evidence = np.abs(r) * np.sqrt(sample.rows)
    for u, v in heaviest_forest(np.where(component == component[:, None], evidence, -np.inf)):
        adjacent[u, v] = adjacent[v, u] = True
    _add_edges(adjacent, r, sample.rows, lambda share: advance(0.2 + 0.3 * share))
    component = connected_components(adjacent)[1]
    fitted = _likeliest(r, adjacent, lambda share: advance(0.5 + 0.4 * share))
    for at in np.flatnonzero(np.bincount(component) > 2):
        members = np.flatnonzero(component == at)
        block = np.ix_(members, members)
        if len(members) <= max(_WIDEST_DENSE, np.median(sample.rows[block])):
            fitted[block] = _shrunk_towards(fitted[block], r[block], sample.rows[block])
    return Copula(fitted, adjacent, level)


def positive_definite(sample: Correlations) -> Array:
    """The sample's correlations, changed as little as makes them those of some Gaussian.

    Pairs that use different rows can contradict each other. Those with the fewest rows are changed most.
    """
    r = nearest = sample.r
    own_rows = sample.rows.diagonal()
    trust = sample.rows / np.sqrt(np.maximum(np.outer(own_rows, own_rows), 1))
    for _ in range(_ROUNDS if np.ptp(sample.rows) else 0):
        values, vectors = np.linalg.eigh(r)
        nearest = (vectors * np.maximum(values, 0)) @ vectors.T
        if values[0] > -0.01:
            break
        r = nearest + trust * (sample.r - nearest)
    ridge = max(_RIDGE / max(float(np.median(own_rows)), 1), 1e-9)
    return _normalised(_normalised(nearest) + ridge * np.eye(len(r)))


def _normalised(covariance: Array) -> Array:
    spread = np.sqrt(covariance.diagonal())
    return np.asarray(covariance / spread / spread[:, None])


def _add_edges(adjacent: _Mask, r: Array, rows: Array, advance: Callable[[float], None]) -> None:
    """Join two columns while what their neighbours leave unexplained of them is correlated beyond chance.

    In the true graph, those residuals are uncorrelated for every pair that is not an edge.
    """
    limit = np.exp(-surprise(len(r)))
    residuals, fewest_rows = np.eye(len(r)), rows.diagonal().copy()
    changed = list(range(len(r)))
    for done in range(_ROUNDS):
        for v in changed:
            near = np.flatnonzero(adjacent[v])
            residuals[v, near] = -np.linalg.solve(r[np.ix_(near, near)], r[near, v])
            fewest_rows[v] = rows[v, [v, *near]].min()
        squared = np.minimum(_normalised(residuals @ r @ residuals.T) ** 2, 1)
        degree = adjacent.sum(axis=0)
        freedom = np.minimum(rows, np.minimum.outer(fewest_rows, fewest_rows)) - np.maximum.outer(degree, degree) - 2
        plausible = -freedom * np.log1p(-squared * (1 - 1e-15)) > -np.log(limit)  # spares most pairs the exact test
        us, vs = np.nonzero(np.triu(~adjacent & plausible, 1))
        beyond = special.betainc(freedom[us, vs] / 2, 0.5, 1 - squared[us, vs]) <= limit
        touched: set[int] = set()
        for _, u, v in sorted(zip(-squared[us, vs][beyond], us[beyond].tolist(), vs[beyond].tolist(), strict=True)):
            if u not in touched and v not in touched:
                adjacent[u, v] = adjacent[v, u] = True
                touched |= {u, v}
        changed = sorted(touched)
        if not changed:
            return
        advance(done / _ROUNDS)


def _likeliest(r: Array, adjacent: _Mask, advance: Callable[[float], None]) -> Array:
    """Dempster's covariance selection: the matrix that agrees with ``r`` on the edges, with an inverse of 0 off them.

    A leaf of the graph depends on the rest only through its neighbour. So leaves are taken off, and put back once
    what remains has been fitted.
    """
    remaining, leaves = adjacent.copy(), []
    waiting = np.flatnonzero(adjacent.sum(axis=0) == 1).tolist()
    while waiting:
        leaf = waiting.pop()
        for neighbour in np.flatnonzero(remaining[leaf]).tolist():
            leaves.append((leaf, neighbour))
            remaining[leaf, neighbour] = remaining[neighbour, leaf] = False
            if remaining[neighbour].sum() == 1:
                waiting.append(neighbour)
    fitted = np.eye(len(r))
    core = np.ix_(remaining.any(axis=0), remaining.any(axis=0))
    fitted[core] = _by_regressions(r[core], remaining[core], advance)
    for leaf, neighbour in reversed(leaves):
        fitted[leaf] = fitted[:, leaf] = r[leaf, neighbour] * fitted[neighbour]
        fitted[leaf, leaf] = 1
    return fitted


def _by_regressions(r: Array, adjacent: _Mask, advance: Callable[[float], None]) -> Array:
    """Covariance selection by iteration: each step regresses one column on its neighbours."""
    component = connected_components(adjacent)[1]
    fitted = np.asarray(r * (component == component[:, None]))
    neighbours = {v: np.flatnonzero(row) for v, row in enumerate(adjacent)}
    for sweep in range(_SWEEPS):
        before = fitted.copy()
        for v, near in neighbours.items():
            column = np.linalg.solve(fitted[near[:, None], near], r[near, v]) @ fitted[near]
            column[v] = 1
            fitted[v] = fitted[:, v] = column
        if np.abs(fitted - before).max(initial=0) < _CONVERGED:
            break
        advance(sweep / (sweep + 10))
    return fitted


def _shrunk_towards(target: Array, r: Array, rows: Array) -> Array:
    """A weighted mean of the sample's correlations and the target, which counts as one row for each column.

    So the estimate is near the target when rows are few, and converges to the sample's correlations as they grow.
    """
    weight = rows / (rows + len(r))
    mixed = weight * r + (1 - weight) * target
    if not np.ptp(rows):
        return np.asarray(mixed)
    # Unequal weights can leave too little variance in some direction. Equal ones leave at least the target's share.
    ratios, axes = linalg.eigh(mixed, target)
    directions = target @ axes
    return _normalised((directions * np.maximum(ratios, 1 - np.median(weight))) @ directions.T)
