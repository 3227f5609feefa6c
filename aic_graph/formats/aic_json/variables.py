"""The part of ``.aic.json`` that every kind of source shares."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator
from typing import Any

from ..._names import Name, suggestion
from ...errors import InputError, ModelError
from ...models.source import Source
from ..syntax.json_tree import Json, Lines
from .names import decode, decode_all, encode

Fields = dict[str, Any]


class VariableList:
    """The ``variables`` of a saved model.

    Attributes
    ----------
    entries
        The JSON object of each variable, by its name.
    keywords
        The ``name`` and ``positions`` arguments that the constructor of every model takes.
    """

    def __init__(self, source: Json) -> None:
        self.source = source
        self.entries: dict[Name, Json] = {}
        positions = {}
        for entry in source.field("variables").items():
            name = decode(entry.field("name"))
            if name in self.entries:
                raise entry.error(f"The variable {name!r} is listed twice.")
            self.entries[name] = entry
            if entry.has("position"):
                positions[name] = entry.field("position").numbers().tolist()
        self.keywords: Fields = {"name": source.field("name").of(str) if source.has("name") else ""}
        self.keywords["positions"] = positions

    def states(self) -> dict[Name, list[Name]]:
        return {name: decode_all(entry.field("states")) for name, entry in self.entries.items()}

    def listed_in(self, names: Json, length: int | None = None) -> list[Name]:
        """A list of names, each checked to be a variable."""
        for item in names.items(length):
            if (name := decode(item)) not in self.entries:
                raise item.error(f"Unknown variable {name!r}. {suggestion(name, self.entries)}")
        return decode_all(names)

    @contextlib.contextmanager
    def errors_located(self, rows_of: Callable[[Name], Json] | None = None) -> Iterator[None]:
        """Turn the model's own complaints into errors with the line of the variable, or of one of its rows."""
        try:
            yield
        except ModelError as error:
            place = self.entries.get(error.variable, self.source)
            if rows_of and error.row is not None:
                place = rows_of(error.variable).items()[error.row]
            raise place.error(str(error)) from None


def write_variables(model: Source, details: Callable[[Name], Fields]) -> Fields:
    def entry(variable: Name) -> Fields:
        shown = {"label": model.labels, "comment": model.comments, "position": model.positions}
        own = {key: values[variable] for key, values in shown.items() if variable in values}
        return {"name": encode(variable), **own, **details(variable)}

    report = {} if model.report is None else {"report": model.report.to_dict()}
    return {"name": model.name, **report, "variables": Lines(map(entry, model.variables))}


def with_descriptions(model: Source, source: Json) -> Source:
    """The model that was built from ``source``, with the labels, comments and report that are there too."""
    entries = list(zip(model.variables, source.field("variables").items(), strict=True))
    labels, comments = ({v: e.field(key).of(str) for v, e in entries if e.has(key)} for key in ("label", "comment"))
    model = model.with_labels(labels).with_comments(comments)
    if not source.has("report"):
        return model
    try:
        return model._with_report(source.field("report").value)
    except InputError as error:
        raise source.field("report").error(str(error)) from None
