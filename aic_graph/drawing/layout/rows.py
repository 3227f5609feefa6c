"""From rough positions to rows of boxes, improved by moving one node at a time."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np
from numpy.typing import NDArray

from ..shapes import Floats, Indices

# What each fault costs, beside the stress.
_CROSSING = 3.5
_CLUSTERS_CROSSING = 20.0  # more, for two edges inside clusters that share no variable
_THROUGH_NODE = 3.5
_OVERLAP = 20.0
_SLANT = 0.3  # an edge that is not vertical
_INTRUSION = 2.2  # an outsider among the members of a cluster
_UPWARD = 1.2  # an arrow that does not point down
_OVERHANG = 12.0  # for each unit by which a box sticks out of the page

_SHIFTS = np.array(
    [-3, -2.5, -2, -1.6, -1.25, -1, -0.75, -0.5, -0.3, -0.12, 0, 0.12, 0.3, 0.5, 0.75, 1, 1.25, 1.6, 2, 2.5, 3]
)
"""How far along its row, or a row near it, a node may move in one step."""
_HALF_HEIGHT = 0.25  # of a box, as a share of the distance between rows
_HEAT = 1.8  # the temperature at which the annealing starts, in units of cost
_MARGIN = 0.6  # how far outside a cluster an outsider still crowds it
_COMPASS = np.array([np.cos(np.arange(8) * np.pi / 4), np.sin(np.arange(8) * np.pi / 4)])


@dataclass(frozen=True)
class Rows:
    """A connected graph to arrange. The unit is the usual distance between neighbours."""

    edges: Indices
    directed: bool
    all_downward: bool
    """Whether every arrow must point down. Otherwise one that does not is only a fault."""
    half_span: float
    """How far from x = 0 the boxes should reach."""
    pitch: float
    """From one row to the next."""
    half_width: Floats
    """Half the width of each box."""
    apart: Floats
    """The least distance between the centres of two nodes in one row."""
    distance: Floats
    """How far apart each two nodes should be."""
    weight: Floats
    """How much an error in each of those distances counts."""
    member: NDArray[np.bool_]
    """Whether each node (row) is in each cluster (column)."""
    row_count: int | None = None
    """If given, only so many rows are used, from y = 0 down, and no box reaches beyond `half_span`."""

    def best_of(self, starts: list[Floats], work: float) -> Floats:
        """The best arrangement found from some starts. The more ``work`` a graph is, the fewer are improved.

        The work is the number of nodes plus half the number of edges. One sweep takes time in its square.
        """
        if work <= 1000:
            starts = sorted(starts, key=self.cost)[: max(1, min(len(self.member) // 2, int(400 / work)))]
            starts = sorted((self.improved(at, 1) for at in starts), key=self.cost)[: 2 if work <= 70 else 1]
        if work <= 500:
            sweeps = int(np.clip(min(len(self.member) / 2, 2000 / work), 3, 10))
            return min((self.improved(at, sweeps) for at in starts), key=self.cost)
        return starts[0]

    def snapped(self, rough: Floats) -> Floats:
        """The nearest arrangement in rows with no overlap, and if `all_downward`, every arrow pointing down."""
        x = rough[:, 0] - (rough[:, 0].min() + rough[:, 0].max()) / 2
        squeeze = min(1.0, self.half_span / (abs(x) + self.half_width).max())
        rows = rough[:, 1] / self.pitch / min(squeeze**0.5, 1.3 * squeeze)  # what is narrower needs more rows
        phase = np.angle(np.exp(2j * np.pi * rows).sum()) / (2 * np.pi)
        at = np.column_stack([x * squeeze, self.pitch * np.round(rows - phase)])
        tails, heads = self.edges.T
        while self.all_downward and (at[heads, 1] <= at[tails, 1]).any():
            np.maximum.at(at[:, 1], heads, at[tails, 1] + self.pitch)
        return self.separated(at)

    def improved(self, start: Floats, sweeps: int) -> Floats:
        """The best arrangement met in ``sweeps`` rounds of annealing, in which each node moves once."""
        best, least, at = start, self.cost(start), start.copy()
        random = np.random.default_rng(0)
        for sweep in range(sweeps):
            left = max(0.0, 1 - (sweep + 1) / max(1, sweeps - 1))
            for v in random.permutation(len(at)).tolist():
                places = self._places(at, v)
                # An overlap is cheap at first, so that a node can push into a full row.
                costs = self._costs(at, v, places, _OVERLAP * (1 - 0.8 * left))
                at[v] = places[(costs - _HEAT * left * random.gumbel(size=len(costs))).argmin()]
            at = self.separated(at)
            if (cost := self.cost(at)) < least:
                best, least = at.copy(), cost
        return best

    def cost(self, at: Floats) -> float:
        """The stress of an arrangement, and the price of its faults."""
        x, y = at.T
        a, b = self.edges.T
        total = (self.weight * (np.hypot(x - x[:, None], y - y[:, None]) - self.distance) ** 2).sum() / 2
        ends = x[a, None], y[a, None], x[b, None], y[b, None]
        total += (_crosses(*ends, x[a], y[a], x[b], y[b]) * self._crossing_price).sum() / 2
        total += _THROUGH_NODE * (self._hits(*ends, x, y, self.half_width).sum() - 2 * len(a))
        total += _UPWARD * self.directed * (y[b] <= y[a]).sum()
        total += _OVERHANG * np.maximum(abs(x) + self.half_width - self.half_span, 0).sum()
        along = at @ _COMPASS
        for inside in self.member.T:
            total += _intrusion(along[inside].max(axis=0) - along[~inside]).sum()
        return float(total + _SLANT * np.sqrt(abs(x[a] - x[b])).sum())

    @cached_property
    def _crossing_price(self) -> Floats:
        """What it costs if each two edges cross."""
        inside = (self.member[self.edges[:, 0]] & self.member[self.edges[:, 1]]).astype(np.float32)
        shared = inside @ inside.T
        own = inside.sum(axis=1)
        rivals = (own[:, None] > shared) & (own > shared)
        # In a dense graph an edge crosses many others wherever it lies, and crossings would swamp the rest.
        density = max(1.0, len(self.edges) / len(self.member) / 1.5)
        return np.asarray((_CROSSING + _CLUSTERS_CROSSING * rivals) / density**3, np.float32)

    def _places(self, at: Floats, v: int) -> Floats:
        """Where node ``v`` may move: a little to either side, or in line with its neighbours, in a nearby row."""
        tails, heads = self.edges.T
        parents, children = at[tails[heads == v]], at[heads[tails == v]]
        rows = at[v, 1] + self.pitch * np.arange(-2, 3)
        if self.all_downward:
            rows = rows[(rows > parents[:, 1].max(initial=-np.inf)) & (rows < children[:, 1].min(initial=np.inf))]
        if self.row_count is not None:
            rows = rows[[row == at[v, 1] or self._has_room(at, v, row) for row in rows]]
        aligned = [each[:, 0].mean() for each in (parents, children) if len(each) > 1]
        xs = np.concatenate([at[v, 0] + _SHIFTS, parents[:3, 0], children[:3, 0], aligned])
        return np.column_stack([np.tile(xs, len(rows)), np.repeat(rows, len(xs))])

    def _has_room(self, at: Floats, v: int, row: float) -> bool:
        """Whether a row is one of those that may be used, and is still short enough for node ``v`` to join it."""
        if self.row_count is None or not 0 <= row < self.row_count * self.pitch:
            return False
        nodes = np.append(np.flatnonzero(at[:, 1] == row), v)
        nodes = nodes[at[nodes, 0].argsort(kind="stable")]
        length = self.apart[nodes[:-1], nodes[1:]].sum() + self.half_width[nodes[[0, -1]]].sum()
        return bool(length <= 2 * self.half_span)

    def _costs(self, at: Floats, v: int, places: Floats, overlap: float) -> Floats:
        """The part of `cost` that depends on node ``v``, at each of the places."""
        x, y = at.T.astype(np.float32)
        px, py = places.T.astype(np.float32)[:, :, None]
        dx, dy = abs(px - x), py - y
        costs = (np.sqrt(dx * dx + dy * dy) - self.distance[v]) ** 2 @ self.weight[v]
        costs += overlap * (np.maximum(self.apart[v] - dx, 0) * (dy == 0)).sum(axis=1)

        a, b = self.edges.T
        own = (a == v) | (b == v)
        ends = (a + b - v)[own]
        costs += _SLANT * np.sqrt(dx[:, ends]).sum(axis=1)
        costs += _UPWARD * self.directed * (dy[:, ends] * np.where(b[own] == v, 1, -1) <= 0).sum(axis=1)
        costs += _OVERHANG * np.maximum(abs(places[:, 0]) + self.half_width[v] - self.half_span, 0)

        # Only what lies near the node and its neighbours can be hit. Each bit of a node's code is for one side
        # of that area, and an edge whose ends lie beyond the same side is far.
        reach = np.concatenate([places, at[ends]])
        (left, top), (right, bottom) = reach.min(axis=0), reach.max(axis=0)
        side = (x < left - 1) * 1 + (x > right + 1) * 2 + (y < top) * 4 + (y > bottom) * 8
        near = ~own & (side[a] & side[b] == 0)
        others = x[a[near]], y[a[near]], x[b[near]], y[b[near]]
        costs += _THROUGH_NODE * self._hits(*others, px, py, self.half_width[v]).sum(axis=1)

        mine = px[:, :, None], py[:, :, None], x[ends, None], y[ends, None]
        costs += (_crosses(*mine, *others) * self._crossing_price[own][:, near]).sum(axis=(1, 2))
        side[v] = 1
        close = side == 0
        costs += _THROUGH_NODE * self._hits(*mine, x[close], y[close], self.half_width[close]).sum(axis=(1, 2))
        return np.asarray(costs + self._intrusions(at, v, places))

    def _intrusions(self, at: Floats, v: int, places: Floats) -> Floats:
        """The price of outsiders within the octagon round a cluster, with node ``v`` at each of the places."""
        along, moved = (at @ _COMPASS).astype(np.float32), (places @ _COMPASS).astype(np.float32)
        along[v] = -np.inf
        rims = np.where(self.member.T[:, :, None], along, -np.inf).max(axis=1)
        costs = _intrusion(rims[~self.member[v]] - moved[:, None]).sum(axis=1)
        for cluster in np.flatnonzero(self.member[v]):
            rim = np.maximum(rims[cluster], moved)
            outsiders = along[~self.member[:, cluster] & (along < rim.max(axis=0) + _MARGIN).all(axis=1)]
            costs += _intrusion(rim[:, None] - outsiders).sum(axis=1)
        return np.asarray(costs)

    def _hits(
        self, ax: Floats, ay: Floats, bx: Floats, by: Floats, x: Floats, y: Floats, half: Floats
    ) -> NDArray[np.bool_]:
        """Whether segment ab meets the box centred on (x, y)."""
        ux, uy, wx, wy = (bx - ax) / 2, (by - ay) / 2, x - (ax + bx) / 2, y - (ay + by) / 2
        half_height = _HALF_HEIGHT * self.pitch
        on_line = abs(ux * wy - uy * wx) < abs(uy) * half + abs(ux) * half_height
        return on_line & (abs(wx) < abs(ux) + half) & (abs(wy) < abs(uy) + half_height)

    def separated(self, at: Floats) -> Floats:
        """Each row in the same order, moved as little as leaves room between its nodes."""
        from scipy.optimize import isotonic_regression

        at = at.copy()
        for row in np.unique(at[:, 1]):
            nodes = np.flatnonzero(at[:, 1] == row)
            nodes = nodes[at[nodes, 0].argsort(kind="stable")]
            offsets = np.concatenate([[0], self.apart[nodes[:-1], nodes[1:]].cumsum()])
            if (np.diff(at[nodes, 0] - offsets) < 0).any():
                at[nodes, 0] = isotonic_regression(at[nodes, 0] - offsets).x + offsets
            if self.row_count is not None:
                leftmost = self.half_width[nodes[0]] - self.half_span
                rightmost = self.half_span - self.half_width[nodes[-1]] - offsets[-1]
                at[nodes, 0] = np.clip(at[nodes, 0] - offsets, leftmost, rightmost) + offsets
        return at


def _intrusion(depths: Floats) -> Floats:
    """The price of a node that lies this far inside each side of an octagon."""
    return np.asarray(_INTRUSION * np.clip(reduce(np.minimum, np.moveaxis(depths, -1, 0)) + _MARGIN, 0, 1.5))


def _crosses(
    ax: Floats, ay: Floats, bx: Floats, by: Floats, cx: Floats, cy: Floats, dx: Floats, dy: Floats
) -> NDArray[np.bool_]:
    """Whether segment ab crosses segment cd, away from their ends."""
    ux, uy, vx, vy, wx, wy = bx - ax, by - ay, dx - cx, dy - cy, cx - bx, cy - by
    turn = ux * vy - uy * vx
    c_side, b_side = ux * wy - uy * wx, vx * wy - vy * wx
    return (c_side * (c_side + turn) < -1e-4) & (b_side * (b_side - turn) < -1e-4)
