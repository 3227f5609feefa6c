"""Undo and redo over immutable states."""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable
from typing import Generic, TypeVar

State = TypeVar("State")

_DEPTH = 200  # steps that Undo can go back


class UndoStack(Generic[State]):
    """The present state, with those before and after it.

    Examples
    --------
    >>> steps = UndoStack("a")
    >>> steps.push("b", gesture=1)
    >>> steps.push("c", gesture=1)
    >>> steps.undo()
    >>> steps.present
    'a'
    """

    def __init__(self, present: State) -> None:
        self.present = present
        self.past: deque[State] = deque(maxlen=_DEPTH)
        self.future: list[State] = []
        self._gesture: Hashable = None

    def push(self, state: State, gesture: Hashable = None) -> None:
        """Move on. Successive states of one ``gesture``, such as a slider's drag, are undone together."""
        if gesture is None or gesture != self._gesture:
            self.past.append(self.present)
        self.present, self._gesture = state, gesture
        self.future.clear()

    def undo(self) -> None:
        if self.past:
            self.future.append(self.present)
            self.present, self._gesture = self.past.pop(), None

    def redo(self) -> None:
        if self.future:
            self.past.append(self.present)
            self.present, self._gesture = self.future.pop(), None
