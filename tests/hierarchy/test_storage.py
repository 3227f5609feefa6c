import json
import math
from pathlib import Path

import pytest

import aic_graph as ag
from aic_graph.hierarchy.level import Level

ASIA = ag.examples.load("asia")
VERSION_1 = Path(__file__).parent / "version1"


def sampled():
    levels = [Level(0.5, ((0, 1),), (0.0, math.inf), 0.01), Level(0.2, ((0, 2),), (0.0, math.inf), 0.0)]
    return ag.Hierarchy._from_levels(ag.examples.xor(), levels)


HIERARCHIES = {
    "whole": lambda: ag.cluster(ASIA),
    "evidence": lambda: ag.cluster(ASIA.given({"dysp": "yes"})),
    "question": lambda: ag.cluster(ASIA, variables=["xray", "dysp", "tub"], given="smoke"),
    "min_gamma": lambda: ag.cluster(ASIA, min_gamma=0.1),
    "nothing yet": lambda: ag.Hierarchy._from_levels(ASIA, []),
    "max_size": lambda: ag.cluster(ASIA, max_size=2),
    "intervals": lambda: ag.cluster(ASIA, method="chow-liu"),
    "doubtful stop": lambda: ag.cluster(ag.examples.xor(), method="chow-liu", min_gamma=0.2),
    "sampled": sampled,
    "odd names": lambda: ag.cluster(ag.MarkovTree.binary_symmetric([((1, "a"), 2.5, 0.1), (2.5, "x\n\u2028é", 0.2)])),
    "one variable": lambda: ag.cluster(ag.BayesianNetwork({"a": [1.0]})),
}


@pytest.mark.parametrize("suffix", [".json", ".json.gz"])
@pytest.mark.parametrize("kind", HIERARCHIES)
def test_a_saved_hierarchy_comes_back_equal(kind, suffix, tmp_path):
    h = HIERARCHIES[kind]()
    h.save(tmp_path / f"h{suffix}")
    loaded = ag.Hierarchy.load(tmp_path / f"h{suffix}")
    assert loaded == h and hash(loaded) == hash(h) and repr(loaded) == repr(h)
    assert (loaded.merges, loaded.critical_values, loaded.exact) == (h.merges, h.critical_values, h.exact)
    assert loaded.to_dataframe().equals(h.to_dataframe())


def test_different_results_are_unequal_and_methods_that_agree_are_equal():
    all_kinds = [make() for make in HIERARCHIES.values()]
    assert all((a == b) == (a is b) for a in all_kinds for b in all_kinds)
    assert ag.cluster(ASIA) == ag.cluster(ASIA, method="textbook")
    assert ag.cluster(ASIA, min_gamma=0.1) != ag.cluster(ASIA, min_gamma=0.1001)


def test_a_sampled_merge_shows_its_standard_error_and_no_narrow_interval():
    merge = sampled().merges[0]
    assert (merge.sampled, merge.exact, merge.standard_error, merge.interval) == (True, False, 0.01, (0, math.inf))
    assert "sampled, NOT exact" in repr(sampled()) and "standard error 0.010000" in repr(sampled())
    assert sampled().to_dataframe()["standard_error"].tolist() == [0.01, 0.0]


def test_a_file_of_version_1_opens():
    h = ag.Hierarchy.load(VERSION_1 / "xor-given.json")
    assert h == ag.cluster(ag.examples.xor(), given="C")
    assert ag.Hierarchy.load(VERSION_1 / "doubtful-stop.json") == HIERARCHIES["doubtful stop"]()
    assert ag.Hierarchy.load(VERSION_1 / "sampled.json") == sampled()


def test_a_failed_save_leaves_the_old_file(tmp_path):
    path = tmp_path / "h.json"
    path.write_text("old")
    with pytest.raises(ag.FormatError, match="saved with its model"):
        ag.cluster(ag.EntropyFunction("ab", len)).save(path)
    assert path.read_text() == "old"


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda d: d.update(version=3), "Upgrade aic-graph"),
        (lambda d: d.update(format="aic-graph"), r"ag\.read"),
        (lambda d: d["levels"].reverse(), "higher than the one before"),
        (lambda d: d["levels"].pop(), "has no stop"),
        (lambda d: d["levels"].insert(0, d["levels"][0]), "merges nothing"),
        (lambda d: d["levels"][0].update(merges=[["lung", "nose"]]), r"line \d+: Unknown variable 'nose'"),
        (lambda d: d["levels"][0].update(merges=[[]]), "two or more parts"),
        (lambda d: d["levels"][0].update(gamma=math.nan), "finite"),
        (lambda d: d.update(given=["lung"]), "both clustered and given"),
        (lambda d: d.pop("model"), "has no 'model'"),
    ],
)
def test_a_damaged_file_is_refused_with_the_cause(damage, message, tmp_path):
    path = tmp_path / "h.json"
    ag.cluster(ASIA).save(path)
    content = json.loads(path.read_text())
    damage(content)
    path.write_text(json.dumps(content, indent=1))
    with pytest.raises(ag.FormatError, match=message):
        ag.Hierarchy.load(path)
