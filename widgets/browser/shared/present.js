// Presenting: only the graph, the slider and its sentence, in large type on the whole screen.

import { fitCamera } from "./camera.js";
import { button } from "./controls.js";
import { pageOf } from "./dom.js";
import { stepBy } from "./slider.js";

/** A clicker sends Page Up and Page Down, or the arrows. */
const STEPS = {
  ArrowRight: 1,
  ArrowDown: 1,
  PageDown: 1,
  " ": 1,
  End: Infinity,
  ArrowLeft: -1,
  ArrowUp: -1,
  PageUp: -1,
  Home: -Infinity,
};

/** @typedef {import("./view.js").View} View */

/** @param {View} app */
export function presentButton(app) {
  if (app.presenting) return button("Stop presenting", () => present(app, false), { icon: "close", bare: true });
  const title =
    "Show only the graph, the slider and the sentence. The arrow keys or a clicker step through the merges.";
  return button("Present", () => present(app, true), { icon: "present", bare: true, title: `Present. ${title}` });
}

/** @param {View} app @param {boolean} presenting */
function present(app, presenting) {
  app.set({ presenting, selected: [], selectedEdge: null, cursor: null });
  fitCamera(app);
  app.focus(".aic-canvas");
  // A host may refuse the full screen. The presentation then stays in its place on the page.
  if (presenting) app.root.requestFullscreen?.().catch(() => {});
  else if (pageOf(app.root).fullscreenElement === app.root) document.exitFullscreen();
}

/** Take the keys of a presentation before any control hears them, and end it with the full screen. @param {View} app */
export function listenWhilePresenting(app) {
  const onkeydown = (/** @type {KeyboardEvent} */ event) => {
    if (!app.presenting || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Escape") present(app, false);
    else if (event.key in STEPS) stepBy(app, STEPS[event.key]);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  app.root.addEventListener("keydown", onkeydown, { capture: true });
  app.root.addEventListener("fullscreenchange", () => {
    if (app.presenting && !document.fullscreenElement) present(app, false);
  });
}
