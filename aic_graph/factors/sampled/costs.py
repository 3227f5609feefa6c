"""The cost model of the sampled method: how long each kind of work takes, in nominal microseconds.

The method plans by adding up these costs and not by reading the clock, so that one seed gives one result on any
machine. A cost changes only how much gets done within a time limit. It biases no value.

The figures are round estimates for one core of the machine of docs/performance.md, with CPython 3.11 and NumPy 2.
A fixed cost is mostly the interpreter's and NumPy's overhead for one call, and the others are NumPy's inner loops.
They are checked together, not one by one: ``python benchmarks/sampled.py`` prints each network's CPU time beside
its nominal time. Their ratio depends on the machine, but should be much the same on every network. If a change to the
code moves it on some networks only, change the costs of that code.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

Spend: TypeAlias = Callable[[float], None]
"""A function that is told of work, in nominal microseconds, before the work is done. It may raise, to cancel."""

# Drawing samples (sampling.py)
BUCKET = 100
"""For each variable of the potentials, to multiply its tables and sum it out, once for all draws."""
BUCKET_PER_ENTRY = 1 / 50
"""For each entry of those tables."""
DRAW = 80
"""For each variable, in each draw."""
DRAW_PER_SAMPLE = 35 / 1000
"""For each sample of it, mostly to sort the samples into strata."""
DRAW_PER_WEIGHT = 1 / 1000
"""For each weight that is looked up: samples × states × tables."""

# Planning a sum (plans.py)
PLAN = 10
"""For each plan that is tried."""
PLAN_IN_ORDER = 8
"""For each table, when the plan follows the order of the whole network."""
PLAN_BY_SIZE = 15
"""For each table, when the plan takes the smallest result first."""
PLAN_BY_FILL = 300
"""For each table, when the plan takes the least fill first."""
PLANNED_WORK_PER_MICROSECOND = 30
"""How much of a plan's ``work`` is done in a microsecond, for the usual thousand samples."""

# Doing a sum on samples (terms.py)
LOOKUP = 30
"""For each table of the network, to find the row of each sample."""
LOOKUP_PER_ENTRY = 1 / 300
"""For each entry of that table, which is transposed."""
PRODUCT = 35
"""For each product of two tables."""
ROWS_PER_SAMPLE = 1 / 200
"""For each sample, in a lookup or a product, to find the samples that share a row."""
PRODUCT_PER_ENTRY = 1 / 900
"""For each entry that a product reads or writes."""
PRODUCT_PER_MULTIPLICATION = 1 / 20_000
"""For each multiplication in it. They are cheap, since they run in single precision through BLAS or einsum."""

# Answering a question (oracles/network/sampled.py)
QUESTION = 10
"""For each mutual information that is asked for, even one that is remembered."""
ESTIMATE = 80
"""For each new answer, to find its terms and add them up."""
ESTIMATE_PER_TABLE = 1
"""For each table of those terms."""
EXACT_STEP = 100
"""For each step of a term that is summed exactly."""

# The exact search, which is tried first (clustering/sampled/exact_first.py)
EXACT_CHECK = 60
"""For each of its checks for cancellation. Its work on small terms is counted by them."""
EXACT_GAIN = {1 << 14: 0, 1 << 17: 1300, 1 << 20: 10_000, 1 << 23: 150_000, 1 << 25: 2_500_000}
"""For a gain whose terms have up to so many states. Beyond the last, the component is sampled."""
