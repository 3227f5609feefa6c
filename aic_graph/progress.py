"""Reporting the progress of long work."""

from __future__ import annotations

import inspect
import sys
import time
from collections.abc import Callable
from typing import Any, TypeAlias

from ._arguments import checked_flag

ProgressCallback: TypeAlias = Callable[..., None]
"""A function of (done, total). That of a clustering may also have a parameter named ``proved``."""

_BAR_DELAY = 3.0  # seconds of work before a bar appears
_HINT_DELAY = 10.0  # and before it gives its hint
_INTERVAL = 0.05  # seconds between reports


class Progress:
    """Passes a count of what is done to a callback, or, if ``target`` is True, shows it on long work only.

    A terminal or a notebook gets a bar. A log gets a line when the bar would appear, another with the ``hint``,
    and then one each time the work has lasted three times as long.
    """

    def __init__(
        self,
        total: int,
        target: bool | ProgressCallback,
        *,
        description: str = "Clustering",
        unit: str = " merges",
        hint: str = "",
    ) -> None:
        self._done = 0
        self._total = total
        self._target = target if callable(target) else checked_flag(target, "progress")
        self._description, self._unit, self._hint = description, unit, hint
        self._bar: Any = None
        self._began = time.monotonic()
        self._due = self._began + (0 if callable(target) else _BAR_DELAY)

    def reach(self, done: int) -> None:
        """Note that at least this much is done."""
        self._done = min(self._total, max(self._done, done))
        self.report()

    def report(self) -> None:
        """Report, unless the last report was a moment ago. Cheap enough for inner loops."""
        if not self._target or (now := time.monotonic()) < self._due:
            return
        self._due = now + _INTERVAL
        if callable(self._target):
            self._call(self._target)
        elif sys.stderr is not None:
            seconds = now - self._began
            hint = self._hint if seconds >= _HINT_DELAY else ""
            if _can_redraw():
                self._draw(hint)
            else:
                self._log(seconds, hint)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()

    def _call(self, callback: ProgressCallback) -> None:
        callback(self._done, self._total)

    def _status(self) -> str:
        """What is done, in words."""
        return f"{self._done:,}/{self._total:,}{self._unit}"

    def _draw(self, hint: str) -> None:
        # A notebook's bar splits this format at {bar}. The status stands in it as text, so that it can be any words.
        bar_format = "{desc}: {bar} " + self._status() + " [{elapsed}{postfix}]"
        if self._bar is None:
            from tqdm.auto import tqdm

            self._bar = tqdm(
                total=self._total,
                initial=self._done,
                desc=self._description,
                leave=False,
                miniters=0,  # the clock goes on while the count stands still
                bar_format=bar_format,
            )
        self._bar.bar_format = bar_format
        if hint and not self._bar.postfix:
            self._bar.set_postfix_str(hint)
        self._bar.update(self._done - self._bar.n)

    def _log(self, seconds: float, hint: str) -> None:
        line = f"{self._description}: {self._status()} after {seconds:.0f} s"
        print(f"{line}; {hint}" if hint else line, file=sys.stderr, flush=True)
        self._due = self._began + (_HINT_DELAY if seconds < _HINT_DELAY else 3 * seconds)


class MergeProgress(Progress):
    """The progress of a clustering, which counts the merges that are proved apart from those that are tentative.

    A search joins blocks long before it can prove the merges, and a time limit or an interrupt keeps only the proved
    ones. A merge of k blocks counts as k − 1. A ``sampling`` run proves nothing, so it shows the share of its work.
    """

    def __init__(self, total: int, target: bool | ProgressCallback, *, hint: str = "", sampling: bool = False) -> None:
        super().__init__(total, target, hint=hint)
        self._sampling = sampling
        self._joined = self._proved = 0
        self._wants_proved = callable(target) and _has_parameter(target, "proved")

    def advance(self) -> None:
        """Count one more join of two blocks, which is tentative."""
        self._joined += 1
        self.reach(self._joined)

    def prove(self, merges: int) -> None:
        """Note that this many merges in all are proved."""
        self._proved = min(self._total, merges)
        self.reach(merges)

    def _call(self, callback: ProgressCallback) -> None:
        if self._wants_proved:
            callback(self._done, self._total, proved=self._proved)
        else:
            callback(self._done, self._total)

    def _status(self) -> str:
        if self._sampling:
            return f"{self._done / max(1, self._total):.0%} of the planned sampling"
        return f"{self._proved:,}/{self._total:,} merges proved, {self._done - self._proved:,} tentative"


def _has_parameter(function: ProgressCallback, name: str) -> bool:
    try:
        return name in inspect.signature(function).parameters
    except ValueError:  # some built-in functions have no signature
        return False


def _can_redraw() -> bool:
    """Whether the output is a terminal or a notebook."""
    ipython = sys.modules.get("IPython")
    return sys.stderr.isatty() or (ipython is not None and hasattr(ipython.get_ipython(), "kernel"))
