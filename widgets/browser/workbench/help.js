// The Help dialog: the words that the widget uses, and what the mouse and the keys do.

import { h } from "../shared/dom.js";
import { showDialog } from "./dialog.js";
import { KEY_HELP } from "./keys.js";

const WORDS = [
  [
    "MMI",
    "Multivariate mutual information: the bits that a set of variables shares, measured where the set splits most easily. For two variables it is their mutual information.",
  ],
  ["γ (gamma)", "The threshold that the slider sets, in bits. As it falls, clusters merge into larger ones."],
  ["Cluster", "A set whose MMI is above γ, and that is part of no larger such set. It is drawn as an outline."],
  ["Module", "A cluster that is picked as worth reporting. A variable may be in none."],
  [
    "Group",
    "Tight clusters, with the variables most tied to them. Every variable is in one. Groups are a heuristic for reading a model, and need not be clusters.",
  ],
];

/** Those marked true change the model, and are left out where it cannot be edited. */
const MOUSE_HELP = [
  ["Double-click", "add a variable, or rename one", true],
  ["Drag a rim", "add an edge; or click the rim, then the other end", true],
  ["Drag a rim to empty space", "add a child there, or in a tree a neighbour", true],
  ["Click", "select a variable, an edge or a cluster"],
  ["Shift + click, Shift + drag", "select several"],
  ["Drag a variable", "move it, with the rest of the selection"],
  ["Drag the background", "select several, or with the pan button, pan"],
  ["Middle or right drag", "pan"],
  ["Wheel, pinch", "zoom; the wheel after a click, or with Ctrl"],
  ["Click a belief bar", "observe that state", true],
  ["Double-click a group's box", "open it"],
];
const TABLE_HELP = [
  ["Arrows, Enter, Tab", "go from cell to cell", true],
  ["Shift + arrows, or drag", "select a block", true],
  ["Ctrl + C, Ctrl + V", "copy or paste a block", true],
  ["Delete", "clear a block", true],
  ["Click a state's heading", "rename the state", true],
  ["Alt + ↑, Alt + ↓", "in a state's name, move the state", true],
  ["Alt + Delete", "in a state's name, remove the state", true],
  ["F2, or double-click", "edit within a cell", true],
  ["Escape", "discard an unfinished row, or leave the table", true],
];

/** @typedef {import("./store.js").Store} Store */

/** @param {Store} app */
export function showHelp(app) {
  showDialog(app, { title: "Help", content: help });
}

/** @param {Store} app */
function help(app) {
  const list = (heading, rows) => {
    const shown = rows.filter(([, , edits]) => app.editable || !edits);
    const pairs = shown.map(([term, meaning]) => [h("b", null, term), h("span", null, meaning)]);
    return h("div", null, h("div.heading", null, heading), h("div.pairs", null, pairs));
  };
  return h(
    "div.help",
    { tabindex: 0 },
    h("div.words", null, list("Words", WORDS)),
    h("div", null, list("Mouse", MOUSE_HELP), app.editable && list("In a table", TABLE_HELP)),
    list("Keys on the canvas", KEY_HELP),
  );
}
