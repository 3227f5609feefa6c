"""Room for belief bars: the size of each box, and how far the picture must stretch. browser/workbench/bars.js draws."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from aic_graph import EmpiricalSource, GaussianSource, Source
from aic_graph.drawing import Node
from aic_graph.frontend import DiscreteModel, Name

MOST_BARS = 12

# These lengths are in pixels.
_NARROWEST, _WIDEST = 100.0, 200.0
_BESIDE_STATE = 68.0  # for the margins and the percentage
_BESIDE_TITLE = 14.0
_CAPITAL, _LETTER = 10.2, 8.4  # mean widths at the size of a label, on the generous side
_HEADER, _ROW, _FOOT = 25.0, 17.0, 5.0
_GAP = 26.0  # between boxes: enough for an arrow

_CURVE_ROWS = 3  # the height of a normal density
_FACTORS = np.geomspace(1, 6, 30)


def has_distributions(source: Source) -> bool:
    return isinstance(source, DiscreteModel | EmpiricalSource | GaussianSource)


def states_of(source: Source, name: Name) -> Sequence[Name]:
    return source.states(name) if isinstance(source, DiscreteModel | EmpiricalSource) else ()


def bar_sizes(source: Source, names: Iterable[Name]) -> dict[Name, tuple[float, float]]:
    """The width and height of each of these variables' boxes with their bars."""
    sizes = {}
    for name in names:
        states = states_of(source, name)[:MOST_BARS]
        for_title = _width(source.labels.get(name) or str(name)) + _BESIDE_TITLE
        for_states = max((_width(str(state)) for state in states), default=0) + _BESIDE_STATE
        width = round(min(max(_NARROWEST, for_title, for_states), _WIDEST))
        sizes[name] = (float(width), _HEADER + _ROW * (len(states) or _CURVE_ROWS) + _FOOT)
    return sizes


def _width(text: str) -> float:
    return sum(_CAPITAL if letter.isupper() else _LETTER for letter in text)


def stretch_for(nodes: Sequence[Node], sizes: Mapping[Name, tuple[float, float]]) -> tuple[float, float]:
    """The factors for x and y that part the most boxes in the least area, when some grow to these sizes."""
    centres = np.array([(node.x, node.y) for node in nodes]).reshape(-1, 2)
    own = np.array([sizes.get(node.name, (node.width, node.height)) for node in nodes]).reshape(-1, 2)
    grown = np.array([node.name in sizes for node in nodes])
    a, b = np.triu_indices(len(nodes), 1)
    with np.errstate(divide="ignore"):
        needed = ((own[a] + own[b]) / 2 + _GAP) / abs(centres[a] - centres[b])  # either factor parts a pair
    needed = needed[(grown[a] | grown[b]) & (needed.min(axis=1) > 1) & (needed.min(axis=1) <= _FACTORS[-1])]
    choices = [(float(x), float(needed[needed[:, 0] > x, 1].max(initial=1))) for x in _FACTORS]
    return min(choices, key=lambda factors: factors[0] * factors[1])
