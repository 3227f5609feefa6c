"""Hypergraph sources, and pairwise independent networks."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import TYPE_CHECKING, Any, Self

from .. import _html
from .._arguments import is_dict, list_fault
from .._names import Name, listing, lookup, suggestion
from ..errors import ModelError
from .source import Positions, Source

if TYPE_CHECKING:
    import networkx as nx

_SHOWN = 12
_LARGEST_CLIQUE = 12


class HypergraphSource(Source):
    """Each hyperedge is an independent piece of randomness, seen by exactly the variables in it.

    The entropy of a set is the weight of the hyperedges that it touches. When every hyperedge has two
    members, this is a pairwise independent network. It is clustered by minimum cuts.

    Parameters
    ----------
    hyperedges
        Pairs ``(variables, bits)``, or a dict of them. A hyperedge of one variable is its private noise.
    variables
        All the variables, in order; the default is the order of first mention. One that is in no
        hyperedge is a constant.
    name, positions
        The model's name, and where to draw its variables.

    Raises
    ------
    ModelError
        For an empty hyperedge, an unknown variable, or a weight that is negative or not a finite number.

    See Also
    --------
    from_networkx

    Examples
    --------
    >>> import aic_graph as ag
    >>> triangle = ag.HypergraphSource({("A", "B"): 1, ("B", "C"): 1, ("C", "A"): 1})
    >>> ag.entropy(triangle, "A"), ag.mmi(triangle)
    (2.0, 1.5)
    """

    def __init__(
        self,
        hyperedges: Iterable[tuple[Iterable[Name], float]] | Mapping[Any, float],
        variables: Iterable[Name] | None = None,
        *,
        name: str = "",
        positions: Positions | None = None,
    ) -> None:
        if hasattr(hyperedges, "adj"):
            raise ModelError("To make a source of a networkx graph, call ag.HypergraphSource.from_networkx(graph).")
        if not isinstance(hyperedges, Iterable):
            raise ModelError(f"The hyperedges must be pairs (variables, bits), not {hyperedges!r}.")
        checked = [_hyperedge(each) for each in (hyperedges.items() if isinstance(hyperedges, Mapping) else hyperedges)]
        if variables is None:
            variables = dict.fromkeys(v for ends, _ in checked for v in ends)
        super().__init__(variables, name=name, positions=positions)
        self._hyperedges = tuple(
            (tuple(sorted(lookup(self._index, v, " in a hyperedge") for v in ends)), bits) for ends, bits in checked
        )
        if math.isinf(sum(bits * len(ends) for ends, bits in checked)):
            raise ModelError("The weights are too large: their sum overflows. Rescale them.")

    @classmethod
    def from_networkx(
        cls,
        graph: nx.Graph[Any],
        weight: str | None = "weight",
        *,
        name: str | None = None,
        positions: Positions | None = None,
    ) -> Self:
        """The pairwise independent network of an undirected graph, in which each edge is shared bits.

        Parallel edges add up, and a loop is private noise.

        Parameters
        ----------
        graph
            A networkx ``Graph`` or ``MultiGraph``.
        weight
            The edge attribute that holds the bits. With None, or if no edge has a ``"weight"``, each
            edge is one bit.
        name, positions
            The model's name, by default the graph's, and where to draw its variables.

        Returns
        -------
        HypergraphSource
            With a variable for each node, and a hyperedge for each edge.

        Raises
        ------
        ModelError
            If the graph is directed, or only some of its edges have a weight.

        See Also
        --------
        to_networkx

        Examples
        --------
        >>> import aic_graph as ag, networkx as nx
        >>> ag.mmi(ag.HypergraphSource.from_networkx(nx.complete_graph(4)))
        2.0
        """
        import networkx as nx

        if not isinstance(graph, nx.Graph):
            raise ModelError(f"Expected a networkx graph, not a {type(graph).__name__}.")
        if graph.is_directed():
            raise ModelError("Shared bits have no direction, but this graph is directed. Pass graph.to_undirected().")
        edges = list(graph.edges(data=True))
        bare = [(u, v) for u, v, data in edges if weight not in data]
        if weight is None or (weight == "weight" and len(bare) == len(edges)):
            hyperedges = [((u, v), 1.0) for u, v, _ in edges]
        elif len(bare) == len(edges) > 0:
            known = dict.fromkeys(key for _, _, data in edges for key in data)
            raise ModelError(f"No edge has the attribute {weight!r}. {suggestion(weight, known)}")
        elif bare:
            raise ModelError(
                f"The edge {bare[0][0]!r} – {bare[0][1]!r} has no {weight!r}, though others do. "
                "Give it one, or pass weight=None to count each edge as one bit.",
                bare[0][0],
            )
        else:
            hyperedges = [((u, v), data[weight]) for u, v, data in edges]
        return cls(hyperedges, graph.nodes, name=graph.name if name is None else name, positions=positions)

    @property
    def hyperedges(self) -> tuple[tuple[tuple[Name, ...], float], ...]:
        """The ``(variables, bits)`` pairs, each with its variables in the model's order."""
        return tuple((tuple(self._variables[v] for v in ends), bits) for ends, bits in self._hyperedges)

    def to_networkx(self) -> nx.Graph[Any]:
        """A new graph that joins every two variables of a hyperedge.

        Returns
        -------
        networkx.Graph
            The ``"weight"`` of an edge is the number of bits that its ends share.

        See Also
        --------
        hyperedges, from_networkx
        """
        return self._graph(math.inf)

    def graph(self) -> nx.Graph[Any]:
        """The graph that figures draw: `to_networkx`, but with a ring for a hyperedge of more than 12 variables.

        Returns
        -------
        networkx.Graph
            With a node for each variable.

        See Also
        --------
        hyperedges
        """
        return self._graph(_LARGEST_CLIQUE)

    def __repr__(self) -> str:
        title = "HypergraphSource" + (f" {self._name!r}" if self._name else "")
        noun = "edge" if all(len(ends) == 2 for ends, _ in self._hyperedges) else "hyperedge"
        counts = _html.counted(len(self._variables), "variable"), _html.counted(len(self._hyperedges), noun)
        return f"<{title}: {', '.join(counts)}>"

    def _repr_html_(self) -> str:
        rows = ((", ".join(map(str, ends)), f"{bits:.6g}") for ends, bits in self.hyperedges[:_SHOWN])
        return _html.table(repr(self)[1:-1], ["shared by", "bits"], rows, len(self._hyperedges) - _SHOWN)

    def _graph(self, largest_clique: float) -> nx.Graph[Any]:
        import networkx as nx

        graph: nx.Graph[Any] = nx.Graph()
        graph.add_nodes_from(self._variables)
        for ends, bits in self.hyperedges:
            ring = itertools.pairwise((*ends, ends[0]))
            for u, v in ring if len(ends) > largest_clique else itertools.combinations(ends, 2):
                graph.add_edge(u, v, weight=bits + graph.get_edge_data(u, v, {"weight": 0})["weight"])
        return graph

    def _parameters(self) -> object:
        return tuple(sorted(self._hyperedges))


def _hyperedge(pair: Any) -> tuple[tuple[Name, ...], float]:
    """One checked hyperedge. A set's members are ordered by their text, which is the same in every run."""
    if not isinstance(pair, Sequence) or len(pair) != 2 or isinstance(pair[0], str | bytes):
        raise ModelError(f'A hyperedge must be a pair (variables, bits), such as (["A", "B"], 1.5), not {pair!r}.')
    given, bits = pair
    if is_dict(given):
        raise ModelError(f"The variables of a hyperedge must be a list of names, {list_fault(given)}.")
    try:
        ends = tuple(dict.fromkeys(sorted(given, key=repr) if isinstance(given, set | frozenset) else given))
    except TypeError:
        ends = ()
    if not ends:
        raise ModelError(f"A hyperedge must be a pair (variables, bits) with a non-empty list of names, not {pair!r}.")
    try:
        weight = float(bits) if isinstance(bits, Real | Decimal) else math.nan
    except OverflowError:
        weight = math.inf
    if not 0 <= weight < math.inf:
        raise ModelError(
            f"The weight on {listing(ends)} is {bits!r}; it must be a finite number of bits, not negative.", ends[0]
        )
    return ends, weight
