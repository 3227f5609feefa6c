"""The files that ``-o`` asks for. The extension of each decides what it holds."""

from __future__ import annotations

import argparse
import io
import json
from pathlib import Path

from .._names import Name
from ..drawing import default_scene, dendrogram_figure, graph_figure
from ..errors import InputError
from ..formats import disk
from ..hierarchy.hierarchy import Hierarchy

_FIGURES = (".png", ".svg", ".pdf")
_PAGES = (".html", ".htm")
_RESULTS = (".json", ".json.gz")
_LEAST_DPI, _LEAST_WIDTH = 150, 1400  # a PNG is at least so sharp, and so many pixels wide


def check(path: Path, source: Path) -> None:
    """Raise `InputError` for a file that cannot be written, before any time is spent on clustering."""
    if not path.name.lower().endswith((*_PAGES, *_FIGURES, *_RESULTS, ".csv")):
        raise InputError(
            f"{path}: The name does not tell what to write. End it in .html for the page, .png, .svg or .pdf for "
            "a figure, .json for the saved result, or .csv for the merges."
        )
    if path.is_dir():
        raise InputError(f"{path}: This is a folder.")
    if not path.parent.is_dir():
        raise InputError(f"{path}: There is no folder {path.parent}.")
    if path.exists() and source.exists() and path.samefile(source):
        raise InputError(f"{path}: This is the file to cluster. Give the output another name.")


def write(hierarchy: Hierarchy, path: Path, options: argparse.Namespace) -> None:
    """Write one file. If that fails, a file that was there is left as it was."""
    name = path.name.lower()
    if name.endswith(_PAGES):
        hierarchy.to_html(path)
    elif name.endswith(_RESULTS):
        hierarchy.save(path)
    elif name.endswith(_FIGURES):
        disk.replace(path, _figure(hierarchy, name.rpartition(".")[2], options))
    else:
        disk.replace(path, _merges(hierarchy))


def _figure(hierarchy: Hierarchy, kind: str, options: argparse.Namespace) -> bytes:
    gamma, groups = options.gamma, options.groups or True
    if options.dendrogram:
        figure = dendrogram_figure(hierarchy, gamma, groups=groups)
    else:
        figure = graph_figure(default_scene(hierarchy, gamma, groups=groups), gamma)
    content = io.BytesIO()
    figure.savefig(content, format=kind, dpi=max(_LEAST_DPI, _LEAST_WIDTH / figure.get_figwidth()))
    return content.getvalue()


def _merges(hierarchy: Hierarchy) -> bytes:
    """The table of `Hierarchy.to_dataframe`, with its names in JSON lists.

    A program can read such a list back whatever the names are, and a spreadsheet never takes it for a formula.
    """

    def as_json(names: tuple[Name, ...]) -> str:
        return json.dumps(names, ensure_ascii=False, default=str)

    table = hierarchy.to_dataframe()
    for column in ("cluster", "parts"):
        table[column] = [as_json(names) for names in table[column]]
    return table.to_csv(index=False).encode("utf-8-sig")  # without the mark, Excel assumes the local code page
