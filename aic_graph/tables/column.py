"""One column of data, with its kind and its values coded as states."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._names import Name
from .counting import Counts

OTHER_STATE = "(other)"

# The remarks on a column whose values were read as something else.
NUMBERS_AS_TEXT, DATES_AS_TEXT, DATES_IN_YEARS = "numbers stored as text", "dates stored as text", "dates in years"

Weights: TypeAlias = NDArray[np.int64]
"""For each row of the data, the number of observations that it stands for."""

Kind: TypeAlias = Literal["nominal", "ordinal", "measurement", "identifier", "constant", "empty", "unusable"]
"""What a column holds. The first three can be modelled. An unusable column holds lists or complex numbers."""


class Column(NamedTuple):
    """A column as the classifier has read it. Its states are in order, unless it is nominal, and −1 codes a blank."""

    name: Name
    kind: Kind
    codes: NDArray[Any]
    states: list[Name]
    values: pd.Series[Any]
    weights: Weights
    remark: str = ""
    """What the report says of it besides its kind."""
    strays: tuple[Name, ...] = ()
    """The cells that did not fit its kind and were made blank, such as a word among numbers."""

    @property
    def holds_numbers(self) -> bool:
        return self.values.dtype.kind in "iuf"

    @property
    def holds_whole_numbers(self) -> bool:
        """Whole numbers may be codes, and not amounts."""
        return self.holds_numbers and bool(self.states) and type(self.states[0]) is int

    @property
    def holds_dates(self) -> bool:
        return self.values.dtype.kind == "M" or self.remark == DATES_IN_YEARS

    @property
    def has_order(self) -> bool:
        """Whether ranks make sense. Two labels can be ranked either way."""
        return self.kind != "nominal" or len(self.states) == 2

    @property
    def observations(self) -> int:
        """The number of observations in which it is not blank."""
        return int(self.weights[self.codes >= 0].sum())

    def state_counts(self) -> NDArray[Any]:
        """The number of observations of each state."""
        filled = self.codes >= 0
        return np.bincount(self.codes[filled].astype(np.intp), self.weights[filled], len(self.states))

    def on_rows(self, kept: NDArray[np.bool_]) -> Column:
        """The same kind of column, with only some of its rows."""
        values = self.values[kept]
        codes, states = factorized(values)
        return self._replace(codes=codes, states=states, values=values, weights=self.weights[kept])

    def pooled(self, most: int, fewest_observations: int = 0) -> Column:
        """The column with at most ``most`` states, of which `OTHER_STATE` stands for all the rare ones."""
        seen = self.state_counts()
        if len(seen) <= most and (seen < fewest_observations).sum() < 2:
            return self
        commonest = np.sort(np.argsort(-seen, kind="stable")[: most - 1])
        kept = [at for at in commonest if seen[at] >= fewest_observations and self.states[at] != OTHER_STATE]
        new_codes = np.append(np.full(len(seen), len(kept)), -1)  # the last entry keeps a blank blank
        new_codes[kept] = range(len(kept))
        states = [*(self.states[at] for at in kept), OTHER_STATE]
        return self._replace(codes=new_codes[self.codes], states=states, remark=f"the rarest pooled as {OTHER_STATE}")


def column_of(name: Name, kind: Kind, values: pd.Series[Any], weights: Weights, remark: str = "") -> Column:
    """A column in which each distinct value is a state."""
    return Column(name, kind, *factorized(values), values, weights, remark)


def factorized(values: pd.Series[Any]) -> tuple[NDArray[Any], list[Name]]:
    """Codes, with −1 for a blank, and states in an order that does not depend on the order of the rows."""
    if isinstance(values.dtype, pd.CategoricalDtype):
        return values.cat.codes.to_numpy(), values.cat.categories.tolist()
    codes, distinct = pd.factorize(values)
    states = distinct.tolist()
    if values.dtype.kind == "f" and all(state.is_integer() for state in states):
        states = list(map(int, states))  # pandas makes floats of whole numbers that have a blank among them
    try:
        order = sorted(range(len(states)), key=states.__getitem__)
    except TypeError:
        order = sorted(range(len(states)), key=lambda i: repr(states[i]))
    return np.append(np.argsort(order), -1)[codes], [states[i] for i in order]


def code_matrix(columns: Sequence[Column]) -> NDArray[np.int32]:
    """The codes of some columns, with a row for each row of the data."""
    return np.array([column.codes for column in columns], np.int32).T


def counts_of(columns: Sequence[Column]) -> Counts:
    return Counts(code_matrix(columns), [len(column.states) for column in columns], columns[0].weights)
