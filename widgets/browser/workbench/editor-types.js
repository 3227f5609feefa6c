// The shapes that only a Workbench is sent; views/editor.py builds them. This file holds no code.

/**
 * @typedef {{key: string, kind: "step" | "checkpoint" | "final", when: number, bytes: number, variables: number,
 *   names: string[], unfinished: number, file: string, conflict: boolean}} Version
 * @typedef {{files: {name: string, when: number, bytes: number}[], versions: Version[],
 *   limits: {bytes: number, step: number, checkpoint: number, final: number}}} Saved
 * @typedef {{state: "unedited" | "saving" | "saved" | "failed" | "impossible", file: string | null,
 *   problem: string | null, conflict: boolean, offer: Version | null}} Saving
 * @typedef {{node: number, row: number, shape: string, texts: (string | null)[],
 *   problem: {message: string, cell: number | null, total: number | null, fixable: boolean}}} UnfinishedRow
 * @typedef {{serial: number, kind: "network" | "tree" | null, type: string, observable: boolean, undo: boolean,
 *   redo: boolean, saving: Saving, overridden: boolean, unfinished: UnfinishedRow[],
 *   examples: Record<string, Record<string, string>>, formats: {title: string, extension: string}[],
 *   tables: string[]}} Editor
 * @typedef {{index: number, given: string[], cells: string[], values: number[]}} Row
 * @typedef {{node: number, states: string[], parents: number[], shape: string, rows: Row[], length: number,
 *   perPage: number, page: number, pages: number, offered: string[], presets: Record<string, number>,
 *   chosen: string | null}} Table
 * @typedef {{title: string, content: (app: import("./store.js").Store) => any, small?: boolean, copied?: boolean,
 *   name?: string, refusal?: {message: string, exists?: boolean}, everyStep?: boolean}} Dialog
 */

export {};
