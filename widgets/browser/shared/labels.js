// Which texts the canvas shows at its present zoom, and how large.
//
// No text is drawn under SMALLEST_TEXT. When the camera zooms out further, the texts keep that size while the picture
// shrinks. They then compete for room: the most important are placed first, and one that would collide is left out.

import { shortened, textWidth } from "./controls.js";
import { matches } from "./find.js";

/** In pixels on the screen. The other lengths here are in the units of the drawing. */
const SMALLEST_TEXT = 10;
/** The size for which the library makes each box. */
export const LABEL_SIZE = 14;
/** The height of a line, as a multiple of its font size. */
export const LINE_SPACING = 17 / LABEL_SIZE;
/** The height of the title above belief bars. */
export const BARS_HEADER = 25;
/** A belief bar cannot hold larger text. Zoomed out so far that it would have to, the bars go without any. */
const LARGEST_BAR_TEXT = 17;
const TAG_SIZE = 13;
const EDGE_TAG_SIZE = 12;
const NOTE_SIZE = 11;

/**
 * @typedef {import("./view.js").View} View
 * @typedef {import("./types.js").Box} Box
 * @typedef {import("./types.js").Rect} Rect
 * @typedef {Rect & {lines: string[], size: number}} Label Some lines of text, and the rectangle that holds them.
 * @typedef {ReturnType<typeof placeLabels>} Labels
 */

/** @param {View} app @param {Map<number, Box>} boxOf @param {{x: number, y: number, zoom: number}} camera */
export function placeLabels(app, boxOf, { x, y, zoom }) {
  const smallest = Math.ceil((10 * SMALLEST_TEXT) / zoom) / 10;
  const size = Math.max(LABEL_SIZE, smallest);
  const boxes = [...new Set(boxOf.values())];
  const crowded = size > LABEL_SIZE && app.graph.part !== "overview";
  const taken = new Occupied(3 * size);
  // A fitted camera has room for the boxes, but a text that has outgrown its box may be cut off at the side.
  const cutOff = (/** @type {Rect} */ label) =>
    crowded &&
    app.camera.fitted &&
    (2 * Math.abs(label.x - x) + label.width > app.size.width / zoom ||
      2 * Math.abs(label.y - y) + label.height > app.size.height / zoom);

  /** @type {Map<Box, Label>} */
  const names = new Map();
  const wanted = new Set([...app.selected, app.cursor, ...matches(app).map(({ id }) => id)].map((id) => boxOf.get(id)));
  // A name must leave the middle of every other variable in sight, unless the user asked for that name.
  const middles = new Occupied(3 * size);
  for (const box of crowded ? boxes : []) middles.add({ x: box.x, y: box.y, width: 0, height: 0 }, box);
  for (const box of crowded ? byImportance(app, boxes, wanted) : boxes) {
    const label = nameLabel(app, box, size);
    if (crowded && (taken.touches(label) || (!wanted.has(box) && (cutOff(label) || middles.touches(label, box)))))
      continue;
    names.set(box, label);
    taken.add(label);
  }

  /** @type {Map<Box, Label>} */
  const notes = new Map();
  for (const [box, name] of names) {
    const note = noteLabel(app, box, name, Math.max(NOTE_SIZE, smallest));
    if (note) notes.set(box, note);
    if (note) taken.add(note);
  }

  for (const box of boxes) taken.add(/** @type {Rect} */ (box));
  const tags = [];
  for (const tag of app.tags.filter((each) => !app.cut || each.merge === null)) {
    const label = tagPlaces(app, tag, smallest).find((place) => !taken.touches(place) && !cutOff(place));
    if (label) tags.push({ tag, label });
    if (label) taken.add(label);
  }
  return { smallest, barsHaveText: smallest <= LARGEST_BAR_TEXT, boxes, names, notes, tags };
}

/** The boxes that the user asked for, then the observed ones, then those with the most edges. */
function byImportance(/** @type {View} */ app, /** @type {Box[]} */ boxes, /** @type {Set<Box>} */ wanted) {
  const degree = new Map();
  for (const id of app.graph.edges.flat()) degree.set(id, (degree.get(id) ?? 0) + 1);
  const rank = (box) => (wanted.has(box) ? 2e6 : "observed" in box ? 1e6 : 0) + (degree.get(box.id) ?? 0);
  return boxes.toSorted((a, b) => rank(b) - rank(a));
}

/** The text of a box. Its rectangle is the box, or its title above belief bars, grown if the text needs that. */
function nameLabel(/** @type {View} */ app, /** @type {Box} */ box, /** @type {number} */ size) {
  const font = app.font(LABEL_SIZE);
  const scale = size / LABEL_SIZE;
  if (box.states) {
    const lines = [shortened(box.text, box.width - 8, font)];
    const needed = measured(app, lines, size);
    const height = Math.max(BARS_HEADER, needed.height);
    const y = box.y - box.height / 2 + BARS_HEADER - height / 2;
    return { lines, size, x: box.x, y, width: Math.max(box.width, needed.width), height };
  }
  let lines = box.label.split("\n");
  if (app.graph.part === "overview") {
    // These boxes have clusters drawn along their foot, so the text is cut and the box keeps its size.
    const room = box.height - 2 * (box.y - box.labelY);
    lines = lines.slice(0, Math.max(1, Math.floor(room / size / 1.1)));
    lines = lines.map((line) => shortened(line, (box.width - 2) / scale, font));
    return { lines, size, x: box.x, y: box.labelY, width: box.width, height: room };
  }
  const needed = scale > 1 ? measured(app, lines, size) : box;
  const [width, height] = [Math.max(box.width, needed.width), Math.max(box.height, needed.height)];
  return { lines, size, x: box.x, y: box.y, width, height };
}

/** A pill on the rim of a variable that is set from outside, is the root of a tree, or is given and has bars. */
function noteLabel(/** @type {View} */ app, /** @type {Box} */ box, /** @type {Label} */ name, size) {
  const words = [
    box.root && "root",
    "setting" in box && shortened(`do: ${box.setting}`, 120, app.font(NOTE_SIZE)),
    box.states && box.role === "given" && "given",
  ].filter(Boolean);
  if (!words.length) return null;
  const lines = [words.join(", ")];
  const { width, height } = measured(app, lines, size);
  return { lines, size, x: box.x, y: name.y - name.height / 2 - height / 2 + 3, width: width + size / 2, height };
}

/** Where a tag may go: at its own places, or, for the bits on an edge, just beside the first. */
function tagPlaces(/** @type {View} */ app, /** @type {import("./types.js").Tag} */ tag, smallest) {
  const onEdge = tag.merge === null;
  const [lines, size] = [tag.text.split("\n"), Math.max(onEdge ? EDGE_TAG_SIZE : TAG_SIZE, smallest)];
  const needed = measured(app, lines, size);
  const [width, height] = [Math.max(tag.width, needed.width), Math.max(tag.height, needed.height)];
  const places = tag.places ?? [[tag.x, tag.y]];
  const [x, y] = places[0];
  const beside = (onEdge ? [-0.5, 0.5, -1, 1, -1.5, 1.5] : []).flatMap((shift) => [
    [x, y + shift * height],
    [x + (shift * width) / 2, y],
  ]);
  return [...places, ...beside].map((place) => ({ lines, size, width, height, x: place[0], y: place[1] }));
}

/** The least rectangle round some lines. They are measured at one size, so that the widths can be cached. */
function measured(/** @type {View} */ app, /** @type {string[]} */ lines, /** @type {number} */ size) {
  const widest = Math.max(...lines.map((line) => textWidth(line, app.font(LABEL_SIZE))));
  return { width: (widest / LABEL_SIZE + 0.4) * size, height: (lines.length * LINE_SPACING + 0.1) * size };
}

/** Rectangles, filed by the horizontal bands that they cross, so that a search looks at only a few of them. */
class Occupied {
  /** @type {Map<number, {rect: Rect, owner: any}[]>} */ bands = new Map();

  /** @param {number} bandHeight */
  constructor(bandHeight) {
    this.bandHeight = bandHeight;
  }

  /** @param {Rect} rect @param {any} [owner] */
  add(rect, owner = rect) {
    for (const band of this.bandsOf(rect)) {
      if (!this.bands.has(band)) this.bands.set(band, []);
      this.bands.get(band).push({ rect, owner });
    }
  }

  /** @param {Rect} rect @param {any} [except] An owner whose rectangle does not count. */
  touches(rect, except) {
    const overlaps = ({ rect: other, owner }) =>
      owner !== except &&
      Math.abs(other.x - rect.x) < (other.width + rect.width) / 2 &&
      Math.abs(other.y - rect.y) < (other.height + rect.height) / 2;
    return this.bandsOf(rect).some((band) => this.bands.get(band)?.some(overlaps));
  }

  /** @param {Rect} rect */
  bandsOf({ y, height }) {
    const [first, last] = [y - height / 2, y + height / 2].map((edge) => Math.floor(edge / this.bandHeight));
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  }
}
