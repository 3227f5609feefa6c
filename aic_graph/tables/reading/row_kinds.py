"""Telling a row of data from a row about the data, by what each column mostly holds."""

from __future__ import annotations

import itertools
import re
from collections import Counter

import numpy as np

from ..values import MISSING, MISSING_NUMBER, reading
from .grid import Cell, Grid

_SAMPLE = 2000  # what a column holds is judged on this many rows
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-–%$€£]|°?[CFK]|[kcmµn]?[gmlLs]|h|min|y(ea)?rs?|days?|units?|USD|EUR|mmHg|bpm|\w{1,4}/\w{1,3}"
)


class Survey:
    """Which columns of a grid hold numbers, and which hold labels that repeat."""

    def __init__(self, grid: Grid) -> None:
        self.cells = grid.cells
        sample = grid.cells[:_SAMPLE]
        self.tallies = [Counter(cell for cell in column if cell != "") for column in sample.T]
        filled = sample != ""
        wide = filled[filled.sum(axis=1) >= min(2, filled.shape[1])]
        use = wide.sum(axis=0)
        self.main = np.flatnonzero(use >= min(use.max(), len(wide) / 2))
        """The columns that most rows fill."""
        self.numeric, self.repeating = [], []
        for tally in self.tallies:
            present = sum(n for cell, n in tally.items() if not is_missing(cell))
            numbers = sum(n for cell, n in tally.items() if reading(cell))
            self.numeric.append(numbers > 0 and 2 * numbers >= present)
            self.repeating.append(present >= 20 and 4 * sum(n == 1 for n in tally.values()) <= present)

    def filled(self, row: int) -> list[int]:
        return [j for j, cell in enumerate(self.cells[row]) if cell != ""]

    def is_full(self, row: int) -> bool:
        """Whether a row could name the columns. The first may be unnamed, as pandas leaves it."""
        needed = self.main[1:] if len(self.main) > 2 else self.main
        return all(self.cells[row, j] != "" for j in needed)

    def is_foreign(self, row: int) -> bool:
        """Whether a row is unlike the data wherever that can be told: words over numbers, or unique labels."""
        verdicts = [
            not reading(cell) if self.numeric[j] else self.tallies[j][cell] <= 2
            for j, cell in enumerate(self.cells[row])
            if not is_missing(cell) and (self.numeric[j] or self.repeating[j])
        ]
        return len(verdicts) >= 2 and all(verdicts)

    def is_novel(self, row: int) -> bool:
        """A weaker sign of names, for short tables: only new words, over columns of numbers or with a repeat."""
        return all(
            self.tallies[j][cell] == 1
            and not reading(cell)
            and not is_missing(cell)
            and (self.numeric[j] or max(self.tallies[j].values()) > 1)
            for j, cell in zip(self.main, self.cells[row, self.main], strict=True)
        )

    def is_wording(self, row: int) -> bool:
        """Whether a row has only words that no other row has, and enough columns show that data is not like that."""
        cells = self.cells[row]
        told = [j for j in self.filled(row) if self.numeric[j] or self.repeating[j]]
        return (
            sum(1 + self.numeric[j] for j in told) >= 3
            and all(self.tallies[j][cells[j]] == 1 and not is_missing(cells[j]) for j in told)
            and not any(map(reading, cells))
        )

    def is_data(self, row: int) -> bool:
        """Whether most cells of a row are like the others in their columns."""
        cells = self.cells[row]
        filled = [j for j in self.filled(row) if not is_missing(cells[j])]
        like = [j for j in filled if (reading(cells[j]) if self.numeric[j] else self.tallies[j][cells[j]] > 1)]
        unlike = [j for j in filled if j not in like and (self.numeric[j] or self.repeating[j])]
        return len(like) > 2 * len(unlike) and 2 * len(like) >= len(filled)

    def counts_up(self, row: int) -> bool:
        """Whether a row names its columns 0, 1, 2, … or by year."""
        cells = self.cells[row]
        numbers = {j: found.point or 0 for j in self.filled(row) if (found := reading(cells[j]))}
        steps = {b - a for a, b in itertools.pairwise(numbers.values())}
        return steps == {1} and len(numbers) > 2 and any(self.tallies[j][cells[j]] == 1 for j in numbers)

    def is_units(self, row: int) -> bool:
        filled = self.filled(row)
        cells = self.cells[row]
        if not any(self.numeric[j] or self.repeating[j] for j in filled):
            return False
        return all(
            _UNIT.fullmatch(str(cells[j])) and not reading(cells[j]) and self.tallies[j][cells[j]] == 1 for j in filled
        )

    def is_repeated_header(self, row: int) -> bool:
        """Whether a row's cells occur only in a few whole copies of it, as when files are joined end to end."""
        sample, cells = self.cells[:_SAMPLE], self.cells[row]
        copies = int((sample == cells).all(axis=1).sum())
        alone = all(self.tallies[j][cells[j]] == copies and not reading(cells[j]) for j in self.filled(row))
        return alone and 10 * copies <= len(sample) and len(self.main) > 1


def is_missing(cell: Cell) -> bool:
    return cell == "" or cell in MISSING or cell in MISSING_NUMBER
