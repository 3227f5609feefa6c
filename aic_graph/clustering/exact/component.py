"""The exact search of one component: join the most promising blocks, and prove levels on the way."""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Iterator, Sequence

from ...budget import OutOfReach
from ...errors import TimeLimitExceeded
from ...hierarchy.level import Level
from ...hierarchy.ties import Promise
from .. import tuning
from ..context import Deadline, Request, SearchContext
from ..joining.gains import GainEvaluator
from ..joining.insertion import FloorJoiner
from ..joining.pair_queue import PairQueue
from ..joining.schedule import planned_joins
from .floor import Floor
from .proofs import Proofs


class ComponentSearch:
    """The exact hierarchy, above a floor, of some of a source's ``variables``. Its oracle numbers them from 0.

    Once all blocks are joined, the tree proves itself. Until then its merges are tentative. A full run needs
    O(n) entropies and one min-norm base for each repair.
    """

    def __init__(self, variables: Sequence[int], context: SearchContext, request: Request, floor: Floor) -> None:
        self._variables, self._context, self._request, self._floor = variables, context, request, floor
        self._queue = PairQueue(context)
        self._top = self._queue.best_pending_bound
        self._proofs = Proofs(variables, floor)

    def merges(self) -> Iterator[Level | Promise]:
        """The merges, highest first, with promises between them.

        Raises
        ------
        OutOfReach
            After the last merge that can be proved, if an entropy is beyond the memory budget.
        """
        context, proofs = self._context, self._proofs
        if self._request.stepwise:
            yield Promise(self._top)
        # Before any very large sum is tried, bounds get a chance to prove the levels without it.
        try:
            yield from self._join_all(context.within(tuning.QUICK_STATES))
        except OutOfReach:
            yield from proofs.by_bounded_trees(context)
            if not proofs.complete:
                yield from self._join_all(context)

    def salvage(self, deadline: Deadline) -> tuple[float, list[Level]]:
        """Prove what can be proved after an interrupt. It returns a ceiling on the rest, and the merges above it."""
        queue, proofs = self._queue, self._proofs
        if len(queue.roots) < len(self._variables) and queue.intact and not proofs.complete:
            with contextlib.suppress(TimeLimitExceeded):
                start = queue.best_pending_bound if len(queue.roots) > 1 else 0.0
                proofs.by_peeling(SearchContext(self._context.oracle).until(deadline), queue, start)
        ceiling, levels = proofs.so_far
        return min(ceiling, self._top), levels

    def _join_all(self, context: SearchContext) -> Iterator[Level | Promise]:
        """Join every block, and release the merges.

        A long search also proves its highest merges by peeling: now and then, and once more if it has to give up.
        """
        queue, proofs, request = self._queue, self._proofs, self._request
        joiner = FloorJoiner(GainEvaluator(context), self._floor.value)
        started = time.monotonic()
        proof_delay = Deadline(min(tuning.PROOF_DELAY, (request.time_limit or math.inf) / 3))
        try:
            for joins, _ in enumerate(planned_joins(queue, joiner), start=1):
                request.merged()
                joiner.floor = self._floor.after_join(queue, self._variables)
                if proof_delay.left < 0 or (request.stepwise and joins.bit_count() == 1):
                    began = time.monotonic()
                    proved = self._try_proof(context, joiner.floor, tuning.PROOF_TRY_SHARE * (began - started))
                    proof_delay = Deadline((time.monotonic() - began) / tuning.PROOF_SHARE)
                    yield from proved
        except OutOfReach:
            yield from proofs.by_peeling(context, queue, 0.0)
            raise
        yield from proofs.release(queue.levels(), self._floor.value)

    def _try_proof(self, context: SearchContext, floor: float, seconds: float) -> list[Level | Promise]:
        """The merges that peeling proves now.

        Peeling a long network can take as long as finishing it. So the try ends after some ``seconds``, unless the
        caller takes levels one at a time or has set a time limit, and so may never see the end of the search.
        """
        pair = self._queue.pair_above(floor)
        start = pair.shared if pair else 0.0
        if self._request.stepwise or self._request.time_limit is not None:
            return self._proofs.by_peeling(context, self._queue, start)
        try:
            return self._proofs.by_peeling(context.until(Deadline(seconds)), self._queue, start)
        except TimeLimitExceeded:
            return []
        finally:
            context.on(context.oracle)  # the oracle gets the search's own check back
