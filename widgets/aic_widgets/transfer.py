"""Files from and to the user's computer."""

from __future__ import annotations

import io

from aic_graph import BayesianNetwork, Source, fit, fit_network
from aic_graph.formats import FORMATS, to_bytes
from aic_graph.frontend import collected_warnings

from .background import Check
from .editing.document import Document
from .views import Json

TABLE_EXTENSIONS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet")
"""Open takes such a file as data to fit a model to, and any other as a model."""

_BINS = 4  # states for a column of measurements
_PSEUDOCOUNT = 1  # so that a state that the data never shows can still be observed


def fitted(filename: str, content: bytes, discrete: bool, check: Check) -> Source:
    """The model that `aic_graph.fit` finds for a table, or with ``discrete`` always a Bayesian network."""
    name, data = filename.rpartition(".")[0], _file(filename, content)
    with collected_warnings():  # the model's report repeats them
        return fit(data, name=name, kind="network" if discrete else "auto", progress=lambda done, total: check())


def fitted_tables(filename: str, content: bytes, graph: BayesianNetwork) -> Source:
    """A network on the same graph, with its states and tables from a table of data."""
    data = _file(filename, content)
    with collected_warnings():
        return fit_network(data, graph, name=graph.name, missing="drop", bins=_BINS, pseudocount=_PSEUDOCOUNT)


def download(document: Document, extension: str) -> Json:
    """The model as a file, with a notice of whatever that leaves out."""
    holds_evidence = extension in FORMATS[0].extensions
    with collected_warnings() as notes:
        content = to_bytes(document.saved if holds_evidence else document.base, extension)
    if document.evidence and not holds_evidence:
        notes.append("This format holds the model without its observations.")
    if document.settings:
        notes.append("The file holds the model before the intervention.")
    if document.unfinished:
        notes.append("Where a row is unfinished, the file holds its old numbers.")
    return {"content": content, "notice": " ".join(notes)}


def _file(filename: str, content: bytes) -> io.BytesIO:
    file = io.BytesIO(content)
    file.name = filename
    return file
