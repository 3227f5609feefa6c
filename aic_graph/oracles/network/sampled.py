"""Estimates of a network's entropies from samples, each with its noise."""

from __future__ import annotations

import contextlib
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from ..._bits import mask_of, members
from ...budget import OutOfReach, memory_budget
from ...factors import tuning
from ...factors.algebra import Array
from ...factors.exact.terms import Signed, Terms
from ...factors.sampled import costs
from ...factors.sampled.costs import Spend
from ...factors.sampled.plans import Planner
from ...factors.sampled.sampling import BATCHES, FEWEST, Sampler
from ...factors.sampled.terms import SampledTerms, StepCache
from ...factors.structure import Group, Structure
from ..protocol import NetworkView, Oracle

_THINNING = 4  # a sum that is too wide is done on this many times fewer samples
_DRAW_ENTRIES = 1 << 22  # a larger table would be slow in memory, so its samples are taken in several draws
_RARE = 2.0  # bits; what one rare state, which the samples may all have missed, would add to their sum
_NEAR = 10  # variables that count as the neighbours of one, when hidden ones lie between


class Estimate:
    """A quantity's value in each batch of samples. Sums and differences keep the correlation of their noise.

    ``sample_weight`` is the weight of one sample in the value: 1/n for a mean of n samples, and 0 if it is exact.
    """

    __slots__ = ("batches", "sample_weight", "value")

    def __init__(self, batches: Array, sample_weight: float) -> None:
        self.batches, self.sample_weight = batches, sample_weight
        self.value = float(batches.sum()) / BATCHES if sample_weight else float(batches[0])

    @classmethod
    def exactly(cls, value: float) -> Estimate:
        return cls(np.full(BATCHES, value), 0.0)

    @property
    def error(self) -> float:
        """The standard error, with an allowance for states too rare to have been drawn."""
        noise = self.batches - self.value
        return math.sqrt(noise @ noise / (BATCHES * (BATCHES - 1)) + (_RARE * self.sample_weight) ** 2)

    def __add__(self, other: Estimate) -> Estimate:
        return Estimate(self.batches + other.batches, math.hypot(self.sample_weight, other.sample_weight))

    def __sub__(self, other: Estimate) -> Estimate:
        return Estimate(self.batches - other.batches, math.hypot(self.sample_weight, other.sample_weight))

    def __mul__(self, count: float) -> Estimate:
        return Estimate(self.batches * count, self.sample_weight * count)

    def __truediv__(self, count: float) -> Estimate:
        return Estimate(self.batches / count, self.sample_weight / count)

    def averaged(self, other: Estimate) -> Estimate:
        """The mean of two independent estimates of one quantity, weighted by their numbers of samples."""
        if not self.sample_weight or not other.sample_weight:
            return other if self.sample_weight else self
        share = other.sample_weight / (self.sample_weight + other.sample_weight)
        return Estimate(share * self.batches + (1 - share) * other.batches, share * self.sample_weight)


class SampledOracle(Oracle):
    """Answers from samples of a network, or exactly where that is cheap. Call `resample` before asking.

    An answer is a signed sum of terms. They are all exact or all sampled, since their noise cancels only together.
    Raises `OutOfReach` if the network cannot be sampled, or a sum has a table of more than ``most_entries`` even for
    the fewest samples.
    """

    def __init__(self, view: NetworkView, rng: np.random.Generator, spend: Spend, most_entries: float) -> None:
        super().__init__(len(view.variables))
        self.hurried = False
        """Set when time is short. `mi_lower_bound` then gives 0 at once, so that no new pair is estimated."""
        self._variables, self._given, self._rng, self._spend = view.variables, view.given, rng, spend
        self._whole = list(view.variables) == list(range(len(view.network.cards)))
        self._structure = structure = Structure(view.network)
        self._tables = structure.relevant(mask_of(view.variables) | view.given)
        self._sampler = Sampler(structure, self._tables, spend)
        self._finder, self._exact = Terms(structure), Terms(structure)
        self._exact.eliminator.check_cancelled = lambda: spend(costs.EXACT_STEP)
        self._planner, self._cache = Planner(structure, self._tables, spend), StepCache()
        self._most_entries = most_entries
        self._count = self._exact_states = self._entries = 0
        self._draws: dict[tuple[int, int], SampledTerms] = {}
        self._peaks: dict[Group, int] = {}
        self._means: dict[tuple[tuple[int, int], Group], Array] = {}
        self._pairs: dict[tuple[int, int, int], Estimate] = {}  # by the number of samples, and the two sets

    def resample(self, count: int, entries: int, exact_states: int) -> None:
        """Answer from ``count`` fresh samples, or exactly if no term has more than ``exact_states`` states.

        A sum in which a table would have more than ``entries`` entries is done on fewer samples.
        """
        while count > FEWEST and count * self._sampler.bytes_per_sample > memory_budget() / 16:
            count //= 2
        self._count, self._entries, self._exact_states = count, entries, exact_states
        for remembered in (self._draws, self._means, self._pairs, self._cache):
            remembered.clear()
        self._entropies = {0: 0.0}

    @contextlib.contextmanager
    def on_fewer_samples(self, times: int) -> Iterator[None]:
        """Within this block, answer from a separate set of samples that is so many times smaller."""
        usual = self._count, self._entries
        self._count, self._entries = max(FEWEST, self._count // times), self._entries // times
        try:
            yield
        finally:
            self._count, self._entries = usual

    @contextlib.contextmanager
    def caching(self) -> Iterator[None]:
        """Keep the steps of sums only within this block. Afterwards their memory is free for another component."""
        try:
            yield
        finally:
            self._cache.clear()

    def information(self, a: int, b: int) -> Estimate:
        """I(a; b), for disjoint sets."""
        pair = self._count, min(a, b), max(a, b)
        self._spend(costs.QUESTION)
        if pair not in self._pairs:
            signed = self._finder.of_information(self._lifted(a), self._lifted(b), self._given)
            self._pairs[pair] = self._estimate(signed)
        return self._pairs[pair]

    def total_correlation(self, blocks: Sequence[int]) -> Estimate:
        """Σ H(block) − H(all of them), for disjoint sets."""
        if len(blocks) == 2:
            return self.information(*blocks)
        signed = Counter[Group]()
        for block in blocks:
            signed.update(self._of_entropy(block))
        signed.subtract(self._of_entropy(sum(blocks)))
        return self._estimate({group: times for group, times in signed.items() if times})

    def mi_lower_bound(self, a: int, b: int, max_states: float) -> float:
        """An estimate and not a bound. The search uses it only to choose the order of the joins."""
        with contextlib.suppress(OutOfReach):
            return 0.0 if self.hurried else self.information(a, b).value
        return 0.0

    def neighbours(self, subset: int) -> int:
        for v in members(subset):
            subset |= self._adjacent[v]
        return subset

    def _entropy(self, subset: int) -> float:
        return self._estimate(self._of_entropy(subset)).value

    def _of_entropy(self, subset: int) -> Signed:
        return self._finder.of_entropy(self._lifted(subset), self._given)

    def _lifted(self, subset: int) -> int:
        return subset if self._whole else mask_of(self._variables[v] for v in members(subset))

    def _estimate(self, signed: Signed) -> Estimate:
        self._spend(costs.ESTIMATE + costs.ESTIMATE_PER_TABLE * sum([tables.bit_count() for tables, _ in signed]))
        if len(self._peaks) + len(self._means) + len(self._pairs) > tuning.REMEMBERED:
            for remembered in (self._peaks, self._means, self._pairs):
                remembered.clear()
        if not signed or self._exact.widest(signed) <= self._exact_states:
            with contextlib.suppress(OutOfReach):
                return Estimate.exactly(self._exact.total(signed, self._exact_states))
        peak = max(self._peak(group) for group in signed)
        count = _thinned(self._count, peak, self._entries)
        each = _thinned(count, peak, _DRAW_ENTRIES)
        while True:
            try:
                return Estimate(np.mean([self._sampled(signed, each, i) for i in range(count // each)], 0), 1 / count)
            except OutOfReach:  # a product on the way to a planned table can be larger than it
                if each == FEWEST:
                    raise
                each //= 2

    def _peak(self, group: Group) -> int:
        if group not in self._peaks:
            step = self._planner.last_step(group)
            if step.least > self._most_entries:
                raise OutOfReach(step.least)
            self._peaks[group] = step.peak
        return self._peaks[group]

    def _sampled(self, signed: Signed, count: int, number: int) -> Array:
        """A sum of terms in each batch of one draw: the one with this number, among those of ``count`` samples."""
        draw, total = (count, number), np.zeros(BATCHES)
        if draw not in self._draws:
            states = self._sampler.draw(count, self._rng)
            self._draws[draw] = SampledTerms(self._structure, states, count, self._cache, self._spend)
        for group, times in signed.items():
            if (draw, group) not in self._means:
                self._means[draw, group] = self._draws[draw].batch_means(self._planner.last_step(group))
            total += times * self._means[draw, group]
        return total

    @cached_property
    def _adjacent(self) -> list[int]:
        """For each variable, those in a table with it, and the nearest few that hidden variables lead to."""
        structure, place = self._structure, {v: i for i, v in enumerate(self._variables)}
        chosen, adjacent = mask_of(place), [0] * self.size
        for v, i in place.items():
            near: list[int] = []
            seen = front = 1 << v
            while front and len(near) < _NEAR:
                reached = structure.scope(structure.touching(front) & self._tables) & ~seen
                found = sorted(members(reached & chosen), key=lambda u: abs(u - v))
                near += found if front == 1 << v else found[: _NEAR - len(near)]
                seen, front = seen | reached, reached & ~chosen & ~self._given
            for u in near:
                adjacent[i] |= 1 << place[u]
                adjacent[place[u]] |= 1 << i
        return adjacent


def _thinned(count: int, peak: int, entries: int) -> int:
    """``count``, or as many fewer samples as keep a table of ``peak`` entries for each within ``entries``."""
    while count > FEWEST and peak * count > entries:
        count = max(FEWEST, count // _THINNING)
    return count
