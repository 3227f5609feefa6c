"""The history on disk: the versions of every drawing that was edited in one folder."""

from __future__ import annotations

import contextlib
import re
from enum import IntEnum
from pathlib import Path

from aic_graph import InputError, write

from ..editing.document import Document
from .versions import Notes, Version, time_of

FOLDER = ".aic-backups"  # courses keep a folder of this name out of what students are given
_MODEL_SUFFIX = ".aic.json.gz"

# Release 0.2.0 kept its backups there too, in a subfolder with the name of the file that each was a backup of.
_OLD_NAME = re.compile(r"\d+-with-(\d+)-variables\.aic\.json")


class Kind(IntEnum):
    """How much a version is worth keeping, from least to most."""

    STEP = 0
    CHECKPOINT = 1
    """The last version before some deletions, or after some minutes of work."""
    FINAL = 2
    """The last version of a drawing."""


# Each kind has a limit of its own, so that no amount of work on one drawing pushes another drawing out.
MOST_VERSIONS = {Kind.STEP: 100, Kind.CHECKPOINT: 100, Kind.FINAL: 200}
MOST_BYTES = 50_000_000


class History:
    """The versions in one folder. Any number of Workbenches and kernels may share it, since no file is rewritten."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._known: dict[str, Version] = {}

    def versions(self) -> list[Version]:
        """All versions, oldest first."""
        found = {}
        for path in _files(self.folder / FOLDER, f"*{_MODEL_SUFFIX}"):
            key = path.name.removesuffix(_MODEL_SUFFIX)
            with contextlib.suppress(OSError, ValueError):  # another kernel has just removed it, or it is not ours
                found[key] = self._known.get(key) or _version(key, path)
        self._known = found
        return [found[key] for key in sorted(found)]

    def old_backups(self) -> list[Version]:
        """The backups that release 0.2.0 left in this folder. They are never removed."""
        backups = []
        for path in _files(self.folder / FOLDER, "*/*"):
            if name := _OLD_NAME.fullmatch(path.name):
                key = path.relative_to(self.folder).as_posix()
                notes = Notes(drawing=key, file=path.parent.name, variables=int(name[1]))
                with contextlib.suppress(OSError):
                    backups.append(Version(key, path, path.stat().st_mtime, path.stat().st_size, notes))
        return backups

    def find(self, key: str) -> Version:
        for version in [*self.versions(), *self.old_backups()]:
            if version.key == key:
                return version
        raise InputError("That version is no longer in the history.")

    def add(self, key: str, document: Document, notes: Notes) -> None:
        """Write a version. The model is written last and atomically, so a version is either whole or absent."""
        folder = self.folder / FOLDER
        if not (folder / ".gitignore").exists():
            folder.mkdir(exist_ok=True)
            (folder / ".gitignore").write_text("*\n", encoding="ascii")
        try:
            notes.about(document).write(folder / f"{key}.notes")
            write(document.saved, folder / f"{key}{_MODEL_SUFFIX}")
        except Exception:
            self.remove(key)
            raise

    def remove(self, key: str) -> None:
        for suffix in (_MODEL_SUFFIX, ".notes"):
            with contextlib.suppress(OSError):
                (self.folder / FOLDER / f"{key}{suffix}").unlink()

    def prune(self, keep: str) -> None:
        """Remove versions until the history is within its limits, but never the one with the key ``keep``.

        Where there are too many of one kind, the oldest go. If the rest are too large, the lesser kinds go first,
        and within a kind the largest.
        """
        versions = self.versions()
        kind_of = kinds(versions)
        kept = set()
        for kind, most in MOST_VERSIONS.items():
            kept |= set([version.key for version in versions if kind_of[version.key] == kind][-most:])
        total = sum(version.size for version in versions if version.key in kept)
        for version in sorted(versions, key=lambda version: (kind_of[version.key], -version.size)):
            if total > MOST_BYTES and version.key in kept and version.key != keep:
                kept.remove(version.key)
                total -= version.size
        for key in kind_of.keys() - kept - {keep}:
            self.remove(key)


def kinds(versions: list[Version]) -> dict[str, Kind]:
    """The kind of each version, by key. The versions must be in order, oldest first."""
    finals = {version.notes.drawing or version.key: version.key for version in versions}
    checkpoints = {(version.notes.drawing, version.notes.checkpoint): version.key for version in versions}
    return (
        {version.key: Kind.STEP for version in versions}
        | dict.fromkeys(checkpoints.values(), Kind.CHECKPOINT)
        | dict.fromkeys(finals.values(), Kind.FINAL)
    )


def _files(folder: Path, pattern: str) -> list[Path]:
    try:
        return list(folder.glob(pattern))
    except OSError:
        return []


def _version(key: str, path: Path) -> Version:
    notes = path.with_name(f"{key}.notes")
    size = path.stat().st_size + (notes.stat().st_size if notes.exists() else 0)
    return Version(key, path, time_of(key), size, Notes.read(notes))
