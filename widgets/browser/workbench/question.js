// Asking about the selection: cluster only it, sum it out, condition on it, or set it from outside.

import { button, section } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { marginalsOf } from "./measures.js";

/** Each variable has a list of its own, so a larger selection would be a column of them. */
const MOST_INTERVENTIONS = 2;

/** @typedef {import("./store.js").Store} Store */

/** @param {Store} app @param {number[]} nodes */
export function questionEditor(app, nodes) {
  if (!app.editor) return null;
  const toggle = (label, role, title) => {
    const pressed = nodes.every((id) => app.nodes.get(id).role === role);
    return button(label, () => app.command("assign_role", { nodes, role: pressed ? "clustered" : role }), {
      pressed,
      title,
    });
  };
  return section(
    "Ask",
    h(
      "div.chips",
      null,
      nodes.length > 1 &&
        button("Cluster only these", () => app.command("restrict", { nodes }), {
          title: "Sum all the others out, as ag.cluster(model, variables=…) does",
        }),
      toggle("Sum out", "hidden", "Leave out of the clustering; what passes through still counts"),
      toggle("Condition on", "given", "Take away what is shared through this, as ag.cluster(model, given=…) does"),
      app.editable &&
        nodes.length <= MOST_INTERVENTIONS &&
        marginalsOf(app, nodes).result?.variables.map((variable) => intervention(app, variable)),
    ),
  );
}

/** @param {Store} app @param {{id: number, states: string[]}} variable */
function intervention(app, { id, states }) {
  const { text, setting } = app.nodes.get(id);
  const onchange = ({ target }) =>
    app.command("intervene", { node: id, state: target.selectedIndex ? target.selectedIndex - 1 : null });
  return h(
    "select",
    {
      key: `${id} ${setting}`,
      "aria-label": `Intervene on ${text}`,
      title: "Set it from outside and cut the edges into it, as model.do(…) does",
      onchange,
    },
    h("option", null, setting === undefined ? `do(${text} = …)` : "No intervention"),
    states.map((state) => h("option", { selected: state === setting }, `do(${text} = ${state})`)),
  );
}
