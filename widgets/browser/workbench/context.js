// The pills over the canvas that name the evidence and the question under which it is clustered.

import { brief, button, counted } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { fold } from "./actions.js";
import { beliefs } from "./bars.js";

/** @typedef {import("./store.js").Store} Store */

/** @param {Store} app */
export function context(app) {
  const folds = app.current ? app.clusters.folds.length : 0;
  return h(
    "div.context",
    null,
    evidence(app),
    question(app),
    folds > 0 && button(`Expand ${counted(folds, "cluster")}`, () => fold(app, null, false)),
  );
}

/** @param {Store} app */
function evidence(app) {
  const count = app.graph.nodes.filter((node) => "observed" in node).length;
  const { result, error, fresh } = beliefs(app);
  const probability = fresh && result?.evidence != null ? powerOfTen(result.evidence) : error ? "?" : "…";
  return [
    count > 0 &&
      h(
        "div.pill.evidence",
        null,
        h("span", null, `${count} observed, `, h("b", null, `P(evidence) = ${probability}`)),
        app.editor &&
          button("Clear the observations", () => app.command("clear_evidence"), { icon: "close", bare: true }),
      ),
    error && h("div.pill", { title: error.message }, "The distributions are out of reach"),
  ];
}

/** A probability from its logarithm, since that of much evidence is below the smallest float. @param {number} exponent */
function powerOfTen(exponent) {
  if (exponent > -4) return brief(10 ** exponent);
  return `${brief(10 ** (exponent - Math.floor(exponent)))}e${brief(Math.floor(exponent))}`;
}

/** @param {Store} app */
function question(app) {
  const some = (what, test) => {
    const found = app.graph.nodes.filter(test);
    return found.length > 0 && `${found.length > 1 ? found.length : found[0].text} ${what}`;
  };
  const parts = [
    some("summed out", (node) => node.role === "hidden"),
    some("given", (node) => node.role === "given"),
    some("set", (node) => "setting" in node),
  ].filter(Boolean);
  return (
    parts.length > 0 &&
    h(
      "div.pill.question",
      null,
      h("span", null, parts.join(", ")),
      app.editor &&
        button("Cluster the whole model again", () => app.command("clear_question"), { icon: "close", bare: true }),
    )
  );
}
