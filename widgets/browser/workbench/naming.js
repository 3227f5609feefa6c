// The field on the canvas in which a variable is named.

import { cameraOf, toScreen } from "../shared/camera.js";
import { clamp, textWidth } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { canvasKey } from "./keys.js";

/**
 * The variable `id`; or one being `added` at a place, whose field opens before the kernel has answered.
 * @typedef {{id?: number, at?: import("../shared/types.js").Point, added?: Promise<number>, gesture?: string,
 *   typed?: string}} Naming
 */

/** It edits what the box shows: the label if there is one, or else the name. @param {import("./store.js").Store} app */
export function namingField(app) {
  const { naming } = app;
  const node = app.nodes.get(naming?.id);
  const place = naming?.at ?? app.boxes.get(naming?.id);
  if (!place) return null;
  const { x, y } = toScreen(app, place);
  const labelled = node && node.text !== node.name;
  const old = naming.added ? "" : node.text;
  const typed = naming.typed ?? old;
  const finish = async (text) => {
    if (app.naming !== naming) return;
    app.set({ naming: null });
    const id = naming.id ?? (await naming.added);
    if (text === old || !id) return;
    if (labelled) app.command("describe", { node: id, label: text });
    else app.command("rename", { node: id, name: text, gesture: naming.gesture });
  };
  const size = clamp(14 * cameraOf(app).zoom, 13, 18);
  const width = textWidth(typed || node?.text || "A", app.font(size)) + 26;
  return h("input.rename", {
    key: naming.gesture ?? naming.id,
    value: old,
    placeholder: node?.name,
    "aria-label": labelled ? "New label" : "New name",
    spellcheck: "false",
    style: `left: ${x}px; top: ${y}px; width: ${width}px; font-size: ${size}px`,
    oninput({ target }) {
      naming.typed = target.value;
      app.set({});
    },
    onblur: (event) => finish(event.target.value),
    onkeydown(event) {
      const forCanvas = naming.added && !typed && /^(Arrow|Page|Delete)/.test(event.key);
      if (event.isComposing || !(forCanvas || event.key === "Enter" || event.key === "Escape")) return;
      finish(event.key === "Enter" ? event.target.value : old);
      app.find(".aic-canvas").focus({ preventScroll: true });
      if (forCanvas) canvasKey(app, event);
    },
  });
}
