"""From the command's FILE to a model or a saved hierarchy, and from typed words to the model's own names."""

from __future__ import annotations

import argparse
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from .._decoding import TABLE_EXTENSIONS, unpacked
from .._names import Name
from ..errors import FormatError, InputError
from ..formats import disk, read
from ..hierarchy import storage
from ..hierarchy.hierarchy import Hierarchy
from ..learning.automatic import fit
from ..models.source import Source
from ..tables.reading.files import read_table

READING_OPTIONS = ("sheet", "header", "delimiter", "decimal")
FITTING_OPTIONS = ("kind", "exclude", "categorical", "weights", "missing_values")
CLUSTERING_OPTIONS = ("method", "min_gamma", "max_size", "n_blocks", "time_limit", "seed")
_OTHER_OPTIONS = ("variables", "given", "encoding", "discrete_part", "evidence")
LIBRARY_OPTIONS = (*READING_OPTIONS, *FITTING_OPTIONS, *CLUSTERING_OPTIONS, *_OTHER_OPTIONS)
"""The arguments of the library that are options of the command too, under the same names."""

_TABLES = (*TABLE_EXTENSIONS, ".xlsm", ".tab")
_TABLES_UNLESS_MODELS = (".txt", ".dat", ".data")
_SAVED_HIERARCHY = re.compile(rf'"format"\s*:\s*"{re.escape(storage.MARK)}"'.encode())


def opened(options: argparse.Namespace) -> Source | Hierarchy:
    """The model or the saved hierarchy in the file, or a model that is fitted to the table in it."""
    name = options.file.name.lower().removesuffix(".gz")
    if name.endswith(_TABLES):
        return _fitted(options)
    if name.endswith(".json") and _SAVED_HIERARCHY.search(unpacked(disk.load(options.file), name)):
        _refuse(options, LIBRARY_OPTIONS, "a saved hierarchy, which is not clustered again")
        return Hierarchy.load(options.file)
    try:
        model = read(options.file, **chosen(options, ("encoding", "discrete_part", "evidence")))
    except FormatError as error:
        if name.endswith(_TABLES_UNLESS_MODELS) and "not a model file" in str(error):
            return _fitted(options)
        raise
    _refuse(options, (*READING_OPTIONS, *FITTING_OPTIONS), "a model, and not a table")
    return model


def chosen(options: argparse.Namespace, names: Iterable[str]) -> dict[str, Any]:
    """Those of some options that the user gave, so that the others keep the library's defaults."""
    return {name: getattr(options, name) for name in names if getattr(options, name) is not None}


def question(model: Source, options: argparse.Namespace) -> tuple[Source, dict[str, Any]]:
    """The model with any observations applied, and the ``variables`` and ``given`` with which to cluster it."""
    names = _by_text(model.variables)
    given, observed = [], {}
    for word in _words(options.given or [], names):
        text, equals, state = word.partition("=")
        if word in names or not equals:
            given.append(names.get(word, word))
        else:
            observed[names.get(text, text)] = state
    asked: dict[str, Any] = {"given": given}
    if options.variables is not None:
        asked["variables"] = [names.get(word, word) for word in _words(options.variables, names)]
    return _observed(model, observed) if observed else model, asked


def _observed(model: Any, observed: dict[Name, str]) -> Source:
    if not hasattr(model, "given"):
        raise InputError(f"--given NAME=STATE cannot observe a variable of a {type(model).__name__}.")
    evidence = {
        name: _by_text(model.states(name)).get(text, text) if hasattr(model, "states") else _number_or_text(text)
        for name, text in observed.items()
    }
    conditioned: Source = model.given(evidence)
    return conditioned


def _fitted(options: argparse.Namespace) -> Source:
    _refuse(options, ["discrete_part", "evidence"], "a table, and not a model")
    reading, fitting = chosen(options, (*READING_OPTIONS, "encoding")), chosen(options, FITTING_OPTIONS)
    if reading.get("header") == "none":
        reading["header"] = None
    if reading.get("delimiter") in ("tab", r"\t"):
        reading["delimiter"] = "\t"
    if "missing_values" in fitting:
        words = fitting["missing_values"]
        fitting["missing_values"] = [] if words == ["none"] else list(map(_number_or_text, words))

    # Given the path itself, fit can name the line of a faulty cell. It takes no options for reading, though.
    table: Any = read_table(options.file, **reading) if reading else options.file
    names = _by_text(table.columns) if reading else {}
    for option in fitting.keys() & {"exclude", "categorical"}:
        fitting[option] = [names.get(word, word) for word in fitting[option]]
    if "weights" in fitting:
        fitting["weights"] = names.get(fitting["weights"], fitting["weights"])
    return fit(table, name=_stem(options.file), progress=not options.quiet, **fitting)


def _stem(file: Path) -> str:
    return Path(file.name.removesuffix(".gz")).stem


def _refuse(options: argparse.Namespace, names: Iterable[str], what: str) -> None:
    """Raise `InputError` if one of these options was given, since it would have no effect."""
    for name in chosen(options, names):
        raise InputError(f"--{name.replace('_', '-')} does not apply: {options.file} is {what}.")


def _by_text(names: Iterable[Name]) -> dict[str, Name]:
    """Names by the way they are typed. Some files number their variables and states."""
    return {str(name): name for name in names}


def _words(typed: list[str], names: dict[str, Name]) -> list[str]:
    """The typed words, with ``a,b`` taken as two unless a variable has that name."""
    return [part for word in typed for part in ([word] if word in names else word.split(",")) if part]


def _number_or_text(text: str) -> float | str:
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            continue
    return text
