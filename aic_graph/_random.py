"""Users' seeds."""

from __future__ import annotations

import contextlib

import numpy as np

from .errors import InputError


def generator(seed: int | np.random.Generator | None) -> np.random.Generator:
    """The random generator of a seed. Raises `InputError` if it is not one."""
    if not isinstance(seed, bool):
        with contextlib.suppress(TypeError, ValueError):
            return np.random.default_rng(seed)
    raise InputError(f"seed must be a whole number from 0, a NumPy Generator or None, not {seed!r}.")
