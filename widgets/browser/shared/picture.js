// The canvas: the graph with the outlines of its clusters, the buttons over it, and the key under it.

import { buttonsAreOnTop, cameraOf, fitCamera, zoomCamera } from "./camera.js";
import { button } from "./controls.js";
import { h } from "./dom.js";
import { edges } from "./edges.js";
import { keyStrip } from "./key.js";
import { placeLabels } from "./labels.js";
import { lines, nodes, plate } from "./nodes.js";
import { presentButton } from "./present.js";

/** @typedef {import("./view.js").View} View */

/**
 * @param {View} app
 * @param {object} parts What differs between the widget and the page.
 * @param {Record<string, any>} parts.props The attributes and handlers of the SVG element.
 * @param {(labels: import("./labels.js").Labels) => import("./nodes.js").Decorate} [parts.decorate]
 * @param {any} [parts.drawn] More shapes, in the coordinates of the drawing.
 * @param {any} [parts.buttons] More buttons for the corner.
 * @param {any} [parts.overlay] HTML to lay over the canvas.
 * @param {string | null} [parts.hint] Words to show in place of the key.
 */
export function picture(app, { props, decorate, drawn, buttons, overlay, hint }) {
  const { x, y, zoom } = cameraOf(app);
  const { boxes, size } = app;
  const labels = placeLabels(app, boxes, { x, y, zoom });
  const stale = !app.current || app.moved.size > 0;
  const onBoxes = app.clustersOnBoxes;
  const clusters = h(
    "g.outlines",
    { "data-revision": app.clusters.revision, is: { stale, "on-boxes": onBoxes } },
    app.aligned && outlines(app),
  );
  const drawing = h(
    "g",
    { transform: `translate(${size.width / 2} ${size.height / 2}) scale(${zoom}) translate(${-x} ${-y})` },
    !onBoxes && clusters,
    h("g.edges", null, edges(app, boxes)),
    h(
      "g.tags",
      { is: { stale } },
      labels.tags.map(({ tag, label }) => tagShape(app, tag, label)),
    ),
    nodes(app, boxes, labels, decorate?.(labels)),
    onBoxes && clusters,
    drawn,
  );
  const corner = app.presenting
    ? presentButton(app)
    : [
        button("Zoom in", () => zoomCamera(app, 1.4), { icon: "plus", bare: true }),
        button("Zoom out", () => zoomCamera(app, 1 / 1.4), { icon: "minus", bare: true }),
        button("Fit to view", () => fitCamera(app), { icon: "fit", bare: true }),
        buttons,
      ];
  return h(
    "div.picture",
    null,
    h(
      "div.viewport",
      null,
      h("svg.canvas", { tabindex: 0, ...props }, drawing),
      h("div.corner", { is: { "on-top": buttonsAreOnTop(app, size.width) } }, corner),
      overlay,
    ),
    !app.presenting && keyStrip(app, labels, hint),
  );
}

/** Nested outlines where all of them fit, and otherwise one for each cluster at the slider. @param {View} app */
function outlines(app) {
  const { clusters, cuts, levels, step } = app;
  const outermost = new Set(levels.clustersAt(step));
  const modules = new Set(app.cut ? [] : clusters.modules.map(({ merge }) => merge));
  const [hovered, selected] = [levels.mergeOf(app.hovered), levels.mergeOf(app.selected)];
  const shown =
    app.cut && clusters.selective && cuts
      ? cuts.filter(({ merge }) => outermost.has(merge))
      : clusters.nested.filter(({ merge }) => levels.formed(merge, step));
  // A cluster that the user points at in another panel is traced, even if it has no outline at this γ.
  const pointedAt = (cuts ?? []).filter(
    ({ merge }) => (merge === hovered || merge === selected) && !shown.some((each) => each.merge === merge),
  );
  const shape = ({ merge, path }, traced) => {
    const { style, is } = levels.look(merge);
    return h(
      traced ? "path.trace" : "path.outline",
      {
        key: merge,
        d: path,
        "data-merge": traced ? null : merge,
        style,
        is: { ...is, module: modules.has(merge), lit: merge === hovered || merge === selected },
      },
      h("title", null, levels.merges[merge].sentence),
    );
  };
  return [shown.map((each) => shape(each, false)), pointedAt.map((each) => shape(each, true))];
}

/** @param {View} app @param {import("./types.js").Tag} tag @param {import("./labels.js").Label} label */
function tagShape(app, { merge, leader }, label) {
  const origin = { x: 0, y: 0 };
  return h(
    "g.tag",
    { "data-merge": merge, style: merge !== null && app.levels.look(merge).style },
    leader && h("path", { d: leader }),
    plate(label, origin, "pill-shape", 0.6 * label.size),
    lines(label, origin),
  );
}
