"""The caches of a long network, whose keys also hold the lengths of their masks."""

import pytest

import aic_graph as ag
from aic_graph.factors import caches, tuning
from reference import assert_levels, expected_levels


@pytest.mark.parametrize("key_of", [lambda mask: mask, lambda mask: (mask, 1)], ids=["mask", "pair"])
def test_shifted_masks_get_different_hashes_and_keep_their_values(key_of):
    keys, cache = [key_of(5 << 61 * shift) for shift in range(20)], caches.LongCache()
    for value, key in enumerate(keys):
        cache[key] = value
    assert len(set(map(hash, keys))) < len(set(map(hash, cache))) == 20
    assert [cache[key] for key in keys] == [cache.get(key) for key in keys] == list(range(20))
    assert keys[0] in cache and key_of(7) not in cache and cache.get(key_of(7), "none") == "none"


def test_a_network_that_counts_as_long_has_the_same_hierarchy(monkeypatch):
    monkeypatch.setattr(tuning, "LONG_NETWORK", 0)
    assert_levels(ag.cluster(ag.examples.load("insurance")), expected_levels("insurance"))
