// The tabs under the slider, and the footer.

import { counted } from "../shared/controls.js";
import { dendrogram } from "../shared/dendrogram.js";
import { h } from "../shared/dom.js";
import { draftsOf, unfinishedRows } from "./drafts.js";
import { curvePanel, fusePanel } from "./theory.js";

const PANELS = { Dendrogram: dendrogram, "Dilworth curve": curvePanel, "Fuse table": fusePanel };

/** @typedef {import("./store.js").Store} Store */

/** @param {Store} app */
export function panel(app) {
  return h(
    "div.panel",
    { key: app.panel, role: "tabpanel", "aria-label": app.panel, tabindex: 0 },
    PANELS[app.panel](app),
  );
}

/** @param {Store} app */
export function footer(app) {
  const { file, unsaved } = app.editor ?? {};
  const tab = (name) =>
    h(
      "button.tab",
      { type: "button", role: "tab", "aria-selected": app.panel === name, onclick: () => app.set({ panel: name }) },
      name,
    );
  return h(
    "div.footer",
    null,
    h("div", { role: "tablist" }, Object.keys(PANELS).map(tab)),
    unfinishedLine(app),
    app.editor && h("small.saving", null, !file ? "Not saved to a file" : unsaved ? "Not saved" : `Saves to ${file}`),
  );
}

/** It leads to the first row that is not in force. @param {Store} app */
function unfinishedLine(app) {
  const counts = unfinishedRows(app);
  if (!counts.size) return null;
  const [node] = counts.keys();
  const rows = counted(
    [...counts.values()].reduce((a, b) => a + b),
    "unfinished row",
  );
  const words = `${rows} in ${[...counts.keys()].map((id) => app.textOf(id)).join(", ")}: the old numbers are still in force`;
  const onclick = async () => {
    const { row } = draftsOf(app, node).find((draft) => draft.problem);
    const { perPage } = await app.kernel.request("table", { node, page: 0 });
    app.select([node]);
    app.set({ grid: { node, page: Math.floor(row / perPage), wanted: `[data-cell="${row % perPage} 0"]` } });
  };
  return h("button.unfinished-line", { type: "button", title: words, onclick }, words);
}
