"""One step of Fuse, with the table of min-norm bases that it computes."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .. import _html
from .._bits import lowest
from .._names import Name
from ..clustering.context import SearchContext, nothing
from ..clustering.textbook import base_table, fuse
from ..errors import InputError
from ..models.convert import as_source
from ..models.source import Source
from ..oracles.registry import oracle_for
from ..submodular.min_norm import Vector
from .arguments import Blocks, Partition, block_masks, block_text, named, number_text

_BASE_ERROR = 1e-7  # Wolfe's algorithm gives coordinates to about the square root of the machine precision


class FuseTrace:
    """What one Fuse step computed, as `fuse_trace` returns it. It displays as the paper's table."""

    def __init__(
        self, source: Source, blocks: Sequence[int], table: Sequence[Vector], gamma: float, groups: list[list[int]]
    ) -> None:
        self._source, self._blocks, self._table = source, blocks, table
        self._gamma, self._groups = gamma, groups

    @property
    def blocks(self) -> Partition:
        """The blocks before the step. Rows and columns of the table are positions in this list."""
        return [named(self._source, block) for block in self._blocks]

    @property
    def labels(self) -> list[str]:
        """The `blocks` as short texts."""
        return [self._label(block) for block in self.blocks]

    @property
    def bases(self) -> list[dict[int, float]]:
        """For each block j but the last, the min-norm base of g_j: ``bases[j][i]`` for each later block i."""
        return [dict(enumerate((base + 0.0).tolist(), start=j + 1)) for j, base in enumerate(self._table)]

    @property
    def gamma(self) -> float:
        """The next critical value: minus the least entry of the table."""
        return self._gamma

    @property
    def least(self) -> list[tuple[int, int]]:
        """The places (j, i) of the least entries, which the paper circles. Each joins block i to block j."""
        pairs = ((j, i) for group in self._groups for j in group for i in group if j < i)
        return sorted((j, i) for j, i in pairs if self._table[j][i - j - 1] <= _BASE_ERROR - self._gamma)

    @property
    def clusters(self) -> Partition:
        """The clusters that form at `gamma`."""
        return [named(self._source, mask) for mask in self._fused()]

    @property
    def partition(self) -> Partition:
        """The blocks after the step, in the order of their first variables: the input of the next step."""
        fused = {i for group in self._groups for i in group}
        kept = [block for i, block in enumerate(self._blocks) if i not in fused]
        return [named(self._source, mask) for mask in sorted(kept + self._fused(), key=lowest)]

    def __repr__(self) -> str:
        rows = self._rows()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ("  ".join(map(str.rjust, row, widths)) for row in rows)
        return "\n".join([self._summary(), *lines])

    def _repr_html_(self) -> str:
        header, *rows = self._rows()
        return _html.table(self._summary(), header, rows)

    def _fused(self) -> list[int]:
        return [sum(self._blocks[i] for i in group) for group in self._groups]

    def _label(self, block: frozenset[Name]) -> str:
        return block_text(block, self._source._index)

    def _summary(self) -> str:
        formed = " and ".join(map(self._label, self.clusters))
        return f"Fuse forms {formed} at γ = {number_text(self._gamma, 6)}; the least entries are in brackets"

    def _rows(self) -> list[list[str]]:
        labels, least = self.labels, set(self.least)
        rows = [["block", *labels[1:]]]
        for j, base in enumerate(self.bases):
            cells = (f"[{number_text(x)}]" if (j, i) in least else number_text(x) for i, x in base.items())
            rows.append([labels[j], *[""] * j, *cells])
        return rows


def fuse_trace(model: object, partition: Blocks | None = None, *, tick: Callable[[], None] | None = None) -> FuseTrace:
    """Run the paper's Fuse once, and keep its table of min-norm bases.

    Row j is the min-norm base, over the blocks after C_j, of
    g_j(B) = H(C_j and the blocks in B) − H(C_j) − Σ H(C_i) for i in B.
    It asks for the entropies of arbitrary unions of blocks, so it suits up to a few dozen of them.

    Parameters
    ----------
    model
        Anything that `cluster` takes.
    partition
        Two or more disjoint blocks, each taken as one variable, in the order of the rows. Variables in
        no block take no part. The default is every variable alone.
    tick
        Called often; it may raise an exception of its own to cancel.

    Returns
    -------
    FuseTrace
        The table, the critical value and the groups that merge.

    Raises
    ------
    InputError
        If the blocks overlap, one is empty, or there are fewer than two.
    BudgetExceeded
        If an entropy is out of reach.

    See Also
    --------
    min_norm_base : One such base, of any submodular function.

    References
    ----------
    C. Chan, A. Al-Bashabsheh and Q. Zhou, "Agglomerative Info-Clustering", arXiv:1701.04926.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import theory
    >>> theory.fuse_trace(ag.examples.paper(), [[1, 2], [3], [4], [5], [6]])
    Fuse forms {1, 2, 3} and {4, 5} at γ = 1; the least entries are in brackets
     block     3     4     5  6
    {1, 2}  [-1]  -0.5  -0.5  0
         3        -0.5  -0.5  0
         4              [-1]  0
         5                    0
    """
    if tick is not None and not callable(tick):
        raise InputError(f"tick must be a function or None, not {tick!r}.")
    source = as_source(model)
    blocks = block_masks(source, [[name] for name in source.variables] if partition is None else partition)
    oracle = oracle_for(source)
    table = base_table(SearchContext(oracle, check_cancelled=tick or nothing).on(oracle), blocks)
    return FuseTrace(source, blocks, table, *fuse(oracle, blocks, table))
