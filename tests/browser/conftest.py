import importlib.util
import os
import shutil
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent))  # for the helpers in this folder


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    from jupyter_lab import find_chromium, running_lab

    missing = [name for name in ("playwright", "jupyterlab") if not importlib.util.find_spec(name)]
    if not find_chromium():
        missing.append("Chromium, on PATH or named by AIC_CHROMIUM")
    if missing:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"The browser tests need {' and '.join(missing)}.")
    with running_lab(tmp_path_factory.mktemp("lab")) as lab:
        yield lab


@pytest.fixture
def lab(server):
    from jupyter_lab import SCREEN

    server.errors.clear()
    server.page.set_viewport_size(SCREEN)
    # Each test begins with no history and no model files, so that it is offered no earlier test's drawing.
    server.evaluate("__import__('aic_widgets').saving.autosaver.flush_all()")
    shutil.rmtree(server.folder / ".aic-backups", ignore_errors=True)
    for file in server.folder.glob("*.aic.json"):
        file.unlink()
    yield server
    assert server.errors == []
