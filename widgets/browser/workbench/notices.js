// Messages over the canvas: refusals, offers, trouble with the file or the kernel, and the state of long work.

import { button, counted, problemText } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { cancelFit, keptTitle, replaceModel } from "./files.js";

/** @typedef {import("./store.js").Store} Store */

/** @param {Store} app */
export function notices(app) {
  const { notice, editor, kernel } = app;
  const banner = (key, error, ...content) => h("div.notice", { key, role: "alert", is: { error } }, content);
  const dismissible = (key, /** @type {import("../shared/types.js").Notice} */ shown, changes) => {
    const dismiss = () => {
      app.set(changes);
      app.focus(".aic-canvas");
    };
    const action = shown.action && button(...shown.action, { primary: true });
    return banner(
      key,
      shown.error,
      problemText(shown),
      action,
      button("Dismiss", dismiss, { icon: "close", bare: true }),
    );
  };
  const offer = !app.greeted && greeting(app);
  return [
    kernel.silent && banner("kernel", false, "Waiting for the kernel. If it was restarted, run this cell again."),
    editor?.unsaved &&
      banner(
        "file",
        true,
        problemText({ message: `Not saved. ${editor.unsaved}` }),
        editor.conflict &&
          button("Open that version", () => app.command("reload"), {
            title: "Undo then brings this one back, and saves it",
          }),
      ),
    offer && dismissible("greeting", offer, { greeted: true }),
    notice && dismissible("command", notice, { notice: null }),
  ];
}

/** What a Workbench has to say until its first edit. @param {Store} app @returns {import("../shared/types.js").Notice} */
function greeting(app) {
  const { greeting: kind, file, earlier: [last] = [] } = app.editor ?? {};
  if (kind === "overridden") {
    const message = `${file} exists, so it was opened in place of the model in the cell.`;
    return { message, action: ["Use the cell's model", () => replaceModel(app, "start_over")] };
  }
  if (kind !== "restore" || !last) return null;
  const message = `An earlier drawing was kept: ${keptTitle(last)}.`;
  return { message, action: ["Restore the last drawing", () => replaceModel(app, "restore", { key: last.key })] };
}

/** @param {Store} app */
export function progress(app) {
  const { state, method, canSample, estimating, progress: [done, total] = [], error, revision } = app.status;
  const strip = (...content) => h("div.progress", { role: "status", is: { error: state === "failed" } }, content);
  if (app.fitting) {
    const words = h("span", null, `Fitting a model to ${app.fitting.filename}…`);
    return strip(
      words,
      h("progress", { key: "fit", "aria-label": "Fitting" }),
      button("Cancel", () => cancelFit(app)),
    );
  }
  if (!state || revision < app.graph.revision) return null;
  const drawn = app.clusters.revision === revision;
  if (state === "done") return null;
  if (state === "failed") return strip(problemText(error));
  const recluster = (how) => () => app.command("recluster", { method: how });
  const other = (how, title, primary) =>
    method !== how && button(`Use the ${how} method`, recluster(how), { title, primary });
  const sampled =
    canSample &&
    other("sampled", "Estimates within its time limit, with a standard error on each merge", state === "refused");
  const bounded = other(
    "bounded",
    "Finishes within its time limit, with an interval on each level that it cannot prove",
    state === "refused" && !sampled,
  );
  const levels = drawn ? app.levels.values.length : 0;
  const estimate = drawn && app.levels.sampled;
  const found = levels
    ? `Showing the ${counted(levels, "level")} ${app.clusters.exact ? "proved" : "found"} so far.`
    : "";
  const shown = estimate ? "Showing a sampled estimate." : found;
  if (state === "stopped") {
    return strip(h("span", null, `Cancelled. ${shown}`), button("Start again", recluster(method)), sampled || bounded);
  }
  if (state === "refused") {
    const why = h("details", null, h("summary", null, "Why"), error.message);
    const words = `The ${method === "sampled" ? "sampled" : "exact"} hierarchy is out of reach. ${shown}`;
    return strip(h("div.problem", null, words, why), sampled, bounded);
  }
  const rough = drawn && !app.clusters.exact && `${estimate ? shown : "Showing a rough result."} `;
  const work = estimating ? "Sampling…" : `${rough ? "Exact search" : "Clustering"}: ${done} of ${total} merged`;
  return strip(
    h("span", null, rough, work),
    h("progress", {
      key: estimating,
      max: total || 1,
      ...(!estimating && { value: done }),
      "aria-label": "Clustering",
    }),
    button("Cancel", () => app.command("cancel")),
    !canSample && bounded,
  );
}
