/** The slider that runs an animation's moment, and the button that plays it. */

import type { View } from "../lib/splinecast.js";
import { element, input } from "./dom.js";

export class Player {
  #view: View<true>;
  #slider = input("moment");
  #button = element("play", HTMLButtonElement);
  /** Counts the presses of the button, which plays after an odd number. */
  #presses = 0;

  constructor(view: View<true>) {
    this.#view = view;
    this.#slider.addEventListener("input", () => this.stop());
    this.#button.addEventListener("click", () => (this.#isPlaying ? this.stop() : void this.#play().catch(() => this.stop())));
  }

  /** Shows the frame at the slider's place. */
  seek(): Promise<void> {
    return this.#view.seek(this.#slider.valueAsNumber);
  }

  stop(): void {
    if (this.#isPlaying) this.#presses++;
    this.#button.textContent = "Play";
  }

  get #isPlaying(): boolean {
    return this.#presses % 2 === 1;
  }

  /** A slow picture skips frames, so that the animation keeps its pace. */
  async #play(): Promise<void> {
    const press = ++this.#presses;
    const frames = Number(this.#view.options.frames ?? 100);
    const seconds = frames / Number(this.#view.options.fps ?? 25);
    const start = performance.now() / 1000 - (this.#slider.valueAsNumber % 1) * seconds;
    this.#button.textContent = "Pause";
    while (press === this.#presses && !this.#slider.disabled) {
      this.#slider.valueAsNumber = ((performance.now() / 1000 - start) / seconds) % 1;
      await this.seek();
      await this.#view.drawn();
    }
    if (press === this.#presses) this.stop();
  }
}
