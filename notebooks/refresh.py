"""Run the tutorials and store their outputs in place: ``python notebooks/refresh.py [NOTEBOOK ...]``."""

import os
import re
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

TUTORIALS = Path(__file__).parent / "tutorials"
LIVE_WIDGET = "application/vnd.jupyter.widget-view+json"
# Python shows a warning with the kernel's temporary file before it, and the line of code after it.
OUR_WARNING = re.compile(r"^\S+:\d+: (AICWarning: .*\n)(?:  .*\n)?", re.MULTILINE)
EXPECTS_WARNING = "# this warns"


def refresh(path: Path) -> None:
    """Run one notebook, and keep nothing that belongs to this machine or this run."""
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        timeout=600,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
    ).execute()
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                if EXPECTS_WARNING not in cell.source or OUR_WARNING.sub("", output.text):
                    sys.exit(f"{path.name} is left as it was, because a cell printed a warning:\n{output.text}")
                output.text = OUR_WARNING.sub(r"\1", output.text)
            data = output.get("data", {})
            # A widget's kernel is gone when the file is next opened. Its still picture is the next output.
            data.pop(LIVE_WIDGET, None)
            if data.get("text/html", "").startswith('<div class="aic-still'):
                del data["image/png"]  # the HTML holds the same picture
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
    }
    nbformat.write(notebook, path)


if __name__ == "__main__":
    os.environ.pop("MPLBACKEND", None)  # with any backend but the kernel's own, no figure would be stored
    for path in map(Path, sys.argv[1:] or sorted(TUTORIALS.glob("*.ipynb"))):
        refresh(path)
        print(path.name)
