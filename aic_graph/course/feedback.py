"""What a failed check raises, and how it words sets of variables."""

from __future__ import annotations

from collections.abc import Iterable

from .._names import Name
from ..errors import AICError


class Feedback(AICError, AssertionError):
    """An answer is not right yet. A notebook shows only the message, without a traceback."""

    def _render_traceback_(self) -> list[str]:
        return [f"Not yet: {self}"]


def list_text(names: Iterable[Name]) -> str:
    """``A``, ``A and B``, or ``A, B and C``."""
    *first, last = sorted(map(str, names))
    return f"{', '.join(first)} and {last}" if first else last


def set_text(names: Iterable[Name]) -> str:
    """``{A, B, C}``."""
    return "{" + ", ".join(sorted(map(str, names))) + "}"


def partition_text(blocks: Iterable[Iterable[Name]]) -> str:
    """``{A, B} | {C}``."""
    return " | ".join(map(set_text, blocks))
