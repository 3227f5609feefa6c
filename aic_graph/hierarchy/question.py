"""Which variables of a model are clustered, and on which the entropies are conditional."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Self, TypeAlias

from .._arguments import is_graph_view
from .._bits import mask_of
from .._names import Name, is_series_by_name, listing, lookup_list
from ..errors import InputError, ModelError
from ..models.discrete import DiscreteModel
from ..models.source import Source
from ..oracles.protocol import Oracle
from ..oracles.registry import oracle_for
from ..oracles.restricted import RestrictedNetworkOracle, remaining_cliques
from ..oracles.tree import TreeOracle

Variables: TypeAlias = Iterable[Name] | Name
"""A list of names, or one name."""
Given: TypeAlias = Mapping[Any, Any] | Variables
"""A dict that observes a state of each of some variables, or the variables to condition on."""


class Condition(NamedTuple):
    """What a user's ``given=`` means. A dict observes states, and a list conditions on variables."""

    model: Source
    """The model after the observation, if there is one."""
    given: tuple[int, ...]
    """The positions in it of the listed variables, in the order of the list."""
    observed: tuple[Name, ...]
    """The names of the observed variables."""

    @classmethod
    def of(cls, model: Source, given: Given | None, *, ordered: bool = False) -> Self:
        """Read the argument. With ``ordered`` the order of a list has a meaning, so a set is refused."""
        if is_series_by_name(model._index, given):
            given = _row_as_evidence(model, given)
        if isinstance(given, Mapping) and not is_graph_view(given):
            return cls(model.given(given) if given else model, (), tuple(given))
        try:
            listed = lookup_list(model._index, () if given is None else given, ordered=ordered)
        except ModelError as error:
            pair = error.variable
            if isinstance(pair, tuple) and len(pair) == 2 and pair[0] in model.variables:
                raise ModelError(f"To observe a state, pass a dict: given={{{pair[0]!r}: {pair[1]!r}}}.") from None
            raise
        return cls(model, tuple(dict.fromkeys(listed)), ())

    def positions(self, variables: Variables, *, ordered: bool = False) -> list[int]:
        """The positions in `model` of a list of variables, or of one."""
        try:
            return lookup_list(self.model._index, variables, ordered=ordered)
        except ModelError as error:
            if error.variable in self.observed:  # a Gaussian source drops what is observed
                raise InputError(f"{error.variable!r} is observed, so it is no longer a random variable.") from None
            raise

    def others(self) -> list[int]:
        """The positions of the variables that are neither listed nor observed."""
        given, observed = set(self.given), set(self.observed)
        return [v for v, name in enumerate(self.model.variables) if v not in given and name not in observed]


def _row_as_evidence(model: Source, row: Any) -> dict[Name, Any]:
    """A Series labelled by variables, such as a row of data, as a dict."""
    if row.index.has_duplicates or all(isinstance(value, Hashable) and value in model._index for value in row):
        raise InputError(
            "It is not clear whether this Series holds states or variables. "
            "Use given=series.to_dict() to observe states, or given=list(series) to condition on variables."
        )
    return dict(row.items())


class Question(NamedTuple):
    """A model, with the positions in it of the variables to cluster and of those that are given."""

    model: Source
    chosen: tuple[int, ...]
    given: tuple[int, ...] = ()

    @classmethod
    def of(cls, model: Source, variables: Variables | None = None, given: Given | None = ()) -> Self:
        """The question that a user's arguments ask. Variables keep the order of the model.

        With a dict as ``given``, it is the question about ``model.given(given)``.
        """
        condition = Condition.of(model, given)
        model, known = condition.model, set(condition.given)
        if variables is None:
            chosen = [v for v in range(len(model.variables)) if v not in known]
        else:
            chosen = sorted(set(condition.positions(variables)))
        if both := [model.variables[v] for v in chosen if v in known]:
            raise InputError(f"A variable cannot be both clustered and given: {listing(both)}.")
        if not chosen and (known or variables is not None):
            raise InputError("No variable is left to cluster.")
        return cls(model, tuple(chosen), tuple(sorted(known)))

    @property
    def names(self) -> tuple[Name, ...]:
        """The names of the variables to cluster."""
        return tuple(self.model.variables[v] for v in self.chosen)

    def oracle(self) -> Oracle:
        """A new oracle in which variable i is ``chosen[i]``."""
        whole = oracle_for(self.model)
        if len(self.chosen) == whole.size:
            return whole
        if isinstance(self.model, DiscreteModel):
            cliques = remaining_cliques(self.model, self.chosen, self.given)
            chosen: Sequence[int] = self.chosen
            given = mask_of(self.given)
            if isinstance(whole, TreeOracle):
                whole, chosen, given = whole.as_network(chosen, given)
            return RestrictedNetworkOracle(whole, chosen, given, cliques)
        return whole.restricted(self.chosen, mask_of(self.given))
