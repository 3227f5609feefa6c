// The widget's canvas: the shared picture, with belief bars and all that editing adds to it.

import { button, counted } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { straightEdge } from "../shared/edges.js";
import { rect } from "../shared/nodes.js";
import { picture } from "../shared/picture.js";
import { beliefBars, beliefs } from "./bars.js";
import { context } from "./context.js";
import { pointerHandlers } from "./gestures.js";
import { canvasKey } from "./keys.js";
import { namingField } from "./naming.js";
import { restoreOffer } from "./saving.js";
import { unfinishedRows } from "./typed-rows.js";

/** The width of the band round a variable from which edges are dragged. */
const RIM = 9;

/** @typedef {import("./store.js").Store} Store @typedef {import("../shared/types.js").Box} Box */

/** @param {Store} app */
export function canvas(app) {
  const { boxes, panning } = app;
  const cursor = boxes.get(app.cursor);
  return picture(app, {
    props: {
      role: "application",
      "aria-label": "Graph. Arrow keys go from variable to variable; the Help button lists the other keys.",
      is: {
        stale: app.behind && !app.moved.size,
        linking: app.link,
        dragging: app.drag?.moving && !app.drag.band,
        panning,
      },
      onkeydown: (event) => canvasKey(app, event),
      ...pointerHandlers(app),
    },
    decorate: (labels) => decorator(app, boxes, labels),
    drawn: [linkPreview(app, boxes), app.drag?.band && h("rect.rubber-band", app.drag.band)],
    buttons: [
      button("Drag to pan", () => app.set({ panning: !panning }), { icon: "hand", bare: true, pressed: panning }),
      app.editor &&
        app.graph.part === "whole" &&
        button("Automatic layout", () => app.command("layout"), { icon: "layout", bare: true }),
    ],
    overlay: [
      h("div.spoken", { "aria-live": "polite" }, cursor?.text ?? cursor?.label),
      welcome(app),
      namingField(app),
      context(app),
    ],
    hint: nextStep(app),
  });
}

/**
 * @param {Store} app @param {Map<number, Box>} boxes @param {import("../shared/labels.js").Labels} labels
 * @returns {import("../shared/nodes.js").Decorate}
 */
function decorator(app, boxes, labels) {
  const unfinished = new Set([...unfinishedRows(app).keys()].map((id) => boxes.get(id)?.id));
  const { result, fresh } = beliefs(app);
  return (box) => ({
    is: {
      waiting: box.states && !fresh,
      "link-start": app.link?.from === box.id,
      naming: app.naming?.id === box.id && !box.states && (app.naming.typed || !app.naming.added),
    },
    under: app.editable && !box.members && rim(box.states ? box : (labels.names.get(box) ?? box)),
    over: [
      box.states && beliefBars(app, box, result?.variables[box.id], labels),
      unfinished.has(box.id) && unfinishedMark(box),
    ],
  });
}

/** What edges are dragged from. @param {Partial<import("../shared/types.js").Rect>} box */
function rim(box) {
  const handle = box.width / 2 + RIM;
  return h(
    "g.rim",
    null,
    rect(box, "band", RIM),
    h("circle.handle", { cx: handle, r: 7 }),
    h("path.cross", { d: `M${handle - 3.5} 0h7M${handle + 0.5} -3l3 3-3 3` }),
  );
}

/** @param {Box} box */
function unfinishedMark(box) {
  return h(
    "g.unfinished",
    { transform: `translate(${box.width / 2 - 2} ${2 - box.height / 2})` },
    h("title", null, "A row of its table is unfinished, so the old numbers are still in force"),
    h("circle", { r: 8 }),
    h("path", { d: "M0 -4v4.5M0 3.8v.1" }),
  );
}

/** The edge that is being drawn. @param {Store} app @param {Map<number, Box>} boxes */
function linkPreview(app, boxes) {
  const from = boxes.get(app.link?.from);
  const to =
    boxes.get(app.hovered[0]) ?? (app.link?.to ? { ...app.link.to, width: 0, height: 0 } : boxes.get(app.cursor));
  if (!from || !to || from === to) return null;
  const { path, head } = straightEdge(from, to, app.graph.directed);
  return h("g.preview", null, h("path.line", { d: path }), head && h("path.head", { d: head }));
}

/** What an empty canvas says: that a model is coming, or how to start one. @param {Store} app */
function welcome(app) {
  const { title, size } = app.model.get("_opening");
  const words = (first, second) => h("div.welcome", null, h("b", null, first), second, restoreOffer(app));
  if (app.status.state === "failed" || app.graph.nodes.length) return null;
  if (!app.graph.serial) return size > 0 && words(title || "Model", `Laying out ${counted(size, "variable")}…`);
  return !app.behind && app.editable && words("Double-click to add a variable", "or pick a model from Examples");
}

/** What to do next, for someone who has never seen the canvas. @param {Store} app */
function nextStep(app) {
  const { nodes, edges, tree } = app.graph;
  if (!app.editable || !nodes.length) return null;
  if (app.naming?.added) return "Type its name, then press Enter";
  if (app.link)
    return app.link.from === null ? "Click where the edge starts" : "Now pick the other end, or press Escape";
  if (tree && edges.length < 2) return "Drag from a rim to empty space to add a neighbour";
  if (nodes.length === 1) return "Double-click again to add a second variable";
  return edges.length ? null : "Drag from the rim of one variable to another to connect them";
}
