"""The examples of the README and the manual run, and the manual builds with exactly the public names."""

import doctest
import importlib
import re
import subprocess
import sys
import textwrap
import zlib
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import aic_graph as ag
from released.interface import MODULES

ROOT = Path(__file__).parents[1]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^( *)```(?:python|pycon)\b[^\n]*\n(.*?)^\1```", re.MULTILINE | re.DOTALL)


def run_examples(page):
    """Run a page's blocks in order, in one namespace. A block of ``>>>`` lines must also print what it shows."""
    text, namespace = page.read_text(encoding="utf-8"), {"__name__": "__main__"}
    for match in BLOCK.finditer(text):
        code, line = textwrap.dedent(match[2]), text.count("\n", 0, match.start(2))
        if code.startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(code, namespace, page.name, str(page), line)
            runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
            assert not runner.run(test, clear_globs=False).failed, f"{page.name}, line {line + 1}"
            namespace.update(test.globs)
        else:
            exec(compile("\n" * line + code, page, "exec"), namespace)
        plt.close("all")


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    budget = ag.memory_budget()
    try:
        run_examples(page)
    finally:
        ag.set_memory_budget(budget)


@pytest.mark.parametrize(
    ("second", "error"),
    [("  ```python\n  1 / x\n  ```", ZeroDivisionError), ("```pycon\n>>> x\n1\n```", AssertionError)],
)
def test_a_broken_example_is_noticed(second, error, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"```python\nx = 0\n```\n\n{second}\n")
    with pytest.raises(error):
        run_examples(page)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    pytest.importorskip("mkdocstrings", reason="building the manual needs the dev extra")
    folder = tmp_path_factory.mktemp("site")
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", folder]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return folder


@pytest.mark.slow
def test_the_manual_loads_nothing_from_the_network(site):
    for page in site.rglob("*.html"):
        assert not re.findall(r"<(?:script|link|img)\b[^>]*https?://[^>]*>", page.read_text(encoding="utf-8"))


@pytest.mark.slow
def test_the_api_reference_has_exactly_the_public_names(site):
    inventory = zlib.decompress((site / "objects.inv").read_bytes().split(b"\n", 4)[4]).decode()
    shown = {line.split()[0] for line in inventory.splitlines() if line.split()[3].endswith("#$")}
    public = {f"{module}.{name}" for module in MODULES for name in importlib.import_module(module).__all__}
    modules = set(MODULES)
    assert {name for name in shown if name.rpartition(".")[0] in modules} | modules == public | modules
    assert {"aic_graph.MarkovTree.sample", "aic_widgets.Workbench.hierarchy"} <= shown  # inherited members too
    assert not [name for name in shown if "._" in name]


def test_the_api_reference_opens_on_cluster():
    first_page = re.search(r"api/\w+\.md", (ROOT / "mkdocs.yml").read_text(encoding="utf-8"))[0]
    assert re.search(r"::: (\S+)", (ROOT / "docs" / first_page).read_text(encoding="utf-8"))[1] == "aic_graph.cluster"


def test_no_page_or_message_installs_the_package_from_an_index():
    """The project is on no index, so its bare name finds nothing, or a stranger's package."""
    by_name = re.compile(r"pip install\s+[\\\"']*aic.graph\b(?!\S* @ |-\d)")
    files = [*PAGES, *ROOT.glob("aic_graph/**/*.py"), *ROOT.glob("widgets/**/*.py"), *ROOT.glob("notebooks/**/*.ipynb")]
    assert [file.name for file in files if by_name.search(file.read_text(encoding="utf-8"))] == []


@pytest.mark.parametrize("contents", ["README.md", "docs/index.md"])
def test_every_page_of_the_manual_is_listed(contents):
    linked = set(re.findall(r"\]\((?:docs/)?([\w-]+\.md)", (ROOT / contents).read_text(encoding="utf-8")))
    assert {page.name for page in ROOT.glob("docs/*.md")} - {"index.md"} - linked == set()


@pytest.mark.parametrize("page", sorted(ROOT.glob("*.md")), ids=lambda page: page.name)
def test_the_links_outside_the_manual_lead_to_files(page):
    """The manual's own links are checked when it is built."""
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (ROOT / target).exists()] == []


def test_the_changelog_and_the_citation_name_this_version():
    assert re.search(r"^## (\S+)", (ROOT / "CHANGELOG.md").read_text("utf-8"), re.MULTILINE)[1] == ag.__version__
    assert f"\nversion: {ag.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
