"""The probability of an observation, and whether it is possible at all."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from ...budget import largest_table
from ..algebra import Factor, fixed
from ..directing import direct
from ..network import Network, ancestors
from ..structure import Structure
from .elimination import Eliminator


def log_probability(cards: list[int], factors: Sequence[Factor], directed: bool, observed: Mapping[int, int]) -> float:
    """The log2 probability of some states, or NaN if the model is impossible. Arguments are as for `is_possible`."""
    if directed:
        return _log_total(cards, _agreeing(factors, directed, observed))
    factors = [*factors, *(((v,), np.ones(cards[v])) for v in observed)]  # a variable in no factor is uniform
    return _log_total(cards, _agreeing(factors, directed, observed)) - _log_total(cards, factors)


def is_possible(cards: list[int], factors: Sequence[Factor], directed: bool, observed: Mapping[int, int]) -> bool:
    """Whether some joint state that agrees with ``observed`` is positive in every factor. Only the zeros matter.

    If ``directed``, factor v is the conditional of variable v.
    """
    agreeing = _agreeing(factors, directed, observed)
    constraints = [(scope, np.sign(table)) for scope, table in agreeing if np.count_nonzero(table) < table.size]
    return _log_total(cards, constraints) > -math.inf


def _agreeing(factors: Sequence[Factor], directed: bool, observed: Mapping[int, int]) -> list[Factor]:
    if directed:  # the other tables sum to 1
        factors = [factors[v] for v in ancestors(dict(enumerate(factors)), observed)]
    return [fixed(factor, observed) for factor in factors]


def _log_total(cards: list[int], factors: Iterable[Factor]) -> float:
    """The log2 of the product of some tables, summed over their variables."""
    _, potentials, log_scale = direct(factors)
    return log_scale + Eliminator(Structure(Network(cards, {}, potentials))).log_normaliser(largest_table())
