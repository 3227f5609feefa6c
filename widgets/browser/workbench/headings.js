// Cutting a table's headings to the widths of its columns, so that they can still be told apart.

import { shortened, textWidth } from "../shared/controls.js";

const SEPARATOR = /[\s_.:/-]/;

/**
 * A text cut to a width. Where cutting its end would hide how it differs from one of the others, the parts in which
 * it differs are kept instead: R_APB_MALOSS beside R_APB_DE_REGEN becomes "…MALOSS".
 * @param {string} text @param {string[]} others They may include the text. @param {number} width @param {string} font
 */
export function distinctlyShortened(text, others, width, font) {
  const plain = shortened(text, width, font);
  if (plain === text) return text;
  const letters = [...text];
  const differences = others.filter((other) => other !== text).map((other) => firstDifference(letters, [...other]));
  if (differences.every((at) => at < [...plain].length - 1)) return plain;

  // Show as much as fits after each difference. Whole words read best, so they are tried first.
  let excerpt = plain;
  for (const startOf of [(at) => wordStart(letters, at), (at) => at]) {
    const spans = [...new Set(differences)].map((at) => [startOf(at), at]);
    for (let after = Math.min(letters.length, 40); after >= 0; after--) {
      const kept = letters.map((letter, i) =>
        spans.some(([from, at]) => from <= i && i <= at + after) ? letter : "…",
      );
      excerpt = kept.join("").replace(/…+/g, "…");
      if (textWidth(excerpt, font) <= width) return excerpt;
    }
  }
  return excerpt;
}

/** Where two texts first differ, or the last place in the first if the second only goes on. @param {string[]} letters @param {string[]} other */
function firstDifference(letters, other) {
  const at = letters.findIndex((letter, i) => letter !== other[i]);
  return at < 0 ? letters.length - 1 : at;
}

/** The start of the word with this place in it, in snake_case, camelCase or plain words. @param {string[]} letters @param {number} place */
function wordStart(letters, place) {
  const begins = (i) => SEPARATOR.test(letters[i - 1]) || /^\p{Ll}[\p{Lu}\d]$/u.test(letters[i - 1] + letters[i]);
  let start = place;
  while (start > 0 && !begins(start)) start--;
  return start;
}
