"""Checking a model that a student has designed."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Mapping
from typing import TypeAlias

from .._names import Name
from ..agglomerate import cluster
from ..errors import InputError
from ..hierarchy.hierarchy import Hierarchy, checked_gamma
from ..measures import mutual_information
from ..models.bayesian_network import BayesianNetwork
from ..models.conditioned import ConditionedSource
from ..models.convert import as_source
from ..models.source import Source
from .feedback import Feedback, list_text, set_text

Target: TypeAlias = Mapping[float, Iterable[Iterable[Name]]]

_MOST_REMARKS = 3


def check_network(model: object, variables: Iterable[Name] | None = None) -> BayesianNetwork:
    """Raise `Feedback` unless the model is one that can be drawn: a Bayesian network, with no state observed.

    A `MarkovTree` is such a network. An `EntropyFunction` or a hypergraph is refused, because a student could give
    it any hierarchy without thinking about tables of probabilities.

    Parameters
    ----------
    model
        The student's model.
    variables
        The variables that it must have, and no others. By default any will do.

    Returns
    -------
    BayesianNetwork
        The network, to pass on to another check.

    See Also
    --------
    check_hierarchy, check_pairs : These take a model of any kind.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import course
    >>> course.check_network(ag.EntropyFunction("AB", len))  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    aic_graph.course.feedback.Feedback: The task asks for a Bayesian network, but your model is of type EntropyF...
    """
    source = _drawn(model)
    network = source.model if isinstance(source, ConditionedSource) else source
    if not isinstance(network, BayesianNetwork):
        raise Feedback(
            f"The task asks for a Bayesian network, but your model is of type {type(network).__name__}. "
            "Draw it in the Workbench, or build an ag.BayesianNetwork."
        )
    if observed := _observed(source):
        raise Feedback(observed.strip())
    if variables is not None:
        _check_variables(network, list(variables))
    return network


def check_hierarchy(model: object, target: Target) -> None:
    """Raise `Feedback` unless the model has, at each γ of ``target``, the partition given there.

    Parameters
    ----------
    model
        The student's model. It must have the target's variables and no others.
    target
        For each γ, every block, those of one variable included.

    See Also
    --------
    check_network : Refuses a model that is not a Bayesian network.
    student_target : A target for each student.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import course
    >>> chain = ag.MarkovTree.binary_symmetric([("A", "B", 0.05), ("B", "C", 0.185)])
    >>> course.check_hierarchy(chain, {0.2: [["A", "B"], ["C"]]})  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    aic_graph.course.feedback.Feedback: A and C merge at 0.31 bits, but should stay apart above 0.2. ...
    """
    cuts = {checked_gamma(gamma): [list(block) for block in blocks] for gamma, blocks in target.items()}
    wanted = list(dict.fromkeys(name for blocks in cuts.values() for block in blocks for name in block))
    if not wanted:
        raise InputError("The target has no variables.")
    for gamma, blocks in cuts.items():
        if not all(blocks) or sum(map(len, blocks)) != len(wanted) or set().union(*blocks) != set(wanted):
            raise InputError(f"The target's blocks at γ = {gamma:g} must hold each of {list_text(wanted)} once.")
    source = _drawn(model)
    _check_variables(source, wanted)
    hierarchy = cluster(source, progress=False)
    remarks = [line for gamma in sorted(cuts, reverse=True) for line in _remarks(hierarchy, gamma, cuts[gamma])]
    if remarks:
        if len(remarks) > _MOST_REMARKS:
            remarks[_MOST_REMARKS:] = [f"… and {len(remarks) - _MOST_REMARKS} more."]
        raise Feedback("\n".join(remarks) + _observed(source))


def check_pairs(model: object, most: float) -> None:
    """Raise `Feedback` if some two variables of the model have more than ``most`` bits of mutual information.

    Parameters
    ----------
    model
        The student's model.
    most
        The most bits that a pair may share.

    See Also
    --------
    check_network : Refuses a model that is not a Bayesian network.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import course
    >>> course.check_pairs(ag.examples.xor(), 0.01)
    """
    source, limit = _drawn(model), checked_gamma(most, "most")
    for a, b in itertools.combinations(source.variables, 2):
        shared = mutual_information(source, [a], [b])
        if shared > limit + 1e-9:
            raise Feedback(
                f"{list_text([a, b])} share {_bits(shared, limit)} bits as a pair, but no pair may share more than "
                f"{limit:g}. Seeing {a} alone should say next to nothing about {b}.{_observed(source)}"
            )


def _drawn(model: object) -> Source:
    """The student's model as a source. An empty one usually means that the file of a drawing was left behind."""
    source = None if model is None else as_source(model)
    if source is None or not source.variables:
        raise Feedback(
            "Your model has no variables yet. If you drew one, keep its .aic.json file beside the notebook, "
            "and hand in both."
        )
    return source


def _check_variables(source: Source, wanted: list[Name]) -> None:
    missing = [name for name in wanted if name not in source._index]
    surplus = set(source.variables) - set(wanted)
    if missing or surplus:
        faults = [f"lacks {list_text(missing)}"] if missing else []
        faults += [f"should not have {list_text(surplus)}"] if surplus else []
        raise Feedback(f"Your model {', and '.join(faults)}. It needs just {list_text(wanted)}; capitals count.")


def _observed(source: Source) -> str:
    """A remark that names the observed variables, if any. A forgotten click in the Workbench may be the only fault."""
    if not isinstance(source, ConditionedSource) or not source.evidence:
        return ""
    return (
        f"\nYou have observed {list_text(source.evidence)}, which changes what the variables share. "
        "In the Workbench, click an observed state again to clear it."
    )


def _remarks(hierarchy: Hierarchy, gamma: float, blocks: list[list[Name]]) -> Iterator[str]:
    """One remark for each wanted block that is not yet a cluster at γ, and for each two that have already merged."""

    def together(a: Name, b: Name) -> bool:
        return b in hierarchy.cluster_of(a, gamma)

    for first, *others in blocks:
        if apart := [name for name in others if not together(first, name)]:
            other = min(apart, key=lambda name: hierarchy.similarity(first, name))
            joined = hierarchy.similarity(first, other)
            if joined < 1e-9:
                fault, advice = "share nothing", "Link them by a path of edges whose tables are not uniform."
            else:
                fault, advice = f"merge only at {_bits(joined, gamma)} bits", "Take some noise out of what links them."
            yield f"{list_text([first, other])} {fault}, but should be together at {gamma:g}. {advice}"
    for one, another in itertools.combinations(blocks, 2):
        if touching := [(a, b) for a in one for b in another if together(a, b)]:
            a, b = max(touching, key=lambda pair: hierarchy.similarity(*pair))
            yield (
                f"{list_text([a, b])} merge at {_bits(hierarchy.similarity(a, b), gamma)} bits, but should stay "
                f"apart above {gamma:g}. Add noise between {set_text(one)} and {set_text(another)}."
            )


def _bits(value: float, threshold: float) -> str:
    """The value with two decimals, or with more if it would round to the threshold or to 0."""
    digits = next((d for d in range(2, 9) if round(value, d) not in (0, round(threshold, d))), 2)
    return f"{value:.{digits}f}"
