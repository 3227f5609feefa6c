"""The text that ``aic-graph cluster`` prints."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable

from .._html import counted
from .._names import Name
from ..drawing.labels import printable
from ..hierarchy.hierarchy import Hierarchy
from ..hierarchy.merge import Merge
from ..models.conditioned import ConditionedSource
from .hints import with_flags

_WIDTH = 100
_GLUE = "\0"  # stands for a space inside a name while lines are wrapped; `printable` leaves none in a name


def answer(hierarchy: Hierarchy, gamma: float | None, n_groups: int | None) -> list[str]:
    """The paragraphs of the answer.

    For a table the groups come first, because its modules often cover few columns. For a model, the modules do.
    """
    h, report = hierarchy, hierarchy.model.report
    summary, *merges = map(printable, repr(h).split("\n"))
    if isinstance(h.model, ConditionedSource):
        observed = (printable(f"{name} = {state}") for name, state in h.model.evidence.items())
        summary += f"\nObserved: {', '.join(observed)}"
    groups = _groups(h, n_groups)
    clusters = _modules(h) if gamma is None else _clusters_at(h, gamma)
    if report is None:
        paragraphs = [[summary], clusters, groups, ["Merges, strongest first:", *merges] if merges else []]
    else:
        notes = [with_flags(line) for line in report.lines if line not in h.caveats]
        paragraphs = [groups, [summary], clusters, [f"The model: {report.summary}", *map(printable, notes)]]
    paragraphs.append([f"Caveat: {printable(with_flags(caveat))}" for caveat in h.caveats])
    return ["\n".join(lines) for lines in paragraphs if lines]


def _groups(h: Hierarchy, n_groups: int | None) -> list[str]:
    groups = h.groups(n_groups)
    shared = [group for group in groups if len(group) > 1]
    alone = [name for group in groups if len(group) == 1 for name in group]
    of_one = f", {len(alone):,} with one variable" if alone else ""
    lines = [f"{counted(len(groups), 'group')}{of_one} (a reading aid, not true clusters):"]
    for number, group in enumerate(shared, 1):
        lines.append(_listed(h, f"{number}. {len(group):,} variables:", group))
    if alone:
        lines.append(_listed(h, "Each on its own:", alone))
    return lines


def _modules(h: Hierarchy) -> list[str]:
    modules = h.modules()
    heading = f"{counted(len(modules), 'module')} (true clusters, with the γ in bits at which each forms):"
    return [heading, *_valued(h, modules)] if modules else ["No modules."]


def _clusters_at(h: Hierarchy, gamma: float) -> list[str]:
    clusters = sorted(h.clusters(gamma), key=len, reverse=True)
    heading = f"{counted(len(clusters), 'cluster')} at γ = {gamma:g} bits, with the γ at which each forms:"
    return [heading, *_valued(h, clusters)] if clusters else [f"No cluster at γ = {gamma:g} bits."]


def _valued(h: Hierarchy, clusters: list[frozenset[Name]]) -> list[str]:
    """Each cluster after its γ, which is marked unless it is exact."""
    merges = (Merge(h._tree, h._node_of(cluster)) for cluster in clusters)
    return [_listed(h, f"γ = {merge._value_text()}:", merge.cluster) for merge in merges]


def _listed(h: Hierarchy, lead: str, names: Iterable[Name]) -> str:
    """All the names, in the model's order. Lines break only between two of them."""
    words = [printable(name).replace(" ", _GLUE) for name in sorted(names, key=h._index.__getitem__)]
    text = textwrap.fill(
        f"{lead} {', '.join(words)}",
        _WIDTH,
        initial_indent="  ",
        subsequent_indent="      ",
        break_long_words=False,
        break_on_hyphens=False,
    )
    return text.replace(_GLUE, " ")
