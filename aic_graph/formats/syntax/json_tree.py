"""JSON values that know their line, and JSON text laid out for reading and diffing."""

from __future__ import annotations

import contextlib
import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..._names import excerpt
from ...errors import FormatError
from ...factors.algebra import Array
from .text import MOST_DEPTH, FileText

T = TypeVar("T")

_KINDS: dict[type, str] = {dict: "an object", list: "a list", str: "a string", int: "a whole number"}
_GAP = re.compile(r"[\s,:]*+")
# The next bracket that is not in a string. An innermost list is passed over whole: most of a file is such lists.
_BRACKET = re.compile(r'(?:[^"\[\]{}]++|"(?:[^"\\]++|\\.)*+"|\[[^"\[\]{}]*+\])*+([\[\]{}])')


class Json(NamedTuple):
    """A value with its path from the root. Its line is worked out only for an error."""

    document: FileText
    value: Any
    path: tuple[str | int, ...] = ()

    def of(self, kind: type[T]) -> T:
        """The value, checked to be of one of JSON's kinds."""
        value = int(self.value) if kind is int and type(self.value) is float and self.value.is_integer() else self.value
        if type(value) is not kind:
            raise self.unexpected(_KINDS[kind])
        return value

    def has(self, key: str) -> bool:
        return self.of(dict).get(key) is not None

    def field(self, key: str) -> Json:
        if key not in self.of(dict):
            raise self.error(f"{self._place()} has no {key!r}.")
        return Json(self.document, self.value[key], (*self.path, key))

    def items(self, length: int | None = None) -> list[Json]:
        if length not in (None, len(self.of(list))):
            raise self.unexpected(f"a list of {length}")
        return [Json(self.document, item, (*self.path, i)) for i, item in enumerate(self.value)]

    def number(self) -> float:
        if type(self.value) in (int, float):
            with contextlib.suppress(OverflowError):
                return float(self.value)
        raise self.unexpected("a number")

    def numbers(self) -> Array:
        if set(map(type, self.of(list))) <= {int, float}:
            with contextlib.suppress(OverflowError):
                return np.array(self.value, dtype=np.float64)
        return np.array([item.number() for item in self.items()])

    def matrix(self, width: int, of: str) -> Array:
        """A list of rows of ``width`` numbers each. ``of`` names it in errors."""
        rows = []
        for row in self.items():
            if len(row.of(list)) != width:
                raise row.error(f"In {of}: expected {width} numbers in this row, not {len(row.value)}.")
            rows.append(row.numbers())
        return np.array(rows).reshape(len(rows), width)

    def unexpected(self, wanted: str) -> FormatError:
        return self.error(f"{self._place()} must be {wanted}, not {excerpt(json.dumps(self.value))}.")

    def error(self, cause: str) -> FormatError:
        """An error at this value's line, which is found by following its path through the text."""
        text, decode = self.document.text, json.JSONDecoder().raw_decode
        at = _next(text, 0)
        for step in self.path:
            at = _next(text, at + 1)  # step inside the list or object
            if isinstance(step, int):
                for _ in range(step):
                    at = _next(text, decode(text, at)[1])
                continue
            key, key_end = decode(text, at)
            while key != step:
                _, value_end = decode(text, _next(text, key_end))
                key, key_end = decode(text, _next(text, value_end))
            at = _next(text, key_end)
        return self.document.error(self.document.line(at), cause)

    def _place(self) -> str:
        steps = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.path)
        return steps.removeprefix(".") or "The file"


def parse(document: FileText) -> Json:
    """The root of a JSON document. A repeated key is an error, since either value might be the one meant."""
    _check_depth(document)
    repeated = []

    def build(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        built = dict(pairs)
        if len(built) < len(pairs):
            seen: set[str] = set()
            for key, _ in pairs:
                if key in seen:
                    repeated.append(key)
                seen.add(key)
        return built

    try:
        root = json.loads(document.text, object_pairs_hook=build)
    except json.JSONDecodeError as error:
        cause = "it is cut short" if error.pos >= len(document.text.rstrip()) else error.msg.removesuffix(" at").lower()
        raise document.error(error.lineno, f"The JSON is damaged at column {error.colno}: {cause}.") from None
    except ValueError:
        digits = re.search(r"[0-9]{640}", document.text)
        raise document.error(document.line(digits.start() if digits else 0), "A number has too many digits.") from None
    if repeated:
        raise document.error(_line_of_repeat(document), f"The key {repeated[0]!r} occurs twice in one object.")
    return Json(document, root)


class Lines(list[Any]):
    """A list that `dumps` writes with one item to a line."""


def dumps(value: Any, indent: str = "") -> str:
    """JSON text in which `Lines`, and the objects that hold them, are spread over lines and all else is not."""
    inner = indent + "  "
    if isinstance(value, Lines) and value:
        return "[\n" + ",\n".join(inner + dumps(item, inner) for item in value) + f"\n{indent}]"
    if _is_spread(value):
        fields = (f"{inner}{json.dumps(key)}: {dumps(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(fields) + f"\n{indent}}}"
    return _one_line(value)


_one_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def _is_spread(value: Any) -> bool:
    return isinstance(value, dict) and any(isinstance(item, Lines) or _is_spread(item) for item in value.values())


def _next(text: str, at: int) -> int:
    """Where the next key or value starts."""
    gap = _GAP.match(text, at)
    return gap.end() if gap else at


def _brackets(text: str) -> Iterator[re.Match[str]]:
    at = 0
    while found := _BRACKET.match(text, at):
        yield found
        at = found.end()


def _check_depth(document: FileText) -> None:
    depth = 0
    for found in _brackets(document.text):
        depth += 1 if found[1] in "[{" else -1
        if depth > MOST_DEPTH:
            raise document.error(document.line(found.start(1)), f"Values nest deeper than the limit of {MOST_DEPTH}.")


def _line_of_repeat(document: FileText) -> int:
    """The line of the repeated key in the first object to close that has one."""
    objects: list[dict[str, list[int]]] = []
    for token in re.finditer(r'("(?:[^"\\]++|\\.)*+")(\s*+:)?|[{}]', document.text):
        if token[0] == "{":
            objects.append({})
        elif token[2]:
            objects[-1].setdefault(json.loads(token[1]), []).append(token.start())
        elif token[0] == "}" and (again := [at[1] for at in objects.pop().values() if len(at) > 1]):
            return document.line(min(again))
    return 1
