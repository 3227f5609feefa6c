"""The formats, and telling which one a file is in."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from .._decoding import FOR_DATA, TABLE_EXTENSIONS, is_binary
from .._names import excerpt, suggestion
from ..errors import FormatError
from ..models.bayesian_network import BayesianNetwork
from ..models.markov_network import MarkovNetwork
from ..models.source import Source
from . import aic_json, bif, dne, dsc, foreign, gaussian_json, net, uai, xdsl, xmlbif
from .syntax import json_tree
from .syntax.text import FileText


@dataclass(frozen=True)
class Format:
    """A file format that can be read and written.

    Attributes
    ----------
    name
        The value for the ``format`` argument of `write` and `to_bytes`.
    title
        Its name for people.
    extensions
        The endings of its files' names, the usual one first.
    """

    name: str
    title: str
    extensions: tuple[str, ...]
    _models: tuple[type[Source], ...] = field(repr=False)
    _start: str = field(repr=False)
    _read: Callable[[FileText], Source] = field(repr=False)
    _write: Callable[[Source], str] = field(repr=False)

    def holds(self, model: Source) -> bool:
        """Whether the format is meant for this kind of model. It may still refuse one of its names.

        Parameters
        ----------
        model
            One of this package's models.

        Returns
        -------
        bool

        See Also
        --------
        to_bytes
        """
        return isinstance(model, self._models)


def _read_json(document: FileText) -> Source:
    root = json_tree.parse(document)
    if root.has("format") and root.field("format").value == "aic-graph-hierarchy":
        raise root.error("This is a saved hierarchy. Open it with ag.Hierarchy.load(path); its model is `.model`.")
    if root.has("format") or root.has("kind"):
        return aic_json.read(root)
    if root.has("cpds"):
        return gaussian_json.read(root)
    neither = "This JSON is neither an .aic.json model nor a linear Gaussian network from pgmpy."
    raise root.error(foreign.by_extension(document.label) or neither)


_NETWORKS = (BayesianNetwork,)

FORMATS = (
    Format("aic", "aic-graph JSON", (".aic.json", ".json"), aic_json.MODELS, r"\{", _read_json, aic_json.write),
    Format("bif", "BIF", (".bif",), _NETWORKS, bif.START, bif.read, bif.write),
    Format(
        "xmlbif", "XMLBIF", (".xmlbif", ".bifxml", ".xbif", ".xml"), _NETWORKS, xmlbif.START, xmlbif.read, xmlbif.write
    ),
    Format("net", "Hugin NET", (".net", ".hugin"), _NETWORKS, net.START, net.read, net.write),
    Format("xdsl", "GeNIe XDSL", (".xdsl",), _NETWORKS, xdsl.START, xdsl.read, xdsl.write),
    Format("uai", "UAI", (".uai",), (*_NETWORKS, MarkovNetwork), uai.START, uai.read, uai.write),
    Format("dne", "Netica DNE", (".dne", ".dnet"), _NETWORKS, dne.START, dne.read, dne.write),
)
"""Every format that is both read and written, the package's own first."""

_TEXT_READERS = (*((each._start, each.extensions, each._read) for each in FORMATS), (dsc.START, (".dsc",), dsc.read))
# The white space and comments of any format, which may come before a file's first word.
_PREAMBLE = re.compile(r"(?:\s++|(?://|[%#])[^\n]*+|/\*.*?\*/|<\?.*?\?>|<!--.*?-->)*+", re.DOTALL)


def by_name(name: str) -> Format:
    """The format with this name or extension."""
    key = str(name).lower().removeprefix(".")
    for each in FORMATS:
        if key == each.name or f".{key}" in each.extensions:
            return each
    raise FormatError(f"Unknown format {name!r}. {suggestion(name, [each.name for each in FORMATS])}")


def by_extension(filename: str) -> Format | None:
    return next((each for each in FORMATS if filename.lower().removesuffix(".gz").endswith(each.extensions)), None)


def reader(document: FileText) -> Callable[[FileText], Source]:
    """The reader of the format that the text starts like.

    If it starts like none, the extension chooses. That reader will most likely fail, but it can say what is wrong.
    """
    preamble = _PREAMBLE.match(document.text)
    at = preamble.end() if preamble else 0
    start, name = document.text[at : at + 1000], document.label.lower().removesuffix(".gz")
    if not start:
        raise document.error(1, "The file is empty." if not document.text.strip() else "The file holds only comments.")
    if message := foreign.by_start(start):
        raise document.error(document.line(at), message)
    for pattern, _, read in _TEXT_READERS:
        if re.match(pattern, start, re.IGNORECASE):
            return read
    if message := foreign.by_extension(name):
        raise document.error(1, message)
    if name.endswith(TABLE_EXTENSIONS):
        raise document.error(1, f"This is not a model file. {FOR_DATA}")
    if name.endswith((".rda", ".rdata", ".rds")):
        raise document.error(1, "The file does not start as those from R's save and saveRDS do.")
    titles = ", ".join(each.title for each in FORMATS)
    known = f"The formats are {titles}, DSC, R's bn.fit objects and pgmpy's linear Gaussian JSON."
    if is_binary(start):
        raise document.error(1, f"This is not a model file: it is binary, of an unknown kind. {known}")
    for _, extensions, read in _TEXT_READERS:
        if name.endswith(extensions):
            return read
    raise document.error(document.line(at), f"This is not a model file: it starts with {excerpt(start)}. {known}")
