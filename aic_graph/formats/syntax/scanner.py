"""A cursor over the formats that are written in blocks and statements."""

from __future__ import annotations

import re

import numpy as np

from ..._names import excerpt
from ...errors import FormatError
from .text import MOST_DEPTH, FileText

C_COMMENT = r"//[^\n]*+|/\*(?s:.*?)\*/"
URL_SLASHES = r"(?<=\w:)//++"
"""The slashes in a name such as ``ftp://mirror``, which start no comment. Some programs write such names unquoted."""

_QUOTED = re.compile(r'"[^"\n]*+"')
_COMMENT_IN_A_NAME = re.compile(r"[\w*](//|/\*)")


class Scanner:
    """Matches patterns one after another, passing over the white space and comments between them.

    Attributes
    ----------
    line
        The line on which the last match began.
    within
        Words for errors about where the cursor is, such as ``" in the table of 'Rain'"``.
    """

    def __init__(self, document: FileText, gap: re.Pattern[str]) -> None:
        self.document = document
        self.line = 1
        self.within = ""
        self._gap = gap
        self._at = self._last_match = 0
        self._skip(0)

    @property
    def finished(self) -> bool:
        return self._at == len(self.document.text)

    def accept(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Move past ``pattern`` if it comes next."""
        found = pattern.match(self.document.text, self._at)
        if found:
            self.line, self._last_match = self.document.line(self._at), self._at
            self._skip(found.end())
        return found

    def expect(self, pattern: re.Pattern[str], wanted: str) -> re.Match[str]:
        found = self.accept(pattern)
        if not found:
            raise self.unexpected(wanted)
        return found

    def unexpected(self, wanted: str) -> FormatError:
        text = self.document.text
        found = "the file ends" if self.finished else f"found {excerpt(text[self._at : self._at + 100])}"
        line = self.document.line(min(self._at, len(text.rstrip())))
        return self.document.error(line, f"Expected {wanted}{self.within}, but {found}.{self._blame_comment()}")

    def _blame_comment(self) -> str:
        """A sentence on a nearby comment mark that follows a word with no space, and so may be part of a name."""
        text = self.document.text
        line_end = text.find("\n", self._at)
        nearby = text[self._last_match : len(text) if line_end < 0 else line_end]
        found = _COMMENT_IN_A_NAME.search(_QUOTED.sub("", nearby))
        return f" The {found[1]} starts a comment; if it is part of a name, put that name in quotes." if found else ""

    def _skip(self, start: int) -> None:
        gap = self._gap.match(self.document.text, start)
        self._at = gap.end() if gap else start


def without_comments(text: str, pattern: re.Pattern[str]) -> str:
    """``text`` with its lines kept and its comments blanked. Group 1 of ``pattern`` matches what to keep."""
    if "/" not in text and "%" not in text:
        return text
    return pattern.sub(lambda found: found[1] or " " + "\n" * found[0].count("\n"), text)


def check_parentheses(document: FileText, text: str, line: int, place: str) -> None:
    """Refuse a table, starting on ``line``, whose parentheses do not match or nest too deeply."""
    marks = np.frombuffer(text.encode("ascii", "ignore"), dtype=np.uint8)
    depths = np.where(marks[(marks == ord("(")) | (marks == ord(")"))] == ord("("), 1, -1).cumsum()
    if depths.max(initial=0) > MOST_DEPTH:
        raise document.error(line, f"In {place}: parentheses nest deeper than the limit of {MOST_DEPTH}.")
    if len(depths) and (depths[-1] or depths.min() < 0):
        raise document.error(line, f"In {place}: the parentheses do not match.")
