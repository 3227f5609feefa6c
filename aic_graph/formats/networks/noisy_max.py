"""The full table of a noisy-MAX node."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...factors.algebra import Array


def expanded(leak: Array, draws: Iterable[Array]) -> Array:
    """Each parent, and a leak, draws a state by itself; the variable takes the earliest of them in its list.

    ``draws`` has an array for each parent, with a distribution for each of its states.
    """
    table = leak
    for own in draws:
        table = _earlier(table[..., None, :], own)
    return table


def _earlier(a: Array, b: Array) -> Array:
    """The distribution of the earlier of two independent states. It never subtracts, so tiny values stay exact."""

    def later(p: Array) -> Array:
        tails = np.zeros_like(p)
        tails[..., :-1] = p[..., :0:-1].cumsum(axis=-1)[..., ::-1]
        return tails

    return a * (b + later(b)) + later(a) * b
