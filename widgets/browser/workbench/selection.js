// The side panel for several selected variables, which may be a cluster, a group, both or neither.

import { button, problemText } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { explanation, identify } from "../shared/lists.js";
import { fold } from "./actions.js";
import { distributions, sharedMeasures } from "./measures.js";
import { questionEditor } from "./question.js";
import { sharedStateEditor } from "./states.js";

/** The MMI of more variables than this can be as slow as the exact search, unless the hierarchy has proved it. */
const MOST_MEASURED = 12;

/** @typedef {import("./store.js").Store} Store */

/** @param {Store} app @param {number[]} ids @param {(title: any) => any} titleBar */
export function selectionPanel(app, ids, titleBar) {
  const { merge, group, title, standing } = identify(app, ids);
  const folded = app.clusters.folds.some((each) => each.merge === merge);
  const named = merge >= 0 || Boolean(group);
  const box = app.graph.overviewBoxes.find(
    ({ members }) => members.length === ids.length && ids.every((id) => members.includes(id)),
  );
  // A group is a reading aid, so it is not shown with a γ unless it is a cluster too.
  const measured = merge >= 0 ? app.levels.merges[merge].exact || ids.length <= MOST_MEASURED : !group && !box;
  return [
    titleBar(h("b", null, title)),
    named &&
      h(
        "div.chips",
        null,
        standing && h("small", null, standing),
        ids.length < app.boxes.size &&
          button(`Open the ${merge >= 0 ? "cluster" : "group"}`, () => app.open(ids, true), { title: "Show it alone" }),
        merge >= 0 &&
          app.graph.part !== "overview" &&
          button(folded ? "Expand the cluster" : "Collapse the cluster", () => fold(app, [ids], !folded)),
      ),
    !named && box && button("Open the box", () => app.open(box.members, true)),
    measured && sharedMeasures(app, ids),
    sharedStateEditor(app, ids),
    named && askedExplanation(app, ids),
    questionEditor(app, ids),
    h("section", { key: "distribution" }, distributions(app, ids)),
  ];
}

/** @param {Store} app @param {number[]} nodes */
function askedExplanation(app, nodes) {
  const { result, error, fresh } = app.kernel.answer("explain", { nodes }, app.clusters.result);
  if (error) return h("div.error", null, problemText(error));
  return result
    ? explanation(app, result, nodes.length, !fresh)
    : h("p.hint", null, "Working out why it holds together…");
}
