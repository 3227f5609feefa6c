"""Joining two hierarchies into the exact hierarchy of their union.

A tree of merges is the true hierarchy of its variables as soon as (1) γ falls from each merge to the next above
it, and (2) no part of a multiway merge shares more, per block, than the whole merge does. So two true hierarchies
whose roots share less than either root's γ simply get a new root. Otherwise the join is *repaired*: one tree is
inserted into the other, from the top down, only as deep as (1) fails. docs/method.md has the proofs.

At or below a *floor* a tree need not be the true hierarchy. It is enough that no parts of a merge there share more
than the floor, and upper bounds can show that. Such a merge is *loose*: its γ only says which merge to open first.
"""

from __future__ import annotations

import contextlib
import math
from collections.abc import Generator, Iterable
from typing import TypeAlias, cast

from ..._bits import without
from ...budget import OutOfReach
from ...hierarchy.level import TOLERANCE
from .. import tuning
from .ceilings import shed_by_bounds
from .gains import GainEvaluator
from .principal_sequence import Layers, principal_sequence
from .tree import Pair, Subtree

_Insertion: TypeAlias = Generator["_Insertion", list[Subtree], list[Subtree]]
"""Work that returns some trees. It yields each further insertion that it needs, and is sent the result."""

_GAP = 2 * TOLERANCE  # between two γs that are surely not tied


class FloorJoiner:
    """Joins that above ``floor`` are as exact as the evaluator's gains. The floor may be raised between joins."""

    def __init__(self, evaluator: GainEvaluator, floor: float = -math.inf) -> None:
        self.evaluator, self.floor = evaluator, floor

    def join(self, pair: Pair) -> Subtree:
        """The tree of the union of two trees. It costs one gain if they need no repair."""
        opens_first, anchor = sorted((pair.a, pair.b), key=lambda node: node.gamma)
        # Insertions nest as deep as the trees are, which may be deeper than Python recurses.
        running, result = [self._insert([opens_first], anchor, -math.inf)], None
        while running:
            try:
                running.append(next(running[-1]) if result is None else running[-1].send(result))
                result = None
            except StopIteration as finished:
                running.pop()
                result = finished.value
        return cast("list[Subtree]", result)[0]

    def _insert(self, forest: list[Subtree], anchor: Subtree, start: float) -> _Insertion:
        """The blocks at γ = ``start`` of a forest with one more tree. No trees of ``forest`` merge above ``start``.

        So any new merge involves the anchor. Raise γ from the start, and follow the blocks still in its cluster.
        """
        inside, outside, gamma = forest, [], start
        shed: list[tuple[float, list[Subtree]]] = []
        while inside:
            # Up to the γ at which one of them opens, the blocks are atoms, and leave the cluster in layers.
            opening = min(node.gamma for node in (anchor, *inside))
            staying = {node.mask: node for node in inside}
            for leaves_at, masks in self._layers(anchor.mask, list(staying), gamma, opening, inside is not forest):
                layer = [staying.pop(mask) for mask in masks]
                if leaves_at > start + TOLERANCE:
                    shed.append((leaves_at, layer))
                else:
                    outside += layer
            inside, gamma = list(staying.values()), min(opening, self.floor) if self._is_loose(opening) else opening
            if inside and anchor.gamma <= gamma + TOLERANCE:
                # The anchor itself opens. Above here its parts and the blocks inside are two forests.
                fewer, blocks = sorted((inside, anchor.parts), key=len)
                for node in fewer:
                    blocks = yield self._insert(blocks, node, -math.inf if self._is_loose(gamma) else gamma)
                anchor = self._merged(gamma, blocks)
                break
            inside = _opened(inside, gamma)
            ahead, parts = self._opened_ahead(anchor, inside, gamma)
            if ahead > gamma:
                # One base then serves for all the openings on the way. The few blocks that leave sooner come next.
                *sooner, anchor = yield self._insert(parts, anchor, ahead)
                inside = _within(inside, sum(node.mask for node in sooner))
        for leaves_at, layer in reversed(shed):
            anchor = self._merged(leaves_at, [anchor, *layer])
        return [*outside, anchor]

    def _opened_ahead(self, anchor: Subtree, inside: list[Subtree], gamma: float) -> tuple[float, list[Subtree]]:
        """The last opening below the mean gain, which the anchor's cluster outlasts, and the blocks there."""
        if len(inside) >= tuning.OPENING_AHEAD and not self._is_loose(gamma):
            with contextlib.suppress(OutOfReach):
                total = sum(self.evaluator.gains(anchor.mask, [node.mask for node in inside], tuning.EASY_STATES))
                while (lowest := min(node.gamma for node in inside)) < min(total / len(inside), anchor.gamma) - _GAP:
                    parts = _opened(inside, lowest)
                    total, gamma, inside = total + lowest * (len(parts) - len(inside)), lowest, parts
        return gamma, inside

    def _layers(self, anchor: int, blocks: list[int], gamma: float, opening: float, opened: bool) -> Layers:
        """The layers that leave the anchor's cluster as γ rises from ``gamma`` to ``opening``, outermost first.

        Blocks that were ``opened`` at ``gamma`` are all in the cluster there.
        """
        layers: Layers = []
        if self.floor > -math.inf and self._is_loose(gamma):
            # To leave a block in costs only time here, so a hard gain can wait until a loose merge is opened.
            context = self.evaluator.context.within(tuning.SCREENING_STATES)
            try:
                layers = principal_sequence(GainEvaluator(context), anchor, blocks, self.floor)
            except OutOfReach:
                layers = [shed_by_bounds(context, anchor, blocks, self.floor)]
            blocks = without(blocks, sum(block for _, layer in layers for block in layer))
        if not self._is_loose(opening):
            known = gamma if opened and not self._is_loose(gamma) else -math.inf
            layers += principal_sequence(self.evaluator, anchor, blocks, opening, known)
        return layers

    def _is_loose(self, gamma: float) -> bool:
        return gamma <= self.floor + TOLERANCE

    def _merged(self, gamma: float, parts: list[Subtree]) -> Subtree:
        """A loose merge, or a true one, which takes in the parts that merge at the same γ."""
        if len(parts) == 1:
            return parts[0]
        return (
            Subtree(min(gamma, self.floor), parts) if self._is_loose(gamma) else Subtree(gamma, _opened(parts, gamma))
        )


def _opened(nodes: Iterable[Subtree], gamma: float) -> list[Subtree]:
    """The nodes, with each that does not merge above ``gamma`` replaced by its parts."""
    return [part for node in nodes for part in (node.parts if node.gamma <= gamma + TOLERANCE else (node,))]


def _within(nodes: Iterable[Subtree], variables: int) -> list[Subtree]:
    """The largest subtrees of some trees that lie within ``variables``."""
    found, stack = [], list(nodes)
    while stack:
        node = stack.pop()
        if node.mask & variables == node.mask:
            found.append(node)
        elif node.mask & variables:
            stack += node.parts
    return found
