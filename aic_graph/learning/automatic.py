"""From any table of data to a model, in one call."""

from __future__ import annotations

from typing import TYPE_CHECKING, Unpack

from ..models.empirical import EmpiricalSource
from ..models.source import Source
from ..progress import Progress, ProgressCallback
from ..tables.options import Data, FitOptions

if TYPE_CHECKING:
    from .learners import Learner

_STEPS = 100
_PREPARED, _LEARNT = 0.5, 0.9  # the share of the progress bar that is full after each stage


def fit(
    data: Data | EmpiricalSource,
    *,
    name: str = "",
    progress: bool | ProgressCallback = True,
    **options: Unpack[FitOptions],
) -> Source:
    """A model of a table of data, taken as it is, with only the dependence that beats chance.

    Measurements and questionnaires get a Gaussian copula, also if a few columns are labels. Tables of labels get a
    Bayesian network, with measurements cut into bins. IDs and constants are left out, and blank cells are ignored.
    The model's ``report`` gives each such decision, and names the pair of columns that the model fits worst. The
    same data always gives the same model.

    Parameters
    ----------
    data
        A pandas, polars or Arrow frame, a dict of columns, a 2-D array, or a path or open file for `read_table`.
        A matrix of correlations or covariances is recognised, and used as one.
    name
        The model's name.
    progress
        True shows a bar once the work has taken three seconds. A function is called often with (steps done,
        steps), and may raise an exception of its own to cancel.
    **options
        Overrides for the decisions. A column that ``columns`` names is never taken for an ID. ``bins``,
        ``max_parents``, ``pseudocount`` and ``missing="state"`` need states, and so ask for a network.

    Returns
    -------
    BayesianNetwork, MarkovTree or GaussianSource
        With a graph, a ``report`` and a ``chance_level``.

    Raises
    ------
    InputError
        If no column can be modelled, or an option does not suit the kind.

    See Also
    --------
    cluster : The next step; `Hierarchy.groups` then gives the groups of columns.
    bootstrap : How firm the clusters are.
    fit_network : Probabilities for a graph that you know.

    Examples
    --------
    >>> import aic_graph as ag
    >>> data = ag.examples.xor().sample(200, seed=0).assign(row=range(200))
    >>> model = ag.fit(data)
    >>> model.report.columns["row"]
    'left out, an ID or row number'
    >>> ag.cluster(model).modules() == [{"A", "B", "C"}]
    True
    """
    return fitted(data, options, name, progress)[0]


def fitted(
    data: Data | EmpiricalSource, options: FitOptions, name: str, progress: bool | ProgressCallback
) -> tuple[Source, Learner | None]:
    """The model, and the learner that made it. A matrix of correlations that is used as it is has no learner."""
    from .given_matrix import model_of_matrix
    from .learners import part
    from .misfit import report_misfit
    from .preparation import prepared, selected_data

    reporter = Progress(_STEPS, progress, description="Fitting", unit=" steps")

    def advance(share: float) -> None:
        reporter.reach(round(_STEPS * share))

    try:
        advance(0)
        chosen, options = selected_data(data, options)
        if (model := model_of_matrix(chosen, options, name)) is not None:
            return model, None
        learner, dependence = prepared(chosen, options, part(advance, 0, _PREPARED))
        learnt = learner.learn(name, part(advance, _PREPARED, _LEARNT))
        chosen.report.notes += learnt.notes
        report_misfit(learnt.model, dependence, chosen.report, part(advance, _LEARNT, 1))
        advance(1)
    finally:
        reporter.close()
    return learnt.model._with_report(chosen.report.build(learnt.method, learnt.chance_level)), learner
