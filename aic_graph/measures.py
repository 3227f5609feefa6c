"""Information measures of a model, by variable name."""

from __future__ import annotations

import itertools
import math
import threading
import weakref
from collections.abc import Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from ._arguments import is_number
from ._bits import mask_of
from ._names import Name, is_one_name, listing
from .budget import check_room
from .clustering.methods import exact_levels
from .errors import InputError
from .hierarchy.merge_tree import MergeTree
from .hierarchy.question import Condition, Given, Variables
from .models.convert import as_source
from .models.discrete import DiscreteModel
from .models.empirical import EmpiricalSource
from .models.gaussian import GaussianSource
from .models.source import Source
from .oracles.empirical import EmpiricalOracle
from .oracles.network.discrete import DiscreteOracle
from .oracles.protocol import Oracle
from .oracles.registry import oracle_for
from .oracles.tree import TreeOracle

_oracles: dict[int, threading.local] = {}  # by the id of a living source
_BYTES_PER_ITEM = 224  # of a dict from tuples to floats while it is built, besides 8 for each member of a tuple


def entropy(model: object, variables: Variables | None = None, given: Given = (), *, base: float = 2) -> float:
    """The exact joint entropy H(variables | given).

    Its cost does not grow with the number of variables asked for. It is exponential in the largest number of them
    that border on one connected group of the other variables.

    Parameters
    ----------
    model
        A model, or the path of a model file: anything that `cluster` takes.
    variables
        A list of names, or one name. The default is all of them.
    given
        A dict ``{variable: state}`` observes those states, as ``model.given`` does. A list of names, or one name,
        conditions on those variables: the result is the average over all their states.
    base
        The base of the logarithm: 2 for bits, or ``math.e`` for nats.

    Returns
    -------
    float
        The entropy. That of a Gaussian source is differential, and may be negative.

    Raises
    ------
    ModelError
        If a variable is unknown, or the model's factors contradict each other.
    MemoryBudgetExceeded
        If the query needs a table larger than the memory budget allows. That table is not allocated.

    See Also
    --------
    mutual_information, mmi, marginal

    Examples
    --------
    >>> import aic_graph as ag
    >>> ag.entropy(ag.examples.xor()), ag.entropy(ag.examples.xor(), ["C"], given=["A", "B"])
    (2.0, 0.0)
    >>> asia = ag.examples.load("asia")
    >>> round(ag.entropy(asia, "lung", given={"smoke": "yes"}), 3), round(ag.entropy(asia, "lung", given=["smoke"]), 3)
    (0.469, 0.275)
    """
    condition, unit = Condition.of(as_source(model), given), _unit(base)
    return _oracle(condition.model).conditional_entropy(_mask(condition, variables), mask_of(condition.given)) * unit


def mutual_information(model: object, a: Variables, b: Variables, given: Given = (), *, base: float = 2) -> float:
    """The exact mutual information I(a; b | given). Its errors are those of `entropy`.

    Parameters
    ----------
    model
        A model, or the path of a model file.
    a, b
        Each a list of names, or one name.
    given
        A dict observes states, and a list conditions on variables, as in `entropy`.
    base
        The base of the logarithm.

    Returns
    -------
    float
        What ``a`` and ``b`` tell about each other, once ``given`` is known. It is never negative.

    See Also
    --------
    entropy
    mmi : Its generalisation to more than two variables.

    Examples
    --------
    >>> import aic_graph as ag
    >>> xor = ag.examples.xor()
    >>> ag.mutual_information(xor, ["A"], ["B"]), ag.mutual_information(xor, ["A"], ["B"], given=["C"])
    (0.0, 1.0)
    """
    condition, unit = Condition.of(as_source(model), given), _unit(base)
    oracle = _oracle(condition.model)
    return oracle.mutual_information(_mask(condition, a), _mask(condition, b), mask_of(condition.given)) * unit


def mmi(model: object, variables: Variables | None = None, given: Given = (), *, base: float = 2) -> float:
    """The multivariate mutual information of two or more variables.

    It is the least, over all partitions P into two or more blocks, of (Σ H(block) − H(all)) / (|P| − 1),
    and is found as the last critical value of those variables' own hierarchy.

    Parameters
    ----------
    model
        A model, or the path of a model file.
    variables
        A list of names. The default is all that ``given`` does not name.
    given
        A dict observes states, and a list conditions on variables, as in `entropy`.
    base
        The base of the logarithm.

    Returns
    -------
    float
        In bits, unless ``base`` says otherwise. For two variables it is their mutual information.

    See Also
    --------
    fundamental_partition : The partition that attains it.
    cluster

    References
    ----------
    C. Chan, A. Al-Bashabsheh and Q. Zhou, *Agglomerative Info-Clustering*, arXiv:1701.04926.

    Examples
    --------
    >>> import aic_graph as ag
    >>> ag.mmi(ag.examples.xor()), ag.mmi(ag.examples.xor(), given={"C": 1})
    (0.5, 1.0)
    """
    unit = _unit(base)
    return _own_tree(model, variables, given).levels[-1].gamma * unit


def fundamental_partition(
    model: object, variables: Variables | None = None, given: Given = ()
) -> list[frozenset[Name]]:
    """The finest partition of the variables that attains their `mmi`.

    Parameters
    ----------
    model
        A model, or the path of a model file.
    variables
        A list of two or more names. The default is all that ``given`` does not name.
    given
        A dict observes states, and a list conditions on variables, as in `entropy`.

    Returns
    -------
    list of frozenset
        Two or more blocks: the parts of the last merge of those variables' own hierarchy.

    See Also
    --------
    mmi, cluster

    References
    ----------
    C. Chan, A. Al-Bashabsheh and Q. Zhou, *Agglomerative Info-Clustering*, arXiv:1701.04926.

    Examples
    --------
    >>> import aic_graph as ag
    >>> [sorted(block) for block in ag.fundamental_partition(ag.examples.paper())]
    [[1, 2, 3], [4, 5], [6]]
    """
    tree = _own_tree(model, variables, given)
    return [tree.named(node) for node in tree.children[-1]]


def marginal(model: object, variables: Variables, given: Given = ()) -> dict[Name, Any]:
    """The exact distribution of one variable, or the joint distribution of several.

    Parameters
    ----------
    model
        A Bayesian network, a Markov tree or a Markov network, with or without evidence; an `EmpiricalSource`; or the
        path of a file that holds one of these.
    variables
        One name, for a distribution by state; or a list of names, for a distribution by tuple of states.
    given
        A dict ``{variable: state}`` observes those states. One name, or a list of names, asks for the conditional
        distribution at each state, or tuple of states, of those variables.

    Returns
    -------
    dict
        The probability of every state, or tuple of states, with the last variable changing fastest.
        If ``given`` lists variables, a dict of such distributions, without the conditions that cannot occur.

    Raises
    ------
    MemoryBudgetExceeded
        If the computation, or the dict itself, would not fit the memory budget.

    See Also
    --------
    marginals : Many single variables at once.

    Examples
    --------
    >>> import aic_graph as ag
    >>> ag.marginal(ag.examples.xor(), "B", given={"A": 1, "C": 1})
    {0: 1.0, 1: 0.0}
    >>> ag.marginal(ag.examples.sprinkler(), "Rain", given="Cloudy")
    {'no': {'no': 0.8, 'yes': 0.2}, 'yes': {'no': 0.2, 'yes': 0.8}}
    """
    condition = Condition.of(_with_states(model), given, ordered=True)
    chosen, index = condition.positions(variables, ordered=True), condition.model._index
    if len(set(chosen)) < len(chosen):
        raise InputError(f"A variable is listed twice in {variables!r}.")
    return _distribution(condition, chosen, is_one_name(index, variables), is_one_name(index, given))


def marginals(model: object, variables: Variables | None = None, given: Given = ()) -> dict[Name, dict[Name, Any]]:
    """The exact `marginal` of each of many variables, from about one pass over the model.

    Parameters
    ----------
    model
        A model with states, as for `marginal`.
    variables
        A list of names, or one name. The default is all, but for those that ``given`` lists.
    given
        A dict observes states, and a list conditions on variables, as in `marginal`. With a list, each variable
        takes a pass of its own.

    Returns
    -------
    dict
        For each variable, in the model's order, what `marginal` gives for it.

    See Also
    --------
    marginal : The joint distribution of several variables.
    ConditionedSource.probability : The probability of the evidence.

    Examples
    --------
    >>> import aic_graph as ag
    >>> ag.marginals(ag.examples.xor(), given={"C": 1})
    {'A': {0: 0.5, 1: 0.5}, 'B': {0: 0.5, 1: 0.5}, 'C': {0: 0.0, 1: 1.0}}
    """
    condition = Condition.of(_with_states(model), given, ordered=True)
    source = _with_states(condition.model)
    if variables is None:
        chosen = [v for v in range(len(source.variables)) if v not in condition.given]
    else:
        chosen = sorted(set(condition.positions(variables)))
    if condition.given:
        one_given = is_one_name(source._index, given)
        return {source.variables[v]: _distribution(condition, [v], True, one_given) for v in chosen}
    oracle = _oracle(source)
    tables = oracle.marginals(chosen) if isinstance(oracle, DiscreteOracle) else [_joint(source, [v]) for v in chosen]
    return {
        source.variables[v]: dict(zip(source._states[v], table.tolist(), strict=True))
        for v, table in zip(chosen, tables, strict=True)
    }


def _with_states(model: object) -> DiscreteModel | EmpiricalSource:
    source = as_source(model)
    if not isinstance(source, DiscreteModel | EmpiricalSource):
        hint = " See its .mean and .covariance." if isinstance(source, GaussianSource) else ""
        raise InputError(f"A {type(source).__name__} has no tables of probabilities to take a marginal of.{hint}")
    return source


def _distribution(condition: Condition, chosen: Sequence[int], one_chosen: bool, one_given: bool) -> dict[Name, Any]:
    """The result of `marginal`. The flags say which arguments were bare names, and so have states as their keys."""
    source, given = _with_states(condition.model), condition.given
    if both := [source.variables[v] for v in chosen if v in given]:
        raise InputError(f"A variable cannot be both asked for and given: {listing(both)}.")
    axes = [*given, *chosen]
    entries = math.prod(len(source._states[v]) for v in axes)
    check_room(entries, _BYTES_PER_ITEM + 8 * len(axes), f"The distribution of {len(axes)} variables")

    def keys(variables: Sequence[int], bare: bool) -> Sequence[Name]:
        states = [source._states[v] for v in variables]
        return states[0] if bare else list(itertools.product(*states))

    outcomes = keys(chosen, one_chosen)
    rows = _joint(source, axes).reshape(-1, len(outcomes))
    if not given:
        return dict(zip(outcomes, rows[0].tolist(), strict=True))
    return {
        setting: dict(zip(outcomes, (row / row.sum()).tolist(), strict=True))
        for setting, row in zip(keys(given, one_given), rows, strict=True)
        if row.any()
    }


def _joint(source: DiscreteModel | EmpiricalSource, variables: Sequence[int]) -> NDArray[np.float64]:
    oracle = _oracle(source)
    if isinstance(oracle, EmpiricalOracle):
        counts = oracle.joint_counts(list(variables)) if variables else np.ones(())
        return np.asarray(counts / counts.sum())
    return cast("DiscreteOracle | TreeOracle", oracle).marginal(variables)


def _own_tree(model: object, variables: Variables | None, given: Given = ()) -> MergeTree:
    """The whole tree of merges of some variables, with all the others summed out or given."""
    condition = Condition.of(as_source(model), given)
    source = condition.model
    chosen = condition.others() if variables is None else sorted(set(condition.positions(variables)))
    if len(chosen) < 2:
        raise InputError(f"Multivariate mutual information needs two or more variables, not {len(chosen)}.")
    if both := [source.variables[v] for v in chosen if v in condition.given]:
        raise InputError(f"A variable cannot be both measured and given: {listing(both)}.")
    oracle = _oracle(source)
    if len(chosen) < oracle.size:
        oracle = oracle.restricted(chosen, mask_of(condition.given))
    tree = MergeTree([source.variables[v] for v in chosen])
    for level in exact_levels(oracle):
        tree.add(level, tree.resolve(level))
    return tree


def _oracle(source: Source) -> Oracle:
    """The oracle that this thread keeps for a source, so that its queries share their work.

    No other thread uses it, so it needs no lock, and its cancel check ends only this thread's queries.
    """
    if id(source) not in _oracles:
        weakref.finalize(source, _oracles.pop, id(source), None)
    own = _oracles.setdefault(id(source), threading.local())
    if not hasattr(own, "oracle"):
        own.oracle = oracle_for(source)
    return cast("Oracle", own.oracle)


def _mask(condition: Condition, variables: Variables | None) -> int:
    if variables is None:
        return (1 << len(condition.model.variables)) - 1
    return mask_of(condition.positions(variables))


def _unit(base: float) -> float:
    """How many units of ``base`` make a bit."""
    if not is_number(base) or not 1 < base < math.inf:
        raise InputError(f"The base of the logarithm must be a number above 1, not {base!r}.")
    return 1 / math.log2(base)
