/** The form that says how a table is read. Its fields are the flags that errors and notices name. */

import type { OpenOptions } from "../lib/splinecast.js";
import { element } from "./dom.js";

const FLAGS = /--(columns|id-column|sort-by|missing|decimal|dates)\b/g;

const field = (id: string): HTMLInputElement | HTMLSelectElement =>
  element(id, HTMLElement) as HTMLInputElement | HTMLSelectElement;

export function namesField(message: string): boolean {
  return message.search(FLAGS) >= 0;
}

/** The message with the fields' labels in place of the flags. */
export function reworded(message: string): string {
  return message
    .replaceAll("such as --columns", "such as")
    .replace(FLAGS, (_, id: string) => `“${field(id).labels?.[0]?.textContent}”`);
}

/** The columns that an error gives as its example. */
export function suggestedColumns(message: string): string | undefined {
  return /such as --columns (?!A,B with their)(.+?)( for places after a time.*)?$/.exec(message)?.[1];
}

export class Table {
  #box = element("table", HTMLDetailsElement);
  #form = element("reading", HTMLFormElement);
  #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    this.#form.addEventListener("change", onChange);
  }

  reset(): void {
    this.#form.reset();
    Object.assign(this.#box, { hidden: true, open: false });
  }

  /** Gives a function that puts the form back as it is now. */
  remember(): () => void {
    const fields = [...this.#form.querySelectorAll<HTMLInputElement>("input, select")];
    const [values, { hidden, open }] = [fields.map(({ value }) => value), this.#box];
    return () => {
      fields.forEach((field, index) => (field.value = values[index] ?? ""));
      Object.assign(this.#box, { hidden, open });
    };
  }

  show(unfolded: boolean): void {
    this.#box.hidden = false;
    this.#box.open ||= unfolded;
  }

  chooseColumns(columns: string): void {
    field("columns").value = columns;
    this.#onChange();
  }

  options(): OpenOptions {
    const value = (id: string): string | null => field(id).value.trim() || null;
    return {
      columns: field("columns").value.split(",").map((name) => name.trim()).filter(Boolean),
      idColumn: value("id-column"),
      sortBy: value("sort-by"),
      curve: value("curve") as OpenOptions["curve"],
      missing: value("missing") as OpenOptions["missing"],
      decimal: value("decimal") as OpenOptions["decimal"],
      dates: value("dates") as OpenOptions["dates"],
    };
  }
}
