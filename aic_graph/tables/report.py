"""What was done to the data on the way to a model."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, Self

from .. import _html
from .._names import Name
from .._plain import plain
from ..errors import InputError

_SHOWN = 30  # names on one line of the display


@dataclass(frozen=True, repr=False)
class FitReport:
    """How a model was made from a table of data: a model's ``report``. It prints as text, and shows as HTML.

    Attributes
    ----------
    method : str
        The kind of model, and how it was estimated.
    rows, rows_used : int
        How many rows the table had, and how many of them went into the model.
    notes : tuple of str
        Sentences on blank cells, on choices that were made, and on anything doubtful.
    chance_level : float or None
        The γ, in bits, that independent columns can reach by chance.
    caveats : tuple of str
        Those of the notes that limit how far a result can be trusted, such as the pair of columns that the model fits
        worst. A hierarchy of the model repeats them.

    See Also
    --------
    fit
    """

    method: str
    rows: int
    rows_used: int
    _columns: tuple[tuple[Name, str], ...]
    notes: tuple[str, ...] = ()
    chance_level: float | None = None
    caveats: tuple[str, ...] = ()

    @property
    def columns(self) -> Mapping[Name, str]:
        """How each column of the table was treated, including those that were left out."""
        return MappingProxyType(dict(self._columns))

    @property
    def summary(self) -> str:
        """One sentence with the method and the number of rows."""
        share = "" if self.rows_used == self.rows else f"{self.rows_used:,} of "
        return f"{self.method}, from {share}{_html.counted(self.rows, 'row')}."

    @property
    def lines(self) -> list[str]:
        """The rest of the display: a line for each treatment, then the notes and the level of chance."""
        groups: dict[str, list[str]] = {}
        for name, treatment in self._columns:
            groups.setdefault(treatment, []).append(plain(str(name)))
        lines = []
        for treatment, names in groups.items():
            more = f" and {len(names) - _SHOWN:,} more in .report.columns" if len(names) > _SHOWN else ""
            lines.append(f"{treatment[:1].upper()}{treatment[1:]}: {', '.join(names[:_SHOWN])}{more}.")
        chance = [] if self.chance_level is None else [f"Chance reaches γ = {self.chance_level:.3g} bits."]
        return [*lines, *self.notes, *chance]

    def to_dict(self) -> dict[str, Any]:
        """The report as plain data for JSON. A column's name becomes text, unless it is a whole number.

        Returns
        -------
        dict

        See Also
        --------
        from_dict
        """
        return {
            "method": self.method,
            "rows": self.rows,
            "rows_used": self.rows_used,
            "columns": [[name if type(name) is int else plain(str(name)), text] for name, text in self._columns],
            "notes": list(self.notes),
            "chance_level": self.chance_level,
            **({"caveats": list(self.caveats)} if self.caveats else {}),
        }

    @classmethod
    def from_dict(cls, data: object) -> Self:
        """The report that `to_dict` gave.

        Parameters
        ----------
        data
            The dict, as read from JSON.

        Returns
        -------
        FitReport

        Raises
        ------
        InputError
            If a field is missing or of the wrong kind.

        See Also
        --------
        to_dict
        """
        if not isinstance(data, Mapping):
            raise InputError(f"A report must be a dict, not a {type(data).__name__}.")
        for field, (expected, is_valid) in _FIELDS.items():
            if not is_valid(data.get(field)):
                raise InputError(f"The report's {field!r} must be {expected}.")
        columns = tuple((name, text) for name, text in data["columns"])
        notes, caveats = tuple(data["notes"]), tuple(data.get("caveats") or ())
        return cls(data["method"], data["rows"], data["rows_used"], columns, notes, data.get("chance_level"), caveats)

    def __repr__(self) -> str:
        return "\n  ".join([self.summary, *self.lines])

    def _repr_html_(self) -> str:
        return _html.paragraphs(self.summary, self.lines)


def _is_column(entry: object) -> bool:
    return isinstance(entry, list) and len(entry) == 2 and type(entry[0]) in (int, str) and type(entry[1]) is str


def _is_sentences(entry: object) -> bool:
    return isinstance(entry, list) and all(isinstance(sentence, str) for sentence in entry)


_COUNT = "a whole number from 0", lambda x: type(x) is int and x >= 0
_FIELDS: dict[str, tuple[str, Any]] = {
    "method": ("text", lambda x: isinstance(x, str)),
    "rows": _COUNT,
    "rows_used": _COUNT,
    "columns": ("a list of [name, treatment] pairs", lambda x: isinstance(x, list) and all(map(_is_column, x))),
    "notes": ("a list of sentences", _is_sentences),
    "caveats": ("a list of sentences", lambda x: x is None or _is_sentences(x)),
    "chance_level": ("a number of bits", lambda x: x is None or (type(x) in (int, float) and 0 <= x < math.inf)),
}
