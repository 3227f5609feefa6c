// The widths of a table's columns. As room runs out, the states' headings wrap, then the parents' headings are
// stacked above their columns, then the parents' states are abbreviated and the numbers close up, and only then does
// the table scroll.

import { clamp, textWidth } from "../shared/controls.js";
import { wordsOf } from "./abbreviate.js";
import { paneRoom } from "./pane.js";

// All in pixels.
export const SUM_WIDTH = 36;
export const CELL_PADDING = 10;
const WIDEST_HEADING = 150;
const NARROWEST_NUMBERS = 50;
const NUMBERS_SLACK = 3; // what a column of numbers can lose before a digit is hidden
const NARROW_PARENT = 46;
const NARROWEST_PARENT = 32;
const SCROLLBAR = 14;

/** @param {number[]} numbers */
export function sum(numbers) {
  return numbers.reduce((a, b) => a + b, 0);
}

/**
 * @param {import("./store.js").Store} app @param {import("./editor-types.js").Table} table
 * @returns {{given: number[], own: number[], stacked: boolean, room: number}} The widths of the parents' columns and
 *   of the states', whether the parents' headings are stacked, and the width that is in view.
 */
export function columnWidths(app, { parents, states, rows }) {
  const widest = (texts, bold = false) =>
    Math.ceil(Math.max(...[...new Set(texts)].map((text) => textWidth(text, app.font(12, bold))))) + CELL_PADDING;
  const capped = (width) => Math.min(width, WIDEST_HEADING);
  const names = parents.map((id) => widest([app.textOf(id)], true));
  const entries = parents.map((_, i) => capped(widest(rows.map((row) => row.given[i]))));
  const numbers = states.map((_, i) => Math.max(widest(rows.map((row) => row.cells[i])) + 2, NARROWEST_NUMBERS));
  const atLeast = (widths, least) => widths.map((width, i) => Math.max(capped(width), least[i]));
  const named = atLeast(names, entries);
  const unwrapped = atLeast(
    states.map((state) => widest([state], true)),
    numbers,
  );
  const wrapped = atLeast(
    states.map((state) =>
      widest(
        wordsOf(state).map((word) => word.trim()),
        true,
      ),
    ),
    numbers,
  );

  const upTo = (most) => entries.map((width) => Math.min(width, most));
  const abbreviated = [...upTo(NARROW_PARENT), ...numbers];
  const tight = numbers.map((width) => Math.max(width - NUMBERS_SLACK, NARROWEST_NUMBERS));
  const choices = [
    [...named, ...unwrapped],
    [...named, ...wrapped],
    [...entries, ...wrapped],
    [...upTo(NARROW_PARENT), ...wrapped],
    abbreviated,
    [...upTo(NARROW_PARENT), ...tight],
    [...upTo(NARROWEST_PARENT), ...tight],
  ];
  const fixed = SUM_WIDTH + SCROLLBAR;
  const room = paneRoom(app, sum(choices[0]) + fixed, sum(abbreviated) + fixed) - fixed;
  const widths = fitted(choices, room, parents.length).map(Math.floor);
  const given = widths.slice(0, parents.length);
  const stacked = given.some((width, i) => width < names[i]);
  return { given, own: widths.slice(parents.length), stacked, room: room + SUM_WIDTH };
}

/**
 * The first of some lists of widths that fits the room, grown towards the one before it until the room is used.
 * If the very first fits, the spare room goes to the columns after the parents'.
 * @param {number[][]} choices @param {number} room @param {number} parentCount
 */
function fitted(choices, room, parentCount) {
  const first = choices.findIndex((widths) => sum(widths) <= room);
  if (first < 0) return choices.at(-1);
  const [widths, wider] = [choices[first], choices[first - 1]];
  const spare = room - sum(widths);
  if (!wider)
    return widths.map((width, i) => (i < parentCount ? width : width + spare / (widths.length - parentCount)));
  const share = clamp(spare / (sum(wider) - sum(widths)), 0, 1);
  return widths.map((width, i) => width + share * (wider[i] - width));
}
