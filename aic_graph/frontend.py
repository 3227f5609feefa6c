"""What a front end, such as ``aic_widgets``, needs beyond the rest of the public interface.

It has the library's own types, checks and wording, so that a front end takes what the library takes and says what it
says, and a few views of models and hierarchies in the shape that an editor works with.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from numpy.typing import ArrayLike

from ._html import counted
from ._names import Name, lookup, suggestion
from ._warn import collected as collected_warnings
from .clustering.methods import Method
from .drawing.serialiser import MOST_ALWAYS_WHOLE, Serialiser
from .hierarchy.hierarchy import Hierarchy, checked_gamma
from .hierarchy.question import Question
from .measures import _oracle
from .models.bayesian_network import BayesianNetwork
from .models.convert import as_source
from .models.discrete import DiscreteModel
from .models.markov_tree import MarkovTree
from .models.probability_tables import SILENT_SLACK as ROW_TOLERANCE
from .models.probability_tables import Family
from .models.source import Source

__all__ = [
    "MOST_ALWAYS_WHOLE",
    "ROW_TOLERANCE",
    "Branch",
    "DiscreteModel",
    "Family",
    "Method",
    "Name",
    "Serialiser",
    "as_source",
    "branches",
    "cancellable",
    "checked_gamma",
    "collapsed",
    "collected_warnings",
    "counted",
    "family",
    "known_from",
    "network",
    "suggestion",
    "unmerged",
]


class Branch(NamedTuple):
    """The parts of one merge: single variables, and earlier merges by their place in `Hierarchy.merges`."""

    variables: tuple[Name, ...]
    merges: tuple[int, ...]


def branches(hierarchy: Hierarchy) -> list[Branch]:
    """The tree of merges in O(n) space, where `Merge.parts` writes every cluster out.

    Parameters
    ----------
    hierarchy
        Any hierarchy.

    Returns
    -------
    list of Branch
        One for each of `Hierarchy.merges`.

    See Also
    --------
    aic_graph.Hierarchy.to_networkx

    Examples
    --------
    >>> import aic_graph as ag
    >>> branches(ag.cluster(ag.examples.paper()))[:2]
    [Branch(variables=(1, 2), merges=()), Branch(variables=(3,), merges=(0,))]
    """
    names, n = hierarchy.variables, len(hierarchy.variables)
    return [
        Branch(tuple(names[part] for part in parts if part < n), tuple(part - n for part in parts if part >= n))
        for parts in hierarchy._tree.children[n:]
    ]


def known_from(hierarchy: Hierarchy) -> float:
    """The lowest γ at which `Hierarchy.partition` answers.

    Parameters
    ----------
    hierarchy
        Any hierarchy.

    Returns
    -------
    float
        Bits: −∞ for a complete hierarchy, and +∞ for one that stopped before it knew anything.

    See Also
    --------
    aic_graph.Hierarchy.partition
    """
    return hierarchy._known_from


def unmerged(source: Source) -> Hierarchy:
    """A hierarchy with no merges, to draw when a clustering has ended without any.

    Parameters
    ----------
    source
        The model that was being clustered.

    Returns
    -------
    Hierarchy
        One that stopped before its first level.

    See Also
    --------
    aic_graph.last_partial
    """
    return Hierarchy._from_levels(source, [])


def collapsed(hierarchy: Hierarchy, boxes: Source, box_of: Mapping[Name, Name]) -> Hierarchy:
    """A hierarchy in which some clusters are single variables, to draw.

    Parameters
    ----------
    hierarchy
        The whole hierarchy.
    boxes
        A source with one variable for each box, in the order of their first members.
    box_of
        The box of each variable of the hierarchy, or of each in one cluster. A box holds a variable or a cluster.

    Returns
    -------
    Hierarchy
        The merges that join two or more boxes, in their order. Boxes that hold no variable are hidden.

    See Also
    --------
    aic_graph.drawing.Scene
    """
    names = hierarchy.variables
    question = Question.of(boxes, {box_of[name] for name in names if name in box_of})
    place = {box: i for i, box in enumerate(question.names)}

    def boxed(group: Iterable[int]) -> tuple[int, ...]:
        return tuple(place[box_of[names[v]]] for v in group if names[v] in box_of)

    levels = [level._replace(groups=tuple(filter(None, map(boxed, level.groups)))) for level in hierarchy._tree.levels]
    return Hierarchy._from_levels(question, levels)


def family(model: BayesianNetwork, variable: Name) -> Family:
    """The axes of a variable's table.

    Parameters
    ----------
    model
        A Bayesian network or a Markov tree.
    variable
        The name of one of its variables.

    Returns
    -------
    Family
        The variable and its parents, with the states of each.

    See Also
    --------
    network
    """
    return model._family(lookup(model._index, variable))


def network(
    tables: Mapping[Name, ArrayLike],
    parents: Mapping[Name, Sequence[Name]],
    states: Mapping[Name, Iterable[Name]],
    *,
    tree: bool = False,
    name: str = "",
) -> BayesianNetwork:
    """A Bayesian network, or with ``tree`` a Markov tree, from the arguments of `BayesianNetwork`.

    Parameters
    ----------
    tables, parents, states
        Each variable's table of probabilities, its parents in the order of the table's axes, and its states.
    tree
        Whether to make a `MarkovTree`.
    name
        The model's name.

    Returns
    -------
    BayesianNetwork
        Its variables are in the order of ``tables``, which the constructor of `MarkovTree` cannot promise.

    See Also
    --------
    family
    """
    return (MarkovTree if tree else BayesianNetwork)._from_tables(tables, parents, states, name=name)


@contextmanager
def cancellable(source: Source, check: Callable[[], None]) -> Iterator[None]:
    """Call ``check`` often during this thread's `entropy` and `marginals` of a source.

    Parameters
    ----------
    source
        The model whose calculations may be ended.
    check
        A function that raises an exception of its own to end them.
    """
    oracle = _oracle(source)
    oracle.set_cancel_check(check)
    try:
        yield
    finally:
        oracle.set_cancel_check(lambda: None)
