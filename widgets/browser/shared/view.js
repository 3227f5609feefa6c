// The state that the widget and the exported page have in common: a graph, its clusters, and what the user is
// looking at. Every component takes it as `app`. Any change draws everything again.

import { clamp } from "./controls.js";
import { Levels } from "./levels.js";

/** @typedef {import("./types.js").Box} Box @typedef {import("./types.js").Point} Point */
/** @typedef {import("./types.js").Graph} Graph @typedef {import("./types.js").Clusters} Clusters */

const NO_GRAPH = { title: "", directed: true, nodes: [], edges: [], overviewBoxes: [], part: "whole" };
const NO_CLUSTERS = {
  merges: [],
  modules: [],
  nested: [],
  tags: [],
  folds: [],
  leaves: [],
  junctions: [],
  routes: [],
  captions: [],
  caveats: [],
};

export class View {
  /** @type {Graph} */ graph;
  /** @type {Clusters} */ clusters;
  /** @type {Levels} */ levels;
  /** @type {Map<number, Box>} The variables, by id. */ nodes = new Map();
  /** @type {import("./types.js").Group[]} The groups of two or more variables, largest first. */ groups = [];
  /** @type {Map<number, import("./types.js").Group>} The group of each variable that is in one. */ groupOf = new Map();

  /** @type {number[]} */ selected = [];
  /** @type {[number, number] | null} */ selectedEdge = null;
  /** @type {number[]} */ hovered = [];
  /** @type {number | null} The variable that the keyboard is on. */ cursor = null;
  search = "";

  /** @type {{gamma: number} | {step: number} | null} Where the slider is; null shows all levels. */ cut = null;
  /** @type {number | null} The timer of the play button. */ player = null;

  /** The canvas shows the point (x, y) at its centre. The camera is `fitted` until the user moves it. */
  camera = { x: 0, y: 0, zoom: 1.3, fitted: true };
  /** The size of the canvas. */ size = { width: 600, height: 380 };
  /** The width of the whole widget or page. */ width = 960;
  /** @type {Map<number, Point & {until: number}>} Dragged places that have no outlines yet. */ moved = new Map();
  /** @type {Map<number, {clientX: number, clientY: number}>} The fingers on the canvas. */ fingers = new Map();
  /** @type {any} The pointer's drag, while it lasts. */ drag = null;

  presenting = false;
  sideFolded = false;
  /** @type {boolean | null} It is null until the user has chosen; see `isLowerFolded`. */ lowerFolded = null;
  /** The selection that the dendrogram last scrolled to. */ followed = "";
  /** The font family of the host. */ family = "";

  /** @param {HTMLElement} root @param {(app: any) => void} render */
  constructor(root, render) {
    this.root = root;
    this.render = render;
  }

  /** @param {Partial<this> | Partial<View>} changes */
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

  /** @param {Partial<Graph>} graph */
  takeGraph(graph) {
    if (graph.frame !== this.graph?.frame || graph.refit) this.camera = { ...this.camera, fitted: true };
    this.graph = /** @type {Graph} */ ({ ...NO_GRAPH, serial: 0, revision: 0, ...graph });
    this.nodes = new Map(this.graph.nodes.map((node) => [node.id, node]));
  }

  /** @param {Partial<Clusters>} clusters */
  takeClusters(clusters) {
    this.clusters = /** @type {Clusters} */ ({ ...NO_CLUSTERS, serial: 0, ...clusters });
    this.levels = new Levels(clusters);
  }

  /** @param {import("./types.js").Group[]} groups */
  takeGroups(groups) {
    this.groups = groups;
    this.groupOf = new Map(groups.flatMap((group) => group.members.map((id) => [id, group])));
  }

  /**
   * Show some variables alone, or with null the whole model.
   * @param {number[] | null} _within @param {boolean} _overview Whether to show boxes of groups where that helps.
   */
  open(_within, _overview) {
    throw new Error("The widget and the page each have their own way to open a part of the graph.");
  }

  /** @returns {string | null} What to say in place of the slider's sentence, while there are no clusters to speak of. */
  get waitingText() {
    return null;
  }

  /** Whether the clusters are those of the graph on the canvas. In the widget they may lag behind an edit. */
  get current() {
    return true;
  }

  /** Whether the outlines were drawn for the boxes that the canvas has now. */
  get aligned() {
    return this.clusters.frame === this.graph.frame;
  }

  /** @returns {import("./types.js").Outline[] | null} An outline for each merge, or null if they are not there yet. */
  get cuts() {
    return this.clusters.selective ? (this.clusters.cuts ?? null) : this.clusters.nested;
  }

  /** Whether the canvas is an overview of groups, whose clusters are drawn on the boxes and not round them. */
  get clustersOnBoxes() {
    return this.graph.overviewBoxes.some((box) => box.track);
  }

  /** The names of the modules on the canvas, and the bits on the edges of a tree or an overview. */
  get tags() {
    if (!this.aligned) return [];
    const { routes, tags, folds } = this.clusters;
    // A label belongs to the route, which is not drawn once one of its ends has moved or is in a collapsed cluster.
    const displaced = new Set([...this.moved.keys(), ...folds.flatMap((fold) => fold.members)]);
    const labelled = routes.filter(({ label, ends }) => label && !ends.some((id) => displaced.has(id)));
    const unplaced = { x: 0, y: 0, width: 0, height: 0, merge: null, leader: "" };
    return [...labelled.map(({ label }) => ({ ...unplaced, ...label })), ...tags];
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

  /** The box that stands for each variable on the canvas: its own, where the user last put it, or a shared one. */
  get boxes() {
    /** @type {Map<number, Box>} */
    const boxes = new Map();
    for (const node of this.graph.nodes) if ("x" in node) boxes.set(node.id, { ...node, ...this.moved.get(node.id) });
    const shifted = (fold) => {
      const [now, drawn] = [boxes.get(fold.id), fold.origin];
      return { ...fold, x: fold.x + now.x - drawn[0], y: fold.y + now.y - drawn[1] };
    };
    const folds = this.current && this.aligned ? this.clusters.folds.map(shifted) : [];
    for (const shared of [...this.graph.overviewBoxes, ...folds]) {
      for (const id of shared.members) if (this.nodes.has(id)) boxes.set(id, shared);
    }
    return boxes;
  }

  /** The variables that a box stands for. @param {Box} box */
  idsIn(box) {
    return box.members ?? [box.id];
  }

  /** The group whose members are exactly these, if there is one. @param {number[]} ids */
  groupWith(ids) {
    const group = this.groupOf.get(ids[0]);
    const whole = group?.members.length === ids.length && ids.every((id) => this.groupOf.get(id) === group);
    return whole ? group : undefined;
  }

  /** A variable's label, or else its name. @param {number} id */
  textOf(id) {
    return this.nodes.get(id)?.text ?? "";
  }

  /** Move the slider, and stop playing. @param {View["cut"]} cut */
  setCut(cut) {
    clearInterval(this.player);
    this.set({ cut, player: null });
  }

  /** @param {number[]} ids @param {boolean} [toggle] Add them to the selection, or take them out of it. */
  select(ids, toggle = false) {
    const others = this.selected.filter((id) => !ids.includes(id));
    const all = ids.every((id) => this.selected.includes(id));
    this.set({ selected: !toggle ? ids : all ? others : [...others, ...ids], selectedEdge: null });
  }

  /** Handlers that light some variables up in every panel, and select them on a click. @param {number[]} ids */
  linked(ids) {
    return {
      onpointerenter: () => this.set({ hovered: ids }),
      onpointerleave: () => this.set({ hovered: [] }),
      onclick: (event) => this.select(ids, event.shiftKey),
    };
  }

  /** @param {string} selector @returns {any} */
  find(selector) {
    return this.root.querySelector(selector);
  }

  /** Focus an element once it is drawn. @param {string} selector */
  async focus(selector) {
    await this.scheduled;
    const element = this.find(selector);
    element?.focus({ preventScroll: true });
    element?.select?.();
  }

  /** The font as CSS, for measuring text. @param {number} size @param {boolean} [bold] */
  font(size, bold = false) {
    this.family ||= getComputedStyle(this.root).fontFamily;
    return `${bold ? "600 " : ""}${size}px ${this.family || "sans-serif"}`;
  }
}
