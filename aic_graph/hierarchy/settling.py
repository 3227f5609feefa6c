"""What to tell a reader about a sampled result: whether its search was finished, and what its errors vouch for.

Every display takes its words from here, so that they all say the same.
"""

from __future__ import annotations

from .._html import counted
from .merge_tree import MergeTree

UNSETTLED = "unsettled"
"""The mark on a merge whose search for a better group was not finished."""
NO_NOISE = "value summed exactly, parts not proved best"
"""What stands in the place of a standard error of 0, which would seem to vouch for a merge."""

_REMEDY = "To finish the search, cluster again without time_limit. If none was given, give time_limit=3600."


def unsettled_nodes(tree: MergeTree) -> list[int]:
    """The nodes of the merges that are not settled, highest first."""
    return [node for node in range(len(tree.names), len(tree.children)) if not tree.is_settled(node)]


def caveats(tree: MergeTree) -> tuple[str, ...]:
    """The one caveat of a tree that is not settled, with its remedy. A settled tree has none."""
    if tree.settled:
        return ()
    if not tree.settling_recorded:
        return (
            "This sampled hierarchy is unsettled: the release that saved it did not record whether its search was "
            "finished. A merge of many parts may hide stronger clusters. Cluster the model again to find out.",
        )
    sizes = [tree.size[node] for node in unsettled_nodes(tree)]
    if not sizes:
        place = "below the last level, so stronger clusters may be missing"
    elif len(sizes) == 1:
        place = f"in 1 merge of {counted(sizes[0], 'variable')}, which may hide stronger clusters"
    else:
        place = f"in {len(sizes):,} merges of up to {counted(max(sizes), 'variable')}, which may hide stronger clusters"
    return (
        f"This hierarchy is unsettled: the sampled search was cut short {place}. "
        f"The standard errors do not cover that. {_REMEDY}",
    )


def sampling_note(standard_error: float, settled: bool, number_format: str = ".2g") -> str:
    """A few words on how far a sampled merge can be trusted, to show beside its γ.

    An unsettled merge shows no standard error, since its parts may be wrong by far more.

    Examples
    --------
    >>> sampling_note(0.00163, settled=True), sampling_note(0.00163, settled=False)
    ('standard error 0.0016', 'unsettled')
    """
    if not settled:
        return UNSETTLED
    return f"standard error {standard_error:{number_format}}" if standard_error else NO_NOISE
