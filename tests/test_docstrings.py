"""Every public parameter has text in the API reference. The docstrings are read by griffe, as the manual reads them."""

import importlib
from pathlib import Path

import pytest

from released.interface import MODULES

griffe = pytest.importorskip("griffe", reason="reading the docstrings as the manual does needs the dev extra")

ROOT = Path(__file__).parents[1]
# Users get these from functions, and never call their constructors. The same holds for every dataclass and error.
RESULTS = {"Hierarchy", "Merge", "Comparison", "DilworthCurve", "FuseTrace", "PartitionLattice"}


def public_functions():
    """Each public function, method and constructor, with the docstrings that may describe its parameters."""
    loader = griffe.GriffeLoader(
        search_paths=[ROOT, ROOT / "widgets"],
        extensions=griffe.load_extensions("unpack_typeddict"),
        docstring_parser="numpy",
        docstring_options={"warnings": False},
    )
    loader.load("aic_graph")
    loader.load("aic_widgets")
    loader.resolve_aliases()
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            value, read = getattr(module, name), loader.modules_collection[module.__name__][name]
            if read.is_function:
                yield read, [read.docstring]
            elif read.is_class:
                constructed = not (name in RESULTS or "dataclass" in read.labels or issubclass(value, BaseException))
                for key, member in read.all_members.items():
                    if member.is_function and not key.startswith("_"):
                        yield member, [member.docstring]
                    elif key == "__init__" and constructed:
                        yield member, [member.docstring, read.docstring]


def without_text(function, docstrings):
    sections = [section for docstring in docstrings if docstring for section in docstring.parsed]
    entries = [entry for section in sections if section.kind.value == "parameters" for entry in section.value]
    described = {entry.name.lstrip("*") for entry in entries if entry.description.strip()}
    # `**unknown: Never` only catches misspelt options, to name the nearest real one.
    names = [parameter.name for parameter in function.parameters if str(parameter.annotation) != "Never"]
    return [name for name in names if name not in {"self", "cls", *described}]


@pytest.mark.slow
def test_every_public_parameter_has_text():
    gaps = {
        f"{function.filepath.relative_to(ROOT)}: {function.name}({', '.join(names)})"
        for function, docstrings in public_functions()
        if (names := without_text(function, docstrings))
    }
    if gaps:
        pytest.fail("These parameters have no text under 'Parameters':\n" + "\n".join(sorted(gaps)), pytrace=False)


def test_a_parameter_without_text_is_noticed():
    code = 'def f(a, b, c, d):\n    """Do.\n\n    Parameters\n    ----------\n    a, b\n        Text.\n    c\n    """'
    with griffe.temporary_visited_module(code, docstring_parser="numpy") as module:
        assert without_text(module["f"], [module["f"].docstring]) == ["c", "d"]
