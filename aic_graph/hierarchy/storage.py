"""A hierarchy with its model, as a JSON file. docs/results.md specifies it."""

from __future__ import annotations

import math
import os
from typing import Any, NamedTuple

from .._decoding import MOST_BYTES, decode
from .._names import Name, suggestion
from ..errors import FormatError
from ..formats import aic_json, disk, to_bytes
from ..formats.aic_json import names as json_names
from ..formats.syntax.json_tree import Json, Lines, dumps, parse
from ..formats.syntax.text import FileText
from .level import TOLERANCE, Level
from .merge_tree import MergeTree
from .question import Question

MARK = "aic-graph-hierarchy"
VERSION = 2
"""The newest version. It is written only for an unsettled hierarchy, which a reader of version 1 would show as sound
because it skips the field ``settled``. Every other file has version 1, so that earlier releases can open it."""


class Stored(NamedTuple):
    """The arguments of `Hierarchy`."""

    question: Question
    tree: MergeTree
    known_from: float | None
    missed: float | None


def save(stored: Stored, path: str | os.PathLike[str]) -> None:
    file = disk.as_path(path)
    question, tree, known_from, missed = stored
    try:
        model = to_bytes(question.model).rstrip().replace(b"\n", b"\n  ")
    except FormatError as error:
        raise FormatError(
            f"{file}: A hierarchy is saved with its model. {error} h.to_dataframe() has the merges."
        ) from None
    stop = {"known_from": _finite(known_from), "missed": _finite(missed), "exact": missed is None}
    if tree.rest_settled is not None and (_is_sampled(tree) or not tree.rest_settled):
        stop["settled"] = tree.rest_settled
    cut_short = tree.rest_settled is False or any(level.settled is False for level in tree.levels)
    fields = {
        "format": MARK,
        "version": VERSION if cut_short else 1,
        "variables": json_names.encode_all(tree.names),
        "given": json_names.encode_all(question.model.variables[v] for v in question.given),
        "stop": None if tree.n_blocks <= 1 else stop,
        "levels": Lines(_write_level(level, tree.names) for level in tree.levels),
    }
    data = dumps(fields).removesuffix("\n}").encode() + b',\n  "model": ' + model + b"\n}\n"
    if len(data) > MOST_BYTES:
        raise FormatError(f"{file}: The file would be over {MOST_BYTES // 2**20} MiB, and could not be read again.")
    disk.store(file, data)


def load(path: str | os.PathLike[str]) -> Stored:
    file = disk.as_path(path)
    document = FileText(str(file), decode(disk.load(file), str(file)))
    root = parse(document) if document.text.lstrip().startswith("{") else None
    if root is None or root.of(dict).get("format") != MARK:
        raise FormatError(f"{file}: This is not a hierarchy saved by h.save(path). Open a model with ag.read(path).")
    aic_json.check_version(root, VERSION)
    model = aic_json.read(root.field("model"))
    chosen, given = (tuple(sorted(set(_indices(root.field(key), model._index)))) for key in ("variables", "given"))
    if not set(chosen).isdisjoint(given):
        raise root.field("given").error("A variable is both clustered and given.")
    question = Question(model, chosen, given)
    tree = MergeTree(question.names, model.chance_level)
    index = {name: v for v, name in enumerate(tree.names)}
    for entry in root.field("levels").items():
        level = _read_level(entry, index)
        if tree.levels and level.gamma > tree.levels[-1].gamma + TOLERANCE:
            raise entry.error("This level is higher than the one before it.")
        if not (groups := tree.resolve(level)):
            raise entry.error("This level merges nothing.")
        tree.add(level, groups)
    if not root.has("stop"):
        if tree.n_blocks > 1:
            raise root.field("levels").error(f"The levels end at {tree.n_blocks} blocks, but the file has no stop.")
        return Stored(question, tree, None, None)
    stop = root.field("stop")
    known_from = _number(stop.field("known_from"), None)
    missed = None if stop.field("exact").value is True else _number(stop.field("missed"), math.inf)
    tree.rest_settled = _read_settled(stop, default=None if _is_sampled(tree) else True)
    return Stored(question, tree, known_from, missed)


def _is_sampled(tree: MergeTree) -> bool:
    return any(level.standard_error is not None for level in tree.levels)


def _write_level(level: Level, names: tuple[Name, ...]) -> dict[str, Any]:
    fields: dict[str, Any] = {"gamma": level.gamma}
    if level.bounds is not None:
        fields["interval"] = [level.bounds[0], _finite(level.bounds[1])]
    if level.standard_error is not None:
        fields["standard_error"] = level.standard_error
    if level.settled is not None and (level.standard_error is not None or not level.settled):
        fields["settled"] = level.settled
    return {**fields, "merges": [json_names.encode_all(names[v] for v in group) for group in level.groups]}


def _read_level(entry: Json, index: dict[Name, int]) -> Level:
    groups = tuple(_indices(merge, index) for merge in entry.field("merges").items())
    if any(len(group) < 2 for group in groups):
        raise entry.error("A merge must have two or more parts.")
    bounds = None
    if entry.has("interval"):
        lower, upper = entry.field("interval").items(2)
        bounds = _bits(lower), math.inf if upper.value is None else _bits(upper)
    error = _bits(entry.field("standard_error")) if entry.has("standard_error") else None
    # Release 0.2.0 did not record whether a search was finished. Only a merge of three or more parts needs one.
    needed_search = error is not None and any(len(group) > 2 for group in groups)
    settled = _read_settled(entry, default=None if needed_search else True)
    return Level(_bits(entry.field("gamma")), groups, bounds, error, settled)


def _read_settled(entry: Json, default: bool | None) -> bool | None:
    if not entry.has("settled"):
        return default
    field = entry.field("settled")
    if not isinstance(field.value, bool):
        raise field.unexpected("true or false")
    return field.value


def _indices(names: Json, index: dict[Name, int]) -> tuple[int, ...]:
    for item in names.items():
        if (name := json_names.decode(item)) not in index:
            raise item.error(f"Unknown variable {name!r}. {suggestion(name, index)}")
    return tuple(index[name] for name in json_names.decode_all(names))


def _bits(value: Json) -> float:
    if not -TOLERANCE <= value.number() < math.inf:
        raise value.unexpected("finite and not negative")
    return value.number()


def _number(value: Json, default: float | None) -> float | None:
    return default if value.value is None else _bits(value)


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None
