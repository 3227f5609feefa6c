"""Exact agglomerative info-clustering of graphical models.

The public interface is the names in ``__all__``, here and in ``examples``, ``formats``, ``drawing``,
``theory``, ``course`` and ``frontend``. The last four are imported when they are first used. The widgets are in the
package ``aic_widgets``.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import examples
from . import formats as formats
from .agglomerate import cluster, iter_merges, last_partial
from .budget import memory_budget, set_memory_budget
from .errors import (
    AICError,
    AICWarning,
    BudgetExceeded,
    FormatError,
    InputError,
    Interrupted,
    MemoryBudgetExceeded,
    ModelError,
    TimeLimitExceeded,
)
from .formats import read, write
from .hierarchy.explanation import Explanation
from .hierarchy.groups.explanation import GroupExplanation
from .hierarchy.hierarchy import Hierarchy
from .hierarchy.level import TOLERANCE
from .hierarchy.merge import Merge
from .learning.automatic import fit
from .learning.bootstrap import bootstrap
from .learning.fitting import fit_gaussian, fit_network, fit_tree
from .measures import entropy, fundamental_partition, marginal, marginals, mmi, mutual_information
from .models.bayesian_network import BayesianNetwork
from .models.conditioned import ConditionedSource
from .models.convert import EntropyOracle
from .models.empirical import EmpiricalSource
from .models.entropy_function import EntropyFunction
from .models.gaussian import GaussianSource
from .models.hypergraph import HypergraphSource
from .models.linear import LinearSource
from .models.markov_network import MarkovNetwork
from .models.markov_tree import MarkovTree
from .models.source import Source
from .tables.reading.files import read_table
from .tables.report import FitReport

__version__ = "0.3.0"

__all__ = [
    "TOLERANCE",
    "AICError",
    "AICWarning",
    "BayesianNetwork",
    "BudgetExceeded",
    "ConditionedSource",
    "EmpiricalSource",
    "EntropyFunction",
    "EntropyOracle",
    "Explanation",
    "FitReport",
    "FormatError",
    "GaussianSource",
    "GroupExplanation",
    "Hierarchy",
    "HypergraphSource",
    "InputError",
    "Interrupted",
    "LinearSource",
    "MarkovNetwork",
    "MarkovTree",
    "MemoryBudgetExceeded",
    "Merge",
    "ModelError",
    "Source",
    "TimeLimitExceeded",
    "bootstrap",
    "cluster",
    "entropy",
    "examples",
    "fit",
    "fit_gaussian",
    "fit_network",
    "fit_tree",
    "fundamental_partition",
    "iter_merges",
    "last_partial",
    "marginal",
    "marginals",
    "memory_budget",
    "mmi",
    "mutual_information",
    "read",
    "read_table",
    "set_memory_budget",
    "write",
]

_SUBPACKAGES = ("course", "drawing", "frontend", "theory")

if _TYPE_CHECKING:
    from . import course as course
    from . import drawing as drawing
    from . import frontend as frontend
    from . import theory as theory
else:

    def __getattr__(name: str) -> object:
        if name in _SUBPACKAGES:
            return _import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *_SUBPACKAGES})
