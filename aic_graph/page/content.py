"""All that the page shows, as plain data. With no kernel to ask, it must bring each picture that it can open."""

from __future__ import annotations

from collections.abc import Iterator

from .._names import Name
from ..drawing import Node, Overview, Scene, default_scene, tinted_groups
from ..drawing.serialiser import MOST_ALWAYS_WHOLE, Json, Serialiser
from ..hierarchy.explainer import Explainer
from ..hierarchy.hierarchy import Hierarchy
from ..hierarchy.modules import module_nodes
from ..models.conditioned import ConditionedSource

# The room for the graph, in pixels, in a laptop's window and on a phone.
_LAPTOP = (900.0, 480.0)
_PHONE = (330.0, 440.0)

_MOST_WHOLE_ON_PHONE = 15  # variables; a larger graph starts as an overview there, unless all its names fit
_MOST_UNFITTED = 40  # variables; a smaller box opens in the usual layout, which is much quicker to find
_MOST_IN_FULL = 500  # variables; the whole graph of more is too large a file, and too dense to read
_MOST_ROWS = 1200  # of the dendrogram
_MOST_SHARES = 3000  # members of all the clusters that are explained in full, beyond the modules
_MAX_STATES = 1 << 14  # for one term of a share, of which there are thousands


def content(hierarchy: Hierarchy) -> Json:
    """The `PageData` of widgets/browser/page/page.js."""
    model = hierarchy.model
    serialiser = Serialiser(model, model._index)
    evidence = model.evidence if isinstance(model, ConditionedSource) else {}
    return {
        "title": model.name or "Info-clustering",
        "summary": hierarchy._summary(),
        "variables": serialiser.variables(evidence, hierarchy.hidden, hierarchy.given),
        "hierarchy": serialiser.hierarchy(hierarchy) | serialiser.dendrogram(hierarchy, _MOST_ROWS),
        "groups": list(_groups(hierarchy, serialiser)),
        "explanations": list(_explanations(hierarchy, serialiser)),
        "pictures": list(_pictures(hierarchy, serialiser)),
    }


def _groups(hierarchy: Hierarchy, serialiser: Serialiser) -> Iterator[Json]:
    """The groups with their explanations. One that is also a cluster has that of its merge instead."""
    groups = [group for group in tinted_groups(hierarchy) if group.tint]
    for group, view in zip(groups, serialiser.groups(groups), strict=True):
        _, cluster = hierarchy._cluster_or_group(group.members)
        if cluster is None:
            view["explanation"] = serialiser.explanation(hierarchy.explain(group.members))
        yield view


def _explanations(hierarchy: Hierarchy, serialiser: Serialiser) -> Iterator[Json]:
    """Every cluster has the sentences that need no entropy. The modules and the smallest others have all."""
    tree, explainer = hierarchy._tree, Explainer(hierarchy._question, hierarchy._tree, _MAX_STATES)
    in_full, room = set(module_nodes(tree, None)), _MOST_SHARES
    for node in sorted(hierarchy._merge_nodes, key=tree.size.__getitem__):
        room -= tree.size[node]
        if room >= 0:
            in_full.add(node)
    for node in hierarchy._merge_nodes:
        if node in in_full:
            yield serialiser.explanation(explainer.explain(node))
        else:
            yield {"sentences": explainer.from_tree(node), "shares": []}


def _pictures(hierarchy: Hierarchy, serialiser: Serialiser) -> Iterator[Json]:
    """The pictures for a laptop and then those for a phone. For each, the one to start with comes first."""
    opened: set[frozenset[Name]] = set()  # a phone shares the laptop's pictures of opened boxes
    for canvas in (_LAPTOP, _PHONE):
        pictures: list[tuple[Node | None, Scene | Overview]]
        pictures = [(None, picture) for picture in _pictures_of_everything(hierarchy, canvas)]
        for within, picture in pictures:  # the list grows, because an opened box may be an overview in turn
            for box in picture.nodes if isinstance(picture, Overview) else ():
                if frozenset(box.members) not in opened:
                    opened.add(frozenset(box.members))
                    fit = canvas if len(box.members) > _MOST_UNFITTED else None
                    pictures.append((box, default_scene(hierarchy, within=box, fit=fit)))
            clusters = serialiser.outlines(picture)
            clusters |= {"routes": serialiser.routes(picture), "captions": serialiser.captions(picture)}
            if clusters["selective"]:
                clusters["cuts"] = serialiser.cuts(picture)
            yield {
                "within": within and [hierarchy.model._index[name] for name in within.members],
                "narrow": canvas == _PHONE,
                "graph": serialiser.graph(picture),
                "clusters": clusters,
            }


def _pictures_of_everything(hierarchy: Hierarchy, canvas: tuple[float, float]) -> Iterator[Scene | Overview]:
    """The whole graph if it can be read, and otherwise an overview, followed by the whole graph if there is room."""
    size = len(hierarchy.model.variables)
    always_whole = size <= (MOST_ALWAYS_WHOLE if canvas == _LAPTOP else _MOST_WHOLE_ON_PHONE)
    first = default_scene(hierarchy, overview=False if always_whole else None, fit=canvas)
    yield first
    if isinstance(first, Overview) and size <= _MOST_IN_FULL and canvas == _LAPTOP:
        yield default_scene(hierarchy, overview=False, fit=canvas)
