"""Tables that are given row by row, as in the probability blocks of BIF and DSC."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._names import Name, excerpt, listing, suggestion
from ...factors.algebra import Array
from ...models.probability_tables import WARNED_SLACK, Family
from . import noisy_max
from .builder import NetworkBuilder
from .properties import unquoted

QUOTED = r'"[^"\n]*+"'

_BAR = re.compile(rf'((?:[^"|]++|{QUOTED})*+)\|(.*)', re.DOTALL)
_DISCRETE = re.compile(r"discrete\s*+(?:\[\s*+([0-9]{1,18})\s*+\]\s*+)?(?:=|choice of)?", re.IGNORECASE)
_INTERVAL = r"[(\[][^()\[\]]*+[)\]\[]"
# Four ways to cut a list into names, each of which keeps a quoted name whole:
_ITEMS = (
    re.compile(rf'{QUOTED}|[^,\s](?:[^,"]++|"(?![^",\n]*"))*+'),  # at commas
    re.compile(rf'{QUOTED}|(?=\S)(?:{_INTERVAL}|[^,"])++'),  # at commas outside an interval
    re.compile(rf'{QUOTED}|(?:{_INTERVAL}|[^,"\s])++|"'),  # at commas and spaces outside an interval
    re.compile(rf"{QUOTED}|[^,\s]++"),  # at all commas and spaces
)


class Statement(NamedTuple):
    """One statement of a probability block. Its keyword is ``(`` for a row, ``table``, ``default`` or ``max``."""

    keyword: str
    text: str
    line: int


class ProbabilityBlock(NamedTuple):
    """A probability block: its heading ``( child | parents )``, its line and its statements."""

    head: str
    line: int
    statements: list[Statement]


def readings_of(text: str) -> Iterator[list[str]]:
    """The ways to read a list of names, likeliest first.

    Writers separate names by commas or by spaces, and leave unquoted names that hold either, such as
    ``very dry`` and ``(0, 1]``. The caller knows how many names to expect, or which, and so can choose.
    """
    for item in _ITEMS:
        yield [unquoted(name.strip()) for name in item.findall(text)]


def declare(builder: NetworkBuilder, variable: str, kind: str, listed: str | None, line: int) -> None:
    """Declare a variable from its type, such as ``discrete [2]``, and the text of its list of states."""
    if kind.lower().startswith("continuous"):
        builder.declare_other(variable, "continuous", line)
        return
    discrete = _DISCRETE.fullmatch(kind)
    if not discrete or listed is None:
        cause = f"{variable!r} has the type {excerpt(kind)}. Only discrete variables with a list of states can be read."
        raise builder.document.error(line, cause)
    readings = list(readings_of(listed))
    wanted = int(discrete[1]) if discrete[1] else len(readings[1])
    states = next((names for names in readings if len(names) == wanted), None)
    if states is None:
        raise builder.document.error(
            line, f"{variable!r} declares {wanted} states, but lists {len(readings[1])}: {listing(readings[1])}."
        )
    builder.declare(variable, states, line)


def fill(builder: NetworkBuilder, block: ProbabilityBlock, *, numbered: bool = False) -> None:
    """Give the builder a block's table. Rows name the states of the parents or, if ``numbered``, count them from 0."""
    variable, *parents = _child_and_parents(builder, block)
    if builder.skips_table_of(variable, parents):
        return
    statements = [statement for statement in block.statements if statement.keyword != "max"]
    is_noisy_max = len(statements) < len(block.statements)
    family = builder.family(variable, parents, block.line, noisy_max=is_noisy_max)
    indices = [{str(i) if numbered else s: i for i, s in enumerate(states)} for states in family.parent_states]
    table, lines, default = _spelled_out_rows(builder, family, statements, indices)
    missing = lines == 0
    if is_noisy_max and missing.any():
        table[missing], lines[missing] = _noisy_max(builder, family, table, missing, block.line)[missing], block.line
    elif default is not None:
        table[missing], lines[missing] = default
    elif missing.any():
        raise builder.error(family, block.line, "the row is missing.", int(missing.argmax()))
    builder.fill(family, table, lambda row: int(lines[row]))


def _child_and_parents(builder: NetworkBuilder, block: ProbabilityBlock) -> list[str]:
    """The child and the parents that a heading names. Older files leave the bar out."""
    head, inside = block.head, block.head[1:-1].strip()
    if not (head.startswith("(") and head.endswith(")") and inside):
        cause = f"Expected ( variable | parents ) after 'probability', not {excerpt(head)}."
        raise builder.document.error(block.line, cause)
    if bar := _BAR.match(inside):
        readings = [[unquoted(bar[1].strip()), *parents] for parents in readings_of(bar[2])]
    else:
        readings = [names for names in (*readings_of(inside), [inside]) if names]
    names = next((names for names in readings if all(map(builder.has, names))), None)
    # If no reading fits, take the one with the most declared names, so that the error is about the right name.
    return names or max(readings, key=lambda names: sum(map(builder.has, names)))


def _spelled_out_rows(
    builder: NetworkBuilder, family: Family, statements: list[Statement], indices: Sequence[Mapping[Name, int]]
) -> tuple[Array, NDArray[np.int64], tuple[Array, int] | None]:
    """The rows that are spelled out, the line of each (0 where there is none), and the default with its line."""
    height, width = math.prod(family.shape[:-1]), len(family.states)
    table = np.empty((height, width))
    lines = np.zeros(height, dtype=np.int64)
    place, default = family.place(None), None
    for keyword, text, line in statements:
        row = None
        if keyword == "(":
            setting, closed, text = text.rpartition(")")
            if not closed or "(" in text:
                raise builder.error(family, line, "a row's parent states have no closing ')'.")
            row = _row_number(builder, family, indices, setting, line)
        text = text.replace(",", " ")
        if keyword == "table":  # alone among the formats, here the variable's own state changes slowest
            values = builder.whole_table(family, text, line).reshape(width, height).T
            faulty = (lines > 0) & (table != values).any(axis=1)
            if faulty.any():
                clash = int(faulty.argmax())
                raise builder.error(family, line, f"line {lines[clash]} gives this row other numbers.", clash)
            table[:], lines[:] = values, line
            continue
        values = builder.document.numbers(text, line, place)
        if len(values) != width:
            raise builder.error(family, line, f"expected {width} numbers, one for each state, not {len(values)}.", row)
        if row is None:
            if default is not None:
                raise builder.error(family, line, f"there is already a default, on line {default[1]}.")
            default = values, line
        elif lines[row] and (table[row] != values).any():
            raise builder.error(family, line, f"line {lines[row]} gives this row other numbers.", row)
        else:
            table[row], lines[row] = values, line
    return table, lines, default


def _row_number(
    builder: NetworkBuilder, family: Family, indices: Sequence[Mapping[Name, int]], setting: str, line: int
) -> int:
    """The row that a list of parent states stands for."""
    cause = ""
    for names in readings_of(setting):
        if len(names) == len(indices):
            row = 0
            for parent, index, name in zip(family.parents, indices, names, strict=True):
                if name not in index:
                    cause = cause or f"{parent!r} has no state {name!r}. {suggestion(name, index)}"
                    break
                row = row * len(index) + index[name]
            else:
                return row
    wanted = f"one state for each of {listing(family.parents)}" if indices else "'table', as there are no parents"
    raise builder.error(family, line, cause or f"expected {wanted}, not {excerpt(setting)}.")


def _noisy_max(builder: NetworkBuilder, family: Family, table: Array, missing: NDArray[np.bool_], line: int) -> Array:
    """The whole table of a noisy-MAX node, from the rows in which at most one parent has left its first state.

    Here the variable takes the latest state that any parent draws. `noisy_max.expanded` takes the earliest, so the
    states are reversed on the way in and on the way out.
    """
    *sizes, width = family.shape
    alone = [np.arange(size) * math.prod(sizes[i + 1 :]) for i, size in enumerate(sizes)]
    for row in np.concatenate([[0], *alone]).tolist():
        if missing[row] or table[row].min() < 0 or abs(table[row].clip(0, 2).sum() - 1) > WARNED_SLACK:
            raise builder.error(family, line, "a noisy-MAX table needs this row, as a distribution.", row)
    if table[0, 1:].any():
        cause = (
            "this noisy-MAX table has a leak, and the file does not say whether its other rows include the leak. "
            "Save the network with full tables."
        )
        raise builder.error(family, line, cause)
    draws = [table[rows, ::-1] for rows in alone]
    return noisy_max.expanded(table[0, ::-1], draws).reshape(-1, width)[:, ::-1]
