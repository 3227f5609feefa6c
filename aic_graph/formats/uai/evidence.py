"""UAI evidence files. Each belongs to a model's file, which usually lies beside it."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterable
from pathlib import Path

from ..._decoding import decode
from ..._html import counted
from ..._names import Name
from ..._warn import collected
from ...errors import FormatError
from ...models.conditioned import ConditionedSource
from ...models.discrete import DiscreteModel
from ...models.source import Source
from .. import disk, foreign
from ..syntax.text import FileText
from . import COMMENT, Numbers

_COMPRESSED = ("", ".gz", ".bz2", ".xz")
_EVIDENCE_NAME = re.compile(r"(.*?)(?:\.uai)?(?:\.gz|\.bz2|\.xz)?\.evid(?:\.gz|\.bz2|\.xz)?", re.IGNORECASE | re.DOTALL)
_MODEL_NAME = re.compile(r"(.*)\.uai(?:\.gz|\.bz2|\.xz)?", re.IGNORECASE | re.DOTALL)
_ERGO_START = re.compile(r"\s*+/\*\s*+Evidence\s*+\*/", re.IGNORECASE)


def is_evidence_name(file: Path) -> bool:
    return _EVIDENCE_NAME.fullmatch(file.name) is not None


def load(file: Path, encoding: str | None) -> FileText:
    """The text of an evidence file. Ergo's files have the same extension, and are refused by name."""
    text = decode(disk.load(file), str(file), encoding)
    if _ERGO_START.match(text) or ".erg.evid" in file.name.lower():
        raise FormatError(f"{file}: {foreign.ERGO_EVIDENCE}")
    return FileText(str(file), text)


def model_beside(evidence: Path) -> Path:
    """The file ``a.uai``, which may be compressed, for the evidence ``a.uai.evid`` or ``a.evid``."""
    stem = _EVIDENCE_NAME.sub(r"\1", evidence.name, count=1)
    found = _first_file(evidence, [f"{stem}.uai"])
    if found is None:
        raise FormatError(
            f"{evidence}: This is a UAI evidence file, but its model, {stem}.uai, is not in the same folder. "
            f"Give the model's path: ag.read({str(evidence)!r}, model=…)."
        )
    return found


def evidence_beside(model: Path) -> Path | None:
    """The evidence file of a UAI model. Most models come with one that observes nothing, and that does not count."""
    name = _MODEL_NAME.fullmatch(model.name)
    found = _first_file(model, [f"{name[1]}.uai.evid", f"{name[1]}.evid"]) if name else None
    if found:
        with contextlib.suppress(FormatError, OSError), collected():  # a damaged file is reported when it is applied
            words = COMMENT.sub("", load(found, None).text).split()
            if words[:1] in ([], ["0"]) or words == ["1", "0"]:
                return None
    return found


def read(document: FileText, model: Source) -> Source:
    """The model given the evidence: the number of observations, then a variable and a state for each."""
    if not isinstance(model, DiscreteModel):
        raise document.error(1, f"The model of this file is a {type(model).__name__}, which takes no evidence.")
    numbers = Numbers(document, COMMENT.sub("", document.text), 1)
    size = len(numbers.values)
    if not size:
        return model
    # Files from around 2010 begin with the number of cases, which makes the count of their numbers even.
    if size % 2 == 0 and numbers.values[0] == 1 and size == 2 + 2 * numbers.values[1]:
        numbers.take(1, "the number of cases")
    count = numbers.whole("the number of observations", 0)
    rest = size - numbers.at
    if count == 0 and rest:  # a way to switch the evidence off without deleting it
        cause = f"The number of observations is 0, so no evidence was applied. Left over: {counted(rest, 'number')}."
        document.warn(numbers.line(0), cause)
    elif rest != 2 * count:
        raise numbers.error(
            0,
            f"For {count} observations, {2 * count} numbers must follow, but {rest} do. "
            "If the file holds several cases, keep one.",
        )
    evidence: dict[Name, Name] = {}
    for _ in range(count):
        variable = model.variables[numbers.whole("a variable", 0, len(model.variables) - 1)]
        states = model.states(variable)
        state = states[numbers.whole(f"a state of variable {variable}", 0, len(states) - 1)]
        if evidence.setdefault(variable, state) != state:
            raise numbers.error(numbers.at - 1, f"Variable {variable} is observed in two states.")
    return ConditionedSource._unchecked(model, evidence) if evidence else model


def _first_file(neighbour: Path, names: Iterable[str]) -> Path | None:
    """The first of these names, plain or compressed, that is a file in the folder of ``neighbour``."""
    candidates = (neighbour.with_name(name + ending) for name in names for ending in _COMPRESSED)
    return next(filter(Path.is_file, candidates), None)
