// The widget's page. It shows the kernel's frames and reports the pointer, with one request in flight.

/**
 * @typedef {[number, number]} Pair
 * @typedef {{kind: "orbit" | "pan", by: Pair}
 *   | {kind: "zoom", factor: number, pixel: Pair}
 *   | {kind: "fit"}
 *   | {kind: "hover", pixel: Pair | null}
 *   | {kind: "select", pixel: Pair, corner?: Pair, adds: boolean}} Gesture
 * @typedef {{kind: "stale"} | {kind: "done", view: number, rough?: boolean, tip?: string[], error?: string}} Reply
 * @typedef {{camera: {size: Pair}, selected: number[], _png: DataView<ArrayBuffer>, _still_class: string}} State
 * @typedef {object} Model
 * @property {<Name extends keyof State>(name: Name) => State[Name]} get
 * @property {(event: string, listener: (reply: Reply) => void) => void} on
 * @property {(event: string, listener: (reply: Reply) => void) => void} off
 * @property {(content: object) => void} send
 */

const HELP = "Drag to move, with Shift to pan. Scroll to zoom. Click or Ctrl-drag to select.";
/** After so many milliseconds without a move, a preview gives way to the exact picture. */
const REST = 150;
/** A press that moves by fewer pixels is a click. */
const SLOP = 4;
const KEY_STEP = 24;
const KEY_ZOOM = 1.25;
/** @type {Record<string, Pair>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** Collects gestures while the kernel is busy, and sends them together. */
class Requests {
  view = Math.random();
  /** @type {Gesture[]} */
  waiting = [];
  isWanted = false;
  isInFlight = false;
  movedAt = -Infinity;
  timer = 0;

  /** @param {Model} model @param {() => number} pixelRatio */
  constructor(model, pixelRatio) {
    this.model = model;
    this.pixelRatio = pixelRatio;
  }

  /** @param {Gesture} gesture */
  add(gesture) {
    if (gesture.kind === "hover") this.waiting = this.waiting.filter(({ kind }) => kind !== "hover");
    else if (gesture.kind !== "select" && gesture.kind !== "fit") this.movedAt = performance.now();
    this.waiting.push(gesture);
    this.ask();
  }

  ask() {
    this.isWanted = this.isInFlight;
    if (this.isInFlight) return;
    this.isInFlight = true;
    clearTimeout(this.timer);
    const preview = performance.now() - this.movedAt < REST;
    this.model.send({ view: this.view, events: this.waiting.splice(0), preview, pixelRatio: this.pixelRatio() });
  }

  /** @param {boolean} isRough */
  answered(isRough) {
    this.isInFlight = false;
    if (this.isWanted) this.ask();
    else if (isRough) this.timer = setTimeout(() => this.ask(), REST);
  }
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {HTMLElement} parent @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function append(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

/** @param {Pair} from @param {Pair} to @returns {Pair} */
const step = (from, to) => [to[0] - from[0], to[1] - from[1]];

class View {
  /** @type {Map<number, Pair>} */
  pointers = new Map();
  /** @type {{start: Pair, isBox: boolean, hasMoved: boolean} | null} */
  press = null;
  /** @type {Pair | null} */
  pointer = null;
  frameNumber = 0;
  error = "";

  /** @param {Model} model @param {HTMLElement} el */
  constructor(model, el) {
    this.model = model;
    this.root = append(el, "div", { className: "splinecast" });
    this.canvas = append(this.root, "canvas", { tabIndex: 0, ariaLabel: "Curves" });
    this.box = append(this.root, "div", { className: "splinecast-box", hidden: true });
    this.tip = append(this.root, "div", { className: "splinecast-tip", hidden: true, role: "tooltip" });
    const bar = append(this.root, "div", { className: "splinecast-bar" });
    append(bar, "button", { textContent: "Fit", onclick: () => this.requests.add({ kind: "fit" }) });
    this.boxButton = append(bar, "button", { textContent: "Select by box", onclick: () => this.toggleBoxing() });
    this.status = append(bar, "span", { role: "status" });
    append(this.root, "style", { textContent: `img.${model.get("_still_class")} { display: none; }` });
    this.requests = new Requests(model, () => this.pixelRatio());

    // JupyterLab leaves the keys alone where this is set.
    this.canvas.dataset.lmSuppressShortcuts = "true";
    this.canvas.onpointerdown = (event) => this.pressed(event);
    this.canvas.onpointermove = (event) => this.moved(event);
    this.canvas.onpointerup = this.canvas.onpointercancel = (event) => this.released(event);
    this.canvas.onpointerleave = () => this.point(null);
    this.canvas.ondblclick = () => this.requests.add({ kind: "fit" });
    this.canvas.onkeydown = (event) => this.typed(event);
    this.canvas.addEventListener("wheel", (event) => this.wheeled(event), { passive: false });
    this.canvas.oncontextmenu = (event) => {
      event.preventDefault();
      event.stopPropagation();
    };
  }

  /** @returns {Pair} */
  get size() {
    return this.model.get("camera").size;
  }

  /** @returns {number} */
  pixelRatio() {
    return (devicePixelRatio * (this.canvas.clientWidth || this.size[0])) / this.size[0];
  }

  /** @param {MouseEvent} event @returns {Pair} */
  pixelOf(event) {
    const { left, top, width } = this.canvas.getBoundingClientRect();
    const scale = this.size[0] / width;
    return [(event.clientX - left) * scale, (event.clientY - top) * scale];
  }

  /** @param {number} pixels @returns {string} */
  onPage(pixels) {
    return `${(pixels * this.canvas.clientWidth) / this.size[0]}px`;
  }

  /** @returns {Promise<void>} */
  async showFrame() {
    const number = ++this.frameNumber;
    this.root.style.width = `${this.size[0]}px`;
    this.canvas.style.aspectRatio = this.size.join(" / ");
    const frame = await createImageBitmap(new Blob([this.model.get("_png")], { type: "image/png" }));
    if (number === this.frameNumber) {
      this.canvas.width = frame.width;
      this.canvas.height = frame.height;
      this.canvas.getContext("2d")?.drawImage(frame, 0, 0);
    }
    frame.close();
  }

  showStatus() {
    const count = this.model.get("selected").length;
    this.status.textContent = this.error || (count ? `${count.toLocaleString()} selected` : HELP);
  }

  /** @param {string[]} lines */
  showTip(lines) {
    this.tip.hidden = !lines.length || !this.pointer;
    if (!this.pointer) return;
    const [x, y] = this.pointer;
    const across = x > this.size[0] / 2 ? "calc(-100% - 12px)" : "12px";
    const down = y > this.size[1] / 2 ? "calc(-100% - 12px)" : "12px";
    this.tip.textContent = lines.join("\n");
    Object.assign(this.tip.style, { left: this.onPage(x), top: this.onPage(y), translate: `${across} ${down}` });
  }

  /** @param {Reply} reply */
  heard(reply) {
    if (reply.kind === "stale") {
      this.requests.ask();
    } else if (reply.view === this.requests.view) {
      this.error = reply.error ?? "";
      this.showStatus();
      if (reply.tip) this.showTip(reply.tip);
      this.requests.answered(Boolean(reply.rough) && !this.error);
    }
  }

  toggleBoxing() {
    this.boxButton.ariaPressed = String(this.root.classList.toggle("boxing"));
  }

  /** @param {Pair | null} pixel */
  point(pixel) {
    this.pointer = pixel;
    if (!pixel) this.tip.hidden = true;
    this.requests.add({ kind: "hover", pixel });
  }

  /** @param {PointerEvent} event */
  pressed(event) {
    const start = this.pixelOf(event);
    const isBox = event.ctrlKey || event.metaKey || this.root.classList.contains("boxing");
    this.pointers.set(event.pointerId, start);
    this.press = { start, isBox: isBox && this.pointers.size === 1, hasMoved: this.pointers.size > 1 };
    // A notebook would take a press with Shift as the selection of cells.
    event.preventDefault();
    this.canvas.focus({ preventScroll: true });
    this.canvas.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  moved(event) {
    const pixel = this.pixelOf(event);
    const last = this.pointers.get(event.pointerId);
    if (!last || !this.press) return this.point(pixel);
    this.press.hasMoved ||= Math.hypot(...step(this.press.start, pixel)) > SLOP;
    if (!this.press.hasMoved) return;
    this.tip.hidden = true;
    this.pointers.set(event.pointerId, pixel);
    const other = [...this.pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      this.pinched(last, pixel, other);
    } else if (this.press.isBox) {
      this.showBox(this.press.start, pixel);
    } else {
      this.requests.add({ kind: event.shiftKey || event.buttons !== 1 ? "pan" : "orbit", by: step(last, pixel) });
    }
  }

  /** @param {Pair} from @param {Pair} to @param {Pair} other */
  pinched(from, to, other) {
    const [dx, dy] = step(from, to);
    const factor = Math.max(Math.hypot(...step(other, to)), 1) / Math.max(Math.hypot(...step(other, from)), 1);
    this.requests.add({ kind: "pan", by: [dx / 2, dy / 2] });
    this.requests.add({ kind: "zoom", factor, pixel: [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2] });
  }

  /** @param {Pair} from @param {Pair} to */
  showBox(from, to) {
    const [width, height] = step(from, to);
    this.box.hidden = false;
    this.box.style.left = this.onPage(Math.min(from[0], to[0]));
    this.box.style.top = this.onPage(Math.min(from[1], to[1]));
    this.box.style.width = this.onPage(Math.abs(width));
    this.box.style.height = this.onPage(Math.abs(height));
  }

  /** @param {PointerEvent} event */
  released(event) {
    if (!this.pointers.delete(event.pointerId) || !this.press) return;
    const { start, isBox, hasMoved } = this.press;
    const pixel = this.pixelOf(event);
    this.box.hidden = true;
    if (event.type === "pointercancel") return;
    if (isBox && hasMoved) {
      this.requests.add({ kind: "select", pixel, corner: start, adds: event.shiftKey });
    } else if (!hasMoved && event.button === 0) {
      this.requests.add({ kind: "select", pixel, adds: event.shiftKey || event.ctrlKey || event.metaKey });
      this.point(pixel);
    }
  }

  /** @param {WheelEvent} event */
  wheeled(event) {
    // A picture that scrolls under a resting pointer must not catch the wheel.
    if (!this.pointer && !event.ctrlKey) return;
    event.preventDefault();
    this.tip.hidden = true;
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    this.requests.add({ kind: "zoom", factor: Math.exp(-pixels / 500), pixel: this.pixelOf(event) });
  }

  /** @param {KeyboardEvent} event */
  typed(event) {
    const arrow = ARROWS[event.key];
    /** @type {Pair} */
    const middle = [this.size[0] / 2, this.size[1] / 2];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow) {
      this.requests.add({ kind: event.shiftKey ? "pan" : "orbit", by: [KEY_STEP * arrow[0], KEY_STEP * arrow[1]] });
    } else if (["+", "=", "-"].includes(event.key)) {
      this.requests.add({ kind: "zoom", factor: event.key === "-" ? 1 / KEY_ZOOM : KEY_ZOOM, pixel: middle });
    } else if (["f", "F", "Home"].includes(event.key)) {
      this.requests.add({ kind: "fit" });
    } else {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }
}

export default {
  /** @param {{model: Model, el: HTMLElement}} context @returns {() => void} */
  render({ model, el }) {
    const view = new View(model, el);
    /** @type {[string, (reply: Reply) => void][]} */
    const listeners = [
      ["change:_png", () => void view.showFrame()],
      ["change:selected", () => view.showStatus()],
      ["msg:custom", (reply) => view.heard(reply)],
    ];
    for (const [event, listener] of listeners) model.on(event, listener);
    view.showStatus();
    void view.showFrame().then(() => view.requests.ask());
    return () => {
      clearTimeout(view.requests.timer);
      for (const [event, listener] of listeners) model.off(event, listener);
    };
  },
};
