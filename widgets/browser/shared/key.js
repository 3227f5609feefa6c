// The strip under the canvas: the way between the overview and the whole graph, and the key to the groups' tints.

import { button, counted } from "./controls.js";
import { h } from "./dom.js";
import { tintStyle } from "./nodes.js";

/** @typedef {import("./view.js").View} View */

/** @param {View} app @param {import("./labels.js").Labels} labels @param {string | null} [hint] It replaces the key. */
export function keyStrip(app, labels, hint) {
  const { part, opened, offersOverview, tooLargeForWhole } = app.graph;
  const unnamed = labels.boxes.length - labels.names.size;
  const ways = [
    offersOverview && button("Overview", () => app.open(null, true), { pressed: part === "overview" && !opened }),
    !tooLargeForWhole && button("Whole graph", () => app.open(null, false), { pressed: part === "whole" }),
  ];
  const aside = [
    part === "overview" && "Double-click a box to open it. Its bar shows the clusters.",
    app.graph.tree && part !== "overview" && app.graph.edges.length > 0 && "Edges in bits",
    unnamed > 0 && `Zoom in for ${counted(unnamed, "more name")}`,
  ].findLast(Boolean);
  return h(
    "div.strip",
    null,
    (offersOverview || part !== "whole") &&
      h("div.segments", { role: "group", "aria-label": "What the canvas shows" }, ways),
    opened && h("b.opened", { title: opened }, opened),
    hint ? h("div.coach", null, hint) : [part !== "overview" && key(app), aside && h("small", { title: aside }, aside)],
  );
}

/** The groups that have a variable on the canvas. @param {View} app */
function key(app) {
  const drawn = (id) => "x" in (app.nodes.get(id) ?? {});
  const entry = ({ name, members, tint }) =>
    h(
      "button.key-entry",
      { type: "button", title: `Group ${name}: ${counted(members.length, "variable")}`, ...app.linked(members) },
      swatch(tint),
      h("span", null, name),
    );
  const shown = app.groups.filter(({ members }) => members.some(drawn));
  return h("div.key", { role: "group", "aria-label": "Groups" }, shown.length > 0 && "Groups", shown.map(entry));
}

/** @param {import("./types.js").Tint} tint */
export function swatch(tint) {
  return h("i.swatch", { style: tintStyle(tint) });
}
