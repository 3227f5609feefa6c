"""How near the hierarchy of `ag.fit` is to that of the model that made the data, and how fast it is on wide data.

Each is measured now and in release 0.2.0. The error is the mean, over all pairs of variables, of the difference
between the γ at which the pair joins and the true one.
"""

import argparse
import itertools
import warnings
from functools import partial

import numpy as np
from _measure import cpu_timed, header, row
from _released import released_and_current
from _tables import wide

RELEASE = "ec553e7"
SAMPLES = [("ecoli70", 1000), ("alarm", 1000), ("alarm", 10_000), ("child", 1000), ("child", 10_000)]


def joins(source, route=None):
    """The γ of each pair of variables, for a model or for the model that a route fits to a table."""
    import aic_graph as ag

    warnings.simplefilter("ignore", ag.AICWarning)
    fit = ag.fit_gaussian if route == "fit_gaussian" else partial(ag.fit, progress=False)
    hierarchy = ag.cluster(source if route is None else fit(source), progress=False)
    return np.array([hierarchy.similarity(*pair) for pair in itertools.combinations(sorted(hierarchy.variables), 2)])


def truth_and_samples(name, rows, count):
    import aic_graph as ag

    model = ag.examples.load(name)
    return joins(model), [model.sample(rows, seed=seed) for seed in range(count)]


def wide_seconds():
    """The CPU seconds to fit the wide table, and to cluster its model."""
    import aic_graph as ag

    ag.fit(wide(np.random.default_rng(0), columns=10))  # so that no import is timed
    table = wide(np.random.default_rng(0))
    fitting, model = cpu_timed(lambda: ag.fit(table, progress=False))
    return fitting, cpu_timed(lambda: ag.cluster(model, progress=False))[0]


def compare_errors(released, current, count):
    def error(worker, route):
        found = worker.map(joins, samples, itertools.repeat(route))
        return f"{np.mean([np.abs(each - truth).mean() for each in found]):.4f}"

    header("sample", "ag.fit, bits", "ag.fit of 0.2.0", "fit_gaussian")
    for name, rows in SAMPLES:
        truth, samples = current.submit(truth_and_samples, name, rows, count).result()
        plain = error(current, "fit_gaussian") if name == "ecoli70" else ""
        row(f"{name}, {rows:,} rows", error(current, "fit"), error(released, "fit"), plain)


def compare_speed(released, current):
    header("1,000 columns of 60 rows", "fit, CPU seconds", "cluster, CPU seconds", "times as fast")
    before, now = released.submit(wide_seconds).result(), current.submit(wide_seconds).result()
    row("0.2.0", *(f"{seconds:.1f}" for seconds in before), "")
    row("now", *(f"{seconds:.1f}" for seconds in now), f"{sum(before) / sum(now):.1f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=3, help="how many seeded samples of each model")
    parser.add_argument("--only", choices=["errors", "speed"], help="run one part")
    options = parser.parse_args()
    with released_and_current(RELEASE) as workers:
        if options.only != "speed":
            compare_errors(*workers, options.samples)
        if options.only != "errors":
            compare_speed(*workers)


if __name__ == "__main__":
    main()
