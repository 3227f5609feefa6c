// The paper's Dilworth curve and Fuse table, following the slider.

import { bits, brief, button, counted, problemText, shortened } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { roundTicks } from "../shared/levels.js";

const MOST_VARIABLES_UNASKED = 14;

/** @typedef {import("./store.js").Store} Store */

/** What to show in place of a panel whose answer is not there. @param {{error?: any}} answer */
function unanswered({ error }) {
  return h("div.aside", null, error ? problemText(error) : "Working…");
}

/** @param {Store} app */
export function curvePanel(app) {
  if (app.graph.nodes.length < 2) return h("p.aside", null, "The curve needs two variables.");
  const answer = app.kernel.answer("curve", {}, app.clusters.result);
  const { levels, step, gamma } = app;
  const lines = answer.result?.lines;
  if (!lines || lines.length <= levels.values.length) return unanswered(answer);
  const on = (line, at) => line.intercept - line.blocks * at;
  const value = (at) => on(lines[levels.stepAt(at)], at);
  const [left, right, top, bottom] = [46, app.size.width - 190, 10, 104];
  const start = Math.min(levels.known, levels.values.at(-1) ?? 0);
  const [high, low] = [value(start), value(levels.top)];
  const x = (at) => left + ((right - left) * at) / levels.top;
  const y = (height) => bottom - ((bottom - top - 8) * (height - low)) / (high - low);
  const whole = (line) => `M${left} ${y(on(line, 0))}L${right} ${y(on(line, levels.top))}`;
  const corner = (at, i) => {
    const merges = [...levels.merges.keys()].filter((merge) => levels.merges[merge].gamma === at);
    return h(
      "circle.corner-point",
      {
        cx: x(at),
        cy: y(value(at)),
        r: levels.values.length > 20 ? 2.5 : 4.5,
        style: `--colour: ${levels.merges[merges[0]].colour}`,
        ...app.linked(merges.flatMap((merge) => levels.members[merge])),
        onclick: () => app.setCut({ step: i + 1 }),
      },
      h("title", null, merges.map((merge) => levels.merges[merge].sentence).join(" ")),
    );
  };
  const line = lines[step];
  const shown = app.cut && gamma >= start && gamma <= levels.top;
  return h(
    "div.curve",
    { is: { stale: !answer.fresh } },
    h(
      "svg",
      { width: right + 12, height: 126, role: "img", "aria-label": "Dilworth truncation against γ" },
      roundTicks(low, high, 4).map((tick) => [
        h("path.rule", { d: `M${left} ${y(tick)}H${right}` }),
        h("text.tick.end", { x: left - 6, y: y(tick) + 4 }, brief(tick)),
      ]),
      roundTicks(0, levels.top, 5).map((tick) =>
        h("text.tick", { x: x(tick), y: bottom + 16 }, tick ? brief(tick) : "γ = 0"),
      ),
      h(
        "svg",
        { x: 0, y: 0, width: right, height: bottom },
        lines.length <= 12 && lines.map((each) => h("path.tangent", { d: whole(each) })),
        shown && h("path.tangent.lit", { d: whole(line) }),
      ),
      h("path.envelope", {
        d: `M${[levels.top, ...levels.values, start].map((at) => `${x(at)},${y(value(at))}`).join(" ")}`,
        is: { unproved: !app.clusters.exact },
      }),
      shown && h("path.threshold", { d: `M${x(gamma)} ${top}V${bottom}` }),
      levels.values.map(corner),
    ),
    h(
      "div.caption",
      null,
      h(
        "p",
        null,
        "The least Σ (H(block) − γ) over all partitions, in bits. Each line is a partition, and each corner a merge.",
      ),
      shown &&
        h(
          "p",
          null,
          h("b", null, `${brief(line.intercept)} − ${line.blocks > 1 ? line.blocks : ""}γ = ${brief(on(line, gamma))}`),
          h("br"),
          `with ${counted(line.blocks, "block")}`,
        ),
      !app.clusters.exact && h("p", null, "Not exact: this is the curve of the merges found."),
    ),
  );
}

/** The step that made the slider's latest merge, or else the first. @param {Store} app */
export function fusePanel(app) {
  const size = app.graph.nodes.length;
  if (size < 2) return h("p.aside", null, "Fuse needs two variables.");
  if (size > MOST_VARIABLES_UNASKED && !app.slowFuse) {
    const words = `The paper's plain Fuse can be slow on ${size} variables. `;
    return h(
      "p.aside",
      null,
      words,
      button("Compute the table", () => app.set({ slowFuse: true })),
    );
  }
  const step = app.cut ? Math.max(app.step - 1, 0) : 0;
  const answer = app.kernel.answer("fuse", { step }, app.clusters.result);
  if (!answer.result) return unanswered(answer);
  const { labels, blocks, bases, least, gamma } = answer.result;
  const header = (i, scope) =>
    h("th", { scope, title: labels[i], ...app.linked(blocks[i]) }, shortened(labels[i], 110, app.font(12)));
  const cell = (j, i) => {
    if (i <= j) return h("td");
    const entry = Math.abs(bases[j][i - j - 1]) < 1e-7 ? 0 : bases[j][i - j - 1];
    const is = { least: least.some(([row, column]) => row === j && column === i) };
    return h("td", { is, ...app.linked([...blocks[j], ...blocks[i]]) }, h("span", null, brief(entry)));
  };
  const columns = [...labels.keys()].slice(1);
  return h(
    "div.fuse",
    { is: { stale: !answer.fresh } },
    h(
      "p.caption",
      null,
      h("b", null, `Step ${step + 1}. `),
      `Each row is the min-norm base of one block over the later ones. The least entries, circled, join their blocks at γ = ${bits(gamma)}.`,
    ),
    h(
      "table",
      null,
      h(
        "tr",
        null,
        h("td"),
        columns.map((i) => header(i, "col")),
      ),
      bases.map((_, j) =>
        h(
          "tr",
          null,
          header(j, "row"),
          columns.map((i) => cell(j, i)),
        ),
      ),
    ),
  );
}
