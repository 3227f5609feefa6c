"""The ``.aic.json`` file to which a Workbench saves."""

from __future__ import annotations

import os
from pathlib import Path

from aic_graph import FormatError, InputError, Source, read, write

SUFFIX = ".aic.json"


class ChangedOnDisk(FormatError):
    """The file is no longer the one that was last read or written, so it was left alone."""


class ModelFile:
    """Reads and writes one file, and never overwrites content that it has not itself read or written."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"`path` must be the name of a file, not {path!r}.")
        self.path = Path(path).expanduser().absolute()
        if not self.path.name.lower().endswith(SUFFIX):
            raise InputError(
                f"A workbench saves to a file whose name ends in {SUFFIX}, not to {self.path.name!r}. "
                f'To start from another file, use Workbench(ag.read(file), path="mine{SUFFIX}").'
            )
        if not self.path.parent.is_dir():
            raise InputError(f"The folder {str(self.path.parent)!r} does not exist.")
        self._known: bytes | None = None

    @property
    def exists(self) -> bool:
        """Whether the file was there when it was last read or written."""
        return self._known is not None

    def load(self) -> Source | None:
        """The saved source, or None if there is no file. Raises `FormatError` if it is damaged or newer."""
        content = self._content()
        source = None if content is None else read(self.path)
        self._known = content
        return source

    def changed_on_disk(self) -> bool:
        """Whether something else has written the file since it was last read or written here."""
        return self._content() not in (None, self._known)

    def save(self, source: Source) -> None:
        """Write the file atomically. Raises `ChangedOnDisk` if something else has changed it."""
        if self.changed_on_disk():
            raise ChangedOnDisk(f"{self.path.name} was changed by something else, so it was left as it is.")
        write(source, self.path)
        self._known = self._content()

    def _content(self) -> bytes | None:
        try:
            return self.path.read_bytes()
        except FileNotFoundError:
            return None
