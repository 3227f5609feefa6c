// The γ slider, its step and play buttons, and the sentence on the present step. None of it asks the kernel.
// γ falls from left to right, so that moving forward is moving right, and clusters merge on the way.

import { bits, brief, button, clamp, counted } from "./controls.js";
import { h } from "./dom.js";
import { roundTicks } from "./levels.js";

/** The pixels left of the axis, which hold the slider's buttons and the dendrogram's names. */
const GUTTER = 138;
/** Presenting magnifies the slider by this much; slider.css has the same factor. */
const PRESENTING_SCALE = 1.75;

/** @typedef {import("./view.js").View} View */

/** The axis that the slider shares with the dendrogram under it, in pixels. @param {View} app */
export function gammaAxis(app) {
  const [left, right] = [GUTTER, app.size.width / (app.presenting ? PRESENTING_SCALE : 1) - 24];
  return { left, right, x: (gamma) => right - (right - left) * app.levels.fraction(gamma) };
}

/** Go forward or back by some merges. While all levels are shown, the steps count from the start. */
export function stepBy(/** @type {View} */ app, /** @type {number} */ by) {
  app.setCut({ step: clamp((app.cut ? app.step : 0) + by, 0, app.levels.values.length) });
}

/** @param {View} app */
function togglePlay(app) {
  if (app.player) return app.setCut(app.cut);
  const count = app.levels.values.length;
  const advance = () => {
    const cut = { step: app.step + 1 };
    cut.step < app.levels.values.length ? app.set({ cut }) : app.setCut(cut);
  };
  app.set({ cut: { step: app.step < count ? app.step : 0 }, player: setInterval(advance, count > 12 ? 800 : 1500) });
}

/** @param {View} app */
function sentence(app) {
  const { levels, step, cut, clusters } = app;
  const at = (value) => levels.merges.filter((merge) => merge.gamma === value).map((merge) => merge.sentence);
  if (app.waitingText !== null) return app.waitingText;
  if (app.graph.nodes.length < 2) return "Clusters appear once two variables depend on each other.";
  if (cut && "gamma" in cut && cut.gamma < levels.known) {
    return `The clustering ended early, so the clusters at this γ are not known.`;
  }
  if (!levels.values.length) {
    if (!clusters.complete) return "No merge is known yet.";
    return clusters.exact
      ? "No clusters: the variables are independent."
      : "No clusters were found; that is not proved.";
  }
  if (!cut) {
    const [first] = at(levels.values[0]);
    return levels.values.length > 1 ? `${first} Press Play for the rest.` : at(levels.values[0]).join(" ");
  }
  if (step > 0) return at(levels.values[step - 1]).join(" ");
  return `Every variable is alone. The first merge comes below ${bits(levels.values[0])}.`;
}

/** The greatest doubt about the hierarchy, if there is any. @param {View} app */
function badge({ levels, clusters }) {
  if (clusters.settled === false) {
    const title = "The search was cut short. Dash-dotted merges may hide tighter clusters, and their γ may be far off.";
    return h("span.badge.unsettled", { title }, "unsettled");
  }
  if (levels.sampled) return h("span.badge", { title: "Dotted merges are estimated from samples" }, "sampled");
  return clusters.exact === false && h("span.badge", { title: "Dashed merges are not proved" }, "not exact");
}

/** @param {View} app */
export function slider(app) {
  const { levels, step, cut, gamma } = app;
  const { left, right } = gammaAxis(app);
  const count = levels.values.length;
  const under = cut && "step" in cut && step > 0;
  const reading = !cut ? "all γ" : under ? `γ just under ${brief(levels.values[step - 1])}` : `γ = ${brief(gamma)}`;
  const words = sentence(app);
  const showAll = () => {
    app.setCut(null);
    app.focus(".aic-range");
  };
  const onkeydown = (event) => {
    const by = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }[event.key];
    if (!by) return;
    event.preventDefault();
    stepBy(app, by);
  };
  return h(
    "div.gamma",
    null,
    h(
      "div.readout",
      null,
      h(
        "output.reading",
        null,
        h("b", null, reading),
        cut && h("small", null, counted(levels.clustersAt(step).length, "cluster")),
      ),
      h("div.sentence", { "aria-live": "polite", title: words }, words),
      badge(app),
      cut && button("All levels", showAll),
    ),
    h(
      "div.track",
      null,
      h("svg", { "aria-hidden": true }, ruler(app)),
      transport(app),
      h("input.range", {
        type: "range",
        min: 0,
        max: 1,
        step: "any",
        value: cut ? 1 - levels.fraction(gamma) : 0,
        disabled: !count,
        "aria-label": "γ, in bits",
        "aria-valuetext": reading,
        style: `left: ${left - 8}px; width: ${right - left + 16}px`,
        oninput: (event) => app.setCut({ gamma: levels.gammaAt(1 - event.target.valueAsNumber) }),
        onkeydown,
      }),
    ),
  );
}

/** @param {View} app */
function transport(app) {
  const { cut, step, player } = app;
  const count = app.levels.values.length;
  return h(
    "div.transport",
    null,
    button("Previous merge", () => stepBy(app, -1), { icon: "left", bare: true, off: !cut || !step }),
    button(player ? "Pause" : "Play", () => togglePlay(app), {
      icon: player ? "pause" : "play",
      bare: true,
      primary: true,
      off: !count,
    }),
    button("Next merge", () => stepBy(app, 1), { icon: "right", bare: true, off: !count || (cut && step === count) }),
  );
}

/** The bar, with a mark for each critical value and a scale in bits. @param {View} app */
function ruler(app) {
  const { levels } = app;
  const { left, right, x } = gammaAxis(app);
  const unit = 10 ** Math.floor(Math.log10(levels.top));
  const spread = [0, ...[0.01, 0.1, 1].flatMap((scale) => [1, 2, 3, 5, 7].map((each) => each * scale * unit))];
  const ticks = [];
  for (const tick of levels.power < 1 ? spread : roundTicks(0, levels.top, Math.max(2, (right - left) / 50))) {
    if (tick <= levels.top && (!tick || x(ticks.at(-1)) - x(tick) > 48)) ticks.push(tick);
  }
  const marks = new Map(levels.merges.map((merge, index) => [merge.gamma, index]));
  return [
    h("path.bar", { d: `M${left} 14H${right}` }),
    levels.known > 0 && h("path.unknown", { d: `M${right} 14H${x(levels.known)}` }),
    levels.values.map((value) => h("path.mark", { d: `M${x(value)} 7v14`, ...levels.look(marks.get(value)) })),
    ticks.map((tick) => h("text.tick", { x: x(tick), y: 35 }, tick ? brief(tick) : bits(tick))),
  ];
}
