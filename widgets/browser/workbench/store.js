// The state of one view of the widget: what it shares with the exported page, and all that needs a kernel.

import { View } from "../shared/view.js";
import { Kernel } from "./kernel.js";
import { isTyping } from "./typed-rows.js";

/** @typedef {import("../shared/types.js").Point} Point */

/** The milliseconds for which a drawing waits for the rest of an edit's messages. */
const LONGEST_WAIT = 150;
const NO_GROUPS = [];

export class Store extends View {
  /** @type {import("../shared/types.js").Status} */ status;
  /** @type {import("./editor-types.js").Editor | undefined} Only a Workbench has it. */ editor;

  /** @type {{dragged?: number, needed?: number, essential?: number, reveal?: boolean}} The side panel's widths; see pane.js. */ pane =
    {};
  /** @type {View["size"] | null} The room for the graph, as the kernel was last told it. */ reportedRoom = null;
  /** Whether the canvas has been measured. */ measured = false;
  /** @type {{from: number | null, to?: Point} | null} An edge being drawn. */ link = null;
  /** @type {any[]} What the last two presses hit. */ presses = [];
  /** Whether dragging the background pans, rather than selects. */ panning = false;
  /** @type {import("./naming.js").Naming | null} */ naming = null;
  /** @type {import("../shared/types.js").Notice | null} */ notice = null;
  /** @type {{notice?: object, timer?: number}} The notice that is due to go away. */ expiring = {};
  /** Whether the offer that the Workbench opened with was dismissed. */ offerDismissed = false;
  /** @type {{filename: string, id: number} | null} The request of a fit that is under way. */ fitting = null;
  /** @type {string | null} */ menu = null;
  /** @type {import("./editor-types.js").Dialog | null} */ dialog = null;
  /** @type {import("../shared/types.js").Rect[]} Where variables are being added. */ placing = [];
  /** The tab of the lower pane. */ panel = "Dendrogram";
  /** Whether to work out Fuse tables that may be slow. */ slowFuse = false;
  /** @type {{frame?: number, timer?: number, unfinished?: boolean}} What `drawSoon` is waiting for. */ soon = {};
  /** @type {{graph?: object, clusters?: object}} The traits as they were last taken in. */ received = {};
  /** @type {Map<string, import("./typed-rows.js").TypedRow>} What is being typed in tables. */ typedRows = new Map();
  /** @type {import("./table.js").Grid} */ grid = {};
  /** Edits with the same number are undone together. */ gesture = 0;

  /**
   * @param {any} model anywidget's model
   * @param {HTMLElement} root
   * @param {(app: Store) => void} render
   */
  constructor(model, root, render) {
    super(root, render);
    this.model = model;
    this.kernel = new Kernel(model, () => this.drawSoon());
    this.panning = !model.get("_editor");
    this.pull();
    this.set({});
  }

  /** @param {Partial<Store>} changes */
  set(changes) {
    super.set(changes);
  }

  /**
   * Draw what the kernel has sent. One edit brings several messages, so an unfinished one waits a little for the rest.
   * The last of them is drawn at once, to be in the next frame; other news is drawn once for each frame.
   */
  drawSoon() {
    if (this.scheduled) return; // That drawing has yet to start, so it will show this news too.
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

  /** Take in the kernel's state. */
  pull() {
    const graph = this.model.get("_graph");
    if (graph !== this.received.graph) this.followGraph(graph);
    // While the next clusters and groups are worked out the last ones stay, unless they are of another model.
    const ours = (ids = []) => ids.some((id) => this.nodes.has(id));
    const [sent, { groups = NO_GROUPS }] = [this.model.get("_clusters"), this.model.get("_groups")];
    const clusters = !sent.leaves?.length || ours(sent.leaves) ? sent : null;
    if (clusters !== this.received.clusters) this.takeClusters(clusters ?? {});
    const kept = groups.some(({ members }) => ours(members)) ? groups : NO_GROUPS;
    if (kept !== this.groups) this.takeGroups(kept);
    this.received = { graph, clusters };
    this.status = this.model.get("_status");
    this.editor = this.model.get("_editor");
    this.drawSoon();
  }

  /** Take in a new graph, and let go of whatever it no longer has. @param {Partial<import("../shared/types.js").Graph>} graph */
  followGraph(graph) {
    const before = this.nodes;
    this.takeGraph(graph);
    const { nodes, edges } = this.graph;
    const alive = (id) => this.nodes.has(id) || !before.has(id); // One that was just added may not be drawn yet.
    this.selected = this.selected.filter(alive);
    if (!edges.some((ends) => ends.every((id) => this.selectedEdge?.includes(id)))) this.selectedEdge = null;
    if (this.link && !alive(this.link.from)) this.link = null;
    if (this.naming && !alive(this.naming.id)) this.naming = null;
    if (before.size && !nodes.some((node) => before.has(node.id))) this.setCut(null);
  }

  /** Whether the structure can be changed. A slip of the mouse in a presentation should change nothing. */
  get editable() {
    return Boolean(this.editor?.kind) && !this.presenting;
  }

  get current() {
    return this.clusters.revision === this.graph.revision && this.graph.serial > 0;
  }

  /** Whether the canvas still shows an earlier graph than the kernel has. */
  get behind() {
    return this.graph.serial < Math.max(this.kernel.serial, this.editor?.serial ?? 0) && this.status.state !== "failed";
  }

  /** Whether everything asked for so far is drawn. */
  get idle() {
    const newest = Math.max(this.kernel.serial, this.graph.serial, this.status.serial ?? 0, this.editor?.serial ?? 0);
    const drawn = Math.min(this.status.serial, this.clusters.serial, this.model.get("_groups").serial);
    return this.measured && !this.kernel.busy && !isTyping(this) && drawn >= newest && this.cuts !== null;
  }

  get waitingText() {
    const { graph, status } = this;
    if (status.state === "failed") return "";
    if (graph.nodes.length < 2) return !graph.serial || this.behind || this.kernel.busy ? "Loading the model…" : null;
    return !this.current && (status.state === "working" || !this.clusters.leaves.length) ? "Clustering…" : null;
  }

  get cuts() {
    if (!this.clusters.selective) return this.clusters.nested;
    const { serial, result, outlines } = this.model.get("_cuts");
    return serial === this.clusters.serial && result === this.clusters.result ? outlines : null;
  }

  /** @param {number[] | null} within @param {boolean} overview */
  open(within, overview) {
    this.set({ hovered: [] });
    this.command("look", { within, overview });
  }

  /** @param {number[]} ids @param {boolean} [toggle] */
  select(ids, toggle = false) {
    super.select(ids, toggle);
    this.pane.reveal = true;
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
