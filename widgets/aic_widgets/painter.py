"""The scheduler that keeps the browser's picture in step with a document and its clustering."""

from __future__ import annotations

import threading
from collections.abc import Callable

from aic_graph import Hierarchy
from aic_graph.frontend import unmerged

from .background import Job, Superseded
from .clustering import Clustering, Outcome
from .editing.document import Document
from .viewers import Viewers
from .views import Json
from .views.clusters import clusters_view, cuts_view, status_view
from .views.folding import Folding
from .views.graph import graph_view, serialiser_of
from .views.groups import GroupColours
from .views.layout import CanvasLayout, is_large, lay_out, needs_groups
from .views.options import ViewOptions

_SHORT_WAIT = 1.0  # seconds that a first layout waits for the clusters, to keep them together
_PROGRESS_INTERVAL = 0.25  # seconds
_GROUPS_PAUSE = 0.08  # seconds that the outlines are given to reach the screen, before the groups compete with them
_CUTS_PAUSE = 0.15  # seconds without an edit, after which the slider's outlines are worth drawing


class Painter:
    """Draws one document at a time in the background: the graph at once, then the progress, then the clusters.

    Parameters
    ----------
    send
        Takes views by name, to send to the browser together.
    viewers
        The clustering is dropped when they have all gone.
    drawn
        Called when `layout` is new.
    """

    def __init__(self, send: Callable[[dict[str, Json]], None], viewers: Viewers, drawn: Callable[[], None]) -> None:
        self._send, self._viewers, self._drawn = send, viewers, drawn
        self.serial = 0
        """Counts the calls of `show`. Every view carries it."""
        self.revision = 0
        """Counts the clusterings. Every view carries it too."""
        self.layout: CanvasLayout | None = None
        """What the canvas shows."""
        self.colours = GroupColours()
        self._clustering: Clustering | None = None
        self._job: Job[None] | None = None
        self._graph: Json = {}
        self._publishing = threading.RLock()
        self._outlining = threading.Lock()

    def show(self, document: Document, clustering: Clustering, options: ViewOptions) -> None:
        """Start drawing. From here on, nothing that was under way can reach the browser."""
        self._viewers.expect()
        with self._publishing:
            if self._job:
                self._job.dropped = True
            if clustering is not self._clustering:
                if self._clustering:
                    self._clustering.drop()
                self.revision += 1
            self.serial += 1
            self._clustering, self._graph = clustering, {}
            self._job = job = Job(lambda job: self._paint(job, document, clustering, options))
        job.start()

    def wait(self, seconds: float) -> None:
        """Wait until the drawing is finished, or for that long."""
        if self._job:
            self._job.ended(seconds)

    def close(self) -> None:
        if self._job and self._clustering:
            self._job.dropped = True
            self._clustering.drop()

    def _paint(self, job: Job[None], document: Document, clustering: Clustering, options: ViewOptions) -> None:
        try:
            if not clustering.outcome() and not clustering.estimate:
                at_once = document.placed or is_large(document) or not job.threaded
                if at_once or not clustering.job.start().ended(_SHORT_WAIT):
                    self._draw_graph(job, document, options, None)
            if not job.threaded:
                self._publish(job, status=status_view(clustering, None))
            clustering.job.start()
            shown = None
            while not (outcome := clustering.outcome(0 if clustering.estimate is not shown else _PROGRESS_INTERVAL)):
                job.check()
                if not self._viewers.present:
                    return clustering.drop()
                if (estimate := clustering.estimate) and estimate is not shown:
                    self._draw_clusters(job, document, options, estimate, lambda: status_view(clustering, None))
                    shown = estimate
                self._publish(job, status=status_view(clustering, None))
            job.check()
            hierarchy = outcome.hierarchy or unmerged(document.source)
            self._draw_clusters(job, document, options, hierarchy, lambda: status_view(clustering, outcome))
        except Superseded:
            pass
        except Exception as error:
            self._publish(job, clusters={}, groups={}, status=status_view(clustering, Outcome("failed", None, error)))

    def _draw_graph(
        self, job: Job[None], document: Document, options: ViewOptions, hierarchy: Hierarchy | None
    ) -> CanvasLayout:
        layout = lay_out(document, options, hierarchy, self.layout)
        graph = graph_view(document, layout)
        with self._publishing:
            job.check()
            if graph != self._graph:
                self._publish(job, graph={**graph, "refit": bool(self._graph) and not document.placed})
            self.layout, self._graph = layout, graph
        if job.threaded and not hierarchy:
            self._drawn()
        return layout

    def _draw_clusters(
        self, job: Job[None], document: Document, options: ViewOptions, hierarchy: Hierarchy, status: Callable[[], Json]
    ) -> None:
        """Send the outlines, then the groups, then the slider's outlines: what is quickest to find comes first."""
        if needs_groups(document, options):
            self.colours.follow(document, hierarchy)
        layout = self._draw_graph(job, document, options, hierarchy)
        folding = Folding(layout, options.folded)
        clusters = clusters_view(layout, folding)
        self._publish(job, clusters=clusters, status=status())

        job.pause(_GROUPS_PAUSE)
        groups = self.colours.follow(document, hierarchy)
        self._publish(job, groups={"groups": serialiser_of(document).groups(groups)})
        self._drawn()

        if clusters["selective"]:
            job.pause(_CUTS_PAUSE)
            with self._outlining:
                job.check()
                self._publish(job, cuts=cuts_view(layout, folding))

    def _publish(self, job: Job[None], **views: Json) -> None:
        with self._publishing:
            job.check()
            stamp = {"serial": self.serial, "revision": self.revision}
            self._send({name: view | stamp for name, view in views.items()})
