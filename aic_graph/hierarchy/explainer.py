"""Working out an `Explanation`."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Callable, Sequence
from types import MappingProxyType

from .._bits import mask_of, members
from ..oracles.protocol import Oracle
from .explanation import Bounds, Explanation, bits, in_bits, listed
from .level import TOLERANCE
from .merge import Merge
from .merge_tree import MergeTree
from .naming import Namer
from .question import Question
from .settling import sampling_note

MAX_STATES = 1 << 22
"""The joint states that one term may go through: under a second. Beyond it, a value is given by bounds."""

_SYNERGY = "synergy, which shows only in three or more variables together"


class Explainer:
    """Explains the clusters of one hierarchy, with one oracle for them all."""

    def __init__(self, question: Question, tree: MergeTree, max_states: float = MAX_STATES) -> None:
        self._question, self._tree, self._max_states = question, tree, max_states
        self._namer = Namer(question, tree)

    @functools.cached_property
    def _oracle(self) -> Oracle:
        return self._question.oracle()

    def explain(self, node: int, progress: Callable[[int, int], None] = lambda done, total: None) -> Explanation:
        tree, merge = self._tree, Merge(self._tree, node)
        inside, shares = sorted(tree.leaves(node)), dict[int, Bounds]()
        whole = mask_of(inside)

        def check_cancelled() -> None:
            progress(len(shares), len(inside))

        def bound(method: Callable[[int, int, float], float]) -> Callable[[int, int], float]:
            def of(a: int, b: int) -> float:
                check_cancelled()
                return method(a, b, self._max_states)

            return of

        self._oracle.set_cancel_check(check_cancelled)
        lower, upper = bound(self._oracle.mi_lower_bound), bound(self._oracle.mi_upper_bound)
        for v in inside:
            shares[v] = lower(1 << v, whole ^ 1 << v), upper(1 << v, whole ^ 1 << v)
        ranked = sorted(inside, key=lambda v: -round(shares[v][0], 9))
        ceiling = min(merge.gamma if merge.exact else math.inf, *(share[1] for share in shares.values()))
        most = _weakest_pair(ranked[::-1], upper, self._oracle.neighbours, ceiling)
        pairwise = _weakest_pair(ranked[::-1], lower, self._oracle.neighbours, most), most
        synergy = (merge.gamma - pairwise[1], merge.gamma - pairwise[0]) if merge.exact else None
        life, cut, joining = self.from_tree(node)
        return Explanation(
            cluster=merge.cluster,
            name=self._namer.name(node),
            gamma=merge.gamma,
            exact=merge.exact,
            ends_at=None if tree.parent[node] < 0 else Merge(tree, tree.parent[node]).gamma,
            weakest_cut=merge.parts,
            pairwise=pairwise,
            synergy=synergy,
            shares=MappingProxyType({tree.names[v]: shares[v] for v in ranked}),
            joins_next=tuple(map(tree.named, self._siblings(node))),
            sentences=(life, cut, _pairs(merge, pairwise), self._members(ranked, shares), joining),
            _labels=self._question.model.labels,
        )

    def from_tree(self, node: int) -> tuple[str, str, str]:
        """The sentences that need no entropy: on its range of γ, its weakest cut, and what joins it."""
        tree, merge = self._tree, Merge(self._tree, node)
        above = None if tree.parent[node] < 0 else Merge(tree, tree.parent[node])
        digits = next(
            (d for d in range(3, 10) if above is None or bits(merge.gamma, None, d) != bits(above.gamma, None, d)), 10
        )
        value = _value(merge, digits)
        given = [self._question.model.variables[v] for v in self._question.given]
        known = listed([self._question.model.labels.get(name, str(name)) for name in given], "variable")
        life = f"Given {known}, these" if given else "These"
        if merge.exact and merge.gamma <= TOLERANCE:
            life += f" {merge.size:,} variables share nothing as a whole, so they are one cluster only below γ = 0."
        else:
            end = f"down to {_value(above, digits)}" if above else "downwards" if tree.n_blocks == 1 else "to the stop"
            life += f" {merge.size:,} variables share {value}: they are one cluster from that γ {end}."
            if not merge.exact:
                life += " The method did not prove that this is a cluster of the true hierarchy."
            if not merge.settled:
                life += " It is unsettled: the search among its parts was cut short, so some may share much more."
            if merge.below_chance:
                life += " Chance alone could give as much in the data, so do not rely on it."

        parts = self._blocks(tree.children[node])
        if not merge.exact:
            cut = f"It was formed from {parts}."
        elif len(tree.children[node]) == 2:
            cut = f"Its weakest cut is between {parts}, which share {value}."
        else:
            cut = f"Its weakest cut is into {parts}, which share {value} for each block after the first."

        if above is None:
            joining = "No variable is left outside it." if tree.n_blocks == 1 else "The clustering stopped there."
        elif above.exact and above.gamma <= TOLERANCE:
            joining = "Nothing joins it above γ = 0: it is independent of all the other variables."
        else:
            joining = f"Next it joins {self._blocks(self._siblings(node))}, at {_value(above, digits)}."
        return life, cut, joining

    def _siblings(self, node: int) -> list[int]:
        parent = self._tree.parent[node]
        return [] if parent < 0 else [child for child in self._tree.children[parent] if child != node]

    def _blocks(self, nodes: Sequence[int]) -> str:
        size = self._tree.size
        ordered = sorted(nodes, key=lambda node: -size[node])
        words = [self._namer.variable(v) if size[v] == 1 else f"{{{self._namer.members(v, 3)}}}" for v in ordered]
        return listed(words, "block")

    def _members(self, ranked: list[int], shares: dict[int, Bounds]) -> str:
        top, low = (bits(*shares[v]) for v in (ranked[0], ranked[-1]))
        if top == low:
            return f"Each member shares {in_bits(top)} with the others."
        surely = "" if all(upper - lower <= TOLERANCE for lower, upper in shares.values()) else "By the lower bounds, "
        return (
            f"{surely}{self._namer.variable(ranked[0])} shares the most with the other members, {in_bits(top)}, "
            f"and {self._namer.variable(ranked[-1])} the least, {in_bits(low)}."
        )


def _weakest_pair(
    inside: list[int], information: Callable[[int, int], float], neighbours: Callable[[int], int], ceiling: float
) -> float:
    """The weakest edge of a maximum spanning tree on pairwise information, or ``ceiling`` if that is less.

    The smallest group is joined to another by the first pair that is no weaker than the weakest edge so far,
    or else by its strongest pair. So most groups need only a few pairs, and not all.
    """
    groups, whole = [1 << v for v in inside], mask_of(inside)
    while len(groups) > 1:
        group = min(groups, key=int.bit_count)
        near = {v: neighbours(1 << v) for v in members(group)}
        outside = whole ^ group
        pairs = itertools.chain(
            ((v, u) for v in near for u in members(outside & near[v])),
            ((v, u) for v in near for u in members(outside & ~near[v])),
        )
        best, partner = -1.0, 0
        for v, u in pairs:
            best, partner = max((best, partner), (information(1 << v, 1 << u), u))
            if best >= ceiling - TOLERANCE / 100:
                break
        else:
            ceiling = best
        groups = [other | group if other >> partner & 1 else other for other in groups if other != group]
    return ceiling


def _pairs(merge: Merge, pairwise: Bounds) -> str:
    found = f"Looking at pairs alone would find {in_bits(bits(*pairwise))}"
    least, most = merge.gamma - pairwise[1], merge.gamma - pairwise[0]
    if merge.sampled and merge.settled and least > 2 * merge.standard_error:
        return f"{found}. The rest, about {in_bits(bits(least, most, 2))}, is {_SYNERGY}."
    if not merge.exact:
        return f"{found}."
    if most <= TOLERANCE:
        return "Looking at pairs alone would find as much: none of it is synergy."
    if pairwise[1] <= TOLERANCE:
        return f"Looking at pairs alone would find nothing: all of it is {_SYNERGY}."
    return f"{found}. The rest, {in_bits(bits(least, most))}, is {_SYNERGY}."


def _value(merge: Merge, digits: int) -> str:
    value = in_bits(bits(merge.gamma, None, digits))
    if merge.sampled:
        return f"about {value} ({sampling_note(merge.standard_error, merge.settled)})"
    return value if merge.exact else f"{value} (not exact)"
