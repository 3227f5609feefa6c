"""Reading and building pgmpy's models. pgmpy is slow to import, so only building imports it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._names import Name, listing
from ..errors import ModelError
from ..factors.algebra import Array
from .probability_tables import Family

States = dict[Name, tuple[Name, ...]]


class LinearEquation(NamedTuple):
    """One variable of a Gaussian network: a constant, plus a weighted sum of its parents, plus noise."""

    intercept: float
    weights: dict[Name, float]
    variance: float


def is_a(model: object, class_name: str) -> bool:
    """Whether ``model`` is an instance of the pgmpy class of that name."""
    return any(c.__name__ == class_name and c.__module__.startswith("pgmpy.") for c in type(model).__mro__)


def name_of(model: Any) -> str:
    return str(getattr(model, "name", "") or "")


def read_bayesian(model: Any) -> tuple[dict[Name, Array], dict[Name, list[Name]], States]:
    """The tables, parents and states of a ``DiscreteBayesianNetwork``."""
    _require(model, "DiscreteBayesianNetwork")
    cpds = _cpds(model)
    for variable, cpd in cpds.items():
        if not hasattr(cpd, "values"):
            raise ModelError(f"The CPD of {variable!r} is a {type(cpd).__name__}, not a table.", variable)
    states = {v: tuple(cpd.state_names[v]) for v, cpd in cpds.items()}
    parents = {v: list(cpd.variables[1:]) for v, cpd in cpds.items()}
    tables = {v: np.moveaxis(_aligned(cpd, states, f"the table of {v!r}"), 0, -1) for v, cpd in cpds.items()}
    return tables, parents, states


def read_markov(model: Any) -> tuple[list[tuple[list[Name], Array]], States]:
    """The factors and states of a ``DiscreteMarkovNetwork``, ``FactorGraph``, ``ClusterGraph`` or ``JunctionTree``."""
    if is_a(model, "FactorGraph"):
        variables = list(dict.fromkeys(variable for factor in model.factors for variable in factor.variables))
        # A node that is no known variable and has none as a neighbour is a variable that no factor mentions.
        known = set(variables)
        variables += [node for node in model.nodes if node not in known and known.isdisjoint(model[node])]
    elif is_a(model, "ClusterGraph"):
        variables = list(dict.fromkeys(variable for clique in model.nodes for variable in clique))
    else:
        _require(model, "DiscreteMarkovNetwork")
        variables = list(model.nodes)
    found: States = {}
    for factor in model.factors:
        for variable in factor.variables:
            found.setdefault(variable, tuple(factor.state_names[variable]))
    for variable in variables:
        if variable not in found:
            raise ModelError(f"{variable!r} is in no factor, so its states are unknown.", variable)
    states = {variable: found[variable] for variable in variables}
    return [
        (list(factor.variables), _aligned(factor, found, f"the factor on {listing(factor.variables)}"))
        for factor in model.factors
    ], states


def read_gaussian(model: Any) -> tuple[dict[Name, float], dict[tuple[Name, Name], float], dict[Name, float]]:
    """The noise variances, edge weights and intercepts of a ``LinearGaussianBayesianNetwork``."""
    _require(model, "LinearGaussianBayesianNetwork")
    cpds = _cpds(model)
    weights = {}
    for child, cpd in cpds.items():
        if len(cpd.beta) != len(cpd.evidence) + 1:
            raise ModelError(f"The CPD of {child!r} needs an intercept and one coefficient for each parent.", child)
        weights.update({(parent, child): w for parent, w in zip(cpd.evidence, cpd.beta[1:], strict=True)})
    return {v: cpd.std**2 for v, cpd in cpds.items()}, weights, {v: cpd.beta[0] for v, cpd in cpds.items()}


def write_bayesian(families: Iterable[Family], tables: Sequence[Array], name: str) -> Any:
    from pgmpy.factors.discrete import TabularCPD
    from pgmpy.models import DiscreteBayesianNetwork

    model = DiscreteBayesianNetwork()
    model.name = name
    cpds = []
    for family, table in zip(families, tables, strict=True):
        model.add_node(family.variable)
        names = zip((family.variable, *family.parents), (family.states, *family.parent_states), strict=True)
        cpds.append(
            TabularCPD(
                family.variable,
                len(family.states),
                table.reshape(-1, len(family.states)).T.copy(),
                evidence=list(family.parents) or None,
                evidence_card=list(table.shape[:-1]) or None,
                state_names={variable: list(states) for variable, states in names},
            )
        )
    model.add_edges_from([(parent, cpd.variable) for cpd in cpds for parent in cpd.variables[1:]])
    model.add_cpds(*cpds)
    return model


def write_markov(factors: Iterable[tuple[Sequence[Name], Array]], states: States) -> Any:
    from pgmpy.factors.discrete import DiscreteFactor
    from pgmpy.models import DiscreteMarkovNetwork

    factors = list(factors)
    covered = {variable for scope, _ in factors for variable in scope}
    factors += [([v], np.ones(len(states[v]))) for v in states if v not in covered]
    model = DiscreteMarkovNetwork()
    model.add_nodes_from(states)
    for scope, table in factors:
        model.add_edges_from([(a, b) for i, a in enumerate(scope) for b in scope[:i]])
        names = {variable: list(states[variable]) for variable in scope}
        model.add_factors(DiscreteFactor(list(scope), table.shape, table.flatten(), state_names=names))
    return model


def write_gaussian(equations: Mapping[Name, LinearEquation], name: str) -> Any:
    from pgmpy.factors.continuous import LinearGaussianCPD
    from pgmpy.models import LinearGaussianBayesianNetwork

    model = LinearGaussianBayesianNetwork()
    model.name = name
    model.add_nodes_from(equations)
    for child, (intercept, weights, variance) in equations.items():
        model.add_edges_from([(parent, child) for parent in weights])
        model.add_cpds(LinearGaussianCPD(child, [intercept, *weights.values()], math.sqrt(variance), list(weights)))
    return model


def _require(model: object, class_name: str) -> None:
    if not is_a(model, class_name):
        raise ModelError(f"Expected a pgmpy {class_name}, not a {type(model).__name__}.")


def _cpds(model: Any) -> dict[Name, Any]:
    """The CPD of each node, in the order of the nodes, checked against the graph."""
    cpds = {cpd.variable: cpd for cpd in model.cpds}
    for variable in model.nodes:
        if variable not in cpds:
            raise ModelError(f"{variable!r} has no table. Add its CPD with add_cpds.", variable)
        given = cpds[variable].variables[1:]
        if set(given) != set(model.predecessors(variable)):
            raise ModelError(
                f"The table of {variable!r} is conditioned on [{listing(given)}], "
                f"but its parents in the graph are [{listing(model.predecessors(variable))}].",
                variable,
            )
    return {variable: cpds[variable] for variable in model.nodes}


def _aligned(factor: Any, states: States, place: str) -> Array:
    """The values of a pgmpy factor with every axis in the order of ``states``."""
    values = np.asarray(factor.values, dtype=np.float64)
    for axis, variable in enumerate(factor.variables):
        own, wanted = tuple(factor.state_names[variable]), states[variable]
        if own == wanted and values.shape[axis] == len(wanted):
            continue
        if values.shape[axis] != len(wanted) or len(own) != len(wanted) or set(own) != set(wanted):
            raise ModelError(
                f"In {place}, {variable!r} has the {values.shape[axis]} states {listing(own)}; "
                f"elsewhere it has {listing(wanted)}.",
                factor.variables[0],
            )
        values = values.take([own.index(state) for state in wanted], axis=axis)
    return values
