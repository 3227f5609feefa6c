// The mouse, pen or fingers on the canvas.

import { cameraOf, moveCamera, toDrawing } from "../shared/camera.js";
import { DRAG_THRESHOLD, followFingers, hitBy, zoomByWheel } from "../shared/pointer.js";
import { addEdge, addVariable, commitMove, openBox, pickEnd, previewMove, startRename } from "./actions.js";

/** How far round a variable, in the drawing's units, a dropped edge adds no new one. */
const NEAR_MISS = 24;

/** @typedef {import("./store.js").Store} Store */

/** @param {Store} app */
export function pointerHandlers(app) {
  return {
    onpointerdown(event) {
      event.currentTarget.setPointerCapture(event.pointerId);
      if (event.pointerType === "touch") app.fingers.set(event.pointerId, event);
      if (app.fingers.size > 1) return abandonDrag(app);
      const hit = event.button ? {} : hitBy(app, event);
      const pans = event.button > 0 || (!event.shiftKey && (app.panning || event.pointerType === "touch"));
      const start = { x: event.clientX, y: event.clientY };
      app.presses = [app.presses.at(-1), hit];
      app.set({ drag: { ...hit, pans, start, camera: cameraOf(app), moving: event.button > 0 } });
    },
    onpointermove(event) {
      if (app.fingers.has(event.pointerId)) followFingers(app, event);
      if (app.drag) return continueDrag(app, event);
      const { box, cluster, point } = hitBy(app, event);
      const hovered = box ? app.idsIn(box) : cluster || [];
      if (app.link) app.set({ link: { ...app.link, to: point } });
      if (String(hovered) !== String(app.hovered)) app.set({ hovered });
    },
    onpointerup(event) {
      const { drag } = app;
      app.fingers.delete(event.pointerId);
      app.set({ drag: null });
      if (drag) (drag.moving ? finishDrag : click)(app, drag, event);
    },
    onpointercancel(event) {
      app.fingers.delete(event.pointerId);
      abandonDrag(app);
    },
    onpointerleave() {
      app.set({ hovered: [] });
    },
    oncontextmenu(event) {
      event.preventDefault();
      event.stopPropagation();
    },
    ondblclick() {
      const { box, state, cluster, point } = app.presses[0] ?? {}; // the first click may have resized the canvas
      app.set({ link: null });
      if (!point || state) return;
      if (box?.members) openBox(app, box);
      else if (!box && cluster && app.graph.large) app.open(cluster, false);
      else if (app.editable) box ? startRename(app, box.id) : addVariable(app, point);
    },
    onwheel: (event) => zoomByWheel(app, event),
  };
}

/** @param {Store} app */
function abandonDrag(app) {
  app.set({ drag: null, link: null, moved: new Map() });
}

/** @param {Store} app @param {PointerEvent} event */
function continueDrag(app, event) {
  const { drag } = app;
  const [dx, dy] = [event.clientX - drag.start.x, event.clientY - drag.start.y];
  if (!drag.moving && Math.hypot(dx, dy) < DRAG_THRESHOLD) return;
  drag.moving = true;
  const { x, y, zoom } = drag.camera;
  const movable = drag.box && app.graph.part !== "overview";
  if (!movable && drag.pans) return moveCamera(app, { x: x - dx / zoom, y: y - dy / zoom });
  if (!movable) return stretchBand(app, toDrawing(app, event));
  if ((drag.rim || app.link) && !drag.box.members) {
    const { box, point } = hitBy(app, event);
    return app.set({ link: { from: drag.box.id, to: point }, hovered: box ? [box.id] : [] });
  }
  const ids = app.selected.includes(drag.box.id) ? app.selected : app.idsIn(drag.box);
  drag.origins ??= ids.filter((id) => app.boxes.has(id)).map((id) => [id, app.moved.get(id) ?? app.nodes.get(id)]);
  previewMove(app, new Map(drag.origins.map(([id, from]) => [id, { x: from.x + dx / zoom, y: from.y + dy / zoom }])));
}

/** Light up the boxes that the rubber band touches. @param {Store} app @param {import("../shared/types.js").Point} to */
function stretchBand(app, to) {
  const from = app.drag.point;
  const [x, y] = [Math.min(from.x, to.x), Math.min(from.y, to.y)];
  const [width, height] = [Math.abs(to.x - from.x), Math.abs(to.y - from.y)];
  const touched = (box) =>
    Math.abs(box.x - x - width / 2) < (width + box.width) / 2 &&
    Math.abs(box.y - y - height / 2) < (height + box.height) / 2;
  app.drag.band = { x, y, width, height };
  app.set({ hovered: [...app.boxes].filter(([, box]) => touched(box)).map(([id]) => id) });
}

/** @param {Store} app @param {any} drag @param {PointerEvent} event */
function finishDrag(app, drag, event) {
  if (drag.band) return app.select([...new Set([...(event.shiftKey ? app.selected : []), ...app.hovered])]);
  if (drag.origins) return commitMove(app);
  if (!drag.box || !app.link) return;
  const { box, point } = hitBy(app, event);
  app.set({ link: null });
  if (box && box.id !== drag.box.id && !box.members) addEdge(app, drag.box.id, box.id);
  else if (!box && isEmptySpace(app, point, event)) addVariable(app, point, drag.box.id);
}

/**
 * Whether a drag ended on the canvas, and not so near a variable that it has only missed it.
 * @param {Store} app @param {import("../shared/types.js").Point} point @param {PointerEvent} event
 */
function isEmptySpace(app, { x, y }, { clientX, clientY }) {
  const { left, top, right, bottom } = app.find(".aic-canvas").getBoundingClientRect();
  const near = (box) =>
    Math.abs(box.x - x) < box.width / 2 + NEAR_MISS && Math.abs(box.y - y) < box.height / 2 + NEAR_MISS;
  return left < clientX && clientX < right && top < clientY && clientY < bottom && ![...app.boxes.values()].some(near);
}

/** @param {Store} app @param {any} hit @param {PointerEvent} event */
function click(app, { box, rim, state, edge, cluster }, event) {
  const toggle = event.shiftKey || event.ctrlKey || event.metaKey;
  if (box && !box.members && (app.link || (rim && !toggle))) return pickEnd(app, box.id);
  app.set({ link: null, cursor: box ? box.id : null });
  if (state && !toggle) app.command("observe", { node: box.id, state: Number(state) });
  else if (edge) app.set({ selected: [], selectedEdge: edge });
  else app.select(box ? app.idsIn(box) : cluster || [], toggle);
}
