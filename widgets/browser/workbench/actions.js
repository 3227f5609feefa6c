// What the mouse, the keyboard and the buttons all do.

import { BUTTONS_WIDTH, cameraOf, fitCamera, moveCamera, reveal } from "../shared/camera.js";
import { finishTyping } from "./typed-rows.js";

/** @typedef {import("./store.js").Store} Store */

/** A point of the canvas as a position in the model. @param {Store} app @param {import("../shared/types.js").Point} point */
function unstretched(app, { x, y }) {
  const [across, down] = app.graph.stretch ?? [1, 1];
  return { x: Math.round((100 * x) / across) / 100, y: Math.round((100 * y) / down) / 100 };
}

/**
 * Add a variable, and take what is typed next as its name.
 * @param {Store} app @param {import("../shared/types.js").Point} [at] The default is a free place near the middle.
 * @param {number} [neighbour] A variable from which it gets an edge and its states.
 */
export async function addVariable(app, at = freePlace(app), neighbour = undefined) {
  if (app.graph.part !== "whole") {
    /** @type {[string, () => void]} */
    const action = ["Show the whole graph", () => app.open(null, false)];
    return app.set({ notice: { message: "Variables are added on the whole graph.", action } });
  }
  moveCamera(app);
  reveal(app, at);
  const gesture = app.gestureFor(`add ${app.kernel.count}`);
  const place = unstretched(app, { x: Math.round(at.x), y: Math.round(at.y) });
  const added = app.command("add_node", { ...place, neighbour, gesture }).then((reply) => reply?.made);
  const naming = { at, added, gesture, id: undefined };
  app.set({ naming, link: null });
  app.focus(".aic-rename");
  naming.id = await added;
  if (naming.id) app.set({ selected: [naming.id], selectedEdge: null, cursor: naming.id });
}

/** @param {Store} app */
function freePlace(app) {
  const centre = cameraOf(app);
  const pending = app.kernel.busy || app.behind ? app.placing : [];
  const taken = [...app.graph.nodes, ...pending];
  const [width, height] = app.graph.stretch ? [164, 64] : [30, 30];
  const clear = (spot) =>
    !taken.some(
      (box) =>
        Math.abs(box.x - spot.x) < (box.width + width) / 2 + 40 &&
        Math.abs(box.y - spot.y) < (box.height + height) / 2 + 30,
    );
  for (let i = 0; ; i++) {
    const [angle, radius] = [-2.6 + 2.09 * (i % 3) + 1.05 * Math.floor(i / 3), 75 + 30 * Math.floor(i / 6)];
    const spot = {
      x: centre.x + 1.4 * radius * Math.cos(angle),
      y: centre.y + radius * Math.sin(angle),
      width,
      height,
    };
    if (!clear(spot)) continue;
    app.placing = [...pending, spot]; // so that quick presses do not pile up
    return spot;
  }
}

/** Choose one end of an edge: first where it starts, then where it ends. @param {Store} app @param {number} id */
export async function pickEnd(app, id) {
  const from = app.link?.from ?? null;
  if (from === null) return app.set({ link: { from: id } });
  app.set({ link: null });
  if (from !== id) await addEdge(app, from, id);
}

/** @param {Store} app @param {number} parent @param {number} child */
export async function addEdge(app, parent, child) {
  if (!(await app.command("add_edge", { parent, child }))) return;
  if (app.editor.kind === "tree") app.set({ selected: [], selectedEdge: [parent, child] });
  else app.set({ selected: [child], selectedEdge: null });
}

/** Wait for the two ends of an edge, or stop waiting. @param {Store} app */
export function toggleConnect(app) {
  app.set({ link: app.link ? null : { from: null } });
  app.focus(".aic-canvas");
}

/** @param {Store} app */
export function deleteSelection(app) {
  const { selected, selectedEdge } = app;
  if (!selected.length && !selectedEdge) return;
  moveCamera(app);
  app.command("delete", { nodes: selected, edges: selectedEdge ? [selectedEdge] : [] });
  app.focus(".aic-canvas");
}

/** Add copies of the selection or of what was copied, and select them. @param {Store} app @param {"paste" | "duplicate"} how */
export async function addCopies(app, how) {
  const room = roomForCopies(app);
  const reply = await app.command(how, how === "duplicate" ? { nodes: app.selected, ...room } : room);
  if (!reply) return;
  app.set({ selected: reply.made, selectedEdge: null, cursor: reply.made[0] });
  const [left, top, right, bottom] = room.view ?? [];
  if (!reply.places.every(([x, y]) => left < x && x < right && top < y && y < bottom)) fitCamera(app);
}

/** What the canvas shows and the size of a variable, in the model's positions. @param {Store} app */
function roomForCopies(app) {
  if (app.graph.part !== "whole") return {};
  const { x, y, zoom } = cameraOf(app);
  const [across, down] = [app.size.width / 2 / zoom, app.size.height / 2 / zoom];
  const largest = (side) => Math.max(40, ...app.graph.nodes.map((box) => box[side] ?? 0));
  const inModel = (x, y) => Object.values(unstretched(app, { x, y }));
  return {
    view: [...inModel(x - across, y - down), ...inModel(x + across - BUTTONS_WIDTH / zoom, y + down)],
    box: inModel(largest("width") + 16, largest("height") + 12),
  };
}

/** Clear the selection, and return the keyboard to the canvas. @param {Store} app */
export function deselect(app) {
  app.select([]);
  app.focus(".aic-canvas");
}

/** @param {Store} app @param {[number, number]} ends */
export function reverseEdge(app, [parent, child]) {
  app.command("reverse_edge", { parent, child });
}

/** @param {Store} app @param {number} id */
export function startRename(app, id) {
  app.set({ naming: { id } });
  app.focus(".aic-rename");
}

/** @param {Store} app @param {"undo" | "redo"} direction */
export function undoOrRedo(app, direction) {
  finishTyping(app);
  app.set({ grid: { ...app.grid, noise: undefined, mode: "moving" } });
  app.command(direction);
}

/** Draw some variables elsewhere at once, without telling the kernel yet. @param {Store} app @param {Map} places */
export function previewMove(app, places) {
  for (const [id, { x, y }] of places) app.moved.set(id, { x: Math.round(x), y: Math.round(y), until: Infinity });
  moveCamera(app);
}

/** Tell the kernel. The preview stays until its own drawing arrives. @param {Store} app @param {string} [gesture] */
export function commitMove(app, gesture) {
  app.kernel.stream("move", async () => {
    const places = [...app.moved];
    await app.command("move", {
      places: places.map(([id, place]) => [id, ...Object.values(unstretched(app, place))]),
      gesture,
    });
    for (const [, place] of places) place.until = app.kernel.serial;
  });
}

/** @param {Store} app @param {number[][] | null} clusters Null means all that are collapsed. @param {boolean} folded */
export function fold(app, clusters, folded) {
  app.command("fold", { clusters, folded });
}

/** Expand a collapsed cluster, or open a box of the overview. @param {Store} app @param {import("../shared/types.js").Box} box */
export function openBox(app, box) {
  if (box.origin) fold(app, [box.members], false);
  else app.open(box.members, true);
}
