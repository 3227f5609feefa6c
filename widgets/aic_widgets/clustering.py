"""One clustering in the background, with its progress and a first estimate."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from aic_graph import BudgetExceeded, Hierarchy, Interrupted, cluster
from aic_graph.frontend import DiscreteModel, Method, collected_warnings

from .background import Job
from .editing.document import Document

_ESTIMATE_AFTER = 1.0  # seconds of exact search, after which it makes way for a sampled estimate
_ESTIMATE_FOR = 7.0  # seconds at most; the sampled method plans for about half
_ROUGH_FOR = 2.0  # seconds, for a bounded result where sampling needs longer
_SHORTEST_LIMIT = 20.0  # seconds; a shorter time limit is left whole to the exact search


class Outcome(NamedTuple):
    """How a clustering ended: ``done``, ``stopped``, ``refused`` or ``failed``, with the levels that it found."""

    state: str
    hierarchy: Hierarchy | None
    error: BaseException | None = None


@dataclass(frozen=True)
class MergeCounts:
    """How many merges a search has made, of how many, and how many of them it has proved."""

    done: int
    total: int
    proved: int


class Clustering:
    """Clusters a document once its `job` is started, or wraps the hierarchy that is already ``known``."""

    def __init__(
        self,
        document: Document,
        method: Method = "exact",
        time_limit: float | None = None,
        known: Hierarchy | None = None,
    ) -> None:
        self.document, self.method, self._time_limit = document, method, time_limit
        self.progress = MergeCounts(0, max(0, len(document.chosen) - 1), 0)
        self.warnings: list[str] = []
        self.estimate: Hierarchy | None = None
        """A sampled or bounded hierarchy, to show while a long exact search goes on."""
        self.estimating = False
        self._stopping = False
        self.job: Job[Hierarchy] = Job(self._run if known is None else lambda _: known)
        if known is not None:
            self.job.start().ended(None)

    @property
    def abandoned(self) -> bool:
        """Whether it was stopped or dropped before its end."""
        return self._stopping or self.job.dropped

    @property
    def can_sample(self) -> bool:
        return isinstance(self.document.source, DiscreteModel)

    def stop(self) -> None:
        """End the work early, if it is still running, and keep the levels found so far."""
        self._stopping = self._stopping or not self.job.ended()

    def drop(self) -> None:
        """End the work, if it is still running, and keep nothing."""
        self.job.dropped = self.job.dropped or not self.job.ended()

    def again(self) -> Clustering:
        return Clustering(self.document, self.method, self._time_limit)

    def outcome(self, timeout: float | None = 0) -> Outcome | None:
        """How it ended, or None if it has not within ``timeout`` seconds."""
        if not self.job.ended(timeout):
            return None
        error = self.job.future.exception()
        if error is None:
            return Outcome("done", self.job.future.result())
        if isinstance(error, Interrupted | BudgetExceeded):
            state = "stopped" if isinstance(error, Interrupted) else "refused"
            return Outcome(state, self.estimate or error.partial, error)
        return Outcome("failed", None, error)

    def best(self, timeout: float = 0) -> Hierarchy | None:
        """What there is to show: the result, or until then any estimate."""
        outcome = self.outcome(timeout)
        return outcome.hierarchy if outcome else self.estimate

    def _run(self, job: Job[Hierarchy]) -> Hierarchy:
        document, limit = self.document, self._time_limit
        chosen = document.chosen if document.hidden else None
        run = partial(cluster, document.source, variables=chosen, given=document.conditions)
        worth_estimating = self.can_sample and self.method in ("exact", "textbook") and job.threaded
        estimate_at = time.monotonic() + _ESTIMATE_AFTER
        estimate_due = worth_estimating and (limit is None or limit >= _SHORTEST_LIMIT)

        def check(*_: int) -> None:
            job.check()
            if self._stopping:
                raise KeyboardInterrupt  # which `cluster` answers with the levels so far

        def report(done: int, total: int, proved: int = 0) -> None:
            nonlocal estimate_due
            check()
            self.progress = MergeCounts(done, total, proved)
            if estimate_due and time.monotonic() > estimate_at:
                estimate_due = False
                self._estimate(partial(run, progress=check))  # a second thread would only halve the speed of both

        with collected_warnings() as self.warnings:
            return run(method=self.method, time_limit=limit, progress=report)

    def _estimate(self, run: Callable[..., Hierarchy]) -> None:
        self.estimating = True
        with contextlib.suppress(BudgetExceeded), collected_warnings():
            try:
                self.estimate = run(method="sampled", time_limit=_ESTIMATE_FOR)
            except BudgetExceeded:
                self.estimate = run(method="bounded", time_limit=_ROUGH_FOR)
                if self._time_limit is None:
                    self.estimate = run(method="sampled")
        self.estimating = False
