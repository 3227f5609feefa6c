// What the user sees of saving: its state, and the messages about it.

import { button, problemText } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { keptTitle, replaceModel } from "./files.js";

/** @typedef {import("./store.js").Store} Store */

/** The state of saving, in a few words. @param {Store} app */
export function savingStatus({ editor }) {
  if (!editor) return null;
  return h(
    "small.saving",
    null,
    !editor.file ? "Not saved to a file" : editor.unsaved ? "Not saved" : `Saves to ${editor.file}`,
  );
}

/** The messages about saving. Each stays until its cause is gone or the user dismisses it. @param {Store} app */
export function savingNotices(app) {
  const { greeting, file, unsaved, conflict, earlier: [last] = [] } = app.editor ?? {};
  const notice = (key, message, ...buttons) =>
    h("div.notice", { key, role: "alert" }, problemText({ message }), buttons);
  const offer = (message, label, action) =>
    !app.greeted &&
    notice(
      "offer",
      message,
      button(label, action),
      button("Dismiss", () => app.set({ greeted: true })),
    );
  return [
    unsaved &&
      notice("file", `Not saved. ${unsaved}`, conflict && button("Open that version", () => app.command("reload"))),
    greeting === "overridden" &&
      offer(`${file} exists, so it was opened in place of the model in the cell.`, "Use the cell's model", () =>
        replaceModel(app, "start_over"),
      ),
    greeting === "restore" &&
      offer(`An earlier drawing was kept: ${keptTitle(last)}.`, "Restore the last drawing", () =>
        replaceModel(app, "restore", { key: last.key }),
      ),
  ].filter(Boolean);
}
