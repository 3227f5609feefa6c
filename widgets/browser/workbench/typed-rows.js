// Rows of tables on their way to the kernel. A row that the kernel finds to be no distribution comes back in
// `app.editor.unfinished`, so that it is undone, redone and saved like any other edit.

/** The milliseconds after the last key at which a row is sent. */
const TYPING_PAUSE = 350;

/** @typedef {import("./store.js").Store} Store @typedef {import("./editor-types.js").Table} Table */

/**
 * The texts of one row, with null for each cell that was not typed in. They stay on show until the cursor has `left`
 * the row, so that "0.50" does not turn into "0.5" under the user's fingers. `serial` is the kernel's at its answer.
 * @typedef {{node: number, row: number, shape: string, texts: (string | null)[], gesture: string, timer?: number,
 *   serial?: number, left?: boolean}} TypedRow
 */

/** @param {Store} app @param {number} node @param {number} row */
export function typedRow(app, node, row) {
  return app.typedRows.get(`${node} ${row}`);
}

/** The unfinished rows of a table, by row number. @param {Store} app @param {Table} table */
export function unfinishedIn(app, { node, shape }) {
  const own = app.editor.unfinished.filter((each) => each.node === node && each.shape === shape);
  return new Map(own.map((each) => [each.row, each]));
}

/** What a row shows in place of its numbers, if anything. @param {Store} app @param {Table} table @param {number} row */
export function textsOf(app, { node, shape }, row) {
  const isThisRow = (each) => each.node === node && each.row === row && each.shape === shape;
  const typed = typedRow(app, node, row);
  return (typed && isThisRow(typed) ? typed : app.editor.unfinished.find(isThisRow))?.texts;
}

/** The number of unfinished rows of each variable that has any. @param {Store} app @returns {Map<number, number>} */
export function unfinishedRows(app) {
  const counts = new Map();
  for (const { node } of app.editor?.unfinished ?? []) {
    if (app.nodes.has(node)) counts.set(node, (counts.get(node) ?? 0) + 1);
  }
  return counts;
}

/**
 * Write some texts into a row, from a column on. Of two states, one that is not written takes what the other leaves.
 * @param {Store} app @param {Table} table @param {number} row @param {number} column @param {string[]} written
 * @param {string} [gesture] The default continues that of the typing in this row.
 * @returns {TypedRow}
 */
export function write(app, table, row, column, written, gesture) {
  const { node, shape, states } = table;
  const old = typedRow(app, node, row);
  clearTimeout(old?.timer);
  const kept = states.length === 2 ? undefined : textsOf(app, table, row);
  const texts = states.map((_, i) => written[i - column] ?? kept?.[i] ?? null);
  const ongoing = old && !old.left ? old.gesture : app.gestureFor(`row ${node} ${row}`);
  const typed = { node, row, shape, texts, gesture: gesture ?? ongoing };
  app.typedRows.set(`${node} ${row}`, typed);
  app.set({});
  return typed;
}

/** @param {Store} app @param {TypedRow} typed */
export function sendAfterPause(app, typed) {
  typed.timer = setTimeout(() => sendRows(app, [typed]), TYPING_PAUSE);
}

/** Whether anything typed has yet to be sent. @param {Store} app */
export function isTyping(app) {
  return [...app.typedRows.values()].some((typed) => typed.timer);
}

/** Send at once whatever is waiting for a pause. @param {Store} app */
export function sendTyped(app) {
  for (const typed of app.typedRows.values()) if (typed.timer) sendRows(app, [typed]);
}

/** Send rows of one table as one step. If that fails, they stay on show. @param {Store} app @param {TypedRow[]} rows */
export async function sendRows(app, rows) {
  for (const typed of rows) {
    clearTimeout(typed.timer);
    typed.timer = undefined;
  }
  const [{ node, gesture }] = rows;
  const reply = await app.command("set_rows", { node, rows: rows.map(({ row, texts }) => [row, texts]), gesture });
  if (reply) for (const typed of rows) typed.serial = app.kernel.serial;
}

/** Drop what was typed in a row, without sending it. @param {Store} app @param {number} node @param {number} row */
export function forgetRow(app, node, row) {
  clearTimeout(typedRow(app, node, row)?.timer);
  app.typedRows.delete(`${node} ${row}`);
}

/** Before another edit that may change the same rows: send what was typed, and let the kernel's rows show. @param {Store} app */
export function finishTyping(app) {
  if (!app.typedRows.size) return;
  sendTyped(app);
  app.typedRows.clear();
  app.set({});
}

/** Before drawing: forget the rows that the table now shows, and those of tables that changed shape. @param {Store} app */
export function forgetDeliveredRows(app) {
  const table = app.kernel.answers.get("table");
  for (const [key, { node, shape, left, serial }] of app.typedRows) {
    const shown = app.graph.serial >= serial && (!table || (table.fresh && table.revision >= serial));
    if (app.nodes.get(node)?.shape !== shape || (left && shown)) app.typedRows.delete(key);
  }
}
