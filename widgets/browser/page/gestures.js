// The mouse or the fingers on the page's canvas: drag to pan, click to select, and double-click to open a box.

import { cameraOf, moveCamera } from "../shared/camera.js";
import { isNarrow } from "../shared/panes.js";
import { DRAG_THRESHOLD, followFingers, hitBy, zoomByWheel } from "../shared/pointer.js";

/** @param {import("./page.js").Page} app */
export function pointerHandlers(app) {
  const idsAt = ({ box, cluster }) => (box ? app.idsIn(box) : cluster || []);
  const release = (event) => {
    app.fingers.delete(event.pointerId);
    app.set({ drag: null });
  };
  return {
    onpointerdown(event) {
      event.currentTarget.setPointerCapture(event.pointerId);
      if (event.pointerType === "touch") app.fingers.set(event.pointerId, event);
      app.presses = [app.presses.at(-1), hitBy(app, event)];
      app.set({ drag: app.fingers.size > 1 ? null : { start: event, camera: cameraOf(app), moving: false } });
    },
    onpointermove(event) {
      const { drag } = app;
      if (app.fingers.has(event.pointerId)) followFingers(app, event);
      if (!drag) {
        const hovered = idsAt(hitBy(app, event));
        return String(hovered) !== String(app.hovered) && app.set({ hovered });
      }
      const [dx, dy] = [event.clientX - drag.start.clientX, event.clientY - drag.start.clientY];
      const { x, y, zoom } = drag.camera;
      drag.moving ||= Math.hypot(dx, dy) >= DRAG_THRESHOLD;
      if (drag.moving) moveCamera(app, { x: x - dx / zoom, y: y - dy / zoom });
    },
    onpointerup(event) {
      if (app.drag && !app.drag.moving) app.select(idsAt(app.presses[1]));
      release(event);
    },
    onpointercancel: release,
    onpointerleave: () => app.set({ hovered: [] }),
    ondblclick() {
      const members = app.presses[0]?.box?.members;
      if (members) app.open(members, true);
    },
    onwheel: (event) => zoomByWheel(app, event, window.top === window && !isNarrow(app)),
  };
}
