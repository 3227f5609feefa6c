"""The result of a clustering."""

from __future__ import annotations

import bisect
import copy
import math
import os
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .._arguments import checked_count, is_number
from .._names import Name, lookup, lookup_all, numbered
from ..errors import InputError
from ..formats import disk
from . import display, exports, settling, storage
from .explainer import Explainer
from .explanation import Explanation
from .groups.explanation import GroupExplanation, explain_group
from .groups.grouping import Grouping
from .level import TOLERANCE, Level
from .lookup import levels_that_leave, no_cluster, node_with
from .merge import Merge, close, same_value
from .merge_tree import MergeTree
from .modules import module_nodes
from .naming import Namer
from .question import Question

if TYPE_CHECKING:
    import networkx as nx
    import numpy as np
    import pandas as pd
    from matplotlib.axes import Axes
    from numpy.typing import NDArray

    from ..models.source import Source


class Hierarchy:
    """The clusters of a source at every threshold γ, as `cluster` returns them. It takes O(n) space.

    The partition at γ has as its blocks the largest sets that share *more* than γ bits, and the remaining
    variables alone. So it changes at each critical value, and is the finer one *at* that value.

    Two hierarchies are equal when they have equal models, the same variables, the same stop and the same merges,
    with values that agree to `TOLERANCE`.
    """

    def __init__(
        self, question: Question, tree: MergeTree, known_from: float | None = None, missed: float | None = None
    ) -> None:
        self._question, self._tree = question, tree
        self._namer = Namer(question, tree)
        self._grouping = Grouping(question, tree)
        self._missed = missed  # the ceiling of the unproved level at which it stopped, if that leaves the stop in doubt
        last = tree.levels[-1][0] if tree.levels else math.inf
        self._known_from = -math.inf if self.complete else last if known_from is None else known_from

    @classmethod
    def _from_levels(cls, model: Source | Question, levels: Iterable[Level]) -> Hierarchy:
        question = model if isinstance(model, Question) else Question.of(model)
        tree = MergeTree(question.names, question.model.chance_level)
        for level in levels:
            tree.add(level, tree.resolve(level))
        return cls(question, tree)

    @property
    def model(self) -> Source:
        """The source that was clustered, whole: with any `hidden` and `given` variables."""
        return self._question.model

    def with_model(self, model: Source) -> Hierarchy:
        """The same hierarchy, drawn with the positions, labels and comments of an equal model.

        Parameters
        ----------
        model
            A model that is equal to `model`.

        Returns
        -------
        Hierarchy
            Equal to this one.

        Raises
        ------
        InputError
            If the model is not equal to `model`.

        See Also
        --------
        aic_graph.Source.with_positions, aic_graph.Source.with_labels
        """
        if model != self.model:
            raise InputError("with_model takes the same model, with other positions or labels. Cluster any other anew.")
        same = copy.copy(self)
        same._question = self._question._replace(model=model)
        same._namer = Namer(same._question, self._tree)
        return same

    @property
    def variables(self) -> tuple[Name, ...]:
        """The names of the variables that were clustered, in the order of the model."""
        return self._tree.names

    @property
    def given(self) -> tuple[Name, ...]:
        """The variables on which all entropies were conditional."""
        return tuple(self.model.variables[v] for v in self._question.given)

    @property
    def hidden(self) -> tuple[Name, ...]:
        """The model's variables that were summed out: neither clustered nor `given`."""
        used = {*self._question.chosen, *self._question.given}
        return tuple(name for v, name in enumerate(self.model.variables) if v not in used)

    @cached_property
    def caveats(self) -> tuple[str, ...]:
        """What to keep in mind about this result, as sentences.

        `cluster` gives each as a warning, except those that a fitted model's ``report`` already holds.
        """
        tree, chosen = self._tree, self._question.chosen
        clusters = ((merge.gamma, [chosen[v] for v in tree.leaves(merge._node)]) for merge in self.merges)
        of_the_fit = () if self.model._report is None else self.model._report.caveats
        return (*settling.caveats(tree), *self.model._caveats(clusters), *of_the_fit)

    @property
    def critical_values(self) -> list[float]:
        """The values of γ, in bits, at which clusters form, highest first."""
        return [level.gamma for level in self._tree.levels]

    @property
    def merges(self) -> list[Merge]:
        """Every merge, highest γ first."""
        return [Merge(self._tree, node) for node in self._merge_nodes]

    @property
    def complete(self) -> bool:
        """Whether the merges reach one block."""
        return self._tree.n_blocks <= 1

    @property
    def exact(self) -> bool:
        """Whether every level is proved, and after an early stop, that no level is missing."""
        return self._missed is None and all(level.bounds is None for level in self._tree.levels)

    @property
    def settled(self) -> bool:
        """False where a sampled search was cut short, or an old file does not say. `Merge.settled` tells where."""
        return self._tree.settled

    def partition(self, gamma: float | None = None, *, n_blocks: int | None = None) -> list[frozenset[Name]]:
        """The blocks at one level of the hierarchy, in the order of their first variables.

        With no argument, the blocks after the last merge: where an early stop ended.

        Parameters
        ----------
        gamma
            The threshold, in bits.
        n_blocks
            The number of blocks, in place of ``gamma``. Not every number occurs, since a level can join many blocks.

        Returns
        -------
        list of frozenset
            Every variable is in one.

        Raises
        ------
        InputError
            If the clustering stopped early, above ``gamma``, or no level has ``n_blocks`` blocks.

        See Also
        --------
        clusters, cluster_of
        groups : Any number of groups, by a heuristic.

        Examples
        --------
        >>> import aic_graph as ag
        >>> ag.cluster(ag.examples.paper()).partition(n_blocks=3)
        [frozenset({1, 2, 3}), frozenset({4, 5}), frozenset({6})]
        """
        if n_blocks is None:
            n_levels = self._levels_above(gamma)
        elif gamma is None:
            n_levels = levels_that_leave(self._tree, checked_count(n_blocks, "n_blocks"))
        else:
            raise InputError("partition takes gamma or n_blocks, but not both.")
        return [self._tree.named(node) for node in self._tree.cut(n_levels)]

    def clusters(self, gamma: float | None = None) -> list[frozenset[Name]]:
        """The blocks of `partition` with two or more members: those that share more than ``gamma`` bits.

        Parameters
        ----------
        gamma
            The threshold, in bits. The default is the level after the last merge.

        Returns
        -------
        list of frozenset

        See Also
        --------
        modules : Clusters worth reporting, with no γ to choose.
        """
        return [block for block in self.partition(gamma) if len(block) > 1]

    def cluster_of(self, variable: Name, gamma: float | None = None) -> frozenset[Name]:
        """The block of `partition` that holds ``variable``; only the variable, if it is in no cluster.

        Parameters
        ----------
        variable
            The name of a clustered variable.
        gamma
            The threshold, in bits. The default is the level after the last merge.

        Returns
        -------
        frozenset

        See Also
        --------
        partition, similarity
        """
        tree, node, count = self._tree, lookup(self._index, variable), self._levels_above(gamma)
        while tree.parent[node] >= 0 and tree.level[tree.parent[node]] < count:
            node = tree.parent[node]
        return tree.named(node)

    def similarity(self, a: Name, b: Name) -> float:
        """The γ at which two variables join: the highest MMI of a set that holds both.

        A variable's similarity to itself is infinite.

        Parameters
        ----------
        a, b
            The names of two clustered variables.

        Returns
        -------
        float
            In bits.

        Raises
        ------
        InputError
            If the clustering stopped before they joined.

        See Also
        --------
        cluster_of
        """
        tree = self._tree
        low, high = sorted((lookup(self._index, a), lookup(self._index, b)))
        while low != high:  # a parent has a higher number than its children
            if tree.parent[low] < 0:
                raise InputError(f"The clustering stopped early, before {a!r} and {b!r} joined.")
            low, high = sorted((tree.parent[low], high))
        return tree.levels[tree.level[low]][0] if tree.children[low] else math.inf

    def modules(self, min_size: int | None = None) -> list[frozenset[Name]]:
        """The disjoint clusters worth reporting, with no γ to choose.

        A cluster is followed while it only gathers stragglers. When it meets another cluster of ``min_size`` or
        more, both end, and each is a module as it then stands. Merges at γ = 0, and those within the
        model's ``chance_level``, do not count. A merge that is not `Merge.settled` is no module, nor is any above it.

        Parameters
        ----------
        min_size
            The fewest variables in a module. The default is 3, or 2 if that gives only one module with most of
            the variables. By default, a pair that joins nothing else is a module too.

        Returns
        -------
        list of frozenset
            Clusters of this hierarchy, largest first. Some variables may be in none.

        See Also
        --------
        explain, name_of
        clusters : The clusters at one γ.
        groups : A home for every variable, by a heuristic.

        References
        ----------
        The leaves of the condensed tree of Campello, Moulavi and Sander's HDBSCAN.

        Examples
        --------
        >>> import aic_graph as ag
        >>> ag.cluster(ag.examples.paper()).modules()
        [frozenset({1, 2, 3}), frozenset({4, 5})]
        """
        if min_size is not None:
            checked_count(min_size, "min_size", least=2)
        return [self._tree.named(node) for node in module_nodes(self._tree, min_size)]

    def groups(self, n: int | None = None) -> list[frozenset[Name]]:
        """A home for every variable: the tightest clusters, with the variables that are most tied to them.

        Groups are a heuristic, for reading a model. They have no γ, and are not exact. Variables that share nothing,
        or no more than chance would give, are not put together, so a group may have one member. The same hierarchy
        always has the same groups.

        Parameters
        ----------
        n
            The number of groups. The default is as many as suit the model. Fewer groups are unions of the default
            ones, and more are parts of them.

        Returns
        -------
        list of frozenset
            Largest first. Each of `variables` is in exactly one.

        Raises
        ------
        InputError
            If ``n`` groups would force unrelated variables together, or split a small tight cluster.

        See Also
        --------
        membership, name_of, explain
        modules : True clusters, which cover only some variables.

        References
        ----------
        V. Blondel, J.-L. Guillaume, R. Lambiotte and E. Lefebvre's Louvain method.

        Examples
        --------
        >>> import aic_graph as ag
        >>> ag.cluster(ag.examples.paper()).groups()
        [frozenset({1, 2, 3}), frozenset({4, 5}), frozenset({6})]
        """
        count = None if n is None else checked_count(n, "The number of groups")
        return [frozenset(self.variables[v] for v in group) for group in self._grouping.groups(count)]

    def membership(self, n: int | None = None) -> pd.Series[int]:
        """The number of each variable's group, like the ``labels_`` of scikit-learn.

        Parameters
        ----------
        n
            The number of groups, as in `groups`.

        Returns
        -------
        pandas.Series
            Indexed by `variables`. A variable's value is the place of its group in ``groups(n)``, from 0.

        See Also
        --------
        groups

        Examples
        --------
        >>> import aic_graph as ag
        >>> ag.cluster(ag.examples.paper()).membership().to_dict()
        {1: 0, 2: 0, 3: 0, 4: 1, 5: 1, 6: 2}
        """
        import pandas as pd

        number = {name: i for i, group in enumerate(self.groups(n)) for name in group}
        # As objects, so that pandas neither reads tuples as levels nor turns 1 beside 2.5 into 1.0.
        index = pd.Index(list(self.variables), dtype=object, name="variable", tupleize_cols=False)
        return pd.Series([number[name] for name in self.variables], index, dtype="int64", name="group")

    def name_of(self, cluster: Iterable[Name] | Merge) -> str:
        """A short name for a cluster or a group: its members that have many neighbours in it, and merge early.

        Parameters
        ----------
        cluster
            The variables of any cluster of this hierarchy, its `Merge`, or one of `groups`.

        Returns
        -------
        str
            The labels or names of one or two variables, such as ``HR, CO, …``.

        See Also
        --------
        modules, groups
        """
        return self._namer.name_of_set(self._cluster_or_group(cluster)[0])

    def explain(
        self, cluster: Iterable[Name] | Merge, *, progress: Callable[[int, int], None] | None = None
    ) -> Explanation | GroupExplanation:
        """Why a cluster holds together, or why the variables of a group were put together.

        Parameters
        ----------
        cluster
            The variables of any cluster of this hierarchy, such as one of `modules`; its `Merge`; or one of `groups`.
        progress
            Called often with (members done, members). It may raise an exception of its own to cancel.

        Returns
        -------
        Explanation
            For a cluster, even one that is also a group: its range of γ, its weakest cut, what pairs alone would
            find, what each member shares with the others, and what joins it next.
        GroupExplanation
            For any other group: the clusters at its heart, and why each other member is there.

        Raises
        ------
        InputError
            If the variables are neither a cluster nor a group of this hierarchy.

        See Also
        --------
        aic_graph.mmi, aic_graph.fundamental_partition : For any set of variables.

        Examples
        --------
        >>> import aic_graph as ag
        >>> ag.cluster(ag.examples.xor()).explain({"A", "B", "C"}).synergy
        (0.5, 0.5)
        """
        if progress and not callable(progress):
            raise InputError(f"progress must be a function of (done, total), or None, not {progress!r}.")
        variables, node = self._cluster_or_group(cluster)
        if node is not None and len(variables) > 1:
            return Explainer(self._question, self._tree).explain(node, progress or (lambda done, total: None))
        if not self._grouping.is_group(variables):
            name = self.variables[variables[0]]
            raise InputError(f"{name!r} alone is not a cluster. h.cluster_of({name!r}, gamma) gives one that holds it.")
        return explain_group(variables, self._grouping, self._tree, self._namer)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the hierarchy, with its model, to a JSON file. A name that ends in ``.gz`` compresses it.

        If anything fails, a file already at ``path`` is left as it was.

        Parameters
        ----------
        path
            The file to write.

        Raises
        ------
        FormatError
            If the model cannot be saved, as an `EntropyFunction` cannot.

        See Also
        --------
        load, to_html
        """
        storage.save(storage.Stored(self._question, self._tree, self._known_from, self._missed), path)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Hierarchy:
        """Read what `save` wrote. Nothing is clustered again.

        Parameters
        ----------
        path
            The file to read.

        Returns
        -------
        Hierarchy
            One that is equal to the one that was saved.

        Raises
        ------
        FormatError
            If the file is damaged, or from a newer version.

        See Also
        --------
        aic_graph.read : For a model alone.
        """
        return cls(*storage.load(path))

    def to_dataframe(self) -> pd.DataFrame:
        """One row for each merge: ``gamma, size, cluster, parts, exact, lower, upper``.

        A sampled hierarchy also has ``standard_error`` and ``settled``, and that of a fitted model ``below_chance``.
        Clusters are tuples in the order of the variables. They are written out, which takes O(n²)
        space for a deep hierarchy; `to_networkx` and `to_linkage` take O(n).

        Returns
        -------
        pandas.DataFrame

        See Also
        --------
        merges
        """
        return exports.dataframe(self._tree)

    def to_networkx(self) -> nx.DiGraph[Any]:
        """The tree of merges, with edges from each cluster to its parts.

        Its leaves are the variable names. Each inner node is a `Merge`, and has the attributes
        ``gamma``, ``size`` and ``exact``.

        Returns
        -------
        networkx.DiGraph

        See Also
        --------
        to_linkage
        """
        return exports.digraph(self._tree)

    def to_linkage(self) -> NDArray[np.float64]:
        """A SciPy linkage matrix over `variables`, in which height is ``critical_values[0] − γ``.

        A multiway merge becomes several rows of one height.

        Returns
        -------
        numpy.ndarray
            With n − 1 rows of four numbers.

        Raises
        ------
        InputError
            If the hierarchy is not complete, or has one variable: SciPy accepts neither.

        See Also
        --------
        to_networkx, plot_dendrogram
        """
        if not self.complete or len(self.variables) < 2:
            raise InputError("A linkage matrix needs a complete hierarchy of two or more variables.")
        return exports.linkage(self._tree)

    def to_html(self, path: str | os.PathLike[str] | None = None) -> str:
        """One interactive page with the graph, a slider, the dendrogram, a search and the explanations.

        It works offline and with no Python.

        Parameters
        ----------
        path
            A file to write the page to as well.

        Returns
        -------
        str
            The page's HTML.

        See Also
        --------
        save : A file that Python can open again.
        """
        from ..page.document import page

        file = None if path is None else disk.as_path(path)
        text = page(self)
        if file:
            disk.replace(file, text.encode())
        return text

    def plot(self, gamma: float | None = None, *, ax: Axes | None = None, **options: Any) -> Axes:
        """Draw the graph with outlines round the modules, or round the clusters at ``gamma``.

        Variables are tinted by group. A large graph is drawn as an overview of its groups, and ``within=`` opens a
        group or a cluster.

        Parameters
        ----------
        gamma
            The threshold whose clusters are outlined, in bits.
        ax
            The Axes to draw on. The default is a new figure.
        **options
            Those of `aic_graph.drawing.plot_hierarchy`.

        Returns
        -------
        matplotlib.axes.Axes

        See Also
        --------
        aic_graph.drawing.plot_hierarchy : The options.
        """
        from ..drawing import plot_hierarchy

        return plot_hierarchy(self, gamma, ax=ax, **options)

    def plot_dendrogram(self, gamma: float | None = None, *, ax: Axes | None = None, **options: Any) -> Axes:
        """Draw the merges on a γ axis in bits, with a line at ``gamma`` if it is given.

        Parameters
        ----------
        gamma
            The threshold to mark, in bits.
        ax
            The Axes to draw on. The default is a new figure.
        **options
            Those of `aic_graph.drawing.plot_dendrogram`.

        Returns
        -------
        matplotlib.axes.Axes

        See Also
        --------
        aic_graph.drawing.plot_dendrogram : The options.
        """
        from ..drawing import plot_dendrogram

        return plot_dendrogram(self, gamma, ax=ax, **options)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Hierarchy):
            return NotImplemented
        mine, theirs = self._tree, other._tree
        return (
            (mine.children, mine.level, self._question) == (theirs.children, theirs.level, other._question)
            and all(map(same_value, mine.levels, theirs.levels))
            and close(self._known_from, other._known_from)
            and close(self._missed, other._missed)
            and mine.rest_settled == theirs.rest_settled
        )

    def __hash__(self) -> int:
        return hash((self.model, len(self._tree.children)))

    def __repr__(self) -> str:
        return display.text(self._summary(), self._tree)

    def _repr_html_(self) -> str:
        return display.html(self._summary(), self._tree, self._namer, module_nodes(self._tree, None), self.caveats)

    @cached_property
    def _index(self) -> dict[Name, int]:
        return numbered(self.variables)

    @property
    def _merge_nodes(self) -> range:
        return range(len(self.variables), len(self._tree.children))

    def _summary(self) -> str:
        return display.summary(self._question, self._tree, self._missed)

    def _cluster_or_group(self, cluster: Iterable[Name] | Merge) -> tuple[list[int], int | None]:
        """The places of a user's variables, and their node unless they are only a group."""
        wanted = self._places_of(cluster)
        node = node_with(self._tree, wanted)
        if node is None and not self._grouping.is_group(sorted(wanted)):
            raise no_cluster(self._tree, wanted, ", nor one of its groups")
        return sorted(wanted), node

    def _node_of(self, cluster: Iterable[Name] | Merge) -> int:
        """The node whose variables are these. Raises `InputError`, with the nearest cluster, if there is none."""
        wanted = self._places_of(cluster)
        node = node_with(self._tree, wanted)
        if node is None:
            raise no_cluster(self._tree, wanted)
        return node

    def _places_of(self, cluster: Iterable[Name] | Merge) -> frozenset[int]:
        wanted = lookup_all(self._index, cluster.cluster if isinstance(cluster, Merge) else cluster)
        if not wanted:
            raise InputError("A cluster cannot be empty.")
        return wanted

    def _levels_above(self, gamma: float | None) -> int:
        """How many levels lie above ``gamma``. A value within half the tolerance of a level counts as on it."""
        if gamma is None:
            return len(self._tree.levels)
        threshold = checked_gamma(gamma) + TOLERANCE / 2
        if threshold < self._known_from:
            raise InputError(
                f"The clustering stopped early, so the partition is known only for γ ≥ {self._known_from:.9g}, "
                f"not at {gamma!r}. Leave γ out for the last partition found, or cluster further."
            )
        return bisect.bisect_left(self._tree.levels, -threshold, key=lambda level: -level[0])


def checked_gamma(gamma: object, what: str = "γ") -> float:
    """A user's threshold as a float.

    Parameters
    ----------
    gamma
        What the user gave. Anything but a number, and NaN, raises `InputError`.
    what
        What the error calls it.
    """
    if not is_number(gamma) or math.isnan(gamma):
        raise InputError(f"{what} must be a number of bits, not {gamma!r}.")
    return float(gamma)
