// Requests to the kernel, and their replies. messages.py is the other end.

const PATIENCE = 3000; // milliseconds after which a silent kernel is pointed out

export class Kernel {
  /**
   * @param {any} model anywidget's model
   * @param {() => void} changed Called when there is something new to draw.
   */
  constructor(model, changed) {
    this.model = model;
    this.changed = changed;
    /** Several views may show one widget, and each hears the replies to all. */
    this.view = Math.random().toString(36).slice(2);
    this.count = 0;
    /** The newest drawing that the kernel has promised. */
    this.serial = 0;
    /** @type {Map<number, {resolve: Function, reject: Function, sent: number, urgent: boolean}>} */
    this.waiting = new Map();
    /** @type {Map<string, {key: string, id: number, revision: number, fresh: boolean, result?: any, error?: any}>} */
    this.answers = new Map();
    /** @type {Set<string>} */
    this.wanted = new Set();
    /** @type {Map<string, {next: Function | null}>} */
    this.streams = new Map();
  }

  /** Whether a command is still unanswered. */
  get busy() {
    return this.streams.size > 0 || [...this.waiting.values()].some((each) => each.urgent);
  }

  /** Whether one has been for too long. */
  get silent() {
    return [...this.waiting.values()].some((each) => each.urgent && performance.now() - each.sent >= PATIENCE);
  }

  /**
   * @param {string} name
   * @param {object} [args]
   * @param {{buffers?: ArrayBuffer[], urgent?: boolean, afterPaint?: boolean}} [options] Only an urgent request is
   *   expected back soon. With `afterPaint` it is sent once the present drawing is on the screen.
   * @returns {Promise<any>} The result, with any bytes as `content`. It is rejected with a `Problem`.
   */
  request(name, args = {}, { buffers = [], urgent = true, afterPaint = false } = {}) {
    const id = ++this.count;
    if (urgent) setTimeout(() => this.waiting.has(id) && this.changed(), PATIENCE + 10);
    return new Promise((resolve, reject) => {
      this.waiting.set(id, { resolve, reject, sent: performance.now(), urgent });
      if (urgent) this.changed();
      const send = () => {
        try {
          if (this.waiting.has(id)) this.model.send({ view: this.view, id, name, arguments: args }, undefined, buffers);
        } catch {
          this.waiting.delete(id);
          reject({ message: "This widget has no kernel. Run its cell again." });
        }
      };
      if (afterPaint) requestAnimationFrame(() => setTimeout(send));
      else send();
    });
  }

  /** @param {any} reply @param {DataView[]} [buffers] */
  receive(reply, buffers = []) {
    const waiting = reply.view === this.view && this.waiting.get(reply.id);
    if (!waiting) return;
    this.waiting.delete(reply.id);
    this.serial = Math.max(this.serial, reply.serial);
    if (reply.error) waiting.reject(reply.error);
    else waiting.resolve({ ...reply.result, content: buffers[0] });
    this.changed();
  }

  /**
   * Run `send` now, or once the last one of this name is answered. Those in between are skipped, so a
   * dragged slider never builds a queue.
   * @param {string} name
   * @param {() => Promise<any>} send
   */
  async stream(name, send) {
    const running = this.streams.get(name);
    if (running) {
      running.next = send;
      return;
    }
    const queue = { next: send };
    this.streams.set(name, queue);
    while (queue.next) {
      const now = queue.next;
      queue.next = null;
      await now();
    }
    this.streams.delete(name);
    this.changed();
  }

  /**
   * For use while rendering: the answer to a question, which is asked whenever it or `revision` is new.
   * When only `revision` is, the last answer stays until the next arrives, so that nothing flickers.
   * @param {string} name
   * @param {object} args
   * @param {number} revision
   * @returns {{fresh: boolean, result?: any, error?: import("../shared/types.js").Problem}}
   */
  answer(name, args, revision) {
    const question = JSON.stringify(args);
    const key = `${question} ${revision}`;
    const last = this.answers.get(name);
    this.wanted.add(name);
    if (last?.key === key) return last;
    this.waiting.delete(last?.id);
    const kept = last?.key.startsWith(`${question} `) ? last.result : undefined;
    const entry = { key, id: this.count + 1, revision, fresh: false, result: kept };
    this.answers.set(name, entry);
    // Each message makes the host redraw its own status, which would hold up the drawing that asks this question.
    this.request(name, args, { urgent: false, afterPaint: true }).then(
      (result) => Object.assign(entry, { fresh: true, result }),
      (error) => Object.assign(entry, { fresh: true, result: undefined, error }),
    );
    return entry;
  }

  /** After a render: stop the work on any question that it no longer asked. */
  dropUnwanted() {
    for (const [name, { id }] of this.answers) {
      if (this.wanted.has(name)) continue;
      this.answers.delete(name);
      this.drop(name, id);
    }
    this.wanted.clear();
  }

  /** Stop the work on a request, which then gets no reply. @param {string} name @param {number} id */
  drop(name, id) {
    if (this.waiting.delete(id)) this.model.send({ view: this.view, id, name, drop: true });
  }

  /** Say that this view has come or gone. A page that was saved has no kernel to tell. @param {"join" | "leave"} name */
  announce(name) {
    this.request(name, { view: this.view }, { urgent: false }).catch(() => {});
  }
}
