// Distributions, entropies and MMI of the selection.

import { bits, button, counted, percent, problemText } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { bell, haveBars, toggleBars } from "./bars.js";

/** @typedef {import("./store.js").Store} Store */

/** @param {Store} app @param {number[]} nodes */
export function sharedMeasures(app, nodes) {
  const { result, error, fresh } = app.kernel.answer("shared", { nodes }, app.graph.revision);
  if (error) return h("div.error", null, problemText(error));
  const figure = (label, title, value) =>
    h(
      "div.figure",
      { title: result?.conditional ? `${title}, given the variables that are conditioned on` : title },
      h("small", null, label + (result?.conditional ? " | given" : "")),
      h("b", null, result ? bits(value) : "…"),
    );
  return h(
    "div.figures",
    { is: { stale: !fresh } },
    figure(
      nodes.length > 2 ? "MMI" : "Mutual information",
      "Multivariate mutual information: what they all share",
      result?.mmi,
    ),
    figure("Joint entropy", "The information in all of them together", result?.entropy),
  );
}

/** The distributions of the first few variables, as the kernel last gave them. @param {Store} app @param {number[]} nodes */
export function marginalsOf(app, nodes) {
  return app.kernel.answer("marginals", { nodes }, app.graph.revision);
}

/** @param {Store} app @param {number[]} nodes */
export function distributions(app, nodes) {
  const { result, error, fresh } = marginalsOf(app, nodes);
  if (error) return h("div.error", null, problemText(error));
  if (!result) return h("div.marginals.waiting", null);
  const given = app.graph.nodes.some((node) => "observed" in node) ? " | observed" : "";
  const variable = ({ id, entropy, states, p, deviations }) =>
    h(
      "div.marginal",
      { key: id },
      h(
        "div.heading",
        null,
        h(
          "span.formula",
          null,
          nodes.length > 1 ? app.textOf(id) : (p || deviations) && `P(${app.textOf(id)}${given})`,
        ),
        h("span.formula", null, `${result.differential ? "differential entropy" : "entropy"} ${bits(entropy)}`),
      ),
      states.map((state, index) => stateBar(app, app.nodes.get(id), state, index, p[index])),
      deviations &&
        h(
          "svg",
          { viewBox: "0 0 300 76", height: 76, width: "100%" },
          bell(deviations, { left: 0, top: 0, width: 300, height: 74 }, 11),
        ),
    );
  const more = nodes.length - result.variables.length;
  return h(
    "div.marginals",
    { is: { stale: !fresh } },
    app.graph.bars !== null &&
      app.graph.part !== "overview" &&
      button("Bars on the canvas", () => toggleBars(app, nodes), {
        icon: "bars",
        pressed: haveBars(app, nodes),
        title: "Show belief bars on the selected variables (Shift+B)",
      }),
    result.variables.map(variable),
    more > 0 && h("p.hint", null, `… and ${counted(more, "more variable")}`),
    app.editor?.observable && h("p.hint", null, "Click a state to observe it, and again to clear it."),
  );
}

/** @param {Store} app @param {import("../shared/types.js").Box} node @param {string} state @param {number} index @param {number} p */
function stateBar(app, node, state, index, p) {
  const observed = node.observed === state;
  const impossible = p === 0 && !("observed" in node);
  const observable = app.editor?.observable;
  return h(
    observable ? "button.state" : "div.state",
    {
      is: { observed, impossible },
      title: impossible ? `${state} is impossible here` : state,
      ...(observable && {
        type: "button",
        "aria-label": `Observe ${node.text} = ${state} (${percent(p)})`,
        "aria-pressed": observed,
        onclick: () => app.command("observe", { node: node.id, state: index }),
      }),
    },
    h("span", null, state),
    h("i", null, h("i", { style: `width: ${100 * p}%` })),
    h("b", null, observed ? "observed" : percent(p)),
  );
}
