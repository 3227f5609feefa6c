"""Dividing a run into stages by counted work, so that it does the same on a quicker or a slower machine."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator

from ...errors import TimeLimitExceeded
from ..context import Callback, Deadline
from . import tuning


class _StageEnded(Exception):
    """A stage has had its share."""


class WorkBudget:
    """Adds up the nominal time of the work done, and ends each stage of a run when it has had its share.

    A share is a fraction of `seconds`. Only a run with a ``deadline`` also looks at the clock.
    """

    def __init__(self, deadline: Deadline | None, check_cancelled: Callback, advance: Callback, steps: int) -> None:
        """``advance`` is called ``steps`` times at most, as the work goes on, for a progress bar."""
        self.seconds = min(deadline.seconds, tuning.LONGEST_PLAN) if deadline else tuning.DEFAULT_PLAN
        """The time for which the run is planned."""
        self.deadline = deadline
        self.work = 0.0
        """The nominal time so far, as a share of `seconds`."""
        self._check_cancelled, self._advance, self._steps, self._advanced = check_cancelled, advance, steps, 0
        self._limits = math.inf, math.inf

    def past(self, work: float, clock: float) -> bool:
        """Whether the counted work is past one share of the plan, or the clock past another of the time limit."""
        if self.work > work:
            return True
        deadline = self.deadline
        return deadline is not None and deadline.seconds < math.inf and deadline.left < (1 - clock) * deadline.seconds

    @property
    def settling_work(self) -> float:
        """The share at which the search gives up the merges that are still in doubt."""
        return tuning.SEARCH_WORK if self.deadline else tuning.OVERTIME_WORK

    @property
    def spent(self) -> bool:
        """Whether the present stage has had its share."""
        return self.past(*self._limits)

    def spend(self, microseconds: float) -> None:
        """Count some work that is about to be done. It may end the present stage, or cancel the run."""
        self.work += microseconds / 1e6 / self.seconds
        if self.spent:
            raise _StageEnded
        self._check_cancelled()
        while self._advanced + 1 < self._steps * self._progress:
            self._advanced += 1
            self._advance()

    @property
    def _progress(self) -> float:
        """The share of the progress bar that the work so far stands for."""
        planned = self.work / tuning.VALUE_WORK
        if self.deadline:
            return min(1.0, planned)
        overtime = min(1.0, self.work / tuning.OVERTIME_WORK)
        return tuning.PLANNED_PROGRESS * min(1.0, planned) + (1 - tuning.PLANNED_PROGRESS) * overtime

    @property
    def allowance(self) -> str:
        """The time that the run has, in words for a refusal."""
        if self.deadline:
            return f"the time limit of {self.deadline.seconds:g} s"
        return f"the {self.seconds:g} s that are planned when there is no time_limit"

    def refusal(self, seconds: float) -> TimeLimitExceeded:
        """The error for a first tree that would take at least so many nominal seconds."""
        return TimeLimitExceeded(
            f"Sampling this model would take over {seconds:,.0f} s, which is beyond {self.allowance}. "
            "Its size or its treewidth is too large."
        )

    @contextlib.contextmanager
    def until(self, work: float = math.inf, clock: float = math.inf) -> Iterator[None]:
        """A stage that is left, without an error, once it is `past` these shares or those of a stage round it."""
        outer = self._limits
        self._limits = min(outer[0], work), min(outer[1], clock)
        try:
            yield
        except _StageEnded:
            pass
        finally:
            self._limits = outer
