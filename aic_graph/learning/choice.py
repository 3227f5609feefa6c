"""Whether a Gaussian copula suits the data, or it needs a Bayesian network.

The columns decide by majority, and a column that depends on no other has no say. So neither an irrelevant column
nor a few odd ones change the kind of model.
"""

from __future__ import annotations

from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .._names import listing
from .correlations import Correlations
from .dependence import NOTABLE, Dependence
from .forest import heaviest_forest
from .learners import Advance

_FEWEST_POINTS = 4  # a rating scale with so many is treated like a measurement
_MISSTATED_SHARE = 1 / 3  # if a copula would misstate this share of the dependent columns, they get a network
_MOST_BEYOND_RANKS = 1.25  # what counts show of a column's strongest pair, divided by what ranks show
_STRONG = 0.25  # bits
# A column measures a hidden factor if it has so many correlations that are at least this share of its strongest,
# are significant at this level, and of which the best tree explains less than this share.
_FACTOR_PARTNERS, _FACTOR_STRENGTH, _FACTOR_P_VALUE, _FACTOR_EXPLAINED = 2, 0.5, 0.01, 0.7


def choose(data: Dependence, wants_states: bool, advance: Advance) -> tuple[Literal["network", "copula"], str]:
    """The kind of model, and the reason if that is not plain. With ``wants_states``, only factors get a copula."""

    def names(chosen: NDArray[np.bool_]) -> str:
        return listing((data.columns[v].name for v in np.flatnonzero(chosen).tolist()), 3)

    is_graded = data.has_order & np.array([len(column.states) >= _FEWEST_POINTS for column in data.columns])
    # A network holds every shape of dependence among columns of few values, so a copula must show most of it.
    is_monotone = data.proved.max(axis=1) < _MOST_BEYOND_RANKS * data.by_ranks.max(axis=1)
    measures_a_factor = _measures_a_factor(data.ranks) & (is_graded | is_monotone)
    suits_copula = measures_a_factor if wants_states else measures_a_factor | is_graded
    is_dependent = data.ranks.beyond_chance.any(axis=1) | (data.proved > 0).any(axis=1)
    is_misstated = _is_misstated(data)
    has_say = is_dependent if is_dependent.any() else np.ones(len(data.columns), bool)

    if 2 * (suits_copula & has_say).sum() <= has_say.sum():
        if wants_states:
            return "network", "A network was chosen because categorical= was given."
        coarse = has_say & ~is_graded
        verb = "has" if coarse.sum() == 1 else "have"
        return "network", f"A network was chosen because {names(coarse)} {verb} few values, or values with no order."

    for _, triple in data.hidden_triples(advance):
        is_misstated[list(triple)] = True
    is_misstated &= ~measures_a_factor  # a network would do still worse for those
    if is_misstated.any() and is_misstated.sum() >= _MISSTATED_SHARE * (is_dependent | is_misstated).sum():
        return "network", f"A network was chosen because {names(is_misstated)} depend in a way that correlations miss."
    if (is_graded | ~has_say).all():
        return "copula", ""
    return "copula", (
        "A copula was chosen because most columns are measurements or the items of a scale. "
        'kind="network" gives a model with states.'
    )


def _is_misstated(data: Dependence) -> NDArray[np.bool_]:
    """The columns whose main dependence a copula would get badly wrong."""
    both_ordered = data.has_order & data.has_order[:, None]
    strongest = np.maximum(data.by_ranks.max(axis=1, keepdims=True), NOTABLE)
    is_not_monotone = both_ordered & (data.proved > 2 * data.by_ranks) & (data.proved > strongest)
    # Two columns of few values that nearly determine each other would seem to share more than they can hold.
    is_overstated = data.by_ranks > 1.5 * data.shared.high + _STRONG
    is_between_labels = ~data.has_order & ~data.has_order[:, None] & (data.proved > _STRONG)
    return np.asarray((is_not_monotone | is_overstated | is_between_labels).any(axis=1))


def _measures_a_factor(sample: Correlations) -> NDArray[np.bool_]:
    """The columns that behave as the items of a scale do: all correlate, and no one of them explains the others.

    A network of few parents understates what such columns share, however few values each has.
    """
    size = len(sample.r)
    strength = np.abs(sample.r - np.eye(size))
    along_tree = np.eye(size)
    for parent, child in heaviest_forest(strength):
        along_tree[child] = along_tree[:, child] = sample.r[parent, child] * along_tree[parent]
        along_tree[child, child] = 1
    is_partner = (sample.p < _FACTOR_P_VALUE) & (strength >= _FACTOR_STRENGTH * strength.max(axis=1, keepdims=True))
    is_unexplained = along_tree * np.sign(sample.r) < _FACTOR_EXPLAINED * strength
    return np.asarray((is_partner & is_unexplained).sum(axis=1) >= _FACTOR_PARTNERS)
