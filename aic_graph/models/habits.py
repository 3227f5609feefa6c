"""Meeting the habits that users bring from pgmpy and networkx."""

from __future__ import annotations

from typing import Self

from .._names import Name

INSTEAD_OF = {
    "nodes": "model.variables",
    "get_parents": "model.parents(variable)",
    "get_children": "model.to_networkx().successors(variable)",
    "get_cpds": "model.table(variable)",
    "cpds": "model.table(variable)",
    "get_factors": "model.factors",
    "get_cardinality": "len(model.states(variable))",
    "simulate": "model.sample(n, seed)",
    "query": "ag.marginal(model, variables, given={variable: state})",
    "fit": "ag.fit_network(data, edges)",
    "save": "ag.write(model, path)",
}
"""This package's call for each attribute of a pgmpy model that our models lack."""


class Edges(tuple[tuple[Name, Name], ...]):
    """A tuple of pairs that can also be called, because pgmpy and networkx allow both ``edges`` and ``edges()``."""

    __slots__ = ()

    def __call__(self) -> Self:
        return self
