"""Finite linear sources."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NoReturn, Self

import numpy as np
from numpy.typing import NDArray

from .. import _html
from .._arguments import is_series, is_whole
from .._names import Name, numbered
from ..errors import ModelError
from .sampling import frame_of_columns
from .source import Positions, Source, checked_evidence, checked_names

if TYPE_CHECKING:
    import pandas as pd

_PRIME_LIMIT = 2**31  # so that a product of two field elements fits in 64 bits
_SHOWN = 12


class LinearSource(Source):
    """Linear functions of independent, uniform symbols of a prime field.

    The entropy of a set is the rank of its vectors times log₂ ``prime``.

    Parameters
    ----------
    vectors
        For each variable, its coefficients: one whole number for each underlying symbol. A variable that
        holds several combinations has a list of such rows. Coefficients are taken modulo ``prime``.
    prime
        The size of the field, below 2³¹.
    name, positions
        The model's name, and where to draw its variables.

    Raises
    ------
    ModelError
        If ``prime`` is not a prime, a coefficient is not whole, or two rows differ in length.

    See Also
    --------
    from_generator

    Examples
    --------
    Two bits and their sum:

    >>> import aic_graph as ag
    >>> ag.mmi(ag.LinearSource({"x": [1, 0], "y": [0, 1], "x+y": [1, 1]}))
    0.5
    """

    def __init__(
        self, vectors: Mapping[Name, Any], prime: int = 2, *, name: str = "", positions: Positions | None = None
    ) -> None:
        if not isinstance(vectors, Mapping):
            raise ModelError(
                f"The vectors must be a dict by variable, not a {type(vectors).__name__}. "
                "For the generator matrix of a code, call ag.LinearSource.from_generator(matrix)."
            )
        super().__init__(vectors, name=name, positions=positions)
        self._prime = _checked_prime(prime)
        if len({tuple(row.index) for row in vectors.values() if is_series(row)}) > 1:
            raise ModelError("Coefficients are read by position, but these Series have different labels. Align them.")
        rows = {v: _rows(v, vectors[v], self._prime) for v in self._variables}
        first, width = next(((v, each.shape[1]) for v, each in rows.items() if each.size), (None, 0))
        for v, each in rows.items():
            if each.size and each.shape[1] != width:
                raise ModelError(f"{v!r} has {each.shape[1]} coefficients in a row, but {first!r} has {width}.", v)
        self._vectors = {v: each if each.size else np.zeros((0, width), np.int64) for v, each in rows.items()}
        for each in self._vectors.values():
            each.flags.writeable = False

    @classmethod
    def from_generator(
        cls,
        matrix: Any,
        names: Iterable[Name] | None = None,
        *,
        prime: int = 2,
        name: str = "",
        positions: Positions | None = None,
    ) -> Self:
        """The symbols of a uniformly random codeword: one variable for each column of a generator matrix.

        Parameters
        ----------
        matrix
            The generator matrix, with one row for each symbol of the message.
        names
            The name of each column. The default is 0, 1, …
        prime
            The size of the field.
        name, positions
            The model's name, and where to draw its variables.

        Returns
        -------
        LinearSource
            With one row of coefficients for each variable.

        See Also
        --------
        examples.linear_code

        Examples
        --------
        >>> import aic_graph as ag
        >>> ag.LinearSource.from_generator([[1, 0, 1, 1], [0, 1, 1, 2]], prime=3)
        <LinearSource: 4 variables over GF(3)>
        """
        table = np.array(matrix, dtype=object)
        if table.ndim != 2:
            raise ModelError("A generator matrix must have rows of equal length, with one column for each variable.")
        labels = list(numbered(range(table.shape[1]) if names is None else checked_names(names)))
        if len(labels) != table.shape[1]:
            raise ModelError(f"There are {len(labels)} names for the {table.shape[1]} columns of the generator matrix.")
        return cls(dict(zip(labels, table.T, strict=True)), prime, name=name, positions=positions)

    def given(self, evidence: Mapping[Name, Any]) -> NoReturn:
        """A linear source cannot be observed, because its variables would then need constant terms.

        Nothing is lost. Every possible observation leaves the same entropies, which ``given=[variables]`` computes.

        Parameters
        ----------
        evidence
            What was seen, as ``{variable: value}``.

        See Also
        --------
        aic_graph.entropy
        """
        names = list(checked_evidence(evidence))
        raise ModelError(
            "A LinearSource takes no observed values, because every possible value leaves the same entropies. "
            f"Pass given={names!r} to ag.entropy, ag.mmi or ag.cluster."
        )

    @property
    def vectors(self) -> Mapping[Name, NDArray[np.int64]]:
        """Each variable's read-only matrix, with one row for each combination that it holds."""
        return MappingProxyType(self._vectors)

    @property
    def prime(self) -> int:
        """The size of the field."""
        return self._prime

    def __repr__(self) -> str:
        title = "LinearSource" + (f" {self._name!r}" if self._name else "")
        return f"<{title}: {_html.counted(len(self._variables), 'variable')} over GF({self._prime})>"

    def _repr_html_(self) -> str:
        rows = ((v, ", ".join(map(_combination, self._vectors[v])) or "0") for v in self._variables[:_SHOWN])
        return _html.table(repr(self)[1:-1], ["variable", "value"], rows, len(self._variables) - _SHOWN)

    def _draw(self, n: int, rng: np.random.Generator) -> pd.DataFrame:
        """A value is an element of the field, or a tuple of them for a variable with several rows."""
        width = max((rows.shape[1] for rows in self._vectors.values()), default=0)
        symbols = rng.integers(self._prime, size=(n, width))

        def values(row: NDArray[np.int64]) -> list[int]:
            # Each product is reduced before the sum, which could otherwise overflow.
            products = symbols[:, row != 0] * row[row != 0] % self._prime
            return list((products.sum(axis=1) % self._prime).tolist())

        def column(rows: NDArray[np.int64]) -> list[Any]:
            parts = [values(row) for row in rows] or [[0] * n]
            return parts[0] if len(parts) == 1 else list(zip(*parts, strict=True))

        return frame_of_columns(self._variables, map(column, self._vectors.values()))

    def _parameters(self) -> object:
        return self._prime, tuple(self._vectors.values())


def _combination(row: NDArray[np.int64]) -> str:
    """A row as text, such as ``u1 + 2 u3``."""
    terms = [f"u{i + 1}" if row[i] == 1 else f"{row[i]} u{i + 1}" for i in np.flatnonzero(row)]
    return " + ".join([*terms[:_SHOWN], "…"] if len(terms) > _SHOWN else terms) or "0"


def _checked_prime(prime: object) -> int:
    if not is_whole(prime) or not 2 <= int(prime) < _PRIME_LIMIT:
        raise ModelError(f"The size of the field must be a prime below 2**31, not {prime!r}.")
    size = int(prime)
    for divisor in range(2, math.isqrt(size) + 1):
        if size % divisor == 0:
            raise ModelError(
                f"The size of the field must be a prime, and {size} is divisible by {divisor}. "
                f"Write a symbol of GF({divisor}**m) as m rows over GF({divisor})."
            )
    return size


def _rows(variable: Name, given: Any, prime: int) -> NDArray[np.int64]:
    """A variable's coefficients as a matrix. They are reduced as Python ints, which cannot overflow."""
    table = np.array(given, dtype=object)
    if table.ndim not in (1, 2) or any(isinstance(x, Iterable) and not isinstance(x, str) for x in table.flat):
        raise ModelError(f"{variable!r} must have a row of coefficients, or rows of equal length.", variable)
    for x in table.flat:
        if not isinstance(x, Integral | np.bool_) and not (isinstance(x, Real) and float(x).is_integer()):
            raise ModelError(f"A coefficient of {variable!r} is {x!r}, not a whole number.", variable)
    return np.array([int(x) % prime for x in table.flat], np.int64).reshape(np.atleast_2d(table).shape)
