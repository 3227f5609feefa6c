// The strip under the canvas: the way between the overview and the whole graph, and the key to the groups' tints.

import { button, counted, textWidth } from "./controls.js";
import { h } from "./dom.js";
import { tintStyle } from "./nodes.js";

// These are in pixels, and follow overlay.css.
const TEXT_SIZE = 11;
const STRIP_PADDING = 22;
const ROUND_WORDS = 24; // a button's padding, or an entry's swatch, with the gap to the next thing
const MORE_WIDTH = 52;
const WIDE_STRIP = 520;

/** @typedef {import("./view.js").View} View */

/** @param {View} app @param {import("./labels.js").Labels} labels @param {string | null} [hint] It replaces the key. */
export function keyStrip(app, labels, hint) {
  const { part, opened, offersOverview, tooLargeForWhole } = app.graph;
  const ways = [
    offersOverview && { label: "Overview", overview: true, pressed: part === "overview" && !opened },
    !tooLargeForWhole && { label: "Whole graph", overview: false, pressed: part === "whole" },
  ].filter((way) => way && (offersOverview || part !== "whole"));
  const aside = asideText(app, labels);
  const others = [...ways.map(({ label }) => label), opened, aside].filter(Boolean);
  const room = app.size.width - STRIP_PADDING - widthOf(app, others);
  return h(
    "div.strip",
    null,
    ways.length > 0 &&
      h(
        "div.segments",
        { role: "group", "aria-label": "What the canvas shows" },
        ways.map(({ label, overview, pressed }) => button(label, () => app.open(null, overview), { pressed })),
      ),
    opened && h("b.opened", { title: opened }, opened),
    hint
      ? h("div.coach", null, hint)
      : [part !== "overview" && key(app, room), aside && h("small", { title: aside }, aside)],
  );
}

/** The one thing that most needs saying about the picture. @param {View} app @param {import("./labels.js").Labels} labels */
function asideText({ graph, size, clustersOnBoxes }, labels) {
  const unnamed = labels.boxes.length - labels.names.size;
  const aboutBars = clustersOnBoxes && size.width > WIDE_STRIP && !graph.opened ? " Its bar shows the clusters." : "";
  if (graph.part === "overview") return `Double-click a box to open it.${aboutBars}`;
  if (unnamed > 0) return `Zoom in for ${counted(unnamed, "more name")}`;
  if (!labels.barsHaveText && labels.boxes.some((box) => box.states)) return "Zoom in to read the bars";
  return graph.tree && graph.edges.length > 0 ? "Edges in bits" : null;
}

/**
 * The groups that have a variable on the canvas. Where room is short, each goes by the first variable in its name.
 * Those that still do not fit are counted on a button, which leads to the full list in the side panel.
 * @param {View} app @param {number} room
 */
function key(app, room) {
  const drawn = (id) => "x" in (app.nodes.get(id) ?? {});
  const groups = app.groups.filter(({ members }) => members.some(drawn));
  const fullNames = groups.map(({ name }) => name);
  const inFull = widthOf(app, ["Groups", ...fullNames]) <= room;
  const names = inFull ? fullNames : fullNames.map((name) => name.split(", ")[0]);
  const needed = (count) => widthOf(app, names.slice(0, count)) + (count < names.length ? MORE_WIDTH : 0);
  let count = names.length;
  while (count > 0 && needed(count) > room) count--;

  const entry = ({ name, members, tint }, i) =>
    h(
      "button.key-entry",
      { type: "button", title: `Group ${name}: ${counted(members.length, "variable")}`, ...app.linked(members) },
      swatch(tint),
      names[i],
    );
  const listAll = () => {
    app.select([]);
    app.set({ sideFolded: false });
  };
  const rest = count ? `${groups.length - count} more` : counted(groups.length, "group");
  return h(
    "div.key",
    { role: "group", "aria-label": "Groups" },
    inFull && groups.length > 0 && "Groups",
    groups.slice(0, count).map(entry),
    count < groups.length && h("button.key-rest", { type: "button", title: "List the groups", onclick: listAll }, rest),
  );
}

/** The width that some buttons or entries take in the strip. @param {View} app @param {string[]} texts */
function widthOf(app, texts) {
  return texts.reduce((sum, text) => sum + textWidth(text, app.font(TEXT_SIZE)) + ROUND_WORDS, 0);
}

/** @param {import("./types.js").Tint} tint */
export function swatch(tint) {
  return h("i.swatch", { style: tintStyle(tint) });
}
