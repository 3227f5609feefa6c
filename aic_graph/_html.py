"""HTML tables for notebook displays, in which every cell is only text."""

from __future__ import annotations

import html
from collections.abc import Iterable, Sequence

# MathJax reads the text of a notebook's output; these classes keep it from typesetting a name with a $.
_NO_MATH = "tex2jax_ignore mathjax_ignore"


def text(value: object) -> str:
    """``value`` as HTML that shows it literally."""
    return html.escape(str(value)).replace("$", "<span>$</span>")


def table(caption: str, header: Sequence[object], rows: Iterable[Sequence[object]], omitted: int = 0) -> str:
    """A left-aligned table. ``omitted`` is the number of further rows that are not shown."""

    def line(tag: str, cells: Sequence[object]) -> str:
        return "<tr>" + "".join(f'<{tag} style="text-align:left">{text(c)}</{tag}>' for c in cells) + "</tr>"

    body = "".join(line("td", row) for row in rows)
    if omitted > 0:
        body += f'<tr><td colspan="{len(header)}" style="text-align:left">… and {omitted:,} more</td></tr>'
    return (
        f'<div class="{_NO_MATH}"><div><b>{text(caption)}</b></div>'
        f'<table style="margin-left:0"><thead>{line("th", header)}</thead><tbody>{body}</tbody></table></div>'
    )


def paragraphs(title: str, sentences: Iterable[str]) -> str:
    """A bold line, with some short paragraphs below it."""
    body = "".join(f'<p style="margin:.3em 0;max-width:50em">{text(sentence)}</p>' for sentence in sentences)
    return f'<div class="{_NO_MATH}" style="margin-bottom:.5em"><div><b>{text(title)}</b></div>{body}</div>'


def counted(number: int, noun: str) -> str:
    """A number with its noun, such as ``3 edges`` or ``1 edge``.

    Parameters
    ----------
    number
        How many there are.
    noun
        The singular. Its plural must end in a plain s.
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
