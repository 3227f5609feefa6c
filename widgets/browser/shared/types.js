// The shapes that the kernel sends; views/*.py builds them. This file holds no code.

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {Point & {width: number, height: number}} Rect
 * @typedef {{serial: number, revision: number}} Stamp
 *   `serial` counts redrawings, and `revision` counts clusterings.
 * @typedef {{id: number, name?: string, text?: string, role?: string, observed?: string, setting?: string,
 *   comment?: string, shape?: string, states?: string[], label?: string, members?: number[], merge?: number | null,
 *   colour?: string, origin?: [number, number]} & Partial<Rect>} Box
 *   A variable, which has a `label` and a place if it is on the canvas. Its `text` is its label or else its name,
 *   and `setting` is the state that an intervention gives it. With `members`, it is a box of the overview, or a
 *   collapsed cluster whose first member was at `origin`. Those have the id of their first member.
 * @typedef {Stamp & {frame: string, refit: boolean, title: string, directed: boolean, nodes: Box[],
 *   edges: [number, number][], groups: Box[], part: "whole" | "overview" | "module", opened: string | null,
 *   large: boolean, stretch: [number, number] | null, bars: boolean | null,
 *   report: {summary: string, lines: string[]} | null}} Graph
 *   With belief bars, the model's positions are multiplied by `stretch`. `bars` is null if there can be none.
 * @typedef {{gamma: number, exact: boolean, error: number | null, chance: boolean, interval: [number, number | null],
 *   variables: number[], merges: number[], label: string, sentence: string, colour: string}} Merge
 *   Its parts are the `variables` (by id) and the earlier `merges` (by index). Only a sampled one has an `error`.
 * @typedef {{merge: number, path: string}} Outline
 * @typedef {Rect & {text: string, merge: number | null, leader: string}} Tag
 * @typedef {{merge: number, row: number, arms: [number, number | null][], root: boolean}} Junction
 * @typedef {{ends: [number, number], boxes: number[][], path: string, head: string, width: number,
 *   bits: number | null, exact: boolean}} Route
 *   An edge as the library draws it, for as long as its ends keep the x, y, width and height in `boxes`.
 * @typedef {Stamp & {result: number, frame: string, merges: Merge[], modules: {merge: number, name: string}[], nested: Outline[],
 *   selective: boolean, tags: Tag[], folds: Box[], leaves: number[], junctions: Junction[], routes: Route[],
 *   known: number | null, complete: boolean, exact: boolean, captions: string[]}} Clusters
 *   `result` changes with the hierarchy. They are `selective` when `nested` does not have all the levels.
 * @typedef {{message: string, cell?: number | null, total?: number | null, traceback?: string,
 *   discretePart?: boolean}} Problem
 * @typedef {Problem & {error?: boolean, action?: [string, () => void]}} Notice
 * @typedef {Stamp & {state: "working" | "done" | "stopped" | "refused" | "failed", method: string, canSample: boolean,
 *   estimating: boolean, progress?: [number, number], error?: Problem | null, warnings?: string[]}} Status
 * @typedef {{key: string, when: number, size: number}} Kept
 * @typedef {{serial: number, kind: "network" | "tree" | null, type: string, observable: boolean, undo: boolean,
 *   redo: boolean, file: string | null, unsaved: string | null, conflict: boolean, earlier: Kept[],
 *   greeting: "overridden" | "restore" | null, examples: Record<string, Record<string, string>>,
 *   formats: {title: string, extension: string}[], tables: string[]}} Editor
 * @typedef {{index: number, given: string[], cells: string[], values: number[]}} Row
 * @typedef {{node: number, states: string[], parents: number[], shape: string, rows: Row[], length: number,
 *   perPage: number, page: number, pages: number, presets: Record<string, number>}} Table
 * @typedef {{p?: number[], deviations?: number[]}} Distribution
 */

export {};
