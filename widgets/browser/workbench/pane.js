// The side panel's place. It grows for a wide table, can be dragged, and in a narrow cell goes under the canvas.

import { leastCanvasWidths } from "../shared/camera.js";
import { clamp } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { isNarrow } from "../shared/panes.js";

/** A table widens the panel to this share of the widget at most, or less if the graph needs the room. */
const WIDEST_FOR_TABLE = 0.5;
/** To keep all its numbers in view, it may take this share, and the room of the canvas's buttons. Beyond that it scrolls. */
const WIDEST_FOR_NUMBERS = 0.6;
const NARROWEST_PANE = 260; // pixels, as are the next
const NARROWEST_CANVAS = 250;
const PADDING = 26;
const DOUBLE_CLICK = 400; // milliseconds, for which the page must not scroll from under the pointer

/** @typedef {import("./store.js").Store} Store */

/** @param {Store} app */
function usualWidth(app) {
  return Math.round(clamp((app.editor ? 0.34 : 0.3) * app.width, 300, 440));
}

/** The width of the canvas, with whatever the panel has taken from it for a table. @param {Store} app */
export function usualCanvasWidth(app) {
  const widened = !isNarrow(app) && !app.pane.dragged && !app.sideFolded && !app.presenting;
  return widened ? app.width - usualWidth(app) : app.size.width;
}

/** @param {Store} app */
export function paneWidth(app) {
  const { dragged, needed = 0, essential = 0 } = app.pane;
  if (isNarrow(app)) return app.width;
  const least = leastCanvasWidths(app, app.width - usualWidth(app));
  const forTable = Math.min(needed, app.width - least.usual, WIDEST_FOR_TABLE * app.width);
  const forNumbers = Math.min(needed, essential, app.width - least.utmost, WIDEST_FOR_NUMBERS * app.width);
  return Math.round(
    clamp(dragged ?? Math.max(usualWidth(app), forTable, forNumbers), NARROWEST_PANE, app.width - NARROWEST_CANVAS),
  );
}

/**
 * While rendering: ask for some width inside the panel, and learn how much there is.
 * The panel stays that wide while a table is on show, so that the canvas does not jump from table to table.
 * @param {Store} app @param {number} wanted @param {number} essential The least at which no number is out of view.
 */
export function paneRoom(app, wanted, essential) {
  app.pane.needed = Math.max(app.pane.needed ?? 0, Math.ceil(wanted) + PADDING);
  app.pane.essential = Math.ceil(essential) + PADDING;
  return paneWidth(app) - PADDING;
}

/** @param {Store} app @param {any} content */
export function pane(app, content) {
  if (app.selected.length !== 1 && !app.selectedEdge) app.pane.needed = 0;
  const resize = (dragged) => app.set({ pane: { ...app.pane, dragged } });
  const splitter = h("div.splitter", {
    role: "separator",
    tabindex: 0,
    title: "Drag to resize; double-click to fit the table",
    "aria-label": "Width of the side panel",
    "aria-orientation": "vertical",
    "aria-valuenow": paneWidth(app),
    onpointerdown: (event) => event.target.setPointerCapture(event.pointerId),
    onpointermove(event) {
      if (event.target.hasPointerCapture(event.pointerId))
        resize(app.root.getBoundingClientRect().right - event.clientX);
    },
    ondblclick: () => resize(undefined),
    onkeydown(event) {
      const step = { ArrowLeft: 40, ArrowRight: -40 }[event.key];
      if (step) resize(paneWidth(app) + step);
    },
  });
  return h("div.side", null, !isNarrow(app) && splitter, content);
}

/** After rendering: scroll to the table of a variable that was just selected, if it is under the canvas. @param {Store} app */
export function revealTable(app) {
  if (!app.pane.reveal || (app.selected.length === 1 && !app.find(".aic-scroller"))) return;
  app.pane.reveal = false;
  const scroll = () => app.naming || app.drag || app.find(".aic-scroller")?.scrollIntoView({ block: "nearest" });
  if (isNarrow(app) && app.selected.length === 1) setTimeout(scroll, DOUBLE_CLICK);
}
