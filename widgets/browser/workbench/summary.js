// The side panel when nothing is selected: the model, its modules and its clusters.

import { button, counted, section } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { fold } from "./actions.js";

const FIRST_STEPS = [
  "Double-click the canvas to add variables, and type their names.",
  "Drag from the rim of one to another to connect them.",
  "Click a variable to set its probabilities.",
  "Press Play to watch the clusters form.",
];

/** @typedef {import("./store.js").Store} Store */

/** @param {Store} app */
export function summary(app) {
  const { graph, levels, editor, cut } = app;
  const observed = graph.nodes.filter((node) => "observed" in node);
  const merges = cut
    ? levels.clustersAt(app.step)
    : [...levels.merges.keys()].filter((merge) => levels.formed(merge, app.step));
  const list = (entries) => h("div.list", { is: { stale: !app.current } }, entries);
  const moduleEntry = ({ merge, name }) => entry(app, merge, name, counted(levels.members[merge].length, "variable"));
  const collapse = () =>
    fold(
      app,
      merges.map((merge) => levels.members[merge]),
      true,
    );
  const size = [counted(graph.nodes.length, "variable"), graph.edges.length && counted(graph.edges.length, "edge")];
  if (!graph.serial) return null;
  return [
    h("div.title", null, h("b", null, graph.title || "Model"), h("small", null, size.filter(Boolean).join(", "))),
    graph.report &&
      h(
        "details.report",
        { open: graph.report.lines.length <= 8 },
        h("summary", null, graph.report.summary),
        graph.report.lines.map((line) => h("p", null, line)),
      ),
    app.status.warnings?.map((warning) => h("p.warning", { role: "note" }, warning)),
    !cut &&
      app.clusters.modules.length > 0 &&
      section("Modules: click one to see why", h("div.modules", null, list(app.clusters.modules.map(moduleEntry)))),
    observed.length > 0 &&
      section(
        "Observed",
        h(
          "div.chips",
          null,
          observed.map((node) => button(`${node.text} = ${node.observed}`, () => app.select([node.id]))),
        ),
      ),
    merges.length > 0 &&
      section(
        cut ? "Clusters at this γ, in bits" : "All clusters, in bits",
        h(
          "p.hint",
          null,
          "A cluster is a group of variables that share more than γ bits. Lower γ, and clusters merge.",
        ),
        list(merges.map((merge) => entry(app, merge, levels.merges[merge].label))),
      ),
    cut && merges.length > 0 && graph.part !== "overview" && button("Collapse these clusters", collapse),
    !cut && app.clusters.captions.map((caption) => h("p.hint", null, caption)),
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

/** @param {Store} app @param {number} merge @param {string} text @param {string} [aside] */
function entry(app, merge, text, aside) {
  const { levels } = app;
  const [members, { style, is }] = [levels.members[merge], levels.look(merge)];
  return h(
    "button.cluster",
    {
      key: merge,
      type: "button",
      title: levels.merges[merge].sentence,
      style,
      is: { ...is, hovered: app.hovered === members },
      ...app.linked(members),
      onclick() {
        app.set({ hovered: [] });
        app.select(members);
        app.focus(".aic-inspector button");
      },
    },
    h("i"),
    h("span", null, text),
    (aside || is.chance) && h("small", null, aside ?? "within chance"),
    h("b", null, levels.valueText(merge)),
  );
}
