import numpy as np
import pytest
from scipy.optimize import isotonic_regression

from aic_graph.submodular.min_norm import min_norm_base


@pytest.mark.parametrize("weights", [[1.0], [1, 2, 3.5], [1, 1e-3, 1e-5]])
@pytest.mark.parametrize("seed", range(12))
def test_the_base_of_a_coverage_function_is_the_monotone_fit_of_its_own_vertex(seed, weights):
    rng = np.random.default_rng(seed)
    size = rng.integers(2, 25)
    covers, weight = rng.random((3 * size, size)) < 0.2, rng.choice(weights, 3 * size)

    def greedy(order):
        vertex = np.empty(size)
        vertex[order] = weight @ np.diff(np.maximum.accumulate(covers[:, order], axis=1).astype(float), prepend=0)
        return vertex

    x = min_norm_base(greedy, size)
    order = x.argsort()
    assert x[order] == pytest.approx(isotonic_regression(greedy(order)[order]).x, abs=1e-9)


@pytest.mark.parametrize("bad", [np.nan, np.inf])
@pytest.mark.parametrize("first", [0, 1])
def test_a_vertex_that_is_not_finite_gives_no_base(bad, first):
    with pytest.raises(FloatingPointError):
        min_norm_base(lambda order: np.eye(2)[order[0]] + (bad if order[0] == first else 0), 2)
