// The keyboard on the canvas, which is one tab stop with a cursor of its own.

import { fitCamera, reveal, zoomCamera } from "../shared/camera.js";
import {
  addCopies,
  addVariable,
  commitMove,
  deleteSelection,
  fold,
  openBox,
  pickEnd,
  previewMove,
  reverseEdge,
  startRename,
} from "./actions.js";
import { toggleBars } from "./bars.js";

const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** The keys as the help lists them. Those marked true change the structure. */
export const KEY_HELP = [
  ["Arrows", "go to the next variable that way"],
  ["Page Up, Page Down", "go through all variables in turn"],
  ["Enter", "select it, or end an edge on it"],
  ["Space", "add it to the selection"],
  ["Shift + arrows", "move the selection"],
  ["N", "add a variable, then type its name", true],
  ["E", "start an edge from this variable", true],
  ["F2", "rename it", true],
  ["R", "reverse the selected edge; in a tree, move the root", true],
  ["Delete", "delete the selection", true],
  ["Ctrl + C, X, V, D", "copy, cut, paste, duplicate", true],
  ["B", "show or hide the belief bars"],
  ["Shift + B", "the same, on the selection only"],
  ["1 … 9", "observe that state of this variable", true],
  ["O, U", "open this box; go up to the overview"],
  ["C", "collapse or expand the selected cluster"],
  ["+, −, 0", "zoom in, zoom out, fit"],
  ["Ctrl + Z, Ctrl + Y", "undo, redo", true],
  ["Escape", "clear the selection"],
];

/** @param {import("./store.js").Store} app @param {KeyboardEvent} event */
export function canvasKey(app, event) {
  const boxes = [...new Set(app.boxes.values())];
  const here = app.boxes.get(app.cursor) ?? app.boxes.get(app.selected[0]);
  const variable = here && !here.members;
  const goTo = (box) => {
    if (!box) return;
    app.set({ cursor: box.id });
    reveal(app, box);
  };
  const turn = (by) =>
    goTo(here ? boxes.at((boxes.findIndex((box) => box.id === here.id) + by) % boxes.length) : boxes[0]);
  const actions = {
    enter: () => here && (app.link && variable ? pickEnd(app, here.id) : app.select(app.idsIn(here))),
    " ": () => here && app.select(app.idsIn(here), true),
    escape: () => (app.link ? app.set({ link: null }) : app.select([])),
    pagedown: () => turn(1),
    pageup: () => turn(-1),
    "+": () => zoomCamera(app, 1.25),
    "=": () => zoomCamera(app, 1.25),
    "-": () => zoomCamera(app, 0.8),
    0: () => fitCamera(app),
    b() {
      if (event.shiftKey) toggleBars(app, app.selected.length || !variable ? app.selected : [here.id]);
      else if (app.graph.bars !== null) app.command("bars", { shown: !app.graph.bars });
    },
    o: () => here?.members && openBox(app, here),
    u: () => app.graph.offersOverview && app.open(null, true),
    c() {
      const merge = app.levels.mergeOf(app.selected);
      if (merge >= 0) fold(app, [app.selected], !app.clusters.folds.some((each) => each.merge === merge));
    },
    ...(app.editable && {
      n: () => addVariable(app),
      e: () => variable && app.set({ link: { from: here.id } }),
      f2: () => variable && startRename(app, here.id),
      r() {
        if (app.selectedEdge) reverseEdge(app, app.selectedEdge);
        else if (variable && app.editor.kind === "tree") app.command("make_root", { node: here.id });
      },
      delete: () => deleteSelection(app),
      backspace: () => deleteSelection(app),
    }),
  };
  const key = event.key.toLowerCase();
  const direction = DIRECTIONS[event.key];
  const action = (event.ctrlKey || event.metaKey ? controlActions(app) : actions)[key];
  const plain = !event.ctrlKey && !event.metaKey;
  if (event.altKey) return;
  if (action) action();
  else if (plain && direction && event.shiftKey) {
    nudge(app, app.selected.length || !here ? app.selected : app.idsIn(here), direction);
  } else if (plain && direction) goTo(here ? nearestTowards(boxes, here, direction) : boxes[0]);
  else if (plain && /^[1-9]$/.test(key) && variable && app.editor?.observable) {
    app.command("observe", { node: here.id, state: Number(key) - 1 });
  } else return;
  event.preventDefault();
}

/** What each key does with Ctrl. @param {import("./store.js").Store} app */
function controlActions(app) {
  const copy = () => app.selected.length > 0 && app.command("copy", { nodes: app.selected });
  return {
    a: () => app.select([...app.boxes.keys()]),
    ...(app.editable && {
      c: copy,
      x: async () => (await copy()) && deleteSelection(app),
      v: () => addCopies(app, "paste"),
      d: () => app.selected.length > 0 && addCopies(app, "duplicate"),
    }),
  };
}

/** @param {import("./store.js").Store} app @param {number[]} ids @param {number[]} direction */
function nudge(app, ids, [dx, dy]) {
  const drawn = ids.filter((id) => "x" in (app.nodes.get(id) ?? {}));
  if (!drawn.length) return;
  const shifted = (from) => ({ x: from.x + 10 * dx, y: from.y + 10 * dy });
  previewMove(app, new Map(drawn.map((id) => [id, shifted(app.moved.get(id) ?? app.nodes.get(id))])));
  commitMove(app, app.gestureFor(`move ${ids}`));
}

/** The box that is nearest in a direction, where going sideways counts double. */
function nearestTowards(boxes, from, [dx, dy]) {
  const ahead = (box) => (box.x - from.x) * dx + (box.y - from.y) * dy;
  const cost = (box) => ahead(box) + 2 * Math.abs((box.x - from.x) * dy - (box.y - from.y) * dx);
  return boxes.filter((box) => ahead(box) > 0).sort((a, b) => cost(a) - cost(b))[0];
}
