"""Set up a virtual environment for this checkout, then open the first tutorial or run the tests.

  lab    opens the first tutorial in JupyterLab
  quick  runs the fast tests: all but the browser's, the tutorials, and those marked slow
  test   runs all the tests and the tutorials

The environment is .venv, or the folder named by AIC_GRAPH_VENV.
Further arguments go to JupyterLab or pytest.
"""

from __future__ import annotations

import argparse
import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
HOME = Path(os.environ.get("AIC_GRAPH_VENV") or ROOT / ".venv").resolve()
BIN = HOME / ("Scripts" if os.name == "nt" else "bin")
# Every core takes whole files, so that a module's costly fixture is made once. The browser's tests are left out,
# because a browser, a server and a kernel need the cores for themselves.
IN_PARALLEL = ["--numprocesses=auto", "--maxprocesses=8", "--dist=loadfile", "--ignore=tests/browser"]


def python(*arguments: str) -> int:
    environment = {**os.environ, "PATH": f"{BIN}{os.pathsep}{os.environ.get('PATH', '')}"}
    process = subprocess.Popen([str(BIN / "python"), *arguments], cwd=ROOT, env=environment)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:  # the child gets it too, and decides
            continue


def pytest(*arguments: str) -> int:
    return python("-m", "pytest", *arguments)


def set_up(extra: str) -> None:
    """Install the checkout with an extra, unless that was done for this pyproject.toml."""
    stamp = HOME / f"aic-graph-{extra}.stamp"
    wanted = hashlib.sha256(str(ROOT).encode() + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing aic-graph[{extra}] into {HOME} ...", flush=True)
    if not (HOME / "pyvenv.cfg").exists():
        venv.create(HOME, with_pip=True)
    if python("-m", "pip", "install", "--quiet", "--editable", f".[{extra}]"):
        sys.exit("The installation failed; pip's message is above.")
    stamp.write_text(wanted)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("job", choices=["lab", "quick", "test"])
    parser.add_argument("arguments", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    if sys.version_info[:2] < (3, 11):  # noqa: UP036
        return parser.error("aic-graph needs Python 3.11 or later.")
    set_up("lab" if options.job == "lab" else "test")
    if options.job == "lab":
        as_root = ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
        tutorial = "/lab/tree/notebooks/tutorials/01-first-clustering.ipynb"
        return python("-m", "jupyterlab", f"--LabApp.default_url={tutorial}", *as_root, *options.arguments)
    os.environ.setdefault("OMP_NUM_THREADS", "1")  # or NumPy's threads in each process would compete for every core
    if options.job == "quick":
        return pytest(*IN_PARALLEL, "-m", "not slow", *options.arguments)
    if options.arguments:
        return pytest(*options.arguments)
    return pytest(*IN_PARALLEL) or pytest("tests/browser") or pytest("--nbval", "notebooks/tutorials")


if __name__ == "__main__":
    sys.exit(main())
