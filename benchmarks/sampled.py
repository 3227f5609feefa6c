"""The accuracy of the sampled method on networks that are known exactly, with every value forced to be sampled.

"Mean" and "worst" are errors in the γ at which two variables join. The last two columns count the merges that are
within two standard errors of the exact value of their own parts, and of the γ at which the exact hierarchy first has
their cluster in one block. The default run takes about a quarter of an hour.
"""

import argparse
import functools

import numpy as np
from _measure import header, row
from _sampling import KNOWN, joins, sampled_run, sampling_forced

import aic_graph as ag
from aic_graph.oracles.registry import oracle_for


def compared(name, seeds, time_limit):
    """The errors of the pairs, each merge's two errors in standard errors, and a run's CPU and nominal time."""
    model = ag.examples.load(name)
    truth, oracle = joins(ag.cluster(model, progress=False)), oracle_for(model)
    place = {name: i for i, name in enumerate(model.variables)}

    @functools.cache
    def own_value(parts):
        first, *others = (sum(1 << place[name] for name in part) for part in parts)
        return np.mean(oracle.gains(first, others))

    errors, scores, seconds = [], [], []
    for seed in range(seeds):
        with sampling_forced():
            hierarchy, taken, nominal = sampled_run(model, seed, time_limit)
        pairs = np.triu_indices(len(place), 1)
        errors.append(abs(joins(hierarchy)[pairs] - truth[pairs]))
        seconds.append((taken, nominal))
        for merge in hierarchy.merges:
            if merge.standard_error:
                members = [place[name] for name in merge.cluster]
                values = np.array([own_value(merge.parts), truth[np.ix_(members, members)].min()])
                scores.append(abs(values - merge.gamma) / merge.standard_error)
    return np.concatenate(errors), np.array(scores), np.mean(seconds, axis=0)


def covered(scores):
    return [len(scores), *(f"{share:.1%}" for share in (scores <= 2).mean(axis=0))]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=KNOWN)
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--time-limit", type=float, help="seconds of CPU time")
    options = parser.parse_args()
    header("network", "CPU s", "nominal s", "mean", "worst", "merges", "cover own value", "cover exact γ")
    every = []
    for name in options.names:
        errors, scores, seconds = compared(name, options.seeds, options.time_limit)
        row(name, *(f"{each:.1f}" for each in seconds), f"{errors.mean():.4f}", f"{errors.max():.4f}", *covered(scores))
        every.append(scores)
    row("all", "", "", "", "", *covered(np.concatenate(every)))


if __name__ == "__main__":
    main()
