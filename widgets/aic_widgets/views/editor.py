"""What only the Workbench shows: its menus, the state of saving, what can be opened, and a variable's table."""

from __future__ import annotations

import math
from pathlib import Path

import numpy as np

from aic_graph import BayesianNetwork, MarkovTree
from aic_graph.formats import FORMATS
from aic_graph.frontend import DiscreteModel, family

from ..editing.document import Document, Texts
from ..editing.numbers import RowError, format_number, parse_row
from ..editing.presets import offered, recognise
from ..editing.undo import UndoStack
from ..examples import MENU
from ..messages import error_view
from ..saving.autosaver import Autosaver
from ..saving.folder import model_files
from ..saving.history import MOST_BYTES, MOST_VERSIONS, History, Kind, kinds
from ..saving.model_file import ChangedOnDisk
from ..saving.versions import Version
from ..transfer import TABLE_EXTENSIONS
from . import Json
from .graph import table_shape

_CELLS_PER_PAGE = 1200  # more make typing slow


def editor_view(steps: UndoStack[Document], autosaver: Autosaver) -> Json:
    """All that the toolbar and the footer show. It is sent with every edit, so it reads nothing from the disk."""
    document = steps.present
    base = document.base
    return {
        "kind": "tree" if isinstance(base, MarkovTree) else "network" if isinstance(base, BayesianNetwork) else None,
        "type": type(base).__name__,
        "observable": isinstance(base, DiscreteModel),
        "undo": bool(steps.past or autosaver.earlier),
        "redo": bool(steps.future),
        "saving": {
            "state": _saving_state(document, autosaver),
            "file": autosaver.file and autosaver.file.path.name,
            "problem": autosaver.explain_problem(),
            "conflict": isinstance(autosaver.problem, ChangedOnDisk),
            "offer": autosaver.offer and _version_view(autosaver.offer),
        },
        "unfinished": _unfinished_view(document),
        "examples": MENU,
        "formats": [{"title": each.title, "extension": each.extensions[0]} for each in FORMATS if each.holds(base)],
        "tables": TABLE_EXTENSIONS,
    }


def saved_view(folder: Path, history: History) -> Json:
    """What Open lists: the model files in the notebook's folder, and the versions in the history, newest first."""
    versions = history.versions()
    kind_of = kinds(versions)
    newest_first = sorted([*versions, *history.old_backups()], key=lambda version: version.when)[::-1]
    return {
        "files": [{"name": name, "when": stat.st_mtime, "bytes": stat.st_size} for name, stat in model_files(folder)],
        "versions": [_version_view(version, kind_of.get(version.key, Kind.FINAL)) for version in newest_first],
        "limits": {"bytes": MOST_BYTES, **{kind.name.lower(): most for kind, most in MOST_VERSIONS.items()}},
    }


def table_view(document: Document, node: int, page: int) -> Json:
    """One page of a variable's conditional table, and the presets that would give it."""
    model, name = document.network, document.name_of(node)
    axes, table, tree = family(model, name), model.table(name), isinstance(model, MarkovTree)
    rows = table.reshape(-1, len(axes.states))
    per_page = max(1, _CELLS_PER_PAGE // (len(axes.states) + len(axes.parents)))
    pages = math.ceil(len(rows) / per_page)
    page = min(max(page, 0), pages - 1)

    def row_view(row: int) -> Json:
        setting, values = np.unravel_index(row, table.shape[:-1]), rows[row].tolist()
        given = [str(states[at]) for states, at in zip(axes.parent_states, setting, strict=True)]
        return {"index": row, "given": given, "cells": [*map(format_number, values)], "values": values}

    return {
        "node": node,
        "states": [str(state) for state in axes.states],
        "parents": [document.id_of[parent] for parent in axes.parents],
        "shape": table_shape(document, name),
        "rows": [row_view(row) for row in range(len(rows))[page * per_page :][:per_page]],
        "length": len(rows),
        "perPage": per_page,
        "page": page,
        "pages": pages,
        "offered": offered(axes, tree),
        "presets": recognise(axes, table, tree, document.presets.get(node)),
        "chosen": document.presets.get(node),
    }


def _saving_state(document: Document, autosaver: Autosaver) -> str:
    if autosaver.problem:
        return "failed"
    if not FORMATS[0].holds(document.base):
        return "impossible"
    if autosaver.busy:
        return "saving"
    return "saved" if (autosaver.file.exists if autosaver.file else document.edited) else "unedited"


def _version_view(version: Version, kind: Kind = Kind.FINAL) -> Json:
    notes = version.notes
    return {
        "key": version.key,
        "kind": kind.name.lower(),
        "when": version.when,
        "bytes": version.size,
        "variables": notes.variables,
        "names": [*map(str, notes.names)],
        "unfinished": len(notes.unfinished),
        "file": notes.file,
        "conflict": notes.conflict,
    }


def _unfinished_view(document: Document) -> list[Json]:
    """Each unfinished row, with what is wrong in it."""
    views = []
    for node, rows in document.unfinished.items():
        name = document.name_of(node)
        table, shape = document.network.table(name), table_shape(document, name)
        for row, texts in sorted(rows.items()):
            old = table.reshape(-1, table.shape[-1])[row].tolist()
            if error := _row_error(texts, old):
                problem = {**error_view(error), "fixable": not _row_error(texts, old, balance=True)}
                views.append({"node": node, "row": row, "shape": shape, "texts": texts, "problem": problem})
    return views


def _row_error(texts: Texts, old: list[float], balance: bool = False) -> RowError | None:
    try:
        parse_row(texts, old, balance=balance)
    except RowError as error:
        return error
    return None
