// A sheet over the widget, for the help and for exported code.

import { button } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { download } from "./files.js";
import { KEY_HELP } from "./keys.js";

/** Those marked true change the structure. */
const MOUSE_HELP = [
  ["Double-click", "add a variable, or rename one", true],
  ["Drag a rim", "add an edge; or click the rim, then the other end", true],
  ["Click", "select a variable, an edge or a cluster"],
  ["Shift + click, Shift + drag", "select several"],
  ["Drag a variable", "move it, with the rest of the selection"],
  ["Drag the background", "select several, or with the pan button, pan"],
  ["Middle or right drag", "pan"],
  ["Wheel, pinch", "zoom; the wheel after a click, or with Ctrl"],
  ["Click a belief bar", "observe that state", true],
  ["Double-click a module", "open it"],
];
const TABLE_HELP = [
  ["Arrows, Enter, Tab", "go from cell to cell", true],
  ["Shift + arrows, or drag", "select a block", true],
  ["Ctrl + C, Ctrl + V", "copy or paste a block", true],
  ["F2, or double-click", "edit within a cell", true],
  ["Escape", "discard an unfinished row, or leave the table", true],
];

/** @param {import("./store.js").Store} app @param {{title: string, code?: string}} content */
export function showDialog(app, content) {
  app.set({ dialog: content });
  app.focus(".aic-dialog :is(textarea, [aria-label=Close])");
}

/** @param {import("./store.js").Store} app */
export function dialog(app) {
  if (!app.dialog) return null;
  const { title, code, copied } = app.dialog;
  const close = () => {
    app.set({ dialog: null });
    app.focus(".aic-canvas");
  };
  const copy = () => {
    app.find(".aic-dialog textarea").select();
    // The newer clipboard interface is missing on pages served over plain HTTP.
    app.set({ dialog: { ...app.dialog, copied: document.execCommand("copy") } });
  };
  const list = (heading, rows) =>
    h(
      "div",
      null,
      h("div.heading", null, heading),
      h(
        "div.pairs",
        null,
        rows
          .filter(([, , edits]) => app.editable || !edits)
          .map(([how, what]) => [h("b", null, how), h("span", null, what)]),
      ),
    );
  return h(
    "div.veil",
    { onclick: (event) => event.target === event.currentTarget && close() },
    h(
      "div.dialog",
      { role: "dialog", "aria-label": title, tabindex: -1, onkeydown: (event) => event.key === "Escape" && close() },
      h(
        "div.title",
        null,
        h("b", null, title),
        code && [
          button(copied ? "Copied" : "Copy", copy, { primary: true }),
          button("Download", () => download("model.py", code)),
        ],
        button("Close", close, { icon: "close", bare: true }),
      ),
      code
        ? h("textarea", { readonly: true, wrap: "off", "aria-label": "Code", value: code })
        : h(
            "div.help",
            null,
            h("div", null, list("Mouse", MOUSE_HELP), app.editable && list("In a table", TABLE_HELP)),
            list("Keys on the canvas", KEY_HELP),
          ),
    ),
  );
}
