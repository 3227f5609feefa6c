"""The sentences that say what a picture leaves out or cannot prove."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..._html import counted
from ...hierarchy import settling
from ...hierarchy.hierarchy import Hierarchy
from ...hierarchy.level import TOLERANCE
from ...hierarchy.merge import Merge
from ..labels import printable
from ..shapes import style_of
from .levels import Cuts
from .scope import Scope


def bits_text(value: float) -> str:
    """A number of bits to three digits."""
    return "0" if abs(value) < TOLERANCE else f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"


def edge_text(bits: float, exact: bool) -> str:
    """A positive number of bits to two digits. A lower bound is rounded down, so that it stays true."""
    if bits < 0.001:
        return "< 0.001" if exact else "> 0"
    unit = 10.0 ** (math.floor(math.log10(bits)) - 1)
    rounded = (round(bits / unit) if exact else math.floor(bits / unit + 1e-9)) * unit
    return f"{'' if exact else '≥ '}{rounded:g}"


def opened(scope: Scope) -> list[str]:
    """Which cluster or group is shown, if not everything is."""
    if scope.title is None:
        return []
    if not scope.places:  # the box of the hidden or the given variables
        return [f"Within “{scope.title}”."]
    return [f"Within “{scope.title}”: {len(scope.places):,} of {len(scope.tree.names):,} variables."]


def selection(scope: Scope, cuts: Cuts | None, modules: int) -> list[str]:
    """Which thresholds are shown, and how many modules. There is nothing to say if every cluster is shown."""
    if cuts is None:
        return []
    levels = counted(len({scope.tree.level[node] for node in scope.merges}), "level")
    shown = len({scope.hierarchy._levels_above(cut) for cut in cuts} - {0})
    start = (
        f"Showing {counted(modules, 'module')}, in bold, of a hierarchy of {levels}"
        if modules
        else f"Showing {shown:,} of {levels}"
    )
    values = [f"{cut:.9g}" for cut in cuts if cut is not None]
    if not 0 < len(values) <= 8:
        return [f"{start}."]
    *first, last = values
    at = f"at γ = {', '.join(first)}{' and ' if first else ''}{last} bits"
    end = ", and the last ones found" if None in cuts else ""
    return [f"{start}. Thin lines are other clusters {at}{end}." if modules else f"{start}: the clusters {at}{end}."]


def one_cut(gamma: float, clusters: int) -> str:
    """What a single cut shows."""
    return f"{counted(clusters, 'cluster') if clusters else 'No cluster'} at γ = {gamma:.6g} bits."


def early_stop(hierarchy: Hierarchy) -> list[str]:
    """That the hierarchy is not complete, if so."""
    if hierarchy.complete:
        return []
    known = hierarchy._known_from
    below = f": nothing is known below γ = {bits_text(known)}" if math.isfinite(known) and known > 0 else ""
    missed = hierarchy._missed
    doubt = []
    if missed is not None:
        which = f"merge as high as γ = {bits_text(missed)}" if math.isfinite(missed) else "higher merge"
        doubt.append(f"A {which} may be missing.")
    return [f"Stopped early at {counted(hierarchy._tree.n_blocks, 'block')}{below}.", *doubt]


def doubts(hierarchy: Hierarchy, shown: Sequence[Merge]) -> list[str]:
    """How uncertain the clusters are, if the hierarchy is not exact. The figures are over all its merges."""
    merges, notes = hierarchy.merges, []
    if any(style_of(merge) == "sampled" for merge in shown):
        notes.append(f"Sampled: dotted clusters are estimates, {_errors(hierarchy)}.")
    intervals = [merge.interval for merge in merges if not (merge.exact or merge.sampled)]
    if any(not (merge.exact or merge.sampled) for merge in shown):
        notes.append("Not exact: dashed clusters are not proved.")
    elif not hierarchy.exact and all(merge.exact for merge in shown):
        notes.append("The hierarchy is not exact, but the clusters shown are proved.")
    if intervals:
        low, high = max(intervals, key=lambda interval: interval[1] - interval[0])
        widest = f"[{bits_text(low)}, {bits_text(high)}]" if math.isfinite(high) else f"[{bits_text(low)}, ∞)"
        notes.append(f"The widest interval on a step is {widest} bits.")
    return notes


def caveats(hierarchy: Hierarchy, shown: Sequence[Merge]) -> list[str]:
    """The hierarchy's own caveats, with the meaning of any red or grey clusters that are shown."""
    mark = "Red, hatched clusters" if any(not merge.settled for merge in shown) else None
    notes = [*unsettled(hierarchy, mark), *other_caveats(hierarchy)]
    if any(merge.below_chance for merge in shown):
        level = bits_text(hierarchy.model.chance_level or 0.0)
        notes.insert(0, f"Grey clusters are within chance, at γ ≤ {level} bits.")
    return notes


def unsettled(hierarchy: Hierarchy, mark: str | None) -> list[str]:
    """That the hierarchy is unsettled, if so. ``mark`` says how the picture shows such merges, if it shows any."""
    if hierarchy.settled:
        return []
    cause = "was cut short" if hierarchy._tree.settling_recorded else "is not known to have finished"
    if mark is None:
        return [f"The hierarchy is unsettled: its search {cause}, so stronger clusters may be missing."]
    return [f"{mark} are unsettled: their search {cause}, so they may hide stronger clusters."]


def other_caveats(hierarchy: Hierarchy) -> list[str]:
    """The caveats but that on settling, whose remedy is of no use to the reader of a picture."""
    return [printable(caveat) for caveat in hierarchy.caveats if caveat not in settling.caveats(hierarchy._tree)]


def brief_doubts(hierarchy: Hierarchy) -> list[str]:
    """Every kind of doubt about a hierarchy, in one short sentence. There is none for an exact and complete one."""
    merges, found = hierarchy.merges, []
    if not hierarchy.settled:
        marked = " (red hatching)" if any(not merge.settled for merge in merges) else ""
        found.append(f"sampled and unsettled{marked}")
    elif any(merge.sampled for merge in merges):
        found.append(f"sampled estimates, {_errors(hierarchy)}")
    elif not hierarchy.exact:
        found.append("not exact")
    if not hierarchy.complete:
        found.append(f"stopped early at {counted(hierarchy._tree.n_blocks, 'block')}")
    if other_caveats(hierarchy):
        found.append("see the result's caveats")
    sentence = "; ".join(found)
    return [f"{sentence[0].upper()}{sentence[1:]}."] if found else []


def _errors(hierarchy: Hierarchy) -> str:
    """The largest standard error of a settled merge. One of 0 is not stated, since it would seem to be a proof."""
    largest = max((merge.standard_error for merge in hierarchy.merges if merge.settled), default=0.0)
    return f"with standard errors of up to {largest:.2g} bits" if largest else "not proved to be the best"
