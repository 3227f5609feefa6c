"""XML elements that know their line. Entities are refused, and nothing outside the file is ever opened."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from ...errors import FormatError
from .text import MOST_DEPTH, FileText

HEADER = '<?xml version="1.0" encoding="UTF-8"?>'
ROOT = r"<(?:!DOCTYPE\s+|[\w.-]+:)?"
"""A pattern for what comes before the name of a file's root element."""
CHARACTER = r"[^\x00-\x1f\ufffe\uffff]"
"""A pattern for the characters that every XML parser gives back as they were written."""

_DECLARATION = re.compile(r"\s*+<\?xml\s[^>]*+>", re.IGNORECASE)
_PYAGRUM_COMMENT = re.compile(r"<!- OUTCOME[^<>\n]*+>")  # malformed, but some releases wrote it in every file
_OTHER_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)[\w.:-]++;")
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})
_MOST_ATTRIBUTE_DECLARATIONS = 1000


@dataclass(slots=True)
class Element:
    """An element. Its tag and the names of its attributes are in lower case, with no namespace prefix."""

    document: FileText
    tag: str
    attributes: dict[str, str]
    line: int
    text: str = ""
    children: list[Element] = field(default_factory=list)

    def all(self, *tags: str) -> list[Element]:
        return [child for child in self.children if child.tag in tags]

    def optional(self, tag: str, owner: str) -> Element | None:
        """The child with this tag, if there is one. ``owner`` names this element in errors."""
        found = self.all(tag)
        if len(found) > 1:
            raise found[1].error(f"{owner} has a second <{tag}>; there can be only one.")
        return found[0] if found else None

    def one(self, tag: str, owner: str) -> Element:
        found = self.optional(tag, owner)
        if found is None:
            raise self.error(f"{owner} has no <{tag}>.")
        return found

    def descendants(self, tag: str) -> Iterator[Element]:
        for child in self.children:
            if child.tag == tag:
                yield child
            yield from child.descendants(tag)

    def error(self, cause: str) -> FormatError:
        return self.document.error(self.line, cause)


def parse(document: FileText) -> Element:
    """The root element."""
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    top = Element(document, "", {}, 1)
    stack: list[tuple[Element, list[str]]] = [(top, [])]
    declarations = 0

    def refuse(cause: str) -> FormatError:
        return document.error(parser.CurrentLineNumber, cause)

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(stack) > MOST_DEPTH:
            raise refuse(f"Elements nest deeper than the limit of {MOST_DEPTH}.")
        own = {key.lower(): value for key, value in attributes.items()}
        element = Element(document, tag.rpartition(":")[2].lower(), own, parser.CurrentLineNumber)
        stack[-1][0].children.append(element)
        stack.append((element, []))

    def end(tag: str) -> None:
        element, pieces = stack.pop()
        element.text = "".join(pieces)

    def entity(name: str, *details: object) -> None:
        raise refuse(f"The file declares the XML entity {name!r}. Entities can expand without limit, and are refused.")

    def attribute_declaration(*details: object) -> None:
        nonlocal declarations
        declarations += 1
        if declarations > _MOST_ATTRIBUTE_DECLARATIONS:
            raise refuse(f"The DTD declares more attributes than the limit of {_MOST_ATTRIBUTE_DECLARATIONS:,}.")

    def external_dtd() -> int:  # with one, the parser would drop an unknown entity without a word
        if found := _OTHER_ENTITY.search(document.text):
            raise document.error(document.line(found.start()), f"The XML entity {found[0]} is not defined.")
        parser.NotStandaloneHandler = lambda: 1
        return 1

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: stack[-1][1].append(text)
    parser.EntityDeclHandler, parser.AttlistDeclHandler = entity, attribute_declaration
    parser.NotStandaloneHandler = external_dtd
    text = _PYAGRUM_COMMENT.sub("", document.text)
    if found := _DECLARATION.match(text):  # its encoding is already dealt with, and may no longer be true
        text = re.sub(r".", " ", found[0]) + text[found.end() :]
    try:
        parser.Parse(text.encode("utf-8", "surrogatepass"), True)
    except expat.ExpatError as error:
        inside = f", inside <{stack[-1][0].tag}>" if len(stack) > 1 else ""
        cause = expat.ErrorString(error.code).replace("no element found", "it is cut short")
        raise document.error(
            error.lineno, f"The XML is damaged at column {error.offset + 1}{inside}: {cause}."
        ) from None
    return top.children[0]


def escaped(text: str) -> str:
    """Text for an element or a double-quoted attribute."""
    return text.translate(_ESCAPES)
