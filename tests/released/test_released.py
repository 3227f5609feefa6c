"""What was written or saved with an earlier release keeps working. ``record.py`` makes a release's folder."""

import json
import re
from pathlib import Path

import pytest

import aic_graph as ag
from released.corrections import CORRECTED
from released.interface import interface
from released.observations import run_cell, saved_contents

HERE = Path(__file__).parent
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def label(path):
    """Such as ``0.2.0/01-first-clustering``."""
    return f"{path.relative_to(HERE).parts[0]}/{path.name.removesuffix('.json')}"


def each(argument, pattern):
    return pytest.mark.parametrize(argument, sorted(HERE.glob(pattern)), ids=label)


def read(path):
    return json.loads(path.read_text("utf-8"))


def rounded(texts):
    """The texts with their numbers to 12 digits. The last digits of a computed number differ between processors."""
    return re.sub(r"\d+\.\d{12,}", lambda number: f"{float(number[0]):.12g}", json.dumps(texts, sort_keys=True))


def breaks(old, new):
    """The ways in which a call that suited the old parameters could fail, or mean something else, with the new."""
    places = [[name for name, kind, _ in listed if kind in POSITIONAL] for listed in (old, new)]
    if places[1][: len(places[0])] != places[0]:
        yield f"the positional parameters were {places[0]}"
    # No caller sees the name of *args or **options.
    before, now = ({kind if "VAR" in kind else name: (kind, d) for name, kind, d in listed} for listed in (old, new))
    for name, (_, default) in before.items():
        if name not in now or default not in (None, now[name][1]):
            yield f"{name} is gone, or has another default"
    for name, (kind, default) in now.items():
        if name not in before and default is None and not kind.startswith("VAR"):
            yield f"{name} is new and required"


@each("path", "*/interface.json")
def test_every_released_name_takes_its_released_arguments(path):
    released, present = read(path), interface()
    assert released.keys() - present.keys() == set()
    assert [(name, why) for name, old in released.items() if old for why in breaks(old, present[name])] == []


def test_a_break_is_noticed():
    a, b = ["a", "POSITIONAL_OR_KEYWORD", None], ["b", "POSITIONAL_OR_KEYWORD", "1"]
    assert not list(breaks([a], [a, b]))
    assert all(
        list(breaks([a, b], new)) for new in ([b, a], [a], [a, [*b[:2], "2"]], [a, b, ["c", "KEYWORD_ONLY", None]])
    )


@pytest.mark.slow
@each("path", "*/saved/*.json*")
def test_a_released_file_opens_whole_and_can_be_saved_again(path, tmp_path):
    expected = read(path.parent.with_name("saved-contents.json"))[path.name]
    copy = tmp_path / path.name
    if ".aic.json" in path.name:
        ag.write(ag.read(path), copy)
    else:
        ag.Hierarchy.load(path).save(copy)
    for found in (saved_contents(path), saved_contents(copy)):
        assert rounded(found["text"]) == rounded(expected["text"])
        assert found["numbers"] == pytest.approx(expected["numbers"], abs=1e-9)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::aic_graph.AICWarning")
@each("path", "*/tutorials/*.json")
def test_a_released_tutorial_still_runs_and_prints_the_same(path, tmp_path, monkeypatch):
    """Every cell must run. Only those in `CORRECTED` may print something else.

    The cells of 0.1.0 that show a figure, a warning or the bootstrap's biased intervals have no recorded ``prints``.
    """
    monkeypatch.chdir(tmp_path)
    namespace, changed = {"__name__": "__main__"}, {}
    for number, cell in enumerate(read(path), start=1):
        printed = run_cell(cell["code"], namespace)
        if printed != cell.get("prints", printed):
            changed[number] = {"was": cell["prints"], "is": printed}
    # A cell that prints the same again must leave the list, so that it is checked again.
    assert changed.keys() == CORRECTED.get(label(path), {}).keys(), json.dumps(changed, indent=1, ensure_ascii=False)
