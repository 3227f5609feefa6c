"""One saved version of a drawing, and the way between it and a document.

A version is two files. ``KEY.aic.json.gz`` is the model, which `aic_graph.read` opens like any other. ``KEY.notes``
is the JSON of its `Notes`. The key is the time of the edit, so keys sort in the order of the edits.
"""

from __future__ import annotations

import contextlib
import json
import secrets
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from aic_graph import AICError, Source, read

from ..editing.document import Document
from ..editing.network_editor import NetworkEditor

_TIME_FORMAT = "%Y%m%dT%H%M%S.%fZ"
_NAMES_SHOWN = 5
_last_time = datetime.min.replace(tzinfo=UTC)


def new_key() -> str:
    """A key for this moment. It sorts after every earlier key of this kernel, even where the clock is coarse."""
    global _last_time
    _last_time = max(datetime.now(UTC), _last_time + timedelta(microseconds=1))
    return f"{_last_time.strftime(_TIME_FORMAT)}-{secrets.token_hex(3)}"


def time_of(key: str) -> float:
    """The time of a key, in seconds since 1970. Raises `ValueError` for a text that is no key."""
    return datetime.fromisoformat(key.partition("-")[0]).timestamp()


@dataclass(frozen=True)
class Notes:
    """What the history knows about a version besides its model."""

    drawing: str = ""
    """The key of the moment when its drawing began: when a Workbench opened, or one model replaced another."""
    checkpoint: int = 0
    """How many checkpoints that drawing had passed. The last version with each number is the next checkpoint."""
    file: str = ""
    """The name of the file to which the Workbench was saving, if any."""
    conflict: bool = False
    """Whether something else had changed that file, so that this version was not written to it."""
    start: str = ""
    """A digest of the model in the cell, if the Workbench was made without ``path``."""
    cell: str = ""
    """The id of the notebook's cell, where the front end gives one."""
    variables: int = 0
    names: list[str] = field(default_factory=list)
    """The first few variables, to tell the version from others in a list."""
    unfinished: list[Any] = field(default_factory=list)
    """Each unfinished row, as the number of its variable, the number of the row, and its texts."""
    presets: list[Any] = field(default_factory=list)
    """Each chosen preset, as the number of its variable and the preset's name."""

    def about(self, document: Document) -> Notes:
        """These notes, with the fields that describe the document filled in."""
        number = {node: i for i, node in enumerate(document.ids)}
        return replace(
            self,
            variables=len(document.ids),
            names=[document.text_of(name) for name in document.source.variables[:_NAMES_SHOWN]],
            unfinished=[
                [number[node], row, texts] for node, rows in document.unfinished.items() for row, texts in rows.items()
            ],
            presets=[[number[node], kind] for node, kind in document.presets.items()],
        )

    def write(self, path: Path) -> None:
        path.write_text(json.dumps(asdict(self)), encoding="ascii")

    @classmethod
    def read(cls, path: Path) -> Notes:
        """The notes in a file. Whatever is missing or damaged takes its default, so that the model still opens."""
        try:
            found = dict(json.loads(path.read_bytes()))
        except (OSError, ValueError, TypeError):
            return cls()
        defaults = asdict(cls())
        return cls(**{name: found[name] for name in defaults if type(found.get(name)) is type(defaults[name])})


class Version(NamedTuple):
    """A version that is on disk."""

    key: str
    path: Path
    """The file of its model."""
    when: float
    size: int
    """The bytes that it takes on disk."""
    notes: Notes

    def load(self, present: Document | None = None) -> Document:
        """Its document. Variables that are also in ``present`` keep their ids, and the canvas keeps its place."""
        document = saved_document(read(self.path))
        if present:
            ids = tuple(present.id_of.get(name, node) for name, node in document.id_of.items())
            document = replace(document, ids=ids, frame=present.frame)
        return self.completed(document)

    def completed(self, document: Document) -> Document:
        """A document of this version's model, with the unfinished rows and presets that the model cannot hold."""
        with contextlib.suppress(AICError, LookupError, TypeError, ValueError, AttributeError):  # damaged notes
            document = replace(document, presets={document.ids[i]: str(kind) for i, kind in self.notes.presets})
            if self.notes.unfinished:
                editor = NetworkEditor(document)
                for i, row, texts in self.notes.unfinished:
                    editor.set_rows(document.ids[i], [(row, texts)])
                return editor.finish()
        return document

    def holds(self, source: Source) -> bool:
        """Whether its model is this source, with the same layout and texts."""
        try:
            mine = read(self.path)
        except (AICError, OSError):
            return False
        return all(getattr(mine, part) == getattr(source, part) for part in ("positions", "labels", "comments")) and (
            mine == source
        )

    def is_in(self, path: Path) -> bool:
        """Whether a file still holds its model."""
        try:
            return self.holds(read(path))
        except (AICError, OSError):
            return False


def saved_document(source: Source) -> Document:
    """The document of a drawing that was saved. Its variables stay exactly where they were."""
    return replace(Document.of(source), loose=False, edited=True)
