"""What the models that are products of tables share."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from .._arguments import list_fault
from .._names import Name, lookup, numbered, suggestion
from ..errors import ModelError
from ..factors.algebra import Factor
from ..factors.exact.conditionals import conditionals
from ..factors.network import reduce
from .sampling import draw_codes, frame_of_states
from .source import Source, checked_dict

if TYPE_CHECKING:
    import pandas as pd


class DiscreteModel(Source):
    """A source whose distribution is proportional to a product of tables over named states.

    Parameters
    ----------
    variables, name, positions
        As for `Source`.
    """

    _states: tuple[tuple[Name, ...], ...]
    _order: list[int] | None = None
    """For a directed model, its variables with parents first."""

    def states(self, variable: Name) -> tuple[Name, ...]:
        """The states of a variable, in the order that the tables use.

        Parameters
        ----------
        variable
            Its name.

        Returns
        -------
        tuple
            The names of the states.

        See Also
        --------
        given
        """
        return self._states[lookup(self._index, variable)]

    @abstractmethod
    def given(self, evidence: Mapping[Name, Name]) -> DiscreteModel:
        """The model after an observation: see `BayesianNetwork.given`.

        Parameters
        ----------
        evidence
            What was seen, as ``{variable: state}``.
        """

    def do(self, settings: Mapping[Name, Name]) -> DiscreteModel:
        """Only a Bayesian network can be intervened on: see `BayesianNetwork.do`.

        Parameters
        ----------
        settings
            The states to set, as ``{variable: state}``.
        """
        raise ModelError(
            f"A {type(self).__name__} has no arrows, so it does not say what an intervention would change. "
            "To observe a state, use model.given({variable: state})."
        )

    @abstractmethod
    def _factors(self) -> list[Factor]:
        """The tables over variable indices. In a directed model, table i has variable i on its last axis."""

    def _observed(self) -> dict[int, int]:
        """The evidence, as state index by variable index."""
        return {}

    def _draw(self, n: int, rng: np.random.Generator) -> pd.DataFrame:
        network, possible_states = reduce(self._cards(), self._factors(), self._order, self._observed())
        drawn = draw_codes(conditionals(network), n, rng)
        # The reduced network numbers only the possible states, and has no table for a variable that is left with one.
        only_state = np.zeros(n, np.intp)
        codes = (np.asarray(states)[drawn.get(v, only_state)] for v, states in enumerate(possible_states))
        return frame_of_states(self._variables, self._states, codes)

    def _cards(self) -> list[int]:
        return [len(states) for states in self._states]

    def _located(self, variable: Name, state: Name, where: str) -> tuple[int, int]:
        """The positions of a variable and of one of its states."""
        v = lookup(self._index, variable, where)
        return v, state_position(variable, state, self._states[v])


def state_position(variable: Name, state: Name, states: tuple[Name, ...]) -> int:
    """The position of a state among those of a variable. Raises `ModelError`, with the nearest state, if it is none."""
    if not isinstance(state, Hashable) or state not in set(states):
        raise ModelError(f"{variable!r} has no state {state!r}. {suggestion(state, states)}", variable)
    return states.index(state)


def checked_states(states: Mapping[Name, Iterable[Name]] | None) -> dict[Name, tuple[Name, ...]]:
    """Users' state lists as tuples, each non-empty and without repeats."""
    checked = {}
    for variable, names in checked_dict("states", states).items():
        if fault := list_fault(names, ordered=True):
            raise ModelError(f"The states of {variable!r} must be a list of names, {fault}.", variable)
        try:
            checked[variable] = tuple(numbered(names, "state"))
        except ModelError as error:
            raise ModelError(f"In the states of {variable!r}: {error}", variable) from None
        if not checked[variable]:
            raise ModelError(f"{variable!r} has no states.", variable)
    return checked
