"""What a clustering reports while it runs."""

import time

import pytest

import aic_graph as ag
from aic_graph.progress import MergeProgress
from reference import tables_of_at_most


@pytest.fixture(autouse=True)
def at_once(monkeypatch):
    for delay in ("_BAR_DELAY", "_HINT_DELAY", "_INTERVAL"):
        monkeypatch.setattr(f"aic_graph.progress.{delay}", 0)


def test_proved_merges_are_counted_apart_from_tentative_ones(capsys, monkeypatch):
    now = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    progress = MergeProgress(108, True)
    for _ in range(88):
        progress.advance()
    progress.prove(2)
    now[0] = 60.0
    progress.report()
    assert "2/108 merges proved, 86 tentative" in capsys.readouterr().err


@pytest.mark.slow
def test_a_refusal_keeps_the_merges_that_were_reported_as_proved():
    reports = []
    with tables_of_at_most(2000), pytest.raises(ag.BudgetExceeded) as caught:
        ag.cluster(ag.examples.load("insurance"), progress=lambda done, total, proved: reports.append((done, proved)))
    done, proved = reports[-1]
    assert proved == sum(len(merge.parts) - 1 for merge in caught.value.partial.merges) < done


def test_a_callback_of_two_numbers_ends_at_the_total():
    reports = []
    ag.cluster(ag.examples.load("asia"), progress=lambda done, total: reports.append((done, total)))
    assert reports[-1] == (7, 7)


def test_an_estimate_is_never_counted_as_proved(capsys):
    reports = []
    model = ag.examples.load("asia")
    ag.cluster(model, method="chow-liu", progress=lambda done, total, proved: reports.append(proved))
    assert set(reports) == {0}
    MergeProgress(7, True, sampling=True).report()
    assert "0% of the planned sampling" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("model", "served"),
    [(ag.examples.sprinkler(), True), (ag.MarkovTree.binary_symmetric([(0, 1, 0.1), (1, 2, 0.2)]), False)],
    ids=["network", "tree"],
)
def test_sampling_is_recommended_only_for_a_model_that_it_serves(model, served, capsys):
    ag.cluster(model)
    assert ('method="sampled"' in capsys.readouterr().err) == served
    with pytest.raises(ag.TimeLimitExceeded) as caught:
        ag.cluster(model, time_limit=1e-9, progress=False)
    assert ('method="sampled"' in str(caught.value)) == served


@pytest.mark.parametrize("option", [{"progress": "no"}, {"time_limit": True}, {"max_size": True}, {"n_blocks": True}])
def test_an_option_is_not_read_as_something_else(option):
    with pytest.raises(ag.InputError, match=f"{next(iter(option))} must be"):
        ag.cluster(ag.examples.sprinkler(), **option)
