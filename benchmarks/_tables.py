"""Seeded tables with planted groups. Each function returns the table and each column's group, −1 for none."""

import numpy as np
import pandas as pd


def factors(rng, rows, sizes, own=(0.6, 0.85), common=0.0, noise=0):
    """Each column loads on its group's factor by a number from the range ``own``, and on one that all share."""
    groups = np.repeat(np.arange(len(sizes)), sizes)
    loadings = rng.uniform(*own, len(groups))
    values = rng.normal(size=(rows, len(sizes)))[:, groups] * loadings + common * rng.normal(size=(rows, 1))
    values += rng.normal(size=values.shape) * np.sqrt(1 - loadings**2 - common**2)
    values = np.hstack([values, rng.normal(size=(rows, noise))])
    order = rng.permutation(values.shape[1])
    return pd.DataFrame(values[:, order]).add_prefix("c"), np.r_[groups, [-1] * noise].astype(int)[order]


def ratings(rng, rows=500, sizes=(5,) * 5, **options):
    """Five-point items, some reversed, with uneven thresholds and 3% of the cells blank."""
    frame, groups = factors(rng, rows, sizes, **options)
    for name in frame:
        cuts = np.array([-1.3, -0.5, 0.4, 1.2]) + rng.uniform(-0.5, 0.5)
        frame[name] = 1 + np.searchsorted(cuts, frame[name] * rng.choice([-1, 1]))
    return frame.mask(rng.random(frame.shape) < 0.03), groups


def skewed(rng, rows=300, sizes=(3, 4, 6, 8), noise=4, **options):
    """Log-normal measurements, and some columns of noise."""
    frame, groups = factors(rng, rows, sizes, noise=noise, **options)
    return np.exp(frame * rng.uniform(1, 2.5, frame.shape[1])), groups


def mixed(rng, rows=10_000, sizes=(5,) * 10, **options):
    """Measurements, ratings, labels and yes-or-no answers in turn."""
    frame, groups = factors(rng, rows, sizes, **options)
    for name in frame.columns[1::4]:
        frame[name] = np.searchsorted([-1.2, -0.4, 0.4, 1.2], frame[name])
    for name in frame.columns[2::4]:
        frame[name] = rng.permutation(list("NESW"))[np.searchsorted([-0.7, 0, 0.7], frame[name])]
    for name in frame.columns[3::4]:
        frame[name] = np.where(frame[name] > 0.3, "yes", "no")
    return frame, groups


def xor(rng, rows=1000, columns=20, flips=0.1):
    """Random bits, of which one is the noisy XOR of two others."""
    bits = rng.integers(2, size=(rows, columns))
    a, b, c = chosen = rng.choice(columns, 3, replace=False)
    bits[:, c] = bits[:, a] ^ bits[:, b] ^ (rng.random(rows) < flips)
    return pd.DataFrame(bits).add_prefix("c"), np.where(np.isin(np.arange(columns), chosen), 0, -1)


def independent_labels(rng, rows=300, columns=20):
    """Columns of 2 to 12 states with uneven probabilities."""
    shares = [rng.dirichlet(np.ones(states)) for states in rng.integers(2, 13, columns)]
    frame = pd.DataFrame({f"c{v}": rng.choice(list("abcdefghijkl")[: len(p)], rows, p=p) for v, p in enumerate(shares)})
    return frame, np.full(columns, -1)


def wide(rng, rows=60, columns=1000):
    """Like the expression of genes: 20 hidden factors, each of which acts on about 15% of the columns."""
    loadings = rng.normal(size=(20, columns)) * (rng.random((20, columns)) < 0.15)
    return pd.DataFrame(rng.normal(size=(rows, 20)) @ loadings + rng.normal(size=(rows, columns))).add_prefix("g")


def adjusted_rand_index(groups, found):
    """Hubert and Arabie's index. A column with the label −1 is a group by itself."""

    def together(labels):
        labels = np.asarray(labels)
        return ((labels[:, None] == labels) & (labels >= 0))[np.triu_indices(len(labels), 1)]

    a, b = together(groups), together(found)
    expected = a.sum() * b.mean()
    best = (a.sum() + b.sum()) / 2
    return 1.0 if best == expected else float(((a & b).sum() - expected) / (best - expected))


def labels_of(groups, names):
    """The group of each column, −1 for none."""
    return [next((at for at, group in enumerate(groups) if name in group), -1) for name in names]
