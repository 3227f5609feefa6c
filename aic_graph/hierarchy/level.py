"""One step of the agglomeration, as every method reports it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

TOLERANCE = 1e-9
"""Values of γ, in bits, that differ by no more than this are one level."""


class Level(NamedTuple):
    """The groups of blocks that merge at one critical value.

    A group names each of its blocks by any one variable index in it. Groups that share a block are joined.
    A level that is not exact has in ``bounds`` an interval proved to contain the best value of the step.
    A level of the sampled method has a ``standard_error``; its ``bounds`` are still only what is proved.
    It is not ``settled`` if the search for a better group inside one of its merges was cut short.
    ``settled`` is None for a level from a file that did not record this.
    """

    gamma: float
    groups: tuple[tuple[int, ...], ...]
    bounds: tuple[float, float] | None = None
    standard_error: float | None = None
    settled: bool | None = True

    def renumbered(self, variables: Sequence[int]) -> Level:
        """The same level with ``variables[v]`` in the place of each v."""
        return self._replace(groups=tuple(tuple(variables[v] for v in group) for group in self.groups))
