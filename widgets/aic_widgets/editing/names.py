"""Names of variables and states: reading those that are typed, and finding free ones."""

from __future__ import annotations

import csv
import itertools
import re
import string
from collections import Counter
from collections.abc import Iterable, Sequence

from aic_graph import InputError
from aic_graph.frontend import Name

from .reshape import Origins


def unused(candidates: Iterable[Name], taken: Sequence[Name]) -> Name:
    """The first candidate that neither equals a taken name nor reads like one."""
    shown = set(map(str, taken))
    return next(name for name in candidates if name not in taken and str(name) not in shown)


def new_variable_name(taken: Sequence[Name]) -> Name:
    """The first free name of A to Z, A1 to Z1, and so on."""
    return unused((f"{letter}{n or ''}" for n in itertools.count() for letter in string.ascii_uppercase), taken)


def name_of_copy(original: Name, taken: Sequence[Name]) -> Name:
    """The original's own name if it is free, and otherwise that name with a number, such as Rain2."""
    stem = str(original).rstrip(string.digits) or "X"
    return unused(itertools.chain([original], (f"{stem}{n}" for n in itertools.count(2))), taken)


def typed_name(typed: str, taken: Sequence[Name], what: str, old: Name | None = None) -> Name:
    """The name that was typed for a variable or a state, which ``what`` says.

    If it reads like the ``old`` name, that one is returned, since it may be a number rather than a string.
    """
    text = typed.strip()
    if old is not None and str(old) in (text, typed):
        return old
    if not text:
        raise InputError(f"A {what} needs a name.")
    if text in map(str, taken):
        raise InputError(f"There is already a {what} named {text}.")
    return text


def parse_states(typed: str) -> list[str]:
    """The names in a list with commas, semicolons or tabs between them. A name with a comma is put in quotes.

    Examples
    --------
    >>> parse_states('low, mid, "high, or more"')
    ['low', 'mid', 'high, or more']
    """
    line = " ".join(typed.splitlines())
    separator = next((mark for mark in "\t;" if mark in line), ",")
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    names = [cell.strip() for cell in cells if cell.strip()]
    if len(names) < 2:
        raise InputError("Type at least two states with commas between them, such as low, mid, high.")
    [(commonest, count)] = Counter(names).most_common(1)
    if count > 1:
        raise InputError(f"The state {commonest} is listed more than once.")
    return names


def match_states(old: Sequence[Name], names: Sequence[str]) -> tuple[list[Name], Origins]:
    """The states that a typed list of names gives a variable, and which of its ``old`` states each one is.

    An old state that is listed again keeps its numbers, wherever it now stands. The other names rename the other
    old states, in order. Names that are left over are new states, and old states that are left over are removed.

    Examples
    --------
    >>> match_states(["low", "high"], ["low", "mid", "high"])
    (['low', 'mid', 'high'], [0, None, 1])
    >>> match_states([0, 1], ["1", "2", "3"])
    ([1, 2, 3], [0, 1, None])
    """
    number_of = {str(state): number for number, state in enumerate(old)}
    if list(old) == list(range(len(old))) and number_of.keys() - set(names) and set(names) - number_of.keys():
        # The states were never named, so in "1, 2, 3" the 1 names the first state and does not move the second.
        number_of = {}
    to_rename = iter([number for number, state in enumerate(old) if str(state) not in number_of.keys() & set(names)])
    origins = [number_of[name] if name in number_of else next(to_rename, None) for name in names]
    new = numbered_like(old, names)
    return [old[number_of[str(name)]] if str(name) in number_of else name for name in new], origins


def numbered_like(old: Sequence[Name], names: Sequence[Name]) -> list[Name]:
    """Typed names as integers, if they all read as such and the ``old`` states are integers too."""
    if all(type(state) is int for state in old) and all(
        re.fullmatch(r"0|[1-9][0-9]{0,8}", str(name)) for name in names
    ):
        return [int(str(name)) for name in names]
    return [*names]
