"""What both widgets are: a document and its clustering, with the browser's questions about them."""

from __future__ import annotations

import inspect
import os
import threading
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import anywidget
import traitlets
from IPython.display import display

from aic_graph import AICError, AICWarning, Hierarchy, InputError
from aic_graph.frontend import checked_gamma, counted, suggestion

from .background import Check
from .clustering import Clustering
from .editing.document import Document, Places
from .messages import Dispatcher, Handler
from .painter import Painter
from .still_picture import StillPicture
from .viewers import Viewers
from .views import Json
from .views.beliefs import beliefs_view, marginals_view
from .views.layout import is_large, whole_scene
from .views.options import ViewOptions
from .views.pictures import picture, small_picture
from .views.selection import explanation_view, shared_view
from .views.theory import curve_view, fuse_view

_STATIC = Path(__file__).parent / "static"
_SHORT_WAIT = 0.5  # seconds to wait for clusters that would help
PICTURE_WAIT = 3.0  # seconds that the still picture waits for them, while the widget is already on the page
_LEAST_ROOM = 100.0  # pixels; a canvas that is smaller still is laid out as if it had this much
_LOADING = 12.0  # seconds that a page may take to show a displayed widget


class Explorer(anywidget.AnyWidget):
    """The base of `Workbench` and `HierarchyView`."""

    _esm = (_STATIC / "widget.js").read_text(encoding="utf-8")
    _css = (_STATIC / "widget.css").read_text(encoding="utf-8")

    gamma = traitlets.Any(None, help="Moves the slider, in bits; None shows all levels.").tag(sync=True)

    # Only the kernel writes these. browser/shared/types.js describes them.
    _status: traitlets.Dict[str, Any] = traitlets.Dict().tag(sync=True)
    _graph: traitlets.Dict[str, Any] = traitlets.Dict().tag(sync=True)
    _clusters: traitlets.Dict[str, Any] = traitlets.Dict().tag(sync=True)
    _cuts: traitlets.Dict[str, Any] = traitlets.Dict().tag(sync=True)
    _groups: traitlets.Dict[str, Any] = traitlets.Dict().tag(sync=True)
    _opening: traitlets.Dict[str, Any] = traitlets.Dict().tag(sync=True)

    def __init__(self, clustering: Clustering, **options: Any) -> None:
        for option in options.keys() - self.class_trait_names():  # traitlets would ignore a misspelt `path`
            known = inspect.signature(type(self).__init__).parameters.keys() - {"self", "options"}
            raise InputError(f"{type(self).__name__} has no option {option!r}. {suggestion(option, sorted(known))}")
        document, key = clustering.document, os.urandom(8).hex()
        self._document, self._clustering = document, clustering
        self._options = ViewOptions()
        self._editing = threading.RLock()  # JupyterLab delivers messages on another thread than it runs cells
        self._viewers = Viewers()
        self._still_picture = StillPicture(key, self._draw_still)
        self._painter = Painter(self._send_views, self._viewers, self._still_picture.refresh)
        self._dispatcher = Dispatcher(self._commands(), self._questions(), self._send_reply)
        opening = {"still": key, "title": document.source.name, "size": len(document.ids)}
        super().__init__(_opening=opening, **options)
        self.on_msg(self._receive)
        self._show()

    @property
    def hierarchy(self) -> Hierarchy:
        """The hierarchy of the current model. It waits for the clustering, and starts it again if it was cancelled.

        Raises
        ------
        BudgetExceeded
            If the exact hierarchy is out of reach, and no other method was asked for.
        """
        while True:
            with self._editing:
                self._viewers.expect()
                if self._clustering.abandoned:
                    self._show(clustering=self._clustering.again())
                if self._clustering.job.start().ended():
                    for message in self._clustering.warnings:
                        warnings.warn(message, AICWarning, stacklevel=2)
                    return self._presented(self._clustering.job.future.result())
            self._clustering.job.ended(_SHORT_WAIT)

    def save_picture(
        self, path: str | os.PathLike[str], gamma: float | None = None, *, dendrogram: bool = False
    ) -> None:
        """Write the graph with its clusters, or the dendrogram, to a ``.png``, ``.svg`` or ``.pdf`` file.

        Parameters
        ----------
        path
            The file to write. Its ending decides the format.
        gamma
            Show the clusters at this threshold, in bits. The default shows all levels, nested.
        dendrogram
            Whether to draw the dendrogram in place of the graph.
        """
        hierarchy, suffix = self.hierarchy, Path(path).suffix[1:].lower()
        Path(path).write_bytes(self._draw(hierarchy, suffix, gamma, dendrogram))

    def close(self) -> None:
        """Stop the background work, and remove the widget from the page."""
        if hasattr(self, "_dispatcher"):  # a constructor that raised may leave none
            self._painter.close()
            self._dispatcher.close()
            self._still_picture.close()
        super().close()

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {counted(len(self._document.ids), 'variable')}>"

    def _ipython_display_(self) -> None:
        """The live widget at once, and then its still picture as an output of its own."""
        self._viewers.expect(_LOADING)
        if bundle := super()._repr_mimebundle_():
            # Where the widget cannot be shown, nothing takes its place: that would never be updated.
            display({**bundle[0], "text/plain": "", "text/html": ""}, metadata=bundle[1], raw=True)  # type: ignore[no-untyped-call]
        self._settle(PICTURE_WAIT)
        self._still_picture.display()

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]] | None:
        """For hosts that take one output: the live widget, with a picture of it as it is now."""
        self._viewers.expect(_LOADING)
        self._settle(_SHORT_WAIT)
        bundle = super()._repr_mimebundle_(**options)
        if bundle and (png := self._still_picture.bundle().get("image/png")):
            bundle[0]["image/png"] = png
        return bundle

    @traitlets.validate("gamma")
    def _checked_gamma(self, proposal: Any) -> float | None:
        return None if proposal.value is None else min(max(checked_gamma(proposal.value), 0.0), 1e300)

    def _commands(self) -> dict[str, Handler]:
        return {
            "join": self._join,
            "leave": self._viewers.leave,
            "cancel": lambda: self._clustering.stop(),
            "fold": self._fold,
            "look": self._look,
            "bars": lambda shown, nodes=None: self._show(options=self._options.with_bars(shown, nodes)),
            "resize": self._resize,
            "move": self._move,
        }

    def _questions(self) -> dict[str, Handler]:
        return {
            "beliefs": lambda check, nodes: beliefs_view(self._document, nodes, check),
            "marginals": lambda check, nodes: marginals_view(self._document, nodes, check),
            "shared": self._shared,
            "explain": lambda check, nodes: explanation_view(self._document, self._required(), nodes, check),
            "curve": lambda check: curve_view(self._required()),
            "fuse": lambda check, step: fuse_view(self._document, self._required(), step, check),
            "picture": self._picture,
            "page": lambda check: {"content": self._pinned().apply_layout(self._required()).to_html().encode()},
            "still": lambda check: self._flush_still(_SHORT_WAIT),
        }

    def _receive(self, _: object, message: Json, buffers: list[memoryview]) -> None:
        with self._editing:
            self._dispatcher.handle(message, buffers)

    def _send_reply(self, reply: Json, buffers: list[bytes]) -> None:
        self.send({**reply, "serial": self._painter.serial}, buffers)

    def _send_views(self, views: dict[str, Json]) -> None:
        with self.hold_sync():
            for name, view in views.items():
                self.set_trait(f"_{name}", view)

    def _show(
        self, document: Document | None = None, clustering: Clustering | None = None, options: ViewOptions | None = None
    ) -> None:
        """Draw again, with whatever is given in place of the present one."""
        self._document, self._options = document or self._document, options or self._options
        self._clustering = clustering or self._clustering
        if self._clustering.job.dropped:
            self._clustering = self._clustering.again()
        self._painter.show(self._document, self._clustering, self._options)

    def _join(self, view: str) -> None:
        self._viewers.join(view)
        if self._clustering.job.dropped:
            self._show()

    def _fold(self, clusters: list[list[int]] | None, folded: bool) -> None:
        """Collapse or expand some clusters. None means those that are collapsed."""
        before = self._options.folded
        named = before if clusters is None else frozenset(map(frozenset, clusters))
        self._show(options=replace(self._options, folded=before | named if folded else before - named))

    def _look(self, within: list[int] | None, overview: bool) -> None:
        """Show some variables or everything. With ``overview``, some variables are shown as groups only if need be."""
        self._show(options=self._options.looking_at(within or (), None if within and overview else overview))

    def _resize(self, width: float, height: float) -> None:
        """Lay the graph out for the room that a browser has for it."""
        canvas = max(_LEAST_ROOM, round(width)), max(_LEAST_ROOM, round(height))
        if not self._options.suits(canvas):
            self._show(options=replace(self._options, canvas=canvas, places={}))

    def _move(self, places: Places, gesture: str | None = None) -> None:
        """Move variables in the model, or only in the picture if that has a layout of its own."""
        layout = self._painter.layout
        if layout and layout.has_own_places:
            across, down = layout.stretch or (1, 1)
            moved = {node: (x * across, y * down) for node, x, y in places}
            self._show(options=replace(self._options, places=self._options.places | moved))
        else:
            self._move_variables(places, gesture)

    def _move_variables(self, places: Places, gesture: str | None) -> None:
        self._show(self._pinned().moved_by_id(places))

    def _shared(self, check: Check, nodes: list[int]) -> Json:
        document, clustering = self._document, self._clustering
        hierarchy = clustering.best(_SHORT_WAIT if len(nodes) > 2 else 0)  # it may hold the MMI already
        return shared_view(
            document, hierarchy if clustering.document.has_same_hierarchy(document) else None, nodes, check
        )

    def _picture(self, check: Check, suffix: str, gamma: float | None, dendrogram: bool) -> Json:
        return {"content": self._draw(self._found(), suffix, gamma, dendrogram)}

    def _draw(self, hierarchy: Hierarchy | None, suffix: str, gamma: float | None, dendrogram: bool) -> bytes:
        layout = self._painter.layout
        return picture(self._pinned(), layout, self._options, hierarchy, suffix, gamma, dendrogram=dendrogram)

    def _found(self) -> Hierarchy | None:
        """The levels of the current model, if there are any to show."""
        with self._editing:
            hierarchy = self._clustering.best()
            return hierarchy and self._presented(hierarchy)

    def _presented(self, hierarchy: Hierarchy) -> Hierarchy:
        """The hierarchy with the present labels and positions, and with the colours that its groups have here."""
        self._painter.colours.follow(self._document, hierarchy)
        return self._document.apply_layout(hierarchy)

    def _required(self) -> Hierarchy:
        if hierarchy := self._found():
            return hierarchy
        raise InputError("The clustering has not ended yet.")

    def _pinned(self) -> Document:
        """The document with every variable fixed where it is drawn, if the canvas shows them all."""
        document, layout = self._document, self._painter.layout
        if document.placed:
            return document
        if layout and layout.document is document and layout.part == "whole":
            return document.moved(layout.plain.positions)
        if is_large(document):
            return document
        return document.moved(whole_scene(document, self._found(), self._options.canvas).positions)

    def _keep_whole_graph(self) -> None:
        """Show the whole graph from the next drawing on, however large it grows."""
        if self._options.within or self._options.overview:
            self._options = self._options.looking_at((), overview=False)
        self._options = replace(self._options, overview=False)

    def _settle(self, seconds: float) -> None:
        """Wait for the clusters of a small model to be drawn. Those of a large one would take too long."""
        if not is_large(self._document):
            self._painter.wait(seconds)

    def _flush_still(self, seconds: float) -> None:
        if self._still_picture.displayed:
            self._settle(seconds)
            self._still_picture.flush()

    def _draw_still(self) -> tuple[str, bytes | None]:
        layout = self._painter.layout
        try:
            if layout and layout.found:
                self._painter.colours.follow(layout.document, layout.found)
            return repr(self), small_picture(self._document, layout, self.gamma)
        except AICError:  # the live widget says why it cannot be drawn
            return repr(self), None
