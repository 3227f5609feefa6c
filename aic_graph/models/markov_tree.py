"""Markov trees and forests."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from .._arguments import is_number
from .._names import Name, listing, lookup, numbered
from ..errors import ModelError
from ..factors import logs
from ..factors.algebra import Array
from ..factors.scaled import impossible
from . import pgmpy_bridge
from .bayesian_network import BayesianNetwork
from .discrete import checked_states
from .labelled import is_labelled, on_scope
from .markov_network import MarkovNetwork
from .probability_tables import SILENT_SLACK, Family, normalised
from .source import Positions, checked_dict

if TYPE_CHECKING:
    import networkx as nx


class MarkovTree(BayesianNetwork):
    """A tree or forest of variables: a Bayesian network in which no variable has two parents.

    It is drawn without arrows, and `cluster` takes O(n log n) time on it.

    Parameters
    ----------
    roots
        The distribution of the root of each tree, by variable.
    channels
        For each edge ``(parent, child)``, pointing away from the root, the matrix whose row i is the
        distribution of the child when the parent is in its state i.
    states, name, positions
        As for `BayesianNetwork`. If ``states`` names every variable, the variables take its order.
        Otherwise the roots come first.

    See Also
    --------
    binary_symmetric, from_joints, fit_tree

    Examples
    --------
    >>> import aic_graph as ag
    >>> ag.MarkovTree({"X": [0.5, 0.5]}, {("X", "Y"): [[0.9, 0.1, 0.0], [0.0, 0.1, 0.9]]})
    <MarkovTree: 2 variables, 1 edge>
    """

    def __init__(
        self,
        roots: Mapping[Name, Any],
        channels: Mapping[tuple[Name, Name], Any] | None = None,
        states: Mapping[Name, Iterable[Name]] | None = None,
        *,
        name: str = "",
        positions: Positions | None = None,
    ) -> None:
        roots = checked_dict("roots", roots, required=True)
        tables = dict(roots)
        parents: dict[Name, list[Name]] = {}
        for edge, channel in checked_dict("channels", channels, "(parent, child)").items():
            if not isinstance(edge, tuple) or len(edge) != 2:
                raise ModelError(f"The key of a channel must be a (parent, child) pair, not {edge!r}.")
            parent, child = edge
            if child in tables:
                other = "is a root" if child in roots else f"already has the parent {parents[child][0]!r}"
                raise ModelError(f"The channel {parent!r} → {child!r} is not allowed: {child!r} {other}.", child)
            tables[child], parents[child] = channel, [parent]
        if isinstance(states, Mapping) and states.keys() == tables.keys():
            tables = {v: tables[v] for v in states}
        super().__init__(tables, parents, states, name=name, positions=positions)

    @classmethod
    def binary_symmetric(
        cls, edges: Iterable[tuple[Name, Name, float]], *, name: str = "", positions: Positions | None = None
    ) -> Self:
        """Uniform bits, where the ends of each edge ``(u, v, p)`` differ with probability p.

        Parameters
        ----------
        edges
            Triples ``(u, v, p)`` that form a tree or a forest.
        name, positions
            The model's name, and where to draw its variables.

        Returns
        -------
        MarkovTree
            With the states 0 and 1. The first variable named in each tree is its root.

        See Also
        --------
        from_joints

        Examples
        --------
        >>> import aic_graph as ag
        >>> tree = ag.MarkovTree.binary_symmetric([("A", "B", 0.1), ("B", "C", 0.3)])
        >>> round(ag.mutual_information(tree, ["A"], ["B"]), 4)
        0.531
        """
        pairs: list[tuple[Name, Name]] = []
        flips: list[float] = []
        for edge in edges if isinstance(edges, Iterable) else [edges]:
            if not isinstance(edge, Sequence) or len(edge) != 3:
                raise ModelError(f"An edge must be (u, v, flip probability), not {edge!r}.")
            u, v, p = edge
            if not is_number(p) or not 0 <= float(p) <= 1:
                raise ModelError(f"The flip probability of {u!r} – {v!r} must be from 0 to 1, not {p!r}.", v)
            pairs.append((u, v))
            flips.append(float(p))
        flip = np.reshape(flips, (-1, 1, 1))
        channels = np.where(np.eye(2, dtype=bool), 1 - flip, flip)
        tables: dict[Name, Any] = {v: (0.5, 0.5) for pair in pairs for v in pair}
        parents = {}
        for at, parent, child in _rooted(tables, pairs):
            tables[child], parents[child] = channels[at], [parent]
        return cls._from_tables(tables, parents, dict.fromkeys(tables, (0, 1)), name=name, positions=positions)

    @classmethod
    def from_joints(
        cls,
        graph: nx.Graph[Any],
        joints: Mapping[tuple[Name, Name], Any] | None = None,
        states: Mapping[Name, Iterable[Name]] | None = None,
        *,
        marginals: Mapping[Name, Any] | None = None,
        name: str = "",
    ) -> Self:
        """The Markov tree with the given joint distribution on each edge of a networkx forest.

        Parameters
        ----------
        graph
            The forest.
        joints
            For each edge ``(u, v)``, in either order, a matrix with u's states as rows and v's as columns.
            A DataFrame, such as a normalised ``pandas.crosstab``, is read by its labels.
            The default is each edge's ``"joint"`` attribute, with (u, v) as ``graph.edges`` lists it.
        states
            The state names of each variable.
        marginals
            The distribution of each isolated node. The default is its ``"marginal"`` attribute.
        name
            The model's name.

        Returns
        -------
        MarkovTree
            With the variables in the order of the graph's nodes.

        Raises
        ------
        ModelError
            If the graph has a cycle, a joint is missing or invalid, or two joints disagree by more than
            1e-6 on the distribution of the variable that they share.

        See Also
        --------
        binary_symmetric
        """
        if not hasattr(graph, "has_edge"):
            raise ModelError(f"Expected a networkx graph, not a {type(graph).__name__}.")
        pairs = [(u, v) for u, v, *_ in graph.edges]
        if joints is None:
            joints = {(u, v): data["joint"] for u, v, data in graph.edges(data=True) if "joint" in data}
        known, joints = checked_states(states), dict(checked_dict("joints", joints, "edge"))
        for (u, v), given in joints.items():
            if not graph.has_edge(u, v) and not graph.has_edge(v, u):
                raise ModelError(f"There is a joint for {u!r} – {v!r}, which is not an edge of the graph.", u)
            if is_labelled(given):
                joints[u, v] = on_scope(given, (u, v), known, partial(_joint_error, u, v))
        steps = [(parent, child) for _, parent, child in _rooted(graph.nodes, pairs)]
        marginals = checked_dict("marginals", marginals)
        tables: dict[Name, Any] = {v: marginals.get(v, graph.nodes[v].get("marginal")) for v in graph}
        seen: dict[Name, Array] = {}
        for (parent, child), joint in zip(steps, _checked_joints(steps, joints), strict=True):
            rows = joint.sum(axis=1)
            if parent not in seen:
                seen[parent] = tables[parent] = rows
            if rows.shape != seen[parent].shape or np.abs(rows - seen[parent]).max() > SILENT_SLACK:
                raise ModelError(
                    f"The joint of {parent!r} – {child!r} gives {parent!r} the distribution "
                    f"{rows.round(7).tolist()}, but another edge gives it {seen[parent].round(7).tolist()}.",
                    parent,
                )
            seen[child], tables[child] = joint.sum(axis=0), _channel(joint)
        for variable, table in tables.items():
            if table is None:
                raise ModelError(f"{variable!r} is on no edge; give its distribution in `marginals`.", variable)
        return cls._from_tables(tables, {c: [p] for p, c in steps}, known, name=name)

    @classmethod
    def from_pgmpy(cls, model: Any) -> Self:
        """Convert a tree-shaped pgmpy ``DiscreteBayesianNetwork`` or ``DiscreteMarkovNetwork``.

        Parameters
        ----------
        model
            The pgmpy network.

        Returns
        -------
        MarkovTree
            With the same distribution. Potentials become channels.

        See Also
        --------
        to_pgmpy
        """
        if pgmpy_bridge.is_a(model, "DiscreteMarkovNetwork"):
            return cls._from_markov_network(MarkovNetwork.from_pgmpy(model))
        return super().from_pgmpy(model)

    def graph(self) -> nx.Graph[Any]:
        """A new undirected networkx graph of the forest.

        Returns
        -------
        networkx.Graph
            With a node for each variable.

        See Also
        --------
        edges
        """
        return super().graph().to_undirected()

    @classmethod
    def _from_tables(
        cls,
        tables: Mapping[Name, Any],
        parents: Mapping[Name, Sequence[Name]],
        states: Mapping[Name, Iterable[Name]] | None,
        *,
        name: str = "",
        positions: Positions | None = None,
    ) -> Self:
        for child, own in parents.items():
            if len(own) > 1:
                raise ModelError(
                    f"{child!r} has the parents {listing(own)}; in a Markov tree a variable has at most one. "
                    "Use a BayesianNetwork.",
                    child,
                )
        return super()._from_tables(tables, parents, states, name=name, positions=positions)

    @classmethod
    def _from_markov_network(cls, network: MarkovNetwork) -> Self:
        """The Markov tree with the distribution of a Markov network that has no loops.

        From the leaves up, each edge's factor is multiplied by all that lies below the child. Its rows, rescaled to
        sum to 1, are the channel to that child, and their sums are passed on to the parent.
        """
        beliefs = {v: np.zeros(len(network.states(v))) for v in network.variables}  # all in logs
        couplings: dict[tuple[Name, Name], Array] = {}
        steps = [(p, c) for _, p, c in _rooted(network.variables, list(network.graph().edges))]
        for scope, table in network.factors:
            if len(scope) == 1:
                beliefs[scope[0]] += logs.of(table)
            else:
                u, v = scope
                couplings[u, v] = couplings.get((u, v), 0.0) + logs.of(table)
                couplings[v, u] = couplings[u, v].T
        tables: dict[Name, Any] = dict.fromkeys(network.variables)
        for parent, child in reversed(steps):
            weights = couplings[parent, child] + beliefs.pop(child)
            tables[child] = logs.distribution(weights, 1)
            beliefs[parent] += logs.total(weights - logs.finite(weights.max()), 1)
        if any(belief.max() == -np.inf for belief in beliefs.values()):
            raise impossible()
        tables.update({root: logs.distribution(belief) for root, belief in beliefs.items()})
        states = {v: network.states(v) for v in network.variables}
        return cls._from_tables(tables, {c: [p] for p, c in steps}, states, name=network.name)


def _channel(joint: Array) -> Array:
    """Rows rescaled to sum to 1. A row of zeros is never used, and becomes uniform."""
    filled = np.where(joint.any(axis=1, keepdims=True), joint, 1.0)
    return np.asarray(filled / filled.sum(axis=1, keepdims=True))


def _joint_error(u: Name, v: Name, cause: str) -> ModelError:
    return ModelError(f"In the joint of {u!r} – {v!r}: {cause}", v)


def _checked_joints(steps: Sequence[tuple[Name, Name]], joints: Mapping[tuple[Name, Name], Any]) -> list[Array]:
    """The joint of each (parent, child), with the parent's states as rows."""
    families, rows, shapes = [], [], []
    for u, v in steps:
        if (u, v) not in joints and (v, u) not in joints:
            raise ModelError(f"The edge {u!r} – {v!r} has no joint distribution.", v)
        try:
            joint = np.array(joints[u, v], dtype=float) if (u, v) in joints else np.array(joints[v, u], dtype=float).T
        except (TypeError, ValueError):
            joint = np.empty(0)
        if joint.ndim != 2 or not joint.size:
            raise ModelError(f"The joint of {u!r} – {v!r} must be a matrix of numbers.", v)
        # A joint is checked as the one row of a variable whose states are the pairs of states.
        families.append(Family((u, v), tuple(np.ndindex(joint.shape)), (), ()))
        rows.append(joint.reshape(1, -1))
        shapes.append(joint.shape)
    return [row.reshape(shape) for row, shape in zip(normalised(families, rows), shapes, strict=True)]


def _rooted(nodes: Iterable[Name], edges: Sequence[tuple[Name, Name]]) -> Iterator[tuple[int, Name, Name]]:
    """Each edge as (its position, parent, child), parents first. The first node of each tree is its root."""
    index = numbered(nodes)
    names = list(index)
    near: list[list[tuple[int, int]]] = [[] for _ in names]
    for at, (a, b) in enumerate(edges):
        u, v = lookup(index, a), lookup(index, b)
        near[u].append((at, v))
        near[v].append((at, u))
    entered_by: dict[int, int] = {}
    for root in range(len(names)):
        if root in entered_by:
            continue
        entered_by[root] = -1
        queue = [root]
        for u in queue:
            for at, v in near[u]:
                if at == entered_by[u]:
                    continue
                if v in entered_by:
                    raise ModelError(
                        f"The edge {names[u]!r} – {names[v]!r} closes a cycle, which a tree cannot have.",
                        names[v],
                    )
                entered_by[v] = at
                queue.append(v)
                yield at, names[u], names[v]
