"""The principal sequence and the min-norm base of any submodular function."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable
from typing import SupportsFloat, TypeAlias

import numpy as np

from .._bits import mask_of, members
from .._names import Name, listing, numbered, shown
from ..errors import InputError
from ..hierarchy.level import TOLERANCE
from ..submodular import min_norm

SetFunction: TypeAlias = Callable[[frozenset[Name]], float]


def principal_sequence(function: SetFunction, ground_set: Iterable[Name]) -> list[tuple[float, frozenset[Name]]]:
    """Each λ at which the largest minimiser of f(B) − λ|B| grows, with that minimiser; lowest λ first.

    Parameters
    ----------
    function
        Takes a frozenset of elements, which may be empty, and returns a number. It must be submodular.
        It is called at most once for each set, and its value on the empty set is subtracted.
    ground_set
        The elements: any hashable values.

    Returns
    -------
    list of (float, frozenset)
        Each λ, with the largest minimiser from there on.

    Raises
    ------
    InputError
        If a value is no finite number, or the values that were asked for show that the function is
        not submodular. A full test would need every subset, and is not made.

    See Also
    --------
    min_norm_base : Its entries are these values of λ.

    References
    ----------
    S. Fujishige, "Lexicographically optimal base of a polymatroid with respect to a weight vector", Mathematics of
    Operations Research 5(2), 1980.

    Examples
    --------
    >>> from aic_graph import theory
    >>> covers = {"a": {1}, "b": {1}, "c": {2, 3}}
    >>> covered = lambda chosen: len(set().union(*(covers[name] for name in chosen)))
    >>> [(value, sorted(subset)) for value, subset in theory.principal_sequence(covered, covers)]
    [(0.5, ['a', 'b']), (2.0, ['a', 'b', 'c'])]
    """
    if not callable(function):
        raise InputError(f"The set function must be callable, not {shown(function)}.")
    if not isinstance(ground_set, Iterable):
        raise InputError(f"The ground set must be a list of elements, not {shown(ground_set)}.")
    names = list(numbered(ground_set, "element"))
    values: dict[int, float] = {}

    def elements(subset: int) -> list[Name]:
        return [names[i] for i in members(subset)]

    def value(subset: int) -> float:
        if subset not in values:
            values[subset] = _evaluated(function, elements(subset))
        return values[subset] - values[0]

    value(0)  # every later call subtracts it
    # Rounding errors grow with the values, so the tolerance is relative to them.
    tolerance = TOLERANCE * max((abs(value(1 << i)) for i in range(len(names))), default=0.0)
    sequence = level_sets(value, len(names), tolerance)
    # For a submodular function, the min-norm base sums to at most f(B) on every set B. Test that on the sets seen.
    base = {i: level for level, subset in reversed(sequence) for i in members(subset)}
    slack = len(names) * (tolerance + TOLERANCE * max(map(abs, values.values())))
    for subset in values:
        if sum(base[i] for i in members(subset)) > value(subset) + slack:
            raise InputError(
                f"The function is not submodular: its value on {{{listing(elements(subset))}}} is "
                f"{values[subset]:.9g}, lower than its values on other sets allow."
            )
    return [(level, frozenset(elements(subset))) for level, subset in sequence]


def min_norm_base(function: SetFunction, ground_set: Iterable[Name]) -> dict[Name, float]:
    """The point of the base polytope of a submodular function that is nearest to the origin.

    An element's coordinate is the λ at which it enters the `principal_sequence`.
    Equal coordinates come out exactly equal.

    Parameters
    ----------
    function, ground_set
        As for `principal_sequence`, whose errors this raises too.

    Returns
    -------
    dict
        The entry of each element.

    See Also
    --------
    principal_sequence : The sets of elements up to each entry.

    References
    ----------
    P. Wolfe, "Finding the nearest point in a polytope", Mathematical Programming 11, 1976.

    Examples
    --------
    >>> from aic_graph import theory
    >>> theory.min_norm_base(lambda chosen: min(len(chosen), 1), "abcd")
    {'a': 0.25, 'b': 0.25, 'c': 0.25, 'd': 0.25}
    """
    names = list(ground_set) if isinstance(ground_set, Iterable) else ground_set
    base = {name: level for level, subset in reversed(principal_sequence(function, names)) for name in subset}
    return {name: base[name] for name in names}


def level_sets(function: Callable[[int], float], size: int, tolerance: float) -> list[tuple[float, int]]:
    """The principal sequence of a normalised submodular function on bit masks.

    Wolfe's algorithm gives only the order of the elements. The sequence is the lower convex hull of the
    function's values on the prefixes of that order, and each λ is a slope of the hull.
    """

    def prefix_values(order: min_norm.Order) -> list[float]:
        subset, found = 0, [0.0]
        for i in order.tolist():
            subset |= 1 << i
            found.append(function(subset))
        return found

    def greedy(order: min_norm.Order) -> min_norm.Vector:
        vertex = np.empty(size)
        vertex[order] = np.diff(prefix_values(order))
        return vertex

    def slope(start: int, end: int) -> float:
        return (heights[end] - heights[start]) / (end - start)

    order = np.argsort(min_norm.min_norm_base(greedy, size), kind="stable")
    heights, hull = prefix_values(order), [0]
    for count in range(1, size + 1):
        while len(hull) > 1 and slope(hull[-2], hull[-1]) >= slope(hull[-1], count) - tolerance:
            hull.pop()
        hull.append(count)
    return [(slope(start, end), mask_of(order[:end].tolist())) for start, end in itertools.pairwise(hull)]


def _evaluated(function: SetFunction, elements: list[Name]) -> float:
    answer = function(frozenset(elements))
    if not isinstance(answer, SupportsFloat) or np.ndim(np.asarray(answer)) or not math.isfinite(answer):
        raise InputError(f"The set function returned {shown(answer)} for {{{listing(elements)}}}, not a finite number.")
    return float(answer)
