"""Looking among the parts of a merge for a group that shares more than the whole merge does.

Any order of the parts is a candidate: if the gains in it fall, its start is such a group. Peeling gives a good order
for little work, and Wolfe's algorithm finds the groups that no single part gives away.
"""

from __future__ import annotations

import itertools
import statistics
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from ..._bits import with_earlier
from ...oracles.network.sampled import Estimate, SampledOracle
from ...submodular.min_norm import Order, Vector, wolfe_points
from ..joining.tree import Subtree
from . import tuning
from .tree import SampledMerge, above, pooled


class _Chain(NamedTuple):
    """Some parts in order after an anchor, each with its gain: its information with all before it."""

    anchor: Subtree
    parts: list[Subtree]
    gains: list[Estimate]


class _Cut(NamedTuple):
    """A place in a chain, which divides the steps of a merge into the first ``length`` and the rest."""

    length: int
    total: Estimate
    """The sum of the gains before it."""
    lead: Estimate
    """By how much that sum is above ``length`` times the merge's γ. The rest are below theirs by as much."""


_Layers: TypeAlias = list[tuple[list[Subtree], Estimate]]
"""Runs of parts, each with the sum of its gains. Each run joins all the parts before it in one merge."""


def split(oracle: SampledOracle, merge: SampledMerge, round_: tuning.Round | None) -> Subtree:
    """A better tree on the parts of a merge, or the same merge if none is found.

    The round says how hard to look. With none, there is only peeling. Only a search that is wide enough, and runs to
    its end, lowers the merge's doubt: to the most that any group it saw may be ahead, but for the noise.
    """
    doubt, peeled = 0.0, _peeled(oracle, merge.parts, merge.estimate)
    for chain in _candidates(oracle, merge, peeled, round_):
        layers, cuts = _layers(chain, merge, tuning.SPLIT_ERRORS), _cuts(chain, merge)
        if len(layers) == 1:
            layers = _layers_at_best_cut(chain, merge, cuts)
        if len(layers) > 1:
            tree = chain.anchor
            for run, total in layers:
                tree = pooled(SampledMerge.replacing([merge], total, [tree, *run]))
            return tree
        doubt = max([doubt, *(_doubt(cut, merge) for cut in cuts)])
    # A narrow window can miss a large group however far ahead it is, unless it holds every part that can be in one.
    if round_ is None or round_.window < min(_core_length(peeled, merge), tuning.SETTLING_WINDOW):
        return merge
    return SampledMerge(merge.total, merge.parts, min(doubt, merge.doubt))


def _ends(peeled: _Chain, merge: SampledMerge) -> list[int]:
    """The places at which a group above γ can end, since it is better off without a last part whose gain is lower."""
    return [i for i, gain in enumerate(peeled.gains) if above(gain, merge.estimate, tuning.PEEL_ERRORS)]


def _core_length(peeled: _Chain, merge: SampledMerge) -> int:
    """The length of the start of the chain that holds every group above γ."""
    return max(_ends(peeled, merge), default=-1) + 1


def _total(chain: _Chain, merge: SampledMerge) -> Estimate:
    """The merge's total correlation. A chain of all its parts gives one whose noise is that of the chain's gains."""
    return sum(chain.gains[1:], chain.gains[0]) if len(chain.gains) == len(merge.parts) - 1 else merge.total


def _cuts(chain: _Chain, merge: SampledMerge) -> list[_Cut]:
    """Each place in a chain that has some of the merge's parts after it."""
    totals = itertools.accumulate(chain.gains[: len(merge.parts) - 2])
    gamma = _total(chain, merge) / (len(merge.parts) - 1)
    return [_Cut(length, total, total - gamma * length) for length, total in enumerate(totals, 1)]


def _doubt(cut: _Cut, merge: SampledMerge) -> float:
    """How far the mean gain on one side of a cut may be from the merge's γ, in bits. The shorter side is further."""
    shorter = min(cut.length, len(merge.parts) - 1 - cut.length)
    return (cut.lead.value + tuning.DOUBT_ERRORS * cut.lead.error) / shorter


def _layers_at_best_cut(chain: _Chain, merge: SampledMerge, cuts: list[_Cut]) -> _Layers:
    """Two layers, if the start of the chain is clearly ahead of the rest; otherwise none.

    `_layers` compares only neighbouring runs, so it misses gains that fall by less than the noise at each step.
    """
    clear = [cut for cut in cuts if above(cut.lead, Estimate.exactly(0.0), tuning.CUT_ERRORS)]
    if not clear:
        return []
    best = max(clear, key=lambda cut: cut.lead.value)
    start = chain.parts[: best.length]
    placed = {chain.anchor, *start}
    rest = [part for part in merge.parts if part not in placed]
    return [(start, best.total), (rest, _total(chain, merge) - best.total)]


def _candidates(
    oracle: SampledOracle, merge: SampledMerge, peeled: _Chain, round_: tuning.Round | None
) -> Iterator[_Chain]:
    """Chains of some of the parts, the cheapest first."""
    yield peeled
    if round_ is None:
        return
    for look in _closer_looks(oracle, merge, peeled, round_):
        if round_.screening == 1:
            yield _completed(oracle, look(), peeled)
            continue
        # Most looks find nothing near γ, and few samples show that. Only a close call needs all the samples, and it
        # then starts from a good order.
        with oracle.on_fewer_samples(round_.screening):
            found = look()
            chain = _completed(oracle, found, peeled)
        if any(_doubt(cut, merge) > tuning.TARGET_DOUBT for cut in _cuts(chain, merge)):
            chain = _completed(oracle, _balanced(oracle, merge, found, tuning.REFINING_VERTICES), peeled)
        yield chain


def _completed(oracle: SampledOracle, chain: _Chain, peeled: _Chain) -> _Chain:
    """A chain that has most of the merge's parts, with the others added in the order of the peeling.

    Otherwise those few would get what the chain leaves of the merge's total, and with it the noise of all the parts.
    """
    placed = {chain.anchor, *chain.parts}
    rest = [part for part in (peeled.anchor, *peeled.parts) if part not in placed]
    if len(rest) >= len(chain.parts):
        return chain
    pairs = with_earlier(sum(part.mask for part in placed), [part.mask for part in rest])
    return _Chain(chain.anchor, chain.parts + rest, chain.gains + list(itertools.starmap(oracle.information, pairs)))


def _closer_looks(
    oracle: SampledOracle, merge: SampledMerge, peeled: _Chain, round_: tuning.Round
) -> Iterator[Callable[[], _Chain]]:
    """The searches that follow the peeling, each as a function that does it."""
    anchor, parts, gains = peeled
    ends = _ends(peeled, merge)

    def balanced_near(end: int) -> _Chain:
        near = _grown(oracle, parts[end], [anchor, *parts[:end]], round_.window)
        return _balanced(oracle, merge, near, round_.vertices)

    for end in ends:
        around = _around(oracle, parts[end], [anchor, *parts[:end]])
        if 1 < len(around) <= round_.window:
            yield partial(_peeled, oracle, around, merge.estimate)
    for end in ends:
        yield partial(balanced_near, end)
    if (core := _core_length(peeled, merge)) > round_.window:
        yield partial(_balanced, oracle, merge, _Chain(anchor, parts[:core], gains[:core]), round_.vertices)


def _peeled(oracle: SampledOracle, group: list[Subtree], gamma: Estimate) -> _Chain:
    """Take the parts away one at a time, and return them in the reverse order.

    The first part that is found to share no more than γ with the others goes next. If there is none, the part that
    shares least goes. A part's share is stale, and is valued again, once a neighbour of it has gone.
    """
    whole = sum(part.mask for part in group)
    shares, stale = dict.fromkeys(group, gamma), dict.fromkeys(group)
    parts, gains = [], []
    while len(shares) > 1:
        stuck = not stale
        part = min(shares, key=lambda part: shares[part].value) if stuck else stale.popitem()[0]
        shares[part] = oracle.information(part.mask, whole ^ part.mask)
        if stuck or not above(shares[part], gamma, tuning.PEEL_ERRORS):
            parts.append(part)
            gains.append(shares.pop(part))
            whole, near = whole ^ part.mask, oracle.neighbours(part.mask)
            stale |= {other: None for other in shares if other.mask & near}
    return _Chain(next(iter(shares)), parts[::-1], gains[::-1])


def _around(oracle: SampledOracle, centre: Subtree, others: list[Subtree]) -> list[Subtree]:
    """A part, and those of the others that are within two steps of it."""
    around = [centre]
    for _ in range(2):
        near = oracle.neighbours(sum(part.mask for part in around))
        around = [centre, *(part for part in others if part.mask & near)]
    return around


def _grown(oracle: SampledOracle, anchor: Subtree, others: list[Subtree], length: int) -> _Chain:
    """A short chain in which each part is the neighbour that shares most with those before it."""
    chain, whole, last = _Chain(anchor, [], []), anchor.mask, anchor
    shares = dict.fromkeys(others, -1.0)
    while shares and len(chain.parts) < length:
        near = oracle.neighbours(last.mask)
        shares |= {part: oracle.information(part.mask, whole).value for part in shares if part.mask & near}
        del shares[last := max(shares, key=shares.__getitem__)]
        chain.parts.append(last)
        chain.gains.append(oracle.information(last.mask, whole))
        whole |= last.mask
    return chain


def _balanced(oracle: SampledOracle, merge: SampledMerge, start: _Chain, vertices: int) -> _Chain:
    """Run Wolfe's algorithm on a chain's parts, and return the order it tried whose layers differ most in their γ."""
    anchor, chains = start.anchor, list[_Chain]()

    def greedy(order: Order) -> Vector:
        parts = [start.parts[i] for i in order]
        gains = list(itertools.starmap(oracle.information, with_earlier(anchor.mask, [part.mask for part in parts])))
        chains.append(_Chain(anchor, parts, gains))
        vertex = np.empty(len(parts))
        vertex[order] = [-gain.value for gain in gains]
        return vertex

    for x in itertools.islice(wolfe_points(greedy, np.arange(len(start.parts))), vertices + 1):
        noise = statistics.fmean(gain.error for gain in chains[0].gains)
        if -x.min() <= merge.gamma + noise:  # no part can add more than γ to a group with the anchor
            break
    return max(chains, key=lambda chain: sum(total.value**2 / len(run) for run, total in _layers(chain, merge)))


def _layers(chain: _Chain, merge: SampledMerge, errors: float = 0.0) -> _Layers:
    """Runs of the merge's parts, each with the sum of its gains, such that each mean gain is `above` the next.

    The parts that the chain leaves out come last, with the rest of the merge's total correlation.
    """
    runs = [([part], gain) for part, gain in zip(chain.parts, chain.gains, strict=True)]
    placed = {chain.anchor, *chain.parts}
    if rest := [part for part in merge.parts if part not in placed]:
        runs.append((rest, merge.total - sum(chain.gains[1:], chain.gains[0])))
    layers: _Layers = []
    for run, total in runs:
        while layers and not above(layers[-1][1] / len(layers[-1][0]), total / len(run), errors):
            earlier, more = layers.pop()
            run, total = earlier + run, more + total
        layers.append((run, total))
    return layers
