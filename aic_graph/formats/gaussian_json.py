"""pgmpy's JSON files of linear Gaussian networks."""

from __future__ import annotations

import numpy as np

from .._names import Name, listing, suggestion
from ..errors import ModelError
from ..models.gaussian import GaussianSource
from .syntax.json_tree import Json

_INTERCEPT = "(Intercept)"


def read(root: Json) -> GaussianSource:
    """The file states each edge three times, as an arc, a parent and a coefficient; all must agree."""
    nodes, cpds = root.field("nodes"), root.field("cpds")
    parents: dict[str, list[str]] = {}
    for node in nodes.items():
        if node.of(str) in parents:
            raise node.error(f"The node {node.value!r} is listed twice.")
        parents[node.value] = []
    if not parents:
        raise nodes.error("The file declares no variables.")
    root.document.reserve(len(parents) ** 2, 1, f"The covariance of {len(parents):,} variables")
    for arc in root.field("arcs").items():
        parent, child = (_known(end, end.of(str), parents) for end in arc.items(2))
        parents[child].append(parent)
    for variable in cpds.of(dict):
        _known(cpds.field(variable), variable, parents)
    variances: dict[Name, float] = {}
    intercepts: dict[Name, float] = {}
    weights: dict[tuple[Name, Name], float] = {}
    for variable, own in parents.items():
        cpd = cpds.field(variable)
        coefficients = cpd.field("coefficients")
        stated = {"coefficients": [key for key in coefficients.of(dict) if key != _INTERCEPT]}
        if cpd.has("parents"):
            stated["parents"] = [parent.of(str) for parent in _as_list(cpd.field("parents"))]
        for key, names in stated.items():
            if set(names) != set(own):
                raise cpd.field(key).error(
                    f"The {key} of {variable!r} name [{listing(names)}], but its arcs come from [{listing(own)}]."
                )
        variances[variable] = _scalar(cpd.field("variance"))
        if coefficients.has(_INTERCEPT):
            intercepts[variable] = _scalar(coefficients.field(_INTERCEPT))
        weights.update({(parent, variable): _scalar(coefficients.field(parent)) for parent in own})
    try:
        with np.errstate(over="ignore", invalid="ignore"):  # the model refuses what overflows
            return GaussianSource.from_network(variances, weights, intercepts=intercepts)
    except ModelError as error:
        raise (cpds.field(str(error.variable)) if error.variable in parents else root).error(str(error)) from None


def _known(place: Json, name: str, nodes: dict[str, list[str]]) -> str:
    if name not in nodes:
        raise place.error(f"{name!r} is not among the nodes. {suggestion(name, nodes)}")
    return name


def _as_list(value: Json, length: int | None = None) -> list[Json]:
    """R writes a single value either bare or as a list of one."""
    return value.items(length) if isinstance(value.value, list) else [value]


def _scalar(value: Json) -> float:
    return _as_list(value, 1)[0].number()
