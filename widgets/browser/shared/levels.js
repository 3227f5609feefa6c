// The levels of a hierarchy, and which clusters exist at each. The browser works this out without the kernel.

import { brief, clamp } from "./controls.js";

const TOLERANCE = 1e-9;
const MOST_LINEAR_LEVELS = 12;

export class Levels {
  /** @param {Partial<import("./types.js").Clusters>} clusters */
  constructor({ merges = [], known = 0, complete = true }) {
    this.merges = merges;
    /** The critical values above 0, highest first. After `step` of them, the slider is "at that step". */
    this.values = [...new Set(merges.map((merge) => merge.gamma))].filter((gamma) => gamma > TOLERANCE);
    /** The end of the γ axis. */
    this.top = 1.08 * (this.values[0] ?? 1);
    /** Below this γ, a clustering that ended early says nothing. */
    this.known = complete ? 0 : Math.min(known ?? Infinity, this.top);
    /** Most merges of a large network are weak, so its axis is in the square root of γ. */
    this.power = this.values.length > MOST_LINEAR_LEVELS ? 0.5 : 1;
    /** @type {number[][]} The ids of the variables in each merge. */
    this.members = [];
    /** @type {(number | undefined)[]} */
    this.parent = [];
    merges.forEach((merge, index) => {
      this.members.push([...merge.variables, ...merge.merges.flatMap((part) => this.members[part])]);
      for (const part of merge.merges) this.parent[part] = index;
    });
  }

  /** How far a γ lies from 0 along the axis, as a share of its length. @param {number} gamma */
  fraction(gamma) {
    return clamp(gamma / this.top, 0, 1) ** this.power;
  }

  /** @param {number} fraction */
  gammaAt(fraction) {
    return this.top * fraction ** (1 / this.power);
  }

  /** Clusters share more than γ, so a level does not count at its own value. @param {number} gamma */
  stepAt(gamma) {
    return this.values.filter((value) => value > gamma + TOLERANCE / 2).length;
  }

  /** A γ just under the level of a step. @param {number} step */
  gammaOf(step) {
    if (step === 0) return this.top;
    const value = this.values[step - 1];
    return Math.max(this.gammaAt(Math.max(this.fraction(value) - 0.008, 0)), (value + (this.values[step] ?? 0)) / 2);
  }

  /** @param {number | undefined} merge @param {number} step */
  formed(merge, step) {
    return merge !== undefined && step > 0 && this.merges[merge].gamma >= this.values[step - 1];
  }

  /** The merges that are the clusters at a step. @param {number} step */
  clustersAt(step) {
    return [...this.merges.keys()].filter(
      (merge) => this.formed(merge, step) && !this.formed(this.parent[merge], step),
    );
  }

  /** The merge whose members are exactly these, or -1. @param {number[]} ids */
  mergeOf(ids) {
    const chosen = new Set(ids);
    return this.members.findIndex((each) => each.length === chosen.size && each.every((id) => chosen.has(id)));
  }

  /** The style and the classes that show a merge's γ and how sure it is. @param {number} merge */
  look(merge) {
    const { colour, exact, style, chance } = this.merges[merge];
    const is = { unproved: !exact, sampled: style === "sampled", unsettled: style === "unsettled", chance };
    return { style: `--colour: ${colour}`, is };
  }

  /** Whether any merge is an estimate from samples. */
  get sampled() {
    return this.merges.some((merge) => merge.style === "sampled" || merge.style === "unsettled");
  }

  /** A merge's γ, marked if it is not proved. @param {number} merge */
  valueText(merge) {
    return `${this.merges[merge].exact ? "" : "≈ "}${brief(this.merges[merge].gamma)}`;
  }
}

/**
 * Round numbers from `low` to `high`, for an axis.
 * @param {number} low @param {number} high @param {number} count About how many.
 */
export function roundTicks(low, high, count) {
  const rough = (high - low) / count;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const gap = unit * [1, 2, 5, 10].find((each) => each * unit >= rough);
  const first = Math.ceil(low / gap);
  return Array.from({ length: Math.floor(high / gap) - first + 1 }, (_, i) => (first + i) * gap);
}
