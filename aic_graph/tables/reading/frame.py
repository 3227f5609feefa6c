"""Typing the columns of a table: numbers under one decimal mark, truth values, or text."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._names import Name
from ..values import MISSING, Reading, decimals, labels, readings
from .grid import Grid


def frame_of(names: list[Name], body: Grid, decimal: str | None, missing: Collection[str] | None) -> pd.DataFrame:
    """The data rows as a DataFrame, indexed by line."""
    missing = MISSING if missing is None else missing
    factorized = [pd.factorize(column) for column in body.cells.T]
    columns: dict[int, Any] = {}
    spelled: dict[int, tuple[list[Reading], set[str]]] = {}
    shown = set[str]()  # the decimal marks that some column has for certain
    for j, (codes, distinct) in enumerate(factorized):
        cells = distinct.tolist()
        if decimal != "," and (values := decimals(cells, missing)) is not None:
            columns[j] = _narrowed(values)[codes]
            shown |= {"."} if any(isinstance(cell, str) and "." in cell for cell in cells) else set()
        elif (found := readings(cells, missing)) and (marks := _possible_marks(found) & set(decimal or ".,")):
            spelled[j] = found, marks
            shown |= marks if len(marks) == 1 else set()
        else:
            columns[j] = pd.Series(labels(cells, missing)).take(codes).array
    for j, (found, marks) in spelled.items():
        codes, distinct = factorized[j]
        unclear = next((i for i, each in enumerate(found) if _differs(each)), None)
        if len(marks) == 2 and unclear is not None:
            marks = shown if len(shown) == 1 else _usual_mark(body, [str(cell) for cell in distinct])
            if not marks:
                raise body.error(
                    int((codes == unclear).argmax()),
                    f"{distinct[unclear]!r} in column {names[j]!r} could be {found[unclear].point:g} or "
                    f"{found[unclear].comma:g}. Give the decimal mark, as in ag.read_table(path, decimal=',') or '.'.",
                )
        columns[j] = _narrowed(np.array([each.point if "." in marks else each.comma for each in found]))[codes]
    frame = pd.DataFrame(dict(sorted(columns.items())), index=pd.Index(body.lines, name="line"))
    frame.columns = pd.Index(names)
    return frame


def place(column: pd.Series[Any], position: int) -> str:
    """Where an entry is, in the user's terms: a file's line, or a DataFrame's index."""
    label = column.index[position : position + 1].tolist()[0]
    return f"line {label}" if column.index.name == "line" else f"row {label!r}"


def _narrowed(values: NDArray[Any]) -> NDArray[Any]:
    """The values as integers, if all are whole."""
    whole = (np.abs(values) < 2**53).all() and (values == values.round()).all()
    return values.astype(np.int64 if whole else np.float64)


def _differs(found: Reading) -> bool:
    """Whether the decimal mark changes a cell's value. A missing cell is the same NaN under both."""
    return found.point is not found.comma and found.point != found.comma


def _possible_marks(found: list[Reading]) -> set[str]:
    """The decimal marks under which every cell of a column is a number."""
    return {mark for at, mark in enumerate(".,") if all(each[at] is not None for each in found)}


def _usual_mark(body: Grid, cells: list[str]) -> set[str]:
    """With no other sign, 1.234 has a decimal point, except among semicolons, which go with decimal commas."""
    return set() if body.delimiter == ";" or any("," in cell for cell in cells) else {"."}
