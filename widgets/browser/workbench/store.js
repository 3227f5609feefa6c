// What one view knows: the kernel's last word, and what the user is looking at. Any change draws it all again.

import { clamp } from "../shared/controls.js";
import { Levels } from "../shared/levels.js";
import { Kernel } from "./kernel.js";

/** @typedef {import("../shared/types.js").Box} Box @typedef {import("../shared/types.js").Point} Point */

const NO_GRAPH = { serial: 0, revision: 0, title: "", directed: true, nodes: [], edges: [], groups: [], part: "whole" };
const NO_CLUSTERS = {
  serial: 0,
  merges: [],
  modules: [],
  nested: [],
  tags: [],
  folds: [],
  leaves: [],
  junctions: [],
  routes: [],
  captions: [],
};
const LONGEST_WAIT = 100; // milliseconds

export class Store {
  /** @type {import("../shared/types.js").Graph} */ graph;
  /** @type {import("../shared/types.js").Clusters} */ clusters;
  /** @type {import("../shared/types.js").Status} */ status;
  /** @type {import("../shared/types.js").Editor | undefined} Only a Workbench has it. */ editor;
  /** @type {Levels} */ levels;
  /** @type {Map<number, Box>} */ nodes = new Map();

  /** @type {number[]} */ selected = [];
  /** @type {[number, number] | null} */ selectedEdge = null;
  /** @type {number[]} */ hovered = [];
  /** @type {{gamma: number} | {step: number} | null} Where the slider is; null shows all levels. */ cut = null;
  /** @type {number | null} The timer of the play button. */ player = null;
  /** The canvas shows the point (x, y) at its centre. It is `fitted` until the user takes over. */
  camera = { x: 0, y: 0, zoom: 1.3, fitted: true };
  /** Of the canvas. */ size = { width: 600, height: 380 };
  /** Of the whole widget. */ width = 960;
  /** @type {{dragged?: number, needed?: number, reveal?: boolean}} The side panel's widths; see pane.js. */ pane = {};
  /** @type {Map<number, Point & {until: number}>} Places that the kernel has yet to draw. */ moved = new Map();
  /** @type {{from: number | null, to?: Point} | null} An edge being drawn. */ link = null;
  /** @type {any} The pointer's drag, from gestures.js. */ drag = null;
  /** @type {any[]} What the last two presses hit. */ presses = [];
  /** @type {Map<number, {clientX: number, clientY: number}>} The fingers on the canvas. */ fingers = new Map();
  /** Whether dragging the background pans, rather than selects. */ panning = false;
  /** @type {number | null} The variable that the keyboard is on. */ cursor = null;
  /** @type {import("./naming.js").Naming | null} */ naming = null;
  /** @type {import("../shared/types.js").Notice | null} */ notice = null;
  /** Whether the offer that the Workbench opened with was dismissed. */ greeted = false;
  /** @type {{filename: string, id: number} | null} The request of a fit that is under way. */ fitting = null;
  /** @type {string | null} */ menu = null;
  /** @type {{title: string, code?: string, copied?: boolean} | null} */ dialog = null;
  /** @type {import("../shared/types.js").Rect[]} Where variables are being added. */ placing = [];
  /** The selection that the dendrogram last scrolled to. */ followed = "";
  panel = "Dendrogram";
  /** Whether to work out Fuse tables that may be slow. */ slowFuse = false;
  search = "";
  /** @type {{frame?: number, timer?: number, unfinished?: boolean}} What `drawSoon` is waiting for. */ soon = {};
  /** The font family of the host. */ family = "";
  /** @type {Map<string, import("./drafts.js").Draft>} What is typed in tables but not in force. */ drafts = new Map();
  /** @type {import("./table.js").Grid} */ grid = {};
  /** Edits with the same number are undone together. */ gesture = 0;

  /**
   * @param {any} model anywidget's model
   * @param {HTMLElement} root
   * @param {(app: Store) => void} render
   */
  constructor(model, root, render) {
    this.model = model;
    this.root = root;
    this.render = render;
    this.kernel = new Kernel(model, () => this.drawSoon());
    this.panning = !model.get("_editor");
    this.pull();
    this.set({});
  }

  /** @param {Partial<Store>} changes */
  set(changes) {
    Object.assign(this, changes);
    // Two turns of the microtask queue let the handlers of a reply run before it is drawn.
    this.scheduled ??= Promise.resolve()
      .then(() => {})
      .then(() => {
        this.scheduled = null;
        this.render(this);
      });
  }

  /**
   * Draw what the kernel has sent. One edit brings several messages, so an unfinished one waits a little for the rest.
   * The last of them is drawn at once, to be in the next frame; other news is drawn once for each frame.
   */
  drawSoon() {
    const draw = () => {
      cancelAnimationFrame(this.soon.frame);
      clearTimeout(this.soon.timer);
      this.soon = {};
      this.set({});
    };
    this.soon.timer ??= setTimeout(draw, LONGEST_WAIT);
    if (this.kernel.busy || this.behind || this.clusters.serial < this.graph.serial) {
      this.soon.unfinished = true;
      this.root.setAttribute("aria-busy", "true");
    } else if (this.soon.unfinished) draw();
    else this.soon.frame ??= requestAnimationFrame(draw);
  }

  /** @param {string} selector @returns {any} */
  find(selector) {
    return this.root.querySelector(selector);
  }

  /** The widget's font as CSS, for measuring text. @param {number} size @param {boolean} [bold] */
  font(size, bold = false) {
    this.family ||= getComputedStyle(this.root).fontFamily;
    return `${bold ? "600 " : ""}${size}px ${this.family || "sans-serif"}`;
  }

  /** Focus an element once it is drawn. @param {string} selector */
  async focus(selector) {
    await this.scheduled;
    const element = this.find(selector);
    element?.focus({ preventScroll: true });
    element?.select?.();
  }

  /** Take in the kernel's state. */
  pull() {
    const graph = { ...NO_GRAPH, ...this.model.get("_graph") };
    const sent = this.model.get("_clusters");
    // While the next clusters are worked out the last ones stay, dimmed, unless they are of another model.
    const leaves = new Set(sent.leaves);
    const clusters = !leaves.size || graph.nodes.some((node) => leaves.has(node.id)) ? sent : NO_CLUSTERS;
    if (clusters !== this.received) {
      this.received = clusters;
      this.clusters = { ...NO_CLUSTERS, ...clusters };
      this.levels = new Levels(clusters);
    }
    if (graph.nodes !== this.graph?.nodes) {
      const before = this.nodes;
      this.nodes = new Map(graph.nodes.map((node) => [node.id, node]));
      const alive = (id) => this.nodes.has(id) || !before.has(id); // one just added may not be drawn yet
      this.selected = this.selected.filter(alive);
      if (!graph.edges.some((ends) => ends.every((id) => this.selectedEdge?.includes(id)))) this.selectedEdge = null;
      if (this.link && !alive(this.link.from)) this.link = null;
      if (this.naming && !alive(this.naming.id)) this.naming = null;
      if (graph.frame !== this.graph?.frame || graph.refit) this.camera = { ...this.camera, fitted: true };
      if (before.size && !graph.nodes.some((node) => before.has(node.id))) this.setCut(null);
    }
    Object.assign(this, { graph, status: this.model.get("_status"), editor: this.model.get("_editor") });
    this.drawSoon();
  }

  get editable() {
    return Boolean(this.editor?.kind);
  }

  /** Whether the clusters are those of the graph on the canvas. */
  get current() {
    return this.clusters.revision === this.graph.revision && this.graph.serial > 0;
  }

  /** Whether the canvas still shows an earlier graph than the kernel has. */
  get behind() {
    return this.graph.serial < Math.max(this.kernel.serial, this.editor?.serial ?? 0) && this.status.state !== "failed";
  }

  /** Whether everything asked for so far is drawn. */
  get settled() {
    const newest = Math.max(this.kernel.serial, this.graph.serial, this.status.serial ?? 0, this.editor?.serial ?? 0);
    const typing = [...this.drafts.values()].some((draft) => draft.timer);
    return (
      !this.kernel.busy && !typing && Math.min(this.status.serial, this.clusters.serial) >= newest && this.cuts !== null
    );
  }

  /** @returns {import("../shared/types.js").Outline[] | null} One for each merge, or null until the kernel has drawn them. */
  get cuts() {
    if (!this.clusters.selective) return this.clusters.nested;
    const { serial, result, outlines } = this.model.get("_cuts");
    return serial === this.clusters.serial && result === this.clusters.result ? outlines : null;
  }

  /** Whether the outlines were drawn for the boxes that the canvas has now. */
  get aligned() {
    return this.clusters.frame === this.graph.frame;
  }

  /** The names of the modules on the canvas, and in an overview the bits on its edges. */
  get tags() {
    return this.aligned ? this.clusters.tags : [];
  }

  /** How many levels lie above the slider. */
  get step() {
    const { cut, levels } = this;
    if (!cut) return levels.values.length;
    return "step" in cut ? clamp(cut.step, 0, levels.values.length) : levels.stepAt(cut.gamma);
  }

  get gamma() {
    return !this.cut ? 0 : "gamma" in this.cut ? this.cut.gamma : this.levels.gammaOf(this.step);
  }

  /** The box that stands for each variable on the canvas: its own, where the user last put it, or its group's. */
  get boxes() {
    /** @type {Map<number, Box>} */
    const boxes = new Map();
    for (const node of this.graph.nodes) if ("x" in node) boxes.set(node.id, { ...node, ...this.moved.get(node.id) });
    const shifted = (fold) => {
      const [now, drawn] = [boxes.get(fold.id), fold.origin];
      return { ...fold, x: fold.x + now.x - drawn[0], y: fold.y + now.y - drawn[1] };
    };
    const folds = this.current && this.aligned ? this.clusters.folds.map(shifted) : [];
    for (const group of [...this.graph.groups, ...folds]) {
      for (const id of group.members) if (this.nodes.has(id)) boxes.set(id, group);
    }
    return boxes;
  }

  /** The variables that a box stands for. @param {Box} box */
  idsIn(box) {
    return box.members ?? [box.id];
  }

  /** Move the slider, and stop playing. @param {Store["cut"]} cut */
  setCut(cut) {
    clearInterval(this.player);
    this.set({ cut, player: null });
  }

  /** A variable's label, or else its name. @param {number} id */
  textOf(id) {
    return this.nodes.get(id)?.text ?? "";
  }

  /** @param {number[]} ids @param {boolean} [toggle] Add them to the selection, or take them out of it. */
  select(ids, toggle = false) {
    const others = this.selected.filter((id) => !ids.includes(id));
    const all = ids.every((id) => this.selected.includes(id));
    this.set({ selected: !toggle ? ids : all ? others : [...others, ...ids], selectedEdge: null });
    this.pane.reveal = true;
  }

  /** Handlers that light some variables up in every panel, and select them on a click. @param {number[]} ids */
  linked(ids) {
    return {
      onpointerenter: () => this.set({ hovered: ids }),
      onpointerleave: () => this.set({ hovered: [] }),
      onclick: (event) => this.select(ids, event.shiftKey),
    };
  }

  /**
   * Send a command, and show its notice or its error.
   * @param {string} name @param {object} [args] @param {object} [options]
   * @returns {Promise<any>} Its result, or undefined if it was refused.
   */
  async command(name, args, options) {
    try {
      const result = await this.kernel.request(name, args, options);
      this.notice = result.notice ? { message: result.notice } : null;
      return result;
    } catch (problem) {
      this.set({ notice: { ...problem, error: true } });
    }
  }

  /** The name of the present gesture, for an edit that should be undone with the rest of it. @param {string} what */
  gestureFor(what) {
    return `${this.kernel.view} ${this.gesture} ${what}`;
  }
}
