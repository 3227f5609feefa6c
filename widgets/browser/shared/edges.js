// The edges on the canvas.

import { bits } from "./controls.js";
import { h } from "./dom.js";

/** @typedef {import("./view.js").View} View @typedef {import("./types.js").Box} Box */

/** @param {View} app @param {Map<number, Box>} boxes */
export function edges(app, boxes) {
  if (app.graph.part === "overview") return app.aligned && app.clusters.routes.map(overviewEdge);
  const routes = new Map(app.clusters.routes.map((route) => [String(route.ends), route]));
  const same = (drawn, box) => String(drawn) === String([box.x, box.y, box.width, box.height]);
  const { directed } = app.graph;
  return app.graph.edges.map((ends) => {
    const [from, to] = ends.map((id) => boxes.get(id));
    if (!from || !to || from === to) return null;
    const cut = to.setting !== undefined;
    const route = cut ? undefined : routes.get(String(ends));
    const routed = route && same(route.boxes[0], from) && same(route.boxes[1], to) && Boolean(route.head) === directed;
    const { path, head } = routed ? route : straightEdge(from, to, directed);
    const title = ends.map((id) => app.textOf(id)).join(directed ? " → " : " – ");
    const more = cut ? ": cut by the intervention" : route?.bits == null ? "" : `: they share ${bits(route.bits)}`;
    return h(
      "g.edge",
      {
        key: String(ends),
        "data-edge": ends.join(" "),
        is: { cut, unknown: route?.bits === null, selected: ends.every((id) => app.selectedEdge?.includes(id)) },
      },
      h("title", null, title + more),
      h("path.reach", { d: path }),
      h("path.line", { d: path, "stroke-width": route?.width ?? 1.5 }),
      head && h("path.head", { d: head }),
    );
  });
}

/** The information between two boxes of the overview. @param {import("./types.js").Route} route */
function overviewEdge({ ends, path, width, exact, bits: shared }) {
  return h(
    "g.between",
    { key: String(ends), is: { bound: !exact } },
    shared !== null && h("title", null, `They share ${exact ? "" : "at least "}${bits(shared)}`),
    h("path.line", { d: path, "stroke-width": width }),
  );
}

/** A straight edge, for when the library has not routed it: during a drag, or into a collapsed cluster. */
export function straightEdge(
  /** @type {Partial<Box>} */ from,
  /** @type {Partial<Box>} */ to,
  /** @type {boolean} */ directed,
) {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const [ux, uy] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const inside = (box) => Math.min(box.width / 2 / Math.abs(ux), box.height / 2 / Math.abs(uy), length) || 0;
  const at = (along, aside = 0) => `${from.x + along * ux - aside * uy},${from.y + along * uy + aside * ux}`;
  const tip = length - inside(to);
  return {
    path: `M${at(inside(from))} ${at(directed ? tip - 8 : tip)}`,
    head: directed && `M${at(tip)} ${at(tip - 10, 4)} ${at(tip - 10, -4)}Z`,
  };
}
