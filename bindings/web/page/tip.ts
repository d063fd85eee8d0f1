/** Shows the name and the values of the curve under the pointer. */

import type { CameraOptions, Hit, Info, View } from "../lib/splinecast.js";
import { element, text } from "./dom.js";
import { AXES, datesOf, written, writtenValue } from "./numbers.js";

const MOST_VALUES = 12;
/** In pixels: the tip's distance from the pointer, and how near a curve must be. */
const GAP = 14;
const REACH = { mouse: 5, finger: 14, keys: 40 };

/** How far apart neighbouring pixels are along each of the world's axes. A flat view has two. */
function pixelSteps({ view, eye, target, fov }: CameraOptions, canvas: HTMLCanvasElement): number[] {
  if (view) {
    const [x0 = 0, y0 = 0, x1 = 0, y1 = 0] = [...view].map(Number);
    return [(x1 - x0) / canvas.clientWidth, (y1 - y0) / canvas.clientHeight];
  }
  const distance = Math.hypot(...AXES.map((_, axis) => Number(eye?.[axis]) - Number(target?.[axis])));
  return AXES.map(() => (2 * distance * Math.tan((Number(fov) * Math.PI) / 360)) / canvas.clientHeight);
}

export class Tip {
  #view: View<true>;
  #info: Info | undefined;
  #box = element("tip", HTMLElement);
  #wanted: [x: number, y: number, radius: number] | undefined;
  #isBusy = false;

  constructor(view: View<true>) {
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

  /** The ranges of the curves' values set how finely they are written. */
  follow(info: Info): void {
    this.#info = info;
    this.hide();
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
        const steps = hit ? pixelSteps(await this.#view.camera, this.#view.canvas) : [];
        this.#box.hidden = !(hit && this.#wanted);
        if (hit && this.#info) this.#show(hit, this.#info, steps, asked[0], asked[1]);
      }
    } catch {
      // What stops a pick stops the frame too, which reports it.
      this.hide();
    } finally {
      this.#isBusy = false;
    }
  }

  #show({ id, name, layer, values, point }: Hit, info: Info, steps: number[], x: number, y: number): void {
    const numbers = Object.entries(values).slice(0, MOST_VALUES);
    const rows: [string, string][] = numbers.map(([key, value]) => [key, typeof value === "number" ? writtenValue(info, key, value) : (value ?? "missing")]);
    if (layer !== null) rows.unshift(["layer", layer]);
    rows.push(["at", steps.map((step, axis) => written(point[axis] ?? 0, step, datesOf(info, AXES[axis] ?? ""))).join(", ")]);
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
