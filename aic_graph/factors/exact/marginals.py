"""The distribution of each of many variables, from one pass up an elimination and one back down."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..._bits import mask_of, members
from ...budget import largest_table
from .. import logs, tuning
from ..algebra import Array, Factor, arranged, sum_out
from ..scaled import Scaled, impossible, product
from ..structure import Structure
from .elimination import Eliminator
from .planning import Plan, greedy_plan, plan_elimination


def marginals(structure: Structure, variables: Sequence[int], check_cancelled: Callable[[], None]) -> list[Array]:
    """The distribution of each variable. Raises `OutOfReach` only if one of them is beyond the budget by itself.

    A Bayesian network can be far harder as a whole than the ancestors of any one variable are. Then the two passes
    cover only the potentials, and each other variable gets an elimination of its own.
    """
    found = {v: np.ones(1) for v in variables if structure.sizes.cards[v] == 1}
    sizes, largest = structure.sizes, largest_table()
    for tables in dict.fromkeys([structure.relevant(mask_of(variables)), structure.potentials]):
        scopes = [structure.scopes[t] for t in members(tables)]
        if tables == structure.potentials:  # every query has to sum these, whatever it costs
            plan, affordable = plan_elimination(scopes, 0, sizes, largest, check_cancelled), math.inf
        else:
            plan, affordable = greedy_plan(scopes, 0, sizes, largest, by_fill=False), tuning.CALL_WORK * len(scopes)
        held = plan.widest + sum([sizes[scope] for _, scope in plan.steps])
        if plan.work < affordable and held <= largest:
            found.update(_two_passes([structure.scaled[t] for t in members(tables)], plan, check_cancelled))
            break
    if rest := mask_of(v for v in variables if v not in found):
        eliminator = Eliminator(structure, check_cancelled)
        found |= {v: eliminator.joint([v], largest).normalised() for v in structure.parents_first(rest)}
    return [found[v] for v in variables]


def _two_passes(tables: list[Scaled], plan: Plan, check_cancelled: Callable[[], None]) -> Iterator[tuple[int, Array]]:
    """Each variable of a plan that keeps none, with its distribution."""
    first = len(tables)
    for inputs, scope in plan.steps:
        check_cancelled()
        tables.append(product([tables[i] for i in inputs], members(scope)))
    if tables[-1].logs() == -math.inf:
        raise impossible()
    beliefs: dict[int, Factor] = {len(tables) - 1: ((), np.ones(()))}
    for result, (inputs, kept) in reversed(list(enumerate(plan.steps, first))):
        check_cancelled()
        # Given the variables that a step keeps, those that it sums out depend on its own inputs alone.
        local = product([tables[i] for i in inputs], {v for i in inputs for v in tables[i].scope})
        gone = tuple([axis for axis, v in enumerate(local.scope) if not kept >> v & 1])
        joint = local.scope, logs.distribution(local.logs(), gone) * arranged(beliefs.pop(result), local.scope)
        beliefs |= {i: sum_out(joint, tables[i].scope) for i in inputs if i >= first}
        for v in (local.scope[axis] for axis in gone):
            weights = sum_out(joint, [v])[1]
            yield v, weights / weights.sum()
