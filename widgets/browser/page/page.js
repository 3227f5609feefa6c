// The state of the exported page. It has no kernel, so it can only choose among the pictures that it came with.

import { isNarrow } from "../shared/panes.js";
import { View } from "../shared/view.js";

/**
 * @typedef {import("../shared/types.js").Graph} Graph
 * @typedef {import("../shared/types.js").Clusters} Clusters
 * @typedef {{within: number[] | null, narrow: boolean, graph: Partial<Graph>, clusters: Partial<Clusters>}} Picture
 *   It shows the variables `within`, or all of them. A `narrow` one is laid out for a phone.
 * @typedef {{title: string, summary: string, variables: import("../shared/types.js").Box[], hierarchy: Partial<Clusters>,
 *   groups: import("../shared/types.js").Group[], explanations: import("../shared/types.js").Explanation[],
 *   pictures: Picture[]}} PageData
 *   There is an explanation for each merge. The first picture is the one to start with.
 */

export class Page extends View {
  /** @type {any[]} What the last two presses hit. */ presses = [];
  /** @type {Picture} The one on the canvas. */ picture;

  /** @param {PageData} data @param {HTMLElement} root @param {(app: Page) => void} render */
  constructor(data, root, render) {
    super(root, render);
    this.data = data;
    this.width = root.clientWidth;
    this.takeGroups(data.groups);
    this.open(null, this.forThisScreen(this.picturesOf(null)).graph.part === "overview");
  }

  /** @param {number[]} ids */
  canOpen(ids) {
    return this.picturesOf(ids).some((picture) => picture !== this.picture);
  }

  /**
   * Variables that have no picture of their own are shown in the smallest picture that has them all.
   * @param {number[] | null} within @param {boolean} overview
   */
  open(within, overview) {
    const choices = within ? [this.picturesOf(within), this.smallestPictures(within)] : [this.picturesOfAll(overview)];
    if (!overview) choices.reverse(); // their own picture may be an overview in turn
    const picture = this.forThisScreen(choices.find((pictures) => pictures.length > 0) ?? []);
    if (!picture) return;
    this.picture = picture;
    const { graph, clusters } = picture;
    const frame = String(this.data.pictures.indexOf(picture));
    const boxes = new Map(graph.nodes.map((box) => [box.id, box]));
    const nodes = this.data.variables.map((node) => ({ ...node, ...boxes.get(node.id) }));
    const [offersOverview, offersWhole] = [true, false].map((kind) => this.picturesOfAll(kind).length > 0);
    this.takeGraph({ ...graph, nodes, frame, offersOverview, tooLargeForWhole: !offersWhole });
    this.takeClusters({ ...this.data.hierarchy, ...clusters, frame });
    this.set({ hovered: [] });
  }

  /** The first of some pictures that was laid out for a screen like this one, or else the first. @param {Picture[]} pictures */
  forThisScreen(pictures) {
    return pictures.find(({ narrow }) => narrow === isNarrow(this)) ?? pictures[0];
  }

  /** The pictures with the fewest boxes in which each of these variables has its own. @param {number[]} ids */
  smallestPictures(ids) {
    const showing = this.data.pictures.filter(({ graph }) =>
      ids.every((id) => graph.nodes.some((box) => box.id === id)),
    );
    const fewest = Math.min(...showing.map(({ graph }) => graph.nodes.length));
    return showing.filter(({ graph }) => graph.nodes.length === fewest);
  }

  /** The overviews of the model, or the pictures of its whole graph. @param {boolean} overview */
  picturesOfAll(overview) {
    return this.picturesOf(null).filter(({ graph }) => (graph.part === "overview") === overview);
  }

  /** @param {number[] | null} ids */
  picturesOf(ids) {
    const text = (members) => String(members?.toSorted());
    return this.data.pictures.filter(({ within }) => text(within) === text(ids));
  }
}
