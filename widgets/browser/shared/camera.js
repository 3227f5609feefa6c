// Panning and zooming the canvas.

import { usualCanvasWidth } from "../workbench/pane.js";
import { clamp } from "./controls.js";

const LARGEST_FIT = 1.3;
const OUTLINE_ROOM = 38;

/** @typedef {import("../workbench/store.js").Store} Store */

/** Where the camera is. A fitted one follows the graph and the size of the canvas. @param {Store} app */
export function cameraOf(app) {
  const { camera, size, graph } = app;
  if (!camera.fitted) return camera;
  const drawn = [...graph.groups, ...graph.nodes.filter((node) => "x" in node)];
  if (!drawn.length) return { x: 0, y: 0, zoom: LARGEST_FIT };
  const span = (centre, extent) => {
    const ends = (boxes, room) =>
      boxes.flatMap((box) => [-1, 1].map((side) => box[centre] + side * (box[extent] / 2 + room)));
    const all = [...ends(drawn, OUTLINE_ROOM), ...ends(app.tags, 4)];
    return [Math.min(...all), Math.max(...all)];
  };
  const [[left, right], [top, bottom]] = [span("x", "width"), span("y", "height")];
  // Clear of the buttons on the right, and of any strips above and below.
  const above = graph.stretch || graph.large ? 36 : 4;
  const below = app.status.state !== "done" && app.current && app.levels.merges.length ? 52 : 4;
  const width = usualCanvasWidth(app);
  const zoom = Math.min((width - 44) / (right - left), (size.height - above - below) / (bottom - top), LARGEST_FIT);
  // A wide table slides over the picture, which moves only to keep that table's variable in sight.
  const centre = (left + right) / 2 + (18 - (width - size.width) / 2) / zoom;
  const chosen = app.nodes.get(app.selectedEdge?.[1] ?? app.selected[0]);
  const inSight =
    width > size.width + 1 && chosen?.width ? chosen.x + chosen.width / 2 + (60 - size.width / 2) / zoom : centre;
  return { x: Math.max(centre, inSight), y: (top + bottom) / 2 + (below - above) / 2 / zoom, zoom };
}

/** Hold the camera still, or move it. @param {Store} app @param {object} [changes] */
export function moveCamera(app, changes = {}) {
  app.set({ camera: { ...cameraOf(app), ...changes, fitted: false } });
}

/** @param {Store} app */
export function fitCamera(app) {
  app.set({ camera: { ...app.camera, fitted: true } });
}

/** @param {Store} app @param {number} factor @param {import("./types.js").Point} [about] The point that stays put. */
export function zoomCamera(app, factor, about) {
  const old = cameraOf(app);
  const { x, y } = about ?? old;
  const zoom = clamp(old.zoom * factor, Math.min(0.05, old.zoom), 4);
  moveCamera(app, { zoom, x: x + ((old.x - x) * old.zoom) / zoom, y: y + ((old.y - y) * old.zoom) / zoom });
}

/** Give the canvas a new size. The picture stays put, unless that hides the selection. @param {Store} app @param {Store["size"]} size */
export function resizeCanvas(app, size) {
  const { camera } = app;
  const chosen = app.selected.length === 1 && size.width < app.size.width && app.boxes.get(app.selected[0]);
  app.set({ size, camera: { ...camera, x: camera.x + (size.width - app.size.width) / 2 / camera.zoom } });
  if (chosen && !camera.fitted) reveal(app, chosen);
}

/** Pan to a box if it is out of sight. @param {Store} app @param {Partial<import("./types.js").Point>} box */
export function reveal(app, box) {
  const { x, y } = toScreen(app, box);
  if (x < 20 || y < 20 || x > app.size.width - 20 || y > app.size.height - 20) moveCamera(app, { x: box.x, y: box.y });
}

/** @param {Store} app @param {Partial<import("./types.js").Point>} point */
export function toScreen(app, point) {
  const { x, y, zoom } = cameraOf(app);
  return { x: (point.x - x) * zoom + app.size.width / 2, y: (point.y - y) * zoom + app.size.height / 2 };
}

/** The point of the drawing under the mouse. @param {Store} app @param {{clientX: number, clientY: number}} event */
export function toDrawing(app, event) {
  const frame = app.root.querySelector(".aic-canvas").getBoundingClientRect();
  const { x, y, zoom } = cameraOf(app);
  return {
    x: x + (event.clientX - frame.left - app.size.width / 2) / zoom,
    y: y + (event.clientY - frame.top - app.size.height / 2) / zoom,
  };
}
