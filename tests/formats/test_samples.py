"""The sample files, and the same files as other systems encode them."""

import codecs
import gzip
import json
from pathlib import Path

import numpy as np
import pytest

import aic_graph as ag
from aic_graph.formats import from_bytes, to_bytes

SAMPLES = Path(__file__).parent / "samples"
EXPECTED = json.loads((SAMPLES / "expected.json").read_text(encoding="utf-8"))
NAMED = ["aic", "bif", "xmlbif", "net", "xdsl", "dne"]
FRENCH = ag.BayesianNetwork({"Fruit": {"séché": 0.25, "mûr": 0.75}})
RUSSIAN = ag.BayesianNetwork({"дождь": {"да": 0.25, "нет": 0.75}})


@pytest.mark.parametrize("name", [name for name in EXPECTED if "network" in EXPECTED[name]])
def test_a_good_sample_gives_its_tables(name):
    model, network = ag.read(SAMPLES / name), EXPECTED[name]["network"]
    label = {v: i if name.endswith(".uai") else v for i, v in enumerate(network)}
    assert model.variables == tuple(label.values())
    for v, node in network.items():
        states = range(len(node["states"])) if name.endswith(".uai") else node["states"]
        assert model.states(label[v]) == tuple(states)
        assert model.parents(label[v]) == tuple(label[p] for p in node["parents"])
        np.testing.assert_array_equal(model.table(label[v]).reshape(-1, len(states)), node["rows"])


@pytest.mark.parametrize("name", [name for name in EXPECTED if "error_mentions" in EXPECTED[name]])
def test_a_bad_sample_names_its_fault(name):
    with pytest.raises(ag.FormatError) as caught:
        ag.read(SAMPLES / name)
    for words in (name, "line ", *EXPECTED[name]["error_mentions"]):
        assert words in str(caught.value)


@pytest.mark.parametrize("extension", ["bif", "xmlbif", "net", "xdsl", "uai", "dne", "dsc"])
@pytest.mark.parametrize("name", ["upload", "wrong.bif", "wrong.xml", "wrong.net.gz", "wrong.aic.json", "wrong.csv"])
def test_content_outranks_the_extension(extension, name):
    path = SAMPLES / f"clean.{extension}"
    assert from_bytes(path.read_bytes(), name) == ag.read(path)
    assert from_bytes(memoryview(gzip.compress(path.read_bytes())), name) == ag.read(path)


@pytest.mark.parametrize("format", NAMED)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(format, newline):
    text = to_bytes(FRENCH, format).decode().replace("\n", newline)
    for encoding in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"):
        assert from_bytes(text.encode(encoding)) == FRENCH
        assert from_bytes(("\ufeff" + text).encode(encoding)) == FRENCH
    assert from_bytes(text.encode("cp1252") + b"\x1a") == FRENCH


@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_lines_are_counted_with_any_line_end(newline, refused):
    refused((SAMPLES / "bad-sum.bif").read_text().replace("\n", newline), 19, "Rain")


def test_a_stray_byte_does_not_garble_a_utf8_file():
    with pytest.warns(ag.AICWarning, match="line 1.*stray"):
        assert from_bytes(b"// caf\xe9\n" + to_bytes(FRENCH, "bif")) == FRENCH


@pytest.mark.parametrize(("format", "name"), [("aic", "表"), ("aic", "予定"), ("bif", "本")])
def test_a_code_page_that_breaks_the_syntax_is_not_called_damage(format, name):
    model = ag.BayesianNetwork({"V": {name: 0.25, "x": 0.75}})
    data = to_bytes(model, format).decode().encode("cp932")
    with pytest.raises(ag.FormatError, match=r"another code page.*encoding='cp932' for Japanese"):
        from_bytes(data)
    assert from_bytes(data, encoding="cp932") == model
    with pytest.raises(ag.FormatError, match=r"damaged|Expected"):
        from_bytes(data[:-9])


def test_another_code_page_is_never_guessed_silently():
    data = to_bytes(RUSSIAN, "bif").decode().encode("cp1251")
    with pytest.warns(ag.AICWarning, match="line 3.*encoding="):
        from_bytes(data)
    assert from_bytes(data, encoding="cp1251") == RUSSIAN
    with pytest.raises(ag.FormatError, match="line 3: The text is not valid utf-8"):
        from_bytes(data, encoding="utf-8")
    with pytest.raises(ag.InputError, match="Unknown text encoding"):
        from_bytes(data, encoding="runes")


@pytest.mark.parametrize(
    ("declared", "actual"),
    [("KOI8-R", "koi8-r"), ("Shift_JIS", "shift_jis"), ("ISO-8859-1", "utf-8"), ("UTF-16", "utf-8")],
)
def test_xml_declarations_true_and_stale(declared, actual):
    assert from_bytes(to_bytes(RUSSIAN, "xdsl").decode().replace("UTF-8", declared).encode(actual)) == RUSSIAN


@pytest.mark.parametrize(
    ("data", "name", "words"),
    [
        (b"", "a.bif", "line 1: The file is empty"),
        (codecs.BOM_UTF8 + b"// nothing", "a.bif", "only comments"),
        (b"\nshopping list", "a.txt", "line 2: This is not a model file"),
        (b"a,b\n1,2\n", "a.csv", "EmpiricalSource"),
        (b"PK\x03\x04", "a.xlsx", "EmpiricalSource"),
        (b"<html><body>404</body></html>", "a.xdsl", "found <html>"),
        (b'{"cells": []}', "a.json", "neither"),
        (b"[1, 2]", "a.json", "must be an object"),
        # The bytes are part of the test's name, which must be the same in every process, so they hold no time.
        (gzip.compress(b"network x {}", mtime=0)[:-6], "a.bif.gz", "gzip data is damaged"),
    ],
)
def test_what_is_no_model_is_refused(data, name, words):
    with pytest.raises(ag.FormatError, match=f"^{name}.*{words}"):
        from_bytes(data, name)


def test_the_bnlearn_networks_have_their_published_sizes():
    for name, variables, edges in [("asia", 8, 8), ("child", 20, 25), ("alarm", 37, 46), ("ecoli70", 46, 70)]:
        model = ag.examples.load(name)
        assert (len(model.variables), len(model.edges)) == (variables, edges)
