"""The objects in R's ``.rda`` and ``.rds`` files, parsed by the optional ``rdata`` package."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from ...errors import FormatError
from ...factors.algebra import Array
from .text import FileText

MAGIC = re.compile(rb"(RD[XAB][23]\r?\n)?(?:X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n[0-9]+\r?\n)")
"""How an uncompressed file starts. The first part is there only in a workspace."""

_LATIN1 = 4  # a flag on a string


class RValue:
    """A parsed object. What is absent acts as R's ``NULL``, and what is of the wrong type raises `FormatError`."""

    def __init__(self, document: FileText, parsed: Any, place: str, encoding: str) -> None:
        self.document, self.place, self._encoding = document, place, encoding
        self._parsed = parsed and (parsed.referenced_object or parsed)
        self.type = self._parsed.info.type.name if self._parsed else "NILVALUE"

    @cached_property
    def classes(self) -> list[str]:
        return self.attribute("class").strings()

    @cached_property
    def names(self) -> list[str]:
        return self.attribute("names").strings()

    def attribute(self, name: str) -> RValue:
        tagged = dict(self._inner(self._parsed and self._parsed.attributes, self.place).pairs())
        return self._inner(tagged[name]._parsed if name in tagged else None, f"{name}({self.place})")

    def pairs(self) -> Iterator[tuple[str, RValue]]:
        """The tags and values of a pairlist, such as a workspace."""
        cell = self
        while cell.type == "LIST":
            symbol = self._inner(cell._parsed.tag, self.place)
            tag = self._text(symbol._parsed.value) if symbol.type == "SYM" else ""
            yield tag, self._inner(cell._parsed.value[0], tag)
            cell = self._inner(cell._parsed.value[1], self.place)

    def items(self) -> list[RValue]:
        """The elements of a list."""
        elements = self._value("a list", "VEC")
        names = self.names if len(self.names) == len(elements) else range(1, len(elements) + 1)
        return [self._inner(each, f"{self.place}${name}") for name, each in zip(names, elements, strict=True)]

    def field(self, name: str) -> RValue:
        """The element of a list that has this name."""
        named = dict(zip(self.names, self.items(), strict=False))
        return named.get(name) or self._inner(None, f"{self.place}${name}")

    def strings(self) -> list[str]:
        return [self._text(each) for each in self._value("text", "STR")]

    def numbers(self) -> Array:
        """The values in R's order, with NaN for ``NA``."""
        values: Array = np.ma.filled(np.ma.asarray(self._value("numbers", "REAL", "INT")).astype(np.float64), np.nan)
        return values

    def error(self, cause: str) -> FormatError:
        return self.document.error(0, f"In {self.place}: {cause}")

    def _inner(self, parsed: Any, place: str) -> RValue:
        return RValue(self.document, parsed, place, self._encoding)

    def _value(self, wanted: str, *types: str) -> Any:
        if self.type not in ("NILVALUE", *types):
            raise self.error(f"expected {wanted}.")
        return [] if self.type == "NILVALUE" else self._parsed.value

    def _text(self, parsed: Any) -> str:
        if parsed.info.type.name != "CHAR":
            raise self.error("expected text.")
        data: bytes = b"NA" if parsed.value is None else parsed.value
        try:
            return data.decode("cp1252" if parsed.info.gp & _LATIN1 else "utf-8")
        except UnicodeError:
            pass
        try:
            return data.decode(self._encoding)
        except (UnicodeError, LookupError, ValueError):
            raise self.error(f"the name {data[:40]!r} is not valid {self._encoding}. Pass encoding=.") from None


def parse(document: FileText, data: bytes, encoding: str | None) -> dict[str, RValue]:
    """The objects of an uncompressed file, by name. The one object of an ``.rds`` file is called ``object``."""
    try:
        from rdata import parser
    except ImportError:
        raise document.error(
            0, "This is an R file, and reading it needs the rdata package: pip install rdata"
        ) from None

    def limited(expand: Callable[[Any], Any]) -> Callable[[Any], Any]:
        def within_limit(state: Any) -> Any:  # R stores 1:n in a few bytes, however large n is
            document.reserve(max(int(state.value[0]), 0), 0, "A sequence")
            return expand(state)

        return within_limit

    compact = {k: limited(v) if k.startswith(b"compact") else v for k, v in parser.DEFAULT_ALTREP_MAP.items()}
    is_workspace = data.startswith(b"RD")
    try:
        with warnings.catch_warnings(action="ignore"):
            parsed = parser.parse_data(data, altrep_constructor_dict=compact)
    except FormatError:
        raise
    except RecursionError:
        raise document.error(0, "The objects nest too deeply, or are too many, to be parsed.") from None
    except Exception as error:  # the parser has no errors of its own
        raise document.error(
            0,
            f"The R file is damaged, or holds something that rdata cannot parse ({type(error).__name__}). "
            "In R, save the network alone, with saveRDS.",
        ) from None
    root = RValue(document, parsed.object, "object", encoding or parsed.extra.encoding or "utf-8")
    return dict(root.pairs()) if is_workspace else {"object": root}
