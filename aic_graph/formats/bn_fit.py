"""The ``bn.fit`` objects of R's bnlearn, discrete and Gaussian."""

from __future__ import annotations

import math
from pathlib import PurePath

import numpy as np

from .._names import Name, listing
from ..errors import ModelError
from ..models.gaussian import GaussianSource
from ..models.source import Source
from .networks.builder import NetworkBuilder
from .syntax import r_objects
from .syntax.r_objects import RValue
from .syntax.text import FileText

_DISCRETE = {"bn.fit.dnode", "bn.fit.onode"}
_GAUSSIAN = "bn.fit.gnode"
_ADVICE_BY_CLASS = {
    "bn": "A bn object is only a graph: give it probabilities with bn.fit(graph, data), and save the result.",
    "grain": "Convert a gRain network with bnlearn's as.bn.fit, and save the result.",
    "data.frame": "For a table of data, use write.csv in R, and then ag.fit or ag.EmpiricalSource.",
}


def read(document: FileText, data: bytes, encoding: str | None) -> Source:
    objects = r_objects.parse(document, data, encoding)
    name = _chosen(document, objects)
    network, title = objects[name], name if data.startswith(b"RD") else ""
    nodes = dict(zip(network.names, network.items(), strict=False))
    if not nodes or len(nodes) != len(network.items()):
        raise network.error("expected a list of nodes, each with a name of its own.")
    if all(_GAUSSIAN in node.classes for node in nodes.values()):
        return _gaussian(network, nodes, title)
    builder = NetworkBuilder(document)
    builder.name = title
    for variable, node in nodes.items():
        if _DISCRETE.isdisjoint(node.classes):
            builder.declare_other(variable, "continuous", 0)
        else:
            builder.declare(variable, _axes(node.field("prob"))[0], 0)
    for variable, node in nodes.items():
        if not builder.skips_table_of(variable, parents := node.field("parents").strings()):
            _read_table(builder, variable, parents, node.field("prob"))
    return builder.build()


def _chosen(document: FileText, objects: dict[str, RValue]) -> str:
    """The name of the file's only network or, among several, of the one that the file is named after."""
    fitted = [name for name, value in objects.items() if "bn.fit" in value.classes]
    if len(fitted) == 1:
        return fitted[0]
    if (stem := PurePath(document.label).stem) in fitted:
        return stem
    if fitted:
        cause = f"The file holds several networks: {listing(fitted)}. Name the file after one, or save it with saveRDS."
        raise document.error(0, cause)
    classes = dict.fromkeys(kind for value in objects.values() for kind in value.classes)
    found = f", only objects of the classes {listing(classes)}" if classes else ""
    advice = "".join(f" {way}" for kind, way in _ADVICE_BY_CLASS.items() if kind in classes)
    raise document.error(0, f"This R file holds no bn.fit object{found}.{advice}")


def _axes(prob: RValue) -> list[list[str]]:
    """The states along each axis of a table, the variable's own first."""
    return [axis.strings() for axis in prob.attribute("dimnames").items()] or [prob.names]


def _read_table(builder: NetworkBuilder, variable: str, parents: list[str], prob: RValue) -> None:
    axes, values = _axes(prob), prob.numbers()
    if sorted(named := prob.attribute("dimnames").names[1:]) == sorted(parents):
        parents = named
    family = builder.family(variable, parents, 0)
    shape = [len(axis) for axis in axes]
    if len(axes) != len(family.shape) or len(values) != math.prod(shape):
        raise prob.error(f"expected one axis for each of {listing([variable, *parents])}, with named states.")
    table = np.moveaxis(values.reshape(shape, order="F"), 0, -1)
    for at, (parent, own, states) in enumerate(zip(parents, axes[1:], family.parent_states, strict=True)):
        index: dict[Name, int] = {state: i for i, state in enumerate(own)}
        if len(own) != len(states) or index.keys() != set(states):
            raise prob.error(f"{parent!r} has the states {listing(own)} here, but {listing(states)} in its own table.")
        table = table.take([index[state] for state in states], axis=at)
    table = table.reshape(-1, shape[0])
    builder.make_uniform(family, table, np.isnan(table).all(axis=1))
    builder.fill(family, table, lambda row: 0)


def _gaussian(network: RValue, nodes: dict[str, RValue], title: str) -> GaussianSource:
    network.document.reserve(len(nodes) ** 2, 0, f"The covariance of {len(nodes):,} variables")
    variances: dict[Name, float] = {}
    intercepts: dict[Name, float] = {}
    weights: dict[tuple[Name, Name], float] = {}
    for variable, node in nodes.items():
        parents, coefficients, sd = node.field("parents").strings(), node.field("coefficients"), node.field("sd")
        values, spread = coefficients.numbers().tolist(), sd.numbers().tolist()
        if len(values) != 1 + len(parents) or len(spread) != 1:
            raise node.error("expected an intercept, one coefficient for each parent, and one sd.")
        if sorted(coefficients.names[1:]) == sorted(parents):
            parents = coefficients.names[1:]
        variances[variable], intercepts[variable] = spread[0] * spread[0], values[0]
        weights.update({(parent, variable): weight for parent, weight in zip(parents, values[1:], strict=True)})
    try:
        with np.errstate(over="ignore", invalid="ignore"):  # the model refuses what overflows
            return GaussianSource.from_network(variances, weights, intercepts=intercepts, name=title)
    except ModelError as error:
        raise network.error(str(error)) from None
