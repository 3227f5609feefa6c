"""The states of a Netica node, and the ways in which a file refers to one of them."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Sequence

import numpy as np

from ..._names import Name
from ..syntax.text import FileText, is_number
from .blocks import Block


def is_continuous(node: Block) -> bool:
    """Whether the node's values are real numbers. Its ``levels`` then cut them into intervals, which are its states."""
    return node.text("discrete").upper() == "FALSE"


def state_names(document: FileText, node: Block) -> list[str]:
    """The names of the states. States with no names take their titles, their values or intervals, or s0, s1, …"""
    names, titles, levels = node.items("states"), node.items("statetitles"), node.items("levels")
    if is_continuous(node):
        levels = [f"{low} to {high}" for low, high in itertools.pairwise(levels)]
    if names and all(names):
        return names
    for substitutes in (titles, levels):
        if substitutes and all(substitutes) and len(set(substitutes)) == len(substitutes):
            return substitutes
    count = node.text("numstates")
    size = int(count) if re.fullmatch("[0-9]{1,18}", count) else max(len(names), len(titles), len(levels))
    document.reserve(size, node.line, f"The list of the states of {node.name!r}")
    return [f"s{i}" for i in range(size)]


class StateFinder:
    """Finds the state that a word stands for: its name, its number after ``#``, or a value of the node."""

    def __init__(self, node: Block, states: Sequence[Name]) -> None:
        self._count = len(states)
        self._continuous = is_continuous(node)
        self._levels = np.array([_number(level) for level in node.items("levels")])
        self._known: dict[Name, int | None] = {word: i for i, state in enumerate(states) for word in (f"#{i}", state)}

    def position(self, word: str) -> int | None:
        """The position of the state, or None if the word stands for none."""
        if word not in self._known:
            matches = self._states_of_value(_number(word))
            self._known[word] = int(matches[0]) if matches and matches[0] < self._count else None
        return self._known[word]

    def _states_of_value(self, value: float) -> list[int]:
        """The states that have this value, or whose interval holds it, with the one that Netica would take first."""
        levels = self._levels
        if not self._continuous:
            return list(np.flatnonzero(levels == value))
        low, high = np.minimum(levels[:-1], levels[1:]), np.maximum(levels[:-1], levels[1:])
        holding = np.flatnonzero((low <= value) & (value <= high))
        # A value on a border belongs to an interval of that one point if there is one, and otherwise to the one above.
        return sorted(holding, key=lambda state: (low[state] != high[state], -low[state]))


def _number(text: str) -> float:
    return float(text) if is_number(text) or text.upper() in ("INFINITY", "-INFINITY") else math.nan
