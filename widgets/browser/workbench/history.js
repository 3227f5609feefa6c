// The History dialog, which lists the saved versions of every drawing in the folder.

import { button, counted, problemText } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { closeDialog, showDialog, updateDialog } from "./dialog.js";
import { replaceModel } from "./files.js";

/** @typedef {import("./store.js").Store} Store @typedef {import("./editor-types.js").Version} Version */

/** A time in the user's own zone and language. @param {number} when In seconds since 1970. */
export function timeText(when, withSeconds = false) {
  const date = new Date(1000 * when);
  const time = date.toLocaleTimeString(undefined, { timeStyle: withSeconds ? "medium" : "short" });
  const today = date.toDateString() === new Date().toDateString();
  return `${today ? "today" : date.toLocaleDateString(undefined, { dateStyle: "medium" })}, ${time}`;
}

/** @param {number} bytes */
export function sizeText(bytes) {
  const [unit, name] = bytes < 999500 ? [1e3, "kB"] : [1e6, "MB"];
  return `${Number((bytes / unit).toFixed(bytes < 10 * unit ? 1 : 0))} ${name}`;
}

/**
 * While rendering: the folder's model files and versions. They are listed anew whenever the list comes into view.
 * @param {Store} app @returns {{result?: import("./editor-types.js").Saved, error?: import("../shared/types.js").Problem}}
 */
export function savedWork(app) {
  return app.kernel.answer("saved", {}, app.editor.serial);
}

/** @param {Store} app @param {Version} version */
export function restore(app, { key }) {
  return replaceModel(app, "restore", { key });
}

/** @param {Store} app */
export function showHistory(app) {
  showDialog(app, { title: "History", content: history });
}

/** @param {Store} app */
function history(app) {
  const { result, error } = savedWork(app);
  if (!result) return error ? problemText(error) : h("p.hint", null, "Reading the history…");
  const { versions, limits } = result;
  const { everyStep } = app.dialog;
  const shown = versions.filter((version) => everyStep || version.kind !== "step");
  const headings = ["Saved", "Drawing", "File", "Size", ""].map((text) => h("th", { scope: "col" }, text));
  const onchange = ({ target }) => updateDialog(app, { everyStep: target.checked });
  const total = versions.reduce((sum, version) => sum + version.bytes, 0);
  return [
    versions.length
      ? [
          h(
            "div.versions",
            null,
            h(
              "table",
              null,
              h("thead", null, h("tr", null, headings)),
              h(
                "tbody",
                null,
                shown.map((version) => versionRow(app, version)),
              ),
            ),
          ),
          h(
            "label.every-step",
            null,
            h("input", { type: "checkbox", onchange }),
            `Show every step (${counted(versions.length, "version")}, ${sizeText(total)})`,
          ),
        ]
      : h("p", null, "Nothing has been edited in this folder yet."),
    h(
      "p.hint",
      null,
      `The hidden folder .aic-backups keeps the last version of the last ${limits.final} drawings, ` +
        `the last ${limits.checkpoint} checkpoints (one before each run of deletions, and one every ten minutes), ` +
        `and the last ${limits.step} other steps. Above ${sizeText(limits.bytes)}, steps go first, then checkpoints.`,
    ),
  ];
}

/** @param {Store} app @param {Version} version */
function versionRow(app, version) {
  const { key, when, variables, names, unfinished, file, conflict, bytes } = version;
  const listed = names.join(", ") + (names.length && variables > names.length ? ", …" : "");
  const choose = () => {
    closeDialog(app);
    restore(app, version);
  };
  return h(
    "tr",
    { key },
    h("td", null, timeText(when, true)),
    h(
      "td.drawing",
      { title: listed },
      h("b", null, counted(variables, "variable")),
      unfinished > 0 && `, ${counted(unfinished, "unfinished row")}`,
      h("small", null, listed),
    ),
    h("td.file", { title: file }, file || "–", conflict && h("small", null, "not written to it")),
    h("td", null, sizeText(bytes)),
    h("td", null, button("Restore", choose)),
  );
}
