"""A short way from one point to another round obstacles."""

from __future__ import annotations

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..shapes import Floats, Shapes

_MOST_TRIALS = 14
_MOST_TURNS_TRIED = 80


def detour(start: Floats, end: Floats, obstacles: Shapes, clearance: float) -> Floats | None:
    """The corners of a line that touches none of the ``obstacles``, or None if a short search finds none.

    An obstacle is taken into account only once a trial line has run into it. Entries that are None are skipped.
    """
    path: Floats | None = np.array([start, end])
    met = np.zeros(len(obstacles), bool)
    for _ in range(_MOST_TRIALS):
        if path is None:
            break
        line = shapely.LineString(path)
        shapely.prepare(line)
        hit = shapely.intersects(line, obstacles)
        if not hit.any():
            return path
        met |= hit
        path = _way_round(start, end, shapely.union_all(obstacles[met]), clearance)
    return None


def _way_round(start: Floats, end: Floats, obstacles: BaseGeometry, clearance: float) -> Floats | None:
    """A* over the corners of the obstacles, set off by about ``clearance``."""
    shapely.prepare(obstacles)
    if shapely.intersects_xy(obstacles, *np.transpose([start, end])).any():
        return None
    rough = shapely.get_parts(obstacles.simplify(clearance / 3))
    corners = shapely.get_coordinates(shapely.buffer(rough, clearance, join_style="mitre", mitre_limit=1.5))
    corners = np.unique(corners[~shapely.intersects_xy(obstacles, *corners.T)], axis=0)
    by_way_of = np.hypot(*(corners - start).T) + np.hypot(*(corners - end).T)
    at = np.vstack([start, end, corners[by_way_of.argsort()[:200]]])
    to_go = np.hypot(*(at - end).T)
    gone, before, done = np.full(len(at), np.inf), np.zeros(len(at), int), np.zeros(len(at), bool)
    gone[0] = 0
    for _ in range(_MOST_TURNS_TRIED):
        estimates = np.where(done, np.inf, gone + 1.3 * to_go)
        here = int(estimates.argmin())
        if np.isinf(estimates[here]):
            break
        if here == 1:
            path = [1]
            while path[-1]:
                path.append(before[path[-1]])
            return np.asarray(at[path[::-1]])
        done[here] = True
        through = gone[here] + np.hypot(*(at - at[here]).T) + clearance
        better = np.flatnonzero(~done & (through < gone))
        lines = shapely.linestrings(np.stack(np.broadcast_arrays(at[here], at[better]), axis=1))
        better = better[~shapely.intersects(obstacles, lines)]
        gone[better], before[better] = through[better], here
    return None


def smoothed(path: Floats, radius: float) -> Floats:
    """A line with its corners rounded, from at most ``radius`` before each to as far after it."""
    t = np.linspace(0, 1, 7)[:, None]
    pieces = [path[:1]]
    for before, corner, after in zip(path, path[1:], path[2:], strict=False):
        back, on = ((p - corner) * min(0.5, radius / np.hypot(*(p - corner))) for p in (before, after))
        pieces.append(corner + (1 - t) ** 2 * back + t**2 * on)
    return np.vstack([*pieces, path[-1:]])
