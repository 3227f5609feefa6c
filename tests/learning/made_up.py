"""Seeded tables whose true structure is known, each of a kind that can mislead a fit."""

import numpy as np
import pandas as pd

AGREEMENT = ["strongly disagree", "disagree", "neutral", "agree", "strongly agree"]
SCALES = {frozenset(f"{scale}{i}" for i in range(5)) for scale in "ABCD"}


def related_scales(seed, rows=1500):
    """Four scales of five measurements, whose factors correlate at about 0.56."""
    rng = np.random.default_rng(seed)
    shared, columns = rng.normal(size=rows), {}
    for scale in "ABCD":
        factor = 0.75 * shared + np.sqrt(1 - 0.75**2) * rng.normal(size=rows)
        for i, loading in enumerate(rng.uniform(0.45, 0.85, 5)):
            columns[f"{scale}{i}"] = loading * factor + np.sqrt(1 - loading**2) * rng.normal(size=rows)
    return pd.DataFrame(columns)


def ratings(seed=1, rows=1500):
    """The same scales, answered from 1 to 5."""
    return related_scales(seed, rows).apply(lambda column: np.digitize(column, [-1.3, -0.5, 0.4, 1.2]) + 1)


def rides(rows=6000, zones=190):
    """Taxi rides: two columns of many labels, which tie together several strongly related amounts."""
    rng = np.random.default_rng(7)
    a = rng.integers(0, zones, rows)
    b = np.where(rng.random(rows) < 0.7, a % 5 + 5 * rng.integers(0, zones // 5, rows), rng.integers(0, zones, rows))
    colour = (rng.random(rows) < rng.choice([0.05, 0.95], zones)[a]).astype(int)
    distance = 0.8 * rng.normal(size=zones)[b] + rng.normal(size=rows) + 1.0 * (a % 5 != b % 5)
    fare = distance + 0.3 * rng.normal(size=rows)
    tip = 0.5 * fare + colour + 0.5 * rng.normal(size=rows)
    places = {"start": a, "end": b, "start_area": a % 5, "end_area": b % 5}
    labels = {name: [f"z{code}" for code in codes] for name, codes in places.items()}
    total = fare + 0.3 * tip + 0.3 * (a % 5)
    return pd.DataFrame(labels | {"colour": colour, "distance": distance, "fare": fare, "tip": tip, "total": total})


def shops():
    """``shop`` and ``clerk`` have 60 states each and share 0.53 bits. ``x`` and its copy share 1."""
    rng = np.random.default_rng(0)
    shop, x = rng.integers(0, 60, 600), rng.integers(0, 2, 600)
    clerk = np.where(rng.random(600) < 0.2, shop, rng.integers(0, 60, 600))
    return pd.DataFrame({"shop": [f"s{v}" for v in shop], "clerk": [f"c{v}" for v in clerk], "x": x, "x_copy": x})


def kettles():
    """A table of frequencies in which ``kettle`` and ``steam`` share 0.53 bits, and ``radio`` nothing."""
    rows = pd.MultiIndex.from_product([["on", "off"], ["yes", "no"], ["on", "off"]], names=["kettle", "steam", "radio"])
    return rows.to_frame(index=False).assign(Freq=[900, 450, 100, 50, 100, 50, 900, 450])
