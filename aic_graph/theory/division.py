"""The divisive algorithm, on which the paper improves, and a count of the entropies that each algorithm needs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from .._bits import lowest, members
from .._names import Name
from ..agglomerate import cluster
from ..hierarchy.hierarchy import Hierarchy
from ..hierarchy.level import TOLERANCE, Level
from ..hierarchy.ties import tied_levels
from ..measures import entropy
from ..models.convert import as_source
from ..models.entropy_function import EntropyFunction
from ..oracles.protocol import Oracle
from ..oracles.registry import oracle_for
from .submodular import level_sets


def divisive(model: object) -> Hierarchy:
    """The hierarchy of `cluster`, from the top: split each cluster into its fundamental partition.

    It takes O(n³) min-norm bases at worst, where the paper's agglomeration takes O(n²). It starts with the
    largest sets, and cannot stop early with the strongest clusters. It suits up to a few dozen variables.

    Parameters
    ----------
    model
        A model, or the path of a model file: anything that `cluster` takes.

    Returns
    -------
    Hierarchy
        The complete, exact hierarchy.

    See Also
    --------
    oracle_calls : What it costs beside the agglomerative methods.

    References
    ----------
    C. Chan, A. Al-Bashabsheh and Q. Zhou, "Agglomerative Info-Clustering", arXiv:1701.04926.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import theory
    >>> theory.divisive(ag.examples.paper()).critical_values
    [2.0, 1.0, 0.0]
    """
    source = as_source(model)
    oracle = oracle_for(source)
    splits, waiting = [], [(1 << oracle.size) - 1]
    while waiting:
        subset = waiting.pop()
        if subset.bit_count() > 1:
            gamma, blocks = _fundamental_partition(oracle, subset)
            splits.append(Level(gamma, (tuple(map(lowest, blocks)),)))
            waiting += blocks
    return Hierarchy._from_levels(source, list(tied_levels(oracle.size, sorted(splits, reverse=True))))


def oracle_calls(model: object) -> dict[str, int]:
    """How many different sets each algorithm asks the entropy of, to find the whole hierarchy.

    The keys are ``"divisive"``, and the methods ``"textbook"`` and ``"exact"`` of `cluster`. All three see
    the model only through its entropies, so ``"exact"`` goes without the shortcuts that a graph allows.

    Parameters
    ----------
    model
        A model, or the path of a model file: anything that `cluster` takes.

    Returns
    -------
    dict
        The number of sets, by the name of the algorithm.

    See Also
    --------
    divisive : The algorithm from the top.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import theory
    >>> theory.oracle_calls(ag.examples.xor())["divisive"]
    7
    """
    source = as_source(model)

    def count(algorithm: Callable[[EntropyFunction], Hierarchy]) -> int:
        asked = set()

        def answer(names: frozenset[Name]) -> float:
            asked.add(names)
            return entropy(source, list(names))

        algorithm(EntropyFunction(source.variables, answer))
        return len(asked)

    return {
        "divisive": count(divisive),
        "textbook": count(partial(cluster, method="textbook", progress=False)),
        "exact": count(partial(cluster, progress=False)),
    }


def _fundamental_partition(oracle: Oracle, subset: int) -> tuple[float, list[int]]:
    """The MMI of a set and its finest optimal partition, by Newton's method on the Dilworth truncation."""
    blocks = [1 << v for v in members(subset)]
    while True:
        # Take the γ at which this partition ties with the single block, and find the best partition at that γ.
        # If that is coarser, it lowers γ in the next round. Otherwise γ is the MMI.
        gamma = max(sum(map(oracle.entropy, blocks)) - oracle.entropy(subset), 0.0) / (len(blocks) - 1)
        coarser: list[int] = []
        for block in blocks:
            coarser = _extended(oracle, coarser, block, gamma)
        if not 1 < len(coarser) < len(blocks):
            return gamma, blocks
        blocks = coarser


def _extended(oracle: Oracle, blocks: Sequence[int], newcomer: int, gamma: float) -> list[int]:
    """One step of the greedy Dilworth truncation at ``gamma``.

    ``blocks`` is the finest optimal partition of the variables so far. The result is that of those variables and the
    block ``newcomer``, which absorbs some of the blocks and leaves the others as they are.
    """

    def loss(chosen: int) -> float:
        group = [newcomer, *(blocks[i] for i in members(chosen))]
        return oracle.entropy(sum(group)) - sum(map(oracle.entropy, group))

    # The smallest minimiser of loss(B) + γ|B| joins the newcomer.
    sequence = level_sets(loss, len(blocks), TOLERANCE)
    joining = max((chosen for level, chosen in sequence if level < -gamma - TOLERANCE), default=0)
    kept = [block for i, block in enumerate(blocks) if not joining >> i & 1]
    return [*kept, newcomer + sum(blocks[i] for i in members(joining))]
