// The pane under the slider, and the footer with its tabs.

import { counted } from "../shared/controls.js";
import { dendrogram } from "../shared/dendrogram.js";
import { h } from "../shared/dom.js";
import { footer, isLowerFolded } from "../shared/panes.js";
import { notices } from "./notices.js";
import { savingStatus } from "./saving.js";
import { curvePanel, fusePanel } from "./theory.js";
import { unfinishedRows } from "./typed-rows.js";

const PANELS = { Dendrogram: dendrogram, "Dilworth curve": curvePanel, "Fuse table": fusePanel };

/** @typedef {import("./store.js").Store} Store */

/** Notices take their room from the pane, or add to the widget's height if it is folded. @param {Store} app */
export function lowerPane(app) {
  const panel = () =>
    h("div.panel", { key: app.panel, role: "tabpanel", "aria-label": app.panel, tabindex: 0 }, PANELS[app.panel](app));
  return h("div.lower", null, notices(app), !isLowerFolded(app) && panel());
}

/** @param {Store} app */
export function widgetFooter(app) {
  const tabs = { names: Object.keys(PANELS), chosen: app.panel, choose: (panel) => app.set({ panel }) };
  return footer(app, tabs, unfinishedLine(app), savingStatus(app));
}

/** A button that leads to the first row that is not in force. @param {Store} app */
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
    const { row } = app.editor.unfinished.find((each) => each.node === node);
    const { perPage } = await app.kernel.request("table", { node, page: 0 });
    app.select([node]);
    app.set({
      sideFolded: false,
      grid: { node, page: Math.floor(row / perPage), wanted: `[data-cell="${row % perPage} 0"]` },
    });
  };
  return h("button.unfinished-line", { type: "button", title: words, onclick }, words);
}
