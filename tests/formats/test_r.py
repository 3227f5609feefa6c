"""R's files, made here from the description of its serialization in "R Internals"."""

import bz2
import gzip
import lzma
import random
import struct
import sys

import numpy as np
import pytest

import aic_graph as ag
from aic_graph.formats import NodeKindError, from_bytes

pytest.importorskip("rdata")


def ints(*values):
    return struct.pack(f">{len(values)}i", *values)


def char(text):
    data = text.encode() if isinstance(text, str) else text
    return ints(9, len(data)) + data


def pairs(tagged):
    return b"".join(ints(0x402, 1) + char(tag) + value for tag, value in tagged.items()) + ints(254)


def vector(kind, length, body, attributes):
    tagged = {key.rstrip("_"): value for key, value in attributes.items()}
    return ints(kind | 0x200 * bool(tagged), length) + body + (pairs(tagged) if tagged else b"")


def strings(*texts):
    return vector(16, len(texts), b"".join(map(char, texts)), {})


def numbers(values, **attributes):
    return vector(14, np.size(values), np.asarray(values, ">f8").tobytes("F"), attributes)


def named(fields, **attributes):
    return vector(19, len(fields), b"".join(fields.values()), {"names": strings(*fields), **attributes})


def discrete(axes, table, parents=None):
    """A node. As in R, the variable's own axis comes first."""
    prob = numbers(table, dimnames=named({v: strings(*states) for v, states in axes.items()}))
    parents = list(axes)[1:] if parents is None else parents
    return named({"parents": strings(*parents), "prob": prob}, class_=strings("bn.fit.dnode"))


def gaussian(sd, **weights):
    coefficients = numbers([9, *weights.values()], names=strings("(Intercept)", *weights))
    fields = {"parents": strings(*weights), "coefficients": coefficients, "sd": numbers([sd])}
    return named(fields, class_=strings("bn.fit.gnode"))


def fit(**nodes):
    return named(nodes, class_=strings("bn.fit"))


def rds(value):
    return b"X\n" + ints(2, 0x40000, 0x20300) + value


def rda(**objects):
    return b"RDX2\n" + rds(pairs(objects))


COIN = discrete({"a": "ht"}, [0.25, 0.75])


@pytest.fixture(scope="module")
def fitted(garden):
    return fit(
        **{
            v: discrete({u: garden.states(u) for u in (v, *garden.parents(v))}, np.moveaxis(garden.table(v), -1, 0))
            for v in garden.variables
        }
    )


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_a_discrete_network(compress, fitted, garden):
    assert from_bytes(compress(rds(fitted))) == garden
    model = from_bytes(compress(rda(seed=numbers([1]), lawn=fitted)), "upload")
    assert (model, model.name) == (garden, "lawn")


def test_a_gaussian_network():
    model = from_bytes(rds(fit(y=gaussian(3, x=0.5), x=gaussian(2))))
    assert (model.variables, model.edges) == (("y", "x"), (("x", "y"),))
    assert model.covariance.tolist() == [[10, 2], [2, 4]]


def test_states_are_matched_by_name():
    model = from_bytes(rds(fit(a=COIN, b=discrete({"b": "xy", "a": "th"}, [[0.1, 0.3], [0.9, 0.7]]))))
    assert model.table("b").tolist() == [[0.3, 0.7], [0.1, 0.9]]


def test_unobserved_rows_are_uniform_with_a_warning():
    child = discrete({"b": "xy", "a": "ht"}, [[0.1, np.nan], [0.9, np.nan]])
    with pytest.warns(ag.AICWarning, match="never observed.*a='t'"):
        assert from_bytes(rds(fit(a=COIN, b=child))).table("b").tolist() == [[0.1, 0.9], [0.5, 0.5]]


def test_a_mixed_network_has_a_discrete_part():
    data = rds(fit(a=COIN, x=gaussian(1)))
    with pytest.raises(NodeKindError, match=r"'x'.*continuous"):
        from_bytes(data)
    with pytest.warns(ag.AICWarning, match="left out: 'x'"):
        assert from_bytes(data, discrete_part=True).variables == ("a",)


def test_among_several_networks_the_name_of_the_file_chooses(fitted, garden):
    data = rda(coin=fit(a=COIN), lawn=fitted)
    assert from_bytes(data, "folder/lawn.rda") == garden
    with pytest.raises(ag.FormatError, match="several networks: 'coin', 'lawn'"):
        from_bytes(data, "both.rda")


def test_names_in_a_code_page():
    data = rds(fit(a=discrete({"a": ["да".encode("cp1251"), "x"]}, [0.5, 0.5])))
    with pytest.raises(ag.FormatError, match="encoding="):
        from_bytes(data)
    assert from_bytes(data, encoding="cp1251").states("a") == ("да", "x")


def sequence(length):
    """``1:length``, which R stores as three numbers."""
    symbols = b"".join(ints(2, 1) + char(name) for name in ("compact_intseq", "base"))
    return ints(238) + symbols + ints(254) + numbers([length, 1, 1]) + ints(254)


REFUSED = {
    r"only a graph.*bn\.fit\(": rds(named({}, class_=strings("bn"))),
    "write.csv": rda(d=named({}, class_=strings("data.frame"))),
    r"object\$a\$prob.*axis for each of 'a'": rds(fit(a=discrete({"a": "ht", "z": "xy"}, np.eye(2), parents=[]))),
    "'a' has the states 'h', 'x' here": rds(fit(a=COIN, b=discrete({"b": "xy", "a": "hx"}, np.eye(2)))),
    "'a'.*sum to 0.5": rds(fit(a=discrete({"a": "ht"}, [0.25, 0.25]))),
    "Unknown variable 'z'": rds(fit(x=gaussian(1, z=1))),
    "damaged": rds(fit(a=COIN))[:-9],
    "nest too deeply": rds(ints(19, 1) * 100_000),
    "limit of 20,000,000": rds(sequence(2**31 - 1)),
    "bzip2 data is damaged": bz2.compress(rds(COIN))[:-9],
    "xz data is damaged": lzma.compress(rds(COIN))[:-20] + b"x" * 20,
}


@pytest.mark.parametrize("words", REFUSED)
def test_faults_are_named(words):
    with pytest.raises(ag.FormatError, match=f"^a.rds: .*{words}"):
        from_bytes(REFUSED[words], "a.rds")


def test_without_the_extra_the_message_names_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "rdata", None)
    with pytest.raises(ag.FormatError, match="pip install rdata"):
        from_bytes(rds(fit(a=COIN)))


@pytest.mark.slow
@pytest.mark.filterwarnings("error", "ignore::aic_graph.AICWarning")
def test_mutations(fitted, mutations):
    rng, refusals = random.Random(0), 0
    for _ in range(mutations):
        data = bytearray(rng.choice([rda(a=fitted), rds(fit(y=gaussian(3, x=0.5), x=gaussian(2)))]))
        for at in rng.sample([i for i, byte in enumerate(data) if byte], rng.choice([1, 1, 2])):
            data[at] = rng.choice([0, 1, 2, 9, 13, 14, 16, 19, 254, 255, rng.randrange(256)])
        try:
            model = from_bytes(data, "a.rda")
        except ag.FormatError as error:
            assert str(error).startswith("a.rda")
            refusals += 1
        else:
            assert from_bytes(ag.formats.to_bytes(model)) == model
    assert refusals > mutations / 2
