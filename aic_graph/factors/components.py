"""Splitting a network at its cut vertices."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from graphlib import TopologicalSorter
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from ..budget import largest_table
from . import logs
from .algebra import Array, Factor
from .directing import as_potentials
from .exact.elimination import Eliminator
from .exact.marginals import marginals
from .network import Network
from .structure import Structure


class _Component(NamedTuple):
    """A biconnected component, with tables over the variable numbers of the whole network."""

    variables: list[int]
    conditionals: dict[int, Factor]
    potentials: list[Factor]


def split(network: Network, check_cancelled: Callable[[], None]) -> list[tuple[list[int], Network]]:
    """The biconnected components of the moral graph, each with a network for its own variables' distribution.

    What lies beyond a cut vertex acts on a component only through one table on that vertex. One pass to the
    root of the tree of components and one back find those tables.
    """
    graph: nx.Graph[int] = nx.Graph()
    for scope, _ in (*network.potentials, *network.conditionals.values()):
        graph.add_edges_from((u, v) for i, u in enumerate(scope) for v in scope[:i])
    found: Iterable[Any] = nx.biconnected_components(graph)
    parts = [_Component(sorted(each), {}, []) for each in found]
    homes: dict[int, set[int]] = defaultdict(set)
    for k, part in enumerate(parts):
        for v in part.variables:
            homes[v].add(k)

    def home(scope: Sequence[int]) -> int:
        return next(iter(homes[scope[0]] if len(scope) == 1 else homes[scope[0]] & homes[scope[1]]))

    for scope, table in network.potentials:
        if scope[0] in homes:
            parts[home(scope)].potentials.append((scope, table))
    rank = {v: i for i, v in enumerate(network.conditionals)}

    def local(part: _Component) -> Network:
        check_cancelled()
        number = {v: i for i, v in enumerate(part.variables)}

        def renumbered(factor: Factor) -> Factor:
            return tuple([number[v] for v in factor[0]]), factor[1]

        conditionals = {
            number[v]: renumbered(part.conditionals[v]) for v in sorted(part.conditionals, key=rank.__getitem__)
        }
        return Network.of([network.cards[v] for v in part.variables], conditionals, map(renumbered, part.potentials))

    def distributions(part: _Component, variables: list[int]) -> dict[int, Array]:
        if not variables:
            return {}
        found = marginals(Structure(local(part)), [part.variables.index(v) for v in variables], check_cancelled)
        return dict(zip(variables, found, strict=True))

    def log_weights(part: _Component, v: int) -> Array:
        """Unlike a distribution, these keep the unlikeliest states, which the other components may favour."""
        own = {u: i for i, u in enumerate(part.variables)}
        potentials = [(tuple([own[u] for u in scope]), table) for scope, table in part.potentials]
        structure = Structure(Network([network.cards[u] for u in own], {}, potentials))
        return Eliminator(structure, check_cancelled).joint([own[v]], largest_table()).logs()

    if network.potentials:
        _share_potentials(network, parts, homes, distributions, log_weights)

    # A cut vertex with a conditional is, in the components that lack that table, a root with its marginal.
    waits_for: dict[int, set[int]] = {k: set() for k in range(len(parts))}
    owed: dict[int, list[int]] = defaultdict(list)
    for v, factor in network.conditionals.items():
        for k in homes.get(v, ()) if len(factor[0]) == 1 else [home(factor[0])]:
            parts[k].conditionals[v] = factor
        if len(factor[0]) > 1 and len(homes[v]) > 1:
            owed[owner := home(factor[0])].append(v)
            for k in homes[v] - {owner}:
                waits_for[k].add(owner)
    for k in TopologicalSorter(waits_for).static_order():
        for v, prior in distributions(parts[k], owed[k]).items():
            for other in homes[v] - {k}:
                parts[other].conditionals[v] = (v,), prior
    return [(part.variables, local(part)) for part in parts]


def _share_potentials(
    network: Network,
    parts: list[_Component],
    homes: dict[int, set[int]],
    distributions: Callable[[_Component, list[int]], dict[int, Array]],
    log_weights: Callable[[_Component, int], Array],
) -> None:
    """Give each component a potential on each of its cut vertices that has no conditional."""
    cuts = [[v for v in part.variables if len(homes[v]) > 1 and v not in network.conditionals] for part in parts]
    links: list[tuple[int, int, int]] = []  # (upper component, cut vertex, lower component), from the roots down
    reached: set[int] = set()
    crossed: set[int] = set()
    for root in range(len(parts)):
        queue = [] if root in reached else [root]
        for k in queue:
            reached.add(k)
            parts[k].potentials.extend(((v,), np.ones(network.cards[v])) for v in cuts[k])
            for v in set(cuts[k]) - crossed:
                crossed.add(v)
                links += [(k, v, lower) for lower in homes[v] - {k}]
                queue += homes[v] - {k}
    upwards = {}
    for upper, v, lower in reversed(links):
        upwards[lower] = log_weights(parts[lower], v)
        parts[upper].potentials.extend(as_potentials(((v,), upwards[lower])))
    beliefs: dict[int, Array] = {}
    for upper, v, lower in links:
        if v not in beliefs:
            beliefs |= distributions(parts[upper], [u for u in cuts[upper] if u not in beliefs])
        rest = logs.of(beliefs[v]) - logs.finite(upwards[lower])
        parts[lower].potentials.extend(as_potentials(((v,), rest)))
