"""Backslash escapes, as in the strings of NET and Netica's files and in GeNIe's comments."""

from __future__ import annotations

import re

STRING = r'"(?:[^"\\]++|\\(?s:.))*+"'

_MEANINGS = {"n": "\n", "t": "\t", "r": "\r", '"': '"', "\\": "\\"}
_ESCAPES = str.maketrans({"\n": r"\n", "\t": r"\t", "\r": r"\r", "\\": r"\\"})
# Netica breaks a long string with a backslash, and marks the end of the next line's indent with \| if need be.
_ESCAPE = re.compile(r"\\(?:\n\s*+(?:\\\|)?|(.))")


def backslashed(text: str) -> str:
    return text.translate(_ESCAPES)


def string(text: str) -> str:
    """``text`` as a `STRING`."""
    return '"' + backslashed(text).replace('"', r"\"") + '"'


def unescaped(text: str) -> str:
    """Undo the escapes. A backslash that starts none stands for itself."""
    return _ESCAPE.sub(lambda found: _MEANINGS.get(found[1], found[0]) if found[1] else "", text)


def word(item: str) -> str:
    """The text of a `STRING` or of a bare word."""
    return unescaped(item[1:-1]) if item.startswith('"') else item
