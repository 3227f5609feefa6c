"""What an early stop costs, as a share of the whole run. Give names to measure only those sources."""

import itertools
import sys
from collections import defaultdict
from functools import partial

import numpy as np
from _measure import cpu_timed, header, row
from gaussian import sparse
from hypergraphs import sources as hypergraphs

import aic_graph as ag
from clustering import modules

QUICK = ("alarm", "insurance", "hailfinder", "hepar2", "win95pts", "water")
SLOW = ("andes", "barley", "mildew", "pathfinder", "pigs")
SOURCES = {
    **{name: partial(ag.examples.load, name) for name in (*QUICK, *SLOW)},
    "1,000 loops": partial(modules, 1000),
    "sparse Gaussian": sparse,
    "graph with hubs": lambda: dict(hypergraphs())["graph with hubs, random weights"],
}
SHARES = (0.1, 0.25, 0.5)
SIZES = (4, 20)


def merged(hierarchy, gamma=None):
    """The number of blocks that have been merged away."""
    return len(hierarchy.variables) - len(hierarchy.partition(gamma))


def stops(full):
    """For each share, the γ halfway between two levels that comes nearest to it; and the sizes."""
    between = [(high + low) / 2 for high, low in itertools.pairwise(full.critical_values)]
    shares = {gamma: merged(full, gamma) / merged(full) for gamma in between}
    gammas = [min(between, key=lambda gamma: abs(shares[gamma] - share)) for share in SHARES]
    return [*({"min_gamma": gamma} for gamma in gammas), *({"max_size": size} for size in SIZES)]


def cells(shares):
    return [f"{merges:.0%} in {seconds:.0%}" for merges, seconds in shares]


def main(names):
    header("source", "whole run, s", *(f"`min_gamma` at {s:.0%}" for s in SHARES), *(f"`max_size={s}`" for s in SIZES))
    table = []
    for name in names:
        cluster = partial(ag.cluster, SOURCES[name](), progress=False)
        first, full = cpu_timed(cluster)
        options, times, shares = [{}, *stops(full)], defaultdict(list), {}
        for _, i in itertools.product(range(2 if first > 1 else 9), range(len(options))):  # in turn, to share the noise
            seconds, part = cpu_timed(partial(cluster, **options[i]))
            assert [each.cluster for each in part.merges] == [each.cluster for each in full.merges[: len(part.merges)]]
            times[i].append(seconds)
            shares[i] = merged(part) / merged(full)
        table.append([(shares[i], min(times[i]) / min(times[0])) for i in range(1, len(options))])
        row(name, f"{min(times[0]):.2f}", *cells(table[-1]))
    row("median", "", *cells(np.median(table, axis=0)))


if __name__ == "__main__":
    main(sys.argv[1:] or SOURCES)
