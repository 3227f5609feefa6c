"""Positions, labels and comments as the ``key = value`` properties of BIF and XMLBIF."""

from __future__ import annotations

import re
from collections.abc import Iterator
from urllib.parse import quote, unquote

from .builder import NetworkBuilder, point
from .export import NodeToWrite, coordinate

_POSITION = re.compile(r'\s*+"?\s*+position\s*+=?\s*+"?\(([^()]*)\)', re.IGNORECASE)
_TEXT = re.compile(r"(label|description|comment)\s*+=(.*)", re.IGNORECASE | re.DOTALL)
# Neither format has escapes, and other readers split a property at these, so they are written as in a URL.
_RESERVED = re.compile(r'[%=;"{}/\\\t\n\r]|\A\s|\s\Z')


def read_property(builder: NetworkBuilder, variable: str, text: str) -> None:
    """Take in a variable's property, if it is one that means anything here. pyAgrum calls a label a description."""
    if found := _POSITION.match(text):
        builder.place(variable, point(found[1].replace(",", " ").split()))
    elif found := _TEXT.match(unquoted(text.strip())):
        value = unquote(unquoted(found[2].strip()))
        if found[1].lower() == "comment":
            builder.describe(variable, comment=value)
        else:
            builder.describe(variable, label=value)


def position_property(position: tuple[float, float]) -> str:
    return f"position = ({coordinate(position[0])}, {coordinate(position[1])})"


def text_properties(node: NodeToWrite) -> Iterator[tuple[str, str]]:
    """The keys and escaped values of a variable's label and comment."""
    for key, text in (("label", node.label), ("comment", node.comment)):
        if text:
            yield key, _RESERVED.sub(lambda found: quote(found[0], safe=""), text)


def unquoted(text: str) -> str:
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] == '"' else text
