"""The syntax of Netica's text files: blocks that hold ``key = value;`` fields and other blocks."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ..._names import excerpt
from ..syntax.escapes import STRING, word
from ..syntax.scanner import C_COMMENT, Scanner, without_comments
from ..syntax.text import MOST_DEPTH, FileText

_GAP = re.compile(rf"(?:[\s;]++|{C_COMMENT})*+")
_COMMENTS = re.compile(rf"({STRING})|{C_COMMENT}")
_TEXT = rf'((?:[^;{{}}"/=]++|{STRING}|{C_COMMENT}|/(?!\*))*+)'
_FIELD = re.compile(rf"(\w++)\s*+={_TEXT}(?:;|(?=\}})|(\{{))")
_HEAD = re.compile(rf"(?:(define)\s++)?(\w++){_TEXT}\{{")
_NAME_AND_CLASSES = re.compile(r"(.*?)(?:\(([^()]*+)\))?", re.DOTALL)
_CLOSE = re.compile(r"\}")
_ITEM = re.compile(rf'(?:{STRING}|[^,"]++)*+,')
_STRINGS = re.compile(STRING)


class Value(NamedTuple):
    """The text of a field without its comments, and its line."""

    text: str
    line: int

    def items(self) -> list[str]:
        """The entries of a flat list. One may be empty."""
        inside = self.text.strip().removeprefix("(").removesuffix(")").strip()
        return [_joined(item[:-1]) for item in _ITEM.findall(inside + ",")] if inside else []


@dataclass(slots=True)
class Block:
    """``kind name (classes) { … }``. The definition of a class of nodes has the kind ``define``."""

    kind: str
    name: str
    classes: list[str]
    line: int
    fields: dict[str, Value] = field(default_factory=dict)
    blocks: list[Block] = field(default_factory=list)

    def text(self, key: str, default: str = "") -> str:
        return _joined(self.fields[key].text) if key in self.fields else default

    def items(self, key: str) -> list[str]:
        return self.fields[key].items() if key in self.fields else []

    def all(self, kind: str) -> list[Block]:
        return [block for block in self.blocks if block.kind == kind]


def parse(document: FileText) -> Block:
    """A block that holds the file's outermost ones."""
    scanner = Scanner(document, _GAP)
    stack = [Block("file", "", [], 1)]
    while len(stack) > 1 or not scanner.finished:
        block = stack[-1]
        scanner.within = f" in the {block.kind} {excerpt(block.name)}" if block.name else ""
        if found := scanner.accept(_FIELD):
            key = found[1].lower()
            if found[3]:  # such as a font
                stack.append(Block(key, "", [], scanner.line))
            elif key in block.fields and key in ("states", "parents", "probs", "functable"):
                raise document.error(scanner.line, f"{key!r} is given twice{scanner.within}.")
            else:
                block.fields[key] = Value(without_comments(found[2], _COMMENTS), scanner.line)
        elif len(stack) > 1 and scanner.accept(_CLOSE):
            stack.pop()
        else:
            found = scanner.expect(_HEAD, "a field that ends in ';', a block or '}'")
            head = _NAME_AND_CLASSES.fullmatch(without_comments(found[3], _COMMENTS).strip())
            assert head is not None
            classes = (head[2] or "").replace(",", " ").split()
            stack.append(Block((found[1] or found[2]).lower(), head[1].strip(), classes, scanner.line))
            block.blocks.append(stack[-1])
        if len(stack) > MOST_DEPTH:
            raise document.error(scanner.line, f"Blocks nest deeper than the limit of {MOST_DEPTH}.")
    return stack[0]


def _joined(text: str) -> str:
    """A bare word, or the text of one or more strings in a row."""
    return "".join(map(word, _STRINGS.findall(text))) if '"' in text else text.strip()
