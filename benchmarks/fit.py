"""How well `ag.fit` and `h.groups()` find planted groups, and how often they find a cluster in noise."""

import argparse
import warnings
from functools import partial

import numpy as np
from _measure import header, row
from _tables import adjusted_rand_index, factors, independent_labels, labels_of, mixed, ratings, skewed, xor
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

import aic_graph as ag

NOISE = {
    "20 columns of 2 to 12 labels, 300 rows": (independent_labels, [ag.fit_tree, ag.EmpiricalSource]),
    "20 bits, 1,000 rows": (partial(xor, flips=0.5), [ag.fit_tree, ag.EmpiricalSource]),
    "25 rating scales, 500 rows": (partial(ratings, sizes=(1,) * 25), []),
    "12 Gaussian columns, 15 rows": (partial(factors, rows=15, sizes=(1,) * 12), [ag.fit_gaussian]),
    "20 Gaussian columns, 300 rows": (partial(factors, rows=300, sizes=(1,) * 20), [ag.fit_gaussian]),
    "100 Gaussian columns, 40 rows": (partial(factors, rows=40, sizes=(1,) * 100), []),
}
COMMON = {"own": (0.35, 0.55), "common": 0.65}
PLANTED = {
    "rating scales: 5 groups of 5, 500 rows, 3% blank": ratings,
    "skewed: groups of 3 to 8 and 4 columns of noise, 300 rows": skewed,
    "a common factor: 4 groups of 6, 600 rows": partial(factors, rows=600, sizes=(6,) * 4, **COMMON),
    "100 columns of 40 rows: 10 groups of 10": partial(factors, rows=40, sizes=(10,) * 10, own=(0.7, 0.9)),
    "100 columns of 40 rows: 20 groups of 5": partial(factors, rows=40, sizes=(5,) * 20, own=(0.8, 0.9)),
    "the same, with weaker groups": partial(factors, rows=40, sizes=(5,) * 20, own=(0.6, 0.8)),
    "mixed: 4 groups of 6, 1,000 rows": partial(mixed, rows=1000, sizes=(6,) * 4),
    "the same, under a common factor": partial(mixed, rows=1000, sizes=(6,) * 4, **COMMON),
    "a noisy XOR among 20 bits, 1,000 rows": xor,
}


def groups_of(frame):
    return ag.cluster(ag.fit(frame, progress=False), progress=False).groups()


def has_no_cluster(model):
    """Whether even the highest merge is within chance."""
    return next(ag.iter_merges(model)).gamma <= model.chance_level


def average_linkage(frame, groups):
    """On 1 − |r|, cut at the true number of groups: the better of Pearson's r and Spearman's.

    Labels are ranked by the alphabet.
    """
    ranks = frame.rank()
    values = ranks.assign(**frame.select_dtypes("number"))
    count = len(set(groups[groups >= 0])) + (groups < 0).sum()
    trees = [linkage(squareform(1 - each.corr().abs(), checks=False), "average") for each in (values, ranks)]
    return max((fcluster(tree, count, "maxclust") for tree in trees), key=partial(adjusted_rand_index, groups))


def scores(frame, groups):
    """The adjusted Rand index of ag.fit, and of average linkage."""
    found = labels_of(groups_of(frame), frame), average_linkage(frame, groups)
    return [adjusted_rand_index(groups, labels) for labels in found]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", type=int, default=10, help="how many seeded tables of each kind")
    seeds = range(parser.parse_args().tables)
    warnings.simplefilter("ignore", ag.AICWarning)

    header("independent columns", "no cluster, ag.fit", "no cluster, other routes")
    for name, (make, others) in NOISE.items():
        frames = [make(np.random.default_rng(seed))[0] for seed in seeds]
        clean = {fit.__name__: np.mean([has_no_cluster(fit(frame)) for frame in frames]) for fit in (ag.fit, *others)}
        row(name, f"{clean.pop('fit'):.0%}", ", ".join(f"{route} {share:.0%}" for route, share in clean.items()))

    header("adjusted Rand index", "ag.fit", "its worst", "average linkage")
    for name, make in PLANTED.items():
        ours, theirs = np.transpose([scores(*make(np.random.default_rng(seed))) for seed in seeds])
        row(name, f"{ours.mean():.2f}", f"{ours.min():.2f}", f"{theirs.mean():.2f}")


if __name__ == "__main__":
    main()
