"""The text of a variable's box, the size of the box, and the fonts that can show it."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

import numpy as np

from .._names import Name
from .._plain import plain
from .shapes import FONT_SIZE, Floats

LINE_HEIGHT = 17.0
"""From one line of a label to the next, in pixels."""

_FONT = "DejaVu Sans"  # matplotlib ships it, so boxes are the same on every machine
_WIDEST_LINE = 150.0
_MOST_LINES = 3
_WORD_ENDS = re.compile(r"(?<=[ _/,.\-])(?! )|(?<=[a-z])(?=[A-Z])")


def texts(names: Sequence[Name], labels: Mapping[Name, str] | None = None) -> list[str]:
    """Each name, or its label, as one printable line. Strings are quoted where that tells ``"1"`` from ``1``."""
    counts = Counter(map(str, names))
    own = [repr(name) if counts[str(name)] > 1 or not str(name).strip() else str(name) for name in names]
    shown = [(labels or {}).get(name, "").strip() or plain(text) for name, text in zip(names, own, strict=True)]
    return list(map(printable, shown))


def printable(value: object) -> str:
    """``value`` as text, with a space for each character that a font or an SVG file cannot hold."""
    text = str(value)
    if text.isprintable():
        return text
    return "".join(
        " " if unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") or c in "\ufffe\uffff" else c for c in text
    )


def text_width(text: str) -> float:
    """The width of one line, in pixels at `FONT_SIZE`."""
    return FONT_SIZE * sum(map(_advance, text))


def shortened(text: str, width: float) -> str:
    """``text``, with its middle left out if it is wider than ``width``. Names mostly differ at their ends."""
    if text_width(text) <= width:
        return text
    half = (width - text_width("…")) / 2
    return text[: _fitting(text, half)] + "…" + text[len(text) - _fitting(text[::-1], half) :]


def wrapped(text: str) -> str:
    """A name broken into a few lines of similar width, between words where it has any."""
    total = text_width(text)
    if total <= _WIDEST_LINE:
        return text
    for count in range(min(_MOST_LINES, int(total // _WIDEST_LINE) + 1), _MOST_LINES + 1):
        *lines, last = _broken(text, count)
        if text_width(last) <= 1.25 * _WIDEST_LINE:
            break
    return "\n".join([*lines, shortened(last, 1.25 * _WIDEST_LINE)])


def wrapped_name(text: str) -> str:
    """The name of a cluster in a few lines, broken between its two variables rather than inside one."""
    listed, more = text.removesuffix(", …"), ", …" * text.endswith(", …")
    if text_width(text) <= _WIDEST_LINE or listed.count(", ") != 1:
        return wrapped(listed) + more
    return ",\n".join(map(wrapped, listed.split(", "))) + more


def box_sizes(labels: Iterable[str]) -> Floats:
    """The width and height of the box round each label."""
    lines = [label.split("\n") for label in labels]
    sizes = [(max(30, max(map(text_width, each)) + 16), 11 + LINE_HEIGHT * len(each)) for each in lines]
    return np.array(np.ceil(sizes), dtype=float).reshape(-1, 2)


def font_families(labels: Iterable[str]) -> list[str]:
    """Matplotlib's present fonts, then installed ones for the characters that its default font lacks."""
    from matplotlib import rcParams

    wanted = frozenset(c for c in set("".join(labels)) if c != "\n" and not c.isascii())
    return [*rcParams["font.family"], _FONT, *_fallbacks(wanted)]


def _broken(text: str, count: int) -> list[str]:
    """``text`` in that many lines, of which only the last may be too wide. One word that nearly fits is kept whole."""
    lines: list[str] = []
    for left in range(count, 1, -1):
        most = _fitting(text, _WIDEST_LINE)
        even = _fitting(text, min(_WIDEST_LINE, text_width(text) / left))
        breaks = [found.start() for found in _WORD_ENDS.finditer(text[: most + 1]) if even / 2 <= found.start() <= most]
        if not breaks and text_width(text) <= 1.25 * _WIDEST_LINE:
            break
        end = min(breaks, key=lambda at: abs(at - even), default=even)
        lines.append(text[:end].rstrip())
        text = text[end:]
    return [*lines, text]


def _fitting(text: str, width: float) -> int:
    """How many characters from the start fit in ``width``."""
    for count, character in enumerate(text):
        width -= FONT_SIZE * _advance(character)
        if width < 0:
            return count
    return len(text)


@lru_cache(8192)
def _advance(character: str) -> float:
    """The width of a character in ems; a generous guess for one that another font must supply."""
    from matplotlib.font_manager import findfont, get_font

    font = get_font(findfont(_FONT))
    if not font.get_char_index(ord(character)):
        return 0.0 if unicodedata.combining(character) else 1.15
    font.set_size(100, 72)
    return font.load_char(ord(character)).linearHoriAdvance / 65536 / 100


@lru_cache(64)
def _fallbacks(wanted: frozenset[str]) -> tuple[str, ...]:
    from matplotlib.font_manager import findfont, fontManager, get_font

    def lacking(path: str, characters: Iterable[str]) -> set[str]:
        font = get_font(path)
        return {c for c in characters if not font.get_char_index(ord(c))}

    missing, found = lacking(findfont(_FONT), wanted), []
    regular = [font for font in fontManager.ttflist if font.style == "normal" and font.weight in (400, "normal")]
    for font in sorted(regular, key=lambda font: ("Sans" not in font.name, font.name)):
        if not missing:
            break
        if "lastresort" in font.name.lower().replace(" ", ""):  # it claims every character
            continue
        try:
            still = lacking(font.fname, missing)
        except (OSError, RuntimeError):  # removed or damaged since matplotlib listed it
            continue
        if still != missing:
            missing = still
            found.append(font.name)
    return tuple(found)
