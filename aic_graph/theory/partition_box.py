"""A partition as a row of rounded boxes, sized in points so that it reads the same on any axes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from matplotlib.artist import Artist
from matplotlib.offsetbox import HPacker, OffsetBox, PaddedBox, TextArea, VPacker

from .._names import Name
from ..drawing.labels import font_families, shortened, texts

BLUE, RED, GREY = "#0072B2", "#D55E00", "#777777"
FONT_SIZE = 9

_MOST_NAMES = 8
_WIDEST_NAME = 180.0  # pixels, as `shortened` measures


def text_box(text: str) -> TextArea:
    """Text that is never read as mathematics."""
    return TextArea(text, textprops={"fontsize": FONT_SIZE, "family": font_families([text]), "parse_math": False})


def partition_box(
    blocks: Iterable[frozenset[Name]], index: Mapping[Name, int], width: int, *, bold: bool = True, dashed: bool = False
) -> OffsetBox:
    """The blocks in rows of about ``width`` characters. If ``bold``, clusters have a thick outline."""
    rows: list[list[Artist]] = []
    used = width
    for block in blocks:
        lines = _lines(texts(sorted(block, key=index.__getitem__)), width)
        length = max(map(len, lines)) + 2
        if used + length > width:
            rows.append([])
            used = 0
        used += length
        thick = bold and len(block) > 1
        style = {
            "boxstyle": "round,pad=0,rounding_size=4",
            "edgecolor": BLUE if thick else GREY,
            "facecolor": "#E3F0F8" if thick else "white",
            "linewidth": 1.8 if thick else 0.8,
            "linestyle": "--" if dashed else "-",
        }
        box = PaddedBox(text_box("\n".join(lines)), pad=3, draw_frame=True)
        box.patch.set(**style)
        box.patch.set_snap(False)
        rows[-1].append(box)
    packed: list[Artist] = [HPacker(children=row, sep=4, pad=0, align="center") for row in rows]
    return VPacker(children=packed, sep=4, pad=0, align="left")


def _lines(names: list[str], width: int) -> list[str]:
    """The first few names, wrapped between names."""
    words = [shortened(name, _WIDEST_NAME) for name in names[:_MOST_NAMES]]
    if len(names) > _MOST_NAMES:
        words[3:] = [f"{len(names) - 3:,} more"]
    lines = [words[0]]
    for word in words[1:]:
        if len(lines[-1]) + len(word) + 2 > width:
            lines[-1] += ","
            lines.append(word)
        else:
            lines[-1] += ", " + word
    return lines
