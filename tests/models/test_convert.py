"""The path of a model file serves wherever a model does."""

import io

import pytest

import aic_graph as ag
from aic_graph import theory

LAWN = ag.examples.sprinkler()
CALLS = {
    "cluster": ag.cluster,
    "iter_merges": lambda model: list(ag.iter_merges(model)),
    "entropy": ag.entropy,
    "mutual_information": lambda model: ag.mutual_information(model, "Rain", "WetGrass"),
    "mmi": ag.mmi,
    "marginals": ag.marginals,
    "to_bytes": ag.formats.to_bytes,
    "omniscience_by_cluster": theory.omniscience_by_cluster,
    "dilworth_curve": lambda model: theory.dilworth_curve(model).corners,
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_a_path_is_read(call, tmp_path):
    path = tmp_path / "mine.bif"
    ag.write(LAWN, path)
    assert call(path) == call(str(path)) == call(LAWN)


def test_a_file_needs_no_extension(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ag.write(LAWN, "mine", format="bif")
    assert ag.cluster("mine").model == LAWN


def test_a_missing_file_is_the_usual_error(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"mine\.bif"):
        ag.cluster(tmp_path / "mine.bif")


@pytest.mark.parametrize(
    ("model", "advice"),
    [
        ("t.csv", r"ag\.cluster\(ag\.fit\('t\.csv'\)\)"),
        ("Scores.XLSX", r"ag\.fit\('Scores\.XLSX'\)"),
        ("asia", r"ag\.examples\.load\('asia'\)"),
        (ag.formats.to_bytes(LAWN, "bif").decode(), r"from_bytes\(text\.encode\(\)\)"),
        (ag.formats.to_bytes(LAWN, "bif"), "from_bytes"),
        (io.BytesIO(), "from_bytes"),
    ],
    ids=["table", "workbook", "example", "text", "bytes", "open file"],
)
def test_what_is_no_model_file_is_told_the_right_call(model, advice):
    with pytest.raises(ag.InputError, match=advice):
        ag.cluster(model)
