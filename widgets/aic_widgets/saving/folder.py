"""The model files in the notebook's folder."""

from __future__ import annotations

import contextlib
import os
import re
from pathlib import Path

from aic_graph import InputError
from aic_graph.formats import FORMATS

from .model_file import SUFFIX

_READ_ONLY_FORMATS = (".dsc", ".rda", ".rdata", ".rds")
_EXTENSIONS = (*(extension for each in FORMATS for extension in each.extensions), *_READ_ONLY_FORMATS)

# Most JSON and XML files are not models, so such a file is listed only if it starts like one.
_GENERAL_EXTENSIONS = (".json", ".xml")
_MODEL_START = re.compile(rb'"aic-graph"|"cpds"|"arcs"|<BIF', re.IGNORECASE)
_START_LENGTH = 8192  # bytes


def notebook_folder() -> Path:
    """The kernel's working directory, which Jupyter starts at the notebook's folder."""
    try:
        return Path.cwd()
    except OSError:  # it was deleted; saving will say so
        return Path()


def model_files(folder: Path) -> list[tuple[str, os.stat_result]]:
    """The name and status of each model file in a folder, the last changed first."""
    found = []
    with contextlib.suppress(OSError):
        for path in folder.iterdir():
            with contextlib.suppress(OSError):
                if _is_model_file(path):
                    found.append((path.name, path.stat()))
    return sorted(found, key=lambda each: -each[1].st_mtime)


def typed_file_name(typed: str) -> str:
    """The name of the file that was typed into Save as, with its ending."""
    name = typed.strip()
    if name.lower() in ("", SUFFIX) or name.endswith(("/", os.sep)):
        raise InputError("The file needs a name.")
    if not name.isprintable():
        raise InputError(f"{name!r} cannot be the name of a file.")
    if name.lower().endswith(SUFFIX):
        return name
    if name.lower().endswith(".json"):
        return name[: -len(".json")] + SUFFIX
    if name.lower().endswith(_EXTENSIONS):
        raise InputError(f"The Workbench saves to {SUFFIX} files. Export has the other formats.")
    return name + SUFFIX


def _is_model_file(path: Path) -> bool:
    name = path.name.lower()
    if name.startswith(".") or not name.removesuffix(".gz").endswith(_EXTENSIONS) or not path.is_file():
        return False
    if name.endswith(_GENERAL_EXTENSIONS) and not name.endswith(SUFFIX):
        with path.open("rb") as file:
            return bool(_MODEL_START.search(file.read(_START_LENGTH)))
    return True
