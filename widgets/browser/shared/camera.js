// Panning and zooming the canvas.

import { clamp } from "./controls.js";

const LARGEST_FIT = 1.3;
const LARGEST_FIT_PRESENTING = 2.6;
/** At this zoom a label has 10 pixels. A little under it, the labels keep that size and still have room. */
const READABLE_ZOOM = 10 / 14;
const TOLERABLE_SHRINKING = 0.88;
const MANY_BOXES = 24;

/** The pixels on the right of the canvas that its buttons take. */
export const BUTTONS_WIDTH = 40;
const SIDE_MARGINS = 8;
const TOP_ROW_HEIGHT = 36;

/** @typedef {import("./view.js").View} View @typedef {import("./types.js").Point} Point */

/** Where the camera is. A fitted one follows the graph and the size of the canvas. @param {View} app */
export function cameraOf(app) {
  return app.camera.fitted ? fittedCamera(app, app.size.width) : app.camera;
}

/** The camera that shows the whole picture on a canvas of this width. @param {View} app @param {number} canvasWidth */
function fittedCamera(app, canvasWidth) {
  return cameraClearOfButtons(app, canvasWidth, buttonsAreOnTop(app, canvasWidth));
}

/**
 * The buttons stand to the right of the picture. They lie above it where it is too small without their room.
 * @param {View} app @param {number} canvasWidth
 */
export function buttonsAreOnTop(app, canvasWidth) {
  if (!topIsFree(app)) return false;
  const [beside, below] = [false, true].map((onTop) => cameraClearOfButtons(app, canvasWidth, onTop).zoom);
  return beside < TOLERABLE_SHRINKING * READABLE_ZOOM && below > beside;
}

/** @param {View} app @param {number} canvasWidth @param {boolean} onTop Where the buttons are. */
function cameraClearOfButtons(app, canvasWidth, onTop) {
  const largest = app.presenting ? LARGEST_FIT_PRESENTING : LARGEST_FIT;
  const bounds = boundsOf(app);
  if (!bounds) return { x: 0, y: 0, zoom: largest };
  const { left, right, top, bottom } = bounds;
  const above = onTop || needsPillRoom(app) ? TOP_ROW_HEIGHT : 0;
  const beside = onTop ? 0 : BUTTONS_WIDTH;
  const [width, height] = [canvasWidth - beside - SIDE_MARGINS, app.size.height - above - 6];
  const zoom = clamp(Math.min(width / (right - left), height / (bottom - top)), 1e-6, largest);
  return { x: (left + right + beside / zoom) / 2, y: (top + bottom - above / zoom) / 2, zoom };
}

/**
 * How narrow a canvas may become before the picture on it is crushed: with the buttons in their usual place, and
 * with them wherever they leave it most room.
 * @param {View} app @param {number} usualWidth
 */
export function leastCanvasWidths(app, usualWidth) {
  const bounds = boundsOf(app);
  if (!bounds) return { usual: 0, utmost: 0 };
  const zoom = TOLERABLE_SHRINKING * Math.min(fittedCamera(app, usualWidth).zoom, READABLE_ZOOM);
  const picture = Math.ceil(zoom * (bounds.right - bounds.left)) + SIDE_MARGINS;
  return { usual: picture + BUTTONS_WIDTH, utmost: topIsFree(app) ? picture : picture + BUTTONS_WIDTH };
}

/** Whether nothing else may need the row at the top of the canvas. @param {View} app */
function topIsFree(app) {
  return !app.presenting && !app.clusters.folds.length && !needsPillRoom(app);
}

/** The sides of the picture, with room for its outlines, or null if it is empty. @param {View} app */
function boundsOf(app) {
  const drawn = drawnBoxes(app);
  if (!drawn.length) return null;
  // A small graph has all its outlines, a larger one only a few levels of them, and an overview of groups has none.
  const outlineRoom = app.clustersOnBoxes ? 4 : drawn.length > MANY_BOXES ? 22 : 38;
  // The bits on a tree's edges lie between its boxes. Leaving them out keeps the camera still while they are hidden.
  const names = app.tags.filter((tag) => tag.width > 0);
  const span = (centre, extent) => {
    const ends = (boxes, room) =>
      boxes.flatMap((box) => [-1, 1].map((side) => box[centre] + side * (box[extent] / 2 + room)));
    const all = [...ends(drawn, outlineRoom), ...ends(names, 4)];
    return [Math.min(...all), Math.max(...all)];
  };
  const [[left, right], [top, bottom]] = [span("x", "width"), span("y", "height")];
  return { left, right, top, bottom };
}

/**
 * Whether evidence or a question is named over the canvas. Belief bars reserve that room in advance, so that the
 * picture does not move from under the pointer when a bar is clicked.
 * @param {View} app
 */
function needsPillRoom(app) {
  return app.graph.nodes.some(
    (node) => node.states || node.role !== "clustered" || "observed" in node || "setting" in node,
  );
}

/** @param {View} app */
function drawnBoxes({ graph }) {
  return [...graph.overviewBoxes, ...graph.nodes.filter((node) => "x" in node)];
}

/** Hold the camera still, or move it. @param {View} app @param {object} [changes] */
export function moveCamera(app, changes = {}) {
  app.set({ camera: { ...cameraOf(app), ...changes, fitted: false } });
}

/** @param {View} app */
export function fitCamera(app) {
  app.set({ camera: { ...app.camera, fitted: true } });
}

/** @param {View} app @param {number} factor @param {Point} [about] The point that stays put. */
export function zoomCamera(app, factor, about) {
  const old = cameraOf(app);
  const { x, y } = about ?? old;
  const zoom = clamp(old.zoom * factor, Math.min(0.05, old.zoom), 4);
  moveCamera(app, { zoom, x: x + ((old.x - x) * old.zoom) / zoom, y: y + ((old.y - y) * old.zoom) / zoom });
}

/**
 * Give the canvas a new size. The picture stays put, unless that would crop a graph that was wholly in view, or
 * hide the selected variable.
 * @param {View} app @param {View["size"]} size
 */
export function resizeCanvas(app, size) {
  const { camera, size: old } = app;
  const allInView = () => drawnBoxes(app).every((box) => inView(app, box));
  const wasWhole = !camera.fitted && allInView();
  const x = camera.x + (size.width - old.width) / 2 / camera.zoom;
  const y = camera.y + (size.height - old.height) / 2 / camera.zoom;
  app.set({ size, camera: { ...camera, x, y } });
  if (camera.fitted) return;
  const chosen = app.selected.length === 1 && size.width < old.width && app.boxes.get(app.selected[0]);
  if (wasWhole && !allInView()) fitCamera(app);
  else if (chosen) reveal(app, chosen);
}

/** Whether all of a box is on the canvas. @param {View} app @param {import("./types.js").Box} box */
function inView(app, box) {
  const { x, y } = toScreen(app, box);
  const [across, down] = [box.width, box.height].map((extent) => (extent * app.camera.zoom) / 2);
  return x >= across && y >= down && x <= app.size.width - across && y <= app.size.height - down;
}

/** Pan to a box if it is out of sight. @param {View} app @param {Partial<Point>} box */
export function reveal(app, box) {
  const { x, y } = toScreen(app, box);
  if (x < 20 || y < 20 || x > app.size.width - 20 || y > app.size.height - 20) moveCamera(app, { x: box.x, y: box.y });
}

/** @param {View} app @param {Partial<Point>} point */
export function toScreen(app, point) {
  const { x, y, zoom } = cameraOf(app);
  return { x: (point.x - x) * zoom + app.size.width / 2, y: (point.y - y) * zoom + app.size.height / 2 };
}

/** The point of the drawing under the mouse. @param {View} app @param {{clientX: number, clientY: number}} event */
export function toDrawing(app, event) {
  const frame = app.find(".aic-canvas").getBoundingClientRect();
  const { x, y, zoom } = cameraOf(app);
  return {
    x: x + (event.clientX - frame.left - app.size.width / 2) / zoom,
    y: y + (event.clientY - frame.top - app.size.height / 2) / zoom,
  };
}
