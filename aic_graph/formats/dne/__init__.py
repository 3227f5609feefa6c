"""DNET, the text format of Netica."""

from __future__ import annotations

import re

import numpy as np

from ..._names import excerpt, listing, suggestion
from ..._warn import warn
from ...models.discrete import DiscreteModel
from ...models.probability_tables import Family
from ...models.source import Source
from ..networks.builder import NetworkBuilder, point
from ..networks.export import NameRule, NodeToWrite, nested_rows, nodes_to_write, parents_first
from ..syntax.escapes import string
from ..syntax.scanner import check_parentheses
from ..syntax.text import FileText, line_of_word
from . import blocks as dne_blocks
from .blocks import Block
from .findings import with_findings
from .states import StateFinder, is_continuous, state_names

START = r"bnet\b[^{\n]*+\s*+\{"

_IDENTIFIER = r"[A-Za-z][A-Za-z0-9_]*"
_LONGEST_NAME = 30
_VARIABLES = NameRule(
    "Netica DNE", _IDENTIFIER, "a variable's name must be an ASCII letter and then letters, digits and underscores"
)
_STRINGS = NameRule("Netica DNE", r"[^\x00-\x1f]+", "a name cannot be empty or hold a control character")
_UNNAMED = "Untitled"
_ORDER = "aic_graph_order"  # a user's field: Netica lists parents first, and the model need not
_SEPARATORS = str.maketrans("(),", "   ")
_IMPOSSIBLE = "@imposs"
_UNDEFINED = re.compile(r"@undef|\*")
_INHERITED = (
    *("kind", "discrete", "chance", "states", "statetitles", "numstates", "levels", "parents", "delays"),
    *("probs", "functable", "equation", "title", "comment"),
)


def read(document: FileText) -> DiscreteModel:
    nets = dne_blocks.parse(document).all("bnet")
    if len(nets) != 1:
        raise document.error(nets[1].line if nets else 1, f"Expected one bnet block, but the file has {len(nets)}.")
    net, builder = nets[0], NetworkBuilder(document)
    builder.name = net.text("title") or ("" if net.name == _UNNAMED else net.name)
    blocks = _nodes(document, net)
    linked = {parent for node in blocks for parent in node.items("parents")}
    # Titles, notes and the constants of equations are nodes too, but no variables.
    blocks = [node for node in blocks if _kind(node) not in ("constant", "assume") or node.name in linked]
    for node in blocks:
        _declare(builder, node)
    _read_tables(builder, blocks)
    for user in net.all("user"):
        if set(order := user.text(_ORDER).split()) == builder.states.keys():
            builder.states = {name: builder.states[name] for name in order}
    return with_findings(document, builder.build(), blocks)


def write(model: Source) -> str:
    network = nodes_to_write(model, _VARIABLES, _STRINGS)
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


def _fields(node: NodeToWrite) -> list[str]:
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


def _declare(builder: NetworkBuilder, node: Block) -> None:
    kind, error = _kind(node), builder.document.error
    if kind == "disconnected":
        raise error(
            node.line,
            f"{node.name!r} is a disconnected link, which stands for a node of another network. The file is only a "
            "fragment: join it to that network in Netica, and save the whole.",
        )
    if re.search(r"[^\s(),0]", node.text("delays")):
        raise error(node.line, f"{node.name!r} has a time delay of a dynamic network. Expand time in Netica first.")
    states = state_names(builder.document, node)
    if kind == "nature" and (states or not is_continuous(node)):
        builder.declare(node.name, states, node.line)
    else:
        builder.declare_other(node.name, "continuous" if kind == "nature" else kind, node.line, states)
    builder.describe(node.name, node.text("title"), node.text("comment"))
    if visuals := node.all("visual"):
        builder.place(node.name, point(visuals[0].items("center")))


def _read_tables(builder: NetworkBuilder, nodes: list[Block]) -> None:
    """Read each node's table. Netica takes a missing table to be uniform, and so does this in three cases.

    A node with one state needs no table. A root with none is often meant to be uniform. And a file with no tables at
    all is a sketch, which can be filled in. A gap anywhere else would cut links without notice, and is refused.
    """
    is_sketch = not any(key in node.fields for node in nodes for key in ("probs", "functable", "equation"))
    uniform = []
    for node in nodes:
        if builder.skips_table_of(node.name, node.items("parents")):
            continue
        family = builder.family(node.name, node.items("parents"), node.line)
        if "probs" in node.fields or "functable" in node.fields:
            _read_table(builder, family, node)
        elif len(family.states) == 1:
            builder.fill_uniform(family, node.line)
        elif node.text("equation"):
            cause = "there is only an equation. In Netica, use Equation to Table, and save the network again."
            raise builder.error(family, node.line, cause)
        elif family.parents and not is_sketch:
            raise builder.error(family, node.line, "it is empty. Fill it in Netica.")
        else:
            builder.fill_uniform(family, node.line)
            uniform.append(node)
    if is_sketch:
        builder.document.warn(
            0, "The file holds a graph and no tables. Every table was made uniform, so nothing depends on anything."
        )
    elif uniform:
        names = listing(node.name for node in uniform)
        builder.document.warn(uniform[0].line, f"Roots with no table were made uniform, as in Netica: {names}.")


def _read_table(builder: NetworkBuilder, family: Family, node: Block) -> None:
    keys = ("functable", "probs") if node.text("chance").upper() == "DETERMIN" else ("probs", "functable")
    key = next(key for key in keys if key in node.fields)
    if node.text("equation") and node.text("eqndirty").upper() == "TRUE":
        builder.document.warn(
            node.line,
            f"The equation of {node.name!r} was changed after its table was made. The table was read; to bring it up "
            "to date, use Equation to Table in Netica.",
        )
    text, line = node.fields[key]
    check_parentheses(builder.document, text, line, family.place(None))
    text, width = text.translate(_SEPARATORS), len(family.states)
    if undefined := _UNDEFINED.search(text):
        at = line + text.count("\n", 0, undefined.start())
        raise builder.error(family, at, "some entries are not filled in. Complete the table in Netica.")
    if key == "functable" or re.match(r"\s*+[#A-Za-z]", text):
        _read_function(builder, family, node, text, line)
        return
    table = builder.whole_table(family, text.replace(_IMPOSSIBLE, "0"), line).reshape(-1, width)
    if _IMPOSSIBLE in text:
        marked = np.array([entry == _IMPOSSIBLE for entry in text.split()])
        builder.make_uniform(family, table, marked.reshape(-1, width).all(axis=1))
    builder.fill(family, table, lambda row: line_of_word(text, line, row * width))


def _read_function(builder: NetworkBuilder, family: Family, node: Block, text: str, line: int) -> None:
    """A deterministic table, which gives one resulting state for each row."""
    results, table = text.split(), np.zeros(family.shape).reshape(-1, len(family.states))
    if len(results) != len(table):
        raise builder.error(family, line, f"expected {len(table)} resulting states, but found {len(results)}.")
    finder = StateFinder(node, family.states)
    for row, result in enumerate(results):
        if result == _IMPOSSIBLE:
            continue
        position = finder.position(result)
        if position is None:
            cause = f"{excerpt(result)} is no state. {suggestion(result, family.states)}"
            raise builder.error(family, line_of_word(text, line, row), cause, row)
        table[row, position] = 1
    builder.make_uniform(family, table, ~table.any(axis=1))
    builder.fill(family, table, lambda row: line)
