"""The text of a file, and errors that point into it."""

from __future__ import annotations

import contextlib
import re
from itertools import islice

import numpy as np

from ..._names import excerpt
from ..._warn import warn
from ...errors import FormatError
from ...factors.algebra import Array

MOST_ENTRIES = 20_000_000
"""The most numbers in all of a model's tables. They are counted from its declarations, before any is allocated."""
MOST_DEPTH = 100
"""How deeply XML elements, JSON values, blocks and parentheses may nest."""

_WORD = re.compile(r"\S+")
_NOT_NUMERIC = re.compile(r"[^0-9eE.+\-\s]")
_NUMBER = re.compile(r"[-+]?+(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")


class FileText:
    """The decoded text of a file, with what a reader needs to know about it.

    Errors and warnings take a line number. Line 0 stands for no line in particular, as in a binary file.

    Attributes
    ----------
    label
        What messages call the file.
    text
        Its text, in which every line ends in a line feed.
    discrete_part, evidence
        The user's options of `read`.
    """

    def __init__(self, label: str, text: str, discrete_part: bool = False, evidence: bool | None = None) -> None:
        self.label = label
        self.text = text
        self.discrete_part = discrete_part
        self.evidence = evidence
        self._offset, self._line = 0, 1
        self._entries = 0

    def line(self, offset: int) -> int:
        """The line of an offset. It counts on from the last call, so a pass over the file is linear."""
        if offset < self._offset:
            self._line -= self.text.count("\n", offset, self._offset)
        else:
            self._line += self.text.count("\n", self._offset, offset)
        self._offset = offset
        return self._line

    def at(self, line: int) -> str:
        return f"{self.label}, line {line}" if line else self.label

    def error(self, line: int, cause: str) -> FormatError:
        return FormatError(f"{self.at(line)}: {cause}")

    def warn(self, line: int, message: str) -> None:
        warn(f"{self.at(line)}: {message}")

    def reserve(self, entries: int, line: int, what: str) -> None:
        """Count numbers that are about to be allocated, and refuse them if they pass the limit."""
        self._entries += entries
        if self._entries > MOST_ENTRIES:
            size = f"{entries:,}" if entries < 10**18 else "over 10^18"
            raise self.error(
                line, f"{what} needs {size} entries, which takes the file over the limit of {MOST_ENTRIES:,}."
            )

    def numbers(self, text: str, line: int, place: str) -> Array:
        """The decimal numbers, separated by white space, in a piece of text that starts on ``line``."""
        if not _NOT_NUMERIC.search(text):
            with contextlib.suppress(ValueError):
                return np.array(text.split(), dtype=np.float64)
        word = next(word for word in _WORD.finditer(text) if not is_number(word[0]))
        hint = " Decimals take a point, not a comma." if re.fullmatch(r"\d+,\d+", word[0]) else ""
        raise self.error(
            line + text.count("\n", 0, word.start()), f"In {place}: {excerpt(word[0])} is not a number.{hint}"
        )


def is_number(word: str) -> bool:
    return _NUMBER.fullmatch(word) is not None


def line_of_word(text: str, line: int, index: int) -> int:
    """The line of a word, counted from 0, in a piece of text that starts on ``line``."""
    word = next(islice(_WORD.finditer(text), index, None), None)
    return line + text.count("\n", 0, word.start() if word else len(text.rstrip()))
