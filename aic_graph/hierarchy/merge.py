"""One merge of a hierarchy."""

from __future__ import annotations

from .._names import Name
from .level import TOLERANCE, Level
from .merge_tree import MergeTree
from .settling import sampling_note


class Merge:
    """Two or more blocks becoming one cluster. Several merges may share a critical value."""

    __slots__ = ("_node", "_tree")

    def __init__(self, tree: MergeTree, node: int) -> None:
        self._tree, self._node = tree, node

    @property
    def gamma(self) -> float:
        """The critical value in bits. For an exact merge it is the MMI of `cluster`."""
        return self._level.gamma

    @property
    def parts(self) -> tuple[frozenset[Name], ...]:
        """The blocks that merge, in the order of their first variables."""
        return tuple(map(self._tree.named, self._tree.children[self._node]))

    @property
    def cluster(self) -> frozenset[Name]:
        """The cluster that they form."""
        return self._tree.named(self._node)

    @property
    def size(self) -> int:
        """The number of variables in `cluster`."""
        return self._tree.size[self._node]

    @property
    def exact(self) -> bool:
        """Whether this is proved to be a merge of the true hierarchy, at this γ."""
        return self._level.bounds is None

    @property
    def interval(self) -> tuple[float, float]:
        """Proved bounds, in bits, on the best possible value of this step, given the merges before it.

        Sampling proves nothing, so the bounds of a `sampled` merge are wide: see its `standard_error`.
        """
        return self._level.bounds or (self.gamma, self.gamma)

    @property
    def sampled(self) -> bool:
        """Whether this is an estimate by the sampled method, and so not `exact`."""
        return self._level.standard_error is not None and not self.exact

    @property
    def standard_error(self) -> float:
        """The standard error of `gamma` from sampling, in bits. It is 0.0 where no sample went into the value.

        It covers the value of these `parts`, and not the choice of them: see `settled`.
        """
        return self._level.standard_error or 0.0

    @property
    def settled(self) -> bool:
        """Whether the search for a better group among the `parts` was finished. Only a `sampled` merge can lack this.

        An unsettled merge is a heap of parts that have not been sorted: some of them may share much more than `gamma`.
        """
        return self._tree.is_settled(self._node)

    @property
    def below_chance(self) -> bool:
        """Whether the model was fitted to data in which chance alone can reach this γ."""
        return self._tree.chance_level is not None and self.gamma <= self._tree.chance_level

    @property
    def _level(self) -> Level:
        return self._tree.levels[self._tree.level[self._node]]

    def _value_text(self) -> str:
        lower, upper = self.interval
        notes = []
        if self.sampled:
            notes.append(f"sampled; {sampling_note(self.standard_error, self.settled, '.6f')}")
        elif not self.exact:
            notes.append(f"not exact; best in [{lower:.6f}, {upper:.6f}]")
        if self.below_chance and self.gamma > 0:
            notes.append("within chance")
        return f"{self.gamma:.6f} ({'; '.join(notes)})" if notes else f"{self.gamma:.6f}"

    def _parts_text(self, most: int = 6) -> str:
        children = self._tree.children[self._node]
        more = f" + … {len(children) - most:,} more" if len(children) > most else ""
        return " + ".join(self._tree.label(child) for child in children[:most]) + more

    def __repr__(self) -> str:
        return f"<Merge at {self._value_text()}: {self._parts_text()}>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Merge):
            return NotImplemented
        if self._tree is other._tree:
            return self._node == other._node
        return hash(self) == hash(other) and same_value(self._level, other._level) and self.parts == other.parts

    def __hash__(self) -> int:
        return hash((self.size, self._tree.names[self._tree.first[self._node]]))


def close(a: float | None, b: float | None) -> bool:
    """Whether two values in bits, either of which may be absent or infinite, count as the same."""
    return a == b or (a is not None and b is not None and abs(a - b) <= TOLERANCE)


def same_value(a: Level, b: Level) -> bool:
    """Whether two levels agree in their γ and in what is known of it."""
    first, second = ((level.gamma, *(level.bounds or (None, None)), level.standard_error or 0.0) for level in (a, b))
    return a.settled == b.settled and all(map(close, first, second))
