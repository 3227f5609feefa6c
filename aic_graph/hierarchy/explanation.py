"""Why a cluster holds together, as figures and as sentences."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from .. import _html
from .._names import Name

Bounds = tuple[float, float]

_SHOWN_MEMBERS = 20
_LISTED = 4  # blocks or variables that one sentence names


@dataclass(frozen=True, repr=False)
class Explanation:
    """What `Hierarchy.explain` finds. It prints as text, and shows as HTML in a notebook.

    All values are in bits. One that may be too costly to compute comes as proved ``(lower, upper)`` bounds,
    which are equal where it is exact.

    Attributes
    ----------
    cluster, name
        The variables, and their short name.
    gamma
        The γ below which they are one cluster. If ``exact``, it is their MMI.
    exact
        Whether the cluster and its γ are proved.
    ends_at
        The γ below which a larger cluster takes its place, or None if the hierarchy has no larger one.
    weakest_cut
        The blocks into which it falls at ``gamma``. If ``exact``, they are its fundamental partition.
    pairwise
        Bounds on what pairs alone find: the highest γ at which the pairs that share that much connect it.
    synergy
        Bounds on its MMI less ``pairwise``, or None if it is not ``exact``.
    shares
        For each member, bounds on its mutual information with all the other members; highest first.
    joins_next
        The blocks that join it at ``ends_at``.
    sentences
        The same in words.
    """

    cluster: frozenset[Name]
    name: str
    gamma: float
    exact: bool
    ends_at: float | None
    weakest_cut: tuple[frozenset[Name], ...]
    pairwise: Bounds
    synergy: Bounds | None
    shares: Mapping[Name, Bounds]
    joins_next: tuple[frozenset[Name], ...]
    sentences: tuple[str, ...]
    _labels: Mapping[Name, str]

    def __repr__(self) -> str:
        rows, omitted = self._rows()
        width = max(len(label) for label, _ in rows)
        table = [f"  {label:<{width}}  {value}" for label, value in rows]
        more = [f"  … and {omitted:,} more"] if omitted else []
        return "\n".join([self._title(), *self.sentences, "Bits shared with the other members:", *table, *more])

    def _repr_html_(self) -> str:
        rows, omitted = self._rows()
        table = _html.table("What each member shares with the others", ["member", "bits"], rows, omitted)
        return _html.paragraphs(self._title(), self.sentences) + table

    def _title(self) -> str:
        return f"{self.name} ({_html.counted(len(self.cluster), 'variable')})"

    def _rows(self) -> tuple[list[tuple[str, str]], int]:
        rows = [(self._labels.get(v, str(v)), bits(*share)) for v, share in self.shares.items()]
        return rows[:_SHOWN_MEMBERS], max(0, len(rows) - _SHOWN_MEMBERS)


def bits(lower: float, upper: float | None = None, digits: int = 3) -> str:
    """A value, or two bounds that differ in their first digits."""
    low, high = (f"{round(value, 12) + 0.0:.{digits}g}" for value in (lower, lower if upper is None else upper))
    return low if low == high else f"between {low} and {high}"


def in_bits(value: str) -> str:
    """A number as text, with its unit."""
    return f"{value} {'bit' if value == '1' else 'bits'}"


def listed(words: list[str], noun: str) -> str:
    """Such as ``a, b and c``. Beyond the first few, the rest are only counted."""
    if len(words) > _LISTED + 1:
        words = [*words[:_LISTED], _html.counted(len(words) - _LISTED, f"more {noun}")]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
