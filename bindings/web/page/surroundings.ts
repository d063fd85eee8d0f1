/** The list of the meshes, the volume and the image round the curves, and the options that it stands for. */

import type { Info, Options, View } from "../lib/splinecast.js";
import { element, text } from "./dom.js";
import { AXES } from "./numbers.js";

/** One of those files, with the values of its fields. */
export interface Surrounding {
  kind: "mesh" | "volume" | "image";
  file: File;
  settings: Record<string, string>;
}

const MESH: Surrounding["settings"] = { color: "#cdcdcd", opacity: "1" };

/** `null` for a format that may hold curves. */
export function kindOf({ name }: File): Surrounding["kind"] | null {
  if (/\.nii(\.gz)?$/i.test(name)) return "volume";
  if (/\.(png|jpe?g)$/i.test(name)) return "image";
  return /\.(ply|stl|gii)(\.gz)?$/i.test(name) ? "mesh" : null;
}

const ofKind = (items: Surrounding[], kind: Surrounding["kind"]): Surrounding[] => items.filter((item) => item.kind === kind);

/** A slice that has a place shows unless it is switched off. */
function slicesOf({ settings }: Surrounding): string[] {
  return AXES.filter((axis) => settings[axis] && !settings[`no-${axis}`]).map((axis) => `${axis}=${settings[axis]}`);
}

function lookOf(items: Surrounding[]): Options {
  const alphaOf = (opacity = "1"): string => Math.round(255 * Number(opacity)).toString(16).padStart(2, "0");
  const [volume] = ofKind(items, "volume");
  return {
    meshColor: ofKind(items, "mesh").map(({ settings }) => `${settings.color}${alphaOf(settings.opacity)}`),
    slice: volume ? slicesOf(volume) : null,
    volumeRange: volume?.settings.range || null,
    imageExtent: ofKind(items, "image")[0]?.settings.extent || null,
  };
}

function field(item: Surrounding, key: string, label: string, properties: Record<string, string | undefined>): HTMLInputElement {
  const made = document.createElement("input");
  Object.assign(made, properties, { ariaLabel: `${label} of ${item.file.name}` });
  made.value = item.settings[key] ?? "";
  made.addEventListener(made.type === "text" ? "change" : "input", () => (item.settings[key] = made.value.trim()));
  return made;
}

function row(...cells: HTMLElement[]): HTMLElement {
  const made = Object.assign(document.createElement("div"), { className: "row" });
  made.append(...cells);
  return made;
}

export class Surroundings {
  #view: View<true>;
  #report: (work: Promise<void>) => void;
  #list = element("surroundings", HTMLElement);
  #items: Surrounding[] = [];
  /** Each change of the files waits for the one before, whose outcome it builds on. */
  #changing: Promise<void> = Promise.resolve();
  #isSending = false;
  #hasUnsent = false;

  /** `report` shows why a change has failed, or that it has not. */
  constructor(view: View<true>, report: (work: Promise<void>) => void) {
    this.#view = view;
    this.#report = report;
    for (const type of ["input", "change"]) {
      this.#list.addEventListener(type, ({ target }) => {
        if (((target as HTMLInputElement).type === "text") === (type === "change")) report(this.#sendLook());
      });
    }
  }

  async items(): Promise<Surrounding[]> {
    await this.#changing;
    return this.#items;
  }

  /** A volume or an image takes the place of the one before. Any other file is a mesh. */
  add(files: File[]): void {
    const added = files.map((file): Surrounding => ({ kind: kindOf(file) ?? "mesh", file, settings: kindOf(file) === "volume" || kindOf(file) === "image" ? {} : { ...MESH } }));
    const stays = (item: Surrounding, _: number, all: Surrounding[]): boolean => item.kind === "mesh" || item === ofKind(all, item.kind).at(-1);
    void this.change((items) => [...items, ...added].filter(stays));
  }

  /** If a file cannot be read, the list stays as it was. It never rejects. */
  change(edit: (items: Surrounding[]) => Surrounding[]): Promise<void> {
    const changed = this.#changing.then(() => this.#replace(edit(this.#items)));
    this.#report(changed);
    return (this.#changing = changed.catch(() => undefined));
  }

  async #replace(items: Surrounding[]): Promise<void> {
    const options = lookOf(items);
    const kinds = (["mesh", "volume", "image"] as const).filter((kind) => {
      const [now, before] = [ofKind(items, kind), ofKind(this.#items, kind)];
      return now.length !== before.length || now.some((item, index) => item !== before[index]);
    });
    if (kinds.length === 0) return;
    for (const kind of kinds) {
      const files = ofKind(items, kind).map(({ file }) => file);
      Object.assign(options, { [kind]: files.length === 0 ? null : kind === "mesh" ? files : files[0] });
    }
    await this.#view.setOptions(options);
    this.#items = items;
    const bounds = ofKind(items, "volume").length > 0 ? (await this.#view.info()).volume : null;
    this.#list.replaceChildren(...items.flatMap((item) => this.#rowsOf(item, bounds)));
  }

  /** Only the latest place of a slider waits, since a slice takes a while to cut. */
  async #sendLook(): Promise<void> {
    this.#hasUnsent = true;
    if (this.#isSending) return;
    this.#isSending = true;
    try {
      while (this.#hasUnsent) {
        this.#hasUnsent = false;
        await this.#view.setOptions(lookOf(await this.items()));
      }
    } finally {
      this.#isSending = false;
    }
  }

  #rowsOf(item: Surrounding, bounds: Info["volume"]): HTMLElement[] {
    const remove = Object.assign(text("button", "Remove"), { type: "button", ariaLabel: `Remove ${item.file.name}` });
    remove.addEventListener("click", () => void this.change((items) => items.filter((other) => other !== item)));
    const heading = row(text("strong", item.file.name), remove);
    heading.classList.add("file");
    if (item.kind === "mesh") {
      const opacity = field(item, "opacity", "Opacity", { type: "range", min: "0.02", max: "1", step: "0.02" });
      return [heading, row(text("span", "Glass to opaque"), opacity, field(item, "color", "Colour", { type: "color" }))];
    }
    if (item.kind === "image") return [heading, row(text("span", "Extent"), field(item, "extent", "Extent", { type: "text", placeholder: "x0, y0, x1, y1" }))];
    const range = field(item, "range", "Range", { type: "text", placeholder: "lo, hi" });
    const slices = AXES.map((axis, index) => sliceRow(item, axis, bounds?.min[index] ?? 0, bounds?.max[index] ?? 0));
    return [heading, ...slices, row(text("span", "Black to white"), range)];
  }
}

function sliceRow(item: Surrounding, axis: string, least: number, greatest: number): HTMLElement {
  const { settings } = item;
  settings[axis] ??= String((least + greatest) / 2);
  const step = 10 ** Math.floor(Math.log10((greatest - least) / 1000));
  const [min, max] = [Math.ceil(least / step), Math.floor(greatest / step)].map((steps) => (steps * step).toPrecision(12));
  const slider = field(item, axis, `Slide the slice ${axis}`, { type: "range", min, max, step: String(step) });
  const typed = field(item, axis, `Slice ${axis}`, { type: "text", inputMode: "decimal" });
  slider.addEventListener("input", () => (typed.value = slider.value));
  typed.addEventListener("change", () => (slider.value = typed.value));
  const shown = Object.assign(document.createElement("input"), { type: "checkbox", checked: !settings[`no-${axis}`] });
  shown.addEventListener("input", () => {
    settings[`no-${axis}`] = shown.checked ? "" : "on";
    // Without any slice the volume would get three, so the last one stays.
    shown.checked ||= slicesOf(item).length === 0;
    if (shown.checked) settings[`no-${axis}`] = "";
  });
  const label = document.createElement("label");
  label.append(shown, ` Slice ${axis}`);
  return row(label, slider, typed);
}
