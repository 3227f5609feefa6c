"""The colour of each group. A hierarchy is given its colours once, so every picture of it has the same ones."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from .._names import Name
from ..hierarchy.hierarchy import Hierarchy
from ..hierarchy.merge_tree import MergeTree
from .colours import INK, mixed
from .labels import printable


@dataclass(frozen=True)
class Tint:
    """How the boxes of one group are painted. Colours are ``#rrggbb``, and serve on light and dark backgrounds."""

    fill: str
    rim: str
    rim_width: float
    """In pixels."""
    ink: str = INK
    """The colour of text on the fill."""


@dataclass(frozen=True)
class Group:
    """One of `Hierarchy.groups`, with its name and colour."""

    number: int
    """Its place in `Hierarchy.groups`."""
    name: str
    members: tuple[Name, ...]
    tint: Tint | None
    """None for a group of one variable, which is left white."""


# These were found by a search for light colours that stay far from each other, from white and from the grey of an
# observed variable, also under simulated protanopia, deuteranopia and tritanopia. The tests measure the distances.
_PALETTE = ("#4dbbb0", "#eaae84", "#9196e9", "#f2eb75", "#ea7994", "#9ffebf", "#e4b5fd", "#91a941")

SOLID = tuple(Tint(colour, mixed(colour, INK, 0.5), 1.0) for colour in _PALETTE)
HOLLOW = tuple(Tint(mixed(colour, "#ffffff", 0.85), mixed(colour, INK, 0.08), 4.0) for colour in _PALETTE)
"""For the groups beyond the first eight: nearly white boxes, with a thick rim in the same colours."""

# The key is the tree, which `Hierarchy.with_model` shares, so that new labels or positions change no colour.
# Each tree has a list of tints for each number of groups that was asked for.
_given: WeakKeyDictionary[MergeTree, dict[int | None, list[Tint | None]]] = WeakKeyDictionary()


def tinted_groups(
    hierarchy: Hierarchy,
    like: Iterable[Group] | None = None,
    renamed: Mapping[Name, Name] | None = None,
    *,
    n: int | None = None,
) -> list[Group]:
    """The groups of a hierarchy, with the colours that every picture gives them.

    The first call for a hierarchy fixes its colours, and drawing it counts as a call. So to keep the colours of an
    earlier hierarchy, call this with ``like`` before you draw the new one.

    Parameters
    ----------
    hierarchy
        The result of `cluster`.
    like
        What this function returned for a similar hierarchy, such as that of the model before an edit. Each of those
        groups hands its colour to the new group that is most like it.
    renamed
        The new name of each variable that has another name in ``like``.
    n
        The number of groups, as in `Hierarchy.groups`. Without ``like``, they take their colours from the default ones.

    Returns
    -------
    list of Group
        In the order of `Hierarchy.groups`.

    See Also
    --------
    aic_graph.Hierarchy.groups

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph.drawing import tinted_groups
    >>> [(group.members, group.tint and group.tint.fill) for group in tinted_groups(ag.cluster(ag.examples.paper()))]
    [((1, 2, 3), '#4dbbb0'), ((4, 5), '#eaae84'), ((6,), None)]
    """
    groups = hierarchy.groups(n)
    places = [sorted(hierarchy._index[name] for name in group) for group in groups]
    tints = _given.setdefault(hierarchy._tree, {})
    if n not in tints:
        if like is None and n is not None:
            like = tinted_groups(hierarchy)
        inherited = _inherited(groups, like or (), renamed or {})
        tints.setdefault(n, _completed(hierarchy, places, inherited))  # another thread may have been quicker
    return [
        Group(number, printable(hierarchy._namer.name_of_set(own)), tuple(hierarchy.variables[v] for v in own), tint)
        for number, (own, tint) in enumerate(zip(places, tints[n], strict=True))
    ]


def _inherited(
    groups: Sequence[frozenset[Name]], earlier: Iterable[Group], renamed: Mapping[Name, Name]
) -> dict[int, Tint]:
    """The tints that groups take over, by their numbers. The pairs that share the most variables are matched first."""
    number_of = {name: number for number, group in enumerate(groups) if len(group) > 1 for name in group}
    overlaps: Counter[tuple[int, int]] = Counter()
    tints = {}
    for old in earlier:
        if old.tint is not None:
            tints[old.number] = old.tint
            names = (renamed.get(name, name) for name in old.members)
            overlaps.update((old.number, number_of[name]) for name in names if name in number_of)
    inherited: dict[int, Tint] = {}
    for (old_number, number), _ in overlaps.most_common():
        if number not in inherited and old_number in tints:
            inherited[number] = tints.pop(old_number)
    return inherited


def _completed(hierarchy: Hierarchy, groups: list[list[int]], inherited: dict[int, Tint]) -> list[Tint | None]:
    """A tint for each group of two or more. Once all are in use, they repeat away from the groups that have them."""
    tints, uses = dict(inherited), Counter(inherited.values())
    waiting = [number for number, group in enumerate(groups) if len(group) > 1 and number not in tints]

    # The largest groups get the solid tints, in the order of their first variables. A small change to a model
    # leaves that order alone more often than the order by size, so the colours tend to stay even without `like`.
    waiting[: len(SOLID)] = sorted(waiting[: len(SOLID)], key=lambda number: groups[number][0])
    neighbours = _neighbours(hierarchy, groups)
    for number in waiting:
        beside = {tints.get(other) for other in neighbours[number]}
        tints[number] = min([*SOLID, *HOLLOW], key=lambda tint: (tint in beside, uses[tint]))
        uses[tints[number]] += 1
    return [tints.get(number) for number in range(len(groups))]


def _neighbours(hierarchy: Hierarchy, groups: list[list[int]]) -> list[set[int]]:
    """For each group, the groups to which the model's graph joins it."""
    number_of = {hierarchy.variables[v]: number for number, group in enumerate(groups) for v in group}
    neighbours: list[set[int]] = [set() for _ in groups]
    graph = hierarchy.model.graph()
    for a, b in () if graph is None else graph.edges():
        if a in number_of and b in number_of:
            neighbours[number_of[a]].add(number_of[b])
            neighbours[number_of[b]].add(number_of[a])
    return neighbours
