"""Damaged and oversized files give only the package's own errors."""

import gzip
import random
import re
from pathlib import Path

import pytest

import aic_graph as ag
from aic_graph.formats import from_bytes, to_bytes

HERE = Path(__file__).parent
FILES = sorted([*HERE.glob("samples/clean.*"), *HERE.glob("samples/[dq]*"), *HERE.glob("version1/*.json")])
FILES += [path for number in ("01", "06", "09", "12", "13") for path in HERE.glob(f"faults/{number}-*")]
SEEDS = {path.name: path.read_bytes() for path in FILES} | {
    "markov.uai": b"MARKOV\n3\n2 3 2\n2\n2 1 0\n1 2\n6\n1 2 3 4 5 6\n2\n0 7\n",
    "gaussian.json": b'{"nodes": ["x", "y"], "arcs": [["x", "y"]], "cpds": {"x": {"coefficients": {}, "variance": [4]},'
    b' "y": {"coefficients": {"x": [0.5]}, "variance": [2], "parents": ["x"]}}}',
    "noisy.xdsl": b'<smile><nodes><cpt id="A"><state id="t"/><state id="f"/><probabilities>.5 .5</probabilities></cpt>'
    b'<noisymax id="B"><state id="t"/><state id="f"/><parents>A</parents><strengths>0 1</strengths>'
    b"<parameters>.8 .2 0 1 .1 .9</parameters></noisymax></nodes></smile>",
    "function.dne": b"bnet n { define node C { states = (t, f); }; node A (C) { probs = (.5, .5); }; node B {"
    b' discrete = FALSE; levels = (0, 1, 2); parents = (A); functable = (1.5, #0); title = "b\\n"; }; };',
    "zipped.bif.gz": gzip.compress((HERE / "samples/clean.bif").read_bytes(), mtime=0),
}
TOKEN = re.compile(rb'"\w*"|[\w.]+|\[[^\[\]]*\]|.', re.DOTALL)
JUNK = (
    b'0 -1 1e999 1e308 99999999999999999999 NaN null true [] {} "" [[]] " ( ) { } ; , | < > & /* % \\ \0 \xff'.split()
)


def mutated(data, rng):
    tokens = TOKEN.findall(data)
    solid = [i for i, token in enumerate(tokens) if token.strip()]
    for at in rng.sample(solid, rng.choice([1, 1, 2, 3])):
        other = tokens[rng.choice(solid)]
        tokens[at] = rng.choice([b"", tokens[at] * 2, other, rng.choice(JUNK), rng.choice(JUNK), rng.randbytes(1)])
    data = b"".join(tokens)
    start, end = sorted(rng.choices(range(len(data)), k=2))
    return rng.choice([data] * 8 + [data[:end], data[:start] + data[end:], data[:end] + data[start:]])


@pytest.mark.slow
@pytest.mark.filterwarnings("error", "ignore::aic_graph.AICWarning")
@pytest.mark.parametrize("name", SEEDS)
def test_mutations(name, mutations):
    rng, refusals = random.Random(name), 0
    for _ in range(mutations):
        try:
            model = from_bytes(mutated(SEEDS[name], rng), name)
        except ag.FormatError as error:
            assert re.match(rf"{name}(, line \d+: |: The gzip)", str(error))
            refusals += 1
        else:
            assert from_bytes(to_bytes(model)) == model
    assert refusals > mutations / 2


def test_entities_are_refused(refused, tmp_path):
    laughs = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(9))
    refused(f'<!DOCTYPE BIF [\n<!ENTITY e0 "ha">{laughs}]><BIF>&e9;</BIF>', 2, "entity 'e0'")
    (tmp_path / "other.txt").write_text("text")
    refused(
        f'<!DOCTYPE smile [<!ENTITY x SYSTEM "{(tmp_path / "other.txt").as_uri()}">]><smile>&x;</smile>', 1, "entity"
    )


def test_huge_declared_tables_are_refused(refused):
    names = [f"v{i}" for i in range(40)]
    bif = "".join(f"variable {v} {{ type discrete [2] {{a, b}}; }}" for v in names)
    refused(bif + f"\nprobability ({' '.join(names)}) {{ default .5 .5; }}", 2, "'v0'", "limit of 20,000,000")
    net = "".join(f'node {v} {{ states = ("a" "b"); }}' for v in names)
    refused(net + f"\npotential (v0 | {' '.join(names[1:])}) {{ data = (); }}", 2, "'v0'", "limit")
    nodes = "".join(f'<cpt id="{v}"><state id="a"/><state id="b"/></cpt>' for v in names)
    noisy = f'<noisymax id="n"><state id="a"/><parents>{" ".join(names)}</parents></noisymax>'
    refused(f"<smile><nodes>{noisy}{nodes}</nodes></smile>", 1, "'n'", "limit")
    dne = "".join(f"node {v} {{ states = (a, b); }};" for v in names[1:])
    refused(f"bnet n {{ node v0 {{ states = (a); parents = ({', '.join(names[1:])}); }}; {dne} }};", 1, "'v0'", "limit")
    refused("bnet n { node A { numstates = 1000000000000; }; };", 1, "'A'", "limit")
    dsc = "".join(f'node {v} {{ type : discrete [2] = {{"a", "b"}}; }}' for v in names)
    refused(f"belief network n {dsc} probability (v0 | {', '.join(names[1:])}) {{ default : 1, 0; }}", 1, "limit")
    refused("BAYES 1 1000000000000 1 1 0", 1, "limit")
    refused("MARKOV 1 1000000000000 0", 1, "limit of 1,000,000")
    refused("MARKOV 1000000000000 2 2", 1, "cut short")
    nodes = ", ".join(f'"{i}"' for i in range(5000))
    refused(f'{{"nodes": [{nodes}], "cpds": {{}}}}', 1, "5,000 variables", "limit")


def test_deep_nesting_is_refused(edited, refused):
    refused("<BIF>" + "<a>" * 100_000, 1, "limit of 100")
    refused('{"format": ' + "[" * 100_000, 1, "limit of 100")
    refused(edited("net", "(0.01 0.99)", "(" * 100_000 + "0.01 0.99" + ")" * 100_000), 34, "limit of 100")
    refused("bnet n {" + "visual V {" * 100_000, 1, "limit of 100")
    refused(edited("dne", "(0.01, 0.99)", "(" * 100_000 + "0.01, 0.99" + ")" * 100_000), 44, "limit of 100")
    refused("belief network n " + "{" * 100_000, 1, "Expected")
    refused("network x " + "{" * 100_000, 1, "Expected")


@pytest.mark.slow
def test_an_oversized_gzip_is_refused():
    with pytest.raises(ag.FormatError, match="limit of 256 MiB"):
        from_bytes(gzip.compress(b" " * 2**20) * 4096)
