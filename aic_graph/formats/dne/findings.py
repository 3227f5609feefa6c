"""The findings that were entered in Netica when a network was saved. Elsewhere they are called evidence."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..._html import counted
from ..._names import Name, excerpt, listing, suggestion
from ...errors import FormatError
from ...factors.algebra import Array
from ...models.bayesian_network import BayesianNetwork
from ...models.conditioned import ConditionedSource
from ...models.discrete import DiscreteModel
from ...models.markov_network import MarkovNetwork
from ..syntax.text import FileText
from .blocks import Block
from .states import StateFinder

_FIELDS = ("evidence", "value", "likelihood")  # a finding is a state, a number, or a weight for each state
_MOST_NAMED = 8


def with_findings(document: FileText, model: BayesianNetwork, nodes: Sequence[Block]) -> DiscreteModel:
    """The model given its findings, if the user asked for that. Otherwise the model itself, with a warning of them."""
    found = [node for node in nodes if any(node.text(key) not in ("", "*", "@undef") for key in _FIELDS)]
    if not found or document.evidence is False:
        return model
    if document.evidence:
        return _applied(document, model, found)
    named = [_described(document, model, node) for node in found[:_MOST_NAMED]]
    were, them = ("was", "it") if len(found) == 1 else ("were", "them")
    document.warn(
        0,
        f"{counted(len(found), 'finding')} saved with this network {were} not applied: {', '.join(named)}"
        f"{', …' if len(found) > len(named) else ''}. To apply {them}, use "
        f"ag.read({document.label!r}, evidence=True). To leave {them} out with no warning, pass evidence=False.",
    )
    return model


def _described(document: FileText, model: BayesianNetwork, node: Block) -> str:
    """A finding in words. One that is damaged is shown as written: it stops only a user who wants it applied."""
    if node.name in model.variables:
        try:
            possible = np.flatnonzero(_weights(document, node, model.states(node.name)))
            if len(possible) == 1:
                return f"{node.name} = {model.states(node.name)[possible[0]]}"
            return f"a likelihood for {node.name}"
        except FormatError:
            pass
    return f"{node.name} = {excerpt(next(filter(None, map(node.text, _FIELDS))))}"


def _applied(document: FileText, model: BayesianNetwork, nodes: Sequence[Block]) -> DiscreteModel:
    variables = set(model.variables)
    if lost := [node.name for node in nodes if node.name not in variables]:
        document.warn(0, f"The findings on {listing(lost)} were not applied, because those nodes were left out.")
    observed: dict[Name, Name] = {}
    likelihoods: list[tuple[list[Name], Array]] = []
    for node in nodes:
        if node.name in variables:
            weights = _weights(document, node, model.states(node.name))
            if np.count_nonzero(weights) == 1:
                observed[node.name] = model.states(node.name)[weights.argmax()]
            elif weights.min() < weights.max():
                likelihoods.append(([node.name], weights))
    weighted: DiscreteModel = model
    if likelihoods:
        # A likelihood is one more factor in the product of the tables, which is then no Bayesian network.
        tables = [([*model.parents(v), v], model.table(v)) for v in model.variables]
        states = {v: model.states(v) for v in model.variables}
        weighted = MarkovNetwork([*tables, *likelihoods], states, name=model.name)._presented_as(model)
    return ConditionedSource._unchecked(weighted, observed) if observed else weighted


def _weights(document: FileText, node: Block, states: Sequence[Name]) -> Array:
    """A node's finding as a weight for each state. An observed state has the weight 1, and the others 0."""
    key = next(key for key in _FIELDS if node.text(key) not in ("", "*", "@undef"))
    line, place = node.fields[key].line, f"the finding of {node.name!r}"
    if key == "likelihood":
        weights = document.numbers(" ".join(node.items(key)), line, place)
        if len(weights) != len(states) or weights.min() < 0 or not 0 < weights.max() < math.inf:
            raise document.error(line, f"In {place}: expected {len(states)} weights, none negative and not all zero.")
        return weights
    word = node.text(key)
    position = StateFinder(node, states).position(word)
    if position is None:
        raise document.error(line, f"In {place}: {excerpt(word)} is no state. {suggestion(word, states)}")
    return np.array([float(i == position) for i in range(len(states))])
