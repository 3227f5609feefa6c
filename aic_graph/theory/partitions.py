"""The information in a partition, and the lattice of the partitions that attain the MMI."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from .. import _html
from .._bits import lowest, mask_of, members
from .._names import Name, listing
from ..errors import InputError
from ..hierarchy.level import TOLERANCE
from ..hierarchy.question import Condition, Given, Variables
from ..measures import entropy, fundamental_partition
from ..models.convert import as_source
from ..models.source import Source
from .arguments import Blocks, Partition, block_masks, block_text, named, number_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_BLOCKS = 12
_MOST_PARTITIONS = 1000
_SHOWN_PARTITIONS = 30


def partition_information(model: object, partition: Blocks, given: Given = ()) -> float:
    """I_P = (Σ H(block) − H(all blocks)) / (number of blocks − 1), in bits.

    Variables in no block take no part.

    Parameters
    ----------
    model
        A model, or the path of a model file: anything that `cluster` takes.
    partition
        A list of two or more disjoint blocks. Each is a list of names, or one name.
    given
        A dict observes states, and a list conditions on variables, as in `entropy`.

    Returns
    -------
    float
        Bits. The least value over all partitions is the MMI.

    Raises
    ------
    InputError
        If the blocks overlap, one is empty, or there are fewer than two.

    See Also
    --------
    optimal_partitions : The partitions with the least value.

    References
    ----------
    C. Chan et al., "Multivariate mutual information inspired by secret-key agreement", Proceedings of the IEEE
    103(10), 2015.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import theory
    >>> theory.partition_information(ag.examples.xor(), [["A", "B"], ["C"]])
    1.0
    """
    condition = Condition.of(as_source(model), given)
    masks = block_masks(condition.model, partition)
    return _total_correlation(condition, masks) / (len(masks) - 1)


def normalized_total_correlation(model: object, variables: Variables | None = None, given: Given = ()) -> float:
    """The paper's J_T: the `partition_information` of the partition in which each variable is alone.

    It is never below their MMI, and its highest value over all sets is the first critical value.

    Parameters
    ----------
    model
        A model, or the path of a model file: anything that `cluster` takes.
    variables
        A list of two or more names. The default is all that ``given`` does not name.
    given
        A dict observes states, and a list conditions on variables, as in `entropy`.

    Returns
    -------
    float
        Bits. It is at least the MMI.

    See Also
    --------
    partition_information : The same for blocks of variables.

    References
    ----------
    C. Chan, A. Al-Bashabsheh and Q. Zhou, "Agglomerative Info-Clustering", arXiv:1701.04926.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import theory
    >>> theory.normalized_total_correlation(ag.examples.paper(), [1, 2, 3])
    1.5
    """
    condition = Condition.of(as_source(model), given)
    chosen = condition.others() if variables is None else set(condition.positions(variables))
    if len(chosen) < 2:
        raise InputError(f"Two or more variables are needed, not {len(chosen)}.")
    return _total_correlation(condition, [1 << v for v in sorted(chosen)]) / (len(chosen) - 1)


class PartitionLattice:
    """The partitions that attain the MMI, and the trivial one, as `optimal_partitions` returns them."""

    def __init__(self, source: Source, gamma: float, partitions: Sequence[Sequence[int]]) -> None:
        self._source, self._gamma, self._partitions = source, gamma, partitions

    @property
    def gamma(self) -> float:
        """The MMI: the `partition_information` of every partition but the trivial one."""
        return self._gamma

    @property
    def partitions(self) -> list[Partition]:
        """From the trivial partition, with one block, to the finest: the fundamental partition."""
        return [[named(self._source, mask) for mask in partition] for partition in self._partitions]

    @property
    def edges(self) -> list[tuple[int, int]]:
        """The Hasse diagram: positions (coarser, finer) in `partitions`, with no partition between them."""
        below: list[set[int]] = [set() for _ in self._partitions]  # the partitions that refine each one
        for (a, coarse), (b, fine) in itertools.combinations(enumerate(self._partitions), 2):
            if len(coarse) < len(fine) and all(any(f & c == f for c in coarse) for f in fine):
                below[a].add(b)
        edges = []
        for a, finer in enumerate(below):
            directly_finer = finer.difference(*(below[between] for between in finer))
            edges += [(a, b) for b in sorted(directly_finer)]
        return edges

    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw the Hasse diagram, with the fundamental partition at the bottom: the paper's first figure.

        Parameters
        ----------
        ax
            The matplotlib axes to draw on. The default is a new figure.

        Returns
        -------
        matplotlib.axes.Axes

        See Also
        --------
        aic_graph.fundamental_partition
        """
        from .lattice_figure import plot_lattice

        return plot_lattice(self, ax)

    def __len__(self) -> int:
        return len(self._partitions)

    def __repr__(self) -> str:
        index, rest = self._source._index, len(self) - _SHOWN_PARTITIONS
        lines = [f"Lattice of {_html.counted(len(self), 'partition')} at γ = {number_text(self._gamma, 6)}"]
        for partition in self.partitions[:_SHOWN_PARTITIONS]:
            lines.append("  " + " | ".join(block_text(block, index) for block in partition))
        if rest > 0:
            lines.append(f"  … and {rest:,} more")
        return "\n".join(lines)


def optimal_partitions(model: object, variables: Variables | None = None, given: Given = ()) -> PartitionLattice:
    """The lattice of all partitions of the variables whose `partition_information` is their MMI.

    Each one coarsens the fundamental partition, so the cost is 2^k entropies for its k blocks.

    Parameters
    ----------
    model
        A model, or the path of a model file: anything that `cluster` takes.
    variables
        A list of two or more names. The default is all that ``given`` does not name.
    given
        A dict observes states, and a list conditions on variables, as in `entropy`.

    Returns
    -------
    PartitionLattice
        The partitions, with the order of refinement among them.

    Raises
    ------
    InputError
        If the fundamental partition has more than 12 blocks, or the lattice more than 1,000 partitions.

    See Also
    --------
    aic_graph.fundamental_partition : The finest of them.

    References
    ----------
    C. Chan et al., "Multivariate mutual information inspired by secret-key agreement", Proceedings of the IEEE
    103(10), 2015.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import theory
    >>> theory.optimal_partitions(ag.examples.paper())
    Lattice of 5 partitions at γ = 0
      {1, 2, 3, 4, 5, 6}
      {1, 2, 3} | {4, 5, 6}
      {1, 2, 3, 4, 5} | 6
      {1, 2, 3, 6} | {4, 5}
      {1, 2, 3} | {4, 5} | 6
    """
    condition = Condition.of(as_source(model), given)
    source = condition.model
    if variables is None:
        variables = [source.variables[v] for v in condition.others()]
    finest = block_masks(source, fundamental_partition(source, variables, _listed(condition)))
    advice = "Choose fewer variables; ag.fundamental_partition gives the finest partition of any number."
    if len(finest) > _MOST_BLOCKS:
        raise InputError(
            f"The fundamental partition has {len(finest):,} blocks; a lattice is searched for up to "
            f"{_MOST_BLOCKS}. {advice}"
        )
    gamma = _total_correlation(condition, finest) / (len(finest) - 1)
    # Every optimal partition joins blocks of the finest one. It is optimal if each of its unions is tight, which means
    # that joining those blocks leaves Σ (H(block) − γ) as it is.
    tight: dict[int, list[int]] = {}  # by the lowest variable of each union
    for chosen in range(1, 1 << len(finest)):
        group = [finest[i] for i in members(chosen)]
        if _total_correlation(condition, group) >= (gamma - TOLERANCE) * (len(group) - 1):
            tight.setdefault(lowest(group[0]), []).append(sum(group))
    found = list(itertools.islice(_partitions_into(sum(finest), tight), _MOST_PARTITIONS + 1))
    if len(found) > _MOST_PARTITIONS:
        raise InputError(f"More than {_MOST_PARTITIONS:,} partitions are optimal. {advice}")
    return PartitionLattice(source, gamma, sorted(found, key=len))


def _listed(condition: Condition) -> list[Name]:
    """The names of the variables that the entropies are conditional on."""
    return [condition.model.variables[v] for v in condition.given]


def _total_correlation(condition: Condition, masks: Sequence[int]) -> float:
    """Σ H(block) − H(all blocks), for disjoint blocks."""
    source, given = condition.model, _listed(condition)
    if both := named(source, sum(masks) & mask_of(condition.given)):
        raise InputError(f"A variable cannot be both measured and given: {listing(both)}.")
    whole, *parts = (entropy(source, list(named(source, mask)), given) for mask in [sum(masks), *masks])
    return max(sum(parts) - whole, 0.0)


def _partitions_into(rest: int, pieces: Mapping[int, Sequence[int]]) -> Iterator[list[int]]:
    """Every partition of the set ``rest`` into allowed sets. ``pieces[v]`` lists those whose lowest member is v."""
    if not rest:
        yield []
        return
    for piece in pieces[lowest(rest)]:
        if piece & rest == piece:
            yield from ([piece, *others] for others in _partitions_into(rest ^ piece, pieces))
