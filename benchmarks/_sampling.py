"""What the benchmarks of the sampled method share."""

import time
import types
import warnings
from unittest import mock

import numpy as np
from _measure import cpu_timed

import aic_graph as ag
from aic_graph.clustering import context
from aic_graph.clustering.sampled import search, tuning

KNOWN = [name for name in ag.examples.BNLEARN if not name.startswith(("munin", "link", "diabetes"))]
"""The 17 discrete bnlearn networks that the exact method can cluster."""


def sampling_forced():
    """No component is tried exactly, and no value is summed exactly."""
    rounds = {
        name: tuple(each._replace(exact_states=0) for each in getattr(tuning, name))
        for name in ("ROUNDS", "SETTLING_ROUNDS")
    }
    return mock.patch.multiple(tuning, EXACT_WORK=0, VALUE_STATES=0, **rounds)


def sampled_run(model, seed, time_limit):
    """The hierarchy, its CPU time, and its nominal time. The limit is on CPU time, so other processes do not matter."""
    budgets, make_budget = [], search.WorkBudget

    def recorded_budget(*arguments):
        budgets.append(make_budget(*arguments))
        return budgets[-1]

    with (
        mock.patch.object(context, "time", types.SimpleNamespace(monotonic=time.process_time)),
        mock.patch.object(search, "WorkBudget", recorded_budget),
        warnings.catch_warnings(action="ignore", category=ag.AICWarning),
    ):
        seconds, hierarchy = cpu_timed(
            lambda: ag.cluster(model, method="sampled", seed=seed, time_limit=time_limit, progress=False)
        )
    return hierarchy, seconds, sum(budget.work * budget.seconds for budget in budgets)


def joins(hierarchy, attribute="gamma"):
    """For each two variables, an attribute of the merge that joins them, as a matrix."""
    place = {name: i for i, name in enumerate(hierarchy.variables)}
    values = np.full((len(place), len(place)), np.inf)
    for merge in reversed(hierarchy.merges):
        members = [place[name] for name in merge.cluster]
        values[np.ix_(members, members)] = getattr(merge, attribute)
    return values
