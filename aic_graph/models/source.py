"""What every model has."""

from __future__ import annotations

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Self, TypeAlias

import numpy as np

from .._arguments import checked_count, is_series, list_fault
from .._html import counted
from .._names import Name, lookup, numbered
from .._random import generator
from ..errors import ModelError
from ..tables.report import FitReport
from .habits import INSTEAD_OF, Edges

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from matplotlib.axes import Axes

Positions: TypeAlias = Mapping[Name, Sequence[float]]

_ZERO = 1e-9  # bits; a merge this low claims no dependence


class Source(ABC):
    """Named random variables with a joint distribution: the base of every model.

    Sources are immutable. Two are equal when they have the same variables in the same order and the
    same parameters; their names, positions, labels, comments and reports do not count.

    Parameters
    ----------
    variables
        The names of the variables: any hashable values but None.
    name
        The model's own name.
    positions
        Where to draw some or all of the variables, as ``{variable: (x, y)}``.
    """

    _report: FitReport | None = None

    def __init__(self, variables: Iterable[Name], *, name: str = "", positions: Positions | None = None) -> None:
        if not isinstance(variables, Iterable):
            raise ModelError(f"The variables must be a list of names, not {variables!r}.")
        self._index = numbered(variables)
        if None in self._index:
            raise ModelError("None cannot be the name of a variable.")
        self._variables = tuple(self._index)
        self._name = "" if name is None else str(name)
        self._positions = self._checked_positions(positions)
        self._labels: dict[Name, str] = {}
        self._comments: dict[Name, str] = {}

    @property
    def variables(self) -> tuple[Name, ...]:
        """The names of the variables, in the order given."""
        return self._variables

    @property
    def name(self) -> str:
        """The model's own name, or an empty string."""
        return self._name

    @property
    def positions(self) -> Mapping[Name, tuple[float, float]]:
        """Where variables are drawn, for those that have a place: pixels, with y growing downwards."""
        return MappingProxyType(self._positions)

    def with_positions(self, positions: Positions | None) -> Self:
        """The same model drawn at other positions.

        Parameters
        ----------
        positions
            ``{variable: (x, y)}`` in pixels, with y growing downwards. None leaves them to the automatic layout.

        Returns
        -------
        Source
            A model equal to this one.

        See Also
        --------
        with_labels
        """
        moved = copy.copy(self)
        moved._positions = self._checked_positions(positions)
        return moved

    @property
    def labels(self) -> Mapping[Name, str]:
        """The text that figures show in place of a variable's name, for the variables that have one."""
        return MappingProxyType(self._labels)

    def with_labels(self, labels: Mapping[Name, str] | None) -> Self:
        """The same model with these `labels` in place of its own. Variables are still addressed by name.

        Parameters
        ----------
        labels
            ``{variable: text}``, or None for no labels.

        Returns
        -------
        Source
            A model equal to this one. An empty label counts as none.

        See Also
        --------
        with_comments, with_positions

        Examples
        --------
        >>> import aic_graph as ag
        >>> dict(ag.examples.xor().with_labels({"C": "A differs from B"}).labels)
        {'C': 'A differs from B'}
        """
        labelled = copy.copy(self)
        labelled._labels = self._checked_texts("label", labels)
        return labelled

    @property
    def comments(self) -> Mapping[Name, str]:
        """A note on each variable that has one."""
        return MappingProxyType(self._comments)

    def with_comments(self, comments: Mapping[Name, str] | None) -> Self:
        """The same model with these `comments` in place of its own.

        Parameters
        ----------
        comments
            ``{variable: text}``, or None for no comments.

        Returns
        -------
        Source
            A model equal to this one. An empty comment counts as none.

        See Also
        --------
        with_labels
        """
        commented = copy.copy(self)
        commented._comments = self._checked_texts("comment", comments)
        return commented

    @property
    def report(self) -> FitReport | None:
        """For a model made from a table, how each column was treated and how many rows were used; otherwise None."""
        return self._report

    @property
    def chance_level(self) -> float | None:
        """For a model fitted to data, the γ in bits that independent columns can reach by chance; otherwise None."""
        return None if self._report is None else self._report.chance_level

    def given(self, evidence: Mapping[Name, Any]) -> Source:
        """The model after an observation. Only a model whose variables have states or values can be observed.

        Parameters
        ----------
        evidence
            What was seen, as ``{variable: state}``.

        Returns
        -------
        Source

        See Also
        --------
        BayesianNetwork.given, GaussianSource.given
        """
        raise ModelError(
            f"This {type(self).__name__} has no states to observe. To condition on variables, list them: "
            "ag.entropy, ag.mmi and ag.cluster take given=[…]."
        )

    def sample(self, n: int, seed: int | np.random.Generator | None = None) -> pd.DataFrame:
        """Draw independent rows from exactly the model's distribution.

        Parameters
        ----------
        n
            The number of rows.
        seed
            A whole number or a NumPy generator. The same seed gives the same rows, and None gives fresh ones.

        Returns
        -------
        pandas.DataFrame
            A column for each variable, which is categorical if the variable has named states.

        Raises
        ------
        MemoryBudgetExceeded
            If a Markov network, or a network with evidence, is too tangled for exact inference.
            No approximate sampler takes over.
        ModelError
            If the model states only entropies, as a `HypergraphSource` and an `EntropyFunction` do.

        See Also
        --------
        EmpiricalSource, fit : From rows back to a model.

        Examples
        --------
        >>> import aic_graph as ag
        >>> rows = ag.examples.xor().given({"C": 1}).sample(100, seed=0)
        >>> rows.shape, all(rows["A"] != rows["B"])
        ((100, 3), True)
        """
        checked_count(n, "The number of rows", least=0)
        return self._draw(int(n), generator(seed))

    def to_pgmpy(self) -> Any:
        """The same distribution as a pgmpy model. Only networks and Gaussians have one; the rest raise `ModelError`.

        Returns
        -------
        A pgmpy model

        See Also
        --------
        BayesianNetwork.to_pgmpy, MarkovNetwork.to_pgmpy, GaussianSource.to_pgmpy
        """
        raise ModelError(f"pgmpy has no counterpart of this {type(self).__name__}.")

    @property
    def edges(self) -> Edges | None:
        """The pairs of variables that the model's graph joins, or None if it has no graph."""
        return None if self.graph() is None else Edges(self.to_networkx().edges())

    def to_networkx(self) -> nx.Graph[Any]:
        """The model's graph, with a node for each variable.

        Returns
        -------
        networkx.Graph
            A new graph, which is a ``DiGraph`` if the model has arrows.

        Raises
        ------
        ModelError
            If this kind of model has no graph.

        See Also
        --------
        edges
        Hierarchy.to_networkx : The tree of merges.

        Examples
        --------
        >>> import aic_graph as ag
        >>> list(ag.examples.xor().to_networkx().predecessors("C"))
        ['A', 'B']
        """
        graph = self.graph()
        if graph is None:
            raise ModelError(
                f"This {type(self).__name__} has no graph. For its tree of merges, use ag.cluster(model).to_networkx()."
            )
        return graph

    def graph(self) -> nx.Graph[Any] | None:
        """The graph that figures draw, or None if the model has none and is drawn on its Chow–Liu tree.

        Returns
        -------
        networkx.Graph or None

        See Also
        --------
        to_networkx, plot
        """
        return None

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the graph alone, with no clusters.

        Parameters
        ----------
        ax
            The matplotlib axes to draw on. The default is a new figure.

        Returns
        -------
        matplotlib.axes.Axes

        See Also
        --------
        Hierarchy.plot : The graph with its clusters.
        """
        from ..drawing import plot_model

        return plot_model(self, ax=ax)

    def _draw(self, n: int, rng: np.random.Generator) -> pd.DataFrame:
        """The work of `sample`, for a kind of model that can be sampled."""
        raise ModelError(f"This {type(self).__name__} states only entropies, so there is no distribution to sample.")

    def _caveats(self, clusters: Iterable[tuple[float, Sequence[int]]]) -> list[str]:
        """Sentences on any cluster, given as (γ, variable indices), that this source cannot vouch for."""
        level = self.chance_level
        within = [] if level is None else [gamma for gamma, _ in clusters if _ZERO < gamma <= level]
        if level is None or not within:
            return []
        return [
            f"{counted(len(within), 'merge')} {'is' if len(within) == 1 else 'are'} within chance: independent "
            f"columns can reach γ = {level:.4f} in a table of this size. h.modules() leaves such merges out, and "
            f"min_gamma={math.ceil(level * 1e4) / 1e4} stops before them."
        ]

    def _with_report(self, report: FitReport | object) -> Self:
        """This model with a report, given as a `FitReport` or as its ``to_dict``. A bad dict raises `InputError`."""
        reported = copy.copy(self)
        reported._report = report if isinstance(report, FitReport) else FitReport.from_dict(report)
        return reported

    def _report_html(self) -> str:
        """What a model's HTML shows of its report: nothing, if it has none."""
        return "" if self.report is None else self.report._repr_html_()

    def _presented_as(self, other: Source) -> Self:
        """This model with the positions, labels and comments that another has for the same variables."""
        same = copy.copy(self)
        same._positions = {v: point for v, point in other._positions.items() if v in self._index}
        same._labels = {v: text for v, text in other._labels.items() if v in self._index}
        same._comments = {v: text for v, text in other._comments.items() if v in self._index}
        return same

    @abstractmethod
    def _parameters(self) -> object:
        """Nested tuples of plain values and arrays that, with the variables, decide equality."""

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Source) or type(other) is not type(self):
            return NotImplemented
        return self is other or (self._variables == other._variables and _same(self._parameters(), other._parameters()))

    def __hash__(self) -> int:
        return hash((type(self), len(self._variables), self._variables[:8]))

    if not TYPE_CHECKING:  # a type checker would take this method to mean that every attribute exists

        def __getattr__(self, name: str) -> Any:
            if name in INSTEAD_OF:
                raise AttributeError(f"A {type(self).__name__} has no {name!r}. Here that is {INSTEAD_OF[name]}.")
            return object.__getattribute__(self, name)  # raises Python's own error

    def __str__(self) -> str:
        return repr(self) if self.report is None else f"{self!r}\n{self.report}"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def __copy__(self) -> Self:
        same = object.__new__(type(self))
        vars(same).update(vars(self))
        return same

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Restore a pickle or a deep copy, and make its arrays read-only again, which NumPy does not."""
        vars(self).update({"_labels": {}, "_comments": {}} | state)  # a pickle of version 0.1 has neither
        _freeze(state)

    def _checked_texts(self, what: str, texts: Mapping[Name, str] | None) -> dict[Name, str]:
        texts = checked_dict(f"{what}s", texts)
        for variable, text in texts.items():
            lookup(self._index, variable, f" in the {what}s")
            if not isinstance(text, str):
                raise ModelError(f"The {what} of {variable!r} must be text, not {text!r}.", variable)
        return {v: str(texts[v]) for v in self._variables if texts.get(v)}

    def _checked_positions(self, positions: Positions | None) -> dict[Name, tuple[float, float]]:
        checked = {}
        for variable, point in checked_dict("positions", positions).items():
            lookup(self._index, variable, " in the positions")
            try:
                x, y = map(float, () if list_fault(point, ordered=True) else point)
            except (TypeError, ValueError, OverflowError):
                x = y = math.nan
            if not (math.isfinite(x) and math.isfinite(y)):
                raise ModelError(f"The position of {variable!r} must be two numbers, not {point!r}.", variable)
            checked[variable] = (x, y)
        return checked


def checked_dict(
    argument: str, value: Mapping[Any, Any] | None, key: str = "variable", *, required: bool = False
) -> Mapping[Any, Any]:
    """An argument that must be a dict or a Series, with None as an empty dict unless it is ``required``."""
    value = series_as_dict(value)
    if (required or value is not None) and not isinstance(value, Mapping):
        raise ModelError(f"`{argument}` must be a dict by {key}, not a {type(value).__name__}.")
    return {} if value is None else value


def checked_names(names: Any) -> Any:
    """The names of the rows or columns of a matrix, whose order matters. A text gives one name for each letter."""
    if not isinstance(names, str) and (fault := list_fault(names, ordered=True)):
        raise ModelError(f"`names` must be a list of names, {fault}.")
    if is_series(names) and names.dtype.kind in "iufb" and names.index.dtype.kind not in "iu":
        raise ModelError("`names` must be a list of names, not a Series of numbers. For its labels, use its .index.")
    return names


def series_as_dict(value: Any) -> Any:
    """A Series with distinct labels, such as a row of data, as a dict. Anything else is left as it is."""
    return dict(value.items()) if is_series(value) and not value.index.has_duplicates else value


def checked_evidence(evidence: Any) -> Mapping[Name, Any]:
    """An observation as a dict."""
    evidence = series_as_dict(evidence)
    if not isinstance(evidence, Mapping):
        raise ModelError(f"Evidence must be a dict {{variable: state}}, not {evidence!r}.")
    return evidence


def _freeze(value: object) -> None:
    if isinstance(value, np.ndarray):
        value.flags.writeable = False
    elif isinstance(value, tuple | list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            _freeze(item)


def _same(a: object, b: object) -> bool:
    if isinstance(a, np.ndarray) and isinstance(b, np.ndarray):
        return np.array_equal(a, b)
    if isinstance(a, tuple) and isinstance(b, tuple):
        return len(a) == len(b) and all(map(_same, a, b))
    return a == b
