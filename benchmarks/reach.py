"""The exact, sampled and bounded methods side by side; and the oracle beside other engines.

The models are the 24 discrete bnlearn networks and three of the kinds that courses use. The whole run takes about
three quarters of an hour on one core.
"""

import argparse
import statistics
from pathlib import Path

import _engines
from _families import coupled_hmm, diagnosis
from _measure import fresh_processes, header, peak_megabytes, row, timed

import aic_graph as ag

FAMILIES = {
    "ising(10,10)": lambda: ag.examples.ising(10, 10),
    "coupled_hmm(100)": lambda: coupled_hmm(100),
    "diagnosis(20,60)": lambda: diagnosis(20, 60),
}
COLUMNS = {
    "exact": ["exact: levels"],
    "sampled": ["sampled: settled merges", "median", "largest"],
    "bounded": ["bounded: exact levels", "median", "widest"],
}


def load(name):
    return FAMILIES[name]() if name in FAMILIES else ag.examples.load(name)


def summary(method, hierarchy):
    """The method's `COLUMNS`. Medians and extremes are of nonzero standard errors, or of the widths of intervals."""
    levels = {merge.gamma: merge for merge in hierarchy.merges}.values()
    if method == "exact":
        return [len(levels)]
    if method == "sampled":
        spreads = [merge.standard_error for merge in hierarchy.merges if merge.standard_error]
        settled = sum(merge.settled for merge in hierarchy.merges)
        count = "exact" if hierarchy.exact else f"{settled}/{len(hierarchy.merges)}"
    else:
        spreads = [level.interval[1] - level.interval[0] for level in levels]
        count = f"{sum(level.exact for level in levels)}/{len(levels)}"
    return [count, f"{statistics.median(spreads or [0]):.2g}", f"{max(spreads, default=0):.2g}"]


def clustered(name, method, seconds, folder):
    """The `summary`, or why the method stopped; then time and memory."""
    model = load(name)

    def work():
        try:
            return ag.cluster(model, method=method, time_limit=seconds, progress=False)
        except ag.BudgetExceeded as refusal:
            return refusal

    taken, result = timed(work)
    cost = [f"{taken:.2f}" if taken < 10 else f"{taken:.0f}", f"{peak_megabytes():.0f}"]
    if isinstance(result, ag.BudgetExceeded):
        levels = len({merge.gamma for merge in result.partial.merges})
        why = "time" if isinstance(result, ag.TimeLimitExceeded) else "budget"
        return [f"{levels}, then {why}", *[""] * (len(COLUMNS[method]) - 1), *cost]
    if folder:
        result.save(folder / f"{name}-{method}.json")
    return [*summary(method, result), *cost]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=[*ag.examples.BNLEARN, *FAMILIES])
    parser.add_argument("--only", choices=["clustering", "oracle"])
    parser.add_argument("--methods", nargs="+", choices=COLUMNS, default=list(COLUMNS))
    parser.add_argument("--exact-limit", type=float, default=120, help="seconds for the exact method")
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for the other two")
    parser.add_argument("--jobs", type=int, default=1, help="runs at once")
    parser.add_argument("--save", type=Path, help="a folder for the hierarchies")
    options = parser.parse_args()
    if options.only != "oracle":
        header("model", "variables", *(title for method in options.methods for title in (*COLUMNS[method], "s", "MB")))
        limits = {each: options.exact_limit if each == "exact" else options.time_limit for each in options.methods}
        with fresh_processes(options.jobs) as pool:
            runs = {
                name: [pool.submit(clustered, name, *each, options.save) for each in limits.items()]
                for name in options.names
            }
            for name, results in runs.items():
                row(name, len(load(name).variables), *(cell for result in results for cell in result.result()))
    if options.only != "clustering":
        _engines.compare([name for name in options.names if name in _engines.NETWORKS])


if __name__ == "__main__":
    main()
