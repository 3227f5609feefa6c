"""What the summary of a hierarchy says of how far it can be trusted."""

import numpy as np
import pandas as pd

import aic_graph as ag


def test_a_hierarchy_from_a_table_is_exact_only_for_the_fitted_model():
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.normal(size=(200, 3)) + rng.normal(size=(200, 1)), columns=list("abc"))
    model = ag.fit(table)
    assert repr(ag.cluster(model)).splitlines()[0].endswith("exact for the fitted model")
    assert "fitted" not in repr(ag.cluster(model, method="chow-liu"))
    assert repr(ag.cluster(ag.examples.sprinkler())).splitlines()[0].endswith(", exact")


def test_an_observation_does_not_make_a_fitted_model_a_known_one():
    rng = np.random.default_rng(0)
    noisy_copies = rng.integers(2, size=(500, 1)) ^ (rng.random((500, 3)) < 0.1)
    model = ag.fit(pd.DataFrame(np.where(noisy_copies, "yes", "no"), columns=list("abc")))
    assert "exact for the fitted model" in repr(ag.cluster(model, given={"a": "yes"}))
