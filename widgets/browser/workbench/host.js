// What the widget does to the notebook round it.

import { h } from "../shared/dom.js";
import { sendTyped } from "./drafts.js";

const PICTURE_WAIT = 2500; // milliseconds

/** @typedef {import("./store.js").Store} Store */

/** Hides the output with the still picture, for as long as the widget is on the page. @param {Store} app */
export function stillHider(app) {
  const still = `.aic-still-${app.model.get("_opening").still}`;
  return h("style", null, `${still}, .jp-OutputArea-child:has(${still}):not(:has(.aic-widget)) { display: none; }`);
}

/**
 * Hand Ctrl+S to the host, which hears no keys from inside the widget, once the still picture shows the last edit.
 * @param {Store} app @param {KeyboardEvent} event
 */
export async function saveNotebook(app, { key, code, keyCode, ctrlKey, metaKey, shiftKey }) {
  sendTyped(app);
  const drawn = app.kernel.request("still", {}, { urgent: false }).catch(() => {});
  await Promise.race([drawn, new Promise((resolve) => setTimeout(resolve, PICTURE_WAIT))]);
  const keys = { key, code, keyCode, ctrlKey, metaKey, shiftKey };
  app.root.parentElement?.dispatchEvent(
    new KeyboardEvent("keydown", { ...keys, bubbles: true, composed: true, cancelable: true }),
  );
}
