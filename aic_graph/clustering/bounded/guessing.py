"""Joins that never fail: a gain that is out of reach is guessed by a lower bound."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Sequence

from ...budget import OutOfReach
from ...hierarchy.level import TOLERANCE
from .. import tuning
from ..context import Deadline, SearchContext
from ..joining.ceilings import bounded_gains
from ..joining.gains import GainEvaluator
from ..joining.insertion import FloorJoiner
from ..joining.tree import Pair, Subtree


class GuessedGains(GainEvaluator):
    """Exact gains within the context's limit, and up to ``max_guesses`` chains of lower bounds beyond it.

    After the ``repair_deadline``, every gain is out of reach.
    """

    def __init__(self, context: SearchContext, max_guesses: int, repair_deadline: Deadline | None) -> None:
        super().__init__(context)
        self._max_guesses, self._repair_deadline = max_guesses, repair_deadline
        self.guesses = 0

    @property
    def too_late(self) -> bool:
        return self._repair_deadline is not None and self._repair_deadline.left <= 0

    def gains(self, anchor: int, blocks: Sequence[int], max_states: float = math.inf) -> list[float]:
        if self.too_late:
            raise OutOfReach
        try:
            return super().gains(anchor, blocks, max_states)
        except OutOfReach:
            if max_states < self.context.max_states or self.guesses >= self._max_guesses:
                raise
        self.guesses += 1
        return bounded_gains(self.context, anchor, blocks)


class GuessingJoiner(FloorJoiner):
    """Merges a pair as it is if its repair is out of reach, and keeps track of the trees that are exact."""

    evaluator: GuessedGains

    def __init__(
        self,
        context: SearchContext,
        floor: float = -math.inf,
        max_guesses: int = tuning.MAX_GUESSES,
        repair_deadline: Deadline | None = None,
    ) -> None:
        super().__init__(GuessedGains(context, max_guesses, repair_deadline), floor)
        self.exact_trees: set[Subtree] = set()
        """The largest trees that were joined from exact trees without a guess."""

    def join(self, pair: Pair) -> Subtree:
        self.evaluator.guesses, trees = 0, (pair.a, pair.b)
        union = None
        if not self.evaluator.too_late:
            with contextlib.suppress(OutOfReach):
                union = super().join(pair)
        if union is None:
            return Subtree(min(pair.shared, pair.a.gamma, pair.b.gamma) - 2 * TOLERANCE, trees)
        if not self.evaluator.guesses and all(tree in self.exact_trees for tree in trees if tree.parts):
            self.exact_trees.difference_update(trees)
            self.exact_trees.add(union)
        return union
