"""The Bayesian Interchange Format, as JavaBayes, bnlearn, pgmpy and pyAgrum write it."""

from __future__ import annotations

import itertools
import re

from .._names import excerpt
from ..models.bayesian_network import BayesianNetwork
from ..models.source import Source
from .networks import rows
from .networks.builder import NetworkBuilder
from .networks.export import NameRule, nodes_to_write, number_rows
from .networks.properties import position_property, read_property, text_properties, unquoted
from .networks.rows import QUOTED, ProbabilityBlock, Statement
from .syntax.scanner import C_COMMENT, URL_SLASHES, Scanner, without_comments
from .syntax.text import FileText

START = r"(?:network|variable|probability)\b[^{]*\{"

# A statement's text runs up to the next brace or semicolon that is not in quotes or in a comment. But writers leave
# names unquoted, so three semicolons end nothing: one before a number, as in the interval [0;1[ (_PIECE), one inside
# a list of states (_STATES), and one inside the parentheses around a row's parent states (_ROW).
_PIECE = rf'[^;{{}}"/]++|{QUOTED}|{URL_SLASHES}|{C_COMMENT}|"|/(?!\*)|;(?=[-+.0-9])'
_TEXT = rf"((?:{_PIECE})*+)"
_STATES = rf"((?:{_PIECE}|;(?=[^\s{{}}/;]))*+)"
_ROW = rf"((?:{_PIECE}|;(?=[^\s(){{}}/;][^(){{}}\n]{{0,200}}+\)))*+)"

_GAP = re.compile(rf"(?:[\s;]++|{C_COMMENT})*+")
_COMMENTS = re.compile(rf"({QUOTED}|{URL_SLASHES})|{C_COMMENT}")
_BLOCK = re.compile(rf"(network|variable|probability)\b{_STATES}\{{", re.IGNORECASE)
_CLOSE = re.compile(r"\}")
_PROPERTY = re.compile(rf'property\b(?:\s*+("[^"]*+")\s*+|((?:[^;"]++|{QUOTED}|")*+));', re.IGNORECASE)
_NOISY_MAX = re.compile(r'[\s"]*+function[\s:="]++max[\s"]*+', re.IGNORECASE)
_TYPE = re.compile(rf"type\b{_TEXT}(?:\{{{_STATES}\}}|;)", re.IGNORECASE)
_STATEMENT = re.compile(rf"(\(|table\b|default\b){_ROW};", re.IGNORECASE)
_UNNAMED = "unknown"
_KEYWORDS = {"network", "variable", "probability", "property", "type", "discrete", "default", "table"}


def read(document: FileText) -> BayesianNetwork:
    builder, scanner = NetworkBuilder(document), Scanner(document, _GAP)
    blocks = []
    while not scanner.finished:
        scanner.within = ""
        found = scanner.expect(_BLOCK, "a network, variable or probability block")
        keyword, head, line = found[1].lower(), _uncommented(found[2]).strip(), scanner.line
        scanner.within = f" in the {keyword} block {excerpt(head)}"
        if keyword == "variable":
            _read_variable(scanner, builder, unquoted(head))
        elif keyword == "probability":
            blocks.append(ProbabilityBlock(head, line, _read_statements(scanner)))
        else:
            builder.name = "" if head == _UNNAMED else unquoted(head)
            while not scanner.accept(_CLOSE):
                scanner.expect(_PROPERTY, "a property or '}'")
    for block in blocks:
        rows.fill(builder, block)
    return builder.build()


def write(model: Source) -> str:
    rule = NameRule("BIF", r'[^"\n\r]+', "a name cannot be empty, or hold a double quote or a line break")
    network = nodes_to_write(model, rule)
    lines = [f"network {_quoted(rule.title(model.name) or _UNNAMED)} {{", "}"]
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


def _uncommented(text: str) -> str:
    return without_comments(text, _COMMENTS)


def _read_variable(scanner: Scanner, builder: NetworkBuilder, variable: str) -> None:
    error, line = builder.document.error, scanner.line
    if not variable:
        raise error(line, "A variable has no name.")
    declared = False
    while not scanner.accept(_CLOSE):
        if found := scanner.accept(_PROPERTY):
            read_property(builder, variable, found[1] or found[2])
            continue
        found = scanner.expect(_TYPE, "a type, a property or '}'")
        rows.declare(
            builder, variable, _uncommented(found[1]).strip(), found[2] and _uncommented(found[2]), scanner.line
        )
        declared = True
    if not declared:
        raise error(line, f"{variable!r} has no type, so its states are unknown.")


def _read_statements(scanner: Scanner) -> list[Statement]:
    statements = []
    while True:
        if found := scanner.accept(_STATEMENT):
            statements.append(Statement(found[1].lower(), _uncommented(found[2]), scanner.line))
        elif found := scanner.accept(_PROPERTY):
            if _NOISY_MAX.fullmatch(found[1] or found[2]):
                statements.append(Statement("max", "", scanner.line))
        else:
            scanner.expect(_CLOSE, "a row, table or default that ends in ';', or '}'")
            return statements
