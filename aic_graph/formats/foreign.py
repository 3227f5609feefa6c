"""The files that are not read, each named with its way out."""

from __future__ import annotations

import re
from typing import NamedTuple

from .syntax.xml_tree import ROOT


class Foreign(NamedTuple):
    """A kind of file: its extensions, a pattern for the start of its text if it has text, and what to tell the user."""

    extensions: tuple[str, ...]
    start: str | None
    message: str


_FOREIGN = (
    Foreign(
        (".pgmx",),
        ROOT + r"ProbModelXML\b",
        "This is an OpenMarkov file (ProbModelXML). Open it in OpenMarkov and save it as XMLBIF.",
    ),
    Foreign(
        (".elv",),
        r"(?:bnet|idiagram|id-with-svnodes)\b[^{]*+\{.*?(?:kindofgraph\s*=|visualprecision\s*=|\(finite-states\))"
        r"|(?:idiagram|id-with-svnodes)\s",
        "This is an Elvira file. Open it in OpenMarkov and save it as XMLBIF.",
    ),
    Foreign(
        (".cmpx", ".cmp", ".ast"),
        r'\{\s*"model"\s*:\s*\{.*?"(?:networks|dataSets|settings)"\s*:',
        "This is an AgenaRisk (agena.ai) model. Save it as .cmpx and load it with agena.ai's Python library; then "
        "convert it by passing each node's states, parents and probabilities to ag.BayesianNetwork.",
    ),
    Foreign(
        (".dsl",),
        r"net\s+\w+\s*\{",
        "This is GeNIe's old DSL format. Open it in GeNIe and save it as XDSL, or load it with pyagrum.loadBN.",
    ),
    Foreign(
        (".ubf",),
        ROOT + r"(?:XMLBIF\b|BIF\b.*?CREATOR>\s*UnBBayes)",
        "This is UnBBayes's own XML or MEBN format. Open it in UnBBayes and save the network as NET.",
    ),
    Foreign((".neta",), None, "This is Netica's binary format. Open it in Netica and save it as text, in a .dne file."),
    Foreign((".hkb",), None, "This is Hugin's binary format. Open it in Hugin and save it as NET."),
    Foreign((".xbl",), None, "This is a BayesiaLab file. Open it in BayesiaLab and save it as BIF or NET."),
    Foreign((".erg",), None, "This is an Ergo file. Open it in GeNIe and save it as XDSL."),
    Foreign(
        (".xbn",),
        ROOT + r"ANALYSISNOTEBOOK\b",
        "This is an XBN file, from MSBNx. Load it with pgmpy's XBNReader, and convert that model with ag.write.",
    ),
    Foreign(
        (".o3prm", ".jgum", ".bgum"),
        None,
        "This is one of pyAgrum's own formats. Load it with pyagrum.loadBN, and convert that network with ag.write.",
    ),
    Foreign(
        (".pkl", ".pickle"),
        None,
        "This is a Python pickle, which can run code. If you trust it, use pickle.load and then ag.write.",
    ),
    Foreign(
        (".evid",),
        None,
        "This is a UAI evidence file. Put it beside its model, a.uai, and use ag.read('a.uai.evid').",
    ),
)


def by_start(start: str) -> str | None:
    """The message for a text that starts like one of these."""
    return next((f.message for f in _FOREIGN if f.start and re.match(f.start, start, re.IGNORECASE | re.DOTALL)), None)


def by_extension(filename: str) -> str | None:
    return next((f.message for f in _FOREIGN if filename.lower().removesuffix(".gz").endswith(f.extensions)), None)
