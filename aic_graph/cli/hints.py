"""Advice that a user can type: quoted for their shell, and with the command's options in place of Python's."""

from __future__ import annotations

import ast
import os
import re
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr
from typing import IO, Any, cast

from .inputs import LIBRARY_OPTIONS

_ON_WINDOWS = sys.platform == "win32"

# Patterns for the Python that the library's messages suggest.
_TEXT = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_VALUE = rf"{_TEXT}|\[(?:{_TEXT}|[^][])*\]|True|False|None|-?\d+(?:\.\d+)?|…"
_KEYWORD = re.compile(rf"(?<![\w.-])([a-z_]+)=({_VALUE})?")
_CALL_WITH_ONE_OPTION = re.compile(rf"ag\.(?:cluster|fit|read|read_table)\(\w+, ([a-z_]+=(?:{_VALUE}))\)")
_CALL_ON_A_FILE = re.compile(rf"ag\.read\(({_TEXT})(?:, ([a-z_]+=(?:{_VALUE})))?\)")
_SENTENCE_ON_PARTIAL = re.compile(r"This error's \.partial .*? proved\. ")
_PHRASES = {"ag.set_memory_budget(n_bytes)": "--memory GB", "or [] to keep": "or --missing-values none to keep"}


def quoted(word: str | os.PathLike[str]) -> str:
    """One argument, as the shell of this system needs it."""
    text = os.fspath(word)
    if isinstance(word, os.PathLike) and text.startswith("-"):  # it would be taken for an option
        text = os.path.join(os.curdir, text)
    if not _ON_WINDOWS:
        return shlex.quote(text)
    if re.fullmatch(r"[\w.:/\\-]+", text):
        return text
    # Double quotes are the only ones that cmd.exe and PowerShell share. Backslashes are doubled only before a quote.
    escaped = re.sub(r'(\\*)("|\Z)', lambda found: found[1] * 2 + found[2] * 2, text)
    return f'"{escaped}"'


def with_flags(message: str) -> str:
    """A message of the library, with ``--method sampled`` for ``method="sampled"``, and so for each such option."""

    def flag(found: re.Match[str]) -> str:
        if found[1] not in LIBRARY_OPTIONS:
            return found[0]
        if found[0] == "evidence=False":
            return "--no-evidence"
        return " ".join(["--" + found[1].replace("_", "-"), *_arguments(found[2])])

    def command(found: re.Match[str]) -> str:
        return f"aic-graph cluster {quoted(ast.literal_eval(found[1]))} {found[2] or ''}".rstrip()

    def only_option(found: re.Match[str]) -> str:
        return found[1] if found[1].partition("=")[0] in LIBRARY_OPTIONS else found[0]

    message = _SENTENCE_ON_PARTIAL.sub("", message)
    for python, typed in _PHRASES.items():
        message = message.replace(python, typed)
    message = _CALL_ON_A_FILE.sub(command, message)
    message = _KEYWORD.sub(flag, _CALL_WITH_ONE_OPTION.sub(only_option, message))
    for option in LIBRARY_OPTIONS:
        if "_" in option:  # such a name is no English word, so it means the option even where it stands alone
            message = re.sub(rf"(?<![\w.'\"/\\-]){option}\b(?!\.\w)", "--" + option.replace("_", "-"), message)
    return message


@contextmanager
def flags_in_messages() -> Iterator[None]:
    """Apply `with_flags` to all that goes to standard error, which includes the hint on the progress bar."""
    with redirect_stderr(cast("IO[str]", _Rewriter(sys.stderr))):
        yield


class _Rewriter:
    def __init__(self, stream: IO[str]) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        return self._stream.write(with_flags(text))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def _arguments(python_value: str | None) -> list[str]:
    """What to type after a flag for a value in Python's notation."""
    try:
        value = ast.literal_eval(python_value or "True")
    except (SyntaxError, ValueError):  # a placeholder, such as […]
        return ["…"]
    if value is True:
        return []
    if value is None or value == []:
        return ["none"]
    return [quoted(str(each).replace("\t", "tab")) for each in (value if isinstance(value, list) else [value])]
