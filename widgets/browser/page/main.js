// The exported page. It draws with the widget's components, from data that aic_graph/page/content.py has put into it.

import { button, counted } from "../shared/controls.js";
import { dendrogram, followSelection } from "../shared/dendrogram.js";
import { h, patch } from "../shared/dom.js";
import { findField } from "../shared/find.js";
import { explanation, identify, lists } from "../shared/lists.js";
import { footer, isLowerFolded, paneClasses, watchCanvasSize } from "../shared/panes.js";
import { picture } from "../shared/picture.js";
import { listenWhilePresenting, presentButton } from "../shared/present.js";
import { slider } from "../shared/slider.js";
import { pointerHandlers } from "./gestures.js";
import { Page } from "./page.js";

/** @param {Page} app */
function draw(app) {
  const header = h(
    "div.toolbar",
    null,
    h("h1", null, app.data.title),
    h("div.finish", null, findField(app), presentButton(app)),
  );
  const props = { role: "img", "aria-label": "The graph, with outlines round its clusters", is: { panning: true } };
  const body = h(
    "div.body",
    { is: paneClasses(app) },
    picture(app, { props: { ...props, ...pointerHandlers(app) } }),
    slider(app),
    h("div.lower", null, !isLowerFolded(app) && h("div.panel", { tabindex: 0 }, dendrogram(app))),
    h("div.side", null, sidePanel(app)),
    footer(app, { names: ["Dendrogram"], chosen: "Dendrogram" }),
  );
  patch(app.root, app.presenting ? [body] : [header, body]);
  followSelection(app);
}

/** @param {Page} app */
function sidePanel(app) {
  const content = app.selected.length
    ? selection(app, app.selected)
    : [
        h("p.summary", null, app.data.summary),
        app.clusters.caveats.map((caveat) => h("p.warning", { role: "note" }, caveat)),
        lists(app),
      ];
  return h("div.inspector", { key: String(app.selected), role: "region", "aria-label": "Details" }, content);
}

/** @param {Page} app @param {number[]} ids */
function selection(app, ids) {
  const titleBar = (title) =>
    h(
      "div.title",
      null,
      h("b", null, title),
      button("Back to the clusters", () => app.select([]), { icon: "close", bare: true }),
    );
  if (ids.length === 1) return [titleBar(app.textOf(ids[0])), variable(app, app.nodes.get(ids[0]))];
  const { merge, group, title, standing } = identify(app, ids);
  const found = app.data.explanations[merge] ?? group?.explanation;
  return [
    titleBar(title),
    standing && h("small", null, standing),
    app.canOpen(ids) && button(`Open the ${group ? "group" : "box"}`, () => app.open(ids, true)),
    found ? explanation(app, found, ids.length) : h("p", null, ids.map((id) => app.textOf(id)).join(", ")),
  ];
}

/** A variable's name and comment, with the way to its group and to the first cluster that it joins. */
function variable(
  /** @type {Page} */ app,
  /** @type {import("../shared/types.js").Box} */ { id, name, text, comment },
) {
  const { levels } = app;
  const group = app.groupOf.get(id);
  const first = levels.merges.findIndex((merge) => merge.variables.includes(id));
  const size = first >= 0 && counted(levels.members[first].length, "variable");
  return [
    text !== name && h("p", null, name),
    comment && h("p.hint", null, comment),
    first >= 0 && [
      h("p", null, levels.merges[first].sentence),
      button(`Its first cluster: ${size}`, () => app.select(levels.members[first])),
    ],
    group && button(`Its group: ${group.name}`, () => app.select(group.members)),
  ];
}

const app = new Page(JSON.parse(document.getElementById("data").textContent), document.querySelector("main"), draw);
listenWhilePresenting(app);
watchCanvasSize(app);
