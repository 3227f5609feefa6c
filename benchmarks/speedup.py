"""The default method beside that of release 0.2.0, in CPU time. The two hierarchies must agree to 1e-9 bits.

Give names such as alarm or "ising(6, 6)" to measure only those. It needs the project's git history.
"""

import argparse
import functools
import statistics
import time

from _measure import cpu_timed, header, row
from _released import RELEASED, released_and_current

GROUPS = {
    "hard networks": ["pigs", "andes", "ising(6, 6)", "diagnosis(10, 30)", "coupled_hmm(30)"],
    "other networks": [
        *("cancer", "earthquake", "survey", "asia", "sachs", "child", "insurance", "water", "mildew", "alarm"),
        *("barley", "hailfinder", "hepar2", "win95pts", "pathfinder"),
    ],
    "other sources": ["ecoli70", "arth150", "les_miserables()", "modules(100)", "sparse_code(32, 16, 2)"],
    "deep or wide repairs": [
        *("tan(500)", "sparse_gaussian(500)", "dense_gaussian(400)", "second_order_chain(500)", "alike_sensors(30)"),
    ],
}


@functools.cache
def model_named(name):
    """A bnlearn network, or the call of a family with whole numbers."""
    import _families
    import linear_codes

    import aic_graph as ag
    import clustering

    if "(" not in name:
        return ag.examples.load(name)
    family, _, arguments = name.rstrip(")").partition("(")
    build = (vars(ag.examples) | vars(clustering) | vars(linear_codes) | vars(_families))[family]
    return build(*(int(number) for number in arguments.split(",") if number))


def clustered(name):
    """The seconds that a model takes, and its merges."""
    import aic_graph as ag

    time.monotonic = time.process_time  # a long search proves levels by the clock, which a busy machine must not hasten
    work = functools.partial(ag.cluster, model_named(name), progress=False)
    seconds, hierarchy = cpu_timed(work)
    if seconds < 0.5:  # the first run may have paid for an import
        seconds, hierarchy = cpu_timed(work, 3)
    return seconds, [(merge.gamma, set(merge.parts)) for merge in hierarchy.merges]


def compared(name, workers, repeats):
    """The best time of each worker. They take turns, to share the noise."""
    runs = [[worker.submit(clustered, name).result() for worker in workers] for _ in range(repeats)]
    (_, expected), (_, found) = runs[0]
    for (gamma, parts), (new_gamma, new_parts) in zip(expected, found, strict=True):
        assert parts == new_parts and abs(gamma - new_gamma) < 1e-9, name
    return [min(seconds for seconds, _ in own) for own in zip(*runs, strict=True)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    header("model", f"{RELEASED}, s", "now, s", "ratio")
    with released_and_current() as workers:
        for group, names in ({"all": options.names} if options.names else GROUPS).items():
            ratios = []
            for name in names:
                before, now = compared(name, workers, options.repeats)
                ratios.append(before / now)
                row(name, f"{before:.3f}", f"{now:.3f}", f"{ratios[-1]:.2f}×")
            if len(names) > 1:
                row(f"**{group}**, geometric mean", "", "", f"**{statistics.geometric_mean(ratios):.2f}×**")


if __name__ == "__main__":
    main()
