// How the widget meets the notebook round it: its height, its still picture, and Ctrl+S.

import { BUTTONS_WIDTH } from "../shared/camera.js";
import { clamp } from "../shared/controls.js";
import { h } from "../shared/dom.js";
import { usualCanvasWidth } from "./pane.js";
import { sendTyped } from "./typed-rows.js";

/** The milliseconds that Ctrl+S waits for the still picture. */
const PICTURE_WAIT = 2500;
/** The pixels that are left free for a line of progress or a notice, so that the canvas keeps its size when one comes. */
const SPARE_HEIGHT = 46;
/** The widget's least and greatest heights. */
const [SHORTEST, TALLEST] = [400, 800];
/** About what a browser and a host take of the screen's height. */
const CHROME_HEIGHT = 240;
/** The graph is laid out anew when the canvas's width or height has changed by more than this share. */
const NOTABLE_CHANGE = 0.08;
/** The milliseconds for which a new size waits, since a window that is being resized soon has another. */
const RESIZE_DELAY = 250;
const PRESENTING_MAGNIFICATION = 1.4;

/** @typedef {import("./store.js").Store} Store */

/** Keep the widget within the visible height of the notebook. @param {Store} app @returns {ResizeObserver} */
export function watchHeight(app) {
  const { root } = app;
  const fit = () => {
    if (app.presenting || !root.offsetHeight) return;
    const fixedParts = root.querySelectorAll(":scope > .aic-toolbar, .aic-gamma, .aic-footer");
    const taken = [...fixedParts].reduce((sum, part) => sum + part.getBoundingClientRect().height, 2);
    const scroller = scrollingAncestor(root);
    if (scroller !== watched) observer.observe(scroller);
    watched = scroller;
    const height = clamp(visibleHeight(scroller) - SPARE_HEIGHT, SHORTEST, TALLEST);
    root.style.setProperty("--room", `${Math.floor(height - taken)}px`);
  };
  let watched = null;
  const observer = new ResizeObserver(() => requestAnimationFrame(fit));
  app.scheduled.then(() => {
    fit();
    observer.observe(root);
  });
  return observer;
}

/** The outermost element that scrolls the widget. Inner ones, such as an output area, grow with it. @param {Element} element */
function scrollingAncestor(element) {
  let found = document.documentElement;
  for (let at = element.parentElement; at && at !== document.body; at = at.parentElement) {
    if (/auto|scroll/.test(getComputedStyle(at).overflowY)) found = at;
  }
  return found;
}

/** @param {Element} scroller */
function visibleHeight(scroller) {
  // Colab and VS Code put each output in a frame that grows with it, so only the screen tells the height there.
  if (window.top !== window && scroller === document.documentElement) return screen.availHeight - CHROME_HEIGHT;
  return Math.min(scroller.clientHeight, innerHeight);
}

/**
 * After rendering: tell the kernel the room that the graph has, so that it can lay the graph out for that shape.
 * A user who has zoomed or panned is left alone.
 * @param {Store} app
 */
export function reportRoom(app) {
  if (!app.measured || !app.graph.serial || !app.camera.fitted) return;
  // A presentation is laid out for less room than it has, and so is shown magnified.
  const scale = app.presenting ? PRESENTING_MAGNIFICATION : 1;
  const room = { width: (usualCanvasWidth(app) - BUTTONS_WIDTH - 16) / scale, height: (app.size.height - 14) / scale };
  const changed = (side) => Math.abs(room[side] / app.reportedRoom[side] - 1) > NOTABLE_CHANGE;
  if (app.reportedRoom && !changed("width") && !changed("height")) return;
  // The canvas may be about to change, because this rendering has folded a pane. It is then measured again.
  if (Math.abs(app.find(".aic-viewport").clientHeight - app.size.height) > 2) return;
  const delay = app.reportedRoom ? RESIZE_DELAY : 0;
  app.reportedRoom = room;
  app.kernel.stream("resize", async () => {
    await new Promise((resolve) => setTimeout(resolve, delay));
    await app.kernel.request("resize", app.reportedRoom).catch(() => {});
  });
}

/** Hides the output with the still picture, for as long as the widget is on the page. @param {Store} app */
export function stillPictureHider(app) {
  const still = `.aic-still-${app.model.get("_opening").still}`;
  return h("style", null, `${still}, .jp-OutputArea-child:has(${still}):not(:has(.aic-widget)) { display: none; }`);
}

/**
 * Hand Ctrl+S to the host, which hears no keys from inside the widget, once the still picture shows the last edit.
 * @param {Store} app @param {KeyboardEvent} event
 */
export async function saveNotebook(app, { key, code, keyCode, ctrlKey, metaKey, shiftKey }) {
  sendTyped(app);
  const drawn = app.kernel.request("still", {}, { urgent: false }).catch(() => {});
  await Promise.race([drawn, new Promise((resolve) => setTimeout(resolve, PICTURE_WAIT))]);
  const keys = { key, code, keyCode, ctrlKey, metaKey, shiftKey };
  app.root.parentElement?.dispatchEvent(
    new KeyboardEvent("keydown", { ...keys, bubbles: true, composed: true, cancelable: true }),
  );
}
