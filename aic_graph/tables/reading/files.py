"""Reading a table of data from a CSV file, a workbook or a Parquet file."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeGuard

import numpy as np

from ..._arguments import is_dict, is_whole, list_fault
from ...errors import FormatError, InputError
from ..options import File

if TYPE_CHECKING:
    import pandas as pd

    from .grid import Grid


def read_table(
    path: File,
    *,
    sheet: str | int | None = None,
    header: int | Literal["auto"] | None = "auto",
    skip: Iterable[int] = (),
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: Literal[".", ","] | None = None,
    missing_values: Iterable[str] | None = None,
) -> pd.DataFrame:
    """Read a CSV file or a workbook (xlsx, xls, ods) as spreadsheets and people save them, or a Parquet file.

    The encoding, delimiter, decimal mark, sheet and header are detected. Titles and empty rows are
    skipped; a row of units or totals is left out with a warning. Each column becomes numbers, truth
    values or text. The options are for the files that are ambiguous, and the error names the one to use.

    Parameters
    ----------
    path
        A path, or an open file. Its content, not its extension, decides how it is read. Text may be gzipped.
    sheet
        A workbook's sheet, by name or by position from 0.
    header
        The line with the column names, counted from 1 as an editor shows it. With None there is no such
        line, and the columns are 0, 1, …
    skip
        Lines to leave out, counted in the same way.
    encoding, delimiter, decimal
        Such as ``"cp1251"``, ``";"`` and ``","``.
    missing_values
        The texts that mean a missing value, besides an empty cell. The default is ``NA``, ``N/A``, ``NaN``,
        ``NULL``, ``?`` and spreadsheet errors, and among numbers also a dash or a lone point. For values that differ by
        column, give a dict as the ``missing_values`` of `fit`.

    Returns
    -------
    pandas.DataFrame
        The rows of data, indexed from 0.

    Raises
    ------
    FormatError
        If the file holds no table, or could be read in two ways. The message gives the line.
    OSError
        If the file cannot be opened.

    See Also
    --------
    fit : Reads a file in this way, and makes a model of it.

    Examples
    --------
    >>> import aic_graph as ag, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "scores.csv")
    ...     _ = path.write_text("Exam scores\\n\\ngroup;score\\nA;1,5\\nB;2,25\\n")
    ...     ag.read_table(path)
      group  score
    0     A   1.50
    1     B   2.25
    """
    from .find_table import find_table
    from .foreign import from_parquet
    from .frame import frame_of

    if decimal not in (None, ".", ","):
        raise InputError(f"The decimal mark must be '.' or ',', not {decimal!r}.")
    skipped = list(skip) if isinstance(skip, Iterable) else [skip]
    if is_dict(skip) or isinstance(skip, bytes) or not all(map(is_whole, skipped)):
        raise InputError(f"skip must be a list of line numbers, not {skip!r}.")
    missing = None if missing_values is None else set(map(str, listed_values(missing_values)))
    label, content = _content(path)
    if _is_parquet(content):
        options = (sheet, encoding, delimiter, decimal, missing_values)
        if header != "auto" or skipped or any(option is not None for option in options):
            raise InputError(f"{label}: A Parquet file has its own column names and types, so it takes no options.")
        return from_parquet(content, label)
    grid = _grid(content, label, sheet, encoding, delimiter)
    names, body = find_table(grid.only(np.flatnonzero(~np.isin(grid.lines, skipped))), header)
    return frame_of(names, body, decimal, missing).reset_index(drop=True)


def numbered_table(file: File) -> pd.DataFrame:
    """As `read_table` with no options, but with each row's line as the index, so that later errors can name it."""
    from .find_table import find_table
    from .foreign import from_parquet
    from .frame import frame_of

    label, content = _content(file)
    if _is_parquet(content):
        return from_parquet(content, label)
    return frame_of(*find_table(_grid(content, label, None, None, None), "auto"), None, None)


def listed_values(missing_values: Any) -> list[Any]:
    """The option ``missing_values`` as a list. One value may be given bare."""
    if isinstance(missing_values, str | bytes) or not isinstance(missing_values, Iterable):
        return [missing_values]
    if fault := list_fault(missing_values):
        raise InputError(f"missing_values must be a list of values, {fault}.")
    return list(missing_values)


def is_file(data: object) -> TypeGuard[File]:
    """Whether ``data`` is a path or an open file."""
    return isinstance(data, str | os.PathLike) or callable(getattr(data, "read", None))


def _content(file: File) -> tuple[str, bytes | str]:
    """A file's name for messages, and what it holds: text only if it was opened as text."""
    if isinstance(file, str | os.PathLike):
        return Path(file).name, Path(file).expanduser().read_bytes()
    if not callable(getattr(file, "read", None)):
        raise InputError(f"Expected the path of a file, or an open file, not a {type(file).__name__}.")
    name = getattr(file, "name", None)
    label = Path(name).name if name and isinstance(name, str) else "The open file"
    try:
        content = file.read()
    except UnicodeDecodeError:
        raise FormatError(f'{label}: It was opened as text, but is not in that encoding. Open it with "rb".') from None
    except ValueError as error:
        raise InputError(f"{label}: It cannot be read ({error}).") from None
    if not content and getattr(file, "seekable", bool)() and file.tell():
        raise InputError(f"{label}: It has already been read to its end. Call its seek(0) first.")
    return label, content


def _is_parquet(content: bytes | str) -> TypeGuard[bytes]:
    """Its metadata is binary, which tells it from text whose first column is named PAR1."""
    return isinstance(content, bytes) and content.startswith(b"PAR1") and b"\0" in content


def _grid(
    content: bytes | str, label: str, sheet: str | int | None, encoding: str | None, delimiter: str | None
) -> Grid:
    from .delimited import delimited_grid
    from .workbook import workbook_grid

    if isinstance(content, str):
        content, encoding = content.removeprefix("\ufeff").encode(errors="replace"), "utf-8"
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return workbook_grid(content, label, sheet)
    if sheet is not None:
        raise FormatError(f"{label}: This is a text file, so it has no sheet {sheet!r}.")
    return delimited_grid(content, label, encoding, delimiter)
