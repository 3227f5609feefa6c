"""Nodes that are not discrete chance nodes, and what remains of a network without them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ..._names import Name, listing
from ...errors import FormatError
from ..syntax.text import FileText

DECISION = "decision"
_UTILITIES = ("utility", "mau")


class NodeKindError(FormatError):
    """A network with decisions or continuous nodes, which ``discrete_part=True`` would read in part.

    See Also
    --------
    aic_graph.read
    """


class OtherNode(NamedTuple):
    """A node's kind, in its format's word for it, and where it is declared."""

    kind: str
    line: int


def left_out(
    document: FileText,
    others: Mapping[Name, OtherNode],
    parents: Mapping[Name, Sequence[Name]],
    discrete: Iterable[Name],
) -> set[Name]:
    """The nodes to leave out of the model. A warning names them.

    Utility nodes on which nothing depends are always left out. Any other change to the network needs the user's
    ``discrete_part=True``, and without it the file is refused.

    ``discrete`` are the nodes that have states, decisions among them. All that depends on a dropped node goes with
    it, so the remaining nodes keep all their parents, and their distribution is what it was in the whole network.
    """
    variables = dict.fromkeys(discrete)
    dropped = [v for v in others if v not in variables]
    descendants = _descendants(dropped, parents)
    gone = {*dropped, *descendants}
    obstacles = [v for v, node in others.items() if node.kind not in _UTILITIES]
    if descendants and not obstacles:  # a chance node depends on a utility
        obstacles = dropped
    if obstacles:
        kind, line = others[obstacles[0]]
        cause = f"{obstacles[0]!r} is a node of the kind {kind!r}. Only discrete chance nodes can be read"
        if gone >= variables.keys():
            raise document.error(line, f"{cause}, and here none stands without the other kinds.")
        if not document.discrete_part:
            raise NodeKindError(
                f"{document.at(line)}: {cause}. With discrete_part=True, each decision is read as a uniform choice, "
                "and other kinds are left out with all that depends on them."
            )
    kinds: dict[str, list[Name]] = {}
    for v in dropped:
        kinds.setdefault(others[v].kind, []).append(v)
    notes = [f"Nodes of the kind {kind!r} were left out: {listing(names)}." for kind, names in kinds.items()]
    if descendants:
        notes.append(f"So were those that depend on them: {listing(descendants)}.")
    if choices := [v for v in others if v in variables]:
        notes.append(f"Decisions were read as uniform choices with no parents: {listing(choices)}.")
    if notes:
        document.warn(0, " ".join(notes))
    return gone


def _descendants(roots: Sequence[Name], parents: Mapping[Name, Sequence[Name]]) -> list[Name]:
    children: dict[Name, list[Name]] = {}
    for child, own in parents.items():
        for parent in own:
            children.setdefault(parent, []).append(child)
    found, seen = list(roots), set(roots)
    for v in found:
        for child in children.get(v, ()):
            if child not in seen:
                seen.add(child)
                found.append(child)
    return found[len(roots) :]
