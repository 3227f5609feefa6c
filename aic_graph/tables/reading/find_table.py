"""Finding the table in a grid: its header among titles and units, and its end above totals and notes."""

from __future__ import annotations

import itertools
import re
from collections import Counter
from numbers import Integral
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._html import counted
from ..._names import Name, listing
from ..._warn import warn
from ...errors import FormatError, InputError
from ..values import reading
from .grid import Grid
from .row_kinds import ColumnContents, is_missing

Header: TypeAlias = int | Literal["auto"] | None

_TOP = 50  # the header is sought among this many rows
_MORE_HEADERS = 3
_IMPORT_ID = re.compile(r'\{\s*["\']ImportId["\']')
_SUBTOTAL = re.compile(r"(sub[ -]?total|zwischensumme|sous-total)\b", re.IGNORECASE)
_SUMMARY = re.compile(
    r"((grand|sub|overall) ?)?(totals?|totale?|totaal|sum|summe|suma|somme|gesamt|insgesamt|mean|average|median"
    r"|итого|всего|合计|合計|总计|합계):?",
    re.IGNORECASE,
)


def find_table(grid: Grid, header: Header) -> tuple[list[Name], Grid]:
    """The column names, and the grid of only the data rows."""
    if not len(grid.cells):
        raise FormatError(f"{grid.label}: The table is empty.")
    if header is None:
        return list(range(grid.cells.shape[1])), grid
    contents = ColumnContents(grid)
    at = _found_header(grid, contents) if header == "auto" else _given_header(grid, header)
    rows = np.arange(at + 1, len(grid.cells))
    if len(rows) and contents.is_units(rows[0]):
        warn(f"{grid.place(rows[0])}: Left out a row of units: {_shown(grid, rows[0])}.")
        rows = rows[1:]
    rows = _without_further_headers(grid, rows, contents)
    rows = _without_subtotals(grid, _without_footer(grid, _without_repeats(grid, at, rows), contents))
    _check_one_table(grid, rows, contents)
    if not len(rows):
        raise grid.error(at, "The table has column names, but no rows of data.")
    names = _names(grid, at, rows)
    used = [j for j, name in enumerate(names) if name != "" or (grid.cells[rows, j] != "").any()]
    body = grid._replace(cells=grid.cells[:, used]).only(rows)
    return [names[j] or f"Unnamed: {k}" for k, j in enumerate(used)], body


def _found_header(grid: Grid, contents: ColumnContents) -> int:
    """The first full row, unless it is part of a title, or groups the names below it."""
    top = range(min(_TOP, len(grid.cells)))
    at = next((row for row in top if contents.fills_main_columns(row) and not _is_comment(grid, row)), None)
    if at is None:
        raise FormatError(f"{grid.label}: No row names every column. Give the header's line as read_table's header=.")
    if contents.is_data(at):  # then the header is above, and leaves a column unnamed
        wide = (
            row
            for row in reversed(range(at))
            if 2 * len(contents.filled(row)) > len(contents.main_columns) and not _is_comment(grid, row)
        )
        at = next((row for row in wide if not contents.is_data(row)), at)
        if at and len(contents.main_columns) == 2 and grid.cells[at - 1, contents.main_columns[0]] == "":
            at -= 1
    candidates = [at]
    for row in top[at + 1 :]:
        named = contents.is_unlike_data(row) or (_follows_gap(grid, row) and contents.has_only_new_words(row))
        if named and contents.fills_main_columns(row) and not contents.is_units(row):
            candidates.append(row)
        elif contents.is_data(row) and contents.fills_main_columns(row):
            break
    candidates = [row for row in candidates if row == at or list(grid.cells[row]) != list(grid.cells[at])]
    if len(candidates) > 1:
        last = candidates[-1]
        set_apart = _follows_gap(grid, last) and any(contents.holds_numbers + contents.holds_labels)
        grouping = all(
            len(set(grid.cells[row, contents.main_columns])) < len(contents.main_columns) for row in candidates[:-1]
        )
        if _is_import_row(grid, last):
            return at
        settings = all(str(grid.cells[row, contents.main_columns[0]]).endswith(":") for row in candidates[:-1])
        if not (set_apart or grouping or settings):
            likeliest = last if _follows_gap(grid, last) else at
            raise FormatError(
                f"{grid.label}: Lines {listing(grid.lines[candidates].tolist())} all look like column names. Say which "
                f"is, as in ag.read_table(path, header={grid.lines[likeliest]}), and list other lines that are not "
                "data in skip=[…]."
            )
        at = last
    if contents.is_data(at) and not contents.has_numbered_names(at) and not contents.is_repeated_header(at):
        raise grid.error(
            at,
            f"This looks like data, not column names: {_shown(grid, at)}. Use ag.read_table(path, header=None) to "
            f"number the columns from 0, or header={grid.lines[at]} if these are the names.",
        )
    for row in range(at):
        if len(contents.filled(row)) > max(2, len(contents.main_columns) // 2) and contents.is_data(row):
            raise grid.error(row, "Data comes before the column names. Give their line as read_table's header=.")
    return at


def _given_header(grid: Grid, header: object) -> int:
    if not isinstance(header, Integral) or isinstance(header, bool) or int(header) < 1:
        raise InputError(f'header must be a line number from 1, "auto" or None, not {header!r}.')
    found = np.flatnonzero(grid.lines == int(header))
    if not len(found):
        raise FormatError(f"{grid.label}: There are no column names on line {header}: it is empty or past the end.")
    return int(found[0])


def _names(grid: Grid, at: int, rows: NDArray[np.intp]) -> list[str]:
    """The header's text, checked for repeats and for rows that run past it."""
    names = [" ".join(str(cell).split()) for cell in grid.cells[at]]
    length = grid.lengths[at]
    beyond = (grid.cells[rows, length:] != "").any(axis=1)
    if beyond.all() and length == len(names) - 1 and not (grid.delimiter == "," and _split_decimals(grid, rows)):
        return ["", *_unrepeated(grid, at, names[:-1])]  # R writes no name over its row names
    for row in rows[beyond][:1]:
        raise grid.error(
            row,
            f"There are {grid.lengths[row]} fields, but {counted(length, 'column name')}. A value that holds the "
            f"delimiter {grid.delimiter!r} must be in quotes.",
        )
    return _unrepeated(grid, at, names)


def _split_decimals(grid: Grid, rows: NDArray[np.intp]) -> bool:
    """Whether the field too many in each row may be the decimals of a number, and not a row's name."""
    first = grid.cells[rows, 0].tolist()
    counts_rows = first == [str(n) for n in range(1, len(first) + 1)]
    pairs = itertools.pairwise(grid.cells[rows[0]])
    return len(set(first)) < len(first) or (not counts_rows and any(reading(a) and b.isdigit() for a, b in pairs))


def _unrepeated(grid: Grid, at: int, names: list[str]) -> list[str]:
    for name, count in Counter(names).items():
        if name and count > 1:
            raise grid.error(at, f"{count} columns are named {name!r}. Give each its own name.")
    return names


def _without_further_headers(grid: Grid, rows: NDArray[np.intp], contents: ColumnContents) -> NDArray[np.intp]:
    """The rows without the questions and field codes that survey tools write below the column names."""
    marked = [at + 1 for at, row in enumerate(rows[:_MORE_HEADERS]) if _is_import_row(grid, row)]
    count = max(marked, default=0)
    while count < min(_MORE_HEADERS, len(rows) - 1) and contents.is_further_header(rows[count]):
        count += 1
    if count:
        warn(f"{grid.place(rows[0])}: Left out {counted(count, 'row')} of further headers: {_shown(grid, rows[0])}.")
    return rows[count:]


def _is_import_row(grid: Grid, row: int) -> bool:
    """Whether a row is the last header of a Qualtrics export."""
    return any(_IMPORT_ID.match(str(cell)) for cell in grid.cells[row])


def _without_repeats(grid: Grid, at: int, rows: NDArray[np.intp]) -> NDArray[np.intp]:
    same = rows
    for j, name in enumerate(grid.cells[at]):
        same = same[grid.cells[same, j] == name]
    if not len(same) or grid.cells.shape[1] < 2 or all(map(reading, grid.cells[at])):
        return rows
    warn(f"{grid.place(same[0])}: Left out {counted(len(same), 'row')} that only repeated the column names.")
    return np.setdiff1d(rows, same)


def _without_footer(grid: Grid, rows: NDArray[np.intp], contents: ColumnContents) -> NDArray[np.intp]:
    """The rows without those at the end that are totals or notes."""
    end = len(rows)
    while end > max(1, len(rows) - _TOP):
        row, above = rows[end - 1], rows[: end - 1]
        filled = contents.filled(row)
        first = grid.cells[row, filled[0]]
        unique = not reading(first) and not is_missing(first) and not (grid.cells[above, filled[0]] == first).any()
        note = (
            len(filled) == 1 < len(contents.main_columns)
            and filled[0] <= contents.main_columns[0]
            and (len(contents.main_columns) > 2 or " " in str(first))
        )
        labelled = any(
            not contents.holds_numbers[j] and contents.cell_counts[j][grid.cells[row, j]] > 1 for j in filled[1:]
        )
        summary = _SUMMARY.fullmatch(str(first)) and not labelled
        if not (unique and (note or summary)) and not _is_sum(grid, row, above, contents):
            break
        end -= 1
    if end < len(rows):
        warn(
            f"{grid.place(rows[end])}: Left out {counted(len(rows) - end, 'row')} of totals or notes below the table: "
            f"{_shown(grid, rows[end])}."
        )
    return rows[:end]


def _without_subtotals(grid: Grid, rows: NDArray[np.intp]) -> NDArray[np.intp]:
    firsts = grid.cells[rows, 0].tolist()
    marks = {cell for cell in set(firsts) if _SUBTOTAL.match(str(cell))}
    if not marks:
        return rows
    found = rows[[cell in marks for cell in firsts]]
    warn(f"{grid.place(found[0])}: Left out {counted(len(found), 'row')} of subtotals.")
    return np.setdiff1d(rows, found)


def _check_one_table(grid: Grid, rows: NDArray[np.intp], contents: ColumnContents) -> None:
    """Refuse new column names just below an empty row."""
    starts = rows[1:][np.diff(grid.lines[rows]) > 1][:_TOP]
    for row in np.intersect1d(np.concatenate((starts, starts + 1)), rows[:-1]):
        if contents.is_unlike_data(row) and all(
            (grid.cells[:, j] == grid.cells[row, j]).sum() == 1 for j in contents.filled(row)
        ):
            raise grid.error(
                row,
                f"A second table seems to start here: {_shown(grid, row)}. Save each table by itself, or leave "
                "one out with ag.read_table(path, skip=range(first_line, last_line + 1)).",
            )


def _follows_gap(grid: Grid, row: int) -> bool:
    return bool(grid.lines[row] > grid.lines[row - 1] + 1)


def _is_sum(grid: Grid, row: int, above: NDArray[np.intp], contents: ColumnContents) -> bool:
    """Whether each number of a row is the sum of its column, and occurs nowhere else in it."""
    totals = {j: found for j in contents.filled(row) if (found := reading(grid.cells[row, j]))}
    if len(above) < 4 or not totals or len(totals) < sum(contents.holds_numbers[j] for j in contents.main_columns) - 1:
        return False
    for j, total in totals.items():
        if grid.cells[row, j] in grid.cells[above, j]:
            return False
        parts = np.array([each[:2] for each in map(reading, grid.cells[above, j]) if each], float).reshape(-1, 2)
        sums = parts.sum(axis=0)  # under each decimal mark
        if not (np.isclose(sums, np.array(total[:2], float), 1e-9, 0) & (sums > 3)).any():
            return False
    return True


def _is_comment(grid: Grid, row: int) -> bool:
    """Whether a line starts with # and is not the last of such lines, which may name the columns."""
    marked = [bool(re.match(r"#\s*\S", str(cell))) for cell in grid.cells[row : row + 2, 0]]
    return marked[0] and (marked[-1] or ":" in str(grid.cells[row, 0]))


def _shown(grid: Grid, row: int) -> str:
    return listing((cell[:40] if isinstance(cell, str) else cell for cell in grid.cells[row] if cell != ""), 4)
