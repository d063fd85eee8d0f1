/** Shows the name and the values of the curve under the pointer. */

import type { Hit, View } from "../lib/splinecast.js";
import { element, short, text } from "./dom.js";

const MOST_VALUES = 12;
/** In pixels: the tip's distance from the pointer, and how near a curve must be. */
const GAP = 14;
const REACH = { mouse: 5, finger: 14, keys: 40 };

export class Tip {
  #view: View;
  #box = element("tip", HTMLElement);
  #wanted: [x: number, y: number, radius: number] | undefined;
  #isBusy = false;

  constructor(view: View) {
    this.#view = view;
    const { canvas } = view;
    let pressed: PointerEvent | undefined;
    canvas.addEventListener("pointermove", (event) => {
      if (event.buttons === 0) void this.#ask(event.offsetX, event.offsetY, REACH.mouse);
    });
    canvas.addEventListener("pointerdown", (event) => {
      pressed = event;
      this.hide();
    });
    canvas.addEventListener("pointerup", ({ offsetX, offsetY, pointerId, pointerType }) => {
      const isTap = pressed?.pointerId === pointerId && Math.hypot(offsetX - pressed.offsetX, offsetY - pressed.offsetY) < 8;
      if (isTap) void this.#ask(offsetX, offsetY, pointerType === "mouse" ? REACH.mouse : REACH.finger);
    });
    canvas.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.hide());
    canvas.addEventListener("wheel", () => this.hide(), { passive: true });
    canvas.addEventListener("blur", () => this.hide());
    canvas.addEventListener("keydown", ({ key }) => {
      if (key === "Enter") void this.#ask(canvas.clientWidth / 2, canvas.clientHeight / 2, REACH.keys);
      else this.hide();
    });
  }

  hide(): void {
    this.#wanted = undefined;
    this.#box.hidden = true;
  }

  /** One question is on its way at a time, and only the latest waits. */
  async #ask(x: number, y: number, radius: number): Promise<void> {
    this.#wanted = [x, y, radius];
    if (this.#isBusy) return;
    this.#isBusy = true;
    try {
      for (let asked; this.#wanted && this.#wanted !== asked; ) {
        asked = this.#wanted;
        const hit = await this.#view.pick(...asked);
        this.#box.hidden = !(hit && this.#wanted);
        if (hit) this.#show(hit, asked[0], asked[1]);
      }
    } finally {
      this.#isBusy = false;
    }
  }

  #show({ id, name, layer, values, point }: Hit, x: number, y: number): void {
    const numbers = Object.entries(values).slice(0, MOST_VALUES);
    const rows: [string, string][] = numbers.map(([key, value]) => [key, value === null ? "missing" : short(value)]);
    if (layer !== null) rows.unshift(["layer", layer]);
    rows.push(["at", point.slice(0, this.#view.isFlat ? 2 : 3).map(short).join(", ")]);
    const list = document.createElement("dl");
    list.append(...rows.flatMap(([key, value]) => [text("dt", key), text("dd", value)]));
    this.#box.replaceChildren(text("strong", name ?? `Curve ${id}`), list);
    const beside = (at: number, size: number, room: number): number =>
      at + GAP + size <= room ? at + GAP : Math.max(0, at - GAP - size);
    const { clientWidth, clientHeight } = this.#view.canvas;
    const [left, top] = [beside(x, this.#box.offsetWidth, clientWidth), beside(y, this.#box.offsetHeight, clientHeight)];
    this.#box.style.translate = `${left}px ${top}px`;
  }
}
