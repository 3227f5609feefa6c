"""A Bayesian network as a reader collects it, remembering the line of each part."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..._html import counted
from ..._names import Name, listing, suggestion
from ...errors import FormatError, ModelError
from ...factors.algebra import Array
from ...models.bayesian_network import BayesianNetwork
from ...models.discrete import checked_states
from ...models.probability_tables import MOST_PARENTS, Family
from ..syntax.text import FileText, is_number, line_of_word
from .node_kinds import DECISION, OtherNode, left_out

T = TypeVar("T")


class NetworkBuilder:
    """Declare the variables, then take each one's `family` and `fill` it, then `build`."""

    def __init__(self, document: FileText) -> None:
        self.document = document
        self.name = ""
        self.states: dict[Name, tuple[Name, ...]] = {}
        self._positions: dict[Name, tuple[float, float]] = {}
        self._labels: dict[Name, str] = {}
        self._comments: dict[Name, str] = {}
        self._others: dict[Name, OtherNode] = {}
        self._undefined: list[str] = []
        self._parents: dict[Name, tuple[Name, ...]] = {}
        self._tables: dict[Name, Array] = {}
        self._lines: dict[Name, int] = {}
        self._row_lines: dict[Name, Callable[[int], int]] = {}

    def has(self, node: Name) -> bool:
        """Whether a node of any kind is declared."""
        return node in self._lines

    def declare(self, variable: Name, states: Sequence[Name], line: int) -> None:
        self._note_declaration(variable, line)
        try:
            self.states.update(checked_states({variable: states}))
        except ModelError as error:
            raise self.document.error(line, str(error)) from None

    def declare_other(self, node: Name, kind: str, line: int, states: Sequence[Name] = ()) -> None:
        """Declare a node that is no discrete chance node. Only a decision's ``states`` are used."""
        if kind == DECISION and states:
            self.declare(node, states, line)
            self.fill_uniform(self.family(node, (), line), line)
        else:
            self._note_declaration(node, line)
        self._others[node] = OtherNode(kind, line)

    def skips_table_of(self, node: Name, parents: Sequence[Name]) -> bool:
        """Whether a node's table is not to be read: it is of another kind, or has a parent with no states.

        In the second case its parents are noted, so that `build` can leave it out together with that parent.
        """
        if node in self._others:
            return True
        if node in self.states and any(p in self._others and p not in self.states for p in parents):
            self._parents[node] = tuple(parents)
            return True
        return False

    def place(self, variable: Name, position: Sequence[float]) -> None:
        """Keep a position. One that is not two numbers is no reason to refuse a network, and is left out."""
        if len(position) == 2 and all(map(math.isfinite, position)):
            self._positions[variable] = (position[0], position[1])

    def describe(self, variable: Name, label: str = "", comment: str = "") -> None:
        """Keep a label and a comment. Most tools fill in the name where the user gave no label."""
        if label.strip() and label != variable:
            self._labels[variable] = label
        if comment.strip():
            self._comments[variable] = comment

    def family(self, variable: Name, parents: Sequence[Name], line: int, *, noisy_max: bool = False) -> Family:
        """The axes of a variable's table, once they are known to be declared and within the limits."""
        error = self.document.error
        for name in (variable, *parents):
            if name not in self.states:
                role = "has a table" if name == variable else f"is a parent of {variable!r}"
                raise error(line, f"{name!r} {role}, but is not declared. {suggestion(name, self.states)}")
        if variable in self._parents:
            raise error(line, f"{variable!r} already has a table, on line {self._lines[variable]}.")
        table = f"The table of {variable!r}" + (", expanded from its noisy-MAX parameters," if noisy_max else "")
        if len(parents) > MOST_PARENTS:
            raise error(line, f"{table} has {len(parents)} parents; the limit is {MOST_PARENTS}.")
        family = Family(variable, self.states[variable], tuple(parents), tuple([self.states[p] for p in parents]))
        self.document.reserve(math.prod(family.shape), line, table)
        self._parents[variable], self._lines[variable] = family.parents, line
        return family

    def fill(self, family: Family, table: Array, line_of_row: Callable[[int], int]) -> None:
        """Give a family its numbers, with the variable's own state changing fastest, then the last parent's."""
        self._tables[family.variable] = table.reshape(family.shape)
        self._row_lines[family.variable] = line_of_row

    def fill_uniform(self, family: Family, line: int) -> None:
        """`fill` with equal probabilities."""
        self.fill(family, np.full(family.shape, 1 / len(family.states)), lambda row: line)

    def make_uniform(self, family: Family, table: Array, undefined: ArrayLike) -> None:
        """Fill the rows of ``table`` for which the file says that there is no distribution. `build` warns of them."""
        rows = np.flatnonzero(undefined)
        table[rows] = 1 / len(family.states)
        self._undefined += map(family.place, rows[:1].tolist())

    def fill_from_text(self, family: Family, text: str, line: int) -> None:
        """`fill` from numbers separated by white space, which start on ``line``."""
        width = len(family.states)
        self.fill(family, self.whole_table(family, text, line), lambda row: line_of_word(text, line, row * width))

    def whole_table(self, family: Family, text: str, line: int) -> Array:
        """The numbers in ``text``, checked to be as many as the family's table has."""
        values = self.document.numbers(text, line, family.place(None))
        size, width = math.prod(family.shape), len(family.states)
        if len(values) != size:
            each = f" in each of the {size // width} settings of {listing(family.parents)}" if family.parents else ""
            raise self.error(
                family, line, f"expected {size} numbers, for {width} states{each}, but found {len(values)}."
            )
        return values

    def error(self, family: Family, line: int, cause: str, row: int | None = None) -> FormatError:
        return self.document.error(line, str(family.error(cause, row)))

    def build(self) -> BayesianNetwork:
        gone = left_out(self.document, self._others, self._parents, self.states)
        states = {v: own for v, own in self.states.items() if v not in gone}
        if not states:
            raise self.document.error(1, "The file declares no variables.")
        for variable in states:
            if variable not in self._tables:
                raise self.document.error(self._lines[variable], f"{variable!r} has no table.")

        def kept(values: dict[Name, T]) -> dict[Name, T]:
            return {v: values[v] for v in states if v in values}

        positions = kept(self._positions)
        if len(positions) > 1 and len(set(positions.values())) == 1:
            positions = {}  # converters that have no layout put every node at one point
        try:
            model = BayesianNetwork(
                kept(self._tables), kept(self._parents), states, name=self.name, positions=positions
            )
        except ModelError as error:
            line = self._lines.get(error.variable, 1)
            if error.row is not None:
                line = self._row_lines[error.variable](error.row)
            raise self.document.error(line, str(error)) from None
        if self._undefined:
            self.document.warn(
                0,
                f"In {counted(len(self._undefined), 'table')}, rows for parent states that are marked impossible or "
                f"were never observed have no probabilities, and were read as uniform. See {self._undefined[0]}.",
            )
        return model.with_labels(kept(self._labels)).with_comments(kept(self._comments))

    def _note_declaration(self, node: Name, line: int) -> None:
        if self.has(node):
            raise self.document.error(line, f"{node!r} is already declared, on line {self._lines[node]}.")
        self._lines[node] = line


def point(words: Sequence[str]) -> list[float]:
    """Two finite coordinates, or none if the words are anything else."""
    values = [float(word) if is_number(word) else math.nan for word in words]
    return values if len(values) == 2 and all(map(math.isfinite, values)) else []
