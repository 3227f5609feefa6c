"""How the programs that write NET files depart from one another."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

_HUGIN = re.compile(r"HR(?:UNTIME)?_\w{1,60} = ")
_AGRUM = re.compile(r"aGrUM\s+([0-9]{1,4})\.([0-9]{1,4})")
_FIRST_FORWARD_AGRUM = (0, 18)
# Before it had attributes of its own, UnBBayes wrote these two of Hugin's many.
_OLD_UNBBAYES = {"HR_Color_Utility", "HR_Color_Decision"}


class Dialect(NamedTuple):
    """What a file's numbers mean."""

    saves_counts: bool
    y_grows_upwards: bool
    first_parent_fastest: bool


def dialect(text: str, header: Mapping[str, str]) -> Dialect:
    """The dialect of a file, from its text and the attributes of its net block."""
    marks = {key for key in header if key.startswith(("HR_", "UnBBayes_"))}
    unbbayes = marks == _OLD_UNBBAYES or any(key.startswith("UnBBayes_") for key in marks)
    agrum = _AGRUM.search(header.get("software", ""))
    return Dialect(
        saves_counts=unbbayes or _HUGIN.search(text) is not None,
        y_grows_upwards=not unbbayes,
        first_parent_fastest=agrum is not None and tuple(map(int, agrum.groups())) < _FIRST_FORWARD_AGRUM,
    )
