"""Blank cells as a state of their own."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .._names import listing
from .column import Column, counts_of
from .report_builder import ReportBuilder

MISSING_STATE = "(missing)"


def with_missing_state(column: Column) -> Column:
    """The column with `MISSING_STATE` in place of its blanks."""
    if not (column.codes < 0).any():
        return column
    states = column.states if MISSING_STATE in column.states else [*column.states, MISSING_STATE]
    codes = np.where(column.codes < 0, states.index(MISSING_STATE), column.codes.astype(np.int32))
    return column._replace(codes=codes, states=states)


def note_shared_blanks(columns: Sequence[Column], report: ReportBuilder) -> None:
    """Record which columns get the state, and warn if columns will share information by being blank together."""
    is_blank = [c._replace(codes=c.codes < 0, states=[False, True]) for c in columns if (c.codes < 0).any()]
    if not is_blank:
        return
    names = [column.name for column in is_blank]
    report.notes.append(f"A blank cell is the state {MISSING_STATE} in {listing(names)}.")
    pairs = counts_of(is_blank).pairs()
    shared = np.where(pairs.bits > pairs.chance(len(names)), pairs.bits, 0)
    if shared.any():
        u, v = divmod(int(shared.argmax()), len(names))
        report.warn(
            f"Columns {listing(names[at] for at in np.flatnonzero(shared.any(axis=0)))} have related blanks: "
            f'with missing="state", {names[u]!r} and {names[v]!r} share {shared[u, v]:.2f} bits just from being blank '
            "together or in turn, whatever their values. By default, ag.fit(data) does not count blank cells."
        )
