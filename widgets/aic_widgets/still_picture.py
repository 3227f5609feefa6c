"""A picture under the widget, for wherever the notebook is read without its kernel."""

from __future__ import annotations

import base64
import html
import threading
from collections.abc import Callable
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import DisplayHandle

from .background import Job

_PAUSE = 1.0  # seconds without an edit, after which the picture is drawn again

# Above the picture, JupyterLab would say "model not found" for the widget whose kernel is gone.
_NO_ERROR = (
    "<style>.jp-OutputArea-child:has(> .jupyter-widgets):has(+ * .aic-still):not(:has(.aic-widget))"
    "{display:none}</style>"
)


class StillPicture:
    """A second output that follows the widget. The page hides it for as long as it shows the widget itself.

    Parameters
    ----------
    key
        Ends the class name by which the widget finds this output.
    draw
        Gives a description of the widget, and its picture as PNG if there is one.
    """

    def __init__(self, key: str, draw: Callable[[], tuple[str, bytes | None]]) -> None:
        self._key, self._draw = key, draw
        self._handle: Any = None
        self._job: Job[None] | None = None
        self._stale = False
        self._drawing = threading.Lock()

    @property
    def displayed(self) -> bool:
        return self._handle is not None

    def bundle(self) -> dict[str, str]:
        """The picture as it is now, by MIME type."""
        text, picture = self._draw()
        data, content = {"text/plain": text}, f"<p>{html.escape(text)}</p>"
        if picture:
            data["image/png"] = base64.b64encode(picture).decode()
            content = f'<img alt="{html.escape(text)}" src="data:image/png;base64,{data["image/png"]}">'
        note = '<p style="color:gray"><small>A still picture. Run the cell for the live widget.</small></p>'
        return {**data, "text/html": f'<div class="aic-still aic-still-{self._key}">{content}{note}{_NO_ERROR}</div>'}

    def display(self) -> None:
        """Add the output to the running cell."""
        with self._drawing:
            self._handle, self._stale = self._handle or DisplayHandle(), False  # type: ignore[no-untyped-call]
            self._handle.display(self.bundle(), raw=True)

    def refresh(self) -> None:
        """Update the output once the edits pause."""

        def later(job: Job[None]) -> None:
            job.pause(_PAUSE)
            self.flush()

        if self.displayed:
            self.close()
            self._stale, self._job = True, Job(later)
            self._job.start()

    def flush(self) -> None:
        """Update the output now, if it is out of date."""
        with self._drawing:
            if self._stale:
                self._stale = False
                self._handle.update(self.bundle(), raw=True)

    def after_cell(self, flush: Callable[[], None]) -> None:
        """Call ``flush`` when the running cell ends, since a notebook that is run unattended is saved right then."""
        shell: Any = get_ipython()

        def once() -> None:
            shell.events.unregister("post_execute", once)
            flush()

        if shell and self.displayed:
            shell.events.register("post_execute", once)

    def close(self) -> None:
        if self._job:
            self._job.dropped = True
