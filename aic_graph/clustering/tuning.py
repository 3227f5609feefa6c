"""The constants of the search. They change its speed, and how much it proves in a given time, but no exact result.

"States" are the joint states that one term of an entropy may go through. The constants of inference itself are in
factors/tuning.py.
"""

# Joining
CHEAP_STATES = 1 << 13
"""States. For the bounds that only guide the order of the joins or rule out easy cases; there are many of them."""
EASY_STATES = 1 << 14
"""States. A larger gain waits for a later place in its order, where it is often small."""
SCREENING_STATES = 1 << 21
"""States. Below the floor of an early stop, a larger gain is bounded. With less, the bounds shed too few blocks."""
MANY_BLOCKS = 5
"""Blocks. With fewer, a base needs so few orders that it does not pay to look for a late block."""
LATE_CANDIDATES = 2
"""Blocks. So many are tested for being late, beginning with those that share most with the anchor."""
OPENING_AHEAD = 20
"""Blocks. With this many, a base for each block that opens costs more than the one order that can spare them."""
CEILING_GROWTH = 1.1
"""A factor. When peeling sticks, its ceiling rises by at least this, so that few rounds are needed."""
CEILING_STEPS = 6
"""Steps of Wolfe's algorithm for each block. It need not end on over-estimates; with 2, mildew takes twice as long."""

# The order of the joins
FORECAST_ORDERS = 30
"""Orders. A forecast mixes this many: enough to rank the trees roughly, which is all that it is for."""
FORECAST_ORDERS_OF_ALL = 6
"""Orders. So many of a forecast's orders hold all the trees."""
FORECAST_TREES = 120
"""Trees. The later orders hold only this many, which have the highest gains so far."""
USUAL_ROUNDS = 2
"""Rounds of a repair. A join takes about this many even in a good order."""
TREES_PER_ROUND = 8
"""Trees. A forecast for this many takes about as long as one round of a repair."""
FORECAST_ROUNDS = 20
"""Rounds of repairs that take about as long as a forecast for very few trees."""
WIDE_MERGE = 12
"""Parts. From here on, it pays to add many trees to a merge at once and to prove it only then."""
FIRST_BATCH = 2000
"""Gains. A search that has asked for fewer is too short to repay the look for a batch."""
LEAST_BATCH = 8
"""Trees. A batch with its proof costs about as much as this many joins."""
NEWCOMERS_ON_TRIAL = 3
"""Trees. The search for a batch ends when this many in a row have not raised the merge's γ."""
ROUGH_ORDERS = 15
"""Orders. So many give the γ of a wide layer closely enough to tell which of its blocks must be opened."""
BATCH_BASES = 10
"""Bases, rough or exact. A batch that still has blocks to open or to join after this many is given up."""
BATCH_PATIENCE = 20
"""A factor. After a batch has failed, single joins do this many times its work before another is tried."""
PROOF_GAIN_STATES = 1 << 11
"""States. In the proof of a batch, a larger gain is replaced by an upper bound."""
HARD_GAINS = 2
"""Gains. After this many in a row were replaced, the rest of that order is not tried."""

# The exact method
QUICK_STATES = 1 << 24
"""States. Before a join takes more, bounds get a chance to prove the levels without it."""
PROOF_STATES = (1 << 21, 1 << 24, 1 << 27)
"""States. The limits with which the bounds try, one after another."""
FEW_UNSETTLED = 12
"""Merges. The next of those limits is tried only if no more are unsettled. It seldom settles more than that."""
PROOF_DELAY = 10.0
"""Seconds before the first try at proving the top levels, so that a refusal has some. Quicker runs pay nothing."""
PROOF_SHARE = 0.05
"""The share of the time that later tries may take."""
PROOF_TRY_SHARE = 0.05
"""The share of the time so far after which one try is given up, if the search is expected to run to its end."""
SALVAGE_SECONDS = 3.0
"""Seconds in which to prove levels after an interrupt: about as long as one waits for it."""
FLOOR_GROWTH = 1.08
"""A factor. The floor is found again, from all merges, when the number of joins has grown by this."""

# The bounded method
DEFAULT_SECONDS = 60.0
"""Seconds, for the bounded and the sampled method if no time limit is given."""
FIRST_STATES = 1 << 8
"""States. For the first tree, which must be ready at once."""
ROUND_STATES = tuple(1 << bits for bits in range(12, 34, 3))
"""States, in each round. The cost grows so fast that all earlier rounds are a small part of the last."""
STAGE_SHARE = 2 / 3
"""The share of the time left that one stage may take, so that a stage that is stuck leaves some to the next."""
FINISHING_FACTOR = 3
"""A new tree's repairs end when this many times the first tree's time is left: enough to finish and bound it."""
MAX_GUESSES = 600
"""Chains of lower bounds. A repair that would rest on more is not worth its time."""
