// Naming, adding, removing and reordering a variable's states.

import { button, icon, section } from "../shared/controls.js";
import { h, pageOf } from "../shared/dom.js";
import { wordsOf } from "./abbreviate.js";
import { nameField } from "./names.js";

/** @typedef {import("./store.js").Store} Store @typedef {import("./editor-types.js").Table} Table */

/** @param {number} state */
function fieldOf(state) {
  return `[data-state-chip="${state}"] input`;
}

/** @param {Store} app @param {Table} table */
export function stateEditor(app, table) {
  const { node, states } = table;
  const add = async () => {
    if (!(await app.command("add_state", { node }))) return;
    app.set({ grid: { ...app.grid, wanted: fieldOf(states.length) } });
  };
  return section(
    "States",
    h(
      "div.chips.states",
      null,
      states.map((_, state) => stateChip(app, table, state)),
      button("Add a state", add, { icon: "plus", bare: true }),
      stateListField(app, [node], "or type all: low, mid, high"),
    ),
  );
}

/** The part of the side panel that gives several variables the same states. @param {Store} app @param {number[]} nodes */
export function sharedStateEditor(app, nodes) {
  return app.editable && section("States", stateListField(app, nodes, `For all ${nodes.length}: low, mid, high`));
}

/** @param {Store} app @param {number[]} nodes @param {string} placeholder */
function stateListField(app, nodes, placeholder) {
  const onchange = async ({ target }) => {
    const text = target.value;
    const reply = text.trim() ? await app.command("set_states", { nodes, text }) : {};
    target.setAttribute("aria-invalid", !reply);
    // One variable shows its new states beside the field. For several, the field itself is what shows them.
    if (reply && nodes.length === 1 && target.value === text) target.value = "";
  };
  return h("input.state-list", {
    type: "text",
    placeholder,
    spellcheck: "false",
    title: "Type the names with commas between them, and press Enter",
    "aria-label": "All states",
    onchange,
  });
}

/** Only the name is a tab stop, so that typing one name after another can never remove a state. @param {Store} app @param {Table} table @param {number} state */
function stateChip(app, { node, states }, state) {
  const name = states[state];
  const remove = () => app.command("remove_state", { node, state });
  const onkeydown = (event) => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (event.isComposing) return;
    if (event.key === "Enter") {
      // Leaving a field sends its name. The last one has no next, and sends it by Enter itself.
      if (state + 1 < states.length) app.focus(fieldOf(state + 1));
    } else if (event.altKey && step && state + step in states) {
      event.preventDefault();
      app.focus(fieldOf(state + step));
      event.target.blur();
      moveState(app, node, state, state + step);
    } else if (event.altKey && event.key === "Delete") {
      event.preventDefault();
      remove();
    }
  };
  const { from, to } = app.grid.movingState ?? {};
  return h(
    "span.chip",
    {
      "data-state-chip": state,
      is: { lifted: from === state, "drop-before": to === state && to < from, "drop-after": to === state && to > from },
      onkeydown,
    },
    grip(app, node, state),
    nameField(`State ${state + 1}`, name, (text) => app.command("rename_state", { node, state, name: text })),
    button(`Remove the state ${name}`, remove, { icon: "close", bare: true, unfocusable: true }),
  );
}

/** @param {Store} app @param {number} node @param {number} state @param {number} to */
async function moveState(app, node, state, to) {
  if (to !== state) await app.command("move_state", { node, state, to });
}

/** The handle by which a state is dragged onto the place of another. @param {Store} app @param {number} node @param {number} from */
function grip(app, node, from) {
  const show = (movingState) => app.set({ grid: { ...app.grid, movingState } });
  return h(
    "span.grip",
    {
      title: "Drag to reorder, or press Alt + ↑ or ↓ in the name",
      onpointerdown(event) {
        event.currentTarget.setPointerCapture(event.pointerId);
        show({ from, to: from });
      },
      onpointermove(event) {
        const chip = pageOf(app.root).elementFromPoint(event.clientX, event.clientY)?.closest("[data-state-chip]");
        if (app.grid.movingState && chip) show({ from, to: Number(chip.getAttribute("data-state-chip")) });
      },
      onpointerup: () => moveState(app, node, from, app.grid.movingState?.to ?? from),
      onlostpointercapture: () => show(undefined),
    },
    icon("grip"),
  );
}

/**
 * A state's heading in the table. A click turns it into a field, from which Tab and Enter go to the next heading.
 * @param {Store} app @param {Table} table @param {number} state @param {string} shown Its name, cut to fit.
 */
export function stateHeading(app, { node, states }, state, shown) {
  const name = states[state];
  const edit = (renaming) => {
    app.set({ grid: { ...app.grid, renaming } });
    app.focus(renaming in states ? ".aic-own input" : '[data-cell="0 0"]');
  };
  if (app.grid.renaming !== state) {
    const onmousedown = (event) => {
      event.preventDefault();
      app.find(".aic-own input")?.blur();
      edit(state);
    };
    return h(
      "th.own",
      { scope: "col", title: `${name} (click to rename)`, onmousedown },
      wordsOf(shown).map((word) => [word, h("wbr")]),
    );
  }
  const onkeydown = (event) => {
    if (event.isComposing || !["Tab", "Enter", "Escape"].includes(event.key)) return;
    event.preventDefault();
    event.target.blur(); // which sends the name
    edit(event.key === "Escape" ? undefined : state + (event.shiftKey ? -1 : 1));
  };
  const onfocusout = () => app.set({ grid: { ...app.grid, renaming: undefined } });
  const rename = (text) => app.command("rename_state", { node, state, name: text });
  return h("th.own", { scope: "col", onkeydown, onfocusout }, nameField(`Heading ${state + 1}`, name, rename));
}
