// The toolbar and its menus.

import { button, menu } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { findField } from "../shared/find.js";
import { presentButton } from "../shared/present.js";
import { addVariable, toggleConnect, travel } from "./actions.js";
import { showDialog } from "./dialog.js";
import { chooseFile, download, keptTitle, replaceModel, startSaving } from "./files.js";

/** @typedef {import("./store.js").Store} Store */

/** @param {Store} app */
export function toolbar(app) {
  const { editor, graph } = app;
  const mode = (label, kind) =>
    button(label, () => app.command("set_kind", { tree: kind === "tree" }), { pressed: editor.kind === kind });
  const toggleScreen = () => (document.fullscreenElement ? document.exitFullscreen() : app.root.requestFullscreen());
  return h(
    "div.toolbar",
    null,
    app.editable && [
      h(
        "div.segments",
        { role: "group", "aria-label": "Kind of model" },
        mode("Bayesian network", "network"),
        mode("Markov tree", "tree"),
      ),
      h(
        "div.tools",
        null,
        button("Variable", () => addVariable(app), {
          icon: "plus",
          title: "Add a variable (or double-click the canvas)",
        }),
        button("Connect", () => toggleConnect(app), {
          icon: "link",
          pressed: Boolean(app.link),
          title: "Add an edge by clicking its two ends",
        }),
      ),
    ],
    editor &&
      h(
        "div.history",
        null,
        button("Undo", () => travel(app, "undo"), { icon: "undo", bare: true, off: !editor.undo && !app.drafts.size }),
        button("Redo", () => travel(app, "redo"), { icon: "redo", bare: true, off: !editor.redo }),
      ),
    graph.bars !== null &&
      button("Beliefs", () => app.command("bars", { shown: !graph.bars }), {
        icon: "bars",
        pressed: Boolean(graph.bars),
        off: graph.part === "overview",
        title: graph.part === "overview" ? "Open a group to see its belief bars" : "Show belief bars on every variable",
      }),
    h(
      "div.files",
      null,
      editor && [
        examplesMenu(app),
        openMenu(app),
        h("input", { type: "file", hidden: true }),
        !editor.file &&
          button("Save", () => startSaving(app), { title: "Save to a new file, now and after every edit" }),
      ],
      exportMenu(app),
    ),
    h(
      "div.finish",
      null,
      findField(app),
      presentButton(app),
      document.fullscreenEnabled && button("Full screen", toggleScreen, { icon: "screen", bare: true }),
      button("Help", () => showDialog(app, { title: "Help" }), { icon: "help", bare: true }),
    ),
  );
}

/** @param {Store} app */
function examplesMenu(app) {
  const items = (titles) =>
    Object.entries(titles).map(([name, title]) => ({ title, action: () => replaceModel(app, "example", { name }) }));
  const sections = Object.entries(app.editor.examples).map(([heading, titles]) => [heading, items(titles)]);
  return menu(app, "Examples", Object.fromEntries(sections));
}

/** @param {Store} app */
function openMenu(app) {
  const drawn = app.editable && app.graph.nodes.length > 0;
  return menu(app, "Open", {
    "From this computer": [
      { title: "A model, or a table of data…", action: () => chooseFile(app, false) },
      drawn && { title: "Data to fit this graph's tables to…", action: () => chooseFile(app, true) },
    ].filter(Boolean),
    "Restore an earlier drawing": app.editor.earlier.map((kept) => ({
      title: keptTitle(kept),
      action: () => replaceModel(app, "restore", { key: kept.key }),
    })),
  });
}

/** @param {Store} app */
function exportMenu(app) {
  const stem = app.graph.title || "model";
  const file = (title, ending, name, args = {}) => ({
    title,
    async action() {
      const result = await app.command(name, args, { urgent: false });
      if (result) download(stem + ending, result.content);
    },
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
      if (result) showDialog(app, { title, code: result.code });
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
