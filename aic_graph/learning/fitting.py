"""Models of a stated form, fitted to data by maximum likelihood."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import NDArray

from .._arguments import checked_flag
from .._html import counted
from .._names import Name, listing, lookup
from .._warn import warn
from ..errors import InputError
from ..factors.algebra import Array
from ..models.bayesian_network import BayesianNetwork
from ..models.dag import topological_order
from ..models.empirical import EmpiricalSource
from ..models.gaussian import GaussianSource
from ..models.markov_tree import MarkovTree
from ..models.source import Source
from ..tables.options import Data, Selection, Treatment
from ..tables.report import FitReport
from .estimates import check_pairs, check_size, checked_pseudocount, conditional_table
from .forest import heaviest_forest
from .graphs import parents_of

if TYPE_CHECKING:
    from ..tables.counting import Counts, Pairs
    from ..tables.strict import NumericData


def fit_gaussian(data: Data, *, name: str = "", **selection: Unpack[Selection]) -> GaussianSource:
    """The Gaussian source with the sample covariance of a table of numbers.

    Parameters
    ----------
    data
        A pandas, polars or Arrow frame, a dict of columns, a 2-D array, or a path or open file for `read_table`.
    name
        The model's name.
    **selection
        Which columns and rows to use. A column that looks like an ID is refused unless ``columns`` names it.

    Returns
    -------
    GaussianSource
        With a ``report`` and a ``chance_level``.

    Raises
    ------
    InputError
        For columns that are not numbers, a missing value, or no more rows than columns.
    ModelError
        If columns are constant or linear functions of others. The message names them.

    See Also
    --------
    fit : A sparse model, which takes any table.

    Examples
    --------
    >>> import aic_graph as ag
    >>> ag.fit_gaussian({"x": [1.0, 2.0, 3.0], "y": [1.0, 3.0, 2.0]}).covariance
    array([[1. , 0.5],
           [0.5, 1. ]])
    """
    from ..tables.strict import as_numbers

    return reported_gaussian(as_numbers(data, selection), name)


def reported_gaussian(data: NumericData, name: str = "") -> GaussianSource:
    """The Gaussian source of checked measurements, with its report."""
    from ..tables.chance import gaussian_level
    from .dependence import Dependence
    from .misfit import report_misfit

    model = gaussian_of([column.name for column in data.columns], data.values, data.weights, name)
    report_misfit(model, Dependence(data.columns), data.report)
    level = gaussian_level(len(data.columns), int(data.weights.sum()))
    return model._with_report(data.report.build("The sample covariance", level))


def gaussian_of(names: list[Name], values: Array, weights: NDArray[np.int64], name: str = "") -> GaussianSource:
    """The Gaussian source of checked measurements, with no report."""
    # Shifting by a row first makes a constant column exactly zero, whatever the rounding of its mean.
    covariance = np.atleast_2d(np.cov(values - values[0], rowvar=False, fweights=weights))
    return GaussianSource(covariance, names, mean=np.average(values, axis=0, weights=weights), name=name)


def fit_tree(
    data: Data | EmpiricalSource,
    *,
    pseudocount: float = 0,
    prune: bool = True,
    name: str = "",
    **treatment: Unpack[Treatment],
) -> MarkovTree:
    """The Chow–Liu tree: of all Markov trees, the one under which the data is likeliest.

    It needs only the counts of pairs, so it suits samples that are too small for `EmpiricalSource`.

    Parameters
    ----------
    data
        A table of data in any form that `EmpiricalSource` takes, or such a source.
    pseudocount
        Added to every count before the counts become probabilities.
    prune
        Columns of many states share much by chance. True passes over a pair that is within chance and yet
        would outrank a real edge, and the ``report`` names it. That cannot happen among columns that are alike.
    name
        The model's name.
    **treatment
        Which columns and rows to use, and how to turn their values into states.

    Returns
    -------
    MarkovTree
        With a ``report`` and a ``chance_level``.

    See Also
    --------
    fit : Keeps only the edges that beat chance, and sees more than pairs.

    References
    ----------
    C. K. Chow and C. N. Liu, "Approximating discrete probability distributions with dependence trees", 1968.

    Examples
    --------
    >>> import aic_graph as ag
    >>> tree = ag.fit_tree(ag.examples.tree().sample(5000, seed=0))
    >>> sorted("".join(sorted(edge)) for edge in tree.edges)
    ['AB', 'AC', 'BD', 'BE', 'CF', 'CG']
    """
    source = as_empirical(data, treatment)
    tree, level, notes = chow_liu_tree(source, checked_pseudocount(pseudocount), checked_flag(prune, "prune"), name)
    return tree._with_report(_report(source, tree, "The Chow–Liu tree", level, notes))


def chow_liu_tree(
    source: EmpiricalSource, pseudocount: float = 0, prune: bool = True, name: str = ""
) -> tuple[MarkovTree, float, list[str]]:
    """The tree with no report, its level of chance, and the notes for a report."""
    counts, names = _counts(source), source.variables
    check_pairs(names, counts.cards)
    edges, level, notes = _tree(counts.pairs(), names, prune)
    parents = {child: [parent] for parent, child in edges}
    tree = MarkovTree._from_tables(
        {variable: conditional_table(counts, v, parents.get(v, []), pseudocount) for v, variable in enumerate(names)},
        {names[child]: [names[parent]] for parent, child in edges},
        dict(zip(names, source._states, strict=True)),
        name=name,
    )
    return tree, level, notes


def fit_network(
    data: Data | EmpiricalSource, graph: Any, *, pseudocount: float = 0, name: str = "", **treatment: Unpack[Treatment]
) -> BayesianNetwork:
    """A Bayesian network on a given graph, with probabilities estimated from the data.

    Parameters
    ----------
    data
        A table of data in any form that `EmpiricalSource` takes, or such a source. Only the graph's columns are used.
    graph
        A list of ``(parent, child)`` pairs, a networkx ``DiGraph``, a pgmpy model, or a `BayesianNetwork`,
        whose positions and labels are kept. The states come from the data.
    pseudocount
        Added to every count. With 0 the probabilities are maximum-likelihood, and a setting of the
        parents that never occurs gets a uniform row, with a warning.
    name
        The model's name.
    **treatment
        Which columns and rows to use, and how to turn their values into states.

    Returns
    -------
    BayesianNetwork
        With a ``report`` and a ``chance_level``.

    Raises
    ------
    ModelError
        If the graph has a cycle, or a node that is not a column.

    See Also
    --------
    fit : Learns the graph too.

    Examples
    --------
    >>> import aic_graph as ag
    >>> data = {"rain": [0, 0, 0, 0, 1], "wet": [0, 0, 0, 1, 1]}
    >>> ag.fit_network(data, [("rain", "wet")]).table("wet")
    array([[0.75, 0.25],
           [0.  , 1.  ]])
    """
    parents, extra = parents_of(graph), checked_pseudocount(pseudocount)
    if not isinstance(data, EmpiricalSource) and treatment.get("columns") is None:
        treatment["columns"] = list(parents)
    source = as_empirical(data, treatment)
    at = {
        variable: lookup(source._index, variable, " in the graph: the data has no such column") for variable in parents
    }
    families = {at[child]: [at[parent] for parent in above] for child, above in parents.items()}
    topological_order([families.get(v, ()) for v in range(len(source.variables))], source.variables)
    counts = _counts(source)
    for v, above in families.items():
        check_size(source.variables[v], [counts.cards[u] for u in (*above, v)])
    notes = [] if extra else _unseen(counts, families, source.variables)
    for note in notes:
        warn(note)
    network = BayesianNetwork(
        {variable: conditional_table(counts, v, families[v], extra) for variable, v in at.items()},
        parents,
        {variable: source._states[v] for variable, v in at.items()},
        name=name,
    )
    report = _report(source, network, "Tables for a given graph", counts.chance_level(families), notes)
    return (network._presented_as(graph) if isinstance(graph, Source) else network)._with_report(report)


def as_empirical(data: Data | EmpiricalSource, treatment: Treatment) -> EmpiricalSource:
    """The empirical source of the data, which may be one already."""
    if not isinstance(data, EmpiricalSource):
        return EmpiricalSource(data, **treatment)
    if treatment:
        raise InputError(f"The data is already an EmpiricalSource; give {listing(treatment)} when making it.")
    return data


def _counts(source: EmpiricalSource) -> Counts:
    from ..tables.counting import Counts

    return Counts(source.rows, [len(states) for states in source._states], source.counts)


def _tree(pairs: Pairs, names: Sequence[Name], prune: bool) -> tuple[list[tuple[int, int]], float, list[str]]:
    """The edges of the tree, its level of chance, and a note on any pair that was passed over.

    The level is at least the information of each edge that chance could explain, so that its merge is marked.
    """
    bits, chance = pairs.bits, pairs.chance(len(names))
    np.fill_diagonal(chance, 0)
    likeliest, real = heaviest_forest(bits), bits > chance
    proved = [bits[edge] for edge in heaviest_forest(np.where(real, bits, -np.inf))] if prune else []
    weakest = min(proved, default=math.inf)
    misleading = ~real & (bits >= weakest)
    edges = heaviest_forest(np.where(misleading, -np.inf, bits))
    level = max([chance[chance < weakest].max(), *(bits[edge] for edge in edges if not real[edge])])
    passed = [
        f"{names[u]!r} and {names[v]!r} ({bits[u, v]:.2f} bits, where chance reaches {chance[u, v]:.2f})"
        for u, v in likeliest
        if misleading[u, v]
    ]
    note = f"Passed over {counted(len(passed), 'pair')} with too many states for the rows: {'; '.join(passed[:3])}."
    return edges, float(level), [note] if passed else []


def _unseen(counts: Counts, families: dict[int, list[int]], names: Sequence[Name]) -> list[str]:
    unseen = {names[v]: int((counts.table(above) == 0).sum()) for v, above in families.items() if above}
    if not any(unseen.values()):
        return []
    return [
        f"The data never shows {counted(sum(unseen.values()), 'setting')} of the parents of "
        f"{listing(v for v, count in unseen.items() if count)}; those rows of the tables are uniform. "
        "Pass pseudocount=1 to smooth every row."
    ]


def _report(
    source: EmpiricalSource, model: BayesianNetwork | MarkovTree, method: str, level: float, notes: list[str]
) -> FitReport:
    """The report of an empirical source, carried over to a model of some of its columns, with that model's misfit."""
    from ..tables.counting import Counts
    from .misfit import caveats_of_frequencies

    size = source.n_samples
    before = source._report or FitReport("", size, size, tuple((v, "each value a state") for v in source.variables))
    unused = set(source.variables) - set(model.variables)
    columns = tuple((v, "left out, not in the graph" if v in unused else text) for v, text in before.columns.items())
    used = [source._index[variable] for variable in model.variables]
    counts = Counts(source.rows[:, used], [len(source._states[v]) for v in used], source.counts)
    caveats = caveats_of_frequencies(model, counts)
    notes = [*before.notes, *notes, *caveats]
    return FitReport(method, before.rows, before.rows_used, columns, tuple(notes), level, (*before.caveats, *caveats))
