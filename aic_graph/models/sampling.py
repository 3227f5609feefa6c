"""Drawing rows from conditional distributions, and putting drawn rows into a DataFrame."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._names import Name, listing
from ..errors import InputError
from ..factors.algebra import Factor

if TYPE_CHECKING:
    import pandas as pd


def draw_codes(conditionals: Iterable[Factor], n: int, rng: np.random.Generator) -> dict[int, NDArray[np.intp]]:
    """The position of each variable's state in ``n`` independent rows.

    Each table is the distribution of the variable on its last axis, given variables of earlier tables.
    """
    codes: dict[int, NDArray[np.intp]] = {}
    for (*parents, child), table in conditionals:
        cumulative = table.cumsum(axis=-1)[tuple(codes[parent] for parent in parents)]
        points = rng.random(n) * cumulative[..., -1]
        codes[child] = (cumulative[..., :-1] <= points[:, None]).sum(axis=1)
    return codes


def frame_of_states(
    variables: Sequence[Name], states: Sequence[Sequence[Name]], codes: Iterable[NDArray[Any]]
) -> pd.DataFrame:
    """A categorical column for each variable, from its states and the position of its state in each row."""
    import pandas as pd

    columns = [pd.Categorical.from_codes(own, _labels(names)) for own, names in zip(codes, states, strict=True)]
    return frame_of_columns(variables, columns)


def frame_of_columns(names: Sequence[Name], columns: Iterable[Any]) -> pd.DataFrame:
    """A DataFrame with these columns. A name that is a tuple stays one name."""
    import pandas as pd

    frame = pd.DataFrame(dict(enumerate(columns)))
    frame.columns = _labels(names)
    return frame


def _labels(names: Sequence[Name]) -> pd.Index[Any]:
    import pandas as pd

    if any(name is None or name != name for name in names):
        raise InputError(f"A DataFrame would take one of the names {listing(names)} for a missing value.")
    return pd.Index(list(names), tupleize_cols=False)
