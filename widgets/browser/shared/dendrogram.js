// The dendrogram, on the slider's axis.

import { shortened } from "./controls.js";
import { h } from "./dom.js";
import { gammaAxis } from "./slider.js";

/** @param {import("../workbench/store.js").Store} app */
export function dendrogram(app) {
  const { clusters, levels, step } = app;
  if (!clusters.leaves.length) return h("p.aside", null, "The tree of merges will grow here.");
  const { left, right, x } = gammaAxis(app);
  const pitch = Math.max(15, Math.min(26, 160 / clusters.leaves.length));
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
    const [ids, text] = fold ? [fold.members, fold.label] : [[id], app.textOf(id)];
    return h(
      "g.leaf",
      { key: id, is: marks(ids), ...app.linked(ids) },
      h("title", null, text),
      h("rect", { x: right + 3, y: y(row) - pitch / 2, width: 118, height: pitch, rx: 4 }),
      !joined.has(row) && h("path.stub", { d: `M${right} ${y(row)}H${x(levels.known)}` }),
      h("text", { x: right + 8, y: y(row) }, shortened(text, 108, app.font(12))),
    );
  };
  const junction = ({ merge, row, arms, root }) => {
    const { gamma, exact, error, interval, sentence } = levels.merges[merge];
    const at = x(gamma);
    const d =
      arms.map(([arm, from]) => `M${from === null ? right : x(from)} ${y(arm)}H${at}`).join("") +
      `M${at} ${y(arms[0][0])}V${y(arms.at(-1)[0])}`;
    const look = levels.look(merge);
    const is = { ...marks(levels.members[merge]), ...look.is, pending: !levels.formed(merge, step) };
    const [low, high] = error === null ? interval : [gamma - 2 * error, gamma + 2 * error];
    return h(
      "g.junction",
      { key: merge, style: look.style, is, ...app.linked(levels.members[merge]) },
      h("title", null, sentence),
      !exact &&
        h(error === null ? "path.interval" : "path.error-bar", { d: `M${x(low)} ${y(row)}H${x(high ?? Infinity)}` }),
      h("path.reach", { d }),
      h("path.branch", { d: root ? `${d}M${at} ${y(row)}H${clusters.complete ? left : x(levels.known)}` : d }),
      h("circle", { cx: at, cy: y(row), r: 3.5 }),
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

/** Scroll to the selection when it has changed. @param {import("../workbench/store.js").Store} app */
export function followSelection(app) {
  const seen = `${app.selected} ${app.clusters.leaves.length} ${app.panel}`;
  if (app.followed === seen) return;
  app.followed = seen;
  const panel = app.root.querySelector(".aic-panel");
  const frame = panel.getBoundingClientRect();
  const rows = [...panel.querySelectorAll(".aic-leaf.aic-selected")].map((leaf) => leaf.getBoundingClientRect());
  if (rows.length && !rows.some((row) => row.top >= frame.top && row.bottom <= frame.bottom)) {
    panel.scrollTop += rows[0].top - frame.top - frame.height / 3;
  }
}
