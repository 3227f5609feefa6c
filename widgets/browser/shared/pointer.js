// The parts of the mouse's and the fingers' work that need no editor.

import { moveCamera, toDrawing, zoomCamera } from "./camera.js";
import { pageOf } from "./dom.js";

/** The pixels that the pointer must move before a press becomes a drag. */
export const DRAG_THRESHOLD = 4;

/** @typedef {import("./view.js").View} View */

/** What is under the pointer: a box, its rim or a bar, an edge, an outline or nothing. @param {View} app @param {MouseEvent} event */
export function hitBy(app, event) {
  const element = pageOf(app.root).elementFromPoint(event.clientX, event.clientY);
  const value = (name) =>
    (app.root.contains(element) && element.closest(`[data-${name}]`)?.getAttribute(`data-${name}`)) || null;
  const [node, state, edge, merge] = ["node", "state", "edge", "merge"].map(value);
  return {
    box: node && app.boxes.get(Number(node)),
    rim: node && element.closest(".aic-rim") !== null,
    state,
    edge: edge?.split(" ").map(Number),
    cluster: merge && app.current && app.levels.members[merge],
    point: toDrawing(app, event),
  };
}

/** Two fingers zoom and pan together, so that what is under each stays there. @param {View} app @param {PointerEvent} event */
export function followFingers(app, event) {
  const before = app.fingers.get(event.pointerId);
  const other = [...app.fingers].find(([id]) => id !== event.pointerId)?.[1];
  app.fingers.set(event.pointerId, event);
  if (!other) return;
  const apart = (finger) => Math.hypot(finger.clientX - other.clientX, finger.clientY - other.clientY) || 1;
  const middle = ({ clientX, clientY }) =>
    toDrawing(app, { clientX: (clientX + other.clientX) / 2, clientY: (clientY + other.clientY) / 2 });
  const held = middle(before);
  zoomCamera(app, apart(event) / apart(before), held);
  const now = middle(event);
  moveCamera(app, { x: app.camera.x + held.x - now.x, y: app.camera.y + held.y - now.y });
}

/**
 * Zoom about the pointer. Until the user has clicked the canvas, the wheel scrolls what is around it instead,
 * unless Ctrl is held. A trackpad's pinch comes with Ctrl.
 * @param {View} app @param {any} event @param {boolean} [always] There is nothing around the canvas to scroll.
 */
export function zoomByWheel(app, event, always = false) {
  if (!always && !event.ctrlKey && !event.metaKey && !event.currentTarget.matches(":focus")) return;
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
  zoomCamera(app, Math.exp(-pixels / (Math.abs(pixels) < 30 ? 100 : 500)), toDrawing(app, event));
}
