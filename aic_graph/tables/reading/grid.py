"""The cells of a file, before its header and its rows of data have been found."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...errors import FormatError

Cell: TypeAlias = str | int | float

_INVISIBLE = re.compile("[\0\u200b\u2060\ufeff]")
_UNTIDY = re.compile("[^!-~]")
_SPACES = re.compile("[\xa0\u2007\u2009\u202f]")


class Grid(NamedTuple):
    """The rows and columns that are not empty. A cell is trimmed text, or a workbook's number."""

    label: str
    cells: NDArray[np.object_]
    lines: NDArray[np.int64]
    """The line, or the workbook's row, on which each row starts, from 1."""
    lengths: NDArray[np.int64]
    """How many of the columns each row reaches; a text file's rows can be short."""
    delimiter: str = ""

    def only(self, rows: NDArray[np.intp]) -> Grid:
        """The grid of some of the rows."""
        return self._replace(cells=self.cells[rows], lines=self.lines[rows], lengths=self.lengths[rows])

    def place(self, row: int) -> str:
        return f"{self.label}, line {self.lines[row]}"

    def error(self, row: int, cause: str) -> FormatError:
        return FormatError(f"{self.place(row)}: {cause}")


def grid_of(label: str, rows: Sequence[list[Cell]], lines: Sequence[int], delimiter: str = "") -> Grid:
    """Rows of any lengths as a tidy rectangle."""
    lengths = np.array([len(row) for row in rows], np.int64)
    width = int(lengths.max(initial=0))
    if len(rows) * width > max(10**7, 20 * int(lengths.sum())):
        line = lines[int(lengths.argmax())]
        raise FormatError(f"{label}, line {line}: This line has {width:,} fields, far more than the others.")
    cells = np.empty((len(rows), width), dtype=object, order="F")
    if cells.size:
        cells[:] = [row if len(row) == width else row + [""] * (width - len(row)) for row in rows]
    for column in cells.T:
        if delimiter and not _UNTIDY.search("".join(column.tolist())):
            continue
        codes, distinct = pd.factorize(column, use_na_sentinel=False)
        column[:] = np.array([tidy(cell) for cell in distinct], dtype=object)[codes]
    filled = cells != ""
    down, across = filled.any(axis=1), filled.any(axis=0)
    reached = np.searchsorted(np.flatnonzero(across), lengths[down])
    return Grid(label, cells[down][:, across], np.array(lines, np.int64)[down], reached, delimiter)


def tidy(cell: Cell) -> Cell:
    """Text without the differences that cannot be seen: outer spaces, kinds of space, forms of an accent."""
    if not isinstance(cell, str):
        return cell
    if not cell.isascii() or "\0" in cell:
        cell = unicodedata.normalize("NFC", _SPACES.sub(" ", _INVISIBLE.sub("", cell)))
    return cell.strip()
