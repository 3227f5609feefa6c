// The toolbar and its menus.

import { button, menu } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { findField } from "../shared/find.js";
import { presentButton } from "../shared/present.js";
import { addVariable, toggleConnect, undoOrRedo } from "./actions.js";
import { exportMenu } from "./exports.js";
import { chooseFile, openSaved, replaceModel } from "./files.js";
import { showHelp } from "./help.js";
import { savedWork, showHistory, sizeText, timeText } from "./history.js";
import { savingBadge, showSaveAs } from "./saving.js";
import { isTyping } from "./typed-rows.js";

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
        button("Undo", () => undoOrRedo(app, "undo"), {
          icon: "undo",
          bare: true,
          off: !editor.undo && !isTyping(app),
        }),
        button("Redo", () => undoOrRedo(app, "redo"), { icon: "redo", bare: true, off: !editor.redo }),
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
        button("Save as", () => showSaveAs(app), {
          off: editor.saving.state === "impossible",
          title: "Save to a file in the notebook's folder, now and after every edit",
        }),
      ],
      exportMenu(app),
      editor && savingBadge(app),
    ),
    h(
      "div.finish",
      null,
      findField(app),
      presentButton(app),
      document.fullscreenEnabled && button("Full screen", toggleScreen, { icon: "screen", bare: true }),
      button("Help", () => showHelp(app), { icon: "help", bare: true }),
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
  const files = app.menu === "Open" ? savedWork(app).result?.files : [];
  const fileItem = ({ name, when, bytes }) => ({
    title: name,
    detail: `${timeText(when)}, ${sizeText(bytes)}`,
    action: () => openSaved(app, name),
  });
  return menu(app, "Open", {
    "Earlier drawings": [{ title: "History…", action: () => showHistory(app) }],
    "From this computer": [
      { title: "A model, or a table of data…", action: () => chooseFile(app, false) },
      drawn && { title: "Data to fit this graph's tables to…", action: () => chooseFile(app, true) },
    ].filter(Boolean),
    "In the notebook's folder": (files ?? []).map(fileItem),
  });
}
