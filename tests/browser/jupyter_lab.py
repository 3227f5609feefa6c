"""A real JupyterLab with a real kernel on loopback, and a page of it in Chromium."""

import contextlib
import json
import os
import secrets
import shutil
import subprocess
import sys
import time
import uuid
from pathlib import Path

import aic_graph
import aic_widgets

PATIENCE = int(os.environ.get("AIC_PATIENCE", 150))  # seconds; only a failure takes this long
SCREEN = {"width": 1366, "height": 900}
BROWSER_FLAGS = [
    *("--disable-gpu", "--disable-quic", "--no-first-run"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
]
SETTINGS = {
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "@jupyterlab/apputils-extension/themes": {"adaptive-theme": True},
    "@jupyterlab/docmanager-extension/plugin": {"autosave": False},
    "@jupyterlab/notebook-extension/tracker": {"windowingMode": "none"},
}


def find_chromium():
    """The browser named by AIC_CHROMIUM, or else the first on PATH, or None."""
    names = (
        [os.environ["AIC_CHROMIUM"]]
        if os.environ.get("AIC_CHROMIUM")
        else ["chromium", "chromium-browser", "google-chrome"]
    )
    return next(filter(None, map(shutil.which, names)), None)


@contextlib.contextmanager
def running_lab(home, **page_options):
    """Start a server that keeps everything under ``home``, and a browser for it."""
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE * 1000)
    home, token = Path(home), secrets.token_hex(16)
    kernel = {"argv": [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"], "language": "python"}
    _write(home / "data/kernels/aic/kernel.json", {**kernel, "display_name": "Python"})
    for name, values in SETTINGS.items():
        _write(home / f"settings/{name}.jupyterlab-settings", values)
    (home / "notebooks").mkdir()
    packages = [str(Path(package.__file__).parents[1]) for package in (aic_graph, aic_widgets)]
    folders = {
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTER_DATA_DIR": "data",
        "JUPYTER_RUNTIME_DIR": "runtime",
        "IPYTHONDIR": "ipython",
    }
    folders |= {"JUPYTERLAB_SETTINGS_DIR": "settings", "JUPYTERLAB_WORKSPACES_DIR": "workspaces"}
    environment = {**os.environ, **{key: str(home / name) for key, name in folders.items()}}
    environment |= {"PYTHONPATH": os.pathsep.join(packages), "JUPYTER_TOKEN": token}
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"),
        f"--ServerApp.root_dir={home / 'notebooks'}",
        *("--LabApp.expose_app_in_browser=True", "--LabApp.news_url=", "--LabApp.extension_manager=readonly"),
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with (home / "server.log").open("w") as log:
        server = subprocess.Popen(command, env=environment, stdout=log, stderr=subprocess.STDOUT)
    try:
        url = _address(server, home)
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=find_chromium(), args=BROWSER_FLAGS)
            page = browser.new_page(viewport=SCREEN, **page_options)
            page.context.grant_permissions(["clipboard-read", "clipboard-write"])
            page.set_default_timeout(PATIENCE * 1000)
            page.goto(f"{url}lab?token={token}")
            yield Lab(page, home / "notebooks")
            browser.close()
    finally:
        server.terminate()
        try:
            server.wait(20)
        except subprocess.TimeoutExpired:
            server.kill()


def _write(path, value):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(value))


def _address(server, home):
    deadline = time.monotonic() + 2 * PATIENCE
    while server.poll() is None and time.monotonic() < deadline:
        for info in (home / "runtime").glob("jpserver-*.json"):
            with contextlib.suppress(ValueError):  # half written
                return json.loads(info.read_text())["url"]
        time.sleep(0.1)
    raise RuntimeError(f"JupyterLab did not start:\n{(home / 'server.log').read_text()}")


class Lab:
    """One notebook, whose kernel lasts from test to test."""

    def __init__(self, page, folder):
        self.page, self.folder = page, folder
        self.errors, self.sent = [], []
        page.on("pageerror", lambda error: "blob:" in (error.stack or "") and self.errors.append(error.stack))
        page.on("websocket", lambda socket: socket.on("framesent", lambda frame: self.sent.append(frame)))
        metadata = {"kernelspec": {"name": "aic", "display_name": "Python"}}
        _write(folder / "Workbench.ipynb", {"nbformat": 4, "nbformat_minor": 5, "cells": [], "metadata": metadata})
        page.wait_for_function("window.jupyterapp?.restored")
        self._open()

    def _open(self):
        self.page.evaluate(
            """async () => {
                await jupyterapp.restored;
                window.panel = await jupyterapp.commands.execute("docmanager:open", {path: "Workbench.ipynb"});
                await panel.context.ready;
                await panel.sessionContext.ready;
                await panel.sessionContext.session.kernel.info;
                jupyterapp.shell.expandLeft();
            }"""
        )

    def run(self, code):
        """Make ``code`` the notebook's only cell, run it, and wait for its widgets to be drawn."""
        mark = uuid.uuid4().hex
        self.page.evaluate(
            """async ([code, mark]) => {
                document.querySelectorAll(".aic-widget").forEach((old) => old.setAttribute("data-old", mark));
                panel.content.widgets[0].model.sharedModel.setSource(code);
                panel.content.activeCellIndex = 0;
                await jupyterapp.commands.execute("notebook:run-cell");
                panel.content.outerNode.scrollTop = 0;
            }""",
            [code, mark],
        )
        failure = self.page.locator("[data-mime-type='application/vnd.jupyter.stderr']")
        self.page.locator(".aic-widget:not([data-old])").or_(failure).first.wait_for()
        assert not failure.count(), failure.all_inner_texts()

    def evaluate(self, expression):
        """The value of a Python expression in the kernel, through JSON."""
        reply = self.page.evaluate(
            """async (value) => {
                const request = {code: "", silent: true, user_expressions: {value}};
                return (await panel.sessionContext.session.kernel.requestExecute(request).done).content;
            }""",
            f"__import__('json').dumps({expression}).encode().hex()",
        )["user_expressions"]["value"]
        assert reply["status"] == "ok", reply
        return json.loads(bytes.fromhex(reply["data"]["text/plain"].strip("'")))

    def restart_kernel(self):
        self.page.evaluate(
            """async () => {
                await panel.sessionContext.restartKernel();
                await panel.sessionContext.session.kernel.requestKernelInfo();
            }"""
        )

    def reopen(self):
        """Close the notebook, end its kernel, and open what was saved."""
        self.page.evaluate("async () => { await panel.sessionContext.shutdown(); panel.dispose(); }")
        self._open()

    def reload(self):
        """Save the notebook and load the page again. The kernel lives on."""
        self.page.evaluate("panel.context.save()")
        # With "reset" the notebook opens after JupyterLab has started. If it opens meanwhile on a busy machine,
        # JupyterLab may fail to find its widgets.
        self.page.goto(self.page.url.partition("/lab")[0] + "/lab?reset")
        self.page.wait_for_function("window.jupyterapp?.restored")
        self._open()

    def cells(self):
        """The type and source of every cell."""
        return self.page.evaluate("panel.content.widgets.map(({model}) => [model.type, model.sharedModel.getSource()])")

    def comm_messages(self):
        """How many widget messages the page has sent to the kernel since ``sent`` was cleared."""
        return sum("comm_msg" in str(frame) for frame in self.sent)
