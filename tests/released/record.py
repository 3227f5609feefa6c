"""Record a release for the tests beside this file: ``python tests/released/record.py [CHECKOUT]``.

It runs the code of CHECKOUT, by default this one, and writes a new folder named after that code's version.
The files of a release are never edited or recorded again.
"""

import contextlib
import json
import sys
import tempfile
import warnings
from pathlib import Path

HERE = Path(__file__).resolve().parent
CHECKOUT = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else HERE.parents[1]
sys.path[:0] = [str(CHECKOUT), str(CHECKOUT / "widgets"), str(HERE.parent)]

import matplotlib
import nbformat
import numpy as np
import pandas as pd

import aic_graph as ag
from aic_graph.course.materials import copy_course
from aic_widgets import Workbench
from released.interface import interface
from released.observations import run_cell, saved_contents


def write_json(path, value):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(value, indent=1, ensure_ascii=False) + "\n", "utf-8")


def record_interface(folder):
    lines = [f"{json.dumps(name)}: {json.dumps(parameters)}" for name, parameters in sorted(interface().items())]
    (folder / "interface.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


def record_tutorials(folder):
    for path in sorted(CHECKOUT.glob("notebooks/tutorials/*.ipynb")):
        notebook, namespace = nbformat.read(path, as_version=4), {"__name__": "__main__"}
        cells = [cell.source.splitlines() for cell in notebook.cells if cell.cell_type == "code" and cell.source]
        with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
            recorded = [{"code": code, "prints": run_cell(code, namespace)} for code in cells]
        write_json(folder / f"{path.stem}.json", recorded)


def models():
    """One model of each kind that can be saved, and one from each way of fitting."""
    asia, sprinkler = ag.examples.load("asia"), ag.examples.sprinkler()
    labels = sprinkler.sample(300, seed=0)
    noise = np.random.default_rng(0).normal(size=(200, 8))
    measurements = pd.DataFrame(noise[:, :6] + noise[:, [6, 6, 6, 7, 7, 7]], columns=list("abcxyz"))
    mixed = labels.head(200).assign(
        id=[f"p{row}" for row in range(200)], height=noise[:, 0], weight=noise[:, 0] + noise[:, 1] / 2
    )
    described = asia.with_labels({"tub": "Tuberculosis ☂"}).with_comments({"tub": "Rare.\n<b>Not bold</b>"})
    return {
        "bayesian-network": described.with_positions({"tub": (10, -2.5)}),
        "markov-tree": ag.MarkovTree.binary_symmetric([((1, "a"), 2.5, 0.1), (2.5, "é", 0.2)]),
        "markov-network": ag.examples.ising(2, 3),
        "observed": asia.given({"dysp": "yes"}),
        "observed-markov-network": ag.MarkovNetwork({("A", "B"): [[1, 2], [3, 4]], ("B", "C"): [[5, 1], [1, 5]]}).given(
            {"C": 0}
        ),
        "intervened": asia.do({"either": "yes"}),
        "gaussian": ag.GaussianSource([[1, 0.6, 0], [0.6, 1, 0.1], [0, 0.1, 9]], {"X": 1, "Y": 2}, edges=[("X", "Y")]),
        "hypergraph": ag.HypergraphSource({("A", "B", "C"): 1.5, ("B", "C"): 0.1}, ["C", "B", "A", "alone"]),
        "linear": ag.LinearSource({"x": [1, 2], "y": [[0, 1], [1, 1]], "z": [2, 1]}, 3),
        "empirical": ag.EmpiricalSource(labels),
        "empirical-binned": ag.EmpiricalSource(measurements[["a", "b", "x"]], bins=3),
        "fit-labels": ag.fit(labels),
        "fit-measurements": ag.fit(measurements),
        "fit-mixed": ag.fit(mixed),
        "fit-gaussian": ag.fit_gaussian(measurements),
        "fit-tree": ag.fit_tree(labels),
        "fit-network": ag.fit_network(labels, sprinkler, pseudocount=1),
    }


def hierarchies(models):
    """One hierarchy from each method, kind of question and early stop."""
    asia = models["bayesian-network"]
    found = {
        "exact": ag.cluster(asia),
        "question": ag.cluster(asia, variables=["xray", "dysp", "tub"], given="smoke"),
        "min-gamma": ag.cluster(asia, min_gamma=0.1),
        "max-size": ag.cluster(asia, max_size=2),
        "chow-liu": ag.cluster(asia, method="chow-liu"),
        **{kind: ag.cluster(models[kind]) for kind in ("observed", "markov-tree", "fit-measurements", "fit-mixed")},
    }
    # With so little memory, these two methods cannot fall back on exact values.
    budget = ag.memory_budget()
    for method, side, n_bytes in [("bounded", 4, 2_000), ("sampled", 6, 100_000)]:
        ag.set_memory_budget(n_bytes)
        found[method] = ag.cluster(ag.examples.ising(side, side), method=method)
    ag.set_memory_budget(budget)
    assert not found["bounded"].exact and not found["sampled"].exact
    return found


def record_saved_files(folder):
    folder.mkdir()
    made = models()
    for kind, model in made.items():
        ag.write(model, folder / f"{kind}.aic.json")
    ag.write(made["fit-mixed"], folder / "compressed.aic.json.gz")
    Workbench(path=folder / "workbench.aic.json").model = made["observed"]
    for kind, hierarchy in hierarchies(made).items():
        hierarchy.save(folder / f"hierarchy-{kind}.json")
    files = sorted(folder.glob("*.json*"))
    write_json(folder.with_name("saved-contents.json"), {f.name: saved_contents(f) for f in files})


if __name__ == "__main__":
    matplotlib.use("Agg")
    warnings.simplefilter("ignore", ag.AICWarning)
    release = HERE / ag.__version__
    release.mkdir()
    record_interface(release)
    record_saved_files(release / "saved")
    record_tutorials(release / "tutorials")
    copy_course(release / "course", secret="spring term")
