"""The variables of a network as records that can be edited and copied."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from aic_graph.frontend import Name

from . import Array, reshape
from .document import Document, Texts
from .numbers import RowError, parse_row
from .reshape import Origins


@dataclass
class Variable:
    """One variable of a network. Its methods keep the table and the unfinished rows in step with each other."""

    name: Name
    states: list[Name]
    parents: list[int]
    """The ids of the parents, in the order of the table's axes."""
    table: Array
    position: tuple[float, float] | None
    label: str = ""
    comment: str = ""
    observed: int | None = None
    """The number of the state in which it is observed."""
    setting: int | None = None
    """The number of the state to which an intervention sets it."""
    preset: str | None = None
    """As in `Document.presets`."""
    unfinished: dict[tuple[int, ...], Texts] = field(default_factory=dict)
    """As in `Document.unfinished`, but each row is named by the numbers of its parents' states."""

    def row_key(self, row: int) -> tuple[int, ...]:
        """The numbers of the parents' states in one row of the table."""
        return tuple(map(int, np.unravel_index(row, self.table.shape[:-1])))

    def row_number(self, key: tuple[int, ...]) -> int:
        """The inverse of `row_key`."""
        return int(np.ravel_multi_index(key, self.table.shape[:-1])) if key else 0

    def type_rows(self, rows: dict[tuple[int, ...], Texts], balance: bool = False) -> None:
        """Put each typed row into the table if `parse_row` accepts it, and otherwise keep it as unfinished."""
        self.table, self.unfinished = self.table.copy(), dict(self.unfinished)
        for key, texts in rows.items():
            old = self.table[key].tolist()
            try:
                new = parse_row(texts, old, balance=balance)
            except RowError:
                self.unfinished[key] = tuple(texts)
                continue
            self.unfinished.pop(key, None)
            if new != old:
                self.table[key], self.preset = new, None

    def add_parent(self, parent: int, width: int) -> None:
        """Add a parent with ``width`` states. The old rows become those of its first state."""
        self.parents = [*self.parents, parent]
        self.table = reshape.with_parent(self.table, width)
        self.unfinished = {(*key, 0): texts for key, texts in self.unfinished.items()}

    def remove_parent(self, parent: int) -> None:
        """Keep only the rows for the parent's first state, which undoes `add_parent`."""
        axis = self.parents.index(parent)
        self.parents = [each for each in self.parents if each != parent]
        self.table = np.asarray(self.table.take(0, axis=axis))
        self.unfinished = {
            (*key[:axis], *key[axis + 1 :]): texts for key, texts in self.unfinished.items() if key[axis] == 0
        }

    def change_states(self, states: list[Name], origins: Origins) -> None:
        """Take new states. An observation or intervention follows its state, and ends if that state is removed."""
        self.states = states
        self.table = reshape.with_states(self.table, origins)
        self.observed, self.setting = (
            origins.index(state) if state is not None and state in origins else None
            for state in (self.observed, self.setting)
        )
        self.unfinished = {
            key: tuple(None if origin is None else texts[origin] for origin in origins)
            for key, texts in self.unfinished.items()
        }

    def change_parent_states(self, parent: int, origins: Origins) -> None:
        """Move the rows to where the parent's states now are."""
        axis = self.parents.index(parent)
        self.table = reshape.with_parent_states(self.table, axis, origins)
        self.unfinished = {
            (*key[:axis], origins.index(key[axis]), *key[axis + 1 :]): texts
            for key, texts in self.unfinished.items()
            if key[axis] in origins
        }


def variables_of(document: Document) -> dict[int, Variable]:
    """New records of all the variables of a document's network, by id."""
    model, evidence, settings = document.network, document.evidence, document.settings
    positions, labels, comments = model.positions, model.labels, model.comments
    variables = {}
    for name, node in document.id_of.items():
        states = list(model.states(name))
        variable = variables[node] = Variable(
            name=name,
            states=states,
            parents=[document.id_of[parent] for parent in model.parents(name)],
            table=model.table(name),
            position=positions.get(name),
            label=labels.get(name, ""),
            comment=comments.get(name, ""),
            observed=states.index(evidence[name]) if name in evidence else None,
            setting=states.index(settings[name]) if name in settings else None,
            preset=document.presets.get(node),
        )
        for row, texts in document.unfinished.get(node, {}).items():
            variable.unfinished[variable.row_key(row)] = texts
    return variables
