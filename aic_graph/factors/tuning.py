"""The constants of inference. They change its speed and its reach, but no value.

"Entries" are those of one table, and "work" counts the entries that arithmetic goes through. The constants of the
search are in clustering/tuning.py.
"""

# Products
EINSUM_STATES = 1 << 12
"""Joint states. Up to this many, one call of einsum beats a chain of matrix products."""
EINSUM_OPERANDS = 16
"""Tables. einsum takes at most 63, and multiplies every one of them into every joint state."""
LOG_BLOCK = 1 << 12
"""Entries. A product in logarithms goes in blocks of at least this size, to spread the cost of a call."""

# Elimination
PLANNING_WORK = 160_000
"""Work for each table. Below this, a second plan would take longer to make than it could save."""
UNPLANNED_WORK = 5000
"""Work. A sum this small is done in one step, with no plan."""
SHORTCUT_TABLES = 12
"""Tables. A remembered sum of this many saves enough planning to be worth looking for."""
SHORTCUT_ENTRIES = 5000
"""Entries for each table. A larger sum costs more as an input than the planning that it saves."""
SHORTCUTS = 3000
"""Sums that are tested before each plan."""
LONG_NETWORK = 500
"""Tables. With more, that test is slow enough to look first for one sum that covers nearly all of a group."""
COVERING_REACH = 24
"""Tables. Such a sum leaves fewer than this, which are planned in about the time that the test would take."""
REMEMBERED = 100_000
"""Items in each cache by bit mask, which is emptied when it is full: some tens of megabytes."""

# Finding groups
LISTED_POSITIONS = 32
"""Sets. The union of more than this is put together from the remembered unions of two halves."""
SHORT_WALK = 5
"""Layers. Most walks through hidden variables end sooner, and it does not pay to look for stretches before."""
LONG_WAY = 48
"""Tables. With fewer left to reach, it is quicker to walk on than to look for a stretch."""
LEAST_DOUBLINGS = 2
"""The shortest stretch has 2 to this many steps. A shorter one saves less than it costs."""
STRETCH_ENDS = 16
"""Variables. A stretch with more ends is not continued: a network that is wide has short walks anyway."""

# Terms
DENSE_STATES = 1 << 21
"""Boundary states. A larger term is lumped and sliced, which is quicker than one table that misses the cache."""
CHEAP_TABLE = 1 << 13
"""Boundary states. A term no larger than this, and than one of the model's tables, is within any ``max_states``."""
MARGINAL_ENTRIES = 1 << 22
"""Entries. Every bound needs marginals, so they may take tables of this size whatever ``max_states`` is."""

# Lumping
PIECE_ENTRIES = 1 << 9
"""Entries. A group's tables are multiplied up to this size first, since lumping smaller ones is all overhead."""
WEIGHT_ENTRIES = 1 << 16
"""Entries. The tables outside the group are multiplied only up to this size, since each lumping copies them."""
SLICE_ENTRIES = 1 << 19
"""Entries. A larger product is made in slices, which stay in the processor's cache."""
LUMPING_REACH = 1 << 24
"""A factor. A boundary that exceeds ``max_states`` by more is refused untried: it seldom lumps that well."""
WORK_PER_STATE = 16
"""The allowance of work of a lumped sum, for each state of ``max_states``."""
LUMPED_SHARE = 0.9
"""A share of the settings. If more would remain, lumping does not repay the copy of the weights."""
LOPSIDED = 128
"""A factor. Lumping waits if the weights to be copied are this much larger than the table to be lumped."""
LUMPING_WORK = 8
"""Work for each entry that is lumped, by comparison with the final sum."""
CALL_WORK = 30_000
"""Work that takes as long as the interpreter's share of one product."""
HEAD_START = 1 / 32
"""The share of its allowance that a sum may spend before any slice is done."""
LEAST_HEAD_START = 1 << 27
"""Work. The head start of a small allowance: about a second."""
PACE = 2
"""A factor. A sum is refused once it spends the rest of its allowance this much faster than its slices get done."""
PAIR_CANDIDATES = 5
"""Tables. Of those that share a variable, only the smallest few are paired, or a hub would take cubic time."""

# Bounds
NEAR_VARIABLES = 60
"""Variables. A bound looks at no more, which keeps its cost independent of the size of the network."""
SCREENED_DISTANCE = 2.0
"""The length of an edge that passes e⁻² of the information. What lies behind a variable of the other set is
mostly screened off by it, and counts as this much further away."""
SEARCH_STATES = 1 << 12
"""States. From this ``max_states`` on, a lower bound searches for larger sets whose groups still fit."""
