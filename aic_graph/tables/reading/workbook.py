"""The cells of a spreadsheet: xlsx, xls, xlsb or ods."""

from __future__ import annotations

import datetime
import io
from collections.abc import Sequence

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ..._arguments import is_whole
from ..._names import listing, suggestion
from ..._warn import warn
from ...errors import FormatError
from .grid import Cell, Grid, grid_of

_DOMINANT = 5  # a sheet with this many times the cells of every other is the data


def workbook_grid(data: bytes, label: str, sheet: str | int | None) -> Grid:
    """The cells of the sheet with that name or position, or else of the only one that holds a table."""
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            if sheet is not None:
                return _grid(book.get_sheet_by_name(_named(book.sheet_names, sheet, label)), label)
            grids = {
                each.name: _grid(book.get_sheet_by_name(each.name), label)
                for each in book.sheets_metadata
                if each.typ == SheetTypeEnum.WorkSheet and each.visible == SheetVisibleEnum.Visible
            }
    except BaseException as error:
        if not (isinstance(error, CalamineError) or _is_panic(error)):
            raise
        raise FormatError(
            f"{label}: This cannot be opened as a workbook ({error}). It may be damaged, protected by a password, "
            "or a zip archive of other files."
        ) from None
    if not grids:
        raise FormatError(f"{label}: The workbook has no visible sheet of cells. Name one with sheet=.")
    by_size = sorted(grids, key=lambda name: -grids[name].cells.size)
    tables = [name for name in by_size if min(grids[name].cells.shape) > 1] or by_size[:1]
    if len(tables) > 1:
        choose = f"ag.read_table(path, sheet={tables[0]!r})"
        if grids[tables[0]].cells.size < _DOMINANT * grids[tables[1]].cells.size:
            raise FormatError(f"{label}: The sheets {listing(tables)} each hold a table. Choose one, as in {choose}.")
        warn(f"{label}: Read the largest sheet, {tables[0]!r}, and not {listing(tables[1:])}. To choose, use {choose}.")
    return grids[tables[0]]


def _named(names: list[str], sheet: str | int, label: str) -> str:
    if is_whole(sheet) and 0 <= sheet < len(names):
        return names[sheet]
    if sheet not in names:
        raise FormatError(f"{label}: There is no sheet {sheet!r}. {suggestion(sheet, names)}")
    return str(sheet)


def _grid(sheet: CalamineSheet, label: str) -> Grid:
    top, left = sheet.start or (0, 0)
    rows = [[x if type(x) is str else _cell(x) for x in row] for row in _values(sheet, label)]
    # Cells merged down a column all hold the value shown. Those merged across are titles, and stay as one.
    for (first, column), (last, right) in sheet.merged_cell_ranges or ():
        if column == right and 0 <= first - top < len(rows) and 0 <= column - left < sheet.width:
            for row in rows[first - top + 1 : last - top + 1]:
                row[column - left] = rows[first - top][column - left]
    return grid_of(f"{label}, sheet {sheet.name!r}", rows, range(top + 1, top + 1 + len(rows)))


def _values(sheet: CalamineSheet, label: str) -> Sequence[Sequence[object]]:
    """The rows of a sheet. Raises `FormatError` for a date or a duration that is too large to convert."""
    try:
        return sheet.to_python()
    except BaseException as error:
        if not (isinstance(error, OverflowError) or _is_panic(error)):
            raise
    # The rows are read again one at a time, to find the one at fault.
    good_rows = 0
    try:
        for _ in sheet.iter_rows():
            good_rows += 1
    except BaseException as error:
        if not (isinstance(error, OverflowError) or _is_panic(error)):
            raise
    raise FormatError(
        f"{label}, sheet {sheet.name!r}, line {good_rows + 1}: A cell is formatted as a date or a duration, but its "
        "number is too large to be one. Correct it, or format it as a number."
    )


def _is_panic(error: BaseException) -> bool:
    """Whether calamine's Rust code gave up. That exception is no ``Exception``, and its class cannot be imported."""
    return type(error).__name__ == "PanicException"


def _cell(value: object) -> Cell:
    """A number as it is, and any other value as the text that a CSV file would have."""
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 2**53 else value
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    return value if type(value) is int else str(value)
