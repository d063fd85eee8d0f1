/** The form that says how the files are read. */

import type { Mention, OptionInfo, Part, ReadOptions } from "../lib/splinecast.js";
import { element } from "./dom.js";
import { type Field, type Settings, addFields, choiceLabel, fieldFor, optionsOf, restore, settingsOf } from "./fields.js";
import type { Remedy } from "./messages.js";

export class Reading {
  #box = element("table", HTMLDetailsElement);
  #form = element("reading", HTMLFormElement);
  #more = element("more-reading", HTMLDetailsElement);
  #onChange: () => void;

  constructor(list: OptionInfo[], onChange: () => void) {
    this.#onChange = onChange;
    element("columns", HTMLElement).dataset.separator = ",";
    addFields(this.#more, list.filter(({ heading, placeholder }) => heading === "Input" && placeholder !== "FILE"));
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    this.#form.addEventListener("change", onChange);
  }

  get isOpen(): boolean {
    return this.#box.open;
  }

  settings(): Settings {
    return settingsOf(this.#form);
  }

  options(): ReadOptions {
    return optionsOf(this.#form);
  }

  /** Hides the form, and sets its fields. */
  reset(settings: Settings, open = false): void {
    restore(this.#form, settings);
    Object.assign(this.#box, { hidden: true, open });
    this.#more.open = false;
  }

  /** Files that are not in the picture yet get the form at the top, above the name of those that are. */
  show(title: string, { isTable, isInPicture }: { isTable: boolean; isInPicture: boolean }): void {
    const hadFocus = document.activeElement;
    const section = element("title", HTMLElement).parentElement;
    if (isInPicture === (this.#box.nextElementSibling === section)) section?.[isInPicture ? "after" : "before"](this.#box);
    if (hadFocus instanceof HTMLElement && this.#box.contains(hadFocus)) hadFocus.focus();
    element("table-title", HTMLElement).textContent = `How ${isInPicture ? "it" : title} is read`;
    element("table-fields", HTMLElement).hidden = !isTable;
    this.#more.open ||= !isTable;
    this.#box.hidden = false;
  }

  /** The options of this form that a message names. */
  mentionsIn(parts: Part[]): Mention[] {
    return parts.filter((part): part is Mention => typeof part !== "string" && this.#form.contains(fieldFor(part.option) ?? null));
  }

  /** Brings the first of these fields into view, and gives a button for each answer that is on offer. */
  ask(mentions: Mention[]): Remedy[] {
    const field = mentions[0] && fieldFor(mentions[0].option);
    this.#box.open = true;
    this.#more.open ||= this.#more.contains(field ?? null);
    field?.scrollIntoView({ block: "nearest" });
    const remedies = mentions.flatMap(({ option, values }) => {
      const own = fieldFor(option) as Field;
      // One choice of a few is only an example, so all are offered.
      const isChoice = own instanceof HTMLSelectElement && own.options.length <= 3 && own.options[0]?.text === "Automatic";
      const answers = isChoice ? [...own.options].map(({ value }) => value) : [values.join(",")];
      return answers.filter((answer) => answer && answer !== own.value).map((answer) => this.#remedy(own, answer));
    });
    return [...new Map(remedies.map((remedy) => [remedy.label, remedy])).values()];
  }

  #remedy(field: Field, answer: string): Remedy {
    const act = (): void => {
      field.value = answer;
      this.#onChange();
    };
    const typed = field.name === "columns" ? `Use ${answer}` : `${field.labels?.[0]?.textContent}: ${answer}`;
    return { label: choiceLabel(field, answer) ?? typed, act };
  }
}
