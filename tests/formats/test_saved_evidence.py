"""Evidence that comes with a model, as Netica's findings or as a UAI evidence file, is never lost in silence."""

import bz2
import gzip
from pathlib import Path

import pytest

import aic_graph as ag
from aic_graph.formats import from_bytes

LAMP = Path(__file__).parent / "faults/17-saved-finding.dne"
CHAIN = "MARKOV 3  2 2 2  2  2 0 1  2 1 2  4 4 1 1 4  4 3 1 1 3"


def lamp(finding, **options):
    return from_bytes(LAMP.read_bytes().replace(b"evidence = off;", finding.encode()), "lamp.dne", **options)


def test_a_saved_finding_is_named_with_the_way_to_apply_it():
    with pytest.warns(ag.AICWarning, match=r"not applied: Light = off\. .*finding\.dne', evidence=True\)"):
        model = ag.read(LAMP)
    assert model == ag.read(LAMP, evidence=False) == lamp("")
    assert ag.read(LAMP, evidence=True) == model.given({"Light": "off"})
    first = ag.cluster(ag.read(LAMP, evidence=True)).merges[0]
    assert (first.cluster, first.gamma) == ({"Bulb", "Fuse"}, pytest.approx(0.2516, abs=5e-5))


@pytest.mark.parametrize(
    "finding",
    [
        "evidence = #1;",
        "likelihood = (0, 0.3);",
        "levels = (220, 0); value = 0;",
        "discrete = FALSE; levels = (100, 5, 0); value = 2.5;",
        "discrete = FALSE; levels = (100, 5, 0); evidence = off; value = 2.5;",
    ],
)
def test_other_ways_to_write_a_finding(finding):
    assert lamp(finding, evidence=True).evidence == {"Light": "off"}
    with pytest.warns(ag.AICWarning, match="Light = off"):
        lamp(finding)


def test_a_likelihood_weighs_the_states():
    with pytest.warns(ag.AICWarning, match="a likelihood for Light"):
        lamp("likelihood = (0.9, 0.1);")
    weighed = lamp("likelihood = (0.9, 0.1);", evidence=True)
    assert ag.marginal(weighed, "Light")["on"] == pytest.approx(0.25 * 0.9 / (0.25 * 0.9 + 0.75 * 0.1))


@pytest.mark.parametrize("finding", ["evidence = of;", "evidence = #2;", "likelihood = (0, 0);", "likelihood = ();"])
def test_a_damaged_finding_stops_only_a_user_who_wants_it(finding):
    with pytest.warns(ag.AICWarning, match="not applied: Light = "):
        assert lamp(finding) == lamp("")
    with pytest.raises(ag.FormatError, match=r"lamp\.dne, line 24: In the finding of 'Light'"):
        lamp(finding, evidence=True)


def test_the_value_of_a_constant_is_no_finding():
    assert lamp("}; node K { kind = CONSTANT; discrete = FALSE; value = 2;") == lamp("")


def test_a_finding_on_a_node_that_is_left_out_is_reported():
    with pytest.warns(ag.AICWarning, match="left out") as caught:
        model = lamp("}; node Volts { discrete = FALSE; value = 2;", evidence=True, discrete_part=True)
    assert model == lamp("")
    assert "The findings on 'Volts' were not applied" in str(caught[-1].message)


@pytest.fixture
def chain(tmp_path):
    (tmp_path / "chain.uai").write_text(CHAIN)
    return tmp_path / "chain.uai"


@pytest.mark.parametrize(("name", "pack"), [("chain.uai.evid.gz", gzip.compress), ("chain.evid.bz2", bz2.compress)])
def test_compressed_evidence(name, pack, chain):
    chain.with_name(name).write_bytes(pack(b"1 1 0\n"))
    observed = ag.read(chain.with_name(name))
    assert observed.evidence == {1: 0}
    assert ag.cluster(observed).critical_values == [0]
    assert ag.read(chain, evidence=True) == observed
    with pytest.warns(ag.AICWarning, match=f"was not applied.*{name}"):
        assert ag.read(chain) == ag.read(chain, evidence=False) == observed.model


def test_a_count_of_zero_is_no_evidence(chain):
    chain.with_name("chain.evid").write_text("0\n1 1\n")
    with pytest.warns(ag.AICWarning, match="no evidence was applied. Left over: 2 numbers"):
        model = ag.read(chain.with_name("chain.evid"))
    assert model == ag.read(chain)
    assert ag.cluster(model).critical_values == pytest.approx([0.2781, 0.1887], abs=5e-5)


def test_evidence_in_another_folder(chain, tmp_path):
    evidence = tmp_path / "evid/chain.uai.evid"
    evidence.parent.mkdir()
    evidence.write_text("1 2 0\n")
    with pytest.raises(ag.FormatError, match=r"its model, chain\.uai, is not in the same folder.*model="):
        ag.read(evidence)
    assert ag.read(evidence, model=chain) == ag.read(evidence, model=ag.read(chain))
    first = ag.cluster(ag.read(evidence, model=chain)).merges[0]
    assert (first.cluster, first.gamma) == ({0, 1}, pytest.approx(0.2121, abs=5e-5))


@pytest.mark.parametrize(("name", "text"), [("a.erg.evid", "1\n 1 0\n"), ("a.evid", "/* Evidence */\n1\n 1 0\n")])
def test_ergos_evidence_is_named(name, text, tmp_path):
    (tmp_path / name).write_text(text)
    with pytest.raises(ag.FormatError, match="evidence file of Ergo"):
        ag.read(tmp_path / name)


@pytest.mark.parametrize("option", ["evidence", "discrete_part"])
def test_an_option_that_is_no_flag_is_refused(option):
    with pytest.raises(ag.InputError, match=f"{option} must be True or False"):
        ag.read(LAMP, **{option: "no"})
