// The panes round the canvas: when they are folded away, and the footer that folds them.

import { resizeCanvas } from "./camera.js";
import { button } from "./controls.js";
import { h } from "./dom.js";

/** Under this width, in pixels, the side panel goes below the canvas. */
const NARROW = 760;
/** Under this height of the window, in pixels, the canvas needs the lower pane's room for all but a small graph. */
const SHORT = 850;
const SMALL_GRAPH = 12;

/** @typedef {import("./view.js").View} View */

/** @param {View} app */
export function isNarrow(app) {
  return app.width < NARROW;
}

/** @param {View} app */
export function isLowerFolded(app) {
  const { nodes } = app.graph;
  const needsRoom = nodes.length > SMALL_GRAPH || nodes.some((node) => node.states);
  return app.presenting || (app.lowerFolded ?? (needsRoom && innerHeight < SHORT && !isNarrow(app)));
}

/** The classes of the grid that holds the canvas and the panes. @param {View} app */
export function paneClasses(app) {
  return {
    narrow: isNarrow(app),
    presenting: app.presenting,
    "side-folded": app.sideFolded || app.presenting,
    "lower-folded": isLowerFolded(app),
  };
}

/**
 * @param {View} app
 * @param {{names: string[], chosen: string, choose?: (name: string) => void}} tabs What the lower pane can show.
 * @param {...any} middle
 */
export function footer(app, { names, chosen, choose }, ...middle) {
  const folded = isLowerFolded(app);
  const tab = (name) => {
    const onclick = () => {
      choose?.(name);
      app.set({ lowerFolded: false });
    };
    return h("button.tab", { type: "button", role: "tab", "aria-selected": !folded && name === chosen, onclick }, name);
  };
  const fold = (pane, icon, isFolded, changes) =>
    button(`${isFolded ? "Show" : "Hide"} the ${pane}`, () => app.set(changes), { icon, bare: true });
  return h(
    "div.footer",
    null,
    h("div", { role: "tablist" }, names.map(tab)),
    middle,
    h(
      "div.folds",
      null,
      fold("lower pane", "lowerPane", folded, { lowerFolded: !folded }),
      fold("side panel", "sidePanel", app.sideFolded, { sideFolded: !app.sideFolded }),
    ),
  );
}

/** Follow the size of the canvas, once it has been drawn. @param {View} app @param {() => void} [resized] */
export function watchCanvasSize(app, resized) {
  const observer = new ResizeObserver(([{ contentRect }]) => {
    const size = { width: contentRect.width, height: contentRect.height };
    const resize = () => {
      app.set({ width: app.root.clientWidth });
      resizeCanvas(app, size);
      resized?.();
    };
    if (size.width) requestAnimationFrame(resize); // Drawing at once could resize it again within this frame.
  });
  app.scheduled.then(() => observer.observe(app.find(".aic-viewport")));
  return observer;
}
