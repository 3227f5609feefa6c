// The Export menu, and its dialog for code.

import { button, menu } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { showDialog, updateDialog } from "./dialog.js";
import { download, downloadFromKernel } from "./files.js";

/** @typedef {import("./store.js").Store} Store */

/** @param {Store} app */
export function exportMenu(app) {
  const stem = app.graph.title || "model";
  const file = (title, ending, name, args = {}) => ({
    title,
    action: () => downloadFromKernel(app, stem + ending, name, args),
  });
  const pictures = (suffix) => {
    const args = { suffix, gamma: app.cut && app.gamma };
    return [
      file(`Graph as ${suffix.toUpperCase()}`, `.${suffix}`, "picture", { ...args, dendrogram: false }),
      file(`Dendrogram as ${suffix.toUpperCase()}`, `-dendrogram.${suffix}`, "picture", { ...args, dendrogram: true }),
    ];
  };
  const code = (title, pgmpy) => ({
    title,
    async action() {
      const result = await app.command("code", { pgmpy });
      if (result) showDialog(app, { title, content: () => codeSheet(app, result.code) }, "textarea");
    },
  });
  return menu(app, "Export", {
    "To share": [file("Interactive page (.html)", ".html", "page"), ...["png", "svg"].flatMap(pictures)],
    Code: [app.editor && code("Python code", false), app.editable && code("pgmpy code", true)].filter(Boolean),
    "Model file": (app.editor?.formats ?? []).map(({ title, extension }) =>
      file(`${title} (${extension})`, extension, "download", { extension }),
    ),
  });
}

/** @param {Store} app @param {string} code */
function codeSheet(app, code) {
  const copy = () => {
    app.find(".aic-dialog textarea").select();
    // The newer clipboard interface is missing on pages served over plain HTTP.
    updateDialog(app, { copied: document.execCommand("copy") });
  };
  return [
    h("textarea", { readonly: true, wrap: "off", "aria-label": "Code", value: code }),
    h(
      "div.actions",
      null,
      button("Download", () => download("model.py", code)),
      button(app.dialog.copied ? "Copied" : "Copy", copy, { primary: true }),
    ),
  ];
}
