"""Running a student's function, and noticing when it takes a shortcut that the exercise rules out."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stderr
from types import FrameType
from typing import Any, ParamSpec, TypeAlias, TypeVar

from .._arguments import is_whole
from .._names import Name, lookup_all
from ..errors import InputError
from ..measures import entropy
from ..models.convert import as_source
from .feedback import Feedback

EntropyCall: TypeAlias = Callable[[Iterable[Name]], float]
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# Whenever this library measures or clusters a model, it calls a function in one of these modules.
_MEASURING_MODULES = ("aic_graph.measures", "aic_graph.agglomerate", "aic_graph.oracles")


class _CallWatcher:
    """A function for `sys.setprofile` that remembers the first call into any of some modules or their submodules."""

    def __init__(self, modules: Iterable[str]) -> None:
        self._prefixes = tuple(f"{module}." for module in modules)
        self.called: str | None = None

    def __call__(self, frame: FrameType, event: str, argument: Any) -> None:
        if event == "call" and self.called is None:
            module = f"{frame.f_globals.get('__name__')}."
            if module.startswith(self._prefixes) and not _is_importing(frame):
                self.called = next(filter(module.startswith, self._prefixes)).removesuffix(".")


def _is_importing(frame: FrameType | None) -> bool:
    """Whether a call belongs to an import. An import runs a module's code only once, so it must not count as a use."""
    while frame is not None and frame.f_globals is not globals():  # up to the wrapper of `own_work`
        if frame.f_code.co_name == "<module>" and frame.f_globals.get("__spec__") is not None:
            return True
        frame = frame.f_back
    return False


def own_work(function: Callable[Arguments, Result], *, forbid: str | Iterable[str] = ()) -> Callable[Arguments, Result]:
    """Wrap a student's function, so that it raises `Feedback` if it asks a library for the answer.

    The function may not measure or cluster a model with aic_graph, directly or through other functions. It may call an
    `entropy_oracle`, `theory.min_norm_base` and `theory.principal_sequence`. This stops the obvious
    shortcut; it is no sandbox.

    The function's warnings, and whatever else it writes to ``sys.stderr``, are shown as ordinary output. nbgrader would
    otherwise give no points to a right answer for which NumPy warns of ``log2(0)``.

    Parameters
    ----------
    function
        The student's function.
    forbid
        Further modules, such as ``"scipy.stats"``, whose Python functions it may not call. Compiled functions, such
        as NumPy's ufuncs, are not noticed.

    Returns
    -------
    callable
        A function with the same arguments and result.

    See Also
    --------
    entropy_oracle : What the function may ask instead.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import course
    >>> def my_mmi(model):
    ...     return ag.mmi(model)
    >>> course.own_work(my_mmi)(ag.examples.xor())  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    aic_graph.course.feedback.Feedback: `my_mmi` asks aic_graph for the answer. ...
    """
    name = getattr(function, "__name__", "Your function")
    modules = [*_MEASURING_MODULES, *([forbid] if isinstance(forbid, str) else forbid)]
    if not all(isinstance(module, str) for module in modules):
        raise InputError(f"forbid must hold names of modules, such as 'scipy.stats', not {forbid!r}.")

    @functools.wraps(function)
    def watched(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        watcher = _CallWatcher(modules)
        try:
            with redirect_stderr(sys.stdout), _profiled(watcher):
                result = function(*args, **kwargs)
        except NotImplementedError:
            raise Feedback(f"`{name}`, or a function that it calls, is not written yet.") from None
        if watcher.called:
            library = "aic_graph" if watcher.called in _MEASURING_MODULES else watcher.called
            raise Feedback(f"`{name}` asks {library} for the answer. Work it out from the function's own arguments.")
        return result

    return watched


def entropy_oracle(model: object, *, max_sets: int | None = None) -> EntropyCall:
    """A function ``h`` that gives the joint entropy, in bits, of a collection of the model's variables.

    Parameters
    ----------
    model
        The model whose entropies ``h`` gives.
    max_sets
        How many different sets ``h`` answers for, before it raises `Feedback`. A limit well below 2ⁿ refuses a
        search over all the sets of n variables. By default there is no limit.

    Returns
    -------
    callable
        The function ``h``.

    See Also
    --------
    own_work : Allows calls to ``h``, and no others that measure a model.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import course
    >>> h = course.entropy_oracle(ag.examples.xor())
    >>> h({"A"}), h({"A", "B", "C"}), h(set())
    (1.0, 2.0, 0.0)
    """
    if max_sets is not None and not (is_whole(max_sets) and max_sets > 0):
        raise InputError(f"max_sets must be a positive whole number or None, not {max_sets!r}.")
    source = as_source(model)
    asked: set[frozenset[int]] = set()

    def answer(variables: Iterable[Name]) -> float:
        if max_sets is None:
            return entropy(source, variables)
        positions = frozenset(lookup_all(source._index, variables))
        asked.add(positions)
        if len(asked) > max_sets:
            raise Feedback(
                f"Your code asks for the entropy of more than {max_sets:,} different sets of {len(source.variables)} "
                "variables. Trying every group takes exponential time, and the task is to do without that."
            )
        return entropy(source, [source.variables[position] for position in positions])

    def h(variables: Iterable[Name]) -> float:
        if not isinstance(sys.getprofile(), _CallWatcher):
            return answer(variables)
        with _profiled(None):  # inside `own_work`, this is the one use of the library that is allowed
            return answer(variables)

    return h


@contextmanager
def _profiled(watcher: _CallWatcher | None) -> Iterator[None]:
    previous = sys.getprofile()
    sys.setprofile(watcher)
    try:
        yield
    finally:
        sys.setprofile(previous if callable(previous) else None)
