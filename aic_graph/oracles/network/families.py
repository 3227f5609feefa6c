"""What each variable shares with its parents, and the bounds that follow from that alone."""

from __future__ import annotations

import contextlib
import itertools
import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from ..._bits import mask_of, members
from ...budget import OutOfReach, largest_table
from ...factors.algebra import TINY, Array
from ...factors.caches import new_cache
from ...factors.network import Network


class Families:
    """The *family* of a variable with a conditional is the variable and its parents.

    One marginal answers every question within a family. Where ``marginal`` refuses it, the bounds are rougher.
    """

    def __init__(self, network: Network, marginal: Callable[[Sequence[int]], Array]) -> None:
        self._conditionals, self._marginal = network.conditionals, marginal
        self._family = {v: mask_of(scope) for v, (scope, _) in network.conditionals.items()}
        self._conditioned = mask_of(network.conditionals)
        self._holding = [0] * len(network.cards)  # the variables in whose families each is
        self._below = [1 << v for v in range(len(network.cards))]  # each variable and its descendants
        for v, (scope, _) in reversed(network.conditionals.items()):
            for u in scope:
                self._holding[u] |= 1 << v
                self._below[u] |= self._below[v]
        self._joints: dict[int, Array | None] = {}
        self._entropies: dict[int, float] = new_cache(len(network.cards))
        self._entropies[0] = 0.0

    @cached_property
    def capacity(self) -> dict[int, float]:
        """The most that each table can carry from the parents, whatever their distribution."""
        return {v: _capacity(table) for v, (_, table) in self._conditionals.items()}

    def entropy(self, v: int) -> float | None:
        """H(v), if v has a family whose marginal is within reach."""
        return self._entropy(v, 1 << v) if v in self._family and self._joint(v) is not None else None

    def information(self, a: int, b: int) -> float | None:
        """I(a; b) for disjoint sets, if they lie in one family whose marginal is within reach."""
        owners, rest = -1, a | b
        while rest and owners:
            v = rest.bit_length() - 1
            owners, rest = owners & self._holding[v], rest ^ 1 << v
        if owners <= 0:
            return None
        v = min(members(owners), key=lambda v: self._conditionals[v][1].size)
        if self._joint(v) is None:
            return None
        return max(0.0, self._entropy(v, a) + self._entropy(v, b) - self._entropy(v, a | b))

    def _crossing(self, v: int, own: int) -> float:
        """An upper bound on what v shares with its parents outside ``own``, given those within. ``own`` holds v."""
        family = self._family[v]
        if not family & ~own:
            return 0.0
        if self._joint(v) is None:
            return self.capacity[v]
        h, own, bit = self._entropy, own & family, 1 << v
        return max(0.0, h(v, own) - h(v, own ^ bit) - h(v, family) + h(v, family ^ bit))

    def cut(self, side: int, other: int, enough: float) -> float:
        """An upper bound on I(side; other) that is ``enough`` or less, or else infinity.

        Add all their ancestors to ``other``, and take the variables parents first. Each then adds to the
        information at most what it shares with its parents on the far side, given those on its own.
        """
        if side & ~self._conditioned:
            return math.inf
        crossed = [v for v in self._crossed(side) if self._below[v] & (side | other)]
        known, unknown = 0.0, sum(self.capacity[v] for v in crossed)
        for v in sorted(crossed, key=lambda v: (v not in self._joints, -self.capacity[v])):
            if known > enough or known + unknown <= enough:
                break
            known += self._crossing(v, side if side >> v & 1 else ~side)
            unknown -= self.capacity[v]
        return known + unknown if known + unknown <= enough else math.inf

    def seem_to_share(self, a: int, b: int, gamma: float) -> bool:
        """Whether the information of two sets within each family adds up to more than ``gamma``. It is a guess."""
        families = {self._family[v] for v in self._crossed(a) if (a | b) >> v & 1}
        shares = (self.information(family & a, family & b) or 0.0 for family in families if family & b)
        return any(total > gamma for total in itertools.accumulate(shares))

    def _crossed(self, side: int) -> list[int]:
        """The variables whose families lie partly in a set."""
        near = 0
        for v in members(side):
            near |= self._holding[v]
        return [v for v in members(near) if self._family[v] & ~side]

    def _joint(self, v: int) -> Array | None:
        if v not in self._joints:
            scope, table = self._conditionals[v]
            joint = None
            if table.size <= largest_table():
                with contextlib.suppress(OutOfReach):
                    joint = self._marginal(scope[:-1])[..., None] * table if len(scope) > 1 else table
            self._joints[v] = joint
        return self._joints[v]

    def _entropy(self, v: int, subset: int) -> float:
        """The entropy of part of v's family, whose marginal is at hand."""
        value = self._entropies.get(subset)
        if value is None:
            axes = tuple([axis for axis, u in enumerate(self._conditionals[v][0]) if not subset >> u & 1])
            p = np.add.reduce(self._joints[v], axes).ravel()  # type: ignore[arg-type]
            value = self._entropies[subset] = -float(p @ np.log2(p + TINY))
        return value


def _capacity(table: Array) -> float:
    """An upper bound on a channel's capacity: the furthest that a row diverges from the mean row."""
    if table.ndim == 1:
        return 0.0
    rows = table.reshape(-1, table.shape[-1])
    mean = np.add.reduce(rows) / len(rows) + TINY
    return float(np.add.reduce(rows * np.log2(rows / mean + TINY), 1).max())
