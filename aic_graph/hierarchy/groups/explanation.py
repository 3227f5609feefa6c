"""Why the variables of a group were put together."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from types import MappingProxyType

from ... import _html
from ..._names import Name
from ..explanation import bits, in_bits, listed
from ..merge import Merge
from ..merge_tree import MergeTree
from ..naming import Namer
from .grouping import Grouping
from .links import Link

_SHOWN_SENTENCES = 40
_SHOWN_MEMBERS = 4  # of a cluster that a sentence names


@dataclass(frozen=True, repr=False)
class GroupExplanation:
    """What `Hierarchy.explain` finds for a group that is no cluster. It prints as text, and as HTML in a notebook.

    A group is a reading aid, so it has no γ and is never exact.

    Attributes
    ----------
    group, name
        The variables, and their short name.
    clusters
        The clusters at its heart: the largest clusters of the hierarchy that lie inside it, largest first.
    tied_to
        For each member that is in none of those, the member through which it is most strongly tied to them.
        If the group holds no cluster, its most central member stands in for them.
    sentences
        The same in words, with a sentence for each such member.
    """

    group: frozenset[Name]
    name: str
    clusters: tuple[frozenset[Name], ...]
    tied_to: Mapping[Name, Name]
    sentences: tuple[str, ...]

    def __repr__(self) -> str:
        return "\n".join([self._title(), *self._shown()])

    def _repr_html_(self) -> str:
        return _html.paragraphs(self._title(), self._shown())

    def _title(self) -> str:
        return f"{self.name} (a group of {_html.counted(len(self.group), 'variable')})"

    def _shown(self) -> list[str]:
        omitted = len(self.sentences) - _SHOWN_SENTENCES
        return [*self.sentences[:_SHOWN_SENTENCES], *([f"… and {omitted:,} more, in .sentences."] * (omitted > 0))]


def explain_group(group: list[int], grouping: Grouping, tree: MergeTree, namer: Namer) -> GroupExplanation:
    """Name the clusters inside a group, and follow its strongest links from the largest of them to all the rest."""
    hearts = grouping.clusters_inside(group)
    heart_of = {v: node for node in hearts for v in tree.leaves(node)}
    braces = {node: f"{{{namer.members(node, _SHOWN_MEMBERS)}}}" for node in hearts}
    centre = namer.ranked(tree.leaves(hearts[0]) if hearts else group)[0]

    sentences = ["This is a group, a reading aid: it is not itself a cluster of the hierarchy."]
    if len(group) == 1:
        sentences.append(_why_alone(centre, grouping, tree, namer))
    elif hearts:
        noun = "is the cluster" if len(hearts) == 1 else "are the clusters"
        unproved = "" if all(Merge(tree, node).exact for node in hearts) else ", which the method did not prove"
        sentences.append(f"At its heart {noun} {listed(list(braces.values()), 'cluster')}{unproved}.")
    else:
        sentences.append(f"It holds no whole cluster. Its most central member is {namer.variable(centre)}.")

    tied_to = {}
    blocks = {v: tree.leaves(heart_of[v]) if v in heart_of else [v] for v in group}
    for v, through, link in _strongest_tree(centre, blocks, grouping.links):
        name, other = namer.variable(v), namer.variable(through)
        if v in heart_of:
            sentences.append(f"{braces[heart_of[v]]} is here because {name} {_shares(link, other)}.")
        else:
            sentences.append(f"{name} is here because it {_shares(link, other)}.")
            tied_to[tree.names[v]] = tree.names[through]
    return GroupExplanation(
        group=frozenset(tree.names[v] for v in group),
        name=namer.name_of_set(group),
        clusters=tuple(map(tree.named, hearts)),
        tied_to=MappingProxyType(tied_to),
        sentences=tuple(sentences),
    )


def _strongest_tree(start: int, blocks: dict[int, list[int]], links: list[Link]) -> Iterator[tuple[int, int, Link]]:
    """Prim's maximum spanning tree over the blocks of a group: each new variable, the one before it, and their link."""
    links_at = defaultdict(list)
    for link in links:
        if link.a in blocks and link.b in blocks:
            links_at[link.a].append((link.b, link))
            links_at[link.b].append((link.a, link))
    reached: set[int] = set()
    queue: list[tuple[float, int, int, Link]] = []

    def reach(v: int) -> None:
        reached.update(blocks[v])
        for member in blocks[v]:
            for other, link in links_at[member]:
                heapq.heappush(queue, (-round(link.weight, 9), other, member, link))

    reach(start)
    while queue:
        _, v, through, link = heapq.heappop(queue)
        if v not in reached:
            yield v, through, link
            reach(v)


def _shares(link: Link, other: str) -> str:
    if link.kind == "joint":
        return f"merges with {other} in the hierarchy, though no pair shows it"
    condition = ", given the rest of their table of probabilities" if link.kind == "conditional" else ""
    return f"shares about {in_bits(bits(link.bits, None, 2))} with {other}{condition}"


def _why_alone(v: int, grouping: Grouping, tree: MergeTree, namer: Namer) -> str:
    if any(v in (link.a, link.b) for link in grouping.links):
        return f"{namer.variable(v)} depends on other variables, but is not tied closely enough to any one group."
    beyond_chance = "" if tree.chance_level is None else " beyond chance"
    return f"{namer.variable(v)} is alone because no dependence{beyond_chance} ties it to another variable."
