// A sheet over the widget, for Help, History, Save as and exported code.

import { button } from "../shared/controls.js";
import { h } from "../shared/dom.js";

/** @typedef {import("./store.js").Store} Store @typedef {import("./editor-types.js").Dialog} Dialog */

/** @param {Store} app @param {Dialog} shown @param {string} [focused] A selector of what takes the keyboard. */
export function showDialog(app, shown, focused = "[aria-label=Close]") {
  app.set({ dialog: shown });
  app.focus(`.aic-dialog ${focused}`);
}

/** @param {Store} app @param {Partial<Dialog>} changes */
export function updateDialog(app, changes) {
  if (app.dialog) app.set({ dialog: { ...app.dialog, ...changes } });
}

/** @param {Store} app */
export function closeDialog(app) {
  app.set({ dialog: null });
  app.focus(".aic-canvas");
}

/** @param {Store} app */
export function dialog(app) {
  if (!app.dialog) return null;
  const { title, content, small } = app.dialog;
  const close = () => closeDialog(app);
  const onkeydown = (event) => event.key === "Escape" && close();
  return h(
    "div.veil",
    { onclick: (event) => event.target === event.currentTarget && close() },
    h(
      "div.dialog",
      { key: title, role: "dialog", "aria-label": title, tabindex: -1, is: { small }, onkeydown },
      h("div.title", null, h("b", null, title), button("Close", close, { icon: "close", bare: true })),
      content(app),
    ),
  );
}
