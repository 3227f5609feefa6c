"""Reading the arguments that the functions of this package share, and writing sets back as text."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from typing import TypeAlias

from .._arguments import is_dict
from .._bits import lowest, mask_of, members
from .._names import Name, is_series_by_name, lookup_all, shown
from ..agglomerate import cluster
from ..errors import InputError
from ..hierarchy.hierarchy import Hierarchy
from ..models.source import Source

Blocks: TypeAlias = Iterable[Iterable[Name] | Name]
Partition: TypeAlias = list[frozenset[Name]]


def as_hierarchy(subject: object) -> Hierarchy:
    """A hierarchy as it is, or the exact hierarchy of a model."""
    return subject if isinstance(subject, Hierarchy) else cluster(subject)


def block_masks(source: Source, partition: Blocks) -> list[int]:
    """Two or more disjoint, non-empty blocks as bit masks, in the order given. A bare name is a block of one."""
    if isinstance(partition, str | bytes) or not isinstance(partition, Iterable):
        raise InputError(f"A partition must be a list of blocks, such as [['A', 'B'], ['C']], not {shown(partition)}.")
    if is_dict(partition) or is_series_by_name(source._index, partition):
        raise InputError(
            "A partition must be a list of blocks, such as [['A', 'B'], ['C']] or h.groups(), not a dict or a Series "
            "with a label for each variable. If the values of a dict are the blocks, pass its .values()."
        )
    masks, seen = [], 0
    for number, block in enumerate(partition, start=1):
        mask = mask_of(lookup_all(source._index, block))
        if not mask:
            raise InputError(f"Block {number} of the partition is empty.")
        if mask & seen:
            raise InputError(f"{shown(source.variables[lowest(mask & seen)])} is in two blocks of the partition.")
        masks.append(mask)
        seen |= mask
    if len(masks) < 2:
        raise InputError(f"The partition must have two or more blocks, not {len(masks)}.")
    return sorted(masks, key=lowest) if isinstance(partition, Set) else masks


def named(source: Source, mask: int) -> frozenset[Name]:
    """The names of the variables in a bit mask."""
    return frozenset(source.variables[v] for v in members(mask))


def block_text(block: Iterable[Name], index: Mapping[Name, int], most: int = 6) -> str:
    """A block as ``a`` or ``{a, b}``, with its members in the order of ``index``."""
    names = [str(name) for name in sorted(block, key=index.__getitem__)]
    if len(names) == 1:
        return names[0]
    more = f", … {len(names) - most:,} more" if len(names) > most else ""
    return "{" + ", ".join(names[:most]) + more + "}"


def number_text(value: float, digits: int = 4) -> str:
    """A number rounded to ``digits`` decimals, with no trailing zeros and no minus sign on zero."""
    return f"{round(value, digits) + 0.0:.{digits}f}".rstrip("0").rstrip(".")
