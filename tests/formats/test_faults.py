"""The habits of the programs that write published files. faults/ has a made-up sample of each."""

import itertools
import math
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

import aic_graph as ag
from aic_graph.formats import from_bytes

FAULTS = Path(__file__).parent / "faults"


def sample(number):
    return next(FAULTS.glob(f"{number:02}-*"))


def probability(model, variable, state):
    """By a sum over every joint state."""
    total = 0
    for joint in itertools.product(*(range(len(model.states(v))) for v in model.variables)):
        at = dict(zip(model.variables, joint, strict=True))
        if model.states(variable)[at[variable]] == state:
            total += math.prod(model.table(v)[*(at[u] for u in (*model.parents(v), v))] for v in at)
    return total


@pytest.mark.parametrize(
    ("number", "variable", "state", "expected"),
    [
        (1, "glow", "1", 0.614),
        (7, "dye", "none", 0),
        (8, "delay", "T", 0.22),
        (9, "shelf life", "long", 0.6),
        (10, "topping", "ham;egg", 0.25),
        (12, "rust", "1", (0.6 + 0.5 + 0.8) / 4),
        (14, "Plugged", "yes", 0.8),
    ],
)
def test_right_values(number, variable, state, expected):
    assert probability(ag.read(sample(number)), variable, state) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(
    ("number", "words"),
    [
        (2, "transposed"),
        (11, "'any_leak', expanded from its noisy-MAX parameters"),
        (15, "UnBBayes's own XML.*as NET"),
        (16, "no variables and is the constant 0"),
    ],
)
def test_right_refusals(number, words):
    with pytest.raises(ag.FormatError, match=words):
        ag.read(sample(number))


def test_a_wide_markov_network_is_read_without_inference():
    assert len(ag.read(sample(5)).factors) == 45


def test_labels_are_kept():
    assert ag.read(sample(4)).labels == {"Node1": "Oven is hot", "Node2": "Bread rises"}


def test_a_utility_leaf_is_left_out():
    with pytest.warns(ag.AICWarning, match="left out: 'profit'"):
        assert probability(ag.read(sample(13)), "yield", "low") == pytest.approx(0.25)


@pytest.mark.parametrize(
    ("version", "backwards"), [("0.9.3", True), ("0.17.3", True), ("0.18.0", False), ("1.0", False)]
)
def test_old_agrum_makes_the_first_parent_fastest(version, backwards, edited, parse, garden):
    model = parse(edited("net", "net\n{", f'net\n{{ software = "aGrUM {version}";'))
    rows = garden.table("Soil")
    assert model.parents("Soil") == ("Rain", "Season")
    np.testing.assert_array_equal(model.table("Soil"), rows.reshape(3, 2, 3).swapaxes(0, 1) if backwards else rows)


def test_unbbayes_draws_downwards(parse):
    upright, mark = {"frost": (100, 30), "crack": (100, 200)}, "UnBBayes_Color_Probabilistic_Description"
    text = sample(3).read_text()
    assert parse(text).positions == upright
    assert parse(text.replace(mark, 'HR_Color_Utility = "10"; HR_Color_Decision')).positions == upright
    assert parse(text.replace(mark, "HR_Grid_X")).positions == {"frost": (100, 200), "crack": (100, 30)}


def test_unbbayes_saves_counts(parse):
    with pytest.warns(ag.AICWarning, match="in 2 tables, were taken for counts") as warnings:
        assert ag.read(sample(6)).table("seed").tolist() == [0.3, 0.7]
    assert len(warnings) == 1
    with pytest.warns(ag.AICWarning, match="counts"), pytest.warns(ag.AICWarning, match="uniform.*seed='new'"):
        model = parse(sample(6).read_text().replace("7.0 63.0", "0 0"))
    assert model.table("sprout").tolist() == [[0.8, 0.2], [0.5, 0.5]]


@pytest.mark.parametrize("extension", ["bif", "xmlbif", "net", "xdsl", "uai", "dne", "dsc"])
def test_only_a_rounding_remainder_may_be_negative(extension, edited, parse):
    comma = "" if extension in ("xmlbif", "net", "xdsl", "uai") else ","
    model = parse(edited(extension, f"0.01{comma} 0.99", f"-6E-8{comma} 1"))
    assert model.table(model.variables[3]).tolist() == [0, 1]
    with pytest.raises(ag.FormatError, match="negative"):
        parse(edited(extension, f"0.01{comma} 0.99", f"-0.001{comma} 1.001"))


@pytest.mark.parametrize(
    ("season", "rain"),
    [("time of year", "rain (mm)"), ("Near(a,b)", "Near(b,a)"), ("x[1]", "x[1] y"), ("a/b", "Soil type"), ("é", "1st")],
)
def test_odd_names_in_net(season, rain, edited, parse, garden):
    model = parse(edited("net", "Season", season, "Rain", rain))
    assert model.parents("Soil") == (rain, season)
    assert (model.table("Soil") == garden.table("Soil")).all()


def test_names_that_split_in_two_ways_are_refused(edited, refused):
    refused(edited("net", "Moon", "Rain Season"), 28, "'Rain Season'", "several ways")


@pytest.mark.parametrize(("extension", "unquote"), [("bif", ()), ("net", ('"', ""))])
def test_a_semicolon_in_a_state(extension, unquote, edited, parse, garden):
    model = parse(edited(extension, *unquote, "dry", "hot;dry"))
    assert model.states("Season")[0] == "hot;dry"
    assert (model.table("Soil") == garden.table("Soil")).all()


def test_noisy_max_rows_with_three_states(parse):
    head = "".join(f"variable {v} {{ type discrete [3] {{0, 1, 2}}; }}" for v in "abc")
    head += "probability (a) { table 1 0 0; } probability (b) { table 1 0 0; }"
    a, b = np.array([[1, 0, 0], [0.2, 0.7, 0.1], [0, 0.4, 0.6]]), np.array([[1, 0, 0], [0.5, 0.5, 0], [0.1, 0.1, 0.8]])
    rows = {(i, 0): a[i] for i in range(3)} | {(0, i): b[i] for i in range(3)}
    body = "".join(f"{setting} {' '.join(map(str, row))};" for setting, row in rows.items())
    table = parse(f"{head} probability (c | a, b) {{ property function max; {body} }}").table("c")
    np.testing.assert_allclose(table.cumsum(-1), a.cumsum(-1)[:, None] * b.cumsum(-1))


def test_noisy_max_rows_that_are_unclear(refused):
    text = sample(12).read_text()
    refused(text.replace("(0, 0) 1, 0", "(0, 0) 0.9, 0.1"), 6, "noisy-MAX", "leak")
    refused(text.replace("(0, 1) 0.5, 0.5;", ""), 6, "noisy-MAX", "damp='1'")


@pytest.mark.parametrize(
    ("data", "name", "words"),
    [
        (b'<?xml version="1.0"?><ProbModelXML formatVersion="0.2">', "a.xml", "OpenMarkov.*XMLBIF"),
        (b'// Elvira format\nbnet "x" {\nkindofgraph = "directed"; }', "a", "Elvira.*OpenMarkov"),
        (b"bnet x { node a(finite-states) { } }", "a", "Elvira"),
        (b'{"model": {"networks": []}}', "a.json", "AgenaRisk"),
        (b'{"other": 1}', "a.cmpx", "AgenaRisk"),
        (b"\xac\xed\x00\x05sr\x00\x1f", "a.cmp", "AgenaRisk"),
        (b"net Unnamed\n{\n HEADER = { }; };", "a.net", "GeNIe's old DSL.*XDSL"),
        (b"<m:BIF><m:HEADER><m:CREATOR>UnBBayes</m:CREATOR>", "a.xml", "UnBBayes.*NET"),
        (bytes(range(256)), "a.NETA", r"Netica's binary.*\.dne"),
        (b"x\0\0\xd8\1", "a.neta", "Netica's binary"),
        (b"PK\3\4", "a.xbl", "BayesiaLab"),
        (b"1 0 0", "a.uai.evid", "UAI evidence.*model="),
        (b'{"format": "aic-graph-hierarchy"}', "a.json", r"ag\.Hierarchy\.load"),
        (random_bytes := np.random.default_rng(0).bytes(500), "a.dat", "binary"),
        (random_bytes, "a.bif", "binary"),
        (random_bytes, "a.rds", "saveRDS"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_named(data, name, words):
    with pytest.raises(ag.FormatError, match=f"^{name}.*{words}") as caught:
        from_bytes(data, name)
    assert str(caught.value).isascii() and "\\x" not in str(caught.value)


def test_a_root_with_no_table_is_uniform():
    with pytest.warns(ag.AICWarning, match="line 4: Roots with no table were made uniform.*'Feed'"):
        model = ag.read(sample(18))
    assert probability(model, "Carp", "thin") == pytest.approx(0.55)
    assert ag.mmi(model) == pytest.approx(0.3973, abs=5e-5)


@pytest.mark.parametrize("count", [b"1", b"3"])
def test_a_graph_with_no_tables_is_reported(count):
    with pytest.warns(ag.AICWarning, match="a graph and no tables"):
        model = from_bytes(sample(19).read_bytes().replace(b"numstates = 1", b"numstates = " + count))
    assert (model.edges, ag.mmi(model)) == ((("Oven", "Crust"),), 0)


def test_the_slashes_of_a_url_start_no_comment():
    assert ag.read(sample(20)).states("source") == ("local", "ftp://mirror")
    child = b"variable x { type discrete [2] {a, b}; } probability (x | source) { (local) 1, 0; (ftp://mirror) 0, 1; }"
    assert from_bytes(sample(20).read_bytes() + child).table("x").tolist() == [[1, 0], [0, 1]]
    net = b"node a { states = (local file:///home); } // a comment\npotential (a) { data = (0.5 0.5); }"
    assert from_bytes(net).states("a") == ("local", "file:///home")


@pytest.mark.parametrize(("state", "mark"), [(b"either//or", "//"), (b"text/*", r"/\*")])
def test_a_comment_mark_in_any_other_name_is_blamed(state, mark):
    with pytest.raises(ag.FormatError, match=f"The {mark} starts a comment"):
        from_bytes(sample(20).read_bytes().replace(b"ftp://mirror", state))


@pytest.mark.parametrize("name", ["small.bif", "small.bif.gz"])
def test_a_small_file_takes_little_memory(name, tmp_path):
    ag.write(ag.examples.sprinkler(), tmp_path / name)
    ag.read(tmp_path / name)  # so that imports are not counted
    tracemalloc.start()
    try:
        ag.read(tmp_path / name)
        assert tracemalloc.get_traced_memory()[1] < 1_000_000
    finally:
        tracemalloc.stop()
