"""Copying the tutorials and the assignments out of the package. No file that exists is ever written to."""

from __future__ import annotations

import hashlib
import hmac
import re
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import AICError, InputError

# A wheel has the notebooks inside the package, and a checkout beside it.
_HOMES = (Path(__file__).parents[1] / "_notebooks", Path(__file__).parents[2] / "notebooks")
# The argument of `student_id` in a notebook's JSON.
_SECRET = re.compile(rb'(?<=STUDENT_ID, secret=\\")[^"]*(?=\\")')
_DIGEST_LENGTH = 16
# A hash of the secret, from which each assignment's digest is derived. It lies outside source/, so it is not released.
_KEY_FILE = Path("course-key.txt")


@dataclass
class Copied:
    """The files that were written, and those that were already there and differ from the package's."""

    written: list[Path] = field(default_factory=list)
    kept: list[Path] = field(default_factory=list)


def copy_tutorials(folder: Path) -> Copied:
    """Write the tutorials that ``folder`` lacks."""
    return _copy(_packaged("tutorials", "*.ipynb"), folder)


def copy_course(folder: Path, secret: str | None = None) -> Copied:
    """Write the files of the nbgrader course that ``folder`` lacks.

    With a ``secret``, each assignment gets a digest of its own, in every cell that draws a student's question.
    nbgrader restores those cells before it grades, so a student cannot change the digest. A course keeps the secret
    with which it was first written.
    """
    if secret is not None and not secret.strip():
        raise InputError("The secret is empty. Give some text, or leave --secret out.")
    files = _packaged("assignments", "nbgrader_config.py", "source/*/*.ipynb")
    notebooks = [name for name in files if name.suffix == ".ipynb"]
    in_use = {name: _digest_in(folder / name) for name in notebooks if (folder / name).is_file()}
    stored_key = (folder / _KEY_FILE).read_bytes().strip() if (folder / _KEY_FILE).is_file() else None
    key = stored_key if secret is None else _sha256(f"course\n{secret}")
    digests = {name: _assignment_digest(key, name) if key else b"" for name in notebooks}

    if secret is None and key is None and any(in_use.values()):
        digests = dict.fromkeys(notebooks, _shared_digest(folder, in_use, len(notebooks))) | in_use
    elif secret is not None and (shared := _sha256(secret)[:_DIGEST_LENGTH]) in in_use.values():
        # Version 0.2.0 wrote this course, with one digest for all. Its students' questions must not change.
        digests, key = dict.fromkeys(notebooks, shared), None
    elif secret is not None and (stored_key not in (None, key) or (in_use and not in_use.items() & digests.items())):
        raise InputError(
            f"{folder} already holds a course without this secret, and students may be working on its "
            "questions. Give a new folder."
        )

    for name in notebooks:
        files[name] = _SECRET.sub(digests[name], files[name])
    # The key comes first, so that a copy that was interrupted can be finished without the secret.
    return _copy({_KEY_FILE: key + b"\n", **files} if key else files, folder)


def _sha256(text: str) -> bytes:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest().encode()


def _assignment_digest(key: bytes, notebook: Path) -> bytes:
    """What students see of the secret. Neither the key nor another assignment's digest follows from it."""
    return hmac.new(key, notebook.parent.name.encode(), "sha256").hexdigest()[:_DIGEST_LENGTH].encode()


def _digest_in(notebook: Path) -> bytes:
    found = _SECRET.search(notebook.read_bytes())
    return found[0] if found else b""


def _shared_digest(folder: Path, in_use: dict[Path, bytes], n_assignments: int) -> bytes:
    """The digest for the missing assignments of a course that has a secret but no key file.

    Version 0.2.0 wrote no key, and gave all assignments one digest. Different digests mean that the key was lost.
    """
    digests = set(in_use.values()) - {b""}
    if len(digests) > 1 and len(in_use) < n_assignments:
        raise InputError(f"{folder} has lost its {_KEY_FILE}. Give its --secret again, to add what is missing.")
    return max(digests)


def _packaged(part: str, *patterns: str) -> dict[Path, bytes]:
    for home in (home / part for home in _HOMES):
        if paths := sorted(path for pattern in patterns for path in home.glob(pattern)):
            return {path.relative_to(home): path.read_bytes() for path in paths}
    raise AICError(f"This installation of aic-graph has no {part}. Install it again.")


def _copy(files: dict[Path, bytes], folder: Path) -> Copied:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Give a folder, or a new name.")
    copied = Copied()
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if _create(path, content):
            copied.written.append(path)
        elif not path.is_file() or path.read_bytes() != content:
            copied.kept.append(path)
    return copied


def _create(path: Path, content: bytes) -> bool:
    """Write a new file, or return False if the name is taken."""
    if path.exists():
        return False
    try:
        with path.open("xb") as file:
            file.write(content)
    except FileExistsError:
        return False
    except BaseException:
        path.unlink(missing_ok=True)  # the next run would take half a file for the user's own
        raise
    return True
