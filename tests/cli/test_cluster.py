"""``aic-graph cluster FILE``."""

import io
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import aic_graph as ag
from aic_graph import cli, progress
from aic_graph.cli import cluster as command
from drawing.doubtful import unsettled


@pytest.fixture(autouse=True)
def asia(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model = ag.examples.load("asia")
    ag.write(model, "asia.bif")
    return ag.read("asia.bif")


@pytest.fixture
def run(capsys):
    """Runs the command, and gives its exit status, its output, and the lines of its messages."""

    def run_command(*arguments):
        try:
            status = cli.main(["cluster", *arguments])
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return status, out, err.splitlines()

    return run_command


@pytest.fixture
def scores():
    random = np.random.default_rng(0)
    values = random.normal(size=(300, 2)).repeat(3, axis=1) + 0.7 * random.normal(size=(300, 6))
    return pd.DataFrame(values, columns=["a1", "a2", "a3", "b1", "b2", "b3"]).assign(id=range(300))


def test_a_model_gets_its_modules_groups_and_merges(run):
    status, out, _ = run("asia.bif")
    assert status == 0 and out.startswith("Hierarchy of 8 variables, 6 levels, exact")
    assert "γ = 0.078845: tub, lung, either, xray" in out and "γ = 0.361561  bronc + dysp" in out
    (groups,) = (paragraph for paragraph in out.split("\n\n") if "groups" in paragraph)
    assert "smoke, bronc, dysp" in groups and "γ" not in groups and "exact" not in groups


@pytest.mark.parametrize("name", ["scores.csv", "scores.CSV.gz", "scores.txt"])
def test_a_table_leads_with_its_groups_and_says_what_was_left_out(run, scores, name):
    scores.to_csv(name, index=False)
    status, out, _ = run(name)
    assert status == 0 and out.startswith("2 groups")
    assert out.split("\n")[1:3] == ["  1. 3 variables: a1, a2, a3", "  2. 3 variables: b1, b2, b3"]
    assert "from 300 rows" in out and "Left out, an ID or row number: id." in out


def test_options_reach_the_reading_and_the_fit(run, scores):
    scores.to_csv("scores.csv", index=False, header=False, sep="\t")
    options = ["--header", "none", "--delimiter", "tab", "--exclude", "0", "6", "--kind", "gaussian"]
    assert run("scores.csv", *options, "-o", "out.json")[0] == 0
    h = ag.Hierarchy.load("out.json")
    assert h.variables == (1, 2, 3, 4, 5) and isinstance(h.model, ag.GaussianSource)


def test_a_table_of_counts_takes_weights(run):
    Path("counts.csv").write_text("rain,wet,n\nyes,yes,90\nyes,no,10\nno,yes,10\nno,no,90\n")
    status, out, _ = run("counts.csv", "--weights", "n")
    assert status == 0 and "2 variables: rain, wet" in out


@pytest.mark.slow
def test_each_output_is_chosen_by_its_extension(run, asia):
    names = ["page.html", "figure.PNG", "figure.svg", "figure.pdf", "result.json", "merges.csv"]
    status, _, messages = run("asia.bif", *(word for name in names for word in ("-o", name)))
    assert status == 0 and messages == [f"aic-graph: Wrote {name}" for name in names]
    starts = [Path(name).read_bytes()[:5].lower() for name in names[:4]]
    assert starts == [b"<!doc", b"\x89png\r", b"<?xml", b"%pdf-"]
    h, table = ag.cluster(asia), pd.read_csv("merges.csv")
    assert ag.Hierarchy.load("result.json") == h
    assert table.gamma.tolist() == pytest.approx([merge.gamma for merge in h.merges])
    assert [set(json.loads(cell)) for cell in table.cluster] == [merge.cluster for merge in h.merges]


@pytest.mark.parametrize("name", ["result.json", "result.json.gz"])
def test_a_saved_result_is_shown_again_and_not_clustered(run, name):
    first = run("asia.bif", "-o", name)[1]
    assert run(name)[:2] == (0, first)
    status, _, (message,) = run(name, "--method", "sampled")
    assert status == 1 and "--method does not apply" in message


@pytest.mark.parametrize(
    ("arguments", "options"),
    [
        ("--variables tub,lung xray --given either", {"variables": ["tub", "lung", "xray"], "given": ["either"]}),
        ("--min-gamma 0.1", {"min_gamma": 0.1}),
        ("--n-blocks 5", {"n_blocks": 5}),
        ("--max-size 2", {"max_size": 2}),
        ("--method chow-liu", {"method": "chow-liu"}),
        ("--method sampled --seed 3 --time-limit 30", {"method": "sampled", "seed": 3, "time_limit": 30}),
    ],
)
def test_the_options_are_those_of_cluster(run, asia, arguments, options):
    assert run("asia.bif", *arguments.split(), "-o", "out.json")[0] == 0
    assert ag.Hierarchy.load("out.json") == ag.cluster(asia, **options)


def test_a_state_is_observed_also_where_names_are_numbers(run):
    model = ag.BayesianNetwork({0: [0.5, 0.5], 1: [[0.9, 0.1], [0.2, 0.8]], 2: [0.3, 0.7]}, parents={1: [0]})
    ag.write(model, "numbered.json")
    status, out, _ = run("numbered.json", "--given", "1=0", "-o", "out.json")
    assert status == 0 and "Observed: 1 = 0" in out
    assert ag.Hierarchy.load("out.json") == ag.cluster(model.given({1: 0}))


def test_a_threshold_and_a_number_of_groups_reach_the_text_and_the_figure(run):
    status, out, _ = run("asia.bif", "--gamma", "0.25", "--groups", "1", "--dendrogram", "-o", "tree.svg")
    assert status == 0 and "2 clusters at γ = 0.25 bits" in out and "1 group " in out
    figure = Path("tree.svg").read_text("utf-8")
    assert "2 clusters at γ = 0.25 bits" in figure and "(8)" in figure


@pytest.mark.parametrize(
    ("arguments", "expected", "words"),
    [
        ("missing.bif", 1, "missing.bif: No such file"),
        ("missing.csv", 1, "missing.csv: No such file"),
        ("broken.bif", 1, "broken.bif, line"),
        ("asia.bif --variables smok", 1, "Did you mean 'smoke'"),
        ("asia.bif --given smoke=banana", 1, "no state 'banana'"),
        ("asia.bif --given smok=yes", 1, "Did you mean 'smoke'"),
        ("asia.bif --exclude smoke", 1, "--exclude does not apply"),
        ("asia.bif -o out.docx", 1, "End it in .html"),
        ("asia.bif -o nowhere/out.png", 1, "no folder nowhere"),
        ("asia.bif --method quick", 2, "invalid choice"),
        ("asia.bif --time-limit nan", 2, "a number above 0"),
        ("", 2, "FILE"),
    ],
)
def test_an_error_is_one_line_and_nothing_else(run, arguments, expected, words):
    Path("broken.bif").write_text("network x {}\nvariable a {\n type discrete [2] { yes };\n")
    status, out, (message,) = run(*arguments.split())
    assert (status, out) == (expected, "") and words in message


def test_the_input_is_never_overwritten(run, scores):
    scores.to_csv("scores.csv")
    before = Path("scores.csv").read_bytes()
    assert run("scores.csv", "-o", "./scores.csv")[0] == 1 and Path("scores.csv").read_bytes() == before


def test_a_failure_after_the_clustering_does_not_cost_the_other_results(run):
    status, out, messages = run("asia.bif", "--groups", "99", "-o", "figure.png", "-o", "result.json")
    assert status == 1 and "2 groups" in out and "Cannot make 99 groups" in messages[0]
    assert not Path("figure.png").exists() and ag.Hierarchy.load("result.json").exact


def test_a_limit_that_runs_out_gives_the_proved_levels_and_status_3(run, asia, monkeypatch):
    def refuse(*arguments, **options):
        error = ag.TimeLimitExceeded('The time ran out. ag.cluster(model, method="sampled") estimates it.')
        error.partial = ag.cluster(asia, n_blocks=6)
        raise error

    monkeypatch.setattr(command, "cluster", refuse)
    status, out, messages = run("asia.bif", "-o", "part.json")
    assert status == 3 and "stopped early at 6 blocks" in out and "--method sampled" in messages[-1]
    assert not ag.Hierarchy.load("part.json").complete


def test_too_little_memory_names_the_flag_that_gives_more(run):
    ag.write(ag.examples.load("child"), "child.bif")
    budget = ag.memory_budget()
    status, _, messages = run("child.bif", "--memory", "1e-7")
    assert status in (1, 3) and "--memory GB" in messages[-1] and "ag." not in messages[-1]
    assert ag.memory_budget() == budget


def test_an_unsettled_result_is_marked_and_has_status_3(run, asia):
    unsettled(ag.cluster(asia), 3).save("hurried.json")
    status, out, messages = run("hurried.json")
    assert status == 3 and "UNSETTLED" in out and "--time-limit" in out and "unsettled" in messages[-1]


def test_an_interrupt_is_one_line(run, monkeypatch):
    def interrupt(*arguments, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr(command, "cluster", interrupt)
    assert run("asia.bif") == (130, "", ["aic-graph: Interrupted."])


def test_a_warning_is_one_line(run):
    text = "variable a { type discrete [2] { x, y }; } probability (a) { table 0.5 0.49; }"
    Path("rough.bif").write_text(text)
    status, _, (message,) = run("rough.bif", "-q")
    assert status == 0 and message.startswith("aic-graph: warning: ") and "sum to 0.99" in message


def test_saved_evidence_is_applied_when_asked_for(run):
    Path("pair.uai").write_text("MARKOV 2 2 2 1 2 0 1 4 9 1 1 9")
    Path("pair.uai.evid").write_text("1 0 1")
    _, out, (message,) = run("pair.uai", "-q")
    assert "Observed" not in out and "--no-evidence" in message
    assert "Observed: 0 = 1" in run("pair.uai", "--evidence")[1]
    assert run("pair.uai", "-q", "--no-evidence")[2] == []


@pytest.mark.parametrize("quiet", [[], ["--quiet"]])
def test_a_terminal_gets_a_progress_bar_apart_from_the_answer(run, monkeypatch, quiet):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(progress, "_BAR_DELAY", 0)
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    out = run("asia.bif", *quiet)[1]
    assert ("Clustering" in terminal.getvalue()) != bool(quiet) and "Clustering" not in out


def test_names_stay_text(run):
    names = ["=1+1", "a\x1b[2J\nb", "time_limit"]
    ag.write(ag.GaussianSource(np.eye(3) + 1, names), "odd.json")
    out = run("odd.json", "-o", "merges.csv")[1]
    assert "\x1b" not in out and "--time-limit" not in out
    assert json.loads(pd.read_csv("merges.csv").cluster[0]) == names


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_an_output_that_lacks_a_character_gets_it_spelled_out(encoding):
    ag.write(ag.GaussianSource(np.eye(2) + 1, ["café", "温度"]), "names.json")
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    arguments = [sys.executable, "-m", "aic_graph.cli", "cluster", "names.json"]
    out = subprocess.run(arguments, env=environment, capture_output=True, check=True).stdout.decode(encoding)
    assert "gamma = 0.207519" in out and r"\u6e29\u5ea6" in out and ("café" in out) == (encoding == "cp1252")


def test_the_advice_on_a_missing_code_can_be_followed(run):
    answers = np.random.default_rng(0).integers(1, 6, size=(200, 3))
    answers[::7] = 99
    pd.DataFrame(answers, columns=list("abc")).to_csv("answers.csv", index=False)
    out = run("answers.csv")[1]
    assert "--missing-values 99" in out and "--missing-values none" in out
    assert "blank cells" in run("answers.csv", "--missing-values", "99")[1]
    assert "blank cells" not in run("answers.csv", "--missing-values", "none")[1]
