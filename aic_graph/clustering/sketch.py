"""A tree of merges chosen by estimates, with proved bounds on each merge."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Sequence
from dataclasses import dataclass

from .._bits import lowest, members
from ..budget import OutOfReach
from ..oracles.protocol import CHEAP, Oracle
from .ceilings import bounded_gains, family_ceiling
from .forest import Forest
from .insertion import Node
from .intervals import Step
from .layers import Judge
from .level import TOLERANCE
from .request import Tick
from .screening import Screen

_FEW = 12
_GUESSES = 600  # in one repair


@dataclass
class Sketch:
    """A complete tree over all variables. Its ``steps`` have each merge after those of its parts."""

    oracle: Oracle
    steps: list[Step]
    parts: list[list[int]]
    floor: float
    """Of a merge below this, it is enough to know that it is."""

    @classmethod
    def grow(cls, oracle: Oracle, budget: float, tick: Tick, repair: bool = True, floor: float = -math.inf) -> Sketch:
        """Join the variables as the exact method does, with lower bounds for the gains beyond ``budget``.

        A repair that would rest on many such guesses is not worth its time, and the pair is merged as it is.
        Without ``repair``, every pair is.
        """
        guesses = allowed = 0

        def gains(start: int, masks: Sequence[int], wanted: float) -> list[float]:
            nonlocal guesses
            tick()
            try:
                return oracle.gains(start, masks, min(budget, wanted))
            except OutOfReach:
                if wanted < budget or guesses >= allowed:
                    raise
                guesses += 1
                return bounded_gains(oracle.at_least, start, masks, budget, tick)

        cheap = min(budget, CHEAP)
        screen = Screen(oracle, floor, Judge(gains, lambda a, b: oracle.at_least(a, b, cheap)), budget, tick)
        forest = Forest(oracle, cheap, tick, lazy=floor > -math.inf)
        while pair := forest.next_pair(floor):
            value, a, b = pair
            union = Node(min(value, a.gamma, b.gamma) - 2 * TOLERANCE, (a, b))
            if repair:
                allowed = guesses + _GUESSES
                with contextlib.suppress(OutOfReach):
                    union = screen.join(a, b)
            forest.replace(pair, union)
        return cls.of(oracle, forest.tree(floor), repair and not guesses, floor)

    @classmethod
    def of(cls, oracle: Oracle, root: Node, exact: bool, floor: float = -math.inf) -> Sketch:
        """The sketch of a tree: with its own values if it is exact, and otherwise with the roughest bounds."""
        nodes = list(root.merges())[::-1]
        position = {node.mask: i for i, node in enumerate(nodes)}
        ceilings = [] if exact else oracle.variable_ceilings()

        def bounds(node: Node) -> tuple[float, float]:
            if exact:
                return (node.gamma, node.gamma) if node.gamma > floor + TOLERANCE else (0.0, floor)
            # A block adds to a group at most what its variables can, and a group's first block adds nothing.
            return 0.0, sorted(sum(ceilings[v] for v in members(part.mask)) for part in node.parts)[-2]

        steps = [
            Step(
                tuple(lowest(part.mask) for part in node.parts),
                [position[part.mask] for part in node.parts if part.parts],
                *bounds(node),
            )
            for node in nodes
        ]
        return cls(oracle, steps, [[part.mask for part in node.parts] for node in nodes], floor)

    @property
    def loose(self) -> int:
        """The number of merges whose bounds have not met."""
        return sum(step.upper - max(step.lower, self.floor) > TOLERANCE for step in self.steps)

    @property
    def promising(self) -> bool:
        """Whether so few merges are loose that more work may well prove them all."""
        return self.loose <= _FEW

    def tighten(self, budget: float, tick: Tick) -> None:
        """Narrow each merge's bounds, highest ceiling first. It may be stopped at any point."""
        for step, parts in sorted(zip(self.steps, self.parts, strict=True), key=lambda each: -each[0].upper):
            if step.upper - max(step.lower, self.floor) <= TOLERANCE:
                continue
            gains = bounded_gains(self.oracle.at_least, parts[0], parts[1:], budget, tick)
            step.lower = max(step.lower, sum(gains) / len(gains))
            if len(parts) == 2:
                ceiling = self.oracle.at_most(parts[0], parts[1], budget)
            else:
                ceiling = family_ceiling(self.oracle, parts, budget, tick, max(step.lower, self.floor))
            step.upper = max(step.lower, min(step.upper, ceiling))
