// Messages: refusals, trouble with the file or the kernel, and the state of long work.
// They have a place of their own under the slider, so they cover nothing.

import { button, counted, problemText } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { cancelFit } from "./files.js";
import { savingNotices } from "./saving.js";

/** A notice stays for this many milliseconds, and longer by its length. One that offers an action stays much longer. */
const SHORTEST_STAY = 5000;
const STAY_PER_CHARACTER = 60;
const STAY_WITH_ACTION = 30000;

/** @typedef {import("./store.js").Store} Store */

/** @param {Store} app */
export function notices(app) {
  const { notice, kernel } = app;
  const banner = (key, error, ...content) => h(`div.notice.${key}`, { key, role: "alert", is: { error } }, content);
  const dismiss = () => {
    app.set({ notice: null });
    app.focus(".aic-canvas");
  };
  return [
    kernel.silent && banner("silent", false, "Waiting for the kernel. If it was restarted, run this cell again."),
    savingNotices(app),
    notice &&
      banner(
        "passing",
        notice.error,
        problemText(notice),
        notice.action && button(...notice.action, { primary: true }),
        button("Dismiss", dismiss, { icon: "close", bare: true }),
      ),
    progress(app),
  ];
}

/** After rendering: start the time of a new notice. It stays for as long as it has the pointer or the focus. @param {Store} app */
export function expireNotice(app) {
  const { notice, expiring } = app;
  if (notice === expiring.notice) return;
  clearInterval(expiring.timer);
  const leave = () => app.find(".aic-passing:is(:hover, :focus-within)") || app.set({ notice: null });
  const stay = notice?.action ? STAY_WITH_ACTION : SHORTEST_STAY + STAY_PER_CHARACTER * (notice?.message.length ?? 0);
  app.expiring = { notice, timer: notice && setInterval(leave, stay) };
}

/** @param {Store} app */
function progress(app) {
  const { state, method, canSample, estimating, progress: count, error, revision } = app.status;
  const strip = (...content) => h("div.progress", { role: "status", is: { error: state === "failed" } }, content);
  if (app.fitting) {
    const words = h("span", null, `Fitting a model to ${app.fitting.filename}…`);
    return strip(
      words,
      h("progress", { key: "fit", "aria-label": "Fitting" }),
      button("Cancel", () => cancelFit(app)),
    );
  }
  if (!state || state === "done" || revision < app.graph.revision) return null;
  if (state === "failed") return strip(problemText(error));
  const recluster = (how) => () => app.command("recluster", { method: how });
  const other = (how, title, primary) =>
    method !== how && button(`Use the ${how} method`, recluster(how), { title, primary });
  const sampled = canSample && other("sampled", "Estimates each merge from samples", state === "refused");
  const bounded = other(
    "bounded",
    "Finishes within its time limit, with an interval on each level that it cannot prove",
    state === "refused" && !sampled,
  );
  const shown = app.clusters.revision === revision ? whatIsShown(app) : "";
  if (state === "stopped") {
    return strip(h("span", null, `Cancelled. ${shown}`), button("Start again", recluster(method)), sampled || bounded);
  }
  if (state === "refused") {
    const why = h("details", null, h("summary", null, "Why"), error.message);
    const words = `The ${method === "sampled" ? "sampled" : "exact"} hierarchy is out of reach. ${shown}`;
    return strip(h("div.problem", null, words, why), sampled, bounded);
  }
  const sampling = estimating || method === "sampled";
  return strip(
    h("span", null, shown && `${shown} `, sampling ? "Sampling…" : searchText(count, Boolean(shown))),
    h("progress", {
      key: estimating,
      max: count.total || 1,
      ...(!estimating && { value: sampling ? count.done : count.proved }),
      "aria-label": "Clustering",
    }),
    button("Cancel", () => app.command("cancel")),
    !canSample && bounded,
  );
}

/** What the canvas has in place of the finished hierarchy. @param {Store} app */
function whatIsShown({ levels, clusters }) {
  if (levels.sampled) return `Showing ${clusters.settled ? "a sampled" : "an unsettled"} estimate.`;
  const count = levels.values.length;
  return count ? `Showing the ${counted(count, "level")} ${clusters.exact ? "proved" : "found"} so far.` : "";
}

/**
 * Tentative merges are counted apart, because a search that stops keeps only the proved ones.
 * @param {import("../shared/types.js").Status["progress"]} count @param {boolean} afterEstimate
 */
function searchText({ done, total, proved }, afterEstimate) {
  const tentative = done > proved ? `, ${done - proved} tentative` : "";
  return `${afterEstimate ? "Exact search" : "Clustering"}: ${proved} of ${total} merges proved${tentative}`;
}
