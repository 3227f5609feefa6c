// The boxes on the canvas: variables, collapsed clusters and the groups of an overview.

import { counted } from "./controls.js";
import { h } from "./dom.js";
import { matches } from "./find.js";
import { BARS_HEADER, LINE_SPACING } from "./labels.js";

/**
 * @typedef {import("./view.js").View} View
 * @typedef {import("./types.js").Box} Box
 * @typedef {(box: Box) => {is?: object, under?: any, over?: any}} Decorate
 *   What the widget adds to a box: classes, and shapes under and over it, about the box's centre.
 */

/** @param {View} app @param {Map<number, Box>} boxOf @param {import("./labels.js").Labels} labels @param {Decorate} [decorate] */
export function nodes(app, boxOf, labels, decorate) {
  const holding = (ids) => new Set(ids.map((id) => boxOf.get(id)));
  const [found, selected, hovered] = [matches(app).map((node) => node.id), app.selected, app.hovered].map(holding);
  const shape = (/** @type {Box} */ box) => {
    const [name, note, tint] = [labels.names.get(box), labels.notes.get(box), tintOf(app, box)];
    const { is, under, over } = decorate?.(box) ?? {};
    const frame = name && !box.states && app.graph.part !== "overview" ? name : box;
    return h(
      "g.node",
      {
        key: box.id,
        transform: `translate(${box.x} ${box.y})`,
        "data-node": box.id,
        "aria-label": box.name ?? box.label.replaceAll("\n", " "),
        style: tintStyle(tint),
        is: {
          tinted: tint,
          folded: box.origin,
          [`role-${box.role}`]: box.role,
          set: "setting" in box,
          observed: "observed" in box,
          barred: box.states,
          selected: selected.has(box),
          hovered: hovered.has(box),
          found: found.has(box),
          cursor: app.cursor === box.id,
          ...is,
        },
      },
      h("title", null, tooltip(app, box)),
      under,
      rect(frame, "ring", 4),
      box.origin && rect(frame, "under", 0, 3),
      rect(frame, "box"),
      box.track && h("rect.cluster-track", { ...box.track, x: box.track.x - box.x, y: box.track.y - box.y }),
      box.states && plate(name ?? headerOf(box), box, "header", 7),
      name && lines(name, box),
      over,
      note && h("g.note", null, plate(note, box, "pill-shape", note.height / 2), lines(note, box)),
    );
  };
  // A name may reach over the boxes beside it, so the boxes that have no room for theirs are drawn first.
  const order = labels.boxes.toSorted((a, b) => Number(labels.names.has(a)) - Number(labels.names.has(b)));
  return h("g.nodes", null, order.map(shape));
}

/** The strip above a box's belief bars. @param {Box} box */
function headerOf({ x, y, width, height }) {
  return { x, y: y - height / 2 + BARS_HEADER / 2, width, height: BARS_HEADER };
}

/** The tint of the group that holds all that a box stands for. @param {View} app @param {Box} box */
export function tintOf(app, box) {
  const group = app.groupOf.get(box.id);
  return app.idsIn(box).every((id) => app.groupOf.get(id) === group) ? group?.tint : undefined;
}

/** The CSS variables from which the style sheets take a group's colours. @param {import("./types.js").Tint} [tint] */
export function tintStyle(tint) {
  return tint && `--fill: ${tint.fill}; --rim: ${tint.rim}; --rim-width: ${tint.rimWidth}px; --on-fill: ${tint.ink}`;
}

/** A rounded rectangle about the origin. @param {Partial<import("./types.js").Rect>} box @param {string} kind */
export function rect({ width, height }, kind, grow = 0, shift = 0) {
  const [x, y] = [width, height].map((extent) => -extent / 2 - grow + shift);
  return h(`rect.${kind}`, { x, y, width: width + 2 * grow, height: height + 2 * grow, rx: 8 + grow });
}

/**
 * The rectangle behind a label, measured from `origin`.
 * @param {import("./types.js").Rect} label @param {{x?: number, y?: number}} origin @param {string} kind @param {number} rx
 */
export function plate({ x, y, width, height }, origin, kind, rx) {
  return h(`rect.${kind}`, { x: x - origin.x - width / 2, y: y - origin.y - height / 2, width, height, rx });
}

/** The text of a label, measured from `origin`. @param {import("./labels.js").Label} label @param {{x?: number, y?: number}} origin */
export function lines({ x, y, lines: texts, size }, origin) {
  const down = (i) => (i - (texts.length - 1) / 2) * LINE_SPACING * size;
  return texts.map((text, i) => h("text", { x: x - origin.x, y: y - origin.y + down(i), "font-size": size }, text));
}

/** @param {View} app @param {Box} box */
function tooltip(app, { name, text, comment, role, members, origin }) {
  if (members) {
    const first = members.slice(0, 12).map((id) => app.textOf(id));
    const more = members.length > first.length ? ` and ${counted(members.length - first.length, "other")}` : "";
    return `${first.join(", ")}${more}. Double-click to ${origin ? "expand" : "open"}.`;
  }
  const status = { hidden: "Summed out", given: "Conditioned on" }[role];
  return [text === name ? name : `${text} (${name})`, comment, status].filter(Boolean).join("\n");
}
