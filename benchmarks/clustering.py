"""The default method beside the paper's Fuse; large trees; and how cost follows size."""

from functools import partial

import numpy as np
from _measure import fresh_processes, header, peak_megabytes, row, timed

import aic_graph as ag


def modules(count):
    """A chain of loops of six three-state variables, each loop hanging from the last variable of the one before."""
    rng = np.random.default_rng(0)
    tables, parents = {0: np.full(3, 1 / 3)}, {}
    for top in range(0, 5 * count, 5):
        spread = rng.uniform(0.1, 1.5)
        for offset, above in enumerate([(0,), (0,), (1,), (1, 2), (3, 4)], start=1):
            tables[top + offset] = rng.dirichlet(np.full(3, spread), 3 ** len(above))
            parents[top + offset] = [top + each for each in above]
    return ag.BayesianNetwork(tables, parents)


def tree(shape, n=100_000):
    rng = np.random.default_rng(0)
    above = range(n - 1) if shape == "chain" else rng.integers(np.arange(1, n)).tolist()
    edges = list(zip(above, range(1, n), rng.uniform(0.01, 0.45, n - 1).tolist(), strict=True))
    building, model = timed(lambda: ag.MarkovTree.binary_symmetric(edges))
    clustering, hierarchy = timed(lambda: ag.cluster(model, progress=False))
    assert hierarchy.complete
    return shape, f"{building:.1f}", f"{clustering:.1f}", f"{peak_megabytes():.0f}"


def main():
    cluster = partial(ag.cluster, progress=False)
    header("network", "variables", "default, s", '`"textbook"`, s', "ratio")
    for name in ("asia", "sachs", "child", "alarm", "insurance", "hailfinder", "hepar2", "win95pts"):
        model = ag.examples.load(name)
        seconds, hierarchy = timed(partial(cluster, model), 5)
        baseline = ["–", "–"]
        if name in ("asia", "sachs", "child", "alarm"):
            slow, plain = timed(partial(cluster, model, method="textbook"))
            assert np.allclose(plain.critical_values, hierarchy.critical_values, atol=1e-8)
            baseline = [f"{slow:.2f}", f"{slow / seconds:.0f}×"]
        row(name, len(model.variables), f"{seconds:.3f}", *baseline)

    header("tree of 100,000", "build, s", "cluster, s", "peak MB")
    with fresh_processes() as pool:
        for cells in pool.map(tree, ["chain", "random"]):
            row(*cells)

    header("chain of loops", "variables", "seconds", "ratio")
    chains = {count: modules(count) for count in (100, 1000)}
    times = {count: timed(partial(cluster, model), 3)[0] for count, model in chains.items()}
    for count, model in chains.items():
        row(count, len(model.variables), f"{times[count]:.2f}", f"{times[count] / times[100]:.1f}×")


if __name__ == "__main__":
    main()
