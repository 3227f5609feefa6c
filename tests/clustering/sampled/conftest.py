import pytest

from aic_graph.clustering.sampled import tuning
from aic_graph.clustering.sampled.effort import Effort


@pytest.fixture(autouse=True)
def no_clock(monkeypatch):
    """Stages end by counted work alone, so that no result depends on the load of the machine."""
    monkeypatch.setattr(Effort, "past", lambda self, work, clock: self.work > work)


@pytest.fixture
def forced(monkeypatch):
    """No component is tried exactly, and no value is summed exactly."""
    monkeypatch.setattr(tuning, "EXACT_WORK", 0)
    monkeypatch.setattr(tuning, "VALUE_STATES", 0)
    monkeypatch.setattr(tuning, "ROUNDS", tuple(each._replace(exact_states=0) for each in tuning.ROUNDS[:3]))
