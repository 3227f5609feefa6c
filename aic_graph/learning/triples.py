"""Sets of three columns that share more together than in pairs, as three bits with an XOR do."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..factors.algebra import Array
from ..tables.chance import critical, surprise
from ..tables.counting import Counts, Pairs, xlogx

_MOST_STATES = 12  # of one column
_ALL_STATES = 600  # of all the columns that are scanned; the work grows with the cube
_PRODUCTS = 2e11  # multiplications that decide how many rows are scanned
_MOST_ROWS = 50_000
_KEPT = 3  # triples for each column


class Triples(NamedTuple):
    """The most promising triples, best first, and the columns that the scan had to pass over."""

    found: list[tuple[int, int, int]]
    skipped: list[int]


def promising_triples(counts: Counts, pairs: Pairs, advance: Callable[[float], None]) -> Triples:
    """Scan every triple for I(a; b, c) − I(a; b) − I(a; c) beyond chance. The search then tests each in full.

    In a table too wide for that, the columns that pairs explain least are scanned.
    """
    cards = np.array(counts.cards)
    order = np.argsort((pairs.bits - pairs.chance(len(cards))).max(axis=1), kind="stable")
    order = order[cards[order] <= _MOST_STATES]
    scanned = np.sort(order[np.cumsum(cards[order]) <= _ALL_STATES])
    skipped = np.setdiff1d(np.arange(len(cards)), scanned).tolist()
    if len(scanned) < 3:
        return Triples([], skipped if len(cards) > 2 else [])
    cards = cards[scanned]
    size = min(counts.observations, _MOST_ROWS, int(_PRODUCTS / float(cards.sum()) ** 2 / len(cards)))
    codes = counts.evenly_spaced_rows(size)[:, scanned]
    g = Counts(codes, cards.tolist()).pairs().g
    indicators = np.hstack([codes[:, [v]] == np.arange(card) for v, card in enumerate(cards)]).astype(np.float32)
    limits = critical(np.arange((cards.max() - 1) ** 3 + 1), surprise(len(cards)))
    starts = np.cumsum(cards) - cards
    scored = []
    for a in range(len(cards) - 2):
        rest = slice(a + 1, None)
        groups = [indicators[codes[:, a] == state, starts[a + 1] :] for state in range(cards[a])]
        synergy = _g_with_pairs(groups, starts[rest] - starts[a + 1]) - g[a, rest] - g[a, rest, None]
        excess = np.triu(synergy - limits[(cards[a] - 1) * np.outer(cards[rest] - 1, cards[rest] - 1)], 1)
        scored += [(excess[b, c], a, a + 1 + b, a + 1 + c) for b, c in np.argwhere(excess > 0).tolist()]
        advance(1 - (1 - (a + 1) / len(cards)) ** 3)
    names, uses = scanned.tolist(), np.zeros(len(cards), int)
    found = []
    for _, a, b, c in sorted(scored, reverse=True):
        if uses[[a, b, c]].min() < _KEPT:
            uses[[a, b, c]] += 1
            found.append((names[a], names[b], names[c]))
    return Triples(found, skipped)


def _g_with_pairs(groups: list[NDArray[np.float32]], starts: NDArray[Any]) -> Array:
    """G between one column and each pair of others, from the others' indicators in the rows of each of its states."""

    def by_pair(cells: NDArray[Any]) -> NDArray[Any]:
        return np.asarray(np.add.reduceat(np.add.reduceat(cells, starts), starts, axis=1))

    lookup = xlogx(np.arange(sum(map(len, groups)) + 1))
    zero: NDArray[Any] = np.zeros((), np.intp)
    cells = joint = margins = zero
    for rows in groups:
        table = (rows.T @ rows).astype(np.intp)
        cells, joint, margins = cells + lookup[table], joint + table, margins + lookup[by_pair(table)]
    return np.asarray(2 * (by_pair(cells - lookup[joint]) - margins + lookup[by_pair(joint)]))
