"""Imports follow the table in docs/architecture.md."""

import ast
import importlib.util
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
TOPS = ("aic_graph", "widgets", "tests")
PAGE = (ROOT / "docs/architecture.md").read_text("utf-8")
ROWS = re.findall(r"^\| `(\w+)` \|[^|]*\|([^|]*)\|$", PAGE, re.MULTILINE)
MAY_IMPORT = {part: set(re.findall(r"`(\w+)`", allowed)) for part, allowed in ROWS}
SHARED = {"errors", "budget"}
# Conveniences on a model or a result, imported inside the method or for type annotations only.
LATE = {
    ("hierarchy/hierarchy.py", "page"),
    ("hierarchy/hierarchy.py", "drawing"),
    ("models/convert.py", "formats"),
    ("models/source.py", "drawing"),
}
FILES = sorted(set((ROOT / "aic_graph").rglob("*.py")) - {ROOT / "aic_graph/__init__.py"})


def imports(path):
    """Each module that a file imports, and whether it does so when it is loaded."""
    tree, package = ast.parse(path.read_text("utf-8")), ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((alias.name, node in tree.body) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from ((f"{module}.{alias.name}", node in tree.body) for alias in node.names)


def test_the_table_lists_each_part_after_those_that_it_imports():
    seen = set()
    for part, allowed in MAY_IMPORT.items():
        assert allowed <= seen, part
        seen.add(part)
    parts = {path.relative_to(ROOT).parts[1].removesuffix(".py") for path in FILES}
    assert seen == {part for part in parts if not part.startswith("_")} - SHARED


@pytest.mark.slow
@pytest.mark.parametrize("path", FILES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_imports_go_one_way(path):
    file = path.relative_to(ROOT / "aic_graph").as_posix()
    own = file.split("/")[0].removesuffix(".py")
    for module, at_load in imports(path):
        package, part, *rest = [*module.split("."), ""]
        assert package != "aic_widgets"
        if package == "aic_graph" and part not in {own, *SHARED} and not part.startswith("_"):
            assert part in MAY_IMPORT.get(own, ()) or (not at_load and (file, part) in LATE), module
            if (own, part) == ("clustering", "oracles"):
                assert rest[0] in ("protocol", "chow_liu") or rest[:2] == ["network", "sampled"], module
            if (own, part) == ("clustering", "factors"):
                assert rest[:2] == ["sampled", "costs"], module
            if own == "clustering" and "sampled" in rest:
                assert file.startswith("clustering/sampled/"), module


def test_the_files_and_folders_that_the_page_names_exist():
    paths = [path.as_posix() + "/" * path.is_dir() for top in TOPS for path in (ROOT / top).rglob("*")]
    named = set(re.findall(r"`([\w/]+(?:/|\.py))`", PAGE)) - {f"{top}/" for top in TOPS}
    assert len(named) > 30
    assert [name for name in named if not any(path.endswith(f"/{name}") for path in paths)] == []


@pytest.mark.slow
def test_clustering_a_network_loads_no_slow_library():
    code = "import sys, aic_graph as ag; ag.cluster(ag.examples.load('asia')); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"pgmpy", "pandas", "matplotlib", "ipywidgets"} & set(loaded)
