"""The sampled search of one biconnected component: grow a tree, improve it, and value it."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from functools import partial

from ..._bits import members
from ...budget import OutOfReach
from ...errors import TimeLimitExceeded
from ...hierarchy.level import Level
from ...oracles.network.sampled import Estimate, SampledOracle
from ..context import SearchContext
from ..joining.gains import GainEvaluator
from ..joining.insertion import FloorJoiner
from ..joining.pair_queue import PairQueue
from ..joining.tree import Pair, Subtree
from . import tuning
from .effort import Effort
from .splitting import split
from .tree import SampledMerge, merges_of, pooled, rebuilt


class _PoolingJoiner(FloorJoiner):
    """Joins with no repair: merges that are out of order become one, to be split later."""

    def __init__(self, oracle: SampledOracle) -> None:
        super().__init__(GainEvaluator(SearchContext(oracle)))
        self._oracle = oracle

    def join(self, pair: Pair) -> Subtree:
        return pooled(self._oracle.information(pair.a.mask, pair.b.mask), (pair.a, pair.b))


class SampledSearch:
    """A complete tree of estimated merges, over some of a source's ``variables``.

    After the first tree, each way of improving it may be stopped at any point.
    """

    def __init__(self, variables: Sequence[int], oracle: SampledOracle, effort: Effort) -> None:
        """Grow the first tree by joining the pair that shares most."""
        self._variables, self._oracle, self._effort = variables, oracle, effort
        self._fresh: dict[SampledMerge, Estimate] = {}
        self._tried: set[tuple[frozenset[int], bool]] = set()
        self._round = tuning.ROUNDS[0]
        oracle.resample(self._round.samples, self._round.entries, self._round.exact_states)
        queue = PairQueue(SearchContext(oracle))
        with oracle.caching():
            self._check_pace()
            for _ in queue.joins(_PoolingJoiner(oracle)):
                oracle.hurried = effort.past(tuning.GROWING_WORK, tuning.GROWING_CLOCK)
        self._root = queue.tree()

    def improve(self, round_: tuning.Round, thorough_size: float) -> None:
        """Split merges, and pool what that puts out of order, until each merge has been tried as it stands.

        A merge of more than ``thorough_size`` parts is only peeled. Each change raises Σ (parts − 1) γ², and the
        tree that no split changes is the true one.
        """
        with self._oracle.caching():
            if round_ is not self._round:
                self._oracle.resample(round_.samples, round_.entries, round_.exact_states)
                self._root = rebuilt(self._root, self._revalued)
                self._round = round_
                self._tried.clear()
            while self._sweep(0) or self._sweep(thorough_size):
                pass

    def value(self, samples: int, floor: float) -> bool:
        """Value the merges on fresh samples, since the search favours lucky ones. False if none needed it."""
        self._oracle.resample(samples, samples * tuning.VALUE_WIDTH, tuning.VALUE_STATES)
        valued = False
        with self._oracle.caching():
            for merge in merges_of(self._root):
                if self._needs_samples(merge, floor):
                    with contextlib.suppress(OutOfReach):
                        total, valued = self._total(merge), True
                        self._fresh[merge] = total.averaged(self._fresh[merge]) if merge in self._fresh else total
        return valued

    def merges(self) -> list[Level]:
        """The merges so far, with those that the noise cannot tell apart made one."""
        root = rebuilt(self._root, lambda old, parts: pooled(self._fresh.get(old, old.total), parts, tuning.TIE_ERRORS))
        return [
            merge.level()
            .renumbered(self._variables)
            ._replace(standard_error=tuning.ERROR_MARGIN * merge.estimate.error)
            for merge in merges_of(root)
        ]

    def _check_pace(self) -> None:
        """Value the neighbouring pairs, which the first tree needs, and give up early if that is far too slow."""
        oracle, effort, began = self._oracle, self._effort, self._effort.work
        for done, v in enumerate(sorted(range(oracle.size), key=lambda v: v % tuning.STRIDE), 1):
            for u in members(oracle.neighbours(1 << v) & (1 << v) - 1):
                oracle.information(1 << u, 1 << v)
            taken = (effort.work - began) * effort.seconds
            needed = taken * oracle.size / done
            if taken > tuning.TRIAL_SECONDS and needed > tuning.HOPELESS_WORK * effort.seconds:
                raise TimeLimitExceeded(
                    f"Sampling this model would take over {needed:,.0f} s, "
                    f"and the time limit is {effort.seconds:g} s. Its size or its treewidth is too large."
                )

    def _total(self, merge: SampledMerge) -> Estimate:
        return self._oracle.total_correlation([part.mask for part in merge.parts])

    def _revalued(self, merge: SampledMerge, parts: list[Subtree]) -> Subtree:
        with contextlib.suppress(OutOfReach):
            return pooled(self._total(merge), parts)
        return pooled(merge.total, parts)

    def _sweep(self, thorough_size: float) -> bool:
        """Try to split each merge once, from the leaves up. False if all had been tried before."""
        tried = len(self._tried)
        self._root = rebuilt(self._root, partial(self._split, thorough_size=thorough_size))
        return len(self._tried) > tried

    def _split(self, merge: SampledMerge, parts: list[Subtree], thorough_size: float) -> Subtree:
        if parts != merge.parts:
            merge = pooled(merge.total, parts)
        masks = frozenset(part.mask for part in merge.parts)
        thorough = len(masks) <= thorough_size
        if len(masks) > 2 and (masks, thorough) not in self._tried and not self._effort.spent:
            self._tried.add((masks, thorough))
            with self._effort.until(), contextlib.suppress(OutOfReach):  # the sweep keeps its other changes
                return split(self._oracle, merge, self._round if thorough else None)
        return merge

    def _needs_samples(self, merge: SampledMerge, floor: float) -> bool:
        gamma = self._fresh.get(merge, merge.total) / (len(merge.parts) - 1)
        if gamma.value + tuning.FLOOR_ERRORS * gamma.error < floor:
            return False
        short = self._effort.work * self._effort.seconds < tuning.FINE_SECONDS
        return merge not in self._fresh or gamma.error > (tuning.FINE_ERROR if short else tuning.TARGET_ERROR)
