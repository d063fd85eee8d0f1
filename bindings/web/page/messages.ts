/** Progress and errors, over the picture. */

import { element } from "./dom.js";

const loading = element("loading", HTMLElement);
const error = element("error", HTMLElement);
const remedy = element("remedy", HTMLElement);

export function showProgress(what: string): void {
  element("loading-text", HTMLElement).textContent = what;
  loading.hidden = false;
}

export function hideProgress(): void {
  loading.hidden = true;
}

export function showError(cause: unknown): void {
  element("error-text", HTMLElement).textContent = cause instanceof Error ? cause.message : String(cause);
  [error.hidden, remedy.hidden] = [false, true];
}

/** Puts a button beside the error. */
export function offerRemedy(label: string, act: () => void): void {
  Object.assign(remedy, { textContent: label, onclick: act, hidden: false });
}

export function hideError(): void {
  error.hidden = true;
}

/** Lets the browser show a message before the page's thread is taken. */
export function painted(): Promise<void> {
  return new Promise((resolve) => {
    const soon = (): void => void setTimeout(resolve);
    if (document.hidden) soon();
    else requestAnimationFrame(soon);
  });
}

element("dismiss", HTMLElement).addEventListener("click", hideError);
addEventListener("keydown", (event) => event.key === "Escape" && hideError());
