"""DNET, the text format of Netica."""

from __future__ import annotations

import itertools
import math
import re

import numpy as np

from ..._names import excerpt, listing, suggestion
from ..._warn import warn
from ...factors.algebra import Array
from ...models.bayesian_network import BayesianNetwork
from ...models.source import Source
from ...models.tables import Family
from ..networks.builder import NetworkBuilder, point
from ..networks.export import Node, Spelling, nested_rows, nodes, parents_first
from ..syntax.escapes import string
from ..syntax.scanner import check_parentheses
from ..syntax.text import FileText, is_number, line_of_word
from . import blocks as dne_blocks
from .blocks import Block

START = r"bnet\b[^{\n]*+\s*+\{"

_IDENTIFIER = r"[A-Za-z][A-Za-z0-9_]*"
_LONGEST_NAME = 30
_VARIABLES = Spelling(
    "Netica DNE", _IDENTIFIER, "a variable's name must be an ASCII letter and then letters, digits and underscores"
)
_STRINGS = Spelling("Netica DNE", r"[^\x00-\x1f]+", "a name cannot be empty or hold a control character")
_UNNAMED = "Untitled"
_ORDER = "aic_graph_order"  # a user's field: Netica lists parents first, and the model need not
_SEPARATORS = str.maketrans("(),", "   ")
_IMPOSSIBLE = "@imposs"
_UNDEFINED = re.compile(r"@undef|\*")
_INHERITED = (
    *("kind", "discrete", "chance", "states", "statetitles", "numstates", "levels", "parents", "delays"),
    *("probs", "functable", "equation", "title", "comment"),
)


def read(document: FileText) -> BayesianNetwork:
    nets = dne_blocks.parse(document).all("bnet")
    if len(nets) != 1:
        raise document.error(nets[1].line if nets else 1, f"Expected one bnet block, but the file has {len(nets)}.")
    net, draft = nets[0], NetworkBuilder(document)
    draft.name = net.text("title") or ("" if net.name == _UNNAMED else net.name)
    blocks = _nodes(document, net)
    linked = {parent for node in blocks for parent in node.items("parents")}
    # Titles, notes and the constants of equations are nodes too, but no variables.
    blocks = [node for node in blocks if _kind(node) not in ("constant", "assume") or node.name in linked]
    for node in blocks:
        _declare(draft, node)
    for node in blocks:
        if not draft.passes_over(node.name, node.items("parents")):
            _read_table(draft, draft.family(node.name, node.items("parents"), node.line), node)
    for user in net.all("user"):
        if set(order := user.text(_ORDER).split()) == draft.states.keys():
            draft.states = {name: draft.states[name] for name in order}
    return draft.build()


def write(model: Source) -> str:
    network = nodes(model, _VARIABLES, _STRINGS)
    if long := [node.name for node in network if len(node.name) > _LONGEST_NAME]:
        warn(
            f"Netica may refuse the names {listing(long, 4)}, which have over {_LONGEST_NAME} characters. "
            "They were written as they are."
        )
    title, ordered = _STRINGS.title(model.name), parents_first(network)
    lines = ["// ~->[DNET-1]->~", "", f"bnet {title if _is_identifier(title) else _UNNAMED} {{", "autoupdate = TRUE;"]
    if title:
        lines.append(f"title = {string(title)};")
    if ordered is not network:
        lines += ["", "user U1 {", f"\t{_ORDER} = {string(' '.join(node.name for node in network))};", "\t};"]
    lines += ["", "visual V1 {", "\tdefdispform = BELIEFBARS;", "\tnodelabeling = TITLE;", "\t};"]
    for node in ordered:
        lines += ["", f"node {node.name} {{", *(f"\t{field};" for field in _fields(node)), "\t};"]
    return "\n".join([*lines, "};", ""])


def _is_identifier(name: str) -> bool:
    return len(name) <= _LONGEST_NAME and re.fullmatch(_IDENTIFIER, name) is not None


def _fields(node: Node) -> list[str]:
    fields = ["kind = NATURE", "discrete = TRUE", "chance = CHANCE"]
    if all(map(_is_identifier, node.states)):
        fields.append(f"states = ({', '.join(node.states)})")
    else:  # states need no names, and their titles are free text
        fields += [f"numstates = {len(node.states)}", f"statetitles = ({', '.join(map(string, node.states))})"]
    fields += [f"parents = ({', '.join(node.parents)})", f"probs =\n{' ' * 8}{nested_rows(node.table, ', ', 8)}"]
    fields += [f"{key} = {string(text)}" for key, text in (("title", node.label), ("comment", node.comment)) if text]
    if node.position:
        x, y = map(round, node.position)
        fields.append(f"visual V1 {{\n\t\tcenter = ({x}, {y});\n\t\t}}")
    return fields


def _nodes(document: FileText, net: Block) -> list[Block]:
    """The nodes, each with the fields that it inherits from its classes."""
    classes: dict[str, Block] = {}
    found = []
    for block in net.blocks:
        if block.kind not in ("define", "node", "param"):
            continue
        if not block.name:
            raise document.error(block.line, "A node has no name.")
        for name in reversed(block.classes):
            if name not in classes:
                raise document.error(block.line, f"{block.name!r} is of the class {name!r}, which is not defined.")
            inherited = classes[name].fields
            block.fields = {key: inherited[key] for key in _INHERITED if key in inherited} | block.fields
        if block.kind == "define":
            classes[block.name] = block
        else:
            found.append(block)
    return found


def _kind(node: Block) -> str:
    return "disconnected" if node.kind == "param" else node.text("kind", "nature").lower()


def _is_continuous(node: Block) -> bool:
    return node.text("discrete").upper() == "FALSE"


def _declare(draft: NetworkBuilder, node: Block) -> None:
    kind, error = _kind(node), draft.document.error
    if kind == "disconnected":
        raise error(
            node.line,
            f"{node.name!r} is a disconnected link, which stands for a node of another network. The file is only a "
            "fragment: join it to that network in Netica, and save the whole.",
        )
    if re.search(r"[^\s(),0]", node.text("delays")):
        raise error(node.line, f"{node.name!r} has a time delay of a dynamic network. Expand time in Netica first.")
    states = _states(draft.document, node)
    if kind == "nature" and (states or not _is_continuous(node)):
        draft.declare(node.name, states, node.line)
    else:
        draft.declare_other(node.name, "continuous" if kind == "nature" else kind, node.line, states)
    draft.describe(node.name, node.text("title"), node.text("comment"))
    for visual in node.all("visual")[:1]:
        draft.place(node.name, point(visual.items("center")))


def _states(document: FileText, node: Block) -> list[str]:
    """The names of the states. Failing those their titles, their values or intervals, or their numbers."""
    levels, count = node.items("levels"), node.text("numstates")
    if _is_continuous(node):
        levels = [f"{low} to {high}" for low, high in itertools.pairwise(levels)]
    choices = [node.items("states"), node.items("statetitles"), levels]
    for names in choices:
        if names and all(names) and (names is choices[0] or len(set(names)) == len(names)):
            return names
    size = int(count) if re.fullmatch("[0-9]{1,18}", count) else max(map(len, choices))
    document.reserve(size, node.line, f"The list of the states of {node.name!r}")
    return [f"s{i}" for i in range(size)]


def _read_table(draft: NetworkBuilder, family: Family, node: Block) -> None:
    keys = ("functable", "probs") if node.text("chance").upper() == "DETERMIN" else ("probs", "functable")
    key = next((key for key in keys if key in node.fields), None)
    if key is None and len(family.states) == 1:
        draft.fill(family, np.ones(family.shape), lambda row: node.line)
        return
    if key is None:
        cause = "there is only an equation. In Netica, use Equation to Table, and save the network again."
        raise draft.error(family, node.line, cause if node.text("equation") else "it is empty. Fill it in Netica.")
    if node.text("equation") and node.text("eqndirty").upper() == "TRUE":
        draft.document.warn(
            node.line,
            f"The equation of {node.name!r} was changed after its table was made. The table was read; to bring it up "
            "to date, use Equation to Table in Netica.",
        )
    text, line = node.fields[key]
    check_parentheses(draft.document, text, line, family.place(None))
    text, width = text.translate(_SEPARATORS), len(family.states)
    if undefined := _UNDEFINED.search(text):
        at = line + text.count("\n", 0, undefined.start())
        raise draft.error(family, at, "some entries are not filled in. Complete the table in Netica.")
    if key == "functable" or re.match(r"\s*+[#A-Za-z]", text):
        _read_function(draft, family, node, text, line)
        return
    table = draft.whole_table(family, text.replace(_IMPOSSIBLE, "0"), line).reshape(-1, width)
    if _IMPOSSIBLE in text:
        marked = np.array([entry == _IMPOSSIBLE for entry in text.split()])
        draft.make_uniform(family, table, marked.reshape(-1, width).all(axis=1))
    draft.fill(family, table, lambda row: line_of_word(text, line, row * width))


def _read_function(draft: NetworkBuilder, family: Family, node: Block, text: str, line: int) -> None:
    """A deterministic table, which gives each row's state by its name, its number after ``#``, or a value."""
    results, table = text.split(), np.zeros(family.shape).reshape(-1, len(family.states))
    if len(results) != len(table):
        raise draft.error(family, line, f"expected {len(table)} resulting states, but found {len(results)}.")
    index = {name: i for i, state in enumerate(family.states) for name in (f"#{i}", state)}
    levels = np.array([_number(level) for level in node.items("levels")])
    for row, result in enumerate(results):
        if result == _IMPOSSIBLE:
            continue
        if result not in index:
            matches = _states_of_value(_number(result), levels, _is_continuous(node))
            if not matches or matches[0] >= len(family.states):
                cause = f"{excerpt(result)} is no state. {suggestion(result, family.states)}"
                raise draft.error(family, line_of_word(text, line, row), cause, row)
            index[result] = matches[0]
        table[row, index[result]] = 1
    draft.make_uniform(family, table, ~table.any(axis=1))
    draft.fill(family, table, lambda row: line)


def _states_of_value(value: float, levels: Array, continuous: bool) -> list[int]:
    """The states that have this value, or whose interval holds it. A border belongs to the interval above it."""
    if not continuous:
        return list(np.flatnonzero(levels == value))
    low, high = np.minimum(levels[:-1], levels[1:]), np.maximum(levels[:-1], levels[1:])
    holding = np.flatnonzero((low <= value) & (value <= high))
    return sorted(holding, key=lambda state: (low[state] != high[state], -low[state]))


def _number(text: str) -> float:
    return float(text) if is_number(text) or text.upper() in ("INFINITY", "-INFINITY") else math.nan
