"""What the writers of other tools' formats share: names as text, and numbers in full."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..._names import Name, listing
from ..._warn import warn
from ...errors import FormatError
from ...factors.algebra import Array
from ...models.bayesian_network import BayesianNetwork
from ...models.conditioned import ConditionedSource
from ...models.dag import topological_order
from ...models.source import Source
from ..syntax.text import MOST_ENTRIES

_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class NameRule(NamedTuple):
    """The names that a format can hold: a pattern, and the same rule in words."""

    format: str
    pattern: str
    rule: str

    def texts(self, names: Iterable[Name], what: str) -> list[str]:
        """Distinct names as distinct texts. ``what`` describes them, with ``{}`` standing for the name."""
        spelled: dict[str, Name] = {}
        for name in names:
            text, cause = str(name), ""
            if not re.fullmatch(self.pattern, text):
                cause = self.rule
            elif text in spelled:
                cause = f"as text it is the same as {spelled[text]!r}"
            if cause:
                raise FormatError(
                    f"{self.format} cannot hold {what.replace('{}', repr(name), 1)}: {cause}. "
                    f"Rename it, or save the model as .aic.json."
                )
            spelled[text] = name
        return list(spelled)

    def title(self, name: str) -> str:
        """A model's own name; or, with a warning, nothing if the format cannot hold it."""
        if not name or re.fullmatch(self.pattern, name):
            return name
        warn(f"{self.format} cannot hold the model's name {name!r}, so it is left out: {self.rule}.")
        return ""


class NodeToWrite(NamedTuple):
    """A variable of a Bayesian network, with every name as text."""

    name: str
    states: list[str]
    parents: list[str]
    parent_states: list[list[str]]
    table: Array
    position: tuple[float, float] | None
    label: str
    comment: str


def nodes_to_write(model: Source, rule: NameRule, state_rule: NameRule | None = None) -> list[NodeToWrite]:
    """A model's variables, ready to write. Warns if names that are not strings will come back as strings."""
    if not isinstance(model, BayesianNetwork):
        raise cannot_hold(model, rule.format, "discrete Bayesian networks")
    variables = model.variables
    check_size(model, rule.format, map(model.table, variables))
    names = dict(zip(variables, rule.texts(variables, "the variable {}"), strict=True))
    states = {v: (state_rule or rule).texts(model.states(v), f"the state {{}} of {v!r}") for v in variables}
    others = dict.fromkeys(name for v in variables for name in (v, *model.states(v)) if not isinstance(name, str))
    if others:
        warn(
            f"{rule.format} holds names only as text, so {listing(others, 4)} will be read back as "
            f"{listing(map(str, others), 4)}. The .aic.json format keeps them as they are."
        )
    return [
        NodeToWrite(
            names[v],
            states[v],
            [names[p] for p in model.parents(v)],
            [states[p] for p in model.parents(v)],
            model.table(v),
            model.positions.get(v),
            _printable(model.labels.get(v, ""), f"the label of {v!r}"),
            _printable(model.comments.get(v, ""), f"the comment on {v!r}"),
        )
        for v in variables
    ]


def parents_first(network: list[NodeToWrite]) -> list[NodeToWrite]:
    index = {node.name: i for i, node in enumerate(network)}
    parents = [[index[parent] for parent in node.parents] for node in network]
    if all(p < i for i, own in enumerate(parents) for p in own):
        return network
    return [network[i] for i in topological_order(parents, list(index))]


def cannot_hold(model: Source, format: str, holds: str) -> FormatError:
    hint = ", or write its `.model`, which has no evidence" if isinstance(model, ConditionedSource) else ""
    return FormatError(f"{format} holds only {holds}, not a {type(model).__name__}. Save it as .aic.json{hint}.")


def check_size(model: Source, format: str, tables: Iterable[Array]) -> None:
    """Refuse to write what could not be read again."""
    if not model.variables:
        raise FormatError(f"{format} cannot hold a model with no variables. Save it as .aic.json.")
    entries = sum(table.size for table in tables)
    if entries > MOST_ENTRIES:
        raise FormatError(f"The tables have {entries:,} entries; the limit for a {format} file is {MOST_ENTRIES:,}.")


def number_rows(table: Array, separator: str = " ") -> Iterator[str]:
    """Each row as the shortest decimals that read back to the same bits."""
    return (separator.join(map(repr, row)) for row in table.reshape(-1, table.shape[-1]).tolist())


def nested_rows(table: Array, separator: str, indent: int) -> str:
    """A table with one level of parentheses for each parent, and one row to a line."""
    groups = [f"({row})" for row in number_rows(table, separator)]
    for depth, size in reversed(list(enumerate(table.shape[:-1], start=1))):
        gap = separator.strip() + "\n" + " " * (indent + depth)
        groups = [f"({gap.join(groups[i : i + size])})" for i in range(0, len(groups), size)]
    return groups[0]


def coordinate(value: float) -> str:
    return repr(value).removesuffix(".0")


def _printable(text: str, what: str) -> str:
    if _CONTROL.search(text):
        warn(f"The control characters in {what} were written as spaces. The .aic.json format keeps them.")
    return _CONTROL.sub(" ", text)
