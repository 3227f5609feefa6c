// The graph with the outlines of its clusters, and the buttons over it.

import { cameraOf, fitCamera, zoomCamera } from "../shared/camera.js";
import { button, counted } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { edges, linkPreview } from "../shared/edges.js";
import { nodes } from "../shared/nodes.js";
import { context } from "./context.js";
import { pointerHandlers } from "./gestures.js";
import { canvasKey } from "./keys.js";
import { namingField } from "./naming.js";
import { notices, progress } from "./notices.js";

/** @typedef {import("./store.js").Store} Store */

/** @param {Store} app */
export function stage(app) {
  const { x, y, zoom } = cameraOf(app);
  const { boxes, size, panning } = app;
  const stale = !app.current || app.moved.size > 0;
  const cursor = boxes.get(app.cursor);
  return h(
    "div.stage",
    null,
    h(
      "svg.canvas",
      {
        tabindex: 0,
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
      h(
        "g",
        { transform: `translate(${size.width / 2} ${size.height / 2}) scale(${zoom}) translate(${-x} ${-y})` },
        h("g.outlines", { "data-revision": app.clusters.revision, is: { stale } }, app.aligned && outlines(app)),
        h("g.edges", null, edges(app, boxes)),
        linkPreview(app, boxes),
        h(
          "g.tags",
          { is: { stale } },
          app.tags.filter((each) => !app.cut || each.merge === null).map((each) => tag(app, each)),
        ),
        nodes(app, boxes),
        app.drag?.band && h("rect.rubber-band", app.drag.band),
      ),
    ),
    h("div.spoken", { "aria-live": "polite" }, cursor?.text ?? cursor?.label),
    coach(app),
    namingField(app),
    h(
      "div.corner",
      null,
      button("Zoom in", () => zoomCamera(app, 1.4), { icon: "plus", bare: true }),
      button("Zoom out", () => zoomCamera(app, 1 / 1.4), { icon: "minus", bare: true }),
      button("Fit to view", () => fitCamera(app), { icon: "fit", bare: true }),
      button("Drag to pan", () => app.set({ panning: !panning }), { icon: "hand", bare: true, pressed: panning }),
      app.editor &&
        app.graph.part === "whole" &&
        button("Automatic layout", () => app.command("layout"), { icon: "layout", bare: true }),
    ),
    h("div.overlay", null, context(app), notices(app)),
    progress(app),
  );
}

/** Nested outlines where all of them fit, and otherwise one for each cluster at the slider. @param {Store} app */
function outlines(app) {
  const { clusters, cuts, levels, step } = app;
  const outermost = new Set(levels.clustersAt(step));
  const modules = new Set(app.cut ? [] : clusters.modules.map(({ merge }) => merge));
  const [hovered, selected] = [levels.mergeOf(app.hovered), levels.mergeOf(app.selected)];
  const shown =
    app.cut && clusters.selective && cuts
      ? cuts.filter(({ merge }) => outermost.has(merge))
      : clusters.nested.filter(({ merge }) => levels.formed(merge, step));
  const pointedAt = (cuts ?? []).filter(
    ({ merge }) => (merge === hovered || merge === selected) && !shown.some((each) => each.merge === merge),
  );
  const shape = ({ merge, path }, ghost) => {
    const { style, is } = levels.look(merge);
    return h(
      ghost ? "path.ghost" : "path.outline",
      {
        key: merge,
        d: path,
        "data-merge": ghost ? null : merge,
        style,
        is: { ...is, module: modules.has(merge), lit: merge === hovered || merge === selected },
      },
      h("title", null, levels.merges[merge].sentence),
    );
  };
  return [shown.map((each) => shape(each, false)), pointedAt.map((each) => shape(each, true))];
}

/** @param {Store} app @param {import("../shared/types.js").Tag} tag */
function tag(app, { text, x, y, width, height, merge, leader }) {
  return h(
    "g.tag",
    { "data-merge": merge, style: merge !== null && app.levels.look(merge).style },
    leader && h("path", { d: leader }),
    h("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: height / 2 }),
    h("text", { x, y }, text),
  );
}

/** What is coming, or what to do next, for someone who has never seen the canvas. @param {Store} app */
function coach(app) {
  const { nodes: variables, edges: links, serial } = app.graph;
  const { title, size } = app.model.get("_opening");
  if (app.status.state === "failed") return null;
  if (!serial && size) {
    return h("div.welcome", null, h("b", null, title || "Model"), `Laying out ${counted(size, "variable")}…`);
  }
  if (!serial || app.behind) return h("div.coach.late", { key: "late" }, "Drawing…");
  if (!app.editable) return null;
  if (!variables.length) {
    return h("div.welcome", null, h("b", null, "Double-click to add a variable"), "or pick a model from Examples");
  }
  let hint = null;
  if (app.naming?.added) hint = "Type its name, then press Enter";
  else if (app.link)
    hint = app.link.from === null ? "Click where the edge starts" : "Now pick the other end, or press Escape";
  else if (variables.length === 1) hint = "Double-click again to add a second variable";
  else if (!links.length) hint = "Drag from the rim of one variable to another to connect them";
  return hint && h("div.coach", null, hint);
}
