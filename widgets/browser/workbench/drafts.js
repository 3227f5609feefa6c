// What is typed or pasted into tables. It stays a draft until it is in force and has been left. The kernel reads it.

const TYPING_PAUSE = 350; // milliseconds

/** @typedef {import("./store.js").Store} Store @typedef {import("./editor-types.js").Table} Table */

/**
 * One row, with null for each cell that was not typed in. `serial` is the kernel's at its last answer, and `applied`
 * says that some row sent with this one took effect.
 * @typedef {{node: number, row: number, shape: string, texts: (string | null)[], gesture: string, timer?: number,
 *   problem?: import("../shared/types.js").Problem, serial?: number, applied?: boolean, left?: boolean}} Draft
 */

/** @param {Store} app @param {number} node @param {number} row */
export function draftOf(app, node, row) {
  return app.drafts.get(`${node} ${row}`);
}

/** @param {Store} app @param {number} node */
export function draftsOf(app, node) {
  return [...app.drafts.values()].filter((draft) => draft.node === node);
}

/** The number of unfinished rows of each variable that has any. @param {Store} app @returns {Map<number, number>} */
export function unfinishedRows(app) {
  const counts = new Map();
  for (const { node, problem } of app.drafts.values()) if (problem) counts.set(node, (counts.get(node) ?? 0) + 1);
  return counts;
}

/**
 * Write some texts into a row, from a column on. Of two states, one that is not written takes what the other leaves.
 * @param {Store} app @param {Table} table @param {number} row @param {number} column @param {string[]} written
 * @param {string} [gesture] The default continues that of the typing in this row.
 * @returns {Draft}
 */
export function write(app, { node, shape, states }, row, column, written, gesture) {
  const old = draftOf(app, node, row);
  clearTimeout(old?.timer);
  const texts = states.map((_, i) => written[i - column] ?? (states.length === 2 ? null : (old?.texts[i] ?? null)));
  const own = gesture ?? (old && !old.left ? old.gesture : app.gestureFor(`row ${node} ${row}`));
  const draft = { node, row, shape, texts, gesture: own, problem: old?.problem };
  app.drafts.set(`${node} ${row}`, draft);
  app.set({});
  return draft;
}

/** @param {Store} app @param {Draft} draft */
export function sendAfterPause(app, draft) {
  draft.timer = setTimeout(() => sendDrafts(app, [draft]), TYPING_PAUSE);
}

/** Send at once whatever is waiting for a pause. @param {Store} app */
export function sendTyped(app) {
  for (const draft of app.drafts.values()) if (draft.timer) sendDrafts(app, [draft]);
}

/** Send rows of one table as one step. @param {Store} app @param {Draft[]} drafts @param {boolean} [balance] */
export async function sendDrafts(app, drafts, balance = false) {
  for (const draft of drafts) {
    clearTimeout(draft.timer);
    draft.timer = undefined;
  }
  const [{ node, gesture }] = drafts;
  const rows = drafts.map(({ row, texts }) => [row, texts]);
  try {
    const { refused, notice } = await app.kernel.request("set_rows", { node, rows, balance, gesture });
    const applied = drafts.some(({ row }) => !refused[row]);
    for (const draft of drafts) {
      Object.assign(draft, { problem: refused[draft.row], serial: app.kernel.serial, applied });
      draft.left ||= balance;
    }
    if (notice) app.set({ notice: { message: notice } });
  } catch (problem) {
    for (const draft of drafts) draft.problem = problem;
  }
}

/** @param {Store} app @param {Draft[]} drafts */
export function forgetDrafts(app, drafts) {
  for (const { node, row, timer } of drafts) {
    clearTimeout(timer);
    app.drafts.delete(`${node} ${row}`);
  }
  if (drafts.length) app.set({});
}

/**
 * For Undo: forget all but the rows that were left unfinished before the last edit.
 * @param {Store} app
 * @returns {boolean} Whether that alone undoes the last thing done, because it never took effect.
 */
export function dropLatestDrafts(app) {
  const drafts = [...app.drafts.values()];
  const latest = drafts.filter(({ timer, serial }) => timer || serial >= app.editor.serial);
  forgetDrafts(app, [...latest, ...drafts.filter((draft) => !draft.problem)]);
  return latest.length > 0 && !latest.some((draft) => draft.applied);
}

/** Before drawing: forget the rows that the table now shows, and those of tables that changed shape. @param {Store} app */
export function tidyDrafts(app) {
  const table = app.kernel.answers.get("table");
  const shown = !table || (table.fresh && table.revision === app.graph.revision);
  const finished = (/** @type {Draft} */ { node, shape, problem, left, serial }) =>
    app.nodes.get(node)?.shape !== shape || (left && !problem && shown && app.graph.serial >= serial);
  forgetDrafts(app, [...app.drafts.values()].filter(finished));
}
