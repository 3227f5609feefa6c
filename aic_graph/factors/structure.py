"""Which tables of a network hang together, as bit masks over its variables and over its tables."""

from __future__ import annotations

from functools import cached_property
from typing import TypeAlias

from .._bits import mask_of, members
from . import tuning
from .exact.planning import sizes_of
from .network import Network
from .scaled import Scaled
from .stretches import Stretch, Stretches
from .unions import unions_of

Group: TypeAlias = tuple[int, int]
"""Tables joined by hidden variables, and their boundary: the observed variables that they mention."""


class Structure:
    """The tables of a network by number, and the sets of them that a query needs."""

    def __init__(self, network: Network) -> None:
        self.factors = [*network.potentials, *network.conditionals.values()]
        self.scaled = [*map(Scaled.of, network.potentials), *(Scaled(*each) for each in network.conditionals.values())]
        self.sizes = sizes_of(network.cards)
        self.scopes = [mask_of(scope) for scope, _ in self.factors]
        self.potentials = (1 << len(network.potentials)) - 1
        self.tables_of = [0] * len(network.cards)
        """The tables that mention each variable."""
        for t, (scope, _) in enumerate(self.factors):
            for v in scope:
                self.tables_of[v] |= 1 << t
        self.own_table = [0] * len(network.cards)
        """The conditional of each variable, if it has one."""
        above = [0] * len(network.cards)
        for t, (v, (scope, _)) in enumerate(network.conditionals.items(), len(network.potentials)):
            above[v] = self.own_table[v] = 1 << t
            for parent in scope[:-1]:
                above[v] |= above[parent]
        self._above, self._touching, self._scope = unions_of(above), unions_of(self.tables_of), unions_of(self.scopes)

    def relevant(self, variables: int) -> int:
        """The tables that the marginal of ``variables`` depends on: the potentials, and those of ancestors."""
        return self._above[variables] | self.potentials

    def relevant_to_both(self, a: int, b: int) -> int:
        """The tables `relevant` to the union. Remembering it lets a growing chain of sets cost little."""
        tables = self._above[a | b] = self._above[a] | self._above[b]
        return tables | self.potentials

    def parents_first(self, variables: int) -> list[int]:
        """``variables`` in an order in which none comes before an ancestor."""
        return sorted(members(variables), key=self.own_table.__getitem__)

    def touching(self, variables: int) -> int:
        """The tables that mention any of ``variables``."""
        return self._touching[variables]

    def scope(self, tables: int) -> int:
        """The variables that any of ``tables`` mentions."""
        return self._scope[tables]

    def spread(self, start: int, tables: int, observed: int) -> Group:
        """Those of ``tables`` that hidden variables join to the tables ``start``, with their boundary.

        It goes out one layer at a time, because neighbouring queries meet the same layers. A long walk also takes in
        whole stretches of hidden variables, so that it crosses a chain in a logarithmic number of steps.
        """
        scope, touching = self._scope, self._touching
        layer, left, unseen, seen = start, tables & ~start, ~observed, 0
        steps_to_stretch = tuning.SHORT_WALK
        while layer:
            variables = scope[layer]
            seen |= variables
            variables &= unseen
            unseen ^= variables
            layer = touching[variables] & left
            left ^= layer
            steps_to_stretch -= 1
            if steps_to_stretch <= 0 and layer and variables and left.bit_count() > tuning.LONG_WAY:
                if stretch := self._longest_stretch(variables.bit_length() - 1, tables, observed):
                    layer = (layer | stretch.touching & left) & ~stretch.tables
                    left &= ~stretch.touching
                    unseen &= ~stretch.variables
                else:
                    steps_to_stretch = tuning.SHORT_WALK
        return (tables | start) ^ left, seen & observed

    def facing(self, variables: int, other: int) -> int:
        """``variables`` without those that the rest of them screen off from ``other``."""
        tables = self.relevant_to_both(variables, other)
        return self.spread(self._touching[other] & tables, tables, variables)[1]

    def groups(self, tables: int, observed: int) -> list[Group]:
        """``tables`` split so that no two groups share a hidden variable."""
        found = []
        while tables:
            # The last table is a descendant's, and stretches lead from there towards the ancestors.
            group = self.spread(1 << tables.bit_length() - 1, tables, observed)
            found.append(group)
            tables ^= group[0]
        return found

    def _longest_stretch(self, v: int, tables: int, observed: int) -> Stretch | None:
        """A long stretch of hidden variables from v whose tables are all among ``tables``, if there is one."""
        upwards, all_round = self._stretches
        above = upwards.longest(v, tables, observed)
        if above and not above.ends:  # it holds all the variable's ancestors
            return above
        around = all_round.longest(v, tables, observed)
        return max(filter(None, (above, around)), key=lambda stretch: stretch.variables.bit_count(), default=None)

    @cached_property
    def _stretches(self) -> tuple[Stretches, Stretches]:
        """Stretches through the tables that each variable depends on, and through all that mention it.

        The first kind passes children that a query does not need. The second also leads down, towards descendants.
        """
        upwards = [own | tables & self.potentials for own, tables in zip(self.own_table, self.tables_of, strict=True)]
        return Stretches(upwards, self._scope, self._touching), Stretches(self.tables_of, self._scope, self._touching)
