/** Progress and errors, over the picture, and notices beside it. */

import type { Message } from "../lib/splinecast.js";
import { element, text } from "./dom.js";
import { partsOf, spelled } from "./fields.js";

/** A button beside an error. */
export interface Remedy {
  label: string;
  act: () => void;
}

/** `share` runs from 0 to 1. With `cancel` there is a button for it. */
export function showProgress(what: string, share: number | null = null, cancel: (() => void) | null = null): void {
  const [label, bar] = [element("loading-text", HTMLElement), element("progress", HTMLProgressElement)];
  // A screen reader would read it out again.
  if (label.textContent !== what) label.textContent = what;
  if (share === null) bar.removeAttribute("value");
  else bar.value = share;
  Object.assign(element("cancel", HTMLElement), { onclick: cancel, hidden: cancel === null });
  element("loading", HTMLElement).hidden = false;
}

export function hideProgress(): void {
  element("loading", HTMLElement).hidden = true;
}

/** Says so while the canvas shows only a share of the curves. */
export function showShare(share: number): void {
  const textContent = share > 0 ? `Preview: 1 curve in ${(1 / share).toLocaleString("en")}` : "Preview";
  Object.assign(element("preview", HTMLElement), { textContent, hidden: share === 1 });
}

export function showError(cause: unknown, remedies: Remedy[] = []): void {
  const button = ({ label, act }: Remedy): HTMLElement => Object.assign(text("button", label), { type: "button", className: "primary", onclick: act });
  element("error-text", HTMLElement).textContent = spelled(partsOf(cause));
  element("remedies", HTMLElement).replaceChildren(...remedies.map(button));
  element("error", HTMLElement).hidden = false;
}

export function hideError(): void {
  element("error", HTMLElement).hidden = true;
}

/** Under a file's name, its notices need not repeat it. */
export function showNotices(messages: Message[], title: string): void {
  const list = element("notices", HTMLElement);
  const notices = messages.map(({ parts }) => spelled(parts)).map((notice) => (notice.startsWith(`${title}: `) ? notice.slice(title.length + 2) : notice));
  if (list.textContent !== notices.join("")) list.replaceChildren(...notices.map((notice) => text("li", notice)));
  element("notes-title", HTMLElement).textContent = notices.length === 1 ? "1 notice" : `${notices.length} notices`;
  element("notes", HTMLElement).hidden = notices.length === 0;
}

/** Scrolls to a new file's notices, and unfolds them unless they would fill the panel. */
export function revealNotices(): void {
  const [panel, notes] = [element("panel", HTMLElement), element("notes", HTMLDetailsElement)];
  notes.open = true;
  notes.open = notes.offsetHeight <= 0.4 * panel.clientHeight;
  panel.scrollTop = 0;
  element("notices", HTMLElement).scrollTop = 0;
}

export function listenForDismissal(): void {
  element("dismiss", HTMLElement).addEventListener("click", hideError);
  addEventListener("keydown", (event) => event.key === "Escape" && hideError());
}
