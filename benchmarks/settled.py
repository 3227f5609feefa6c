"""Whether a sampled hierarchy that calls itself settled is right, at time limits from 1 s up and with none.

On the 17 networks that are known exactly, every value is forced to be sampled. A cell is the largest error in the γ at
which two variables join, in bits. It is in brackets if the result is unsettled. A settled result is WRONG if any two
variables are off by more than both 0.025 bits and four standard errors of their merge, and the script then fails.
It also fails if one of these networks, or ising(10, 10), is unsettled without a time limit.

The models beyond exact reach are run as a user would run them, without a limit. Two seeds are compared, if asked for.
The whole run takes about half an hour.
"""

import argparse
import sys

import numpy as np
from _measure import header, row
from _sampling import KNOWN, joins, sampled_run, sampling_forced

import aic_graph as ag

ISING = "ising(10,10)"
BITS, STANDARD_ERRORS = 0.025, 4


def known_row(name, limits, seeds):
    """The cells of one network, and whether it passed."""
    model = ag.examples.load(name)
    pairs = np.triu_indices(len(model.variables), 1)
    truth = joins(ag.cluster(model, progress=False))[pairs]
    cells, passed = [], True
    for limit in limits:
        results = []
        for seed in seeds:
            try:
                with sampling_forced():
                    hierarchy, _, _ = sampled_run(model, seed, limit)
            except ag.TimeLimitExceeded:
                results.append("refused")
                passed &= limit is not None
                continue
            errors = abs(joins(hierarchy)[pairs] - truth)
            allowed = np.maximum(BITS, STANDARD_ERRORS * joins(hierarchy, "standard_error")[pairs])
            if hierarchy.settled:
                right = bool((errors <= allowed).all())
                results.append(f"{errors.max():.3f}{'' if right else ' WRONG'}")
                passed &= right
            else:
                results.append(f"({errors.max():.3f})")
                passed &= limit is not None
        cells.append(" ".join(results))
    return cells, passed


def hard_row(name, seeds):
    """The cells of one model that has no exact hierarchy, and whether all of its runs are settled."""
    model = ag.examples.ising(10, 10) if name == ISING else ag.examples.load(name)
    hierarchies, seconds, nominal = zip(*(sampled_run(model, seed, None) for seed in seeds), strict=True)
    pairs = np.triu_indices(len(model.variables), 1)
    spread = np.ptp([joins(hierarchy)[pairs] for hierarchy in hierarchies], axis=0).max()
    unsettled = [sum(not merge.settled for merge in hierarchy.merges) for hierarchy in hierarchies]
    cells = [
        len(hierarchies[0].merges),
        " ".join(map(str, unsettled)),
        f"{spread:.3f}" if len(seeds) > 1 else "",
        f"{np.mean(seconds):.0f}",
        f"{np.mean(nominal):.0f}",
    ]
    return cells, not any(unsettled)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=[*ag.examples.BNLEARN, ISING])
    parser.add_argument("--seeds", type=int, nargs="+", default=[0])
    parser.add_argument("--limits", type=float, nargs="*", default=[1, 2, 4, 10, 0], help="seconds; 0 for no limit")
    options = parser.parse_args()
    limits, failed = [limit or None for limit in options.limits], []
    if known := [name for name in options.names if name in KNOWN]:
        header("network", *(f"{limit:g} s" if limit else "no limit" for limit in limits))
    for name in known:
        cells, passed = known_row(name, limits, options.seeds)
        row(name, *cells)
        if not passed:
            failed.append(name)
    if hard := [name for name in options.names if name not in KNOWN]:
        header("model", "merges", "unsettled", "largest difference between seeds", "CPU s", "nominal s")
    for name in hard:
        cells, settled = hard_row(name, options.seeds)
        row(name, *cells)
        if name == ISING and not settled:
            failed.append(name)
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
