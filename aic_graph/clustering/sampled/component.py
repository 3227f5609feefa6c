"""The sampled search of one biconnected component: grow a tree, improve it, and value it."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeAlias

from ..._bits import members
from ...budget import OutOfReach
from ...hierarchy.level import Level
from ...oracles.network.sampled import Estimate, SampledOracle
from ..context import SearchContext
from ..joining.gains import GainEvaluator
from ..joining.insertion import FloorJoiner
from ..joining.pair_queue import PairQueue
from ..joining.tree import Pair, Subtree
from . import tuning
from .splitting import split
from .tree import SampledMerge, merges_of, pooled, rebuilt
from .work_budget import WorkBudget

_Choice: TypeAlias = Callable[[SampledMerge], bool]
"""Says which merges a step of the search is for."""


def _any_merge(merge: SampledMerge) -> bool:
    return True


class _PoolingJoiner(FloorJoiner):
    """Joins with no repair: merges that are out of order become one, to be split later."""

    def __init__(self, oracle: SampledOracle) -> None:
        super().__init__(GainEvaluator(SearchContext(oracle)))
        self._oracle = oracle

    def join(self, pair: Pair) -> Subtree:
        return pooled(SampledMerge(self._oracle.information(pair.a.mask, pair.b.mask), [pair.a, pair.b]))


class SampledSearch:
    """A complete tree of estimated merges, over some of a source's ``variables``.

    After the first tree, each way of improving it may be stopped at any point. Each merge's doubt then says how far
    the search got. Only the merges above ``floor`` are wanted.
    """

    def __init__(self, variables: Sequence[int], oracle: SampledOracle, budget: WorkBudget, floor: float) -> None:
        """Grow the first tree by joining the pair that shares most."""
        self._variables, self._oracle, self._budget, self._floor = variables, oracle, budget, floor
        self._fresh_totals: dict[frozenset[int], Estimate] = {}  # by each merge's `key`
        self._tried: set[tuple[frozenset[int], tuning.Round | None]] = set()  # on these samples: keys, and how hard
        first = tuning.ROUNDS[0]
        self._round: tuning.Round | None = first  # whose samples the oracle holds
        oracle.resample(first.samples, first.entries, first.exact_states)
        queue = PairQueue(SearchContext(oracle))
        with oracle.caching():
            self._check_pace()
            for _ in queue.joins(_PoolingJoiner(oracle)):
                oracle.hurried = budget.past(tuning.GROWING_WORK, tuning.GROWING_CLOCK)
                if budget.work > tuning.OVERTIME_WORK:
                    raise budget.refusal(budget.work * budget.seconds)
        self._root = queue.tree()

    @property
    def in_doubt(self) -> bool:
        """Whether some merge needs more search."""
        return any(map(self._is_in_doubt, merges_of(self._root)))

    def peel(self, round_: tuning.Round) -> None:
        """Split off the groups that peeling alone finds. This is quick, and settles nothing."""
        with self._on_samples_of(round_):
            while self._sweep(_any_merge, None):
                pass

    def search(self, round_: tuning.Round, most_parts: float) -> None:
        """Search each merge of up to ``most_parts`` parts thoroughly."""
        with self._on_samples_of(round_):
            self._improve(_any_merge, round_, most_parts)

    def settle(self, round_: tuning.Round, most_parts: float) -> None:
        """As `search`, but only for the merges in doubt, and with all the samples only for their close calls."""
        screened = round_._replace(screening=tuning.SCREENING) if round_.samples >= tuning.SCREENED_SAMPLES else round_
        if self.in_doubt:
            with self._on_samples_of(round_, self._is_in_doubt):
                self._improve(self._is_in_doubt, screened, most_parts)

    def value(self, samples: int) -> bool:
        """Value the merges on fresh samples, since the search favours lucky ones. False if none needed it."""
        self._round = None
        self._oracle.resample(samples, samples * tuning.VALUE_WIDTH, tuning.VALUE_STATES)
        valued = False
        with self._oracle.caching():
            for merge in merges_of(self._root):
                if self._needs_samples(merge):
                    with contextlib.suppress(OutOfReach):
                        total, earlier = self._total(merge), self._fresh_totals.get(merge.key)
                        self._fresh_totals[merge.key] = total.averaged(earlier) if earlier else total
                        valued = True
        return valued

    def merges(self) -> list[Level]:
        """The merges so far, with their final values."""
        return [
            merge.level()
            .renumbered(self._variables)
            ._replace(standard_error=tuning.ERROR_MARGIN * merge.estimate.error, settled=self._is_settled(merge))
            for merge in merges_of(self._final_tree())
        ]

    def resume(self) -> bool:
        """If the tree is unsettled with its final values, take it up again for more search. Otherwise return False."""
        tree = self._final_tree()
        if all(map(self._is_settled, merges_of(tree))):
            return False
        self._root = tree
        return True

    def _final_tree(self) -> Subtree:
        """The tree with its best values, in which the merges that the noise cannot tell apart are made one."""

        def with_final_value(merge: SampledMerge, parts: list[Subtree]) -> Subtree:
            return pooled(SampledMerge(self._best_total(merge), parts, merge.doubt), tuning.TIE_ERRORS)

        return rebuilt(self._root, with_final_value)

    def _check_pace(self) -> None:
        """Value the neighbouring pairs, which the first tree needs, and give up early if that is far too slow."""
        oracle, budget, began = self._oracle, self._budget, self._budget.work
        for done, v in enumerate(sorted(range(oracle.size), key=lambda v: v % tuning.STRIDE), 1):
            for u in members(oracle.neighbours(1 << v) & (1 << v) - 1):
                oracle.information(1 << u, 1 << v)
            taken = (budget.work - began) * budget.seconds
            needed = taken * oracle.size / done
            if taken > tuning.TRIAL_SECONDS and needed > tuning.HOPELESS_WORK * budget.seconds:
                raise budget.refusal(needed)

    @contextlib.contextmanager
    def _on_samples_of(self, round_: tuning.Round, chosen: _Choice = _any_merge) -> Iterator[None]:
        """A block in which the oracle answers from a round's samples, which also value the chosen merges."""
        with self._oracle.caching():
            if round_ is not self._round:
                self._round = None  # it stays so if the stage ends before the tree has its new values
                self._oracle.resample(round_.samples, round_.entries, round_.exact_states)
                self._root = rebuilt(self._root, partial(self._revalued, chosen=chosen))
                self._round = round_
                self._tried.clear()
            yield

    def _improve(self, chosen: _Choice, round_: tuning.Round, most_parts: float) -> None:
        """Split merges, and pool what that puts out of order, until each chosen merge has been tried as it stands.

        A merge of more than ``most_parts`` parts is only peeled. Each change raises Σ (parts − 1) γ², and the tree
        that no split changes is the true one.
        """

        def chosen_and_small(merge: SampledMerge) -> bool:
            return len(merge.parts) <= most_parts and chosen(merge)

        while self._sweep(chosen, None) or self._sweep(chosen_and_small, round_):
            pass

    def _sweep(self, chosen: _Choice, round_: tuning.Round | None) -> bool:
        """Try to `split` each chosen merge once, from the leaves up. False if all had been tried before."""
        tried = len(self._tried)
        self._root = rebuilt(self._root, partial(self._split, chosen=chosen, round_=round_))
        return len(self._tried) > tried

    def _split(
        self, merge: SampledMerge, parts: list[Subtree], chosen: _Choice, round_: tuning.Round | None
    ) -> Subtree:
        if parts != merge.parts:
            merge = pooled(SampledMerge(merge.total, parts, merge.doubt))
        attempt = merge.key, round_
        if len(merge.parts) == 2 or attempt in self._tried or not chosen(merge) or self._budget.spent:
            return merge
        self._tried.add(attempt)
        # If the stage ends here, this merge keeps its doubt, and the sweep keeps its other changes.
        with self._budget.until(), contextlib.suppress(OutOfReach):
            return split(self._oracle, merge, round_)
        if self._budget.spent:
            self._tried.remove(attempt)  # a later stage may try it again
        return merge

    def _revalued(self, merge: SampledMerge, parts: list[Subtree], chosen: _Choice) -> Subtree:
        total = merge.total
        if chosen(merge):
            with contextlib.suppress(OutOfReach):
                total = self._total(merge)
        return pooled(SampledMerge(total, parts, merge.doubt))

    def _total(self, merge: SampledMerge) -> Estimate:
        return self._oracle.total_correlation([part.mask for part in merge.parts])

    def _best_total(self, merge: SampledMerge) -> Estimate:
        return self._fresh_totals.get(merge.key, merge.total)

    def _is_settled(self, merge: SampledMerge) -> bool:
        return not self._is_in_doubt(merge, tuning.SETTLED_DOUBT)

    def _is_in_doubt(self, merge: SampledMerge, allowed: float = tuning.TARGET_DOUBT) -> bool:
        """A merge is not in doubt if all that it may hide is below the floor, where nothing is reported."""
        return merge.doubt > allowed and merge.gamma + merge.margin > self._floor

    def _needs_samples(self, merge: SampledMerge) -> bool:
        gamma = self._best_total(merge) / (len(merge.parts) - 1)
        if gamma.value + tuning.FLOOR_ERRORS * gamma.error < self._floor:
            return False
        short_run = self._budget.work * self._budget.seconds < tuning.FINE_SECONDS
        target = tuning.FINE_ERROR if short_run else tuning.TARGET_ERROR
        return merge.key not in self._fresh_totals or gamma.error > target
