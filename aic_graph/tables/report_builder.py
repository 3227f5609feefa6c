"""Collecting the decisions about a table of data while it is prepared, for the model's report."""

from __future__ import annotations

from collections.abc import Iterable

from .._names import Name
from .._warn import warn
from .report import FitReport


class ReportBuilder:
    """What has been done to the data so far. A column counts as left out until it is given a treatment."""

    def __init__(self, names: Iterable[Name], rows: int) -> None:
        self.columns = dict.fromkeys(names, "left out, not chosen")
        self.rows = self.rows_used = rows
        self.notes: list[str] = []
        self._caveats: list[str] = []

    def warn(self, note: str) -> None:
        """Keep a note that the user must not miss, and give it as a warning too."""
        self.notes.append(note)
        warn(note)

    def add_caveat(self, note: str) -> None:
        """Keep a note that every hierarchy of the model repeats."""
        self.notes.append(note)
        self._caveats.append(note)

    def warn_with_caveat(self, note: str) -> None:
        """Keep a note on a fault in the data that can make every result wrong."""
        self.add_caveat(note)
        warn(note)

    def build(self, method: str, chance_level: float | None = None) -> FitReport:
        columns, notes = tuple(self.columns.items()), tuple(self.notes)
        return FitReport(method, self.rows, self.rows_used, columns, notes, chance_level, tuple(self._caveats))
