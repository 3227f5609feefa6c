import os
from pathlib import Path

import pytest

import aic_graph as ag
from aic_widgets import Workbench


@pytest.fixture
def path(tmp_path):
    return tmp_path / "mine.aic.json"


def test_each_edit_is_saved_and_the_file_wins_over_the_starting_model(connect, path):
    client = connect(ag.examples.xor(), path=path)
    for command, arguments in [
        ("add_node", {"x": 400, "y": 0}),
        ("move", {"places": [[client.id("A"), -300, 5]]}),
        ("observe", {"node": client.id("C"), "state": 0}),
        ("undo", {}),
        ("redo", {}),
    ]:
        client.do(command, **arguments)
        assert client.saving()["state"] == "saved"
        assert (ag.read(path), ag.read(path).positions) == (client.widget.model, client.widget.model.positions)
    again = connect(ag.examples.xor(), path=path).widget.model
    assert (again.evidence, again.positions["A"], len(again.positions)) == ({"C": 0}, (-300, 5), 4)


def test_an_emptied_drawing_stays_empty(connect, path):
    connect(ag.examples.xor(), path=path).do("example", name="empty-tree")
    assert connect(ag.examples.xor(), path=path).widget.model == ag.MarkovTree({})


@pytest.mark.parametrize("content", ["", '{"format": "aic-graph", "vers', '{"format": "aic-graph", "version": 999}'])
def test_a_damaged_or_newer_file_is_refused_and_never_overwritten(connect, path, content):
    client = connect(path=path)
    path.write_text(content)
    with pytest.raises(ag.FormatError, match=r"mine\.aic\.json"):
        Workbench(path=path)
    client.do("add_node", x=0, y=0)
    assert "error" in client.ask("reload")
    with pytest.warns(ag.AICWarning, match="not saved") as caught:
        client.widget.model = ag.examples.xor()
    assert caught[0].filename == __file__
    assert path.read_text() == content
    assert "changed by something else" in client.saving()["problem"]


def test_after_a_conflict_either_version_can_be_kept(connect, path):
    mine, theirs = connect(path=path), connect(path=path)
    theirs.widget.model = ag.examples.xor()
    mine.do("add_node", x=0, y=0)
    assert mine.saving()["conflict"]
    mine.do("reload")
    assert mine.widget.model == ag.read(path) == ag.examples.xor()
    mine.do("undo")
    assert (mine.saving()["problem"], ag.read(path).variables) == (None, ("A",))


def test_a_failed_save_is_shown_and_the_next_one_catches_up(connect, tmp_path):
    folder = tmp_path / "folder"
    folder.mkdir()
    client = connect(path=folder / "mine.aic.json")
    folder.rmdir()
    client.do("add_node", x=0, y=0)
    assert client.saving()["problem"]
    folder.mkdir()
    client.do("add_node", x=90, y=0)
    assert client.saving()["problem"] is None
    assert ag.read(folder / "mine.aic.json").variables == ("A", "B")


def test_the_file_stays_put_when_the_working_directory_changes(connect, path, monkeypatch):
    monkeypatch.chdir(path.parent)
    client = connect(path=path.name)
    (path.parent / "elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    client.do("add_node", x=0, y=0)
    assert client.saving()["state"] == "saved"
    assert path.exists()


@pytest.mark.parametrize(
    ("name", "reason"), [("alarm.bif", r"ends in \.aic\.json"), ("no/a.aic.json", "does not exist")]
)
def test_unusable_paths_are_refused_at_once(tmp_path, name, reason):
    with pytest.raises(ag.InputError, match=reason):
        Workbench(path=tmp_path / name)


def test_keeping_mine_after_a_conflict_puts_theirs_in_the_history(connect, path):
    client = connect(path=path)
    ag.write(ag.examples.xor(), path)
    client.do("add_node", x=0, y=0)
    assert client.saving()["conflict"]
    client.do("keep_mine")
    assert (client.saving()["state"], ag.read(path).variables) == ("saved", ("A",))
    assert 3 in [version["variables"] for version in client.do("saved")["versions"]]


def test_a_file_that_overrides_the_model_is_pointed_out(connect, path):
    connect(path=path).do("add_node", x=0, y=0)
    assert not connect(path=path).widget._editor["overridden"]
    assert not connect(ag.read(path), path=path).widget._editor["overridden"]
    assert connect(ag.examples.xor(), path=path).widget._editor["overridden"]


def test_an_intervention_costs_the_file_no_table(connect, path):
    client = connect(ag.examples.sprinkler(), path=path)
    client.do("intervene", node=client.id("Rain"), state=1)
    client.do("observe", node=client.id("WetGrass"), state=1)
    client.saving()
    assert ag.read(path) == ag.examples.sprinkler().given({"WetGrass": "yes"})


def test_save_as_moves_on_to_a_new_file_which_the_next_workbench_takes_over(connect):
    client = connect()
    client.do("add_node", x=0, y=0)
    assert client.do("save_as", name=" first ")["file"] == "first.aic.json"
    client.do("save_as", name="second.aic.json")
    again = connect()
    again.do("restore", key=again.saving()["offer"]["key"])
    again.do("add_node", x=100, y=0)
    assert again.saving()["file"] == "second.aic.json"
    assert [ag.read(f"{name}.aic.json").variables for name in ("first", "second")] == [("A",), ("A", "B")]


def test_save_as_asks_before_it_replaces_a_model_and_keeps_that_model(connect, path):
    ag.write(ag.examples.sprinkler(), path)
    client = connect(ag.examples.xor())
    assert client.ask("save_as", name="mine")["error"]["exists"]
    assert ag.read(path) == ag.examples.sprinkler()
    client.do("save_as", name="mine", overwrite=True)
    assert ag.read(path) == ag.examples.xor()
    assert [version["variables"] for version in client.do("saved")["versions"]] == [3, 4]


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        (" ", "needs a name"),
        ("no/a", "does not exist"),
        ("notes", "notes.aic.json"),
        ("a.bif", "Export"),
        ("a\0b", "cannot be the name"),
        ("a" * 300, "too long"),
    ],
)
def test_a_refused_save_as_changes_nothing(connect, name, reason):
    Path("notes.aic.json").write_text("no model")
    client = connect(ag.examples.xor())
    error = client.ask("save_as", name=name, overwrite=True)["error"]
    assert reason in error["message"]
    assert "traceback" not in error
    assert (client.saving()["file"], Path("notes.aic.json").read_text()) == (None, "no model")


def test_open_lists_the_model_files_of_the_folder(connect):
    models = ["a.aic.json", "b.bif", "c.xdsl", "d.net.gz"]
    for age, name in enumerate(models):
        ag.write(ag.examples.sprinkler(), name)
        os.utime(name, (1e9 - age, 1e9 - age))
    for name in ("package.json", "pom.xml", "notes.txt", "Untitled.ipynb"):
        Path(name).write_text("{}")
    client = connect()
    files = client.do("saved")["files"]
    assert [file["name"] for file in files] == models
    assert (files[0]["when"], files[0]["bytes"]) == (1e9, os.path.getsize(models[0]))
    for name in models[1:]:
        client.do("open_saved", filename=name)
        assert client.widget.model.edges == ag.examples.sprinkler().edges
        client.do("delete", nodes=[client.id("Rain")])
        assert (client.saving()["file"], len(ag.read(name).variables)) == (None, 4)


def test_opening_another_drawing_moves_on_to_its_file_and_mixes_nothing(connect):
    ag.write(ag.examples.xor(), "a.aic.json")
    ag.write(ag.examples.sprinkler(), "b.aic.json")
    client = connect()
    for name in "ab":
        client.do("open_saved", filename=f"{name}.aic.json")
    assert (client.saving()["file"], sorted(os.listdir())) == ("b.aic.json", ["a.aic.json", "b.aic.json"])
    client.do("delete", nodes=[client.id("Rain")])
    client.do("open_saved", filename="a.aic.json")
    client.do("undo")
    assert client.widget.model == ag.read("a.aic.json") == ag.examples.xor()
    client.do("open_saved", filename="b.aic.json")
    assert len(client.widget.model.variables) == 3
    for _ in range(2):
        client.do("undo")
    assert client.widget.model == ag.examples.sprinkler()
