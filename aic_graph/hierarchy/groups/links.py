"""The links along which groups form: pairs of variables that depend on each other directly, and how strongly."""

from __future__ import annotations

import contextlib
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple, Self, TypeAlias

import numpy as np

from ..._bits import mask_of, members
from ...errors import BudgetExceeded
from ...factors.algebra import Array
from ...models.discrete import DiscreteModel
from ...models.empirical import EmpiricalSource
from ...models.gaussian import GaussianSource
from ...oracles.protocol import ForestOracle, Oracle
from ...oracles.restricted import remaining_cliques
from ..level import TOLERANCE
from ..question import Question

if TYPE_CHECKING:
    import networkx as nx

Kind: TypeAlias = Literal["pair", "conditional", "joint"]

_MAX_STATES = 1 << 12
"""The joint states that one value may go through. Beyond them a lower bound serves, since groups prove nothing."""

_WIDEST_TABLE = 12
"""The most variables in a table of probabilities for which each pair is measured given all the others."""

_MOST_PARTNERS = 30
"""Where all pairs are linked, each variable keeps only so many, so that the work grows with the variables."""


class Link(NamedTuple):
    """Two variables, by their places among those clustered.

    ``bits`` is the information that they share, or a lower bound on it: as a ``"pair"``, ``"conditional"`` on the
    other variables of their table of probabilities, or in a ``"joint"`` merge with other variables.
    ``weight`` decides the groups. It grows like a correlation, that is, like the square root of information, so that
    one nearly deterministic link does not outweigh many ordinary ones.
    """

    a: int
    b: int
    weight: float
    bits: float
    kind: Kind = "pair"

    @classmethod
    def of(cls, a: int, b: int, bits: float, kind: Kind = "pair") -> Self:
        """The link whose weight is the square root of its information."""
        return cls(min(a, b), max(a, b), math.sqrt(max(bits, 0.0)), bits, kind)


def links_of(question: Question) -> list[Link]:
    """The links among the variables of a question, without those that chance could explain."""
    model = question.model
    floor = max(TOLERANCE, model.chance_level or 0.0)
    if isinstance(model, GaussianSource):
        return _gaussian_links(question, model, floor)
    oracle = question.oracle()
    shared: Iterable[Link]
    if isinstance(oracle, ForestOracle):
        shared = itertools.starmap(Link.of, oracle.edge_information())
    elif isinstance(model, DiscreteModel):
        shared = _within_tables(question, model, oracle)
    elif isinstance(model, EmpiricalSource):
        # Its chance level is that of large sets, which is far above what chance gives to a pair.
        shared, floor = _beyond_chance(question, model, oracle), TOLERANCE
    else:
        pairs = ((a, b) for a in range(oracle.size) for b in members(oracle.neighbours(1 << a)) if a < b)
        shared = _pairwise(oracle, pairs)
    # A pair that is in several tables of probabilities keeps its strongest link, which sorts last.
    return list({(link.a, link.b): link for link in sorted(shared) if link.bits > floor}.values())


def _information(oracle: Oracle, v: int, others: int) -> float:
    """A quick lower bound on what a variable shares with a set. It is usually the exact value."""
    with contextlib.suppress(BudgetExceeded):
        return oracle.mi_lower_bound(1 << v, others, _MAX_STATES) if others else 0.0
    return 0.0


def _pairwise(oracle: Oracle, pairs: Iterable[tuple[int, int]]) -> Iterator[Link]:
    return (Link.of(a, b, _information(oracle, a, 1 << b)) for a, b in pairs)


def _within_tables(question: Question, model: DiscreteModel, oracle: Oracle) -> Iterator[Link]:
    """The links of a product of tables of probabilities: a child with each parent, or any two of a potential."""
    place = {v: i for i, v in enumerate(question.chosen)}
    known = {*question.given, *model._observed()}
    child_of: dict[frozenset[int], int] = {}
    if model._order is not None:
        for child, (scope, _) in enumerate(model._factors()):
            family = [v for v in scope if v not in known]
            if child in family and all(v in place for v in family):
                child_of[frozenset(place[v] for v in family)] = place[child]

    for clique in dict.fromkeys(map(frozenset, remaining_cliques(model, question.chosen, question.given))):
        if clique in child_of:
            yield from _given_the_rest(oracle, child_of[clique], clique)
        elif len(clique) <= _WIDEST_TABLE:
            for v in sorted(clique):
                yield from _given_the_rest(oracle, v, clique)
        else:  # hidden variables have tied many tables into one
            yield from _pairwise(oracle, _near_pairs(question, clique))


def _given_the_rest(oracle: Oracle, v: int, clique: frozenset[int]) -> Iterator[Link]:
    """What v shares with each other variable of a table: alone, or given the rest of the table if that is more.

    The value given the rest sees an XOR, and the value alone sees two parents that are copies of each other.
    """
    others = mask_of(clique) ^ 1 << v
    with_all = _information(oracle, v, others)
    for u in members(others):
        alone, conditional = _information(oracle, v, 1 << u), 0.0
        if len(clique) > 2:
            with contextlib.suppress(BudgetExceeded):
                conditional = with_all - oracle.mi_upper_bound(1 << v, others ^ 1 << u, _MAX_STATES)
        yield Link.of(v, u, conditional, "conditional") if conditional > alone + TOLERANCE else Link.of(v, u, alone)


def _near_pairs(question: Question, clique: frozenset[int]) -> list[tuple[int, int]]:
    """Each variable of a wide table with those of the table that are nearest to it in the model's graph."""
    import networkx as nx

    graph: nx.Graph[object] = nx.Graph(question.model.graph())
    names = question.names
    place = {names[v]: v for v in sorted(clique)}
    pairs = set()
    for name, a in place.items():
        near = (place[reached] for _, reached in nx.bfs_edges(graph, name) if reached in place)
        pairs |= {(min(a, b), max(a, b)) for b in itertools.islice(near, _MOST_PARTNERS)}
    return sorted(pairs)


def _beyond_chance(question: Question, model: EmpiricalSource, oracle: Oracle) -> Iterator[Link]:
    """The pairs of a table of data that pass a G test, each with its information less the mean that chance gives."""
    from ...tables import chance  # it loads SciPy

    rows, surprise = model.n_samples, chance.surprise(oracle.size)
    states = [len(model.states(name)) for name in model.variables]
    strata = min(rows, math.prod(states[v] for v in question.given))
    for a, b in itertools.combinations(range(oracle.size), 2):
        bits = _information(oracle, a, 1 << b)
        freedom = strata * (states[question.chosen[a]] - 1) * (states[question.chosen[b]] - 1)
        if bits > chance.in_bits(chance.critical(freedom, surprise), rows):
            yield Link.of(a, b, bits - float(chance.in_bits(freedom, rows)))


def _gaussian_links(question: Question, model: GaussianSource, floor: float) -> list[Link]:
    """Each pair that shares more than ``floor`` bits, weighed by its partial correlation in R + I.

    Partial correlations take away what a pair shares only through other variables. Adding the identity to the
    correlation matrix R keeps them steady when two columns are nearly copies, or the rows of data were few.
    """
    correlation, starts = _whitened(question, model)
    precision = np.linalg.inv(correlation + np.eye(len(correlation)))
    scale = np.sqrt(precision.diagonal())
    weights = np.sqrt(_block_squares(precision / scale / scale[:, None], starts))
    # This is the mutual information of two numbers. For vectors it is that of their mean canonical direction.
    dimensions = np.diff([*starts, len(correlation)])
    squared = _block_squares(correlation, starts) / np.minimum.outer(dimensions, dimensions)
    np.fill_diagonal(squared, 0.0)
    bits = -np.log2(np.maximum(1 - squared, 1e-300)) / 2
    weights[bits <= floor] = 0.0

    kept = np.zeros(weights.shape, bool)
    np.put_along_axis(kept, np.argsort(-weights.round(9), axis=1, kind="stable")[:, :_MOST_PARTNERS], True, axis=1)
    pairs = np.argwhere(np.triu(kept | kept.T, 1) & (weights > TOLERANCE)).tolist()
    return [Link(a, b, float(weights[a, b]), float(bits[a, b])) for a, b in pairs]


def _whitened(question: Question, model: GaussianSource) -> tuple[Array, list[int]]:
    """The covariance of the clustered variables given the known ones, and the first row of each variable in it.

    Each variable is transformed to have the identity as its own covariance, which for numbers gives correlations.
    """
    ends = list(itertools.accumulate(model.dimensions.values(), initial=0))

    def rows(variables: Sequence[int]) -> list[int]:
        return [row for v in variables for row in range(ends[v], ends[v + 1])]

    spread = np.sqrt(model.covariance.diagonal())
    whole = model.covariance / spread / spread[:, None]
    chosen, given = rows(question.chosen), rows(question.given)
    matrix = whole[np.ix_(chosen, chosen)]
    if given:
        across = whole[np.ix_(given, chosen)]
        matrix -= across.T @ np.linalg.solve(whole[np.ix_(given, given)], across)
    bounds = list(itertools.accumulate((ends[v + 1] - ends[v] for v in question.chosen), initial=0))
    for start, end in itertools.pairwise(bounds):
        inverse_root = np.linalg.inv(np.linalg.cholesky(matrix[start:end, start:end]))
        matrix[start:end] = inverse_root @ matrix[start:end]
        matrix[:, start:end] = matrix[:, start:end] @ inverse_root.T
    return matrix, bounds[:-1]


def _block_squares(matrix: Array, starts: Sequence[int]) -> Array:
    """For each two variables, the sum of the squares of their block of a matrix."""
    return np.add.reduceat(np.add.reduceat(matrix**2, starts, axis=0), starts, axis=1)
