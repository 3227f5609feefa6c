"""The empirical distribution of a table of data."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self, Unpack

import numpy as np
from numpy.typing import NDArray

from .. import _html
from .._names import Name, listing, lookup
from ..errors import ModelError
from ..tables.report import FitReport
from .discrete import checked_states, state_position
from .sampling import frame_of_states
from .source import Positions, Source, checked_evidence

if TYPE_CHECKING:
    import pandas as pd

    from ..tables.options import Data, Treatment

_ROWS_PER_STATE = 10  # at this many, the entropy of a cluster is already too low by about 0.07 bits
_SHOWN = 12


class EmpiricalSource(Source):
    """The distribution that gives each row of a table the same probability.

    Its entropies are exact for the sample. As estimates for the population they are too low for sets with
    many joint states, so `cluster` warns when a cluster has fewer than 10 rows for each state that occurs,
    or is within `chance_level`. With more than a few columns, `fit` is the better model.

    Parameters
    ----------
    data
        A pandas, polars or Arrow frame, a dict of columns, a 2-D array, or a path or open file for `read_table`.
    name, positions
        The model's name, and where to draw its variables.

    Raises
    ------
    InputError
        For a missing value, a continuous column or an ID column that the options do not settle.

    See Also
    --------
    fit : A sparse model of any table.

    Examples
    --------
    >>> import aic_graph as ag
    >>> source = ag.EmpiricalSource({"rain": ["no", "no", "yes", "yes"], "wet": [0, 0, 1, 1]})
    >>> source
    <EmpiricalSource: 2 variables, 4 rows>
    >>> ag.mutual_information(source, "rain", "wet")
    1.0
    """

    def __init__(
        self, data: Data, *, name: str = "", positions: Positions | None = None, **treatment: Unpack[Treatment]
    ) -> None:
        from ..tables.strict import as_states  # it loads pandas

        states, rows, weights, report = as_states(data, treatment)
        self._fill(states, rows, weights, name, positions)
        self._report = report.build("The frequencies of the rows")

    @classmethod
    def from_counts(
        cls,
        states: Mapping[Name, Iterable[Name]],
        rows: Any,
        counts: Any = None,
        *,
        name: str = "",
        positions: Positions | None = None,
    ) -> Self:
        """The source of data that is already coded and counted.

        Parameters
        ----------
        states
            The state names of each variable.
        rows
            A matrix with a column for each variable. An entry is the position of a state, from 0.
        counts
            How many times each row was seen; by default, once.
        name, positions
            The model's name, and where to draw its variables.

        Returns
        -------
        EmpiricalSource

        See Also
        --------
        rows, counts

        Examples
        --------
        >>> import aic_graph as ag
        >>> ag.EmpiricalSource.from_counts({"A": ["no", "yes"], "B": [1, 2]}, [[0, 0], [1, 1]], [30, 70])
        <EmpiricalSource: 2 variables, 100 rows>
        """
        source = cls.__new__(cls)
        source._fill(states, rows, counts, name, positions)
        return source

    def states(self, variable: Name) -> tuple[Name, ...]:
        """The states of a variable, in the order that `rows` numbers them.

        Parameters
        ----------
        variable
            Its name.

        Returns
        -------
        tuple

        See Also
        --------
        rows
        """
        return self._states[lookup(self._index, variable)]

    def given(self, evidence: Mapping[Name, Name]) -> EmpiricalSource:
        """The source of the rows that agree with an observation.

        Parameters
        ----------
        evidence
            What was seen, as ``{variable: state}``.

        Returns
        -------
        EmpiricalSource
            With the same variables and states, of which the observed ones are constants. Its `chance_level` is
            that of the fewer rows.

        Raises
        ------
        ModelError
            If a variable or state is unknown, or no row agrees.

        See Also
        --------
        BayesianNetwork.given
        """
        evidence = checked_evidence(evidence)
        agrees = np.ones(len(self._rows), bool)
        for variable, state in evidence.items():
            v = lookup(self._index, variable, " in the evidence")
            agrees &= self._rows[:, v] == state_position(variable, state, self._states[v])
        if not agrees.any():
            seen = ", ".join(f"{variable}={state!r}" for variable, state in evidence.items())
            raise ModelError(f"Impossible evidence: no row has {seen}.")
        states = dict(zip(self._variables, self._states, strict=True))
        return self.from_counts(states, self._rows[agrees], self._counts[agrees], name=self._name)._presented_as(self)

    @property
    def rows(self) -> NDArray[np.unsignedinteger[Any]]:
        """The distinct rows, sorted and read-only, as positions in each variable's `states`."""
        return self._rows

    @property
    def counts(self) -> NDArray[np.int64]:
        """How many times each of `rows` occurs."""
        return self._counts

    @property
    def n_samples(self) -> int:
        """The number of rows of the data, counting repeats."""
        return int(self._counts.sum())

    @property
    def chance_level(self) -> float:
        """The γ, in bits, that the same columns can reach by chance if each is shuffled."""
        return self._chance_level

    @property
    def report(self) -> FitReport | None:
        """How each column was treated and how many rows were used; None for a source made by `from_counts`."""
        return None if self._report is None else dataclasses.replace(self._report, chance_level=self.chance_level)

    @cached_property
    def _chance_level(self) -> float:
        from ..tables.chance import empirical_level  # it loads SciPy

        return empirical_level([self._marginal(v) for v in range(len(self._variables))])

    def _draw(self, n: int, rng: np.random.Generator) -> pd.DataFrame:
        """Rows of the data, drawn with replacement."""
        drawn = rng.choice(len(self._rows), n, p=self._counts / self._counts.sum())
        return frame_of_states(self._variables, self._states, self._rows[drawn].astype(np.intp).T)

    def _marginal(self, v: int) -> NDArray[np.float64]:
        return np.bincount(self._rows[:, v].astype(np.intp), self._counts, len(self._states[v])).astype(np.float64)

    def __repr__(self) -> str:
        title = "EmpiricalSource" + (f" {self._name!r}" if self._name else "")
        return f"<{title}: {_html.counted(len(self._variables), 'variable')}, {_html.counted(self.n_samples, 'row')}>"

    def _repr_html_(self) -> str:
        def shares(v: int) -> str:
            seen = self._marginal(v) / self.n_samples
            shown = [f"{state} ({share:.1%})" for state, share in zip(self._states[v][:6], seen, strict=False)]
            return ", ".join(shown) + (f", … {len(seen) - 6:,} more" if len(seen) > 6 else "")

        rows = ((variable, shares(v)) for v, variable in enumerate(self._variables[:_SHOWN]))
        table = _html.table(repr(self)[1:-1], ["variable", "states"], rows, len(self._variables) - _SHOWN)
        return self._report_html() + table

    def _parameters(self) -> object:
        return self._states, self._rows, self._counts

    def _caveats(self, clusters: Iterable[tuple[float, Sequence[int]]]) -> list[str]:
        """One warning: of the first cluster with too many joint states for the sample, or else of chance."""
        passed: list[tuple[float, Sequence[int]]] = []
        for gamma, indices in clusters:
            passed.append((gamma, ()))
            chosen = sorted(indices)
            if math.prod(len(self._states[v]) for v in chosen) * _ROWS_PER_STATE <= self.n_samples:
                continue
            seen = len(_distinct(self._rows[:, chosen])[0])
            if seen * _ROWS_PER_STATE > self.n_samples:
                return [
                    f"The cluster {{{listing(self._variables[v] for v in chosen)}}} at γ = {gamma:.4f} has too many "
                    f"states for the sample: {seen:,} in {_html.counted(self.n_samples, 'row')}, fewer than "
                    f"{_ROWS_PER_STATE} rows each. Its γ is likely too high, and chance alone can reach "
                    f"{self.chance_level:.4f}. Cluster ag.fit(data), a sparse model of the table, or stop early with "
                    f"min_gamma={math.ceil(max(gamma, self.chance_level) * 1e4) / 1e4}."
                ]
        return [f"{caveat} ag.fit(data) leaves chance out of the model." for caveat in super()._caveats(passed)]

    def _fill(
        self, states: Mapping[Name, Iterable[Name]], rows: Any, counts: Any, name: str, positions: Positions | None
    ) -> None:
        if not isinstance(states, Mapping) or not states:
            raise ModelError("The states must be a dict from each variable to its list of states.")
        super().__init__(states, name=name, positions=positions)
        self._states = tuple(checked_states(states).values())
        codes = _whole(rows, "rows")
        if codes.ndim != 2 or codes.shape[1] != len(states):
            raise ModelError(f"The rows have the shape {codes.shape}; expected {len(states)} columns.")
        sizes = np.array([len(each) for each in self._states])
        for row, v in np.argwhere((codes < 0) | (codes >= sizes))[:1].tolist():
            variable = self._variables[v]
            raise ModelError(
                f"Row {row} gives {variable!r} the code {codes[row, v]}; its codes are 0 to {sizes[v] - 1}.",
                variable,
                row,
            )
        weights = np.ones(len(codes), np.int64) if counts is None else _whole(counts, "counts")
        if weights.shape != (len(codes),) or (weights < 0).any() or not 0 < weights.sum(dtype=float) < 2**53:
            raise ModelError("Each row needs one count, none negative, with a sum from 1 to 2**53.")
        codes = codes[weights > 0].astype(np.min_scalar_type(sizes.max() - 1))
        first, which = _distinct(codes)
        self._rows = np.asfortranarray(codes[first])
        self._counts = np.bincount(which, weights[weights > 0]).astype(np.int64)
        self._rows.flags.writeable = self._counts.flags.writeable = False


def _distinct(codes: NDArray[Any]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Where each distinct row first occurs, in sorted order, and which of those each row is."""
    big_endian = np.ascontiguousarray(codes, codes.dtype.newbyteorder(">"))  # so that bytes sort as numbers do
    as_bytes = big_endian.view(f"S{codes.shape[1] * codes.itemsize}").ravel()
    return np.unique(as_bytes, return_index=True, return_inverse=True)[1:]


def _whole(values: Any, what: str) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except ValueError:
        raise ModelError(f"The {what} must be an array of whole numbers, with rows of equal length.") from None
    if array.dtype.kind not in "iub" and not (array.dtype.kind == "f" and (array == array.round()).all()):
        raise ModelError(f"The {what} must be whole numbers.")
    return array
