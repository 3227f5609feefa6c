"""What every model has."""

from __future__ import annotations

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Self, TypeAlias

import numpy as np

from .._html import counted
from .._names import Name, lookup, numbered
from ..errors import ModelError
from ..tables.report import FitReport

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.axes import Axes

Positions: TypeAlias = Mapping[Name, Sequence[float]]

_ZERO = 1e-9  # bits; a merge this low claims no dependence


class Source(ABC):
    """Named random variables with a joint distribution: the base of every model.

    Sources are immutable. Two are equal when they have the same variables in the same order and the
    same parameters; their names, positions, labels, comments and reports do not count.
    """

    _report: FitReport | None = None

    def __init__(self, variables: Iterable[Name], *, name: str = "", positions: Positions | None = None) -> None:
        if not isinstance(variables, Iterable):
            raise ModelError(f"The variables must be a list of names, not {variables!r}.")
        self._index = numbered(variables)
        if None in self._index:
            raise ModelError("None cannot be the name of a variable.")
        self._variables = tuple(self._index)
        self._name = str(name)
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
        """The same model drawn at other positions. None leaves them to the automatic layout.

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

    def graph(self) -> nx.Graph[Any] | None:
        """A new networkx graph of the model (a ``DiGraph`` if directed), or None if it has no graph.

        Returns
        -------
        networkx.Graph or None

        See Also
        --------
        plot
        """
        return None

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the graph alone, with no clusters.

        Returns
        -------
        matplotlib.axes.Axes

        See Also
        --------
        Hierarchy.plot : The graph with its clusters.
        """
        from ..drawing import plot_model

        return plot_model(self, ax=ax)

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
        """This model with a report, or with the one whose ``to_dict`` is given. Raises `InputError` for a bad dict."""
        reported = copy.copy(self)
        reported._report = report if isinstance(report, FitReport) else FitReport.from_dict(report)
        return reported

    def _report_html(self) -> str:
        """What a model's HTML shows of its report: nothing, if it has none."""
        return "" if self.report is None else self.report._repr_html_()

    def _presented_as(self, other: Source) -> Self:
        """This model with the positions, labels and comments of another that has the same variables."""
        same = copy.copy(self)
        same._positions, same._labels, same._comments = other._positions, other._labels, other._comments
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

    def __str__(self) -> str:
        return repr(self) if self.report is None else f"{self!r}\n{self.report}"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def __copy__(self) -> Self:
        same = object.__new__(type(self))
        vars(same).update(vars(self))
        return same

    def __setstate__(self, state: dict[str, Any]) -> None:
        """NumPy forgets that an array is read-only when it is pickled or deeply copied."""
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
                x, y = map(float, point)
            except (TypeError, ValueError, OverflowError):
                x = y = math.nan
            if not (math.isfinite(x) and math.isfinite(y)):
                raise ModelError(f"The position of {variable!r} must be two numbers, not {point!r}.", variable)
            checked[variable] = (x, y)
        return checked


def checked_dict(
    argument: str, value: Mapping[Any, Any] | None, key: str = "variable", *, required: bool = False
) -> Mapping[Any, Any]:
    """An argument that must be a dict, with None as an empty one unless it is ``required``."""
    if (required or value is not None) and not isinstance(value, Mapping):
        raise ModelError(f"`{argument}` must be a dict by {key}, not a {type(value).__name__}.")
    return {} if value is None else value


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
