"""The plain data that a picture is made of. Lengths are pixels, and y grows downwards."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray

from .._names import Name

if TYPE_CHECKING:
    from .tints import Tint

Point: TypeAlias = tuple[float, float]
Size: TypeAlias = tuple[float, float]
Floats: TypeAlias = NDArray[np.floating[Any]]
Indices: TypeAlias = NDArray[np.intp]
Shapes: TypeAlias = NDArray[np.object_]
Role: TypeAlias = Literal["variable", "hidden", "given", "group", "module", "rest"]
Style: TypeAlias = Literal["exact", "unproved", "sampled", "unsettled"]

FONT_SIZE = 14.0
"""The size of all text in pixels. Boxes fit it in DejaVu Sans, which is wider than most fonts."""
SMALLEST_SCALE = 10.05 / FONT_SIZE
"""A picture that is shown smaller than this has text under 10 pixels, which is hard to read."""
CORNER = 8.0
"""The radius of the corners of a variable's box."""
PADDING = 6.0
"""From a box to the innermost outline."""
STEP = 5.0
"""From one outline to the next."""
BAR_ROOM = 13.0
"""How much higher the box of a group is for its bar."""


@dataclass(frozen=True)
class Node:
    """The box of a variable, or of several in an `Overview`, centred on (x, y). Its label may have several lines."""

    name: Name
    label: str
    x: float
    y: float
    width: float
    height: float
    observed: bool
    role: Role = "variable"
    """``"hidden"`` and ``"given"`` are as in `Hierarchy`.

    An `Overview` has ``"group"``, ``"module"`` for any true cluster, and ``"rest"`` for what is left over.
    """
    members: tuple[Name, ...] = ()
    """The variables that the box stands for."""
    merge: int | None = None
    """In an `Overview`, the place in `Hierarchy.merges` of the module, or of the cluster round a grey box."""
    colour: str | None = None
    """The colour of a module's rim."""
    fill: str | None = None
    """The colour inside a module's rim."""
    group: int | None = None
    """The place in `Hierarchy.groups` of the group that the box is, or that its variable is in."""
    tint: Tint | None = None
    """The colours of that group. A group of one variable has none."""
    title: str | None = None
    """In an `Overview`, the name of the box on one line."""
    bar: tuple[float, float, float, float] | None = None
    """The left, top, width and height of the bar on which an `Overview` marks the clusters in a group."""

    @property
    def label_y(self) -> float:
        """The middle of the label, which lies above any `bar`."""
        return self.y if self.bar is None else self.y - BAR_ROOM / 2


@dataclass(frozen=True)
class Edge:
    """An edge between two of `Scene.nodes`, given by their places in that list."""

    source: int
    target: int
    points: list[Point]
    """A line from the rim of one box to the other, or to the base of the arrowhead."""
    head: list[Point]
    """The corners of the arrowhead, tip first; none if the graph is undirected."""
    bits: float | None
    """The mutual information of the two ends, or None if it is out of reach."""
    width: float
    exact: bool = True
    """False if `bits` is only a lower bound."""


@dataclass(frozen=True)
class Outline:
    """The area of one cluster. It is a block of the partition for ``until ≤ γ < gamma``."""

    merge: int
    """The place in `Hierarchy.merges` of the merge that forms it."""
    members: tuple[int, ...]
    """Places in `Scene.nodes`. In an overview of groups, they are the boxes that hold some of its variables."""
    gamma: float
    until: float | None
    """The γ at which it joins a larger cluster, or None if it never does."""
    exact: bool
    interval: tuple[float, float]
    rings: list[list[Point]]
    """Closed lines, to be filled as one path. Holes turn the other way, so either fill rule works."""
    colour: str
    fill: str
    sampled: bool = False
    standard_error: float = 0.0
    below_chance: bool = False
    module: bool = False
    """Whether it is one of `Hierarchy.modules`."""
    settled: bool = True
    """False if a sampled search for a better group inside it was cut short."""

    @property
    def style(self) -> Style:
        """The kind of line that tells what is known of the merge."""
        return style_of(self)


@dataclass(frozen=True)
class Tag:
    """A short text on a pill centred on (x, y): the name of a module, or the bits on an edge."""

    text: str
    x: float
    y: float
    width: float
    height: float
    colour: str
    """The colour of the text."""
    fill: str
    merge: int | None
    """The place in `Hierarchy.merges` of the module that it names. None on an edge."""
    leader: list[Point]
    """A line to its outline, if there was no room on that."""


class MergeLike(Protocol):
    """A merge, or a shape that stands for one."""

    @property
    def gamma(self) -> float: ...
    @property
    def exact(self) -> bool: ...
    @property
    def sampled(self) -> bool: ...
    @property
    def settled(self) -> bool: ...
    @property
    def standard_error(self) -> float: ...


def style_of(merge: MergeLike) -> Style:
    """What is known of a merge, which decides the kind of its line in every picture."""
    if not merge.settled:
        return "unsettled"
    return "sampled" if merge.sampled else "exact" if merge.exact else "unproved"


def error_bar(merge: MergeLike) -> tuple[float, float] | None:
    """Two standard errors to each side of γ. An unsettled merge has no bar, nor has one whose error is 0."""
    if style_of(merge) != "sampled" or not merge.standard_error:
        return None
    return merge.gamma - 2 * merge.standard_error, merge.gamma + 2 * merge.standard_error


def boxes(centres: Floats, sizes: Floats, margin: float = 0.0) -> Shapes:
    """The rectangles of the nodes, larger by ``margin`` on each side."""
    low, high = centres - sizes / 2 - margin, centres + sizes / 2 + margin
    return np.asarray(shapely.box(low[:, 0], low[:, 1], high[:, 0], high[:, 1]))


def rounded_boxes(centres: Floats, sizes: Floats, margin: float = 0.0) -> Shapes:
    """The boxes as they are drawn, larger by ``margin`` all round."""
    return shapely.buffer(boxes(centres, sizes, -CORNER), CORNER + margin, quad_segs=5)


def points(coordinates: Floats) -> list[Point]:
    """An array of coordinates as plain pairs, to a hundredth of a pixel."""
    return [(x, y) for x, y in np.round(coordinates, 2).tolist()]
