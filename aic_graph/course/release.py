"""Making the student versions of a course's assignments, with nbgrader."""

from __future__ import annotations

import importlib.util
import os
import subprocess
import sys
import sysconfig
from pathlib import Path

from ..errors import AICError, InputError


def make_release(folder: Path, *, replace: bool = True) -> list[Path]:
    """Run ``nbgrader generate_assignment`` on every assignment in ``folder/source``; return the folders made.

    With ``replace=False``, an assignment that has a student version already is passed over.
    """
    names = sorted({path.parent.name for path in folder.glob("source/*/*.ipynb") if path.parent.name[0] != "."})
    if not names:
        raise InputError(f"{folder} is no nbgrader course: it has no source/ASSIGNMENT/NOTEBOOK.ipynb.")
    names = [name for name in names if replace or not (folder / "release" / name).exists()]
    if names and importlib.util.find_spec("nbgrader") is None:
        raise AICError("Making student versions needs nbgrader. Run pip install nbgrader, then this again.")
    environment = {**os.environ, "PATH": search_path()}
    for name in names:
        command = [sys.executable, "-m", "nbgrader", "generate_assignment", "--force", f"--assignment={name}"]
        run = subprocess.run(
            command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", errors="replace"
        )
        if run.returncode:
            raise AICError(f"nbgrader could not make the student version of {name}:\n{run.stderr.strip()}")
    return [folder / "release" / name for name in names]


def search_path() -> str:
    """PATH with this Python's commands first.

    nbgrader runs the command ``alembic``, which must be found even if the environment is not activated.
    """
    return os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
