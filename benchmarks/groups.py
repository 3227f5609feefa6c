"""How steady the groups of a network are, and how long they take. Agreement is the adjusted Rand index.

The hierarchies of the 24 networks are kept in the folder that is given, as for drawing.py, since some take minutes.
"""

import argparse
from pathlib import Path

import numpy as np
from _measure import cpu_timed, header, row
from _sampling import sampled_run
from sklearn.metrics import adjusted_rand_score

import aic_graph as ag
from drawing import hierarchy_of

REQUIRED = ["insurance", "alarm", "hailfinder", "hepar2", "win95pts"]
NOT_TUNED_ON = ["child", "sachs", "water"]


def disturbed(network, rng):
    """The network with each entry of its tables multiplied by a factor of about 1 ± 0.2, and its rows scaled to 1."""
    tables = {}
    for variable in network.variables:
        table = network.table(variable)
        table = table * rng.lognormal(sigma=0.2, size=table.shape)
        tables[variable] = table / table.sum(axis=-1, keepdims=True)
    return ag.BayesianNetwork(tables, {variable: network.parents(variable) for variable in network.variables})


def agreement(first, second):
    return adjusted_rand_score(first.membership(), second.membership()[list(first.variables)])


def steadiness(names, folder, seeds):
    header("network, with its tables changed by about 20%", "mean agreement", "least")
    means = []
    for name in names:
        original = hierarchy_of(name, folder)
        changed = (disturbed(original.model, np.random.default_rng(seed)) for seed in range(seeds))
        scores = [agreement(original, ag.cluster(network, progress=False)) for network in changed]
        means.append(np.mean(scores))
        row(name, f"{means[-1]:.2f}", f"{min(scores):.2f}")
    row("**mean**", f"**{np.mean(means):.2f}**", "")


def hurried(folder):
    header("pigs, sampled for 5 CPU seconds", "settled", "agreement with the exact hierarchy's groups")
    exact = hierarchy_of("pigs", folder)
    for seed in range(3):
        sampled, _, _ = sampled_run(ag.examples.load("pigs"), seed, time_limit=5)
        row(f"seed {seed}", sampled.settled, f"{agreement(exact, sampled):.2f}")


def speed(folder):
    header("network", "variables", "groups", "of one variable", "largest", "CPU seconds")
    for name in ag.examples.BNLEARN:
        hierarchy = hierarchy_of(name, folder)
        seconds, groups = cpu_timed(hierarchy.groups)
        alone = sum(len(group) == 1 for group in groups)
        row(name, len(hierarchy.variables), len(groups), alone, len(groups[0]), f"{seconds:.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seeds", type=int, default=5)
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    steadiness(REQUIRED, options.folder, options.seeds)
    steadiness(NOT_TUNED_ON, options.folder, options.seeds)
    hurried(options.folder)
    speed(options.folder)
