/** Forms whose fields are options. A field's `name` is its option's, and its text is what the flag would take. */

import type { OptionInfo, Part } from "../lib/splinecast.js";
import { text } from "./dom.js";

export type Field = HTMLInputElement | HTMLSelectElement;
/** Values of a form's fields, by their ids. */
export type Settings = Record<string, string | number | boolean>;

/** Options whose values several fields make up, with the id of the first of those. */
const COMPOSED: Record<string, string> = { colorRange: "color-low", widthRange: "width-low", stretch: "scale", noStretch: "scale" };

export function fieldsOf(part: HTMLElement): Field[] {
  return [...part.querySelectorAll<Field>("input[id], select[id]")];
}

export function fieldFor(option: string): Field | undefined {
  return fieldsOf(document.body).find(({ id, name }) => name === option || id === COMPOSED[option]);
}

/** An empty field and one that is not in use stand for the default. */
export function valueOf(field: Field): string | true | null {
  if (field.disabled) return null;
  if (field instanceof HTMLInputElement && field.type === "checkbox") return field.checked || null;
  return field.value.trim() || null;
}

export function optionsOf(part: HTMLElement): Record<string, unknown> {
  const named = fieldsOf(part).filter(({ name }) => name);
  const listed = (field: Field, value: ReturnType<typeof valueOf>): unknown =>
    typeof value === "string" && field.dataset.separator ? value.split(field.dataset.separator).map((item) => item.trim()).filter(Boolean) : value;
  return Object.fromEntries(named.map((field) => [field.name, listed(field, valueOf(field))]));
}

export function settingsOf(form: HTMLFormElement): Settings {
  const setting = (field: Field): string | boolean => (field instanceof HTMLInputElement && field.type === "checkbox" ? field.checked : field.value);
  return Object.fromEntries(fieldsOf(form).map((field) => [field.id, setting(field)]));
}

/** The fields that the settings leave out, and a choice that is no longer offered, get their defaults. */
export function restore(form: HTMLFormElement, settings: Settings): void {
  form.reset();
  for (const field of fieldsOf(form)) {
    const value = settings[field.id];
    const isOffered = !(field instanceof HTMLSelectElement) || [...field.options].some((option) => option.value === value);
    if (value !== undefined && isOffered) Object.assign(field, typeof value === "boolean" ? { checked: value } : { value });
  }
}

/** Adds a field for each of these options that has none yet. */
export function addFields(part: HTMLElement, options: OptionInfo[]): void {
  const rows = options.filter(({ name }) => !fieldFor(name)).map(rowFor);
  part.querySelector(".rows")?.append(...rows);
}

function rowFor({ name, doc, placeholder, type, choices, isRepeated }: OptionInfo): HTMLElement {
  const words = name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/^./, (letter) => letter.toUpperCase());
  const field: Field = document.createElement(choices.length > 0 ? "select" : "input");
  Object.assign(field, { id: `option-${name}`, name });
  const label = Object.assign(text("label", words), { htmlFor: field.id });
  const row = Object.assign(document.createElement("div"), { className: "row", title: doc });
  if (field instanceof HTMLSelectElement) {
    field.append(new Option("Automatic", ""), ...choices.map((choice) => new Option(choice, choice)));
  } else if (type === "boolean") {
    field.type = "checkbox";
  } else {
    Object.assign(field, { type: "text", placeholder: placeholder.toLowerCase() + (isRepeated ? "; …" : "") });
    if (isRepeated) field.dataset.separator = ";";
  }
  row.append(label, field);
  return row;
}

/** What a select shows for a value. */
export function choiceLabel(field: Field | undefined, value: string): string | undefined {
  return field instanceof HTMLSelectElement ? [...field.options].find((option) => option.value === value)?.text : undefined;
}

/** A message with the page's own labels for the options that it names. */
export function spelled(parts: Part[]): string {
  const spell = (part: Part): string => {
    if (typeof part === "string") return part;
    const field = fieldFor(part.option);
    const label = field?.labels?.[0]?.textContent.trim() ?? part.option;
    const value = part.values.join(",");
    return value ? `“${label}: ${choiceLabel(field, value) ?? value}”` : `“${label}”`;
  };
  return parts.map(spell).join("");
}

export function partsOf(error: unknown): Part[] {
  return (error as { parts?: Part[] }).parts ?? [error instanceof Error ? error.message : String(error)];
}
