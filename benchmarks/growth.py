"""How the default method's CPU time grows when an everyday model is made ten times as large.

Give names such as tan to measure only those. A run is stopped after ``--limit`` seconds of CPU time.
"""

import argparse
import functools
import signal
import statistics
import time

import _families
from _measure import cpu_timed, header, row

import aic_graph as ag

USUAL_SIZES = {
    "second_order_chain": 250,
    "alike_sensors": 10,
    "similar_sensors": 10,
    "tan": 100,
    "polytree": 100,
    "switching_chain": 30,
    "factorial_hmm": 10,
    "narrow_network": 50,
    "skills_test": 20,
    "ring": 40,
    "ladder": 6,
    "one_factor": 50,
    "spatial_field": 100,
    "time_series": 20,
    "sparse_gaussian": 100,
    "dense_gaussian": 100,
    "unstructured_gaussian": 40,
}
FAMILIES = vars(_families) | {"similar_sensors": functools.partial(_families.alike_sensors, percent=1)}


def stop(*_):
    raise TimeoutError


def measured(family, size, limit):
    """The seconds that a model takes, and the most parts of a merge; or None if the limit ends the run."""
    work = functools.partial(ag.cluster, FAMILIES[family](size), progress=False)
    signal.setitimer(signal.ITIMER_PROF, limit)  # with `time_limit=`, the search would spend longer on proofs
    try:
        seconds, hierarchy = cpu_timed(work)
    except TimeoutError:
        return None
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return seconds, max(len(merge.parts) for merge in hierarchy.merges)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(USUAL_SIZES))
    parser.add_argument("--limit", type=float, default=60)
    options = parser.parse_args()
    time.monotonic = time.process_time  # the search's clock, so that a busy machine does not hasten its proofs
    signal.signal(signal.SIGPROF, stop)
    for family in ("one_factor", "ring"):  # the first runs pay for imports
        measured(family, 10, options.limit)
    header("model", "size", "seconds", "ten times the size, s", "ratio", "widest merge")
    for family in options.names:
        size = USUAL_SIZES[family]
        # Ten short runs meet about as much of the machine's noise as the one long run does.
        usual = statistics.mean(measured(family, size, options.limit)[0] for _ in range(10))
        large = measured(family, 10 * size, options.limit)
        cells = (
            (f"{large[0]:.1f}", f"{large[0] / usual:.0f}×", large[1]) if large else (f"over {options.limit:g}", "", "")
        )
        row(f"`{family}`", size, f"{usual:.2f}", *cells)


if __name__ == "__main__":
    main()
