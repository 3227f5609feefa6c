// A variable's conditional table: presets, the noise slider, the sheet of numbers and what is wrong in it.

import { brief, button } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { draftsOf, forgetDrafts, sendDrafts } from "./drafts.js";
import { NO_CELL, sheet } from "./sheet.js";

const PRESETS = {
  uniform: ["Uniform", "Every state is equally likely"],
  random: ["Random", "New random numbers at each click"],
  copy: ["Noisy copy", "Copies a parent, but is sometimes wrong"],
  xor: ["XOR", "True when an odd number of parents are"],
  and: ["AND", "True when all parents are"],
  or: ["OR", "True when any parent is"],
  "noisy-or": ["Noisy-OR", "Each true parent makes it true, unless noise blocks that parent"],
};

/** @typedef {import("./store.js").Store} Store @typedef {import("./editor-types.js").Table} Table */

/**
 * The table on show. The cursor is in `cell`, as [row on the page, column], and a block runs from `anchor` to `corner`.
 * Arrow keys go from cell to cell unless the `mode` is "editing", and a first letter replaces the cell if it is "moving".
 * @typedef {{node?: number, page?: number, table?: Table, preset?: string, noise?: number, released?: boolean, wanted?: string,
 *   cell?: number[], anchor?: number[], corner?: number[], mode?: "moving" | "typing" | "editing"}} Grid
 */

/** The page of a variable's table that is being looked at, once it has arrived. @param {Store} app @param {number} node */
export function tableOf(app, node) {
  if (app.grid.node !== node) app.grid = { node, page: 0 };
  const { result } = app.kernel.answer("table", { node, page: app.grid.page }, app.graph.revision);
  app.grid.table = result ?? app.grid.table;
  return app.grid.table;
}

/** After rendering: go to the cell that was asked for, once its table has arrived. @param {Store} app */
export function focusWantedCell(app) {
  const cell = app.grid.wanted && app.grid.table && app.find(app.grid.wanted);
  if (!cell) return;
  app.grid.wanted = undefined;
  cell.focus();
}

/** @param {Store} app @param {Table} table */
export function tableEditor(app, table) {
  const fitting = Object.keys(table.presets);
  const active = fitting.includes(app.grid.preset) ? app.grid.preset : fitting[0];
  const apply = (kind, more) => {
    forgetDrafts(app, draftsOf(app, table.node));
    app.grid.preset = kind;
    return app.command("apply_preset", { node: table.node, kind, ...more });
  };
  const preset = (kind) =>
    button(PRESETS[kind][0], () => apply(kind), { pressed: kind === active, title: PRESETS[kind][1] });
  const noisy = active && active !== "uniform";
  const dragging = app.grid.noise !== undefined;
  return [
    sheet(app, table),
    problemLine(app, table),
    table.pages > 1 && pager(app, table),
    h(
      "div.presets",
      null,
      Object.keys(PRESETS)
        .slice(0, table.parents.length ? undefined : 2)
        .map(preset),
    ),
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
function problemLine(app, table) {
  const unfinished = draftsOf(app, table.node).filter((draft) => draft.problem);
  if (!unfinished.length) return null;
  const here = table.rows[app.grid.cell?.[0]]?.index;
  const { row, problem } = unfinished.find((draft) => draft.row === here) ?? unfinished[0];
  const fixable = unfinished.filter((draft) => draft.problem.total > 0);
  const others = unfinished.length > 1 ? ` ${unfinished.length} rows are unfinished.` : "";
  return h(
    "div.row-problem",
    { role: "alert" },
    h(
      "p",
      null,
      `${table.length > 1 ? `Row ${row + 1}: ` : ""}${problem.message}${others} The old numbers are still in force.`,
    ),
    fixable.length > 0 &&
      button(fixable.length > 1 ? "Make them sum to 1" : "Make it sum to 1", () => sendDrafts(app, fixable, true)),
    button("Discard", () => forgetDrafts(app, unfinished)),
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
