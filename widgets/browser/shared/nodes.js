// The boxes on the canvas: variables, collapsed clusters and the modules of an overview.

import { beliefBox, beliefs } from "../workbench/bars.js";
import { unfinishedRows } from "../workbench/drafts.js";
import { matches } from "../workbench/find.js";
import { counted, shortened, textWidth } from "./controls.js";
import { h } from "./dom.js";

const LINE_HEIGHT = 17;
const RIM = 9;

/** @typedef {import("../workbench/store.js").Store} Store @typedef {import("./types.js").Box} Box */

/** @param {Store} app @param {Map<number, Box>} boxes */
export function nodes(app, boxes) {
  const holding = (ids) => new Set(ids.map((id) => boxes.get(id)));
  const [found, selected, hovered] = [matches(app).map((node) => node.id), app.selected, app.hovered].map(holding);
  const unfinished = holding([...unfinishedRows(app).keys()]);
  const { result, fresh } = beliefs(app);
  const shape = (/** @type {Box} */ box) =>
    h(
      "g.node",
      {
        key: box.id,
        transform: `translate(${box.x} ${box.y})`,
        "data-node": box.id,
        "aria-label": box.name ?? box.label.replace("\n", ", "),
        style: box.colour && `--colour: ${box.colour}`,
        is: {
          folded: box.origin,
          [`role-${box.role}`]: box.role,
          set: "setting" in box,
          observed: "observed" in box,
          barred: box.states,
          waiting: box.states && !fresh,
          selected: selected.has(box) || app.link?.from === box.id,
          hovered: hovered.has(box),
          found: found.has(box),
          cursor: app.cursor === box.id,
          naming: app.naming?.id === box.id && !box.states && (app.naming.typed || !app.naming.added),
        },
      },
      h("title", null, tooltip(app, box)),
      app.editable && !box.members && rim(box),
      rect(box, "ring", 4),
      box.origin && rect(box, "under", 0, 3),
      rect(box, "box"),
      box.states ? beliefBox(app, box, result?.variables[box.id]) : caption(box),
      note(app, box),
      unfinished.has(box) && warning(box),
    );
  return h("g.nodes", null, [...new Set(boxes.values())].map(shape));
}

/** @param {Box} box @param {string} kind */
function rect({ width, height }, kind, grow = 0, shift = 0) {
  const [x, y] = [width, height].map((extent) => -extent / 2 - grow + shift);
  return h(`rect.${kind}`, { x, y, width: width + 2 * grow, height: height + 2 * grow, rx: 8 + grow });
}

/** @param {Box} box */
function caption({ label }) {
  const lines = label.split("\n");
  return lines.map((line, i) => h("text", { y: (i - (lines.length - 1) / 2) * LINE_HEIGHT }, line));
}

/** What edges are dragged from. @param {Box} box */
function rim(box) {
  const handle = box.width / 2 + RIM;
  return h(
    "g.rim",
    null,
    rect(box, "band", RIM),
    h("circle.handle", { cx: handle, r: 7 }),
    h("path.cross", { d: `M${handle - 3.5} 0h7M${handle + 0.5} -3l3 3-3 3` }),
  );
}

/** A pill under a variable that is set from outside, or whose bars leave no room to say that it is given. @param {Store} app @param {Box} box */
function note(app, box) {
  const given = box.states && box.role === "given" && "given";
  const text = "setting" in box ? shortened(`do: ${box.setting}`, 120, app.font(11)) : given;
  if (!text) return null;
  const [width, y] = [textWidth(text, app.font(11)) + 12, box.height / 2 + 4];
  return h("g.note", null, h("rect", { x: -width / 2, y: y - 8, width, height: 16, rx: 8 }), h("text", { y }, text));
}

/** @param {Box} box */
function warning(box) {
  return h(
    "g.unfinished",
    { transform: `translate(${box.width / 2 - 2} ${2 - box.height / 2})` },
    h("title", null, "A row of its table is unfinished, so the old numbers are still in force"),
    h("circle", { r: 8 }),
    h("path", { d: "M0 -4v4.5M0 3.8v.1" }),
  );
}

/** @param {Store} app @param {Box} box */
function tooltip(app, { name, text, comment, role, members, origin }) {
  if (members) {
    const first = members.slice(0, 12).map((id) => app.textOf(id));
    const more = members.length > first.length ? ` and ${counted(members.length - first.length, "other")}` : "";
    return `${first.join(", ")}${more}. Double-click to ${origin ? "expand" : "open"}.`;
  }
  const status = { hidden: "Summed out", given: "Conditioned on" }[role];
  return [text === name ? name : `${text} (${name})`, comment, status].filter(Boolean).join("\n");
}
