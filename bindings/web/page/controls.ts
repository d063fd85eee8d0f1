/** The form that says what the picture looks like, and the options that it stands for. */

import type { Info, OptionInfo, Options } from "../lib/splinecast.js";
import { element, input, select } from "./dom.js";
import { type Settings, addFields, optionsOf, restore, settingsOf, valueOf } from "./fields.js";
import { AXES, rangeOf, writtenValue } from "./numbers.js";
import { SLAB_FIELDS, followSlab, slabCuts } from "./slab.js";

/** The buttons and the pointer place the camera, and the canvas has a size of its own and shows one frame. */
const WITHOUT_FIELDS = ["size", "view", "eye", "target", "near", "aspect", "from", "azimuth", "elevation", "turntable"];
const NO_CURVES: Info = { format: null, units: null, curves: 0, bounds: null, volume: null, values: {}, categories: [], dates: {} };

export class Controls {
  #form = element("controls", HTMLFormElement);
  #info = NO_CURVES;

  constructor(colormaps: string[], list: OptionInfo[], onChange: () => void) {
    select("colormap").append(...colormaps.map((name) => new Option(name, name)));
    const others = list.filter(({ name, heading }) => heading !== "Input" && heading !== "Context" && !WITHOUT_FIELDS.includes(name));
    addFields(element("annotation", HTMLElement), others.filter(({ heading }) => heading === "Annotation"));
    addFields(element("more", HTMLElement), others);
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    // Half a number is seldom a good one, so a text counts once it is finished.
    for (const type of ["input", "change"]) {
      this.#form.addEventListener(type, ({ target }) => {
        const field = target as HTMLInputElement;
        if ((field.type === "text") !== (type === "change")) return;
        if (field.dataset.for) input(field.dataset.for).value = field.value === restOf(field) ? "" : field.value;
        followSlab(this.#info, field.id);
        this.#refresh();
        onChange();
      });
    }
    this.#refresh();
  }

  /** The options of these settings, for curves whose values are not yet known. The form stays as it is. */
  optionsFor(settings: Settings): Options {
    const [info, present] = [this.#info, this.settings()];
    const names = [settings.value, settings["width-by"], settings.slab, settings.animate].filter(Boolean);
    this.show({ ...NO_CURVES, values: Object.fromEntries(names.map((name) => [String(name), [0, 1]])) }, settings);
    const options = this.options();
    this.show(info, present);
    return options;
  }

  /** Offers the values of these curves, and sets the fields. */
  show(info: Info, settings: Settings): void {
    this.#info = info;
    const varies = (name: string): boolean => rangeOf(info, name)?.[0] !== rangeOf(info, name)?.[1];
    const axes = AXES.filter(varies);
    const numbers = [...Object.keys(info.values), ...axes, "length"];
    const choices = (names: string[]): HTMLOptionElement[] => [...new Set(names)].map((name) => new Option(name, name));
    select("value").replaceChildren(...choices([...Object.keys(info.values), ...info.categories, ...numbers]));
    select("width-by").replaceChildren(new Option("Off", ""), ...choices(numbers));
    select("slab").replaceChildren(new Option("Off", ""), ...choices([...axes, ...Object.keys(info.values).filter(varies)]));
    select("animate").replaceChildren(new Option("Off", ""), ...choices([...Object.keys(info.values).filter(varies), ...axes]));
    restore(this.#form, settings);
    this.#refresh();
  }

  settings(): Settings {
    return settingsOf(this.#form);
  }

  /** It has every option that the form sets, with `null` for a default. */
  options(): Options {
    const named = optionsOf(this.#form);
    const pair = (low: string, high: string): string[] | null => {
      const ends = [input(low), input(high)];
      return ends.some(valueOf) ? ends.map((end) => end.value.trim() || (end.dataset.exact ?? end.placeholder)) : null;
    };
    const isReversed = valueOf(input("reversed")) !== null;
    const keep = [...slabCuts(), ...((named.keep as string[] | null) ?? [])];
    const scale = select("scale").value;
    const options = {
      ...named,
      stretch: scale ? scale === "stretch" : null,
      color: valueOf(select("paint")) === "direction" ? "direction" : named.color,
      colormap: isReversed ? `${select("colormap").value || (this.#isByCategory ? "tab10" : "viridis")}_r` : named.colormap,
      colorRange: pair("color-low", "color-high"),
      background: input("transparent").checked ? "transparent" : named.background,
      widthRange: pair("width-low", "width-high"),
      keep: keep.length > 0 ? keep : null,
    };
    return options as Options;
  }

  get #isByCategory(): boolean {
    return !select("value").disabled && this.#info.categories.includes(select("value").value);
  }

  /** Hides the fields that have no effect, and moves the sliders to the typed numbers. */
  #refresh(): void {
    const use = (isUsed: boolean, ...ids: string[]): void => {
      for (const id of ids) element(id, HTMLElement).toggleAttribute("disabled", !isUsed);
    };
    const isDensity = select("density").value !== "";
    const paint = isDensity ? "own" : select("paint").value;
    const isMapped = isDensity || paint === "value";
    use(!isDensity, "paint", "shading", "occlusion");
    use(paint === "one", "color");
    use(paint === "value", "value");
    use(isMapped, "colormap", "reversed", "colorbar");
    use(isMapped && !this.#isByCategory, "color-low", "color-high");
    use(!input("transparent").checked, "background");
    use(select("width-by").value === "", "width");
    use(select("width-by").value !== "", "width-low", "width-high");
    use(select("slab").value !== "", ...SLAB_FIELDS);
    use(select("animate").value !== "", "moment", "trail", "frames", "fps", "save-animation");

    const name = select("value").value;
    const range = isDensity ? null : rangeOf(this.#info, name);
    ["color-low", "color-high"].forEach((id, end) => {
      const own = range?.[end];
      input(id).placeholder = own === undefined ? (end ? "highest" : "0") : writtenValue(this.#info, name, own);
      input(id).dataset.exact = own === undefined ? (end ? "" : "0") : String(own);
    });
    for (const slider of this.#form.querySelectorAll<HTMLInputElement>("[data-for]")) {
      slider.value = input(slider.dataset.for ?? "").value || restOf(slider);
    }
  }
}

/** Where a slider stands while its field is empty. */
function restOf(slider: HTMLInputElement): string {
  return slider.dataset.rest === "max" ? slider.max : slider.min;
}
