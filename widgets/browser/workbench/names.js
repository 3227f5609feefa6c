// Fields for the names of variables and states, and for labels and comments.

import { h } from "../shared/dom.js";

/**
 * A name that is sent on Enter or on leaving the field. A refused one stays typed, and marked, until Escape.
 * @param {string} label @param {string} name @param {(text: string) => Promise<any>} rename
 */
export function nameField(label, name, rename) {
  return h("input.name", {
    type: "text",
    value: name,
    size: Math.min(Math.max(name.length, 2), 18),
    spellcheck: "false",
    "aria-label": label,
    onchange: async ({ target }) => target.setAttribute("aria-invalid", !(await rename(target.value))),
    onkeydown({ key, target }) {
      if (key !== "Escape") return;
      target.value = name;
      target.removeAttribute("aria-invalid");
    },
  });
}

/** A variable's label and comment. @param {import("./store.js").Store} app @param {import("../shared/types.js").Box} node */
export function descriptionEditor(app, { id, name, text, comment }) {
  const field = (tag, label, key, props) =>
    h(tag, {
      "aria-label": label,
      onchange: ({ target }) => app.command("describe", { node: id, [key]: target.value }),
      ...props,
    });
  return [
    field("input", "Label", "label", { type: "text", value: text === name ? "" : text, placeholder: "Label to show" }),
    field("textarea", "Comment", "comment", { rows: 2, value: comment ?? "", placeholder: "Comment" }),
  ];
}
