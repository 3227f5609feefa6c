"""The edits of a Bayesian network or Markov tree. Each leaves a valid model, or raises and leaves none."""

from __future__ import annotations

import itertools
import math
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from aic_graph import BayesianNetwork, InputError, MarkovTree, ModelError, marginal
from aic_graph.frontend import Family, Name, network

from . import names, reshape
from .clipboard import Clipping
from .document import Document, Texts, fresh_ids
from .presets import is_uniform, preset_table, recognise
from .reshape import Origins
from .variables import Variable, variables_of

LARGEST_TABLE = 1_000_000  # entries

# The new edges of a tree take these noises in turn. With one noise for all, every edge would carry the same
# information, and the hierarchy of a first tree would be a single cluster.
_CHANNEL_NOISES = (0.1, 0.2, 0.05, 0.3, 0.15, 0.02, 0.25, 0.08)


class NetworkEditor:
    """Edits a working copy of a document's network, whose variables are named by id. `finish` makes the next document.

    Examples
    --------
    >>> editor = NetworkEditor(Document.of(BayesianNetwork({})))
    >>> a, b = editor.add_node(0, 0), editor.add_node(100, 0)
    >>> editor.add_edge(a, b)
    >>> editor.finish().source.table("B").tolist()
    [[0.9, 0.1], [0.1, 0.9]]
    """

    def __init__(self, document: Document) -> None:
        self._document = document
        self._tree = isinstance(document.network, MarkovTree)
        self._nodes = variables_of(document)
        self._side_effects: list[str] = []

    @property
    def notice(self) -> str:
        """What the user should be told about the side effects of the edits."""
        return " ".join(dict.fromkeys(self._side_effects))

    def finish(self) -> Document:
        """The edited document. Evidence that the edit made impossible is cleared, with a `notice`."""
        evidence, settings, unfinished, presets = {}, {}, {}, {}
        for node, variable in self._nodes.items():
            if variable.unfinished:  # removing a state, for one, may have made such a row valid
                variable.type_rows(variable.unfinished)
            if variable.unfinished:
                unfinished[node] = {variable.row_number(key): texts for key, texts in variable.unfinished.items()}
            if variable.preset:
                presets[node] = variable.preset
            if variable.observed is not None:
                evidence[variable.name] = variable.states[variable.observed]
            if variable.setting is not None:
                settings[variable.name] = variable.states[variable.setting]
        document = self._document.with_model(self._model(), tuple(self._nodes)).observing({}, settings)
        document = replace(document, edited=True, unfinished=unfinished, presets=presets)
        try:
            return document.observing(evidence)
        except ModelError as error:
            self._side_effects.append(f"{error} The observations were cleared; Undo brings them back.")
            return document

    # Variables

    def add_node(self, x: float, y: float, neighbour: int | None = None) -> int:
        """Add a fair bit, and return its id. With a ``neighbour``, add a child of it that has the same states."""
        name = names.new_variable_name(self._names())
        states = [0, 1] if neighbour is None else self._node(neighbour).states
        node = next(fresh_ids)
        self._nodes[node] = Variable(name, [*states], [], np.full(len(states), 1 / len(states)), (x, y))
        if neighbour is not None:
            self.add_edge(neighbour, node)
        return node

    def rename(self, node: int, name: str) -> None:
        variable = self._node(node)
        variable.name = names.typed_name(name, self._names(), "variable", variable.name)

    def delete(self, nodes: Sequence[int], edges: Sequence[Sequence[int]] = ()) -> None:
        """Remove some variables, with their edges, and some other edges."""
        for parent, child in edges:
            self._remove_edge(*self._edge(parent, child))
        for node in nodes:
            for child in self._children(node):
                self._remove_edge(node, child)
        for node in nodes:
            self._nodes.pop(node, None)

    def paste(self, clipping: Clipping, shift: tuple[float, float]) -> list[int]:
        """Add copies of some variables with their tables, and return their ids.

        A copy keeps each parent that was not copied, if that is in this model with as many states as it had.
        """
        copies = {node: next(fresh_ids) for node in clipping}
        orphans = []
        for node, original in clipping.items():
            copy = replace(original, name=names.name_of_copy(original.name, self._names()), observed=None, setting=None)
            for parent, width in zip(original.parents, original.table.shape, strict=False):
                if parent not in copies and not (parent in self._nodes and len(self._nodes[parent].states) == width):
                    copy.remove_parent(parent)
                    orphans.append(str(copy.name))
            copy.parents = [copies.get(parent, parent) for parent in copy.parents]
            if copy.label and copy.name != original.name:
                copy.label += " (copy)"
            copy.position = copy.position and (copy.position[0] + shift[0], copy.position[1] + shift[1])
            self._nodes[copies[node]] = copy
        if orphans:
            listed = ", ".join(dict.fromkeys(orphans))
            self._side_effects.append(
                f"A parent of {listed} is not here, so only the rows for its first state were pasted."
            )
        return [*copies.values()]

    # Edges

    def set_kind(self, tree: bool) -> None:
        """Become a Markov tree or a Bayesian network, with the same distribution."""
        for node in self._nodes.values():
            if tree and len(node.parents) > 1:
                raise InputError(
                    f"This is not a Markov tree: {node.name} has {len(node.parents)} parents, and a tree allows one. "
                    "Delete an edge, or start an empty tree from the Examples menu."
                )
        self._tree = tree

    def add_edge(self, parent: int, child: int) -> None:
        """Add an edge with a table that makes it matter. Raises `InputError`, naming the cycle, if it closes one.

        The edge of a tree points away from the root, whichever way it was drawn.
        """
        self._check_new_edge(parent, child)
        noise = None
        if self._tree:
            parent, child = self._prepare_joining(parent, child)
            edges = sum(len(variable.parents) for variable in self._nodes.values())
            noise = _CHANNEL_NOISES[edges % len(_CHANNEL_NOISES)]
        variable, width = self._nodes[child], len(self._nodes[parent].states)
        _check_size(variable, variable.table.size * width)
        if is_uniform(variable.table):  # there are no numbers worth keeping
            variable.add_parent(parent, width)
            variable.table, variable.preset = preset_table("copy", self._family(child), noise), "copy"
        else:
            with self._reshaping([child]):
                variable.add_parent(parent, width)

    def reverse_edge(self, parent: int, child: int) -> None:
        """Turn an edge round: by Bayes' rule, which keeps the distribution, wherever the graph allows that."""
        parent, child = self._edge(parent, child)
        if self._tree:
            self.make_root(child)
            self._side_effects.append(f"{self._nodes[child].name} is now the root.")
        elif {*self._nodes[child].parents} == {parent, *self._nodes[parent].parents}:
            self._invert(parent, child)
        else:
            self._remove_edge(parent, child)
            self.add_edge(child, parent)

    def make_root(self, node: int) -> None:
        """Make a variable the root of its tree, by reversing the edges above it. The distribution stays the same."""
        if not self._tree:
            raise InputError("Only a Markov tree has a root to move.")
        for parent, child in itertools.pairwise(reversed(self._path_to_root(node))):
            self._invert(parent, child)

    # States

    def add_state(self, node: int, name: str | None = None) -> None:
        """Add a last state. Without a name, it takes the next free number."""
        states = self._node(node).states
        if name is None:
            new = names.unused(itertools.count(len(states)), states)
        else:
            new = names.numbered_like(states, [names.typed_name(name, states, "state")])[0]
        self._change_states({node: ([*states, new], [*range(len(states)), None])})

    def rename_state(self, node: int, state: int, name: str) -> None:
        states = [*self._states(node, state)]
        states[state] = names.typed_name(name, states, "state", states[state])
        self._change_states({node: (states, range(len(states)))})

    def remove_state(self, node: int, state: int) -> None:
        states = self._states(node, state)
        if len(states) == 1:
            raise InputError(f"{self._nodes[node].name} needs at least one state.")
        kept = [number for number in range(len(states)) if number != state]
        self._change_states({node: ([states[number] for number in kept], kept)})

    def move_state(self, node: int, state: int, to: int) -> None:
        """Move a state to another place in the order. The distribution stays the same."""
        states = self._states(node, state)
        order = [number for number in range(len(states)) if number != state]
        order.insert(to, state)
        self._change_states({node: ([states[number] for number in order], order)})

    def set_states(self, nodes: Sequence[int], text: str) -> None:
        """Give some variables the states in a typed list, such as ``"low, mid, high"``."""
        typed = names.parse_states(text)
        self._change_states({node: names.match_states(self._node(node).states, typed) for node in nodes})

    # Tables

    def set_rows(self, node: int, rows: Sequence[tuple[int, Texts]]) -> None:
        """Type into some rows, given by number. A row that is not a distribution is kept as unfinished."""
        variable = self._node(node)
        for row, texts in rows:
            if not 0 <= row < math.prod(variable.table.shape[:-1]) or len(texts) != len(variable.states):
                raise InputError(f"The table of {variable.name} has no row {row + 1} of {len(texts)} cells.")
        variable.type_rows({variable.row_key(row): texts for row, texts in rows})

    def balance_rows(self, node: int, rows: Sequence[int]) -> None:
        """Make some unfinished rows sum to 1, where that can be done."""
        variable = self._node(node)
        chosen = {key: texts for key, texts in variable.unfinished.items() if variable.row_number(key) in rows}
        variable.type_rows(chosen, balance=True)

    def discard_rows(self, node: int, rows: Sequence[int]) -> None:
        """Forget what was typed into some unfinished rows."""
        variable = self._node(node)
        variable.unfinished = {
            key: texts for key, texts in variable.unfinished.items() if variable.row_number(key) not in rows
        }

    def apply_preset(self, node: int, kind: str, noise: float | None = None) -> None:
        variable = self._node(node)
        variable.table, variable.preset = preset_table(kind, self._family(node), noise), kind
        variable.unfinished = {}

    # Steps that several edits share

    @contextmanager
    def _reshaping(self, nodes: Iterable[int]) -> Iterator[None]:
        """Surround a change to the states or parents of some variables' tables.

        Afterwards, each table that came from a preset is made again from that preset. The user is told if the
        change removed any unfinished row.
        """
        before = {node: (self._family(node), self._preset(node), len(self._nodes[node].unfinished)) for node in nodes}
        yield
        for node, (family, preset, unfinished) in before.items():
            if preset:
                self._follow_preset(node, family, *preset)
            if len(self._nodes[node].unfinished) < unfinished:
                self._report_lost_rows(self._nodes[node])

    def _preset(self, node: int) -> tuple[str, float | None] | None:
        """The preset that gives a variable's table, with its noise. The user's choice settles any tie."""
        variable = self._nodes[node]
        if variable.preset == "random":
            return "random", None
        fitting = recognise(self._family(node), variable.table, self._tree, variable.preset)
        if variable.preset in fitting:
            return variable.preset, fitting[variable.preset]
        variable.preset = None
        return next(iter(fitting.items()), None)

    def _follow_preset(self, node: int, old: Family, kind: str, noise: float | None) -> None:
        """Make a table from its preset again, if its axes have changed from ``old`` in a way that matters."""
        variable, new = self._nodes[node], self._family(node)
        chosen = variable.preset == kind
        if old.shape == new.shape:
            # Reordering states never changes the distribution. Renaming them does only if the user chose a preset
            # that goes by their names, as the gates do by "yes" and "no".
            if not chosen or kind == "random" or _state_names(old) == _state_names(new):
                return
        elif not new.parents and kind != "random":
            # The last parent has gone. Numbers that only happen to look like a noisy-OR, say, are kept.
            if not chosen and kind not in ("copy", "uniform"):
                return
            kind = "uniform"
        variable.table, variable.preset = preset_table(kind, new, noise), kind

    def _change_states(self, changes: dict[int, tuple[list[Name], Origins]]) -> None:
        """Give some variables new states, and rearrange their tables and those of their children to match."""
        affected = [node for node, each in self._nodes.items() if changes.keys() & {node, *each.parents}]
        width = {node: len(changes[node][0] if node in changes else each.states) for node, each in self._nodes.items()}
        for node in affected:
            variable = self._nodes[node]
            _check_size(variable, math.prod(width[axis] for axis in (node, *variable.parents)))
        with self._reshaping(affected):
            for node, (states, origins) in changes.items():
                self._nodes[node].change_states(states, origins)
                for child in self._children(node):
                    self._nodes[child].change_parent_states(node, origins)
        grown = [self._nodes[node] for node, (_, origins) in changes.items() if None in origins]
        impossible = [
            f"{variable.name} = {state}"
            for variable in grown
            for number, state in enumerate(variable.states)
            if not variable.table[..., number].any()
        ]
        if impossible:
            others = f" The same goes for {len(impossible) - 1} more." if len(impossible) > 1 else ""
            self._side_effects.append(f"{impossible[0]} has probability 0 in every row, until you change that.{others}")

    def _check_new_edge(self, parent: int, child: int) -> None:
        a, b = self._node(parent), self._node(child)
        link = " – " if self._tree else " → "
        if parent == child:
            raise InputError(f"An edge cannot join {a.name} to itself.")
        if parent in b.parents or (self._tree and child in a.parents):
            raise InputError(f"The edge {a.name}{link}{b.name} is there already.")
        if path := self._paths_from(child).get(parent):
            cycle = link.join(str(self._nodes[v].name) for v in [parent, *path])
            kind = "A Markov tree" if self._tree else "A Bayesian network"
            raise InputError(f"{a.name}{link}{b.name} would close the cycle {cycle}. {kind} cannot have one.")

    def _prepare_joining(self, start: int, end: int) -> tuple[int, int]:
        """The parent and the child of an edge that joins two trees, after the child was made the root of its own.

        The larger tree keeps its root. If they are of one size, the tree where the edge starts does.
        """
        start_size, end_size = len(self._paths_from(start)), len(self._paths_from(end))
        parent, child = (start, end) if start_size >= end_size else (end, start)
        if min(start_size, end_size) > 1:
            root = self._nodes[self._path_to_root(parent)[-1]]
            self._side_effects.append(f"The two trees are now one, and its root is {root.name}.")
        self.make_root(child)
        return parent, child

    def _remove_edge(self, parent: int, child: int) -> None:
        variable = self._nodes[child]
        # In a tree the child keeps its marginal, so that both halves keep their distributions.
        kept = np.array([*marginal(self._model(), variable.name).values()]) if self._tree else None
        with self._reshaping([child]):
            variable.remove_parent(parent)
        if kept is not None:
            variable.table, variable.preset = kept, None

    def _invert(self, parent: int, child: int) -> None:
        """Apply Bayes' rule to an edge whose ends have the same other parents."""
        a, b = self._nodes[parent], self._nodes[child]
        axes = [*(b.parents.index(p) for p in [*a.parents, parent]), len(b.parents)]
        joint = a.table[..., None] * b.table.transpose(axes)
        b.parents, b.table = [*a.parents], joint.sum(axis=-2)
        a.parents, a.table = [*a.parents, child], reshape.conditional(joint.swapaxes(-1, -2))
        for variable in (a, b):  # the rows of both tables now mean something else
            if variable.unfinished:
                self._report_lost_rows(variable)
            variable.preset, variable.unfinished = None, {}

    def _report_lost_rows(self, variable: Variable) -> None:
        self._side_effects.append(f"An unfinished row of {variable.name} no longer exists; Undo brings it back.")

    # Reading the working copy

    def _model(self) -> BayesianNetwork:
        nodes = self._nodes.values()
        model = network(
            {node.name: node.table for node in nodes},
            {node.name: [self._nodes[p].name for p in node.parents] for node in nodes},
            {node.name: node.states for node in nodes},
            tree=self._tree,
            name=self._document.source.name,
        )
        return (
            model.with_positions({node.name: node.position for node in nodes if node.position})
            .with_labels({node.name: node.label for node in nodes})
            .with_comments({node.name: node.comment for node in nodes})
        )

    def _names(self) -> list[Name]:
        return [variable.name for variable in self._nodes.values()]

    def _node(self, node: int) -> Variable:
        if node not in self._nodes:
            raise InputError("That variable is no longer in the model.")
        return self._nodes[node]

    def _states(self, node: int, state: int) -> list[Name]:
        """The states of a variable, which must still have one with this number."""
        variable = self._node(node)
        if not 0 <= state < len(variable.states):
            raise InputError(f"{variable.name} has no state number {state + 1}.")
        return variable.states

    def _edge(self, a: int, b: int) -> tuple[int, int]:
        """The edge between two variables, as (parent, child)."""
        if a in self._node(b).parents:
            return a, b
        if b in self._node(a).parents:
            return b, a
        raise InputError("That edge is no longer in the model.")

    def _family(self, node: int) -> Family:
        own = self._node(node)
        parents = [self._nodes[p] for p in own.parents]
        return Family(own.name, tuple(own.states), tuple(p.name for p in parents), tuple((*p.states,) for p in parents))

    def _children(self, node: int) -> list[int]:
        return [v for v, each in self._nodes.items() if node in each.parents]

    def _path_to_root(self, node: int) -> list[int]:
        path = [node]
        while parents := self._node(path[-1]).parents:
            path += parents
        return path

    def _paths_from(self, start: int) -> dict[int, list[int]]:
        """A shortest path to each variable that can be reached along the arrows, or in a tree along any edge."""
        onward: dict[int, list[int]] = {v: [*node.parents] if self._tree else [] for v, node in self._nodes.items()}
        for v, node in self._nodes.items():
            for parent in node.parents:
                onward[parent].append(v)
        paths, queue = {start: [start]}, deque([start])
        while queue:
            v = queue.popleft()
            for after in onward[v]:
                if after not in paths:
                    paths[after] = [*paths[v], after]
                    queue.append(after)
        return paths


def _state_names(family: Family) -> list[set[Name]]:
    return [set(states) for states in (family.states, *family.parent_states)]


def _check_size(variable: Variable, entries: int) -> None:
    if entries > LARGEST_TABLE:
        raise InputError(
            f"The table of {variable.name} would have {entries:,} entries; the limit is {LARGEST_TABLE:,}."
        )
