// Belief bars inside a variable's box. views/bars.py makes room for them.

import { brief, counted, percent, shortened, textWidth } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { BARS_HEADER } from "../shared/labels.js";

const ROW = 17;
const MARGIN = 5;
const TEXT_SIZE = 12;

/** @typedef {import("./store.js").Store} Store */

/** The distributions of the variables that show bars, and the probability of any evidence. @param {Store} app */
export function beliefs(app) {
  const { nodes, revision } = app.graph;
  const barred = nodes.filter((node) => node.states).map((node) => node.id);
  if (!barred.length && !nodes.some((node) => "observed" in node)) return {};
  return app.kernel.answer("beliefs", { nodes: barred }, revision);
}

/** Put bars on some variables, or take them off if all of those have them. @param {Store} app @param {number[]} nodes */
export function toggleBars(app, nodes) {
  if (nodes.length && app.graph.bars !== null) app.command("bars", { shown: !haveBars(app, nodes), nodes });
}

/** @param {Store} app @param {number[]} nodes */
export function haveBars(app, nodes) {
  return nodes.every((id) => app.nodes.get(id)?.states);
}

/**
 * @param {Store} app
 * @param {import("../shared/types.js").Box} box
 * @param {import("../shared/types.js").Distribution | undefined} found
 * @param {import("../shared/labels.js").Labels} labels
 */
export function beliefBars(app, box, found, { smallest, barsHaveText }) {
  const [left, top, width] = [MARGIN - box.width / 2, BARS_HEADER + 2 - box.height / 2, box.width - 2 * MARGIN];
  const size = barsHaveText ? Math.max(TEXT_SIZE, smallest) : null;
  const more = (found?.p?.length ?? 0) - box.states.length;
  const row = (state, i) => {
    const y = top + ROW * i;
    const last = more > 0 && i === box.states.length - 1;
    const p = last ? found.p.slice(i).reduce((a, b) => a + b) : found?.p?.[i];
    const [name, value] = [last ? counted(more + 1, "other state") : state, p === undefined ? "…" : percent(p)];
    const observed = !last && box.observed === state;
    const clickable = app.editor?.observable && !last;
    const font = app.font(TEXT_SIZE);
    const nameRoom = ((width - 10) * TEXT_SIZE) / size - textWidth(value, font);
    const middle = { y: y + ROW / 2 - 1, "font-size": size };
    return h(
      "g.belief",
      { "data-state": clickable && i, "aria-label": `${box.text} = ${name}`, is: { observed } },
      h("title", null, `${name}: ${value}`, clickable && `. Click to ${observed ? "clear" : "observe"}.`),
      h("rect.trough", { x: left, y, width, height: ROW - 2, rx: 3 }),
      h("rect.fill", { x: left, y, width: width * (p ?? 0), height: ROW - 2, rx: 3 }),
      size && h("text", { x: left + 3, ...middle }, shortened(name, nameRoom, font)),
      size && h("text.value", { x: left + width - 3, ...middle }, value),
    );
  };
  return [
    box.states.map(row),
    found?.deviations && bell(found.deviations, { left, top, width, height: 3 * ROW - 2 }, size),
  ];
}

/**
 * A normal density, with its standard deviation. A Gaussian source has no means, as they carry no information.
 * @param {number[]} deviations One for each component.
 * @param {{left: number, top: number, width: number, height: number}} frame
 * @param {number | null} size The font size of the words under it, or null for no words.
 */
export function bell(deviations, { left, top, width, height }, size) {
  const base = top + height - 15;
  const point = (z) => `${left + width * (0.5 + z / 7)},${base - (base - top - 2) * Math.exp((-z * z) / 2)}`;
  const curve = (reach) => Array.from({ length: 41 }, (_, i) => point(reach * (i / 20 - 1))).join(" ");
  const area = (reach) => `M${left + width * (0.5 - reach / 7)},${base} ${curve(reach)}V${base}Z`;
  const words = `σ = ${brief(deviations[0])}${deviations.length > 1 ? ", …" : ""}`;
  return h(
    "g.bell",
    null,
    h(
      "title",
      null,
      `Normal, with σ = ${deviations.map(brief).join(", ")}. The darker part lies within σ of the mean.`,
    ),
    h("path.trough", { d: area(3.5) }),
    h("path.fill", { d: area(1) }),
    h("path.density", { d: `M${curve(3.5)}` }),
    size && h("text", { x: left + width / 2, y: base + 9, "font-size": size }, words),
  );
}
