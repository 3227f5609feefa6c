// A variable's conditional table: presets, the noise slider, the sheet of numbers and what is wrong in it.

import { brief, button, counted } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { NO_CELL, sheet } from "./sheet.js";
import { finishTyping, unfinishedIn } from "./typed-rows.js";

const PRESETS = {
  uniform: ["Uniform", "Every state is equally likely"],
  random: ["Random", "New random numbers at each click"],
  copy: ["Noisy copy", "Copies a parent, but is sometimes wrong"],
  xor: ["XOR", "True when an odd number of parents are; with more states, their sum modulo that number"],
  and: ["AND", "True when all parents are; with more states, their minimum"],
  or: ["OR", "True when any parent is; with more states, their maximum"],
  "noisy-or": ["Noisy-OR", "Each true parent makes it true, unless noise blocks that parent"],
  z: ["Z-channel", "Copies its neighbour, but noise turns it into the false or first state"],
  erasure: ["Erasure", "Copies its neighbour, but noise turns it into the last state"],
};

/** @typedef {import("./store.js").Store} Store @typedef {import("./editor-types.js").Table} Table */

/**
 * The table on show. The cursor is in `cell`, as [row on the page, column], and a block runs from `anchor` to `corner`.
 * Arrow keys go from cell to cell unless the `mode` is "editing", and a first letter replaces the cell if it is "moving".
 * While the noise slider is dragged, `preset` and `noise` are what it sets. `wanted` selects a field to go to once
 * it is there, and `renaming` is the state whose heading is being edited.
 * @typedef {{node?: number, page?: number, table?: Table, preset?: string, noise?: number, released?: boolean, wanted?: string,
 *   cell?: number[], anchor?: number[], corner?: number[], mode?: "moving" | "typing" | "editing",
 *   renaming?: number, movingState?: {from: number, to: number}}} Grid
 */

/** The page of a variable's table that is being looked at, once it has arrived. @param {Store} app @param {number} node */
export function tableOf(app, node) {
  if (app.grid.node !== node) app.grid = { node, page: 0 };
  const { result } = app.kernel.answer("table", { node, page: app.grid.page }, app.graph.serial);
  app.grid.table = result ?? app.grid.table;
  return app.grid.table;
}

/** After rendering: go to the field that was asked for, once its table has arrived. @param {Store} app */
export function focusWantedField(app) {
  const field = app.grid.wanted && app.grid.table && app.find(app.grid.wanted);
  if (!field) return;
  app.grid.wanted = undefined;
  field.focus();
  field.select();
}

/** @param {Store} app @param {Table} table */
export function tableEditor(app, table) {
  const fitting = Object.keys(table.presets);
  const active = fitting.includes(table.chosen) ? table.chosen : fitting[0];
  const apply = (kind, more) => {
    finishTyping(app);
    return app.command("apply_preset", { node: table.node, kind, ...more });
  };
  const preset = (kind) =>
    button(PRESETS[kind][0], () => apply(kind), { pressed: kind === active, title: PRESETS[kind][1] });
  const noisy = active && active !== "uniform";
  const dragging = app.grid.noise !== undefined;
  return [
    sheet(app, table),
    unfinishedNote(app, table),
    table.pages > 1 && pager(app, table),
    h("div.presets", null, table.offered.map(preset)),
    (noisy || dragging || table.parents.length === 1) &&
      noiseSlider(app, table, dragging ? app.grid.preset : noisy ? active : "copy", apply),
  ];
}

/** @param {Store} app @param {Table} table @param {string} kind @param {Function} apply */
function noiseSlider(app, table, kind, apply) {
  // The thumb keeps the user's value until the table has caught up, or it would jump back while dragged.
  if (app.idle && app.grid.released && app.kernel.answers.get("table").fresh) app.grid.noise = undefined;
  const noise = app.grid.noise ?? table.presets[kind];
  const oninput = ({ target }) => {
    const value = target.valueAsNumber;
    const gesture = app.gestureFor(`noise ${table.node}`);
    app.set({ grid: { ...app.grid, noise: value, preset: kind, released: false } });
    app.kernel.stream("noise", () => apply(kind, { noise: value, gesture }));
  };
  const onchange = () => app.set({ grid: { ...app.grid, released: true } });
  return h(
    "label.noise",
    { title: noise === undefined && "Moving it replaces this table by a noisy copy" },
    "Noise",
    h("input", {
      type: "range",
      min: 0,
      max: 1,
      step: 0.01,
      value: noise ?? 0,
      "aria-label": "Noise",
      oninput,
      onchange,
    }),
    h("b", null, noise === undefined ? "–" : brief(noise)),
  );
}

/** What is wrong with the row at the cursor, or else with the first unfinished one. @param {Store} app @param {Table} table */
function unfinishedNote(app, table) {
  const unfinished = unfinishedIn(app, table);
  if (!unfinished.size) return null;
  const all = [...unfinished.values()];
  const { row, problem } = unfinished.get(table.rows[app.grid.cell?.[0]]?.index) ?? all[0];
  const fixable = all.filter((each) => each.problem.fixable);
  const send = (name, args) => {
    finishTyping(app);
    app.command(name, { node: table.node, ...args });
  };
  const balance = () => send("balance_rows", { rows: fixable.map((each) => each.row) });
  return h(
    "div.row-problem",
    { role: "alert" },
    h("p", null, h("b", null, counted(all.length, "unfinished row")), ": the old numbers are still in force."),
    h("p", null, table.length > 1 && `Row ${row + 1}: `, problem.message),
    fixable.length > 0 && button(fixable.length > 1 ? "Make them sum to 1" : "Make it sum to 1", balance),
    button("Discard", () => send("discard_rows", { rows: [...unfinished.keys()] })),
  );
}

/** @param {Store} app @param {Table} table */
function pager(app, { page, pages }) {
  const turnTo = (next) => app.set({ grid: { ...app.grid, page: next, ...NO_CELL } });
  const onchange = ({ target }) => turnTo((Math.round(target.valueAsNumber) || 1) - 1);
  return h(
    "div.pager",
    null,
    button("Previous page", () => turnTo(page - 1), { icon: "left", bare: true, off: page === 0 }),
    "Page",
    h("input", { type: "number", min: 1, max: pages, value: page + 1, "aria-label": "Page", onchange }),
    `of ${pages}`,
    button("Next page", () => turnTo(page + 1), { icon: "right", bare: true, off: page === pages - 1 }),
  );
}
