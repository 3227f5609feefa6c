"""A source known only by its entropy function."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from .. import _html
from .._names import Name
from ..errors import ModelError
from .source import Positions, Source


class EntropyFunction(Source):
    """A source given by a function of your own.

    Parameters
    ----------
    variables
        The names of the variables, as a list. A text gives one variable for each of its letters.
    function
        Takes a non-empty frozenset of names and returns their joint entropy in bits. It must be
        submodular, as every entropy is, and is called at most once for each set in a computation.
    name, positions
        The model's name, and where to draw its variables.

    See Also
    --------
    EntropyOracle : An object of your own that serves in the same way.

    Examples
    --------
    Three variables, any two of which determine the third:

    >>> import aic_graph as ag
    >>> ag.mmi(ag.EntropyFunction("xyz", lambda names: min(len(names), 2)))
    0.5
    """

    def __init__(
        self,
        variables: Iterable[Name],
        function: Callable[[frozenset[Name]], float],
        *,
        name: str = "",
        positions: Positions | None = None,
    ) -> None:
        if not callable(function):
            raise ModelError(f"The entropy function must be callable, not {function!r}.")
        super().__init__(variables, name=name, positions=positions)
        self._function = function

    def entropy(self, variables: frozenset[Name], /) -> float:
        """The function's value on a set of names.

        Parameters
        ----------
        variables
            A non-empty set of names.

        Returns
        -------
        float
            In bits.

        See Also
        --------
        aic_graph.entropy : The same by name, checked and remembered.
        """
        return self._function(variables)

    def __repr__(self) -> str:
        return f"<EntropyFunction: {_html.counted(len(self._variables), 'variable')}>"

    def _parameters(self) -> object:
        return self._function
