"""DSC, Microsoft's belief network format, as bnlearn and GeNIe write it."""

from __future__ import annotations

import re

from .._names import excerpt
from ..models.bayesian_network import BayesianNetwork
from .networks import rows
from .networks.builder import NetworkBuilder, point
from .networks.properties import unquoted
from .networks.rows import QUOTED, ProbabilityBlock, Statement
from .syntax.scanner import C_COMMENT, Scanner, without_comments
from .syntax.text import FileText

START = r"belief\s+network\b"

_TEXT = rf'((?:[^;{{}}"/]++|{QUOTED}|{C_COMMENT}|/(?!\*))*+)'
_IS = r"\s*+(?:[:=]|is\b)?"

_GAP = re.compile(rf"(?:[\s;]++|{C_COMMENT})*+")
_COMMENTS = re.compile(rf"({QUOTED})|{C_COMMENT}")
_BANNER = re.compile(rf"{START}(?:\s*+({QUOTED})|[ \t]++([\w.-]++))?", re.IGNORECASE)
_BLOCK = re.compile(rf"(node\b|probability\b|properties\b|(?=\{{)){_TEXT}\{{", re.IGNORECASE)
_CLOSE = re.compile(r"\}")
_TYPE = re.compile(rf"type\b{_IS}{_TEXT}(?:\{{{_TEXT}\}}|;)", re.IGNORECASE)
_ATTRIBUTE = re.compile(rf"(\w++){_IS}{_TEXT};")
_FUNCTION = re.compile(rf"function\b{_IS}\s*+(\w++)\s*+;", re.IGNORECASE)
_ROW = re.compile(rf"(?:(\([^()]*+\)|default\b)\s*+[:=]?|(?=[-+.0-9])){_TEXT};", re.IGNORECASE)
_UNNAMED = "unknown"


def read(document: FileText) -> BayesianNetwork:
    builder, scanner = NetworkBuilder(document), Scanner(document, _GAP)
    banner = scanner.expect(_BANNER, "'belief network'")
    name = unquoted(banner[1] or banner[2] or "")
    builder.name = "" if name == _UNNAMED else name
    blocks = []
    while not scanner.finished:
        scanner.within = ""
        found = scanner.expect(_BLOCK, "a node or probability block")
        keyword, head, line = found[1].lower(), _uncommented(found[2]).strip(), scanner.line
        scanner.within = f" in the {keyword or 'network'} block {excerpt(head)}"
        if keyword == "node":
            _read_node(scanner, builder, unquoted(head))
        elif keyword == "probability":
            blocks.append(ProbabilityBlock(head, line, _read_statements(scanner)))
        else:
            while not scanner.accept(_CLOSE):
                scanner.expect(_ATTRIBUTE, "a property or '}'")
    for block in blocks:
        rows.fill(builder, block, numbered=True)
    return builder.build()


def _uncommented(text: str) -> str:
    return without_comments(text, _COMMENTS)


def _read_node(scanner: Scanner, builder: NetworkBuilder, variable: str) -> None:
    error, line = builder.document.error, scanner.line
    if not variable:
        raise error(line, "A node has no name.")
    declared = False
    while not scanner.accept(_CLOSE):
        if found := scanner.accept(_TYPE):
            rows.declare(
                builder, variable, _uncommented(found[1]).strip(), found[2] and _uncommented(found[2]), scanner.line
            )
            declared = True
            continue
        found = scanner.expect(_ATTRIBUTE, "an attribute or '}'")
        key, value = found[1].lower(), _uncommented(found[2]).strip()
        if key == "position":
            builder.place(variable, point(re.findall(r"[^\s(),]+", value)))
        elif key in ("name", "label"):
            builder.describe(variable, label=unquoted(value))
    if not declared:
        raise error(line, f"{variable!r} has no type, so its states are unknown.")


def _read_statements(scanner: Scanner) -> list[Statement]:
    statements = []
    while not scanner.accept(_CLOSE):
        if found := scanner.accept(_FUNCTION):
            if found[1].lower() != "max":
                cause = f"The function {found[1]!r}{scanner.within} cannot be read. Save the network with full tables."
                raise scanner.document.error(scanner.line, cause)
            statements.append(Statement("max", "", scanner.line))
            continue
        found = scanner.expect(_ROW, "a row that ends in ';', or '}'")
        setting, numbers = (found[1] or "()").lower(), _uncommented(found[2])
        keyword, text = ("default", numbers) if setting == "default" else ("(", setting[1:] + numbers)
        statements.append(Statement(keyword, text, scanner.line))
    return statements
