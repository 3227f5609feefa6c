"""The heading ``( child | parents )`` of a NET potential, whose names may hold spaces, commas and brackets."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ..._names import excerpt, listing
from ..syntax.text import FileText

_WORD = re.compile(r'[^\s,"]+')


class Headings:
    """Splits headings into the names that a file declares. R, pgmpy and UnBBayes leave any name unquoted."""

    def __init__(self, document: FileText, names: Iterable[str]) -> None:
        self._document = document
        self._names = set(names)
        self._by_words: dict[tuple[str, ...], list[str]] = {}
        for name in sorted(self._names):
            self._by_words.setdefault(tuple(_WORD.findall(name)), []).append(name)
        self._lengths = sorted({len(words) for words in self._by_words} - {0})

    def family(self, head: str, line: int) -> tuple[str, list[str]]:
        """The variable and its parents."""
        child, _, parents = head[1:-1].partition("|")
        if not (head.startswith("(") and head.endswith(")") and _WORD.search(child)):
            raise self._document.error(line, f"Expected ( variable | parents ) after 'potential', not {excerpt(head)}.")
        variable, *others = [child.strip()] if child.strip() in self._names else self._split(child, line)
        if others and self._names.issuperset([variable, *others]):
            cause = f"{listing([variable, *others])} share a potential. Chain graphs cannot be read."
            raise self._document.error(line, cause)
        return child.strip() if others else variable, self._split(parents, line)

    def _split(self, text: str, line: int) -> list[str]:
        """Cut ``text`` into declared names, and refuse it if that can be done in several ways.

        If it cannot be done at all, the words that fit no name are returned one by one, and the caller reports them.
        """
        words = tuple(_WORD.findall(text))
        ways = [1] + [0] * len(words)  # ways[k] counts the readings of the first k words, up to 2
        last: dict[int, tuple[str, int]] = {}  # last[k] is the last name of such a reading, with its first word's place
        for end in range(1, len(words) + 1):
            for start in (end - length for length in self._lengths if length <= end and ways[end - length]):
                for name in self._by_words.get(words[start:end], ()):
                    ways[end], last[end] = min(ways[end] + ways[start], 2), (name, start)
        if ways[-1] > 1:
            raise self._document.error(
                line, f"{excerpt(text)} splits into the names of nodes in several ways. Take the spaces out of them."
            )
        end = max(last, default=0)
        backwards = list(words[end:][::-1])
        while end:
            name, end = last[end]
            backwards.append(name)
        return backwards[::-1]
