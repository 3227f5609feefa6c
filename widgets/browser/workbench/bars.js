// Belief bars inside a variable's box. views/bars.py makes room for them.

import { brief, counted, percent, shortened } from "../shared/controls.js";
import { h } from "../shared/dom.js";

const HEADER = 25; // pixels, as are the next
const ROW = 17;
const MARGIN = 5;

/** @typedef {import("./store.js").Store} Store */

/** The distributions of the variables that show bars, and the probability of any evidence. @param {Store} app */
export function beliefs(app) {
  const { nodes, stretch, revision } = app.graph;
  if (!stretch && !nodes.some((node) => "observed" in node)) return {};
  return app.kernel.answer(
    "beliefs",
    { nodes: stretch ? nodes.filter((node) => "x" in node).map((node) => node.id) : [] },
    revision,
  );
}

/** @param {Store} app @param {import("../shared/types.js").Box} box @param {import("../shared/types.js").Distribution} [found] */
export function beliefBox(app, box, found) {
  const [left, top, width] = [MARGIN - box.width / 2, -box.height / 2, box.width - 2 * MARGIN];
  const more = (found?.p?.length ?? 0) - box.states.length;
  const row = (state, i) => {
    const y = top + HEADER + ROW * i;
    const last = more > 0 && i === box.states.length - 1;
    const p = last ? found.p.slice(i).reduce((a, b) => a + b) : found?.p?.[i];
    const name = last ? counted(more + 1, "other state") : state;
    const observed = !last && box.observed === state;
    return h(
      "g.belief",
      { "data-state": !last && app.editor?.observable && i, "aria-label": `${box.text} = ${name}`, is: { observed } },
      h("title", null, app.editor?.observable && !last ? `${name}: click to ${observed ? "clear" : "observe"}` : name),
      h("rect.trough", { x: left, y, width, height: ROW - 2, rx: 3 }),
      h("rect.fill", { x: left, y, width: width * (p ?? 0), height: ROW - 2, rx: 3 }),
      h("text", { x: left + 4, y: y + ROW / 2 - 1 }, shortened(name, width - 52, app.font(11))),
      h("text.value", { x: left + width - 4, y: y + ROW / 2 - 1 }, p === undefined ? "…" : percent(p)),
    );
  };
  return [
    h("text.header", { y: top + HEADER / 2 + 1 }, shortened(box.text, width - 4, app.font(13, true))),
    box.states.map(row),
    found?.deviations && bell(found.deviations, left, top + HEADER, width, 3 * ROW - 2),
  ];
}

/**
 * A normal density, with its standard deviation. A Gaussian source has no means, as they carry no information.
 * @param {number[]} deviations One for each component. @param {number} left @param {number} top
 * @param {number} width @param {number} height
 */
export function bell(deviations, left, top, width, height) {
  const base = top + height - 15;
  const point = (z) => `${left + width * (0.5 + z / 7)},${base - (base - top - 2) * Math.exp((-z * z) / 2)}`;
  const curve = (reach) => Array.from({ length: 41 }, (_, i) => point(reach * (i / 20 - 1))).join(" ");
  const area = (reach) => `M${left + width * (0.5 - reach / 7)},${base} ${curve(reach)}V${base}Z`;
  const words = `normal, σ = ${deviations.slice(0, 2).map(brief).join(", ")}${deviations.length > 2 ? ", …" : ""}`;
  return h(
    "g.bell",
    null,
    h("title", null, "The darker part lies within one standard deviation of the mean"),
    h("path.trough", { d: area(3.5) }),
    h("path.fill", { d: area(1) }),
    h("path.density", { d: `M${curve(3.5)}` }),
    h("text", { x: left + width / 2, y: base + 9 }, words),
  );
}
