"""Ready-made conditional tables, and recognising them again."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from aic_graph import InputError
from aic_graph.frontend import Family, Name, suggestion

from . import Array

DEFAULT_NOISE = {"copy": 0.1, "xor": 0.0, "and": 0.0, "or": 0.0, "noisy-or": 0.2, "z": 0.2, "erasure": 0.2}
"""The presets that need parents and take a noise, with the noise that each starts from."""

_FOR_NETWORKS = ("copy", "xor", "and", "or", "noisy-or")
_FOR_CHANNELS = ("copy", "z", "erasure")
_FALSE = {"0", "no", "n", "false", "f", "off", "absent", "none"}
_LARGEST_RECOGNISED = 20_000  # entries; trying every preset on a larger table would slow each edit down


def offered(family: Family, tree: bool) -> list[str]:
    """The presets that suit a variable of a Bayesian network, or with ``tree`` of a Markov tree."""
    kinds = ["uniform", "random"]
    if family.parents:
        kinds += _FOR_CHANNELS if tree else _FOR_NETWORKS
    if "erasure" in kinds and len(family.states) != len(family.parent_states[0]) + 1:
        kinds.remove("erasure")  # it needs one more state than the parent has, to stand for "erased"
    return kinds


def preset_table(kind: str, family: Family, noise: float | None = None, seed: int | None = None) -> Array:
    """The table of a preset, with one axis for each parent.

    ``noise`` is the probability of a wrong state; in a noisy-OR, that a true parent has no effect. A copy of
    several parents copies one of them at random. For the gates, a state named like "no" or 0 is false (or
    else the first is), and the others are true. With more than two states, XOR is the sum modulo their number,
    AND is the minimum, OR is the maximum, and the noisy-OR is a noisy-MAX.

    The Z-channel and the erasure channel are copies whose errors all go to one state: the false one in a
    Z-channel, and the last one in an erasure channel.

    Examples
    --------
    >>> preset_table("copy", Family("B", (0, 1), ("A",), ((0, 1),)), 0.25).tolist()
    [[0.75, 0.25], [0.25, 0.75]]
    """
    width = len(family.states)
    if kind == "uniform":
        return np.full(family.shape, 1 / width)
    if kind == "random":  # in thousandths, so that the grid shows every digit
        rng = np.random.default_rng(seed)
        return np.asarray(rng.multinomial(1000, rng.dirichlet(np.ones(width), family.shape[:-1])) / 1000)
    if kind not in DEFAULT_NOISE:
        raise InputError(f"Unknown preset {kind!r}. {suggestion(kind, ['uniform', 'random', *DEFAULT_NOISE])}")
    if not family.parents:
        raise InputError(f"{family.variable} has no parents to depend on. Draw an edge into it first.")
    noise = DEFAULT_NOISE[kind] if noise is None else noise
    if not 0 <= noise <= 1:
        raise InputError(f"The noise must be from 0 to 1, not {noise:g}.")
    if width == 1:
        return np.ones(family.shape)
    if kind == "z":
        return np.asarray((1 - noise) * _exact_copy(family) + noise * np.eye(width)[_false(family.states)])
    if kind == "erasure":
        kept = (1 - noise) * _exact_copy(
            Family(family.variable, family.states[:-1], family.parents, family.parent_states)
        )
        return np.concatenate([kept, np.full_like(kept[..., :1], noise)], axis=-1)
    if kind == "noisy-or":
        return _noisy_max(family, noise)
    sent = _exact_copy(family) if kind == "copy" else _exact_gate(kind, family)
    return np.asarray(sent * (1 - noise) + (1 - sent) * (noise / (width - 1)))


def recognise(family: Family, table: Array, tree: bool = False, chosen: str | None = None) -> dict[str, float]:
    """The presets that give this table, each with its noise.

    Several may: with one parent, XOR, AND and OR are all a copy. The preset that the user has ``chosen`` is tried
    first, and is the only one that is tried on a very large table.
    """
    kinds = [] if table.size > _LARGEST_RECOGNISED else [*(_FOR_CHANNELS if tree else _FOR_NETWORKS)]
    if chosen in DEFAULT_NOISE:
        kinds = [chosen, *(kind for kind in kinds if kind != chosen)]
    found = {"uniform": 0.0} if is_uniform(table) else {}
    if family.parents and len(family.states) > 1:
        for kind in kinds:
            noise = _noise_of(kind, family, table)
            if noise is not None:
                found[kind] = noise
    return found


def is_uniform(table: Array) -> bool:
    return bool(np.allclose(table, 1 / table.shape[-1], rtol=0, atol=1e-12))


def _noise_of(kind: str, family: Family, table: Array) -> float | None:
    """The noise at which a preset gives this table, or None if there is none."""
    clean, noisy = preset_table(kind, family, 0.0), preset_table(kind, family, 1.0)
    # Each entry moves from clean to noisy in step with the noise.
    moving = np.abs(noisy - clean) > 1e-9
    if kind == "noisy-or":  # there, only the false state does, in the rows with one true parent; in others it lags
        moving &= _ranks(family.states) == 0
    if not moving.any():
        return None
    noise = float(np.clip(((table - clean)[moving] / (noisy - clean)[moving]).max(), 0, 1))
    return round(noise, 9) if np.allclose(preset_table(kind, family, noise), table, rtol=0, atol=1e-9) else None


def _false(states: Sequence[Name]) -> int:
    return next((i for i, state in enumerate(states) if str(state).casefold() in _FALSE), 0)


def _ranks(states: Sequence[Name]) -> NDArray[np.intp]:
    """How far each state is from the false one. They count backwards if that is last, as in "severe, mild, absent"."""
    places, false = np.arange(len(states)), _false(states)
    return places[::-1] if false == len(states) - 1 else (places - false) % len(states)


def _parent_ranks(family: Family, scaled: bool) -> NDArray[np.intp]:
    """The rank of each parent's state in each row. If ``scaled``, a parent's top rank becomes that of the child."""
    settings, top = np.indices(family.shape[:-1]), len(family.states) - 1
    ranks = []
    for setting, states in zip(settings, family.parent_states, strict=True):
        rank = _ranks(states)[setting]
        ranks.append(np.ceil(rank * top / max(len(states) - 1, 1)).astype(np.intp) if scaled else rank)
    return np.array(ranks)


def _exact_gate(kind: str, family: Family) -> Array:
    """The table of an XOR, AND or OR with no noise."""
    ranks = _parent_ranks(family, scaled=kind != "xor")
    if kind == "xor":
        output = ranks.sum(axis=0) % len(family.states)
    else:
        output = ranks.min(axis=0) if kind == "and" else ranks.max(axis=0)
    return np.asarray(output[..., None] == _ranks(family.states), dtype=float)


def _noisy_max(family: Family, noise: float) -> Array:
    """The table of a variable that takes the highest rank that any parent proposes.

    With probability ``noise`` a parent proposes nothing. Otherwise it proposes any rank from 1 to its own, evenly.
    """
    ranks, limits = _parent_ranks(family, scaled=True)[..., None], np.arange(len(family.states))
    within_limit = np.where(ranks > limits, noise + (1 - noise) * limits / np.maximum(ranks, 1), 1.0)
    by_rank = np.diff(within_limit.prod(axis=0), prepend=0.0).round(15)  # so that 0.1 × 0.1 is 0.01
    return np.asarray(by_rank[..., _ranks(family.states)])


def _exact_copy(family: Family) -> Array:
    """The table of a variable that copies one of its parents, picked at random, with no noise."""
    settings = np.indices(family.shape[:-1])
    copies = [_copied(states, family.states)[settings[i]] for i, states in enumerate(family.parent_states)]
    return np.asarray(np.mean(copies, axis=0))


def _copied(source: Sequence[Name], target: Sequence[Name]) -> Array:
    """The noiseless channel between two lists of states.

    States are matched by name if they can be. Otherwise the first goes to the first and the last to the last, and
    one that falls between two states of the target is shared between them.
    """
    if set(source) <= set(target):
        return np.eye(len(target))[[target.index(state) for state in source]]
    places = np.linspace(0, len(target) - 1, len(source))
    return np.asarray(np.maximum(1 - np.abs(places[:, None] - np.arange(len(target))), 0))
