"""Products and sums of dense tables."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..budget import OutOfReach, largest_table

Array: TypeAlias = NDArray[np.float64]
Factor: TypeAlias = tuple[tuple[int, ...], Array]
"""The variable on each axis, and the table."""

TINY = np.finfo(np.float64).tiny
"""Added to a probability, it keeps the logarithm of zero finite."""

_SMALL = 5000  # up to this many multiplications, one einsum call beats a chain of matrix products
_MOST_OPERANDS = 16


def contract(factors: Sequence[Factor], keep: Collection[int]) -> Factor:
    """The product of ``factors``, summed over every variable not in ``keep``. Its axes are in no set order.

    Raises `OutOfReach` before allocating a table beyond the memory budget.
    """
    if not factors:
        return (), np.ones(())
    cards: dict[int, int] = {}
    for scope, table in factors:
        cards.update(zip(scope, table.shape, strict=True))
    if math.prod(cards.values()) * len(factors) <= _SMALL and len(factors) <= _MOST_OPERANDS:
        label = {v: i for i, v in enumerate(cards)}
        operands: list[Any] = []
        for scope, table in factors:
            operands += table, [label[v] for v in scope]
        out = tuple([v for v in cards if v in keep])
        return out, np.asarray(np.einsum(*operands, [label[v] for v in out]))
    pool = list(factors)
    while len(pool) > 1:
        uses = Counter(v for scope, _ in pool for v in scope)
        smallest = pool.pop(min(range(len(pool)), key=lambda i: pool[i][1].size))
        own = set(smallest[0])
        scopes = [
            {v for v in own.union(scope) if v in keep or uses[v] > (v in own) + (v in scope)} for scope, _ in pool
        ]
        sizes = [math.prod([cards[v] for v in scope]) for scope in scopes]
        best = min(range(len(pool)), key=lambda i: sizes[i] - pool[i][1].size)
        if sizes[best] > largest_table():
            raise OutOfReach(sizes[best])
        pool[best] = _pair(smallest, pool[best], scopes[best], cards)
    return sum_out(pool[0], keep)


def sum_out(factor: Factor, keep: Collection[int]) -> Factor:
    """One table summed over every variable not in ``keep``."""
    scope, table = factor
    out = tuple([v for v in scope if v in keep])
    if len(out) == len(scope):
        return factor
    gone = [v for v in scope if v not in keep]
    cards = dict(zip(scope, table.shape, strict=True))
    if keep and scope[-1] in keep:  # a matrix product is much quicker than ndarray.sum over many short axes
        matrix = _grouped(factor, cards, gone, out)
        return out, (np.ones(len(matrix)) @ matrix).reshape([cards[v] for v in out])
    matrix = _grouped(factor, cards, out, gone)
    return out, (matrix @ np.ones(matrix.shape[1])).reshape([cards[v] for v in out])


def arranged(factor: Factor, scope: Sequence[int]) -> Array:
    """A view of a table with the axes of ``scope``, of length 1 for the variables that it lacks."""
    own, table = factor
    ordered = table.transpose([own.index(v) for v in scope if v in own])
    return np.asarray(ordered[tuple(slice(None) if v in own else None for v in scope)])


def _pair(a: Factor, b: Factor, keep: Collection[int], cards: dict[int, int]) -> Factor:
    """The product of two tables as one batched matrix product."""
    a, b = sum_out(a, {*keep, *b[0]}), sum_out(b, {*keep, *a[0]})
    batch = [v for v in b[0] if v in a[0] and v in keep]
    inner = [v for v in b[0] if v in a[0] and v not in keep]
    left = [v for v in a[0] if v not in b[0]]
    right = [v for v in b[0] if v not in a[0]]
    x, y = _grouped(a, cards, batch, left, inner), _grouped(b, cards, batch, inner, right)
    scope = (*batch, *left, *right)
    return scope, (x @ y if inner else x * y).reshape([cards[v] for v in scope])


def _grouped(factor: Factor, cards: dict[int, int], *axes: Sequence[int]) -> Array:
    """A table with each list of variables in ``axes`` flattened to one axis."""
    scope, table = factor
    order = [scope.index(v) for axis in axes for v in axis]
    return table.transpose(order).reshape([math.prod([cards[v] for v in axis]) for axis in axes])
