"""The bytes of a model's or a hierarchy's file, to and from the disk."""

from __future__ import annotations

import errno
import gzip
import os
import secrets
import shutil
from pathlib import Path

from .._decoding import read_up_to_limit
from ..errors import InputError


def as_path(path: str | os.PathLike[str], for_content: str = "") -> Path:
    """A user's path. If the user passed bytes or an open file instead, the error adds the advice ``for_content``."""
    if not isinstance(path, str | os.PathLike):
        hint = for_content if isinstance(path, bytes) or hasattr(path, "read") else ""
        raise InputError(f"Expected the path of a file, not a {type(path).__name__}. {hint}".rstrip())
    return Path(os.path.expanduser(path))


def load(file: Path) -> bytes:
    """The content, or enough of it to show that it is over the limit."""
    with file.open("rb") as stream:
        return read_up_to_limit(stream)


def store(file: Path, data: bytes) -> None:
    """Replace a file in one step. It is compressed if its name ends in ``.gz``."""
    replace(file, gzip.compress(data, compresslevel=6, mtime=0) if file.suffix.lower() == ".gz" else data)


def replace(path: Path, data: bytes) -> None:
    """Replace a file so that it is never seen half written: write beside it, then rename over it.

    A symbolic link and the file's permissions are kept.
    """
    target = Path(os.path.realpath(path))
    exists = target.exists()
    if exists and not target.is_file():
        raise OSError(errno.EISDIR if target.is_dir() else errno.EINVAL, "Not a regular file", str(path))
    if exists and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "The file is read-only", str(path))
    scratch = target.with_name(f".aic-{secrets.token_hex(8)}.tmp")
    try:
        with scratch.open("xb") as file:
            if exists:
                shutil.copymode(target, scratch)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(scratch, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None
    finally:
        if scratch.exists():
            scratch.unlink()
