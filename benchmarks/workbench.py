"""How quickly the Workbench redraws and opens, in a real JupyterLab. It needs the test extra and Chromium.

An edit is a click on a preset. Its time runs in the page, from the click to the frame after the one in which
the new outlines are in place. The groups and the saving of the file follow in the background.

The baselines are the last release, which needs the project's git history, and a widget that computes and draws
nothing, which shows what Jupyter itself takes. The three take turns, so that they meet the same load.
"""

import statistics
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "browser"))

from _measure import header, row
from _released import RELEASED, ROOT, released_files
from driver import Driver, show
from jupyter_lab import Lab, running_lab

TURNS, EDITS_PER_TURN = 3, 9
PAUSE = 400  # milliseconds between edits
LARGE = ("munin1", "pigs", "link")
TEN_VARIABLES = """
import numpy as np
rng = np.random.default_rng(0)
parents = {f"X{i}": [f"X{j}" for j in rng.choice(i, min(i, 2), replace=False)] for i in range(10)}
model = ag.BayesianNetwork({v: rng.dirichlet([0.5, 0.5], 2 ** len(own)) for v, own in parents.items()}, parents)
"""
CASES = [
    ("10 variables, 17 edges", TEN_VARIABLES, "X5", 100),
    ("alarm", 'model = ag.examples.load("alarm")', "HR", 1000),
]

# It has only what TIME_EDIT looks for: a button that sends a message, and an element that shows the kernel's answer.
EMPTY_WIDGET = """
import anywidget, traitlets

class Empty(anywidget.AnyWidget):
    _esm = '''export default {render({model, el}) {
        el.innerHTML = `<div class="aic-widget" aria-busy="false"><button>Random</button><p class="aic-outlines">`;
        el.querySelector("button").onclick = () => model.send({});
        model.on("change:revision", () => { el.querySelector("p").dataset.revision = model.get("revision"); });
    }}'''
    revision = traitlets.Int().tag(sync=True)

empty = Empty()
empty.on_msg(lambda *_: empty.set_trait("revision", empty.revision + 1))
empty
"""

TIME_EDIT = """async (root, label) => {
    const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    const outlines = root.querySelector(".aic-outlines");
    const before = outlines.dataset.revision;
    const redrawn = new Promise((resolve) => {
        const watch = new MutationObserver(() => outlines.dataset.revision !== before && resolve(watch.disconnect()));
        watch.observe(outlines, {attributes: true});
    });
    const start = performance.now();
    [...root.querySelectorAll("button")].find((button) => button.textContent === label).click();
    await redrawn;
    await frame();
    return performance.now() - start;
}"""
TIME_SLIDER = """async (slider) => {
    const times = [];
    for (let i = 0; i <= 40; i++) {
        await new Promise(requestAnimationFrame);
        const start = performance.now();
        slider.value = i / 40;
        slider.dispatchEvent(new Event("input"));
        await new Promise((resolve) => setTimeout(resolve));
        times.push(performance.now() - start);
    }
    return times;
}"""
TIME_OPENING = """async ([code, marks]) => {
    document.querySelectorAll(".aic-widget").forEach((old) => old.setAttribute("data-old", ""));
    panel.content.widgets[0].model.sharedModel.setSource(code);
    panel.content.activeCellIndex = 0;
    const [start, times] = [performance.now(), []];
    jupyterapp.commands.execute("notebook:run-cell");
    for (const mark of marks) {
        while (!document.querySelector(`.aic-widget:not([data-old]) ${mark}`)) await new Promise(requestAnimationFrame);
        times.push((performance.now() - start) / 1000);
    }
    return times;
}"""


def openings(lab: Lab) -> None:
    """Seconds from running the cell, with the model already read, until each stage is on the page."""
    print("| model | toolbar and size | graph | overview of groups |")
    print("|---|--:|--:|--:|")
    for name in LARGE:
        show(lab, f'model = ag.examples.load("{name}")\nWorkbench()')
        marks = [".aic-toolbar", ".aic-node", ".aic-role-group"]
        times = lab.page.evaluate(TIME_OPENING, ["bench = Workbench(model)\nbench", marks])
        print(f"| {name} | {' | '.join(f'{seconds:.1f} s' for seconds in times)} |")
        lab.evaluate("bench.close()")


def opened(lab: Lab, checkout: Path, setup: str, variable: str) -> Driver:
    """The Workbench of a checkout, in a new kernel, with the table of a variable on show."""
    lab.restart_kernel()
    (lab.folder / "model.aic.json").unlink(missing_ok=True)
    lab.evaluate(f"__import__('sys').path.__setitem__(slice(0), {[str(checkout), str(checkout / 'widgets')]})")
    bench = show(lab, f'{setup}\nbench = Workbench(model, path="model.aic.json")\nbench')
    assert Path(lab.evaluate("__import__('aic_widgets').__file__")).is_relative_to(checkout)
    bench.node(variable).click()
    bench.button("Random").wait_for()
    return bench


def edit_times(widget: Driver) -> list[float]:
    """Milliseconds for each of some edits. Each comes a moment after the last is drawn, as a person's would."""
    times = []
    for _ in range(EDITS_PER_TURN):
        widget.settle().page.wait_for_timeout(PAUSE)
        times.append(widget.root.evaluate(TIME_EDIT, "Random"))
    widget.settle()
    return times


def edits(lab: Lab, released: Path) -> None:
    header("model", "target", "edit", "slowest", RELEASED, "speed", "empty widget", "slider move", "slider messages")
    for title, setup, variable, target in CASES:
        before, now, empty, moves, messages = [], [], [], [], 0
        for _ in range(TURNS):
            before += edit_times(opened(lab, released, setup, variable))
            bench = opened(lab, ROOT, setup, variable)
            now += edit_times(bench)
            lab.sent.clear()
            moves += bench.field("γ, in bits").evaluate(TIME_SLIDER)
            messages += lab.comm_messages()
            lab.evaluate("bench.close()")
            empty += edit_times(show(lab, EMPTY_WIDGET))
        speed = f"{statistics.median(before) / statistics.median(now):.2f}×"
        slowest = f"{max(now):.0f} ms"
        row(title, f"{target} ms", median(now), slowest, median(before), speed, median(empty), median(moves), messages)


def median(times: list[float]) -> str:
    return f"{statistics.median(times):.0f} ms"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home, running_lab(home) as running, released_files() as files:
        edits(running, Path(files))
        print()
        openings(running)
