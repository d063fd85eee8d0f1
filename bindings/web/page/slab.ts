/** The slab's bounds, which are typed, and the two sliders that move them. */

import type { Info, Range } from "../lib/splinecast.js";
import { input, select } from "./dom.js";
import { parsedValue, rangeOf, writtenValue } from "./numbers.js";

/** A new slab lies in the middle, and takes this share of the range. */
const FIRST_THICKNESS = 0.25;

export const SLAB_FIELDS = ["slab-low", "slab-high", "position", "thickness"];

/** Brings the other fields into line with the one that has changed. */
export function followSlab(info: Info, changed: string): void {
  const name = select("slab").value;
  const [least, greatest] = rangeOf(info, name) ?? [0, 1];
  const [position, thickness] = [input("position"), input("thickness")];
  const ends = [input("slab-low"), input("slab-high")] as const;
  if (changed === "slab") {
    position.valueAsNumber = 0.5;
    thickness.valueAsNumber = FIRST_THICKNESS;
  }
  if (["slab", "position", "thickness"].includes(changed)) {
    const at = (side: number): number => least + (greatest - least) * (position.valueAsNumber + (side * thickness.valueAsNumber) / 2);
    ends[0].value = writtenValue(info, name, at(-1));
    ends[1].value = writtenValue(info, name, at(1));
  } else if (SLAB_FIELDS.includes(changed)) {
    const shareOf = (field: HTMLInputElement): number => (parsedValue(info, name, field.value) - least) / (greatest - least);
    const [low, high] = ends.map((field, end) => (Number.isFinite(shareOf(field)) ? shareOf(field) : end)) as Range;
    position.valueAsNumber = (low + high) / 2;
    thickness.valueAsNumber = high - low;
  }
}

/** As the option `keep` takes it. An empty bound is open. */
export function slabCuts(): string[] {
  const name = select("slab").value;
  return name ? [`${name}=${input("slab-low").value.trim()},${input("slab-high").value.trim()}`] : [];
}
