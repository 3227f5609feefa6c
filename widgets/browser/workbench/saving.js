// What the user sees of saving: its state, the messages about it, and Save as.

import { button, counted, icon, problemText } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { closeDialog, showDialog, updateDialog } from "./dialog.js";
import { downloadFromKernel, replaceModel } from "./files.js";
import { restore, showHistory, timeText } from "./history.js";
import { isTyping } from "./typed-rows.js";

const SUFFIX = ".aic.json";
const BADGES = {
  unedited: "No edits",
  saving: "Saving…",
  saved: "Saved",
  failed: "Not saved",
  impossible: "Not saved",
};

/** @typedef {import("./store.js").Store} Store */

/** The kernel's state of saving, corrected for edits that have not reached it. @param {Store} app */
function savingState(app) {
  const { state } = app.editor.saving;
  return state !== "failed" && (isTyping(app) || (app.kernel.silent && state === "saved")) ? "saving" : state;
}

/** Where edits go, or why they do not. @param {Store} app */
function savingText(app) {
  const { state, file } = app.editor.saving;
  if (state === "impossible") return `No file can hold this ${app.editor.type}`;
  if (state === "failed") return file ? `Not saved to ${file}` : "Not saved";
  return file ? `Saves to ${file}` : "Saves to the history only";
}

/** The state of saving in a word, for the toolbar. It leads to the history. @param {Store} app */
export function savingBadge(app) {
  const state = savingState(app);
  const title = `${savingText(app)}. Click for the history.`;
  return h(
    "button.saving-badge",
    { type: "button", title, "data-state": state, onclick: () => showHistory(app) },
    state === "saved" && icon("tick"),
    BADGES[state],
  );
}

/** For the footer. @param {Store} app */
export function savingStatus(app) {
  return app.editor && h("small.saving", { title: savingText(app) }, savingText(app));
}

/** The messages about saving. Each stays until its cause is gone or the user dismisses it. @param {Store} app */
export function savingNotices(app) {
  if (!app.editor || app.presenting) return null;
  const { file, problem, offer } = app.editor.saving;
  const dismissible = (message, ...buttons) =>
    h(
      "div.notice",
      { key: "offer", role: "alert" },
      problemText({ message }),
      buttons,
      button("Dismiss", () => app.set({ offerDismissed: true }), { icon: "close", bare: true }),
    );
  const restoring = offer && !offersOnCanvas(app);
  const messages = [
    app.editor.overridden && `${file} exists, so it was opened in place of the model in the cell.`,
    restoring && offerText(offer),
  ].filter(Boolean);
  return [
    problem && failureNotice(app),
    messages.length > 0 &&
      !app.offerDismissed &&
      dismissible(
        messages.join(" "),
        restoring && restoreButton(app),
        app.editor.overridden && button("Use the cell's model", () => replaceModel(app, "start_over")),
      ),
  ];
}

/** @param {Store} app */
function failureNotice(app) {
  const { problem, conflict } = app.editor.saving;
  const advice = conflict ? "Your version is in the history." : "Download your drawing to keep it.";
  return h(
    "div.notice.error",
    { key: "unsaved", role: "alert" },
    problemText({ message: `Not saved. ${problem} ${advice}` }),
    conflict
      ? [
          button("Keep mine", () => app.command("keep_mine"), { title: "The other version goes to the history" }),
          button("Open that version", () => replaceModel(app, "reload")),
        ]
      : downloadButton(app),
  );
}

/** @param {Store} app */
function downloadButton(app) {
  const filename = app.editor.saving.file ?? `${app.graph.title || "drawing"}${SUFFIX}`;
  return button("Download", () => downloadFromKernel(app, filename, "download", { extension: SUFFIX }), {
    primary: true,
  });
}

/** @param {import("./editor-types.js").Version} version */
function offerText({ variables, when, conflict, file }) {
  const details = `${counted(variables, "variable")}, ${timeText(when)}`;
  return `${conflict ? `A drawing that could not be saved to ${file}` : "Your last drawing"} is in the history: ${details}.`;
}

/** @param {Store} app */
function restoreButton(app) {
  return button("Restore the last drawing", () => restore(app, app.editor.saving.offer), { primary: true });
}

/** On an empty canvas the offer stands in the middle, where it cannot be missed. @param {Store} app */
function offersOnCanvas(app) {
  return Boolean(app.editor?.saving.offer) && app.editable && !app.graph.nodes.length;
}

/** For an empty canvas. @param {Store} app */
export function restoreOffer(app) {
  return offersOnCanvas(app) && h("div.restore-offer", null, offerText(app.editor.saving.offer), restoreButton(app));
}

/** @param {Store} app */
export function showSaveAs(app) {
  const name = app.editor.saving.file?.slice(0, -SUFFIX.length) ?? (app.graph.title || "drawing");
  showDialog(app, { title: "Save as", content: saveAsForm, small: true, name }, "input");
}

/** @param {Store} app */
function saveAsForm(app) {
  const { name, refusal } = app.dialog;
  const save = async (overwrite) => {
    try {
      const { file } = await app.kernel.request("save_as", { name, overwrite });
      const message = `Every edit is now saved to ${file}. To start from it, write Workbench(path=${JSON.stringify(file)}).`;
      app.set({ notice: { message } });
      closeDialog(app);
    } catch (refusal) {
      updateDialog(app, { refusal });
    }
  };
  return [
    h(
      "label.file-name",
      null,
      h("input", {
        type: "text",
        value: name,
        spellcheck: "false",
        "aria-label": "File name",
        oninput: ({ target }) => updateDialog(app, { name: target.value, refusal: undefined }),
        onkeydown: (event) => event.key === "Enter" && !event.isComposing && save(false),
      }),
      !name.toLowerCase().endsWith(".json") && SUFFIX,
    ),
    refusal
      ? h("div.warning", { role: "alert" }, problemText(refusal))
      : h("p.hint", null, "The file goes in the notebook's folder, and every later edit is saved to it."),
    h(
      "div.actions",
      null,
      refusal && !refusal.exists && downloadButton(app),
      refusal?.exists ? button("Replace", () => save(true)) : button("Save", () => save(false), { primary: !refusal }),
    ),
  ];
}
