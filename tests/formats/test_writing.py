import gzip
import os
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aic_graph as ag
from aic_graph.formats import FORMATS, from_bytes, to_bytes

OTHERS = ["bif", "xmlbif", "net", "xdsl", "dne"]
IDENTIFIERS = st.from_regex(r"[a-zA-Z][a-z0-9_]{0,5}", fullmatch=True) | st.sampled_from(["node", "table", "data"])
AWKWARD = st.lists(st.sampled_from([*"a1 ,;|(){}[]<>&%#='\"\\/*\n\xa0é", "//", "/*", "-->"]), max_size=4).map("".join)
TEXTS = st.lists(AWKWARD | st.sampled_from(["\\n", "\r", "\t", "%41"]), max_size=3).map("".join).filter(str.strip)


@st.composite
def networks(draw, variables, states):
    """Networks whose variables are in no topological order, with tables of very unequal numbers."""
    names = draw(st.lists(variables, min_size=1, max_size=4, unique=True))
    labels = {v: draw(st.lists(states, min_size=1, max_size=3, unique=True)) for v in names}
    parents = {v: draw(st.permutations(names[:i]))[: draw(st.integers(0, i))] for i, v in enumerate(names)}
    rng = np.random.default_rng(draw(st.integers(0, 999)))
    tables = {
        v: rng.dirichlet([0.1] * len(labels[v]), [len(labels[p]) for p in parents[v]])
        for v in draw(st.permutations(names))
    }
    positions = {v: (i, draw(st.integers(-999, 999))) for i, v in enumerate(names) if draw(st.booleans())}
    return ag.BayesianNetwork(tables, parents, labels, name=draw(st.sampled_from(["n", "a <b>"])), positions=positions)


@pytest.mark.slow
@pytest.mark.parametrize("format", ["aic", *OTHERS])
@given(model=networks(IDENTIFIERS, IDENTIFIERS))
def test_round_trip(format, model):
    again = from_bytes(to_bytes(model, format))
    assert (again, again.name, again.positions) == (model, model.name, model.positions)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:GeNIe may refuse")
@pytest.mark.parametrize("format", ["aic", *OTHERS])
@given(names=st.lists(AWKWARD, min_size=12, max_size=12))
def test_a_name_is_kept_or_refused(format, names):
    for name in names:
        for variable, state in [(name, "s"), ("V", name)]:
            tables = {variable: {state: 0.25, "t": 0.75}, "W": [[1, 0], [0, 1]]}
            model = ag.BayesianNetwork(tables, {"W": [variable]}, {"W": ["x", "y"]})
            try:
                data = to_bytes(model, format)
            except ag.FormatError as error:
                assert format != "aic" and repr(name) in str(error)
            else:
                assert from_bytes(data) == model


@pytest.mark.slow
@pytest.mark.parametrize("format", ["aic", *OTHERS])
@given(label=TEXTS, comment=TEXTS)
def test_labels_and_comments_come_back(format, label, comment, garden):
    model = garden.with_labels({"Rain": label}).with_comments({"Rain": comment, "Moon": "Moon"})
    again = from_bytes(to_bytes(model, format))
    assert (again, again.labels, again.comments) == (model, model.labels, model.comments)


def test_what_a_format_cannot_keep_of_a_label_is_reported(garden):
    model = garden.with_labels({"Rain": "a\0b"})
    with pytest.warns(ag.AICWarning, match="control characters in the label of 'Rain'"):
        assert from_bytes(to_bytes(model, "xdsl")).labels == {"Rain": "a b"}
    with pytest.warns(ag.AICWarning, match="UAI holds no names or labels"):
        to_bytes(model, "uai")


@given(networks(IDENTIFIERS, IDENTIFIERS))
def test_uai_keeps_the_tables_and_says_that_names_are_lost(model):
    with pytest.warns(ag.AICWarning, match="UAI holds no names"):
        again = from_bytes(to_bytes(model, "uai"))
    for i, v in enumerate(model.variables):
        assert again.parents(i) == tuple(map(model.variables.index, model.parents(v)))
        np.testing.assert_array_equal(again.table(i), model.table(v))
    markov = ag.MarkovNetwork(
        [((*again.parents(i), i), again.table(i)) for i in again.variables], dict(enumerate(again._states))
    )
    assert from_bytes(to_bytes(again, "uai")) == again
    assert from_bytes(to_bytes(markov, "uai")) == markov


@pytest.mark.filterwarnings("ignore:GeNIe may refuse")
@pytest.mark.parametrize("format", OTHERS)
def test_numbers_as_names_become_text_with_a_warning(format):
    with pytest.warns(ag.AICWarning, match="0, 1 will be read back as '0', '1'"):
        assert from_bytes(to_bytes(ag.examples.xor(), format)).states("C") == ("0", "1")
    with pytest.raises(ag.FormatError, match="the state '1' of 'A': as text it is the same as 1"):
        to_bytes(ag.BayesianNetwork({"A": {1: 0.5, "1": 0.5}}), format)


@pytest.mark.parametrize("format", FORMATS[1:], ids=lambda format: format.name)
def test_kinds_that_a_format_cannot_hold(format, garden):
    assert format.holds(garden)
    for model in (garden.given({"Rain": "yes"}), ag.GaussianSource([[1]])):
        assert not format.holds(model)
        with pytest.raises(ag.FormatError, match=f"{type(model).__name__}.*aic.json"):
            to_bytes(model, format.name)
    with pytest.raises(ag.FormatError, match="no variables"):
        to_bytes(ag.BayesianNetwork({}), format.name)


@pytest.mark.parametrize("extension", [extension for format in FORMATS for extension in format.extensions])
def test_the_extension_gives_the_format(extension, garden, tmp_path):
    with warnings.catch_warnings(action="ignore"):
        ag.write(garden, tmp_path / f"a{extension}")
        ag.write(garden, str(tmp_path / f"b{extension}.gz".upper()))
        ag.write(garden, tmp_path / "c.txt", format=extension)
        data = to_bytes(garden, extension)
    assert (tmp_path / f"a{extension}").read_bytes() == (tmp_path / "c.txt").read_bytes() == data
    assert gzip.decompress((tmp_path / f"b{extension}.gz".upper()).read_bytes()) == data


def test_bad_arguments(garden, tmp_path):
    with pytest.raises(ag.FormatError, match="does not tell the format"):
        ag.write(garden, tmp_path / "a.txt")
    with pytest.raises(ag.FormatError, match="Did you mean 'xdsl'"):
        ag.write(garden, tmp_path / "a", format="xsdl")
    with pytest.raises(ag.InputError, match="The model comes first"):
        ag.write("a.bif", garden)
    with pytest.raises(FileNotFoundError, match=r"a\.bif"):
        ag.write(garden, tmp_path / "absent" / "a.bif")
    with pytest.raises(IsADirectoryError):
        ag.write(garden, tmp_path, format="bif")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("failure", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_failed_write_leaves_the_old_file(failure, garden, tmp_path, monkeypatch):
    def fail(descriptor):
        raise failure

    path = tmp_path / "a.bif"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(type(failure)):
        ag.write(garden, path)
    with pytest.raises(ag.FormatError):
        ag.write(ag.GaussianSource([[1]]), path)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links and permission bits")
def test_links_and_permissions_are_kept(garden, tmp_path):
    path, link = tmp_path / "a.bif", tmp_path / "link.bif"
    path.touch(0o600)
    link.symlink_to(path)
    ag.write(garden, link)
    assert (link.is_symlink(), path.stat().st_mode & 0o777, ag.read(path)) == (True, 0o600, garden)
