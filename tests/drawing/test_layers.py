"""Each folder of drawing/ keeps to its job."""

import re
from pathlib import Path

import pytest

import aic_graph.drawing

ROOT = Path(aic_graph.drawing.__file__).parent


@pytest.mark.parametrize(
    ("pattern", "forbidden"),
    [
        ("layout/*.py", "geometry|figures|matplotlib|shapely|hierarchy|models"),
        ("geometry/*.py", "figures|matplotlib"),
        ("figures/*.py", "layout|shapely|oracles"),
        *((f"{name}.py", "layout|geometry|figures") for name in ("shapes", "labels", "colours", "tints")),
    ],
)
def test_a_layer_imports_no_later_one(pattern, forbidden):
    files = list(ROOT.glob(pattern))
    assert files
    for file in files:
        assert not re.findall(rf"^ *(?:from|import) \.*(?:{forbidden})\b.*", file.read_text("utf-8"), re.MULTILINE), (
            file
        )
