"""How quickly the Workbench redraws and opens, in a real JupyterLab. It needs the test extra and Chromium.

An edit is a click on a preset. Its time runs in the page, from the click to the frame after the one in which
the new outlines are in place. The groups and the saving of the file follow in the background. The baseline is
`ag.cluster` alone, in the kernel.
"""

import statistics
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "browser"))

from driver import show
from jupyter_lab import Lab, running_lab

EDITS = 15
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


def edits(lab: Lab) -> None:
    print("| model | edit, median | slowest | target | `ag.cluster` alone | ratio | slider move | slider messages |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for title, setup, variable, target in CASES:
        bench = show(lab, f'{setup}\nbench = Workbench(model, path="{variable}.aic.json")\nbench')
        bench.node(variable).click()
        bench.button("Random").wait_for()
        times, alone = [], []
        for _ in range(EDITS):
            times.append(bench.settle().root.evaluate(TIME_EDIT, "Random"))
            bench.settle()
            timer = "__import__('timeit').timeit(lambda: ag.cluster(bench.model, progress=False), number=1)"
            alone.append(1000 * lab.evaluate(timer))
        lab.sent.clear()
        moves = bench.field("γ, in bits").evaluate(TIME_SLIDER)
        edit, baseline, move = map(statistics.median, (times, alone, moves))
        print(
            f"| {title} | {edit:.0f} ms | {max(times):.0f} ms | {target} ms | {baseline:.0f} ms "
            f"| {edit / baseline:.1f} | {move:.0f} ms | {lab.comm_messages()} |"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home, running_lab(home) as running:
        edits(running)
        print()
        openings(running)
