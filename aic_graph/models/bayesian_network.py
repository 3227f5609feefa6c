"""Discrete Bayesian networks."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from .. import _html
from .._names import Name, lookup
from ..errors import ModelError
from ..factors.algebra import Array, Factor
from . import pgmpy_bridge
from .conditioned import ConditionedSource
from .dag import topological_order
from .discrete import DiscreteModel, checked_states
from .habits import Edges
from .probability_tables import Family, as_rows, implied_states, normalised
from .sampling import draw_codes, frame_of_states
from .source import Positions, checked_dict

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

_SHOWN_VARIABLES = 12
_SHOWN_ROWS = 8


class BayesianNetwork(DiscreteModel):
    """A directed acyclic graph with a conditional table for each variable.

    Parameters
    ----------
    tables
        For each variable, its probabilities: one row for each setting of its parents, the last parent
        changing fastest. An array with one axis for each parent, or a dict from parent states to rows,
        does as well. A row is a list in the order of the states, or a dict by state. A pandas Series or
        DataFrame is read by its labels.
    parents
        The parents of each variable that has any.
    states
        The state names of each variable. The default is the keys of its rows, or 0, 1, …
    name, positions
        The model's name, and where to draw its variables.

    Raises
    ------
    ModelError
        For a cycle, an unknown variable, a missing or misshapen table, a negative or NaN entry, or a
        row whose sum is more than 0.02 from 1. A row more than 1e-6 from 1 is rescaled with a warning.

    See Also
    --------
    MarkovTree, MarkovNetwork
    read : Open a network's file.

    Examples
    --------
    >>> import aic_graph as ag
    >>> model = ag.BayesianNetwork(
    ...     {"rain": {"no": 0.8, "yes": 0.2}, "wet": [[0.9, 0.1], [0.2, 0.8]]},
    ...     parents={"wet": ["rain"]},
    ... )
    >>> model
    <BayesianNetwork: 2 variables, 1 edge>
    >>> model.states("rain"), model.table("wet")[1]
    (('no', 'yes'), array([0.2, 0.8]))
    """

    _order: list[int]

    def __init__(
        self,
        tables: Mapping[Name, Any],
        parents: Mapping[Name, Iterable[Name]] | None = None,
        states: Mapping[Name, Iterable[Name]] | None = None,
        *,
        name: str = "",
        positions: Positions | None = None,
    ) -> None:
        parents = checked_dict("parents", parents)
        tables = checked_dict("tables", tables, required=True)
        super().__init__(tables, name=name, positions=positions)
        named = checked_states(states)
        for variable in (*parents, *named):
            lookup(self._index, variable, ": it has no table")
        self._parents = tuple(self._parent_indices(v, parents.get(v, ())) for v in self._variables)
        self._order = topological_order(self._parents, self._variables)
        self._states = tuple(
            named.get(v) or implied_states(v, tables[v], bool(self._parents[i])) for i, v in enumerate(self._variables)
        )
        families = [self._family(i) for i in range(len(self._variables))]
        self._tables = normalised(families, [as_rows(family, tables[family.variable]) for family in families])

    @classmethod
    def from_pgmpy(cls, model: Any) -> Self:
        """Convert a pgmpy ``DiscreteBayesianNetwork``, keeping its names and the order of its states.

        Parameters
        ----------
        model
            The pgmpy network, with a ``TabularCPD`` for each variable.

        Returns
        -------
        BayesianNetwork
            A copy, which later changes to ``model`` do not affect.

        See Also
        --------
        to_pgmpy
        """
        return cls._from_tables(*pgmpy_bridge.read_bayesian(model), name=pgmpy_bridge.name_of(model))

    def to_pgmpy(self) -> Any:
        """The same network as a pgmpy ``DiscreteBayesianNetwork``.

        Returns
        -------
        pgmpy.models.DiscreteBayesianNetwork
            A new model with a ``TabularCPD`` for each variable.

        See Also
        --------
        from_pgmpy
        """
        return pgmpy_bridge.write_bayesian(map(self._family, range(len(self._tables))), self._tables, self._name)

    @property
    def edges(self) -> Edges:
        """The ``(parent, child)`` pairs."""
        names = self._variables
        return Edges((names[p], names[c]) for c, parents in enumerate(self._parents) for p in parents)

    def parents(self, variable: Name) -> tuple[Name, ...]:
        """The parents of a variable, in the order of its table's axes.

        Parameters
        ----------
        variable
            Its name.

        Returns
        -------
        tuple
            Their names.

        See Also
        --------
        edges, table
        """
        return tuple(self._variables[p] for p in self._parents[lookup(self._index, variable)])

    def table(self, variable: Name) -> Array:
        """A variable's read-only table: one axis for each parent, then one for its own states.

        Parameters
        ----------
        variable
            Its name.

        Returns
        -------
        numpy.ndarray
            It sums to 1 along the last axis.

        See Also
        --------
        parents, states
        """
        return self._tables[lookup(self._index, variable)]

    def graph(self) -> nx.Graph[Any]:
        """A new networkx ``DiGraph`` of the network.

        Returns
        -------
        networkx.DiGraph
            With an edge from each parent to its child.

        See Also
        --------
        edges
        """
        import networkx as nx

        graph: nx.DiGraph[Any] = nx.DiGraph()
        graph.add_nodes_from(self._variables)
        graph.add_edges_from(self.edges)
        return graph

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

        Raises
        ------
        ModelError
            If a variable or state is unknown, or the observation has probability zero.

        See Also
        --------
        do : Set a state by intervention.
        marginals : The beliefs after the observation.
        """
        return ConditionedSource(self, evidence)

    def do(self, settings: Mapping[Name, Name]) -> Self:
        """The network after an intervention that sets some variables.

        Each loses its parents and takes its state for certain. So its descendants change, as after an
        observation, but nothing is learnt about its causes.

        Parameters
        ----------
        settings
            The states to set, as ``{variable: state}``.

        Returns
        -------
        BayesianNetwork
            A network with the same variables and states.

        Raises
        ------
        ModelError
            If a variable or state is unknown.

        See Also
        --------
        given : Observe a state.

        References
        ----------
        J. Pearl, *Causality*, 2nd edition, section 1.3.

        Examples
        --------
        >>> import aic_graph as ag
        >>> xor = ag.examples.xor()
        >>> ag.mutual_information(xor.given({"C": 1}), "A", "B"), ag.mutual_information(xor.do({"C": 1}), "A", "B")
        (1.0, 0.0)
        """
        tables: dict[Name, Any] = dict(zip(self._variables, self._tables, strict=True))
        parents = {v: self.parents(v) for v in self._variables}
        for variable, state in checked_dict("settings", settings, required=True).items():
            v, s = self._located(variable, state, " in the intervention")
            tables[variable], parents[variable] = np.arange(len(self._states[v])) == s, ()
        named = dict(zip(self._variables, self._states, strict=True))
        return self._from_tables(tables, parents, named, name=self._name)._presented_as(self)

    def __repr__(self) -> str:
        return f"<{self._summary()}>"

    def _repr_html_(self) -> str:
        shown = range(min(len(self._variables), _SHOWN_VARIABLES))
        rest = len(self._variables) - len(shown)
        more = f"<div>… and {rest:,} more; see <code>.variables</code> and <code>.table(name)</code></div>"
        return (
            f"{self._report_html()}<div><b>{_html.text(self._summary())}</b></div>"
            '<div style="display:flex;flex-wrap:wrap;gap:.3em 2em;margin-top:.5em">'
            f"{''.join(map(self._table_html, shown))}</div>{more if rest else ''}"
        )

    @classmethod
    def _from_tables(
        cls,
        tables: Mapping[Name, Any],
        parents: Mapping[Name, Sequence[Name]],
        states: Mapping[Name, Iterable[Name]] | None,
        *,
        name: str = "",
        positions: Positions | None = None,
    ) -> Self:
        """Build this class or a subclass from a Bayesian network's arguments, in the order of ``tables``."""
        model = cls.__new__(cls)
        BayesianNetwork.__init__(model, tables, parents, states, name=name, positions=positions)
        return model

    def _draw(self, n: int, rng: np.random.Generator) -> pd.DataFrame:
        factors = self._factors()
        codes = draw_codes((factors[v] for v in self._order), n, rng)
        return frame_of_states(self._variables, self._states, (codes[v] for v in range(len(factors))))

    def _summary(self) -> str:
        title = type(self).__name__ + (f" {self._name!r}" if self._name else "")
        edges = sum(map(len, self._parents))
        return f"{title}: {_html.counted(len(self._variables), 'variable')}, {_html.counted(edges, 'edge')}"

    def _table_html(self, v: int) -> str:
        family = self._family(v)
        rows = self._tables[v].reshape(-1, len(family.states))
        given = " | " + ", ".join(map(str, family.parents)) if family.parents else ""
        settings = zip(itertools.product(*family.parent_states), rows[:_SHOWN_ROWS], strict=False)
        return _html.table(
            f"P({family.variable}{given})",
            [*family.parents, *family.states],
            ([*setting, *(f"{p:.4g}" for p in row)] for setting, row in settings),
            omitted=len(rows) - _SHOWN_ROWS,
        )

    def _family(self, v: int) -> Family:
        parents = self._parents[v]
        return Family(
            self._variables[v],
            self._states[v],
            tuple([self._variables[p] for p in parents]),
            tuple([self._states[p] for p in parents]),
        )

    def _parent_indices(self, child: Name, parents: Iterable[Name]) -> tuple[int, ...]:
        if isinstance(parents, str | bytes | set | frozenset) or not isinstance(parents, Iterable):
            raise ModelError(f"The parents of {child!r} must be a list, not {parents!r}.", child)
        where = f", a parent of {child!r}: it has no table"
        indices = tuple([lookup(self._index, parent, where) for parent in parents])
        if len(set(indices)) < len(indices):
            twice = next(p for p in indices if indices.count(p) > 1)
            raise ModelError(f"{child!r} has the parent {self._variables[twice]!r} twice.", child)
        return indices

    def _factors(self) -> list[Factor]:
        return [((*self._parents[v], v), table) for v, table in enumerate(self._tables)]

    def _parameters(self) -> object:
        return self._parents, self._states, self._tables
