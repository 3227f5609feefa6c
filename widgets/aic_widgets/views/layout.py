"""Choosing the geometry for the canvas: the whole graph, an overview of its groups, or one of them opened."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from aic_graph import BayesianNetwork, Hierarchy, InputError, Source
from aic_graph.drawing import Node, Overview, Scene, default_scene
from aic_graph.frontend import MOST_ALWAYS_WHOLE, Name, counted

from ..editing.document import Document
from .bars import bar_sizes, has_distributions, stretch_for
from .options import Point, Size, ViewOptions

_LARGE = 80  # variables, above which a layout or a picture is too slow to wait for
_READABLE_SCALE = 0.75  # a picture that must shrink more than this to fit the canvas has text of about 10 pixels
_WORTHWHILE_GAIN = 1.15  # in the size of the text, for which belief bars get a layout of their own
_EVIDENCE_HEIGHT = 30.0  # pixels that the browser keeps free above belief bars, to name the evidence in
_MARGIN = 48.0  # pixels round the boxes, for the outlines

_serial_numbers = itertools.count(1)


@dataclass(frozen=True)
class CanvasLayout:
    """The geometry of a document under some options."""

    document: Document
    options: ViewOptions
    opened: Node | None
    """A box with the variables that are shown alone, if any are."""
    plain: Scene | Overview
    """The picture without belief bars."""
    drawn: Scene | Overview
    """The picture as the canvas shows it."""
    stretch: Point | None
    """With belief bars, the factors that take a position in `plain` to one in `drawn`."""
    rearranged: bool
    """Whether the bars needed a layout of their own. The `stretch` then only places the variables that are added."""
    found: Hierarchy | None
    """The hierarchy as the clustering gave it."""
    hierarchy: Hierarchy | None
    """The same, with the document's labels."""
    result: int
    """Changes when the hierarchy does."""
    arrangement: int
    """Changes when the user's options, and not an edit, have moved the boxes."""

    @property
    def part(self) -> Literal["whole", "overview", "opened"]:
        if isinstance(self.plain, Overview):
            return "overview"
        return "opened" if self.opened else "whole"

    @property
    def frame(self) -> str:
        """Changes when the whole picture does, so that the camera is fitted again."""
        return f"{self.document.frame} {self.part} {self.arrangement}"

    @property
    def has_own_places(self) -> bool:
        """Whether dragging a box changes only this picture, and leaves the model's positions alone."""
        return self.part == "opened" or self.rearranged


def is_large(document: Document) -> bool:
    return len(document.ids) > _LARGE


def needs_groups(document: Document, options: ViewOptions) -> bool:
    """Whether the picture may be an overview, which cannot be laid out before the groups are known."""
    if options.overview is None:
        return bool(options.within) or len(document.ids) > MOST_ALWAYS_WHOLE
    return options.overview


def lay_out(
    document: Document, options: ViewOptions, found: Hierarchy | None, last: CanvasLayout | None = None
) -> CanvasLayout:
    """The geometry to show. It keeps what it can of the ``last`` one, so that an edit does not shuffle the picture."""
    result = last.result if last and last.found is found else next(_serial_numbers)
    if last and last.document.frame != document.frame:
        last = None
    wants_whole = options.overview is False and not options.within
    if last and last.part != "whole" and found is None and last.options.within == options.within and not wants_whole:
        return last  # an overview or an opened part needs a hierarchy, so it stays until the next one is there
    alike = last if last and _arranged_alike(last, document, options) else None
    if alike and alike.document is document and alike.found is found and alike.options.places == options.places:
        return replace(alike, options=options)

    hierarchy = found and document.apply_layout(found)
    within = _opened_box(document, options, hierarchy, last)
    plain = _plain_picture(document, options, hierarchy, within, alike)
    layout = CanvasLayout(
        document=document,
        options=options,
        opened=within,
        plain=plain,
        drawn=plain,
        stretch=None,
        rearranged=False,
        found=found,
        hierarchy=hierarchy,
        result=result,
        arrangement=alike.arrangement if alike else next(_serial_numbers),
    )
    return _with_bars(layout, alike)


def whole_scene(document: Document, hierarchy: Hierarchy | None, canvas: Size) -> Scene:
    """Every variable, at its position in the model if it has one, and otherwise laid out for the canvas.

    The scene has no tints. The browser gets the groups later, so that they never hold up the outlines.
    """
    source = document.source
    if hierarchy is None and source.graph() is None:
        # Such a source is drawn on its Chow–Liu tree, which may be slow to find, so its boxes come first.
        source = unconnected(source.variables, source.positions, source.labels)
    return Scene(source, hierarchy, spread=document.loose, groups=False, fit=canvas)


def unconnected(names: Iterable[Name], positions: Mapping[Name, Point], labels: Mapping[Name, str]) -> Source:
    """A network of constants with no edges, which is all that the library needs to lay out and outline some boxes."""
    return BayesianNetwork({name: [1.0] for name in names}).with_positions(positions).with_labels(labels)


def _arranged_alike(last: CanvasLayout, document: Document, options: ViewOptions) -> bool:
    """Whether the options that decide where the boxes go are still those of the last layout."""
    before = last.options
    same_part = before.within == options.within and (
        before.overview == options.overview or (last.part == "whole" and options.overview is False)
    )
    same_bars = (before.bars_by_default, before.bar_exceptions) == (options.bars_by_default, options.bar_exceptions)
    canvas_matters = not document.placed or last.part != "whole" or last.stretch is not None
    return same_part and same_bars and (before.canvas == options.canvas or not canvas_matters)


def _opened_box(
    document: Document, options: ViewOptions, hierarchy: Hierarchy | None, last: CanvasLayout | None
) -> Node | None:
    """A box with the variables that are open. They stay open after an edit that leaves them no group or cluster."""
    members = tuple(name for name, node in document.id_of.items() if node in options.within)
    if hierarchy is None or not members:
        return None
    boxes = last.plain.nodes if last and last.part == "overview" else []
    title = next((box.title for box in boxes if set(box.members) == set(members)), None)
    if title is None and last and last.options.within == options.within:
        title = last.plain.title
    try:
        title = title or hierarchy.name_of(members)
    except InputError:
        title = counted(len(members), "variable")
    return Node(frozenset(members), title, 0, 0, 0, 0, False, members=members, title=title)


def _plain_picture(
    document: Document,
    options: ViewOptions,
    hierarchy: Hierarchy | None,
    within: Node | None,
    last: CanvasLayout | None,
) -> Scene | Overview:
    if hierarchy and within and last and last.part == "opened":
        places = {} if last.stretch else _by_name(document, options.places)
        kept = _carried_over(last.plain, last.document, document) | places
        return Scene(document.source, hierarchy, kept, within=within, groups=False, fit=options.canvas)
    if hierarchy and (within or (hierarchy.merges and needs_groups(document, options))):
        stays_overview = last and last.part == "overview"
        overview = True if stays_overview else options.overview
        picture = default_scene(hierarchy, within=within, overview=overview, fit=options.canvas)
        if within or isinstance(picture, Overview):
            return picture
    return whole_scene(document, hierarchy, options.canvas)


def _with_bars(layout: CanvasLayout, last: CanvasLayout | None) -> CanvasLayout:
    """Make room for belief bars by stretching the picture, or by a new layout if the stretched one is too small."""
    document, options, plain, within = layout.document, layout.options, layout.plain, layout.opened
    if isinstance(plain, Overview) or not has_distributions(document.source):
        return layout
    barred = [node.name for node in plain.nodes if options.has_bars(document.id_of[node.name])]
    if not barred:
        return layout
    sizes, source = bar_sizes(document.source, barred), plain.model.with_positions(None)
    canvas = options.canvas[0], options.canvas[1] - _EVIDENCE_HEIGHT

    def scene(positions: Mapping[Name, Point] | None) -> Scene:
        return Scene(source, layout.hierarchy, positions, within=within, sizes=sizes, groups=False, fit=canvas)

    def stretched(stretch: Point) -> dict[Name, Point]:
        return {node.name: (node.x * stretch[0], node.y * stretch[1]) for node in plain.nodes}

    if last and last.stretch and (document.placed or within):
        positions = stretched(last.stretch)
        if last.has_own_places:
            positions |= _carried_over(last.drawn, last.document, document) | _by_name(document, options.places)
        return replace(layout, drawn=scene(positions), stretch=last.stretch, rearranged=last.rearranged)

    stretch = stretch_for(plain.nodes, sizes)
    usual = scene(stretched(stretch))
    scale = _scale(usual, canvas)
    if scale < _READABLE_SCALE and _scale(own := scene(None), canvas) > _WORTHWHILE_GAIN * scale:
        positions = own.positions | _by_name(document, options.places)
        (width, height), (plain_width, plain_height) = _extent(own), _extent(plain)
        stretch = width / plain_width, height / plain_height
        return replace(layout, drawn=scene(positions), stretch=stretch, rearranged=True)
    return replace(layout, drawn=usual, stretch=stretch)


def _carried_over(picture: Scene | Overview, before: Document, now: Document) -> dict[Name, Point]:
    """The positions in a picture of an earlier document, under the names that its variables have now."""
    return _by_name(now, {before.id_of[node.name]: (node.x, node.y) for node in picture.nodes})


def _by_name(document: Document, places: Mapping[int, Point]) -> dict[Name, Point]:
    return {name: places[node] for name, node in document.id_of.items() if node in places}


def _extent(scene: Scene) -> Size:
    """The width and height of the boxes with a margin. Unlike `Scene.bounds`, this needs no outlines."""
    left, right = min(n.x - n.width / 2 for n in scene.nodes), max(n.x + n.width / 2 for n in scene.nodes)
    top, bottom = min(n.y - n.height / 2 for n in scene.nodes), max(n.y + n.height / 2 for n in scene.nodes)
    return right - left + _MARGIN, bottom - top + _MARGIN


def _scale(scene: Scene, canvas: Size) -> float:
    """The scale at which a scene just fits a canvas."""
    width, height = _extent(scene)
    return min(canvas[0] / width, canvas[1] / height)
