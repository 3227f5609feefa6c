"""Two hierarchies of the same variables, cluster by cluster."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from .. import _html
from .._names import Name, listing, shown
from ..agglomerate import cluster
from ..errors import InputError
from ..hierarchy.hierarchy import Hierarchy
from ..hierarchy.level import TOLERANCE
from ..hierarchy.merge import Merge
from .arguments import as_hierarchy, block_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SHOWN_CLUSTERS = 40
_WRITTEN_OUT = 8  # variables


class Comparison:
    """The clusters that two hierarchies agree and disagree on, as `compare` returns them.

    Only clusters that form above γ = 0 count: at 0 everything merges, whether it shares anything or not.
    """

    def __init__(self, first: Hierarchy, second: Hierarchy, names: tuple[str, str]) -> None:
        self._hierarchies, self._names = (first, second), names
        self._first, self._second = _by_cluster(first), _by_cluster(second)

    @property
    def missed(self) -> list[Merge]:
        """The merges of the first hierarchy whose clusters the second does not have, highest γ first."""
        return [merge for members, merge in self._first.items() if members not in self._second]

    @property
    def extra(self) -> list[Merge]:
        """The merges of the second hierarchy whose clusters the first does not have, highest γ first."""
        return [merge for members, merge in self._second.items() if members not in self._first]

    @property
    def shared(self) -> list[tuple[Merge, Merge]]:
        """For each cluster that both have, its merge in each. Their values of γ may differ."""
        return [(merge, self._second[members]) for members, merge in self._first.items() if members in self._second]

    def plot(self, *, axes: Sequence[Axes] | None = None) -> tuple[Axes, Axes]:
        """Draw the two dendrograms side by side on one γ scale, marking the `missed` and `extra` clusters.

        Parameters
        ----------
        axes
            Two matplotlib axes to draw on. The default is a new figure.

        Returns
        -------
        tuple of matplotlib.axes.Axes

        See Also
        --------
        compare
        """
        from .comparison_figure import plot_comparison

        return plot_comparison(self, axes)

    def __repr__(self) -> str:
        rows, omitted = self._rows()
        widths = [max([len(name), *(len(row[i]) for row in rows)]) for i, name in enumerate(self._names)]
        lines = [f"  {a:>{widths[0]}}  {b:>{widths[1]}}  {text}" for a, b, text in [(*self._names, "cluster"), *rows]]
        if omitted > 0:
            lines.append(f"  … and {omitted:,} more")
        return "\n".join([self._summary(), *lines])

    def _repr_html_(self) -> str:
        rows, omitted = self._rows()
        return _html.table(self._summary(), [*(f"γ, {name}" for name in self._names), "cluster"], rows, omitted)

    def _summary(self) -> str:
        (first, second), both = self._names, _html.counted(len(self.shared), "cluster")
        summary = f"{both} in both, {len(self.missed):,} only in {first}, {len(self.extra):,} only in {second}"
        for name, hierarchy in zip(self._names, self._hierarchies, strict=True):
            if not hierarchy.settled:
                summary += f"; {name} is UNSETTLED"
        return summary

    def _rows(self) -> tuple[list[tuple[str, str, str]], int]:
        """The rows that are shown, highest γ first, and how many are not."""

        def cell(merges: dict[frozenset[Name], Merge], members: frozenset[Name]) -> str:
            return f"{merges[members].gamma:.4f}" if members in merges else "–"

        def text(merge: Merge) -> str:
            """Large clusters all start with the same names, so they are told apart by what joins."""
            if merge.size > _WRITTEN_OUT:
                return merge._parts_text()
            return block_text(merge.cluster, self._hierarchies[0]._index, _WRITTEN_OUT)

        merges = sorted([*self._first.values(), *self.extra], key=lambda merge: -round(merge.gamma, 9))
        rows = [
            (cell(self._first, m.cluster), cell(self._second, m.cluster), text(m)) for m in merges[:_SHOWN_CLUSTERS]
        ]
        return rows, len(merges) - len(rows)


def compare(first: object, second: object = None, *, names: tuple[str, str] | None = None) -> Comparison:
    """Compare two hierarchies of the same variables; by default, a model's against its Chow–Liu tree's.

    Parameters
    ----------
    first, second
        Each a complete `Hierarchy`, or a model, which is clustered exactly. The default ``second`` is the
        ``"chow-liu"`` hierarchy of the first one's model: single linkage on pairwise mutual information.
    names
        What to call the two in tables and figures.

    Returns
    -------
    Comparison
        The clusters that are in both, and those that only one has.

    Raises
    ------
    InputError
        If their variables differ, or one stopped early, above γ = 0.

    See Also
    --------
    aic_graph.cluster : Its ``method="chow-liu"`` gives the default second hierarchy.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import theory
    >>> theory.compare(ag.examples.xor()).missed
    [<Merge at 0.500000: A + B + C>]
    """
    if names is not None and (isinstance(names, str) or not isinstance(names, Sequence) or len(names) != 2):
        raise InputError(f"`names` must be two texts, not {shown(names)}.")
    one = as_hierarchy(first)
    if second is None:
        other = cluster(one.model, variables=list(one.variables) or None, given=list(one.given), method="chow-liu")
    else:
        other = as_hierarchy(second)
    for which, own, rest in (("first", one, other), ("second", other, one)):
        if only := [name for name in own.variables if name not in rest._index]:
            raise InputError(f"The hierarchies must have the same variables; only the {which} has {listing(only)}.")
        if own._known_from > TOLERANCE:
            raise InputError(f"The {which} hierarchy stopped early, so it is not known which clusters it lacks.")
    usual = ("exact" if one.exact else "first", "Chow–Liu") if second is None else ("first", "second")
    left, right = names or usual
    return Comparison(one, other, (str(left), str(right)))


def _by_cluster(hierarchy: Hierarchy) -> dict[frozenset[Name], Merge]:
    return {merge.cluster: merge for merge in hierarchy.merges if merge.gamma > TOLERANCE}
