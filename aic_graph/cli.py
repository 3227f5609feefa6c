"""The ``aic-graph`` command: the tutorials and the course, from an installed package."""

from __future__ import annotations

import argparse
import importlib
import importlib.util
import os
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

from . import __version__
from .course.materials import Copied, copy_course, copy_tutorials
from .course.release import make_release, search_path
from .errors import AICError

_LAB_FOLDER = "aic-graph-tutorials"
_FIRST_TUTORIAL = "01-first-clustering.ipynb"


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command on ``arguments``, by default the program's own, and return its exit status."""
    own, for_jupyter = _split(list(sys.argv[1:] if arguments is None else arguments))
    parser = _parser()
    options = parser.parse_args(own)
    try:
        if options.command == "lab":
            _lab(options.folder, for_jupyter)
        elif options.command == "tutorials":
            _report(copy_tutorials(options.folder), options.folder)
            print(f"Open them with: aic-graph lab {shlex.quote(str(options.folder))}")
        elif options.command == "course":
            _course(options.folder, options.secret)
        else:
            parser.print_help()
    except (AICError, OSError) as error:
        print(f"aic-graph: {error}", file=sys.stderr)
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="aic-graph",
        description="Tutorials and assignments on info-clustering. No command overwrites a file.",
    )
    parser.add_argument("--version", action="version", version=f"aic-graph {__version__}")
    commands = parser.add_subparsers(dest="command")

    def command(name: str, purpose: str, epilog: str | None = None) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, epilog=epilog)

    lab = command("lab", "Copy the tutorials and open them in JupyterLab.", "Options after DIR go to JupyterLab.")
    lab.add_argument("folder", metavar="DIR", type=_path, nargs="?", default=_LAB_FOLDER, help="default: %(default)s")
    command("tutorials", "Copy the tutorials to a folder.").add_argument("folder", metavar="DIR", type=_path)
    course = command("course", "Write an nbgrader course: the assignments, their solutions and the student versions.")
    course.add_argument("folder", metavar="DIR", type=_path)
    course.add_argument("--secret", metavar="TEXT", help="any text; it changes every student's questions")
    return parser


def _path(text: str) -> Path:
    return Path(os.path.expanduser(text))


def _split(arguments: list[str]) -> tuple[list[str], list[str]]:
    """Our arguments, and JupyterLab's. argparse alone would take the 8890 of ``lab --port 8890`` for a folder."""
    if arguments[:1] != ["lab"] or {"-h", "--help"} & set(arguments):
        return arguments, []
    first = next((at for at, argument in enumerate(arguments) if argument.startswith("-")), len(arguments))
    return arguments[:first], [argument for argument in arguments[first:] if argument != "--"]


def _lab(folder: Path, arguments: list[str]) -> None:
    if importlib.util.find_spec("jupyterlab") is None:
        raise AICError("JupyterLab is not installed. Run pip install jupyterlab, then this again.")
    _report(copy_tutorials(folder), folder)
    os.environ["PATH"] = search_path()  # for the kernels and for nbgrader's pages
    os.chdir(folder)
    defaults = [f"--LabApp.default_url=/lab/tree/{_FIRST_TUTORIAL}", f"--ServerApp.root_dir={Path.cwd()}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in arguments:  # as in most containers
        defaults.append("--allow-root")
    importlib.import_module("jupyterlab.labapp").main([*defaults, *arguments])


def _course(folder: Path, secret: str | None) -> None:
    _report(copy_course(folder, secret), folder)
    earlier = sorted(folder.glob("release/*/"))
    for made in make_release(folder, replace=False):
        print(f"Made {made}, to hand out.")
    if earlier:
        print(
            f"Kept the student versions of {', '.join(path.name for path in earlier)}. After a change in source/, "
            f"replace them with: python -m aic_graph.course {shlex.quote(str(folder))}"
        )


def _report(copied: Copied, folder: Path) -> None:
    count = len(copied.written)
    print(f"Wrote {count} file{'s' * (count != 1)} to {folder}." if count else f"{folder} has every file already.")
    for path in copied.kept:
        print(f"Kept your {path}, which differs from the package's. Move it away to get a fresh copy.")
    sys.stdout.flush()


if __name__ == "__main__":
    sys.exit(main())
