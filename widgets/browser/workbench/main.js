// The whole widget: its parts, and how it meets the page.

import { problemText } from "../shared/controls.js";
import { followSelection } from "../shared/dendrogram.js";
import { h, pageOf, patch } from "../shared/dom.js";
import { paneClasses, watchCanvasSize } from "../shared/panes.js";
import { listenWhilePresenting } from "../shared/present.js";
import { slider } from "../shared/slider.js";
import { undoOrRedo } from "./actions.js";
import { canvas } from "./canvas.js";
import { dialog } from "./dialog.js";
import { reportRoom, saveNotebook, stillPictureHider, watchHeight } from "./host.js";
import { inspector } from "./inspector.js";
import { expireNotice } from "./notices.js";
import { pane, paneWidth, revealTable } from "./pane.js";
import { lowerPane, widgetFooter } from "./panels.js";
import { Store } from "./store.js";
import { focusWantedField } from "./table.js";
import { toolbar } from "./toolbar.js";
import { forgetDeliveredRows, sendTyped } from "./typed-rows.js";

/** @param {Store} app */
function draw(app) {
  const { root } = app;
  const focused = () => root.contains(pageOf(root).activeElement);
  const hadFocus = focused();
  // A dragged variable stays where it was dropped until the kernel has drawn it there.
  for (const [id, { until }] of app.moved) {
    const drawn = app.current ? app.clusters.serial : app.graph.serial;
    if (!app.nodes.has(id) || drawn >= until) app.moved.delete(id);
  }
  forgetDeliveredRows(app);
  try {
    // The side panel comes first, because a wide table in it decides `paneWidth`.
    const side = !app.sideFolded && !app.presenting && pane(app, inspector(app));
    const body = h(
      "div.body",
      { inert: Boolean(app.dialog), style: `--pane: ${paneWidth(app)}px`, is: paneClasses(app) },
      canvas(app),
      slider(app),
      lowerPane(app),
      side,
      widgetFooter(app),
    );
    patch(root, h("div", null, stillPictureHider(app), !app.presenting && toolbar(app), body, dialog(app)).children);
    followSelection(app);
    revealTable(app);
    focusWantedField(app);
  } catch (error) {
    patch(root, [h("div.error", null, problemText({ message: String(error), traceback: error.stack }))]);
    throw error;
  }
  app.kernel.dropUnwanted();
  expireNotice(app);
  reportRoom(app);
  root.setAttribute("aria-busy", String(!app.idle));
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
    undoOrRedo(app, key === "y" || event.shiftKey ? "redo" : "undo");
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
  for (const trait of ["_graph", "_clusters", "_cuts", "_groups", "_status", "_editor"]) {
    model.on(`change:${trait}`, () => app.pull());
  }
  model.on("msg:custom", (reply, buffers) => app.kernel.receive(reply, buffers));
  root.addEventListener("keydown", (event) => widgetKey(app, event));
  for (const type of ["copy", "cut", "paste"]) root.addEventListener(type, (event) => event.stopPropagation());
  for (const type of ["pointerdown", "focusin"]) root.addEventListener(type, () => app.gesture++);
  listenWhilePresenting(app);
  const observers = [watchHeight(app), watchCanvasSize(app, () => app.set({ measured: true }))];
  const leave = () => {
    sendTyped(app);
    app.kernel.announce("leave");
  };
  app.kernel.announce("join");
  addEventListener("pagehide", leave);
  return () => {
    clearInterval(app.player);
    clearInterval(app.expiring.timer);
    for (const observer of observers) observer.disconnect();
    removeEventListener("pagehide", leave);
    app.render = () => {};
    app.kernel.dropUnwanted();
    leave();
  };
}

export default { render };
