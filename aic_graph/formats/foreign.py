"""The formats that are recognised but not read, each with advice on how to convert it."""

from __future__ import annotations

import re
from typing import NamedTuple

from .syntax.xml_tree import ROOT


class ForeignFormat(NamedTuple):
    """A kind of file: its extensions, a pattern for the start of its text if it has text, and what to tell the user."""

    extensions: tuple[str, ...]
    start: str | None
    message: str


ERGO_EVIDENCE = (
    "This is an evidence file of Ergo. Open its network in GeNIe and save it as XDSL. "
    "Then read that file, and observe the states with model.given({variable: state})."
)

_FOREIGN = (
    ForeignFormat(
        (".pgmx",),
        ROOT + r"ProbModelXML\b",
        "This is an OpenMarkov file (ProbModelXML). Open it in OpenMarkov and save it as XMLBIF.",
    ),
    ForeignFormat(
        (".elv",),
        r"(?:bnet|idiagram|id-with-svnodes)\b[^{]*+\{.*?(?:kindofgraph\s*=|visualprecision\s*=|\(finite-states\))"
        r"|(?:idiagram|id-with-svnodes)\s",
        "This is an Elvira file. Open it in OpenMarkov and save it as XMLBIF.",
    ),
    ForeignFormat(
        (".cmpx", ".cmp", ".ast"),
        r'\{\s*"model"\s*:\s*\{.*?"(?:networks|dataSets|settings)"\s*:',
        "This is an AgenaRisk (agena.ai) model. Save it as .cmpx and load it with agena.ai's Python library; then "
        "convert it by passing each node's states, parents and probabilities to ag.BayesianNetwork.",
    ),
    ForeignFormat(
        (".dsl",),
        r"net\s+\w+\s*\{",
        "This is GeNIe's old DSL format. Open it in GeNIe and save it as XDSL, or load it with pyagrum.loadBN.",
    ),
    ForeignFormat(
        (".ubf",),
        ROOT + r"(?:XMLBIF\b|BIF\b.*?CREATOR>\s*UnBBayes)",
        "This is UnBBayes's own XML or MEBN format. Open it in UnBBayes and save the network as NET.",
    ),
    ForeignFormat(
        (".neta",), None, "This is Netica's binary format. Open it in Netica and save it as text, in a .dne file."
    ),
    ForeignFormat((".hkb",), None, "This is Hugin's binary format. Open it in Hugin and save it as NET."),
    ForeignFormat((".xbl",), None, "This is a BayesiaLab file. Open it in BayesiaLab and save it as BIF or NET."),
    ForeignFormat((".erg",), None, "This is an Ergo file. Open it in GeNIe and save it as XDSL."),
    ForeignFormat(
        (".xbn",),
        ROOT + r"ANALYSISNOTEBOOK\b",
        "This is an XBN file, from MSBNx. Load it with pgmpy's XBNReader, and convert that model with ag.write.",
    ),
    ForeignFormat(
        (".o3prm", ".jgum", ".bgum"),
        None,
        "This is one of pyAgrum's own formats. Load it with pyagrum.loadBN, and convert that network with ag.write.",
    ),
    ForeignFormat(
        (".pkl", ".pickle"),
        None,
        "This is a Python pickle, which can run code. If you trust it, use pickle.load and then ag.write.",
    ),
    ForeignFormat((".erg.evid",), None, ERGO_EVIDENCE),
    ForeignFormat(
        (".evid",),
        None,
        "This is a UAI evidence file, which holds no model. Read both from disk: ag.read('a.uai.evid', model='a.uai').",
    ),
)


def by_start(start: str) -> str | None:
    """The message for a text that starts like one of these."""
    return next((f.message for f in _FOREIGN if f.start and re.match(f.start, start, re.IGNORECASE | re.DOTALL)), None)


def by_extension(filename: str) -> str | None:
    return next((f.message for f in _FOREIGN if filename.lower().removesuffix(".gz").endswith(f.extensions)), None)
