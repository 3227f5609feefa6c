"""The document that a widget shows: a model, and everything about it that Undo restores."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, Self, TypeAlias

from aic_graph import BayesianNetwork, ConditionedSource, Hierarchy, InputError, ModelError, Source
from aic_graph.frontend import DiscreteModel, Name

Places: TypeAlias = Iterable[tuple[int, float, float]]
Role: TypeAlias = Literal["clustered", "hidden", "given"]
Texts: TypeAlias = Sequence[str | None]
"""What was typed into one row of a table, with None for each cell that was left as it was."""

fresh_ids: Iterator[int] = itertools.count(1)


@dataclass(frozen=True, eq=False)
class Document:
    """A model, the question that is asked of it, and any table rows that are still being typed. It is immutable.

    Each variable has an id, which stays the same through renaming, the deletion of other variables, and Undo.
    The browser names variables by id, so a message that was under way during an edit cannot hit the wrong one.
    """

    source: Source
    """What is clustered: the model after any intervention, given any evidence."""
    ids: tuple[int, ...]
    frame: int
    """A number that changes when the whole layout does. The browser then fits the graph to the canvas again."""
    loose: bool = False
    """Whether the positions came from another program or from code, and so may be spread out to fit the labels."""
    edited: bool = False
    """Whether the user has worked on it, so that it may exist nowhere else. Only such documents enter the history."""
    hidden: frozenset[int] = frozenset()
    """The variables that are summed out."""
    given: frozenset[int] = frozenset()
    """The variables that are conditioned on."""
    settings: Mapping[Name, Name] = field(default_factory=dict)
    """The states that an intervention sets."""
    intact: Source | None = None
    """The model before that intervention, or None if there is none."""
    unfinished: Mapping[int, Mapping[int, Texts]] = field(default_factory=dict)
    """The typed rows that are not yet distributions, by variable and row number. The model has their old numbers."""
    presets: Mapping[int, str] = field(default_factory=dict)
    """The preset that was last applied to each variable's table, unless numbers were typed into it since."""

    @classmethod
    def of(cls, source: Source, previous: Document | None = None) -> Document:
        """The document of a source. If ``previous`` has the same variables, its ids and places carry over."""
        if previous is None or set(previous.source.variables) != set(source.variables):
            return cls(source, tuple(next(fresh_ids) for _ in source.variables), next(fresh_ids), loose=True)
        ids = tuple(previous.id_of[name] for name in source.variables)
        if previous.source.positions and not source.positions:
            source = source.with_positions(previous.source.positions)
        if source.positions == previous.source.positions:
            return cls(source, ids, previous.frame, previous.loose)
        return cls(source, ids, next(fresh_ids), loose=True)

    @cached_property
    def base(self) -> Source:
        """The model without its evidence or intervention."""
        source = self.source
        if self.intact is not None:
            return (
                self.intact.with_positions(source.positions).with_labels(source.labels).with_comments(source.comments)
            )
        return source.model if isinstance(source, ConditionedSource) else source

    @cached_property
    def evidence(self) -> Mapping[Name, Name]:
        return self.source.evidence if isinstance(self.source, ConditionedSource) else {}

    @cached_property
    def saved(self) -> Source:
        """The source to write to a file.

        It has no intervention, since that would overwrite a table. It also loses its evidence if that evidence is
        impossible without the intervention.
        """
        if not self.settings:
            return self.source
        with contextlib.suppress(ModelError):
            return self.observing(self.evidence, {}).source
        return self.base

    @property
    def network(self) -> BayesianNetwork:
        """The `base`, if its structure and tables can be edited."""
        if not isinstance(self.base, BayesianNetwork):
            raise InputError(
                f"The structure of this {type(self.base).__name__} cannot be edited here. "
                "Start a Bayesian network or a Markov tree from the Examples menu."
            )
        return self.base

    @property
    def placed(self) -> bool:
        """Whether every variable is drawn exactly at a position of its own."""
        return not self.loose and len(self.source.positions) == len(self.ids)

    @property
    def chosen(self) -> list[Name]:
        """The variables to cluster."""
        return [name for name, node in self.id_of.items() if self.role_of(node) == "clustered"]

    @property
    def conditions(self) -> list[Name]:
        """The variables on which the entropies are conditional."""
        return [name for name, node in self.id_of.items() if node in self.given]

    @cached_property
    def id_of(self) -> dict[Name, int]:
        return dict(zip(self.source.variables, self.ids, strict=True))

    def name_of(self, node: int) -> Name:
        if node not in self.ids:
            raise InputError("That variable is no longer in the model.")
        return self.source.variables[self.ids.index(node)]

    def text_of(self, name: Name) -> str:
        """What a variable is shown as: its label, or else its name."""
        return self.source.labels.get(name) or str(name)

    def role_of(self, node: int) -> Role:
        return "hidden" if node in self.hidden else "given" if node in self.given else "clustered"

    def has_same_hierarchy(self, other: Document) -> bool:
        """Whether both have the same model and question, and so the same hierarchy."""
        mine, theirs = ((each.source, each.intact, each.chosen, each.conditions) for each in (self, other))
        return mine == theirs

    def same_as(self, other: Document) -> bool:
        """Whether both have the same model and question, and also the same layout, texts and unfinished rows."""
        mine, theirs = (
            (each.ids, each.source.positions, each.source.labels, each.source.comments, each.unfinished, each.presets)
            for each in (self, other)
        )
        return mine == theirs and self.has_same_hierarchy(other)

    def apply_layout(self, hierarchy: Hierarchy) -> Hierarchy:
        """A hierarchy of this model, with the present positions and labels, which may be newer than the clustering."""
        return hierarchy if hierarchy.model is self.source else hierarchy.with_model(self.source)

    def with_model(self, model: Source, ids: tuple[int, ...]) -> Document:
        """With an edited model. The variables that are left keep their roles, if any is still clustered."""
        roles = self.hidden.intersection(ids), self.given.intersection(ids)
        if not set(ids).difference(*roles):
            roles = frozenset(), frozenset()
        return Document(model, ids, self.frame, self.loose, self.edited, *roles)

    def moved(self, positions: Mapping[Name, Sequence[float]]) -> Self:
        """With some variables in new places."""
        return replace(self, source=self.source.with_positions({**self.source.positions, **positions}), loose=False)

    def moved_by_id(self, places: Places) -> Self:
        return self.moved({self.name_of(node): (x, y) for node, x, y in places})

    def described(self, node: int, label: str | None = None, comment: str | None = None) -> Self:
        """With a variable's label or comment replaced."""
        name, source = self.name_of(node), self.source
        if label is not None:
            source = source.with_labels({**source.labels, name: label.strip()})
        if comment is not None:
            source = source.with_comments({**source.comments, name: comment.strip()})
        return replace(self, source=source)

    def with_role(self, nodes: Iterable[int], role: Role) -> Self:
        """With some variables clustered, summed out or conditioned on."""
        moved = frozenset(nodes).intersection(self.ids)
        hidden = self.hidden | moved if role == "hidden" else self.hidden - moved
        given = self.given | moved if role == "given" else self.given - moved
        if moved and len(hidden | given) == len(self.ids):
            raise InputError("No variable would be left to cluster.")
        return replace(self, hidden=hidden, given=given)

    def restricted_to(self, nodes: Sequence[int]) -> Self:
        """With these variables clustered, and the others summed out unless they are conditioned on."""
        return self.with_role(nodes, "clustered").with_role(set(self.ids).difference(nodes, self.given), "hidden")

    def toggled(self, node: int, state: int) -> Self:
        """With a state observed, or no longer observed if it was. Raises `ModelError` if that is impossible."""
        if not isinstance(self.base, DiscreteModel):
            raise InputError(f"The variables of this {type(self.base).__name__} have no states to observe.")
        name = self.name_of(node)
        if state >= len(self.base.states(name)):
            raise InputError(f"{name} has no state number {state + 1}.")
        seen = self.base.states(name)[state]
        others = _without(self.evidence, name)
        return self.observing(others if (name, seen) in self.evidence.items() else {**others, name: seen})

    def intervened(self, node: int, state: int | None) -> Self:
        """With a variable set to a state from outside, or with None, left to its table again."""
        name = self.name_of(node)
        setting = {} if state is None else {name: self.network.states(name)[state]}
        return self.observing(_without(self.evidence, name), _without(self.settings, name) | setting)

    def observing(self, evidence: Mapping[Name, Name], settings: Mapping[Name, Name] | None = None) -> Self:
        """With ``evidence`` in place of its own. If ``settings`` are given, they replace its intervention too."""
        source, settings = self.base, self.settings if settings is None else settings
        if isinstance(source, DiscreteModel):
            source = source.do(settings) if settings else source
            source = source.given(evidence) if evidence else source
        return replace(self, source=source, settings=settings, intact=self.base if settings else None)


def _without(states: Mapping[Name, Name], name: Name) -> dict[Name, Name]:
    return {other: state for other, state in states.items() if other != name}
