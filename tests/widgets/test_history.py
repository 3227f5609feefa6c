"""Whatever was drawn can be got back. A second Workbench stands in for running the cell again."""

import errno
import os
import shutil
from pathlib import Path

import pytest

import aic_graph as ag
from aic_widgets.saving import history
from aic_widgets.saving.history import FOLDER, Kind

RELEASED = Path(__file__).parents[1] / "released" / "0.2.0" / "workbench"
PATH = "mine.aic.json"
with_and_without_a_file = pytest.mark.parametrize("options", [{}, {"path": PATH}], ids=["no file", "file"])


def drawn(client, count):
    for i in range(count):
        client.do("add_node", x=100 * i, y=0)
    return client.widget.model


def sizes(client, kind=None):
    """The number of variables of each listed version, newest first."""
    return [version["variables"] for version in client.do("saved")["versions"] if kind in (None, version["kind"])]


def restored(client):
    """The model after accepting what the Workbench offers."""
    client.do("restore", key=client.saving()["offer"]["key"])
    return client.widget.model


@with_and_without_a_file
def test_looking_writes_no_history(connect, options):
    client = connect(ag.examples.sprinkler(), **options)
    assert (client.saving()["state"], os.listdir()) == ("unedited", [])
    client.do("observe", node=client.id("Rain"), state=1)
    client.do("example", name="xor")
    client.widget.model = ag.examples.tree()
    client.saving()
    assert os.listdir() == [*options.values()]


def test_opening_a_file_writes_nothing(connect):
    ag.write(ag.examples.xor(), PATH)
    client = connect(path=PATH)
    assert (client.saving()["state"], sizes(client), os.listdir()) == ("saved", [], [PATH])


def test_a_drawing_with_no_file_is_offered_to_the_same_cell_only(connect):
    mine = drawn(connect(), 3)
    assert connect(ag.examples.sprinkler()).saving()["offer"] is None
    again = connect()
    assert again.widget.model.variables == ()
    assert (restored(again), again.widget.model.positions) == (mine, mine.positions)
    assert (again.saving()["state"], again.saving()["offer"]) == ("saved", None)


def test_adding_a_path_to_the_cell_offers_the_drawing_that_had_none(connect):
    mine = drawn(connect(), 2)
    again = connect(path=PATH)
    assert restored(again) == mine
    again.saving()
    assert ag.read(PATH) == mine


REPLACEMENTS = {
    "example": lambda client: client.do("example", name="xor"),
    "file": lambda client: client.do("open", filename="a", content=ag.formats.to_bytes(ag.examples.tree())),
    "data": lambda client: client.do("fit", filename="a.csv", content=b"x,y\n" + b"0,1\n1,0\n" * 20, what="model"),
    "assignment": lambda client: setattr(client.widget, "model", ag.examples.xor()),
    "deletion": lambda client: client.do("delete", nodes=[*map(client.id, "ABC")]),
}


@with_and_without_a_file
@pytest.mark.parametrize("how", REPLACEMENTS)
def test_a_replaced_drawing_is_offered_by_the_next_workbench(connect, how, options):
    client = connect(**options)
    mine = drawn(client, 3)
    REPLACEMENTS[how](client)
    client.do("example", name="sprinkler")
    again = connect(**options)
    assert (restored(again), again.widget.model.positions) == (mine, mine.positions)


def test_undo_goes_back_past_the_running_of_the_cell(connect):
    ag.write(ag.examples.sprinkler(), PATH)
    client = connect(path=PATH)
    client.do("delete", nodes=[client.id("Rain"), client.id("Cloudy")])
    client.do("delete", nodes=[client.id("WetGrass")])
    again = connect(path=PATH)
    assert again.widget._editor["undo"]
    for size in (2, 4):
        again.do("undo")
        assert len(again.widget.model.variables) == size
    again.saving()
    assert ag.read(PATH) == ag.examples.sprinkler()
    assert not again.widget._editor["undo"]


def test_the_side_that_lost_a_conflict_is_offered(connect):
    mine, theirs = connect(path=PATH), connect(path=PATH)
    drawn(theirs, 1)
    theirs.saving()
    lost = drawn(mine, 3)
    assert mine.saving()["conflict"]
    drawn(theirs, 1)
    again = connect(path=PATH)
    assert len(again.widget.model.variables) == 2
    assert restored(again) == lost
    assert 2 in sizes(again, "final")


@pytest.mark.parametrize("change", [lambda: ag.write(ag.examples.xor(), PATH), lambda: os.remove(PATH)])
def test_a_drawing_whose_file_was_overwritten_or_deleted_is_offered(connect, change):
    client = connect(path=PATH)
    mine = drawn(client, 2)
    client.saving()
    change()
    assert restored(connect(path=PATH)) == mine


@with_and_without_a_file
def test_unfinished_rows_and_presets_come_back(connect, options):
    client = connect(ag.examples.xor(), **options)
    client.do("apply_preset", node=client.id("C"), kind="and")
    client.do("set_rows", node=client.id("A"), rows=[[0, ["1/", "0.3"]]])
    again = connect(ag.examples.xor(), **options)
    if not options:
        restored(again)
    [row] = again.widget._editor["unfinished"]
    assert (row["node"], row["texts"]) == (again.id("A"), ("1/", "0.3"))
    assert again.do("table", node=again.id("C"), page=0)["chosen"] == "and"


def test_a_gesture_leaves_one_version(connect):
    client = connect(ag.examples.xor())
    for noise in (0.1, 0.2, 0.3):
        client.do("apply_preset", node=client.id("C"), kind="xor", noise=noise, gesture="drag")
        client.saving()
    [file] = Path(FOLDER).glob("*.gz")
    assert ag.read(file) == client.widget.model


def test_many_steps_push_out_neither_another_drawing_nor_the_version_before_a_deletion(connect, monkeypatch):
    monkeypatch.setitem(history.MOST_VERSIONS, Kind.STEP, 3)
    drawn(connect(), 2)
    client = connect()
    drawn(client, 5)
    client.do("delete", nodes=[*map(client.id, "ABCD")])
    for x in range(10):
        client.do("move", places=[[client.id("E"), x, 0]])
    assert sizes(client) == [1, 1, 1, 1, 5, 2]
    assert len(os.listdir(FOLDER)) == 2 * 6 + 1  # the model and the notes of each, and .gitignore


def test_the_size_limit_takes_steps_first_and_never_the_newest_version(connect, monkeypatch):
    drawn(connect(), 1)
    client = connect()
    drawn(client, 6)
    monkeypatch.setattr(history, "MOST_BYTES", 3 * client.do("saved")["versions"][0]["bytes"])
    drawn(client, 1)
    assert sum(version["bytes"] for version in client.do("saved")["versions"]) <= history.MOST_BYTES
    assert sizes(client, "final") == [7, 1]
    monkeypatch.setattr(history, "MOST_BYTES", 0)
    drawn(client, 1)
    assert sizes(client) == [8]


@pytest.mark.parametrize("notes", ["", "[1]", '{"variables": "x", "unfinished": [[9, 9, 9]], "presets": [3]}'])
def test_a_version_with_damaged_notes_still_opens(connect, notes):
    client = connect()
    mine = drawn(client, 1)
    client.saving()
    next(Path(FOLDER).glob("*.notes")).write_text(notes)
    Path(FOLDER, "stray.aic.json.gz").write_text("")
    again = connect()
    [version] = again.do("saved")["versions"]
    again.do("restore", key=version["key"])
    assert again.widget.model == mine


def test_a_damaged_version_is_refused_and_undo_passes_over_it(connect):
    client = connect(path=PATH)
    drawn(client, 3)
    key = client.do("saved")["versions"][1]["key"]
    Path(FOLDER, f"{key}.aic.json.gz").write_text("cut")
    again = connect(path=PATH)
    assert key in again.ask("restore", key=key)["error"]["message"]
    again.do("undo")
    assert again.widget.model.variables == ("A",)


def test_the_file_is_not_overwritten_until_the_history_has_what_it_held(connect):
    ag.write(ag.examples.sprinkler(), PATH)
    client = connect(path=PATH)
    Path(FOLDER).write_text("in the way")
    client.do("example", name="xor")
    assert client.saving()["state"] == "failed"
    assert ag.read(PATH) == ag.examples.sprinkler()
    os.remove(FOLDER)
    client.do("delete", nodes=[client.id("A")])
    assert sizes(client) == [2, 4]
    assert len(ag.read(PATH).variables) == 2


@with_and_without_a_file
def test_a_read_only_folder_is_named_and_the_drawing_can_be_downloaded(connect, monkeypatch, options):
    def refuse(path, **_):
        raise PermissionError(errno.EACCES, "Permission denied", str(path))

    monkeypatch.setattr(Path, "mkdir", refuse)  # permissions would not stop a test that runs as root
    client = connect(**options)
    mine = drawn(client, 2)
    message = f"The folder {Path.cwd()} is read-only."
    assert client.saving()["problem"] == client.ask("save_as", name="other")["error"]["message"] == message
    assert ag.formats.from_bytes(client.do("download", extension=".aic.json")["content"]) == mine


def test_what_release_0_2_0_wrote_is_listed_and_opens(connect):
    shutil.copy(RELEASED / "drawing.aic.json", ".")
    shutil.copytree(RELEASED / "backups", ".aic-backups")
    client = connect(path="drawing.aic.json")
    assert client.widget.model == ag.examples.xor()
    [backup] = client.do("saved")["versions"]
    assert (backup["variables"], backup["file"]) == (2, "drawing.aic.json")
    client.do("restore", key=backup["key"])
    assert client.widget.model.table("B").tolist() == [[0.9, 0.1], [0.1, 0.9]]
    assert sizes(client) == [2, 3, 2]
