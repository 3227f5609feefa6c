"""Checks that keep an argument from being silently read as something else.

Python lets ``True`` pass for 1, any text for true, a dict for the list of its keys, and a set for a list in some order.
Each of these would give a confident answer to a question that was not asked.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import NDArray

from ._plain import plain
from .errors import InputError


def is_number(value: object) -> TypeGuard[float]:
    """Whether it is a real number of Python or NumPy, and not True or False. It may be infinite or NaN."""
    return isinstance(value, Real) and not isinstance(value, bool)


def is_whole(value: object) -> TypeGuard[int]:
    """Whether it is an integer of Python or NumPy, and not True or False."""
    return isinstance(value, Integral) and not isinstance(value, bool)


def checked_flag(value: object, argument: str) -> bool:
    """An argument that is true or false. 0, 1 and None pass, but not a text such as ``"no"``, which would be true."""
    if value is not None and not (isinstance(value, Integral | np.bool_) and value in (0, 1)):
        raise InputError(f"{argument} must be True or False, not {value!r}.")
    return bool(value)


def checked_count(value: object, argument: str, least: int = 1) -> int:
    """An argument that must be a whole number, and at least ``least``."""
    if not is_whole(value) or value < least:
        raise InputError(f"{argument} must be a whole number from {least}, not {plain(repr(value))}.")
    return int(value)


def real_array(values: object) -> NDArray[np.float64]:
    """A new array of floats. Raises `TypeError` for imaginary parts, which NumPy would drop with only a warning."""
    array = np.asarray(values)
    if array.dtype.kind == "c" and array.imag.any():
        raise TypeError("The numbers are complex.")
    return np.array(array.real if array.dtype.kind == "c" else values, dtype=np.float64)


def is_series(value: object) -> bool:
    """Whether it is a pandas Series. pandas need not be imported to tell."""
    return hasattr(value, "iloc") and getattr(value, "ndim", None) == 1


def is_dict(value: object) -> TypeGuard[Mapping[Any, Any]]:
    """Whether it is a mapping with values that a loop over it would lose.

    ``dict.fromkeys(names)`` has no such values, and is meant as a list.
    """
    return isinstance(value, Mapping) and not is_graph_view(value) and any(v is not None for v in value.values())


def is_graph_view(value: object) -> bool:
    """Whether it is one of networkx's views, such as ``graph.nodes`` or ``graph.pred[v]``.

    They are mappings to attributes, but users mean them as lists of nodes.
    """
    return type(value).__module__.startswith("networkx.")


def list_fault(value: object, *, ordered: bool = False) -> str | None:
    """Why ``value`` cannot serve as a list, in words that follow "must be a list of names, "; or None if it can.

    With ``ordered``, the order of the list has a meaning, so a set of several items is at fault too.
    """
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        return f"not {value!r}"
    if is_dict(value):
        return "not a dict, whose values would be ignored. For its keys, use list(…)"
    if hasattr(value, "iloc") and not is_series(value):
        return "not a DataFrame, whose values would be ignored. For its column names, use list(…)"
    if ordered and isinstance(value, set | frozenset) and len(value) > 1:
        return "not a set, which has no order"
    return None
