// The shapes of the data that Python sends; aic_graph/drawing/serialiser.py builds them. This file holds no code.

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {Point & {width: number, height: number}} Rect Its point is its centre.
 * @typedef {{serial: number, revision: number}} Stamp
 *   In the widget, `serial` counts the redrawings and `revision` counts the clusterings.
 */

/**
 * A variable, or a box that stands for several. A box of several has the id of its first member.
 * @typedef {object} BoxFields
 * @property {number} id
 * @property {string} [name]
 * @property {string} [text] The variable's label, or else its name.
 * @property {string} [label] The lines in its box. Only what is on the canvas has this, and a place.
 * @property {string} [role] "clustered", "hidden" or "given"; in an overview also "group" or "rest".
 * @property {string} [comment]
 * @property {string} [observed] The state that was observed.
 * @property {string} [setting] The state that an intervention gives it.
 * @property {boolean} [root] Whether it is the root of a Markov tree.
 * @property {string} [shape] It changes when the rows of the variable's table change their meaning.
 * @property {string[]} [states] The states that have belief bars. A Gaussian variable with a curve has none.
 * @property {number[]} [members]
 * @property {number | null} [merge] The merge that forms a collapsed cluster, or a cluster in an overview.
 * @property {[number, number]} [origin] Where the first member of a collapsed cluster was.
 * @property {number} [labelY] In an overview, the middle of the label.
 * @property {Rect | null} [track] In an overview, the bar that shows the clusters. Its point is its top left corner.
 * @typedef {BoxFields & Partial<Rect>} Box
 */

/**
 * @typedef {object} GraphFields
 * @property {string} frame It changes when the whole picture does, so that the camera is fitted again.
 * @property {boolean} refit Whether the variables were laid out anew within the same frame.
 * @property {string} title
 * @property {boolean} directed
 * @property {boolean} tree Whether the model is a Markov tree.
 * @property {Box[]} nodes All the variables.
 * @property {[number, number][]} edges The parent comes first.
 * @property {Box[]} overviewBoxes
 * @property {"whole" | "overview" | "opened"} part
 * @property {string | null} opened The name of the group or cluster that is open.
 * @property {boolean} offersOverview
 * @property {boolean} [tooLargeForWhole] Whether an exported page has left the whole graph out.
 * @property {boolean} large Whether the graph is too large to start as a whole on any screen.
 * @property {[number, number] | null} stretch With belief bars, the factors from a position in the model to the canvas.
 * @property {boolean | null} bars Whether every variable has belief bars; null if the source has no distributions.
 * @property {{summary: string, lines: string[]} | null} report What `ag.fit` said of a fitted model.
 * @typedef {Stamp & GraphFields} Graph
 */

/**
 * @typedef {object} Merge
 * @property {number} gamma
 * @property {boolean} exact
 * @property {"exact" | "unproved" | "sampled" | "unsettled"} style
 * @property {boolean} chance Whether chance alone could give that much.
 * @property {[number, number | null] | null} range Its error bar or its proved interval, in which null is no bound.
 * @property {number[]} variables The parts that are single variables, by id.
 * @property {number[]} merges The parts that are earlier merges, by index.
 * @property {string} label
 * @property {string} sentence
 * @property {string} colour
 */

/**
 * @typedef {{merge: number, path: string}} Outline
 * @typedef {Rect & {text: string, merge: number | null, leader: string, places?: [number, number][]}} Tag
 *   The name of a module, or an edge's bits. Those of a tree's edge have no size, and may go to any of their `places`.
 * @typedef {{merge: number, row: number, arms: [number, number | null][], root: boolean}} Junction
 * @typedef {{ends: [number, number], boxes: number[][], path: string, head: string, width: number,
 *   bits: number | null, exact: boolean, label?: {text: string, places: [number, number][]}}} Route
 *   An edge as the library draws it, for as long as its ends keep the x, y, width and height in `boxes`.
 *   An edge of a Markov tree has its bits as a `label`.
 */

/**
 * @typedef {object} ClustersFields
 * @property {number} result It changes with the hierarchy.
 * @property {string} frame The frame of the graph that the outlines were drawn for.
 * @property {Merge[]} merges
 * @property {{merge: number, name: string}[]} modules
 * @property {number | null} known The lowest γ of which a clustering that ended early knows the clusters.
 * @property {boolean} complete
 * @property {boolean} exact
 * @property {boolean} settled
 * @property {string[]} caveats
 * @property {Outline[]} nested The outlines to show while the slider is at "all levels".
 * @property {boolean} selective Whether `nested` leaves some merges out.
 * @property {Outline[]} [cuts] If so, an outline for each merge. The widget gets these later, in a trait of their own.
 * @property {Tag[]} tags
 * @property {Route[]} routes
 * @property {string[]} captions
 * @property {Box[]} folds The collapsed clusters.
 * @property {number[]} leaves The variable in each row of the dendrogram.
 * @property {string[]} [rowLabels] The text of each row, if some rows stand for several variables.
 * @property {Junction[]} junctions
 * @typedef {Stamp & ClustersFields} Clusters
 */

/**
 * @typedef {{fill: string, rim: string, rimWidth: number, ink: string}} Tint
 * @typedef {{name: string, members: number[], tint: Tint, explanation?: Explanation}} Group
 * @typedef {{sentences: string[], shares: [number, number, number | null][]}} Explanation
 *   A share is a member's id, and two bounds on its mutual information with the other members.
 */

/**
 * These come only from the widget's kernel.
 * @typedef {{message: string, cell?: number | null, total?: number | null, traceback?: string,
 *   discretePart?: boolean}} Problem
 * @typedef {Problem & {error?: boolean, action?: [string, () => void]}} Notice
 * @typedef {Stamp & {state: "working" | "done" | "stopped" | "refused" | "failed", method: string, canSample: boolean,
 *   estimating: boolean, progress?: {done: number, total: number, proved: number}, error?: Problem | null,
 *   warnings?: string[]}} Status
 * @typedef {{p?: number[], deviations?: number[]}} Distribution
 */

export {};
