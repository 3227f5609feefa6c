"""Caches whose keys are bit masks, or pairs of them.

Python gives a mask the same hash when it is shifted by 61 places. A long network is full of such masks, and a look-up
by the mask alone would compare them all. So in a long network, the key also holds each mask's length.
"""

from __future__ import annotations

from typing import Any

from . import tuning

_get = dict.get


def _with_length(key: int | tuple[int, int]) -> tuple[int, ...]:
    if isinstance(key, int):
        return key, key.bit_length()
    first, second = key
    return first, second, first.bit_length(), second.bit_length()


class LongCache(dict[Any, Any]):
    """The cache for a long network. It serves look-ups, but not loops over its keys, and no value may be None.

    A subclass may work out a value on first use in ``__missing__``, as that of a plain dict may.
    """

    def get(self, key: Any, default: Any = None, /) -> Any:
        return _get(self, _with_length(key), default)

    def __getitem__(self, key: Any) -> Any:
        value = _get(self, _with_length(key))
        return self.__missing__(key) if value is None else value  # type: ignore[attr-defined]

    def __setitem__(self, key: Any, value: Any) -> None:
        super().__setitem__(_with_length(key), value)

    def __contains__(self, key: Any) -> bool:
        return super().__contains__(_with_length(key))


def new_cache(n_tables: int) -> dict[Any, Any]:
    """An empty cache, in the form that is quicker for a network of so many tables."""
    return LongCache() if n_tables > tuning.LONG_NETWORK else {}
