// Small pieces that several views use.

import { h } from "./dom.js";

/** Strokes on a 16 × 16 grid. */
const ICONS = {
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  close: "M4 4l8 8M12 4l-8 8",
  link: "M3 13L13 3M7.5 3H13v5.5",
  undo: "M5.5 3L2.5 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H6",
  redo: "M10.5 3l3 3-3 3M13 6H6.5a3.5 3.5 0 0 0 0 7H10",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  screen: "M9.5 2.5h4v4M13.5 2.5L9.5 6.5M6.5 13.5h-4v-4M2.5 13.5l4-4",
  layout: "M6 2h4v3H6zM2 11h4v3H2zM10 11h4v3h-4zM7 5l-3 6M9 5l3 6",
  left: "M10 3.5L5.5 8l4.5 4.5",
  right: "M6 3.5L10.5 8 6 12.5",
  down: "M4.5 6.5L8 10l3.5-3.5",
  play: "M5 3l8 5-8 5z",
  pause: "M5.5 3v10M10.5 3v10",
  swap: "M3 5.5h10L10.5 3M13 10.5H3L5.5 13",
  bin: "M3 4.5h10M6 4.5v-2h4v2M4.5 4.5l.5 9h6l.5-9",
  copy: "M6 6h7.5v7.5H6zM3.5 10h-1V2.5H10v1",
  bars: "M3 3.5h10M3 8h4M3 12.5h7",
  hand: "M8 2v12M2 8h12M6 4l2-2 2 2M6 12l2 2 2-2M4 6L2 8l2 2M12 6l2 2-2 2",
  present: "M2 3h12v8H2zM8 11v2.5M5 13.5h6",
  lowerPane: "M2.5 3h11v10h-11zM2.5 9.5h11",
  sidePanel: "M2.5 3h11v10h-11zM9.5 3v10",
  tick: "M3.5 8.5l3 3 6-7",
  grip: "M6 4v.1M10 4v.1M6 8v.1M10 8v.1M6 12v.1M10 12v.1",
  help: "M5.5 6a2.5 2.5 0 1 1 4 2c-1 .7-1.5 1-1.5 2.2M8 13v.1",
};

/** @param {keyof typeof ICONS} name */
export function icon(name) {
  return h("svg.icon", { viewBox: "0 0 16 16", "aria-hidden": true }, h("path", { d: ICONS[name] }));
}

/**
 * A button. One that is `off` keeps its place in the tab order, so the keyboard's focus is never lost.
 * @param {string} label
 * @param {() => void} action
 * @param {{icon?: keyof typeof ICONS, bare?: boolean, off?: boolean, pressed?: boolean, primary?: boolean,
 *   title?: string, unfocusable?: boolean}} [options] `bare` shows the icon alone.
 */
export function button(label, action, { icon: picture, bare, off, pressed, primary, title, unfocusable } = {}) {
  return h(
    "button.button",
    {
      type: "button",
      is: { bare, primary },
      title: title ?? (bare && label),
      "aria-label": picture ? label : null,
      "aria-disabled": off || null,
      "aria-pressed": pressed,
      tabindex: unfocusable && -1,
      onclick: () => off || action(),
    },
    picture && icon(picture),
    !bare && (picture ? h("span", null, label) : label),
  );
}

/** @typedef {{title: string, detail?: string, action: () => void}} MenuItem */

/**
 * A button with a list under it.
 * @param {{menu: string | null, set(changes: any): void}} app Its `menu` is the label of the one that is open.
 * @param {string} label
 * @param {Record<string, MenuItem[]>} sections The items under each heading.
 */
export function menu(app, label, sections) {
  const open = app.menu === label;
  const close = (/** @type {Element} */ inside) => {
    inside.closest(".aic-menu").querySelector("button").focus();
    app.set({ menu: null });
  };
  const onkeydown = (event) => {
    const stops = [...event.currentTarget.querySelectorAll("button")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") close(event.target);
    if (!step) return;
    event.preventDefault();
    if (open) stops.at((stops.indexOf(event.target) + step) % stops.length).focus();
    else app.set({ menu: label });
  };
  const item = (/** @type {MenuItem} */ { title, detail, action }) => {
    const onclick = (event) => {
      close(event.target);
      action();
    };
    return h(
      "button",
      { type: "button", role: "menuitem", onclick },
      h("span", null, title),
      detail && h("small", null, detail),
    );
  };
  return h(
    "div.menu",
    {
      key: label,
      onkeydown,
      onmousedown: (event) => event.target.closest("[role=menu]") && event.preventDefault(),
      onfocusout: (event) => open && !event.currentTarget.contains(event.relatedTarget) && app.set({ menu: null }),
    },
    h(
      "button.button",
      {
        type: "button",
        "aria-haspopup": "menu",
        "aria-expanded": open,
        onclick(event) {
          event.currentTarget.focus();
          app.set({ menu: open ? null : label });
        },
      },
      label,
      icon("down"),
    ),
    open &&
      h(
        "div.popup",
        { role: "menu", "aria-label": label },
        Object.entries(sections).map(
          ([heading, items]) => items.length > 0 && [h("div.heading", null, heading), items.map(item)],
        ),
      ),
  );
}

/**
 * An error's message, with its traceback if it has one.
 * @param {import("./types.js").Problem} problem
 */
export function problemText({ message, traceback }) {
  return h(
    "div.problem",
    null,
    message,
    traceback && h("details", null, h("summary", null, "Traceback"), h("pre", null, traceback)),
  );
}

/** A part of the side panel. @param {string} title @param {...any} content */
export function section(title, ...content) {
  return h("section", { key: title }, h("div.heading", null, title), content);
}

/** Three significant digits, without rounding noise or trailing zeros. @param {number} value */
export function brief(value) {
  return Math.abs(value) < 1e-9 ? "0" : String(Number(value.toPrecision(3))).replace("-", "−");
}

/** A probability, never rounded to a certainty that it is not. @param {number} p */
export function percent(p) {
  if (p > 0 && p < 0.0005) return "<0.1%";
  return p < 1 - 1e-12 && p > 0.9995 ? ">99.9%" : `${Number((100 * p).toFixed(1))}%`;
}

/** @param {number} value */
export function bits(value) {
  return counted(brief(value), "bit");
}

/** @param {number | string} number @param {string} noun */
export function counted(number, noun) {
  return `${number} ${noun}${String(number) === "1" ? "" : "s"}`;
}

/** @param {number} value @param {number} low @param {number} high */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

const ruler = document.createElement("canvas").getContext("2d");
/** @type {Map<string, number>} */
const widths = new Map();

/** The width of a text in pixels. @param {string} text @param {string} font As in CSS. */
export function textWidth(text, font) {
  const key = `${font} ${text}`;
  if (!widths.has(key)) {
    ruler.font = font;
    widths.set(key, ruler.measureText(text).width);
  }
  return widths.get(key);
}

/** A text cut to a width in pixels. @param {string} text @param {number} width @param {string} font */
export function shortened(text, width, font) {
  if (textWidth(text, font) <= width) return text;
  const letters = [...text].slice(0, 60);
  while (letters.length > 1 && textWidth(`${letters.join("")}…`, font) > width) letters.pop();
  return `${letters.join("")}…`;
}
