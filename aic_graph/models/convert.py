"""Accepting a file's path, or another library's model, wherever a source is expected."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable
from typing import Any, Protocol, runtime_checkable

from .._decoding import TABLE_EXTENSIONS
from .._names import Name, excerpt
from ..errors import InputError
from . import pyagrum_bridge
from .bayesian_network import BayesianNetwork
from .empirical import EmpiricalSource
from .entropy_function import EntropyFunction
from .gaussian import GaussianSource
from .hypergraph import HypergraphSource
from .markov_network import MarkovNetwork
from .pgmpy_bridge import is_a
from .source import Source


@runtime_checkable
class EntropyOracle(Protocol):
    """Any object with these two members can be clustered, measured and drawn."""

    @property
    def variables(self) -> Iterable[Name]:
        """The names of the variables."""

    def entropy(self, variables: frozenset[Name], /) -> float:
        """The joint entropy, in bits, of some variables.

        Parameters
        ----------
        variables
            Their names. The set is never empty.

        Returns
        -------
        float

        See Also
        --------
        aic_graph.EntropyFunction
        """


def as_source(model: object) -> Source:
    """``model`` as one of this package's sources. Raises `InputError` if it is no kind of model.

    Parameters
    ----------
    model
        A source, the path of a model file, or a model of another library.

    Returns
    -------
    Source

    See Also
    --------
    aic_graph.cluster : What counts as a model.
    """
    if isinstance(model, Source):
        return model
    if isinstance(model, str | os.PathLike):
        return _from_file(model)
    if is_a(model, "DiscreteBayesianNetwork"):
        return BayesianNetwork.from_pgmpy(model)
    if any(is_a(model, name) for name in ("DiscreteMarkovNetwork", "FactorGraph", "ClusterGraph")):
        return MarkovNetwork.from_pgmpy(model)
    if is_a(model, "LinearGaussianBayesianNetwork"):
        return GaussianSource.from_pgmpy(model)
    if _is_from(model, "pyagrum", "BayesNet"):
        return pyagrum_bridge.read_bayesian(model)
    if _is_from(model, "pyagrum", "MarkovRandomField"):
        return pyagrum_bridge.read_markov(model)
    if _is_from(model, "pandas", "DataFrame"):
        _refuse_covariance(model)
        return _from_table(model)
    if (hasattr(model, "__arrow_c_stream__") and not _is_from(model, "pandas")) or _is_from(model, "polars"):
        return _from_table(model)
    if _is_from(model, "networkx", "Graph") and not _is_from(model, "pgmpy") and not hasattr(model, "entropy"):
        return _from_graph(model)
    if isinstance(model, EntropyOracle):
        return EntropyFunction(model.variables, model.entropy)
    raise InputError(
        "Expected an aic_graph, pgmpy or pyAgrum model, the path of a model file, or an object with `variables` and "
        f"`entropy`, not a {type(model).__name__}.{_hint(model)}"
    )


def _from_file(path: str | os.PathLike[str]) -> Source:
    """The model in a file. For a table, a model's text or an example's name, the error gives the right call."""
    from ..formats import read  # the formats import the models

    text = os.fspath(path)
    if text.lower().removesuffix(".gz").endswith(TABLE_EXTENSIONS):
        raise InputError(
            f"{text!r} is a table of data, not a model. Fit a model to it first: ag.cluster(ag.fit({text!r}))."
        )
    if isinstance(path, str) and not os.path.exists(os.path.expanduser(path)):
        if "\n" in path or "{" in path:
            raise InputError(
                f"There is no file {excerpt(path)}. For the text of a model, use ag.formats.from_bytes(text.encode())."
            )
        if not any(mark in path for mark in "./\\"):
            raise InputError(f"There is no file {path!r}. For a ready-made model, use ag.examples.load({path!r}).")
    return read(path)


def _hint(model: object) -> str:
    """What to do instead, for something that is no model."""
    if isinstance(model, bytes | io.IOBase):
        return " For the content of a model file, use ag.formats.from_bytes. For a table of data, use ag.fit."
    if isinstance(model, list | tuple) or getattr(model, "ndim", None) == 1:
        return (
            ' Use ag.BayesianNetwork({"X": probabilities}) for the distribution of one variable, or '
            'ag.EmpiricalSource({"X": values}) for observations of one.'
        )
    if _is_from(model, "numpy", "ndarray"):
        return (
            " Use ag.GaussianSource(matrix) for a covariance, or ag.fit(data) or ag.EmpiricalSource(data) "
            "for rows of data."
        )
    if isinstance(model, dict):
        return " Use ag.BayesianNetwork(tables, parents) for probabilities, or ag.fit(data) for columns of data."
    if _is_from(model, "aic_graph", "Hierarchy"):
        return " Its model is `.model`."
    if is_a(model, "DynamicBayesianNetwork"):
        return (
            " A dynamic network has no fixed set of variables. Use model.get_constant_bn() for its first two time "
            "slices, or unroll it into a DiscreteBayesianNetwork with as many as you need."
        )
    if _is_from(model, "pgmpy"):
        return (
            " From pgmpy, the classes are DiscreteBayesianNetwork, DiscreteMarkovNetwork, FactorGraph, JunctionTree "
            "and LinearGaussianBayesianNetwork."
        )
    if _is_from(model, "pyagrum", "InfluenceDiagram"):
        return ' Save it with model.saveBIFXML("a.bifxml"), and use ag.read("a.bifxml", discrete_part=True).'
    if _is_from(model, "pyagrum"):
        return " From pyAgrum, the classes are BayesNet and MarkovRandomField."
    return ""


def _is_from(model: object, package: str, class_name: str | None = None) -> bool:
    """Whether ``model`` derives from a class of that package, which need not be imported to tell."""
    return any(
        c.__module__.split(".")[0].lower() == package and class_name in (None, c.__name__) for c in type(model).__mro__
    )


def _refuse_covariance(frame: Any) -> None:
    if len(frame) and frame.index.equals(frame.columns) and frame.select_dtypes("number").shape == frame.shape:
        raise InputError(
            "This DataFrame has the same labels on both axes, like a covariance. Use ag.GaussianSource(frame) "
            "if it is one, or ag.EmpiricalSource(frame) if its rows are observations."
        )


def _from_table(frame: Any) -> Source:
    """A pandas, polars or Arrow frame of discrete observations, which needs no options."""
    try:
        return EmpiricalSource(frame)
    except InputError as error:
        raise InputError(
            f"{error} To take the table as it is, use ag.cluster(ag.fit(data)); "
            "to give options, ag.cluster(ag.EmpiricalSource(data, …))."
        ) from None


def _from_graph(graph: Any) -> Source:
    """An undirected graph with weights. One without them may be only the structure of some other model."""
    if graph.is_directed():
        raise InputError(
            "A directed graph has no probabilities. Fit them with ag.fit_network(data, graph), or if its edges "
            "are shared bits, use ag.HypergraphSource.from_networkx(graph.to_undirected())."
        )
    keys = {key for _, _, data in graph.edges(data=True) for key in data}
    if "joint" in keys:
        raise InputError("For a graph with a joint distribution on each edge, use ag.MarkovTree.from_joints(graph).")
    if "weight" not in keys:
        raise InputError(
            'The edges of this graph have no "weight". To count each as one shared bit, or to name another '
            "attribute, use ag.HypergraphSource.from_networkx(graph)."
        )
    return HypergraphSource.from_networkx(graph)
