"""Writing a product of tables as a chain of conditional distributions, from which exact samples can be drawn.

Variable elimination goes forwards, and each of its steps then gives some conditionals on the way back.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ..._bits import mask_of, members
from ...budget import largest_table, refusal
from .. import logs
from ..algebra import Factor, arranged
from ..network import Network
from ..scaled import Scaled, impossible, product
from .planning import Sizes, plan_elimination


def conditionals(network: Network) -> Iterator[Factor]:
    """For each variable with several states, its distribution given some earlier ones, with itself on the last axis.

    Their product is exactly the network's distribution. Raises `MemoryBudgetExceeded` if they are too large.
    """
    if network.potentials:
        yield from _of_potentials(network.potentials, Sizes(network.cards))
    yield from network.conditionals.values()


def _of_potentials(potentials: Sequence[Factor], sizes: Sizes) -> Iterator[Factor]:
    plan = plan_elimination([mask_of(scope) for scope, _ in potentials], 0, sizes, largest_table())
    # The result of every step is kept for the way back, beside the product of one step at a time.
    held = max(plan.peak, plan.widest) + sum(sizes[scope] for _, scope in plan.steps)
    if held > largest_table():
        raise refusal(held, "An exact sample")
    tables = [Scaled.of(potential) for potential in potentials]
    for inputs, kept in plan.steps:
        tables.append(product([tables[i] for i in inputs], members(kept)))
    if tables[-1].logs() == -math.inf:
        raise impossible()
    # Given the variables that a step keeps, those that it sums out depend on its own inputs alone.
    for inputs, kept in reversed(plan.steps):
        summed = sorted({v for i in inputs for v in tables[i].scope} - set(members(kept)))
        scope = (*members(kept), *summed)
        local = product([tables[i] for i in inputs], scope)
        yield from _chain((scope, arranged((local.scope, local.logs()), scope)), len(summed))


def _chain(log_table: Factor, count: int) -> list[Factor]:
    """The chain rule: each of a table's last ``count`` variables, given all the variables before it."""
    scope, table = log_table
    chain = []
    for _ in range(count):
        chain.append((scope, logs.distribution(table, -1)))
        scope, table = scope[:-1], logs.total(table, -1)
    return chain[::-1]
