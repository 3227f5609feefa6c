"""Looking up and showing the names that users choose."""

from __future__ import annotations

import difflib
from collections.abc import Hashable, Iterable, Mapping
from itertools import islice
from typing import Any, TypeAlias

import numpy as np

from ._arguments import is_series, list_fault
from ._plain import plain
from .errors import ModelError

Name: TypeAlias = Hashable


def shown(value: object) -> str:
    """``repr``, with NumPy's scalars written as Python's."""
    return plain(repr(value))


def suggestion(name: object, known: Iterable[Name]) -> str:
    """A sentence that offers the known name nearest to ``name``, or lists a few of them.

    Parameters
    ----------
    name
        What the user wrote.
    known
        The names that would have been right.
    """
    names = list(known)
    by_text = {str(each).casefold(): each for each in names}
    close = difflib.get_close_matches(str(name).casefold(), by_text, n=1)
    if close:
        return f"Did you mean {shown(by_text[close[0]])}?"
    return f"The choices are {listing(names)}." if names else "There are none."


def listing(names: Iterable[object], most: int = 8) -> str:
    """The first few names, separated by commas."""
    head = [shown(name) for name in islice(names, most + 1)]
    return ", ".join([*head[:most], "…"] if len(head) > most else head)


def numbered(names: Iterable[Name], what: str = "variable") -> dict[Name, int]:
    """Each name's position. Raises `ModelError` for a repeated or unhashable name."""
    index: dict[Name, int] = {}
    for name in names:
        try:
            repeated = name in index
        except TypeError:
            raise ModelError(f"The {what} {name!r} cannot be a name: it is not hashable.") from None
        if repeated:
            raise ModelError(f"The {what} {name!r} is listed twice.", name)
        index[name] = len(index)
    return index


def lookup(index: Mapping[Name, int], name: Name, where: str = "") -> int:
    """The position of a variable. Raises `ModelError`, with the nearest name, when there is none."""
    try:
        return index[name]
    except (KeyError, TypeError):
        raise ModelError(f"Unknown variable {name!r}{where}. {suggestion(name, index)}", name) from None


def is_one_name(index: Mapping[Name, int], names: object) -> bool:
    """Whether an argument is one name given bare, and not a list of names. A tuple that is a name means that name."""
    if isinstance(names, tuple | frozenset):
        return _has(index, names)
    return isinstance(names, str | bytes) or not isinstance(names, Iterable)


def lookup_list(index: Mapping[Name, int], names: Any, *, ordered: bool = False) -> list[int]:
    """The positions of a list of variables, in its order, or the position of one given bare.

    Raises `ModelError` for anything that only looks like a list of names in a loop: a dict, a mask of truth values,
    or a Series with a value for each variable. With ``ordered``, a set is refused too.
    """
    if is_one_name(index, names):
        names = [names]
    if fault := list_fault(names, ordered=ordered):
        raise ModelError(f"The variables must be a list of names, {fault}.")
    if is_series_by_name(index, names):
        raise ModelError(
            "The variables must be a list of names, not a Series that has variables as its labels. "
            "Use list(series.index) for its labels, or list(series) for its values."
        )
    return [_lookup_listed(index, name) for name in names]


def lookup_all(index: Mapping[Name, int], names: Iterable[Name] | Name) -> frozenset[int]:
    """`lookup_list` as a set, for where the order does not matter."""
    return frozenset(lookup_list(index, names))


def is_series_by_name(index: Mapping[Name, int], value: Any) -> bool:
    """Whether it is a Series that gives a value to each of some variables, as a dict would."""
    return is_series(value) and all(_has(index, label) for label in value.index) and list(value) != list(value.index)


def _has(index: Mapping[Name, int], name: object) -> bool:
    try:
        return name in index
    except TypeError:  # it is not hashable
        return False


def _lookup_listed(index: Mapping[Name, int], name: Name) -> int:
    """True equals 1, so in a model with numbered variables, a mask would pass for the variables 0 and 1."""
    if isinstance(name, bool | np.bool_) and not any(isinstance(known, bool | np.bool_) for known in index):
        raise ModelError(f"The variables must be given by their names, not by truth values such as {name}.")
    return lookup(index, name)


def excerpt(text: str, most: int = 40) -> str:
    """The start of some text, quoted for a message."""
    head = text.strip().partition("\n")[0]
    return repr(head if len(head) <= most else head[:most] + "…")
