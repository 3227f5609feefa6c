"""The variables and edges, with their boxes. It needs no entropy, so it can be sent at once."""

from __future__ import annotations

from aic_graph import BayesianNetwork, MarkovTree
from aic_graph.frontend import Name, Serialiser

from ..editing.document import Document
from . import Json
from .bars import MOST_BARS, has_distributions, states_of
from .layout import CanvasLayout, is_large

_FEWEST_FOR_OVERVIEW = 16  # variables; fewer are easier to read one by one


def serialiser_of(document: Document) -> Serialiser:
    return Serialiser(document.base, document.id_of)


def graph_view(document: Document, layout: CanvasLayout) -> Json:
    """Every variable, with a box if the canvas has one for it. The layout may be that of an earlier document."""
    source, base = document.source, document.base
    view = serialiser_of(layout.document).graph(layout.drawn)
    if isinstance(base, BayesianNetwork):
        # These are the edges as they are now, with any that an intervention has cut.
        view["edges"] = [[document.id_of[name] for name in edge] for edge in base.edges]
        view["tree"] = isinstance(base, MarkovTree)
        view["directed"] = not view["tree"]

    boxes = {box["id"]: box for box in view["nodes"]}
    hidden = [document.name_of(node) for node in document.hidden]
    nodes = serialiser_of(document).variables(document.evidence, hidden, document.conditions)
    for name, node in zip(source.variables, nodes, strict=True):
        if name in document.settings:
            node["setting"] = str(document.settings[name])
        if isinstance(base, BayesianNetwork):
            node["shape"] = table_shape(document, name)
        if node["id"] in boxes:
            node |= boxes[node["id"]] | _changed_label(document, layout.document, node["id"], name)
            if layout.stretch and layout.options.has_bars(node["id"]):
                node["states"] = [str(state) for state in states_of(source, name)[:MOST_BARS]]
    return {
        **view,
        "nodes": nodes,
        "frame": layout.frame,
        "title": source.name,
        "offersOverview": len(nodes) >= _FEWEST_FOR_OVERVIEW,
        "large": is_large(document),
        "stretch": layout.stretch,
        "bars": layout.options.bars_by_default if has_distributions(source) else None,
        "report": source.report and {"summary": source.report.summary, "lines": [*source.report.lines]},
    }


def table_shape(document: Document, name: Name) -> str:
    """Changes when the rows of a variable's table no longer mean what they did."""
    model = document.network
    return f"{[document.id_of[parent] for parent in model.parents(name)]} {model.table(name).shape}"


def _changed_label(document: Document, drawn: Document, node: int, name: Name) -> Json:
    """A variable's new text, for a box that was drawn before it was renamed."""
    if drawn is document or drawn.text_of(drawn.name_of(node)) == document.text_of(name):
        return {}
    return {"label": document.text_of(name)}
