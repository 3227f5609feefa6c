"""What the clustering may ask of a source."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol, runtime_checkable

from .._bits import with_earlier
from ..errors import ModelError
from ..factors.network import Network


class NetworkView(NamedTuple):
    """An oracle's variables, as some ``variables`` of a network in which the set ``given`` is known."""

    network: Network
    variables: Sequence[int]
    given: int = 0


class Oracle(ABC):
    """Joint entropies, in bits, of sets of the variables 0 … size − 1. A set is a bit mask.

    A subclass needs only `_entropy`. The other methods have correct defaults built on it, and are there to
    be overridden by an oracle that can answer many questions at once, or bound what it cannot compute.

    A ``max_states`` is the number of joint states that an oracle may go through for one term of an answer.
    The bounds never run out of memory, and meet when the exact value is within ``max_states``.
    """

    quick_orders = False
    """Whether `gains` answers a long order in about the time of a few single gains."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._entropies: dict[int, float] = {0: 0.0}
        self._check_cancelled: Callable[[], None] = lambda: None

    @abstractmethod
    def _entropy(self, subset: int) -> float:
        """The entropy of a non-empty set."""

    # Exact values. Each raises `BudgetExceeded` if it is out of reach.

    def entropy(self, subset: int) -> float:
        """The entropy of a set, remembered."""
        value = self._entropies.get(subset)
        if value is None:
            self._check_cancelled()
            value = self._entropies[subset] = self._entropy(subset)
        return value

    def conditional_entropy(self, subset: int, given: int) -> float:
        """H(subset | given)."""
        return self.entropy(subset | given) - self.entropy(given)

    def mutual_information(self, a: int, b: int, given: int = 0) -> float:
        """I(a; b | given)."""
        h = self.entropy
        shared = h(a | given) + h(b | given) - h(a | b | given) - h(given)
        if not math.isfinite(shared):
            raise ModelError("The source's entropies are too large to add up in floating point.")
        return max(shared, 0.0)

    def gains(self, start: int, blocks: Sequence[int], max_states: float = math.inf) -> list[float]:
        """For each of some disjoint blocks, its information with ``start`` and the blocks before it."""
        return [self.mutual_information(block, earlier) for block, earlier in with_earlier(start, blocks)]

    # Bounds on the information between disjoint sets.

    def mi_lower_bound(self, a: int, b: int, max_states: float) -> float:
        """A lower bound on I(a; b)."""
        return self.mutual_information(a, b)

    def mi_upper_bound(self, a: int, b: int, max_states: float) -> float:
        """An upper bound on I(a; b)."""
        return self.mutual_information(a, b)

    def mi_lower_bounds(self, blocks: Sequence[int], other: int, max_states: float) -> list[float]:
        """For each block, a lower bound on its information with ``other``."""
        return [self.mi_lower_bound(block, other, max_states) for block in blocks]

    def peel(
        self, blocks: Sequence[int], whole: int, gamma: float, max_states: float, thorough: bool = True
    ) -> dict[int, float]:
        """For each of some blocks of ``whole``, an upper bound on its information with the rest of ``whole``.

        An oracle may take the blocks in any order. Once a block's bound is at most ``gamma``, it may leave that block
        out of ``whole`` for the later ones. Unless ``thorough``, it may save the work on a block that seems to share
        more than ``gamma``, and answer infinity.
        """
        bounds = {}
        for block in blocks:
            bounds[block] = self._share(block, whole ^ block, gamma, max_states, thorough)
            if bounds[block] <= gamma:
                whole ^= block
        return bounds

    def _share(self, block: int, rest: int, gamma: float, max_states: float, thorough: bool) -> float:
        return self.mi_upper_bound(block, rest, max_states)

    def variable_upper_bounds(self) -> list[float]:
        """For each variable, a quick upper bound on its information with all the others."""
        singles = [1 << v for v in range(self.size)]
        bounds = self.peel(singles, sum(singles), -math.inf, 0)
        return [bounds[single] for single in singles]

    def ordered_variable_bounds(self) -> Sequence[tuple[int, float]]:
        """The variables in some order, each with a quick upper bound on its information with those before it."""
        return [(v, math.inf) for v in range(self.size)]

    # Structure.

    def neighbours(self, subset: int) -> int:
        """A set and the variables that interact most directly with it. It guides the search, and proves nothing."""
        return (1 << self.size) - 1

    def facing(self, subset: int, other: int) -> int:
        """The members of a set that screen it off from ``other``: given them, its other members tell nothing more.

        The whole set is always a right answer, and a smaller one saves work.
        """
        return subset

    def components(self) -> Sequence[tuple[Sequence[int], Oracle]]:
        """Sets of variables, each with its own oracle, that are joined only through cut vertices."""
        return [(range(self.size), self)]

    def network_view(self) -> NetworkView | None:
        """The product of tables that the entropies come from, if there is one. Only that can be sampled."""
        return None

    def restricted(self, variables: Sequence[int], given: int = 0) -> Oracle:
        """The oracle of only these variables, numbered from 0 in this order, conditional on some others."""
        from .restricted import RestrictedOracle

        return RestrictedOracle(self, variables, given)

    def set_cancel_check(self, check_cancelled: Callable[[], None]) -> None:
        """Call ``check_cancelled`` often during any one long answer, so that the caller can show progress or cancel."""
        self._check_cancelled = check_cancelled


@runtime_checkable
class ForestOracle(Protocol):
    """The oracle of a Markov forest, whose hierarchy is single linkage on its edges."""

    def edge_information(self) -> Sequence[tuple[int, int, float]]:
        """Every edge, with the mutual information of its ends."""


@runtime_checkable
class HypergraphOracle(Protocol):
    """The oracle of a source whose entropy is the weight of the hyperedges that a set touches."""

    def hyperedges(self) -> Sequence[tuple[Sequence[int], float]]:
        """Every hyperedge, with its weight in bits."""
