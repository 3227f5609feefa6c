"""Whether anyone is there to see a widget's results."""

from __future__ import annotations

import time

_GRACE = 3.0  # seconds; a view that is being moved or reloaded is back by then


class Viewers:
    """The views of a widget on pages, and for a moment after each call, the Python code that uses it.

    ipywidgets keeps every widget alive, so the garbage collector cannot tell when one is out of reach.
    """

    def __init__(self) -> None:
        self._views: set[str] = set()
        self._until = 0.0

    @property
    def present(self) -> bool:
        return bool(self._views) or time.monotonic() < self._until

    def expect(self, seconds: float = 0) -> None:
        """Count someone as present for a little more than that long."""
        self._until = max(self._until, time.monotonic() + seconds + _GRACE)

    def join(self, view: str) -> None:
        self._views.add(view)

    def leave(self, view: str) -> None:
        self._until = time.monotonic() + _GRACE
        self._views.discard(view)
