"""The Dilworth truncation: the least Σ (H(block) − γ) over all partitions, as a function of γ."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

from .. import _html
from .._names import shown
from ..agglomerate import cluster
from ..errors import InputError
from ..hierarchy.hierarchy import Hierarchy, checked_gamma
from ..hierarchy.question import Given
from ..measures import entropy
from .arguments import Partition, as_hierarchy

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Truncation(NamedTuple):
    """The Dilworth truncation at one γ."""

    value: float
    """The least Σ (H(block) − γ) over all partitions, in bits."""
    partition: Partition
    """The finest partition that attains it."""


class Segment(NamedTuple):
    """One straight piece of a `DilworthCurve`: ``intercept − n_blocks · γ``, for ``low ≤ γ < high``."""

    low: float
    """Where it starts: a critical value, or minus infinity."""
    high: float
    """Where it ends: a critical value, or infinity."""
    intercept: float
    """The sum of the entropies of the blocks of its partition."""
    n_blocks: int
    """The number of those blocks."""

    def at(self, gamma: float) -> float:
        """The value of its line, which beyond the segment lies above the curve.

        Parameters
        ----------
        gamma
            The threshold, in bits.

        Returns
        -------
        float
            In bits.

        See Also
        --------
        DilworthCurve
        """
        return self.intercept - self.n_blocks * gamma


class DilworthCurve:
    """The concave, piecewise-linear Dilworth truncation, as `dilworth_curve` returns it. Call it with a γ."""

    def __init__(self, hierarchy: Hierarchy) -> None:
        self._hierarchy = hierarchy
        given = list(hierarchy.given)
        intercept = math.fsum(entropy(hierarchy.model, [name], given) for name in hierarchy.variables)
        high, n_blocks = math.inf, len(hierarchy.variables)
        tree = hierarchy._tree
        lost = [0] * len(tree.levels)  # by how many blocks each level shortens the partition
        for node in hierarchy._merge_nodes:
            lost[tree.level[node]] += len(tree.children[node]) - 1
        self._segments: list[Segment] = []
        # Neighbouring lines meet at a critical value, so no entropy of a larger set is needed.
        for gamma, fewer in zip(hierarchy.critical_values, lost, strict=True):
            self._segments.append(Segment(gamma, high, intercept, n_blocks))
            high, intercept, n_blocks = gamma, intercept - fewer * gamma, n_blocks - fewer
        self._segments.append(Segment(hierarchy._known_from, high, intercept, n_blocks))

    @property
    def hierarchy(self) -> Hierarchy:
        """The hierarchy that the curve belongs to. Its ``partition(γ)`` is the finest optimal partition."""
        return self._hierarchy

    @property
    def exact(self) -> bool:
        """Whether the hierarchy is exact. If not, this is the curve of its approximate merges."""
        return self._hierarchy.exact

    @property
    def segments(self) -> list[Segment]:
        """The straight pieces, from the singletons (highest γ) to the last partition of the hierarchy."""
        return list(self._segments)

    @property
    def corners(self) -> list[tuple[float, float]]:
        """The point (γ, value) at each critical value, highest γ first."""
        return [(segment.low, segment.at(segment.low)) for segment in self._segments[:-1]]

    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw the curve, with each segment's line and partition: the paper's second figure.

        Parameters
        ----------
        ax
            The matplotlib axes to draw on. The default is a new figure.

        Returns
        -------
        matplotlib.axes.Axes

        See Also
        --------
        Segment
        """
        from .curve_figure import plot_curve

        return plot_curve(self, ax)

    def __call__(self, gamma: float) -> float:
        """The value at ``gamma``. Raises `InputError` if the clustering stopped before it reached ``gamma``."""
        return self._segments[self._hierarchy._levels_above(checked_gamma(gamma))].at(gamma)

    def __repr__(self) -> str:
        return f"<DilworthCurve: {_html.counted(len(self.corners), 'corner')}{'' if self.exact else ', NOT exact'}>"


def dilworth_curve(subject: object) -> DilworthCurve:
    """The Dilworth truncation at every γ, of a model or of a `Hierarchy` already computed.

    Given the hierarchy, it takes O(n) time and the entropy of each single variable.

    Parameters
    ----------
    subject
        A model, or a `Hierarchy` that you have already computed.

    Returns
    -------
    DilworthCurve
        Its straight pieces, which meet at the critical values.

    See Also
    --------
    dilworth_truncation : The value and the partition at one γ.

    References
    ----------
    C. Chan, A. Al-Bashabsheh and Q. Zhou, "Agglomerative Info-Clustering", arXiv:1701.04926.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import theory
    >>> curve = theory.dilworth_curve(ag.examples.paper())
    >>> curve.corners
    [(2.0, -4.0), (1.0, 1.0), (0.0, 4.0)]
    >>> curve(0.5)
    2.5
    """
    return DilworthCurve(as_hierarchy(subject))


def dilworth_truncation(model: object, gamma: float, given: Given = ()) -> Truncation:
    """The least Σ (H(block) − γ) over all partitions, and the finest partition that attains it.

    Only the merges above ``gamma`` are computed.

    Parameters
    ----------
    model
        A model, or the path of a model file: anything that `cluster` takes.
    gamma
        The threshold, in bits.
    given
        A dict observes states, and a list conditions on variables, as in `entropy`.

    Returns
    -------
    Truncation
        The least sum, in bits, and the partition.

    See Also
    --------
    dilworth_curve : The same at every γ.

    References
    ----------
    C. Chan, A. Al-Bashabsheh and Q. Zhou, "Agglomerative Info-Clustering", arXiv:1701.04926.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import theory
    >>> value, partition = theory.dilworth_truncation(ag.examples.paper(), 0.5)
    >>> value, [sorted(block) for block in partition]
    (2.5, [[1, 2, 3], [4, 5], [6]])
    """
    if math.isinf(checked_gamma(gamma)):
        raise InputError(f"γ must be a finite number of bits, not {shown(gamma)}.")
    hierarchy = cluster(model, min_gamma=gamma, given=given)
    return Truncation(DilworthCurve(hierarchy)(gamma), hierarchy.partition(gamma))
