"""Rough positions whose distances follow the graph and its clusters, by stress majorisation.

The unit is the usual distance between neighbours. See Gansner, Koren and North, "Graph drawing by stress
majorization" (2004); the rule that edges point down is kept by the method of multipliers.
"""

from __future__ import annotations

import numpy as np

from ..shapes import Floats, Indices

_DOWNWARD = 2.0  # the weight of the rule that an edge points down
_ROUNDS = 60


def rough_layouts(distance: Floats, weight: Floats, arrows: Indices, all_downward: bool, count: int) -> Floats:
    """``count`` layouts of a connected graph from different starts, as an array (layout, node, axis).

    The head of each of the ``arrows`` is about one unit or more below its tail if ``all_downward`` is set.
    Otherwise it is only pulled a little that way.
    """
    n = len(distance)
    downward = _DOWNWARD if all_downward else _DOWNWARD / 20
    laplacian = np.diag(weight.sum(axis=1)) - weight
    incidence = np.zeros((len(arrows), n), np.float32)
    incidence[np.arange(len(arrows)), arrows[:, 0]] = -1
    incidence[np.arange(len(arrows)), arrows[:, 1]] = 1
    # Each round solves one linear system for each axis. That of the vertical axis also holds the arrows.
    free = np.linalg.inv(laplacian + 1 / n).astype(np.float32)
    held = np.linalg.inv(laplacian + downward * incidence.T @ incidence + 1 / n).astype(np.float32)
    pull = (weight * distance).astype(np.float32)

    # A third axis lets the parts of the graph pass each other; it is flattened half way.
    at = _starts(distance, count).astype(np.float32)
    multiplier = np.zeros((count, len(arrows)), np.float32)
    for step in range(_ROUNDS):
        square = (at * at).sum(axis=2)
        ratio = at @ (-2 * at.transpose(0, 2, 1))
        ratio += square[:, :, None]
        ratio += square[:, None, :]
        np.divide(pull, np.sqrt(np.maximum(ratio, 1e-3, out=ratio), out=ratio), out=ratio)
        force = ratio.sum(axis=2, keepdims=True) * at - ratio @ at
        drop = at[:, :, 1] @ incidence.T + multiplier
        wanted = np.maximum(drop, 1)
        multiplier = (drop - wanted) * all_downward
        at = free @ force
        at[:, :, 1] = (force[:, :, 1] + downward * (wanted - multiplier) @ incidence) @ held
        at[:, :, 2] *= min(1.0, max(0.0, 2.4 - 4 * step / _ROUNDS))
    return at[:, :, :2].astype(float)


def squared_up(at: Floats, edges: Indices) -> Floats:
    """A layout turned to lie wide, or to follow the axes if its edges form a grid."""
    z = at[:, 0] + 1j * at[:, 1]
    z -= z.mean()
    along = z[edges[:, 1]] - z[edges[:, 0]]
    grid = np.exp(4j * np.angle(along)).sum() / max(1, len(edges))
    z *= np.exp(-1j * (np.angle(grid) / 4 if abs(grid) > 0.5 else np.angle((z * z).sum()) / 2))
    if np.ptp(z.imag) > np.ptp(z.real) * 1.1:
        z *= 1j
    return np.column_stack([z.real, -z.imag if z[0].imag > 0 else z.imag])  # the first variable goes on top


def elongation(at: Floats) -> float:
    """How many times longer than broad a layout is, whichever way it lies."""
    length, breadth = np.linalg.svd(at - at.mean(axis=0), compute_uv=False)
    return float(length / (breadth + 1e-9))


def _starts(distance: Floats, count: int) -> Floats:
    """Random starts in three dimensions. As in classical scaling, they follow the graph's longest directions."""
    random = np.random.default_rng(0)
    square = distance**2
    centred = square.mean(axis=0) + square.mean(axis=1)[:, None] - square.mean() - square
    views = centred @ random.normal(size=(count, len(distance), 3))
    views *= distance.mean() / 2 / (views.std(axis=1, keepdims=True) + 1e-9)
    return np.asarray(views + random.normal(scale=0.3, size=views.shape))
