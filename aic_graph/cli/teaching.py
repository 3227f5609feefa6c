"""The commands ``lab``, ``tutorials`` and ``course``, which copy notebooks out of the package."""

from __future__ import annotations

import argparse
import importlib
import importlib.util
import os
import sys
from collections.abc import Callable
from pathlib import Path

from ..course.materials import Copied, copy_course, copy_tutorials
from ..course.release import make_release, search_path
from ..errors import AICError
from .console import expanded_path
from .hints import quoted

_LAB_FOLDER = "aic-graph-tutorials"
_FIRST_TUTORIAL = "01-first-clustering.ipynb"
_KEEPS_FILES = "No file is overwritten."


def add_commands(command: Callable[[str, str, str], argparse.ArgumentParser]) -> None:
    """Add the three commands. ``command`` makes a parser from a name, a purpose and some last words for the help."""
    last_words = f"Options after DIR go to JupyterLab. {_KEEPS_FILES}"
    lab = command("lab", "Copy the tutorials and open them in JupyterLab.", last_words)
    lab.add_argument(
        "folder", metavar="DIR", type=expanded_path, nargs="?", default=_LAB_FOLDER, help="default: %(default)s"
    )
    lab.set_defaults(run=_lab)

    tutorials = command("tutorials", "Copy the tutorials to a folder.", _KEEPS_FILES)
    tutorials.add_argument("folder", metavar="DIR", type=expanded_path)
    tutorials.set_defaults(run=_tutorials)

    purpose = "Write an nbgrader course: the assignments, their solutions and the student versions."
    course = command("course", purpose, _KEEPS_FILES)
    course.add_argument("folder", metavar="DIR", type=expanded_path)
    course.add_argument("--secret", metavar="TEXT", help="any text; it changes every student's questions")
    course.set_defaults(run=_course)


def split_off_jupyter_options(arguments: list[str]) -> tuple[list[str], list[str]]:
    """Our arguments, and JupyterLab's. argparse alone would take the 8890 of ``lab --port 8890`` for a folder."""
    if arguments[:1] != ["lab"] or {"-h", "--help"} & set(arguments):
        return arguments, []
    first = next((at for at, argument in enumerate(arguments) if argument.startswith("-")), len(arguments))
    return arguments[:first], [argument for argument in arguments[first:] if argument != "--"]


def _lab(options: argparse.Namespace) -> int:
    folder, arguments = options.folder, options.for_jupyter
    if importlib.util.find_spec("jupyterlab") is None:
        raise AICError("JupyterLab is not installed. Run pip install jupyterlab, then this again.")
    _report(copy_tutorials(folder), folder)
    os.environ["PATH"] = search_path()  # for the kernels and for nbgrader's pages
    os.chdir(folder)
    defaults = [f"--LabApp.default_url=/lab/tree/{_FIRST_TUTORIAL}", f"--ServerApp.root_dir={Path.cwd()}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in arguments:  # as in most containers
        defaults.append("--allow-root")
    importlib.import_module("jupyterlab.labapp").main([*defaults, *arguments])
    return 0


def _tutorials(options: argparse.Namespace) -> int:
    _report(copy_tutorials(options.folder), options.folder)
    print(f"Open them with: aic-graph lab {quoted(options.folder)}")
    return 0


def _course(options: argparse.Namespace) -> int:
    folder, secret = options.folder, options.secret
    _report(copy_course(folder, secret), folder)
    earlier = sorted(folder.glob("release/*/"))
    for made in make_release(folder, replace=False):
        print(f"Made {made}, to hand out.")
    if earlier:
        print(
            f"Kept the student versions of {', '.join(path.name for path in earlier)}. After a change in source/, "
            f"replace them with: python -m aic_graph.course {quoted(folder)}"
        )
    return 0


def _report(copied: Copied, folder: Path) -> None:
    count = len(copied.written)
    print(f"Wrote {count} file{'s' * (count != 1)} to {folder}." if count else f"{folder} has every file already.")
    for path in copied.kept:
        print(f"Kept your {path}, which differs from the package's. Move it away to get a fresh copy.")
    sys.stdout.flush()
