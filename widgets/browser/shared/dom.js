// Views return plain descriptions of elements, and `patch` makes the page match them. Elements are kept
// between renders, so focus, carets and drags survive. Text only ever becomes text nodes, never markup.

/**
 * @typedef {{tag: string, props: Record<string, any>, children: (VNode | string)[]}} VNode
 * @typedef {VNode | string | number | false | null | undefined | any[]} Child
 */

const SVG_NS = "http://www.w3.org/2000/svg";

/**
 * Describe an element. `tag` may carry classes, as in "div.row"; each gets the prefix "aic-".
 * @param {string} tag
 * @param {Record<string, any> | null} [props] Attributes, `on…` handlers, a `key`, and `is`: classes by condition.
 * @param {...Child} children
 * @returns {VNode}
 */
export function h(tag, props, ...children) {
  const [name, ...classes] = tag.split(".");
  const { is = {}, ...rest } = props ?? {};
  classes.push(...Object.keys(is).filter((each) => is[each]));
  if (classes.length) rest.class = classes.map((each) => `aic-${each}`).join(" ");
  const shown = children.flat(Infinity).filter((child) => child || child === 0);
  return { tag: name, props: rest, children: shown.map((child) => (child.tag ? child : String(child))) };
}

/** The document, or in hosts such as marimo the shadow root, that holds an element. @param {Element} element */
export function pageOf(element) {
  return /** @type {Document | ShadowRoot} */ (element.getRootNode());
}

/** @type {WeakMap<Node, Record<string, any>>} */
const lastProps = new WeakMap();

/**
 * @param {Element} parent
 * @param {(VNode | string)[]} children
 */
export function patch(parent, children) {
  const spare = groupChildren(parent);
  const wanted = children.map((child) => {
    if (typeof child === "string") {
      const text = spare.get("#text")?.shift() ?? document.createTextNode(child);
      if (text.nodeValue !== child) text.nodeValue = child;
      return text;
    }
    const identity = `${child.tag} ${child.props.key ?? child.props.class?.split(" ")[0] ?? ""}`;
    const element = spare.get(identity)?.shift() ?? create(child.tag, parent);
    updateProps(element, { ...child.props, key: identity });
    patch(element, child.children);
    return element;
  });
  for (const unused of [...spare.values()].flat()) unused.remove();
  let next = parent.firstChild;
  for (const node of wanted) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
}

/** @param {Element} parent */
function groupChildren(parent) {
  const groups = new Map();
  for (const node of parent.childNodes) {
    const identity = lastProps.get(node)?.key ?? "#text";
    if (!groups.has(identity)) groups.set(identity, []);
    groups.get(identity).push(node);
  }
  return groups;
}

/** @param {string} tag @param {Element} parent */
function create(tag, parent) {
  const vector = tag === "svg" || parent.namespaceURI === SVG_NS;
  return vector ? document.createElementNS(SVG_NS, tag) : document.createElement(tag);
}

/**
 * Only what changed since the last render is written, so a field keeps what the user is typing.
 * @param {any} element
 * @param {Record<string, any>} props
 */
function updateProps(element, props) {
  const old = lastProps.get(element) ?? {};
  lastProps.set(element, props);
  for (const name of Object.keys({ ...old, ...props })) {
    const value = props[name];
    if (value === old[name] || name === "key") continue;
    if (name.startsWith("on")) {
      if (!(name in old)) element.addEventListener(name.slice(2), dispatch, { passive: false });
    } else if (name === "value") element.value = value ?? "";
    else if (name === "style") element.style.cssText = value || "";
    else if (value == null || (value === false && !name.startsWith("aria-"))) element.removeAttribute(name);
    else element.setAttribute(name, value === true && !name.startsWith("aria-") ? "" : value);
  }
}

/** @param {Event} event */
function dispatch(event) {
  lastProps.get(/** @type {Node} */ (event.currentTarget))?.[`on${event.type}`]?.(event);
}
