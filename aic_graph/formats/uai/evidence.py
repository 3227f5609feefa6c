"""UAI evidence files, which lie beside their models."""

from __future__ import annotations

from pathlib import Path

from ..._names import Name
from ...models.conditioned import ConditionedSource
from ...models.discrete import DiscreteModel
from ...models.source import Source
from ..syntax.text import FileText
from . import COMMENT, Numbers

EXTENSION = ".evid"


def model_beside(evidence: Path) -> Path | None:
    """``a.uai``, gzipped or not, for ``a.uai.evid`` or ``a.evid``."""
    stem = evidence.stem.removesuffix(".gz").removesuffix(".uai")
    return next(filter(Path.is_file, map(evidence.with_name, (f"{stem}.uai", f"{stem}.uai.gz"))), None)


def evidence_beside(model: Path) -> Path | None:
    """The evidence file of a UAI model, unless it is the customary one that observes nothing."""
    name = model.name.removesuffix(".gz")
    for path in map(model.with_name, (name + EXTENSION, name.removesuffix(".uai") + EXTENSION)):
        if name.endswith(".uai") and path.is_file():
            with path.open("rb") as file:
                if file.read(100).split() not in ([], [b"0"], [b"1", b"0"]):
                    return path
    return None


def read(document: FileText, model: Source) -> Source:
    """The number of observations, then a variable and a state for each. Around 2010, the number of cases came first."""
    if not isinstance(model, DiscreteModel):
        raise document.error(1, f"The model beside this file is a {type(model).__name__}, which takes no evidence.")
    numbers = Numbers(document, COMMENT.sub("", document.text), 1)
    size = len(numbers.values)
    if not size:
        return model
    if size % 2 == 0 and numbers.values[0] == 1 and size == 2 + 2 * numbers.values[1]:
        numbers.take(1, "the number of cases")
    count = numbers.whole("the number of observations", 0)
    if size - numbers.at != 2 * count:
        raise numbers.error(
            0,
            f"For {count} observations, {2 * count} numbers must follow, but {size - numbers.at} do. "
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
