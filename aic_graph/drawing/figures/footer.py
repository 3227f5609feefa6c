"""What stands under a figure: the key to the tints of the groups, and the caption.

Lengths are points. ``size`` is the size of the figure's type, and the footer's own is a little smaller.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.patches import Rectangle
from matplotlib.text import Text

from ..labels import font_families, shortened, text_width
from ..shapes import FONT_SIZE
from ..tints import Group, Tint
from .autoscale import LEADING, PLAIN, shrink_to_fit

_TYPE = 0.9  # the footer's type, as a share of the figure's
_MOST_ENTRIES = 16  # as many as there are tints
_WIDEST_NAME = 340.0  # pixels, at the usual size of a label

# These are in units of the size of the type.
_LINE = _TYPE * LEADING
_KEY_LINE = 1.45
_SWATCH, _AFTER_SWATCH, _BETWEEN_ENTRIES = 1.05, 0.35, 0.7


class _Entry(NamedTuple):
    """One item of the key. Its heading and its last words have no swatch."""

    text: str
    tint: Tint | None = None

    @property
    def indent(self) -> float:
        return 0.0 if self.tint is None else _SWATCH + _AFTER_SWATCH

    @property
    def width(self) -> float:
        return self.indent + _width(self.text, 1.0) + _BETWEEN_ENTRIES


class Footer:
    """The key and the caption, centred along the foot of the Axes."""

    def __init__(self, groups: Sequence[Group], sentences: Sequence[str]) -> None:
        self._sentences = sentences
        self._entries = [
            _Entry(f"{shortened(group.name, _WIDEST_NAME)} ({len(group.members):,})", group.tint)
            for group in groups[:_MOST_ENTRIES]
        ]
        if self._entries:
            self._entries.insert(0, _Entry("Groups:"))
        if len(groups) > _MOST_ENTRIES:
            self._entries.append(_Entry(f"and {len(groups) - _MOST_ENTRIES:,} smaller, in the same colours"))

    def __bool__(self) -> bool:
        return bool(self._sentences or self._entries)

    def height(self, width: float, size: float) -> float:
        """The height that the footer takes in Axes of this width."""
        rows = self._rows(width, size)
        return self._caption_height(width, size) + (_KEY_LINE * len(rows) + 0.3 * bool(rows)) * size

    def used_width(self, width: float, size: float) -> float:
        """The least width in which the footer looks as it does in this one."""
        lines, rows = self.lines(width, size), self._rows(width, size)
        if len(lines) > 1 or len(rows) > 1:
            return width
        widths = [*(_width(line, size) for line in lines), *(size * sum(entry.width for entry in row) for row in rows)]
        return min(width, max(widths, default=0.0) + 1)

    def lines(self, width: float, size: float) -> list[str]:
        """The caption in lines. A sentence starts a new line unless all of it fits on the last one."""
        lines: list[str] = []
        for sentence in self._sentences:
            if lines and _width(f"{lines[-1]} {sentence}", size) <= width:
                lines[-1] += f" {sentence}"
                continue
            lines.append("")
            for word in sentence.split():
                if lines[-1] and _width(f"{lines[-1]} {word}", size) > width:
                    lines.append("")
                lines[-1] = f"{lines[-1]} {word}".lstrip()
        return lines

    def draw(self, ax: Axes, width: float, height: float, size: float) -> None:
        """Add the footer to Axes of this width and height. The caption is the last of their texts."""
        self._size = size
        self._swatches: list[tuple[Rectangle, float]] = []
        self._texts: list[tuple[Text, float, float]] = []  # each with the width and height that it may take
        y = self.height(width, size) - 0.3 * size
        for row in self._rows(width, size):
            x = (width - size * (sum(entry.width for entry in row) - _BETWEEN_ENTRIES)) / 2
            y -= _KEY_LINE * size / 2
            for entry in row:
                if (tint := entry.tint) is not None:
                    side = _SWATCH * size
                    swatch = Rectangle((x / width, (y - side / 2) / height), side / width, side / height, gid="swatch")
                    swatch.set(fc=tint.fill, ec=tint.rim, transform=ax.transAxes, in_layout=False, zorder=5)
                    ax.add_artist(swatch)
                    self._swatches.append((swatch, tint.rim_width))
                text = self._text(ax, (x + entry.indent * size) / width, y / height, entry.text)
                text.set(va="center", gid="key")
                self._texts.append((text, _width(entry.text, size) + size / 4, _KEY_LINE * size))
                x += entry.width * size
            y -= _KEY_LINE * size / 2
        caption = self._text(ax, 0.5, 0.25 * size / height, "\n".join(self.lines(width, size)))
        caption.set(ha="center", va="bottom", gid="caption")
        if self._sentences:
            self._texts.append((caption, width, self._caption_height(width, size) - 0.25 * size))

    def resize(self, zoom: float, renderer: RendererBase | None) -> None:
        """Follow Axes that are now ``zoom`` times as large as when the footer was drawn."""
        size = self._size * zoom
        for text, width, height in self._texts:
            shrink_to_fit(text, _TYPE * size, width * zoom, height * zoom, renderer)
        for swatch, rim_width in self._swatches:
            swatch.set_linewidth(0.8 * rim_width * size / FONT_SIZE)

    def _caption_height(self, width: float, size: float) -> float:
        return (_LINE * len(self.lines(width, size)) + 0.5) * size if self._sentences else 0.0

    def _rows(self, width: float, size: float) -> list[list[_Entry]]:
        rows: list[list[_Entry]] = []
        for entry in self._entries:
            if not rows or size * sum(each.width for each in (*rows[-1], entry)) > width:
                rows.append([])
            rows[-1].append(entry)
        return rows

    def fits(self, width: float, size: float) -> bool:
        """Whether each entry of the key has room on a line of its own."""
        return all(size * entry.width <= width for entry in self._entries)

    @staticmethod
    def _text(ax: Axes, x: float, y: float, words: str) -> Text:
        text = ax.text(x, y, words, transform=ax.transAxes, family=font_families([words]), **PLAIN)
        text.set(alpha=0.85, in_layout=False, zorder=5)
        return text


def _width(text: str, size: float) -> float:
    """The width of a line of the footer, with a little to spare, since hinting widens small type."""
    return 1.06 * _TYPE * size * text_width(text) / FONT_SIZE
