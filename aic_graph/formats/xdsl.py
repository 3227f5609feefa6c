"""XDSL, the format of GeNIe and SMILE."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from .._names import listing, suggestion
from .._warn import warn
from ..factors.algebra import Array
from ..models.bayesian_network import BayesianNetwork
from ..models.probability_tables import WARNED_SLACK, Family
from ..models.source import Source
from .networks import noisy_max
from .networks.builder import NetworkBuilder
from .networks.export import NameRule, NodeToWrite, nodes_to_write, number_rows, parents_first
from .syntax import xml_tree
from .syntax.escapes import backslashed, unescaped
from .syntax.text import FileText, is_number, line_of_word
from .syntax.xml_tree import Element, escaped

START = xml_tree.ROOT + r"smile\b"

_VARIABLES = NameRule(
    "XDSL", rf"(?:(?!\s){xml_tree.CHARACTER})+", "an id cannot be empty, or hold a space or a control character"
)
_TEXT = NameRule("XDSL", rf"{xml_tree.CHARACTER}+", "a name cannot be empty or hold a control character")
_IDENTIFIER = re.compile(r"[^\W\d_]\w*")
_APP = "aic-graph"
_PYAGRUM = re.compile(r"aGrUM ([0-9]{1,4})\.([0-9]{1,4})\.([0-9]{1,4})")
_LAST_BACKWARD_PYAGRUM = (3, 3, 1)
_UNNAMED = "Network"
_BOX = (80, 40)


def read(document: FileText) -> BayesianNetwork:
    root = xml_tree.parse(document)
    if root.tag != "smile":
        raise root.error(f"Expected GeNIe's <smile> or XMLBIF's <BIF>, but found <{root.tag}>.")
    builder = NetworkBuilder(document)
    elements = {}
    for node in root.one("nodes", "The file").children:
        name = _id(node, f"A <{node.tag}> node")
        if node.attributes.get("dynamic", "").strip() not in ("", "contemporal"):
            raise node.error(f"{name!r} is a temporal node of a dynamic network. Unroll the network in GeNIe first.")
        states = [_id(state, f"A state of {name!r}") for state in node.all("state")]
        if node.tag in _TABLES:
            builder.declare(name, states, node.line)
            elements[name] = node
        else:
            builder.declare_other(name, node.tag, node.line, states)
    if temporal := [node for dynamic in root.all("dynamic") for node in dynamic.children]:
        cause = "has a temporal table of a dynamic network. Unroll the network in GeNIe first."
        raise temporal[0].error(f"{temporal[0].attributes.get('id', '')!r} {cause}")
    parents = {name: node.optional("parents", repr(name)) for name, node in elements.items()}
    lists = {name: element.text.split() if element else [] for name, element in parents.items()}
    if any(len(own) > 1 for own in lists.values()) and _lists_parents_backwards(root):
        lists = {name: own[::-1] for name, own in lists.items()}
    for name, node in elements.items():
        if not builder.skips_table_of(name, lists[name]):
            family = builder.family(name, lists[name], node.line, noisy_max=node.tag == "noisymax")
            _TABLES[node.tag](builder, family, node)
    builder.name = root.attributes.get("id", "")
    for genie in root.descendants("genie"):
        _read_drawing(builder, genie)
    return builder.build()


def write(model: Source) -> str:
    network = nodes_to_write(model, _VARIABLES, _TEXT)
    odd = dict.fromkeys(n for node in network for n in (node.name, *node.states) if not _IDENTIFIER.fullmatch(n))
    if odd:
        warn(
            f"GeNIe may refuse the ids {listing(odd, 4)}, as it expects a letter and then letters, digits and "
            "underscores. They were written as they are."
        )
    title = _TEXT.title(model.name)
    identifier = title if _IDENTIFIER.fullmatch(title) else _UNNAMED
    lines = [xml_tree.HEADER, f'<smile version="1.0" id="{identifier}">', "  <nodes>"]
    for node in parents_first(network):
        lines.append(f'    <cpt id="{escaped(node.name)}">')
        lines += [f'      <state id="{escaped(state)}" />' for state in node.states]
        if node.parents:
            lines.append(f"      <parents>{escaped(' '.join(node.parents))}</parents>")
        lines += [f"      <probabilities>{' '.join(number_rows(node.table))}</probabilities>", "    </cpt>"]
    lines += ["  </nodes>", "  <extensions>", f'    <genie version="1.0" app="{_APP}" name="{escaped(title)}">']
    for node in network:
        lines += _drawing(node)
    return "\n".join([*lines, "    </genie>", "  </extensions>", "</smile>", ""])


def _id(element: Element, what: str) -> str:
    if not element.attributes.get("id"):
        raise element.error(f"{what} has no id.")
    return element.attributes["id"]


def _lists_parents_backwards(root: Element) -> bool:
    """Whether the file is from a pyAgrum in whose tables the first parent changes fastest, and not the last."""
    for genie in root.descendants("genie"):
        if found := _PYAGRUM.match(genie.attributes.get("app", "")):
            if tuple(map(int, found.groups())) <= _LAST_BACKWARD_PYAGRUM:
                return True
            root.document.warn(
                0,
                f"This file is from {found[0]}. Earlier releases order the rows of a table "
                "with several parents against GeNIe's order. It was read in GeNIe's; to be safe, save the network "
                "from pyAgrum as BIF.",
            )
    return False


def _read_cpt(builder: NetworkBuilder, family: Family, node: Element) -> None:
    table = node.one("probabilities", repr(family.variable))
    builder.fill_from_text(family, table.text, table.line)


def _read_deterministic(builder: NetworkBuilder, family: Family, node: Element) -> None:
    results = node.one("resultingstates", repr(family.variable))
    words, index = results.text.split(), {state: i for i, state in enumerate(family.states)}
    table = np.zeros(family.shape).reshape(-1, len(index))
    if len(words) != len(table):
        raise builder.error(family, results.line, f"expected {len(table)} resulting states, but found {len(words)}.")
    for row, word in enumerate(words):
        if word not in index:
            line = line_of_word(results.text, results.line, row)
            raise builder.error(family, line, f"unknown state {word!r}. {suggestion(word, index)}", row)
        table[row, index[word]] = 1
    builder.fill(family, table, lambda row: results.line)


def _read_noisy_max(builder: NetworkBuilder, family: Family, node: Element) -> None:
    """<parameters> has a distribution for each state of each parent, in the order of <strengths>, then the leak's."""
    owner, (*sizes, width) = repr(family.variable), family.shape
    parameters = node.one("parameters", owner)
    values = builder.document.numbers(parameters.text, parameters.line, f"the parameters of {owner}")
    if len(values) != (sum(sizes) + 1) * width:
        cause = f"expected {(sum(sizes) + 1) * width} noisy-MAX parameters, but found {len(values)}."
        raise builder.error(family, parameters.line, cause)
    draws = values.reshape(-1, width)
    valid = ((draws >= 0) & (draws <= 1 + WARNED_SLACK)).all(axis=1)
    faulty = ~valid | (abs(draws.clip(0, 2).sum(axis=1) - 1) > WARNED_SLACK)
    if faulty.any():
        at = int(faulty.argmax())
        line = line_of_word(parameters.text, parameters.line, at * width)
        cause = f"the noisy-MAX parameters {listing(draws[at].tolist())} are no distribution."
        raise builder.error(family, line, cause)
    by_parent = zip(np.split(draws, np.cumsum(sizes)), _strengths(builder, family, node), strict=False)
    table = noisy_max.expanded(draws[-1], (own[np.argsort(order)] for own, order in by_parent))
    builder.fill(family, table, lambda row: parameters.line)


def _strengths(builder: NetworkBuilder, family: Family, node: Element) -> Iterator[Array]:
    """For each parent, the numbers of its states from the strongest to the weakest."""
    if not family.parents:
        return
    strengths, sizes = node.one("strengths", repr(family.variable)), family.shape[:-1]
    values = builder.document.numbers(strengths.text, strengths.line, f"the strengths of {family.variable!r}")
    for parent, size, order in zip(family.parents, sizes, np.split(values, np.cumsum(sizes)[:-1]), strict=True):
        if sorted(order) != list(range(size)):
            cause = f"the strengths for {parent!r} must be the numbers 0 to {size - 1}, in some order."
            raise builder.error(family, strengths.line, cause)
        yield order


_TABLES = {"cpt": _read_cpt, "deterministic": _read_deterministic, "noisymax": _read_noisy_max}


def _read_drawing(builder: NetworkBuilder, genie: Element) -> None:
    builder.name = genie.attributes.get("name", builder.name)
    drawn = {node.attributes.get("id", ""): node for node in genie.descendants("node")}
    for name, node in drawn.items():
        label, comment = ("".join(element.text for element in node.all(tag)) for tag in ("name", "comment"))
        builder.describe(name, unescaped(label), unescaped(comment))
        for position in node.all("position"):
            box = [float(word) for word in position.text.split() if is_number(word)]
            if name in builder.states and len(box) == 4:
                builder.place(name, [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2])
    # <nodes> must list parents first, so our own files keep the model's order of variables here.
    if genie.attributes.get("app") == _APP and drawn.keys() == builder.states.keys():
        builder.states = {name: builder.states[name] for name in drawn}


def _drawing(node: NodeToWrite) -> list[str]:
    lines = [
        f'      <node id="{escaped(node.name)}">',
        f"        <name>{escaped(backslashed(node.label or node.name))}</name>",
    ]
    if node.position:
        (x, y), (width, height) = map(round, node.position), _BOX
        lines += [
            '        <interior color="e5f6f7" />',
            '        <outline color="000080" />',
            '        <font color="000000" name="Arial" size="8" />',
            f"        <position>{x - width // 2} {y - height // 2} {x + width // 2} {y + height // 2}</position>",
        ]
    if node.comment:
        lines.append(f"        <comment>{escaped(backslashed(node.comment))}</comment>")
    return [*lines, "      </node>"]
