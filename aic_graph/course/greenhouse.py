"""A domain to model: a greenhouse described in words, and a log of it, both different for each student."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ..agglomerate import cluster
from ..errors import InputError
from ..hierarchy.explanation import Explanation
from ..hierarchy.hierarchy import Hierarchy
from ..learning.fitting import fit_network
from .designs import check_network
from .feedback import Feedback, list_text, set_text
from .students import Seed, _numbers, student_choice
from .values import check_value

if TYPE_CHECKING:
    import pandas as pd

_DAYS = 2000
_STATES = ("no", "yes")
# For each variable, causes first: the sentences that may describe it, by the parents that they give it.
_SENTENCES: dict[str, dict[tuple[str, ...], str]] = {
    "Sun": {(): "Nothing in the greenhouse decides whether the Sun shines."},
    "Heat": {("Sun",): "Sun on the glass usually brings Heat."},
    "Vent": {
        ("Heat",): "The Vent has a thermostat, which opens it in Heat.",
        ("Sun",): "The Vent has a light sensor, which opens it in the Sun, however hot it is.",
    },
    "Pump": {
        ("Sun",): "The gardener is somewhat readier to run the Pump after seeing the Sun from the house.",
        ("Heat",): "The gardener is somewhat readier to run the Pump after feeling the Heat inside.",
    },
    "Damp": {("Pump",): "The soil is nearly always Damp if the Pump has run, and seldom otherwise."},
    "Probe": {("Damp",): "A Probe in the soil lights up when it is Damp, though it makes mistakes."},
    "Aphids": {
        ("Vent",): "Aphids are a little more common when they can fly in at the Vent.",
        ("Heat",): "Aphids are a little more common when Heat makes them breed.",
    },
    "Honeydew": {("Aphids",): "Sticky Honeydew on the leaves is mostly the work of Aphids."},
    "Ladybirds": {
        ("Aphids",): "Ladybirds come when they see Aphids.",
        ("Honeydew",): "Ladybirds come when they smell Honeydew, even if no Aphids are left.",
    },
    "Wilting": {
        (main, minor): f"Wilting comes mainly from {main_words}, and a little from {minor_words}."
        for (main, main_words), (minor, minor_words) in itertools.permutations(
            {"Heat": "Heat", "Damp": "roots that rot in the Damp", "Aphids": "Aphids"}.items(), 2
        )
    },
}
# The chance, in percent, that a variable differs from its first parent. The noisy links into Pump and Aphids
# separate the three modules.
_NOISY_LINKS = {"Pump": range(30, 38), "Aphids": range(30, 38), "Wilting": range(12, 18)}
_OTHER_LINKS = range(4, 14)
# The percentage points by which a second parent raises or lowers the chance of "yes".
_SECOND_PARENT = 6


class Greenhouse:
    """One student's greenhouse, with a check for each step of modelling it.

    The seed chooses among 96 graphs of ten variables, the strength of each link, and the days of the log.

    Parameters
    ----------
    seed
        From `student_id`.

    Attributes
    ----------
    variables
        The names to use.
    description
        The graph in words, with one line for each variable.
    data
        A DataFrame of 2,000 days, in which each variable is ``"no"`` or ``"yes"``.

    See Also
    --------
    student_network : A network that is given to the student, tables and all.

    Examples
    --------
    >>> from aic_graph import course
    >>> greenhouse = course.Greenhouse("s1234")
    >>> greenhouse.description.splitlines()[1], greenhouse.data.shape
    ('Sun on the glass usually brings Heat.', (2000, 10))
    """

    def __init__(self, seed: Seed) -> None:
        self._parents = {name: student_choice(seed, ways, f"greenhouse {name}") for name, ways in _SENTENCES.items()}
        self.variables: tuple[str, ...] = tuple(_SENTENCES)
        self.description: str = "\n".join(map(self._sentence, self.variables))
        self.data: pd.DataFrame = self._log(_numbers(seed, "greenhouse log"))

    def check_graph(self, model: object) -> None:
        """Raise `Feedback` unless the model is a Bayesian network with the description's variables and arrows.

        Parameters
        ----------
        model
            The student's drawing. Its states and tables do not matter.

        See Also
        --------
        check_fit
        """
        network = check_network(model, self.variables)
        for name, parents in self._parents.items():
            drawn = set(network.parents(name))
            if backwards := [other for other in drawn if name in self._parents[str(other)]]:
                raise Feedback(f"The arrow from {backwards[0]} to {name} points from the effect to its cause.")
            if drawn != set(parents):
                has = f"Your arrows into {name} come from {list_text(drawn)}" if drawn else f"No arrow goes into {name}"
                raise Feedback(f"{has}. Draw its direct causes, and only those: “{self._sentence(name)}”")

    def check_fit(self, model: object) -> None:
        """Raise `Feedback` unless the model has that graph, and the frequencies of `data` as its tables.

        Parameters
        ----------
        model
            The student's fitted network.

        See Also
        --------
        aic_graph.fit_network
        """
        self.check_graph(model)
        network = check_network(model)
        for name in self.variables:
            if set(network.states(name)) != set(_STATES):
                raise Feedback(f"{name} should have the states of the data, no and yes. Is this the fitted network?")
        for name in self.variables:
            family = [*map(str, network.parents(name)), name]
            for states, rows in self.data.groupby(family[:-1]) if family[:-1] else [((), self.data)]:
                at = tuple(network.states(v).index(state) for v, state in zip(family, (*states, "yes"), strict=True))
                if abs(network.table(name)[at] - (rows[name] == "yes").mean()) > 5e-4:
                    raise Feedback(
                        f"The table of {name} is not what your log shows. Use every row, and add no pseudocount."
                    )

    def check_modules(self, modules: Iterable[Iterable[str]]) -> None:
        """Raise `Feedback` unless these are the modules of the fitted network, in any order.

        Parameters
        ----------
        modules
            The student's modules, each a set of names.

        See Also
        --------
        aic_graph.Hierarchy.modules
        """
        try:
            found = [frozenset(module) for module in modules]
        except TypeError:
            found = []
        if not found or not frozenset().union(*found) <= set(self.variables):
            raise Feedback("Give a list of modules, each a set of the variables' names.")
        right = self._hierarchy().modules()
        if wrong := [module for module in found if module not in right]:
            raise Feedback(
                f"{set_text(wrong[0])} is not a module. Cluster the fitted network, not the drawing or the log."
            )
        if len(found) != len(right) or set(found) != set(right):
            raise Feedback("Those are modules, but you should list every module once.")

    def check_strength(self, variable: str, forms_at: object, ends_at: object) -> None:
        """Raise `Feedback` unless the two values are the range of γ in which a module is a cluster.

        Parameters
        ----------
        variable
            A variable of the module.
        forms_at
            The student's value for the γ below which the module is one cluster.
        ends_at
            The student's value for the γ below which it is part of a larger cluster.

        See Also
        --------
        aic_graph.Hierarchy.explain
        """
        hierarchy = self._hierarchy()
        holding = [module for module in hierarchy.modules() if variable in module]
        if not holding:
            raise InputError(f"{variable!r} is in no module of the greenhouse.")
        why = hierarchy.explain(holding[0])
        assert isinstance(why, Explanation)  # a module is a true cluster
        high, low = why.gamma, why.ends_at or 0.0
        swapped = "That is the other end of its range: γ falls as it grows."
        check_value(forms_at, high, f"the γ at which the module of {variable} forms", mistakes=[(low, swapped)])
        check_value(ends_at, low, f"the γ at which the module of {variable} ends", mistakes=[(high, swapped)])

    def _sentence(self, name: str) -> str:
        return _SENTENCES[name][self._parents[name]]

    def _hierarchy(self) -> Hierarchy:
        edges = [(parent, name) for name, parents in self._parents.items() for parent in parents]
        return cluster(fit_network(self.data, edges), progress=False)

    def _log(self, numbers: Iterator[int]) -> pd.DataFrame:
        """Sample the days. Each variable starts at even odds, and each parent shifts them towards its own state."""
        import pandas as pd

        columns: dict[str, list[int]] = {}
        for name, parents in self._parents.items():
            noises = _NOISY_LINKS.get(name, _OTHER_LINKS)
            noise = noises[next(numbers) % len(noises)]
            percents = [50] * _DAYS
            for parent, shift in zip(parents, (50 - noise, _SECOND_PARENT), strict=False):
                percents = [p + (shift if on else -shift) for p, on in zip(percents, columns[parent], strict=True)]
            columns[name] = [int(next(numbers) % 100 < percent) for percent in percents]
        return pd.DataFrame({name: [_STATES[on] for on in column] for name, column in columns.items()})
