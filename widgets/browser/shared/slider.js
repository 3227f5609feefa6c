// The γ slider, its step and play buttons, and the sentence on the present step. None of it asks the kernel.

import { bits, brief, button, clamp, counted } from "./controls.js";
import { h } from "./dom.js";
import { roundTicks } from "./levels.js";

/** @typedef {import("../workbench/store.js").Store} Store */

/** The slider and the dendrogram under it share one axis. Its ends, in pixels. @param {Store} app */
export function gammaAxis(app) {
  const [left, right] = [20, app.size.width - 136];
  return { left, right, x: (gamma) => left + (right - left) * app.levels.fraction(gamma) };
}

/** @param {Store} app @param {number} by */
function stepBy(app, by) {
  const from = app.cut || by < 0 ? app.step : 0;
  app.setCut({ step: clamp(from + by, 0, app.levels.values.length) });
}

/** @param {Store} app */
function togglePlay(app) {
  if (app.player) return app.setCut(app.cut);
  const count = app.levels.values.length;
  const advance = () => {
    const cut = { step: app.step + 1 };
    cut.step < app.levels.values.length ? app.set({ cut }) : app.setCut(cut);
  };
  app.set({ cut: { step: app.step < count ? app.step : 0 }, player: setInterval(advance, count > 12 ? 800 : 1500) });
}

/** @param {Store} app */
function sentence(app) {
  const { levels, step, cut, clusters } = app;
  const at = (value) => levels.merges.filter((merge) => merge.gamma === value).map((merge) => merge.sentence);
  if (app.status.state === "failed") return "";
  if (app.graph.nodes.length < 2) return "Clusters appear once two variables depend on each other.";
  if (!app.current && (app.status.state === "working" || !clusters.leaves.length)) return "Clustering…";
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

/** @param {Store} app */
function badge({ levels, clusters }) {
  if (levels.sampled) return h("span.badge", { title: "Dotted merges are estimated from samples" }, "sampled");
  return clusters.exact === false && h("span.badge", { title: "Dashed merges are not proved" }, "not exact");
}

/** @param {Store} app */
export function slider(app) {
  const { levels, step, cut, gamma } = app;
  const { left, right, x } = gammaAxis(app);
  const count = levels.values.length;
  const under = cut && "step" in cut && step > 0;
  const reading = !cut ? "all γ" : under ? `γ just under ${brief(levels.values[step - 1])}` : `γ = ${brief(gamma)}`;
  const words = sentence(app);
  const showAll = () => {
    app.setCut(null);
    app.focus(".aic-range");
  };
  const onkeydown = (event) => {
    const by = { ArrowLeft: 1, ArrowDown: 1, ArrowRight: -1, ArrowUp: -1 }[event.key];
    if (!by) return;
    event.preventDefault();
    stepBy(app, by);
  };
  return h(
    "div.gamma",
    null,
    h(
      "div.story",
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
      h("svg", { "aria-hidden": true }, ruler(app, left, right, x)),
      h("input.range", {
        type: "range",
        min: 0,
        max: 1,
        step: "any",
        value: levels.fraction(gamma),
        disabled: !count,
        "aria-label": "γ, in bits",
        "aria-valuetext": reading,
        style: `left: ${left - 8}px; width: ${right - left + 16}px`,
        oninput: (event) => app.setCut({ gamma: levels.gammaAt(event.target.valueAsNumber) }),
        onkeydown,
      }),
      h(
        "div.transport",
        null,
        button("Next merge", () => stepBy(app, 1), {
          icon: "left",
          bare: true,
          off: !count || (cut && step === count),
        }),
        button(app.player ? "Pause" : "Play", () => togglePlay(app), {
          icon: app.player ? "pause" : "play",
          bare: true,
          primary: true,
          off: !count,
        }),
        button("Previous merge", () => stepBy(app, -1), { icon: "right", bare: true, off: !step }),
      ),
    ),
  );
}

/** The bar, with a mark for each critical value and a scale in bits. @param {Store} app */
function ruler(app, left, right, x) {
  const { levels } = app;
  const unit = 10 ** Math.floor(Math.log10(levels.top));
  const spread = [0, ...[0.01, 0.1, 1].flatMap((scale) => [1, 2, 3, 5, 7].map((each) => each * scale * unit))];
  const ticks = [];
  for (const tick of levels.power < 1 ? spread : roundTicks(0, levels.top, Math.max(2, (right - left) / 50))) {
    if (tick <= levels.top && (!tick || x(tick) - x(ticks.at(-1)) > 48)) ticks.push(tick);
  }
  const marks = new Map(levels.merges.map((merge, index) => [merge.gamma, index]));
  return [
    h("path.bar", { d: `M${left} 14H${right}` }),
    levels.known > 0 && h("path.unknown", { d: `M${left} 14H${x(levels.known)}` }),
    levels.values.map((value) => h("path.mark", { d: `M${x(value)} 7v14`, ...levels.look(marks.get(value)) })),
    ticks.map((tick, i, all) => h("text.tick", { x: x(tick), y: 35 }, i === all.length - 1 ? bits(tick) : brief(tick))),
  ];
}
