// The numbers of a table, which act as a spreadsheet.

import { clamp } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { abbreviated, hyphenated } from "./abbreviate.js";
import { blockText, clearBlock, parseBlock, pasteBlock, selectedBlock } from "./blocks.js";
import { CELL_PADDING, columnWidths, SUM_WIDTH, sum } from "./columns.js";
import { stateHeading } from "./states.js";
import { forgetRow, sendAfterPause, sendTyped, textsOf, typedRow, unfinishedIn, write } from "./typed-rows.js";

/** The height in pixels of one stacked heading, and the most lines to which a state's heading wraps. */
const STACK_STEP = 16;
const MOST_LINES = 3;
export const NO_CELL = { cell: undefined, anchor: undefined, corner: undefined };
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/** @typedef {import("./store.js").Store} Store @typedef {import("./editor-types.js").Table} Table */

/** @param {Store} app @param {Table} table */
export function sheet(app, table) {
  const layout = columnWidths(app, table);
  const { given, own } = layout;
  const block = selectedBlock(app);
  const unfinished = unfinishedIn(app, table);
  const parentTexts = table.parents.map((id) => app.textOf(id));
  const parentStates = given.map((width, i) => {
    const states = [...new Set(table.rows.map((row) => row.given[i]))];
    return new Map(states.map((state) => [state, abbreviated(state, states, width - CELL_PADDING + 1, app.font(12))]));
  });
  const parentCell = (state, i) =>
    h(
      "th.given",
      { scope: "row", title: state, style: `left: ${sum(given.slice(0, i))}px` },
      parentStates[i].get(state),
    );
  const line = (row, r) => {
    const texts = textsOf(app, table, row.index);
    const problem = unfinished.get(row.index)?.problem;
    const condition = parentTexts.map((text, i) => `${text} = ${row.given[i]}`).join(", ");
    const cell = (state, c) =>
      h(
        "td.cell",
        {
          style: `--p: ${row.values[c].toFixed(2)}`,
          is: { ranged: block.several && r >= block.top && r <= block.bottom && c >= block.left && c <= block.right },
        },
        h("input", {
          type: "text",
          inputmode: "decimal",
          value: texts?.[c] ?? row.cells[c],
          spellcheck: "false",
          autocomplete: "off",
          "data-cell": `${r} ${c}`,
          "aria-label": `P(${app.textOf(table.node)} = ${state}${condition && ` | ${condition}`})`,
          "aria-invalid": problem?.cell === c,
        }),
      );
    const total = !problem ? "1" : problem.total == null ? "?" : String(Number(problem.total.toPrecision(4)));
    return h(
      "tr",
      { key: row.index, is: { invalid: problem } },
      row.given.map(parentCell),
      table.states.map(cell),
      h("td.sum", null, total),
    );
  };
  const columns = [...given, ...own, SUM_WIDTH];
  const stack = layout.stacked ? STACK_STEP * given.length : 0;
  return h(
    "div.scroller",
    { style: `--stack: ${stack}px; scroll-padding: ${stack + 48}px ${SUM_WIDTH}px 0 ${sum(given)}px` },
    h(
      "table.grid",
      { style: `min-width: ${sum(columns)}px`, "data-mode": app.grid.mode ?? "moving" },
      h(
        "colgroup",
        null,
        columns.map((width) => h("col", { style: `width: ${width}px` })),
      ),
      headings(app, table, layout),
      h("tbody", handlers(app, table), table.rows.map(line)),
    ),
  );
}

/**
 * A stacked heading has a line of its own, on which it runs over the later columns.
 * @param {Store} app @param {Table} table @param {ReturnType<typeof columnWidths>} layout
 */
function headings(app, table, { given, own, stacked, room }) {
  const font = app.font(12, true);
  const names = table.parents.map((id) => app.textOf(id));
  const parentHeading = (name, i) => {
    const left = sum(given.slice(0, i));
    const props = { scope: "col", title: name, style: `left: ${left}px; z-index: ${3 + names.length - i}` };
    if (!stacked) return h("th.given", props, name);
    const shown = abbreviated(name, names, room - left - CELL_PADDING, font);
    return h("th.given", props, h("span", { style: `top: ${STACK_STEP * i}px` }, shown));
  };
  const ownHeading = (state, i) => {
    const line = own[i] - CELL_PADDING;
    const shown = abbreviated(state, table.states, MOST_LINES * line, font);
    return stateHeading(app, table, i, hyphenated(shown, line, font));
  };
  const cells = [names.map(parentHeading), table.states.map(ownHeading), h("th.sum", { scope: "col" }, "sum")];
  return h("thead", { is: { stacked } }, h("tr", null, cells));
}

/** The row and column of the cell where an event happened, if it did in one. @param {any} event */
function cellOf(event) {
  return event.target.dataset.cell?.split(" ").map(Number);
}

/** Put the cursor in a cell, or extend the block to it. @param {Store} app @param {Table} table @param {number[]} to */
function goTo(app, table, [row, column], extend = false) {
  const cell = [clamp(row, 0, table.rows.length - 1), clamp(column, 0, table.states.length - 1)];
  sendTyped(app);
  app.set({
    grid: { ...app.grid, cell, corner: cell, anchor: extend ? (app.grid.anchor ?? cell) : cell, mode: "moving" },
  });
  const input = app.find(`[data-cell="${cell.join(" ")}"]`);
  input.focus({ preventScroll: true });
  input.select();
  input.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** @param {Store} app @param {Table} table */
function handlers(app, table) {
  const setMode = (mode) => app.set({ grid: { ...app.grid, mode } });
  const copy = (event) => {
    if (app.grid.mode === "editing") return false;
    event.preventDefault();
    event.clipboardData.setData("text/plain", blockText(app, table));
    return true;
  };
  return {
    onfocusin(event) {
      if (String(cellOf(event)) !== String(app.grid.cell)) goTo(app, table, cellOf(event));
    },
    onfocusout(event) {
      const typed = typedRow(app, table.node, table.rows[cellOf(event)[0]]?.index);
      if (typed && !event.target.closest("tr").contains(event.relatedTarget)) typed.left = true;
      sendTyped(app);
      const outside = !event.currentTarget.contains(event.relatedTarget);
      app.set({ grid: { ...app.grid, ...(outside && NO_CELL) } });
    },
    onmousedown(event) {
      const cell = cellOf(event);
      if (!cell || event.button || (app.grid.mode === "editing" && String(cell) === String(app.grid.cell))) return;
      event.preventDefault();
      goTo(app, table, cell, event.shiftKey);
    },
    onmouseover(event) {
      const dragging = event.buttons === 1 && app.grid.cell && app.grid.mode === "moving";
      if (dragging && cellOf(event)) goTo(app, table, cellOf(event), true);
    },
    ondblclick: () => setMode("editing"),
    oninput(event) {
      const [row, column] = cellOf(event);
      sendAfterPause(app, write(app, table, table.rows[row].index, column, [event.target.value]));
      app.set({
        grid: {
          ...app.grid,
          anchor: [row, column],
          corner: [row, column],
          mode: app.grid.mode === "editing" ? "editing" : "typing",
        },
      });
    },
    onkeydown: (event) => sheetKey(app, table, event),
    oncopy: copy,
    oncut: (event) => copy(event) && clearBlock(app, table),
    onpaste(event) {
      const cells = parseBlock(event.clipboardData.getData("text/plain"));
      if (!cells.length || (app.grid.mode === "editing" && cells.flat().length === 1)) return;
      event.preventDefault();
      pasteBlock(app, table, cells);
    },
  };
}

/** @param {Store} app @param {Table} table @param {any} event */
function sheetKey(app, table, event) {
  const [row, column] = cellOf(event);
  const { key, shiftKey, target } = event;
  const control = event.ctrlKey || event.metaKey;
  const [height, width] = [table.rows.length, table.states.length];
  const editing = app.grid.mode === "editing";
  const back = shiftKey ? -1 : 1;
  if (event.isComposing) return;
  if (STEPS[key] && !(editing && STEPS[key][1])) {
    const far = control ? height + width : 1;
    goTo(app, table, [row + far * STEPS[key][0], column + far * STEPS[key][1]], shiftKey);
  } else if (key === "Enter") goTo(app, table, [row + back, column]);
  else if (key === "Tab") {
    const next = row * width + column + back;
    if (next < 0 || next >= height * width) return;
    goTo(app, table, [Math.floor(next / width), next % width]);
  } else if (key === "F2") {
    target.setSelectionRange(target.value.length, target.value.length);
    app.set({ grid: { ...app.grid, mode: "editing" } });
  } else if (key === "Escape") {
    if (!discardRow(app, table, table.rows[row].index) && !editing) app.focus(".aic-presets button");
    goTo(app, table, [row, column]);
  } else if ((key === "Delete" || key === "Backspace") && selectedBlock(app).several) {
    clearBlock(app, table);
  } else if (control && key.toLowerCase() === "a" && !editing) {
    target.select();
    app.set({ grid: { ...app.grid, anchor: [0, 0], corner: [height - 1, width - 1] } });
  } else {
    if (!control && app.grid.mode === "moving") target.select(); // so that typing replaces the number
    return;
  }
  event.preventDefault();
}

/**
 * Drop what was typed in a row and is not in force.
 * @param {Store} app @param {Table} table @param {number} row @returns {boolean} Whether there was any.
 */
function discardRow(app, table, row) {
  const typed = typedRow(app, table.node, row);
  const unanswered = Boolean(typed) && typed.serial === undefined;
  if (!unanswered && !unfinishedIn(app, table).has(row)) return false;
  forgetRow(app, table.node, row);
  app.command("discard_rows", { node: table.node, rows: [row] });
  return true;
}
