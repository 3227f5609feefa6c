// The whole widget: its parts, and how it meets the page.

import { resizeCanvas } from "../shared/camera.js";
import { problemText } from "../shared/controls.js";
import { followSelection } from "../shared/dendrogram.js";
import { h, pageOf, patch } from "../shared/dom.js";
import { slider } from "../shared/slider.js";
import { travel } from "./actions.js";
import { stage } from "./canvas.js";
import { dialog } from "./dialog.js";
import { tidyDrafts } from "./drafts.js";
import { saveNotebook, stillHider } from "./host.js";
import { inspector } from "./inspector.js";
import { isNarrow, pane, paneWidth, revealTable } from "./pane.js";
import { footer, panel } from "./panels.js";
import { Store } from "./store.js";
import { focusWantedCell } from "./table.js";
import { toolbar } from "./toolbar.js";

const TALL_GRAPH = 24; // variables, above which the canvas is taller

/** @param {Store} app */
function draw(app) {
  const { root } = app;
  const focused = () => root.contains(pageOf(root).activeElement);
  const hadFocus = focused();
  for (const [id, { until }] of app.moved) {
    const drawn = app.current ? app.clusters.serial : app.graph.serial;
    if (!app.nodes.has(id) || drawn >= until) app.moved.delete(id);
  }
  tidyDrafts(app);
  try {
    const side = pane(app, inspector(app));
    const tall = (app.graph.nodes.length || app.model.get("_opening").size) > TALL_GRAPH;
    const body = h(
      "div.body",
      { inert: Boolean(app.dialog), style: `--pane: ${paneWidth(app)}px`, is: { tall, narrow: isNarrow(app) } },
      stage(app),
      slider(app),
      side,
      panel(app),
      footer(app),
    );
    patch(root, h("div", null, stillHider(app), toolbar(app), body, dialog(app)).children);
    followSelection(app);
    revealTable(app);
    focusWantedCell(app);
  } catch (error) {
    patch(root, [h("div.error", null, problemText({ message: String(error), traceback: error.stack }))]);
    throw error;
  }
  app.kernel.dropUnwanted();
  root.setAttribute("aria-busy", String(!app.settled));
  // If the focused control went away, the next key would be a notebook shortcut.
  if (hadFocus && !focused()) root.focus({ preventScroll: true });
}

/** @param {Store} app @param {any} event */
function widgetKey(app, event) {
  event.stopPropagation();
  const key = event.key.toLowerCase();
  if (!event.ctrlKey && !event.metaKey) return;
  const typing = event.target.matches("textarea, input[type=text]:not([data-cell]), .aic-rename") && event.target.value;
  if (key === "s") saveNotebook(app, event);
  else if (app.editor && !typing && (key === "z" || key === "y"))
    travel(app, key === "y" || event.shiftKey ? "redo" : "undo");
  else return;
  event.preventDefault();
}

/** @param {{model: any, el: HTMLElement}} context */
function render({ model, el }) {
  const root = el.appendChild(document.createElement("div"));
  root.className = "aic-widget tex2jax_ignore mathjax_ignore";
  root.tabIndex = -1;
  root.dataset.lmSuppressShortcuts = "true";
  const app = new Store(model, root, draw);
  const followGamma = () => app.setCut(model.get("gamma") === null ? null : { gamma: model.get("gamma") });
  followGamma();
  model.on("change:gamma", followGamma);
  for (const trait of ["_graph", "_clusters", "_cuts", "_status", "_editor"]) {
    model.on(`change:${trait}`, () => app.pull());
  }
  model.on("msg:custom", (reply, buffers) => app.kernel.receive(reply, buffers));
  root.addEventListener("keydown", (event) => widgetKey(app, event));
  for (const type of ["copy", "cut", "paste"]) root.addEventListener(type, (event) => event.stopPropagation());
  for (const type of ["pointerdown", "focusin"]) root.addEventListener(type, () => app.gesture++);
  const resizing = new ResizeObserver(([{ contentRect }]) => {
    const size = { width: contentRect.width, height: contentRect.height };
    const resize = () => {
      app.set({ width: root.clientWidth });
      resizeCanvas(app, size);
    };
    if (size.width) requestAnimationFrame(resize); // drawing at once could resize it again within this frame
  });
  app.scheduled.then(() => resizing.observe(app.find(".aic-stage")));
  const leave = () => app.kernel.announce("leave");
  app.kernel.announce("join");
  addEventListener("pagehide", leave);
  return () => {
    clearInterval(app.player);
    resizing.disconnect();
    removeEventListener("pagehide", leave);
    app.render = () => {};
    app.kernel.dropUnwanted();
    leave();
  };
}

export default { render };
