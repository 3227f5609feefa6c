"""Drawing the observations again, with replacement."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray


def resampled_rows(
    cells: NDArray[Any], weights: NDArray[np.int64], rng: np.random.Generator
) -> tuple[NDArray[Any], NDArray[np.int64]]:
    """The rows and weights of a resample that has as many observations as the data."""
    if (weights == 1).all():
        return rng.choice(cells, len(cells)), weights
    drawn = rng.multinomial(weights.sum(), weights / weights.sum())
    return cells[drawn > 0], drawn[drawn > 0]
