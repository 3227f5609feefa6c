"""Discrete Markov networks."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from .. import _html
from .._arguments import real_array
from .._names import Name, listing, numbered
from ..errors import ModelError
from ..factors.algebra import Array, Factor
from . import pgmpy_bridge
from .conditioned import ConditionedSource
from .discrete import DiscreteModel, checked_states
from .labelled import is_labelled, on_scope
from .source import Positions

if TYPE_CHECKING:
    import networkx as nx

_SHOWN_FACTORS = 12


class MarkovNetwork(DiscreteModel):
    """A distribution proportional to a product of non-negative tables.

    Parameters
    ----------
    factors
        Pairs ``(variables, table)``, or a dict of them. A table has one axis for each of its variables.
        A pandas Series or DataFrame is read by its labels.
    states
        The state names of each variable; the default is 0, 1, … Variables named here come first, in this
        order, and one that is in no factor is uniform.
    name, positions
        The model's name, and where to draw its variables.

    Raises
    ------
    ModelError
        For a misshapen table, or a negative or NaN entry. Building a network does no inference, so factors
        whose product is zero everywhere are reported when it is first queried.

    See Also
    --------
    BayesianNetwork, MarkovTree

    Examples
    --------
    >>> import aic_graph as ag
    >>> agree = [[3, 1], [1, 3]]
    >>> ag.MarkovNetwork({("A", "B"): agree, ("B", "C"): agree, ("C", "A"): agree})
    <MarkovNetwork: 3 variables, 3 factors>
    """

    def __init__(
        self,
        factors: Iterable[tuple[Sequence[Name], Any]] | Mapping[tuple[Name, ...], Any],
        states: Mapping[Name, Iterable[Name]] | None = None,
        *,
        name: str = "",
        positions: Positions | None = None,
    ) -> None:
        if not isinstance(factors, Iterable):
            raise ModelError(f"The factors must be pairs (variables, table), not {factors!r}.")
        known = checked_states(states)
        checked = [_factor(each, known) for each in (factors.items() if isinstance(factors, Mapping) else factors)]
        super().__init__(known, name=name, positions=positions)
        self._states = tuple(known.values())
        self._tables = tuple((tuple(self._index[v] for v in scope), table) for scope, table in checked)

    @classmethod
    def from_pgmpy(cls, model: Any) -> Self:
        """Convert a pgmpy ``DiscreteMarkovNetwork``, keeping its names and the order of its states.

        Parameters
        ----------
        model
            The pgmpy network. A ``FactorGraph`` or a ``JunctionTree`` does as well.

        Returns
        -------
        MarkovNetwork
            A copy, which later changes to ``model`` do not affect.

        See Also
        --------
        to_pgmpy
        """
        return cls(*pgmpy_bridge.read_markov(model), name=pgmpy_bridge.name_of(model))

    def to_pgmpy(self) -> Any:
        """The same network as a pgmpy ``DiscreteMarkovNetwork``.

        Returns
        -------
        pgmpy.models.DiscreteMarkovNetwork
            A new model with a ``DiscreteFactor`` for each factor.

        See Also
        --------
        from_pgmpy
        """
        return pgmpy_bridge.write_markov(self.factors, dict(zip(self._variables, self._states, strict=True)))

    @property
    def factors(self) -> tuple[tuple[tuple[Name, ...], Array], ...]:
        """The ``(variables, read-only table)`` pairs."""
        return tuple((tuple(self._variables[v] for v in scope), table) for scope, table in self._tables)

    def given(self, evidence: Mapping[Name, Name]) -> ConditionedSource:
        """The model after an observation.

        Parameters
        ----------
        evidence
            What was seen, as ``{variable: state}``.

        Returns
        -------
        ConditionedSource
            A source with the same variables, of which the observed ones are constants.

        See Also
        --------
        BayesianNetwork.given : The errors are the same.
        """
        return ConditionedSource(self, evidence)

    def graph(self) -> nx.Graph[Any]:
        """A new networkx graph that joins every two variables of a factor.

        Returns
        -------
        networkx.Graph
            With a node for each variable.

        See Also
        --------
        factors
        """
        import networkx as nx

        graph: nx.Graph[Any] = nx.Graph()
        graph.add_nodes_from(self._variables)
        for scope, _ in self.factors:
            graph.add_edges_from(itertools.combinations(scope, 2))
        return graph

    def __repr__(self) -> str:
        title = "MarkovNetwork" + (f" {self._name!r}" if self._name else "")
        counts = _html.counted(len(self._variables), "variable"), _html.counted(len(self._tables), "factor")
        return f"<{title}: {', '.join(counts)}>"

    def _repr_html_(self) -> str:
        rows = (
            (
                ", ".join(map(str, scope)),
                " × ".join(map(str, table.shape)),
                f"{table.min():.4g} to {table.max():.4g}",
            )
            for scope, table in self.factors[:_SHOWN_FACTORS]
        )
        return _html.table(repr(self)[1:-1], ["factor", "shape", "values"], rows, len(self._tables) - _SHOWN_FACTORS)

    def _factors(self) -> list[Factor]:
        return list(self._tables)

    def _parameters(self) -> object:
        return self._states, self._tables


def _factor(factor: Any, states: dict[Name, tuple[Name, ...]]) -> tuple[tuple[Name, ...], Array]:
    """One checked factor. Variables that it is the first to mention are added to ``states``."""
    if not isinstance(factor, Sequence) or len(factor) != 2:
        raise ModelError(f"A factor must be a pair (variables, table), not {factor!r}.")
    if isinstance(factor[0], str) or not isinstance(factor[0], Sequence) or not factor[0]:
        raise ModelError(f"The variables of a factor must be a non-empty list or tuple, not {factor[0]!r}.")
    scope = tuple(numbered(factor[0]))

    def error(cause: str) -> ModelError:
        return ModelError(f"In the factor on {listing(scope)}: {cause}", scope[0])

    values = on_scope(factor[1], scope, states, error) if is_labelled(factor[1]) else factor[1]
    try:
        table = real_array(values)
    except (TypeError, ValueError, OverflowError):
        raise error("the table is not an array of numbers.") from None
    if table.ndim != len(scope) or not table.size:
        raise error(f"the shape is {table.shape}; expected one axis for each variable.")
    for variable, length in zip(scope, table.shape, strict=True):
        if len(states.setdefault(variable, tuple(range(length)))) != length:
            raise error(f"{variable!r} has {length} states here, but {len(states[variable])} elsewhere.")
    if not (table.min() >= 0 and table.max() < np.inf):
        at = np.argwhere(~np.isfinite(table) | (table < 0))[0]
        setting = ", ".join(f"{v}={states[v][s]!r}" for v, s in zip(scope, at, strict=True))
        raise error(f"the entry for {setting} is {table[tuple(at)]}; it must be finite and not negative.")
    if not table.any():
        raise error("every entry is zero.")
    table.flags.writeable = False
    return scope, table
