"""Looking among the parts of a merge for a group that shares more than the whole merge does.

Any order of the parts is a candidate: if the gains in it fall, its start is such a group. Peeling gives a good order
for little work, and Wolfe's algorithm finds the groups that no single part gives away.
"""

from __future__ import annotations

import itertools
import statistics
from collections.abc import Iterator
from typing import NamedTuple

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


def split(oracle: SampledOracle, merge: SampledMerge, round_: tuning.Round | None) -> Subtree:
    """A better tree on the parts of a merge, or the merge itself if none is found.

    The round says how hard to look. With none, there is only peeling.
    """
    for chain in _candidates(oracle, merge, round_):
        layers = _layers(chain, merge, tuning.SPLIT_ERRORS)
        if len(layers) > 1:
            tree = chain.anchor
            for run, total in layers:
                tree = pooled(total, [tree, *run])
            return tree
    return merge


def _candidates(oracle: SampledOracle, merge: SampledMerge, round_: tuning.Round | None) -> Iterator[_Chain]:
    """Chains of some of the parts, the cheapest first."""
    yield (peeled := _peeled(oracle, merge.parts, merge.estimate))
    # A group above γ is better off without a last member whose gain is lower. So it ends with one of these.
    anchor, parts, gains = peeled
    ends = [i for i, gain in enumerate(gains) if above(gain, merge.estimate, tuning.PEEL_ERRORS)]
    if not (round_ and ends):
        return
    for end in ends:
        around = _around(oracle, parts[end], [anchor, *parts[:end]])
        if 1 < len(around) <= round_.window:
            yield _peeled(oracle, around, merge.estimate)
    for end in ends:
        near = _grown(oracle, parts[end], [anchor, *parts[:end]], round_.window)
        yield _balanced(oracle, merge, near, round_.vertices)
    if (core := ends[-1] + 1) > round_.window:
        yield _balanced(oracle, merge, _Chain(anchor, parts[:core], gains[:core]), round_.vertices)


def _peeled(oracle: SampledOracle, group: list[Subtree], gamma: Estimate) -> _Chain:
    """Take away a part that shares no more than γ with the others, or else the least, until one is left."""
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
    """Of the orders of a chain's parts that Wolfe's algorithm goes through, the one whose layers differ most."""
    anchor, chains = start.anchor, list[_Chain]()

    def greedy(order: Order) -> Vector:
        parts = [start.parts[i] for i in order]
        gains = list(itertools.starmap(oracle.information, with_earlier(anchor.mask, [part.mask for part in parts])))
        chains.append(_Chain(anchor, parts, gains))
        vertex = np.empty(len(parts))
        vertex[order] = [-gain.value for gain in gains]
        return vertex

    noise = statistics.fmean(gain.error for gain in start.gains)
    for x in itertools.islice(wolfe_points(greedy, np.arange(len(start.parts))), vertices + 1):
        if -x.min() <= merge.gamma + noise:  # no part can add more than γ to a group with the anchor
            break
    return max(chains, key=lambda chain: sum(total.value**2 / len(run) for run, total in _layers(chain, merge)))


def _layers(chain: _Chain, merge: SampledMerge, errors: float = 0.0) -> list[tuple[list[Subtree], Estimate]]:
    """Runs of the merge's parts, each with the sum of its gains, such that each mean gain is `above` the next.

    The parts that the chain leaves out come last, with the rest of the merge's total correlation.
    """
    runs = [([part], gain) for part, gain in zip(chain.parts, chain.gains, strict=True)]
    placed = {chain.anchor, *chain.parts}
    if rest := [part for part in merge.parts if part not in placed]:
        runs.append((rest, merge.total - sum(chain.gains[1:], chain.gains[0])))
    layers: list[tuple[list[Subtree], Estimate]] = []
    for run, total in runs:
        while layers and not above(layers[-1][1] / len(layers[-1][0]), total / len(run), errors):
            earlier, more = layers.pop()
            run, total = earlier + run, more + total
        layers.append((run, total))
    return layers
