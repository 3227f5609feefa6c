"""Workers that cluster with the package as it was released, or as it is now."""

import contextlib
import io
import multiprocessing
import subprocess
import sys
import tempfile
import zipfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

ROOT = Path(__file__).parents[1]
RELEASED = "ec553e7"


@contextlib.contextmanager
def released_files(commit=RELEASED):
    """A folder with the library and the widgets of a commit."""
    archive = subprocess.check_output(["git", "archive", "--format=zip", commit, "aic_graph", "widgets"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder:
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
        yield folder


@contextlib.contextmanager
def released_and_current(commit=RELEASED):
    """Two executors of one process each: one imports `aic_graph` from the commit, and one from the work tree.

    The main script must not import `aic_graph` at its top, since the workers load that script first.
    """
    with released_files(commit) as folder, _worker(folder) as released, _worker(str(ROOT)) as current:
        yield released, current


def _worker(folder):
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _import_from, (folder,))


def _import_from(folder):
    sys.path.insert(0, folder)
    import aic_graph

    assert Path(aic_graph.__file__).is_relative_to(folder)
