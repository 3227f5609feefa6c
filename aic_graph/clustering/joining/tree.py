"""A tree of merges, as the joins build it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..._bits import lowest
from ...hierarchy.level import TOLERANCE, Level


class Subtree:
    """A variable, or a merge of ``parts`` at ``gamma``. It never changes, so trees can share it."""

    __slots__ = ("gamma", "mask", "parts")

    def __init__(self, gamma: float, parts: Iterable[Subtree], mask: int = 0) -> None:
        self.gamma, self.parts = gamma, list(parts)
        self.mask: int = mask or sum(part.mask for part in self.parts)

    @classmethod
    def leaf(cls, mask: int) -> Subtree:
        return cls(math.inf, (), mask)

    @property
    def group(self) -> tuple[int, ...]:
        """A variable of each part."""
        return tuple(lowest(part.mask) for part in self.parts)

    def merges(self) -> Iterator[Subtree]:
        """This node and those under it, leaves apart, with each before its parts."""
        stack = [self]
        while stack:
            node = stack.pop()
            if node.parts:
                yield node
                stack += node.parts

    def level(self) -> Level:
        return Level(self.gamma, (self.group,))


class Pair(NamedTuple):
    """Two trees, and a lower bound on the information between them."""

    shared: float
    a: Subtree
    b: Subtree


def opened(trees: Iterable[Subtree], gamma: float) -> list[Subtree]:
    """The trees, with each whose root does not merge above ``gamma`` replaced by its parts."""
    return [part for tree in trees for part in (tree.parts if tree.gamma <= gamma + TOLERANCE else (tree,))]
