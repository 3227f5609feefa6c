"""How often each cluster recurs when the data is resampled."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias, Unpack, cast

import numpy as np
from numpy.typing import NDArray

from .._arguments import checked_count, is_whole
from .._bits import mask_of, members
from .._html import counted
from .._names import Name, suggestion
from .._random import generator
from .._warn import collected, warn
from ..agglomerate import cluster
from ..budget import memory_budget, set_memory_budget
from ..errors import InputError, ModelError
from ..factors.algebra import Array
from ..hierarchy.hierarchy import Hierarchy
from ..models.empirical import EmpiricalSource
from ..models.source import Source
from ..progress import Progress, ProgressCallback
from ..tables.options import Data, FitOptions, Selection, Treatment
from .automatic import fitted
from .fitting import as_empirical, chow_liu_tree, fit_tree, gaussian_of, reported_gaussian
from .resampling import resampled_rows

if TYPE_CHECKING:
    import pandas as pd

    from .learners import Learner

_FITS = ("empirical", "tree", "gaussian", "auto")


def bootstrap(
    data: Data | EmpiricalSource,
    n_resamples: int = 100,
    *,
    fit: Literal["empirical", "tree", "gaussian", "auto"] = "empirical",
    seed: int | np.random.Generator | None = 0,
    n_jobs: int | None = None,
    min_gamma: float | None = None,
    max_size: int | None = None,
    n_blocks: int | None = None,
    progress: bool | ProgressCallback = True,
    **options: Unpack[FitOptions],
) -> pd.DataFrame:
    """The support of each cluster of the data: the share of resamples in which exactly that cluster forms.

    Each resample draws as many observations as the data has, with replacement, and is fitted and clustered afresh.

    Parameters
    ----------
    data
        A table of data in any form that `EmpiricalSource` takes, or such a source.
    n_resamples
        How many resamples to draw.
    fit
        The source to make of each: `EmpiricalSource`, `fit_tree`, `fit_gaussian`, or with ``"auto"``, `fit`.
        The treatment of each column, and the kind of model, are settled once on the whole table.
    seed
        The same seed gives the same result, however the work is shared out. None draws a fresh one.
    n_jobs
        The number of joblib workers; −1 uses every core. None follows ``joblib.parallel_config``, which
        can name a Dask cluster, and is otherwise one.
    min_gamma, max_size, n_blocks
        Stop every clustering early, as in `cluster`.
    progress
        As in `cluster`.
    **options
        These go to the function that ``fit`` names, which refuses those that are not its own.

    Returns
    -------
    pandas.DataFrame
        One row for each merge of the data's own hierarchy: ``cluster, size, gamma, support, gamma_low,
        gamma_high, below_chance``. Repeated rows raise γ, so its values in the resamples are shifted until their
        median is ``gamma``. The interval is their central 95%, and only those above the ``chance_level`` count
        as support. A merge that is itself ``below_chance`` has none.

    See Also
    --------
    fit, Hierarchy.modules

    Examples
    --------
    >>> import aic_graph as ag
    >>> data = ag.examples.tree().sample(2000, seed=0)
    >>> ag.bootstrap(data, 20, fit="tree")[["cluster", "support"]].head(2)
      cluster  support
    0  (B, D)      1.0
    1  (C, F)      1.0
    """
    from joblib import Parallel, delayed

    checked_count(n_resamples, "n_resamples")
    if n_jobs is not None and (not is_whole(n_jobs) or n_jobs == 0):
        raise InputError(f"n_jobs must be a number of workers, −1 for all cores, or None, not {n_jobs!r}.")
    if fit not in _FITS:
        raise InputError(f"Unknown fit {fit!r}. {suggestion(fit, _FITS)}")
    streams = generator(seed).spawn(n_resamples)
    model, sample = _sample(data, fit, options, progress)
    stop: dict[str, Any] = {"min_gamma": min_gamma, "max_size": max_size, "n_blocks": n_blocks}
    hierarchy = cluster(model, progress=progress, **stop)
    own = dict(_clusters(hierarchy))
    jobs = (delayed(_replicate)(sample, stream, stop, list(own), memory_budget()) for stream in streams)
    try:
        parallel = Parallel(n_jobs=n_jobs, return_as="generator")
    except ValueError:  # some backends give all their results at once
        parallel = Parallel(n_jobs=n_jobs)
    reporter, results = Progress(n_resamples, progress, description="Resampling", unit=" resamples"), []
    try:
        for result in parallel(jobs):
            results.append(result)
            reporter.reach(len(results))
    finally:
        reporter.close()
    return _summary(model, own, results)


class _Counts(NamedTuple):
    """Discrete data. Drawing rows with replacement is one multinomial draw on the distinct rows."""

    source: EmpiricalSource
    as_tree: bool

    def refitted(self, rng: np.random.Generator) -> Source:
        whole = self.source
        counts = rng.multinomial(whole.n_samples, whole.counts / whole.n_samples)
        source = EmpiricalSource.from_counts(dict(zip(whole.variables, whole._states, strict=True)), whole.rows, counts)
        return chow_liu_tree(source)[0] if self.as_tree else source


class _Measurements(NamedTuple):
    names: list[Name]
    values: Array
    weights: NDArray[np.int64]

    def refitted(self, rng: np.random.Generator) -> Source:
        return gaussian_of(self.names, *resampled_rows(self.values, self.weights, rng))


class _Columns(NamedTuple):
    learner: Learner

    def refitted(self, rng: np.random.Generator) -> Source:
        return self.learner.resampled(rng).learn("", lambda share: None).model


_Sample: TypeAlias = _Counts | _Measurements | _Columns


def _sample(
    data: Data | EmpiricalSource, fit: str, options: FitOptions, progress: bool | ProgressCallback
) -> tuple[Source, _Sample]:
    """The model of the whole table, and the data to resample. Each route refuses the options that are not its own."""
    from ..tables.strict import as_numbers

    if fit == "auto":
        model, learner = fitted(data, options, "", progress)
        if learner is None:
            raise InputError("A matrix of correlations has no rows to resample. The bootstrap needs the observations.")
        return model, _Columns(learner)
    if fit != "gaussian":
        source = as_empirical(data, cast(Treatment, options))
        return fit_tree(source) if fit == "tree" else source, _Counts(source, fit == "tree")
    if isinstance(data, EmpiricalSource):
        raise InputError('fit="gaussian" needs the table of numbers itself, not an EmpiricalSource.')
    numbers = as_numbers(data, cast(Selection, options))
    model = reported_gaussian(numbers)
    return model, _Measurements(list(model.variables), numbers.values, numbers.weights)


def _replicate(
    sample: _Sample, rng: np.random.Generator, stop: dict[str, Any], wanted: list[int], budget: int
) -> list[float] | None:
    """The γ of each wanted cluster in one resample, NaN if it does not form; None for a singular resample."""
    set_memory_budget(budget)  # a worker process starts with the default
    try:
        source = sample.refitted(rng)
    except ModelError:
        return None
    with collected():  # the data's own clustering has given the warnings
        found = dict(_clusters(cluster(source, progress=False, **stop)))
    return [found.get(subset, np.nan) for subset in wanted]


def _clusters(hierarchy: Hierarchy) -> Iterator[tuple[int, float]]:
    for merge in hierarchy.merges:
        yield mask_of(hierarchy._index[variable] for variable in merge.cluster), merge.gamma


def _summary(model: Source, own: dict[int, float], results: list[list[float] | None]) -> pd.DataFrame:
    import pandas as pd

    usable = [result for result in results if result is not None]
    if len(usable) < len(results):
        cause = f"{len(results) - len(usable)} of {counted(len(results), 'resample')} had a singular covariance"
        if 2 * len(usable) < len(results):
            raise InputError(f"{cause}: there are too few rows for so many columns.")
        warn(f"{cause}; the support is among the others.")
    rows, chance = [], model.chance_level or 0.0
    for (subset, gamma), gammas in zip(own.items(), np.array(usable).T, strict=True):
        formed = gammas[~np.isnan(gammas)]
        low = high = np.nan
        if len(formed):
            formed = np.maximum(gamma + (formed - np.median(formed)), 0)
            low, high = np.quantile(formed, [0.025, 0.975])
        variables = tuple(model.variables[v] for v in members(subset))
        support = 0.0 if gamma <= chance else (formed > chance).sum() / len(gammas)
        rows.append((variables, len(variables), gamma, support, low, high, gamma <= chance))
    return pd.DataFrame(
        rows, columns=["cluster", "size", "gamma", "support", "gamma_low", "gamma_high", "below_chance"]
    )
