"""A discrete model given an observation."""

from __future__ import annotations

import bisect
import math
from collections.abc import Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from .. import _html
from .._names import Name
from .._plain import plain
from ..budget import OutOfReach
from ..errors import ModelError
from ..factors.algebra import Factor
from ..factors.exact.evidence import is_possible, log_probability
from ..factors.scaled import impossible
from . import pgmpy_bridge
from .discrete import DiscreteModel
from .habits import Edges
from .source import checked_evidence

if TYPE_CHECKING:
    import networkx as nx


class ConditionedSource(DiscreteModel):
    """A discrete model given an observation, as `BayesianNetwork.given` returns it.

    The observed variables stay, as constants: they have entropy 0 and join the others at γ = 0.

    Parameters
    ----------
    model
        A Bayesian network, a Markov tree or a Markov network, with or without earlier evidence.
    evidence
        What was seen, as ``{variable: state}``.

    See Also
    --------
    marginals : The beliefs after the observation.
    BayesianNetwork.do : Set a state, where this observes one.

    Examples
    --------
    Two independent bits become dependent once their XOR is seen:

    >>> import aic_graph as ag
    >>> ag.mutual_information(ag.examples.xor().given({"C": 1}), ["A"], ["B"])
    1.0
    """

    _log2: float | None = None

    def __init__(self, model: DiscreteModel, evidence: Mapping[Name, Name]) -> None:
        self._observe(model, evidence)
        if not self._possible(self._evidence):
            raise self._impossible()

    @classmethod
    def _unchecked(cls, model: DiscreteModel, evidence: Mapping[Name, Name]) -> Self:
        """The same source with no inference done, for readers. Impossible evidence is reported by the first query."""
        source = cls.__new__(cls)
        source._observe(model, evidence)
        return source

    def _observe(self, model: DiscreteModel, evidence: Mapping[Name, Name]) -> None:
        if not isinstance(model, DiscreteModel):
            raise ModelError(f"Expected a Bayesian or Markov network, not a {type(model).__name__}.")
        super().__init__(model.variables, name=model.name, positions=model.positions)
        self._labels, self._comments = model._labels, model._comments
        self._model: DiscreteModel = model.model if isinstance(model, ConditionedSource) else model
        self._states, self._order = model._states, model._order
        observed = model._observed()
        for variable, state in checked_evidence(evidence).items():
            v, s = self._located(variable, state, " in the evidence")
            if observed.setdefault(v, s) != s:
                seen = self._states[v][observed[v]]
                raise ModelError(f"Impossible evidence: {variable!r} is already observed as {seen!r}.", variable)
        self._evidence = dict(sorted(observed.items()))

    @property
    def model(self) -> DiscreteModel:
        """The model before the observation."""
        return self._model._presented_as(self)

    @property
    def evidence(self) -> Mapping[Name, Name]:
        """The observed state of each observed variable."""
        return MappingProxyType({self._variables[v]: self._states[v][s] for v, s in self._evidence.items()})

    @property
    def probability(self) -> float:
        """The probability of all the `evidence` in `model`. Below about 1e-308 it is 0.0: use `log_probability`.

        Examples
        --------
        >>> import aic_graph as ag
        >>> ag.examples.xor().given({"A": 1, "C": 1}).probability
        0.25
        """
        return float(2 ** self._log2_probability())

    @property
    def log_probability(self) -> float:
        """The natural logarithm of `probability`, right however much evidence there is.

        It is computed on first use, and raises `BudgetExceeded` if that needs too large a table.
        """
        return self._log2_probability() * math.log(2)

    @property
    def chance_level(self) -> float | None:
        """The `chance_level` of the model before the observation."""
        return self._model.chance_level

    def given(self, evidence: Mapping[Name, Name]) -> ConditionedSource:
        """The source with a further observation.

        Parameters
        ----------
        evidence
            What else was seen, as ``{variable: state}``.

        Returns
        -------
        ConditionedSource
            The same `model`, given both observations.

        See Also
        --------
        BayesianNetwork.given
        """
        return ConditionedSource(self, evidence)

    def do(self, settings: Mapping[Name, Name]) -> ConditionedSource:
        """Intervene on the model, and then make the same observation.

        Parameters
        ----------
        settings
            The states to set, as ``{variable: state}``.

        Returns
        -------
        ConditionedSource
            ``model.do(settings).given(evidence)``.

        See Also
        --------
        BayesianNetwork.do
        """
        return ConditionedSource(self.model.do(settings), self.evidence)

    def to_pgmpy(self) -> Any:
        """The distribution after the observation, as a pgmpy ``DiscreteMarkovNetwork``.

        A pgmpy model holds no evidence. So each table becomes a factor, and each observed variable gets one more,
        which is zero at its other states. For the network before the observation, use ``model.to_pgmpy()``.

        Returns
        -------
        pgmpy.models.DiscreteMarkovNetwork

        See Also
        --------
        model, evidence
        """
        certainties = [((v,), (np.arange(len(self._states[v])) == s).astype(float)) for v, s in self._evidence.items()]
        named = [([self._variables[v] for v in scope], table) for scope, table in [*self._factors(), *certainties]]
        return pgmpy_bridge.write_markov(named, dict(zip(self._variables, self._states, strict=True)))

    @property
    def edges(self) -> Edges | None:
        """The edges of the model before the observation."""
        return self._model.edges

    def graph(self) -> nx.Graph[Any] | None:
        """The graph of the model before the observation.

        Returns
        -------
        networkx.Graph or None

        See Also
        --------
        model
        """
        return self._model.graph()

    def __repr__(self) -> str:
        return f"{repr(self._model)[:-1]}, given {self._describe(self._evidence) or 'nothing'}>"

    def _repr_html_(self) -> str:
        return _html.table(f"{repr(self._model)[1:-1]}, given", ["variable", "observed"], self.evidence.items())

    def _factors(self) -> list[Factor]:
        return self._model._factors()

    def _observed(self) -> dict[int, int]:
        return dict(self._evidence)

    def _parameters(self) -> object:
        return self._model, tuple(self._evidence.items())

    def _describe(self, observed: Mapping[int, int]) -> str:
        return plain(", ".join(f"{self._variables[v]}={self._states[v][s]!r}" for v, s in observed.items()))

    def _log2_probability(self) -> float:
        if self._log2 is None:
            value = log_probability(self._cards(), self._factors(), self._order is not None, self._evidence)
            if not math.isfinite(value):
                raise self._impossible()
            self._log2 = min(value, 0.0)
        return self._log2

    def _possible(self, observed: Mapping[int, int]) -> bool:
        """Whether the observation can occur. If the test would not fit the memory budget, the answer is yes.

        Evidence that is wrongly let through in that way is reported by the first query that runs into it.
        """
        try:
            return is_possible(self._cards(), self._factors(), self._order is not None, observed)
        except OutOfReach:
            return True

    def _impossible(self) -> ModelError:
        """The error for impossible evidence. It names observations that clash, none of which can be left out.

        They are found one at a time. The invariant is that ``clash`` and ``rest`` together are impossible.
        """
        clash: dict[int, int] = {}
        rest = list(self._evidence.items())
        while rest and self._possible(clash):
            # Drop observations from the front of the rest until it becomes possible. The last one dropped is needed.
            after = bisect.bisect(range(len(rest)), False, 1, key=lambda i: self._possible(clash | dict(rest[i:])))
            clash |= [rest[after - 1]]
            del rest[:after]
        if not clash:
            return impossible()
        return ModelError(
            f"Impossible evidence: {self._describe(clash)} has probability zero.", self._variables[max(clash)]
        )
