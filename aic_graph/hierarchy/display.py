"""A hierarchy as text and as an HTML table."""

from __future__ import annotations

import math
from collections.abc import Sequence

from .. import _html
from .._names import listing
from ..models.conditioned import ConditionedSource
from ..models.source import Source
from .explanation import bits
from .merge import Merge
from .merge_tree import MergeTree
from .naming import Namer
from .question import Question
from .settling import sampling_note, unsettled_nodes

_SHOWN_MERGES = 40
_SHOWN_MODULES = 20
_SHOWN_MEMBERS = 8


def summary(question: Question, tree: MergeTree, missed: float | None) -> str:
    """One line on its size, and on how far it can be trusted."""
    levels, model = tree.levels, question.model
    proved = sum(level.bounds is None for level in levels)
    variables = _html.counted(len(tree.names), "variable")
    if hidden := len(model.variables) - len(question.chosen) - len(question.given):
        variables += f" ({hidden:,} summed out)"
    if question.given:
        variables += f" given {listing([model.variables[v] for v in question.given], 4)}"
    words = [variables, _html.counted(len(levels), "level")]
    if any(level.bounds is not None and level.standard_error is not None for level in levels):
        words.append("sampled")
    if missed is None and proved == len(levels):
        words.append("exact for the fitted model" if _is_fitted(model) else "exact")
    else:
        words.append(f"NOT exact ({proved:,} proved)")
    if not tree.settled:
        heaps = len(unsettled_nodes(tree))
        words.append(f"UNSETTLED in {_html.counted(heaps, 'merge')}" if heaps else "UNSETTLED")
    if tree.n_blocks > 1:
        words.append(f"stopped early at {tree.n_blocks:,} blocks")
    if missed is not None:
        doubt = "higher merge" if math.isinf(missed) else f"merge of up to {missed:.6f} bits"
        words.append(f"where a {doubt} may be missing")
    return f"Hierarchy of {', '.join(words)}"


def _is_fitted(model: Source) -> bool:
    """Whether the model was estimated from a table, so that even its exact values only estimate the true ones."""
    return (model.model if isinstance(model, ConditionedSource) else model).report is not None


def text(title: str, tree: MergeTree) -> str:
    """The title, and a line for each of the highest merges."""
    shown, omitted = _first_merges(tree)
    lines = [title, *(f"  γ = {merge._value_text()}  {merge._parts_text()}" for merge in shown)]
    return "\n".join([*lines, f"  … and {omitted:,} more merges"] if omitted else lines)


def html(title: str, tree: MergeTree, namer: Namer, modules: Sequence[int], caveats: Sequence[str]) -> str:
    """The modules, and then the merges, which are folded away if they are many."""
    shown, omitted = _first_merges(tree)
    rows = [(merge._value_text(), merge._parts_text(), merge.size) for merge in shown]
    merges = _html.table("Merges", ["γ (bits)", "blocks that merge", "size"], rows, omitted)
    if not modules:
        return _html.paragraphs(title, [*caveats, "It has no modules."]) + merges
    listed = [
        (namer.name(node), tree.size[node], _short(Merge(tree, node)), namer.members(node, _SHOWN_MEMBERS))
        for node in modules[:_SHOWN_MODULES]
    ]
    header = ["name", "size", "γ (bits)", "members, most central first"]
    table = _html.table(_html.counted(len(modules), "module"), header, listed, len(modules) - len(listed))
    if len(shown) > _SHOWN_MEMBERS:
        merges = f"<details><summary>{len(shown) + omitted:,} merges</summary>{merges}</details>"
    return _html.paragraphs(title, caveats) + table + merges


def _short(merge: Merge) -> str:
    """A merge's γ, with a note if it is not exact."""
    note = f" ({sampling_note(merge.standard_error, merge.settled)})" if merge.sampled else " (not exact)"
    return bits(merge.gamma) + ("" if merge.exact else note)


def _first_merges(tree: MergeTree) -> tuple[list[Merge], int]:
    """The merges that are shown, and the number of the others."""
    nodes = range(len(tree.names), len(tree.children))
    return [Merge(tree, node) for node in nodes[:_SHOWN_MERGES]], max(0, len(nodes) - _SHOWN_MERGES)
