"""What every kind of source must do alike."""

import copy
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import matplotlib.pyplot as plt
import numpy as np
import pytest

import aic_graph as ag
from reference import assert_levels, brute_levels, joint_entropy, levels_of

ODD = "<b>$x$"
SOURCES = {
    "hypergraph": ag.HypergraphSource({(ODD, 2, (3, 4)): 0.1, (2, ODD): 1 / 3}, [2, ODD, (3, 4), "lone"], name=ODD),
    "linear": ag.LinearSource({ODD: [1, 2], 2: [[1, 0], [0, 1]], (3, 4): [], "z": [1, 1]}, 3, name=ODD),
    "empirical": ag.EmpiricalSource({ODD: [ODD, "b"] * 30, 2: [0, 1, 1] * 20, (3, 4): [True, False] * 30}, name=ODD),
}
each_source = pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)

_RNG = np.random.default_rng(0)
KINDS = {
    "bayesian": ag.examples.load("child"),
    "tree": ag.examples.tree(),
    "markov": ag.examples.ising(3, 4),
    "conditioned": ag.examples.load("asia").given({"dysp": "yes"}),
    "gaussian": ag.GaussianSource(np.cov(_RNG.normal(size=(12, 50)))),
    "hypergraph": ag.examples.karate_club(),
    "linear": ag.LinearSource.from_generator(_RNG.integers(2, size=(16, 24))),
    "empirical": ag.EmpiricalSource(_RNG.integers(4, size=(60, 70))),
    "function": ag.EntropyFunction(range(9), len),
}
each_kind = pytest.mark.parametrize("source", KINDS.values(), ids=KINDS)


def arrays_in(value):
    if isinstance(value, np.ndarray):
        yield value
    elif isinstance(value, ag.Source | dict | list | tuple):
        parts = vars(value) if isinstance(value, ag.Source) else value
        for part in parts.values() if isinstance(parts, dict) else parts:
            yield from arrays_in(part)


@each_kind
@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda model: pickle.loads(pickle.dumps(model))])
def test_a_copy_is_immutable(source, clone):
    same = clone(source)
    assert same == source
    arrays = list(arrays_in(same))
    assert arrays or isinstance(source, ag.HypergraphSource | ag.EntropyFunction)
    assert not any(array.flags.writeable for array in arrays)
    for mapping in (same.positions, same.labels, same.comments):
        with pytest.raises(TypeError):
            mapping[same.variables[0]] = "changed"


@pytest.mark.slow
@each_kind
def test_threads_can_query_one_source(source):
    rng = np.random.default_rng(0)
    sets = [[source.variables[v] for v in rng.permutation(len(source.variables))[:6]] for _ in range(150)]
    alone, interval = copy.copy(source), sys.getswitchinterval()
    expected = [ag.entropy(alone, names) for names in sets]
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(lambda names: ag.entropy(source, names), sets)) == pytest.approx(expected)
    finally:
        sys.setswitchinterval(interval)


@each_source
def test_copies_and_saved_files_are_equal(source, tmp_path):
    assert pickle.loads(pickle.dumps(source)) == source
    ag.write(source.with_positions({2: (1, 2)}), tmp_path / "source.aic.json")
    reopened = ag.read(tmp_path / "source.aic.json")
    assert (reopened, reopened.name, reopened.positions) == (source, ODD, {2: (1, 2)})


@each_source
def test_names_stay_text_in_html(source):
    assert "&lt;b&gt;" in source._repr_html_()
    assert ODD not in source._repr_html_()


@each_source
def test_methods_agree_and_the_result_is_drawn(source):
    h = ag.cluster(source)
    for method in ("textbook", "bounded"):
        assert_levels(ag.cluster(source, method=method), levels_of(h))
    assert ag.mmi(source) == pytest.approx(h.critical_values[-1], abs=1e-9)
    assert "(3, 4)" in {text.get_text() for text in h.plot().texts}
    plt.close("all")


def test_a_small_ising_grid_matches_the_search_over_all_partitions():
    grid = ag.examples.ising(2, 3, field=0.1)
    assert_levels(ag.cluster(grid), brute_levels(joint_entropy(grid), grid.variables))


def test_an_ising_chain_has_the_known_correlation():
    agree = ag.marginal(ag.examples.ising(1, 4, coupling=0.7), ["r1c2", "r1c3"])[1, 1] * 2
    assert 2 * agree - 1 == pytest.approx(np.tanh(0.7))


def test_ising_neighbours_are_one_step_apart():
    grid = ag.examples.load("ising")
    steps = {tuple(np.abs(np.subtract(grid.positions[u], grid.positions[v]))) for u, v in grid.graph().edges}
    assert (len(grid.variables), steps) == (25, {(120, 0), (0, 120)})


def test_importing_the_package_leaves_the_heavy_parts_until_they_are_used():
    script = """
import sys, aic_graph as ag
print(sorted({"pandas", "scipy", "pgmpy", "joblib", "matplotlib", "aic_graph.theory"} & set(sys.modules)))
print(ag.theory.__name__, ag.drawing.__name__, ag.course.__name__, hasattr(ag, "nothing"))
"""
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert output.splitlines() == ["[]", "aic_graph.theory aic_graph.drawing aic_graph.course False"]
