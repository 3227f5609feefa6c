"""Clustering a model: from a source to its oracle, through a method, to a hierarchy."""

from __future__ import annotations

import contextlib
import itertools
import math
from collections.abc import Iterator, Mapping
from typing import Never, get_args

import numpy as np

from ._arguments import checked_count, is_number
from ._html import counted
from ._names import shown, suggestion
from ._random import generator
from ._warn import warn
from .clustering.context import Request, SearchContext, SearchInterrupted
from .clustering.methods import Method, can_sample, levels_of
from .errors import BudgetExceeded, InputError, Interrupted, MemoryBudgetExceeded, TimeLimitExceeded
from .hierarchy import settling
from .hierarchy.hierarchy import Hierarchy, checked_gamma
from .hierarchy.level import TOLERANCE, Level
from .hierarchy.merge import Merge
from .hierarchy.merge_tree import MergeTree
from .hierarchy.question import Question, Variables
from .models.convert import as_source
from .progress import MergeProgress, ProgressCallback

_TABLE_OPTIONS = {"bins", "categorical", "columns", "exclude", "kind", "missing"}

_last_partial: Hierarchy | None = None


def cluster(
    model: object,
    *,
    variables: Variables | None = None,
    given: Variables = (),
    method: Method = "exact",
    min_gamma: float | None = None,
    max_size: int | None = None,
    n_blocks: int | None = None,
    time_limit: float | None = None,
    seed: int | np.random.Generator | None = 0,
    progress: bool | ProgressCallback = True,
    **unknown: Never,
) -> Hierarchy:
    """Merge the variables of a model by multivariate mutual information, strongest first.

    Parameters
    ----------
    model
        A source of this package, a pgmpy model, an `EntropyOracle`, or the path of a model file.
    variables
        The variables to cluster; the others are summed out. The default is all that are not ``given``.
    given
        A list of variables conditions every entropy on them, averaged over their states, which takes a common
        cause away. A dict from variables to states observes those states. Both are as in `entropy`.
    method
        - ``"exact"`` proves every level, by the quickest way that suits the source.
        - ``"textbook"`` gives the same result by the paper's plain Fuse.
        - ``"sampled"`` estimates the hard parts of a Bayesian or Markov network, and gives each merge a standard
          error. Trees and other sources are clustered exactly.
        - ``"bounded"`` always finishes in about ``time_limit``, with a proved interval on each level.
        - ``"chow-liu"`` clusters the best tree approximation. None of its merges is marked exact.
    min_gamma
        Stop once no merge above this many bits is left.
    max_size
        Stop before the first level that would form a cluster of more variables than this.
    n_blocks
        Stop once there are no more blocks than this. A multiway merge can leave fewer.
    time_limit
        Seconds. ``"sampled"`` and ``"bounded"`` plan for it; the others raise when it runs out. Without it,
        ``"bounded"`` takes 60 s, and ``"sampled"`` ignores the clock: a slow machine gives the same result, later.
    seed
        The source of the samples of ``"sampled"``: a whole number, a NumPy generator, or None for fresh ones.
    progress
        True shows a bar once the work has taken three seconds. A function is called often with
        (blocks merged, blocks to merge), and may raise an exception of its own to cancel. The first number
        includes tentative merges. If the function has a parameter named ``proved``, that gets the proved ones.

    Returns
    -------
    Hierarchy
        The merges, highest first. Its ``exact`` says whether all of them are proved, and its ``settled``
        whether a sampled search was finished.

    Warns
    -----
    AICWarning
        For each of the result's ``caveats``, such as that it is not settled, except those of the model's fit.

    Raises
    ------
    TimeLimitExceeded, MemoryBudgetExceeded
        If a level cannot be proved within the time limit or the memory budget. Both are a `BudgetExceeded`,
        whose ``partial`` is the hierarchy of the levels already proved.
    Interrupted
        On a keyboard interrupt, after a short last try at proving the levels found so far.
        `last_partial` then returns them.

    See Also
    --------
    iter_merges : The same merges, one at a time.
    mmi : The multivariate mutual information of one set of variables.

    References
    ----------
    C. Chan, A. Al-Bashabsheh and Q. Zhou, "Agglomerative Info-Clustering", arXiv:1701.04926.

    Examples
    --------
    >>> import aic_graph as ag
    >>> ag.cluster(ag.examples.paper())
    Hierarchy of 6 variables, 3 levels, exact
      γ = 2.000000  1 + 2
      γ = 1.000000  {1, 2} + 3
      γ = 1.000000  4 + 5
      γ = 0.000000  {1, 2, 3} + {4, 5} + 6
    """
    _refuse(unknown)
    question = Question.of(as_source(model), variables, given)
    floor = -math.inf if min_gamma is None else checked_gamma(min_gamma, "min_gamma")
    largest = math.inf if max_size is None else checked_count(max_size, "max_size")
    fewest = 1 if n_blocks is None else checked_count(n_blocks, "n_blocks")
    _check_options(method, time_limit, seed)
    oracle = question.oracle()
    sampling = method == "sampled" and can_sample(oracle)
    could_sample = method != "sampled" and can_sample(oracle)
    hint = 'method="sampled" is quicker' if could_sample and method in ("exact", "textbook") else ""
    reporter = MergeProgress(max(0, oracle.size - fewest), progress, hint=hint, sampling=sampling)
    request = Request(floor, largest, fewest, time_limit=time_limit, seed=seed, merged=reporter.advance)
    levels = levels_of(SearchContext(oracle, check_cancelled=reporter.report), method, request)
    tree = MergeTree(question.names, question.model.chance_level)
    done: list[Level] = []  # an interrupt may leave the tree half changed, but not this list
    known_from = level = None
    try:
        while tree.n_blocks > fewest:
            level = next(levels, None)
            if level is None or level.gamma <= floor + TOLERANCE / 2:
                known_from = floor
                break
            groups = tree.resolve(level)
            if any(sum(tree.size[block] for block in group) > largest for group in groups):
                known_from = level.gamma
                break
            if groups:
                tree.add(level, groups)
                done.append(level)
                note = reporter.prove if level.bounds is None else reporter.reach
                note(oracle.size - tree.n_blocks)
        if sampling and tree.n_blocks > 1:
            # A sampled run knows all its levels by now. An unsettled one below the stop may hide a cluster above it.
            tree.rest_settled = all(each.settled for each in itertools.chain([level] if level else [], levels))
    except BudgetExceeded as error:
        kind = TimeLimitExceeded if isinstance(error, TimeLimitExceeded) else MemoryBudgetExceeded
        refusal = kind(f"{error} {_advice(len(done), could_sample)}")
        refusal.partial = _keep(question, done)
        raise refusal from None
    except KeyboardInterrupt as error:
        if isinstance(error, SearchInterrupted):
            with contextlib.suppress(KeyboardInterrupt):  # a second one ends the last proof
                done = max(done, error.levels(), key=len)
        interrupt = Interrupted(f"ag.last_partial() returns the {counted(len(done), 'level')} found so far.")
        interrupt.partial = _keep(question, done)
        raise interrupt from None
    finally:
        reporter.close()
    # If the run stopped at an unproved level, a merge as high as that level's upper bound may be missing.
    missed = None
    if known_from is not None and level and level.bounds and level.bounds[1] > known_from + TOLERANCE:
        missed = level.bounds[1]
    hierarchy = Hierarchy(question, tree, known_from, missed)
    report = question.model.report
    for caveat in hierarchy.caveats:
        if report is None or caveat not in report.caveats:  # those of the fit were given when the model was fitted
            warn(caveat)
    return hierarchy


def iter_merges(
    model: object,
    *,
    variables: Variables | None = None,
    given: Variables = (),
    method: Method = "exact",
    time_limit: float | None = None,
    seed: int | np.random.Generator | None = 0,
) -> Iterator[Merge]:
    """The merges of `cluster`, one at a time. A level is computed only when it is asked for.

    ``"sampled"`` and ``"bounded"`` do all their work before the first merge.

    Parameters
    ----------
    model
        A source of this package, a pgmpy model, an `EntropyOracle`, or the path of a model file.
    variables
        The variables to cluster; the others are summed out. The default is all that are not ``given``.
    given
        A list of variables conditions every entropy on them. A dict from variables to states observes those states.
    method
        One of the methods of `cluster`.
    time_limit
        Seconds, as in `cluster`. The time that the caller takes between merges does not count.
    seed
        The source of the samples of ``"sampled"``: a whole number, a NumPy generator, or None for fresh ones.

    Returns
    -------
    iterator of Merge
        The merges, highest first. It raises `BudgetExceeded` when the next cannot be proved.

    Warns
    -----
    AICWarning
        Before the first merge, if a sampled search was cut short.

    See Also
    --------
    cluster : The whole hierarchy, or its top down to a given γ, size or number of blocks.

    Examples
    --------
    >>> import aic_graph as ag
    >>> next(ag.iter_merges(ag.examples.paper()))
    <Merge at 2.000000: 1 + 2>
    """
    question = Question.of(as_source(model), variables, given)
    _check_options(method, time_limit, seed)
    oracle = question.oracle()
    levels = levels_of(SearchContext(oracle), method, Request(stepwise=True, time_limit=time_limit, seed=seed))
    if method == "sampled" and can_sample(oracle):
        levels = _warned_if_unsettled(question, levels)
    tree = MergeTree(question.names, question.model.chance_level)
    return (Merge(tree, node) for level in levels for node in tree.add(level, tree.resolve(level)))


def last_partial() -> Hierarchy | None:
    """The levels that the last interrupted or refused `cluster` had found.

    Returns
    -------
    Hierarchy or None
        None if no clustering has been interrupted or refused.

    See Also
    --------
    BudgetExceeded, Interrupted : Each carries the same hierarchy as its ``partial``.
    """
    return _last_partial


def _warned_if_unsettled(question: Question, levels: Iterator[Level]) -> Iterator[Level]:
    """The same levels, after the warning. It comes first, since a low merge may hide a cluster above the highest."""
    known = list(levels)
    for caveat in settling.caveats(Hierarchy._from_levels(question, known)._tree):
        warn(caveat)
    yield from known


def _keep(question: Question, levels: list[Level]) -> Hierarchy:
    global _last_partial
    _last_partial = Hierarchy._from_levels(question, levels)
    return _last_partial


def _advice(n_proved: int, could_sample: bool) -> str:
    """What a user can do after a refusal."""
    kept = f"This error's .partial and ag.last_partial() hold the {counted(n_proved, 'level')} already proved. "
    sampled = (
        'ag.cluster(model, method="sampled") estimates a complete hierarchy, with a standard error on each merge. '
    )
    return (
        f"{kept if n_proved else ''}{sampled if could_sample else ''}"
        'ag.cluster(model, method="bounded") always gives a complete hierarchy, with a proved interval on each level.'
    )


def _refuse(unknown: Mapping[str, object]) -> None:
    """Say where an option for reading a table belongs. Any other keyword is Python's usual error."""
    for name in sorted(unknown.keys() - _TABLE_OPTIONS):
        raise TypeError(f"cluster() got an unexpected keyword argument {name!r}")
    if unknown:
        options = ", ".join(f"{name}={shown(value)}" for name, value in unknown.items())
        counts = "" if "kind" in unknown else f", or ag.cluster(ag.EmpiricalSource(data, {options}))"
        raise InputError(
            f"cluster takes no option {next(iter(unknown))!r}: it belongs to the table. "
            f"Use ag.cluster(ag.fit(data, {options})){counts}."
        )


def _check_options(method: Method, seconds: float | None, seed: int | np.random.Generator | None) -> None:
    if method not in get_args(Method):
        raise InputError(f"Unknown method {shown(method)}. {suggestion(method, get_args(Method))}")
    if seconds is not None and not (is_number(seconds) and seconds > 0):
        raise InputError(f"time_limit must be a positive number of seconds, not {shown(seconds)}.")
    generator(seed)  # which refuses a bad seed, even if the method needs none
