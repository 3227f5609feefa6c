"""What a caller wants of a clustering, what a search works with, and how it is stopped."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from ..errors import TimeLimitExceeded
from ..hierarchy.level import Level
from ..oracles.protocol import Oracle

Callback: TypeAlias = Callable[[], None]


def nothing() -> None:
    """The callback that does nothing."""


class Request(NamedTuple):
    """The caller's options. The early stops are only hints that let a method save work."""

    floor: float = -math.inf
    """Levels at or below this will not be asked for."""
    max_size: float = math.inf
    """The levels after the first that forms a larger cluster will not be asked for."""
    n_blocks: int = 1
    """The levels after the first that leaves no more blocks than this will not be asked for."""
    stepwise: bool = False
    """Whether the caller may stop after any level, by a rule of its own."""
    time_limit: float | None = None
    seed: int | np.random.Generator | None = 0
    merged: Callback = nothing
    """Called after each tentative merge of two blocks."""

    @property
    def stops_early(self) -> bool:
        """Whether it names a place to stop."""
        return self.floor > -math.inf or self.max_size < math.inf or self.n_blocks > 1


class Deadline:
    """The moment some ``seconds`` from now."""

    def __init__(self, seconds: float) -> None:
        self.seconds, self.at = seconds, time.monotonic() + seconds

    @property
    def left(self) -> float:
        """The seconds until then; negative once it has passed."""
        return self.at - time.monotonic()


class SearchContext(NamedTuple):
    """The oracle to ask, the most joint states that one term of an answer may take, and the check that cancels.

    The oracle calls the check too, during its own long answers, and it can hold only one. `on` and `until` hand it
    theirs, so of several contexts on one oracle, only the latest one's check is sure to be called.
    """

    oracle: Oracle
    max_states: float = math.inf
    check_cancelled: Callback = nothing

    def on(self, oracle: Oracle) -> SearchContext:
        """The same for an oracle, which is given the check."""
        oracle.set_cancel_check(self.check_cancelled)
        return self._replace(oracle=oracle)

    def within(self, max_states: float) -> SearchContext:
        """The same, with no more than ``max_states``."""
        return SearchContext(self.oracle, min(self.max_states, max_states), self.check_cancelled)

    def until(self, deadline: Deadline) -> SearchContext:
        """The same, with a check that also raises `TimeLimitExceeded` after the deadline."""

        def check_cancelled() -> None:
            self.check_cancelled()
            if deadline.left < 0:
                raise TimeLimitExceeded(f"The time limit of {deadline.seconds:g} s ran out.")

        return self._replace(check_cancelled=check_cancelled).on(self.oracle)

    def components(self) -> list[tuple[Sequence[int], SearchContext]]:
        """The variables and the context of each biconnected component, smallest first."""
        components = sorted(self.oracle.components(), key=lambda component: component[1].size)
        return [(variables, self.on(oracle)) for variables, oracle in components]


class SearchInterrupted(KeyboardInterrupt):
    """A keyboard interrupt, with a way to get every level that the method can still vouch for."""

    def __init__(self, levels: Callable[[], list[Level]]) -> None:
        super().__init__()
        self.levels = levels
