// The side panel for whatever is selected.

import { button, section } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { addCopies, deleteSelection, deselect, reverseEdge } from "./actions.js";
import { distributions, sharedMeasures } from "./measures.js";
import { descriptionEditor, nameField } from "./names.js";
import { parentEditor } from "./parents.js";
import { questionEditor } from "./question.js";
import { selectionPanel } from "./selection.js";
import { stateEditor } from "./states.js";
import { summary } from "./summary.js";
import { tableEditor, tableOf } from "./table.js";

/** @typedef {import("./store.js").Store} Store */

/** @param {Store} app */
export function inspector(app) {
  const chosen = new Set(app.selected);
  const selected = [...app.nodes.keys()].filter((id) => chosen.has(id));
  const edge = app.graph.edges.find((ends) => ends.every((id) => app.selectedEdge?.includes(id)));
  let content;
  if (edge) content = edgePanel(app, edge);
  else if (selected.length === 1) content = variablePanel(app, app.nodes.get(selected[0]));
  else if (selected.length) content = selectionPanel(app, selected, (title) => titleBar(app, title));
  else content = summary(app);
  const key = edge ? `edge ${[...edge].sort()}` : String(selected);
  return h("div.inspector", { key, role: "region", "aria-label": "Details" }, content);
}

/** @param {Store} app @param {any} title */
function titleBar(app, title) {
  return h(
    "div.title",
    null,
    title,
    app.editable && [
      !app.selectedEdge && button("Duplicate", () => addCopies(app, "duplicate"), { icon: "copy", bare: true }),
      button("Delete", () => deleteSelection(app), { icon: "bin", bare: true }),
    ],
    button("Back to the clusters", () => deselect(app), { icon: "close", bare: true }),
  );
}

/** @param {Store} app @param {import("../shared/types.js").Box} node */
function variablePanel(app, node) {
  const { id, name, text, comment } = node;
  const table = app.editable && tableOf(app, id);
  const rename = (typed) => app.command("rename", { node: id, name: typed });
  return [
    titleBar(app, app.editable ? nameField("Name", name, rename) : h("b", null, name)),
    !app.editor && [text !== name && h("b", null, text), comment && h("p.hint", null, comment)],
    table && [stateEditor(app, table), tableSection(app, table)],
    h("section", { key: "distribution" }, distributions(app, [id])),
    table &&
      app.nodes.size > 1 &&
      (app.editor.kind === "tree"
        ? section("Neighbours", parentEditor(app, id), rootLine(app, table))
        : section("Parents", parentEditor(app, id))),
    app.editor && section("Description", descriptionEditor(app, node)),
    questionEditor(app, [id]),
  ];
}

/** @param {Store} app @param {import("./editor-types.js").Table} table */
function tableSection(app, table) {
  const parents = table.parents.map((id) => app.textOf(id)).join(", ");
  const formula = `P(${app.textOf(table.node)}${parents && ` | ${parents}`})`;
  return h(
    "section.table",
    { key: "table" },
    h("div.heading", null, h("span.formula", { title: formula }, formula)),
    "setting" in app.nodes.get(table.node) &&
      h("p.warning", null, "While the intervention lasts, this table is not used."),
    tableEditor(app, table),
  );
}

/** @param {Store} app @param {[number, number]} ends */
function edgePanel(app, ends) {
  const tree = app.editor?.kind === "tree";
  const table = app.editable && tableOf(app, ends[1]);
  return [
    titleBar(app, h("b", null, ends.map((id) => app.textOf(id)).join(app.graph.directed ? " → " : " – "))),
    sharedMeasures(app, ends),
    table && tableSection(app, table),
    app.editable &&
      (tree ? rootButton(app, ends[1]) : button("Reverse the edge", () => reverseEdge(app, ends), { icon: "swap" })),
  ];
}

/** @param {Store} app @param {import("./editor-types.js").Table} table */
function rootLine(app, { node, parents }) {
  if (parents.length) return h("div", null, rootButton(app, node));
  return h("p.hint", null, "This is the root of its tree. Every channel points away from it.");
}

/** @param {Store} app @param {number} node */
function rootButton(app, node) {
  return button(`Make ${app.textOf(node)} the root`, () => app.command("make_root", { node }), {
    icon: "swap",
    title: "The channels towards it are reversed, and the distribution stays the same",
  });
}
