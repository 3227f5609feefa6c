// The side panel when nothing is selected: the model, its groups and its clusters.

import { button, counted, section } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { listedMerges, lists } from "../shared/lists.js";
import { fold } from "./actions.js";

const FIRST_STEPS = [
  "Double-click the canvas to add variables, and type their names.",
  "Drag from the rim of one to another to connect them.",
  "Click a variable to set its probabilities.",
  "Press Play to watch the clusters form.",
];

/** @param {import("./store.js").Store} app */
export function summary(app) {
  const { graph, levels, editor, cut } = app;
  if (!graph.serial) return null;
  const observed = graph.nodes.filter((node) => "observed" in node);
  const clusters = listedMerges(app).map((merge) => levels.members[merge]);
  // The remedy in an unsettled estimate's caveat is no use while the exact search goes on.
  const caveats = app.status.state === "done" ? app.clusters.caveats : [];
  const warnings = new Set([...(app.status.warnings ?? []), ...caveats]);
  const size = [counted(graph.nodes.length, "variable"), graph.edges.length && counted(graph.edges.length, "edge")];
  return [
    h("div.title", null, h("b", null, graph.title || "Model"), h("small", null, size.filter(Boolean).join(", "))),
    graph.report &&
      h(
        "details.report",
        { open: graph.report.lines.length <= 8 },
        h("summary", null, graph.report.summary),
        graph.report.lines.map((line) => h("p", null, line)),
      ),
    [...warnings].map((warning) => h("p.warning", { role: "note" }, warning)),
    observed.length > 0 &&
      section(
        "Observed",
        h(
          "div.chips",
          null,
          observed.map((node) => button(`${node.text} = ${node.observed}`, () => app.select([node.id]))),
        ),
      ),
    lists(app),
    cut &&
      clusters.length > 0 &&
      graph.part !== "overview" &&
      button("Collapse these clusters", () => fold(app, clusters, true)),
    editor &&
      !editor.kind &&
      h("p.hint", null, `This ${editor.type} can be explored. Only Bayesian networks and Markov trees can be edited.`),
    app.editable &&
      !graph.edges.length &&
      section(
        "How to start",
        h(
          "ol.steps",
          null,
          FIRST_STEPS.map((step) => h("li", null, step)),
        ),
      ),
    graph.edges.length > 0 &&
      h(
        "p.hint",
        null,
        `Click a variable ${app.editable ? "to edit its table" : "for its details"}. Select several to see what they share.`,
      ),
  ];
}
