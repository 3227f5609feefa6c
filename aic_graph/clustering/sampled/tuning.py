"""The constants of the sampled method. They trade time for accuracy, and bias no value.

A stage ends at its WORK, which is a share of the planned time, in the counted work of factors/sampled/costs.py.
With a time limit it also ends at its CLOCK, a share of that limit in real time, which is well beyond its WORK.
"Entries" are those of one table, for all the samples together.
"""

import math
from typing import NamedTuple

DEFAULT_PLAN = 60.0
"""Seconds. A run without a time limit is planned as this."""
LONGEST_PLAN = 3600.0
"""Seconds. A longer time limit, or an infinite one, is planned as this."""
OVERTIME_WORK = 2.0
"""A run without a time limit may go on until here, to finish its first tree or to settle its merges."""
PLANNED_PROGRESS = 0.8
"""The share of the progress bar that such a run gives to its plan. The rest stands for the overtime."""

# The exact search, which is tried first
EXACT_WORK = 0.07
"""What one component may take, until all have taken `ALL_EXACT_WORK`."""
ALL_EXACT_WORK = 0.14
EXACT_CLOCK = 0.35

# The first tree
GROWING_WORK, GROWING_CLOCK = 0.35, 0.6
"""Past these, the tree is finished from the pairs that are already known."""
STRIDE = 8
"""Variables. The first pairs are valued at this spacing, so that the first few are a fair sample of the cost of all."""
TRIAL_SECONDS = 3.0
"""Seconds of counted work on those pairs before their pace is trusted. The first are slow, as they fill the caches."""
HOPELESS_WORK = 1.5
"""The run is refused if those pairs alone would take this much."""
ENTRIES_PER_SECOND, ALWAYS_TRIED = 150_000, 1 << 22
"""Entries. A sum takes hundreds of steps, so one with a table that is large for the planned time is refused."""


# Improving it
class Round(NamedTuple):
    """One set of samples, on which the tree is improved until nothing more is found."""

    samples: int
    entries: int
    """A sum in which one table would have more entries is done on fewer samples."""
    exact_states: int
    """A value whose terms have no more states than this is computed exactly."""
    window: int
    """The most parts that join the anchor in the look for a small group."""
    vertices: int
    """The most steps of Wolfe's algorithm from one anchor."""
    screening: int = 1
    """A factor. If it is above 1, each look for a group is first taken on so many times fewer samples."""


ROUNDS = (
    Round(1024, 1 << 20, 0, 8, 6),
    Round(2048, 1 << 22, 1 << 12, 12, 12),
    Round(8192, 1 << 24, 1 << 14, 18, 24),
    Round(16384, 1 << 26, 1 << 14, 24, 24),
)
"""Few samples decide the clear cases. The close calls that they leave are much cheaper to look at again."""
SCREENING, SCREENED_SAMPLES = 8, 8192
"""The `Round.screening` for the merges in doubt, in each round that has at least this many samples."""
REFINING_VERTICES = 2
"""Steps of Wolfe's algorithm on all the samples, from the order of a close call that the screening found."""
SETTLING_ROUNDS = (Round(65536, 1 << 28, 1 << 16, 24, 24),)
"""Further rounds, only for the merges that are still in doubt."""
SEARCH_WORK, SEARCH_CLOCK = 0.35, 0.75
FIRST_PEELING_WORK = 0.55
"""The first round's peeling mends the most, so it may go on for longer."""
ROUND_SHARE = 0.5
"""Of the search's work that is left, the most that one round may take for more than peeling."""
ROUND_GROWTH = 2.0
"""A factor. A round starts only if it can afford this many times the peeling of the one before."""
THOROUGH_SIZES = (24, 48, math.inf)
"""Parts. The small merges get a close look first, so that a large one cannot take all the work."""
PEEL_ERRORS = 1.0
"""Standard errors by which a part must share more than γ, for a group round it to be looked for."""
SPLIT_ERRORS = 2.0
"""Standard errors by which a group must beat the rest of its merge, to be split off."""
CUT_ERRORS = 2.5
"""The same for the best of all the cuts in a chain. It is higher, since the best of many is lucky."""

# Settling
DOUBT_ERRORS = 2.0
"""Standard errors that are added to the lead of a group that was not split off, to give a merge's doubt."""
SETTLING_WINDOW = 18
"""Parts. The least `Round.window` that settles a large merge. With 8, link keeps a merge that hides a group of 14."""
SETTLED_DOUBT = 0.025
"""Bits. A merge with no more doubt than this is settled. benchmarks/settled.py checks that it is then this accurate."""
TARGET_DOUBT = 0.02
"""Bits. The search aims a little lower, since pooling by the final values adds some doubt."""
SETTLING_ATTEMPTS = 3
"""The most times that the merges in doubt are searched, each time followed by the final values."""

# The final values
VALUE_WORK, VALUE_CLOCK = 0.45, 0.95
OVERTIME_VALUE_WORK = 0.15
"""What the values may take after the search of a run without a time limit, however long that search was."""
FIRST_VALUE_WORK = 1.0
"""What the first pass over the merges may take. Every merge needs that pass, so the others' limit does not apply."""
VALUE_STATES = 1 << 16
"""States. A value whose terms have no more is computed exactly."""
VALUE_WIDTH = 1 << 10
"""Entries for each sample. A sum with a wider table is done on fewer samples."""
MOST_SAMPLES = 1 << 15
"""Samples in one pass over the merges. More would push the steps that they share out of memory."""
TARGET_ERROR = 0.0015
"""Bits. A merge whose standard error is below this gets no more samples."""
FINE_ERROR, FINE_SECONDS = 0.0007, 2.0
"""Bits, and seconds of counted work. This is the target while the whole run is that short."""
FLOOR_ERRORS = 4.0
"""Standard errors. A merge that is this far below ``min_gamma`` gets no more samples."""
TIE_ERRORS = 2.0
"""Standard errors. A merge that is no further than this above the next one becomes part of it."""
ERROR_MARGIN = 1.2
"""A factor on the errors that are reported. Sampling stops when an error looks small, which favours those that are
underestimated: without it, two standard errors cover 93% of the values. And a merge may have slightly wrong parts,
so they cover only 90% of the exact hierarchy's γs."""
