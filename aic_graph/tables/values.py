"""What the text of a cell means: a missing value, a truth value, or a number in one of its spellings."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .reading.grid import Cell

MISSING = frozenset(
    {"NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "<NA>", "?", "#N/A"}
    | {"#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"}
)
"""Besides an empty cell. ``None`` is not among them: it is a common name for a state."""

MISSING_NUMBER = frozenset({"-", "--", "–", "—", ".", "..", "na", "n.a.", "N.A.", "NAN", "None"})
"""Also missing in a column that otherwise holds only numbers."""

_TRUTH = {"true": True, "false": False}
_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[-+]?(?i:inf|infinity)", re.ASCII)
_NOT_DECIMAL = re.compile(r"[^-+0-9.eE\n]")
_CODE = re.compile(r"\n(?:0\d+|\d{16,})\n")
_CLEAR_POINT = re.compile(r"\.(?!\d{3}\D)|\n-?0\.")
_DRESSED = re.compile(r"([-+]?)([$€£¥₹]?) ?([-+]?)([\d.,' ]*\d[.,]?)([eE][-+]?\d+)?(-?) ?([$€£¥₹%]?)", re.ASCII)
_DIGITS = {
    point: re.compile(rf"(?:\d*|[1-9]\d{{0,2}}([{group}' ])(?:\d\d\d?\1)*\d{{3}})(?:[{point}]\d*)?")
    for point, group in (".,", ",.")
}


class Reading(NamedTuple):
    """The values that a cell has if the decimal mark is a point, and if it is a comma; None if it has none."""

    point: float | None
    comma: float | None
    unit: str = ""


def reading(cell: Cell) -> Reading | None:
    """The cell as a number, or None if it is not one in any spelling."""
    if not isinstance(cell, str):
        return Reading(cell, cell)
    if _PLAIN.fullmatch(cell):
        if "." not in cell:
            return Reading(float(cell), float(cell))
        if cell[-4:-3] != ".":
            return Reading(float(cell), None)
    if not cell.isascii():
        if any(unicodedata.category(sign) == "No" for sign in cell):  # ² and ½ would fold into other digits
            return None
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("–", "-").replace("\u2019", "'")
    bracketed = cell.startswith("(") and cell.endswith(")")
    found = _DRESSED.fullmatch(cell[1:-1] if bracketed else cell)
    if not found:
        return None
    outer, before, inner, digits, exponent, trailing, after = found.groups("")
    signs = outer + inner + trailing + "-" * bracketed
    if len(signs) > 1:
        return None

    def value(point: str) -> float | None:
        if not _DIGITS[point].fullmatch(digits):
            return None
        number = float(signs + re.sub(rf"[^\d{point}]", "", digits).replace(point, ".") + exponent)
        return float(f"{number / 100:.15g}") if after == "%" else number

    point, comma = value("."), value(",")
    return None if point is None and comma is None else Reading(point, comma, before + after)


def decimals(cells: Sequence[Cell], missing: Collection[str]) -> NDArray[np.float64] | None:
    """The cells of the commonest kind of column, plain numbers with a clear decimal point, all at once; else None."""
    texts = ["nan" if text == "" or text in missing else text for text in map(str, cells)]
    lines = "\n".join(["", *texts, ""])
    if _NOT_DECIMAL.search(lines.replace("\nnan", "")) or _CODE.search(lines) or not _CLEAR_POINT.search(lines):
        return None
    try:
        return np.array(texts, np.float64)
    except ValueError:
        return None


def readings(cells: Sequence[Cell], missing: Collection[str]) -> list[Reading] | None:
    """The distinct cells of a column as numbers, NaN where missing; None unless it is a column of numbers."""
    gap = Reading(math.nan, math.nan)
    found = []
    for cell in cells:
        absent = cell == "" or str(cell) in missing or (missing is MISSING and cell in MISSING_NUMBER)
        each = gap if absent else reading(cell)
        if each is None or (not absent and is_code(cell)):
            return None
        found.append(each)
    if all(each is gap for each in found) or len({each.unit for each in found} - {""}) > 1:
        return None
    return found


def labels(cells: Sequence[Cell], missing: Collection[str]) -> list[str | bool | None]:
    """The distinct cells of a column as text, or as truth values if all are; None where missing."""
    texts = [None if cell == "" or str(cell) in missing else str(cell) for cell in cells]
    if all(text is None or text.lower() in _TRUTH for text in texts):
        return [None if text is None else _TRUTH[text.lower()] for text in texts]
    return list(texts)


def is_code(cell: Cell) -> bool:
    """Whether digits would lose something as a number: a leading zero, or more of them than a float holds."""
    return isinstance(cell, str) and cell.isdigit() and (len(cell) > 15 or (cell[0] == "0" and len(cell) > 1))
