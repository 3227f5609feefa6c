// The dendrogram, on the slider's axis: the variables are on the left, and they merge towards the right.

import { shortened } from "./controls.js";
import { h } from "./dom.js";
import { tintOf, tintStyle } from "./nodes.js";
import { gammaAxis } from "./slider.js";

/** @typedef {import("./view.js").View} View */

/** @param {View} app */
export function dendrogram(app) {
  const { clusters, levels, step } = app;
  if (!clusters.leaves.length) return h("p.aside", null, "The tree of merges will grow here.");
  const { left, right, x } = gammaAxis(app);
  const pitch = Math.max(14, Math.min(26, 116 / clusters.leaves.length));
  const y = (row) => 4 + pitch * (row + 0.5);
  const [hovered, selected] = [new Set(app.hovered), new Set(app.selected)];
  const marks = (ids) => ({
    hovered: ids.every((id) => hovered.has(id)),
    selected: ids.every((id) => selected.has(id)),
  });
  const joined = new Set(
    clusters.junctions.flatMap(({ arms }) => arms.filter(([, from]) => from === null).map(([row]) => row)),
  );

  const leaf = (id, row) => {
    const fold = clusters.folds.find((each) => each.id === id);
    const [ids, text] = fold ? [fold.members, fold.label] : [[id], clusters.rowLabels?.[row] ?? app.textOf(id)];
    const tint = tintOf(app, fold ?? { id });
    const top = y(row) - pitch / 2;
    return h(
      "g.leaf",
      { key: id, is: marks(ids), ...app.linked(ids) },
      h("title", null, text),
      h("rect.row", { x: 2, y: top, width: left - 4, height: pitch, rx: 4 }),
      tint && h("rect.swatch", { x: left - 13, y: y(row) - 5, width: 10, height: 10, rx: 2, style: tintStyle(tint) }),
      !joined.has(row) && h("path.stub", { d: `M${left} ${y(row)}H${x(levels.known)}` }),
      h("text", { x: left - 17, y: y(row) }, shortened(text, left - 22, app.font(12))),
    );
  };
  const junction = ({ merge, row, arms, root }) => {
    const { gamma, range, style, sentence } = levels.merges[merge];
    const at = x(gamma);
    const d =
      arms.map(([arm, from]) => `M${from === null ? left : x(from)} ${y(arm)}H${at}`).join("") +
      `M${at} ${y(arms[0][0])}V${y(arms.at(-1)[0])}`;
    const look = levels.look(merge);
    const is = { ...marks(levels.members[merge]), ...look.is, pending: !levels.formed(merge, step) };
    return h(
      "g.junction",
      { key: merge, style: look.style, is, ...app.linked(levels.members[merge]) },
      h("title", null, sentence),
      range &&
        h(style === "sampled" ? "path.error-bar" : "path.interval", {
          d: `M${x(range[0])} ${y(row)}H${x(range[1] ?? Infinity)}`,
        }),
      h("path.reach", { d }),
      h("path.branch", { d: root ? `${d}M${at} ${y(row)}H${clusters.complete ? right : x(levels.known)}` : d }),
      style === "unsettled"
        ? h("path.doubt", { d: `M${at - 4} ${y(row) - 4}l8 8m0 -8l-8 8` })
        : h("circle", { cx: at, cy: y(row), r: 3.5 }),
    );
  };
  const height = y(clusters.leaves.length - 0.5) + 4;
  return h(
    "svg.dendrogram",
    { height, role: "img", "aria-label": "Dendrogram", is: { stale: !app.current } },
    clusters.leaves.map(leaf),
    clusters.junctions.map(junction).reverse(),
    app.cut && h("path.threshold", { d: `M${x(app.gamma)} 0V${height}` }),
  );
}

/** After rendering: scroll the dendrogram to the selection, if either has changed. @param {View} app */
export function followSelection(app) {
  const panel = app.find(".aic-dendrogram")?.parentElement;
  const seen = panel ? `${app.selected} ${app.clusters.leaves.length}` : "";
  if (app.followed === seen) return;
  app.followed = seen;
  if (!panel) return;
  const frame = panel.getBoundingClientRect();
  const rows = [...panel.querySelectorAll(".aic-leaf.aic-selected")].map((leaf) => leaf.getBoundingClientRect());
  if (rows.length && !rows.some((row) => row.top >= frame.top && row.bottom <= frame.bottom)) {
    panel.scrollTop += rows[0].top - frame.top - frame.height / 3;
  }
}
