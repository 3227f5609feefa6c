// Finding a variable by name.

import { cameraOf, moveCamera } from "./camera.js";
import { h } from "./dom.js";

/** The variables whose names or labels hold the search text, shortest first. @param {import("./view.js").View} app */
export function matches(app) {
  const text = app.search.trim().toLowerCase();
  const found = text ? app.graph.nodes.filter((node) => `${node.name}\n${node.text}`.toLowerCase().includes(text)) : [];
  return found.sort((a, b) => a.text.length - b.text.length);
}

/** Typing marks the matches, and Enter goes from one to the next. @param {import("./view.js").View} app */
export function findField(app) {
  const found = matches(app);
  const at = found.findIndex((node) => String(app.selected) === String(node.id));
  const onkeydown = (event) => {
    if (event.key === "Escape") app.set({ search: "" });
    if (event.key !== "Enter" || !found.length) return;
    const { id } = found[(at + 1) % found.length];
    const box = app.boxes.get(id);
    app.select([id]);
    app.set({ cursor: id });
    if (box && app.graph.part !== "overview") {
      moveCamera(app, { x: box.x, y: box.y, zoom: Math.max(cameraOf(app).zoom, 0.9) });
    } else {
      const group = app.groupOf.get(id)?.members;
      app.open(group ?? box?.members ?? null, false);
    }
  };
  return h(
    "label.find",
    null,
    h("input", {
      type: "text",
      placeholder: "Find…",
      "aria-label": "Find a variable",
      spellcheck: "false",
      value: app.search,
      oninput: (event) => app.set({ search: event.target.value }),
      onkeydown,
    }),
    app.search.trim() && h("span", { role: "status" }, at >= 0 ? `${at + 1}/${found.length}` : found.length || "none"),
  );
}
