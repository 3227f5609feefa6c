// The shapes that only a Workbench is sent; views/editor.py builds them. This file holds no code.

/**
 * @typedef {{key: string, when: number, size: number}} Kept
 * @typedef {{serial: number, kind: "network" | "tree" | null, type: string, observable: boolean, undo: boolean,
 *   redo: boolean, file: string | null, unsaved: string | null, conflict: boolean, earlier: Kept[],
 *   greeting: "overridden" | "restore" | null, examples: Record<string, Record<string, string>>,
 *   formats: {title: string, extension: string}[], tables: string[]}} Editor
 * @typedef {{index: number, given: string[], cells: string[], values: number[]}} Row
 * @typedef {{node: number, states: string[], parents: number[], shape: string, rows: Row[], length: number,
 *   perPage: number, page: number, pages: number, presets: Record<string, number>}} Table
 * @typedef {{title: string, code?: string, copied?: boolean, name?: string, exists?: boolean, error?: string,
 *   everyStep?: boolean}} Dialog
 */

export {};
