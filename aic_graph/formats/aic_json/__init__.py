"""The package's own format, which holds every kind of source exactly. docs/files.md specifies it."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..._names import Name, listing
from ...errors import FormatError, ModelError
from ...factors.algebra import Array
from ...models.bayesian_network import BayesianNetwork
from ...models.conditioned import ConditionedSource
from ...models.discrete import DiscreteModel
from ...models.empirical import EmpiricalSource
from ...models.gaussian import GaussianSource
from ...models.hypergraph import HypergraphSource
from ...models.linear import LinearSource
from ...models.markov_network import MarkovNetwork
from ...models.markov_tree import MarkovTree
from ...models.probability_tables import MOST_PARENTS
from ...models.source import Source
from ..syntax.json_tree import Json, Lines, dumps
from .names import decode, encode_all
from .variables import Fields, VariableList, with_descriptions, write_variables

MARK = "aic-graph"
VERSION = 1
"""The version rises only if an older release would misread a new file.

New keys and new kinds of name do not count, because an older release ignores the first and refuses the second.
"""

_EDGES = {True: "edges", False: "undirected_edges"}  # by whether they are directed


def read(root: Json) -> Source:
    if root.field("format").value != MARK:
        raise root.field("format").unexpected(repr(MARK))
    check_version(root, VERSION)
    return _read_source(root)


def check_version(root: Json, newest: int) -> None:
    version = root.field("version")
    if version.of(int) > newest:
        raise version.error(
            f"The file has version {version.of(int)} of the format, and this aic-graph reads up to version {newest}. "
            "Upgrade aic-graph to open it."
        )
    if version.of(int) < 1:
        raise version.unexpected("1 or more")


def write(model: Source) -> str:
    return dumps({"format": MARK, "version": VERSION, **_write_source(model)}) + "\n"


def _rows(table: Array) -> Lines:
    return Lines(table.reshape(-1, table.shape[-1]).tolist())


def _write_network(model: BayesianNetwork) -> Fields:
    return write_variables(
        model,
        lambda v: {
            "states": encode_all(model.states(v)),
            "parents": encode_all(model.parents(v)),
            "table": _rows(model.table(v)),
        },
    )


def _read_network(source: Json, kind: type[BayesianNetwork] = BayesianNetwork) -> Source:
    variables = VariableList(source)
    states = variables.states()
    parents = {v: variables.listed_in(entry.field("parents")) for v, entry in variables.entries.items()}
    tables = {
        v: entry.field("table").matrix(len(states[v]), f"the table of {v!r}") for v, entry in variables.entries.items()
    }
    with variables.errors_located(lambda v: variables.entries[v].field("table")):
        return kind._from_tables(tables, parents, states, **variables.keywords)


def _write_markov(model: MarkovNetwork) -> Fields:
    factors = Lines({"variables": encode_all(scope), "table": _rows(table)} for scope, table in model.factors)
    return {**write_variables(model, lambda v: {"states": encode_all(model.states(v))}), "factors": factors}


def _read_markov(source: Json) -> Source:
    variables = VariableList(source)
    states = variables.states()
    factors = []
    for factor in source.field("factors").items():
        scope = variables.listed_in(factor.field("variables"))
        if not 1 <= len(scope) <= MOST_PARENTS + 1:
            raise factor.field("variables").unexpected(f"a list of 1 to {MOST_PARENTS + 1} variables")
        shape, place = [len(states[v]) for v in scope], f"the factor on {listing(scope)}"
        table = factor.field("table").matrix(shape[-1], place)
        if len(table) != math.prod(shape[:-1]):
            raise factor.field("table").error(f"In {place}: expected {math.prod(shape[:-1])} rows, not {len(table)}.")
        faulty = ~(np.isfinite(table) & (table >= 0)).all(axis=1)
        if faulty.any():
            row = int(faulty.argmax())
            raise factor.field("table").items()[row].error(f"In {place}: an entry is negative or not finite.")
        factors.append((scope, table.reshape(shape)))
    with variables.errors_located():
        return MarkovNetwork(factors, states, **variables.keywords)


def _write_conditioned(model: ConditionedSource) -> Fields:
    return {"evidence": Lines(map(encode_all, model.evidence.items())), "model": _write_source(model.model)}


def _read_conditioned(source: Json) -> Source:
    model = _read_source(source.field("model"))
    if not isinstance(model, DiscreteModel):
        raise source.field("model").error(f"A {type(model).__name__} cannot be given evidence.")
    evidence: dict[Name, Name] = {}
    for pair in source.field("evidence").items():
        variable, state = map(decode, pair.items(2))
        if variable in evidence:
            raise pair.error(f"{variable!r} is observed twice.")
        evidence[variable] = state
    try:
        return ConditionedSource._unchecked(model, evidence)
    except ModelError as error:
        raise source.field("evidence").error(str(error)) from None


def _write_gaussian(model: GaussianSource) -> Fields:
    return {
        **write_variables(model, lambda v: {"dimension": model.dimensions[v]}),
        _EDGES[model.directed]: None if model.edges is None else Lines(map(encode_all, model.edges)),
        **({"mean": model.mean.tolist()} if model.mean.any() else {}),
        "covariance": _rows(model.covariance),
    }


def _read_gaussian(source: Json) -> Source:
    variables = VariableList(source)
    dimensions = {v: entry.field("dimension").of(int) for v, entry in variables.entries.items()}
    directed = _EDGES[False] not in source.value
    edges: Any = None
    if source.has(_EDGES[directed]):
        edges = [variables.listed_in(edge, 2) for edge in source.field(_EDGES[directed]).items()]
    rows = source.field("covariance")
    covariance = rows.matrix(len(rows.of(list)), "the covariance")
    mean = source.field("mean").numbers() if source.has("mean") else None
    with variables.errors_located():
        return GaussianSource(covariance, dimensions, mean=mean, edges=edges, directed=directed, **variables.keywords)


def _write_hypergraph(model: HypergraphSource) -> Fields:
    hyperedges = Lines({"variables": encode_all(ends), "bits": bits} for ends, bits in model.hyperedges)
    return {**write_variables(model, lambda v: {}), "hyperedges": hyperedges}


def _read_hypergraph(source: Json) -> Source:
    variables = VariableList(source)
    hyperedges = []
    for edge in source.field("hyperedges").items():
        bits = edge.field("bits")
        if not 0 <= bits.number() < math.inf:
            raise bits.unexpected("finite and not negative")
        hyperedges.append((variables.listed_in(edge.field("variables")), bits.number()))
    with variables.errors_located():
        return HypergraphSource(hyperedges, variables.entries, **variables.keywords)


def _write_linear(model: LinearSource) -> Fields:
    return {"prime": model.prime, **write_variables(model, lambda v: {"vectors": Lines(model.vectors[v].tolist())})}


def _read_linear(source: Json) -> Source:
    variables = VariableList(source)
    vectors = {
        v: [[x.of(int) for x in row.items()] for row in entry.field("vectors").items()]
        for v, entry in variables.entries.items()
    }
    with variables.errors_located():
        return LinearSource(vectors, source.field("prime").of(int), **variables.keywords)


def _write_empirical(model: EmpiricalSource) -> Fields:
    rows = Lines([count, *row] for count, row in zip(model.counts.tolist(), model.rows.tolist(), strict=True))
    return {**write_variables(model, lambda v: {"states": encode_all(model.states(v))}), "rows": rows}


def _read_empirical(source: Json) -> Source:
    variables = VariableList(source)
    rows = source.field("rows").matrix(1 + len(variables.entries), "the rows")
    faulty = ~((rows >= 0) & (rows < 2**53) & (rows == np.floor(rows))).all(axis=1)
    if faulty.any():
        row = int(faulty.argmax())
        raise source.field("rows").items()[row].unexpected("a list of whole numbers from 0")
    whole = rows.astype(np.int64)
    with variables.errors_located(lambda v: source.field("rows")):
        return EmpiricalSource.from_counts(variables.states(), whole[:, 1:], whole[:, 0], **variables.keywords)


class _Kind(NamedTuple):
    model: type[Source]
    write: Callable[[Any], Fields]
    read: Callable[[Json], Source]


_KINDS = {  # a subclass comes before its base
    "markov-tree": _Kind(MarkovTree, _write_network, lambda source: _read_network(source, MarkovTree)),
    "bayesian-network": _Kind(BayesianNetwork, _write_network, _read_network),
    "markov-network": _Kind(MarkovNetwork, _write_markov, _read_markov),
    "conditioned": _Kind(ConditionedSource, _write_conditioned, _read_conditioned),
    "gaussian": _Kind(GaussianSource, _write_gaussian, _read_gaussian),
    "hypergraph": _Kind(HypergraphSource, _write_hypergraph, _read_hypergraph),
    "linear": _Kind(LinearSource, _write_linear, _read_linear),
    "empirical": _Kind(EmpiricalSource, _write_empirical, _read_empirical),
}
MODELS = tuple(kind.model for kind in _KINDS.values())


def _write_source(model: Source) -> Fields:
    for name, kind in _KINDS.items():
        if isinstance(model, kind.model):
            return {"kind": name, **kind.write(model)}
    raise FormatError(f"No format can hold this {type(model).__name__}: it is defined by code, not by data.")


def _read_source(source: Json) -> Source:
    kind = source.field("kind")
    if kind.of(str) not in _KINDS:
        raise kind.error(f"Unknown kind of model {kind.value!r}. If a newer aic-graph saved it, upgrade to open it.")
    model = _KINDS[kind.value].read(source)
    return model if isinstance(model, ConditionedSource) else with_descriptions(model, source)
