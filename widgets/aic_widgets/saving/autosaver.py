"""Saving every edit of one Workbench, in the background."""

from __future__ import annotations

import atexit
import contextlib
import errno
import threading
import time
import weakref
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from aic_graph import AICError, BayesianNetwork, InputError, Source
from aic_graph.formats import FORMATS
from aic_graph.frontend import collected_warnings

from ..background import Job
from ..editing.document import Document
from .history import History
from .model_file import ChangedOnDisk, ModelFile
from .recovery import OpenedFile, last_drawing, opened_file, origin_of
from .versions import Notes, Version, new_key

_DELAY = 0.15  # seconds from an edit to its writing, in which the edit is drawn undisturbed
_CHECKPOINT_INTERVAL = 600  # seconds of work, after which the history gets a checkpoint
_LONGEST_BACKLOG = 200  # edits that are held in memory while the history cannot be written

_autosavers: weakref.WeakSet[Autosaver] = weakref.WeakSet()


@atexit.register
def flush_all() -> None:
    """Write whatever any Workbench of this kernel has yet to write."""
    for autosaver in list(_autosavers):
        autosaver.flush()


class _Edit(NamedTuple):
    """A document that is waiting to be written."""

    key: str
    document: Document
    notes: Notes
    gesture: str | None = None


class Autosaver:
    """Writes each edit to the history, and then to the Workbench's file if it has one.

    The file comes second, so it is never overwritten before the history has what it held.

    Parameters
    ----------
    folder
        The notebook's folder. The history is kept there while there is no file, and otherwise beside the file.
    written
        Called from the background after each attempt to write.
    """

    def __init__(self, folder: Path, written: Callable[[], None]) -> None:
        self.file: ModelFile | None = None
        self.history = History(folder)
        self.problem: Exception | None = None
        """Why the last edit was not saved."""
        self.offer: Version | None = None
        """The version that the user may be missing when the Workbench opens."""
        self.earlier: list[Version] = []
        """The versions that the file had before the Workbench opened, oldest first."""
        self._written = written
        self._notes = Notes(drawing=new_key())
        self._checkpoint_time = time.monotonic()
        self._deleting = False

        self._queue_lock = threading.Lock()
        self._queue: list[_Edit] = []
        self._writing = threading.RLock()  # guards the file and all that follows
        self._busy = False
        self._backlog: list[_Edit] = []
        self._last_version: _Edit | None = None
        _autosavers.add(self)

    @property
    def busy(self) -> bool:
        """Whether an edit has yet to be written."""
        return bool(self._queue) or self._busy

    def start(self, model: Source, file: ModelFile | None) -> Document | None:
        """Begin the work of a new Workbench on ``model``, and return the document of its file if that exists."""
        flush_all()  # the Workbench that this one replaces may have been edited a moment ago
        origin = origin_of(model)
        if file is None:
            self._notes = replace(self._notes, start=origin.start, cell=origin.cell)
        elif document := self.continue_with(file):
            return document
        self.offer = last_drawing(self.history, origin, file.path.name if file else "")
        return None

    @property
    def all_in_history(self) -> bool:
        """Whether every edit so far is in the history. A conflict keeps an edit out of the file only."""
        self.flush()
        return self.problem is None or isinstance(self.problem, ChangedOnDisk)

    def continue_with(self, file: ModelFile) -> Document | None:
        """Take up the drawing in a file with its earlier versions, and return its document if the file exists."""
        with self._writing:
            self.flush()
            stale = len(self._backlog)  # the model of the last file, if that was opened but never edited
            opened = self.use(file)
            del self._backlog[:stale]
            self._notes, self.problem = replace(self._notes, drawing=new_key()), None
            if opened is None:
                return None
            self.offer, self.earlier = opened.missing, opened.earlier
            return opened.document

    def use(self, file: ModelFile) -> OpenedFile | None:
        """Save to this file from now on, and return what it holds. Raises `FormatError` if that is not a model."""
        with self._writing:
            self.flush()
            source, history = file.load(), History(file.path.parent)
            self.file, self.history, self.earlier = file, history, []
            if source is None:
                return None
            opened = opened_file(history, file.path.name, source)
            if not opened.in_history:  # it is written with the first edit, so that opening a file writes nothing
                key = new_key()
                self._backlog.append(_Edit(key, opened.document, Notes(drawing=key)))
            return opened

    def move_to(self, file: ModelFile, document: Document) -> None:
        """Write a document to a file at once, and save there from now on. If that fails, raise and change nothing."""
        with self._writing:
            self.flush()
            before = self.file, self.history, self.problem, self.earlier, [*self._backlog]
            self.use(file)
            self.save(document, document)
            self.flush()
            if problem := self.explain_problem():
                self.file, self.history, self.problem, self.earlier, self._backlog = before
                raise InputError(problem)

    def save(self, old: Document, new: Document, gesture: str | None = None, replacing: bool = False) -> None:
        """Have an edit written shortly.

        Parameters
        ----------
        old, new
            The document before and after the edit.
        gesture
            Successive edits with the same gesture, such as the drag of a slider, leave one version.
        replacing
            Whether ``new`` is another drawing altogether.
        """
        deleting = _has_less(new, old)
        if replacing:
            self._notes = replace(self._notes, drawing=new_key())
        if (deleting and not self._deleting) or time.monotonic() > self._checkpoint_time + _CHECKPOINT_INTERVAL:
            self._notes = replace(self._notes, checkpoint=self._notes.checkpoint + 1)
            self._checkpoint_time = time.monotonic()
        self._deleting, self.offer = deleting and not replacing, None
        with self._queue_lock:
            self._queue.append(_Edit(new_key(), new, self._notes, gesture))
            first = len(self._queue) == 1
        if first:
            Job(self._write_soon).start()

    def flush(self) -> None:
        """Write the waiting edits now. A failure is kept in `problem`, and the next edit tries again."""
        with self._writing:
            with self._queue_lock:
                self._busy = bool(self._queue)
                edits, self._queue = self._queue, []
            if not edits:
                return
            self._backlog = [*self._backlog, *edits][-_LONGEST_BACKLOG:]
            try:
                with collected_warnings():  # no cell is running in which they could be shown
                    self._write_backlog()
                    if self.file:
                        self.file.save(edits[-1].document.saved)
                self.problem = None
            except Exception as error:  # in the background, anything not caught here would go unseen
                self.problem = error
            finally:
                self._busy = False

    def explain_problem(self) -> str | None:
        """The `problem` in plain words."""
        problem = self.problem
        if not isinstance(problem, OSError):
            return None if problem is None else str(problem)
        if problem.errno not in (errno.EACCES, errno.EPERM, errno.EROFS):
            return f"Writing to the folder {self.history.folder} failed: {problem.strerror or problem}."
        if self.file and problem.filename == str(self.file.path):
            return f"{self.file.path.name} is read-only."
        return f"The folder {self.history.folder} is read-only."

    def _write_soon(self, job: Job[None]) -> None:
        job.pause(_DELAY)
        self.flush()
        self._written()

    def _write_backlog(self) -> None:
        """Add a version to the history for each edit that left work of the user's."""
        name = self.file.path.name if self.file else ""
        conflict = bool(self.file and self.file.changed_on_disk())
        before = self._last_version
        while self._backlog:
            edit, *later = self._backlog
            if belongs_in_history(edit.document) and not (later and _same_gesture(edit, later[0])):
                # A model with a name that no file can hold must not block the edits after it.
                with contextlib.suppress(AICError) if later else contextlib.nullcontext():
                    self.history.add(edit.key, edit.document, replace(edit.notes, file=name, conflict=conflict))
                    if self._last_version and _same_gesture(self._last_version, edit):
                        self.history.remove(self._last_version.key)
                    self._last_version = edit
            self._backlog = later
        if self._last_version and self._last_version is not before:
            self.history.prune(keep=self._last_version.key)


def belongs_in_history(document: Document) -> bool:
    """Whether a document holds work of the user's, and is of a kind that a file can hold."""
    return document.edited and bool(document.ids) and FORMATS[0].holds(document.base)


def _same_gesture(first: _Edit, second: _Edit) -> bool:
    return first.gesture is not None and first.gesture == second.gesture


def _has_less(new: Document, old: Document) -> bool:
    """Whether an edit deleted variables or edges."""
    if isinstance(new.base, BayesianNetwork) and isinstance(old.base, BayesianNetwork):
        return len(new.ids) < len(old.ids) or len(new.base.edges) < len(old.base.edges)
    return False
