"""Merges in words, for the slider's sentence and the lists of clusters in the browser."""

from __future__ import annotations

import math

from ..hierarchy.hierarchy import Hierarchy
from ..hierarchy.level import TOLERANCE
from ..hierarchy.merge import Merge

_MOST_NAMES = 3  # in the label of a cluster
_MOST_PARTS = 5  # in a sentence


class MergeWords:
    """A label and a sentence for each merge of a hierarchy. A merge is given by its node in the merge tree."""

    def __init__(self, hierarchy: Hierarchy) -> None:
        self._tree = hierarchy._tree
        self._texts = [hierarchy.model.labels.get(name) or str(name) for name in hierarchy.variables]
        # Only the first few members of a cluster are ever named, so the others are not listed.
        self._first_members = [[v] for v in range(len(self._texts))]
        for node in hierarchy._merge_nodes:
            members = sorted(v for part in self._tree.children[node] for v in self._first_members[part])
            self._first_members.append(members[: _MOST_NAMES + 1])

    def label(self, node: int) -> str:
        """A variable's text, or a cluster such as ``{a, b, c, … 5 more}``."""
        names, size = [self._texts[v] for v in self._first_members[node]], self._tree.size[node]
        if size > _MOST_NAMES + 1:  # one more name takes less room than "… 1 more"
            names[_MOST_NAMES] = f"… {size - _MOST_NAMES:,} more"
        return names[0] if size == 1 else "{" + ", ".join(names) + "}"

    def sentence(self, node: int) -> str:
        """What happens at a merge, and how sure that is."""
        parts = sorted(self._tree.children[node], key=self._first_members.__getitem__)
        labels = [self.label(part) for part in parts[:_MOST_PARTS]]
        if len(parts) > _MOST_PARTS:
            labels[-1] = f"{len(parts) - _MOST_PARTS + 1:,} more"
        merge = Merge(self._tree, node)
        chance = " Chance alone could give that much." if merge.below_chance and merge.gamma > TOLERANCE else ""
        return f"{', '.join(labels[:-1])} and {labels[-1]} {_what_happens(merge)}{chance}"


def _what_happens(merge: Merge) -> str:
    number = bits_number(merge.gamma)
    value = f"{number} bit{'' if number == '1' else 's'}"
    if not merge.settled:
        return f"merge at about {value}. Unsettled: the search was cut short, so tighter clusters may lie among them."
    if merge.sampled and merge.standard_error:
        return f"merge at about {value}. Sampled, with a standard error of {merge.standard_error:.2g}."
    if merge.sampled:
        return f"merge at {value}. Found by sampling, so not proved to be the best merge."
    if not merge.exact:
        lower, upper = merge.interval
        span = f"{bits_number(lower)} to {bits_number(upper)}" if upper < math.inf else f"{bits_number(lower)} or more"
        return f"merge at about {value}. Not proved: the best merge has {span}."
    if merge.gamma <= TOLERANCE:
        return "are independent: they share 0 bits."
    return f"merge: they share {value}."


def bits_number(value: float) -> str:
    """An amount of information, to three significant digits.

    Examples
    --------
    >>> bits_number(0.27183), bits_number(1.0), bits_number(-1e-16)
    ('0.272', '1', '0')
    """
    return f"{value:.3g}" if abs(value) > TOLERANCE else "0"
