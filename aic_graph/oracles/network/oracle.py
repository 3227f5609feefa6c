"""The oracle of a product of tables."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Sequence
from functools import cached_property

from ..._bits import members, with_earlier
from ...budget import OutOfReach, largest_table
from ...factors.algebra import Array, arranged
from ...factors.components import split
from ...factors.exact.marginals import marginals
from ...factors.exact.terms import Terms, step_limit
from ...factors.network import Network
from ...factors.structure import Structure
from ..protocol import NetworkView, Oracle
from .bounds import Bounds
from .families import Families


class NetworkOracle(Oracle):
    """Exact values by hidden groups, and bounds from the variables near a question."""

    def __init__(self, network: Network) -> None:
        super().__init__(len(network.cards))
        self._network = network
        self._known_possible = all(table.all() for _, table in network.potentials)

    @cached_property
    def _terms(self) -> Terms:
        terms = Terms(Structure(self._network))
        terms.eliminator.check_cancelled = self._check_cancelled
        return terms

    @cached_property
    def _families(self) -> Families:
        return Families(self._network, lambda variables: self._marginal(variables, step_limit(0)))

    @cached_property
    def _bounds(self) -> Bounds:
        return Bounds(self._terms, self._families)

    @cached_property
    def _rank(self) -> dict[int, int]:
        return {v: i for i, v in enumerate(self._network.conditionals)}

    def _check_possible(self) -> None:
        """Raise `ModelError` if the potentials contradict each other, even for a question that needs none of them."""
        if not self._known_possible:
            with contextlib.suppress(OutOfReach):  # then so is every term
                self._terms.check_normaliser(math.inf)
                self._known_possible = True

    def marginal(self, variables: Sequence[int]) -> Array:
        """The joint distribution of some variables, with one axis for each."""
        return self._marginal(variables, largest_table())

    def marginals(self, variables: Sequence[int]) -> list[Array]:
        """The distribution of each of some variables."""
        return marginals(Structure(self._network), variables, self._check_cancelled)

    def _marginal(self, variables: Sequence[int], largest: float) -> Array:
        joint = self._terms.eliminator.joint(variables, largest)
        return arranged((joint.scope, joint.normalised()), variables)

    def _entropy(self, subset: int) -> float:
        return self.conditional_entropy(subset, 0)

    def conditional_entropy(self, subset: int, given: int) -> float:
        self._check_possible()
        return max(0.0, self._terms.total(self._terms.of_entropy(subset & ~given, given)))

    def mutual_information(self, a: int, b: int, given: int = 0) -> float:
        self._check_possible()
        if not given and not a & b:
            return self._bounds.exact(a, b, math.inf)
        both = a & b & ~given  # it is shared whole, and then known
        known = given | both
        rest = self._terms.total(self._terms.of_information(a & ~known, b & ~known, known))
        return self.conditional_entropy(both, given) + max(0.0, rest)

    def gains(self, start: int, blocks: Sequence[int], max_states: float = math.inf) -> list[float]:
        self._check_possible()
        return [self._bounds.exact(block, earlier, max_states) for block, earlier in with_earlier(start, blocks)]

    def mi_lower_bound(self, a: int, b: int, max_states: float) -> float:
        self._check_possible()
        return self._bounds.mi_lower_bound(a, b, max_states)

    def mi_upper_bound(self, a: int, b: int, max_states: float) -> float:
        return self._bounds.mi_upper_bound(a, b, max_states)

    def peel(
        self, blocks: Sequence[int], whole: int, gamma: float, max_states: float, thorough: bool = True
    ) -> dict[int, float]:
        """Takes children before their parents. Once its descendants are gone, a block needs only its own tables."""
        ordered = sorted(blocks, key=lambda block: -min(self._rank.get(v, -1) for v in members(block)))
        return super().peel(ordered, whole, gamma, max_states, thorough)

    def _share(self, block: int, rest: int, gamma: float, max_states: float, thorough: bool) -> float:
        quick = self._families.cut(block, rest, gamma)
        if quick <= gamma or (not thorough and self._families.seem_to_share(block, rest, gamma)):
            return quick
        return self.mi_upper_bound(block, rest, max_states)

    def variable_upper_bounds(self) -> list[float]:
        return [math.log2(card) for card in self._network.cards]

    def ordered_variable_bounds(self) -> Sequence[tuple[int, float]]:
        """Taken parents first, a variable shares with the earlier ones at most what its table can carry."""
        capacity = self._families.capacity
        rest = [(v, math.log2(card)) for v, card in enumerate(self._network.cards) if v not in capacity]
        return [*rest, *capacity.items()]

    def neighbours(self, subset: int) -> int:
        structure = self._terms.structure
        return subset | structure.scope(structure.touching(subset))

    def facing(self, subset: int, other: int) -> int:
        return self._terms.structure.facing(subset, other)

    def components(self) -> Sequence[tuple[Sequence[int], Oracle]]:
        self._check_possible()
        try:
            parts = split(self._network, self._check_cancelled)
            return [(variables, NetworkOracle(network)) for variables, network in parts]
        except OutOfReach:  # the parts that do not depend on that cut vertex may still be in reach
            return super().components()

    def network_view(self) -> NetworkView:
        return NetworkView(self._network, range(self.size))

    def set_cancel_check(self, check_cancelled: Callable[[], None]) -> None:
        super().set_cancel_check(check_cancelled)
        if "_terms" in vars(self):
            self._terms.eliminator.check_cancelled = check_cancelled
