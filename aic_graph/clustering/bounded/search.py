"""Rounds of ever larger limits, each of which bounds the best tree so far and grows a new one."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeAlias

from ...errors import TimeLimitExceeded
from ...hierarchy.level import Level
from .. import tuning
from ..context import Callback, Deadline, Request, SearchContext, SearchInterrupted
from ..joining.tree import Subtree
from .guessing import GuessingJoiner
from .intervals import interval_levels
from .tree import BoundedTree

_Work: TypeAlias = Callable[["_ComponentTree", SearchContext, Deadline], None]


def bounded_levels(context: SearchContext, request: Request, deadline: Deadline) -> list[Level]:
    """Every level. The answer so far is always valid, and improves until it is exact or the time is up."""
    size, context = context.oracle.size, context.until(deadline)
    components: Sequence[tuple[Sequence[int], SearchContext]] = [(range(size), context)]
    with contextlib.suppress(TimeLimitExceeded):
        components = context.components()
    searches = [_ComponentTree(variables, own) for variables, own in components]

    def levels() -> list[Level]:
        return list(interval_levels(size, ((search.variables, search.best.merges) for search in searches)))

    try:
        _improve(searches, deadline, request.merged)
    except KeyboardInterrupt:
        raise SearchInterrupted(levels) from None
    return levels()


def _improve(searches: list[_ComponentTree], deadline: Deadline, merged: Callback) -> None:
    """Improve the trees in stages: a quick first tree, a try at the exact one, and then rounds of growing limits."""

    def stage(work: _Work, max_states: float, share: float = tuning.STAGE_SHARE) -> None:
        """Work on each component that is not yet proved, for at most a share of the time that is left."""
        seconds = share * deadline.left
        # Repairs stop before the stage does, to leave time in which to finish the tree and bound it.
        end, repair_deadline = Deadline(seconds), Deadline(max(seconds / 2, seconds - finishing))
        with contextlib.suppress(TimeLimitExceeded):
            for search in searches:
                if end.left > 0 and not search.proved:
                    work(search, search.context.within(max_states).until(end), repair_deadline)

    left, finishing = deadline.left, 0.0
    stage(_ComponentTree.begin, tuning.FIRST_STATES, share=1.0)
    finishing = tuning.FINISHING_FACTOR * (left - deadline.left)
    stage(partial(_ComponentTree.try_exact, merged=merged), tuning.QUICK_STATES)
    for max_states in tuning.ROUND_STATES:
        stage(_ComponentTree.tighten, max_states)
        stage(_ComponentTree.regrow, max_states)


class _ComponentTree:
    """The best tree so far of one component. Each way of improving it may be stopped at any point."""

    def __init__(self, variables: Sequence[int], context: SearchContext) -> None:
        """Start from one merge of everything, which needs no work beyond a rough ceiling."""
        self.variables, self.context = variables, context
        self.best = BoundedTree(context.oracle, Subtree(0.0, (Subtree.leaf(1 << v) for v in range(len(variables)))))
        self._too_slow = False

    @property
    def proved(self) -> bool:
        """Whether the best tree is known to be the true hierarchy."""
        return not self.best.unsettled and not any(level.bounds for level in self.best.levels())

    def begin(self, context: SearchContext, repair_deadline: Deadline) -> None:
        """Grow a first tree without repairs, and keep it whatever its intervals are.

        The single merge of everything has only one interval, which may well be narrower than this tree's. But it
        shows no structure, so the widths are not compared.
        """
        self.best = BoundedTree.grow(GuessingJoiner(context, repair_deadline=Deadline(0)))
        self.best.tighten(context)

    def try_exact(self, context: SearchContext, repair_deadline: Deadline, merged: Callback) -> None:
        """Grow a tree that guesses no gain. It is the true one if no repair was out of reach."""
        joiner = GuessingJoiner(context, max_guesses=0, repair_deadline=repair_deadline)
        self._offer(BoundedTree.grow(joiner, merged), context.within(tuning.CHEAP_STATES))

    def tighten(self, context: SearchContext, repair_deadline: Deadline) -> None:
        """Narrow the best tree's bounds within the context's limit."""
        self.best.tighten(context)

    def regrow(self, context: SearchContext, repair_deadline: Deadline) -> None:
        """Grow a new tree within the context's limit, unless one with a smaller limit already ran out of time."""
        if not self._too_slow:
            self._too_slow = True  # unless it finishes in good time
            self._offer(BoundedTree.grow(GuessingJoiner(context, repair_deadline=repair_deadline)), context)
            self._too_slow = repair_deadline.left < 0

    def _offer(self, tree: BoundedTree, context: SearchContext) -> None:
        """Bound a new tree, and keep it if its intervals are no wider, even when time runs out."""
        try:
            tree.tighten(context)
        finally:
            if tree.width <= self.best.width:
                self.best = tree
