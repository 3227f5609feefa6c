import pytest

from aic_graph.clustering.sampled import tuning


@pytest.fixture
def forced(monkeypatch):
    """No component is tried exactly, and no value is summed exactly. The runs aim at less precision, to be quick."""
    monkeypatch.setattr(tuning, "EXACT_WORK", 0)
    monkeypatch.setattr(tuning, "VALUE_STATES", 0)
    monkeypatch.setattr(tuning, "FINE_ERROR", tuning.TARGET_ERROR)
    monkeypatch.setattr(tuning, "ROUNDS", tuple(each._replace(exact_states=0) for each in tuning.ROUNDS[:3]))
    settling = tuple(each._replace(exact_states=0) for each in tuning.SETTLING_ROUNDS)
    monkeypatch.setattr(tuning, "SETTLING_ROUNDS", settling)
