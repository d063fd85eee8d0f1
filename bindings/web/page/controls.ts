/** The form, and the options that it stands for. */

import type { Info, Options, Range } from "../lib/splinecast.js";
import { element, short } from "./dom.js";

const input = (id: string): HTMLInputElement => element(id, HTMLInputElement);
const select = (id: string): HTMLSelectElement => element(id, HTMLSelectElement);

/** Values of the form's fields, by their ids. */
export type Settings = Record<string, string | number | boolean>;

export class Controls {
  #form = element("controls", HTMLFormElement);
  /** What a slab can be cut along. */
  #ranges = new Map<string, Range>();

  constructor(colormaps: string[], onChange: (options: Options) => void) {
    select("colormap").append(...colormaps.map((name) => new Option(name, name, name === "viridis")));
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    this.#form.addEventListener("input", ({ target }) => {
      const isOfCamera = target === input("ortho") || target === input("stretch");
      onChange(isOfCamera ? this.camera() : this.look());
    });
  }

  /** Starts afresh for other curves. */
  reset({ values, bounds }: Info, settings: Settings): void {
    const axes = ["x", "y", "z"].map((name, axis): [string, Range | null] => [
      name,
      values[name] ?? (bounds && [bounds.min[axis] ?? 0, bounds.max[axis] ?? 0]),
    ]);
    const varies = (entry: [string, Range | null]): entry is [string, Range] => entry[1]?.[0] !== entry[1]?.[1];
    this.#ranges = new Map([...axes, ...Object.entries(values)].filter(varies));
    const options = (names: Iterable<string>): HTMLOptionElement[] => [...names].map((name) => new Option(name, name));
    select("value").replaceChildren(...options(new Set([...Object.keys(values), ...this.#ranges.keys(), "length"])));
    select("slab").replaceChildren(new Option("Off", ""), ...options(this.#ranges.keys()));
    this.#form.reset();
    for (const [id, value] of Object.entries(settings)) {
      const field = element(id, HTMLElement);
      if (field instanceof HTMLSelectElement && ![...field.options].some((option) => option.value === value)) continue;
      Object.assign(field, typeof value === "boolean" ? { checked: value } : { value });
    }
  }

  settings(): Settings {
    const fields = [...this.#form.querySelectorAll<HTMLInputElement>("input, select")];
    return Object.fromEntries(fields.map(({ id, type, checked, value }) => [id, type === "checkbox" ? checked : value]));
  }

  camera(): Options {
    return { ortho: input("ortho").checked, stretch: input("stretch").checked };
  }

  /** It also hides the fields that have no effect, and writes the sliders' numbers. */
  look(): Options {
    const density = (select("density").value || null) as Options["density"];
    const paint = density ? "own" : select("paint").value;
    const [isMapped, hasSlab] = [density !== null || paint === "value", select("slab").selectedIndex > 0];
    const uses = { paint: !density, shading: !density, occlusion: !density, color: paint === "one", value: paint === "value" };
    const needs = { colormap: isMapped, reversed: isMapped, colorbar: isMapped, position: hasSlab, thickness: hasSlab };
    for (const [id, isUsed] of Object.entries({ ...uses, ...needs })) {
      element(id, HTMLElement).toggleAttribute("disabled", !isUsed);
    }

    const slide = (id: string, label: (value: number) => string): number => {
      const slider = input(id);
      slider.ariaValueText = label(slider.valueAsNumber);
      slider.nextElementSibling?.replaceChildren(slider.ariaValueText);
      return slider.valueAsNumber;
    };
    const percent = (share: number): string => `${Math.round(100 * share)}%`;
    const opacity = slide("opacity", (share) => (share < 1 ? percent(share) : "own"));
    const [low, high] = this.#ranges.get(select("slab").value) ?? [0, 1];
    const middle = low + (high - low) * slide("position", (share) => short(low + (high - low) * share));
    const half = ((high - low) * slide("thickness", (share) => short((high - low) * share))) / 2;
    return {
      color: paint === "one" ? input("color").value : paint === "direction" ? paint : null,
      colorBy: paint === "value" ? select("value").value : null,
      colormap: select("colormap").value + (input("reversed").checked ? "_r" : ""),
      colorbar: isMapped && input("colorbar").checked,
      density,
      background: input("background").value,
      width: slide("width", (pixels) => (pixels > 0 ? `${pixels} px` : "own")) || null,
      opacity: opacity < 1 ? opacity : null,
      shading: select("shading").value as Options["shading"],
      occlusion: slide("occlusion", percent),
      keep: hasSlab ? { [select("slab").value]: [middle - half, middle + half] } : null,
    };
  }
}
