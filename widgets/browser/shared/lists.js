// What the side panel says of groups and clusters: lists of them, and the explanation of one.

import { brief, counted, section } from "./controls.js";
import { h } from "./dom.js";
import { swatch } from "./key.js";

/** @typedef {import("./view.js").View} View */

/** The merges that the panel lists: the clusters at the slider, or else all above γ = 0. @param {View} app */
export function listedMerges({ cut, levels, step }) {
  return cut ? levels.clustersAt(step) : [...levels.merges.keys()].filter((merge) => levels.formed(merge, step));
}

/** The groups, the modules and the clusters, each of which can be clicked for its explanation. @param {View} app */
export function lists(app) {
  const { clusters, groups, levels, cut } = app;
  const list = (kind, entries) => h(`div.list.${kind}`, { is: { stale: !app.current } }, entries);
  const hint = (words) => h("p.hint", null, words);
  const size = (members) => counted(members.length, "variable");
  const groupEntry = ({ name, members, tint }) =>
    entry(app, members, { key: members[0] }, swatch(tint), h("span", null, name), h("b", null, members.length));
  const merges = listedMerges(app);
  const grouped = groups.reduce((sum, { members }) => sum + members.length, 0);
  const alone = app.graph.nodes.filter((node) => node.role === "clustered").length - grouped;
  const groupSection =
    groups.length > 0 &&
    section(
      "Groups: click one to see why",
      hint("A reading aid: tight clusters, with the variables most tied to them."),
      list("groups", groups.map(groupEntry)),
      app.current &&
        alone > 0 &&
        hint(`${counted(alone, "variable")} ${alone > 1 ? "stand" : "stands"} alone, without a colour.`),
    );
  return [
    !cut && groupSection,
    !cut &&
      clusters.modules.length > 0 &&
      section(
        "Modules: the clusters that stand out",
        list(
          "modules",
          clusters.modules.map(({ merge, name }) => clusterEntry(app, merge, name, size(levels.members[merge]))),
        ),
      ),
    merges.length > 0 &&
      section(
        cut ? "Clusters at this γ, in bits" : "All clusters, in bits",
        hint("A cluster is a set of variables that share more than γ bits. Lower γ, and clusters merge."),
        list(
          "clusters",
          merges.map((merge) => clusterEntry(app, merge, levels.merges[merge].label)),
        ),
      ),
    cut && groupSection,
    !cut && clusters.captions.map(hint),
  ];
}

/** @param {View} app @param {number} merge @param {string} text @param {string} [aside] */
function clusterEntry(app, merge, text, aside) {
  const { levels } = app;
  const look = levels.look(merge);
  const note = aside ?? (look.is.unsettled ? "unsettled" : look.is.chance && "within chance");
  return entry(
    app,
    levels.members[merge],
    { key: merge, title: levels.merges[merge].sentence, ...look },
    h("i"),
    h("span", null, text),
    note && h("small", null, note),
    h("b", null, levels.valueText(merge)),
  );
}

/** @param {View} app @param {number[]} members @param {Record<string, any>} props @param {...any} content */
function entry(app, members, props, ...content) {
  const onclick = () => {
    app.set({ hovered: [] });
    app.select(members);
    app.focus(".aic-inspector button");
  };
  const is = { ...props.is, hovered: app.hovered === members };
  return h("button.cluster", { type: "button", ...props, is, ...app.linked(members), onclick }, content);
}

/**
 * What a set of variables is: its `merge` (or -1), its `group`, a `title`, and a line that gives its `standing`.
 * @param {View} app @param {number[]} ids
 */
export function identify(app, ids) {
  const merge = app.current ? app.levels.mergeOf(ids) : -1;
  const group = app.current ? app.groupWith(ids) : undefined;
  const module = app.clusters.modules.find((each) => each.merge === merge);
  const size = counted(ids.length, "variable");
  const kinds = [group && "group", module ? "module" : group && merge >= 0 && "cluster"].filter(Boolean);
  return {
    merge,
    group,
    title: module?.name ?? group?.name ?? (merge >= 0 ? `Cluster of ${ids.length}` : size),
    standing: kinds.length > 0 && `A ${kinds.join(" and ")} of ${size}`,
  };
}

/**
 * Why a cluster or a group holds together.
 * @param {View} app @param {import("./types.js").Explanation} found @param {number} size Its number of variables.
 */
export function explanation(app, { sentences, shares }, size, stale = false) {
  const most = Math.max(...shares.map(([, lower]) => lower)) || 1;
  const share = ([id, lower, upper]) =>
    h(
      "div.state",
      { key: id, title: app.textOf(id) },
      h("span", null, app.textOf(id)),
      h("i", null, h("i", { style: `width: ${(100 * lower) / most}%` })),
      h("b", null, `${upper !== null && brief(lower) === brief(upper) ? "" : "≥ "}${brief(lower)}`),
    );
  const paragraphs = sentences.map((sentence) => h("p", null, sentence));
  return [
    section("Why it holds together", h("div.explanation", { is: { stale } }, paragraphs)),
    shares.length > 0 &&
      section(
        "Bits that each member shares with the others",
        h("div.shares", null, shares.map(share)),
        size > shares.length && h("p.hint", null, `… and ${counted(size - shares.length, "more variable")}`),
      ),
  ];
}
