"""XMLBIF, as JavaBayes, Weka, AIspace, pgmpy and pyAgrum write it."""

from __future__ import annotations

from ..models.bayesian_network import BayesianNetwork
from ..models.source import Source
from .networks.builder import NetworkBuilder
from .networks.export import NameRule, nodes_to_write, number_rows
from .networks.properties import position_property, read_property, text_properties
from .syntax import xml_tree
from .syntax.text import FileText
from .syntax.xml_tree import Element, escaped

START = xml_tree.ROOT + r"(?:bif|network)\b"

_NAMES = NameRule(
    "XMLBIF",
    rf"(?!\s){xml_tree.CHARACTER}+(?<!\s)",
    "a name cannot be empty, start or end with a space, or hold a control character",
)


def read(document: FileText) -> BayesianNetwork:
    root = xml_tree.parse(document)
    if root.tag not in ("bif", "network"):
        raise root.error(f"Expected XMLBIF's <BIF> or GeNIe's <smile>, but found <{root.tag}>.")
    network, builder = root.one("network", "The file") if root.tag == "bif" else root, NetworkBuilder(document)
    title = network.optional("name", "The network")
    builder.name = title.text.strip() if title else ""
    for variable in network.all("variable"):
        _read_variable(builder, variable)
    for definition in network.all("definition", "probability"):
        # Before version 0.3 the element was <PROBABILITY>, and the variable's own state changed slowest.
        old = definition.tag == "probability" and root.attributes.get("version", "").strip() != "0.3"
        _read_definition(builder, definition, old)
    return builder.build()


def write(model: Source) -> str:
    network = nodes_to_write(model, _NAMES)
    lines = [xml_tree.HEADER, '<BIF VERSION="0.3">', "<NETWORK>"]
    lines.append(f"  <NAME>{escaped(_NAMES.title(model.name))}</NAME>")
    for node in network:
        lines += ['  <VARIABLE TYPE="nature">', f"    <NAME>{escaped(node.name)}</NAME>"]
        lines += [f"    <OUTCOME>{escaped(state)}</OUTCOME>" for state in node.states]
        if node.position:
            lines.append(f"    <PROPERTY>{position_property(node.position)}</PROPERTY>")
        lines += [f"    <PROPERTY>{key} = {escaped(text)}</PROPERTY>" for key, text in text_properties(node)]
        lines.append("  </VARIABLE>")
    for node in network:
        lines += ["  <DEFINITION>", f"    <FOR>{escaped(node.name)}</FOR>"]
        lines += [f"    <GIVEN>{escaped(parent)}</GIVEN>" for parent in node.parents]
        lines += ["    <TABLE>", *(f"      {row}" for row in number_rows(node.table)), "    </TABLE>"]
        lines.append("  </DEFINITION>")
    return "\n".join([*lines, "</NETWORK>", "</BIF>", ""])


def _read_variable(builder: NetworkBuilder, variable: Element) -> None:
    name = variable.one("name", "A variable").text.strip()
    if not name:
        raise variable.error("A variable has no name.")
    states = [outcome.text.strip() for outcome in variable.all("outcome", "value")]
    kinds = (variable.attributes.get("type", ""), *(old.text for old in variable.all("type")))
    if others := [kind for text in kinds if (kind := text.strip().lower()) not in ("", "nature", "chance", "discrete")]:
        builder.declare_other(name, others[0], variable.line, states)
    else:
        builder.declare(name, states, variable.line)
    for note in variable.all("property"):
        read_property(builder, name, note.text)


def _read_definition(builder: NetworkBuilder, definition: Element, old: bool) -> None:
    name = definition.one("for", "A definition").text.strip()
    parents = [given.text.strip() for given in definition.all("given")]
    if builder.skips_table_of(name, parents):
        return
    family = builder.family(name, parents, definition.line)
    if unreadable := definition.all("entry", "default"):
        other = unreadable[0]
        raise builder.error(family, other.line, f"<{other.tag}> cannot be read; give the whole table in one <TABLE>.")
    table = definition.one("table", f"The definition of {name!r}")
    if old:
        values = builder.whole_table(family, table.text, table.line)
        builder.fill(family, values.reshape(len(family.states), -1).T, lambda row: table.line)
    else:
        builder.fill_from_text(family, table.text, table.line)
