"""The stages of the sampled method, over all the components of a source. docs/sampled.md explains them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence

import numpy as np

from ..._random import generator
from ...budget import OutOfReach, largest_table, refusal
from ...errors import MemoryBudgetExceeded, TimeLimitExceeded
from ...hierarchy.level import TOLERANCE, Level
from ...hierarchy.ties import tied_levels
from ...oracles.network.sampled import SampledOracle
from ...oracles.protocol import NetworkView
from ..context import Deadline, Request, SearchContext, SearchInterrupted
from . import tuning
from .component import SampledSearch
from .exact_first import exact_merges
from .work_budget import WorkBudget


def sampled_levels(context: SearchContext, request: Request) -> list[Level]:
    """The levels above the request's floor, of a source that has a `network_view`. They are exact if that is cheap.

    Raises
    ------
    BudgetExceeded
        If the network is too wide to sample, or the time runs out before there is one complete tree.
    """
    size, rng, floor = context.oracle.size, generator(request.seed), request.floor
    deadline = None if request.time_limit is None else Deadline(request.time_limit)
    if deadline:
        context = context.until(deadline)
    budget = WorkBudget(deadline, context.check_cancelled, request.merged, size - 1)
    exact, hard = _exact_components(context, floor, budget)
    if not hard:
        return list(tied_levels(size, sorted(exact, key=lambda merge: -merge.gamma), floor))
    searches = [_first_tree(variables, view, rng, budget, floor) for variables, view in hard]

    def levels() -> list[Level]:
        return _estimated_levels(size, exact + [merge for each in searches for merge in each.merges()], floor)

    try:
        last_round, unsettled = _improve(searches, budget), searches
        for _ in range(tuning.SETTLING_ATTEMPTS):
            _settle(unsettled, budget, last_round)
            _value(unsettled, budget)
            if budget.past(budget.settling_work, tuning.SEARCH_CLOCK):
                break
            # The final values may pool two merges, and so leave a new one in doubt.
            unsettled = [search for search in unsettled if search.resume()]
    except KeyboardInterrupt:
        raise SearchInterrupted(levels) from None
    return levels()


def _exact_components(
    context: SearchContext, floor: float, budget: WorkBudget
) -> tuple[list[Level], list[tuple[Sequence[int], NetworkView]]]:
    """The merges of the components that are cheap, and the variables and network of each of the others."""
    exact, hard = [], []
    for variables, own in context.components():
        merges = exact_merges(own, floor, budget)
        if merges is None:
            view = own.oracle.network_view()
            assert view, "the components of a network are networks"
            hard.append((variables, view))
        else:
            exact += [merge.renumbered(variables) for merge in merges]
    return exact, hard


def _first_tree(
    variables: Sequence[int], view: NetworkView, rng: np.random.Generator, budget: WorkBudget, floor: float
) -> SampledSearch:
    """Begin the search of a component. If it cannot have a first tree, raise a refusal that says why."""
    most_entries = max(tuning.ENTRIES_PER_SECOND * budget.seconds, tuning.ALWAYS_TRIED)
    why = "This model is too densely connected for sampling: its treewidth is too large."
    try:
        oracle = SampledOracle(view, rng, budget.spend, most_entries)
    except OutOfReach as error:
        raise MemoryBudgetExceeded(f"{why} {refusal(error.args[0], 'Drawing a sample')}") from None
    try:
        return SampledSearch(variables, oracle, budget, floor)
    except OutOfReach as error:
        entries, what = error.args[0], "Summing out the hidden variables of a few samples"
        if entries <= most_entries or entries > largest_table():
            raise MemoryBudgetExceeded(f"{why} {refusal(entries, what)}") from None
        raise TimeLimitExceeded(
            f"{why} {what} needs a table of {entries:,} entries, and many such sums would not fit in "
            f"{budget.allowance}."
        ) from None


def _improve(searches: Sequence[SampledSearch], budget: WorkBudget) -> int:
    """Go through the rounds while the planned work lasts, and return the number of the last one."""
    for number, round_ in enumerate(tuning.ROUNDS):
        began = budget.work
        with budget.until(tuning.SEARCH_WORK if number else tuning.FIRST_PEELING_WORK, tuning.SEARCH_CLOCK):
            for search in searches:
                search.peel(round_)
        peeling, left = budget.work - began, tuning.SEARCH_WORK - budget.work
        end = budget.work + tuning.ROUND_SHARE * left
        # The merges in doubt come first. Without a time limit they may take overtime, since work on a search that is
        # cut short is lost. The others get a second look only with the work that is left.
        with budget.until(end if budget.deadline else tuning.OVERTIME_WORK, tuning.SEARCH_CLOCK):
            for most_parts, search in itertools.product(tuning.THOROUGH_SIZES, searches):
                search.settle(round_, most_parts)
        with budget.until(end, tuning.SEARCH_CLOCK):
            for most_parts, search in itertools.product(tuning.THOROUGH_SIZES, searches):
                search.search(round_, most_parts)
        if budget.past(tuning.SEARCH_WORK - tuning.ROUND_GROWTH * peeling, tuning.SEARCH_CLOCK):
            break
    return number


def _settle(searches: Sequence[SampledSearch], budget: WorkBudget, first_round: int) -> None:
    """Search the merges that are still in doubt, on ever more samples. Without a time limit, this may take overtime."""
    with budget.until(budget.settling_work, tuning.SEARCH_CLOCK):
        for round_ in (*tuning.ROUNDS[first_round:], *tuning.SETTLING_ROUNDS):
            for most_parts, search in itertools.product(tuning.THOROUGH_SIZES, searches):
                search.settle(round_, most_parts)


def _value(searches: Sequence[SampledSearch], budget: WorkBudget) -> None:
    """Value the merges in passes, until their errors are small enough or the work is spent.

    A pass takes up to four times the samples of the one before, if there seems to be enough work left to finish it.
    """
    end = tuning.VALUE_WORK if budget.deadline else max(tuning.VALUE_WORK, budget.work + tuning.OVERTIME_VALUE_WORK)
    samples, end_of_pass, needed = tuning.ROUNDS[0].samples, budget.work + tuning.FIRST_VALUE_WORK, True
    while needed:
        began, needed = budget.work, False
        with budget.until(end_of_pass, tuning.VALUE_CLOCK):
            needed = sum(search.value(samples) for search in searches) > 0
        end_of_pass, taken = end, budget.work - began
        growth = next((growth for growth in (4, 2) if budget.work + growth * taken < end), 1)
        samples = min(tuning.MOST_SAMPLES, samples * growth)


def _estimated_levels(size: int, merges: list[Level], floor: float) -> list[Level]:
    """The levels of some merges, all marked as estimates.

    Even a merge of an exact component is not proved, since it may have a part, or a rival, that is only estimated.
    """
    merges.sort(key=lambda merge: -merge.gamma)
    levels = list(tied_levels(size, merges, floor))
    # The merges that these levels leave out are in the level at 0, or else below the floor.
    rest = [merge for merge in merges if merge.gamma <= max(floor, TOLERANCE)]
    rest_settled = all(merge.settled for merge in rest)
    if levels and levels[-1].gamma == 0:
        error = max((merge.standard_error or 0.0 for merge in rest), default=0.0)
        levels[-1] = levels[-1]._replace(standard_error=error, settled=rest_settled)
    elif not (levels and rest_settled):
        # A level that merges nothing stands for those below the floor, to say that one above it may be missing.
        levels.append(Level(floor, (), settled=rest_settled))
    return [level._replace(bounds=(0.0, math.inf), standard_error=level.standard_error or 0.0) for level in levels]
