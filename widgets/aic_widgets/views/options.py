"""How the user has chosen to look at a document. None of it is saved, or undone with an edit."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Self, TypeAlias

Point: TypeAlias = tuple[float, float]
Size: TypeAlias = tuple[float, float]

# A layout serves a canvas whose sides are between these multiples of those that it was made for.
_LEAST_SHARE, _GREATEST_SHARE = 0.99, 1.15


@dataclass(frozen=True)
class ViewOptions:
    """Variables are given by their ids."""

    canvas: Size = (560.0, 400.0)
    """The room for the graph, in pixels. Until a browser reports its own, it is about that of a laptop."""
    overview: bool | None = None
    """Whether to show a box for each group. None does so where the variables would be too small to read."""
    within: frozenset[int] = frozenset()
    """The variables of the group or cluster that is open, if one is."""
    bars_by_default: bool = False
    """Whether variables have belief bars, apart from the `bar_exceptions`."""
    bar_exceptions: frozenset[int] = frozenset()
    places: dict[int, Point] = field(default_factory=dict)
    """Where variables were dragged to, in a picture whose positions are not those of the model."""
    folded: frozenset[frozenset[int]] = frozenset()
    """The clusters that are collapsed."""

    def suits(self, canvas: Size) -> bool:
        """Whether a layout for the present canvas would do for this one too, which saves making another."""
        return all(_LEAST_SHARE <= new / old <= _GREATEST_SHARE for new, old in zip(canvas, self.canvas, strict=True))

    def has_bars(self, node: int) -> bool:
        return self.bars_by_default != (node in self.bar_exceptions)

    def with_bars(self, shown: bool, nodes: Iterable[int] | None) -> Self:
        """With belief bars put on some variables or taken off them. None means all, and those that are added later."""
        if nodes is None:
            return replace(self, bars_by_default=shown, bar_exceptions=frozenset(), places={})
        before = self.bar_exceptions
        exceptions = before.difference(nodes) if shown == self.bars_by_default else before.union(nodes)
        return replace(self, bar_exceptions=exceptions, places={})

    def looking_at(self, within: Iterable[int], overview: bool | None) -> Self:
        """With another part of the model on the canvas."""
        return replace(self, overview=overview, within=frozenset(within), places={}, folded=frozenset())

    def for_new_model(self) -> ViewOptions:
        """Without the choices that name variables."""
        return ViewOptions(self.canvas, bars_by_default=self.bars_by_default)
