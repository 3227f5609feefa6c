"""Jointly Gaussian variables."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from .. import _html
from .._arguments import checked_flag, is_number, is_series, is_whole, list_fault, real_array
from .._names import Name, lookup, numbered
from .._warn import warn
from ..errors import ModelError
from ..factors.algebra import Array
from . import pgmpy_bridge
from .covariance import arranged_by_name, checked_covariance, dependent_pairs, parents_in_order, regression
from .dag import topological_order
from .habits import Edges
from .labelled import is_labelled
from .sampling import frame_of_columns
from .source import Positions, Source, checked_dict, checked_evidence, checked_names

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

_SHOWN = 8


class GaussianSource(Source):
    """Jointly Gaussian variables, each a number or a vector.

    Their entropies are differential entropies. Means and units do not affect any mutual information, and two sources
    that differ only in their means are equal.

    Parameters
    ----------
    covariance
        A symmetric positive-definite matrix, or a DataFrame of one.
    names
        The name of each row; the default is the DataFrame's columns, or 0, 1, … The DataFrame's own
        labels in another order rearrange it. For vector-valued variables, a dict from each name to its
        number of consecutive rows.
    mean
        The mean of each row, as a list; or a dict or Series by variable. The default is 0. Only `sample`, `given`
        and `to_pgmpy` use it.
    edges
        ``(parent, child)`` pairs to draw. They play no part in any computation.
    directed
        False draws the edges without arrows.
    name, positions
        The model's name, and where to draw its variables.

    Raises
    ------
    ModelError
        If the matrix is not a covariance, or is singular. The message names the variables at fault.

    See Also
    --------
    fit, fit_gaussian : From a table of data.

    Examples
    --------
    >>> import aic_graph as ag
    >>> source = ag.GaussianSource([[1, 0.6, 0], [0.6, 1, 0], [0, 0, 9]], {"X": 1, "Y": 2})
    >>> round(ag.mutual_information(source, ["X"], ["Y"]), 4)
    0.3219
    """

    _directed = True

    def __init__(
        self,
        covariance: Any,
        names: Iterable[Name] | Mapping[Name, int] | None = None,
        *,
        mean: Any = None,
        edges: Iterable[tuple[Name, Name]] | None = None,
        directed: bool = True,
        name: str = "",
        positions: Positions | None = None,
    ) -> None:
        if is_labelled(covariance) and covariance.ndim == 2:
            names = list(names) if isinstance(names, Iterator) else names
            covariance = arranged_by_name(covariance, names)
        try:
            matrix = real_array(covariance)
        except (TypeError, ValueError, OverflowError):
            raise ModelError("The covariance must be a square matrix of real numbers.") from None
        if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size:
            raise ModelError(f"The covariance must be a square matrix; its shape is {matrix.shape}.")
        if names is None:
            names = getattr(covariance, "columns", range(len(matrix)))
        super().__init__(names if isinstance(names, Mapping) else checked_names(names), name=name, positions=positions)
        self._dimensions = {v: names[v] if isinstance(names, Mapping) else 1 for v in self._variables}
        for variable, rows in self._dimensions.items():
            if not is_whole(rows) or rows < 1:
                raise ModelError(
                    f"The dimension of {variable!r} must be a whole number from 1, not {rows!r}.", variable
                )
            self._dimensions[variable] = int(rows)
        if sum(self._dimensions.values()) != len(matrix):
            raise ModelError(
                f"The names cover {sum(self._dimensions.values())} rows; the covariance has {len(matrix)}."
            )
        self._covariance = checked_covariance(matrix, self._owners())
        self._mean = self._checked_mean(mean)
        if edges is not None and not isinstance(edges, Iterable):
            raise ModelError(f"The edges must be a list of (parent, child) pairs, not {edges!r}.")
        self._edges = None if edges is None else tuple(map(self._checked_edge, edges))
        self._directed = checked_flag(directed, "directed")

    @classmethod
    def from_network(
        cls,
        variances: Mapping[Name, float],
        weights: Mapping[tuple[Name, Name], float],
        *,
        intercepts: Mapping[Name, float] | None = None,
        name: str = "",
        positions: Positions | None = None,
    ) -> Self:
        """A linear Gaussian network: each variable is a weighted sum of its parents, plus its own noise.

        Parameters
        ----------
        variances
            The variance of each variable's noise.
        weights
            The coefficient of each edge ``(parent, child)``.
        intercepts
            The constant that is added to each variable. The default is 0.
        name, positions
            The model's name, and where to draw its variables.

        Returns
        -------
        GaussianSource
            With the network's covariance, and its arrows as `edges`.

        See Also
        --------
        from_pgmpy
        """
        variances = checked_dict("variances", variances, required=True)
        weights = checked_dict("weights", weights, "(parent, child)")
        index = numbered(variances)
        parents: list[dict[int, float]] = [{} for _ in index]
        for edge, weight in weights.items():
            parent, child = _pair(edge)
            where = f" in the edge {parent!r} → {child!r}"
            parents[lookup(index, child, where)][lookup(index, parent, where)] = _number(weight, "weight", child)
        names = list(index)
        mean = np.zeros(len(names))
        for variable, intercept in checked_dict("intercepts", intercepts).items():
            mean[lookup(index, variable, " in the intercepts")] = _number(intercept, "constant term", variable)
        loadings = np.zeros((len(names), len(names)))  # row v: variable v as a sum of independent unit noises
        for v in topological_order(parents, names):
            variance = _number(variances[names[v]], "variance", names[v])
            if variance < 0:
                raise ModelError(f"The variance of {names[v]!r} is negative ({variance}).", names[v])
            with np.errstate(all="ignore"):  # the constructor names an overflow
                coefficients = np.array(list(parents[v].values()))
                loadings[v] = coefficients @ loadings[list(parents[v])]
                mean[v] += coefficients @ mean[list(parents[v])]
            loadings[v, v] = np.sqrt(variance)
        with np.errstate(all="ignore"):
            covariance = loadings @ loadings.T
        return cls(covariance, names, mean=mean, edges=weights, name=name, positions=positions)

    @classmethod
    def from_pgmpy(cls, model: Any) -> Self:
        """Convert a pgmpy ``LinearGaussianBayesianNetwork``, computing its covariance at full precision.

        Parameters
        ----------
        model
            The pgmpy network, with a ``LinearGaussianCPD`` for each variable.

        Returns
        -------
        GaussianSource

        See Also
        --------
        from_network, to_pgmpy
        """
        variances, weights, intercepts = pgmpy_bridge.read_gaussian(model)
        return cls.from_network(variances, weights, intercepts=intercepts, name=pgmpy_bridge.name_of(model))

    def to_pgmpy(self) -> Any:
        """The same distribution as a pgmpy ``LinearGaussianBayesianNetwork``.

        A source that was made from a network gets its arrows back. Any other gets the arrows that its covariance
        needs in some order of the variables, and they say nothing about causes.

        Returns
        -------
        pgmpy.models.LinearGaussianBayesianNetwork
            A vector ``"Y"`` becomes the variables ``"Y[0]"``, ``"Y[1]"``, …

        See Also
        --------
        from_pgmpy
        """
        self._warn_of_normal_scores("so those are what the pgmpy model describes")
        names = self._row_names()
        order = [row for variable in self._parents_first() for row in self._rows_of(variable)]
        equations = {}
        for row, parents in sorted(parents_in_order(self._covariance, order).items()):
            (coefficients,), noise = regression(self._covariance, [row], parents)
            equations[names[row]] = pgmpy_bridge.LinearEquation(
                intercept=float(self._mean[row] - coefficients @ self._mean[parents]),
                weights={names[parent]: float(weight) for parent, weight in zip(parents, coefficients, strict=True)},
                variance=noise.item(),
            )
        return pgmpy_bridge.write_gaussian(equations, self._name)

    def given(self, evidence: Mapping[Name, Any]) -> GaussianSource:
        """The distribution of the other variables, after the values of some are observed.

        The values move only the `mean`. So every entropy is the same as with ``given=[variables]``.

        Parameters
        ----------
        evidence
            What was seen, as ``{variable: number}``, with a list of numbers for a vector.

        Returns
        -------
        GaussianSource
            It lacks the observed variables, because a constant has no differential entropy. Seeing an effect makes
            its causes dependent, so those get edges, and the graph then has no arrows.

        See Also
        --------
        BayesianNetwork.given

        Examples
        --------
        >>> import aic_graph as ag
        >>> seen = ag.GaussianSource([[1, 0.5], [0.5, 1]], ["X", "Y"]).given({"X": 2})
        >>> seen.variables, seen.mean.round(6), seen.covariance.round(6)
        (('Y',), array([1.]), array([[0.75]]))
        """
        evidence = checked_evidence(evidence)
        values = self._values_by_row(evidence, "observed value")
        left = {v: size for v, size in self._dimensions.items() if v not in evidence}
        if not left:
            raise ModelError("Every variable is observed, so no Gaussian is left.")
        if not evidence:
            return self
        self._warn_of_normal_scores("so the observed values were read as such scores")
        seen, unseen = list(values), [row for row in range(len(self._mean)) if row not in values]
        coefficients, covariance = regression(self._covariance, unseen, seen)
        mean = self._mean[unseen] + coefficients @ (np.array(list(values.values())) - self._mean[seen])
        edges, directed = self._graph_without(set(evidence))
        source = GaussianSource(covariance, left, mean=mean, edges=edges, directed=directed, name=self._name)
        source._report = self._report  # the sample behind a fitted model, and so its level of chance, are the same
        return source._presented_as(self)

    @property
    def mean(self) -> Array:
        """The read-only mean of each row of `covariance`."""
        return self._mean

    @property
    def covariance(self) -> Array:
        """The read-only covariance matrix."""
        return self._covariance

    @property
    def dimensions(self) -> Mapping[Name, int]:
        """The number of rows of each variable."""
        return MappingProxyType(self._dimensions)

    @property
    def edges(self) -> Edges | None:
        """The ``(parent, child)`` pairs that are drawn, or None."""
        return None if self._edges is None else Edges(self._edges)

    @property
    def directed(self) -> bool:
        """Whether `edges` are arrows."""
        return self._directed

    def to_networkx(self) -> nx.Graph[Any]:
        """A new graph of `edges`, or if none were given, the graph that the covariance implies.

        Returns
        -------
        networkx.Graph
            A ``DiGraph`` if the edges are `directed`. Without `edges`, an undirected graph that joins two variables
            unless they are independent given all the others.

        See Also
        --------
        edges
        """
        import networkx as nx

        if (graph := self.graph()) is not None:
            return graph
        owners = self._owners()
        pairs = ((owners[i], owners[j]) for i, j in dependent_pairs(self._covariance))
        implied: nx.Graph[Any] = nx.Graph()
        implied.add_nodes_from(self._variables)
        implied.add_edges_from((a, b) for a, b in pairs if a != b)
        return implied

    def graph(self) -> nx.Graph[Any] | None:
        """A new networkx graph of `edges`, a ``DiGraph`` if they are `directed`, or None if there are none.

        Returns
        -------
        networkx.Graph or None

        See Also
        --------
        edges
        """
        import networkx as nx

        if self._edges is None:
            return None
        graph: nx.Graph[Any] = nx.DiGraph() if self._directed else nx.Graph()
        graph.add_nodes_from(self._variables)
        graph.add_edges_from(self._edges)
        return graph

    def __repr__(self) -> str:
        title = "GaussianSource" + (f" {self._name!r}" if self._name else "")
        return f"<{title}: {_html.counted(len(self._variables), 'variable')}>"

    def _repr_html_(self) -> str:
        labels = self._row_names()
        rows = ([labels[i], *(f"{x:.4g}" for x in row[:_SHOWN])] for i, row in enumerate(self._covariance[:_SHOWN]))
        table = _html.table(repr(self)[1:-1], ["covariance", *labels[:_SHOWN]], rows, len(labels) - _SHOWN)
        return self._report_html() + table

    def _draw(self, n: int, rng: np.random.Generator) -> pd.DataFrame:
        """A vector ``"Y"`` has the columns ``"Y[0]"``, ``"Y[1]"``, …"""
        self._warn_of_normal_scores("so those are what the sample holds")
        rows = rng.multivariate_normal(self._mean, self._covariance, n, method="cholesky")
        return frame_of_columns(self._row_names(), rows.T)

    def _graph_without(self, observed: set[Name]) -> tuple[list[tuple[Name, Name]] | None, bool]:
        """The edges that are left when some variables are observed, and whether they are still arrows."""
        import networkx as nx

        if self._edges is None:
            return None, self._directed
        kept = [edge for edge in self._edges if observed.isdisjoint(edge)]
        if not self._directed or all(parent in observed for parent, child in self._edges if child in observed):
            return kept, self._directed
        # The parents of an observed variable, or of an ancestor of one, become dependent on each other.
        arrows = nx.DiGraph(self._edges)
        informed = observed.union(*(nx.ancestors(arrows, v) for v in observed if v in arrows))
        joined = nx.Graph(kept)
        for child in (v for v in arrows if v in informed):
            joined.add_edges_from(itertools.combinations((p for p in arrows.pred[child] if p not in observed), 2))
        return list(joined.edges), False

    def _warn_of_normal_scores(self, consequence: str) -> None:
        """`fit` may replace each column by the normal scores of its ranks, and then keeps nothing of its units."""
        if self._report is not None and "copula" in self._report.method:
            warn(
                "This model was fitted to the ranks of the data. Its variables are normal scores, with mean 0 and "
                f"variance 1, {consequence}. For a model in the data's own units, use ag.fit_gaussian."
            )

    def _owners(self) -> list[Name]:
        """The variable of each row."""
        return [v for v, size in self._dimensions.items() for _ in range(size)]

    def _row_names(self) -> list[Name]:
        return [f"{v}[{i}]" if size > 1 else v for v, size in self._dimensions.items() for i in range(size)]

    def _rows_of(self, variable: Name) -> range:
        first = sum(list(self._dimensions.values())[: self._index[variable]])
        return range(first, first + self._dimensions[variable])

    def _parents_first(self) -> list[Name]:
        """An order in which each variable needs few of the earlier ones as its parents."""
        import networkx as nx

        graph = self.to_networkx()
        if isinstance(graph, nx.DiGraph) and nx.is_directed_acyclic_graph(graph):
            return list(nx.topological_sort(graph))
        return list(nx.utils.cuthill_mckee_ordering(graph.to_undirected()))  # breadth first, which is best on a tree

    def _values_by_row(self, values: Mapping[Name, Any], what: str) -> dict[int, float]:
        """A user's number for each of some variables, or list of numbers for a vector."""
        by_row: dict[int, float] = {}
        for variable, value in values.items():
            lookup(self._index, variable, f" among the {what}s")
            rows = self._rows_of(variable)
            numbers = [value] if list_fault(value, ordered=True) else list(np.atleast_1d(np.array(value, object)))
            if len(numbers) != len(rows) or not all(is_number(x) and np.isfinite(float(x)) for x in numbers):
                wanted = "a finite number" if len(rows) == 1 else f"{len(rows)} finite numbers"
                raise ModelError(f"The {what} of {variable!r} must be {wanted}, not {value!r}.", variable)
            by_row.update(zip(rows, map(float, numbers), strict=True))
        return by_row

    def _checked_mean(self, mean: Any) -> Array:
        checked = np.zeros(len(self._covariance))
        if is_series(mean) or isinstance(mean, Mapping):
            by_row = self._values_by_row(dict(mean.items()), "mean")
            checked[list(by_row)] = list(by_row.values())
        elif mean is not None:
            numbers = [] if list_fault(mean, ordered=True) else list(np.atleast_1d(np.array(mean, object)))
            if len(numbers) != len(checked):
                raise ModelError(f"The mean must be a dict by variable, or a list of {len(checked)} numbers.")
            checked[:] = [_number(x, "mean", v) for x, v in zip(numbers, self._owners(), strict=True)]
        checked.flags.writeable = False
        return checked

    def _checked_edge(self, edge: tuple[Name, Name]) -> tuple[Name, Name]:
        for end in _pair(edge):
            lookup(self._index, end, " in the edges")
        return edge[0], edge[1]

    def _parameters(self) -> object:
        return tuple(self._dimensions.values()), self._covariance


def _pair(edge: object) -> tuple[Name, Name]:
    if not isinstance(edge, tuple | list) or len(edge) != 2:
        raise ModelError(f"An edge must be a (parent, child) pair, not {edge!r}.")
    return edge[0], edge[1]


def _number(value: Any, what: str, variable: Name) -> float:
    try:
        number = np.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = np.nan
    if not np.isfinite(number):
        raise ModelError(f"A {what} of {variable!r} is {value!r}, not a finite number.", variable)
    return number
