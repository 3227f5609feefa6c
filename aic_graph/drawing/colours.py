"""The colour of a value of γ."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..hierarchy.hierarchy import Hierarchy
from ..hierarchy.level import TOLERANCE
from ..hierarchy.merge import Merge

INK = "#1b1f24"
CHANCE, CHANCE_FILL = "#9aa1a9", "#f3f4f5"
"""The colours of a merge that chance alone can reach."""
UNSETTLED, UNSETTLED_FILL = "#b3261e", "#ffffff"
"""The colours of a merge whose sampled search was cut short. Its γ means little, so it has no place on the scale."""

_DARKEST = 0.06  # the share of the way along plasma
_LIGHTEST = 0.75  # plasma beyond this is too pale for a line among tinted boxes
_BRIGHTEST_UNDER_WHITE = 92  # of 255


@dataclass(frozen=True)
class ColourScale:
    """Plasma from ``bottom`` bits (light) to ``top`` bits (dark), which reads in grey and to colour-blind eyes.

    The scale is in the square root of γ, because most merges of a real network are weak.
    """

    top: float
    bottom: float = 0.0

    @classmethod
    def of(cls, hierarchy: Hierarchy | None) -> ColourScale:
        """The scale that spans a hierarchy's merges."""
        return cls.spanning([] if hierarchy is None else hierarchy.merges)

    @classmethod
    def spanning(cls, merges: Iterable[Merge]) -> ColourScale:
        """The scale from the weakest of the merges to the strongest, or from 0 if they are all alike.

        Merges that are unsettled or within chance have colours of their own, and do not count.
        """
        gammas = [max(0.0, merge.gamma) for merge in merges if merge.settled and not merge.below_chance]
        top, bottom = max(gammas, default=0.0), min(gammas, default=0.0)
        return cls(top if top > TOLERANCE else 1.0, bottom if bottom < 0.99 * top else 0.0)

    def fraction(self, gamma: float) -> float:
        """How far along the colour bar ``gamma`` lies, from 0 to 1."""
        return math.sqrt(min(max((gamma - self.bottom) / (self.top - self.bottom), 0), 1))

    def of_merge(self, merge: Merge, tint: float = 1.0) -> tuple[str, str]:
        """The `colour` and `fill` of a merge: red if it is unsettled, and grey if it is within chance."""
        if not merge.settled:
            return UNSETTLED, UNSETTLED_FILL
        return (CHANCE, CHANCE_FILL) if merge.below_chance else (self.colour(merge.gamma), self.fill(merge.gamma, tint))

    def colour(self, gamma: float) -> str:
        """The colour of a line, as ``#rrggbb``."""
        return self._mixed(gamma, 1.0)

    def fill(self, gamma: float, tint: float = 1.0) -> str:
        """The opaque pale colour of the area inside that line: paler still if ``tint`` is under 1."""
        return self._mixed(gamma, tint * (0.13 + 0.13 * self.fraction(gamma)))

    def stops(self, count: int = 16) -> list[str]:
        """Evenly spaced colours of the bar, from `bottom` to `top`."""
        return [self.colour(self.bottom + (self.top - self.bottom) * share**2) for share in np.linspace(0, 1, count)]

    def _mixed(self, gamma: float, strength: float) -> str:
        plasma = _plasma()
        rgb = plasma[int(len(plasma) * (_LIGHTEST + (_DARKEST - _LIGHTEST) * self.fraction(gamma)))]
        return "#" + "".join(f"{round(255 * (1 - strength * (1 - part))):02x}" for part in rgb)


@cache
def _plasma() -> list[list[float]]:
    """The red, green and blue of each step of matplotlib's colour map. The map itself is slow to ask."""
    from matplotlib import colormaps

    plasma = colormaps["plasma"]
    return [rgba[:3] for rgba in plasma(np.arange(plasma.N)).tolist()]


def mixed(colour: str, other: str, share: float) -> str:
    """A colour with a share of another mixed into it. All three are ``#rrggbb``."""
    channels = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(own + share * (added - own)) for own, added in channels).hex()


def darkened(colour: str) -> str:
    """A colour that is dark enough for white text, and darker than any tint of a group."""
    brightness = float(np.dot(list(bytes.fromhex(colour[1:])), [0.21, 0.72, 0.07]))
    return mixed(colour, "#000000", max(0.0, 1 - _BRIGHTEST_UNDER_WHITE / brightness))
