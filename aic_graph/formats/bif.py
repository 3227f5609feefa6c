"""The Bayesian Interchange Format, as JavaBayes, bnlearn, pgmpy and pyAgrum write it."""

from __future__ import annotations

import itertools
import re

from .._names import excerpt
from ..models.bayesian_network import BayesianNetwork
from ..models.source import Source
from .networks import rows
from .networks.builder import NetworkBuilder
from .networks.export import Spelling, nodes, number_rows
from .networks.properties import position_property, read_property, text_properties, unquoted
from .networks.rows import QUOTED, Block, Entry
from .syntax.scanner import C_COMMENT, Scanner, without_comments
from .syntax.text import FileText

START = r"(?:network|variable|probability)\b[^{]*\{"

# Free text up to a brace or semicolon. A semicolon is part of a name if a number follows it, as in [0;1[,
# or if a list of states or a row's parent states are still to be closed.
_PIECE = rf'[^;{{}}"/]++|{QUOTED}|{C_COMMENT}|"|/(?!\*)|;(?=[-+.0-9])'
_TEXT = rf"((?:{_PIECE})*+)"
_STATES = rf"((?:{_PIECE}|;(?=[^\s{{}}/;]))*+)"
_ROW = rf"((?:{_PIECE}|;(?=[^\s(){{}}/;][^(){{}}\n]{{0,200}}+\)))*+)"

_GAP = re.compile(rf"(?:[\s;]++|{C_COMMENT})*+")
_COMMENTS = re.compile(rf"({QUOTED})|{C_COMMENT}")
_BLOCK = re.compile(rf"(network|variable|probability)\b{_STATES}\{{", re.IGNORECASE)
_CLOSE = re.compile(r"\}")
_PROPERTY = re.compile(rf'property\b(?:\s*+("[^"]*+")\s*+|((?:[^;"]++|{QUOTED}|")*+));', re.IGNORECASE)
_NOISY_MAX = re.compile(r'[\s"]*+function[\s:="]++max[\s"]*+', re.IGNORECASE)
_TYPE = re.compile(rf"type\b{_TEXT}(?:\{{{_STATES}\}}|;)", re.IGNORECASE)
_ENTRY = re.compile(rf"(\(|table\b|default\b){_ROW};", re.IGNORECASE)
_UNNAMED = "unknown"
_KEYWORDS = {"network", "variable", "probability", "property", "type", "discrete", "default", "table"}


def read(document: FileText) -> BayesianNetwork:
    draft, scanner = NetworkBuilder(document), Scanner(document, _GAP)
    blocks = []
    while not scanner.finished:
        scanner.within = ""
        found = scanner.expect(_BLOCK, "a network, variable or probability block")
        keyword, head, line = found[1].lower(), _plain(found[2]).strip(), scanner.line
        scanner.within = f" in the {keyword} block {excerpt(head)}"
        if keyword == "variable":
            _read_variable(scanner, draft, unquoted(head))
        elif keyword == "probability":
            blocks.append(Block(head, line, _read_entries(scanner)))
        else:
            draft.name = "" if head == _UNNAMED else unquoted(head)
            while not scanner.accept(_CLOSE):
                scanner.expect(_PROPERTY, "a property or '}'")
    for block in blocks:
        rows.fill(draft, block)
    return draft.build()


def write(model: Source) -> str:
    spelling = Spelling("BIF", r'[^"\n\r]+', "a name cannot be empty, or hold a double quote or a line break")
    network = nodes(model, spelling)
    lines = [f"network {_quoted(spelling.title(model.name) or _UNNAMED)} {{", "}"]
    for node in network:
        lines.append(f"variable {_quoted(node.name)} {{")
        lines.append(f"  type discrete [ {len(node.states)} ] {{ {', '.join(map(_quoted, node.states))} }};")
        if node.position:
            lines.append(f"  property {position_property(node.position)} ;")
        lines += [f'  property {key} = "{text}" ;' for key, text in text_properties(node)]
        lines.append("}")
    for node in network:
        given = " | " + ", ".join(map(_quoted, node.parents)) if node.parents else ""
        lines.append(f"probability ( {_quoted(node.name)}{given} ) {{")
        settings = itertools.product(*(map(_quoted, states) for states in node.parent_states))
        for setting, row in zip(settings, number_rows(node.table, ", "), strict=True):
            lines.append(f"  ({', '.join(setting)}) {row};" if setting else f"  table {row};")
        lines.append("}")
    return "\n".join(lines) + "\n"


def _quoted(name: str) -> str:
    return name if re.fullmatch(r"[\w.-]+", name) and name not in _KEYWORDS else f'"{name}"'


def _plain(text: str) -> str:
    return without_comments(text, _COMMENTS)


def _read_variable(scanner: Scanner, draft: NetworkBuilder, variable: str) -> None:
    error, line = draft.document.error, scanner.line
    if not variable:
        raise error(line, "A variable has no name.")
    declared = False
    while not scanner.accept(_CLOSE):
        if found := scanner.accept(_PROPERTY):
            read_property(draft, variable, found[1] or found[2])
            continue
        found = scanner.expect(_TYPE, "a type, a property or '}'")
        rows.declare(draft, variable, _plain(found[1]).strip(), found[2] and _plain(found[2]), scanner.line)
        declared = True
    if not declared:
        raise error(line, f"{variable!r} has no type, so its states are unknown.")


def _read_entries(scanner: Scanner) -> list[Entry]:
    entries = []
    while True:
        if found := scanner.accept(_ENTRY):
            entries.append(Entry(found[1].lower(), _plain(found[2]), scanner.line))
        elif found := scanner.accept(_PROPERTY):
            if _NOISY_MAX.fullmatch(found[1] or found[2]):
                entries.append(Entry("max", "", scanner.line))
        else:
            scanner.expect(_CLOSE, "a row, table or default that ends in ';', or '}'")
            return entries
