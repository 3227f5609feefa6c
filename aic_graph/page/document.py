"""Putting the page's markup, style, script and data into one text."""

from __future__ import annotations

import base64
import hashlib
import html
import json
from importlib.resources import files
from string import Template

from ..hierarchy.hierarchy import Hierarchy
from .content import content


def page(hierarchy: Hierarchy) -> str:
    """Users' text is only in the JSON, which the script puts into text nodes. The policy lets nothing else run."""
    markup, style, script = (
        files(__package__).joinpath(name).read_text("utf-8")
        for name in ("page.html", "static/page.css", "static/page.js")
    )
    data = content(hierarchy)
    return Template(markup).substitute(
        title=html.escape(data["title"]).encode("ascii", "xmlcharrefreplace").decode(),
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        style=style,
        data=json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
        script=script,
    )
