// A variable's edges, to edit without the mouse.

import { button } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { addEdge } from "./actions.js";

/** @param {import("./store.js").Store} app @param {number} id */
export function parentEditor(app, id) {
  const tree = app.editor.kind === "tree";
  const incoming = app.graph.edges.filter((ends) => (tree ? ends.includes(id) : ends[1] === id));
  const others = app.graph.nodes.filter((node) => node.id !== id && !incoming.flat().includes(node.id));
  const chip = (ends) => {
    const other = app.textOf(ends.find((end) => end !== id));
    const select = () => {
      app.set({ selected: [], selectedEdge: ends });
      app.focus(".aic-inspector button");
    };
    return h(
      "span.chip",
      { key: String(ends) },
      button(other, select, { title: "Select this edge" }),
      button(`Remove the edge from ${other}`, () => app.command("delete", { nodes: [], edges: [ends] }), {
        icon: "close",
        bare: true,
      }),
    );
  };
  const onchange = (event) => {
    const parent = Number(event.target.value);
    event.target.selectedIndex = 0;
    addEdge(app, parent, id);
  };
  const onkeydown = (event) => {
    if (event.key !== "ArrowDown" || !event.target.showPicker) return;
    event.preventDefault(); // on a closed list it would pick the first name
    event.target.showPicker();
  };
  const label = tree ? "Add a neighbour" : "Add a parent";
  return h(
    "div.chips",
    null,
    incoming.map(chip),
    others.length > 0 &&
      h(
        "select",
        { "aria-label": label, onchange, onkeydown },
        h("option", null, `${label}…`),
        others.map((node) => h("option", { key: node.id, value: node.id }, node.text)),
      ),
  );
}
