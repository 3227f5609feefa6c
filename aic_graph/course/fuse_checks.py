"""Checking a student's implementation of Fuse."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias

from .._names import Name
from ..models.convert import as_source
from ..models.source import Source
from ..theory import FuseTrace, fuse_trace
from .feedback import Feedback, partition_text, set_text
from .shortcuts import EntropyCall, entropy_oracle, own_work
from .values import check_value

Step: TypeAlias = Callable[[EntropyCall, list[frozenset[Name]]], Any]

_TOLERANCE = 1e-6


def check_bases(function: Step, model: object, *, max_sets: int | None = None) -> None:
    """Raise `Feedback` unless ``function(h, blocks)`` gives the table of min-norm bases at every step.

    Parameters
    ----------
    function
        The student's function. It is called through `own_work`, with the model's `entropy_oracle` and a list of
        frozensets. In its result, ``table[j][i]`` is the entry for each j < i, as in `theory.FuseTrace.bases`.
    model
        The model on which to try it.
    max_sets
        The most sets whose entropy it may ask for in one step, as in `entropy_oracle`. This refuses brute force.

    See Also
    --------
    check_fuse : Checks the whole step.
    """
    source = as_source(model)
    for trace in _steps(source):
        table = own_work(function)(entropy_oracle(source, max_sets=max_sets), trace.blocks)
        for j, base in enumerate(trace.bases):
            for i, expected in base.items():
                what = f"table[{j}][{i}] with the blocks {partition_text(trace.blocks)}"
                try:
                    entry = table[j][i]
                except (LookupError, TypeError):
                    raise Feedback(
                        f"There is no {what}. Row j should be a dict with an entry for each later position i."
                    ) from None
                check_value(entry, expected, what, tolerance=_TOLERANCE)


def check_fuse(function: Step, model: object, *, max_sets: int | None = None) -> None:
    """Raise `Feedback` unless ``function(h, blocks)`` returns the next (γ, partition) at every step.

    Each step starts from the right partition, so that one mistake does not hide the next.

    Parameters
    ----------
    function
        The student's function. It is called through `own_work`, with the model's `entropy_oracle` and a list of
        frozensets. It may return the new blocks in any order.
    model
        The model on which to try it.
    max_sets
        The most sets whose entropy it may ask for in one step, as in `entropy_oracle`. This refuses brute force.

    See Also
    --------
    check_bases : Checks the table from which the step follows.
    """
    source = as_source(model)
    h = entropy_oracle(source)
    for trace in _steps(source):
        blocks, start = trace.blocks, f"the step from {partition_text(trace.blocks)}"
        result = own_work(function)(entropy_oracle(source, max_sets=max_sets), trace.blocks)
        try:
            gamma, partition = result
            found = [frozenset(block) for block in partition]
        except (TypeError, ValueError):
            raise Feedback(f"In {start}, return γ and a list of sets of variables, not {result!r}.") from None
        best_pair = max(h(a) + h(b) - h(a | b) for j, a in enumerate(blocks) for b in blocks[:j])
        mistakes = [
            (-trace.gamma, "The sign is wrong: γ is minus the least entry of the table."),
            (best_pair, "That is the best pair, but here three or more blocks share more than any two."),
        ]
        check_value(gamma, trace.gamma, f"γ in {start}", mistakes=mistakes, tolerance=_TOLERANCE)
        if fault := _fault(found, trace):
            raise Feedback(f"In {start}, γ is right, but you return {partition_text(found) or 'no blocks'}. {fault}")


def _steps(source: Source) -> list[FuseTrace]:
    """The right answer at each step, from single variables to one block."""
    steps = [fuse_trace(source)]
    while len(steps[-1].partition) > 1:
        steps.append(fuse_trace(source, steps[-1].partition))
    return steps


def _fault(found: list[frozenset[Name]], trace: FuseTrace) -> str:
    """What is wrong with a partition, or an empty string."""
    everything, covered = frozenset().union(*trace.blocks), frozenset().union(*found)
    if covered - everything or not all(found):
        return "Each block should be a non-empty set of variables, not of positions or of other blocks."
    if everything - covered:
        return f"That loses {set_text(everything - covered)}: blocks that merge with nothing stay in the partition."
    if sum(map(len, found)) > len(everything):
        return "Some blocks overlap. Skip row j when block j is already part of a new cluster."
    for block in found:
        if not any(block <= right for right in trace.partition):
            return f"{set_text(block)} is too large: row j takes only the blocks whose entry is the least of the table."
    for right in trace.partition:
        if right not in found:
            return (
                f"{set_text(right)} should be one block. The least entry can occur several times, in one row or "
                "in many; compare with a tolerance, as equal entries may differ by rounding."
            )
    return ""
