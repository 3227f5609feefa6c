"""Telling the rows of data from headers, units and notes, by comparing each row with what its columns mostly hold."""

from __future__ import annotations

import itertools
import re
from collections import Counter

import numpy as np

from ..values import MISSING, MISSING_NUMBER, reading
from .grid import Cell, Grid

_SAMPLE = 2000  # what a column holds is judged on this many rows
_FEWEST_LABELS = 20  # cells, for a column to show that its labels repeat
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-–%$€£]|°?[CFK]|[kcmµn]?[gmlLs]|h|min|y(ea)?rs?|days?|units?|USD|EUR|mmHg|bpm|\w{1,4}/\w{1,3}"
)


class ColumnContents:
    """What each column of a grid mostly holds, and the tests of a row against that.

    Only two kinds of column can show that a cell is out of place: one that holds numbers, and one that holds labels
    which repeat. In a column of free text, any cell could be data.
    """

    def __init__(self, grid: Grid) -> None:
        self.cells = grid.cells
        sample = grid.cells[:_SAMPLE]
        self.cell_counts = [Counter(cell for cell in column if cell != "") for column in sample.T]
        filled = sample != ""
        without_titles = filled[filled.sum(axis=1) >= min(2, filled.shape[1])]  # a title fills only one cell
        times_filled = without_titles.sum(axis=0)
        self.main_columns = np.flatnonzero(times_filled >= min(times_filled.max(), len(without_titles) / 2))
        """The columns that most rows fill."""
        self.holds_numbers, self.holds_labels = [], []
        for counts in self.cell_counts:
            present = sum(n for cell, n in counts.items() if not is_missing(cell))
            numbers = sum(n for cell, n in counts.items() if reading(cell))
            self.holds_numbers.append(numbers > 0 and 2 * numbers >= present)
            unique = sum(n == 1 for n in counts.values())
            self.holds_labels.append(present >= _FEWEST_LABELS and 4 * unique <= present)

    def filled(self, row: int) -> list[int]:
        """The columns in which a row is not empty."""
        return [j for j, cell in enumerate(self.cells[row]) if cell != ""]

    def fills_main_columns(self, row: int) -> bool:
        """Whether a row has a cell in each main column, as a header must. pandas leaves the first one unnamed."""
        needed = self.main_columns[1:] if len(self.main_columns) > 2 else self.main_columns
        return all(self.cells[row, j] != "" for j in needed)

    def is_unlike_data(self, row: int) -> bool:
        """Whether a row has a word in every column of numbers, and a rare label in every column of labels."""
        verdicts = [
            not reading(cell) if self.holds_numbers[j] else self.cell_counts[j][cell] <= 2
            for j, cell in enumerate(self.cells[row])
            if not is_missing(cell) and (self.holds_numbers[j] or self.holds_labels[j])
        ]
        return len(verdicts) >= 2 and all(verdicts)

    def has_only_new_words(self, row: int) -> bool:
        """Whether each cell of a row is a word that its column has nowhere else, though it has numbers or repeats.

        This is a weaker sign of a header than `is_unlike_data`, for data too short to show that labels repeat.
        """
        return all(
            self.cell_counts[j][cell] == 1
            and not reading(cell)
            and not is_missing(cell)
            and (self.holds_numbers[j] or max(self.cell_counts[j].values()) > 1)
            for j, cell in zip(self.main_columns, self.cells[row, self.main_columns], strict=True)
        )

    def is_further_header(self, row: int) -> bool:
        """Whether a row holds only words that occur nowhere else, such as the questions of a survey.

        That needs evidence from three columns of labels, with a column of numbers counting as two.
        """
        cells = self.cells[row]
        telling = [j for j in self.filled(row) if self.holds_numbers[j] or self.holds_labels[j]]
        return (
            sum(1 + self.holds_numbers[j] for j in telling) >= 3
            and all(self.cell_counts[j][cells[j]] == 1 and not is_missing(cells[j]) for j in telling)
            and not any(map(reading, cells))
        )

    def is_data(self, row: int) -> bool:
        """Whether most cells of a row are like the others in their columns."""
        cells = self.cells[row]
        filled = [j for j in self.filled(row) if not is_missing(cells[j])]
        like = [
            j for j in filled if (reading(cells[j]) if self.holds_numbers[j] else self.cell_counts[j][cells[j]] > 1)
        ]
        unlike = [j for j in filled if j not in like and (self.holds_numbers[j] or self.holds_labels[j])]
        return len(like) > 2 * len(unlike) and 2 * len(like) >= len(filled)

    def has_numbered_names(self, row: int) -> bool:
        """Whether a row names its columns 0, 1, 2, … or by year."""
        cells = self.cells[row]
        numbers = {j: found.point or 0 for j in self.filled(row) if (found := reading(cells[j]))}
        steps = {b - a for a, b in itertools.pairwise(numbers.values())}
        return steps == {1} and len(numbers) > 2 and any(self.cell_counts[j][cells[j]] == 1 for j in numbers)

    def is_units(self, row: int) -> bool:
        """Whether each cell of a row is a unit, such as "kg" or "(years)", that its column has nowhere else."""
        filled = self.filled(row)
        cells = self.cells[row]
        if not any(self.holds_numbers[j] or self.holds_labels[j] for j in filled):
            return False
        return all(
            _UNIT.fullmatch(str(cells[j])) and not reading(cells[j]) and self.cell_counts[j][cells[j]] == 1
            for j in filled
        )

    def is_repeated_header(self, row: int) -> bool:
        """Whether a row is a header that recurs, as in files joined end to end: its words occur only in its copies."""
        sample, cells = self.cells[:_SAMPLE], self.cells[row]
        copies = int((sample == cells).all(axis=1).sum())
        alone = all(self.cell_counts[j][cells[j]] == copies and not reading(cells[j]) for j in self.filled(row))
        return alone and 10 * copies <= len(sample) and len(self.main_columns) > 1


def is_missing(cell: Cell) -> bool:
    return cell == "" or cell in MISSING or cell in MISSING_NUMBER
