"""The NET language, as Hugin, SamIam, UnBBayes, bnlearn, gRain, pgmpy and pyAgrum write it."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..._html import counted
from ..._names import Name, excerpt
from ...factors.algebra import Array
from ...models.bayesian_network import BayesianNetwork
from ...models.probability_tables import SILENT_SLACK, WARNED_SLACK, Family
from ...models.source import Source
from ..networks.builder import NetworkBuilder, point
from ..networks.export import NameRule, nested_rows, nodes_to_write
from ..networks.properties import unquoted
from ..syntax.escapes import STRING, string, word
from ..syntax.scanner import C_COMMENT, URL_SLASHES, Scanner, check_parentheses, without_comments
from ..syntax.text import FileText, line_of_word
from .dialects import Dialect, dialect
from .headings import Headings

START = r"net\s*[{%]|class\s+\w+\s*\{|(?:discrete\s+|continuous\s+)?(?:node|decision|utility)\s++[^{\n]++\s*+\{"

_COMMENT = rf"%[^\n]*+|{C_COMMENT}"
_NAME = r'[^\s{}()|;="%,]++'
# Free text up to a brace or semicolon. pyAgrum leaves states such as [0;1[ and a;b unquoted in their list.
_INNER_SEMICOLON = r';(?=[-+.0-9]|[^\s(){}%/;="][^(){}="\n]{0,200}+\))'
_TEXT = rf'((?:[^;{{}}"%/]++|{STRING}|{URL_SLASHES}|{_COMMENT}|/(?!\*)|{_INNER_SEMICOLON})*+)'

_GAP = re.compile(rf"(?:[\s;]++|{_COMMENT})*+")
_COMMENTS = re.compile(rf"({STRING}|{URL_SLASHES})|{_COMMENT}")
_OPEN, _CLOSE = re.compile(r"\{"), re.compile(r"\}")
_NET = re.compile(r"net\b")
_CLASS = re.compile(r"class\b")
_NODE = re.compile(
    r"(?:(discrete|continuous)\s++)?(node|decision|utility|function|instance|temporal)(?![\w.-])(?!\s*+=)"
)
_WORD = re.compile(_NAME)
_NODE_NAME = re.compile(r"(?:[^{}|;%/\n]|/(?![/*])){1,200}+")
_POTENTIAL = re.compile(rf"potential\b(?!\s*+=){_TEXT}")
_KEY = re.compile(rf"({_NAME})(?:\s++|{_COMMENT})*+=")
_VALUE = re.compile(rf"{_TEXT};")
_ITEM = re.compile(rf'{STRING}|[^\s",]++')

_VARIABLES = NameRule(
    "Hugin NET",
    r"[A-Za-z_][A-Za-z0-9_]*",
    "a variable's name must be made of ASCII letters, digits and underscores, and not start with a digit",
)
_STRINGS = NameRule("Hugin NET", r"[^\x00-\x1f]+", "a name cannot be empty or hold a control character")


class _Attribute(NamedTuple):
    text: str
    line: int

    def items(self) -> list[str]:
        """The strings and bare words of a value, which may be a list."""
        text = self.text.strip()
        items = _ITEM.findall(text[1:-1] if text.startswith("(") and text.endswith(")") else text)
        return list(map(word, items))


def read(document: FileText) -> BayesianNetwork:
    builder, scanner = NetworkBuilder(document), Scanner(document, _GAP)
    header, declared, potentials = {}, {}, []
    if in_class := scanner.accept(_CLASS):
        builder.name = scanner.expect(_WORD, "the name of the class")[0]
        scanner.expect(_OPEN, "'{'")
    elif scanner.accept(_NET):
        header = _read_block(scanner, "the net block")
        builder.name = _text(header, "name")
    while not (scanner.accept(_CLOSE) if in_class else scanner.finished):
        if found := scanner.accept(_POTENTIAL):
            head, line = without_comments(found[1], _COMMENTS).strip(), scanner.line
            potentials.append((head, line, _read_block(scanner, f"the potential {excerpt(head)}")))
        elif in_class and scanner.accept(_KEY):
            scanner.expect(_VALUE, "a value that ends in ';'")
        else:
            name, attributes = _read_node(scanner, builder)
            declared[name] = point(_items(attributes, "position"))
    if not scanner.finished:
        raise scanner.unexpected("the file to end after its one class")
    writer = dialect(document.text, {key: value.text for key, value in header.items()})
    headings, rescaled = Headings(document, declared), list[tuple[int, str]]()
    for head, line, attributes in potentials:
        variable, parents = headings.family(head, line)
        if not builder.skips_table_of(variable, parents):
            rescaled += _read_potential(builder, builder.family(variable, parents, line), line, attributes, writer)
    if rescaled:
        line, first = rescaled[0]
        tables = counted(len(rescaled), "table")
        document.warn(line, f"{first} Such rows, in {tables}, were taken for counts and rescaled to sum to 1.")
    positions: dict[Name, Sequence[float]] = {v: p for v, p in declared.items() if p and v in builder.states}
    for node, position in (_flipped(positions) if writer.y_grows_upwards else positions).items():
        builder.place(node, position)
    return builder.build()


def write(model: Source) -> str:
    network = nodes_to_write(model, _VARIABLES, _STRINGS)
    positions = _flipped({node.name: [round(x) for x in node.position] for node in network if node.position})
    lines = ["net", "{", "  node_size = (80 40);"]
    if title := _STRINGS.title(model.name):
        lines.append(f"  name = {string(title)};")
    lines.append("}")
    for node in network:
        lines += ["", f"node {node.name}", "{", f"  states = ({' '.join(map(string, node.states))});"]
        texts = {"label": node.label, "HR_Desc": node.comment}
        lines += [f"  {key} = {string(text)};" for key, text in texts.items() if text]
        if node.name in positions:
            lines.append(f"  position = ({' '.join(map(str, positions[node.name]))});")
        lines.append("}")
    for node in network:
        given = " | " + " ".join(node.parents) if node.parents else ""
        lines += ["", f"potential ({node.name}{given})", "{", f"  data = {nested_rows(node.table, ' ', 9)};", "}"]
    return "\n".join(lines) + "\n"


def _items(attributes: Mapping[str, _Attribute], key: str) -> list[str]:
    return attributes[key].items() if key in attributes else []


def _text(attributes: Mapping[str, _Attribute], key: str) -> str:
    return " ".join(_items(attributes, key))


def _flipped(positions: Mapping[Name, Sequence[float]]) -> dict[Name, Sequence[float]]:
    """Hugin's y grows upwards. The drawing is turned over where it stands, so doing it twice changes nothing."""
    heights = [y for _, y in positions.values()]
    span = min(heights, default=0) + max(heights, default=0)
    return {variable: (x, span - y) for variable, (x, y) in positions.items()}


def _read_block(scanner: Scanner, what: str) -> dict[str, _Attribute]:
    scanner.within = f" in {what}"
    scanner.expect(_OPEN, "'{'")
    attributes = {}
    while not scanner.accept(_CLOSE):
        key = scanner.expect(_KEY, "an attribute or '}'")[1]
        if key in attributes and key in ("states", "data"):
            raise scanner.document.error(scanner.line, f"In {what}: {key!r} is given twice.")
        value = scanner.expect(_VALUE, f"a value for {key!r} that ends in ';'")[1]
        attributes[key] = _Attribute(without_comments(value, _COMMENTS), scanner.line)
    scanner.within = ""
    return attributes


def _read_node(scanner: Scanner, builder: NetworkBuilder) -> tuple[str, dict[str, _Attribute]]:
    category, kind = scanner.expect(_NODE, "a node or a potential").groups()
    line, name = scanner.line, unquoted(scanner.expect(_NODE_NAME, "the name of a node")[0].strip())
    if kind in ("instance", "temporal"):
        raise builder.document.error(
            line,
            f"{name.partition(':')[0].strip()!r} is a node of the kind {kind!r}, from an object-oriented or dynamic "
            "network. Unfold the network in Hugin, and save the result as NET.",
        )
    attributes = _read_block(scanner, f"the node {name!r}")
    states = _items(attributes, "states")
    if not any(states) and "state_values" in attributes:  # numbered and interval nodes need no labels
        states = _items(attributes, "state_values")
        if _text(attributes, "subtype") == "interval":
            states = [f"{low} - {high}" for low, high in itertools.pairwise(states)]
    if kind != "node" or category == "continuous":
        builder.declare_other(name, category if kind == "node" else kind, line, states)
    else:
        builder.declare(name, states, line)
    builder.describe(name, _text(attributes, "label"), _text(attributes, "HR_Desc"))
    return name, attributes


def _read_potential(
    builder: NetworkBuilder, family: Family, line: int, attributes: dict[str, _Attribute], writer: Dialect
) -> list[tuple[int, str]]:
    """Fill a table. If it held counts, return the line and a sentence on the first such row."""
    has_expression = _items(attributes, "model_data")
    if "data" not in attributes:
        cause = "it is given by an equation, which cannot be read." if has_expression else "there is no data."
        raise builder.error(family, line, cause)
    if has_expression:
        builder.document.warn(
            line,
            f"{family.variable!r} has an equation, which is not evaluated. The table saved with it was read; "
            "compile the network in Hugin before saving, so that the two agree.",
        )
    text, start = attributes["data"]
    check_parentheses(builder.document, text, start, family.place(None))
    text, (*sizes, width) = text.replace("(", " ").replace(")", " "), family.shape
    order = np.arange(math.prod(sizes)).reshape(sizes, order="F" if writer.first_parent_fastest else "C").ravel()
    table = builder.whole_table(family, text, start).reshape(-1, width)[order]
    counts = _rescale(table) if writer.saves_counts else []
    if counts:
        builder.make_uniform(family, table, ~table.any(axis=1))
    builder.fill(family, table, lambda row: line_of_word(text, start, int(order[row]) * width))
    return [(start, f"In {family.place(row)}: the numbers sum to {total:.6g}.") for row, total in counts]


def _rescale(table: Array) -> list[tuple[int, float]]:
    """Turn rows of counts into distributions, and return the first such row with its sum. A new row is all ones."""
    if not np.isfinite(table).all() or table.min() < -SILENT_SLACK:
        return []
    with np.errstate(over="ignore"):
        sums = table.sum(axis=1)
    loose = (sums > 0) & (abs(sums - 1) > WARNED_SLACK)
    table[loose] /= sums[loose, None]
    return [(row, sums[row]) for row in np.flatnonzero(loose)[:1].tolist()]
