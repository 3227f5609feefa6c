"""The command's advice can be typed as it stands."""

import shlex
import sys
from pathlib import Path

import pytest

import aic_graph as ag
from aic_graph import cli
from aic_graph.cli import hints, teaching


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(hints, "_ON_WINDOWS", True)


@pytest.mark.parametrize(
    ("word", "typed"),
    [
        (r"C:\Users\me\course", r"C:\Users\me\course"),
        (r"C:\My Files\it's", r'''"C:\My Files\it's"'''),
        ("a&b", '"a&b"'),
        (";", '";"'),
        ("", '""'),
        ("my folder\\", r'"my folder\\"'),
        ('say "so"', '"say ""so"""'),
    ],
)
def test_quotes_on_windows(windows, word, typed):
    assert hints.quoted(word) == typed


@pytest.mark.skipif(sys.platform == "win32", reason="it is about the shells of other systems")
def test_quotes_elsewhere():
    words = ["a b", "it's", "$HOME", ";", ""]
    assert shlex.split(" ".join(map(hints.quoted, words))) == words
    assert hints.quoted(Path("-notes")) == "./-notes"


def test_every_hint_has_windows_quotes(windows, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(teaching, "make_release", lambda folder, replace: [])
    ag.write(ag.examples.xor(), "my model.json")
    Path("my course/release/1").mkdir(parents=True)
    for arguments in (["tutorials", "my notes"], ["course", "my course"], ["cluster", "my model.json"]):
        assert cli.main(arguments) == 0
    said = "".join(capsys.readouterr())
    assert 'aic-graph lab "my notes"' in said and 'aic_graph.course "my course"' in said
    assert 'aic-graph cluster "my model.json" -o "my model.html"' in said
    assert hints.with_flags("Pass delimiter=';'.") == 'Pass --delimiter ";".'


@pytest.mark.parametrize(
    ("library", "command"),
    [
        ('ag.cluster(model, method="sampled") is quicker', "--method sampled is quicker"),
        ("Pass discrete_part=True.", "Pass --discrete-part."),
        ("Try missing_values=[99, -9] or missing_values=[].", "Try --missing-values 99 -9 or --missing-values none."),
        ("Run without time_limit, or give time_limit=3600.", "Run without --time-limit, or give --time-limit 3600."),
        ("To apply it, use ag.read('a.uai.evid').", "To apply it, use aic-graph cluster a.uai.evid."),
        (
            "Use ag.read('a.dne', evidence=True), or evidence=False.",
            "Use aic-graph cluster a.dne --evidence, or --no-evidence.",
        ),
        ("Unknown variable 'max_size' in time_limit.bif", "Unknown variable 'max_size' in time_limit.bif"),
        ("ag.fit(data, bins=3) has no flag", "ag.fit(data, bins=3) has no flag"),
    ],
)
def test_python_options_become_flags(library, command):
    assert hints.with_flags(library) == command
