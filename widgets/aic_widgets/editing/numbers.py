"""Probabilities as people type them."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from aic_graph import InputError
from aic_graph.frontend import ROW_TOLERANCE

_DECIMAL = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,3})?"
_NUMBER = re.compile(rf"({_DECIMAL})(?:\s*/\s*({_DECIMAL}))?\s*(%?)", re.IGNORECASE)
_SYMBOLS = str.maketrans({",": ".", "−": "-", "\N{FRACTION SLASH}": "/"})
_LONGEST = 100


class RowError(InputError):
    """A typed row that is no distribution. It names the cell at fault, or else the row's sum."""

    def __init__(self, message: str, cell: int | None = None, total: float | None = None) -> None:
        super().__init__(message)
        self.cell, self.total = cell, total


def parse_number(text: str) -> float:
    """A number that is not negative, with a decimal point or comma, a percent sign or a fraction bar.

    Examples
    --------
    >>> [parse_number(text) for text in ("0,25", "25%", "1/4", "2.5e-1")]
    [0.25, 0.25, 0.25, 0.25]
    """
    spaced = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text)  # or 1½ would be spelt out as 11/2
    plain = unicodedata.normalize("NFKC", spaced).translate(_SYMBOLS).strip()
    if not plain:
        raise InputError("A probability is missing.")
    match = _NUMBER.fullmatch(plain) if len(plain) <= _LONGEST else None
    if not match:
        raise InputError(f"“{text.strip()[:_LONGEST]}” is not a number. Try 0.25, 25% or 1/4.")
    above, below = Fraction(Decimal(match[1])), Fraction(Decimal(match[2] or 1))
    if below == 0:
        raise InputError(f"“{plain}” divides by zero.")
    value = above / below / (100 if match[3] else 1)
    if value < 0:
        raise InputError(f"“{plain}” is negative.")
    if value > 1e300:
        raise InputError(f"“{plain}” is too large.")
    return float(value)


def format_number(value: float) -> str:
    """A probability as the grid shows it."""
    return f"{value:.6g}"


def parse_row(texts: Sequence[str | None], current: Sequence[float], *, balance: bool = False) -> list[float]:
    """The distribution that a typed row means. A cell that still shows its ``current`` value keeps every digit.

    None stands for a cell that was not typed in. It keeps its value, or in a row of two takes what the other leaves.
    With ``balance``, the blank cells, or else those that were not changed, share what the others leave. If they
    cannot, the whole row is rescaled.

    Examples
    --------
    >>> parse_row(["1/2", "0.2", "0.2"], [0.6, 0.2, 0.2], balance=True)
    [0.5, 0.25, 0.25]
    >>> parse_row([None, "30%"], [0.5, 0.5])
    [0.7, 0.3]
    >>> parse_row(["0.5", "", ""], [0.6, 0.3, 0.1], balance=True)
    [0.5, 0.25, 0.25]
    """
    if len(texts) != len(current):
        raise RowError(f"The row needs {len(current)} probabilities, not {len(texts)}.")
    kept = [i for i, text in enumerate(texts) if text is None or text.strip() == format_number(current[i])]
    blank = [i for i, text in enumerate(texts) if balance and text is not None and not text.strip()]
    row = [0.0 if i in blank else value for i, value in enumerate(current)]
    for i, text in enumerate(texts):
        if text is not None and i not in kept and i not in blank:
            try:
                row[i] = parse_number(text)
            except InputError as error:
                raise RowError(str(error), cell=i) from None
    total = math.fsum(row)
    if abs(total - 1) <= ROW_TOLERANCE:
        return row
    sharing = blank or kept
    held = math.fsum(row[i] for i in sharing)
    left = round(1 - (total - held), 15)
    if (balance or (len(texts) == 2 and None in texts)) and sharing and left >= 0:
        for i in sharing:
            row[i] = left * (row[i] / held if held else 1 / len(sharing))
        return row
    if balance and total > 0:
        return [value / total for value in row]
    raise RowError(f"The sum is {total:.7g} instead of 1.", total=total)
