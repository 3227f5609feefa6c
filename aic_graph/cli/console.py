"""Writing to a console of any encoding, and the exit statuses."""

from __future__ import annotations

import codecs
import contextlib
import io
import os
import sys
from collections.abc import Iterator
from pathlib import Path

FAILED = 1
MISUSED = 2
UNFINISHED = 3
"""There is a result, but a limit cut its search short."""
INTERRUPTED = 130

_SPELLED_OUT = {
    "γ": "gamma",
    "χ": "chi",
    "≥": ">=",
    "≤": "<=",
    "≈": "~",
    "∞": "inf",
    "±": "+/-",
    "×": "x",
    "−": "-",
    "–": "-",
    "→": "->",
    "…": "...",
    "“": '"',
    "”": '"',
}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """The package's own symbols in ASCII. Any other character becomes an escape, so that names stay distinct."""
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return "".join(_SPELLED_OUT.get(c) or c.encode("ascii", "backslashreplace").decode() for c in lacking), error.end


codecs.register_error("aic-graph", _spell_out)


@contextlib.contextmanager
def any_encoding() -> Iterator[None]:
    """Let the standard streams take any text. On Windows, output that goes to a file or a pipe is often cp1252."""
    streams = [(stream, stream.errors) for stream in (sys.stdout, sys.stderr) if isinstance(stream, io.TextIOWrapper)]
    for stream, _ in streams:
        stream.reconfigure(errors="aic-graph")
    try:
        yield
    finally:
        for stream, errors in streams:
            stream.reconfigure(errors=errors)


def say(text: str) -> None:
    """Print the answer. A reader that leaves early, such as ``head``, does not stop the files from being written."""
    try:
        print(text, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def note(message: str) -> None:
    """Print one line that is not part of the answer."""
    print("aic-graph:", *filter(None, map(str.strip, message.splitlines())), file=sys.stderr, flush=True)


def report_error(error: BaseException) -> None:
    """Print an error as one line."""
    if isinstance(error, OSError) and error.filename and error.strerror:
        note(f"{error.filename}: {error.strerror}.")
    elif isinstance(error, MemoryError):
        note("The computer ran out of memory.")
    else:
        note(str(error))


def expanded_path(text: str) -> Path:
    """A path with ``~`` expanded, which the shells of Windows leave to the program."""
    return Path(os.path.expanduser(text))
