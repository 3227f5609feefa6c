// Blocks of cells to and from the clipboard, as Excel and Sheets write them.

import { counted } from "../shared/controls.js";
import { sendRows, textsOf, write } from "./typed-rows.js";

/** @typedef {import("./store.js").Store} Store @typedef {import("./editor-types.js").Table} Table */

/** The first and last row and column of the selected block. @param {Store} app */
export function selectedBlock({ grid: { corner = [-1, -1], anchor = corner } }) {
  const [[top, bottom], [left, right]] = [0, 1].map((axis) => [anchor[axis], corner[axis]].sort((a, b) => a - b));
  return { top, bottom, left, right, several: bottom > top || right > left };
}

/** The selected cells with all their digits, and the decimal mark of the user's language. @param {Store} app @param {Table} table */
export function blockText(app, table) {
  const { top, bottom, left, right } = selectedBlock(app);
  const mark = (0.5).toLocaleString().includes(",") ? "," : ".";
  const line = ({ index, values }) =>
    values
      .map((value, i) => textsOf(app, table, index)?.[i] ?? String(value).replace(".", mark))
      .slice(left, right + 1)
      .join("\t");
  return table.rows
    .slice(top, bottom + 1)
    .map(line)
    .join("\n");
}

/** The cells of a text. A comma parts cells only where it cannot be a decimal mark. @param {string} text */
export function parseBlock(text) {
  const separator =
    [/\t/, /;/].find((each) => each.test(text)) ??
    (text.includes(".") ? /,\s*|(?<=[\d%]) +(?=[\d.])/ : /(?<=[\d%]),? +(?=\d)/);
  const lines = text.split(/\r\n|\r|\n/).filter((line) => line.trim());
  return lines.map((line) => line.split(separator).map((cell) => cell.trim().replace(/^"(.*)"$/, "$1")));
}

/** Paste at the selection, as one step. A larger selection that it divides is filled with repeats. @param {Store} app @param {Table} table @param {string[][]} cells */
export function pasteBlock(app, table, cells) {
  const { top, bottom, left, right } = selectedBlock(app);
  const block = withoutHeadings(table, cells);
  const [height, width] = [block.length, Math.max(...block.map((line) => line.length))];
  const first = table.rows[top].index;
  if (first + height > table.length || left + width > table.states.length) {
    const size = (rows, columns) => `${counted(rows, "row")} and ${counted(columns, "column")}`;
    const room = size(table.length - first, table.states.length - left);
    const message = `Nothing was pasted: the block has ${size(height, width)}, and from this cell there is room for ${room}.`;
    return app.set({ notice: { message, error: true } });
  }
  const filled = (selected, own) => (selected % own ? own : selected);
  const [rows, columns] = [filled(bottom - top + 1, height), filled(right - left + 1, width)];
  const gesture = app.gestureFor(`paste ${app.kernel.count}`);
  const typed = Array.from({ length: rows }, (_, i) => {
    const texts = Array.from({ length: columns }, (_, j) => block[i % height][j % width] ?? "");
    return Object.assign(write(app, table, first + i, left, texts, gesture), { left: true });
  });
  const corner = [Math.min(top + rows, table.rows.length) - 1, left + columns - 1];
  app.set({ notice: null, grid: { ...app.grid, cell: [top, left], anchor: [top, left], corner, mode: "moving" } });
  app.focus(`[data-cell="${top} ${left}"]`);
  sendRows(app, typed);
}

/** Empty the selected cells, as one step. Their rows are unfinished until they are filled again. @param {Store} app @param {Table} table */
export function clearBlock(app, table) {
  const { top, bottom, left, right } = selectedBlock(app);
  const blanks = Array(right - left + 1).fill("");
  const gesture = app.gestureFor(`clear ${app.kernel.count}`);
  const clear = ({ index }) => Object.assign(write(app, table, index, left, blanks, gesture), { left: true });
  sendRows(app, table.rows.slice(top, bottom + 1).map(clear));
}

/** A whole table may be copied with its row of states and its columns of parents. @param {Table} table @param {string[][]} cells */
function withoutHeadings({ parents, states, length }, cells) {
  const whole = cells.every((line) => line.length === parents.length + states.length);
  const numbers = whole ? cells.map((line) => line.slice(parents.length)) : cells;
  const headed = String(numbers[0]) === String(states) && (numbers.length > length || !/\d/.test(String(states)));
  return headed && numbers.length > 1 ? numbers.slice(1) : numbers;
}
