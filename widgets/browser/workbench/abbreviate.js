// Cutting the names in a table to the widths of its columns, so that they can still be told apart.

import { shortened, textWidth } from "../shared/controls.js";

const SOFT_HYPHEN = "\u00ad";
const SEPARATOR = /[\s_.:/-]/;
/** A text that is cut to fewer letters than this says too little, so its ellipsis gives way to more of them. */
const FEWEST_LETTERS = 3;

/**
 * A text cut to a width. Where cutting its end would hide how it differs from one of the others, the words in which
 * it differs are kept instead: R_APB_MALOSS beside R_APB_DE_REGEN becomes "…MALOSS".
 * @param {string} text @param {string[]} others They may include the text. @param {number} width @param {string} font
 */
export function abbreviated(text, others, width, font) {
  const plain = shortened(text, width, font);
  if (plain === text) return text;
  const letters = [...text];
  const found = others.filter((other) => other !== text).map((other) => firstDifference(letters, [...other]));
  const differences = found.length ? [...new Set(found)] : [0];
  const kept = [...plain].length - 1;
  if (differences.every((at) => wordEnd(letters, at) <= kept)) return plain;

  const excerpt = (spanOf, gap) => {
    const spans = differences.map(spanOf);
    const isKept = (i) => spans.some(([from, to]) => from <= i && i < to);
    return letters.map((letter, i) => (isKept(i) ? letter : i === 0 || isKept(i - 1) ? gap : "")).join("");
  };
  const word = (at, length = Infinity) => [wordStart(letters, at), Math.min(wordEnd(letters, at), at + length)];
  const lengths = [8, 7, 6, 5, 4, 3, 2, 1];
  const candidates = [
    excerpt((at) => word(at), "…"),
    excerpt((at) => word(at), " ").trim(),
    ...(kept >= FEWEST_LETTERS && differences.every((at) => at < kept) ? [plain] : []),
    ...lengths.map((length) => excerpt((at) => word(at, length), "")),
    ...lengths.map((length) => excerpt((at) => [at, at + length], "")),
  ];
  return candidates.find((candidate) => textWidth(candidate, font) <= width) ?? candidates.at(-1);
}

/** A text in the pieces between which a line may break. @param {string} text */
export function wordsOf(text) {
  return text.split(/(?<=[\s_/-])|(?<=\p{Ll})(?=\p{Lu})/u);
}

/**
 * A text in which each word that is wider than a line has soft hyphens, at which it breaks into even pieces.
 * @param {string} text @param {number} width @param {string} font
 */
export function hyphenated(text, width, font) {
  const pieces = (word) => {
    const [letters, whole] = [[...word], textWidth(word.trim(), font)];
    if (whole <= width) return word;
    const length = Math.ceil(letters.length / Math.ceil(whole / (width - textWidth("-", font))));
    return letters.map((letter, i) => (i > 0 && i % length === 0 ? SOFT_HYPHEN + letter : letter)).join("");
  };
  return wordsOf(text).map(pieces).join("");
}

/** Where two texts first differ, or the last place in the first if the second only goes on. @param {string[]} letters @param {string[]} other */
function firstDifference(letters, other) {
  const at = letters.findIndex((letter, i) => letter !== other[i]);
  return at < 0 ? letters.length - 1 : at;
}

/** Whether a word begins at a place, in snake_case, camelCase or plain words. @param {string[]} letters @param {number} at */
function beginsWord(letters, at) {
  return SEPARATOR.test(letters[at - 1]) || /^\p{Ll}[\p{Lu}\d]$/u.test(letters[at - 1] + letters[at]);
}

/** @param {string[]} letters @param {number} place */
function wordStart(letters, place) {
  let start = place;
  while (start > 0 && !beginsWord(letters, start)) start--;
  return start;
}

/** @param {string[]} letters @param {number} place */
function wordEnd(letters, place) {
  let end = place + 1;
  while (end < letters.length && !SEPARATOR.test(letters[end]) && !beginsWord(letters, end)) end++;
  return end;
}
