import json
import queue
import time

import pytest

from aic_widgets import Workbench, clustering

PATIENCE = 60  # seconds; only a failure takes this long


class Client:
    """Stands in for the browser: it sends a widget the same messages, and reads the same traits."""

    def __init__(self, widget):
        self.widget, self._replies = widget, queue.Queue()
        widget.send = lambda reply, buffers: self._replies.put(
            (json.loads(json.dumps(reply, allow_nan=False)), buffers)
        )
        self.do("join", view="test")

    def ask(self, command, /, content=None, **arguments):
        """The reply's result with any bytes as ``content``, or else ``{"error": …}``."""
        message = {"view": "test", "id": 0, "name": command, "arguments": arguments}
        self.widget._handle_custom_msg(message, [] if content is None else [memoryview(content)])
        reply, buffers = self._replies.get(timeout=PATIENCE)
        return {**reply["result"], "content": buffers[0] if buffers else None} if "result" in reply else reply

    def do(self, command, /, **arguments):
        result = self.ask(command, **arguments)
        assert "error" not in result, result
        return result

    def id(self, name):
        return self.widget._document.id_of[name]

    def saving(self):
        """Wait for the edits to be written, and return what the browser is then told about saving."""
        deadline = time.monotonic() + PATIENCE
        while self.widget._autosaver.busy:
            assert time.monotonic() < deadline
            time.sleep(0.005)
        self.widget._send_editor()
        return self.widget._editor["saving"]

    def until(self, state, clusters=False):
        """Wait for the newest drawing to reach a state, and return what the browser then has."""
        widget, deadline = self.widget, time.monotonic() + PATIENCE

        def reached():
            views = [widget._status] if state == "working" and not clusters else [widget._status, widget._clusters]
            return (
                all(view.get("serial") == widget._painter.serial for view in views) and widget._status["state"] == state
            )

        while not reached():
            assert time.monotonic() < deadline, widget._status
            assert state == "failed" or widget._status.get("state") != "failed", widget._status
            time.sleep(0.005)
        view = {**widget._graph, **widget._clusters, "status": widget._status}
        return json.loads(json.dumps(view, allow_nan=False))


@pytest.fixture(autouse=True)
def notebook_folder(tmp_path, monkeypatch):
    """Each test has a working directory of its own, since that is where a Workbench keeps its history."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def connect(monkeypatch):
    """Makes a client for a widget, or for a new Workbench with the given arguments."""
    clients = []
    monkeypatch.setattr(clustering, "_ESTIMATE_AFTER", 3600)  # or a busy machine would show an interim estimate

    def make(subject=None, **options):
        clients.append(Client(subject if hasattr(subject, "comm") else Workbench(subject, **options)))
        return clients[-1]

    yield make
    for client in clients:
        client.widget.close()
