"""The memory budget: how large a table a computation may allocate."""

from __future__ import annotations

import math

from ._arguments import is_number
from .errors import InputError, MemoryBudgetExceeded

# A product needs its two inputs, a transposed copy of each and the result at once; the rest is left for caches.
_BYTES_PER_ENTRY = 8 * 6
_SLICES = 256

_budget = 2_000_000_000


def memory_budget() -> int:
    """The memory, in bytes, that the tables of one computation may take.

    It covers the tables of probabilities that a query builds or returns. It does not cover the model itself, or
    the lists and dicts in which a search notes what it has found. Up to a twelfth of it is kept for later queries,
    by each living model and by each biconnected component while it is clustered.

    Returns
    -------
    int
        The default is 2 GB.

    See Also
    --------
    set_memory_budget
    """
    return _budget


def set_memory_budget(n_bytes: float) -> int:
    """Set the `memory_budget` for every thread.

    Parameters
    ----------
    n_bytes
        The new budget, in bytes.

    Returns
    -------
    int
        The previous budget.

    See Also
    --------
    memory_budget : What it covers.

    Examples
    --------
    >>> import aic_graph as ag
    >>> previous = ag.set_memory_budget(8e9)
    >>> ag.set_memory_budget(previous)
    8000000000
    """
    global _budget
    if not is_number(n_bytes) or not 1 <= n_bytes < math.inf:
        raise InputError(f"The memory budget must be a positive number of bytes, not {n_bytes!r}.")
    previous, _budget = _budget, int(n_bytes)
    return previous


def largest_table() -> int:
    """The most entries that one table may have."""
    return max(1, _budget // _BYTES_PER_ENTRY)


def most_work() -> int:
    """The most entries that one sum may go through in slices. At the default budget, about a minute's work."""
    return largest_table() * _SLICES


def check_room(entries: int, bytes_each: int, what: str) -> None:
    """Raise `MemoryBudgetExceeded` unless ``what``, a table of such entries, fits the budget."""
    if entries * bytes_each > _budget:
        raise refusal(entries, what, bytes_each)


def refusal(entries: int, what: str, bytes_each: int = _BYTES_PER_ENTRY) -> MemoryBudgetExceeded:
    """The error for a table of ``entries`` entries that ``what`` would need."""
    size = f"{entries:,}" if entries < 10**9 else f"about 10^{math.log10(entries):.0f}"
    return MemoryBudgetExceeded(
        f"{what} needs a table of {size} entries; the memory budget of {_budget / 1e9:.3g} GB allows "
        f"{max(1, _budget // bytes_each):,}. Raise it with ag.set_memory_budget(n_bytes)."
    )


class OutOfReach(MemoryBudgetExceeded):
    """A sum over more states than the budget allows.

    A search may raise and catch thousands of these, so the message is put together only if someone reads it.
    """

    def __init__(self, entries: int = 0) -> None:
        super().__init__(entries)

    def __str__(self) -> str:
        return str(refusal(self.args[0], "An exact answer"))
