"""What a new Workbench brings back from the history, and what it offers to."""

from __future__ import annotations

import hashlib
from typing import Any, NamedTuple

from IPython.core.getipython import get_ipython

from aic_graph import Source

from ..editing.document import Document
from .history import History, Kind, kinds
from .versions import Notes, Version, saved_document


class OpenedFile(NamedTuple):
    """A model file, with what the history adds to it."""

    document: Document
    """The file's model, with any unfinished rows that it had."""
    in_history: bool
    """Whether the history already has this model."""
    earlier: list[Version]
    """The file's earlier versions, oldest first, for Undo to go back through."""
    missing: Version | None
    """A recent version that was meant for the file, but is not what the file now holds."""


def opened_file(history: History, name: str, source: Source) -> OpenedFile:
    """Match the source that was read from a file with the versions of the file of that ``name``."""
    versions = [version for version in history.versions() if version.notes.file == name]
    written = [version for version in versions if not version.notes.conflict]
    document, in_history = saved_document(source), bool(written) and written[-1].holds(source)
    if in_history:
        document = written.pop().completed(document)

    # A drawing that ended in a conflict is offered until another drawing of the file begins, since whoever began
    # that one has seen the offer. Otherwise the file may have been replaced, from the Workbench or from outside.
    kind_of = kinds(versions)
    newest_drawing = max((version.notes.drawing for version in versions), default="")
    unsaved = [
        version
        for version in versions
        if version.notes.conflict and kind_of[version.key] == Kind.FINAL and version.key > newest_drawing
    ]
    missing = unsaved or ([] if in_history else written)
    return OpenedFile(document, in_history, written, missing[-1] if missing else None)


def last_drawing(history: History, origin: Notes, file: str) -> Version | None:
    """The version to offer to a Workbench that has no file to open.

    That is the last one of its ``file``, which has since been deleted. Or it is the last drawing that began from
    the same model, preferably in the same cell.
    """
    versions = history.versions()
    of_file = [version for version in versions if file and version.notes.file == file]
    # A user who has just added ``path=`` to the cell wants the drawing that had no file, and not one that has another.
    alike = [
        version for version in versions if version.notes.start == origin.start and not (file and version.notes.file)
    ]
    of_cell = [version for version in alike if origin.cell and version.notes.cell == origin.cell]
    candidates = of_file or of_cell or alike
    return candidates[-1] if candidates else None


def origin_of(start: Source) -> Notes:
    """Notes that tell which cell is running, and which model it starts a Workbench from."""
    shell: Any = get_ipython()
    request = getattr(shell, "parent_header", None) or {}
    names = repr((type(start).__name__, [str(name) for name in start.variables]))
    return Notes(
        start=hashlib.sha256(names.encode()).hexdigest()[:16], cell=str(request.get("metadata", {}).get("cellId", ""))
    )
